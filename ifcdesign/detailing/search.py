"""Finds the lightest cage that passes the rules, for one member or for all the members of a mark."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import Generic, Protocol, TypeVar

from ifcdesign.checks.case import Case
from ifcdesign.checks.rule import Trial
from ifcdesign.checks.sheet import Verdict
from ifcdesign.checks.tasks import Task, together
from ifcdesign.detailing.designer import Rules
from ifcdesign.structure.cage import Cage
from ifcdesign.structure.result import Check, Status

T = TypeVar("T")

# Fewer layers or a better arrangement can beat the cage with the most steel, but hardly by this much.
_OUT_OF_REACH = 1.2


class Choice(Generic[T]):
    """The options for one part of a cage that are not yet ruled out, the lightest first."""

    def __init__(self, options: Iterable[T], strength: Callable[[T], float]) -> None:
        self.options = list(options)
        self.lightest = self.options[0]
        self._strength = strength

    @property
    def current(self) -> T:
        return self.options[0]

    def advance(self, worth_trying: Callable[[T], bool] = lambda option: True) -> bool:
        """Moves on to the next option worth trying, or failing that to the strongest. False if there is none."""
        current, *rest = self.options
        left = [option for option in rest if worth_trying(option)] or [max(self.options, key=self._strength)]
        self.options = left
        return left[0] is not current

    def strengthen(self, least: float) -> bool:
        return self.advance(lambda option: self._strength(option) >= least)

    def scale(self, factor: float) -> bool:
        return self.strengthen(factor * self._strength(self.current))

    def strongest(self) -> "Choice[T]":
        return Choice([max(self.options, key=self._strength)], self._strength)


class Search(Protocol):
    @property
    def eased_by_steel(self) -> Collection[str]:
        """The checks that more main steel is good for."""

    def cage(self, case: Case) -> Cage:
        """The cage now proposed."""

    def concerns(self, check: Check) -> bool:
        """Whether this result speaks against the cage, as opposed to the member."""

    def learn(self, checks: Sequence[Check]) -> bool:
        """Moves on to a cage that may mend these checks. False if there is none."""

    def strongest(self) -> "Search":
        """A copy that proposes the most main steel that is left to try."""


def design_together(
    cases: Sequence[Case], start: Callable[[Sequence[Case]], Search], rules: Rules, decisive: Collection[str] = ()
) -> Task[list[Verdict]]:
    """One cage for all. A member that no cage saves is left out, so that it does not burden the others.

    Where one of the `decisive` checks speaks against a cage, the search learns nothing from the later rules.
    """
    verdicts, passed = yield from _lightest(cases, start(cases), rules, decisive)
    if passed or len(cases) == 1:
        return verdicts
    alone = yield from together(_lightest([case], start([case]), rules, decisive) for case in cases)
    verdicts = [found[0] for found, _ in alone]
    sound = [index for index, (_, passed) in enumerate(alone) if passed]
    if 1 < len(sound) < len(cases):
        shared = yield from design_together([cases[index] for index in sound], start, rules, decisive)
        for index, verdict in zip(sound, shared, strict=True):
            verdicts[index] = verdict
    return verdicts


def _lightest(
    cases: Sequence[Case], search: Search, rules: Rules, decisive: Collection[str]
) -> Task[tuple[list[Verdict], bool]]:
    """The verdicts with the lightest cage that passes. If none does, a member alone gets the one that came nearest."""

    def trial_of(case: Case) -> Trial:
        return Trial(replace(case, cage=search.cage(case)), rules)

    def decides(check: Check) -> bool:
        return check.id in decisive and search.concerns(check)

    def objections(trial: Trial) -> list[Check]:
        return [check for check in trial.sheet.checks if search.concerns(check)]

    def shortfall(trial: Trial) -> tuple[float, float]:
        found = objections(trial)
        ratios = [check.utilisation or 1.0 for check in found]
        return round(max((r for r, c in zip(ratios, found, strict=True) if not c.detailing), default=0), 3), sum(ratios)

    # Only the member that last objected is tried, until a cage suits it.
    critical, rejected = 0, list[Trial]()
    while True:
        trial = yield from trial_of(cases[critical]).run(until=decides if decisive else None)
        if not objections(trial):
            others = yield from together(trial_of(case).run() for index, case in enumerate(cases) if index != critical)
            trials = [*others[:critical], trial, *others[critical:]]
            if not any(map(objections, trials)):
                return (yield from together(one.verdict() for one in trials)), True
            critical = max(range(len(cases)), key=lambda index: shortfall(trials[index]))
            trial = trials[critical]
        rejected.append(trial)
        if not search.learn(objections(trial)):
            break
        if len(rejected) == 1 and cases[0].tentative and (failed := (yield from _out_of_reach(trial, search, rules))):
            return [failed], False
    if cases[0].tentative and all(any(c.status is Status.FAIL for c in one.sheet.checks) for one in rejected):
        return [trial.sheet.close()], False
    # More rules only add to a shortfall, so a finished trial with the least one is the nearest of all.
    while not (nearest := min(rejected, key=shortfall)).finished:
        yield from nearest.run()
    return [(yield from nearest.verdict())], False


def _out_of_reach(first: Trial, search: Search, rules: Rules) -> Task[Verdict | None]:
    """The failure of the strongest cage, if it is so clear that the cages on the way to it need not be tried."""

    def far_over(check: Check) -> bool:
        return check.id in search.eased_by_steel and (check.utilisation or 0.0) > _OUT_OF_REACH

    if not any(map(far_over, first.sheet.checks)):
        return None
    case = first.sheet.case
    trial = yield from Trial(replace(case, cage=search.strongest().cage(case)), rules).run(until=far_over)
    return trial.sheet.close() if any(map(far_over, trial.sheet.checks)) else None
