"""Reads the bar elements of a model into rods."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import ifcopenshell.util.element
import numpy as np

from ifcdesign.read.grades import rebar_strength
from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.bars.diameter import bar_diameter, stated_sizes, wire_diameter
from ifcdesign.read.ifc.bars.directrix import in_space
from ifcdesign.read.ifc.bars.rod import BadBar, Rod, joined, moved, simplified
from ifcdesign.read.ifc.bars.solids import Solids
from ifcdesign.read.ifc.bars.units import Unit, Units
from ifcdesign.read.ifc.file import is_damaged, properties_of
from ifcdesign.read.ifc.geometry import Geometry, Unreadable
from ifcdesign.read.ifc.geometry.elements import MALFORMED
from ifcdesign.read.ifc.geometry.placements import unit_scale
from ifcdesign.read.ifc.properties import Entity, text_of
from ifcdesign.read.project import Project
from ifcdesign.read.typed import folded
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.member import Member

_BAR_CLASSES = ("IfcReinforcingBar", "IfcReinforcingMesh")
_OTHER_CLASSES = ("IfcBuildingElementProxy", "IfcDiscreteAccessory", "IfcMember")
_BAR_NAME = re.compile(
    r"\s*(structural )?(rebar|reinforcing bar|reinforcement bar|stirrup|harjateräs|armeringsjärn|bewehrungsstab)"
    r"(?![^\W\d_])(?!\W*(coupler|cover|chair|spacer|sleeve))",
    re.IGNORECASE,
)
# The names of properties, folded to lower-case letters.
_SIZES = {"size", "nominaldiameter", "bardiameter", "longitudinalbarnominaldiameter", "transversebarnominaldiameter"}
_GRADES = {"grade", "steelgrade", "reinforcementstrengthclass", "material"}
_BAR_SIZES = ("NominalDiameter",)
_MESH_SIZES = ("LongitudinalBarNominalDiameter", "TransverseBarNominalDiameter")
# In mm. No bar is longer, so a larger one has a wrong coordinate.
_LONGEST = 200_000.0


@dataclass(frozen=True, slots=True, eq=False)
class Unread:
    """A bar element with some part that could not be read. `points` span its place in the world, if that is known."""

    global_id: str
    cause: str
    points: Floats
    owners: tuple[str, ...]


def bar_elements(model: Entity, members: Sequence[Member]) -> list[Entity]:
    """Bars and meshes, and the elements of other classes that their names call bars."""
    named = [
        element
        for name in _OTHER_CLASSES
        for element in model.by_type(name)
        if _BAR_NAME.match(text_of(element.Name)) or _BAR_NAME.match(text_of(element.ObjectType))
    ]
    taken = {member.global_id for member in members} if named else set()
    return [
        *(element for name in _BAR_CLASSES for element in model.by_type(name)),
        *(element for element in named if element.GlobalId not in taken),
    ]


def read_bars(
    model: Entity, elements: Sequence[Entity], geometry: Geometry, members: Sequence[Member], project: Project
) -> tuple[list[Rod], list[Unread]]:
    """All but the anchors of embeds."""
    reader, units = _Reader(model, geometry, project), Units(model, elements, members)
    rods, unread = [], []
    for element in elements:
        unit = units.around(element)
        if unit.is_embed:
            continue
        try:
            with np.errstate(divide="raise", invalid="raise", over="raise"):
                rods += reader.rods(element, unit)
        except (BadBar, Unreadable, *MALFORMED) as error:
            cause = str(error) if isinstance(error, BadBar) else "its definition is incomplete or has impossible values"
            place = np.empty((0, 3)) if unit.is_support else _place(element, geometry)
            unread.append(Unread(text_of(element.GlobalId), cause, place, unit.owners))
    return rods, unread


class _Reader:
    def __init__(self, model: Entity, geometry: Geometry, project: Project) -> None:
        self._model, self._geometry = model, geometry
        self._solids: Solids | None = None
        self._properties = properties_of(model)
        self._mapped = {folded(name): grade for name, grade in project.materials.items()}
        self._grade_names = _GRADES | {_letters(name.rpartition(".")[2]) for name in project.properties.rebar_grade}
        self._strengths: dict[str, float | None] = {}
        self._keys: dict[str, str] = {}

    def rods(self, element: Entity, unit: Unit) -> list[Rod]:
        if is_damaged(self._model, element):
            raise BadBar("it is damaged in the file")
        items = self._geometry.items(element)
        if not items:
            raise BadBar("it has no solid")
        # Placing an item has shown that the units of the file are sound.
        self._solids = self._solids or Solids(self._geometry.scale, unit_scale(self._model, "PLANEANGLEUNIT"))
        sizes, f_yk = self._stated(element)
        is_mesh = element.is_a("IfcReinforcingMesh")
        diameter_of = wire_diameter if is_mesh else bar_diameter
        lines = []
        for item, matrix in items:
            scale = math.hypot(*matrix[:3, 0])
            for line, drawn in self._solids.lines(item):
                points = simplified(moved(line, matrix))
                if len(points) < 2 or not np.ptp(points, axis=0).max() < _LONGEST:
                    raise BadBar("its length is impossible")
                lines.append((points, diameter_of(drawn * scale, sizes)))
        identity = text_of(element.GlobalId), _set_of(element)
        return [Rod(*line, *identity, f_yk, unit.is_support) for line in (lines if is_mesh else joined(lines))]

    def _stated(self, element: Entity) -> tuple[tuple[float, ...], float | None]:
        """The sizes that are stated for a bar, and the lowest strength."""
        owners = [owner for owner in (element, self._properties.type_of(element)) if owner]
        values = [
            (self._key(name), value) for own in self._properties.of(element).values() for name, value in own.items()
        ]
        attributes = _MESH_SIZES if element.is_a("IfcReinforcingMesh") else _BAR_SIZES
        sizes = [attribute(owner, name) for owner in owners for name in attributes]
        sizes += [value for key, value in values if key in _SIZES]
        grades = [attribute(element, "SteelGrade"), *(value for key, value in values if key in self._grade_names)]
        grades += [material.Name for material in ifcopenshell.util.element.get_materials(element)]
        names = [owner.Name for owner in owners]
        f_yk = min(self._strengths_of(grades), default=None) or min(self._strengths_of(names), default=None)
        return stated_sizes(sizes, self._geometry.scale), f_yk

    def _key(self, name: str) -> str:
        return self._keys.get(name) or self._keys.setdefault(name, _letters(name))

    def _strengths_of(self, texts: Sequence[object]) -> Iterator[float]:
        for text in filter(None, map(text_of, texts)):
            if text not in self._strengths:
                self._strengths[text] = rebar_strength(self._mapped.get(folded(text), text))
            if strength := self._strengths[text]:
                yield strength


def _letters(name: str) -> str:
    return "".join(filter(str.isalpha, name.casefold()))


def _set_of(element: Entity) -> str:
    """Revit writes the bars of a set one by one, each with the number of the set as its Tag and in its name."""
    tag = text_of(element.Tag)
    return tag if tag and f":{tag}" in text_of(element.Name) else f"#{element.id()}"


def _place(element: Entity, geometry: Geometry) -> Floats:
    """World points that span a bar. The solid of a faulty sweep cannot be built, so its own points stand for it."""
    try:
        items = geometry.items(element)
        if items and all(item.is_a("IfcSweptDiskSolid") for item, _ in items):
            points = np.vstack([moved(_points_in(item, element.file), matrix) for item, matrix in items])
            return np.asarray(points[np.isfinite(points).all(axis=1)])
    except (Unreadable, *MALFORMED):
        return np.empty((0, 3))
    extent = geometry.extent(element)
    if extent is None:
        return np.empty((0, 3))
    return np.asarray(extent.centre + np.array(list(product((-0.5, 0.5), repeat=3))) * extent.sizes @ extent.axes)


def _points_in(item: Entity, model: Entity) -> Floats:
    parts = model.traverse(item)
    points = [in_space([part.Coordinates]) for part in parts if part.is_a("IfcCartesianPoint")]
    return np.vstack(
        [*points, *(in_space(part.CoordList) for part in parts if part.is_a().startswith("IfcCartesianPointList"))]
    )
