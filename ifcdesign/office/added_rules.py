"""Runs the rules of plug-ins, and trusts nothing that they give."""

import math
import re
from collections.abc import Collection, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.rule import Rule
from ifcdesign.checks.sheet import Sheet, Verdict
from ifcdesign.checks.spec import UNCONVERGED, Spec
from ifcdesign.checks.tasks import run
from ifcdesign.detailing.coverage import all_specs
from ifcdesign.office.limits import FAMILY
from ifcdesign.structure.entry_points import PLUGIN_FAULTS, Plugin, described, load_group
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import MOST_UTILISATION, Check

_ID = re.compile(r"\w+(\.\w+)+")
_FAULT_FAMILY = "plugin"
_MEND = "Mend or uninstall the package that the rule comes from."


class _Nonsense(Exception):
    """Completes the sentence "The rule ...", on what it gave."""


@dataclass(frozen=True, slots=True, eq=False)
class AddedRule:
    """`fault` is what is wrong with the rule's own description. Such a rule is not run."""

    plugin: Plugin
    rule: Rule
    fault: str | None = None

    @property
    def specs(self) -> tuple[Spec, ...]:
        return () if self.fault else tuple(self.rule.specs)

    def verdict(self, case: Case) -> Verdict | None:
        """On a sheet of its own. None if the rule does not apply."""
        try:
            return self._verdict(case) if self._applies(case) else None
        except _Nonsense as fault:
            return self._unrun(case, str(fault))
        except PLUGIN_FAULTS as error:
            return self._unrun(case, f"stopped with {described(error)}")

    def _applies(self, case: Case) -> bool:
        answer: object = self.rule.applies(case.member)
        if not isinstance(answer, bool | np.bool_):
            raise _Nonsense(f"gave a {type(answer).__name__} from applies, not True or False")
        return bool(answer)

    def _verdict(self, case: Case) -> Verdict:
        if self.fault:
            raise _Nonsense(self.fault)
        sheet = Sheet(case)
        returned = self.rule.check(sheet)
        if isinstance(returned, Generator):
            returned = run(returned)
        if returned is not None:
            raise _Nonsense(f"returned a {type(returned).__name__}, where it should call sheet.add")
        verdict = sheet.close()
        notes = (text for notice in verdict.notices for text in (notice.code, notice.message))
        _require_texts(*verdict.assumptions, *verdict.not_covered, *notes)
        ids = {spec.id for spec in self.specs}
        return replace(verdict, checks=tuple(_vetted(check, ids) for check in verdict.checks))

    def _unrun(self, case: Case, what: str) -> Verdict:
        name, maker = self.rule.id, self.plugin.maker
        spec = Spec(f"{_FAULT_FAMILY}.{name}", f"rule {name}", maker, "")
        check = spec.skip(Reason("plugin_error", f"The rule {name} of {maker} {what}.", _MEND))
        return Verdict(case, (check,), (), (), (), estimated=False)


def added_rules() -> list[AddedRule]:
    """An entry point names one rule, or a list of them."""
    added: list[AddedRule] = []
    ours = {FAMILY, _FAULT_FAMILY, *(spec.id.partition(".")[0] for spec in all_specs())}
    for plugin, named in load_group("checks").items():
        rules: Sequence[Any] = named if isinstance(named, list | tuple) else [named]
        if not rules or not all(isinstance(rule, Rule) for rule in rules):
            raise plugin.refuse("It is neither a Rule nor a list of them.")
        for rule in rules:
            taken = {spec.id: other.plugin for other in added for spec in other.specs}
            added.append(AddedRule(plugin, rule, next(_faults(rule, ours, taken), None)))
    return added


def _faults(rule: Rule, ours: Collection[str], taken: Mapping[str, Plugin]) -> Iterator[str]:
    specs: object = rule.specs
    if not (isinstance(specs, list | tuple) and specs and all(isinstance(spec, Spec) for spec in specs)):
        yield "has no tuple of specs"
        return
    for spec in specs:
        if not all(isinstance(text, str) for text in (spec.id, spec.title, spec.clause, spec.scope, spec.unit)):
            yield "has a spec whose id, title, clause, scope or unit is not text"
        elif not _ID.fullmatch(spec.id):
            yield f'has the check id "{spec.id}", which is not of the form family.name'
        elif (family := spec.id.partition(".")[0].lower()) in ours:
            yield f"has the check id {spec.id}, but ids that begin with {family} are ifcdesign's own"
        elif spec.id in taken:
            yield f"has the check id {spec.id}, which a rule of {taken[spec.id].maker} has already"


def _vetted(check: Check, ids: Collection[str]) -> Check:
    """With plain numbers, which every writer can take."""
    if check.id not in ids:
        raise _Nonsense(f"gave the check {check.id}, which is not among its specs")
    if check.reason == UNCONVERGED:
        raise _Nonsense(f"gave NaN for {check.id}")
    if (check.utilisation is None) == (check.reason is None):
        raise _Nonsense(f"gave {check.id} neither a verdict nor a reason, or both")
    reason = (check.reason.code, check.reason.text, check.reason.mend) if check.reason else ()
    optional = (text for text in (check.combination, check.part, check.remark) if text is not None)
    _require_texts(check.title, check.clause, check.unit, *reason, *optional, *check.values)
    ratio, demand, resistance, position = (
        None if figure is None else _number(figure, check)
        for figure in (check.utilisation, check.demand, check.resistance, check.position)
    )
    if ratio is not None and ratio < 0:
        raise _Nonsense(f"gave {check.id} a negative utilisation")
    if check.forces is not None and len(check.forces) != 6:
        raise _Nonsense(f"gave {check.id} a place without six forces")
    return replace(
        check,
        utilisation=ratio and min(ratio, MOST_UTILISATION),
        demand=demand,
        resistance=resistance,
        position=position,
        forces=None if check.forces is None else tuple(_number(force, check) for force in check.forces),
        values={k: v if isinstance(v, str | bool) else _number(v, check) for k, v in check.values.items()},
        detailing=bool(check.detailing),
        mend=None,
        solved=None,
    )


def _number(figure: object, check: Check) -> float:
    if not isinstance(figure, Real) or not math.isfinite(figure):
        raise _Nonsense(f"gave {check.id} the figure {figure!r:.40}, which is no finite number")
    return float(figure)


def _require_texts(*texts: object) -> None:
    for text in texts:
        if not isinstance(text, str):
            raise _Nonsense(f"gave a {type(text).__name__} where text is needed")
