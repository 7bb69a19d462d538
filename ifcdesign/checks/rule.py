"""The interface of a rule, and how rules are applied to a case."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from ifcdesign.checks.case import Case
from ifcdesign.checks.sheet import Sheet, Verdict
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.tasks import Task
from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Check


@dataclass(frozen=True)
class Rule:
    """`check` fills in the sheet with the checks that `specs` describe. It is a task if it needs the section solver."""

    id: str
    specs: tuple[Spec, ...]
    applies: Callable[[Member], bool]
    check: Callable[[Sheet], Task[None] | None]

    @cached_property
    def beyond_bars(self) -> bool:
        return all(spec.beyond_bars for spec in self.specs)


class Trial:
    """A verification that may stop at a rule that has spoken against the case, and be finished later."""

    def __init__(self, case: Case, rules: Iterable[Rule]) -> None:
        self.sheet = Sheet(case)
        self._left = [rule for rule in rules if rule.applies(case.member)]

    @property
    def finished(self) -> bool:
        return not self._left

    def run(self, until: Callable[[Check], bool] | None = None) -> "Task[Trial]":
        """Applies the rules that are left, or those up to the first that gives a check that it runs `until`."""
        sheet = self.sheet
        while self._left:
            rule = self._left.pop(0)
            try:
                if task := rule.check(sheet):
                    yield from task
            except Exception as error:  # One member's trouble must not stop the run, nor let that member pass.
                spec = Spec(rule.id, f"rule {rule.id}", rule.specs[0].clause, "")
                sheet.add(spec.skip(program_error(rule.id, error)))
            if until and any(map(until, sheet.checks)):
                break
        return self

    def verdict(self) -> Task[Verdict]:
        yield from self.run()
        return self.sheet.close()


def verify(case: Case, rules: Iterable[Rule]) -> Task[Verdict]:
    return Trial(case, rules).verdict()


def program_error(step: str, error: Exception) -> Reason:
    return Reason(
        "program_error",
        f"The step {step} stopped with {type(error).__name__}: {error}.",
        "Check this member by other means, and report the model.",
    )
