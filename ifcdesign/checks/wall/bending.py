"""Bending of a reinforced panel: in its plane as a whole, and across it as a slender strip at each end."""

import math
from dataclasses import replace

import numpy as np

from ifcdesign.checks.concrete.axial import NO_MOMENT_LEFT, axial_ratio, bending_ratio, solved_for, squash_figures
from ifcdesign.checks.concrete.environment import creep_ratio
from ifcdesign.checks.concrete.outermost import near_the_worst
from ifcdesign.checks.concrete.situation import Situation
from ifcdesign.checks.concrete.slenderness import FirstOrder, Strut
from ifcdesign.checks.restraint import Span, spans_of
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.tasks import Task, solve
from ifcdesign.checks.wall.elevation import overlap
from ifcdesign.checks.wall.line_loads import end_loads
from ifcdesign.checks.wall.panels import Panel, has_column_proportions
from ifcdesign.checks.wall.specs import AXIAL
from ifcdesign.checks.wall.steel import Steel
from ifcdesign.checks.wall.torsion import tension_from_torsion
from ifcdesign.eurocode.section_solver import axial_limits
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.forces import KN, KNM, MY, MZ, N, T
from ifcdesign.structure.result import PASS_LIMIT, Value
from ifcdesign.structure.section import Section
from ifcdesign.structure.space import METRE

ACROSS = Spec(
    "wall.bending",
    "bending out of plane",
    "EN 1992-1-1 5.8.8",
    "Reinforced walls: a slender strip of one metre at each end, with its line load, imperfection and second order.",
    "kNm/m",
)
IN_PLANE = Spec(
    "wall.in_plane_bending",
    "bending in plane",
    "EN 1992-1-1 6.1",
    "Reinforced walls: the whole section with its mesh and end bars, under N, My and Mz.",
    "kNm",
)
SPECS = (ACROSS, IN_PLANE)

_AXIAL = replace(AXIAL, clause="EN 1992-1-1 6.1")
_BUCKLES = "The wall buckles; the utilisation is N_Ed over the buckling load N_B."
_VERY_SLENDER = 120.0
_UNHELD = "It is free over {:.0f} mm; set held_edges or buckling_factor_z if cross walls or floors hold it."
# A pier that sways between lintels that are not quite rigid.
_SWAYING_PIER = 1.2


def check_strips(sheet: Sheet, situation: Situation, panel: Panel, steel: Steel) -> Task[None]:
    forces, thickness = panel.forces, panel.section.b
    heavy, light = end_loads(panel.section, steel, forces.values[..., N], forces.values[..., MY])
    section = situation.reinforced(Section.rectangle(thickness, METRE), steel.strip)
    known = {"f_cd_MPa": situation.f_cd, "f_yd_MPa": situation.f_yd, "A_s_mm2_per_m": steel.area_per_metre}
    squashing = known | squash_figures(section) | {"h_w_mm": thickness}
    sheet.add(panel.worst(_AXIAL, heavy, -axial_limits(section)[0] / METRE, squashing))

    # Two rows for each combination: the heaviest end at any level, and the lightest.
    combination = np.tile(np.arange(len(forces)), 2)
    station = np.concatenate([heavy.argmax(axis=1), light.argmin(axis=1)])
    N_Ed = -METRE * np.concatenate([heavy.max(axis=1), light.min(axis=1)])
    moments = METRE * np.vstack([_moment_per_length(panel, heavy), _moment_per_length(panel, light)])
    strut = Strut(sheet, situation, section.section, steel.strip, np.maximum(-N_Ed, 0.0))
    design = strut.moments(panel.span, FirstOrder.of(forces.x[combination], moments, forces.shaped[combination]))
    buckling, solved = strut.N_c / np.maximum(design.buckling_load, 1e-9), None
    if buckling.max() >= 1:
        row = int(buckling.argmax())
        demand, M_Rd, ratio, remark = np.abs(moments[row]).max(), 0.0, max(buckling[row], PASS_LIMIT**2), _BUCKLES
    else:
        signs = (1,) if abs(steel.strip[:, 0] @ steel.strip[:, 2]) < 1 else (1, -1)
        demands = np.vstack([np.column_stack([N_Ed, 0 * N_Ed, sign * design.leading]) for sign in signs])
        # With no moment the solver would bend the strip about its other axis.
        demands[:, 2] += np.repeat(signs, len(N_Ed)) * 1e-3
        kept = yield from near_the_worst(section, demands)
        found = yield from solve(section, demands[kept])
        ratios = bending_ratio(sheet, ACROSS, section, demands[kept], found)
        worst = int(ratios.argmax())
        row, solved = int(kept[worst]) % len(N_Ed), solved_for(section, demands, int(kept[worst]))
        demand, M_Rd, ratio = design.leading[row], found.M_Rd[worst], ratios[worst]
        remark = NO_MOMENT_LEFT if axial_ratio(section, N_Ed[row]) > 1 else ""
    if ratio > 1 and strut.slenderness(panel.span) > _VERY_SLENDER and not panel.part:
        remark = f"{remark} {_UNHELD.format(panel.span.l_0)}".strip()
    if ratio >= 0:
        values = known | {"n_Ed_kN_per_m": N_Ed[row] / KN, "n": strut.n[row], "phi_ef": creep_ratio(sheet)}
        values |= {"omega": strut.omega, **design.row(row, "z")}
        place = panel.place(int(combination[row]), int(station[row]))
        sheet.add(
            ACROSS.compare(
                demand / KNM,
                M_Rd / KNM,
                place,
                values,
                utilisation=ratio,
                part=panel.part,
                remark=remark or None,
                solved=solved,
            )
        )


