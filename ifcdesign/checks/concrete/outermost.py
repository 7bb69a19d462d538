"""Spares the section solver the demands that lie between others."""

import numpy as np

from ifcdesign.checks.tasks import Task, solve
from ifcdesign.eurocode.section_solver import ReinforcedSection, Resistance
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.result import MOST_UTILISATION
from ifcdesign.structure.rows import distinct_rows

_WORTH_BOUNDING, _WORTH_SORTING_OUT = 40, 100
_ALONG_THE_AXES = ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0))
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
        if (np.abs(found.kappa_z) <= _LEVEL * np.abs(found.kappa_y)).all():
            return rows, found
    rows = yield from near_the_worst(section, demands)
    if repeats:
        rows = rows[distinct_rows(demands[rows])[0]]
    if len(demands) > _WORTH_SORTING_OUT and len(rows) > _WORTH_BOUNDING:
        corners = rows[_corners(demands[rows])]
        found = yield from solve(section, demands[corners])
        worst = found.utilisation.max()
        if len(corners) == len(rows) or worst <= _CLEAR_OF_DENTS or worst > 1:
            return corners, found
    return rows, (yield from solve(section, demands[rows]))


def near_the_worst(section: ReinforcedSection, demands: Floats) -> Task[Ints]:
    """Leaves out the rows whose utilisation has an upper bound well under the true one of another row.

    The bound is M_y/M_Rd,y + M_z/M_Rd,z, with resistances that are linear in N between the least and the greatest.
    """
    if len(demands) <= _WORTH_BOUNDING:
        return np.arange(len(demands))
    N, M_y, M_z = demands.T
    low, high = N.min(), N.max()
    probes = [(force, *way) for force in (low, high) for way in _ALONG_THE_AXES]
    likely = list({M_y.argmin(), M_y.argmax(), np.abs(M_z).argmax(), N.argmin()})
    found = yield from solve(section, np.concatenate([probes, demands[likely]]))
    at_low, at_high = found.M_Rd[: len(probes)].reshape(2, -1, 1)
    if not ((found.M_Rd[: len(probes)] > 0).all() and found.converged.all()):
        return np.arange(len(demands))
    sagging, hogging, left, right = at_low + (at_high - at_low) * (N - low) / max(high - low, 1e-9)
    bound = np.maximum(M_y / sagging, -M_y / hogging) + np.maximum(M_z / left, -M_z / right)
    known = min(found.utilisation[len(probes) :].max(), MOST_UTILISATION)
    return np.flatnonzero(~(bound < _CLEAR_OF_DENTS * known))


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
