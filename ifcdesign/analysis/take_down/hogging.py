"""What the hogging of a slab adds to its reactions: over inner supports, and at the root of an overhang.

Each moment is a couple between a support and its neighbour, so the reactions still add up to the load.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.analysis.bearings.pieces import Line, spots_at
from ifcdesign.analysis.take_down.flow import Packets
from ifcdesign.analysis.take_down.tributary import SHORTEST_SPAN, Shares
from ifcdesign.structure.arrays import Bools, Floats, Ints

_CONE = math.tan(math.radians(30))
_ASIDE = 3000.0  # the farthest that a neighbour lies from the strip
_AT_ONCE = 200
_PAST_THE_EDGE = 300.0  # a slab may stop at the axes of its edge columns, or at their inner faces

# For these rows of the shares, the load that lies beyond their supports in a direction, and its moment about them.
Overhangs = Callable[[Ints, Floats], tuple[Floats, Floats]]


@dataclass(frozen=True, slots=True, eq=False)
class Strips:
    """Along `way`: how squarely each support crosses it, and its `neighbours` behind and ahead, or -1, `spans` away."""

    way: Floats
    crossing: Floats
    neighbours: Ints
    spans: Floats

    @classmethod
    def of(cls, shares: Shares, line: Line, outline: BaseGeometry, firm: Bools) -> "Strips":
        """Only the `firm` rows of the shares are supports."""
        squares = (shares.halves**2).sum(axis=1)
        crossing = 1 - (shares.halves @ line.along) ** 2 / np.maximum(squares, 1e-9)
        u = line.u(shares.points)
        neighbours = _neighbours(u, line.v(shares.points), firm & (crossing > 0.45))
        between = np.linspace(shares.points[:, None], shares.points[neighbours], 5)[1:-1]
        slab = outline.buffer(_PAST_THE_EDGE, join_style="mitre")
        neighbours[shapely.contains_xy(slab, between[..., 0], between[..., 1]).sum(axis=0) < 2] = -1
        return cls(line.along, crossing, neighbours, np.abs(u[neighbours] - u[:, None]))

    @property
    def inner(self) -> Ints:
        return np.flatnonzero((self.neighbours >= 0).all(axis=1))

    def from_continuity(self, loads: Floats) -> Floats:
        """Each inner support hogs as the middle one of its two spans would under even load."""
        added, inner = np.zeros_like(loads), self.inner
        spans = self.spans[inner]
        arm = self.crossing[inner] * (spans**3).sum(axis=1) / (4 * spans.sum(axis=1) ** 2)
        # A short span cracks and its supports yield, so it does not clamp a long one.
        spans = np.maximum(spans, spans.max(axis=1, keepdims=True) / 2)
        for side in (0, 1):
            self._couple(added, inner, side, loads[inner] * (arm / spans[:, side])[:, None])
        return added

    def from_overhangs(self, loads: Floats, overhangs: Overhangs) -> Floats:
        added = np.zeros_like(loads)
        for back, sign in ((0, 1), (1, -1)):
            last = np.flatnonzero((self.neighbours[:, back] >= 0) & (self.neighbours[:, 1 - back] < 0))
            beyond, moments = overhangs(last, sign * self.way)
            # An overhang of more than twice the span behind it is held by something that is not seen here.
            couples = np.minimum(moments / self.spans[last, back, None], beyond)
            self._couple(added, last, back, couples * self.crossing[last, None])
        return added

    def _couple(self, added: Floats, rows: Ints, side: int, forces: Floats) -> None:
        added[rows] += forces
        np.subtract.at(added, self.neighbours[rows, side], forces)


def leverage_of(carried: Packets, supports: Floats) -> Packets | None:
    """For what stands on the overhangs of a two-way slab, which loads the edge of its `supports` alone.

    The moment is a couple: the load once more at that edge, and lifted off as far inside it as it stands outside.
    """
    hull, spots = shapely.convex_hull(shapely.multipoints(supports)), spots_at(carried.points[:, :2])
    outside = np.asarray(shapely.distance(hull, spots)) > SHORTEST_SPAN
    if not outside.any():
        return None
    own, edge = carried.only(outside), shapely.get_coordinates(shapely.shortest_line(hull, spots[outside]))[::2]
    mirrored = np.column_stack([2 * edge - own.points[:, :2], own.points[:, 2]])
    return Packets.joined([own, Packets(mirrored, own.halves, -own.loads)])


def _neighbours(u: Floats, v: Floats, usable: Bools) -> Ints:
    found, order = np.full((len(u), 2), -1), np.flatnonzero(usable)[np.argsort(v[usable])]
    for first in range(0, len(order), _AT_ONCE):
        own = order[first : first + _AT_ONCE]
        low, high = np.searchsorted(v[order], [v[own[0]] - _ASIDE, v[own[-1]] + _ASIDE])
        others = order[low:high]
        along, aside = u[others] - u[own, None], np.abs(v[others] - v[own, None])
        within = (np.abs(along) >= SHORTEST_SPAN) & (aside <= np.minimum(_CONE * np.abs(along), _ASIDE))
        distances = np.where(within, np.abs(along) + 2 * aside, np.inf)
        for side, on_it in enumerate((along < 0, along > 0)):
            costs = np.where(on_it, distances, np.inf)
            found[own, side] = np.where(np.isfinite(costs.min(axis=1)), others[costs.argmin(axis=1)], -1)
    return found
