"""The command beside the baseline, each as a whole process: `python -m tests.benchmarks.whole_job [PART...]`.

exports  four real exports from the folder that IFCDESIGN_CORPUS names, with no other input
frame    a generated concrete frame with a force table
growth   two sizes of that frame, with the force table and with the take-down
help     `ifcdesign --help` beside importing click
"""

import argparse
import compileall
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path

from tests.benchmarks.frames import write_frame
from tests.benchmarks.processes import ROOT, Cost, measured

EXPORTS = (
    "tekla/precast_hall_2019i",
    "tekla/steel_braced_hall_2020",
    "revit/concrete_office_ifc4x3_2025",
    "revit/steel_office_feet_2015",
)
HELP_RUNS = 15
_ABSENT = (0.0, 0)


def exports(arguments: argparse.Namespace, folder: Path) -> None:
    if not (corpus := os.environ.get("IFCDESIGN_CORPUS")):
        print("\nThe exports are left out, since IFCDESIGN_CORPUS is not set.")
        return
    pairs = []
    for name in EXPORTS:
        model = Path(corpus).resolve() / "models" / f"{name}.ifc"
        pairs.append((baseline(model, folder, arguments.repeat), product(model, folder, arguments.repeat)))
        compare(model.stem, dict(zip(("Baseline", "ifcdesign"), pairs[-1], strict=True)))
    least, own = (_together(costs) for costs in zip(*pairs, strict=True))
    compare("The four exports together (aim: 0.25 times)", {"Baseline": least, "ifcdesign": own})


def frame(arguments: argparse.Namespace, folder: Path) -> None:
    own = generated(arguments.members, folder, arguments.repeat, table=True)
    compare(
        f"A frame of {arguments.members} members (aim at 10000: 2 times, and 1500 MB)",
        {"Baseline": baseline(folder / "frame.ifc", folder, arguments.repeat), "ifcdesign": own},
    )


def growth(arguments: argparse.Namespace, folder: Path) -> None:
    small, large = arguments.sizes
    for source, table in (("a force table", True), ("the take-down", False)):
        costs = {f"{size} members": generated(size, folder, arguments.repeat, table=table) for size in (small, large)}
        compare(f"Growth with {source} (aim: {1.2 * large / small:.3g} times)", costs)


def help_text(_arguments: argparse.Namespace, _folder: Path) -> None:
    commands = {"import click": ("-c", "import click"), "ifcdesign --help": ("-m", "ifcdesign", "--help")}
    compare("Help", {name: measured(*command, repeat=HELP_RUNS) for name, command in commands.items()}, memory=False)


def generated(members: int, folder: Path, repeat: int, *, table: bool) -> Cost:
    files = write_frame(folder, members, combinations=30 if table else 0, slabs=not table)
    inputs = ("--project", files.project, *(("--forces", files.forces) if table else ()))
    return product(files.model, folder, repeat, *inputs)


def product(model: Path, folder: Path, repeat: int, *inputs: object) -> Cost:
    with tempfile.TemporaryDirectory(dir=folder) as out:
        return measured("-m", "tests.benchmarks.staged", "check", model, *inputs, "--out", out, repeat=repeat)


def baseline(model: Path, folder: Path, repeat: int) -> Cost:
    return measured("-m", "tests.benchmarks.baseline", model, folder / "saved.ifc", repeat=repeat)


def compare(title: str, costs: Mapping[str, Cost], *, memory: bool = True) -> None:
    """Two costs, the second over the first, and the stages of those that have any."""
    first, second = costs.values()
    rows = {"CPU time, s": (first.cpu, second.cpu), "Time, s": (first.clock, second.clock)}
    stages = {stage: (first.stages.get(stage, _ABSENT), own) for stage, own in second.stages.items()}
    rows |= {f"  {stage}, s": (one[0], other[0]) for stage, (one, other) in stages.items()}
    if memory:
        rows["Peak memory, MB"] = (first.memory / 1e6, second.memory / 1e6)
        rows |= {f"  {stage}, MB": (one[1] / 1e6, other[1] / 1e6) for stage, (one, other) in stages.items()}
    print(f"\n{title}\n{'':36}{''.join(f'{name:>18}' for name in costs)}{'Ratio':>8}")
    for name, (one, other) in rows.items():
        cells = "".join(f"{value:18.{0 if 'MB' in name else 3}f}" if value else " " * 18 for value in (one, other))
        print(f"{name:36}{cells}{f'{other / one:8.2f}' if one else ''}", flush=True)


def _together(costs: tuple[Cost, ...]) -> Cost:
    clocks, cpus, memories, stages = zip(*costs, strict=True)
    found = {stage: [each.get(stage, _ABSENT) for each in stages] for some in stages for stage in some}
    summed = {stage: (sum(s for s, _ in parts), max(size for _, size in parts)) for stage, parts in found.items()}
    return Cost(sum(clocks), sum(cpus), max(memories), summed)


PARTS = {"exports": exports, "frame": frame, "growth": growth, "help": help_text}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help="default: all")
    parser.add_argument("--members", type=int, default=10_000, help="of the frame")
    parser.add_argument("--sizes", type=int, nargs=2, default=(2_000, 20_000), metavar="N", help="of the growth")
    parser.add_argument("--repeat", type=int, default=1, help="take the quickest of this many runs")
    chosen = parser.parse_args()
    if unknown := set(chosen.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    # An installed package has its byte code, and a checkout may not.
    compileall.compile_dir(ROOT / "ifcdesign", quiet=1)
    for part in chosen.parts or PARTS:
        with tempfile.TemporaryDirectory() as name:
            PARTS[part](chosen, Path(name))
