"""The property sets of a model's elements, each read once.

Relationships are walked forwards from the model's lists, so a missing or wrong reference loses only itself.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, Self, TypeAlias

import ifcopenshell
import ifcopenshell.util.unit

from ifcdesign.read.ifc.attributes import attribute

Entity: TypeAlias = Any
Sets: TypeAlias = Mapping[str, Mapping[str, Any]]

# For each measure: the type of its unit, and the size of its SI unit in N and mm.
_MEASURES = {
    "IfcLengthMeasure": ("LENGTHUNIT", 1e3),
    "IfcPositiveLengthMeasure": ("LENGTHUNIT", 1e3),
    "IfcNonNegativeLengthMeasure": ("LENGTHUNIT", 1e3),
    "IfcForceMeasure": ("FORCEUNIT", 1.0),
    "IfcTorqueMeasure": ("TORQUEUNIT", 1e3),
    "IfcPressureMeasure": ("PRESSUREUNIT", 1e-6),
}
_SI_SIZE = dict(_MEASURES.values())
_OUR_OUTPUT = ("ifcdesign_result", "ifcdesign_reinforcement")
# Tekla writes this for a number that nobody filled in.
_UNSET_NUMBER = -2147483648
_DEEPEST_UNIT = 8


class Measure(float):
    """A length, force, moment or stress. As a float it is the file's own number; `converted` is in N, mm and MPa.

    `unit_type` is IFC's, such as `LENGTHUNIT`. Where `declared` is false the file gives no unit, and SI was taken.
    """

    __slots__ = ("converted", "declared", "unit_type")
    converted: float
    declared: bool
    unit_type: str

    def __new__(cls, number: float, unit_type: str, si_per_unit: float | None) -> Self:
        measure = super().__new__(cls, number)
        measure.converted = float(f"{number * (si_per_unit or 1) * _SI_SIZE[unit_type]:.12g}")
        measure.declared, measure.unit_type = si_per_unit is not None, unit_type
        return measure


class Properties:
    """Values are text, bool, int, float, `Measure`, or a tuple of these for a list. An empty value is left out.

    A nameless set has the name "". The sets that this product writes are never returned.
    """

    def __init__(self, model: ifcopenshell.file) -> None:
        self._units = _project_units(model)
        self._definitions: defaultdict[int, list[Entity]] = defaultdict(list)
        self._types: dict[int, Entity] = {}
        self._sets: dict[int, tuple[str, dict[str, Any]]] = {}
        self._values: dict[int, tuple[tuple[str, Any], ...]] = {}
        self._own: dict[int, Sets] = {}
        for relation in model.by_type("IfcRelDefinesByProperties"):
            definitions = entities(relation.RelatingPropertyDefinition, "IfcPropertySet")
            for element in entities(relation.RelatedObjects) if definitions else ():
                self._definitions[element.id()] += definitions
        for relation in model.by_type("IfcRelDefinesByType"):
            for element_type in entities(relation.RelatingType, "IfcTypeObject"):
                self._types |= {element.id(): element_type for element in entities(relation.RelatedObjects)}

    def of(self, element: Entity) -> Sets:
        """The element's sets by name, with each of its own values over that of its type."""
        own, element_type = self.own(element), self.type_of(element)
        inherited = self.own(element_type) if element_type else None
        if not inherited:
            return own
        return {**inherited, **{name: {**inherited.get(name, {}), **values} for name, values in own.items()}}

    def own(self, owner: Entity) -> Sets:
        """The sets of an element or a type itself."""
        key = owner.id()
        if key not in self._own:
            held = entities(owner.HasPropertySets, "IfcPropertySet") if owner.is_a("IfcTypeObject") else []
            sets: dict[str, Mapping[str, Any]] = {}
            for definition in (*held, *self._definitions.get(key, ())):
                name, values = self._set(definition)
                if values:
                    sets[name] = {**sets[name], **values} if name in sets else values
            self._own[key] = sets
        return self._own[key]

    def type_of(self, element: Entity) -> Entity | None:
        return self._types.get(element.id())

    def values(self, properties: object) -> dict[str, Any]:
        """The values of a list of IfcProperty, by name."""
        values: dict[str, Any] = {}
        for entity in entities(properties):
            key = entity.id()
            if key not in self._values:
                self._values[key] = tuple(self._read(entity))
            values.update(self._values[key])
        return values

    def measure(self, number: float, unit_type: str) -> Measure:
        """A number in the project's unit of that type."""
        return Measure(number, unit_type, self._units.get(unit_type))

    def _set(self, definition: Entity) -> tuple[str, dict[str, Any]]:
        key = definition.id()
        if key not in self._sets:
            name = text_of(definition.Name)
            self._sets[key] = name, {} if name.casefold() in _OUR_OUTPUT else self.values(definition.HasProperties)
        return self._sets[key]

    def _read(self, entity: Entity) -> Iterator[tuple[str, Any]]:
        match entity.is_a():
            case "IfcPropertySingleValue":
                value = self._value(entity[2], entity[3])
            case "IfcPropertyEnumeratedValue" | "IfcPropertyListValue":
                unit = attribute(entity, "Unit")
                items = [found for item in entities(entity[2]) if (found := self._value(item, unit)) is not None]
                value = tuple(items) if len(items) > 1 else next(iter(items), None)
            case _:
                return
        if value is not None:
            yield text_of(entity[0]), value

    def _value(self, typed: Any, unit: Any) -> Any:
        if not isinstance(typed, ifcopenshell.entity_instance) or typed.id():
            return typed if isinstance(typed, str | int | float) else None
        value, kind = typed[0], typed.is_a()
        if isinstance(value, str):
            return None if kind == "IfcLogical" or not value.strip() else value
        if not isinstance(value, int | float) or value == _UNSET_NUMBER:
            return None
        unit_type = _MEASURES[kind][0] if kind in _MEASURES else attribute(unit, "UnitType")
        if unit_type not in _SI_SIZE:
            return value
        return Measure(value, unit_type, si_per_unit(unit)) if unit else self.measure(value, unit_type)


