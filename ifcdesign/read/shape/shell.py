"""A closed surface of flat faces, kept as loose edges so that it can be cut by a plane in a few array operations."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.shape.box import cross
from ifcdesign.read.shape.unreadable import broken
from ifcdesign.structure.arrays import Bools, Floats, Ints

EMPTY = shapely.Polygon()
ON_PLANE = 1e-4  # mm
WIDEST_CRACK = 1.0  # mm between faces that should meet
MOST_LOOSE_ENDS = 2000


@dataclass(frozen=True, eq=False)
class Shell:
    """`edges` is (n, 2, 3), each running counter-clockwise around its face; `faces` numbers the face of each."""

    edges: Floats
    faces: Ints

    @classmethod
    def of_loops(cls, points: Floats, sizes: Sequence[int] | Ints, faces: Sequence[int] | Ints) -> "Shell":
        """`points` lists the corners of one loop after another. Each loop has a size and belongs to a face."""
        counts = np.asarray(sizes, dtype=np.intp)
        ends = np.cumsum(counts)
        following = np.arange(1, len(points) + 1)
        following[ends - 1] = ends - counts
        return cls(np.stack([points, points[following]], axis=1), np.repeat(np.asarray(faces, dtype=np.intp), counts))

    @classmethod
    def prism(cls, outline: Floats, sweep: Floats) -> "Shell":
        """The solid made by moving the (n, 2, 2) edges of an outline in the x-y plane along `sweep`."""
        count = len(outline)
        base = np.zeros((count, 2, 3))
        base[:, :, :2] = outline if sweep[2] > 0 else outline[:, ::-1]
        top = base + sweep
        rising = np.stack([base[:, 1], top[:, 1]], axis=1)
        falling = np.stack([top[:, 0], base[:, 0]], axis=1)
        sides = np.arange(2, count + 2)
        faces = np.concatenate([np.zeros_like(sides), np.ones_like(sides), sides, sides, sides, sides])
        return cls(np.concatenate([base[:, ::-1], top, base, rising, top[:, ::-1], falling]), faces)

    @cached_property
    def bounds(self) -> Floats:
        """The lowest and the highest corner."""
        corners = self.edges[:, 0].T.copy()
        return np.array([corners.min(axis=1), corners.max(axis=1)])

    def moved(self, matrix: Floats) -> "Shell":
        edges = (self.edges.reshape(-1, 3) @ matrix[:3, :3].T + matrix[:3, 3]).reshape(-1, 2, 3)
        return Shell(edges if cross(matrix[0, :3], matrix[1, :3]) @ matrix[2, :3] > 0 else edges[:, ::-1], self.faces)

    def clipped(self, point: Floats, normal: Floats) -> "Shell | None":
        """What is left when all that lies on the side of the plane to which `normal` points is taken away."""
        heights = (self.edges - point) @ normal
        heights[np.abs(heights) < ON_PLANE] = 0.0
        kept = heights < 0
        if not kept.any():
            return None
        if (heights <= 0).all():
            return self
        whole, crossing = kept.all(axis=1), kept[:, 0] != kept[:, 1]
        points = _crossings(self.edges[crossing], heights[crossing])
        stubs = np.where(kept[crossing][:, :, None], self.edges[crossing], points[:, None])
        faces = self.faces[crossing]
        pairs = _pairs(points, faces)
        pairs = np.where(kept[crossing, 0][pairs[:, :1]], pairs, pairs[:, ::-1])
        cap = np.full(len(pairs), self.faces.max() + 1)
        return Shell(
            np.concatenate([self.edges[whole], stubs, points[pairs], points[pairs[:, ::-1]]]),
            np.concatenate([self.faces[whole], faces, faces[pairs[:, 0]], cap]),
        )

    def slice(self, x: float) -> BaseGeometry:
        """The (y, z) region inside the shell at `x`."""
        if not self.bounds[0, 0] < x < self.bounds[1, 0]:
            return EMPTY
        heights = self.edges[:, :, 0] - x
        crossing = (heights[:, 0] < 0) != (heights[:, 1] < 0)
        if not crossing.any():
            return EMPTY
        points = _crossings(self.edges[crossing], heights[crossing])[:, 1:]
        return enclosed(points[_pairs(points, self.faces[crossing])])

    @cached_property
    def normals(self) -> Floats:
        """For each face number, its normal times twice its area."""
        near = self.edges - self.edges[0, 0]
        normals = np.zeros((self.faces.max() + 1, 3))
        np.add.at(normals, self.faces, np.cross(near[:, 0], near[:, 1]))
        return normals

    @cached_property
    def anchors(self) -> Floats:
        """For each face number, one of its corners."""
        anchors = np.zeros((self.faces.max() + 1, 3))
        anchors[self.faces] = self.edges[:, 0]
        return anchors

    def triangles(self) -> Floats:
        """(n, 3, 3) corners: a fan for each face that a fan covers, and a proper triangulation for the others."""
        fans = np.concatenate([self.anchors[self.faces][:, None], self.edges], axis=1)
        areas = _areas(fans, self.normals[self.faces])
        concave = np.unique(self.faces[areas < -ON_PLANE])
        parts = [fans[(areas > ON_PLANE) & ~np.isin(self.faces, concave)]]
        parts += [_triangulated(self.edges[self.faces == face], self.normals[face]) for face in concave]
        return np.concatenate(parts)


def enclosed(segments: Floats) -> BaseGeometry:
    """The region that (n, 2, 2) segments bound, in whatever order and direction they come."""
    segments = _closed(np.round(segments, 5))
    lines = shapely.node(shapely.multilinestrings(segments))
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    if len(cells) > 1:
        cells = cells[_inside(shapely.get_coordinates(shapely.point_on_surface(cells)), segments)]
    if len(cells) == 0:
        return EMPTY
    region: BaseGeometry = cells[0] if len(cells) == 1 else shapely.union_all(cells)
    return region


def _crossings(edges: Floats, heights: Floats) -> Floats:
    # Written symmetrically, so that the two faces that share an edge get the very same point.
    first, second = heights[:, :1], heights[:, 1:]
    return np.asarray((edges[:, 1] * first - edges[:, 0] * second) / (first - second))


def _pairs(points: Floats, faces: Ints) -> Ints:
    """A plane enters and leaves a face by turns along a line. Gives the indices of each entry and its exit."""
    anchors = np.zeros((faces.max(initial=0) + 1, points.shape[1]))
    anchors[faces] = points
    spread = np.zeros_like(anchors)
    np.add.at(spread, faces, np.abs(points - anchors[faces]))
    along = points[np.arange(len(points)), spread.argmax(axis=1)[faces]]
    return np.lexsort((along, faces)).reshape(-1, 2)


def _closed(segments: Floats) -> Floats:
    """The segments with hairline cracks bridged. A real gap is refused: it could hide the void of a tube."""
    ends = np.sort((segments[:, :, 0] + 1j * segments[:, :, 1]).ravel())
    if (ends[::2] == ends[1::2]).all():
        return segments
    points, counts = np.unique(ends, return_counts=True)
    loose = points[counts % 2 == 1]
    if len(loose) > MOST_LOOSE_ENDS:
        raise broken("its surface is not closed")
    bridges = []
    while len(loose):
        nearest = 1 + int(np.abs(loose[1:] - loose[0]).argmin())
        if abs(loose[nearest] - loose[0]) > WIDEST_CRACK:
            raise broken("its surface is not closed")
        bridges.append([(end.real, end.imag) for end in loose[[0, nearest]]])
        loose = np.delete(loose, [0, nearest])
    return np.concatenate([segments, bridges])


def _inside(points: Floats, segments: Floats) -> Bools:
    """The even-odd rule."""
    start, end = segments[None, :, 0] - points[:, None], segments[None, :, 1] - points[:, None]
    straddles = (start[..., 1] > 0) != (end[..., 1] > 0)
    beyond = (start[..., 0] * end[..., 1] - start[..., 1] * end[..., 0] > 0) == (end[..., 1] > 0)
    return np.asarray((straddles & beyond).sum(axis=1) % 2 == 1)


def _areas(triangles: Floats, normals: Floats) -> Floats:
    """Twice the area of each triangle, negative where it faces against its normal."""
    own = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    return np.asarray((own * normals).sum(axis=-1) / np.maximum(np.linalg.norm(normals, axis=-1), 1e-12))


def _triangulated(edges: Floats, normal: Floats) -> Floats:
    across = int(np.abs(normal).argmax())
    plane = [axis for axis in range(3) if axis != across]
    origin = edges[0, 0]
    parts = shapely.get_parts(shapely.constrained_delaunay_triangles(enclosed((edges - origin)[:, :, plane])))
    flat = shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3]
    corners = np.zeros((len(flat), 3, 3))
    corners[:, :, plane] = flat
    corners[:, :, across] = -(flat @ normal[plane]) / normal[across]
    return np.asarray(np.where((_areas(corners, normal) < 0)[:, None, None], corners[:, ::-1], corners) + origin)
