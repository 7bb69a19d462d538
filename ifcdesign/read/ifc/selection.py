"""Which entries of the project file select which elements."""

import re
import unicodedata
from collections import defaultdict
from functools import cached_property

import ifcopenshell
import ifcopenshell.guid

from ifcdesign.read.global_ids import GLOBAL_ID
from ifcdesign.read.ifc.damage import part_of_itself
from ifcdesign.read.ifc.properties import Entity
from ifcdesign.read.project import Project
from ifcdesign.read.typed import shown
from ifcdesign.structure.problems import Notice

_TEKLA_GUID = re.compile(r"(?:ID)?([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})", re.IGNORECASE)
_BY_NAME = re.compile(r'(?:(Ifc\w+)\s*,\s*)?(Name|Tag)\s*=\s*(?:"([^"\\]*)"|(?!(?:NULL|TRUE|FALSE)$)([\w-]+))')
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*"|(?<=[=.,+\s])/[^/]+/')
_CLASS = re.compile(r"(?:^|[,+!])\s*(Ifc\w+)\s*(?=$|[,+])", re.IGNORECASE)
_LOOKS_UP = re.compile(r"\b(?:parent|location|container|space|storey|building|site)\b")
_STRAIGHT = str.maketrans("“”„\u00a0\u202f", '"""  ')
_MEND = "Write it like 'IfcColumn, Name=C1', or give a GlobalId. Put a value with spaces or dots in \"quotes\"."
_MEND_NESTING = "Export the model again, or select by name or GlobalId."


class Selection:
    """The entries of one list of the project file, `members` or `floors`, each evaluated once."""

    def __init__(self, model: ifcopenshell.file, project: Project, table: str) -> None:
        self._model, self._project, self._table = model, project, table
        self._direct: defaultdict[int, list[int]] = defaultdict(list)
        self._passed_on: defaultdict[int, list[int]] = defaultdict(list)
        self.by_id: set[int] = set()
        self.notices: list[Notice] = []
        matches: dict[str, list[Entity]] = {}
        for index, entry in enumerate(getattr(project, table)):
            selector = entry.select.translate(_STRAIGHT)
            if ids := _global_ids(selector):
                self.by_id.add(index)
            if selector not in matches:
                matches[selector] = self._identified(ids, index) if ids else self._searched(selector, index)
            self._record(matches[selector], selector, index)

    def entries(self, element: Entity, *holders: Entity | None) -> list[int]:
        """The entries that select the element, its type or its assembly, in the order of the file."""
        indirect = (index for holder in holders if holder for index in self._passed_on.get(holder.id(), ()))
        return sorted({*self._direct.get(element.id(), ()), *indirect})

    def _record(self, matched: list[Entity], selector: str, index: int) -> None:
        # An assembly has no material and a type no storey, so `material != X` matches them by accident.
        syntax = _QUOTED.sub("", selector).lower()
        negated = "!" in syntax or "null" in syntax
        classes = _CLASS.findall(syntax)
        assemblies = index in self.by_id or not negated or "ifcelementassembly" in classes
        types = index in self.by_id or any(name.endswith("type") for name in classes)
        for entity in matched:
            self._direct[entity.id()].append(index)
            if types if entity.is_a("IfcTypeObject") else assemblies:
                self._passed_on[entity.id()].append(index)
        useful = ("IfcElement", "IfcStructuralMember", *(("IfcTypeObject",) if types else ()))
        if not any(entity.is_a(name) for entity in matched for name in useful):
            self._warn(index, f"{shown(selector)} matches no element.")

    def _identified(self, ids: list[str], index: int) -> list[Entity]:
        missing = [name for name in ids if name not in self._by_global_id]
        if missing and len(missing) < len(ids):
            self._warn(index, f"{shown(', '.join(missing))} matches no element.")
        return [entity for name in ids for entity in self._by_global_id.get(name, ())]

    def _searched(self, selector: str, index: int) -> list[Entity]:
        """Text copied on a Mac may spell `ä` as `a` and a mark, where the model has one letter."""
        composed = unicodedata.normalize("NFC", selector)
        return self._filtered(selector, index) or (self._filtered(composed, index) if composed != selector else [])

    def _filtered(self, selector: str, index: int) -> list[Entity]:
        # A project may name thousands of members one by one, and the general search reads the whole model each time.
        if simple := _BY_NAME.fullmatch(selector):
            named = self._by_attribute.get((simple[2], simple[4] or simple[3]), [])
            return [entity for entity in named if not simple[1] or entity.is_a(simple[1])]
        from ifcopenshell.util.selector import filter_elements  # Its grammar is compiled on import.

        written = _CLASS.sub(lambda match: re.sub("ifc", "Ifc", match[0], count=1, flags=re.IGNORECASE), selector)
        location = (self._table, index, "select")
        # The library would follow the circle for ever.
        if _LOOKS_UP.search(selector) and self._circle:
            problem = (
                f"{shown(selector)} cannot be used, since entity #{self._circle} of the model is a part of itself."
            )
            raise self._project.refuse(location, problem, _MEND_NESTING)
        try:
            matched = list(filter_elements(self._model, written))
        except Exception as error:  # The parser's errors and those of a user's regular expression share no base.
            if isinstance(getattr(error, "orig_exc", error), RecursionError):
                problem = f"{shown(selector)} cannot be used, since the parts of the model are nested too deeply."
                raise self._project.refuse(location, problem, _MEND_NESTING) from None
            column = getattr(error, "column", -1)
            where = f" from letter {column} on" if column > 0 else ""
            raise self._project.refuse(
                location, f"{shown(selector)} cannot be read as a selector{where}.", _MEND
            ) from None
        for name in _CLASS.findall(_QUOTED.sub("", selector)) if matched else ():
            if not self._is_class(name):
                self._warn(index, f"{shown(name)} is no class of {self._model.schema} and matches no element.")
        return matched

    def _is_class(self, name: str) -> bool:
        try:
            self._model.by_type(name)
        except RuntimeError:
            return False
        return True

    def _warn(self, index: int, problem: str) -> None:
        error = self._project.refuse((self._table, index, "select"), problem, "Correct or remove the entry.")
        self.notices.append(Notice("unmatched_selector", str(error)))

    @cached_property
    def _circle(self) -> int | None:
        return part_of_itself(self._model)

    @cached_property
    def _selectable(self) -> list[Entity]:
        return [*self._model.by_type("IfcProduct"), *self._model.by_type("IfcTypeProduct")]

    @cached_property
    def _by_global_id(self) -> dict[str, list[Entity]]:
        index = defaultdict(list)
        for entity in self._selectable:
            index[entity.GlobalId].append(entity)
        return dict(index)

    @cached_property
    def _by_attribute(self) -> dict[tuple[str, object], list[Entity]]:
        index = defaultdict(list)
        for entity in self._selectable:
            for attribute in ("Name", "Tag"):
                index[attribute, getattr(entity, attribute, None)].append(entity)
        return dict(index)


def _global_ids(selector: str) -> list[str]:
    """The ids of a selector that is nothing but GlobalIds or Tekla GUIDs."""
    ids = []
    for word in re.findall(r"[^\s,+]+", selector):
        if tekla := _TEKLA_GUID.fullmatch(word):
            word = ifcopenshell.guid.compress(tekla[1].replace("-", ""))
        if not GLOBAL_ID.fullmatch(word):
            return []
        ids.append(word)
    return ids
