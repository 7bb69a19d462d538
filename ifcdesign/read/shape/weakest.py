"""Tells a member's section from what is local: corbels and plates that add to it, notches and holes that take away."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.shape.rings import opened
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.survey import Stretch, measure, runs, span
from ifcdesign.read.shape.unreadable import broken, curved
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.member import Cut

NOISE = 0.002  # share of an area that rounding in the file explains
LARGER = 1.02  # a stretch with this many times the section's area makes the member vary
TIP = 0.1  # share of the area at which a sloping cut has run out to an edge
BEVEL = 50.0  # mm at the very end of a notch
SHORTEST_LOSS = 0.5  # mm
CAMBER = 1 / 300  # of the length
LEAST_SHARED = 0.7  # of the weakest area: stretches that share less are not in line


@dataclass(frozen=True, slots=True)
class Reach:
    """How long a loss may be and still be local. `size` is the larger side of the member's usual section."""

    start: float
    end: float
    size: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def at_end(self) -> float:
        return min(max(2 * self.size, 400.0), self.length / 4)

    def is_local(self, run: list[Stretch]) -> bool:
        if run[0].start > self.start and run[-1].end < self.end:
            return span(run) <= min(max(1.5 * self.size, 400.0), self.length / 4) + 1
        tip = run[0].areas[0] if run[0].start == self.start else run[-1].areas[-1]
        mitred = tip < TIP * max(max(stretch.areas) for stretch in run) and not all(s.constant for s in run)
        return span(run) <= (max(min(6 * self.size, self.length / 3), self.at_end) if mitred else self.at_end) + 1


@dataclass(frozen=True, slots=True)
class Weakest:
    """`losses` holds the runs of stretches in which some of `region` is missing."""

    region: BaseGeometry
    losses: list[list[Stretch]]
    varies: bool
    notes: tuple[str, ...]


def weakest(solid: Solid, stretches: list[Stretch]) -> Weakest:
    reach = Reach(stretches[0].start, stretches[-1].end, _usual_size(stretches))
    stretches = [part for stretch in stretches for part in _blunted(solid, stretch, reach)]
    region = _weakest_stretch(stretches, reach).weakest
    notes: tuple[str, ...] = ()
    unlike = [run for run in _lacking(stretches, region) if not reach.is_local(run)]
    # Larger stretches need not contain the section: the flange of a tapered I lies further out at each step.
    apart = [stretch for run in unlike for stretch in run if stretch.least >= region.area * (1 - NOISE)]
    offsets = [_offset(stretch, region) for stretch in apart]
    offset = max(offsets, default=0.0)
    if offset > max(2.0, CAMBER * reach.length):
        region, apart = _shared(region, apart, reach), []
    elif offset > 2.0:
        notes = (f"The solid strays {offset:.0f} mm from a straight line and is taken as straight.",)
    larger = runs(stretches, [max(stretch.areas) > LARGER * region.area for stretch in stretches])
    varies = any(span(run) > min(3 * reach.size, reach.length / 3) for run in larger)
    losses = [part for run in _lacking(stretches, region, frozenset(apart)) for part in _without_bevel(run, reach)]
    return Weakest(region, [run for run in losses if span(run) > SHORTEST_LOSS], varies, notes)


def cut_of(run: list[Stretch], region: BaseGeometry, start: float, to_section: Floats) -> Cut:
    """The loss in one run. `to_section` takes a slice's (y, z, 1) to (y, z) in the member's axes."""
    left = min((part.intersection(region) for stretch in run for part in stretch.slices), key=lambda part: part.area)
    x_start, x_end = round(run[0].start - start, 1), round(run[-1].end - start, 1)
    remaining = round(left.area / region.area, 3)
    if remaining == 0:
        return Cut(x_start, x_end, 0.0, 0.0, 0.0)

    def z_range(part: BaseGeometry) -> tuple[float, float]:
        z = shapely.get_coordinates(part) @ to_section[1, :2] + to_section[1, 2]
        return round(float(z.min()), 1) + 0.0, round(float(z.max()), 1) + 0.0

    kept = _without_films(left)
    z_min, z_max = z_range(kept)
    lost = [z_range(part) for part in shapely.get_parts(_without_films(region.difference(left))) if not part.is_empty]
    hole = any(z_min + 1 < low and high < z_max - 1 for low, high in lost)
    placed = shapely.transform(kept, lambda points: (points @ to_section[:, :2].T + to_section[:, 2]).round(1))
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(placed)))
    points = tuple(tuple(map(tuple, shapely.get_coordinates(ring)[:-1].tolist())) for ring in rings)
    return Cut(x_start, x_end, remaining, z_min, z_max, hole, points)


