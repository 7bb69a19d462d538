"""Spares the section solver the demands that lie between others."""

import numpy as np

from ifcdesign.checks.tasks import Task, solve
from ifcdesign.eurocode.section_solver import ReinforcedSection, Resistance
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.rows import distinct_rows

_WORTH_SORTING_OUT = 100
# An interaction surface is convex but for shallow dents, so only near its limit can an inner demand fail alone.
_CLEAR_OF_DENTS = 0.97
_LEVEL = 1e-6


def solve_outermost(
    section: ReinforcedSection, demands: Floats, *, repeats: bool = False
) -> Task[tuple[Ints, Resistance]]:
    """The rows of `demands` that can govern, and their resistances. Of `repeats`, the first stands for all."""
    N, M_y, M_z = demands.T
    if repeats and not (N.any() or M_z.any()):
        rows = np.array(list(dict.fromkeys((M_y.argmin(), M_y.argmax()))), dtype=np.intp)
        found = yield from solve(section, demands[rows])
        # In plain bending that leaves the neutral axis level, the line of the moments meets no dent.
        if (np.abs(found.kappa_z) <= _LEVEL * np.abs(found.kappa_y)).all() or _settles(found):
            return rows, found
        every = distinct_rows(demands)[0]
    else:
        every = distinct_rows(demands)[0] if repeats else np.arange(len(demands))
        if len(every) > _WORTH_SORTING_OUT:
            rows = every[_corners(demands[every])]
            found = yield from solve(section, demands[rows])
            if len(rows) == len(every) or _settles(found):
                return rows, found
    return every, (yield from solve(section, demands[every]))


def _settles(outermost: Resistance) -> bool:
    worst = outermost.utilisation.max()
    return bool(worst <= _CLEAR_OF_DENTS or worst > 1)


def _corners(points: Floats) -> Ints:
    """Those of the convex hull, in as many dimensions as the points fill."""
    # scipy takes half a second to load, which small force tables need not wait for.
    from scipy.spatial import ConvexHull, QhullError

    scaled = (points - points.mean(axis=0)) / np.maximum(np.ptp(points, axis=0), 1.0)
    try:
        spread, sizes, _ = np.linalg.svd(scaled, full_matrices=False)
        spread = spread[:, sizes > 1e-9 * sizes[0]]
        if spread.shape[1] < 2:
            return np.unique([0, *spread.argmin(axis=0), *spread.argmax(axis=0)])
        return np.sort(ConvexHull(spread).vertices).astype(np.intp)
    except (QhullError, np.linalg.LinAlgError):
        return np.arange(len(points))
