"""A check as formula, values and result."""

from dataclasses import dataclass

from ifcdesign.write.schema import CheckInfo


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


class Formulas:
    """Make one for a whole run. Checks that are worked alike get equal tuples, so a page can hold each once."""

    def of(self, check: CheckInfo) -> tuple[Step, ...]:
        """Only steps that give their figure from this check's own values. The last is the utilisation."""
        if check.demand is None or not check.resistance or check.utilisation is None:
            return ()
        if abs(check.demand / check.resistance - check.utilisation) > 1e-3:
            return ()
        return (Step("utilisation", "η", "", "E_d / R_d", "{demand} / {resistance}"),)
