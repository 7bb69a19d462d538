"""Reads the slabs, the foundations and the dead weights that the take-down needs besides the members."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from ifcopenshell.util.element import get_material
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.grades import read_name
from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.file import Model, is_damaged
from ifcdesign.read.ifc.geometry import geometry_of
from ifcdesign.read.ifc.selection import Selection
from ifcdesign.read.ifc.sorting.survey import text_of
from ifcdesign.read.ifc.sorting.words import Words
from ifcdesign.read.ifc.statements import Statements
from ifcdesign.read.project import Project
from ifcdesign.read.rules import load_rules
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.building import Building
from ifcdesign.structure.floors import KPA, Block, Floors, FloorUse, LoadDefaults, Slab, lying_faces
from ifcdesign.structure.material import Material, MaterialKind
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.space import Mesh

_DEAD_WEIGHTS = ("partition", "not_load_bearing", "part")
_SHORTEST_PROXY = 2000.0  # a smaller one is a fitting
_LEAST_DEAD_AREA = 1e6  # of its face, in mm²
_PARTITION_WEIGHT = 6e-6  # N/mm³, over the whole thickness of a wall whose material is not that of a solid one
_SHOWS_VOIDS = 0.85  # a solid that fills less of its envelope has its voids modelled
_THICKEST_PLATE = 30.0
_HEAVIEST_SOLID = 50e-6
_USE_KEYS = ("category", "imposed_kPa", "finishes_kPa", "span")
_UNWEIGHED = ("IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight", "IfcCurtainWall")


def read_floors(model: Model, building: Building, project: Project) -> Floors:
    reader = _Reader(model, building, project)
    slabs = {s.global_id: reader.slab(s.global_id, s.name) for s in building.supports if s.kind is Kind.SLAB}
    foundations = (reader.block(s.global_id, s.name, s.kind) for s in building.supports if s.kind is not Kind.SLAB)
    rough = (reader.block(m.global_id, m.name, m.kind, m.material) for m in building.members if m.body is None)
    walls = {m.global_id: reader.layered(m.global_id, m.material) for m in building.members if m.kind is Kind.WALL}
    return Floors(
        slabs=tuple(filter(None, slabs.values())),
        foundations=tuple(filter(None, foundations)),
        defaults=reader.defaults,
        rough=tuple(filter(None, (*rough, *reader.bearing_proxies()))),
        dead_weights=tuple(reader.dead_weights()),
        unread=tuple(global_id for global_id, slab in slabs.items() if slab is None),
        unweighed=tuple(name for name in _UNWEIGHED if model.by_type(name)),
        layered={global_id: weight for global_id, weight in walls.items() if weight},
        cast_in_place=frozenset(
            member.global_id for member in building.members if reader.says("cast_in_place", member.material.name)
        ).union(global_id for global_id, slab in slabs.items() if slab and reader.is_cast_in_place(slab)),
    )


def load_defaults(**stated: str | float) -> LoadDefaults:
    rules: dict[str, Any] = load_rules("loads") | stated
    return LoadDefaults(**{key: rules[key] for key in LoadDefaults.__dataclass_fields__})


class _Reader:
    def __init__(self, model: Model, building: Building, project: Project) -> None:
        self.defaults, self._rules = load_defaults(**project.load_defaults), load_rules("loads")
        self._model, self._building, self._project = model, building, project
        self._entities = {entity.GlobalId: entity for entity in model.by_type("IfcElement")}
        self._geometry, self._statements = geometry_of(model), Statements(model, project)
        self._selection, self._words = Selection(model, project, "floors"), Words()
        self._plans: dict[bytes, BaseGeometry] = {}

    def says(self, rule: str, text: str) -> bool:
        return bool(re.search(self._rules[rule], text, re.IGNORECASE))

    def is_cast_in_place(self, slab: Slab) -> bool:
        settings = self._statements.of(self._entities[slab.global_id]).settings
        if settings.continuity:
            return settings.continuity == "continuous"
        return self.says("cast_in_place", slab.material.name) if settings.precast is None else not settings.precast

    def slab(self, global_id: str, name: str) -> Slab | None:
        entity, mesh = self._entities.get(global_id), self._building.meshes.get(global_id)
        if entity is None or mesh is None or is_damaged(self._model, entity) or (outline := self._plan(mesh)).is_empty:
            return None
        stated, slab_type = self._statements.of(entity), self._statements.properties.type_of(entity)
        faces, soffit, top = lying_faces(mesh), float(mesh.vertices[:, 2].min()), float(mesh.vertices[:, 2].max())
        level = _is_level(faces, soffit, top, outline.area)
        extent = self._geometry.extent(entity)
        envelope = outline.area * min(
            top - soffit, extent.sizes[2] / max(abs(extent.axes[2, 2]), 0.2) if extent else 1e9
        )
        volume = min(self._geometry.volume(entity) or envelope, envelope)
        thickness = (envelope if level else min(envelope, 2 * volume)) / outline.area

        texts = " | ".join((name, text_of(slab_type, "Name"), stated.profile or "", stated.material.name))
        hints = self._words.profile_hints(stated.profile)
        hollow = "hollow_core" in hints or "HOLLOWCORE" in (text_of(e, "PredefinedType") for e in (entity, slab_type))
        hollow = hollow or self.says("hollow_core", texts)
        ribbed = "double_tee" in hints or self.says("ribbed", texts)
        weight, weighed = self._weight(stated.material, volume, envelope, outline.area, hollow)
        if not hollow and (layered := self.layered(global_id, stated.material)):
            weight, weighed = volume * layered, "Slabs with layers weigh what the materials of the layers do."
        voided = level and volume < _SHOWS_VOIDS * envelope and bool(extent and extent.sizes[1] <= 3100)
        return Slab(
            global_id,
            name,
            stated.material,
            outline,
            soffit,
            top,
            thickness,
            weight,
            weighed,
            one_way=hollow or ribbed or voided,
            faces=None if level or not len(faces) else faces,
            use=self._use(entity, slab_type),
        )

    def block(self, global_id: str, name: str, kind: Kind, material: Material | None = None) -> Block | None:
        entity = self._entities.get(global_id)
        mesh = self._building.meshes.get(global_id) or (self._geometry.mesh(entity) if entity else None)
        if entity is None or mesh is None or (outline := self._plan(mesh)).is_empty:
            return None
        bottom, top = float(mesh.vertices[:, 2].min()), float(mesh.vertices[:, 2].max())
        volume = self._geometry.volume(entity) or outline.area * (top - bottom)
        material = material or self._statements.material(entity)
        unit_weight = self.layered(global_id, material) or self.defaults.unit_weight(material)
        return Block(global_id, name, kind, outline, bottom, top, volume * unit_weight)

    def bearing_proxies(self) -> Iterator[Block | None]:
        """Large proxies that are marked as load-bearing, and that nothing else was made of."""
        building = self._building
        known = {each.global_id for own in (building.members, building.supports, building.ignored) for each in own}
        for global_id, entity in self._entities.items():
            if global_id in known or not entity.is_a("IfcBuildingElementProxy"):
                continue
            stated = self._statements.of(entity)
            extent = self._geometry.extent(entity) if stated.load_bearing and not stated.settings.kind else None
            if extent and max(extent.sizes) >= _SHORTEST_PROXY:
                yield self.block(global_id, text_of(entity, "Name"), Kind.WALL, stated.material)

    def dead_weights(self) -> Iterator[Block]:
        """Walls that bear nothing, and the outer leaves and other large parts of members."""
        for ignored in self._building.ignored:
            entity = self._entities.get(ignored.global_id) if ignored.reason in _DEAD_WEIGHTS else None
            extent = self._geometry.extent(entity) if entity else None
            if extent is None or extent.sizes[0] * extent.sizes[1] < _LEAST_DEAD_AREA:
                continue
            material = self._statements.material(entity)
            if block := self.block(ignored.global_id, ignored.name, Kind.WALL, material):
                solid = material.kind is MaterialKind.CONCRETE or material.family in ("masonry", "lightweight concrete")
                share = (
                    1.0 if solid or ignored.host else min(1.0, _PARTITION_WEIGHT / self.defaults.unit_weight(material))
                )
                yield replace(block, weight=share * block.weight, host=ignored.host)

    def _weight(
        self, material: Material, volume: float, envelope: float, area: float, hollow: bool
    ) -> tuple[float, str]:
        unit_weight = self.defaults.unit_weight(material)
        if hollow and volume >= _SHOWS_VOIDS * envelope:
            share = self._rules["hollow_core_share"]
            return (
                share * volume * unit_weight,
                f"Hollow cores with no voids modelled weigh {share:.0%} of a solid slab.",
            )
        if material.kind is MaterialKind.STEEL and volume > _THICKEST_PLATE * area:
            decking = self._rules["decking_kPa"]
            return decking * KPA * area, f"A steel deck that is modelled as a solid is taken to weigh {decking:g} kPa."
        what = material.family or material.kind.replace("unknown", "unknown material")
        return volume * unit_weight, f"Slabs of {what} weigh {unit_weight * 1e6:g} kN/m³ of their solid."

    def layered(self, global_id: str, material: Material) -> float | None:
        """The mean unit weight of several layers. A thick one of metal is profiled sheet, and mostly air."""
        entity = self._entities.get(global_id)
        found = get_material(entity, should_skip_usage=True) if entity else None
        layers = [layer for layer in attribute(found, "MaterialLayers") or () if layer.is_a("IfcMaterialLayer")]
        sizes = np.array([size if isinstance(size := layer.LayerThickness, float) else 0.0 for layer in layers])
        if len(layers) < 2 or sizes.min() < 0 or sizes.sum() <= 0:
            return None
        weights = []
        for layer, size in zip(layers, (sizes * self._geometry.scale).tolist(), strict=True):
            name = text_of(layer.Material, "Name")
            family = (material.family or material.kind) if name == material.name else read_name(name).family
            weight = 1e-6 * self.defaults.unit_weights.get(family or "", self.defaults.unit_weights["unknown"])
            is_sheet = weight > _HEAVIEST_SOLID and size > _THICKEST_PLATE
            weights.append(self._rules["decking_kPa"] * KPA / size if is_sheet else weight)
        return float(sizes @ weights / sizes.sum())

    def _use(self, entity: Any, slab_type: Any) -> FloorUse:
        wholes = [relation.RelatingObject for relation in attribute(entity, "Decomposes") or ()]
        source = self._project.path.name if self._project.path else "the project"
        values, origins = {}, {}
        for index in self._selection.entries(entity, slab_type, *wholes):
            for key in _USE_KEYS:
                if (value := getattr(self._project.floors[index], key)) is not None:
                    values[key], origins[key] = value, Origin(Source.USER, f"{source}, floors {index + 1}")
        return FloorUse(**values, origins=origins)

    def _plan(self, mesh: Mesh) -> BaseGeometry:
        """Worked out near the origin, and once for equal units."""
        origin = mesh.vertices[:, :2].min(axis=0)
        points = mesh.vertices[:, :2] - origin
        key = hashlib.sha256(points.round(6).tobytes() + mesh.triangles.tobytes()).digest()
        if key not in self._plans:
            self._plans[key] = _covered(points, mesh.triangles)
        return shapely.transform(self._plans[key], lambda corners: corners + origin)


def _covered(points: Floats, triangles: Ints) -> BaseGeometry:
    """A grid of 0.01 mm closes the cracks between the triangles."""
    corners = points[triangles]
    (u_x, u_y), (v_x, v_y) = (corners[:, 1] - corners[:, 0]).T, (corners[:, 2] - corners[:, 0]).T
    areas, hull = (u_x * v_y - u_y * v_x) / 2, shapely.LineString(points).convex_hull
    # Where top and soffit each cover the hull just once, the thousands of triangles of a sheet need no union.
    if hull.area > 1 and np.allclose([areas[areas > 0].sum(), -areas[areas < 0].sum()], hull.area, rtol=1e-3):
        return hull.simplify(0.2)
    plan = shapely.union_all(shapely.polygons(corners[np.abs(areas) > 1.0]), grid_size=0.01)
    return plan.buffer(0.5, join_style="mitre").buffer(-0.5, join_style="mitre").simplify(0.2)


def _is_level(faces: Floats, soffit: float, top: float, area: float) -> bool:
    """Whether the top is one level plane over most of the plan. Ribs and voids under it do not count."""
    at_top = faces[(faces[..., 2] > top - 1).all(axis=1)]
    at_soffit = (faces[..., 2] < soffit + 1).all(axis=1)
    return bool(at_soffit.any() and shapely.area(shapely.polygons(at_top[..., :2])).sum() >= 0.8 * area)
