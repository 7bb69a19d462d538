"""EN 1992-1-1:2004 5.6.4 and 6.5: a stretch of column as two chords, level ties and diagonal struts.

A point is (u, level), with u across the column from its axis. The left chord lies at -z/2 and the right at z/2.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.joints import Truss, TrussMember
from ifcdesign.structure.section import Point

_STRUT_COST = 0.01  # beside that of a tie
_MAIN_TIE_COST = 5.0  # it needs a close group of links, where a minor tie has the column's own
_IDLE = 1e-10  # of the largest force

Loads = Sequence[tuple[Point, Point]]


def panel_levels(*, loaded: Floats, longest: float) -> Floats:
    """The `loaded` levels, with each stretch between them in equal panels."""
    stretches = pairwise(np.unique(loaded).tolist())
    inner = (np.linspace(low, high, math.ceil((high - low) / longest - 1e-9) + 1)[:-1] for low, high in stretches)
    return np.concatenate([*inner, [loaded.max()]])


def panel_shears(*, pushes: Floats) -> Floats:
    """The force along u from above on each panel. `pushes[..., level, chord]` are the loads along u, from below up."""
    return np.asarray(np.cumsum(pushes.sum(axis=-1)[..., ::-1], axis=-1)[..., -2::-1])


def level_forces(*, pushes: Floats) -> Floats:
    """The force from chord to chord at each level, where each panel has one strut, laid to suit its shear."""
    shears, edge = panel_shears(pushes=pushes), np.zeros((*pushes.shape[:-2], 1))
    from_below = np.concatenate([edge, np.maximum(shears, 0)], axis=-1)
    from_above = np.concatenate([np.maximum(-shears, 0), edge], axis=-1)
    return np.asarray(from_below + from_above - pushes[..., 0])


def plain_ladder(*, levels: Floats, z: float, loads: Floats) -> Truss:
    """The determinate truss of `level_forces`. `loads[level, chord]` are forces along u and up, and must balance."""
    shears, rungs = panel_shears(pushes=loads[..., 0]), level_forces(pushes=loads[..., 0])
    points = [[(-z / 2, level), (z / 2, level)] for level in levels.tolist()]
    members = [(left, right, force) for (left, right), force in zip(points, rungs.tolist(), strict=True)]
    lifted = loads[..., 1].copy()
    for k in reversed(range(len(shears))):
        head, rise = int(shears[k] < 0), levels[k + 1] - levels[k]
        thrust = abs(shears[k]) * rise / z
        lifted[k + 1, head] += thrust
        lifted[k, 1 - head] -= thrust
        lifted[k] += lifted[k + 1]
        members.append((points[k + 1][head], points[k][1 - head], -math.hypot(shears[k], thrust)))
        members += [(points[k][chord], points[k + 1][chord], lifted[k + 1, chord]) for chord in (0, 1)]
    return _truss(members, chord_loads(levels=levels, z=z, loads=loads))


def chord_loads(*, levels: Floats, z: float, loads: Floats) -> Loads:
    return [
        ((u, level), (along, up))
        for level, pair in zip(levels.tolist(), loads.tolist(), strict=True)
        for u, (along, up) in zip((-z / 2, z / 2), pair, strict=True)
    ]


@dataclass(frozen=True, slots=True, eq=False)
class Lattice:
    """The members that a ladder with nodes in a corbel may have. The first `ties` of them can take tension."""

    points: tuple[Point, ...]
    members: tuple[tuple[int, int], ...]
    ties: int

    @classmethod
    def of(
        cls, *, levels: Floats, z: float, cot_theta: float, outer: Sequence[Point], fits: Callable[[Point, Point], bool]
    ) -> "Lattice":
        """Struts join the `outer` nodes to each other and to their chord, where that `fits` in the concrete."""
        points = [(u, level) for level in levels.tolist() for u in (-z / 2, z / 2)]
        count, rises = len(points), levels[None, :] - levels[:, None]
        ties = [*((k, k + 1) for k in range(0, count, 2)), *((k, k + 2) for k in range(count - 2))]
        struts = [(2 * i, 2 * j + 1) for i, j in np.argwhere((rises != 0) & (np.abs(rises) <= cot_theta * z + 1e-6))]
        points += dict.fromkeys(outer)
        struts += [
            (i, j)
            for i, j in combinations(range(len(points)), 2)
            if j >= count and points[i][0] * points[j][0] > 0 and fits(points[i], points[j])
        ]
        return cls(tuple(points), (*ties, *struts), len(ties))

    def lightest(self, loads: Loads, least: Mapping[float, float]) -> Truss | None:
        """The truss with the least sum of force times length in its ties; None if there is none.

        `least` has the levels of the main ties, each with the force that it must keep.
        """
        # scipy takes half a second to load, which joints without a corbel need not wait for.
        from scipy.optimize import linprog

        points, (starts, ends) = np.array(self.points), np.array(self.members).T
        runs, columns = points[ends] - points[starts], np.arange(len(starts))
        lengths = np.linalg.norm(runs, axis=1)
        pulls, applied = np.zeros((len(points), 2, len(starts))), np.zeros((len(points), 2))
        pulls[starts, :, columns], pulls[ends, :, columns] = runs / lengths[:, None], -runs / lengths[:, None]
        for point, load in loads:
            applied[self.points.index(point)] += load
        # The loads balance, so three equations repeat the others: those of the lowest level's supports are left out.
        kept, scale = np.r_[2, 4 : 2 * len(points)], float(np.abs(applied).max()) or 1.0
        matrix = pulls.reshape(-1, len(starts))[kept]
        costs = np.concatenate([_STRUT_COST * lengths, lengths[: self.ties]]) / lengths.max()
        signed = np.hstack([-matrix, matrix[:, : self.ties]])
        bounds = [(0.0, math.inf)] * len(costs)
        for level, force in least.items():
            rung = [self.points[start][1] for start, _ in self.members].index(level)
            bounds[rung], bounds[len(starts) + rung] = (0.0, 0.0), (force / scale, math.inf)
            costs[len(starts) + rung] *= _MAIN_TIE_COST
        found = linprog(costs, A_eq=signed, b_eq=-applied.ravel()[kept] / scale, bounds=bounds, method="highs")
        if not found.success or found.x is None:
            return None
        forces = -found.x[: len(starts)] * scale
        forces[: self.ties] += found.x[len(starts) :] * scale
        members = [(self.points[i], self.points[j], force) for (i, j), force in zip(self.members, forces, strict=True)]
        return _truss(members, loads)


def _truss(members: Sequence[tuple[Point, Point, float]], loads: Loads) -> Truss:
    """Without the members and nodes that carry nothing. Nodes are numbered from the top."""
    idle = _IDLE * max(abs(force) for *_, force in members)
    active = [member for member in members if abs(member[2]) > idle]
    totals: dict[Point, complex] = {}
    for point, load in loads:
        totals[point] = totals.get(point, 0) + complex(*load)
    totals = {point: load for point, load in totals.items() if abs(load) > idle}
    used = sorted({*totals, *(point for member in active for point in member[:2])}, key=lambda p: (-p[1], p[0]))
    names = {point: str(number) for number, point in enumerate(used, 1)}
    return Truss(
        {name: point for point, name in names.items()},
        tuple(TrussMember(names[start], names[end], float(force)) for start, end, force in active),
        {names[point]: (load.real, load.imag) for point, load in totals.items()},
    )
