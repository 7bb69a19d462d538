"""Which main bars work at a place along the member, and how far each is anchored there."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ifcdesign.checks.concrete.situation import Situation, aggregate_size, cage_of
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.eurocode.en1992 import anchorage
from ifcdesign.eurocode.en1992.detailing import least_clear_distance
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Bar, BarSource
from ifcdesign.structure.member import Kind

BAR_SPACING = Spec(
    "concrete.bar_spacing",
    "clear distance between bars",
    "EN 1992-1-1 8.2",
    "Main bars; modelled bars that are lapped or bundled may touch.",
    "mm",
    detailing=True,
)

_TOUCHING = 2.0


@dataclass(frozen=True, eq=False)
class Runs:
    """The main bars as arrays. A bar's force grows evenly from nothing at `start` to full over `ramp_start`.

    A tail around a bend counts as length, so `start` and `end` may lie beyond the straight run.
    """

    y: Floats
    z: Floats
    area: Floats
    start: Floats
    end: Floats
    ramp_start: Floats
    ramp_end: Floats
    first: Floats
    last: Floats

    @cached_property
    def uniform(self) -> bool:
        return bool(np.isinf(self.first).all() and np.isinf(self.last).all())

    def areas(self, x: Floats | float) -> Floats:
        """The anchored area of each bar at each x, along a new last axis."""
        at = np.asarray(x)[..., None]
        if self.uniform:
            return self.area + np.zeros(at.shape)
        share = np.minimum((at - self.start) / self.ramp_start, (self.end - at) / self.ramp_end)
        return np.asarray(self.area * share.clip(0, 1) * ((at >= self.first) & (at <= self.last)))

    def at(self, x: float) -> Floats:
        """Rows (y, z, area) for the section solver."""
        areas = self.areas(x)
        return np.array([self.y, self.z, areas]).T[areas > 0]

    def changes(self, start: float, end: float) -> Floats:
        """The places between `start` and `end` at which the anchored steel can be least."""
        if self.uniform:
            return np.zeros(0)
        places = np.concatenate([self.first - 1, self.last + 1, self.start + self.ramp_start, self.end - self.ramp_end])
        return np.unique(places[(places > start) & (places < end)].round())

    def held(self, *, before: float = -math.inf, after: float = math.inf) -> "Runs":
        """Bars that begin `before` or end `after` count as fully anchored at that end."""
        if self.uniform:
            return self
        early, late = self.first <= before, self.last >= after
        return replace(
            self,
            start=np.where(early, -np.inf, self.start),
            first=np.where(early, -np.inf, self.first),
            end=np.where(late, np.inf, self.end),
            last=np.where(late, np.inf, self.last),
        )


def runs_of(sheet: Sheet, situation: Situation, web: Web) -> Runs:
    bars = cage_of(sheet.case).bars
    if all(math.isinf(bar.start) and math.isinf(bar.end) for bar in bars):
        return _running_through(bars)

    def ramp(bar: Bar, x: float, tail: float) -> float:
        if math.isinf(x):
            return 1.0
        bond = bond_of(sheet, situation, web, bar, bent=tail > 0)
        return bond.lap() if not tail and _is_lapped(bar, x, bars) else bond.length(1.0)

    return _runs(bars, ramp)


@lru_cache(maxsize=1024)
def _running_through(bars: tuple[Bar, ...]) -> Runs:
    return _runs(bars, lambda bar, x, tail: 1.0)


def _runs(bars: tuple[Bar, ...], ramp: Callable[[Bar, float, float], float]) -> Runs:
    rows = [
        (
            *(bar.y, bar.z, bar.area, bar.start - bar.tail_start, bar.end + bar.tail_end),
            *(ramp(bar, bar.start, bar.tail_start), ramp(bar, bar.end, bar.tail_end), bar.start, bar.end),
        )
        for bar in bars
    ]
    return Runs(*np.array(rows, dtype=float).reshape(-1, 9).T)


@dataclass(frozen=True, slots=True)
class Bond:
    """`l_b_rqd` is the basic length at f_yd."""

    diameter: float
    l_b_rqd: float
    alpha: float

    def length(self, stress_share: float) -> float:
        return anchorage.anchorage_length(l_b_rqd=stress_share * self.l_b_rqd, diameter=self.diameter, alpha=self.alpha)

    def lap(self) -> float:
        return anchorage.lap_length(l_b_rqd=self.l_b_rqd, diameter=self.diameter, alpha=self.alpha, lapped_share=1.0)


def bond_of(sheet: Sheet, situation: Situation, web: Web, bar: Bar, *, bent: bool) -> Bond:
    level = sheet.case.member.kind is Kind.BEAM
    f_bd = anchorage.bond_strength(
        f_ck=situation.f_ck,
        alpha_ct=sheet.annex["alpha_ct"],
        gamma_c=situation.gamma_c,
        diameter=bar.diameter,
        good_bond=not level or anchorage.has_good_bond(depth=web.h, above_bottom=bar.z - web.z_min),
    )
    l_b_rqd = anchorage.basic_length(diameter=bar.diameter, sigma_sd=situation.f_yd, f_bd=f_bd)
    # Table 8.2 gives nothing to bars in compression, nor to bent ones at ordinary covers.
    alpha = anchorage.cover_factor(c_d=_c_d(sheet, bar), diameter=bar.diameter) if level and not bent else 1.0
    return Bond(bar.diameter, l_b_rqd, alpha)


def _c_d(sheet: Sheet, bar: Bar) -> float:
    """EN 1992-1-1 Figure 8.3, with the cover of the links for that of the bar."""
    cage = cage_of(sheet.case)
    return min(cage.cover, _least_gap_beside(bar, cage.bars) / 2)


@lru_cache(maxsize=4096)
def _least_gap_beside(bar: Bar, bars: tuple[Bar, ...]) -> float:
    others = list(bars)
    if bar in others:
        others.remove(bar)
    return min((_gap(bar, other) for other in others if _side_by_side(bar, other)), default=math.inf)


def _gap(bar: Bar, other: Bar) -> float:
    return math.hypot(bar.y - other.y, bar.z - other.z) - (bar.diameter + other.diameter) / 2


def _side_by_side(bar: Bar, other: Bar) -> bool:
    """One runs all along the other, or both over most of their length: more than a lap."""
    shared = min(bar.end, other.end) - max(bar.start, other.start)
    return shared >= 0.75 * min(bar.end - bar.start, other.end - other.start)


def _is_lapped(bar: Bar, x: float, bars: tuple[Bar, ...]) -> bool:
    near = (other for other in bars if other.start < x < other.end and _gap(bar, other) <= 4 * bar.diameter)
    return any(other is not bar and not _side_by_side(bar, other) for other in near)


def clear_distance(sheet: Sheet, diameter: float) -> float:
    k_1, k_2 = sheet.annex["bar_gap_k_1"], sheet.annex["bar_gap_k_2"]
    return least_clear_distance(diameter=diameter, aggregate=aggregate_size(sheet), k_1=k_1, k_2=k_2)


def check_bar_spacing(sheet: Sheet) -> None:
    cage = cage_of(sheet.case)
    gaps, bundled = _least_gaps(cage.bars, _TOUCHING if cage.source is BarSource.MODELLED else -math.inf)
    if bundled:
        sheet.leave_out("the rules for bundled bars")
    if gaps:
        distances = [(clear_distance(sheet, diameter), gap) for diameter, gap in gaps]
        required, gap = min(distances, key=lambda pair: pair[1] / pair[0])
        sheet.add(BAR_SPACING.compare(required, max(gap, 0.0)))


@lru_cache(maxsize=1024)
def _least_gaps(bars: tuple[Bar, ...], touching: float) -> tuple[tuple[tuple[float, float], ...], bool]:
    """The least gap over `touching` for each size of the thicker of two bars, and whether any bars touch."""
    pairs = [(a, b) for index, a in enumerate(bars) for b in bars[:index] if _side_by_side(a, b)]
    apart = [(max(a.diameter, b.diameter), gap) for a, b in pairs if (gap := _gap(a, b)) > touching]
    sizes = dict.fromkeys(size for size, _ in apart)
    return tuple((size, min(gap for own, gap in apart if own == size)) for size in sizes), len(apart) < len(pairs)
