"""All that the bars of a column, brace or beam depend on. Members with equal plans share one layout."""

from dataclasses import dataclass, field
from typing import Literal

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.bars import Bond, bond_of
from ifcdesign.checks.concrete.situation import situations
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.cages.shapes import least_mandrel
from ifcdesign.detailing.cages.voids import Void
from ifcdesign.structure.cage import Bar, Links
from ifcdesign.structure.rebar import BarGroup

Face = Literal["bottom", "top"]


class NoRoom(Exception):
    """The bars cannot be placed. The message is a clause on why, such as "a main bar meets the hole at 300 mm"."""


@dataclass(frozen=True, slots=True)
class Plan:
    """`strengths` are f_ck and f_yk.

    A beam's bars go on into the supports at the ends that are `fixed`. At the others, those of the `leading` face get
    the best anchorage, unless the ties of a `dapped` end see to that. `case` is that of any one member with this plan.
    `tubes` are grout tubes, as bars of their size: they are not drawn, but the hooks of links keep out of them.
    """

    is_beam: bool
    web: Web
    length: float
    bars: tuple[Bar, ...]
    links: tuple[Links, ...]
    cover: float
    strengths: tuple[float, float]
    aggregate: float | None
    voids: tuple[Void, ...]
    joint_bars: tuple[BarGroup, ...]
    fixed: tuple[bool, bool]
    dapped: tuple[bool, bool]
    leading: Face
    accidental_only: bool
    case: Case = field(compare=False)
    tubes: tuple[BarGroup, ...] = ()

    @property
    def link(self) -> float:
        return max((links.diameter for links in self.links), default=0.0)

    def mandrel(self, diameter: float) -> float:
        return least_mandrel(self.case.design_basis.annex, diameter)

    def bond(self, bar: Bar) -> Bond:
        """With nothing taken off for cover, as holds for a bent bar."""
        sheet = Sheet(self.case)
        return bond_of(sheet, next(situations(sheet, self.strengths[1])), self.web, bar, bent=True)
