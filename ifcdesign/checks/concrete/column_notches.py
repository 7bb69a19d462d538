"""What the small notches of a column leave of its section and its bars."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.cuts import shallow_places, within
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.section import Section


@dataclass(frozen=True, slots=True, eq=False)
class Notch:
    """The `section` and the `bars` at `x` must carry the moments of the stretch `reach`, where cut bars do little.

    `net_share` is for the concrete that is lost besides.
    """

    x: float
    reach: tuple[float, float]
    section: Section
    bars: Floats
    net_share: float
    remark: str


def notches_of(case: Case, bars: Floats, start: float, end: float) -> Iterator[Notch]:
    """Those from `start` to `end`. Bars stop at a recess near an end of the column, which belongs to the joint."""
    whole, length = case.section, case.body.length
    joint = min(max(whole.b, whole.h), length / 4)
    for cut in shallow_places(case):
        if cut.end <= max(start, joint) or cut.start >= min(end, length - joint):
            continue
        y_min, _, y_max, _ = whole.bounds
        left = case.once(within, whole, (y_min, cut.z_min, y_max, cut.z_max))
        radius = np.sqrt(bars[:, 2] / np.pi)
        kept = bars[(bars[:, 1] - radius >= cut.z_min) & (bars[:, 1] + radius <= cut.z_max)]
        remark = f"The notch at {cut.start:.0f} to {cut.end:.0f} mm leaves {len(kept)} of the {len(bars)} bars."
        reach = max(cut.start - joint, start), min(cut.end + joint, end)
        net_share = min(cut.remaining * whole.area / left.area, 1.0)
        yield Notch(min(max((cut.start + cut.end) / 2, start), end), reach, left, kept, net_share, remark)
