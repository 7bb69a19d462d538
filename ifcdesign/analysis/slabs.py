"""Finds the levels of slabs over points of the plan."""

from collections.abc import Iterable

import numpy as np
import shapely

from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.floors import Slab, lying_faces
from ifcdesign.structure.space import Mesh

_PAIRS_AT_ONCE = 30_000
_SAME_PLACE = 0.01  # mm


class Planes:
    """The triangles (n, 3, 3) of a top and a soffit. Heights and distances from their edges are linear in X and Y."""

    def __init__(self, faces: Floats) -> None:
        self._origin = faces[0, 0, :2]
        (x, y), z = (faces[:, 0, :2] - self._origin).T, faces[:, 0, 2]
        u, v = (faces[:, 1] - faces[:, 0]).T, (faces[:, 2] - faces[:, 0]).T
        twice_area, one = u[0] * v[1] - u[1] * v[0], np.array([[0.0], [0.0], [1.0]])
        s = np.array([v[1], -v[0], y * v[0] - x * v[1]]) / twice_area
        t = np.array([-u[1], u[0], x * u[1] - y * u[0]]) / twice_area
        edges = ((-s, v), (-t, u), (s + t - one, v - u))
        self._beyond = np.array([share * np.abs(twice_area) / np.hypot(*edge[:2]) for share, edge in edges])
        self._height = (one * z + s * u[2] + t * v[2]).T

    def pierced(self, points: Floats, slack: float) -> tuple[Floats, Floats, Floats]:
        """About how far each point is outside the faces, and the lowest and highest of the nearest planes there."""
        near = np.column_stack([points - self._origin, np.ones(len(points))])
        found, at_once = np.empty((3, len(points))), 1 + _PAIRS_AT_ONCE // len(self._height)
        for first in range(0, len(points), at_once):
            some = near[first : first + at_once]
            outside = (some @ self._beyond).max(axis=0, initial=0)
            least = outside.min(axis=1)
            point, face = np.nonzero(outside <= (_SAME_PLACE + least + slack * (least > _SAME_PLACE))[:, None])
            z, starts = (some[point] * self._height[face]).sum(axis=1), np.searchsorted(point, np.arange(len(some)))
            found[:, first : first + at_once] = least, np.minimum.reduceat(z, starts), np.maximum.reduceat(z, starts)
        return found[0], found[1], found[2]


def levels_at(slab: Slab, planes: Planes | None, points: Floats) -> tuple[Floats, Floats]:
    """The soffit and the top at each point (X, Y). Beside the slab they are those of its nearest faces."""
    if planes is None:
        return np.full(len(points), slab.soffit), np.full(len(points), slab.top)
    _, soffit, top = planes.pierced(points, slab.thickness)
    return soffit.clip(slab.soffit, slab.top), top.clip(slab.soffit, slab.top)


def slab_levels(slabs: Iterable[Mesh], points: Floats, reach: Floats) -> tuple[Ints, Floats, Floats]:
    """For each point (X, Y) and each slab over or under it: the point's index, the soffit and the top.

    `reach` gives each point the lowest and highest level that matter, so that other floors cost nothing.
    """
    tree = shapely.STRtree(np.asarray(shapely.points(points)))
    found: list[tuple[Ints, Floats, Floats]] = [(np.zeros(0, dtype=np.intp), np.zeros(0), np.zeros(0))]
    for mesh in slabs:
        low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
        near = tree.query(shapely.box(*low[:2].tolist(), *high[:2].tolist())).astype(np.intp)
        near = near[(reach[near, 0] <= high[2]) & (reach[near, 1] >= low[2])]
        if len(near) and len(faces := lying_faces(mesh)):
            distance, soffit, top = Planes(faces).pierced(points[near], 0.0)
            inside = distance <= _SAME_PLACE
            found.append((near[inside], soffit[inside], top[inside]))
    index, soffit, top = (np.concatenate(column) for column in zip(*found, strict=True))
    return index, soffit, top
