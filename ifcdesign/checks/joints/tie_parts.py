"""The parts of a vertical tie, and what each carries in the accidental situation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ifcdesign.eurocode.en1992 import anchorage
from ifcdesign.structure.cage import BarSource, bar_area
from ifcdesign.structure.forces import KN
from ifcdesign.structure.section import Point

ALPHA_6 = 1.5  # EN 1992-1-1 Table 8.3: every bar is lapped in one section
LINKED_FROM = 20.0  # EN 1992-1-1 8.7.4.1(3): a lap of this size needs transverse steel
_LENGTH_STEP = 50.0
# Of the wall's length: a load that is no further than this from the middle of the ties is shared equally.
_CENTRAL = 0.02


@dataclass(frozen=True, slots=True)
class Strengths:
    """`f_ck` is that of the concrete or of the grout, whichever is the weaker."""

    f_ck: float
    f_yd: float
    alpha_ct: float
    gamma_c: float

    def f_bd(self, diameter: float) -> float:
        return anchorage.bond_strength(
            f_ck=self.f_ck, alpha_ct=self.alpha_ct, gamma_c=self.gamma_c, diameter=diameter, good_bond=True
        )


@dataclass(frozen=True, slots=True)
class TubeTie:
    """A bar that projects from a member's head and is grouted by `embedment` into a corrugated tube of the next.

    `lap_bars` take its force down the member; they lie a clear `gap` from it. Where they are a column's main
    bars, `sharing` ties have them in common, and the bar in the tube is lapped with them too.
    `links` is the transverse steel at the weaker lap, where it is not ours to choose.
    """

    diameter: float
    embedment: float
    tube: float
    lap_bars: tuple[float, ...]
    lap: float
    gap: float
    as_lap: bool = False
    on_main_bars: bool = False
    sharing: int = 1
    links: float | None = None

    @property
    def area(self) -> float:
        return bar_area(self.diameter)

    @property
    def alpha_2(self) -> float:
        """The ring of grout is the cover."""
        return anchorage.cover_factor(c_d=(self.tube - self.diameter) / 2, diameter=self.diameter)

    @property
    def added_gap(self) -> float:
        """EN 1992-1-1 8.7.2(3)."""
        return self.gap if self.gap > min(4 * self.diameter, 50.0) else 0.0

    @property
    def links_needed(self) -> float:
        return self.area if self.diameter >= LINKED_FROM else 0.0

    def basic_length(self, force: float, strengths: Strengths) -> float:
        f_bd = strengths.f_bd(self.diameter)
        return anchorage.basic_length(diameter=self.diameter, sigma_sd=force / self.area, f_bd=f_bd)

    def anchorage_needed(self, force: float, strengths: Strengths) -> float:
        l_b_rqd = self.basic_length(force, strengths)
        if self.on_main_bars:
            return self.lap_needed(force, strengths)
        if self.as_lap:
            return self._l_0(l_b_rqd)
        return anchorage.anchorage_length(l_b_rqd=l_b_rqd, diameter=self.diameter, alpha=self.alpha_2)

    def lap_needed(self, force: float, strengths: Strengths) -> float:
        return self._l_0(self.basic_length(force, strengths) / self._girth) + self.added_gap

    def resistances(self, strengths: Strengths) -> dict[str, float]:
        bond = math.pi * self.diameter * strengths.f_bd(self.diameter) / self.alpha_2
        tube = bond * self.embedment / (ALPHA_6 if self.as_lap else 1.0)
        lap, as_lap = (bond * self._girth * (each - self.added_gap) / ALPHA_6 for each in (self.lap, self.embedment))
        tube = as_lap if self.on_main_bars else tube
        return {
            "bar": self.area * strengths.f_yd,
            "lap_bars": sum(map(bar_area, self.lap_bars)) / self.sharing * strengths.f_yd,
            "tube": tube if self.embedment >= self.anchorage_needed(0.0, strengths) else 0.0,
            "lap": lap if self.lap >= self.lap_needed(0.0, strengths) else 0.0,
        }

    def lengthened(self, force: float, strengths: Strengths, room: float) -> "TubeTie":
        """With the tube and the lap that the force needs. Where both do not fit in `room`, they share it."""
        needed = self.anchorage_needed(force, strengths), self.lap_needed(force, strengths)
        embedment, lap = (_LENGTH_STEP * math.ceil(length / _LENGTH_STEP) for length in needed)
        usual = max(embedment, self.embedment), max(lap, self.lap)
        if sum(usual) <= room:
            embedment, lap = usual
        elif (scale := room / (embedment + lap)) < 1:
            embedment, lap = (_LENGTH_STEP * (scale * length // _LENGTH_STEP) for length in (embedment, lap))
        return replace(self, embedment=embedment, lap=lap)

    def figures(self, force: float, strengths: Strengths) -> dict[str, float]:
        l_b_rqd = self.basic_length(force, strengths)
        return {
            "bar_mm": self.diameter,
            "A_s_mm2": self.area,
            "A_s_lap_bars_mm2": sum(map(bar_area, self.lap_bars)) / self.sharing,
            "sigma_sd_MPa": force / self.area,
            "f_bd_MPa": strengths.f_bd(self.diameter),
            "l_b_rqd_mm": l_b_rqd,
            "tube_mm": self.tube,
            "alpha_2": self.alpha_2,
            "alpha_6": ALPHA_6,
            "l_bd_mm": self.anchorage_needed(force, strengths),
            "embedment_mm": self.embedment,
            "l_0_mm": self.lap_needed(force, strengths) - self.added_gap,
            "added_gap_mm": self.added_gap,
            "lap_mm": self.lap,
        }

    @property
    def _girth(self) -> float:
        """The share of the bar's surface that its lap bars have."""
        return min(sum(self.lap_bars) / self.sharing / self.diameter, 1.0) or 1.0

    def _l_0(self, l_b_rqd: float) -> float:
        return anchorage.lap_length(l_b_rqd=l_b_rqd, diameter=self.diameter, alpha=self.alpha_2, lapped_share=1.0)


