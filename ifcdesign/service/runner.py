"""Runs the queued jobs, each in a process of its own, and watches their time and memory."""

import logging
import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from multiprocessing.connection import Connection, wait
from multiprocessing.context import BaseContext
from pathlib import Path
from typing import Any

import psutil

from ifcdesign.service.config import MB, Config
from ifcdesign.service.records import Progress, Record, Report
from ifcdesign.service.store import Store
from ifcdesign.service.worker import TOO_LARGE, work
from ifcdesign.structure.workers import VARIABLE

_LOOK_EVERY_S = 0.1
# Finding the children of a process means going through all processes of the machine.
_LOOKS_BETWEEN_SEARCHES = 20
_IDLE_S = 1.0
# What ends the server often ends its workers a moment sooner, and that is no fault of their jobs.
_DOUBT_S = 1.0
_PRELOADED = (
    "ifcdesign.analysis.stability.building",
    "ifcdesign.analysis.take_down",
    "ifcdesign.service.checking",
    "ifcdesign.service.worker",
    "scipy.sparse.csgraph",
    "xlsxwriter",
)
_CRASHED = (
    "The process that checked the model crashed. The file may hold geometry that the IFC kernel cannot take, "
    "or the server may have run out of memory. Export the model again, or in parts."
)

_log = logging.getLogger(__name__)


class Runner:
    def __init__(self, store: Store, config: Config) -> None:
        self._store, self._config = store, config
        self._context: Any = _context()
        self._progress: dict[str, Progress] = {}
        self._wake, self._stopping = threading.Event(), threading.Event()
        # multiprocessing keeps one list of children, which every start and join goes through.
        self._children = threading.Lock()

    @contextmanager
    def started(self) -> Iterator[None]:
        """At the end, the jobs that are running go back to the queue."""
        # Each job keeps to one core, and imports the code that the server runs, whatever the working folder holds.
        os.environ.update({VARIABLE: "1", "PYTHONSAFEPATH": "1", "PYTHONPATH": os.pathsep.join(sys.path)})
        for record in self._store.running():
            _kill_orphan(record.worker, self._store.inputs(record.id))
        self._store.recover()
        threads = [threading.Thread(target=self._serve, daemon=True) for _ in range(self._config.jobs)]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            self.stop()
            self.wake()
            for thread in threads:
                thread.join()

    def stop(self) -> None:
        self._stopping.set()

    def wake(self) -> None:
        self._wake.set()

    def progress(self, job_id: str) -> Progress:
        return self._progress.get(job_id) or Progress(stage="Starting")

    def _serve(self) -> None:
        while not self._stopping.is_set():
            try:
                if record := self._store.claim():
                    self._settle(record, self._run(record))
                elif self._wake.wait(_IDLE_S):
                    self._wake.clear()
            except Exception:  # A full disk must not end the thread: room may be made.
                _log.exception("The list of jobs cannot be changed")
                self._stopping.wait(_IDLE_S)

    def _settle(self, record: Record, report: Report | None) -> None:
        self._store.update(record.ended(report) if report else record.queued_again())
        self._progress.pop(record.id, None)
        self._store.tidy(record.id)

    def _run(self, record: Record) -> Report | None:
        """None if the job was called off, or the server is stopping."""
        try:
            with self._worker(record) as (process, pipe):
                record.worker = process.pid
                return self._watch(record, process, pipe) if self._store.update(record) else None
        except Exception as error:  # A dead worker shows as a closed pipe, half a message, or a missing process.
            if self._stopping.wait(_DOUBT_S):
                return None
            _log.warning("The worker of job %s was lost: %r", record.id, error)
            return Report(error=_CRASHED)

    @contextmanager
    def _worker(self, record: Record) -> Iterator[tuple[psutil.Process, Connection]]:
        receiver, sender = self._context.Pipe(duplex=False)
        arguments = record, self._store.inputs(record.id), self._store.outputs(record), sender
        with receiver:
            with sender, self._children:
                child = self._context.Process(target=work, args=arguments)
                child.start()
            process = psutil.Process(child.pid)
            try:
                yield process, receiver
            finally:
                _kill(process)
                child_ended = wait([child.sentinel], _IDLE_S)
                with self._children:
                    child.join(None if child_ended else 0)

    def _watch(self, record: Record, process: psutil.Process, pipe: Connection) -> Report | None:
        config, started, family, looks = self._config, time.monotonic(), [process], count(1)
        while not self._stopping.is_set() and self._store.is_running(record.id):
            next_look = time.monotonic() + _LOOK_EVERY_S
            while (left := next_look - time.monotonic()) > 0 and pipe.poll(left):
                message: Progress | Report = pipe.recv()
                if isinstance(message, Report):
                    return message
                self._progress[record.id] = message
            if time.monotonic() - started > config.time_limit_s:
                return Report(error=f"The job passed the time limit of {config.time_limit_s} s. {TOO_LARGE}")
            if next(looks) % _LOOKS_BETWEEN_SEARCHES == 0:
                family = _family(process)
            if _memory(family) > config.memory_limit_mb * MB:
                return Report(error=f"The job passed the memory limit of {config.memory_limit_mb} MB. {TOO_LARGE}")
        return None


def _context() -> BaseContext:
    """A fork server has loaded the libraries once for all jobs. On macOS, forking after that is not safe."""
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(list(_PRELOADED))
    return context


def _family(process: psutil.Process) -> list[psutil.Process]:
    try:
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def _memory(family: list[psutil.Process]) -> int:
    total = 0
    for member in family:
        with suppress(psutil.Error):
            total += member.memory_info().rss
    return total


def _kill(process: psutil.Process) -> None:
    for member in _family(process):
        with suppress(psutil.Error):
            member.kill()


def _kill_orphan(pid: int | None, inputs: Path) -> None:
    """A worker that is stuck in the IFC kernel cannot see its server die. The number may be another's by now."""
    with suppress(psutil.Error, OSError):
        if pid and inputs.samefile((process := psutil.Process(pid)).cwd()):
            _kill(process)
