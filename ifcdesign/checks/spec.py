"""The description of a check, from which its results are made."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import KN, KNM
from ifcdesign.structure.interaction import Solved
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import MOST_UTILISATION, Check, Value, utilisation_of

_UNITS = {"kN": KN, "kNm": KNM}

UNCONVERGED = Reason(
    "not_converged",
    "The calculation gave no reliable answer.",
    "Check this member by other means, and report the model.",
)


@dataclass(frozen=True, slots=True)
class Place:
    """Where a check governs, and the six forces there."""

    combination: str
    position: float
    forces: tuple[float, ...]

    @classmethod
    def of(cls, forces: Diagrams, length: float, combination: int, station: int) -> "Place":
        position = float(forces.x[combination, station]) / length
        return cls(forces.names[combination], position, tuple(forces.values[combination, station].tolist()))


@dataclass(frozen=True, slots=True)
class Spec:
    """`scope` tells a user what the check covers. `title`, `unit` and `detailing` are as in `Check`.

    No choice of bars mends a check that is `beyond_bars`. A rule with no other checks is run once, after the search.
    """

    id: str
    title: str
    clause: str
    scope: str
    unit: str = ""
    detailing: bool = False
    beyond_bars: bool = False

    def compare(
        self,
        demand: float,
        resistance: float,
        place: Place | None = None,
        values: Mapping[str, Value] = {},
        *,
        utilisation: float | None = None,
        part: str | None = None,
        remark: str | None = None,
        mend: tuple[str, Value] | None = None,
        solved: Solved | None = None,
    ) -> Check:
        """`demand` and `resistance` are in N and mm; `values` are in the units that their names end with."""
        ratio = utilisation_of(demand, resistance) if utilisation is None else utilisation
        if math.isnan(ratio):
            return self.skip(UNCONVERGED, part=part)
        scale = _UNITS.get(self.unit, 1.0)
        return Check(
            self.id,
            self.title,
            self.clause,
            utilisation=min(float(ratio), MOST_UTILISATION),
            demand=abs(float(demand)) / scale,
            resistance=float(resistance) / scale,
            unit=self.unit,
            combination=place.combination if place else None,
            position=place.position if place else None,
            forces=place.forces if place else None,
            values=_known(values) if values else {},
            part=part,
            detailing=self.detailing,
            remark=remark,
            mend=mend,
            solved=solved,
        )

    def skip(self, reason: Reason, *, part: str | None = None) -> Check:
        """The check applies but could not run."""
        return Check(
            self.id, self.title, self.clause, unit=self.unit, part=part, detailing=self.detailing, reason=reason
        )


def _known(values: Mapping[str, Value]) -> dict[str, Value]:
    """As plain values, without the numbers that are not finite."""
    known: dict[str, Value] = {}
    for name, value in values.items():
        if isinstance(value, (str, bool)):
            known[name] = value
        elif math.isfinite(value):
            known[name] = float(value)
    return known
