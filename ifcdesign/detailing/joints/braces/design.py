"""Takes each joint that was found to its verdict. Columns of one mark share their links and loops."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from ifcdesign.analysis.brace_joints import find_meetings
from ifcdesign.checks.joints.braces.chords import check_chords
from ifcdesign.checks.joints.braces.forces import MOST_BRACES, paired
from ifcdesign.checks.joints.braces.ladder import ladder_of
from ifcdesign.checks.joints.braces.links import Link, link_checks, ties_of
from ifcdesign.checks.joints.braces.plates import plates_of
from ifcdesign.checks.joints.braces.region import region_of
from ifcdesign.checks.joints.braces.specs import LINKS
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.tasks import run, together
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.joints.braces.layout import Room
from ifcdesign.detailing.joints.braces.modelled import modelled_loops
from ifcdesign.detailing.joints.braces.report import SETTING_OF, links_in_model, remedy_of, unchecked, verified
from ifcdesign.detailing.joints.braces.search import (
    LOOP_SPACINGS,
    Analysis,
    Steelwork,
    best_links,
    best_loops,
    is_enough,
    with_links,
    with_loops,
)
from ifcdesign.detailing.joints.family import Addition, Site
from ifcdesign.structure.brace_joints import Meeting
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Basis, Status
from ifcdesign.structure.settings import Settings
from ifcdesign.structure.settings.brace_joints import OWN_ANCHORS, BarRow, parse_row

_GIVE_FORCES = "Give the brace's forces, or set bracing = false on one that takes no load."


@dataclass(slots=True, eq=False)
class _Column:
    sheet: Sheet
    analysed: list[Analysis] = field(default_factory=list)
    joints: list[Joint] = field(default_factory=list)


class _Placed(NamedTuple):
    """For each joint: its loops alone, all that we placed, and the rows by their setting."""

    looped: dict[Analysis, Steelwork]
    steel: dict[Analysis, Steelwork]
    rows: dict[Analysis, dict[str, BarRow]]
    passes: bool


def design(site: Site) -> Iterator[Addition]:
    groups: dict[Hashable, list[_Column]] = defaultdict(list)
    for host, meetings in find_meetings(site.building, site.forces).items():
        case = site.cases.get(host)
        if case is None or case.cage is None:
            body = site.results[host].member.body
            yield Addition(host, tuple(unchecked(body, meeting) for meeting in meetings if body))
            continue
        member, column = case.member, _Column(Sheet(case))
        earlier = Steel.of(group for joint in site.results[host].joints for group in joint.bars)
        for meeting, (low, high) in zip(meetings, _stretches(meetings), strict=True):
            _analyse(site, column, meeting, Room(earlier, ((-math.inf, low), (high, math.inf))))
        stated = member.settings.brace_links, member.settings.brace_loops
        groups[member.mark or host, case.section, case.strength, stated].append(column)
    columns = [column for group in groups.values() for column in group]
    run(together(check_chords(one.sheet, j.region, j.ladders) for one in columns for j in one.analysed))
    for group in groups.values():
        yield from _reinforced(group)


def _stretches(meetings: Sequence[Meeting]) -> Iterator[tuple[float, float]]:
    """Each joint keeps its bars to its side of the middle between it and the next."""
    levels = [[landing.level for landing in meeting.landings] for meeting in meetings]
    return pairwise((-math.inf, *((max(lower) + min(upper)) / 2 for lower, upper in pairwise(levels)), math.inf))


def _analyse(site: Site, column: _Column, meeting: Meeting, room: Room) -> None:
    sheet, case = column.sheet, column.sheet.case
    loaded = [o for o in meeting.landings if o.brace.global_id in site.cases or o.brace.settings.bracing is not False]
    if len(loaded) < len(meeting.landings):
        sheet.leave_out("the joints of braces that are stated to take no load")
    if not loaded:
        return
    meeting = replace(meeting, landings=tuple(loaded))
    found = _obstacle(site, meeting) or _analysis(site, sheet, meeting, room)
    if isinstance(found, Reason):
        sheet.add(LINKS.skip(found, part=meeting.name))
        column.joints.append(unchecked(case.body, meeting))
        return
    column.analysed.append(found)
    sheet.leave_out("the brace plates themselves, with their gussets, bolts and welds")
    if any(plate.widening for plate in found.plates):
        sheet.leave_out("the surface bars of a corbel that carries braces")
    for landing in loaded:
        if site.results[landing.brace.global_id].basis is Basis.ESTIMATED:
            sheet.mark_estimated()
        if gap := site.cases[landing.brace.global_id].forces.gap:
            text = f"The forces of brace {landing.brace.label} may be too small. {gap.text}"
            sheet.add(LINKS.skip(Reason("brace_forces_missing", text, _GIVE_FORCES), part=meeting.name))


def _obstacle(site: Site, meeting: Meeting) -> Reason | None:
    for landing in meeting.landings:
        if landing.obstacle:
            return landing.obstacle
        if landing.brace.global_id not in site.cases:
            text = f"Brace {landing.brace.label} meets the column, and was not checked for any forces."
            return Reason("brace_forces_missing", text, _GIVE_FORCES)
    if len(meeting.landings) > MOST_BRACES:
        text = f"More than {MOST_BRACES} braces meet in one joint."
        return Reason("brace_joint_too_large", text, "Design this joint by other means.")
    return None


def _analysis(site: Site, sheet: Sheet, meeting: Meeting, room: Room) -> Analysis:
    member, braces = sheet.case.member, [site.cases[landing.brace.global_id] for landing in meeting.landings]
    region = region_of(sheet, meeting, paired(sheet, meeting.landings, braces))
    plates = tuple(plates_of(region))
    braced = {landing.axis for landing in meeting.landings}
    ladders = tuple(ladder_of(sheet, region, plane) for axis, plane in region.planes.items() if axis in braced)
    own = member.settings.brace_loops == OWN_ANCHORS
    open_plates = tuple(plate for plate in plates if not (own or modelled_loops(region, plate)))
    return Analysis(region, ladders, plates, open_plates, ties_of(region, ladders, plates), room)


def _placed(settings: Settings, in_model: dict[Analysis, tuple[Link, ...]], spacings: Sequence[float]) -> _Placed:
    joints = list(in_model)
    steel, rows = {joint: Steelwork(joint.room) for joint in joints}, {joint: dict[str, BarRow]() for joint in joints}
    if bare := [joint for joint in joints if joint.open_plates]:
        row = parse_row(settings.brace_loops) if settings.brace_loops else best_loops(bare, spacings)
        for joint in bare:
            steel[joint], rows[joint]["brace_loops"] = with_loops(joint, row), row
    looped = dict(steel)
    if bare := [joint for joint in joints if not in_model[joint]]:
        row = parse_row(settings.brace_links) if settings.brace_links else best_links([(j, steel[j]) for j in bare])
        for joint in bare:
            steel[joint], rows[joint]["brace_links"] = with_links(joint, steel[joint], row), row
    return _Placed(looped, steel, rows, all(is_enough(j, steel[j], links=not in_model[j]) for j in joints))


def _reinforced(group: Sequence[_Column]) -> Iterator[Addition]:
    settings = group[0].sheet.case.member.settings
    in_model = {joint: links_in_model(joint) for column in group for joint in column.analysed}
    found = _placed(settings, in_model, LOOP_SPACINGS)
    if not (found.passes or settings.brace_loops):
        # Loops that stand further apart leave more room for the links between them.
        wider = (_placed(settings, in_model, [spacing]) for spacing in LOOP_SPACINGS[1:])
        found = next((other for other in wider if other.passes), found)
    looped, steel, rows, _ = found
    for column in group:
        for joint in column.analysed:
            column.joints.append(verified(column.sheet, joint, steel[joint], in_model[joint], rows[joint]))
            _state_inputs(column.sheet, joint, rows[joint])
        verdict = column.sheet.close()
        names = {SETTING_OF[check.id] for check in verdict.failing if check.id in SETTING_OF}
        passing = _passing_rows(column.analysed, names, looped)
        mends = {key: (name, str(passing[name])) for key, name in SETTING_OF.items() if name in passing}
        checks = (replace(c, mend=mends.get(c.id)) if c.status is Status.FAIL else c for c in verdict.checks)
        yield Addition(
            verdict.case.member.global_id,
            tuple(sorted(column.joints, key=lambda joint: min(level for _, level in joint.outline))),
            replace(verdict, checks=tuple(checks)),
            remedy_of(verdict.failing, passing),
        )


def _state_inputs(sheet: Sheet, joint: Analysis, rows: dict[str, BarRow]) -> None:
    settings, cage = sheet.case.member.settings, sheet.case.cage
    suggested = [name.removeprefix("brace_") for name in rows if getattr(settings, name) is None]
    if suggested:
        sheet.assume("The brace joints are checked with suggested bars.")
    if suggested and cage and cage.source is BarSource.MODELLED:
        missing = (
            f"The {' and '.join(suggested)} of {joint.region.meeting.name} are not in the model, and are suggested."
        )
        sheet.assume(missing)
        sheet.warn("joint_bars_missing", missing)
    if settings.brace_loops == OWN_ANCHORS:
        sheet.leave_out("the anchors of the brace plates")
    if None in (settings.brace_plate_height_mm, settings.brace_plate_width_mm):
        sheet.assume("The brace plates are taken to be at least as large as the bearing check states.")


def _passing_rows(joints: Sequence[Analysis], names: set[str], looped: dict[Analysis, Steelwork]) -> dict[str, BarRow]:
    """For each setting in `names`, the row that passes in place of the given or modelled bars, if there is one."""
    found = {}
    if "brace_loops" in names:
        bare = [replace(joint, open_plates=joint.plates) for joint in joints]
        row = best_loops(bare)
        if all(is_enough(one, with_loops(one, row), links=False) for one in bare):
            found["brace_loops"] = row
    if "brace_links" in names:
        free = [(joint, looped[joint]) for joint in joints]
        row = best_links(free)
        checks = (c for j, some in free for c in link_checks(j.region, j.ties, with_links(j, some, row).links))
        if all(check.status is Status.PASS for check in checks):
            found["brace_links"] = row
    return found
