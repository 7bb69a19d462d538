"""What the small notches of a column leave of its section and its bars."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.cuts import region_of, small_cuts, within
from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.section import Section, Shape

# A bar can swing along its face, to either side, past a hole or a pocket up to this wide.
_WIDEST_PASSED = 200.0
# A thinner loss is a chamfer, a groove or rounding.
_SKIN = 5.0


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
    for cut in small_cuts(case):
        if cut.end <= max(start, joint) or cut.start >= min(end, length - joint):
            continue
        y_min, _, y_max, _ = whole.bounds
        bounds = y_min, cut.z_min, y_max, cut.z_max
        left = Section(Shape.POLYGON, cut.left) if cut.left else case.once(within, whole, bounds)
        kept = bars[~_are_cut(whole, case.once(_losses, whole, left), bars)]
        if len(kept) == len(bars) and np.allclose(left.bounds, whole.bounds, rtol=0, atol=_SKIN):
            continue
        remark = f"The notch at {cut.start:.0f} to {cut.end:.0f} mm leaves {len(kept)} of the {len(bars)} bars."
        reach = max(cut.start - joint, start), min(cut.end + joint, end)
        net_share = min(cut.remaining * whole.area / left.area, 1.0)
        yield Notch(min(max((cut.start + cut.end) / 2, start), end), reach, left, kept, net_share, remark)


def _losses(whole: Section, left: Section) -> list[shapely.Geometry]:
    lost = shapely.difference(region_of(whole), region_of(left))
    thick = shapely.buffer(shapely.buffer(lost, -_SKIN / 2, join_style="mitre"), _SKIN / 2, join_style="mitre")
    return [part for part in shapely.get_parts(thick) if not part.is_empty]


def _are_cut(whole: Section, losses: list[shapely.Geometry], bars: Floats) -> Bools:
    """A corner bar has nowhere to go, and no bar gets past a loss that is wide along its face."""
    radius, places = np.sqrt(bars[:, 2] / np.pi), np.abs(bars[:, :2])
    on_side, on_face = (places + radius[:, None] >= places.max(axis=0, initial=0)).T
    if whole.shape is Shape.CIRCLE:
        on_side = places[:, 0] > places[:, 1]
        on_face = ~on_side
    cut = np.zeros(len(bars), dtype=bool)
    for loss in losses:
        y_min, z_min, y_max, z_max = shapely.bounds(loss)
        wide_y, wide_z = (
            y_max - y_min > min(_WIDEST_PASSED, whole.b / 2),
            z_max - z_min > min(_WIDEST_PASSED, whole.h / 2),
        )
        stuck = (on_side & on_face) | (on_face & wide_y) | (on_side & wide_z)
        cut |= stuck & (shapely.distance(loss, shapely.points(bars[:, :2])) < radius)
    return cut
