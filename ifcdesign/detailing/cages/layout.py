"""The whole cage of a column, brace or beam."""

from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.concrete.bars import clear_distance
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.cages.beam_ends import INWARD, Anchor, beam_runs
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.cages.link_shapes import Hoop, Ways
from ifcdesign.detailing.cages.main_bars import Run, column_runs, main_groups
from ifcdesign.detailing.cages.obstacles import Obstacles, spots_of
from ifcdesign.detailing.cages.plan import NoRoom, Plan
from ifcdesign.detailing.cages.seats import layers_of, lost_depth, seated_column_bars, seated_layers
from ifcdesign.detailing.cages.stations import Stretch, place_links
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.rebar import BarGroup, BarRole

_OVERLAP = 1.0
# Stiffness, which falls the fastest, goes with about this power of the depth.
_BY_DEPTH = 3.0
# EN 1992-1-1 9.5.3(4): thicker bars than this need closer links where they are lapped.
_THIN_LAP = 14.0


@dataclass(frozen=True, slots=True)
class Layout:
    """`gaps` are stretches with too few links. `anchors` are those of a beam's leading face, at each simple end.

    `loss` is the most that a resistance can fall, as a share, since the corner bars lie in the bends of the links.
    """

    groups: tuple[BarGroup, ...]
    gaps: tuple[Stretch, ...]
    loss: float
    anchors: list[list[Anchor]]


def lay_out(plan: Plan, hoops: dict[Hoop, list[Ways]]) -> Layout:
    """Raises `NoRoom`. `hoops` keeps the shapes of the links for other members with the same section."""
    joints = spots_of(plan.joint_bars)
    runs, anchors, loss = _runs(plan, joints)
    main, laps = main_groups(plan, runs)
    _refuse_clashes(plan, runs, main, irregular=bool(laps or plan.voids or plan.joint_bars))
    if not plan.links:
        return Layout((*main, *plan.joint_bars), (), loss, anchors)
    legs = max(links.legs_z for links in plan.links), max(links.legs_y for links in plan.links)
    places = tuple((run.bar.y, run.bar.z, run.bar.diameter) for run in runs)
    hoop = Hoop(plan.is_beam, plan.web, plan.cover, plan.link, plan.mandrel(plan.link), legs, places)
    parts = hoops.get(hoop) or hoops.setdefault(hoop, hoop.parts())
    close = laps if not plan.is_beam and max(bar.diameter for bar in plan.bars) > _THIN_LAP else []
    within = plan.cover, plan.length - plan.cover
    if not plan.is_beam:
        within = max(run.start.x for run in runs), min(run.end.x for run in runs)
    obstacles = Obstacles(np.vstack([spots_of(main), joints, spots_of(plan.tubes)]), plan.voids, plan.length)
    links = place_links(plan, parts, obstacles, within, close)
    gaps = tuple(gap for gap in links.gaps if not _is_filled(plan, gap))
    return Layout((*main, *links.groups, *plan.joint_bars), gaps, loss, anchors)


def _runs(plan: Plan, joints: Floats) -> tuple[list[Run], list[list[Anchor]], float]:
    web, inset, mandrel = plan.web, plan.cover + plan.link, plan.mandrel(plan.link)
    if not plan.is_beam:
        bars = seated_column_bars(plan.bars, web, inset, mandrel)
        levers = [sum(bar.area * min(abs(bar.y), abs(bar.z)) for bar in each) for each in (bars, plan.bars)]
        return column_runs(plan, bars), [], 1 - levers[0] / levers[1] if levers[1] else 0.0
    sheet, rest, faces, lost = Sheet(plan.case), plan.bars, {}, 0.0
    widest = clear_distance(sheet, max((bar.diameter for bar in rest), default=0.0))
    for face, inward in INWARD.items():
        layers = layers_of(rest, web, inset, widest, inward)
        rest = tuple(bar for bar in rest if not any(bar in layer for layer in layers))
        gap = clear_distance(sheet, max(bar.diameter for bar in layers[0])) if layers else 0.0
        faces[face] = seated_layers(layers, web, inset, mandrel, gap, inward)
        lost = max(lost, lost_depth(layers, faces[face]))
    return *beam_runs(plan, faces, list(rest), joints), _BY_DEPTH * lost / web.h


def _refuse_clashes(plan: Plan, runs: list[Run], main: list[BarGroup], *, irregular: bool) -> None:
    """Links look for room themselves. Main bars are placed by rule, so what the rules may have missed is measured."""
    for index, run in enumerate(runs):
        for other in runs[:index]:
            apart = abs(complex(run.bar.y - other.bar.y, run.bar.z - other.bar.z))
            beside = min(run.end.x, other.end.x) > max(run.start.x, other.start.x)
            if beside and apart < (run.bar.diameter + other.bar.diameter) / 2:
                raise NoRoom("the main bars do not fit into the section")
    if not irregular:
        return
    joints = Steel.of(plan.joint_bars)
    for index, group in enumerate(main):
        if joints.gaps(group, 0.0).min() < -_OVERLAP:
            raise NoRoom(f"the {group.name} run into the bars of a joint")
        if Steel.of(main[:index]).gaps(group, 0.0).min() < -_OVERLAP:
            raise NoRoom(f"the {group.name} run into other main bars")


def _is_filled(plan: Plan, gap: Stretch) -> bool:
    """Whether the links of a joint stand in for those of the member there."""
    places = list(gap)
    for group in plan.joint_bars:
        low, high = np.min(group.corners, axis=0), np.max(group.corners, axis=0)
        across = high[0] - low[0] < 3 * group.diameter and (high - low)[1:].min() > min(plan.web.b, plan.web.h) / 3
        if group.role is BarRole.LINK and across:
            places += [x for offset in group.offsets if gap[0] < (x := low[0] + offset[0]) < gap[1]]
    spacing = min(links.spacing for links in plan.links if links.start < gap[1] and links.end > gap[0])
    return bool(np.diff(sorted(places)).max() <= spacing)
