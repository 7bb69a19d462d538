"""Concrete beams in fire, by the tables of EN 1992-1-2 5.6."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ifcdesign.checks.concrete.beam import beam_web
from ifcdesign.checks.concrete.beam_detailing import FACES
from ifcdesign.checks.concrete.beam_spans import is_continuous
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.concrete.truss import TENSION_ZONE
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.fire import scope
from ifcdesign.checks.fire.continuity import continuous_spans
from ifcdesign.checks.fire.distances import axis_distances, note_thick_cover
from ifcdesign.checks.fire.specs import AXIS_DISTANCE, CORNER_DISTANCE, RESISTANCE, SIZE
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1992_1_2 import beams as clause
from ifcdesign.eurocode.en1992_1_2.tabulated import Pairs, axis_distance, mean_axis_distance, table_row
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.forces import MY, MZ, N, State
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Value

# Shares under which a force is incidental: of the largest moment, of A_c·f_ck, and of the moment about y.
_LITTLE_MOMENT, _LITTLE_COMPRESSION, _LITTLE_SIDEWAYS = 0.1, 0.06, 0.25
# A second layer has this share of the steel this near the first; side bars and a stray bar do not make one.
_LAYER_SHARE, _LAYER_REACH = 0.25, 80.0


@dataclass(frozen=True, slots=True)
class _Need:
    """`b` is the width that the table is entered with, and `added` what a high load level adds to its distances.

    `spans` are those of a continuous beam; any other has none.
    """

    minutes: int
    spans: list[tuple[float, float]]
    web: Web
    b: float
    all_sides: bool
    eta_fi: float
    added: float

    @property
    def continuous(self) -> bool:
        return bool(self.spans)

    @property
    def pairs(self) -> Pairs:
        return clause.table_pairs(minutes=self.minutes, continuous=self.continuous)

    @property
    def b_min(self) -> float:
        return self.pairs[0][0]

    @property
    def a(self) -> float:
        return axis_distance(pairs=self.pairs, b=max(self.b, self.b_min)) + self.added

    @property
    def a_sd(self) -> float:
        return self.a + clause.corner_addition(minutes=self.minutes, continuous=self.continuous, b=self.web.b)

    @property
    def clause(self) -> str:
        return f"EN 1992-1-2 Table {'5.6' if self.continuous else '5.5'}"

    @property
    def values(self) -> dict[str, Value]:
        return {"R_required_min": self.minutes, "b_mm": self.b, "eta_fi": self.eta_fi, "delta_a_mm": self.added}


def check_beam(sheet: Sheet, minutes: int) -> None:
    need = _need(sheet, minutes)
    if isinstance(need, Reason):
        sheet.add(RESISTANCE.skip(need))
        return
    if need.continuous and table_row(minutes) >= clause.TOP_BARS_FROM and not _top_bars_reach(sheet, need):
        sheet.assume(
            "The top bars stop too early for the fire table of continuous beams, so the beam counts as simple."
        )
        need = replace(need, spans=[])
    if need.continuous:
        sheet.assume("For fire, the moments of the continuous beam are taken to be redistributed by at most 15 %.")
        if table_row(minutes) >= clause.SUPPORT_SHEAR_FROM:
            sheet.leave_out("shear in fire at the first inner support")
    remark = "With fire on all sides, the width counts up to the depth and up to sqrt(A_c/2)."
    size = SIZE.compare(need.b_min, need.b, values=need.values, remark=remark if need.b < need.web.b - 1 else None)
    sheet.add(replace(size, clause=need.clause))
    for face, bars in _tension_bars(sheet, need.web):
        _check_distances(sheet, need, face, bars)


def beam_distance(sheet: Sheet, minutes: int) -> float:
    """The axis distance that suits any bars which run the whole length. 0 outside the tables."""
    need = _need(sheet, minutes)
    return 0.0 if isinstance(need, Reason) else need.a_sd


def _need(sheet: Sheet, minutes: int) -> _Need | Reason:
    case, web = sheet.case, beam_web(sheet.case.member)
    assert web is not None
    if obstacle := _obstacle(sheet):
        return obstacle
    eta_fi = scope.load_level(sheet)
    theta_cr = clause.critical_temperature(eta_fi=eta_fi, gamma_s=sheet.annex["gamma_s"])
    if theta_cr < clause.LEAST_CRITICAL_TEMPERATURE:
        return scope.outside(f"A force in fire is {eta_fi:.2f} times that of the state ULS, too much for the tables.")
    usual = (3, "all sides but the top, which the slab covers") if case.surroundings.under_slab else (4, "all sides")
    all_sides = scope.exposed_sides(sheet, *usual) == 4
    b = clause.width_on_all_sides(b=web.b, h=case.section.h, A_c=case.section.area) if all_sides else web.b
    continuous = is_continuous(case) and len(_stretched(sheet)) == len(FACES)
    spans = continuous_spans(case.forces.of(State.ULS), web.h) if continuous else []
    need = _Need(minutes, spans, web, round(b, 1), all_sides, eta_fi, clause.added_axis_distance(theta_cr=theta_cr))
    y, z = case.section.edges[:, :2].T
    if web.b < need.b_min <= np.ptp(y[z <= z.min() + 0.2 * case.section.h]):
        text = f"The web is under the {need.b_min:g} mm of the fire table, and a bottom flange is not counted."
        return scope.outside(text)
    return need


def _obstacle(sheet: Sheet) -> Reason | None:
    values, section = scope.fire_forces(sheet).values, sheet.case.section
    if -values[..., N].min() > _LITTLE_COMPRESSION * section.area * sheet.case.strength:
        return scope.outside("The beam has more compression than the fire tables of beams allow for.")
    M_y, M_z = np.abs(values[..., [MY, MZ]]).max(axis=(0, 1))
    if M_z / section.b > _LITTLE_SIDEWAYS * M_y / section.h + scope.NEGLIGIBLE[MZ] / section.b:
        return scope.outside("The beam is bent sideways more than the fire tables of beams allow for.")
    if values[..., N].max() * section.h / 2 > M_y + scope.NEGLIGIBLE[MY]:
        return scope.in_tension("The beam is more a tie than a beam, and the fire tables of beams do not cover ties.")
    return None


def _stretched(sheet: Sheet, start: float = 0.0, end: float = math.inf) -> list[str]:
    """The faces that are in tension somewhere in a stretch."""
    forces = sheet.case.forces.of(State.ULS, State.FIRE)
    M = forces.between(start, min(end, sheet.case.body.length)).values[..., MY]
    least = _LITTLE_MOMENT * np.abs(forces.values[..., MY]).max()
    return [face for face, sign in FACES.items() if (sign * M).max() > least]


def _bars_at(sheet: Sheet, web: Web, face: str, x: float) -> Floats:
    """Rows (y, z, area, diameter)."""
    level = web.z_min if FACES[face] > 0 else web.z_max
    near = (bar for bar in cage_of(sheet.case).bars if FACES[face] * (bar.z - level) <= TENSION_ZONE * web.h)
    rows = [(bar.y, bar.z, bar.area, bar.diameter) for bar in near if bar.start <= x <= bar.end]
    return np.array(rows).reshape(-1, 4)


def _tension_bars(sheet: Sheet, web: Web) -> Iterator[tuple[str, Floats]]:
    """Those of each stretched face, between each two places where a bar begins or ends."""
    length = sheet.case.body.length
    ends = {x for bar in cage_of(sheet.case).bars for x in (bar.start, bar.end) if web.h < x < length - web.h}
    for start, end in pairwise(sorted({0.0, length, *ends})):
        for face in _stretched(sheet, start, end) or ["bottom"]:
            if len(bars := _bars_at(sheet, web, face, (start + end) / 2)):
                yield face, bars


def _top_bars_reach(sheet: Sheet, need: _Need) -> bool:
    """(5.11) around each hogging support, for the longest span, with the bars there as those required."""
    forces, length, web = sheet.case.forces.of(State.ULS), sheet.case.body.length, need.web
    l_eff = max(end - start for start, end in need.spans)
    M = forces.values[..., MY]
    ends = (x for x, at_end in ((0.0, M[:, 0]), (length, M[:, -1])) if -at_end.min() > _LITTLE_MOMENT * np.abs(M).max())
    steps = np.linspace(-1, 1, 13) * clause.TOP_BARS_REACH * l_eff
    # Modelled bars stop a cover short of the end.
    margin = min(web.h, length / 10)
    for support in {*ends, *(start for start, _ in need.spans[1:]), float(forces.x.flat[M.argmin()])}:
        places = np.clip(support + steps, margin, length - margin)
        areas = np.array([_bars_at(sheet, web, "top", x)[:, 2].sum() for x in places.tolist()])
        if (areas + 1 < areas[len(steps) // 2] * clause.top_steel_share(x=np.abs(steps), l_eff=l_eff)).any():
            return False
    return True


def _check_distances(sheet: Sheet, need: _Need, face: str, bars: Floats) -> None:
    edges = sheet.case.section.edges
    on_top = edges[:, [1, 3]].min(axis=1) >= edges[:, 1].max() - 1
    a = axis_distances(sheet, bars, edges if need.all_sides else edges[~on_top])
    a_m, values = mean_axis_distance(A_s=bars[:, 2], a=a), need.values | {"face": face}
    each = clause.least_bar_distance(a_m=need.a, continuous=need.continuous, b=max(need.b, need.b_min))
    for check in (
        AXIS_DISTANCE.compare(need.a, round(a_m, 3), values=values, remark="The mean of the bars, by (5.5)."),
        AXIS_DISTANCE.compare(each, a.min(), values=values, remark="The bar nearest to the surface."),
    ):
        sheet.add(replace(check, clause=need.clause))
    note_thick_cover(sheet, float(a.min()))
    if need.a_sd > need.a and (face == "bottom" or need.all_sides) and _is_one_layer(bars, FACES[face]):
        upright = np.abs(edges[:, 3] - edges[:, 1]) > 1.5 * np.abs(edges[:, 2] - edges[:, 0])
        sheet.add(CORNER_DISTANCE.compare(need.a_sd, axis_distances(sheet, bars, edges[upright]).min(), values=values))


def _is_one_layer(bars: Floats, inward: int) -> bool:
    height = inward * bars[:, 1] - (inward * bars[:, 1]).min()
    second = (height > bars[:, 3].max()) & (height <= _LAYER_REACH)
    return bool(bars[second, 2].sum() < _LAYER_SHARE * bars[height <= _LAYER_REACH, 2].sum())
