"""Fire resistance by EN 1992-1-2, for every member that has a rating."""

from ifcdesign.checks.concrete import beam, column
from ifcdesign.checks.fire.beam_tables import beam_distance, check_beam
from ifcdesign.checks.fire.column_method import check_column, column_distance
from ifcdesign.checks.fire.scope import OTHER_MEANS, has_fire_forces, period_of
from ifcdesign.checks.fire.specs import RESISTANCE, SPECS
from ifcdesign.checks.fire.wall_table import check_wall, wall_distance
from ifcdesign.checks.rule import Rule
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.tasks import Task
from ifcdesign.structure.member import Kind, is_concrete
from ifcdesign.structure.problems import Reason

_CHECKS = {Kind.COLUMN: check_column, Kind.BRACE: check_column, Kind.BEAM: check_beam, Kind.WALL: check_wall}
_DISTANCES = {
    Kind.COLUMN: column_distance,
    Kind.BRACE: column_distance,
    Kind.BEAM: beam_distance,
    Kind.WALL: wall_distance,
}


def axis_distance_for(sheet: Sheet) -> float:
    """What the main bars should have for the member's rating, before they are chosen. 0 if no table tells."""
    minutes = _period(sheet)
    return 0.0 if isinstance(minutes, Reason) else _DISTANCES[sheet.case.member.kind](sheet, minutes)


def _period(sheet: Sheet) -> int | Reason:
    member = sheet.case.member
    if column.RULE.applies(member) or beam.RULE.applies(member) or (member.kind is Kind.WALL and is_concrete(member)):
        return period_of(sheet)
    text = f"The rating {member.settings.fire} is not verified for a {member.material.kind} {member.kind}."
    return Reason("fire_not_covered", text, OTHER_MEANS)


def _check(sheet: Sheet) -> Task[None] | None:
    if sheet.case.member.settings.fire is None:
        if has_fire_forces(sheet):
            sheet.leave_out("the forces of the state FIRE, as the member has no fire rating")
        return None
    minutes = _period(sheet)
    if isinstance(minutes, Reason):
        sheet.add(RESISTANCE.skip(minutes))
        return None
    if sheet.case.body.cuts:
        sheet.leave_out("fire at holes and notches")
    return _CHECKS[sheet.case.member.kind](sheet, minutes)


RULE = Rule("fire", SPECS, lambda member: True, _check)
RULES = (RULE,)
