"""What a rule is given."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar, TypeVarTuple

from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.cage import Cage
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import Forces
from ifcdesign.structure.member import Body, Member
from ifcdesign.structure.section import Section
from ifcdesign.structure.surroundings import Surroundings

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

# Enough for all the trials of one member. A long search for a remedy would otherwise keep every size that it tried.
_MOST_KNOWN = 100


class Memo:
    """Keeps what a pure function gave, for the next cage or size that is tried. Nobody may change such a value."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], Any] = {}

    def __call__(self, function: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        key = function, arguments
        if key not in self._known:
            if len(self._known) >= _MOST_KNOWN:
                del self._known[next(iter(self._known))]
            self._known[key] = function(*arguments)
        found: T = self._known[key]
        return found


@dataclass(frozen=True, slots=True, eq=False)
class Case:
    """A member whose solid was read, under design forces, with the bars that are to be verified."""

    member: Member
    body: Body
    forces: Diagrams
    design_basis: DesignBasis
    cage: Cage | None = None
    surroundings: Surroundings = field(default_factory=Surroundings)
    loads: Forces | None = None  # characteristic, by load case, where the forces came so
    once: Memo = field(default_factory=Memo)
    tentative: bool = False  # a remedy on trial: once it fails, nobody asks by how much

    @property
    def section(self) -> Section:
        return self.body.section

    @property
    def strength(self) -> float:
        """f_ck of concrete, or the nominal f_y of steel."""
        if self.member.material.strength is None:
            raise ValueError(f"{self.member.material.name} has no strength")
        return self.member.material.strength
