"""Shares numbered pieces of work between this process and forked copies of it, where forking is safe.

A copy sees all that this process has read, so only the results are sent between them.
"""

import gc
import mmap
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, MutableSequence, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from itertools import chain, islice
from multiprocessing.connection import Connection, wait
from typing import TypeVar

from ifcdesign.structure.interrupts import interrupts_deferred
from ifcdesign.structure.problems import RunError

T = TypeVar("T")

# Is given the numbers of the pieces, as it asks for them, and gives each number back with its result, in any order.
Work = Callable[[Iterator[int]], Iterable[tuple[int, T]]]

VARIABLE = "IFCDESIGN_WORKERS"
_MOST_BY_DEFAULT = 4
_RESULTS_IN_A_MESSAGE = 20


class WorkerError(RunError):
    def __init__(self, what: str) -> None:
        super().__init__(f"A worker process {what}. Set the environment variable {VARIABLE}=1 to run in one process.")


def worker_count() -> int:
    """How many processes may work at once, this one included."""
    # A fork copies no thread but its own, and so would keep for ever a lock that another one holds.
    alone = all(thread.daemon or thread is threading.main_thread() for thread in threading.enumerate())
    in_charge = threading.current_thread() is threading.main_thread() and not multiprocessing.current_process().daemon
    if sys.platform != "linux" or not (alone and in_charge):
        return 1
    stated = os.environ.get(VARIABLE, "").strip()
    return max(int(stated), 1) if stated.isdecimal() else min(os.cpu_count() or 1, _MOST_BY_DEFAULT)


def shared_out(work: Work[T], count: int, *, workers: int) -> Generator[tuple[int, T], None, None]:
    """The result of each of `count` pieces, once, as they come. A piece must give the same whoever does it."""
    if workers < 2 or count < 2:
        yield from work(iter(range(count)))
        return
    lacking = set(range(count))
    for number, result in _from_all(work, count, workers):
        if number in lacking:
            lacking.remove(number)
            yield number, result


def results_of(tasks: Sequence[Callable[[], T]], *, workers: int) -> list[T]:
    """In the order of the tasks. This process begins with the first, which should be the longest."""
    with closing(shared_out(lambda numbers: ((n, tasks[n]()) for n in numbers), len(tasks), workers=workers)) as coming:
        found = dict(coming)
    return [found[number] for number in range(len(tasks))]


def _from_all(work: Work[T], count: int, workers: int) -> Iterator[tuple[int, T]]:
    context = multiprocessing.get_context("fork")
    pipes: list[Connection] = []
    with ExitStack() as stack:
        taken = stack.enter_context(mmap.mmap(-1, count))
        for worker in range(1, workers):
            try:
                receiver, sender = context.Pipe(duplex=False)
                with sender, interrupts_deferred():
                    stack.enter_context(receiver)
                    numbers = _untaken(taken, count * worker // workers)
                    process = context.Process(target=_serve, args=(work, numbers, receiver, sender), daemon=True)
                    process.start()
            except OSError:  # The system has no room for another process, so the others do its share.
                break
            stack.callback(process.join)
            stack.callback(process.kill)
            pipes.append(receiver)
        for found in work(_untaken(taken, 0)):
            yield found
            yield from _received(pipes, timeout=0)
        while pipes:
            yield from _received(pipes, timeout=None)


def _untaken(taken: mmap.mmap, first: int) -> Iterator[int]:
    """There is no lock that a dying worker could keep. At worst, two of them do the same piece."""
    for number in chain(range(first, len(taken)), reversed(range(first))):
        if not taken[number]:
            taken[number] = 1
            yield number


def _received(pipes: MutableSequence[Connection], timeout: float | None) -> Iterator[tuple[int, T]]:
    """A message is a list of results, the text of an error, or None from a worker that has finished."""
    ready = wait(pipes, timeout)
    for pipe in [pipe for pipe in pipes if pipe in ready]:
        try:
            message = pipe.recv()
        except (EOFError, OSError):
            raise WorkerError("ended before its work was done, perhaps for lack of memory") from None
        if isinstance(message, str):
            raise WorkerError(f"stopped with {message}")
        if message is None:
            pipes.remove(pipe)
        else:
            yield from message


def _serve(work: Work[T], numbers: Iterator[int], receiver: Connection, sender: Connection) -> None:
    # The first process answers an interrupt, and ends this one.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    receiver.close()
    gc.freeze()  # Or a collection would copy every page that the fork shares.
    # A thread waits for room in the pipe, so that the work goes on meanwhile.
    with ThreadPoolExecutor(1) as post:
        parent, last = multiprocessing.parent_process(), None
        try:
            results = iter(work(numbers))
            while parent and parent.is_alive() and (some := list(islice(results, _RESULTS_IN_A_MESSAGE))):
                post.submit(sender.send_bytes, pickle.dumps(some, pickle.HIGHEST_PROTOCOL))
        except Exception as error:
            last = f"{type(error).__name__}: {error}"
        post.submit(sender.send, last)
