"""What links give way to: other bars, and voids."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.detailing.cages.voids import Void
from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.rebar import BarGroup

# Bars that come this far into each other still only touch.
TOUCH = 0.7
_SAMPLE = 2.5
_SAG = 0.05


def fine_axis(group: BarGroup) -> Floats:
    """The axis, with bends that stay true however large they are."""
    step = math.sqrt(8 * _SAG / group.radius)
    arcs = (bend.points(math.ceil(bend.angle / step)) for bend in group.bends())
    return np.vstack([group.corners[0], *arcs, group.corners[-1]])


def spots_of(groups: Iterable[BarGroup]) -> Floats:
    """The bars as rows (x from, x to, y, z, radius): short pieces, and whole straights along x."""
    rows = [np.empty((0, 5))]
    for group in groups:
        axis = fine_axis(group)
        steps = np.diff(axis, axis=0)
        counts = np.maximum(np.ceil(np.hypot(steps[:, 1], steps[:, 2]) / _SAMPLE), 1).astype(int)
        piece = np.repeat(np.arange(len(steps)), counts)
        strides = (steps / counts[:, None])[piece]
        starts = axis[piece] + strides * (np.arange(len(piece)) - (np.cumsum(counts) - counts)[piece])[:, None]
        x = np.sort(np.column_stack([starts[:, 0], starts[:, 0] + strides[:, 0]]), axis=1)
        own = np.column_stack([x, starts[:, 1:] + strides[:, 1:] / 2, np.full(len(x), group.diameter / 2)])
        shifts = np.array([(dx, dx, dy, dz, 0.0) for dx, dy, dz in group.offsets])
        rows.append((own + shifts[:, None]).reshape(-1, 5))
    return np.vstack(rows)


@dataclass(eq=False)
class Outline:
    """One bar across the member, as it is seen along x. Its steel reaches from `low` to `high` around its station."""

    group: BarGroup
    plan: BaseGeometry
    low: float
    high: float
    _shadows: dict[float, BaseGeometry] = field(default_factory=dict)

    @classmethod
    def of(cls, group: BarGroup) -> "Outline":
        axis, half = fine_axis(group), group.diameter / 2
        return cls(group, shapely.LineString(axis[:, 1:]), axis[:, 0].min() - half, axis[:, 0].max() + half)

    def shadow(self, radius: float) -> BaseGeometry:
        """Where the axis of another bar cannot be."""
        if radius not in self._shadows:
            self._shadows[radius] = self.plan.buffer(radius + self.group.diameter / 2 - TOUCH, quad_segs=6)
            shapely.prepare(self._shadows[radius])
        return self._shadows[radius]


class Obstacles:
    def __init__(self, spots: Floats, voids: Sequence[Void], length: float) -> None:
        self._spots = {radius: spots[spots[:, 4] == radius] for radius in set(spots[:, 4].tolist())}
        self._voids, self._cells = voids, int(length) + 1

    def free(self, outline: Outline) -> Bools:
        """Whether the bar can stand at each whole millimetre along the member."""
        voids = (void for void in self._voids if void.meets(outline.plan, outline.group.diameter))
        spans = [np.array([(void.start - void.cover, void.end + void.cover) for void in voids]).reshape(-1, 2)]
        for radius, spots in self._spots.items():
            met = shapely.contains_xy(outline.shadow(radius), spots[:, 2], spots[:, 3])
            spans.append(spots[met, :2] + (-radius, radius))
        blocked = np.vstack(spans) - (outline.high, outline.low)
        first, last = np.floor(blocked[:, 0] + 1), np.ceil(blocked[:, 1])
        opened, closed = (
            np.bincount(np.clip(x, 0, self._cells).astype(int), minlength=self._cells + 1) for x in (first, last)
        )
        return np.asarray(np.cumsum(opened - closed)[:-1] == 0)
