"""The appendix of one checked file, with what all of our entities in it have in common."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache, cached_property
from typing import Any

import ifcopenshell.util.unit

from ifcdesign.structure.space import Vector
from ifcdesign.write import step
from ifcdesign.write.identity import signed_global_id
from ifcdesign.write.ifc.earlier import Original
from ifcdesign.write.property_sets import Property
from ifcdesign.write.schema import Results

_POWERS = {"SQUARE_METRE": 2}


class Additions(step.Appendix):
    def __init__(self, original: Original, document: Results) -> None:
        super().__init__(original.text)
        self.original, self._document = original, document
        self.is_ifc2x3: bool = original.model.schema == "IFC2X3"
        self._single_value, self.point = cache(self._new_single_value), cache(self._new_point)
        self.direction = cache(self._new_direction)

    def global_id(self, *names: str) -> str:
        """The same on every run, unless an entity that stays in the file has it already."""
        while (global_id := signed_global_id(*names)) in self._taken:
            names = (global_id,)
        self._taken.add(global_id)
        return global_id

    def rooted(self, ifc_class: str, names: Sequence[str], *arguments: step.Argument) -> step.Token:
        return self.add(ifc_class, step.Token(f"'{self.global_id(ifc_class, *names)}'"), self.history, *arguments)

    def property_set(
        self,
        global_ids: Sequence[str],
        name: str,
        properties: Sequence[Property],
        objects: list[step.Token],
        description: str | None = None,
    ) -> None:
        """`global_ids` are those of the set and of its relationship."""
        values = list(map(self._single_value, properties))
        added = self.add("IfcPropertySet", global_ids[0], self.history, name, description, values)
        self.add("IfcRelDefinesByProperties", global_ids[1], self.history, None, None, objects, added)

    def set_ids(self, *names: str) -> list[str]:
        return [self.global_id(role, *names) for role in ("set", "relation")]

    def length(self, mm: float) -> float:
        """In the file's unit, to about a ten-thousandth of a millimetre."""
        return round(mm / self.mm_per_unit, 7 if self.mm_per_unit > 1 else 4) + 0.0

    def area(self, mm2: float) -> float:
        return float(f"{mm2 / 1e6 / self._m2_per_unit:.5g}")

    def angle(self, radians: float) -> float:
        return float(f"{radians / self._radians_per_unit:.10g}")

    @cached_property
    def mm_per_unit(self) -> float:
        return 1000 * self._unit("LENGTHUNIT")

    @cached_property
    def history(self) -> step.Token | None:
        """IFC2X3 demands one. Borrowing the file's own would put the engineer's name under our results."""
        if not self.is_ifc2x3:
            return None
        name, version = self._document.program.name, self._document.program.version
        # An application may be declared only once, and ours stays in the file with accepted bars or another's use.
        identifier = f"{name} {version}"
        kept = next((app for app in self.original.by_type("IfcApplication") if app[3] == identifier), None)
        for bar in self.original.earlier.kept[:1] if kept else ():
            if getattr(bar.OwnerHistory, "OwningApplication", None) == kept:
                return step.reference(bar.OwnerHistory.id())
        organisation = self.add("IfcOrganization", None, name, None, None, None)
        person = self.add("IfcPerson", None, name, None, None, None, None, None, None)
        user = self.add("IfcPersonAndOrganization", person, organisation, None)
        program = (
            step.reference(kept.id()) if kept else self.add("IfcApplication", organisation, version, name, identifier)
        )
        time = int(self._document.time.timestamp())
        return self.add("IfcOwnerHistory", user, program, None, step.Token(".ADDED."), time, None, None, time)

    @cached_property
    def _taken(self) -> set[object]:
        return {entity[0] for entity in self.original.by_type("IfcRoot")}

    @cached_property
    def _m2_per_unit(self) -> float:
        return self._unit("AREAUNIT")

    @cached_property
    def _radians_per_unit(self) -> float:
        return self._unit("PLANEANGLEUNIT")

    def _unit(self, unit_type: str) -> float:
        """Its size in SI units, which also stand for one that is missing or broken."""
        with suppress(AttributeError, LookupError, RecursionError, StopIteration, TypeError):
            units = self.original.model.by_type("IfcProject")[0].UnitsInContext.Units
            return _size(next(unit for unit in units if getattr(unit, "UnitType", None) == unit_type)) or 1.0
        return 1.0

    def _new_single_value(self, item: Property) -> step.Token:
        name, ifc_type, value = item
        return self.add("IfcPropertySingleValue", name, None, step.typed(ifc_type, value), None)

    def _new_point(self, mm: Vector) -> step.Token:
        return self.shared("IfcCartesianPoint", self.coordinates(mm))

    def coordinates(self, mm: Sequence[float]) -> step.Token:
        return step.Token(f"({step.encoded(*map(self.length, mm)).text})")

    def _new_direction(self, unit: Vector) -> step.Token:
        ratios = step.encoded(*(round(float(ratio), 9) + 0.0 for ratio in unit))
        return self.shared("IfcDirection", [ratios])


def _size(unit: Any) -> float:
    if unit.is_a("IfcSIUnit"):
        return float(ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix) ** _POWERS.get(unit.Name, 1))
    return float(unit.ConversionFactor.ValueComponent.wrappedValue) * _size(unit.ConversionFactor.UnitComponent)
