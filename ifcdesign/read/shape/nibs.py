"""The nibs of dapped ends, from slices across a beam. Solids and frames are in the beam's axes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.shape.corbels import CHAMFER, FULL, LEAST_PROJECTION, LEAST_SIDE
from ifcdesign.read.shape.holes import holes_of
from ifcdesign.read.shape.linear import frame_at
from ifcdesign.read.shape.rings import opened, size
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.survey import Stretch, survey
from ifcdesign.structure.brackets import Bracket, BracketKind
from ifcdesign.structure.member import Body
from ifcdesign.structure.problems import Reason

LEAST_DAP = 50.0  # mm: a shallower notch is a recess for a bearing
BEVEL = 60.0  # mm at the tip, and at the root, that may slope
STEEPEST_SOFFIT = 0.15
IRREGULAR = Reason(
    "nib_shape",
    "The dapped end is skew, stepped or sloping, or its nib is wider than the web.",
    "Check the dapped end by other means.",
)


def notched_ends(body: Body) -> list[int]:
    """The ends, -1 for the start and 1 for the end, at which the soffit is cut away."""
    raised = [cut for cut in body.cuts if cut.remaining and cut.z_min >= body.section.bounds[1] + LEAST_DAP]
    at_start = any(cut.start <= BEVEL and cut.end >= LEAST_PROJECTION for cut in raised)
    at_end = any(cut.end >= body.length - BEVEL and cut.start <= body.length - LEAST_PROJECTION for cut in raised)
    return [-1] * at_start + [1] * at_end


def nibs_of(solid: Solid, body: Body) -> list[Bracket]:
    return [nib for end in notched_ends(body) if (nib := _nib(solid, body, end))]


def _nib(solid: Solid, body: Body, end: int) -> Bracket | None:
    # The tip is at x = 0, and the beam lies before it.
    tip, axes = np.array([body.length if end > 0 else 0.0, 0.0, 0.0]), np.diag([end, end, 1.0])
    solid, bottom = solid.seen_from(tip, axes), body.section.bounds[1]
    stretches = [stretch for stretch in survey(solid)[::-1] if stretch.length > 1 and not stretch.middle.is_empty]
    count = next((k for k, stretch in enumerate(stretches) if min(_soffits(stretch)) < bottom + CHAMFER), 0)
    if not (level := _level_soffit(stretches[:count])):
        return None
    soffit, last = max(_soffits(level[0])), stretches[count]
    root = last.end if max(_soffits(last)) < bottom + CHAMFER else last.start
    longest = max(level, key=lambda stretch: stretch.length)
    outline = min((_filled(longest.middle), _filled(level[-1].middle)), key=lambda region: region.area)
    if outline.is_empty or (top := outline.bounds[3]) - soffit < LEAST_SIDE or -root < LEAST_PROJECTION:
        return None
    behind = _filled(solid.slice(root - BEVEL))
    (right, left), web = _core(outline, soffit, top), _core(behind, bottom, top)
    if left - right < LEAST_SIDE / 2:
        return None
    square = level[-1].start - root <= BEVEL and level[0].end >= -BEVEL and np.ptp(_soffits(longest)) < 3
    origin = np.array([root, (right + left) / 2, soffit])
    nib = Bracket(
        "dapped end at the end" if end > 0 else "dapped end at the start",
        BracketKind.DAPPED_END,
        frame_at(tip + origin @ axes, axes),
        width=size(left - right),
        depth=size(top - soffit),
        tip_depth=size(top - soffit),
        projection=size(-root),
        behind=size(top - bottom),
        host_width=size(max(web[1] - web[0], 0.0)),
    )
    solid = solid.seen_from(origin, np.eye(3))
    regular = square and web[0] - 1 < right and left < web[1] + 1 and _is_whole(solid, nib)
    return replace(nib, holes=holes_of(solid, nib), obstacle=None if regular else IRREGULAR)


def _soffits(stretch: Stretch) -> list[float]:
    return [part.bounds[1] for region in stretch.slices if not (part := opened(region)).is_empty] or [np.inf]


def _level_soffit(stretches: Sequence[Stretch]) -> list[Stretch]:
    """The stretches, from the tip, that share the longest flat soffit. A mitre or a haunch has none."""
    flat = [s for s in stretches if max(_soffits(s)) - min(_soffits(s)) <= STEEPEST_SOFFIT * s.length]
    alike = ([s for s in flat if abs(max(_soffits(s)) - max(_soffits(one))) < 1] for one in flat)
    level = max(alike, key=lambda group: sum(s.length for s in group), default=[])
    return level if sum(stretch.length for stretch in level) >= LEAST_PROJECTION - 1 else []


def _filled(region: BaseGeometry) -> BaseGeometry:
    """The slice with its bolt holes and ducts filled."""
    closed = opened(opened(region), -2 * BEVEL)
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(closed))))


def _core(region: BaseGeometry, bottom: float, top: float) -> tuple[float, float]:
    """The y between which there is concrete at every height."""
    if region.is_empty:
        return 0.0, 0.0
    right, _, left, _ = region.bounds
    lines = [[(right, z), (left, z)] for z in np.linspace(bottom + CHAMFER, top - CHAMFER, 9).tolist()]
    bounds = shapely.bounds(shapely.intersection(shapely.linestrings(lines), region))
    return (0.0, 0.0) if np.isnan(bounds).any() else (float(bounds[:, 0].max()), float(bounds[:, 2].min()))


def _is_whole(solid: Solid, nib: Bracket) -> bool:
    """Whether the nib has its section from the root to the tip."""
    ideal = shapely.box(-nib.width / 2, 0, nib.width / 2, nib.depth)
    outlines = (solid.slice(x).convex_hull for x in np.linspace(1, nib.projection - CHAMFER, 3).tolist())
    return all(outline.intersection(ideal).area >= FULL * ideal.area for outline in outlines)
