"""Bending of a concrete beam with its axial force, at every station."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ifcdesign.checks.concrete.axial import NO_MOMENT_LEFT, axial_ratio, bending_ratio
from ifcdesign.checks.concrete.bars import Runs
from ifcdesign.checks.concrete.beam_spans import beam_spans, is_continuous, sagging_spans
from ifcdesign.checks.concrete.cuts import shallow_places, within
from ifcdesign.checks.concrete.outermost import solve_outermost
from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.concrete.slenderness import FirstOrder, Strut
from ifcdesign.checks.concrete.truss import TENSION_ZONE, Truss
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.restraint import is_stated, spans_of
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.checks.tasks import Task, together
from ifcdesign.eurocode.en1992.detailing import effective_overhang
from ifcdesign.eurocode.en1992.second_order import least_eccentricity
from ifcdesign.eurocode.section_solver import ReinforcedSection
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import KN, KNM, MY, MZ, VZ, N
from ifcdesign.structure.member import Cut
from ifcdesign.structure.section import Section

BENDING = Spec(
    "beam.bending",
    "bending",
    "EN 1992-1-1 6.1",
    "Both axes with the axial force and the tension from torsion, at every station. Where bars stop, the moments are "
    "shifted by a_l. A compressed beam that is slender gets second-order moments as a column does.",
    "kNm",
)

# Below this n, a beam is short at any slenderness that can be built: lambda_lim is above 140.
_LEAST_N = 0.004
# Figure 5.2: the distance between the points of zero moment, in a continuous beam.
_CONTINUOUS_SPAN = 0.7
_GRID = 20


@dataclass(frozen=True, slots=True, eq=False)
class _Stretches:
    """Places `at` with the same `bars`, and the forces that each must carry: by place, combination and station.

    Where no bar stops there is one, with no place of its own. `tension` is what torsion adds to N. At a `notch`, the
    section has only the depth that is left.
    """

    bars: Floats
    at: list[float] | None
    x: Floats
    values: Floats
    tension: Floats
    notch: Cut | None = None


@dataclass(frozen=True, slots=True, eq=False)
class _Worst:
    """The demand that governs some stretches, and its `source`: the place, the combination and the station."""

    stretches: _Stretches
    section: ReinforcedSection
    ratio: float
    demand: Floats
    source: tuple[int, int, int]
    M_Rd: float
    x: float


def check_bending(sheet: Sheet, situation: Situation, web: Web, runs: Runs, truss: Truss) -> Task[None]:
    outline = effective_section(sheet, web, truss.forces)
    every = (*_stretches(sheet.case.body.length, runs, truss), *_at_notches(sheet, web, runs, truss))
    found = yield from together(_worst_of(sheet, situation, outline, stretches) for stretches in every)
    worst = max(found, key=lambda one: (one.ratio, -one.stretches.at[one.source[0]] if one.stretches.at else 0))
    if worst.ratio >= 0:
        _report(sheet, situation, web, truss.forces, worst)


def _stretches(length: float, runs: Runs, truss: Truss) -> Iterator[_Stretches]:
    forces = truss.forces
    if runs.uniform:
        # The shift adds nothing to the largest moment, but brings a larger one to where torsion stretches the bars.
        tension = truss.tension_between(*truss.neighbours, shifted=True) if truss.twist else truss.chord_tension
        yield _Stretches(runs.at(length / 2), None, forces.x[None], forces.values[None], tension[None])
        return
    shift = float(truss.shift.max())
    grid = np.linspace(0, length, max(_GRID, math.ceil(length / shift)) + 1)
    corners = np.add.outer(_kinks(forces), (-shift, shift)).ravel().clip(0, length)
    anchoring = runs.areas(corners) % runs.area > 0
    places = np.unique(np.concatenate([grid, runs.changes(0, length), corners[anchoring.any(axis=1)]]))
    tension = truss.tension_between(places, places, shifted=False).T[..., None]
    x, values = forces.windows(np.maximum(places - shift, 0.0), np.minimum(places + shift, length))
    alike = defaultdict(list)
    for index, areas in enumerate(runs.areas(places)):
        alike[areas.tobytes()].append(index)
    for chosen in alike.values():
        yield _Stretches(
            runs.at(places[chosen[0]]), places[chosen].tolist(), x[chosen], values[chosen], tension[chosen]
        )


def _kinks(forces: Diagrams) -> Floats:
    """Where a moment may stop growing at once, while bars are still taking up their force."""
    M, jumps = forces.values[..., MY], (np.diff(forces.x) == 0) & (np.diff(forces.values[..., VZ]) != 0)
    return np.union1d(forces.x[:, 1:][jumps], forces.x.ravel()[[M.argmin(), M.argmax()]])


def _at_notches(sheet: Sheet, web: Web, runs: Runs, truss: Truss) -> Iterator[_Stretches]:
    for notch in shallow_places(sheet.case):
        middle = (notch.start + notch.end) / 2
        bars = runs.at(middle)
        if cage_of(sheet.case).source is not BarSource.MODELLED:
            sheet.assume("The main bars are taken to bend past each notch, and to keep their cover there.")
            raised, lowered = max(notch.z_min - web.z_min, 0), min(notch.z_max - web.z_max, 0)
            bars[:, 1] += np.where(bars[:, 1] < (web.z_min + web.z_max) / 2, raised, lowered)
        inside = (bars[:, 1] > notch.z_min) & (bars[:, 1] < notch.z_max)
        start, end = np.array([[notch.start], [notch.end]], dtype=float)
        x, values = truss.forces.windows(start, end)
        tension = truss.tension_between(start, end, shifted=True)
        yield _Stretches(bars[inside], [middle], x, values, tension[None], notch)


def _worst_of(sheet: Sheet, situation: Situation, outline: Section, stretches: _Stretches) -> Task[_Worst]:
    variants = _demands(sheet, situation, stretches)
    if notch := stretches.notch:
        y_min, _, y_max, _ = outline.bounds
        outline = sheet.case.once(within, outline, (y_min, notch.z_min, y_max, notch.z_max))
    demands, section = variants.reshape(-1, 3), situation.reinforced(outline, stretches.bars)
    kept, found = yield from solve_outermost(section, demands, repeats=True)
    ratio = bending_ratio(sheet, BENDING, section, demands[kept], found)
    worst = int(ratio.argmax())
    place, _, combination, station = map(int, np.unravel_index(kept[worst], variants.shape[:4]))
    source = place, combination, station
    return _Worst(stretches, section, ratio[worst], demands[kept[worst]], source, found.M_Rd[worst], found.x[worst])


def _report(sheet: Sheet, situation: Situation, web: Web, forces: Diagrams, worst: _Worst) -> None:
    stretches, bars = worst.stretches, worst.stretches.bars
    N_Ed, M_y, M_z = worst.demand.tolist()
    if notch := stretches.notch:
        web = replace(web, z_min=max(web.z_min, notch.z_min), z_max=min(web.z_max, notch.z_max))
    depth = web.z_max - bars[:, 1] if M_y >= 0 else bars[:, 1] - web.z_min
    stretched = bars[:, 2] * (depth > (1 - TENSION_ZONE) * web.h)
    values = {
        "f_cd_MPa": situation.f_cd,
        "f_yd_MPa": situation.f_yd,
        "N_Ed_kN": N_Ed / KN,
        "M_Ed_y_kNm": M_y / KNM,
        "M_Ed_z_kNm": M_z / KNM,
        "A_s_mm2": stretched.sum(),
        "d_mm": stretched @ depth / stretched.sum() if stretched.any() else math.nan,
        "x_mm": worst.x,
    }
    x = stretches.at[worst.source[0]] if stretches.at else float(stretches.x[worst.source])
    place = Place(
        forces.names[worst.source[1]], x / sheet.case.body.length, tuple(stretches.values[worst.source].tolist())
    )
    remark = NO_MOMENT_LEFT if axial_ratio(worst.section, np.array(N_Ed)) > 1 else None
    if notch and not remark:
        remark = f"The notch at {notch.start:.0f} to {notch.end:.0f} mm leaves a depth of {web.h:.0f} mm."
    if stretches.at and not remark and _is_partly_anchored(sheet, bars):
        remark = "Bars near their ends are not fully anchored here, and count only in part."
    M_Ed = math.hypot(M_y, M_z)
    sheet.add(BENDING.compare(M_Ed, worst.M_Rd, place, values, utilisation=worst.ratio, remark=remark))


def _is_partly_anchored(sheet: Sheet, bars: Floats) -> bool:
    return not {bar.area for bar in cage_of(sheet.case).bars} >= set(bars[:, 2].tolist())


def _demands(sheet: Sheet, situation: Situation, stretches: _Stretches) -> Floats:
    """Rows (N, My, Mz) by place, variant, combination and station."""
    given = stretches.values.take((N, MY, MZ), axis=-1)
    variants = [given]
    if stretches.tension.any():
        variants.append(given + stretches.tension[..., None] * (1, 0, 0))
    if is_continuous(sheet.case):
        variants.append(_with_fixity(sheet, situation.forces, stretches.x, given))
    section = sheet.case.section
    if -given[..., 0].min() > (least := _LEAST_N * section.area * situation.f_cd):
        N_c = np.maximum(-given[..., 0].min(axis=2), 0.0)
        compressed = (N_c.max(axis=1) > least)[:, None, None, None]
        strut = Strut(sheet, situation, section, stretches.bars, N_c.ravel())
        variants += [np.where(compressed, rows, given) for rows in _as_a_strut(strut, given)]
    return np.stack(variants, axis=1) if len(variants) > 1 else given[:, None]


def _with_fixity(sheet: Sheet, whole: Diagrams, x: Floats, given: Floats) -> Floats:
    """EN 1992-1-1 9.2.1.2(1): a share of the span moment hogs at each monolithic support."""
    rows, spans = given.copy(), beam_spans(sheet.case)
    for span, at_end in ((spans[0], x <= 0), (spans[-1], x >= sheet.case.body.length)):
        sagging = sheet.case.once(Diagrams.between, whole, span.start, span.end).values[..., MY].max(axis=1)
        hogging = -sheet.annex["beam_fixity_share"] * np.maximum(sagging, 0)[:, None]
        rows[..., 1] = np.where(at_end, np.minimum(rows[..., 1], hogging), rows[..., 1])
    return rows


def _as_a_strut(strut: Strut, given: Floats) -> list[Floats]:
    """The rows again with the imperfection or e_0 about one axis at a time, and what slenderness adds about both."""
    forces, section, (places, combinations) = strut.situation.forces, strut.section, given.shape[:2]
    leading, accompanying = [], []
    for axis, moment in (("y", MY), ("z", MZ)):
        first = strut.sheet.case.once(FirstOrder.along, forces, moment).take(np.arange(len(strut.N_c)) % combinations)
        found = strut.moments(spans_of(strut.sheet, axis)[0], first)
        if found.slender.any() and not is_stated(strut.sheet, axis):
            strut.sheet.mark_estimated()
        # A buckled member has no design moment, and must fail: it is given one that nothing resists.
        added = np.array([found.leading, found.accompanying]) - first.M_2
        lead, accompany = np.where(np.isnan(added), 1e15, added).reshape(2, places, combinations, 1)
        leading.append(lead)
        accompanying.append(accompany)
    axial, M_y, M_z = given[..., 0], given[..., 1], given[..., 2]
    variants = []
    for index, depth in enumerate((section.h, section.b)):
        sizes = [np.abs(M) + (leading if k == index else accompanying)[k] for k, M in enumerate((M_y, M_z))]
        sizes[index] = np.maximum(sizes[index], -axial * least_eccentricity(depth=depth))
        # With no Mz of its own, the beam may bow either way; and so it may about y, if its own My is the lesser part.
        slight = 2 * np.abs(M_y).max(axis=2, keepdims=True) < sizes[0].max(axis=2, keepdims=True)
        about_y = [np.where(M_y < 0, -sizes[0], sizes[0])]
        if slight.any():
            about_y.append(np.where(slight, np.copysign(sizes[0] - np.abs(M_y), -about_y[0]), about_y[0]))
        about_z = [np.where(left, -sizes[1], sizes[1]) for left in (M_z < 0, M_z <= 0)]
        variants += [np.stack([axial, *moments], axis=-1) for moments in product(about_y, about_z)]
    return variants


def effective_section(sheet: Sheet, web: Web, forces: Diagrams) -> Section:
    """EN 1992-1-1 5.3.2.1: the section without the parts of its flanges that lag behind in shear."""
    section = sheet.case.section
    if section.b <= web.b:
        return section
    M = forces.values[..., MY]
    shortest = min(span.length for span in sagging_spans(sheet.case))
    l_0 = shortest * (_CONTINUOUS_SPAN if M.min() < -0.1 * np.abs(M).max() else 1.0)
    y_min, z_min, y_max, z_max = section.bounds
    left = web.y_min - effective_overhang(b_i=web.y_min - y_min, l_0=l_0)
    right = web.y_max + effective_overhang(b_i=y_max - web.y_max, l_0=l_0)
    if right - left >= section.b - 1e-6:
        return section
    sheet.assume(f"The flange works over its effective width of {right - left:.0f} mm.")
    return within(section, (left, z_min, right, z_max))