def _without_films(region: BaseGeometry) -> BaseGeometry:
    return opened(region, 0.1) or region


def _usual_size(stretches: list[Stretch]) -> float:
    filled = sorted((s for s in stretches if not s.middle.is_empty), key=lambda stretch: stretch.middle.area)
    if not filled:
        raise broken("it has no volume")
    lengths = np.cumsum([stretch.length for stretch in filled])
    y_min, z_min, y_max, z_max = filled[int(np.searchsorted(lengths, lengths[-1] / 2))].middle.bounds
    return max(y_max - y_min, z_max - z_min)


def _blunted(solid: Solid, stretch: Stretch, reach: Reach) -> list[Stretch]:
    """A long wedge as its tip and the rest, since the very tip has no section to speak of."""
    if stretch.length < 1.2 * reach.at_end or stretch.least >= TIP * max(stretch.areas):
        return [stretch]
    x = stretch.start + reach.at_end if stretch.areas[0] < stretch.areas[-1] else stretch.end - reach.at_end
    return [measure(solid, stretch.start, x), measure(solid, x, stretch.end)]


def _weakest_stretch(stretches: list[Stretch], reach: Reach) -> Stretch:
    """The least area that the member does not exceed over more than a local length."""
    ordered = sorted((stretch for stretch in stretches if stretch.least > 1.0), key=lambda stretch: stretch.least)
    if not ordered:
        raise broken("it has no volume")
    level = 0.0
    for candidate in ordered:
        if candidate.least <= level:
            continue
        level = candidate.least * (1 + NOISE / 2)
        for run in runs(stretches, [stretch.least <= level for stretch in stretches]):
            own = [stretch for stretch in run if stretch.least >= candidate.least]
            if own and not reach.is_local(run):
                return _standing_for(run, max(own, key=lambda stretch: (stretch.constant, stretch.length)), reach)
    return ordered[-1]


def _standing_for(run: list[Stretch], found: Stretch, reach: Reach) -> Stretch:
    """Where `found` is only the slope that leads out of a recess, the floor of the recess."""
    if found.constant and found.length > 10:
        return found
    level = [stretch for stretch in run if stretch.constant and stretch.least > 1.0]
    longest = max(level, key=lambda stretch: stretch.length, default=found)
    return longest if longest.length > max(found.length, reach.at_end / 2) else found


def _lacking(
    stretches: list[Stretch], region: BaseGeometry, exempt: frozenset[Stretch] = frozenset()
) -> list[list[Stretch]]:
    allowed = max(NOISE * region.area, 0.02 * region.length)

    def lacks(stretch: Stretch) -> bool:
        return any(part is not region and region.difference(part).area > allowed for part in stretch.slices)

    return runs(stretches, [stretch not in exempt and lacks(stretch) for stretch in stretches])


def _without_bevel(run: list[Stretch], reach: Reach) -> list[list[Stretch]]:
    """A notched end apart from its bevel or bearing pad, which would otherwise pass for the depth of the notch."""
    level = [index for index, stretch in enumerate(run) if stretch.constant and stretch.length > BEVEL]
    if level and run[0].start == reach.start < run[level[0]].start <= reach.start + BEVEL:
        return [run[: level[0]], run[level[0] :]]
    if level and run[-1].end == reach.end > run[level[-1]].end >= reach.end - BEVEL:
        return [run[: level[-1] + 1], run[level[-1] + 1 :]]
    return [run]


def _offset(stretch: Stretch, region: BaseGeometry) -> float:
    """How far the section sticks out of the stretch."""
    corners = shapely.points(shapely.get_coordinates(region.convex_hull))
    return max(float(shapely.distance(corners, part.convex_hull).max()) for part in stretch.slices)


def _shared(region: BaseGeometry, others: list[Stretch], reach: Reach) -> BaseGeometry:
    """What straight stretches with different sections have in common. Any other misfit is a bend or a crank."""
    straight = [stretch for stretch in others if stretch.constant and stretch.length > 10]
    if sum(s.length for s in others) - sum(s.length for s in straight) > reach.at_end:
        raise curved()
    shared = _without_films(shapely.intersection_all([region, *(stretch.middle for stretch in straight)]))
    if shared.area < LEAST_SHARED * region.area:
        raise curved()
    return shared
