"""Design forces along one member, ready to be checked."""

from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.structure.arrays import Bools, Floats, Ints
from ifcdesign.structure.forces import MY, MZ, VY, VZ, State
from ifcdesign.structure.problems import Reason

MOMENT_AND_SHEAR = ((MY, VZ), (MZ, VY))


@dataclass(frozen=True, slots=True, eq=False)
class Diagrams:
    """One diagram for each combination: `values[c, s]` are the six components at `x[c, s]`.

    Stations run from 0 to the member's length, peaks included, and may repeat. `shaped[c]` is False where the
    rows give the size of the forces but not their course: a single row, or an envelope. `gap` is why the forces are
    not known everywhere.
    """

    names: tuple[str, ...]
    states: tuple[State, ...]
    x: Floats
    values: Floats
    shaped: Bools
    assumptions: tuple[str, ...] = ()
    gap: Reason | None = None

    def __len__(self) -> int:
        return len(self.names)

    def of(self, *states: State) -> "Diagrams":
        chosen = [index for index, state in enumerate(self.states) if state in states]
        return self if len(chosen) == len(self) else self.only(np.array(chosen, dtype=np.intp))

    def only(self, chosen: Ints) -> "Diagrams":
        indices = chosen.tolist()
        return replace(
            self,
            names=tuple([self.names[index] for index in indices]),
            states=tuple([self.states[index] for index in indices]),
            x=self.x[chosen],
            values=self.values[chosen],
            shaped=self.shaped[chosen],
        )

    def at(self, x: Floats) -> Floats:
        """The forces at `x[c, k]`, or at `x[k]` in every combination. Moments follow the change of the shears."""
        count, stations = self.x.shape
        # The index, among all stations of all combinations, of the one that begins the step that x is in.
        left = (self.x.T[1:-1, :, None] <= x).sum(axis=0) + stations * np.arange(count)[:, None]
        start, rows = self.x.take(left), self.values.reshape(-1, self.values.shape[2])
        step = self.x.take(left + 1) - start
        t = np.minimum(np.maximum((x - start) / np.maximum(step, 1e-9), 0), 1)
        first = rows.take(left, axis=0)
        change = rows.take(left + 1, axis=0) - first
        values: Floats = first + t[..., None] * change
        for moment, shear in MOMENT_AND_SHEAR:
            values[..., moment] -= change[..., shear] * step * t * (1 - t) / 2
        return values

    def with_stations(self, x: Floats) -> "Diagrams":
        if not len(x):
            return self
        stations = np.hstack([self.x, np.broadcast_to(x, (len(self), len(x)))])
        values = np.concatenate([self.values, self.at(x)], axis=1)
        order = np.argsort(stations, axis=1, kind="stable")
        rows = np.arange(len(self))[:, None]
        return replace(self, x=stations[rows, order], values=values[rows, order])

    def between(self, start: float, end: float) -> "Diagrams":
        """The same stations, with those outside the stretch moved to its ends. A jump at an end is left out."""
        if start <= 0 and end >= self.x.max():
            return self
        x, values = self.windows(np.array([start]), np.array([end]))
        return replace(self, x=x[0], values=values[0])

    def windows(self, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        """The `x` and the `values` of `between` for many stretches, along a new first axis."""
        start, end = starts[:, None, None], ends[:, None, None]
        whole = (start <= 0) & (end >= self.x.max())
        count, stations = self.x.shape
        rows = np.concatenate([self.values, self.at(np.concatenate([starts + 1e-6, ends - 1e-6]))], axis=1)
        at_start = stations + np.arange(len(starts))[:, None, None]
        moved = np.where(self.x >= end, at_start + len(starts), at_start)
        picks = np.where(((self.x > start) & (self.x < end)) | whole, np.arange(stations), moved)
        picks += rows.shape[1] * np.arange(count)[:, None]
        return np.minimum(np.maximum(self.x, start), end), rows.reshape(-1, rows.shape[2]).take(picks, axis=0)


Station = tuple[int, int]


def worst_station(utilisation: Floats) -> Station:
    """The combination and the station of the largest value."""
    return divmod(int(utilisation.argmax()), int(utilisation.shape[1]))
