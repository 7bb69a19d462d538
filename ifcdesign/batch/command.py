"""What `ifcdesign check` does with its models, and what it prints meanwhile."""

import gc
from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager, closing, suppress
from functools import partial

from rich.console import Console

from ifcdesign.batch.cluster import on_cluster
from ifcdesign.batch.ending import Ending, attempt
from ifcdesign.batch.plan import Errand
from ifcdesign.batch.processes import in_processes
from ifcdesign.batch.summary import print_endings
from ifcdesign.job import Job
from ifcdesign.structure.problems import InputError
from ifcdesign.write.console import Printer
from ifcdesign.write.progress import progress_display
from ifcdesign.write.terminal import print_summary


def check_all(
    job: Job, errands: Sequence[Errand], jobs: int | None, scheduler: str | None, report: Callable[[str], None]
) -> list[Ending]:
    """`report` is told of each model that could not be checked."""
    if job.previous and errands[1:]:
        problem = f"One BCF file holds the issues of one model, and {len(errands)} are named."
        raise InputError("--previous", problem, "Check each model in a command of its own.")
    endings: dict[Errand, Ending] = {}
    if scheduler is not None:
        endings = _awaited(on_cluster(job, errands, scheduler, jobs), len(errands), report)
    elif jobs:
        endings = _awaited(in_processes(job, errands, jobs), len(errands), report)
    elif not errands[1:]:
        return [_check_here(job, errands[0])]
    else:
        for errand in errands:
            endings[errand] = attempt(errand.model, partial(_check_here, job, errand))
            if error := endings[errand].error:
                report(error)
            gc.collect()  # The command collects rarely, and a cycle could keep a whole model.
    with _any_output():
        print_endings({errand: endings[errand] for errand in errands}, Console())
    return list(endings.values())


def _check_here(job: Job, errand: Errand) -> Ending:
    with progress_display(Console(stderr=True)) as progress:
        outcome = job.check(errand.model, errand.out, progress)
    with _any_output():
        print_summary(outcome.run, outcome.paths, Console())
        if makers := dict.fromkeys(f"{plugin.package} {plugin.version}" for plugin in outcome.plugins):
            Printer(Console()).line((f"Plug-ins: {', '.join(makers)}.", "dim"))
    return Ending.of(outcome.run)


def _awaited(
    coming: Generator[tuple[Errand, Ending], None, None], count: int, report: Callable[[str], None]
) -> dict[Errand, Ending]:
    endings = {}
    with closing(coming), progress_display(Console(stderr=True)) as progress:
        progress("Checking the models", 0, count)
        for errand, ending in coming:
            endings[errand] = ending
            progress("Checking the models", len(endings), count)
            if ending.error:
                report(ending.error)
    return endings


def _any_output() -> AbstractContextManager[None]:
    """Where the output is a closed pipe, as with `| head`, rich exits with 1, which would read as a finding."""
    return suppress(SystemExit, OSError)
