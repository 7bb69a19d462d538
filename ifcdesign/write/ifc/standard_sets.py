"""The standard's own sets for concrete and for the pitch of bars, where neither an element nor its type has them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import ifcopenshell.util.element

from ifcdesign.structure.cage import Cage
from ifcdesign.structure.member import Member
from ifcdesign.write.ifc.additions import Additions
from ifcdesign.write.ifc.signs import seal
from ifcdesign.write.property_sets import Property, label, present, text
from ifcdesign.write.step import reference

_CONCRETE_SET = "Pset_ConcreteElementGeneral"
_CONCRETE_CLASSES = ("IfcBeam", "IfcColumn", "IfcWall", "IfcMember", "IfcSlab", "IfcBuildingElementProxy")
# For each class: its set, and the property in it for the spacing of the links.
_PITCHES = {
    "IfcBeam": ("Pset_ReinforcementBarPitchOfBeam", "StirrupBarPitch"),
    "IfcColumn": ("Pset_ReinforcementBarPitchOfColumn", "HoopBarPitch"),
    "IfcWall": ("Pset_ReinforcementBarPitchOfWall", "HorizontalBarPitch"),
}


class StandardSets:
    def __init__(self, out: Additions) -> None:
        self._out = out
        names = {name.casefold() for name in (_CONCRETE_SET, *(name for name, _ in _PITCHES.values()))}
        self._holders = defaultdict[str, set[int]](set)
        for entity in out.original.by_type("IfcPropertySet"):
            if (name := str(entity[2]).strip().casefold()) in names:
                self._holders[name].update(_holders(out.original.model, entity))

    def add(self, member: Member, cage: Cage, number: int) -> None:
        out = self._out
        for name, properties in self._sets(member, cage, out.original.model.by_id(number)):
            if properties and number not in self._holders[name.casefold()]:
                description = seal((key, value) for key, _, value in properties)
                out.property_set(
                    out.set_ids(member.global_id, name), name, properties, [reference(number)], description
                )

    def _sets(self, member: Member, cage: Cage, element: Any) -> Iterator[tuple[str, list[Property]]]:
        if any(map(element.is_a, _CONCRETE_CLASSES)):
            yield _CONCRETE_SET, self._concrete(member, cage)
        for ifc_class, (name, key) in _PITCHES.items():
            if cage.links and element.is_a(ifc_class):
                # The set has room for one spacing, and the closest is safe everywhere.
                pitch = self._length(key, min(links.spacing for links in cage.links))
                vertical = self._length("VerticalBarPitch", cage.mesh.spacing) if cage.mesh else None
                if (ifc_class == "IfcWall") == bool(vertical):
                    yield name, present(text("Description", f"{cage.summary} ({cage.source})"), pitch, vertical)

    def _concrete(self, member: Member, cage: Cage) -> list[Property]:
        """A grade or an exposure that we only assumed must not come to look like the model's own."""
        exposure, cover = ", ".join(member.settings.exposure or ()), self._length("ConcreteCoverAtLinks", cage.cover)
        if self._out.is_ifc2x3:
            return present(label("EnvironmentalClass", exposure), cover)
        grade = member.material.grade if member.material.origin.stated else None
        return present(label("StrengthClass", grade), label("ExposureClass", exposure), cover)

    def _length(self, name: str, mm: float) -> Property | None:
        return (name, "IfcPositiveLengthMeasure", self._out.length(round(mm))) if 1 <= mm < 1e6 else None


def _holders(model: Any, property_set: Any) -> Iterator[int]:
    for user in model.get_inverse(property_set):
        for owner in (user[4] or ()) if user.is_a("IfcRelDefinesByProperties") else (user,):
            yield owner.id()
            if owner.is_a("IfcTypeObject"):
                yield from (element.id() for element in ifcopenshell.util.element.get_types(owner))
