"""The whole job beside what any IFC tool pays at least: `python -m tests.benchmarks.whole_job MEMBERS`.

That baseline is to open a generated frame, mesh its members on one thread, and save it. Times are by the clock.
"""

import argparse
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom

from ifcdesign.job import Job
from tests.benchmarks.frames import Files, write_frame


def baseline(model: Path, out: Path) -> float:
    start = time.perf_counter()
    file, settings = ifcopenshell.open(model), ifcopenshell.geom.settings()
    for element in (*file.by_type("IfcColumn"), *file.by_type("IfcBeam")):
        ifcopenshell.geom.create_shape(settings, element)
    file.write(out)
    return time.perf_counter() - start


def stages(files: Files, out: Path) -> dict[str, float]:
    starts = {"Reading the project": time.perf_counter()}
    job = Job.of(files.project, [files.forces], None)
    job.check(files.model, out, lambda stage, done, total: starts.setdefault(stage, time.perf_counter()))
    times = pairwise([*starts.values(), time.perf_counter()])
    return {stage: end - start for stage, (start, end) in zip(starts, times, strict=True)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("members", type=int)
    count = parser.parse_args().members
    with tempfile.TemporaryDirectory() as name:
        frame = write_frame(Path(name), count)
        least, found = baseline(frame.model, Path(name) / "saved.ifc"), stages(frame, Path(name) / "out")
    for stage, seconds in {"Baseline": least, **found, "Whole job": sum(found.values())}.items():
        print(f"{stage:24} {seconds:7.1f} s {1000 * seconds / count:7.1f} ms a member {seconds / least:6.1f} x")