def entities(value: object, ifc_class: str | None = None) -> list[Entity]:
    """The entities in an attribute that should hold one or a list, without whatever else a damaged file has there."""
    if isinstance(value, ifcopenshell.entity_instance):
        value = value[0] if value.is_a() == "IfcPropertySetDefinitionSet" else (value,)
    if not isinstance(value, tuple | list):
        return []
    return [
        item
        for item in value
        if isinstance(item, ifcopenshell.entity_instance) and (ifc_class is None or item.is_a(ifc_class))
    ]


def text_of(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""


def _project_units(model: ifcopenshell.file) -> dict[str, float | None]:
    assigned = (attribute(project.UnitsInContext, "Units") for project in model.by_type("IfcProject")[:1])
    units = [unit for units in assigned for unit in entities(units) if attribute(unit, "UnitType") in _SI_SIZE]
    return {unit.UnitType: si_per_unit(unit) for unit in reversed(units)}


def si_per_unit(unit: Entity, depth: int = 0) -> float | None:
    """None for a unit that is broken or is defined by itself."""
    if depth > _DEEPEST_UNIT or not isinstance(unit, ifcopenshell.entity_instance):
        return None
    if unit.is_a("IfcSIUnit"):
        prefix: float = ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix)
        return prefix ** {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1) * (1e-3 if unit.Name == "GRAM" else 1)
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        size = attribute(attribute(factor, "ValueComponent"), "wrappedValue")
        base = si_per_unit(attribute(factor, "UnitComponent"), depth + 1)
        return base * size if base and isinstance(size, int | float) else None
    product = None
    for element in entities(attribute(unit, "Elements"), "IfcDerivedUnitElement"):
        base = si_per_unit(element.Unit, depth + 1)
        if not base or not isinstance(element.Exponent, int):
            return None
        product = (product or 1) * base**element.Exponent
    return product
