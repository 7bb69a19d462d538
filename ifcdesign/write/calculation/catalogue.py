"""The formulas as they are kept: the files of the folder `formulas`.

A table has the check `ids` that it serves, the names that it gives to the two `sides` (demand and resistance), its
`steps`, and perhaps a condition `when`; the first table that holds is used. A step is

    name [= formula] [if condition] [: words]

Names are those of the check's values and forces without their units. Arithmetic is in N, mm, MPa and radians. Of the
steps for one name, the first is used whose condition holds and whose names the check has. `@block a b` stands for the
steps of that entry of `[blocks]`, with `{0}` and `{1}` filled in.
"""

import ast
import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from types import CodeType
from typing import Any

from ifcdesign.write.calculation.expressions import names_in

_STEP = re.compile(r"(\w+)(?: = (.+?))?(?: if (.+?))?(?:: (.+))?")
_KEYWORD = re.compile(r"\blambda\b")


@dataclass(frozen=True, slots=True, eq=False)
class Expression:
    tree: ast.expr
    code: CodeType
    names: frozenset[str]

    @classmethod
    def of(cls, text: str) -> "Expression":
        tree = ast.parse(identifiers(text).replace("^", "**"), mode="eval")
        return cls(tree.body, compile(tree, text, "eval"), names_in(tree))


@dataclass(frozen=True, slots=True, eq=False)
class Entry:
    """One way to a figure. `names` are all that it needs, its own included."""

    text: str
    name: str
    formula: Expression | None
    condition: Expression | None
    words: str
    names: frozenset[str]

    @classmethod
    def of(cls, text: str) -> "Entry":
        found = _STEP.fullmatch(text)
        if found is None:
            raise ValueError(f"{text} is no step")
        name = identifiers(found[1])
        formula, condition = (Expression.of(part) if part else None for part in (found[2], found[3]))
        names = frozenset({name}).union(*(part.names for part in (formula, condition) if part))
        return cls(text, name, formula, condition, found[4] or "", names)


@dataclass(frozen=True, slots=True, eq=False)
class Method:
    """`ways` has the entries for each figure, in the order of the calculation."""

    sides: tuple[str, str]
    when: Expression | None
    ways: tuple[tuple[Entry, ...], ...]


class Catalogue:
    """Parses a table when it is first asked for. A check that has none gets only its utilisation."""

    def __init__(self) -> None:
        self._blocks: dict[str, list[str]] = {}
        self._tables: defaultdict[str, list[dict[str, Any]]] = defaultdict(list)
        for file in sorted((files(__package__) / "formulas").iterdir(), key=lambda file: file.name):
            content = tomllib.loads(file.read_text(encoding="utf-8"))
            self._blocks |= content.get("blocks", {})
            for table in content.get("check", ()):
                for check_id in table["ids"]:
                    self._tables[check_id].append(table)
        self._methods: dict[str, list[Method]] = {}

    @property
    def ids(self) -> set[str]:
        return set(self._tables)

    def methods(self, check_id: str) -> list[Method]:
        if check_id not in self._methods:
            self._methods[check_id] = [*map(self._method, self._tables.get(check_id, ())), self._method({})]
        return self._methods[check_id]

    def _method(self, table: Mapping[str, Any]) -> Method:
        demand, resistance = table.get("sides", ("demand", "resistance"))
        own = [*table.get("steps", ()), f"@ratio {demand} {resistance}"]
        ways = defaultdict(list)
        for entry in map(Entry.of, self._expanded(own)):
            ways[entry.name].append(entry)
        when = Expression.of(table["when"]) if "when" in table else None
        return Method((identifiers(demand), identifiers(resistance)), when, tuple(map(tuple, ways.values())))

    def _expanded(self, steps: Sequence[str]) -> Iterator[str]:
        for step in steps:
            if step.startswith("@"):
                block, *arguments = step[1:].split()
                yield from self._expanded([text.format(*arguments) for text in self._blocks[block]])
            else:
                yield step


def identifiers(text: str) -> str:
    return _KEYWORD.sub("lambda_", text)