def _moment_per_length(panel: Panel, n: Floats) -> Floats:
    """Mz spread evenly, and the twisting moment. What load an end has over the mean keeps the mean eccentricity."""
    forces, length = panel.forces.values, panel.section.h
    m, mean = forces[..., MZ] / length, np.maximum(-forces[..., N], 0.0) / length
    e = np.minimum(np.abs(m) / np.maximum(mean, 1e-9), panel.section.b / 2)
    added = e * np.maximum(n - mean, 0.0) + np.abs(forces[..., T]) / (2 * length)
    side = np.where(m == 0, m.sum(axis=1, keepdims=True), m)
    return np.asarray(m + np.where(side < 0, -added, added))


def check_in_plane(sheet: Sheet, situation: Situation, panel: Panel, bars: Floats) -> Task[None]:
    forces = panel.forces
    rows = forces.values[..., [N, MY, MZ]].reshape(-1, 3).copy()
    design = None
    if span := span_in_plane(sheet, panel):
        strut = Strut(sheet, situation, panel.section, bars, np.maximum(-forces.values[..., N].min(axis=1), 0.0))
        design = strut.moments(span, FirstOrder.of(forces.x, forces.values[..., MY], forces.shaped))
        if (buckling := strut.N_c / np.maximum(design.buckling_load, 1e-9)).max() >= 1:
            ratio, place = max(buckling.max(), PASS_LIMIT**2), panel.place(int(buckling.argmax()), 0)
            sheet.add(IN_PLANE.compare(place.forces[MY], 0, place, utilisation=ratio, part=panel.part, remark=_BUCKLES))
            return
        at = np.arange(len(forces)) * forces.x.shape[1] + forces.values[..., N].argmin(axis=1)
        signs = np.where(forces.values[..., MY].sum(axis=1) < 0, -1, 1)
        extra = np.column_stack([rows[at, 0], signs * design.leading, rows[at, 2]])
        rows, origin = np.vstack([rows, extra]), np.append(np.arange(len(rows)), at)
    else:
        origin = np.arange(len(rows))
    if (pull := tension_from_torsion(sheet, situation, panel).ravel()[origin]).any():
        rows, origin = np.vstack([rows, rows + np.outer(pull, [1, 0, 0])]), np.tile(origin, 2)
    demands, first = _distinct(rows)
    section = situation.reinforced(panel.section, bars)
    # A tension with no moment still uses the bars.
    kept = np.union1d((yield from near_the_worst(section, demands)), demands[:, 0].argmax())
    found = yield from solve(section, demands[kept])
    ratios = bending_ratio(sheet, IN_PLANE, section, demands[kept], found)
    axial = axial_ratio(section, demands[kept, 0])
    ratios = np.where((ratios >= 0) & (demands[kept, 0] > 0), np.maximum(ratios, axial), ratios)
    worst = int(ratios.argmax())
    if ratios[worst] < 0:
        return
    N_Ed, M_y, M_z = demands[kept[worst]].tolist()
    combination, station = divmod(int(origin[first[kept[worst]]]), forces.x.shape[1])
    values: dict[str, Value] = {"N_Ed_kN": N_Ed / KN, "M_y_kNm": abs(M_y) / KNM, "M_z_kNm": abs(M_z) / KNM}
    values |= {"length_mm": panel.section.h, "A_s_mm2": bars[:, 2].sum()}
    values |= design.row(combination, "y") if design else {}
    remark = NO_MOMENT_LEFT if axial[worst] > 1 else None
    M_Ed, place = math.hypot(M_y, M_z), panel.place(combination, station)
    sheet.add(
        IN_PLANE.compare(
            M_Ed,
            found.M_Rd[worst],
            place,
            values,
            utilisation=ratios[worst],
            part=panel.part,
            remark=remark,
            solved=solved_for(section, demands, int(kept[worst])),
        )
    )


def _distinct(rows: Floats) -> tuple[Floats, Ints]:
    """Each row once, in order of size, and where it first stands."""
    order = np.lexsort(rows.T[::-1])
    first = order[np.append(True, (rows[order[1:]] != rows[order[:-1]]).any(axis=1))]
    return rows[first], first


def span_in_plane(sheet: Sheet, panel: Panel) -> Span | None:
    """How the panel buckles along the wall. None for one that is too long to."""
    start, end, thickness = panel.span.start, panel.span.end, panel.section.b
    settings, row = sheet.case.member.settings, panel.row
    stated = settings.braced_y is not None or settings.buckling_factor_y is not None
    if panel.section.h > (panel.height if row else panel.wall_height) / 2 and (row or not stated):
        return None
    if row and sum(pier.group == panel.pier.group for pier in row.piers if panel.pier) > 1:
        columns = all(has_column_proportions(thickness, pier.length, row.height) for pier in row.piers)
        braced = not columns if settings.braced_y is None else settings.braced_y
        return Span("y", start, end, braced, panel.height * (1.0 if braced else _SWAYING_PIER) / panel.span.length)
    if row and not stated:
        return Span("y", start, end, True, 1.0)
    spans = (span for span in spans_of(sheet, "y") if overlap(span.start, span.end, start, end) > 0)
    longest = max(spans, key=lambda span: span.l_0)
    # A pier that no lintel couples buckles as the wall is stated to, but reaches over one storey.
    return Span("y", start, end, longest.braced, longest.factor) if row else longest
