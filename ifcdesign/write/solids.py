"""Shapes made ready for drawing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import cast

import numpy as np
import shapely

from ifcdesign.structure.arrays import Bools, Floats, Ints
from ifcdesign.structure.member import Body
from ifcdesign.structure.section import Section, Shape
from ifcdesign.structure.space import Mesh

_CREASE, _FLAT = math.cos(math.radians(25)), math.cos(math.radians(0.5))
# Of the size of a section. A circle keeps 16 corners, and so shows no crease.
_ROUGHNESS, _FEW_CORNERS = 0.015, 12
_THICKEST_PLATE, _PLATE_COVER = 500.0, 0.9

_PRISM_TOLERANCE = 0.01


@dataclass(frozen=True, slots=True, eq=False)
class Solid:
    """`triangles` is (n, 3, 3); a `closed` one is seen only from outside.

    `edges` is (m, 4, 3): the two ends, then a point of each face beside the edge. An edge is drawn where the eye sees
    both points on one side of it, as on the outline of a round column. One that is `creased` is also drawn where the
    eye sees its first face, whose corners run from the first end to the second. In an open solid a crease repeats one
    point, and so is always drawn.
    """

    triangles: Floats
    closed: Bools
    edges: Floats
    creased: Bools


def joined(solids: Sequence[Solid]) -> Solid:
    return Solid(
        np.concatenate([np.empty((0, 3, 3)), *(solid.triangles for solid in solids)]),
        np.concatenate([np.empty(0, dtype=bool), *(solid.closed for solid in solids)]),
        np.concatenate([np.empty((0, 4, 3)), *(solid.edges for solid in solids)]),
        np.concatenate([np.empty(0, dtype=bool), *(solid.creased for solid in solids)]),
    )


def normals_of(triangles: Floats) -> Floats:
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    return np.asarray(normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-12))


def hull_of(points: Floats) -> shapely.Polygon:
    # A line through the points is far quicker to make than a geometry for each.
    return cast(shapely.Polygon, shapely.LineString(points).convex_hull)


def solid_of(mesh: Mesh) -> Solid:
    points, welded = np.unique(np.round(mesh.vertices, 2), axis=0, return_inverse=True)
    corners = welded.reshape(-1)[mesh.triangles]
    corners = corners[np.any(normals_of(points[corners]) != 0, axis=1)]
    triangles = points[corners]
    start, end = corners.ravel(), np.roll(corners, -1, axis=1).ravel()
    forward, backward = start * len(points) + end, end * len(points) + start
    closed = np.array_equal(np.sort(forward), np.sort(backward))
    edges, creased = _edges(corners, np.minimum(forward, backward), normals_of(triangles), closed)
    if np.linalg.det(triangles - points[0]).sum() < 0:
        triangles, edges = triangles[:, ::-1], edges[:, [1, 0, 2, 3]]
    return Solid(triangles, np.full(len(triangles), closed), points[edges], creased)


def _edges(corners: Ints, keys: Ints, normals: Floats, closed: bool) -> tuple[Ints, Bools]:
    """The four points of each edge that does not lie within a flat face. Sides with equal `keys` are one edge."""
    order = np.argsort(keys, kind="stable")
    _, first, count = np.unique(keys[order], return_index=True, return_counts=True)
    one, other = order[first], order[first + count - 1]
    alignment = np.where(count == 2, np.abs(np.sum(normals[one // 3] * normals[other // 3], axis=1)), 0)
    start, end, beside = (np.roll(corners, -shift, axis=1).ravel() for shift in range(3))
    second = np.where((alignment > _CREASE) | (closed & (count == 2)), beside[other], beside[one])
    kept = alignment < _FLAT
    return np.column_stack([start[one], end[one], beside[one], second])[kept], alignment[kept] <= _CREASE


def unit_prism(section: Section) -> Solid:
    """The section drawn out from x = 0 to 1, in the member's axes."""
    rings = [(shapely.LinearRing(ring).is_ccw, shapely.make_valid(shapely.Polygon(ring))) for ring in section.rings]
    material, holes = (shapely.union_all([area for ccw, area in rings if ccw == side]) for side in (True, False))
    pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(shapely.difference(material, holes)))
    cap = shapely.get_coordinates(shapely.orient_polygons(pieces)).reshape(-1, 4, 2)[:, :3]
    a, b = section.edges[:, :2], section.edges[:, 2:]
    faces = [
        (cap[:, ::-1], (0, 0, 0)),
        (cap, (1, 1, 1)),
        (np.stack([a, b, b], axis=1), (0, 0, 1)),
        (np.stack([a, b, a], axis=1), (0, 1, 1)),
    ]
    vertices = np.concatenate([np.insert(face, 0, x, axis=2) for face, x in faces]).reshape(-1, 3)
    return solid_of(Mesh(vertices, np.arange(len(vertices)).reshape(-1, 3)))


