"""Turns rows of forces into diagrams, so that nothing hides between or beyond the stations that were given."""

from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter

import numpy as np

from ifcdesign.analysis.peaks import rebuild
from ifcdesign.analysis.spans import as_a_span
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.diagrams import MOMENT_AND_SHEAR, Diagrams
from ifcdesign.structure.forces import Combination, Forces, State
from ifcdesign.structure.problems import Reason

# Analysis programs put the first station at the face of the support.
_END_REACH = 0.15
_GROWTH_ALLOWED = 1.05

Series = tuple[int, Floats, Floats, bool]  # loading, positions, values, shaped


def diagrams_of(forces: Forces, length: float, *, spans: bool) -> Diagrams:
    """`forces` must hold combinations only. A member that `spans` has its largest shear at its ends."""
    loading, position, values, shaped = _regular(forces) or _padded(list(_series(forces)))
    combinations = [c for index in loading if isinstance(c := forces.loadings[index], Combination)]
    if len(combinations) != len(loading):
        raise ValueError("load cases must be combined first")
    given = Diagrams(
        names=tuple(c.name for c in combinations),
        states=tuple(c.state for c in combinations),
        x=position * length,
        values=values,
        shaped=np.array(shaped) & (position[:, -1] > position[:, 0]),
        assumptions=forces.assumptions,
    )
    found = _to_the_ends(rebuild(given), length, spans)
    return as_a_span(given, found, length) if spans else found


def _regular(forces: Forces) -> tuple[list[int], Floats, Floats, list[bool]] | None:
    """The usual table in one step: every combination has the same number of stations, none of them twice."""
    loading, counts = np.unique(forces.loading, return_counts=True)
    if counts.min() != counts.max() or counts[0] < 2:
        return None
    order = np.lexsort((forces.position, forces.loading)).reshape(len(loading), -1)
    position = forces.position[order]
    if not (np.diff(position, axis=1) > 0).all():
        return None
    return loading.tolist(), position, forces.values[order], [True] * len(loading)


def _series(forces: Forces) -> Iterator[Series]:
    ends = np.array([0.0, 1.0])
    for loading in np.unique(forces.loading).tolist():
        rows = forces.loading == loading
        position, values = forces.position[rows], forces.values[rows]
        everywhere, placed = values[np.isnan(position)], ~np.isnan(position)
        for row in everywhere:
            yield loading, ends, np.array([row, row]), False
        if not placed.any():
            continue
        for x, diagram, shaped in _split_envelope(position[placed], values[placed]):
            yield loading, x, diagram, shaped
            # N in a row of its own beside the moments of the same combination must not go unchecked with them.
            for row in everywhere:
                if (missing := row * ~diagram.any(axis=0)).any():
                    yield loading, x, diagram + missing, shaped


def _split_envelope(position: Floats, values: Floats) -> Iterator[tuple[Floats, Floats, bool]]:
    """Two rows at an inner station are a jump. Any other repeat makes an envelope: one series for each repeat."""
    if position[0] > position[-1]:
        position, values = position[::-1], values[::-1]
    rows = zip(position.tolist(), *values.T.tolist(), strict=True)
    distinct: dict[tuple[float, ...], int] = {}
    for index, row in enumerate(rows):
        distinct.setdefault(row, index)
    order = [distinct[row] for row in sorted(distinct, key=itemgetter(0))]
    position, values = position[order], values[order]
    bounds = np.flatnonzero(np.concatenate([[True], position[1:] != position[:-1], [True]]))
    first, counts = bounds[:-1], bounds[1:] - bounds[:-1]
    if counts.max() <= 2 and counts[0] == counts[-1] == 1:
        yield position, values, True
        return
    for repeat in range(counts.max()):
        yield position[first], values[first + np.minimum(repeat, counts - 1)], False


def _padded(series: list[Series]) -> tuple[list[int], Floats, Floats, list[bool]]:
    loadings, positions, values, shaped = zip(*series, strict=True)
    sizes = np.array([len(position) for position in positions])[:, None]
    picks = np.minimum(np.arange(max(2, sizes.max())), sizes - 1) + np.cumsum(sizes, axis=0) - sizes
    return list(loadings), np.concatenate(positions)[picks], np.concatenate(values)[picks], list(shaped)


def _to_the_ends(given: Diagrams, length: float, spans: bool) -> Diagrams:
    """Carries the outermost forces on to the ends, and says where too long a stretch is unknown."""
    reach = given.x[:, [0, -1]] - (0, length)
    if np.abs(reach).max() < 1e-6:
        return given
    ultimate = np.array([state in (State.ULS, State.ACC) for state in given.states])
    short = (np.abs(reach) > _END_REACH * length) & ultimate[:, None]
    outer = given.values[:, [0, -1]]
    unknown = short.all(axis=1) & spans
    for moment, shear in MOMENT_AND_SHEAR:
        extended = outer[..., moment] - outer[..., shear] * reach
        largest = np.abs(given.values[ultimate][..., moment]).max(initial=0)
        unknown |= (short & (np.abs(extended) > _GROWTH_ALLOWED * largest + 1e5)).any(axis=1)
        grows = (np.abs(reach) <= _END_REACH * length) & (np.abs(extended) > np.abs(outer[..., moment]))
        outer[..., moment] = np.where(grows, extended, outer[..., moment])
    notes, gap = given.assumptions, None
    if short.any():
        notes += ("The forces at the outermost stations are taken to hold up to the ends of the member.",)
    if unknown.any():
        row = int(unknown.argmax())
        first, last = given.x[row, [0, -1]] / length
        where = f"at position {first:.2f}" if first == last else f"from position {first:.2f} to {last:.2f}"
        gap = Reason(
            "forces_incomplete",
            f'Combination "{given.names[row]}" has forces only {where}, and they may be larger elsewhere.',
            "Give rows at both ends, or leave the position out where a row holds the largest forces.",
        )
    return replace(
        given,
        x=np.pad(given.x, ((0, 0), (1, 1)), constant_values=((0, 0), (0, length))),
        values=np.concatenate([outer[:, :1], given.values, outer[:, 1:]], axis=1),
        shaped=given.shaped & ~short.any(axis=1),
        assumptions=notes,
        gap=gap,
    )
