"""Finds what the exporting program wrote about an element, in the places that `rules/exporters.toml` lists."""

import fnmatch
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import ifcopenshell

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.properties import Entity, Properties, entities, text_of
from ifcdesign.read.project import ExporterMap
from ifcdesign.read.rules import load_rules
from ifcdesign.read.typed import folded
from ifcdesign.structure.origin import Origin, Source

_ATTRIBUTES = ("Name", "Description", "ObjectType", "Tag", "ProfileName")
_DEEPEST_SOLID = 20


@dataclass(frozen=True, slots=True)
class Found:
    """A value and its place. A lower `rank` is a place that is listed earlier."""

    rank: int
    place: str
    value: Any

    @property
    def origin(self) -> Origin:
        return Origin(Source.MODEL, self.place)

    @property
    def text(self) -> str:
        items = self.value if isinstance(self.value, tuple) else (self.value,)
        return ", ".join(f"{item:.15g}" if isinstance(item, float) else str(item).strip() for item in items)


class Exporters:
    """`doubts_false` says that this program writes LoadBearing = false unasked."""

    def __init__(self, model: ifcopenshell.file, properties: Properties, own: ExporterMap) -> None:
        program = _program(model)
        shipped = load_rules("exporters")["exporters"]
        sections = [rules for rules in shipped if re.search(rules.get("written_by", ""), program, re.I | re.M)]
        self.doubts_false = any(section.get("doubts_false") for section in sections)
        self._properties = properties
        self._own = own
        self._places = [
            (key, re.compile(fnmatch.translate(folded(place).replace("[", "[[]"))), place)
            for section in (own.model_dump(), *sections)
            for key in ExporterMap.model_fields
            for place in section.get(key, ())
        ]
        self._uses: dict[tuple[str, str], list[tuple[str, int]]] = {}
        self._found: dict[int, dict[str, list[Found]]] = {}

    def find(self, key: str, *owners: Entity | None) -> list[Found]:
        """Every value for a key of `ExporterMap`: owner by owner, and for each the best place first."""
        return [item for owner in owners if owner is not None for item in self._of(owner).get(key, ())]

    def unseen(self) -> list[tuple[str, str]]:
        """The keys and places of the project file that no element asked about so far has."""
        seen = {rank for uses in self._uses.values() for _, rank in uses}
        count = sum(len(places) for places in self._own.model_dump().values())
        return [(key, place) for rank, (key, _, place) in enumerate(self._places[:count]) if rank not in seen]

    def _of(self, owner: Entity) -> dict[str, list[Found]]:
        if (known := self._found.get(owner.id())) is None:
            known = {}
            for key, item in sorted(self._written_on(owner), key=lambda pair: pair[1].rank):
                known.setdefault(key, []).append(item)
            self._found[owner.id()] = known
        return known

    def _written_on(self, owner: Entity) -> Iterator[tuple[str, Found]]:
        for set_name, values in self._properties.of(owner).items():
            for name, value in values.items():
                for key, rank in self._uses_of(set_name, name):
                    yield key, Found(rank, f"{set_name}.{name}".lstrip("."), value)
        owner_class = owner.is_a()
        for name in _ATTRIBUTES:
            if (uses := self._uses_of(owner_class, f"@{name}")) and (text := _attribute(owner, name)):
                yield from ((key, Found(rank, f"the attribute {name}", text)) for key, rank in uses)

    def _uses_of(self, set_name: str, name: str) -> list[tuple[str, int]]:
        if (uses := self._uses.get((set_name, name))) is None:
            spellings = () if folded(set_name) == "ifcdesign_input" else (folded(name), folded(f"{set_name}.{name}"))
            uses = self._uses[set_name, name] = [
                (key, rank) for rank, (key, pattern, _) in enumerate(self._places) if any(map(pattern.match, spellings))
            ]
        return uses


def _program(model: ifcopenshell.file) -> str:
    header = model.header.file_name
    names = [application.ApplicationFullName for application in model.by_type("IfcApplication")]
    return "\n".join(map(text_of, (header.originating_system, header.preprocessor_version, *names)))


def _attribute(owner: Entity, name: str) -> str:
    if name == "ProfileName":
        shapes = entities(attribute(attribute(owner, "Representation"), "Representations"))
        bodies = [shape for shape in shapes if attribute(shape, "RepresentationIdentifier") == "Body"]
        return _profile_name(bodies[0]) if bodies else ""
    return text_of(attribute(owner, name))


def _profile_name(item: Entity) -> str:
    """Follows a body through its mapping and its cuts to the first swept profile."""
    for _ in range(_DEEPEST_SOLID):
        kind = item.is_a()
        if kind.endswith("ProfileDef"):
            return text_of(item.ProfileName)
        steps = ("Items", "SweptArea", "MappingSource", "MappedRepresentation", "FirstOperand")
        inner = next((entities(value) for step in steps if (value := attribute(item, step)) is not None), None)
        if not inner:
            break
        item = inner[0]
    return ""
