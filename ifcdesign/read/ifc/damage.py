"""Follows each malformed entity up to the elements that are made of it."""

from collections import defaultdict
from collections.abc import Iterator, Set
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

import ifcopenshell

from ifcdesign.read.ifc.properties import Entity

_INPUT_SET = "ifcdesign_input"
# Everything refers to these, and no shape or value depends on them.
_OF_NO_ACCOUNT = ("IfcRepresentationContext", "IfcOwnerHistory", "IfcDimensionalExponents")
_DEFINITIONS = ("IfcPropertyDefinition", "IfcTypeObject")
_RELATED, _RELATING = 4, 5
# By class: which attribute of the relationship holds the whole, and which its parts.
_HOLDING = {"IfcRelContainedInSpatialStructure": (5, 4)} | dict.fromkeys(
    ("IfcRelAggregates", "IfcRelNests", "IfcRelVoidsElement", "IfcRelFillsElement"), (4, 5)
)


@dataclass(frozen=True, slots=True)
class Damage:
    """Entity numbers. `spoilt` are malformed or made of what is. The `doubtful` may have lost a property."""

    malformed: frozenset[int] = frozenset()
    spoilt: frozenset[int] = frozenset()
    doubtful: frozenset[int] = frozenset()


def damage_from(model: ifcopenshell.file, malformed: frozenset[int]) -> Damage:
    reached = _made_of(model, malformed)
    spoilt, doubtful = set(reached), set[int]()
    for entity in map(model.by_id, reached):
        if entity.is_a("IfcRelVoidsElement"):
            spoilt.update(host.id() for host in _hosts(model, entity))
        elif entity.is_a("IfcRelAssociatesMaterial") and _gives_damage(entity, reached):
            spoilt.update(_elements(model, entity[_RELATED]))
        elif entity.is_a() in ("IfcRelDefinesByProperties", "IfcRelDefinesByType") and _gives_damage(entity, reached):
            is_input = any(_is_spoilt_input(each, reached) for each in _sets_in(entity[_RELATING]))
            (spoilt if is_input else doubtful).update(_elements(model, entity[_RELATED]))
    if len(openings := model.by_type("IfcOpeningElement")) > len(model.by_type("IfcRelVoidsElement")):
        astray = [opening for opening in openings if not opening.VoidsElements]
        spoilt.update(host.id() for host in _placed_on(model, astray))
        malformed |= {opening.id() for opening in astray}
    return Damage(malformed, frozenset(spoilt), frozenset(doubtful))


def part_of_itself(model: ifcopenshell.file) -> int | None:
    """The number of an element or a storey that is among its own wholes."""
    wholes = defaultdict[int, set[int]](set)
    for name, (whole, parts) in _HOLDING.items():
        for relation in model.by_type(name):
            for part in _entities(relation[parts]):
                wholes[part.id()].update(each.id() for each in _entities(relation[whole]))
    try:
        TopologicalSorter(wholes).prepare()
    except CycleError as error:
        return int(error.args[1][0])
    return None


def _made_of(model: ifcopenshell.file, malformed: Set[int]) -> set[int]:
    reached, waiting = set(malformed), list(malformed)
    while waiting:
        entity = model.by_id(waiting.pop())
        if any(map(entity.is_a, _OF_NO_ACCOUNT)):
            continue
        for user in model.get_inverse(entity):
            if user.id() not in reached and _depends(user, entity):
                reached.add(user.id())
                waiting.append(user.id())
    return reached


def _depends(user: Entity, used: Entity) -> bool:
    if used.is_a("IfcProduct"):
        return bool(user.is_a("IfcRelVoidsElement"))
    # A type's shape reaches an element only as that element's own mapped item.
    return not (user.is_a("IfcTypeObject") and used.is_a("IfcRepresentationMap"))


def _gives_damage(relation: Entity, reached: Set[int]) -> bool:
    """Whether the fault is in what the relationship gives. One lost element in its list does not harm the others."""
    found = _entities(relation[_RELATING])
    return not found or any(each.id() in reached or not _can_be_given(each) for each in found)


def _can_be_given(entity: Entity) -> bool:
    return bool(entity.is_a().startswith("IfcMaterial") or any(map(entity.is_a, _DEFINITIONS)))


def _hosts(model: ifcopenshell.file, voiding: Entity) -> list[Entity]:
    hosts = [host for host in _entities(voiding[4]) if host.is_a("IfcElement")]
    return hosts or _placed_on(model, [each for each in _entities(voiding[5]) if each.is_a("IfcProduct")])


def _placed_on(model: ifcopenshell.file, openings: list[Entity]) -> list[Entity]:
    """An opening is placed relative to its host, which shows the host where nothing else does."""
    placements = (each for opening in openings for each in _entities(opening.ObjectPlacement))
    parents = (parent for each in placements if each.is_a("IfcLocalPlacement") for parent in _entities(each[0]))
    return [user for parent in parents for user in model.get_inverse(parent) if user.is_a("IfcElement")]


def _elements(model: ifcopenshell.file, related: object) -> Iterator[int]:
    """A type stands for its elements."""
    for entity in _entities(related):
        yield entity.id()
        for user in model.get_inverse(entity) if entity.is_a("IfcTypeObject") else ():
            if user.is_a("IfcRelDefinesByType"):
                yield from (each.id() for each in _entities(user[_RELATED]))


def _sets_in(given: object) -> Iterator[Entity]:
    for entity in _entities(given):
        yield from _entities(entity.HasPropertySets) if entity.is_a("IfcTypeObject") else [entity]


def _is_spoilt_input(entity: Entity, reached: Set[int]) -> bool:
    return entity.id() in reached and entity.is_a("IfcPropertySet") and str(entity[2]).strip().casefold() == _INPUT_SET


def _entities(value: object) -> list[Entity]:
    if isinstance(value, tuple):
        return [entity for item in value for entity in _entities(item)]
    if isinstance(value, ifcopenshell.entity_instance):
        return [value] if value.id() else _entities(value[0])
    return []
