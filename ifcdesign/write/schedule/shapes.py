"""The shape of a bar apart from its place, and its dimensions as a bending yard takes them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.rebar import STEEL_DENSITY, BarGroup, BarRole, vectors
from ifcdesign.structure.space import Vector

SPATIAL = "3D"
# In diameters. The hooks of a link and the ends of a ring spring past each other; they are bent flat.
_FLAT = 2.1


class Shape(NamedTuple):
    """The sharp corners of a bar's axis in axes of its own, so that equal bars are equal however they lie."""

    diameter: float
    mandrel: float
    corners: tuple[Vector, ...]

    @property
    def bar(self) -> BarGroup:
        return BarGroup(BarRole.MAIN, "", self.diameter, self.corners, mandrel=self.mandrel)


class Pose(NamedTuple):
    """The `origin` and the x, y and z `axes` of a shape, in the axes of its host."""

    shape: Shape
    origin: Vector
    axes: tuple[Vector, ...]


@dataclass(frozen=True, slots=True, order=True)
class Bending:
    """Bars that are equal in these whole millimetres and degrees share a mark.

    `legs` are outside dimensions, and `angles` the turns between them: of one sign where they turn the same way.
    Only a spatial bar has `steps`, from corner to corner of its axis. `length` is along the axis.
    """

    diameter: float
    grade: str
    kind: str
    legs: tuple[int, ...]
    angles: tuple[int, ...]
    mandrel: float
    steps: tuple[tuple[int, ...], ...]
    length: float = field(compare=False)
    shape: Shape = field(compare=False)

    @property
    def mass(self) -> float:
        """Of one bar, in kg."""
        return self.length * bar_area(self.diameter) * STEEL_DENSITY


def pose_of(diameter: float, mandrel: float, corners: Sequence[Vector]) -> Pose:
    points = np.array(corners, dtype=float)
    if len(points) > 2:
        ways = _directions(points)
        points = points[[True, *(np.abs(np.diff(ways, axis=0)).max(axis=1) > 1e-6), True]]
    if len(points) == 2:
        return _posed(diameter, 0.0, points)
    return min(_posed(diameter, mandrel, points), _posed(diameter, mandrel, points[::-1]))


def _posed(diameter: float, mandrel: float, points: Floats) -> Pose:
    """x runs along the longest leg, and y towards a leg beside it."""
    legs = np.diff(points, axis=0)
    longest = int(np.argmax(np.linalg.norm(legs, axis=1).round(1)))
    x = legs[longest] / math.hypot(*legs[longest])
    beside = legs[longest - 1 if longest else 1] if len(legs) > 1 else np.eye(3)[np.argmin(np.abs(x))]
    y = beside - (beside @ x) * x
    y /= math.hypot(*y)
    axes = np.array([x, y, x[[1, 2, 0]] * y[[2, 0, 1]] - x[[2, 0, 1]] * y[[1, 2, 0]]])
    shape = Shape(float(diameter), float(mandrel), vectors((points - points[longest]) @ axes.T))
    origin, *directions = ((a, b, c) for a, b, c in (np.vstack([points[longest], axes]).round(7) + 0.0).tolist())
    return Pose(shape, origin, tuple(directions))


def bending_of(shape: Shape, grade: str) -> Bending:
    points, steps = np.array(shape.corners), tuple[tuple[int, ...], ...]()
    if len(points) == 2:
        length = math.dist(*shape.corners)
        return Bending(shape.diameter, grade, "straight", (round(length),), (), 0.0, steps, length, shape)
    spread = (points - points.mean(axis=0)) @ np.linalg.svd(points - points.mean(axis=0))[2].T
    if np.ptp(spread[:, 2]) <= _FLAT * shape.diameter:
        points = spread[:, :2]
        turns = [math.atan2(a[0] * b[1] - a[1] * b[0], a @ b) for a, b in pairwise(_directions(points))]
    else:
        turns = [bend.angle for bend in shape.bar.bends()]
        steps = tuple(map(tuple, np.diff(points, axis=0).round().astype(int).tolist()))
    legs, angles = _outside_legs(shape, points, turns), [round(math.degrees(turn)) for turn in turns]
    if not steps:
        # A flat bar is the same from either end, and turned over.
        angles, legs = max(([sign * a for a in angles[::way]], legs[::way]) for way in (1, -1) for sign in (1, -1))
    kind = SPATIAL if steps else _kind(shape, legs, angles)
    return Bending(shape.diameter, grade, kind, legs, tuple(angles), shape.mandrel, steps, shape.bar.length, shape)


def listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))


def _directions(points: Floats) -> Floats:
    legs = np.diff(points, axis=0)
    return np.asarray(legs / np.linalg.norm(legs, axis=1)[:, None])


def _outside_legs(shape: Shape, points: Floats, turns: Sequence[float]) -> tuple[int, ...]:
    """To where the outer faces meet, and at a bend of over 90 degrees to the far side of the bend."""
    radius = shape.bar.radius
    outer = radius + shape.diameter / 2
    gains = [outer * math.tan(min(abs(turn), math.pi / 2) / 2) - radius * math.tan(abs(turn) / 2) for turn in turns]
    sharp = np.linalg.norm(np.diff(points, axis=0), axis=1).tolist()
    return tuple(round(leg + sum(ends)) for leg, ends in zip(sharp, pairwise([0.0, *gains, 0.0]), strict=True))


def _kind(shape: Shape, legs: Sequence[int], angles: Sequence[int]) -> str:
    if min(angles) > 0 and sum(angles) >= 360 and len(angles) > 3:
        return "ring" if max(legs[1:-1]) < shape.mandrel + 3 * shape.diameter else "link"
    if min(angles) > 90 and len(angles) <= 2:
        return "hooked"
    named: dict[tuple[int, ...], str] = {(90,): "L", (90, 90): "U", (90, -90): "Z"}
    return named.get(tuple(angles), "bent")
