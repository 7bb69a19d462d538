"""The rules for making, lifting and erecting precast columns."""

from ifcdesign.checks.concrete import column
from ifcdesign.checks.precast import anchors, cast_in, joints, production, stages
from ifcdesign.checks.rule import Rule
from ifcdesign.checks.sheet import Sheet
from ifcdesign.structure.member import Kind, Member, is_concrete
from ifcdesign.structure.origin import Source
from ifcdesign.structure.settings.precast import PrecastSettings

_INPUTS = tuple(name for name in PrecastSettings.model_fields if name != "precast")


def _is_precast(member: Member) -> bool:
    """Any precast input shows that a member is precast, whatever the model says. Only a user can deny it."""
    settings, origin = member.settings, member.origins.get("precast")
    denied = settings.precast is False and not (origin and origin.source is Source.MODEL)
    if denied or not is_concrete(member):
        return False
    return settings.precast or any(getattr(settings, name) is not None for name in _INPUTS)


def _is_precast_column(member: Member) -> bool:
    return member.kind is Kind.COLUMN and column.RULE.applies(member) and _is_precast(member)


def _has_stages(member: Member) -> bool:
    given = stages.gives_handling(member.settings) or stages.gives_erection(member.settings)
    return given and _is_precast_column(member)


def _check_element(sheet: Sheet) -> None:
    member, settings = sheet.case.member, sheet.case.member.settings
    if not _is_precast_column(member):
        sheet.leave_out(f"the lifting, erection and joints of a precast {member.kind}")
        return
    production.advise(sheet)
    anchors.check_anchors(sheet)
    joints.check_joints(sheet)
    cast_in.state_extra_links(sheet)
    if settings.demoulding_strength_MPa is None:
        sheet.leave_out("demoulding and transport, without demoulding_strength_MPa and dynamic_factor")
    else:
        sheet.leave_out("cracking in handling, and storage or transport on other supports than the lifting points")
    if settings.lifting_hole_mm is None:
        sheet.leave_out("upending, without lifting_hole_mm and dynamic_factor")
    else:
        sheet.leave_out("the lifting hole and its pin")
    if stages.gives_erection(settings):
        sheet.leave_out("the base joint before it is grouted")
    else:
        sheet.leave_out("the erection stage, without erection_load_kN or erection_wind_kPa")


RULES = (
    Rule("precast_stages", (stages.HANDLING, stages.ERECTION), _has_stages, stages.check_stages),
    Rule(
        "precast",
        (anchors.LOAD, anchors.FIT, joints.DOWEL, joints.SPLITTING, joints.BEARING, cast_in.CAST_IN),
        _is_precast,
        _check_element,
    ),
)
