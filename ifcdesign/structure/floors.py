"""The slabs that load the members, and the foundations that carry them. Plans are in world X and Y, in mm."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from shapely.geometry.base import BaseGeometry

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.material import Material
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Origin
from ifcdesign.structure.space import Mesh

KPA = 1e-3  # in N/mm²
_LYING = 0.45  # the least upward part of the normal of a top or a soffit


def lying_faces(mesh: Mesh) -> Floats:
    """The triangles (n, 3, 3) of a slab's top and soffit."""
    corners = mesh.vertices[mesh.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return np.asarray(corners[np.abs(normals[:, 2]) > _LYING * np.linalg.norm(normals, axis=1) + 1e-6])


@dataclass(frozen=True, slots=True)
class FloorUse:
    """What the `[[floors]]` entries say of one slab. `origins` has an entry for each value that is not None."""

    category: str | None = None
    imposed_kPa: float | None = None
    finishes_kPa: float | None = None
    span: str | float | None = None
    origins: Mapping[str, Origin] = field(default_factory=dict)


@dataclass(frozen=True, slots=True, eq=False)
class Slab:
    """`outline` has the openings as holes. `soffit` and `top` are the lowest and highest level of the solid.

    `faces` (n, 3, 3) are the triangles of its top and soffit, or None where both are level planes. `thickness` is the
    mean one, voids included. `weight` is the whole slab's in N, and `weighed` says how that was found. A `one_way`
    slab is of hollow cores, tees or decking.
    """

    global_id: str
    name: str
    material: Material
    outline: BaseGeometry
    soffit: float
    top: float
    thickness: float
    weight: float
    weighed: str
    one_way: bool = False
    faces: Floats | None = None
    use: FloorUse = field(default_factory=FloorUse)


@dataclass(frozen=True, slots=True, eq=False)
class Block:
    """An element known by its plan, its levels and its weight in N alone. `host` is the member it is a part of."""

    global_id: str
    name: str
    kind: Kind
    outline: BaseGeometry
    bottom: float
    top: float
    weight: float
    host: str | None = None


@dataclass(frozen=True, slots=True)
class LoadDefaults:
    """What is assumed where the project says nothing. `unit_weights` are in kN/m³, by kind or family of material."""

    category: str
    finishes_kPa: float
    roofing_kPa: float
    light_roofing_kPa: float
    snow_kPa: float
    unit_weights: Mapping[str, float]

    def unit_weight(self, material: Material) -> float:
        """In N/mm³."""
        return 1e-6 * self.unit_weights.get(material.family or material.kind, self.unit_weights["unknown"])


@dataclass(frozen=True, slots=True, eq=False)
class Floors:
    """What the take-down needs besides the members.

    `foundations` are footings and piles. `rough` are the members that have a solid but no section, and the proxies
    that may bear load. `dead_weights` are the partitions and outer leaves. `unread` are the slabs with no readable
    solid. `cast_in_place` are the members and slabs that are said to be so, and `layered` has the mean unit weight
    of each wall with layers, in N/mm³.
    """

    slabs: tuple[Slab, ...]
    foundations: tuple[Block, ...]
    defaults: LoadDefaults
    rough: tuple[Block, ...] = ()
    dead_weights: tuple[Block, ...] = ()
    unread: tuple[str, ...] = ()
    unweighed: tuple[str, ...] = ()  # the classes of elements that are there but put no load on
    cast_in_place: frozenset[str] = frozenset()
    layered: Mapping[str, float] = field(default_factory=dict)
