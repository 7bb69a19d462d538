"""Finds what an earlier run added to a model, and takes it out of the file's text.

Nothing is known by its number or its place in the file, since another tool may have renumbered, merged or shared it.
"""

import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import ifcopenshell

from ifcdesign.write import step
from ifcdesign.write.identity import is_global_id, is_signed
from ifcdesign.write.ifc import signs
from ifcdesign.write.ifc.bar_sets import accepted_bars
from ifcdesign.write.schedule.marks import Accepted

Entity = Any


@dataclass(frozen=True, slots=True, eq=False)
class Earlier:
    """`doomed` are the bars, types and sets that go. `kept` are our bars that stay, and `accepted` what they say."""

    doomed: frozenset[int]
    kept: tuple[Entity, ...]
    accepted: tuple[Accepted, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Original:
    """The user's own `text`: that of `model`, less the `removed` entities."""

    model: ifcopenshell.file
    text: bytes
    removed: Set[int]
    earlier: Earlier

    def by_type(self, ifc_class: str) -> list[Entity]:
        return [entity for entity in self.model.by_type(ifc_class) if entity.id() not in self.removed]


def original_of(model: ifcopenshell.file, source: Path | None, earlier: Earlier) -> Original:
    """`source` is the file that `model` was read from. `model` is not changed."""
    text = _source_text(source, model) or model.to_string().encode("utf-8", "surrogateescape")
    if not earlier.doomed:
        return Original(model, text, frozenset(), earlier)
    removed, referrers = _with_all_they_own(model, step.references(text), earlier.doomed)
    return Original(model, step.without(text, removed, referrers), removed, earlier)


def earlier_additions(model: ifcopenshell.file, *, keep_bars: bool) -> Earlier:
    sets = model.by_type("IfcPropertySet")
    doomed = {entity.id() for entity in sets if entity[2] in (signs.RESULT_SET, signs.REINFORCEMENT_SET)}
    doomed.update(entity.id() for entity in sets if _is_sealed(entity))
    definitions = [entity for entity in sets if entity[2] in (signs.SUGGESTION_SET, signs.BAR_SET)]
    if model.schema != "IFC2X3":
        definitions += [entity for entity in model.by_type("IfcReinforcingBarType") if entity[8] == signs.SUGGESTION]
    described = {entity: _described_by(model, entity) for entity in definitions}
    stated = defaultdict[int, dict[object, object]](dict)
    for definition, numbers in described.items():
        values = _values(definition) if definition.is_a("IfcPropertySet") else {}
        for number in numbers:
            stated[number] |= values
    bars = list(_our_bars(model, stated))
    if not keep_bars:
        doomed.update(bar.id() for bar in bars)
    doomed.update([definition.id() for definition, numbers in described.items() if numbers <= doomed])
    kept = tuple(bars) if keep_bars else ()
    return Earlier(frozenset(doomed), kept, accepted_bars(stated[bar.id()] for bar in kept))


def _our_bars(model: ifcopenshell.file, stated: Mapping[int, Mapping[object, object]]) -> Iterator[Entity]:
    """A copy that somebody made has our marks but a GlobalId of its own, and is theirs.

    Where a tool gave every element a new GlobalId, the host that our bar names is gone too.
    """
    global_ids = cache(lambda: {product[0] for product in model.by_type("IfcProduct")})
    for bar in model.by_type("IfcReinforcingBar"):
        host = stated.get(bar.id(), {}).get("Host")
        if is_signed(bar[0]) or (host and bar[4] == signs.SUGGESTION and host not in global_ids()):
            yield bar


def _is_sealed(entity: Entity) -> bool:
    description = entity[3]
    is_marked = isinstance(description, str) and description.startswith(signs.SEAL_START)
    return is_marked and description == signs.seal(_values(entity).items())


def _values(property_set: Entity) -> dict[object, object]:
    return {
        item[0]: getattr(item[2], "wrappedValue", None) if item.is_a("IfcPropertySingleValue") else None
        for item in entities_in(property_set[4])
    }


def _described_by(model: ifcopenshell.file, definition: Entity) -> set[int]:
    relations = (user for user in model.get_inverse(definition) if user.is_a("IfcRelDefines"))
    return {entity.id() for relation in relations for entity in entities_in(relation[4])}


def _source_text(source: Path | None, model: ifcopenshell.file) -> bytes | None:
    """None where the file is gone, or was exported anew while we were checking it."""
    if source is None:
        return None
    with suppress(OSError, zipfile.BadZipFile):
        text = _unzipped(source) if zipfile.is_zipfile(source) else source.read_bytes()
        found = {product.id(): product[0] for product in model.by_type("IfcProduct")}
        expected = {number: guid for number, guid in found.items() if isinstance(guid, str) and is_global_id(guid)}
        return text if step.holds(text, expected) else None
    return None


def _unzipped(source: Path) -> bytes:
    with zipfile.ZipFile(source) as archive:
        models = [entry for entry in archive.infolist() if entry.filename.lower().endswith(".ifc")]
        return archive.read(max(models, key=lambda entry: entry.file_size)) if models else b""


def _with_all_they_own(
    model: ifcopenshell.file, references: dict[int, list[int]], doomed: Set[int]
) -> tuple[set[int], set[int]]:
    """The entities to remove, and those of others that list one of them.

    Shapes, properties and owner histories go with their owners, unless something that stays uses them too.
    """
    users = [model.by_id(number) for number, used in references.items() if not doomed.isdisjoint(used)]
    relations = [user for user in users if _relates_only(user, doomed)]
    roots = {*doomed, *(relation.id() for relation in relations)}
    layers = {layer.id(): layer for layer in model.by_type("IfcPresentationLayerAssignment")}
    # A relationship owns only its history, a layer nothing that lies on it, and a solid its colour.
    owns = references | {relation.id(): [each.id() for each in entities_in(relation[1])] for relation in relations}
    owns |= {number: [each.id() for each in entities_in(tuple(layer)[3:])] for number, layer in layers.items()}
    for styled in model.by_type("IfcStyledItem"):
        for item in entities_in(styled[0]):
            owns[item.id()] = [*owns.get(item.id(), ()), styled.id()]
    contexts = {context.id() for context in model.by_type("IfcRepresentationContext")}
    owned = _reached(roots, owns, contexts)
    removed = owned - _reached(owns.keys() - owned, owns, roots)
    on_layers = {number: {item.id() for item in entities_in(layer[2])} for number, layer in layers.items()}
    removed |= {number for number, items in on_layers.items() if items and items <= removed}
    listing = (number for number, items in on_layers.items() if not items.isdisjoint(removed))
    return removed, {*(user.id() for user in users), *listing} - removed


def _reached(start: Iterable[int], owns: Mapping[int, list[int]], barred: Set[int]) -> set[int]:
    reached = set(start)
    edge = reached
    while edge:
        edge = {used for number in edge for used in owns.get(number, ())} - reached - barred
        reached |= edge
    return reached


def _relates_only(user: Entity, doomed: Set[int]) -> bool:
    """Whether this is a relationship that has nothing left to say without what we remove."""
    if not user.is_a("IfcRelationship"):
        return False
    ends = (entities_in(user[index]) for index in reversed(range(4, len(user))))
    return any(end and all(entity.id() in doomed for entity in end) for end in ends)


def entities_in(value: object) -> list[Entity]:
    """The entities in an attribute's value, through lists and typed values."""
    if isinstance(value, tuple):
        return [entity for item in value for entity in entities_in(item)]
    if isinstance(value, ifcopenshell.entity_instance):
        return [value] if value.id() else entities_in(value[0])
    return []
