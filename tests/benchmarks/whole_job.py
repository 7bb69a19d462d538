"""The whole job beside what any IFC tool pays at least: `python -m tests.benchmarks.whole_job MEMBERS`.

That baseline is to open a generated frame, mesh its members on one thread, and save it.
"""

import argparse
import os
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom

from ifcdesign.job import Job
from ifcdesign.structure.workers import VARIABLE
from tests.benchmarks.frames import Files, write_frame


def baseline(model: Path, out: Path, clock: Callable[[], float]) -> float:
    start = clock()
    file, settings = ifcopenshell.open(model), ifcopenshell.geom.settings()
    for element in (*file.by_type("IfcColumn"), *file.by_type("IfcBeam")):
        ifcopenshell.geom.create_shape(settings, element)
    file.write(out)
    return clock() - start


def stages(files: Files, out: Path, clock: Callable[[], float]) -> dict[str, float]:
    starts = {"Reading the project": clock()}
    job = Job.of(files.project, [files.forces], None)
    job.check(files.model, out, lambda stage, done, total: starts.setdefault(stage, clock()))
    times = pairwise([*starts.values(), clock()])
    return {stage: end - start for stage, (start, end) in zip(starts, times, strict=True)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("members", type=int)
    parser.add_argument("--cpu", action="store_true", help="CPU time in one process, for a machine that is busy")
    arguments = parser.parse_args()
    count, timer = arguments.members, time.process_time if arguments.cpu else time.perf_counter
    if arguments.cpu:
        os.environ[VARIABLE] = "1"
    with tempfile.TemporaryDirectory() as name:
        frame = write_frame(Path(name), count)
        least, found = baseline(frame.model, Path(name) / "saved.ifc", timer), stages(frame, Path(name) / "out", timer)
    for stage, seconds in {"Baseline": least, **found, "Whole job": sum(found.values())}.items():
        print(f"{stage:24} {seconds:7.1f} s {1000 * seconds / count:7.1f} ms a member {seconds / least:6.1f} x")
