"""Biaxial bending of a concrete column with its imperfections and second-order moments."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.concrete.axial import NO_MOMENT_LEFT, axial_ratio, bending_ratio, solved_for
from ifcdesign.checks.concrete.column_notches import Notch, notches_of
from ifcdesign.checks.concrete.environment import creep_ratio
from ifcdesign.checks.concrete.outermost import solve_outermost
from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.concrete.slenderness import AxisMoments, FirstOrder, Strut
from ifcdesign.checks.restraint import Span
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.checks.tasks import Task, solve
from ifcdesign.eurocode.en1992.second_order import biaxial_exponent, biaxial_interaction
from ifcdesign.eurocode.section_solver import ReinforcedSection
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import KN, KNM, MY, MZ, N
from ifcdesign.structure.result import PASS_LIMIT, Value
from ifcdesign.structure.section import Shape

BENDING = Spec(
    "column.bending",
    "bending with axial force",
    "EN 1992-1-1 5.8.8",
    "Exact biaxial resistance at N_Ed, with imperfections and second order by nominal curvature or stiffness.",
    "kNm",
)
_BY_STIFFNESS = Spec(BENDING.id, BENDING.title, "EN 1992-1-1 5.8.7", BENDING.scope, BENDING.unit)
SLENDERNESS = Spec(
    "column.slenderness",
    "slenderness",
    "BY 210",
    "The greatest slenderness of a compressed column, where the annex has a limit.",
    detailing=True,
)

_MIRRORS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)], dtype=float)


@dataclass(frozen=True, slots=True, eq=False)
class _Rows:
    """The stations of a lift whose axial force is tried with the design moments of their combination."""

    forces: Diagrams
    combination: Ints
    station: Ints

    @classmethod
    def of(cls, forces: Diagrams) -> "_Rows":
        """Where a moment is largest, where the compression is, and where it is least: less can be worse."""
        axial = forces.values[..., N]
        largest = (np.abs(forces.values[..., moment]).argmax(axis=1) for moment in (MY, MZ))
        stations = np.column_stack([*largest, axial.argmin(axis=1)])
        chosen = np.take_along_axis(axial, stations, axis=1)
        repeated = np.tril(chosen[:, :, None] == chosen[:, None, :], -1).any(axis=2)
        combination, column = np.nonzero(~repeated)
        return cls(forces, combination, stations[combination, column])

    @property
    def N_Ed(self) -> Floats:
        return np.asarray(self.forces.values[self.combination, self.station, N])

    def lighter(self) -> tuple[Ints, Ints]:
        """The stations with less compression than any row of their combination."""
        least = np.full(len(self.forces), -np.inf)
        np.maximum.at(least, self.combination, self.N_Ed)
        combination, station = np.nonzero(self.forces.values[..., N] > least[:, None])
        return combination, station


def check_bending(
    sheet: Sheet, situation: Situation, about_y: Span, about_z: Span, bars: Floats, torsion_tension: float
) -> Task[None]:
    case = sheet.case
    spec = _BY_STIFFNESS if case.member.settings.second_order == "nominal_stiffness" else BENDING
    start, end = max(about_y.start, about_z.start), min(about_y.end, about_z.end)
    rows = case.once(_Rows.of, case.once(Diagrams.between, situation.forces, start, end))
    strut = Strut(sheet, situation, case.section, bars, np.maximum(-rows.N_Ed, 0.0))
    y, z = (_moments(strut, span, rows, moment) for span, moment in ((about_y, MY), (about_z, MZ)))
    if strut.N_c.any() and (limit := sheet.annex["lambda_max"]):
        sheet.add(SLENDERNESS.compare(max(strut.slenderness(about_y), strut.slenderness(about_z)), limit))
    if _buckles(sheet, spec, strut, rows, y, z):
        return
    for notch in notches_of(case, bars, start, end):
        yield from _check_notch(sheet, spec, situation, rows, (y, z), notch, torsion_tension)

    # The imperfection and e_0 act about one axis at a time; second-order moments about both.
    lighter = case.once(_Rows.lighter, rows)
    pairs = [(rows.N_Ed, y.leading, z.accompanying), (rows.N_Ed, y.accompanying, z.leading)]
    demands = np.vstack([*map(np.column_stack, pairs), _with_imperfection(rows.forces.values[lighter], y, z)])
    origin = np.arange(len(demands))
    demands, origin = in_every_direction(sheet, bars, demands, origin)
    if torsion_tension:
        demands, origin = np.vstack([demands, demands + np.array([torsion_tension, 0, 0])]), np.tile(origin, 2)
    section = situation.reinforced(case.section, bars)
    kept, found = yield from solve_outermost(section, demands)
    demands, origin = demands[kept], origin[kept]
    ratio = bending_ratio(sheet, spec, section, demands, found)
    worst = int(ratio.argmax())
    if ratio[worst] < 0:
        return

    N_Ed, M_y, M_z = demands[worst].tolist()
    values: dict[str, Value] = {"f_cd_MPa": situation.f_cd, "f_yd_MPa": situation.f_yd, "A_s_mm2": bars[:, 2].sum()}
    values |= {"A_c_mm2": case.section.area, "N_Ed_kN": N_Ed / KN, "omega": strut.omega, "phi_ef": creep_ratio(sheet)}
    count = len(rows.combination)
    if origin[worst] < 2 * count:
        pair, row = divmod(int(origin[worst]), count)
        combination, station = rows.combination[row], rows.station[row]
        values |= {"n": strut.n[row], **y.row(row, "y"), **z.row(row, "z"), "imperfection_about": "yz"[pair]}
        values |= yield from _each_axis_alone(section, N_Ed, (y.leading[row], z.leading[row]), (M_y, M_z))
    else:
        combination, station = (index[origin[worst] - 2 * count] for index in lighter)
    values |= {"M_y_kNm": abs(M_y) / KNM, "M_z_kNm": abs(M_z) / KNM}
    place = Place.of(rows.forces, case.body.length, int(combination), int(station))
    remark = NO_MOMENT_LEFT if axial_ratio(section, np.array(N_Ed)) > 1 else None
    M_Ed, M_Rd, solved = math.hypot(M_y, M_z), found.M_Rd[worst], solved_for(section, demands, worst)
    sheet.add(spec.compare(M_Ed, M_Rd, place, values, utilisation=ratio[worst], remark=remark, solved=solved))


def _check_notch(
    sheet: Sheet,
    spec: Spec,
    situation: Situation,
    rows: _Rows,
    axes: tuple[AxisMoments, AxisMoments],
    notch: Notch,
    torsion_tension: float,
) -> Task[None]:
    """What is left meets the moments near the notch, with all the imperfection and second order of the lift."""
    near = rows.forces.between(*notch.reach)
    N_c, leading, accompanying = np.maximum(-rows.N_Ed, 0.0), [], []
    for axis, moment in zip(axes, (MY, MZ), strict=True):
        M = np.abs(near.values[..., moment]).max(axis=1)[rows.combination] + axis.added
        imperfect = np.maximum(M + N_c * axis.values["e_i_{}_mm"], N_c * axis.values["e_0_{}_mm"])
        leading.append(np.minimum(imperfect, axis.leading))
        accompanying.append(np.minimum(M, axis.accompanying))
    lighter = np.maximum(near.values[..., N].max(axis=1)[rows.combination], rows.N_Ed) + torsion_tension
    pairs = ((leading[0], accompanying[1]), (accompanying[0], leading[1]))
    demands = np.vstack([np.column_stack([N_Ed, *pair]) for N_Ed in (rows.N_Ed, lighter) for pair in pairs])
    demands = np.vstack([demands * (1, *signs) for signs in _MIRRORS])
    section = replace(situation, net_share=notch.net_share).reinforced(notch.section, notch.bars)
    kept, found = yield from solve_outermost(section, demands, repeats=True)
    ratio = bending_ratio(sheet, spec, section, demands[kept], found)
    worst = int(ratio.argmax())
    if ratio[worst] < 0:
        return
    (N_Ed, M_y, M_z), combination = demands[kept[worst]].tolist(), int(rows.combination[kept[worst] % len(N_c)])
    values: dict[str, Value] = {"f_cd_MPa": section.f_cd, "f_yd_MPa": section.f_yd, "A_s_mm2": notch.bars[:, 2].sum()}
    values |= {"A_c_mm2": notch.section.area, "N_Ed_kN": N_Ed / KN, "M_y_kNm": abs(M_y) / KNM}
    values["M_z_kNm"] = abs(M_z) / KNM
    there = rows.forces.at(np.array([notch.x]))[combination, 0]
    place = Place(rows.forces.names[combination], notch.x / sheet.case.body.length, tuple(there.tolist()))
    remark = f"{notch.remark} {NO_MOMENT_LEFT}" if axial_ratio(section, np.array(N_Ed)) > 1 else notch.remark
    M_Ed, M_Rd, solved = math.hypot(M_y, M_z), found.M_Rd[worst], solved_for(section, demands[kept], worst)
    sheet.add(spec.compare(M_Ed, M_Rd, place, values, utilisation=ratio[worst], remark=remark, solved=solved))


def _moments(strut: Strut, span: Span, rows: _Rows, moment: int) -> AxisMoments:
    once = strut.sheet.case.once
    forces = once(Diagrams.between, strut.situation.forces, span.start, span.end)
    return strut.moments(span, once(FirstOrder.along, forces, moment).take(rows.combination))


def _buckles(sheet: Sheet, spec: Spec, strut: Strut, rows: _Rows, y: AxisMoments, z: AxisMoments) -> bool:
    ratio = strut.N_c / np.maximum(np.minimum(y.buckling_load, z.buckling_load), 1e-9)
    row = int(ratio.argmax())
    if ratio[row] < 1:
        return False
    place = Place.of(rows.forces, sheet.case.body.length, int(rows.combination[row]), int(rows.station[row]))
    values = {"N_Ed_kN": rows.N_Ed[row] / KN, **y.row(row, "y"), **z.row(row, "z")}
    remark = "The column buckles; the utilisation is N_Ed over the buckling load N_B."
    demand = math.hypot(values["M_02_y_kNm"], values["M_02_z_kNm"]) * KNM
    sheet.add(spec.compare(demand, 0.0, place, values, utilisation=max(ratio[row], PASS_LIMIT**2), remark=remark))
    return True


def _with_imperfection(forces: Floats, y: AxisMoments, z: AxisMoments) -> Floats:
    """Rows (N, My, Mz) of single stations, with the imperfection about both axes at once."""
    eccentricity = np.array([y.values["e_i_{}_mm"], z.values["e_i_{}_mm"]])
    moments = np.abs(forces[:, [MY, MZ]]) + np.maximum(-forces[:, [N]], 0) * eccentricity
    return np.column_stack([forces[:, N], moments])


def in_every_direction(sheet: Sheet, bars: Floats, demands: Floats, origin: Ints) -> tuple[Floats, Ints]:
    """Unsymmetric bars meet each sign of the moments. A ring of bars that nobody has placed may be turned."""
    if sheet.case.section.shape is Shape.CIRCLE and (
        cage_of(sheet.case).source is not BarSource.MODELLED or _is_even_ring(bars)
    ):
        resultant = np.hypot(demands[:, 1], demands[:, 2])
        angles = (0.0, math.pi / max(len(bars), 1))
        moments = [np.outer(resultant, (math.cos(angle), math.sin(angle))) for angle in angles]
    elif _is_symmetric(bars):
        return demands, origin
    else:
        moments = [demands[:, 1:] * signs for signs in _MIRRORS]
    return np.column_stack([np.tile(demands[:, 0], len(moments)), np.vstack(moments)]), np.tile(origin, len(moments))


def _is_even_ring(bars: Floats) -> bool:
    """Equal bars at equal steps from the z axis. Nothing in a round mould keeps such a cage from being turned."""
    places = bars[:, 1] + 1j * bars[:, 0]
    steps = np.sort(np.round(np.angle(places) * len(bars) / (2 * math.pi), 2) % max(len(bars), 1))
    even = np.allclose(steps, np.arange(len(bars)), atol=0.02)
    return bool(len(bars) and even and np.ptp(np.abs(places)) < 1 and np.ptp(bars[:, 2]) < 1)


def _is_symmetric(bars: Floats) -> bool:
    placed = {(round(y, 1), round(z, 1), round(area, 1)) for y, z, area in bars.tolist()}
    return all((-y, z, area) in placed and (y, -z, area) in placed for y, z, area in placed)


def _each_axis_alone(
    section: ReinforcedSection, N_Ed: float, alone: tuple[float, float], pair: tuple[float, float]
) -> Task[dict[str, Value]]:
    """M_Rd about each axis, and (5.39) for comparison with a hand calculation. Neither gives the verdict."""
    directions = np.array(
        [(N_Ed, math.copysign(alone[0] + 1, pair[0]), 0), (N_Ed, 0, math.copysign(alone[1] + 1, pair[1]))]
    )
    M_Rd_y, M_Rd_z = (yield from solve(section, directions)).M_Rd.tolist()
    values: dict[str, Value] = {"M_Rd_y_kNm": M_Rd_y / KNM, "M_Rd_z_kNm": M_Rd_z / KNM}
    if M_Rd_y > 0 and M_Rd_z > 0 and section.section.shape is Shape.RECTANGLE:
        N_Rd = section.section.area * section.f_cd + section.bars[:, 2].sum() * section.f_yd
        exponent = biaxial_exponent(N_c=max(-N_Ed, 0.0), N_Rd=N_Rd)
        total = biaxial_interaction(ratio_y=abs(pair[0]) / M_Rd_y, ratio_z=abs(pair[1]) / M_Rd_z, exponent=exponent)
        values |= {"N_Rd_kN": N_Rd / KN, "exponent_5_39": exponent, "sum_5_39": total}
    return values
