"""The building for the 3D view: each distinct shape once, and where it stands. In metres from the building's middle."""

import math
from collections.abc import Callable, Hashable, Sequence
from functools import partial

import numpy as np
import shapely

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.building import Building
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Body, Kind, Member
from ifcdesign.structure.section import Section, Shape
from ifcdesign.structure.space import METRE, Mesh, Vector
from ifcdesign.write.solids import hull_of, is_prism, normals_of, unit_prism

# Meshing costs milliseconds an element. Past these, members are their prisms, and slabs and footings are left out.
_MOST_MESHED, _MOST_SUPPORTS = 400, 1500
_MOST_TRIANGLES, _MOST_SLAB_TRIANGLES = 4000, 60
# The share of its overall depth that a slab would fill, if it were solid.
_RIBBED_BELOW = 0.3
_WORLD = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


class Shapes:
    """An owner is the index of one of `members`; the `supports` that are no members are numbered on from there."""

    def __init__(self, building: Building, members: Sequence[Member]) -> None:
        self._meshes, self._left = building.meshes, _MOST_MESHED
        self._shapes: list[Mesh] = []
        self._known: dict[Hashable, int] = {}
        self._placements: list[tuple[float, ...]] = []
        kinds = {support.global_id: support.kind for support in building.supports if support.kind is not Kind.PILE}
        supports = {
            key: _lightened(mesh) if kind is Kind.SLAB or len(mesh.triangles) > _MOST_TRIANGLES else mesh
            for key, kind in kinds.items()
            if len(kinds) <= _MOST_SUPPORTS and (mesh := self._mesh(key))
        }
        self.has_slabs = bool(supports) or any(member.kind is Kind.SLAB for member in members)
        for owner, member in enumerate(members):
            if mesh := supports.pop(member.global_id, None):
                self._add_mesh(owner, mesh)
            else:
                self._add_member(owner, member)
        for owner, mesh in enumerate(supports.values(), len(members)):
            self._add_mesh(owner, mesh)
        self.supports = len(supports)
        # The view computes in single precision, which cannot hold map coordinates.
        origins = [placement[2:5] for placement in self._placements]
        self.middle: Floats = np.median(origins, axis=0) if origins else np.zeros(3)
        self.bearing = _bearing(members)

    def packed(self) -> bytes:
        """The two counts; a row for each placement; then the counts, vertices and triangles of each shape."""
        rows = np.array(self._placements).reshape(-1, 14)
        rows[:, 2:5] = (rows[:, 2:5] - self.middle) / METRE
        parts = [np.array([len(self._shapes), len(rows)], "<u4"), rows.astype("<f4")]
        for shape in self._shapes:
            counts = np.array([len(shape.vertices), len(shape.triangles)], "<u4")
            parts += [counts, (shape.vertices / METRE).astype("<f4"), shape.triangles.astype("<u4")]
        return b"".join(part.tobytes() for part in parts)

    def _add_member(self, owner: int, member: Member) -> None:
        body = member.body
        wanted = body is None or (member.material.kind is MaterialKind.CONCRETE and not is_prism(body))
        if wanted and (mesh := self._rationed(member.global_id)):
            self._add_mesh(owner, mesh)
        elif body:
            self._add_body(owner, body)
        for part in member.parts:
            if part.role == "corbel" and (mesh := self._rationed(part.global_id)):
                self._add_mesh(owner, mesh)

    def _add_body(self, owner: int, body: Body) -> None:
        frame, section = body.frame, body.section
        if body.openings:
            make = partial(_panel, body)
            self._add(owner, (section, body.length, body.openings), make, frame.origin, frame.x, frame.y, frame.z)
        else:
            x, y, z = (part * body.length / METRE for part in frame.x)
            self._add(owner, section, partial(_prism, section), frame.origin, (x, y, z), frame.y, frame.z)

    def _add_mesh(self, owner: int, mesh: Mesh) -> None:
        corner = mesh.vertices.min(axis=0)
        moved = Mesh(np.round(mesh.vertices - corner, 1), mesh.triangles)
        self._add(owner, (moved.vertices.tobytes(), moved.triangles.tobytes()), lambda: moved, tuple(corner), *_WORLD)

    def _add(self, owner: int, key: Hashable, make: Callable[[], Mesh], *frame: Vector) -> None:
        if key not in self._known:
            self._known[key] = len(self._shapes)
            self._shapes.append(make())
        self._placements.append((owner, self._known[key], *(part for vector in frame for part in vector)))

    def _rationed(self, global_id: str) -> Mesh | None:
        self._left -= 1
        mesh = self._mesh(global_id) if self._left >= 0 else None
        return mesh if mesh and len(mesh.triangles) <= _MOST_TRIANGLES else None

    def _mesh(self, global_id: str) -> Mesh | None:
        mesh = self._meshes.get(global_id)
        return mesh if mesh and len(mesh.triangles) and np.isfinite(mesh.vertices).all() else None


