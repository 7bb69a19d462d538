"""Where everything is, and what it looks like. An element is meshed only when a prism would misrepresent it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.building import Building
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Body, Kind, Member
from ifcdesign.structure.section import Section
from ifcdesign.structure.space import Frame, Mesh
from ifcdesign.write.solids import Solid, is_prism, joined, placed, plate_of, roughened, solid_of, unit_prism

# A support has no known place until it is meshed, so this bounds the time that one snapshot can cost.
_MOST_SUPPORTS = 1500
_MOST_TRIANGLES, _MOST_SUPPORT_TRIANGLES = 4000, 1500
_MOST_PLAIN_TRIANGLES = 100
_MOST_DETAILED = 12
_TURNS = np.array(
    [[(np.cos(a), np.sin(a), 0), (-np.sin(a), np.cos(a), 0), (0, 0, 1)] for a in np.radians(np.arange(0, 90, 2))]
)

Box = tuple[Floats, Floats, Floats]


@dataclass(frozen=True, slots=True, eq=False)
class Boxes:
    """Turned boxes: `centres` and `halves` are (n, 3), and `axes` (n, 3, 3) with one axis a row."""

    centres: Floats
    axes: Floats
    halves: Floats

    @classmethod
    def of(cls, boxes: list[Box]) -> "Boxes":
        shapes = ((-1, 3), (-1, 3, 3), (-1, 3))
        return cls(*(np.array([box[i] for box in boxes]).reshape(shape) for i, shape in enumerate(shapes)))

    def take(self, indices: Ints) -> "Boxes":
        return Boxes(self.centres[indices], self.axes[indices], self.halves[indices])

    def around(self) -> Box:
        corners = (np.array(list(product((-1, 1), repeat=3))) * self.halves[:, None]) @ self.axes
        return _upright_box((self.centres[:, None] + corners).reshape(-1, 3))

    def local(self, points: Floats) -> Floats:
        """Each point in the axes of each box, as (boxes, points, 3)."""
        return np.asarray((points[None] - self.centres[:, None]) @ self.axes.transpose(0, 2, 1))

    def distances(self, points: Floats) -> Floats:
        outside = np.maximum(np.abs(self.local(points)) - self.halves[:, None], 0)
        return np.asarray(np.sqrt(np.sum(outside**2, axis=2)))


class Scene:
    """The members that have a body, then the slabs and footings. `boxes` and `global_ids` are in that order."""

    def __init__(self, building: Building) -> None:
        self._meshes = building.meshes
        self._prisms: dict[tuple[Section, bool], Solid] = {}
        self._solids: dict[tuple[int, bool], Solid] = {}
        # The body of a slab is only its strip; the slab itself is among the supports.
        self._members = [member for member in building.members if member.body and member.kind is not Kind.SLAB]
        supports = [support.global_id for support in building.supports if support.kind is not Kind.PILE]
        meshes = {guid: mesh for guid in supports[:_MOST_SUPPORTS] if (mesh := self._mesh(guid))}
        self._supports = list(meshes.values())
        self.member_count = len(self._members)
        self.global_ids = [member.global_id for member in self._members] + list(meshes)
        self.boxes = Boxes.of(
            [_body_box(m.body) for m in self._members if m.body] + list(map(_mesh_box, self._supports))
        )

    def subject(self, subjects: Sequence[Member | str]) -> tuple[Box, Solid] | None:
        """The box around them all, or with none around the building. None where there is no geometry at all."""
        if not subjects:
            return (self.boxes.around(), joined([])) if self.global_ids else None
        found = [one for subject in subjects if (one := self._one(subject, len(subjects) <= _MOST_DETAILED))]
        if len(found) < 2:
            return found[0] if found else None
        return Boxes.of([box for box, _ in found]).around(), joined([solid for _, solid in found])

    def _one(self, subject: Member | str, detailed: bool) -> tuple[Box, Solid] | None:
        if isinstance(subject, Member) and subject.body and subject.kind is not Kind.SLAB:
            return _body_box(subject.body), self._member_solid(subject, detailed)
        mesh = self._mesh(subject if isinstance(subject, str) else subject.global_id)
        return (_mesh_box(mesh), solid_of(mesh)) if mesh else None

    def solid(self, index: int, close: bool) -> Solid:
        """Meshing is slow, so only a concrete member close by shows its notches, openings and corbels."""
        member = self._members[index] if index < self.member_count else None
        detailed = close and member is not None and member.material.kind is MaterialKind.CONCRETE
        if (index, detailed) not in self._solids:
            made = self._member_solid(member, detailed) if member else self._support_solid(index)
            self._solids[index, detailed] = made
        return self._solids[index, detailed]

    def _support_solid(self, index: int) -> Solid:
        """A corrugated deck is drawn as its box: its ribs are slow to draw and only add noise."""
        mesh = self._supports[index - self.member_count]
        if len(mesh.triangles) <= _MOST_SUPPORT_TRIANGLES:
            plate = plate_of(mesh) if len(mesh.triangles) > _MOST_PLAIN_TRIANGLES else None
            return plate or solid_of(mesh)
        centre, axes, (x, y, z) = self.boxes.centres[index], self.boxes.axes[index], self.boxes.halves[index]
        section = Section.rectangle(2 * max(y, 1), 2 * max(z, 1))
        frame = Frame(*map(tuple, (centre - x * axes[0], *axes)))
        return placed(unit_prism(section), Body(frame, 2 * x, section, 2 * x * section.area))

    def _member_solid(self, member: Member, detailed: bool) -> Solid:
        body = member.body
        corbels = (self._mesh(part.global_id, _MOST_TRIANGLES) for part in member.parts if part.role == "corbel")
        solids = [solid_of(mesh) for mesh in corbels if mesh] if detailed else []
        if detailed and body and not is_prism(body) and (mesh := self._mesh(member.global_id, _MOST_TRIANGLES)):
            solids.append(solid_of(mesh))
        elif body:
            if (key := (body.section, detailed)) not in self._prisms:
                self._prisms[key] = unit_prism(body.section if detailed else roughened(body.section))
            solids.append(placed(self._prisms[key], body))
        return joined(solids)

    def _mesh(self, global_id: str, most_triangles: float = np.inf) -> Mesh | None:
        mesh = self._meshes.get(global_id)
        usable = mesh and 0 < len(mesh.triangles) <= most_triangles and np.isfinite(mesh.vertices).all()
        return mesh if usable else None


def _body_box(body: Body) -> Box:
    y_min, z_min, y_max, z_max = body.section.bounds
    low, high = np.array([0, y_min, z_min]), np.array([body.length, y_max, z_max])
    return body.frame.to_world((low + high) / 2), body.frame.axes, (high - low) / 2


def joint_box(joint: Joint) -> Box:
    (x_min, z_min), (x_max, z_max) = np.min(joint.outline, axis=0), np.max(joint.outline, axis=0)
    # The outline of a corbel takes in its host, which lies behind x = 0.
    x_min = max(x_min, 0) if joint.kind == "corbel" and x_max > 0 else x_min
    low, high = np.array([x_min, -joint.width / 2, z_min]), np.array([x_max, joint.width / 2, z_max])
    return joint.frame.to_world((low + high) / 2), joint.frame.axes, (high - low) / 2


def _mesh_box(mesh: Mesh) -> Box:
    return _upright_box(mesh.vertices)


def _upright_box(points: Floats) -> Box:
    """Turned in plan to the smallest of a few footprints, since sites are often turned."""
    local = (_TURNS.reshape(-1, 3) @ points.T).reshape(len(_TURNS), 3, -1)
    low, high = local.min(axis=2), local.max(axis=2)
    best = np.argmin(np.round(np.prod((high - low)[:, :2], axis=1), -2))
    return (low[best] + high[best]) / 2 @ _TURNS[best], _TURNS[best], (high[best] - low[best]) / 2
