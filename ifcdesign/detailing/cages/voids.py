"""The holes, notches and trimmed ends that bars must keep out of."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.member import Body, Cut
from ifcdesign.structure.section import Section

# Holes for dowels and lifting, and ducts, are grouted or plugged: bars keep only this far from them.
DUCT_COVER = 10.0
LONGEST_DUCT = 200.0
AT_END = 50.0
_STEP, _MOST_STEPS = 20.0, 30
# A thinner loss is the rounding of a file, or the facets of a circle.
_FILM = 1.5


@dataclass(frozen=True, slots=True)
class Void:
    """The `region` of the section is missing from `start` to `end`. A `sloping` one is a step of a skew face.

    `side` is 0 or 1 for a cut at the start or the end of the member, and None for one between them.
    """

    start: float
    end: float
    region: BaseGeometry
    cover: float
    side: int | None = None
    sloping: bool = False

    def meets(self, plan: BaseGeometry, diameter: float) -> bool:
        """Whether a bar with this (y, z) axis would lack cover."""
        return bool(self.region.distance(plan) < self.cover + diameter / 2 - 0.1)


def voids_of(body: Body, cuts: Sequence[Cut], cover: float, triangles: Floats | None) -> tuple[Void, ...]:
    """`triangles` are those of the solid, in the member's axes. Without them, a cut takes all that it might."""
    outlines = [shapely.Polygon(ring) for ring in body.section.rings]
    ducts = (outline for outline in outlines if not outline.exterior.is_ccw)
    voids = [Void(0.0, body.length, duct, min(cover, DUCT_COVER)) for duct in ducts]
    section = shapely.make_valid(max(outlines, key=lambda outline: outline.area))
    for cut in cuts:
        side = 0 if cut.start <= AT_END else 1 if cut.end >= body.length - AT_END else None
        is_duct = cut.end - cut.start <= LONGEST_DUCT and cut.start > 0 and cut.end < body.length - 0.2
        steps = [] if triangles is None else list(_steps(cut, section, triangles, stepped=side is not None))
        steps = [step for step in steps if not step[2].is_empty] or [(cut.start, cut.end, _likely(cut, body.section))]
        kept = min(cover, DUCT_COVER) if is_duct and cut.remaining > 0.5 else cover
        voids += [Void(start, end, region, kept, side, len(steps) > 1) for start, end, region in steps]
    return tuple(voids)


def _likely(cut: Cut, section: Section) -> BaseGeometry:
    """What lies above and below the remainder, if that accounts for the loss; else the whole section."""
    y_min, _, y_max, _ = section.bounds
    whole = shapely.make_valid(shapely.Polygon(section.rings[0]))
    lost = whole.difference(shapely.box(y_min - 1, cut.z_min, y_max + 1, cut.z_max))
    return lost if lost.area >= 0.95 * (1 - cut.remaining) * whole.area else whole


def _steps(
    cut: Cut, section: BaseGeometry, triangles: Floats, *, stepped: bool
) -> Iterator[tuple[float, float, BaseGeometry]]:
    inset = min(0.3, (cut.end - cut.start) / 4)

    def lost(x: float) -> BaseGeometry:
        solid = slice_at(triangles, min(max(x, cut.start + inset), cut.end - inset) + 1e-3)
        thinned = section.difference(solid).buffer(-_FILM / 2, join_style="mitre")
        return shapely.set_precision(thinned.buffer(_FILM / 2, join_style="mitre"), 0.1)

    slices = [lost(x) for x in np.linspace(cut.start, cut.end, 3 if stepped else 5).tolist()]
    whole = shapely.union_all(slices)
    if not stepped or min(part.area for part in slices) > 0.98 * whole.area:
        yield cut.start, cut.end, whole
        return
    count = min(2 * math.ceil((cut.end - cut.start) / _STEP / 2), _MOST_STEPS)
    places = np.linspace(cut.start, cut.end, count + 1).round(1).tolist()
    for (start, end), both in zip(pairwise(places), pairwise(map(lost, places)), strict=True):
        yield start, end, shapely.union_all(both)


def slice_at(triangles: Floats, x: float) -> BaseGeometry:
    """By the winding of the cut edges, so that shells which overlap are one solid."""
    past = triangles[:, :, 0] > x
    crossing = past.any(axis=1) & ~past.all(axis=1)
    triangles, past = triangles[crossing], past[crossing]
    rows, following = np.arange(len(past)), np.roll(past, -1, axis=1)
    ends = []
    for edge in ((~past & following).argmax(axis=1), (past & ~following).argmax(axis=1)):
        one, other = triangles[rows, edge], triangles[rows, (edge + 1) % 3]
        ends.append((one + (other - one) * ((x - one[:, :1]) / (other[:, :1] - one[:, :1])))[:, 1:])
    lines = shapely.union_all(shapely.linestrings(np.stack(ends, axis=1)), grid_size=0.05) if len(rows) else None
    faces = shapely.get_parts(shapely.polygonize([lines]))
    inner = shapely.get_coordinates(shapely.point_on_surface(faces))[:, None]
    first, last = ((end - inner) @ np.array([1, 1j]) for end in ends)
    return shapely.union_all(faces[np.abs(np.angle(last * first.conj()).sum(axis=1)) > math.pi])
