"""The rule for rectangular and round concrete columns and braces."""

import numpy as np

from ifcdesign.checks.concrete import column_detailing
from ifcdesign.checks.concrete.axial import squash_figures
from ifcdesign.checks.concrete.bars import BAR_SPACING, Runs, check_bar_spacing, runs_of
from ifcdesign.checks.concrete.column_bending import BENDING, SLENDERNESS, check_bending
from ifcdesign.checks.concrete.cuts import REDUCED, check_cuts
from ifcdesign.checks.concrete.shear import TORSION_BARS, TORSION_LINKS, check_shear, check_torsion, shear_specs
from ifcdesign.checks.concrete.situation import Situation, cage_of, situations
from ifcdesign.checks.concrete.stations import with_changes
from ifcdesign.checks.concrete.truss import truss_of
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.restraint import is_stated, spans_of
from ifcdesign.checks.rule import Rule
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.checks.tasks import Task, together
from ifcdesign.eurocode.section_solver import axial_limits
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.diagrams import worst_station
from ifcdesign.structure.forces import N
from ifcdesign.structure.member import Kind, Member, is_concrete
from ifcdesign.structure.section import Shape

COMPRESSION = Spec(
    "column.compression", "axial compression", "EN 1992-1-1 6.1", "The squash load, at the strain eps_c2.", "kN"
)
TENSION = Spec("column.tension", "axial tension", "EN 1992-1-1 6.1", "Net tension, carried by the bars.", "kN")
SHEAR, TORSION = shear_specs("column")

KINDS = (Kind.COLUMN, Kind.BRACE)
SHAPES = (Shape.RECTANGLE, Shape.CIRCLE)


def _applies(member: Member) -> bool:
    return member.kind in KINDS and is_concrete(member) and bool(member.body and member.body.section.shape in SHAPES)


def _check(sheet: Sheet) -> Task[None]:
    section, length = sheet.case.section, sheet.case.body.length
    web = Web(*section.bounds, round=section.shape is Shape.CIRCLE)
    about_y, about_z = spans_of(sheet, "y"), spans_of(sheet, "z")
    if not (is_stated(sheet, "y") and is_stated(sheet, "z")):
        sheet.mark_estimated()
    lifts = [(y, z) for y in about_y for z in about_z if min(y.end, z.end) > max(y.start, z.start)]
    for situation in situations(sheet, cage_of(sheet.case).f_yk):
        # The joints at the ends are not the column's: bars that come near an end count as anchored there.
        reach = min(max(section.b, section.h), length / 4)
        runs = runs_of(sheet, situation, web).held(before=reach, after=length - reach)
        forces = with_changes(sheet.case, situation.forces, runs, max(web.b, web.h))
        truss = truss_of(sheet, situation, forces, web, runs)
        tension = float(truss.chord_tension.max())
        cages = [
            (y, z, bars) for y, z in lifts for bars in weakest_sections(runs, max(y.start, z.start), min(y.end, z.end))
        ]
        yield from together(check_bending(sheet, situation, y, z, bars, tension) for y, z, bars in cages)
        _check_axial(sheet, situation, runs)
        check_shear(sheet, SHEAR, truss)
        check_torsion(sheet, TORSION, truss, web)
        column_detailing.check_steel(sheet, situation, runs)
    check_bar_spacing(sheet)
    column_detailing.check_bars_and_links(sheet, web)
    check_cuts(sheet)
    sheet.leave_out("the joints at the ends, with the laps and anchorage of the main bars")
    if cage_of(sheet.case).source is BarSource.MODELLED:
        sheet.assume("Modelled bars that reach an end of the member count as anchored there by the joint.")


def weakest_sections(runs: Runs, start: float, end: float) -> list[Floats]:
    """The bars of each section in a stretch that no other section is weaker than in every bar."""
    if runs.uniform:
        return [runs.at(start)]
    places = np.concatenate([[(start + end) / 2, start, end], runs.changes(start, end)])
    areas, first = np.unique(runs.areas(places).round(1), axis=0, return_index=True)
    weaker = (areas[:, None, :] <= areas[None, :, :]).all(axis=2).sum(axis=0)
    return [runs.at(x) for x in places[first[weaker == 1]].tolist()]


def _check_axial(sheet: Sheet, situation: Situation, runs: Runs) -> None:
    section, length = sheet.case.section, sheet.case.body.length
    forces = situation.forces.with_stations(runs.changes(0, length))
    axial, A_s = forces.values[..., N], np.maximum(runs.areas(forces.x).sum(axis=2), 1e-9)
    for spec, sign in ((COMPRESSION, -1), (TENSION, 1)):
        share = sign * axial / (A_s * situation.f_yd + (sign < 0) * section.area * situation.f_cd)
        combination, station = worst_station(share)
        if share[combination, station] > 0:
            bars = runs.at(forces.x[combination, station])
            reinforced = situation.reinforced(section, bars)
            resistance = abs(axial_limits(reinforced)[sign > 0])
            place = Place.of(forces, length, combination, station)
            values = {"A_c_mm2": section.area, "A_s_mm2": bars[:, 2].sum(), **squash_figures(reinforced)}
            sheet.add(spec.compare(axial[combination, station], resistance, place, values))


RULE = Rule(
    "column",
    (
        *(BENDING, COMPRESSION, TENSION, SHEAR, TORSION, SLENDERNESS, *column_detailing.SPECS),
        *(BAR_SPACING, TORSION_LINKS, TORSION_BARS, REDUCED),
    ),
    _applies,
    _check,
)
