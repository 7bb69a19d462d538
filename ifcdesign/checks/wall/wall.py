"""The rules for a concrete wall: one for its panels, plain or reinforced, and one for its other parts."""

from collections.abc import Iterator

from ifcdesign.checks.concrete.bars import BAR_SPACING
from ifcdesign.checks.concrete.cuts import REDUCED
from ifcdesign.checks.concrete.general import MODELLED_BARS
from ifcdesign.checks.concrete.situation import Situation, cage_of, situations
from ifcdesign.checks.restraint import is_stated
from ifcdesign.checks.rule import Rule
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.tasks import Task, together
from ifcdesign.checks.wall import bending, deep_lintel, detailing, plain, shear
from ifcdesign.checks.wall.elevation import DEEPEST_SEAT, SMALL_OPENING, Elevation, elevation_of
from ifcdesign.checks.wall.joint import SLIDING, check_sliding
from ifcdesign.checks.wall.panels import Panel, inner_cuts, panels_of
from ifcdesign.checks.wall.parts import LINTEL, LINTEL_LOAD, check_parts
from ifcdesign.checks.wall.specs import AXIAL, SHEAR
from ifcdesign.checks.wall.steel import Steel, laid_out, modelled, modelled_runs
from ifcdesign.checks.wall.torsion import TORSION, check_torsion
from ifcdesign.structure.member import Kind, Member, is_concrete
from ifcdesign.structure.problems import Reason

_LEAST_REMAINING = 0.6


def is_concrete_wall(member: Member) -> bool:
    return member.kind is Kind.WALL and is_concrete(member)


def _check(sheet: Sheet) -> Task[None]:
    cage, elevation = cage_of(sheet.case), elevation_of(sheet.case.body)
    if not is_stated(sheet, "z"):
        sheet.mark_estimated()
    own_cage = {part.name for part in cage.parts}
    tasks: list[Task[None]] = []
    for situation in situations(sheet, cage.f_yk):
        panels = list(panels_of(sheet, elevation, situation.forces))
        _check_losses(sheet, panels)
        panels = [panel for panel in panels if panel.part not in own_cage]
        if cage.plain:
            for panel in panels:
                plain.check_plain(sheet, situation, panel)
        else:
            tasks += _reinforced(sheet, situation, elevation, panels)
    yield from together(tasks)
    _describe(sheet, elevation)
    member = sheet.case.member
    if member.unread_bars and not member.settings.mesh:
        # Bars that are given for the lintels do not stand in for those of the wall.
        sheet.add(MODELLED_BARS.skip(member.unread_bars))
    if not cage.plain:
        sheet.assume("The vertical bars, or dowels of their area, are anchored across the joints at the foot and top.")
        sheet.leave_out("the laps and anchorage of the bars, and the crack width")
    sheet.leave_out("point loads on the wall, and its vertical joints")


def _reinforced(sheet: Sheet, situation: Situation, elevation: Elevation, panels: list[Panel]) -> Iterator[Task[None]]:
    cage = cage_of(sheet.case)
    runs = None if cage.mesh else modelled_runs(sheet, situation, elevation)
    for panel in panels:
        steel: Steel | None = laid_out(cage, panel.section) if runs is None else modelled(sheet, elevation, runs, panel)
        if steel is None:
            continue
        yield bending.check_strips(sheet, situation, panel, steel)
        yield from (bending.check_in_plane(sheet, situation, panel, bars) for bars in steel.sections)
        shear.check_shear(sheet, situation, panel, steel)
        check_torsion(sheet, situation, panel)
        check_sliding(sheet, situation, panel, panel.section.area, steel.area)
        detailing.check_detailing(sheet, panel, steel)
        if panel.is_column:
            sheet.leave_out("the links that a column needs, where the wall or a pier has the proportions of one")


def _check_losses(sheet: Sheet, panels: list[Panel]) -> None:
    for panel in panels:
        text = f"Holes and recesses leave {panel.remaining:.1%} of the section of {panel.part or 'the wall'}"
        if panel.remaining < _LEAST_REMAINING:
            reason = Reason("reduced_section", f"{text}.", "Design the notch or hole by other means.")
            sheet.add(REDUCED.skip(reason, part=panel.part))
        elif panel.remaining < 1:
            sheet.assume(f"{text}, and its forces are raised to match.")


def _describe(sheet: Sheet, elevation: Elevation) -> None:
    body = sheet.case.body
    for row in elevation.rows:
        if not row.piers:
            text = f"The openings from {row.x_min:.0f} to {row.x_max:.0f} mm up the wall leave no pier between them."
            sheet.add(REDUCED.skip(Reason("reduced_section", text, "Design the notch or hole by other means.")))
            continue
        start = body.section.h / 2
        stretches = [(pier.name, pier.z_min, pier.z_max) for pier in row.piers]
        stretches += [(lintel.name, lintel.opening.z_min, lintel.opening.z_max) for lintel in row.lintels]
        places = ", ".join(f"{name} at {low + start:.0f} to {high + start:.0f}" for name, low, high in stretches)
        sheet.assume(f"The openings {row.x_min:.0f} to {row.x_max:.0f} mm up leave, in mm along the wall: {places}.")
    if elevation.rows:
        sheet.assume("Piers share N by tributary length, and Vz and My by stiffness; only stout lintels couple them.")
    if len(elevation.openings) > sum(len(row.lintels) for row in elevation.rows):
        sheet.leave_out("what spans the openings that have no wall over them")
    if elevation.holes:
        sheet.leave_out(f"local stresses at holes up to {SMALL_OPENING:g} mm and at narrow notches in the ends")
    if elevation.seats:
        sheet.assume(f"Notches in the top, up to {DEEPEST_SEAT:g} mm deep, are taken as seats in which the load bears.")
    if body.cuts:
        rebates = len(inner_cuts(sheet.case)) < len(body.cuts)
        sheet.leave_out(
            "the rebates at the foot, top and floors, which belong to the joints" if rebates else "small recesses"
        )


PANELS = Rule(
    "wall",
    (
        AXIAL,
        SHEAR,
        SLIDING,
        *plain.SPECS,
        *bending.SPECS,
        *shear.SPECS,
        TORSION,
        *detailing.SPECS,
        BAR_SPACING,
        REDUCED,
    ),
    is_concrete_wall,
    _check,
)
PARTS = Rule("wall.parts", (*deep_lintel.SPECS, LINTEL, LINTEL_LOAD), is_concrete_wall, check_parts)
