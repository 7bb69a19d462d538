"""The spans of a beam and how each is supported, as its moments show them."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import MY, VZ

CANTILEVER = "cantilever"
CONTINUOUS = ("end_span", "inner_span")

_BY_FIXED_ENDS = ("simple", *CONTINUOUS)
# Shares of the largest moment.
_NOISE, _RISE, _NO_MOMENT = 1e-3, 0.01, 0.05
# Of the moment of a simple span. Even load gives a fully fixed end two thirds.
_FIXED_END = 0.5
# M / (V L) is 1/2 at the root of an evenly loaded cantilever, and at most 1/4 at the support of a span.
_CANTILEVER_LEVER = 0.35
# Sway gives a span such a lever too, but then it sags by over this share of its hogging.
_SWAY_SAGGING = 0.5
_STATIONS = 33


@dataclass(frozen=True, slots=True)
class Span:
    """From station `first` to `last`. `system` is a key of the annex's K. `root` is where a cantilever is held."""

    first: int
    last: int
    system: str
    root: int | None = None

    @property
    def stations(self) -> slice:
        return slice(self.first, self.last + 1)


def spans_of(forces: Diagrams, depth: float) -> list[Span]:
    """The mean of the combinations is read, in which winds from opposite sides cancel."""
    x, moments = forces.x[0], forces.values[..., MY]
    if not np.ptp(moments, axis=1).any():
        return [_of_single_rows(forces)]
    largest, moments = np.abs(moments).max(), moments[forces.shaped if forces.shaped.any() else slice(None)]
    M = moments.mean(axis=0)
    M = np.where(np.abs(M) > _NOISE * largest, M, 0.0)
    hinges = np.searchsorted(x, hinges_of(forces)).tolist()
    ends = sorted({0, *_inner_supports(x, M, _NO_MOMENT * largest, depth), *hinges, len(x) - 1})
    if len(ends) == 2 and (lifted := _lifted_cantilever(moments, M)):
        return [lifted]
    return [_span(M, first, last) for first, last in pairwise(ends)]


def on_common_stations(forces: Diagrams) -> Diagrams:
    """The peaks of the combinations lie apart, and `spans_of` reads them station by station."""
    x = np.union1d(np.linspace(0, forces.x.max(), _STATIONS), forces.x)
    return replace(forces, x=np.broadcast_to(x, (len(forces), len(x))), values=forces.at(x))


def hinges_of(forces: Diagrams) -> Floats:
    """The x of inner supports at which the beam is cut: in every combination the shear turns upward with no moment."""
    if not forces.shaped.all():
        return np.zeros(0)
    x, V, M = forces.x, forces.values[..., VZ], np.abs(forces.values[..., MY])
    turns = (
        (np.diff(x) < 1) & (V[:, :-1] < 0) & (V[:, 1:] > 0) & (M[:, 1:] <= _NO_MOMENT * M.max(axis=1, keepdims=True))
    )
    places, counts = np.unique(x[:, 1:][turns], return_counts=True)
    return np.asarray(places[counts >= len(x)])


def _lifted_cantilever(moments: Floats, mean: Floats) -> Span | None:
    """Uplift can cancel the hogging of a cantilever in the mean, but leaves no peak of sagging between its ends."""
    span = _span(moments[moments.min(axis=1).argmin()], 0, len(mean) - 1)
    return span if span.root is not None and mean.max() <= max(mean[span.root], 0) else None


def _of_single_rows(forces: Diagrams) -> Span:
    x, M, V = forces.x[0], forces.values[:, 0, MY], np.abs(forces.values[:, 0, VZ]).max()
    if M.max() <= _SWAY_SAGGING * -M.min() and -M.min() >= _CANTILEVER_LEVER * V * x[-1] > 0:
        return Span(0, len(x) - 1, CANTILEVER, 0)
    return Span(0, len(x) - 1, _BY_FIXED_ENDS[0])


def _inner_supports(x: Floats, M: Floats, least: float, depth: float) -> list[int]:
    """Peaks of hogging moment, from which it falls off to both sides by the `least` that counts."""
    peaks = np.flatnonzero((M[1:-1] <= M[:-2]) & (M[1:-1] < M[2:]) & (-least > M[1:-1])) + 1
    supports: list[int] = []
    for peak in sorted(peaks.tolist(), key=lambda peak: M[peak]):
        before = max((other for other in supports if other < peak), default=0)
        after = min((other for other in supports if other > peak), default=len(x) - 1)
        apart = min(x[peak] - x[before], x[after] - x[peak]) > depth
        if apart and min(M[before:peak].max(), M[peak : after + 1].max()) > M[peak] + least:
            supports.append(peak)
    return sorted(supports)


def _span(M: Floats, first: int, last: int) -> Span:
    own = M[first : last + 1]
    little = _NO_MOMENT * np.abs(own).max()
    for tip, root in ((first, last), (last, first)):
        # A support at the tip would make the moment rise from it.
        free = tip in (0, len(M) - 1) and own.max() <= M[tip] + _RISE * np.abs(own).max() and own.max() <= little
        if free and M[root] < -little and M[tip] > _FIXED_END * M[root]:
            return Span(first, last, CANTILEVER, root)
    return Span(first, last, system_of(sagging=float(own.max()), at_ends=own[[0, -1]]))


def system_of(*, sagging: float, at_ends: Floats) -> str:
    """Of a span on two supports, by its largest moment and those at its ends."""
    hogging = np.maximum(-at_ends, 0)
    fixed = hogging > _FIXED_END * (max(sagging, 0) + hogging.mean())
    return _BY_FIXED_ENDS[int(fixed.sum())]
