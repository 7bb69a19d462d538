"""A small IFC writer for the samples and the tests. The same calls always give the same bytes.

    model = IfcBuilder("IFC2X3", unit="m")
    model.storey("1", 0)
    column = model.column("C1", (0, 0, 0), (0, 0, 4500), Rectangle(380, 480), material="C40/50")
    model.properties(column, "IfcDesign_Input", {"bars": "6T16", "cover_mm": 35.0})
    model.write(path)

Every length is given in mm, whatever the file's unit. Points are in the site's axes, not the storey's.
A profile lies in the member's (y, z) plane: `b` along y and `h` along z.
"""

import math
import uuid
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import ifcopenshell
import ifcopenshell.guid
import numpy as np

Entity: TypeAlias = Any
Point: TypeAlias = Sequence[float]

MM_PER_UNIT = {"mm": 1.0, "m": 1000.0, "ft": 304.8, "in": 25.4}
_IMPERIAL_NAMES = {"ft": "FOOT", "in": "INCH"}
_VALUE_TYPES = {bool: "IfcBoolean", int: "IfcInteger", float: "IfcReal", str: "IfcLabel"}
_ORIGIN, _X, _Y, _Z = (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)


@dataclass(frozen=True)
class Rectangle:
    b: float
    h: float


@dataclass(frozen=True)
class Circle:
    diameter: float


@dataclass(frozen=True)
class Polygon:
    outline: Sequence[Point]
    holes: Sequence[Sequence[Point]] = ()


Profile: TypeAlias = Rectangle | Circle | Polygon | Entity


