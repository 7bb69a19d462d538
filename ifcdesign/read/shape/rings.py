"""Outlines as arrays of corners, freed of what only tells how they were drawn."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.shape.unreadable import broken
from ifcdesign.structure.arrays import Floats

SAME_POINT = 0.05  # mm
FILM = 1.0  # mm: half the width of a loss too narrow to count
STRAIGHT = 0.005  # radians
LEAST_FACETS = 12  # a polygon with fewer sides may well be meant as one


def rings_of(region: BaseGeometry) -> list[Floats]:
    """Rings that are not closed, counter-clockwise around material and clockwise around holes."""
    polygons = [part for part in shapely.get_parts(region) if isinstance(part, shapely.Polygon)]
    return [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.orient_polygons(polygons))]


def edges_of(rings: list[Floats]) -> Floats:
    return np.concatenate([np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) for ring in rings])


def area_of(ring: Floats) -> float:
    following = np.roll(ring, -1, axis=0)
    return float(ring[:, 0] @ following[:, 1] - ring[:, 1] @ following[:, 0]) / 2


def opened(region: BaseGeometry, reach: float = FILM) -> BaseGeometry:
    """The region without its parts that are narrower than twice `reach`."""
    return region.buffer(-reach, join_style="mitre").buffer(reach, join_style="mitre")


def solid_parts(region: BaseGeometry) -> list[BaseGeometry]:
    """The separate pieces of the region, without its films."""
    return [part for part in shapely.get_parts(opened(region)) if not part.is_empty]


def tidy_rings(region: BaseGeometry) -> list[Floats]:
    """The rings without repeated points, points along a side, spikes and specks."""
    rings = [ring for ring in map(_corners, rings_of(region)) if len(ring) >= 3 and abs(area_of(ring)) > 0.5]
    if not rings:
        raise broken("its section has no area")
    return rings


def rounded(rings: list[Floats]) -> list[Floats]:
    """The rings about the middle of their bounds, to 0.01 mm, starting and ordered by the lowest corner."""
    points = np.concatenate(rings)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    result = []
    for ring in rings:
        moved = ring - middle
        coarse = np.round(moved * 20) / 20
        exact = np.where(np.abs(moved - coarse) < 0.0127, coarse, np.round(moved * (1 + 1e-7), 2)) + 0.0
        result.append(np.roll(exact, -int(np.lexsort(exact.T)[0]), axis=0))
    return sorted(result, key=lambda ring: (area_of(ring) < 0, ring[0, 1], ring[0, 0]))


def size(value: float) -> float:
    """A measured size to 0.1 mm, or to 0.01 mm where it plainly is no whole tenth, as 1/4 inch is not."""
    coarse = round(float(value), 1)
    return coarse if abs(value - coarse) < 0.027 else round(float(value) + 1e-4, 2)


def circle_through(ring: Floats) -> tuple[Floats, float] | None:
    """The centre and diameter of the circle that the ring stands for, if it does."""
    if len(ring) < LEAST_FACETS:
        return None
    mean = ring.mean(axis=0)
    near = ring - mean
    fit = np.linalg.lstsq(np.column_stack([2 * near, np.ones(len(ring))]), (near**2).sum(axis=1), rcond=None)[0]
    radii = np.linalg.norm(near - fit[:2], axis=1)
    radius = float(radii.mean())
    longest = np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1).max()
    if np.ptp(radii) > 0.01 * radius + 0.05 or longest > 2.1 * radius * np.sin(np.pi / LEAST_FACETS):
        return None
    return mean + fit[:2], 2 * radius


def _corners(ring: Floats) -> Floats:
    points = ring @ np.array([1, 1j])
    while len(points) >= 3:
        before = points - np.roll(points, 1)
        idle = np.abs(before) < SAME_POINT
        if not idle.any():
            turns = np.roll(before, -1) / before
            idle = np.abs(turns.imag) < STRAIGHT * np.abs(turns)
        if not idle.any():
            break
        # Never two neighbours at once, or a finely drawn arc would go as a whole.
        alone = idle & ((np.arange(len(points)) % 2 == 1) | ~(np.roll(idle, 1) | np.roll(idle, -1)))
        points = points[~alone] if alone.any() else np.delete(points, idle.argmax())
    return np.column_stack([points.real, points.imag])
