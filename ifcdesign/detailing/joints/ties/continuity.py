"""Follows the ties of a member up to the roof and down to the foundation."""

import math
from collections.abc import Mapping

import numpy as np
import shapely

from ifcdesign.analysis.robustness.classes import LOWEST_STOREY
from ifcdesign.analysis.robustness.uprights import Upright
from ifcdesign.checks.joints.tie_parts import Ties
from ifcdesign.checks.joints.ties import PART, SPECS, ties_needed, verify_path
from ifcdesign.detailing.joints.ties.host import Host
from ifcdesign.detailing.joints.ties.walls import Joints
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.load_path import LoadPath
from ifcdesign.structure.problems import Reason

_PLAY = 30.0  # of a bar in its tube
_JOINT_PLAY = 150.0

_OTHER_PATH = "Show another path for the load by other means, or design the support as a key element."
NOT_FOUNDED = Reason(
    "ties_not_founded",
    "The member stands on a beam, a slab or nothing, so its ties do not reach a foundation (EN 1992-1-1 9.10.2.5(3)).",
    _OTHER_PATH,
)
NOTHING_ABOVE = Reason(
    "ties_end_under_floor", "There are floors over the member, but no wall or column to hang it from.", _OTHER_PATH
)
STAGGERED = Reason(
    "ties_staggered",
    "Too few ties can run straight on into the member above or below.",
    "Move an opening or a joint between panels, or design the offset of the ties by other means.",
)


def follow(host: Host, found: Mapping[Upright, Ties], path: LoadPath | None, *, founded: bool) -> None:
    """`founded` says that the member stands on a foundation, or on concrete that takes its ties there."""
    upright, sheet = host.upright, host.sheet
    spec = SPECS[upright.member.kind].path
    if founded:
        sheet.leave_out("the anchorage of the ties in the foundation")
    elif upright.below:
        _meet(host, found, upright.below, "below")
    else:
        sheet.add(spec.skip(NOT_FOUNDED, part=PART))
    if upright.above:
        _meet(host, found, upright.above, "above")
    elif _is_under_floors(upright, path):
        sheet.add(spec.skip(NOTHING_ABOVE, part=PART))
    else:
        sheet.leave_out(
            "the anchorage of the ties in the roof, and the loss of the top storey, which hangs from nothing"
        )


def _meet(host: Host, found: Mapping[Upright, Ties], others: list[Upright], way: str) -> None:
    ties, sheet = found[host.upright], host.sheet
    if not ties.along:
        return
    places = [(0.0 if way == "below" else host.head, y, z) for y, z in ties.places]
    points = host.body.frame.to_world(np.array(places).reshape(-1, 3))
    meets = np.zeros(len(points), dtype=bool)
    for other in others:
        _, y, z = other.body.frame.to_local(points).T
        if other not in found:
            meets |= np.abs(z) < other.body.section.h / 2
            sheet.leave_out(f"the ties in the member {way}, which is cast in place or not checked")
            continue
        for there_y, there_z in found[other].places:
            # Walls of unequal thickness are often flush on one face, and a tie may lie off the middle of either.
            meets |= np.hypot(z - there_z, 0.0 if other.is_wall else y - there_y) <= _play(host, other)
        if (np.abs(y) > _PLAY).any() if other.is_wall else _play(host, other) > 2 * _PLAY:
            sheet.leave_out(f"the offset of the ties from the middle of the member {way}")
    ends = {other: found[other].ends for other in others if other in found}
    going_on = int(meets.sum()) + sum(_joint_goes_on(host.upright, z, others, ends) for z in ties.ends)
    is_ours = any(found[one].source is BarSource.SUGGESTED for one in (host.upright, *others) if one in found)
    if is_ours and going_on < ties_needed(ties, host.demand, host.strengths):
        sheet.add(SPECS[host.upright.member.kind].path.skip(STAGGERED, part=PART))
    else:
        verify_path(sheet, ties, host.demand, host.strengths, going_on, way)


def running_through(joints: Joints) -> Joints:
    """Without the joints that we found ourselves, but that stop at some storey."""
    ends = {host.upright: own for host, (_, own) in joints.items()}
    waiting = [host.upright for host in joints if host.settings.tie_joints == "found"]
    ours = set(waiting)
    for wall in waiting:
        ways = [others for others in (wall.above, wall.below) if others]
        kept = tuple(z for z in ends[wall] if all(_joint_goes_on(wall, z, others, ends) for others in ways))
        if kept != ends[wall]:
            ends[wall] = kept
            waiting += [other for others in ways for other in others if other in ours]
    return {host: (tie, ends[host.upright]) for host, (tie, _) in joints.items()}


def _joint_goes_on(wall: Upright, z: float, others: list[Upright], ends: Mapping[Upright, tuple[float, ...]]) -> bool:
    """Into a tied joint of one of the `others`, or into one that has no ties of ours and so anchors it."""
    point = wall.body.frame.to_world(np.array([0.0, 0.0, z]))
    for other in others:
        there = float(other.body.frame.to_local(point)[2])
        past = [abs(there - end) for end in ends[other]] if other in ends else [abs(there) - other.body.section.h / 2]
        if any(distance <= _JOINT_PLAY for distance in past):
            return True
    return False


def _play(host: Host, other: Upright) -> float:
    """Columns that are off each other's axis have their dowels set off by as much."""
    if other.is_wall:
        return _PLAY
    return _PLAY + math.dist(host.body.frame.origin[:2], other.body.frame.origin[:2])


def _is_under_floors(upright: Upright, path: LoadPath | None) -> bool:
    x, y, _ = upright.body.frame.origin
    higher = (level for level in (path.levels if path else ()) if level.elevation > upright.top + LOWEST_STOREY)
    return any(shapely.contains_xy(level.outline, x, y) for level in higher)
