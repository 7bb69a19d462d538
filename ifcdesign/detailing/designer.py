"""The interface between the assessment and each family of members."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.rule import Rule, verify
from ifcdesign.checks.sheet import Verdict
from ifcdesign.checks.tasks import Task
from ifcdesign.structure.arrays import Ints
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Status, largest_utilisation, status_of

Rules = Sequence[Rule]


@dataclass(frozen=True, slots=True)
class Alternative:
    """A changed member to try as a remedy. `change` names it, such as "C45/55"; it is empty for other bars alone."""

    change: str
    case: Case


@dataclass(frozen=True, slots=True)
class Designer:
    """`obstacle` says why a member that it `applies` to is outside its methods.

    Cases of one mark with the same `family` get one design; a family of None is designed alone. `design` verifies
    what is given and chooses the rest. `alternatives` lists the changes to a failing member, the least first.
    """

    applies: Callable[[Member], bool]
    obstacle: Callable[[Member], Reason | None]
    family: Callable[[Case], Hashable | None]
    design: Callable[[Sequence[Case], Rules], Task[list[Verdict]]]
    alternatives: Callable[[Verdict], Iterator[Alternative]]


def remedy_for(verdict: Verdict, designer: Designer, rules: Rules) -> Task[str]:
    """The first alternative that fails no check, and leaves none unchecked that could run before."""
    unrun, few = _unrun(verdict), _decisive_combinations(verdict)
    for alternative in designer.alternatives(verdict):
        found = yield from _tried(replace(alternative.case, tentative=True), few, designer, rules)
        if status_of(found.checks) in (Status.PASS, Status.INCOMPLETE) and _unrun(found) <= unrun:
            bars = found.case.cage.summary if found.case.cage else ""
            what = " with ".join(part for part in (alternative.change, bars) if part)
            return f"{what[0].upper()}{what[1:]} passes at {largest_utilisation(found.checks):.2f}"
    return "None of the nearest alternatives passes: change the structure or its loads"


def with_settings(case: Case, **changes: object) -> Case:
    return replace(case, member=replace(case.member, settings=case.member.settings.model_copy(update=changes)))


def _tried(case: Case, few: Ints, designer: Designer, rules: Rules) -> Task[Verdict]:
    """A verdict that does not fail is of every rule under every combination."""
    if 2 * len(few) < len(case.forces):
        # Most alternatives fail, and a few combinations show that at a fraction of the cost.
        (trial,) = yield from designer.design([replace(case, forces=case.forces.only(few))], rules)
        if trial.failing:
            return trial
        # The bars that these need are nearly always enough for the others too.
        if trial.case.cage and trial.case.cage.source is BarSource.SUGGESTED:
            found = yield from verify(replace(trial.case, forces=case.forces), rules)
            if not found.failing and _unrun(found) <= _unrun(trial):
                return found
    (found,) = yield from designer.design([case], rules)
    return found


def _decisive_combinations(verdict: Verdict) -> Ints:
    """The combinations that govern a check, and one of each state, so that none is derived in its place."""
    forces, governing = verdict.case.forces, {check.combination for check in verdict.checks}
    chosen = {index for index, name in enumerate(forces.names) if name in governing}
    states = set(forces.states) - {forces.states[index] for index in chosen}
    return np.array(sorted(chosen | {forces.states.index(state) for state in states}), dtype=np.intp)


def _unrun(verdict: Verdict) -> set[str]:
    return {check.id for check in verdict.checks if check.status is Status.NOT_CHECKED}