def roughened(section: Section) -> Section:
    """Without its hollows and fillets, which are most of its triangles and cannot be seen from afar."""
    if len(section.edges) <= _FEW_CORNERS:
        return section
    rings = (shapely.Polygon(ring) for ring in section.rings if shapely.LinearRing(ring).is_ccw)
    outlines = (shapely.get_coordinates(ring.simplify(_ROUGHNESS * max(section.b, section.h))) for ring in rings)
    return Section(Shape.POLYGON, tuple(tuple((y, z) for y, z in outline[:-1].tolist()) for outline in outlines))


def plate_of(mesh: Mesh) -> Solid | None:
    """A slab without its cores or ribs. None for what is thick, steep or far from filling its convex outline."""
    corners = mesh.vertices[mesh.triangles]
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    largest = int(np.abs(areas[:, 2]).argmax())
    origin, ahead, _ = corners[largest]
    if abs(areas[largest, 2]) <= _CREASE * np.linalg.norm(areas[largest]):
        return None
    up, along = (way / np.linalg.norm(way) for way in (areas[largest], ahead - origin))
    axes = np.array([up, along, np.cross(up, along)])
    local = (mesh.vertices - origin) @ axes.T
    hull, low, depth = hull_of(local[:, 1:]), local[:, 0].min(), float(np.ptp(local[:, 0]))
    if depth > _THICKEST_PLATE or np.abs(areas @ up).sum() / 2 < _PLATE_COVER * hull.area:
        return None
    ring = shapely.get_coordinates(shapely.orient_polygons(hull.simplify(1.0)))[:-1]
    return _convex_prism(origin + low * up + ring @ axes[1:], depth * up)


def _convex_prism(base: Floats, rise: Floats) -> Solid:
    """`base` runs anticlockwise about `rise`."""
    count, points = len(base), np.concatenate([base, base + rise])
    sides = [(a, (a + 1) % count, (a + 1) % count + count, a + count) for a in range(count)]
    faces = [range(count)[::-1], range(count, 2 * count), *sides]
    triangles = [(face[0], *pair) for face in faces for pair in pairwise(face[1:])]
    edges = [(*ends, a, a) for a, b, c, d in sides for ends in ((a, b), (b, c), (c, d))]
    return Solid(
        points[np.array(triangles)], np.full(len(triangles), True), points[np.array(edges)], np.full(len(edges), True)
    )


def placed(prism: Solid, body: Body) -> Solid:
    stretch = np.array([body.length, 1.0, 1.0])
    to_world = body.frame.to_world
    triangles, edges = (to_world(p.reshape(-1, 3) * stretch).reshape(p.shape) for p in (prism.triangles, prism.edges))
    return Solid(triangles, prism.closed, edges, prism.creased)


def is_prism(body: Body) -> bool:
    volume = body.section.area * body.length
    return not (body.varies or body.cuts or body.openings) and abs(body.volume - volume) <= _PRISM_TOLERANCE * volume
