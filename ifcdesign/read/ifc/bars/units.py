"""What the assembly around a bar says about the concrete that it belongs to."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.properties import Entity, entities
from ifcdesign.structure.member import Member

_SUPPORTS = ("IfcSlab", "IfcFooting", "IfcPile", "IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight")
_DEEPEST = 8
# An assembly with more bar entities than this is a cage with its couplers and spacers, not an embed with its anchors.
_MOST_ANCHORS = 12


@dataclass(frozen=True, slots=True)
class Unit:
    """`owners` are the GlobalIds of the members in the cast unit."""

    owners: tuple[str, ...] = ()
    is_support: bool = False
    is_embed: bool = False


class Units:
    def __init__(self, model: Entity, bars: Collection[Entity], members: Sequence[Member]) -> None:
        self._bars = {bar.id() for bar in bars}
        self._members = {member.global_id for member in members}
        self._wholes: dict[int, Entity] = {}
        self._parts: defaultdict[int, list[Entity]] = defaultdict(list)
        self._known: dict[int, Unit] = {}
        for relation in (*model.by_type("IfcRelAggregates"), *model.by_type("IfcRelNests")):
            for whole in entities(relation.RelatingObject, "IfcElement"):
                parts = entities(relation.RelatedObjects, "IfcElement")
                self._parts[whole.id()] += parts
                self._wholes |= {part.id(): whole for part in parts}

    def around(self, element: Entity, depth: int = 0) -> Unit:
        whole = self._wholes.get(element.id())
        if whole is None or depth > _DEEPEST:
            return Unit()
        if whole.id() not in self._known:
            self._known[whole.id()] = self._unit(whole) or self.around(whole, depth + 1)
        return self._known[whole.id()]

    def _unit(self, whole: Entity) -> Unit | None:
        """None for an assembly that only gathers bars."""
        parts = [whole, *self._parts[whole.id()]]
        others = [part for part in parts if part.id() not in self._bars and not part.is_a("IfcElementAssembly")]
        if owners := tuple(part.GlobalId for part in others if part.GlobalId in self._members):
            return Unit(owners)
        if any(part.is_a(name) for part in others for name in _SUPPORTS):
            return Unit(is_support=True)
        is_cast_unit = attribute(whole, "PredefinedType") == "REINFORCEMENT_UNIT"
        if others and not is_cast_unit and len(parts) - len(others) - 1 <= _MOST_ANCHORS:
            return Unit(is_embed=True)
        return None
