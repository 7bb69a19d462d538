"""The bars of a wall as they are placed, each clear of those before it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.cages.main_bars import STOCK_LENGTH
from ifcdesign.detailing.cages.obstacles import TOUCH
from ifcdesign.detailing.cages.plan import NoRoom
from ifcdesign.detailing.cages.wall.face import UP, Piece
from ifcdesign.detailing.cages.wall.plan import LENGTH_STEP, WallPlan
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.space import Vector

_SHORTEST = 150.0
_FINE_STEP = 10.0
# A sloping edge gives every bar a length of its own. With more lengths than this they are cut in coarser steps.
_MOST_LENGTHS = 8


class Site:
    """`remarks` say where the bars fall short of what was verified, and `losses` how much each part's lever does."""

    def __init__(self, plan: WallPlan) -> None:
        self.plan = plan
        self.groups: list[BarGroup] = []
        self.remarks: list[str] = []
        self.losses: dict[str, float] = {}
        self._keep(Steel.of(plan.obstacles))

    def add(self, groups: Sequence[BarGroup]) -> None:
        old, new = self._steel, Steel.of(groups)
        self.groups += groups
        starts, ends = np.vstack([old.starts, new.starts]), np.vstack([old.ends, new.ends])
        self._keep(Steel(starts, ends, np.append(old.radii, new.radii)))

    def _keep(self, steel: Steel) -> None:
        self._steel = steel
        self._low, self._high = np.minimum(steel.starts, steel.ends), np.maximum(steel.starts, steel.ends)

    def clear(self, group: BarGroup) -> list[bool]:
        """For each bar of the group."""
        steel, corners, offsets = self._steel, np.array(group.corners), np.array(group.offsets)[:, None]
        reach = steel.radii + group.diameter / 2 - TOUCH
        low, high = corners.min(axis=0) + offsets, corners.max(axis=0) + offsets
        # Most of the steel lies elsewhere along the wall, and need not be compared with each bar.
        start, end = low[..., 2].min(), high[..., 2].max()
        near = np.flatnonzero((start < self._high[:, 2] + reach) & (end > self._low[:, 2] - reach))
        reach = reach[near, None]
        near = near[((low < self._high[near] + reach) & (high > self._low[near] - reach)).all(axis=2).any(axis=0)]
        if not len(near):
            return [True] * len(offsets)
        return list(Steel(steel.starts[near], steel.ends[near], steel.radii[near]).gaps(group, 0.0) > -TOUCH)

    def fits(self, groups: Sequence[BarGroup]) -> bool:
        return all(self._has_cover(group) and all(self.clear(group)) for group in groups)

    def place(self, what: str, ways: Iterable[Sequence[BarGroup]]) -> int:
        """Adds the first of the ways that fits, and says which that was."""
        for index, groups in enumerate(ways):
            if self.fits(groups):
                self.add(groups)
                return index
        raise NoRoom(f"{what} find no room")

    def taken(self, way: int, ys: Sequence[float], diameter: float, level: float | None = None) -> Floats:
        """Rows (from, to) of the places at which a straight bar at one of the `ys` would meet other steel.

        With a `level`, only the steel at that x counts.
        """
        steel, low, high = self._steel, self._low, self._high
        reach, axis = steel.radii + diameter / 2 - TOUCH / 2, 2 if way == UP else 0
        met = np.any([(low[:, 1] - reach < y) & (y < high[:, 1] + reach) for y in ys], axis=0)
        if level is not None:
            met &= (low[:, 0] - reach < level) & (level < high[:, 0] + reach)
        return np.column_stack([low[met, axis] - reach[met], high[met, axis] + reach[met]])

    def meets_upright(self, ys: Sequence[float], diameter: float, piece: Piece, shift: float) -> bool:
        """Whether a vertical bar is in the way of a horizontal one, however it moves by up to `shift`."""
        steel, low, high, (x, start, end) = self._steel, self._low, self._high, piece
        met = (low[:, 0] <= min(x, x + shift)) & (high[:, 0] >= max(x, x + shift))
        met &= (low[:, 2] > start) & (high[:, 2] < end)
        return bool((np.abs(low[met, 1:2] - np.array(ys)) < steel.radii[met, None] + diameter / 2 - TOUCH).any())

    def straight(
        self, role: BarRole, name: str, diameter: float, way: int, pieces: Iterable[Piece], ys: Sequence[float]
    ) -> list[BarGroup]:
        """A group for each length. Bars that are longer than the stock are lapped side by side."""
        cut = [
            one for piece in pieces if piece[2] - piece[1] >= _SHORTEST for one in self._lapped(way, piece, diameter)
        ]
        lengths = {(end - start + 0.01) // _FINE_STEP for _, start, end in cut}
        step = _FINE_STEP if len(lengths) <= _MOST_LENGTHS else LENGTH_STEP
        found = defaultdict[float, list[Vector]](list)
        for place, start, end in cut:
            length = step * ((end - start + 0.01) // step)
            found[length] += [point(way, (start + end - length) / 2, y, place) for y in ys]
        return [
            BarGroup(role, name, diameter, ((0.0, 0.0, 0.0), point(way, length, 0.0, 0.0)), tuple(offsets))
            for length, offsets in found.items()
        ]

    def _lapped(self, way: int, piece: Piece, diameter: float) -> Iterator[Piece]:
        place, start, end = piece
        if end - start <= STOCK_LENGTH:
            yield piece
            return
        # Horizontal bars have poor bond, for which a lap is half as long again.
        lap, middle = (1.0, 0.0) if way == UP else (1.5, self.plan.size[2] / 2)
        lap, aside = lap * self.plan.lap(diameter), math.copysign(diameter, middle - place)
        for index in range(math.ceil((end - start - lap) / (STOCK_LENGTH - lap))):
            first = start + index * (STOCK_LENGTH - lap)
            yield place + index % 2 * aside, first, min(first + STOCK_LENGTH, end)

    def _has_cover(self, group: BarGroup) -> bool:
        y = max(abs(corner[1] + offset[1]) for corner in group.corners for offset in group.offsets)
        return y + group.diameter / 2 <= self.plan.room + 0.05


def point(way: int, along: float, y: float, across: float) -> Vector:
    x, z = (along, across) if way == UP else (across, along)
    return round(x, 1) + 0.0, round(y, 1) + 0.0, round(z, 1) + 0.0


def clipped(pieces: Iterable[Piece], start: float, end: float) -> list[Piece]:
    return [(place, max(low, start), min(high, end)) for place, low, high in pieces if low < end and high > start]
