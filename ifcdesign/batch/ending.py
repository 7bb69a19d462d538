"""How the check of one model ended, in a form small enough to send between processes."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ifcdesign.structure.entry_points import described
from ifcdesign.structure.problems import OUT_OF_MEMORY, InputError, RunError
from ifcdesign.structure.result import Run, Status
from ifcdesign.write.wording import LOUD_WARNING, has_suggested_bars, is_estimate

# A summary only counts the warnings, but for these.
_TOLD_WARNINGS = (LOUD_WARNING, "bcf_kept_aside", "stale_output")


@dataclass(frozen=True, slots=True)
class Ending:
    """With an `error` there are no results. `unaccepted` are the statuses of the members that nobody has accepted."""

    error: str | None = None
    counts: Mapping[Status, int] = field(default_factory=dict)
    unaccepted: frozenset[Status] = frozenset()
    utilisation: float | None = None
    warnings: int = 0
    told: tuple[str, ...] = ()
    estimated: int = 0
    on_suggested_bars: int = 0

    @classmethod
    def of(cls, run: Run) -> "Ending":
        statuses = [result.status for result in run.results]
        pairs = list(zip(run.results, statuses, strict=True))
        return cls(
            counts=Counter(statuses),
            unaccepted=frozenset(status for result, status in pairs if not result.accepted),
            utilisation=max((ratio for r in run.results if (ratio := r.utilisation) is not None), default=None),
            warnings=len(run.warnings),
            told=tuple(notice.message for notice in run.warnings if notice.code in _TOLD_WARNINGS),
            estimated=sum(map(is_estimate, run.results)),
            on_suggested_bars=sum(status is Status.PASS and has_suggested_bars(result) for result, status in pairs),
        )

    @classmethod
    def crashed(cls, model: Path | str, code: int | None) -> "Ending":
        problem = f"The process that checked it ended abruptly (code {code})."
        return cls(
            f"{model}: {problem} The file may be damaged, or memory ran out. Export it again, or check it alone."
        )

    def has_findings(self, fail_on: str) -> bool:
        return Status.FAIL in self.unaccepted if fail_on == "fail" else bool(self.unaccepted - {Status.PASS})


def attempt(model: Path | str, work: Callable[[], Ending]) -> Ending:
    """Whatever goes wrong with one model must not stop the others."""
    try:
        return work()
    except InputError as error:
        return Ending(str(error) if error.file == str(model) else f"{model}: {error}")
    except (RunError, MemoryError) as error:
        return Ending(f"{model}: {error if isinstance(error, RunError) else OUT_OF_MEMORY}")
    except Exception as error:
        return Ending(f"{model}: The check stopped with {described(error)}. Report the model.")
