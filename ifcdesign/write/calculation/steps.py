"""A check as formula, values and result. A formula is shown only if it gives its figure from the check's values."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import CodeType
from typing import Any, NamedTuple

from ifcdesign.write.calculation.catalogue import Catalogue, Entry, Method, identifiers
from ifcdesign.write.calculation.expressions import CONSTANTS, FUNCTIONS, UNITS, in_figures, in_symbols
from ifcdesign.write.calculation.symbols import NO_UNIT, Unit, split_unit, symbol, unit_of
from ifcdesign.write.figures import pair_text, ratio_text, value_text
from ifcdesign.write.member_schema import CheckInfo
from ifcdesign.write.records import Scalar

# The figures have five digits, forces three decimals and ratios four.
_RELATIVE, _OF_A_UNIT, _OF_A_RATIO = 1e-3, 1e-3, 1e-4
_SLOT = re.compile(r"\{(\w+)\}")
_KNOWN = {"__builtins__": {}, **FUNCTIONS, **UNITS, **{name: size for name, (size, _) in CONSTANTS.items()}}


@dataclass(frozen=True, slots=True)
class Step:
    """One line: `symbol = formula = template, filled in = figure unit`, then the `words`.

    `key` names the figure, and each `{key}` in `template` stands for one. A key is `demand`, `resistance` or
    `utilisation`, or one of the check's `values` or `forces`. A negative figure goes into a template in brackets; the
    units are already there. A step that is numerical has only `words`, which are English, and no formula or template.
    """

    key: str
    symbol: str
    unit: str
    formula: str = ""
    template: str = ""
    words: str = ""


class Line(NamedTuple):
    """A step with its figures. `filled` is empty where it would say nothing new."""

    symbol: str
    formula: str
    filled: str
    result: str
    words: str


class _Source(NamedTuple):
    key: str
    unit: Unit


class _Way(NamedTuple):
    entry: Entry
    condition: CodeType | None
    formula: CodeType | None
    slack: float
    step: Step


class _Plan(NamedTuple):
    """A method, for the checks that have the same values. `sources` are the name, key and size of those it reads."""

    when: CodeType | None
    sources: tuple[tuple[str, str, float], ...]
    ways: tuple[tuple[_Way, ...], ...]


class Formulas:
    """Make one for a whole run. Checks that are worked alike get equal tuples, so a page can hold each once."""

    def __init__(self) -> None:
        self.catalogue = Catalogue()
        self._plans: dict[tuple[object, ...], list[_Plan]] = {}

    def of(self, check: CheckInfo) -> tuple[Step, ...]:
        """Only steps that give their figure from this check's own values. The last is the utilisation."""
        return tuple([way.step for way, holds in self._tried(check) if holds])

    def audit(self, check: CheckInfo) -> list[tuple[str, bool]]:
        """Each entry of the catalogue that applies, and whether it gives its figure."""
        return [(way.entry.text, holds) for way, holds in self._tried(check)]

    def lines(self, check: CheckInfo) -> dict[str, Line]:
        """The steps with their figures, by key."""
        texts = {key: value_text(value) for key, value in _figures(check).items()}
        texts["demand"], texts["resistance"] = pair_text(check.demand, check.resistance)
        texts["utilisation"] = ratio_text(check.utilisation)
        return {step.key: _line(step, texts) for step in self.of(check)}

    def _tried(self, check: CheckInfo) -> Iterator[tuple[_Way, bool]]:
        if check.utilisation is None:
            return
        figures = _figures(check)
        kind = (check.id, check.unit, *figures)
        if (plans := self._plans.get(kind)) is None:
            methods = self.catalogue.methods(check.id)
            plans = self._plans[kind] = [plan for method in methods if (plan := _plan(method, figures, check.unit))]
        for plan in plans:
            own = {name: figures[key] * size if size != 1 else figures[key] for name, key, size in plan.sources}
            if plan.when is None or _evaluate(plan.when, own):
                for ways in plan.ways:
                    for way in ways:
                        if way.condition is None or _evaluate(way.condition, own):
                            yield way, way.formula is None or _gives(way, way.formula, own)
                            break
                return


def _figures(check: CheckInfo) -> dict[str, Any]:
    sides = {"demand": check.demand, "resistance": check.resistance, "utilisation": check.utilisation}
    every: dict[str, Scalar] = {**(check.forces or {}), **check.values, **sides}
    # A text under a name with a unit can come only from a file that was edited.
    return {key: v for key, v in every.items() if v is not None and not (type(v) is str and split_unit(key)[1].text)}


def _plan(method: Method, figures: Mapping[str, Scalar], unit: str) -> _Plan | None:
    sources = {identifiers(stem): _Source(key, own) for key in figures for stem, own in [split_unit(key)]}
    for name, key in zip(method.sides, ("demand", "resistance"), strict=True):
        sources.pop(name, None)
        if key in figures:
            sources[name] = _Source(key, unit_of(unit))
    if method.when and not method.when.names <= sources.keys():
        return None
    usable = [[entry for entry in entries if entry.names <= sources.keys()] for entries in method.ways]
    read = {name for entries in usable for entry in entries for name in entry.names}
    return _Plan(
        method.when.code if method.when else None,
        tuple(
            (name, sources[name].key, sources[name].unit.size)
            for name in read.union(method.when.names if method.when else ())
        ),
        tuple(tuple(_way(entry, sources) for entry in entries) for entries in usable if entries),
    )


def _way(entry: Entry, sources: Mapping[str, _Source]) -> _Way:
    def slot(name: str) -> str:
        key, unit = sources[name]
        return _with_unit(f"{{{key}}}", unit.text)

    (key, unit), formula = sources[entry.name], entry.formula
    texts = (in_symbols(formula.tree), in_figures(formula.tree, slot)) if formula else ("", "")
    step = Step(key, symbol(entry.name.rstrip("_")), unit.text, *texts, entry.words)
    slack = _OF_A_RATIO if unit == NO_UNIT else _OF_A_UNIT * unit.size
    return _Way(
        entry, entry.condition.code if entry.condition else None, formula.code if formula else None, slack, step
    )


def _evaluate(code: CodeType, figures: Mapping[str, Any]) -> Any:
    """The code is from our own catalogue; only numbers and texts come from outside."""
    try:
        return eval(code, _KNOWN, figures)
    except (ArithmeticError, TypeError, ValueError):
        return None


def _gives(way: _Way, formula: CodeType, figures: Mapping[str, Any]) -> bool:
    found, stated = _evaluate(formula, figures), figures[way.entry.name]
    numbers = isinstance(found, float | int) and isinstance(stated, float)
    return numbers and abs(found - stated) <= _RELATIVE * abs(stated) + way.slack


def _line(step: Step, texts: Mapping[str, str]) -> Line:
    def figure(slot: re.Match[str]) -> str:
        text, before, after = texts[slot[1]], step.template[: slot.start()], step.template[slot.end() :]
        is_clear = (not before or before.endswith(("|", "(", ", "))) and not after.startswith(("²", "³", "^"))
        return text if is_clear or not text.startswith("-") else f"({text})"

    filled = _SLOT.sub(figure, step.template)
    result = _with_unit(texts[step.key], step.unit)
    return Line(step.symbol, step.formula, "" if filled in (result, step.formula) else filled, result, step.words)


def _with_unit(figure: str, unit: str) -> str:
    return f"{figure}{unit}" if unit in ("", "°") else f"{figure} {unit}"
