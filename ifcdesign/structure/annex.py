"""Nationally determined values, each with its source."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

Use = Literal["residential", "office", "commercial", "rarely_occupied", "special", "other"]


@dataclass(frozen=True, slots=True)
class Parameter:
    """One number, or a table of numbers by name. `replaces` is the annex's value, if the project set another."""

    meaning: str
    value: float | Mapping[str, float]
    source: str
    confirmed: bool
    replaces: float | Mapping[str, float] | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Annex:
    """`id` is `fi`, `en` or the name of the user's file."""

    id: str
    title: str
    parameters: Mapping[str, Parameter]


@dataclass(frozen=True, slots=True)
class Occupancy:
    """What the project states of the building for its robustness class. `storeys` and `height` are above the ground."""

    use: Use | None = None
    storeys: int | None = None
    basements: int | None = None
    height: float | None = None
    ground: float | None = None


@dataclass(frozen=True, slots=True, eq=False)
class DesignBasis:
    """What holds for the whole project. A class is None where the project does not state it.

    `catalogues` holds the files of `rules/catalogues` as they were written, by name.
    """

    annex: Annex
    consequence_class: str | None = None
    execution_class: int | None = None
    tolerance_class: int | None = None
    catalogues: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    occupancy: Occupancy = Occupancy()
    snow_kPa: float | None = None


@dataclass(slots=True, eq=False)
class Ledger:
    """Hands out annex values for one result and remembers which, so that the result can list the unconfirmed ones."""

    annex: Annex
    used: dict[str, float] = field(default_factory=dict)

    def __getitem__(self, name: str) -> float:
        """`gamma_c`, or one entry of a table as `c_min_dur.XC1`."""
        key, _, entry = name.partition(".")
        value = self.annex.parameters[key].value
        self.used[name] = number = value if isinstance(value, float | int) else value[entry]
        return number

    def assumptions(self) -> tuple[str, ...]:
        used = ((name, value, self.annex.parameters[name.partition(".")[0]]) for name, value in self.used.items())
        return tuple(
            f"Unconfirmed value of annex {self.annex.id}: {name} = {value:g} ({parameter.meaning})."
            for name, value, parameter in used
            if not parameter.confirmed
        )
