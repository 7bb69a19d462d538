"""Gathers the elements that may be members, supports or parts, and gives each its role."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.file import Model
from ifcdesign.read.ifc.geometry import Geometry
from ifcdesign.read.ifc.sorting.assemblies import rank, settle_assemblies, units_of
from ifcdesign.read.ifc.sorting.element import MEMBER_CLASSES, SUPPORT_CLASSES, Box, Element, Role, no_member
from ifcdesign.read.ifc.sorting.kinds import judge
from ifcdesign.read.ifc.sorting.neighbours import settle_by_position
from ifcdesign.read.ifc.sorting.words import Words
from ifcdesign.read.ifc.statements import Stated, Statements
from ifcdesign.structure.material import Material, MaterialKind
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.problems import InputError, Reason
from ifcdesign.structure.settings import Settings

_OTHER_CLASSES = ("IfcBuildingElementProxy", "IfcBuildingElementPart", "IfcPlate", "IfcDiscreteAccessory")
_CLASSES: dict[str, Kind | None] = {**MEMBER_CLASSES, **SUPPORT_CLASSES, **dict.fromkeys(_OTHER_CLASSES)}
_DEEPEST_NESTING = 20


@dataclass(frozen=True, slots=True)
class Survey:
    """`roles` are in the order of the entities' numbers. `mains` has each assembly's main part, by entity number."""

    roles: dict[Element, Role]
    mains: dict[int, Element]


def survey(model: Model, geometry: Geometry, statements: Statements, words: Words) -> Survey:
    whole_of = _wholes(model)
    classed = {entity.id(): (entity, kind) for name, kind in _CLASSES.items() for entity in model.by_type(name)}
    reader = _Reader(geometry, statements, words, whole_of)
    elements = [reader.element(*classed[number]) for number in sorted(classed)]
    filled = {whole.id() for element in elements if element.box and element.class_kind for whole in element.wholes}
    shells = {element for element in elements if element.entity.id() in filled and reader.is_bodiless(element.entity)}
    flags_tell = any(element.class_kind is Kind.WALL and element.stated.load_bearing for element in elements)
    roles = {element: judge(element, flags_tell) for element in elements if element not in shells}
    for element, stated in dict(_kinds_set_on_assemblies(roles, reader)).items():
        del roles[element]
        overruled = replace(element, stated=stated)
        roles[overruled] = judge(overruled, flags_tell)
    mains = settle_assemblies(roles)
    settle_by_position(roles)
    for shell in shells:
        roles[shell] = no_member("assembly", "its parts hold its shape", mains.get(shell.entity.id()))
    return Survey(dict(sorted(roles.items(), key=lambda item: item[0].entity.id())), mains)


def _kinds_set_on_assemblies(roles: dict[Element, Role], reader: "_Reader") -> Iterator[tuple[Element, Stated]]:
    """A kind that is set on an assembly is that of its main part. `ignore`, or a system's kind, holds for all."""
    wholes: dict[int, tuple[Any, list[Element]]] = {}
    for element in roles:
        for whole in element.wholes:
            wholes.setdefault(whole.id(), (whole, []))[1].append(element)
    for whole, parts in wholes.values():
        main = max(parts, key=lambda part: rank(part, roles[part]))
        stated = reader.stated(main.entity, whole)
        if stated.settings.kind in (None, main.stated.settings.kind):
            continue
        if stated.settings.kind == "ignore" or whole not in units_of(main):
            yield from ((part, reader.stated(part.entity, whole)) for part in parts)
        else:
            yield main, stated


def text_of(entity: Any, name: str) -> str:
    """An attribute that should be text, whatever a faulty file has put there."""
    value = attribute(entity, name)
    return value if isinstance(value, str) else ""


def unreadable(error: Exception) -> Reason:
    cause = " ".join(str(error).split())[:200] or "no cause given"
    text = f"The element could not be read ({type(error).__name__}: {cause})."
    return Reason("unreadable_element", text, "Look at the element in a viewer, and model or export it again.")


def _wholes(model: Model) -> dict[int, Any]:
    """The element that each element is a part of, by the part's entity number."""
    return {
        part.id(): relation.RelatingObject
        for relation in model.by_type("IfcRelAggregates")
        if _is_element(relation.RelatingObject) and isinstance(relation.RelatedObjects, tuple)
        for part in relation.RelatedObjects
        if _is_element(part)
    }


def _is_element(value: Any) -> bool:
    return hasattr(value, "is_a") and bool(value.is_a("IfcElement"))


@dataclass(frozen=True, slots=True)
class _Reader:
    geometry: Geometry
    statements: Statements
    words: Words
    whole_of: dict[int, Any]

    def element(self, entity: Any, class_kind: Kind | None) -> Element:
        wholes = self._wholes(entity)
        name, stated = text_of(entity, "Name"), self.stated(entity)
        names = [name, text_of(entity, "ObjectType")]
        if wholes and entity.is_a("IfcBuildingElementPart") and self.is_bodiless(wholes[0]):
            class_kind = next((kind for ifc_class, kind in _CLASSES.items() if wholes[0].is_a(ifc_class)), None)
        return Element(
            entity=entity,
            global_id=text_of(entity, "GlobalId") or f"#{entity.id()}",
            name=name,
            class_kind=class_kind,
            predefined=_predefined_type(entity),
            wholes=wholes,
            box=self._box(entity),
            stated=stated,
            hints=self.words.hints(*names, stated.profile or ""),
            profile_hints=self.words.profile_hints(stated.profile),
        )

    def _wholes(self, entity: Any) -> tuple[Any, ...]:
        wholes: list[Any] = []
        whole = self.whole_of.get(entity.id())
        while whole is not None and whole != entity and whole not in wholes and len(wholes) < _DEEPEST_NESTING:
            wholes.append(whole)
            whole = self.whole_of.get(whole.id())
        return tuple(wholes)

    def _box(self, entity: Any) -> Box | None:
        try:
            extent = self.geometry.extent(entity)
        except Exception:  # The class then decides, and reading the body reports the cause.
            return None
        if extent is None or not np.isfinite([extent.sizes, extent.low, extent.high]).all() or extent.sizes[2] <= 0:
            return None
        return Box(extent)

    def is_bodiless(self, entity: Any) -> bool:
        try:
            return not self.geometry.items(entity)
        except Exception:  # It has a body, though a faulty one.
            return False

    def stated(self, entity: Any, assembly: Any = None) -> Stated:
        try:
            return self.statements.of(entity, assembly)
        except InputError:
            raise
        except Exception as error:
            material = Material(MaterialKind.UNKNOWN, "", Origin(Source.ASSUMED, "the element could not be read"))
            return Stated(material, Settings(), {}, None, None, None, (), unreadable(error))


def _predefined_type(entity: Any) -> str:
    own = text_of(entity, "PredefinedType")
    if own not in ("", "NOTDEFINED"):
        return own
    relations = attribute(entity, "IsTypedBy") or attribute(entity, "IsDefinedBy", ())
    types = (relation.RelatingType for relation in relations if relation.is_a("IfcRelDefinesByType"))
    return text_of(next(types, None), "PredefinedType")
