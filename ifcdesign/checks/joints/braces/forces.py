"""Pairs the combinations of a column with the forces of its braces."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.steel.actions import is_tension_only
from ifcdesign.structure.arrays import Bools, Floats, Ints
from ifcdesign.structure.brace_joints import Landing
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import N, State
from ifcdesign.structure.material import MaterialKind

MOST_BRACES = 8

_OURS = re.compile(r"6\.1\d[ab]: (.+)")
_TERM = re.compile(r"(\d+(?:\.\d+)?) (.+)")
_SAME = 0.002  # of the largest force: the names give the factors to four figures


@dataclass(frozen=True, slots=True, eq=False)
class Rows:
    """Row r is combination `combination[r]` of the `column`, with the axial force `braces[r, k]` in brace k."""

    column: Diagrams
    combination: Ints
    braces: Floats

    @property
    def accidental(self) -> Bools:
        return np.array([state is State.ACC for state in self.column.states])[self.combination]

    def name(self, row: int) -> str:
        return self.column.names[int(self.combination[row])]

    def twice(self) -> "Rows":
        return Rows(self.column, np.tile(self.combination, 2), np.tile(self.braces, (2, 1)))


def paired(sheet: Sheet, landings: Sequence[Landing], braces: Sequence[Case]) -> Rows:
    column = sheet.case.forces.of(State.ULS, State.ACC)
    ranges = [_range(sheet, column, brace, landing.at) for landing, brace in zip(landings, braces, strict=True)]
    corners = np.array(list(product(*((low,) if np.array_equal(low, high) else (low, high) for low, high in ranges))))
    index = np.broadcast_to(np.arange(len(column)), (len(corners), 1, len(column)))
    table = np.unique(np.concatenate([index, corners], axis=1).transpose(0, 2, 1).reshape(-1, len(ranges) + 1), axis=0)
    return Rows(column, table[:, 0].astype(np.intp), table[:, 1:])


def _range(sheet: Sheet, column: Diagrams, brace: Case, at: float) -> tuple[Floats, Floats]:
    """The least and the greatest force that the brace may have in each combination of the column."""
    own = brace.forces.of(State.ULS, State.ACC)
    force = own.at(np.array([at]))[:, 0, N]
    low, high = _matched(column, own, force)
    slack, known = _SAME * np.abs(force).max(), ~np.isnan(low)
    covered = known.any() and low[known].min() <= force.min() + slack and high[known].max() >= force.max() - slack
    covered &= all(name in column.names or _terms(name) for name in own.names)
    if not (covered and known.all()):
        sheet.assume(
            f"The combinations of brace {brace.member.label} are not those of the column, so the joint is checked "
            "for its least and its greatest force with every combination that has no match."
        )
        known &= covered
        low, high = np.where(known, low, force.min()), np.where(known, high, force.max())
    if brace.member.material.kind is MaterialKind.STEEL and is_tension_only(Sheet(brace)):
        # Compression in the rows shows that the opposite brace was not slack: its share comes on top of the tension.
        shed = max(-force.min(), 0.0)
        return np.maximum(low, 0.0), np.where(high > slack, high + shed, 0.0)
    return low, high


def _matched(column: Diagrams, own: Diagrams, force: Floats) -> tuple[Floats, Floats]:
    """NaN where the brace has no such combination."""
    named: dict[str, list[float]] = {}
    for name, value in zip(own.names, force.tolist(), strict=True):
        named.setdefault(name, []).append(value)
    effects = {} if set(column.names) <= set(named) else _effects(own.names, force)
    values = [named.get(name) or [_combined(name, effects)] for name in column.names]
    return np.array([min(some) for some in values]), np.array([max(some) for some in values])


def _effects(names: Sequence[str], force: Floats) -> dict[str, float]:
    """The force of each load case, where we made the combinations: a member's leave out what does nothing to it."""
    terms = [_terms(name) for name in names]
    if not all(terms):
        return {}
    cases = list(dict.fromkeys(case for some in terms for case in some))
    factors = np.array([[some.get(case, 0.0) for case in cases] for some in terms])
    effects, _, rank, _ = np.linalg.lstsq(factors, force, rcond=None)
    fits = rank == len(cases) and np.abs(factors @ effects - force).max() <= _SAME * np.abs(force).max()
    return dict(zip(cases, effects.tolist(), strict=True)) if fits else {}


def _combined(name: str, effects: dict[str, float]) -> float:
    terms = _terms(name) if effects else {}
    return sum(factor * effects.get(case, 0.0) for case, factor in terms.items()) if terms else math.nan


def _terms(name: str) -> dict[str, float]:
    ours = _OURS.fullmatch(name)
    terms = [_TERM.fullmatch(term) for term in ours[1].split(" + ")] if ours else []
    return {term[2]: float(term[1]) for term in terms if term} if all(terms) else {}
