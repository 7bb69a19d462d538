"""Lets code that reads like the calculation of one member share the section solver with all the others.

A task is a generator. Where it needs section resistances it says `yield from solve(...)` and is set aside;
`as_finished` gathers what all tasks wait for into one batch, solves it, and lets them go on.
"""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, fields
from itertools import islice
from typing import TypeVar

import numpy as np

from ifcdesign.eurocode.section_solver import ReinforcedSection, Resistance, moment_resistance
from ifcdesign.structure.arrays import Floats

T = TypeVar("T")


@dataclass(frozen=True, slots=True, eq=False)
class Request:
    """`demands` has a row (N, My, Mz) for each demand on `section`."""

    section: ReinforcedSection
    demands: Floats


Task = Generator[list[Request], list[Resistance], T]


def solve(section: ReinforcedSection, demands: Floats) -> Task[Resistance]:
    answers = yield [Request(section, demands)]
    return answers[0]


def together(tasks: Iterable[Task[T]]) -> Task[list[T]]:
    """Runs tasks side by side, and gives their results in order."""
    waiting = dict(enumerate(tasks))
    results: dict[int, T] = {}
    answers: dict[int, list[Resistance]] = {}
    while waiting:
        requests: dict[int, list[Request]] = {}
        for index, task in waiting.items():
            try:
                requests[index] = task.send(answers[index]) if index in answers else next(task)
            except StopIteration as stop:
                results[index] = stop.value
        waiting = {index: waiting[index] for index in requests}
        if waiting:
            solved = iter((yield [request for some in requests.values() for request in some]))
            answers = {index: list(islice(solved, len(some))) for index, some in requests.items()}
    return [results[index] for index in range(len(results))]


def run(task: Task[T]) -> T:
    return next(as_finished([task], at_once=1))


def as_finished(tasks: Iterable[Task[T]], *, at_once: int) -> Iterator[T]:
    """Runs the tasks, and starts another whenever one ends, so that a long one keeps no others waiting."""
    unstarted = iter(tasks)
    waiting: list[tuple[Task[T], list[Request]]] = []
    while True:
        while len(waiting) < at_once and (task := next(unstarted, None)):
            try:
                waiting.append((task, next(task)))
            except StopIteration as stop:
                yield stop.value
        if not waiting:
            return
        solved = iter(_solve_all([request for _, requests in waiting for request in requests]))
        answered, waiting = waiting, []
        for task, requests in answered:
            try:
                waiting.append((task, task.send(list(islice(solved, len(requests))))))
            except StopIteration as stop:
                yield stop.value


def _solve_all(requests: list[Request]) -> list[Resistance]:
    counts = [len(request.demands) for request in requests]
    N, M_y, M_z = np.concatenate([request.demands for request in requests]).T
    index = np.repeat(np.arange(len(requests)), counts)
    solved = moment_resistance([request.section for request in requests], index, N, M_y, M_z)
    columns = [getattr(solved, field.name) for field in fields(Resistance)]
    ends = np.cumsum(counts).tolist()
    return [
        Resistance(*[column[end - count : end] for column in columns]) for end, count in zip(ends, counts, strict=True)
    ]
