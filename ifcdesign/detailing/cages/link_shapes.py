"""The links and ties that stand together at one station, each with the ways in which it can be fixed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, product

import numpy as np

from ifcdesign.checks.concrete.web import Web
from ifcdesign.detailing.cages.obstacles import Outline
from ifcdesign.detailing.cages.shapes import closed_link, cross_tie, lapped_link, ring
from ifcdesign.eurocode.en1992.detailing import UNHELD_BAR_DISTANCE
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.section import Point
from ifcdesign.structure.space import Vector

_ALONG = (1.0, 0.0, 0.0)
_RING_LAP = 50.0  # diameters
# How far a leg may stand from the place at which its bar lies in the middle of the bend, the likeliest first.
_SHIFTS = (0.0, *(way * step for step in (3.0, 6.0, 10.0, 15.0, 20.0, 30.0, 45.0, 60.0) for way in (-1, 1)))
# A leg may lean this much to reach a bar at each end.
_LEAN = 0.15
_AT_FACE = 8.0


class Ways:
    """The shapes that one link can have, the best first. The first two take turns. Each is made when it is needed."""

    def __init__(self, groups: Iterator[BarGroup], box: tuple[float, ...]) -> None:
        self._rest = (outline for outline in map(Outline.of, filter(_can_be_bent, groups)) if _within(outline, box))
        self._made: list[Outline] = []

    def __iter__(self) -> Iterator[Outline]:
        for index in count():
            if index == len(self._made):
                if (outline := next(self._rest, None)) is None:
                    return
                self._made.append(outline)
            yield self._made[index]


@dataclass(frozen=True, slots=True)
class Hoop:
    """The links of a section around its `bars`, which are (y, z, diameter)."""

    is_beam: bool
    web: Web
    cover: float
    diameter: float
    mandrel: float
    legs: tuple[int, int]
    bars: tuple[tuple[float, float, float], ...]

    @property
    def radius(self) -> float:
        return (self.mandrel + self.diameter) / 2

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Of the axis of the outer link."""
        web, inset = self.web, self.cover + self.diameter / 2
        return web.y_min + inset, web.z_min + inset, web.y_max - inset, web.z_max - inset

    def parts(self) -> list[Ways]:
        y_min, z_min, y_max, z_max = self.box
        if self.web.round:
            corners, mandrel = ring(y_max, self.diameter, _RING_LAP * self.diameter)
            turned = (tuple((x, way * y, way * z) for x, y, z in corners) for way in (1, -1))
            return [
                Ways((BarGroup(BarRole.LINK, "rings", self.diameter, c, mandrel=mandrel) for c in turned), self.box)
            ]
        if self.legs[0] < 2:
            return [Ways(self._ties(0, ((y_min + y_max) / 2,) * 2, 0.0), self.box)]
        outer = [(y_min, z_max), (y_max, z_max), (y_max, z_min), (y_min, z_min)]
        return [Ways(self._closed("links", [outer], 0.0), self.box), *self._inner(0), *self._inner(1)]

    def _inner(self, axis: int) -> Iterator[Ways]:
        """The legs that stand side by side along y for `axis` 0, and along z for 1."""
        held = self._held(axis)
        size = 2 if self.is_beam else 1
        sets = [held[index : index + size] for index in range(0, len(held), size)]
        # Neighbours lie in two planes, and each keeps between its neighbours, so that none can meet another.
        middles = [self.box[axis], *(float(np.mean(legs)) for legs in sets), self.box[axis + 2]]
        for index, legs in enumerate(sets):
            box = list(self.box)
            if len(sets) > 2:
                box[axis] = middles[index] + self.diameter / 2 * (index > 0)
                box[axis + 2] = middles[index + 2] - self.diameter / 2 * (index < len(sets) - 1)
            x = self.diameter * (2 + index % 2 if axis else -(index % 2) * size - len(legs))
            ways = (
                self._ties(axis, legs[0], x) if len(legs) == 1 else self._closed("inner links", self._around(legs), x)
            )
            yield Ways(ways, tuple(box))

    def _held(self, axis: int) -> list[Point]:
        """Where each inner leg meets the lower and the upper face: at bars, if there are enough of them."""
        legs, other = self.legs[axis] - 2, 1 - axis
        if legs <= 0:
            return []
        even = np.linspace(self.box[axis], self.box[axis + 2], legs + 2)[1:-1].tolist()
        faces = []
        for edge in (self.box[other], self.box[other + 2]):
            near = (bar for bar in self.bars if abs(bar[other] - edge) < (bar[2] + self.diameter) / 2 + _AT_FACE)
            faces.append(_chosen(sorted({bar[axis] for bar in near}), even, every_bar=not self.is_beam))
        most = _LEAN * (self.box[other + 2] - self.box[other])
        return [(low, high if abs(high - low) <= most else low) for low, high in zip(*faces, strict=True)]

    def _around(self, legs: Sequence[Point]) -> Iterator[list[Point]]:
        _, z_min, _, z_max = self.box
        (left_low, left_high), (right_low, right_high) = legs
        for reach in (self.radius + shift for shift in _SHIFTS):
            yield [
                *((left_high - reach, z_max), (right_high + reach, z_max)),
                *((right_low + reach, z_min), (left_low - reach, z_min)),
            ]

    def _closed(self, name: str, outlines: Iterator[list[Point]] | list[list[Point]], x: float) -> Iterator[BarGroup]:
        """A beam's hooks belong at its top, and a column's in opposite corners."""
        hooked = (0, 1, 2, 3) if self.is_beam else (0, 2, 1, 3)
        for outline in outlines:
            for shape, first in product((closed_link, lapped_link), hooked):
                # Each starts along y, so that all are one shape, turned or mirrored.
                corners = [(x, *outline[(first + step * (-1) ** first) % 4]) for step in range(4)]
                yield self._group(name, shape(corners, _ALONG, self.diameter, self.mandrel))

    def _ties(self, axis: int, bars: Point, x: float) -> Iterator[BarGroup]:
        def point(along: float, across: float) -> Vector:
            return (x, across, along) if axis else (x, along, across)

        low, high = self.box[1 - axis], self.box[3 - axis]
        for shift, square, side in product(_SHIFTS, (False, True), (1, -1)):
            # The tail of a square end must lie along the face.
            places = (bars[0], bars[0]) if square else bars
            lean = math.atan2(places[1] - places[0], high - low - 2 * self.radius)
            ends = []
            for place, level, out in ((places[0], low + self.radius, -1), (places[1], high - self.radius, 1)):
                along = place - side * shift + self.radius * (out * math.sin(lean) - side * math.cos(lean))
                ends.append(point(along, level + self.radius * (out * math.cos(lean) + side * math.sin(lean))))
            towards = (0.0, *point(side, 0.0)[1:])
            tie = cross_tie(ends[0], ends[1], towards, self.diameter, self.mandrel, square=square)
            yield self._group("cross ties", tie)

    def _group(self, name: str, corners: tuple[Vector, ...]) -> BarGroup:
        return BarGroup(BarRole.LINK, name, self.diameter, corners, mandrel=self.mandrel)


