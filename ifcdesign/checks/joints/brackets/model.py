"""What a corbel or a dapped end is verified from. Equal joints compare equal, so that they are designed once."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from ifcdesign.checks.concrete.environment import CoverNeed
from ifcdesign.checks.joints.core import Strengths
from ifcdesign.eurocode.en1992.corbels import takes_horizontal_links
from ifcdesign.structure.brackets import Patch
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.joints import Truss
from ifcdesign.structure.result import Check, Status

_THIN = 16.0  # EN 1992-1-1 Table 8.1N


@dataclass(frozen=True, slots=True)
class Provisions:
    """What the annex and the settings ask of the bars. `fire` is an axis distance, and 0 with no rating."""

    cover: float
    need: CoverNeed
    least_gap: float
    gap_factor: float
    mandrel_factors: tuple[float, float]
    good_bond: bool
    fire: float
    C_Rd_c: float
    v_min_factor: float
    k_1_shear: float
    horizontal_links: float
    vertical_links: float

    def gap(self, diameter: float) -> float:
        return max(self.gap_factor * diameter, self.least_gap)

    def mandrel(self, diameter: float) -> float:
        return diameter * self.mandrel_factors[diameter > _THIN]

    def cover_of(self, diameter: float) -> float:
        """More than the usual cover where the bond of a thick bar asks for it."""
        return max(self.cover, diameter + self.need.abrasion + self.need.delta_c_dev)


class MainBar(NamedTuple):
    """A bottom bar of a dapped beam, which begins so far `behind` the root."""

    diameter: float
    behind: float


@dataclass(frozen=True, slots=True)
class Concrete:
    """`b`, `h` and `projection` are the cantilever's. `behind` is a host's thickness, or a dapped beam's depth.

    `holes` is the area that holes take from the pad, and `near_bars` the distance from the root to the host's bars.
    """

    dapped: bool
    b: float
    h: float
    tip: float
    projection: float
    behind: float
    pad: Patch
    provisions: Provisions
    holes: float = 0.0
    near_bars: float = 0.0
    main_bars: tuple[MainBar, ...] = ()

    @property
    def soffit(self) -> float:
        """The s of a dapped beam's underside."""
        return self.h - self.behind

    @property
    def is_short(self) -> bool:
        return takes_horizontal_links(a_c=self.pad.x, h_c=self.h)

    def depth_at(self, x: float) -> float:
        return self.h + (self.tip - self.h) * max(x, 0.0) / self.projection


@dataclass(frozen=True, slots=True)
class Load:
    """The largest reaction and pull of one design situation."""

    F: float
    H: float
    strengths: Strengths
    combination: str | None = field(default=None, compare=False)


class End(NamedTuple):
    """A bar runs straight up to `x`, then around a bend of length `arc` and on for `tail`. It gets as far as `reach`.

    `radius` is that of its axis. A `flat` bend lies parallel to the bearing face.
    """

    x: float
    reach: float
    radius: float = 0.0
    arc: float = 0.0
    tail: float = 0.0
    flat: bool = False


class Leg(NamedTuple):
    """A bar of a tie, with its ends toward the tip and away from it."""

    diameter: float
    y: float
    s: float
    outer: End
    inner: End

    @property
    def area(self) -> float:
        return bar_area(self.diameter)


class Link(NamedTuple):
    """All upright legs at one `x`, which reach from the s `low` to `high`."""

    x: float
    diameter: float
    area: float
    low: float
    high: float


@dataclass(frozen=True, slots=True)
class Bars:
    """`links` are in the cantilever; `hangers` and `beam_links` follow each other from the root into a dapped beam.

    `x_1` is the length of the hanger zone.
    """

    tie: tuple[Leg, ...]
    links: tuple[Link, ...] = ()
    horizontal_area: float = 0.0
    bottom: tuple[Leg, ...] = ()
    hangers: tuple[Link, ...] = ()
    beam_links: tuple[Link, ...] = ()
    x_1: float = 0.0


@dataclass(frozen=True, slots=True, eq=False)
class Findings:
    """`outside` says why the truss is outside the method. The `truss` lies in the x-s plane."""

    checks: tuple[Check, ...]
    truss: Truss | None = None
    outside: str | None = None

    @property
    def failing(self) -> list[Check]:
        return [check for check in self.checks if check.status is not Status.PASS]

    @property
    def passes(self) -> bool:
        return not self.outside and not self.failing

    @property
    def worst(self) -> float:
        return math.inf if self.outside else max(check.utilisation or 0.0 for check in self.checks)
