"""Verifies the bars of one joint, and describes it for the outputs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.checks.joints.braces.ladder import outline
from ifcdesign.checks.joints.braces.links import Link, link_checks
from ifcdesign.checks.joints.braces.plates import bearing_check, loop_checks, plate_height
from ifcdesign.checks.joints.braces.specs import ALL_TIES, ANCHORAGE, BEARING, CHORDS, LINKS, LOOPS, MANDREL, STRUTS
from ifcdesign.checks.joints.core import balanced
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.joints.braces.modelled import modelled_links, modelled_loops
from ifcdesign.detailing.joints.braces.search import Analysis, Steelwork
from ifcdesign.structure.brace_joints import Meeting, size_along
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.member import Body
from ifcdesign.structure.notation import format_bars
from ifcdesign.structure.result import Check, Status
from ifcdesign.structure.settings.brace_joints import OWN_ANCHORS, BarRow
from ifcdesign.structure.space import Frame

KIND = "brace_joint"
SETTING_OF = {
    **dict.fromkeys((LINKS.id, ALL_TIES.id), "brace_links"),
    **dict.fromkeys((LOOPS.id, ANCHORAGE.id, MANDREL.id), "brace_loops"),
}

_REMEDIES = {
    "brace_links": "No links that fit carry the brace joint: deepen the column, or add a corbel for the braces",
    "brace_loops": f"No loops that fit anchor the brace plate: enlarge the column, or design a plate with its own "
    f'anchors and set brace_loops = "{OWN_ANCHORS}"',
    STRUTS.id: "The struts of the brace joint crush: enlarge the column or raise its grade",
    CHORDS.id: "The section is too weak at the brace joint: give heavier main bars with the setting bars, enlarge the "
    "column, or aim the braces at the level where it is held",
    BEARING.id: "The concrete under the brace plate is overstressed: give a larger brace_plate_height_mm",
}


def links_in_model(joint: Analysis) -> tuple[Link, ...]:
    """The joint's own links if they are enough, or else all of them. None if the model has left the joint undone."""
    links, column = modelled_links(joint.region), joint.ties.column
    thicker = tuple(link for link in links if column is None or link.diameter > column.diameter)
    if thicker and _passes(link_checks(joint.region, joint.ties, thicker)):
        return thicker
    designed = thicker or any(modelled_loops(joint.region, plate) for plate in joint.plates)
    return links if designed or _passes(link_checks(joint.region, joint.ties, links, with_column=False)) else ()


def _passes(checks: Iterator[Check]) -> bool:
    return all(check.status is Status.PASS for check in checks)


def verified(
    sheet: Sheet, joint: Analysis, steel: Steelwork, in_model: tuple[Link, ...], rows: dict[str, BarRow]
) -> Joint:
    """`rows` are the given or suggested bars of this joint, by their setting."""
    region, ties, settings = joint.region, joint.ties, sheet.case.member.settings
    loops = {plate: steel.loops.get(plate) or modelled_loops(region, plate) for plate in joint.plates}
    row = int(ties.main.row[0])
    truss = balanced(sheet, ties.ladder.truss(row), LINKS, region.meeting.name)
    counts_column = not (ties.column and any(link.diameter <= ties.column.diameter for link in in_model))
    for check in link_checks(region, ties, in_model or steel.links, with_column=counts_column) if truss else ():
        sheet.add(check)
    for plate, some in loops.items():
        if some and plate not in steel.loops:
            sheet.assume("Modelled loops that end at the face where a brace lands are taken to be welded to its plate.")
        sheet.add(bearing_check(sheet, region, plate, some))
        for check in loop_checks(region, plate, some) if some or plate in joint.open_plates else ():
            sheet.add(check)

    parts = [f'{name} = "{one}"' for name, one in rows.items()]
    parts += [f"modelled links {format_bars(link.diameter for link in in_model)}"] * bool(in_model)
    parts += dict.fromkeys(
        f"modelled loops {format_bars(loop.diameter for loop in some)}"
        for plate, some in loops.items()
        if some and plate not in steel.loops
    )
    suggested = any(getattr(settings, name) is None for name in rows)
    plane = ties.ladder.plane
    sizes = {"plate_height_mm": max(plate_height(region, plate, some) for plate, some in loops.items())}
    sizes |= {"plate_width_mm": max(plate.width for plate in loops), "lever_arm_mm": plane.z}
    for number, landing in enumerate(region.meeting.landings, 1):
        sizes[f"brace_{number}_angle_deg"] = math.degrees(landing.angle)
        sizes[f"brace_{number}_eccentricity_mm"] = landing.aim - region.planes[landing.axis].floor.level
    return Joint(
        region.meeting.name,
        KIND,
        _frame(sheet.case.body, plane.axis),
        tuple((u, level) for u, level in outline(region, plane).exterior.coords[:-1]),
        plane.width,
        sizes,
        _others(region.meeting),
        BarSource.SUGGESTED if suggested else BarSource.GIVEN if rows else BarSource.MODELLED,
        ", ".join(parts),
        replace(truss, combination=region.rows.name(row)) if truss else None,
        steel.groups,
    )


def unchecked(body: Body, meeting: Meeting) -> Joint:
    axis, levels = meeting.landings[0].axis, [landing.level for landing in meeting.landings]
    half = size_along(body, axis) / 2
    low, high = max(min(levels) - 2 * half, 0.0), min(max(levels) + 2 * half, body.length)
    corners = ((-half, low), (half, low), (half, high), (-half, high))
    width = body.section.b + body.section.h - 2 * half
    return Joint(meeting.name, KIND, _frame(body, axis), corners, width, others=_others(meeting))


def remedy_of(failing: Sequence[Check], passing: dict[str, BarRow]) -> str | None:
    """`passing` has the rows that would pass, by their setting."""
    causes = dict.fromkeys(SETTING_OF.get(check.id, check.id) for check in failing)
    texts = (f'{cause} = "{passing[cause]}" passes' if cause in passing else _REMEDIES[cause] for cause in causes)
    return ". ".join(texts) or None


def _others(meeting: Meeting) -> tuple[str, ...]:
    return tuple(dict.fromkeys(landing.brace.global_id for landing in meeting.landings))


def _frame(body: Body, axis: int) -> Frame:
    x, z = body.frame.axes[axis], body.frame.axes[0]
    return Frame(body.frame.origin, tuple(x.tolist()), tuple(np.cross(z, x).tolist()), body.frame.x)
