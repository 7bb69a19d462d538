"""Measures a Python process from its start to its end, with the processes that it starts."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import psutil

from tests.benchmarks.staged import MARK

ROOT = Path(__file__).resolve().parents[2]
# Seconds between samples. Shared pages are slow to count, and the counting takes a core from what is measured.
_ALONE, _FORKED = 0.05, 0.25


class Cost(NamedTuple):
    """In seconds and bytes. `cpu` is zero on Windows. `stages` are by the clock, each with its peak memory."""

    clock: float
    cpu: float
    memory: int
    stages: dict[str, tuple[float, int]]


def measured(*arguments: object, repeat: int = 1) -> Cost:
    """The quickest of `repeat` runs of Python with these arguments."""
    return min((_once([sys.executable, *map(str, arguments)]) for _ in range(repeat)), key=lambda cost: cost.clock)


def _once(command: list[str]) -> Cost:
    samples, ended = {0.0: 0}, threading.Event()
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as log:
        before, start = os.times(), time.time()
        process = psutil.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=log)
        sampler = threading.Thread(target=_sample, args=(process, samples, ended), daemon=True)
        sampler.start()
        code = process.wait()
        end, after = time.time(), os.times()
        ended.set()
        sampler.join()
        log.seek(0)
        lines = log.read().splitlines()
    if code:
        raise SystemExit("\n".join([f"{' '.join(command)} exited with {code}:", *lines]))
    marks = [line.split(maxsplit=2)[1:] for line in lines if line.startswith(MARK)]
    starts = {"Starting": start, **{stage: float(moment) for moment, stage in marks}}
    stages = {
        stage: (b - a, max((size for moment, size in samples.items() if a <= moment < b), default=0))
        for stage, (a, b) in zip(starts, pairwise([*starts.values(), end]), strict=True)
    }
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Cost(end - start, cpu, max(samples.values()), stages if marks else {})


def _sample(process: psutil.Process, samples: dict[float, int], ended: threading.Event) -> None:
    pause = _ALONE
    while not ended.wait(pause):
        with suppress(psutil.Error):
            children = process.children(recursive=True)
            pause = _FORKED if children else _ALONE
            samples[time.time()] = sum(map(_share, (process, *children))) if children else process.memory_info().rss


def _share(process: psutil.Process) -> int:
    """A page that forked processes share counts once, where the system tells."""
    memory = process.memory_full_info()
    return getattr(memory, "pss", memory.rss)
