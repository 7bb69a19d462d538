"""Checks models in processes of this machine. Each has one model at a time, so a crash names its cause."""

import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait

from ifcdesign.batch.ending import Ending, attempt
from ifcdesign.batch.plan import Errand
from ifcdesign.job import Job
from ifcdesign.structure.interrupts import interrupt_once, interrupts_to

# Time for an interrupted worker to take back its half-written files.
_GRACE_SECONDS = 3


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        # A daemon has no children, so `worker_count` keeps each model in one process.
        self.process = context.Process(target=_serve, args=(theirs,), daemon=True)
        # It inherits the handler, and so loads its libraries undisturbed.
        with theirs, interrupts_to(signal.SIG_IGN):
            self.process.start()

    def interrupt(self) -> None:
        """On Windows this would be a kill, and there Ctrl-C always reaches every process of the console."""
        if sys.platform != "win32" and self.process.pid and self.process.is_alive():
            os.kill(self.process.pid, signal.SIGINT)

    def stop(self) -> int | None:
        self.pipe.close()
        self.process.join(_GRACE_SECONDS)
        self.process.kill()
        self.process.join()
        return self.process.exitcode


def in_processes(job: Job, errands: Sequence[Errand], count: int) -> Generator[tuple[Errand, Ending], None, None]:
    """In the order in which they end. The largest start first, so that the workers finish together."""
    waiting = deque(sorted(errands, key=_size, reverse=True))
    idle: list[_Worker] = []
    busy: dict[_Worker, Errand] = {}
    try:
        while waiting or busy:
            while len(idle) + len(busy) < count and len(idle) < len(waiting):
                idle.append(_Worker())
            while idle and waiting:
                worker = idle.pop()
                busy[worker] = waiting.popleft()
                with suppress(OSError):  # A worker that is gone shows as such when its answer is read.
                    worker.pipe.send((job, busy[worker]))
            ready = wait([worker.pipe for worker in busy])
            for worker in [worker for worker in busy if worker.pipe in ready]:
                errand = busy.pop(worker)
                try:
                    ending = worker.pipe.recv()
                    idle.append(worker)
                except (EOFError, OSError):
                    ending = Ending.crashed(errand.model, worker.stop())
                yield errand, ending
    finally:
        for worker in (*idle, *busy):
            worker.pipe.close()
        for worker in busy:
            worker.interrupt()
        for worker in (*idle, *busy):
            worker.stop()


def _size(errand: Errand) -> int:
    try:
        return errand.model.stat().st_size
    except OSError:
        return 0


def _serve(pipe: Connection) -> None:
    with suppress(EOFError, OSError, KeyboardInterrupt):
        signal.signal(signal.SIGINT, interrupt_once)
        # Nothing follows an errand until it is answered, but for the end of the pipe.
        while (errand := pipe.recv()) and not pipe.poll():
            pipe.send(_checked(*errand))
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _checked(job: Job, errand: Errand) -> Ending:
    return attempt(errand.model, lambda: Ending.of(job.check(errand.model, errand.out).run))