def _chosen(places: list[float], even: list[float], *, every_bar: bool) -> list[float]:
    """The bars nearest to even places. In a column, `every_bar` must also be near a held one (9.5.3(6))."""
    inner = places[1:-1]
    if len(inner) < len(even):
        return even
    chosen: list[float] = []
    for index, place in enumerate(even):
        left = [other for other in inner[: len(inner) - len(even) + index + 1] if not chosen or other > chosen[-1]]
        chosen.append(min(left, key=lambda other: round(abs(other - place))))
    if not every_bar or _unheld(places, chosen) is None:
        return chosen
    needed: list[float] = []
    while (loose := _unheld(places, needed)) is not None:
        needed.append(max(other for other in inner if other <= loose + UNHELD_BAR_DISTANCE))
    return sorted([*needed, *(place for place in inner if place not in needed)][: len(even)])


def _unheld(places: list[float], held: list[float]) -> float | None:
    legs = [places[0], *held, places[-1]]
    return next((place for place in places if min(abs(place - leg) for leg in legs) > UNHELD_BAR_DISTANCE + 1e-6), None)


def _can_be_bent(group: BarGroup) -> bool:
    """Whether each side is long enough for the bends at its ends."""
    reaches = [0.0, *(group.radius * math.tan(bend.angle / 2) for bend in group.bends()), 0.0]
    sides = map(math.dist, group.corners[:-1], group.corners[1:])
    return all(side >= one + other for side, one, other in zip(sides, reaches[:-1], reaches[1:], strict=True))


def _within(outline: Outline, box: tuple[float, ...]) -> bool:
    y_min, z_min, y_max, z_max = outline.plan.bounds
    return bool(min(y_min - box[0], z_min - box[1], box[2] - y_max, box[3] - z_max) > -0.3)