def _soup(triangles: Floats) -> Mesh:
    return Mesh(triangles.reshape(-1, 3), np.arange(3 * len(triangles)).reshape(-1, 3))


def _prism(section: Section) -> Mesh:
    """One metre long."""
    return _soup(unit_prism(section).triangles * (METRE, 1, 1))


def _panel(body: Body) -> Mesh:
    """A wall with its openings, as its elevation drawn out through its thickness."""
    y_min, z_min, y_max, z_max = body.section.bounds
    whole = shapely.box(z_min, 0, z_max, body.length)
    holes = shapely.union_all([shapely.box(o.z_min, o.x_min, o.z_max, o.x_max) for o in body.openings])
    left = whole.difference(holes)
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(whole if left.is_empty else left)))
    elevation = Section(Shape.POLYGON, tuple(tuple((z, x) for z, x, *_ in ring.coords[:-1]) for ring in rings))
    through, z, x = np.moveaxis(unit_prism(elevation).triangles, 2, 0)
    return _soup(np.stack([x, y_min + through * (y_max - y_min), z], axis=2))


def _lightened(mesh: Mesh) -> Mesh:
    """Of a slab with voids only its top and bottom, and of a ribbed one only its outline. The rest is noise."""
    if len(mesh.triangles) <= _MOST_SLAB_TRIANGLES:
        return mesh
    corners = mesh.vertices[mesh.triangles]
    spans = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    plan = spans[:, 2]
    top, bottom = corners[plan.argmax()], corners[plan.argmin()]
    up, down = normals_of(np.array([top, bottom]))
    heights, depths = (((mesh.vertices - at[0]) @ way)[mesh.triangles] for at, way in ((top, up), (bottom, down)))
    volume, area = abs(np.vdot(spans, corners[:, 0] - top[0])) / 6, np.abs(plan).sum() / 4
    if up[2] <= 0 or volume > _RIBBED_BELOW * area * np.ptp(heights):
        return _soup(corners[(np.abs(heights) < 1).all(axis=1) | (np.abs(depths) < 1).all(axis=1)])
    ring = shapely.get_coordinates(hull_of(mesh.vertices[:, :2]))[:-1]
    levels = top[0, 2] - (ring - top[0, :2]) @ up[:2] / up[2]
    return Mesh(np.column_stack([ring, levels]), np.array([(0, k, k + 1) for k in range(1, len(ring) - 1)]))


def _bearing(members: Sequence[Member]) -> float:
    """How far the building's grid is turned from world X, in radians, so that it is first seen from a corner."""
    ways = (m.body.frame.x if m.kind is Kind.BEAM else m.body.frame.z for m in members if m.body)
    total = sum((complex(x, y) ** 4 for x, y, _ in ways), 0j)
    return math.atan2(total.imag, total.real) / 4