class IfcBuilder:
    """One IFC model: `schema` is IFC2X3, IFC4 or IFC4X3, and `unit` is mm, m, ft or in.

    GlobalIds follow from the model's `name` and each entity's class and name, so models of one job need different
    names. Entities made directly on `file` are in the file's unit: convert with `length`.
    """

    def __init__(
        self,
        schema: str = "IFC4",
        unit: str = "mm",
        *,
        name: str = "Sample",
        site_offset: Point = _ORIGIN,
        site_turn_degrees: float = 0.0,
    ) -> None:
        self.file = ifcopenshell.file(schema=schema)
        self._name, self._unit = name, unit
        self._named: Counter[tuple[str, str | None]] = Counter()
        self._materials: dict[str, Entity] = {}
        self._relations: dict[tuple[str, int], Entity] = {}
        self._storeys: list[Entity] = []
        self._write_header()
        self._history = self._owner_history() if schema == "IFC2X3" else None
        world = self.file.createIfcGeometricRepresentationContext(None, "Model", 3, self.length(0.01), self.axes())
        self.body_context = self.file.createIfcGeometricRepresentationSubContext(
            ContextIdentifier="Body", ContextType="Model", ParentContext=world, TargetView="MODEL_VIEW"
        )
        self.project = self.rooted("IfcProject", name, RepresentationContexts=[world], UnitsInContext=self._units())
        turn = math.radians(site_turn_degrees)
        site_axes = self.axes(site_offset, x=(math.cos(turn), math.sin(turn), 0))
        self.site = self._spatial("IfcSite", "Site", self.project, site_axes)
        self.building = self._spatial("IfcBuilding", "Building", self.site, self.axes())

    def write(self, path: Path) -> Path:
        path.write_text(self.file.to_string(), encoding="ascii", newline="\n")
        return path

    def storey(self, name: str, elevation: float = 0.0) -> Entity:
        """Adds a storey. Elements go into the latest storey unless they name another."""
        storey = self._spatial("IfcBuildingStorey", name, self.building, self.axes((0, 0, elevation)))
        storey.Elevation = self.length(elevation)
        self._storeys.append(storey)
        return storey

    def member(
        self,
        ifc_class: str,
        name: str,
        start: Point,
        end: Point,
        profile: Profile,
        *,
        z_axis: Point | None = None,
        **options: Any,
    ) -> Entity:
        """Extrudes `profile` from `start` to `end`, with the options of `element`.

        The profile's z is `z_axis` made square to the member: by default up, or Y if the member is vertical.
        """
        span = np.subtract(end, start, dtype=float)
        if z_axis is None:
            z_axis = _Y if np.allclose(span[:2], 0) else _Z
        solid = self.extrusion(profile, float(np.linalg.norm(span)))
        y_axis = np.cross(np.asarray(z_axis), span)
        return self.element(ifc_class, name, [solid], origin=start, z=span.tolist(), x=y_axis.tolist(), **options)

    def column(self, name: str, start: Point, end: Point, profile: Profile, **options: Any) -> Entity:
        return self.member("IfcColumn", name, start, end, profile, **options)

    def beam(self, name: str, start: Point, end: Point, profile: Profile, **options: Any) -> Entity:
        return self.member("IfcBeam", name, start, end, profile, **options)

    def brace(self, name: str, start: Point, end: Point, profile: Profile, **options: Any) -> Entity:
        return self.member("IfcMember", name, start, end, profile, **options)

    def footing(self, name: str, start: Point, end: Point, profile: Profile, **options: Any) -> Entity:
        return self.member("IfcFooting", name, start, end, profile, PredefinedType="PAD_FOOTING", **options)

    def wall(self, name: str, start: Point, end: Point, thickness: float, height: float, **options: Any) -> Entity:
        """A wall that stands on the level centre line from `start` to `end`."""
        run = np.subtract(end, start, dtype=float)
        length = float(np.linalg.norm(run))
        solid = self.extrusion(Rectangle(length, thickness), height, origin=(length / 2, 0, 0))
        return self.element("IfcWall", name, [solid], origin=start, x=run.tolist(), **options)

    def slab(self, name: str, outline: Sequence[Point], top: float, thickness: float, **options: Any) -> Entity:
        """A level slab with the plan `outline` of (X, Y) points."""
        solid = self.extrusion(Polygon(outline), thickness)
        return self.element("IfcSlab", name, [solid], origin=(0, 0, top - thickness), **options)

    def element(
        self,
        ifc_class: str,
        name: str | None,
        items: Sequence[Entity] = (),
        *,
        representation_type: str = "SweptSolid",
        origin: Point = _ORIGIN,
        z: Point = _Z,
        x: Point = _X,
        storey: Entity | None = None,
        material: str | Entity | None = None,
        **attributes: Any,
    ) -> Entity:
        """Adds an element whose body is `items`, in axes at `origin`. `attributes` are IFC's own, such as `Tag`."""
        storey = storey or (self._storeys[-1] if self._storeys else self.storey("1"))
        above_storey = (origin[0], origin[1], origin[2] - storey.Elevation * MM_PER_UNIT[self._unit])
        placement = self.file.createIfcLocalPlacement(storey.ObjectPlacement, self.axes(above_storey, z, x))
        element = self.rooted(ifc_class, name, ObjectPlacement=placement, **attributes)
        if items:
            element.Representation = self._shape(items, representation_type)
        self._relate("IfcRelContainedInSpatialStructure", "RelatingStructure", storey, "RelatedElements", [element])
        if material is not None:
            self.material(element, material)
        return element

    def opening(self, host: Entity, start: Point, end: Point, profile: Profile, **options: Any) -> Entity:
        """Cuts the extrusion from `start` to `end` out of `host`."""
        opening = self.member("IfcOpeningElement", "Opening", start, end, profile, **options)
        self._take_out_of_storey(opening)
        self.rooted("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)
        return opening

    def void(self, host: Entity, items: Sequence[Entity]) -> Entity:
        """Cuts `items`, which are in the axes of `host`, out of it."""
        placement = self.file.createIfcLocalPlacement(host.ObjectPlacement, self.axes())
        shape = self._shape(items, "SweptSolid")
        opening = self.rooted("IfcOpeningElement", "Opening", ObjectPlacement=placement, Representation=shape)
        self.rooted("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)
        return opening

    def assembly(self, name: str, parts: Sequence[Entity], **options: Any) -> Entity:
        """Gathers `parts` into an assembly, which takes their place in the storey."""
        options = {"storey": parts[0].ContainedInStructure[0].RelatingStructure, **options}
        assembly = self.element("IfcElementAssembly", name, PredefinedType="NOTDEFINED", **options)
        for part in parts:
            self._take_out_of_storey(part)
        self._relate("IfcRelAggregates", "RelatingObject", assembly, "RelatedObjects", parts)
        return assembly

    def element_type(self, ifc_class: str, name: str, elements: Sequence[Entity]) -> Entity:
        """Adds a type, such as an IfcColumnType, for `elements`."""
        element_type = self.rooted(ifc_class, name, PredefinedType="NOTDEFINED")
        self._relate("IfcRelDefinesByType", "RelatingType", element_type, "RelatedObjects", elements)
        return element_type

    def material(self, owner: Entity, material: str | Entity) -> Entity:
        """Gives an element or a type a material: a name, or any material entity such as a layer set."""
        if isinstance(material, str):
            if material not in self._materials:
                self._materials[material] = self.file.createIfcMaterial(material)
            material = self._materials[material]
        self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[owner], RelatingMaterial=material)
        return material

    def properties(self, owner: Entity, name: str, values: Mapping[str, Any]) -> Entity:
        """Gives an element or a type a property set. A value is a bool, int, float, str or typed IFC value."""
        singles = [
            self.file.createIfcPropertySingleValue(key, None, self._typed(value)) for key, value in values.items()
        ]
        property_set = self.rooted("IfcPropertySet", name, HasProperties=singles)
        if owner.is_a("IfcTypeObject"):
            owner.HasPropertySets = [*(owner.HasPropertySets or ()), property_set]
        else:
            self.rooted("IfcRelDefinesByProperties", RelatedObjects=[owner], RelatingPropertyDefinition=property_set)
        return property_set

    def extrusion(
        self, profile: Profile, depth: float, *, origin: Point = _ORIGIN, z: Point = _Z, x: Point = _X
    ) -> Entity:
        """A solid for `element`: the profile in the x-y plane at `origin`, extruded along z."""
        return self.file.createIfcExtrudedAreaSolid(
            self.profile(profile), self.axes(origin, z, x), self.direction(_Z), self.length(depth)
        )

    def profile(self, profile: Profile) -> Entity:
        """The IFC entity of a profile; an entity is returned as it is."""
        match profile:
            case Rectangle(b, h):
                return self.parametric_profile("IfcRectangleProfileDef", XDim=b, YDim=h)
            case Circle(diameter):
                return self.parametric_profile("IfcCircleProfileDef", Radius=diameter / 2)
            case Polygon(outline, holes) if holes:
                outer, inner = self.polyline(outline), [self.polyline(hole) for hole in holes]
                return self.file.createIfcArbitraryProfileDefWithVoids("AREA", None, outer, inner)
            case Polygon(outline):
                return self.file.createIfcArbitraryClosedProfileDef("AREA", None, self.polyline(outline))
        return profile

    def parametric_profile(self, ifc_class: str, name: str | None = None, **lengths: float) -> Entity:
        """A centred profile, such as an IfcIShapeProfileDef, from its IFC attributes in mm."""
        position = self.file.createIfcAxis2Placement2D(self.point((0, 0)))
        sizes = {attribute: self.length(mm) for attribute, mm in lengths.items()}
        return self.file.create_entity(ifc_class, ProfileType="AREA", ProfileName=name, Position=position, **sizes)

    def polyline(self, corners: Sequence[Point]) -> Entity:
        """The closed line through `corners`."""
        points = [self.point(corner) for corner in corners]
        return self.file.createIfcPolyline([*points, points[0]])

    def axes(self, origin: Point = _ORIGIN, z: Point = _Z, x: Point = _X) -> Entity:
        return self.file.createIfcAxis2Placement3D(self.point(origin), self.direction(z), self.direction(x))

    def point(self, coordinates: Point) -> Entity:
        return self.file.createIfcCartesianPoint([self.length(mm) for mm in coordinates])

    def direction(self, vector: Point) -> Entity:
        size = math.hypot(*vector)
        return self.file.createIfcDirection([_rounded(component / size) for component in vector])

    def length(self, mm: float) -> float:
        """`mm` in the file's unit."""
        return _rounded(mm / MM_PER_UNIT[self._unit])

    def rooted(self, ifc_class: str, name: str | None = None, **attributes: Any) -> Entity:
        """Any entity with a GlobalId, which stays the same when entities of other names are added before it."""
        self._named[ifc_class, name] += 1
        key = f"{self._name}/{ifc_class}/{name}/{self._named[ifc_class, name]}"
        global_id = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, key).hex)
        identity = {"GlobalId": global_id, "OwnerHistory": self._history, "Name": name}
        return self.file.create_entity(ifc_class, **(identity | attributes))

    def _shape(self, items: Sequence[Entity], representation_type: str) -> Entity:
        body = self.file.createIfcShapeRepresentation(self.body_context, "Body", representation_type, list(items))
        return self.file.createIfcProductDefinitionShape(None, None, [body])

    def _spatial(self, ifc_class: str, name: str, parent: Entity, axes: Entity) -> Entity:
        placement = self.file.createIfcLocalPlacement(getattr(parent, "ObjectPlacement", None), axes)
        spatial = self.rooted(ifc_class, name, ObjectPlacement=placement, CompositionType="ELEMENT")
        self._relate("IfcRelAggregates", "RelatingObject", parent, "RelatedObjects", [spatial])
        return spatial

    def _relate(self, ifc_class: str, one: str, parent: Entity, many: str, children: Iterable[Entity]) -> None:
        key = ifc_class, parent.id()
        if key not in self._relations:
            self._relations[key] = self.rooted(ifc_class, None, **{one: parent})
        relation = self._relations[key]
        setattr(relation, many, [*(getattr(relation, many) or ()), *children])

    def _take_out_of_storey(self, element: Entity) -> None:
        # IFC4 gives an opening no ContainedInStructure to ask.
        for key, relation in list(self._relations.items()):
            if key[0] == "IfcRelContainedInSpatialStructure" and element in relation.RelatedElements:
                if others := [other for other in relation.RelatedElements if other != element]:
                    relation.RelatedElements = others
                else:
                    self.file.remove(self._relations.pop(key))

    def _typed(self, value: Any) -> Entity:
        return self.file.create_entity(_VALUE_TYPES[type(value)], value) if type(value) in _VALUE_TYPES else value

    def _units(self) -> Entity:
        def si(unit_type: str, name: str, prefix: str | None = None) -> Entity:
            return self.file.createIfcSIUnit(UnitType=unit_type, Prefix=prefix, Name=name)

        length = si("LENGTHUNIT", "METRE", "MILLI" if self._unit == "mm" else None)
        if self._unit in _IMPERIAL_NAMES:
            metres = self.file.createIfcLengthMeasure(_rounded(MM_PER_UNIT[self._unit] / 1000))
            length = self.file.createIfcConversionBasedUnit(
                self.file.createIfcDimensionalExponents(1, 0, 0, 0, 0, 0, 0),
                "LENGTHUNIT",
                _IMPERIAL_NAMES[self._unit],
                self.file.createIfcMeasureWithUnit(metres, length),
            )
        return self.file.createIfcUnitAssignment([length, si("PLANEANGLEUNIT", "RADIAN")])

    def _owner_history(self) -> Entity:
        organisation = self.file.createIfcOrganization(Name="ifcdesign")
        person = self.file.createIfcPerson(FamilyName="Undefined")
        return self.file.createIfcOwnerHistory(
            OwningUser=self.file.createIfcPersonAndOrganization(person, organisation),
            OwningApplication=self.file.createIfcApplication(organisation, "1", "Sample builder", "samples"),
            ChangeAction="NOCHANGE",
            CreationDate=0,
        )

    def _write_header(self) -> None:
        header = self.file.header.file_name
        header.name = self._name
        header.time_stamp = "2026-01-01T00:00:00"
        header.preprocessor_version = header.originating_system = "Sample builder"


def _rounded(value: float) -> float:
    """Drops the last digits and the sign of zero, which differ between platforms."""
    return round(float(value), 12) + 0.0
