"""The schedule as BVBS records, which bending machines read: one line of ASCII for each mark."""

import re
import unicodedata

from ifcdesign.structure.result import Run, Status
from ifcdesign.write.schedule.marks import Schedule, total
from ifcdesign.write.schedule.shapes import Bending

_LONGEST_FIELD = 40


def bvbs_file(run: Run, schedule: Schedule, drawing: str) -> bytes:
    """Nobody should bend the bars of a member that fails, so those are left out."""
    pairs = zip(run.results, schedule.counts, strict=True)
    counts = total(bars for result, bars in pairs if result.status is not Status.FAIL or result.accepted)
    project = run.building.file.project_name
    lines = (record(project, drawing, mark, schedule.bendings[mark], counts[mark]) for mark in sorted(counts))
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")


def record(project: str, drawing: str, mark: int, bending: Bending, number: int) -> str:
    """The format's length is the sum of the outside dimensions, and its mass follows from that."""
    length = sum(bending.legs)
    header = (
        f"Hj{_field(project)}@r{_field(drawing)}@i@p{mark}@l{length}@n{number}"
        f"@e{bending.mass * length / bending.length:.3f}@d{bending.diameter:g}@g{_field(bending.grade)}"
        f"@s{bending.mandrel:.0f}@v@"
    )
    if bending.steps:
        text = f"BF3D@{header}G" + "".join(f"x{x}@y{y}@z{z}@" for x, y, z in bending.steps)
    else:
        legs = zip(bending.legs, (*bending.angles, 0), strict=True)
        text = f"BF2D@{header}G" + "".join(f"l{leg}@w{angle}@" for leg, angle in legs)
    return with_checksum(text)


def with_checksum(text: str) -> str:
    return f"{text}C{96 - sum(f'{text}C'.encode('ascii')) % 32}@"


def _field(text: str) -> str:
    return re.sub(r"[^ -?A-~]", "", unicodedata.normalize("NFKD", text))[:_LONGEST_FIELD].strip()
