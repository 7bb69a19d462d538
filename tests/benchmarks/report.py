"""The size of the report for a large model, the time to write it, and the time until it can be used.

python -m tests.benchmarks.report [MEMBERS]

The model is the sample frame, copied. Each copy has figures of its own, since equal ones would pack to nothing.
"""

import math
import random
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from ifcdesign.job import Job
from ifcdesign.structure.space import Mesh
from tests.support.browser import launched, opened
from tests.support.command import SAMPLE
from tests.support.report import page_of

PITCH_MM = 45_000


def varied(check, share, chance):
    if check.utilisation is None or check.demand is None:
        return check
    values = {k: v * chance.uniform(0.9998, 1.0002) if isinstance(v, float) else v for k, v in check.values.items()}
    return replace(check, utilisation=check.utilisation * share, demand=check.demand * share, values=values)


def copied(run, count):
    copies, chance, results, meshes = math.ceil(count / len(run.results)), random.Random(1), [], {}
    for copy in range(copies):
        shift = np.array([*divmod(copy, math.isqrt(copies)), 0]) * PITCH_MM
        cages = {id(result.bars): tuple(iter(result.bars)) for result in run.results}
        for result in run.results:
            member, share = result.member, chance.uniform(0.8, 1)
            frame = replace(member.body.frame, origin=tuple((member.body.frame.origin + shift).tolist()))
            moved = replace(member, global_id=f"{len(results):022}", body=replace(member.body, frame=frame), parts=())
            mesh = run.building.meshes[member.global_id]
            meshes[moved.global_id] = Mesh(mesh.vertices + shift, mesh.triangles)
            checks = tuple(varied(check, share, chance) for check in result.checks)
            cage = result.cage and replace(result.cage, summary=f"{copy}: {result.cage.summary}")
            results.append(replace(result, member=moved, checks=checks, cage=cage, bars=cages[id(result.bars)]))
    results = tuple(results[:count])
    building = replace(run.building, members=tuple(r.member for r in results), supports=(), meshes=meshes)
    return replace(run, building=building, results=results)


def time_in_browser(path):
    with launched() as chromium, opened(chromium) as tab:
        page = tab.page
        steps = {
            "open, with the table and the first picture": lambda: (
                page.goto(path.as_uri()),
                page.wait_for_selector("canvas[data-drawn]", timeout=120_000),
            ),
            "show a member": lambda: (page.click("#row-1"), page.wait_for_selector("#sheet h2")),
            "search": lambda: (page.fill("#search", "column"), page.text_content("#count")),
        }
        for name, step in steps.items():
            start = time.perf_counter()
            step()
            print(f"{name}: {time.perf_counter() - start:.1f} s")
        assert tab.errors == []


def main(count):
    job = Job.of(SAMPLE / "project.toml", [SAMPLE / "forces.csv"], None)
    run = copied(job.check(SAMPLE / "frame.ifc", None).run, count)
    start = time.process_time()
    page = page_of(run).encode()
    print(
        f"{count} members: {len(page) / 1e6:.1f} MB, with the JSON in {time.process_time() - start:.1f} s of one core"
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "report.html"
        path.write_bytes(page)
        time_in_browser(path)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