@dataclass(frozen=True, slots=True)
class Shoe:
    """A shoe with its bolt. `sharing` shoes have the `lap_bars` in common; with none, they are the maker's matter."""

    name: str
    N_Rd: float
    lap_bars: tuple[float, ...] = ()
    sharing: int = 1

    def resistances(self, strengths: Strengths) -> dict[str, float]:
        bars = sum(map(bar_area, self.lap_bars)) / self.sharing * strengths.f_yd
        return {"shoe": self.N_Rd} | ({"lap_bars": bars} if bars else {})


@dataclass(frozen=True, slots=True)
class JointTie:
    """A bar in a grouted vertical joint, from which the wall hangs by `pairs` of wire loops."""

    diameter: float
    loops: str
    spacing: float
    pairs: int
    V_Rd_pair: float

    def resistances(self, strengths: Strengths) -> dict[str, float]:
        return {"joint_bar": bar_area(self.diameter) * strengths.f_yd, "joint_shear": self.pairs * self.V_Rd_pair}


Part = TubeTie | Shoe | JointTie


@dataclass(frozen=True, slots=True)
class Ties:
    """The ties of one member: an `inner` one at each (y, z) of `places`, and a `joint` at each z of `ends`.

    `crowded` ties have no room inside the member's own bars.
    """

    source: BarSource
    inner: TubeTie | Shoe | None = None
    places: tuple[Point, ...] = ()
    joint: JointTie | None = None
    ends: tuple[float, ...] = ()
    crowded: bool = False

    @property
    def along(self) -> list[float]:
        return sorted([*(z for _, z in self.places), *self.ends])

    @property
    def parts(self) -> list[Part]:
        return [part for part, places in ((self.inner, self.places), (self.joint, self.ends)) if part and places]

    def resistances(self, strengths: Strengths) -> dict[str, float]:
        return {name: size for part in self.parts for name, size in part.resistances(strengths).items()}

    def weakest(self, strengths: Strengths) -> float:
        return min(self.resistances(strengths).values(), default=0.0)


def resistance_of(part: Part | None, strengths: Strengths) -> float:
    return min(part.resistances(strengths).values()) if part else 0.0


def largest_share(along: Sequence[float], z: float, length: float) -> float:
    """Of a load at `z` on a rigid wall with equal ties. Past the whole, the floors hold the wall from turning."""
    count = max(len(along), 1)
    middle = sum(along) / count
    inertia = sum((place - middle) ** 2 for place in along)
    if abs(z - middle) <= _CENTRAL * length or not inertia:
        return 1 / count
    return min(1 / count + max((z - middle) * (place - middle) for place in along) / inertia, 1.0)


def widest_gaps(along: Sequence[float], length: float) -> tuple[float, float]:
    """Between two ties, and from an end to the nearest tie. `along` is in order, from the wall's middle."""
    if not along:
        return length, length
    between = max((after - before for before, after in pairwise(along)), default=0.0)
    return between, max(along[0] + length / 2, length / 2 - along[-1])


def whole_figures(ties: Ties, force: float, share: float, strengths: Strengths) -> dict[str, float]:
    """The sum of the resistances is for information: it may be counted on only where every tie can yield."""
    inner, joint = (resistance_of(part, strengths) for part in (ties.inner, ties.joint))
    joints, weakest = len(ties.ends), min([inner, *[joint] * len(ties.ends)])
    figures = {"inner_ties": len(ties.places), "joint_ties": joints, "share": share, "T_kN": share * force / KN}
    figures |= {"f_ck_MPa": strengths.f_ck, "f_yd_MPa": strengths.f_yd, "gamma_c": strengths.gamma_c}
    figures |= {f"N_Rd_{name}_kN": size / KN for name, size in ties.resistances(strengths).items()}
    figures["sum_N_Rd_kN"] = (len(ties.places) * inner + joints * joint) / KN
    if ties.joint and joints:
        figures |= {"loop_pairs": ties.joint.pairs, "V_Rd_pair_kN": ties.joint.V_Rd_pair / KN}
    if weakest:
        figures["inner_ties_needed"] = max(math.ceil(force / weakest) - joints, 0)
        figures["inner_ties_needed_by_sum"] = max(math.ceil((force - joints * joint) / inner), 0)
    return figures
