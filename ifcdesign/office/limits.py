"""An office rule as a check of one member."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ifcdesign.checks.spec import Spec
from ifcdesign.read.office_rules import OfficeRule
from ifcdesign.read.typed import folded, spelled, suggestion
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.quantities import QUANTITIES
from ifcdesign.structure.result import MOST_UTILISATION, Check, MemberResult, Status, Value

FAMILY = "office"

_UNITS = ("mm", "mm2", "m3", "MPa", "kN", "kNm")
_SUGGESTED = "The suggested bars do not follow office rules: give the bars, links or cover under [[members]]."
_MEND = "Give the member what it lacks, or narrow the rule with select, kind or material."


class _Unknown(Exception):
    """Says why the member does not have the quantity."""


@dataclass(frozen=True, slots=True)
class Limit:
    rule: OfficeRule
    spec: Spec

    @classmethod
    def of(cls, rule: OfficeRule, name: str, place: str) -> "Limit":
        bounds = (f"{words} {bound:g}" for words, bound in _bounds(rule))
        demanded = f"one of {', '.join(rule.one_of)}" if rule.one_of else " and ".join(bounds)
        title = f"office rule of {_subject(rule)} {demanded}"
        ending = rule.quantity.rpartition("_")[2]
        unit = ending if ending in _UNITS else ""
        return cls(rule, Spec(f"{FAMILY}.{name}", title, place, rule.message, unit, detailing=True))

    def check(self, result: MemberResult) -> Check:
        """Of a check that several parts have, the worst counts."""
        try:
            return max((self._judged(value, result) for value in self._values(result)), key=_ratio)
        except _Unknown as cause:
            text = f"The rule {self.spec.id} needs {_subject(self.rule)}, but {cause}."
            return self.spec.skip(Reason("rule_quantity_missing", text, _MEND))

    def _values(self, result: MemberResult) -> list[Value]:
        rule = self.rule
        if rule.check is None:
            quantity = QUANTITIES[rule.quantity]
            if (value := quantity.measure(result)) is None:
                raise _Unknown(quantity.lacking)
            return [value]
        checks = [check for check in result.checks if check.id == rule.check]
        if not checks or any(check.status is Status.NOT_CHECKED for check in checks):
            raise _Unknown("that check did not run for the member")
        return [_figure(check, rule.quantity) for check in checks]

    def _judged(self, value: Value, result: MemberResult) -> Check:
        rule, spec = self.rule, self.spec
        demand = resistance = None
        if rule.one_of:
            ratio = 0.0 if _word(value) in map(_word, rule.one_of) else MOST_UTILISATION
        elif isinstance(value, str | bool) or not math.isfinite(value):
            raise _Unknown("that is no number")
        else:
            sides = [(rule.min, value), (value, rule.max)]
            pairs = [(low, high) for low, high in sides if low is not None and high is not None]
            ratio, demand, resistance = max((_excess(low, high), low, high) for low, high in pairs)
        values = {rule.quantity: value if isinstance(value, str | bool) else float(value)}
        check = Check(spec.id, spec.title, spec.clause, ratio, demand, resistance, spec.unit, values=values)
        remark = self._remark(value, result) if check.status is Status.FAIL else None
        return replace(check, detailing=True, remark=remark)

    def _remark(self, value: Value, result: MemberResult) -> str:
        rule = self.rule
        ours = result.cage is not None and result.cage.source is BarSource.SUGGESTED
        hint = _SUGGESTED if ours and not rule.check and QUANTITIES[rule.quantity].of_bars else ""
        message = rule.message if rule.message.endswith((".", "!", "?")) else f"{rule.message}."
        return f"{message} Here {rule.quantity} is {_text(value)}. {hint}".strip()


def _bounds(rule: OfficeRule) -> Iterator[tuple[str, float]]:
    yield from ((words, bound) for words, bound in (("at least", rule.min), ("at most", rule.max)) if bound is not None)


def _subject(rule: OfficeRule) -> str:
    return f"{rule.quantity} in {rule.check}" if rule.check else rule.quantity


def _figure(check: Check, name: str) -> Value:
    sides = {"utilisation": check.utilisation, "demand": check.demand, "resistance": check.resistance}
    figures = {key: value for key, value in {**check.values, **sides}.items() if value is not None}
    # Case tells symbols apart, as f from F, so it is overlooked only where that leaves one.
    alike = [key for key in figures if spelled(name, [key])]
    if name in figures or len(alike) == 1:
        return figures[name if name in figures else alike[0]]
    raise _Unknown(f"that check has no such figure ({suggestion(name, figures).rstrip('.')})")


def _excess(low: float, high: float) -> float:
    """Above 1 exactly when `low` is above `high`, whatever their signs."""
    if low >= 0 and high > 0:
        return min(low / high, MOST_UTILISATION)
    return 0.0 if low <= high else MOST_UTILISATION


def _ratio(check: Check) -> float:
    return check.utilisation or 0.0


def _text(value: Value) -> str:
    return str(value).lower() if isinstance(value, bool) else value if isinstance(value, str) else f"{value:g}"


def _word(value: Value) -> str:
    return folded(_text(value)).replace("_", "")
