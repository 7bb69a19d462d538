"""The calculation sheet of one case: what the rules read, assumed and found."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeVar

from ifcdesign.checks.case import Case
from ifcdesign.structure.annex import Ledger
from ifcdesign.structure.origin import Input, Origin, Source
from ifcdesign.structure.problems import Notice
from ifcdesign.structure.result import Check, Detail, Status

T = TypeVar("T")

_FROM_SETTINGS = Origin(Source.USER, "settings")
_SEVERITY = {Status.PASS: 0, Status.NOT_CHECKED: 1, Status.FAIL: 2}


@dataclass(frozen=True, slots=True, eq=False)
class Verdict:
    """A finished sheet. `estimated` says that a rule had to assume the member's restraint."""

    case: Case
    checks: tuple[Check, ...]
    inputs: tuple[Input, ...]
    assumptions: tuple[str, ...]
    not_covered: tuple[str, ...]
    estimated: bool
    details: tuple[Detail, ...] = ()
    notices: tuple[Notice, ...] = ()

    @property
    def failing(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.status is Status.FAIL)

    def joined(self, later: "Verdict") -> "Verdict":
        """With what other rules found for the same case."""
        return replace(
            self,
            checks=(*self.checks, *later.checks),
            inputs=(*self.inputs, *later.inputs),
            assumptions=tuple(dict.fromkeys((*self.assumptions, *later.assumptions))),
            not_covered=tuple(dict.fromkeys((*self.not_covered, *later.not_covered))),
            estimated=self.estimated or later.estimated,
            details=(*self.details, *later.details),
            notices=(*self.notices, *later.notices),
        )


class Sheet:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.annex = Ledger(case.design_basis.annex)
        self._checks: dict[tuple[str, str | None], Check] = {}
        self._inputs: dict[str, Input] = {}
        self._assumptions: dict[str, None] = {}
        self._not_covered: dict[str, None] = {}
        self._estimated = False
        self._details: dict[str, Detail] = {}
        self._notices: list[Notice] = []

    @property
    def checks(self) -> Iterable[Check]:
        return self._checks.values()

    def add(self, check: Check) -> None:
        """Keeps the worst result of each check and part."""
        key = check.id, check.part
        if key not in self._checks or _severity(check) > _severity(self._checks[key]):
            self._checks[key] = check

    def setting(self, name: str, stated: T | None, default: T, assumption: str) -> T:
        """The `stated` value of a setting, or else the default with its assumption. Either is noted as an input."""
        if stated is not None:
            self.note(name, stated, self.case.member.origins.get(name, _FROM_SETTINGS))
            return stated
        self._inputs[name] = _assumed(name, _plain(default), assumption)
        self.assume(assumption)
        return default

    def note(self, name: str, value: object, origin: Origin) -> None:
        self._inputs[name] = Input(name, _plain(value), origin)

    def assume(self, sentence: str) -> None:
        self._assumptions[sentence] = None

    def mark_estimated(self) -> None:
        """The verdict rests on a restraint that nobody stated."""
        self._estimated = True

    def leave_out(self, topic: str) -> None:
        """Names something that concerns this member and that the program does not check."""
        self._not_covered[topic] = None

    def state(self, detail: Detail) -> None:
        self._details[detail.id] = detail

    def warn(self, code: str, sentence: str) -> None:
        """Advice that fails nothing. It goes among the warnings of the run, after the name of the member."""
        member = self.case.member
        self._notices.append(Notice(code, f"{member.label}: {sentence}", member.global_id))

    def close(self) -> Verdict:
        return Verdict(
            self.case,
            tuple(self._checks.values()),
            tuple(self._inputs.values()),
            (*self._assumptions, *self.annex.assumptions()),
            tuple(self._not_covered),
            self._estimated,
            tuple(self._details.values()),
            tuple(self._notices),
        )


def _plain(value: object) -> str | float | bool:
    if isinstance(value, tuple):
        return ", ".join(map(str, value))
    return value if isinstance(value, (bool, int, float)) else str(value)


@lru_cache(maxsize=4096, typed=True)
def _assumed(name: str, value: str | float | bool, assumption: str) -> Input:
    return Input(name, value, Origin(Source.ASSUMED, assumption))


def _severity(check: Check) -> tuple[int, float]:
    return _SEVERITY[check.status], check.utilisation or 0.0
