"""The forces of the wind cases along members, and their addition to the cases that the members already have."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.diagrams import MOMENT_AND_SHEAR
from ifcdesign.structure.forces import MY, MZ, VY, VZ, Action, Forces, LoadCase, N

DIRECTIONS = ("+x", "-x", "+y", "-y")
# The four even winds, then each with the pressure to one side so that it twists anticlockwise, then clockwise.
WINDS = tuple(LoadCase(f"W{way}{twist}", Action.WIND, group="wind") for twist in ("", "+t", "-t") for way in DIRECTIONS)
EVEN = len(DIRECTIONS)

_SAME_STATION = 500.0
_NOTHING = np.array([50.0, 10.0, 10.0, np.inf, 5e4, 5e4])
_WORTH_A_CASE = 0.02


@dataclass(frozen=True, slots=True, eq=False)
class Piece:
    """Forces that hold from `start` to `end` of a member. `values` (cases, 6) are those at `origin`.

    `slope` (cases, 6) holds the change of Vy and Vz per mm, under an even load.
    """

    start: float
    end: float
    origin: float
    values: Floats
    slope: Floats | None = None

    def at(self, x: Floats) -> Floats:
        run = (x - self.origin)[None, :, None]
        slope = (0 * self.values if self.slope is None else self.slope)[:, None]
        values: Floats = self.values[:, None] + slope * run
        for moment, shear in MOMENT_AND_SHEAR:
            values[..., moment] += (self.values[:, None, shear] + values[..., shear]) / 2 * run[..., 0]
        return values


def with_winds(forces: Forces, length: float, pieces: Sequence[Piece], notes: Sequence[str]) -> Forces:
    """All cases get the stations at which a piece starts or ends."""
    rows = [np.flatnonzero(forces.loading == index) for index in range(len(forces.loadings))]
    given = forces.position[rows[0]] * length
    jumps = np.concatenate([[0.0, length], given[1:][np.diff(given) == 0]])
    limits = _limits(pieces, jumps)
    added = sorted(set(limits.ravel().tolist()) - set(jumps.tolist()))
    spread = [(start + end) / 2 for (start, end), piece in zip(limits, pieces, strict=True) if piece.slope is not None]
    single = sorted({*added, *spread} - set(given.tolist()))
    x = np.sort(np.concatenate([given, added, single]))
    before = np.append(np.diff(x) == 0, True)
    winds = np.zeros((len(WINDS), len(x), 6))
    for piece, (start, end) in zip(pieces, limits, strict=True):
        inside = np.where(before, (x > start) & (x <= end), (x >= start) & (x < end))
        winds[:, inside] += piece.at(x[inside])
    kept = _worth_keeping(winds)
    if not kept.any():
        return forces
    values = np.concatenate([_restationed(given, forces.values[np.array(rows)], x, before), winds[kept]])
    return replace(
        forces,
        loadings=(*forces.loadings, *(case for case, keep in zip(WINDS, kept, strict=True) if keep)),
        loading=np.repeat(np.arange(len(values)), len(x)),
        position=np.tile(x / length, len(values)),
        values=values.reshape(-1, 6),
        assumptions=(*forces.assumptions, *notes),
    )


def _limits(pieces: Sequence[Piece], jumps: Floats) -> Floats:
    """The start and end of each, moved to the member's end or to a jump of its other forces, where one is near."""
    limits = np.array([(piece.start, piece.end) for piece in pieces], dtype=float).reshape(-1, 2).clip(0, jumps[1])
    nearest = jumps[np.abs(limits[..., None] - jumps).argmin(axis=2)]
    return np.where(np.abs(nearest - limits) <= _SAME_STATION, nearest, limits)


def _restationed(given: Floats, values: Floats, x: Floats, before: Bools) -> Floats:
    if len(x) == len(given):
        return values
    right = np.where(before, np.searchsorted(given, x, "left"), np.searchsorted(given, x, "right"))
    right = np.clip(right, 1, len(given) - 1)
    step = given[right] - given[right - 1]
    t = np.clip((x - given[right - 1]) / np.maximum(step, 1e-9), 0, 1)
    first, second = values[:, right - 1], values[:, right]
    found: Floats = first + t[:, None] * (second - first)
    for moment, shear in MOMENT_AND_SHEAR:
        found[..., moment] += (first[..., shear] - second[..., shear]) * step * t * (1 - t) / 2
    return found


def _worth_keeping(winds: Floats) -> Bools:
    """The even winds if any wind matters, and a twisting one only where it gives an extreme beyond them.

    Every case multiplies the combinations that the member is checked for.
    """
    matters = (np.abs(winds).max(axis=1) > _NOTHING).any(axis=0)
    kept = np.zeros(len(WINDS), dtype=bool)
    kept[:EVEN] = matters.any()
    effect = winds[..., [k for k in (N, VY, VZ, MY, MZ) if matters[k]]]
    effect = (effect / np.abs(effect).max(axis=(0, 1), initial=0)).reshape(len(WINDS), -1)
    effect = np.hstack([effect, -effect])
    while (excess := effect - effect[kept].max(axis=0, initial=0)).max(initial=0) > _WORTH_A_CASE:
        kept[excess.max(axis=1).argmax()] = True
    return kept
