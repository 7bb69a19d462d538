"""The parts of a wall that have a cage of their own: piers that are columns, and lintels."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from ifcdesign.checks import fire, service
from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete import beam, column, general
from ifcdesign.checks.concrete.bars import BAR_SPACING, check_bar_spacing
from ifcdesign.checks.concrete.cuts import REDUCED, check_cuts
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.fire.scope import outside
from ifcdesign.checks.fire.specs import RESISTANCE
from ifcdesign.checks.rule import Rule, verify
from ifcdesign.checks.sheet import Sheet, Verdict
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.tasks import Task, together
from ifcdesign.checks.wall.bending import span_in_plane
from ifcdesign.checks.wall.deep_lintel import deep_lintel_checks
from ifcdesign.checks.wall.earth import retains_earth
from ifcdesign.checks.wall.elevation import Elevation, elevation_of
from ifcdesign.checks.wall.lintels import ONE_FLOOR, SHALLOWEST, LoadedLintel, lintels_of
from ifcdesign.checks.wall.panels import Panel, panels_of
from ifcdesign.structure.cage import BarSource, Cage
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import KN, MZ, VY
from ifcdesign.structure.member import Body, Cut, Kind
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Check, Status
from ifcdesign.structure.section import Section

LINTEL = Spec(
    "lintel.bars",
    "bars of a lintel",
    "EN 1992-1-1 6.1",
    "Appears, unchecked, for a lintel too shallow for a cage, and in a wall with modelled bars unless the lintel's "
    "cage is modelled or given.",
)
LINTEL_LOAD = Spec(
    "lintel.load",
    "load on a lintel",
    "EN 1992-1-1 5.1.1",
    "Appears, unchecked, for a lintel that holds the load of one floor but not the whole line load of its wall.",
)

PART_RULES = (column.RULE, beam.RULE, general.RULE, *service.RULES, *fire.RULES)
_DEEP_LINTEL_RULES = (
    Rule("lintel.bar_spacing", (BAR_SPACING,), lambda member: True, check_bar_spacing),
    Rule("lintel.holes", (REDUCED,), lambda member: True, check_cuts),
    *(general.RULE, *fire.RULES),
)
# The wall answers for these itself.
_OF_THE_WALL = (general.EXPOSURE.id, general.EXECUTION.id)
_RESTRAINT = ("braced_y", "braced_z", "buckling_factor_y", "buckling_factor_z")


def column_panels(sheet: Sheet, elevation: Elevation) -> dict[str, list[Panel]]:
    """Each pier that is a column, storey by storey. Fire reaches a narrow pier from all sides, however low it is."""
    found, rated = defaultdict(list), sheet.case.member.settings.fire is not None
    for panel in panels_of(sheet, elevation, sheet.case.forces) if elevation.rows else ():
        if panel.part and (panel.is_column or (rated and panel.is_narrow)):
            found[panel.part].append(panel)
    return found


def pier_case(sheet: Sheet, panel: Panel) -> Case:
    along, across = span_in_plane(sheet, panel) or replace(panel.span, braced=True, factor=1.0), panel.span
    forces = replace(panel.forces, x=panel.forces.x - across.start)
    restraint = dict(zip(_RESTRAINT, (along.braced, across.braced, along.factor, across.factor), strict=True))
    # The bars are those of the lintels, and a fire on one side of the wall comes through the opening.
    others = dict.fromkeys(("bottom_bars", "top_bars", "side_bars", "links", "fire_sides"))
    return _part_case(sheet.case, Kind.COLUMN, panel.section, across.length, forces, restraint | others)


def lintel_case(case: Case, loaded: LoadedLintel) -> Case:
    section, length = Section.rectangle(case.section.b, loaded.depth), loaded.lintel.clear
    return _part_case(case, Kind.BEAM, section, length, loaded.diagrams(), dict.fromkeys(_RESTRAINT), loaded.cuts)


def _part_case(
    case: Case,
    kind: Kind,
    section: Section,
    length: float,
    forces: Diagrams,
    changes: Mapping[str, object],
    cuts: tuple[Cut, ...] = (),
) -> Case:
    body = Body(case.body.frame, length, section, section.area * length, cuts=cuts)
    settings = case.member.settings.model_copy(update={"mesh": None, **changes})
    member = replace(case.member, kind=kind, body=body, settings=settings, modelled=None, unread_bars=None, parts=())
    return Case(member, body, forces, case.design_basis)


def check_parts(sheet: Sheet) -> Task[None]:
    elevation, cages = elevation_of(sheet.case.body), {part.name: part.cage for part in cage_of(sheet.case).parts}
    tasks: list[Task[None]] = []
    for name, panels in column_panels(sheet, elevation).items():
        if name in cages:
            tasks += [_check_pier(sheet, panel, cages[name]) for panel in panels]
        elif sheet.case.member.settings.fire:
            reason = outside(f"The fire table of walls does not hold for {name}, which heats like a column.")
            sheet.add(RESISTANCE.skip(reason, part=name))
    for loaded in lintels_of(sheet, elevation):
        lintel = loaded.lintel
        if lintel.depth >= SHALLOWEST:
            tasks.append(_check_lintel(sheet, loaded, cages[lintel.name]))
            continue
        text = f"Only {lintel.depth:.0f} mm of wall spans an opening of {lintel.clear:.0f} mm."
        reason = Reason("shallow_lintel", text, "Let a beam or the floor span the opening.")
        sheet.add(LINTEL.skip(reason, part=lintel.name))
    yield from together(tasks)


def _check_pier(sheet: Sheet, panel: Panel, cage: Cage) -> Task[None]:
    verdict = yield from verify(replace(pier_case(sheet, panel), cage=cage), PART_RULES)
    for check in _adopted(sheet, verdict):
        x = panel.span.start + (check.position or 0.0) * panel.span.length
        sheet.add(replace(check, part=panel.part, position=None if check.position is None else x / panel.wall_height))
    for topic in verdict.not_covered:
        sheet.leave_out(topic)


def _check_lintel(sheet: Sheet, loaded: LoadedLintel, cage: Cage) -> Task[None]:
    name, level = loaded.lintel.name, loaded.lintel.opening.x_max / sheet.case.body.length
    if cage_of(sheet.case).source is BarSource.MODELLED and cage.source is BarSource.SUGGESTED:
        text = f"The model has no whole cage with closed links in {name}; it is checked with {cage.summary}."
        mend = "Give the wall bottom_bars, top_bars and links for its lintels."
        sheet.add(LINTEL.skip(Reason("lintel_bars_unknown", text, mend), part=name))
    checks = yield from lintel_checks(sheet, loaded, cage)
    if any(check.status is Status.FAIL for check in checks) and (lighter := loaded.under_one_floor(sheet)):
        checks = _unproved(checks, (yield from lintel_checks(sheet, lighter, cage)), loaded)
    if loaded.lintel.cantilever:
        sheet.assume(f"The opening under {name} reaches the end of the wall, so it is taken as a cantilever.")
    if loaded.is_deep:
        sheet.assume("The bars of a deep lintel are anchored in full past the sides of its opening.")
    if loaded.lintel.clear < 3 * loaded.depth:
        sheet.leave_out("the deflection and crack width of lintels under three depths long")
    for check in checks:
        placed = replace(check, part=name, position=None if check.position is None else level)
        sheet.add(_with_load(sheet, placed, loaded))
    if retains_earth(sheet.case.member.settings) or sheet.case.forces.values[..., [VY, MZ]].any():
        sheet.leave_out("how the wall over and under an opening spans sideways to the piers")


def lintel_checks(sheet: Sheet, loaded: LoadedLintel, cage: Cage) -> Task[list[Check]]:
    case = replace(lintel_case(sheet.case, loaded), cage=cage)
    verdict = yield from verify(case, _DEEP_LINTEL_RULES if loaded.is_deep else PART_RULES)
    return [*_adopted(sheet, verdict), *(deep_lintel_checks(sheet, loaded, cage) if loaded.is_deep else ())]


def _unproved(checks: list[Check], under_one_floor: list[Check], loaded: LoadedLintel) -> list[Check]:
    """The load of the storeys above may come down through their piers, so a failure that needs it proves nothing."""
    failed, proved = ({c.id for c in found if c.status is Status.FAIL} for found in (checks, under_one_floor))
    q = max(load.q for load in loaded.loadings)
    text = (
        f"The wall's whole line load, {q:.0f} kN/m, is too much for {loaded.lintel.name}, but piers above may take it."
    )
    text += "" if proved else f" The lintel holds {ONE_FLOOR:g} kN/m."
    reason = Reason("lintel_load_unknown", text, "Set lintel_load_kN_m to the design load that bears on the lintels.")
    kept = [check for check in checks if check.id not in failed - proved]
    return [*kept, LINTEL_LOAD.skip(reason)] if len(kept) < len(checks) else kept


def _with_load(sheet: Sheet, check: Check, loaded: LoadedLintel) -> Check:
    if check.combination is None:
        return check
    # A check in service may rest on a share of the ultimate load.
    load = next((load for load in loaded.loadings if load.combination == check.combination), loaded.loadings[0])
    if load.combination == check.combination:
        check = replace(check, values={"q_kN_per_m": load.q, "V_coupling_kN": load.V_c / KN, **check.values})
    if check.status is not Status.FAIL or sheet.case.member.settings.lintel_load_kN_m is not None:
        return check
    advice = f"The lintel is taken to carry {load.q:.0f} kN/m; set lintel_load_kN_m if less bears on it."
    return replace(check, remark=f"{check.remark or ''} {advice}".strip())


def _adopted(sheet: Sheet, verdict: Verdict) -> list[Check]:
    """Enters the assumptions of a part on the wall's sheet, and gives the checks that the wall does not have itself."""
    for sentence in verdict.assumptions:
        sheet.assume(sentence)
    return [check for check in verdict.checks if check.id not in _OF_THE_WALL]
