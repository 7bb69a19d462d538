"""Bars as they are bent and placed."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.space import Frame, Vector

STEEL_DENSITY = 7.85e-6  # kg/mm³
_ARC_STEP = math.radians(15)


class BarRole(StrEnum):
    MAIN = "main"
    LINK = "link"
    MESH = "mesh"
    EDGE = "edge"
    ANCHOR = "anchor"
    ASSEMBLY = "assembly"


class Bend(NamedTuple):
    """An arc of a bar's axis from `start` to `end`, turning by `angle` radians."""

    start: Floats
    end: Floats
    centre: Floats
    angle: float

    def points(self, steps: int) -> Floats:
        first, last = self.start - self.centre, self.end - self.centre
        turns = np.linspace(0, self.angle, steps + 1)[:, None]
        return np.asarray(
            self.centre + (np.sin(self.angle - turns) * first + np.sin(turns) * last) / np.sin(self.angle)
        )


@dataclass(frozen=True, slots=True)
class BarGroup:
    """Equal bars, in the axes of their host. Each is the shape moved by one of the `offsets`.

    The shape is the bar's axis with sharp `corners`, its two ends included. Every inner corner turns by less than
    180 degrees and is bent around the `mandrel`, a diameter; so a U is two corners, and a ring four or more.
    `name` is what a drawing calls the group, such as "bottom bars", and `part` the joint, pier or lintel it is in.
    """

    role: BarRole
    name: str
    diameter: float
    corners: tuple[Vector, ...]
    offsets: tuple[Vector, ...] = ((0.0, 0.0, 0.0),)
    mandrel: float = 0.0
    part: str | None = None

    @property
    def radius(self) -> float:
        """Of the axis, in a bend."""
        return (self.mandrel + self.diameter) / 2

    def bends(self) -> list[Bend]:
        corners, found = np.array(self.corners, dtype=float), []
        steps = np.diff(corners, axis=0)
        steps /= np.linalg.norm(steps, axis=1)[:, None]
        for corner, before, after in zip(corners[1:-1], steps[:-1], steps[1:], strict=True):
            angle = math.acos(min(max(float(before @ after), -1.0), 1.0))
            reach, inward = self.radius * math.tan(angle / 2), after - before
            centre = corner + inward / math.hypot(*inward) * self.radius / math.cos(angle / 2)
            found.append(Bend(corner - reach * before, corner + reach * after, centre, angle))
        return found

    def axis(self) -> Floats:
        """The shape as a polyline with its bends rounded."""
        arcs = (bend.points(math.ceil(bend.angle / _ARC_STEP - 1e-6)) for bend in self.bends())
        return np.vstack([self.corners[0], *arcs, self.corners[-1]])

    @property
    def length(self) -> float:
        """Of one bar, along its axis."""
        sharp = sum(map(math.dist, self.corners[:-1], self.corners[1:]))
        return sharp - sum(self.radius * (2 * math.tan(bend.angle / 2) - bend.angle) for bend in self.bends())

    @property
    def mass(self) -> float:
        """Of the whole group, in kg."""
        return len(self.offsets) * self.length * bar_area(self.diameter) * STEEL_DENSITY

    def moved(self, source: Frame, target: Frame) -> "BarGroup":
        """The group, which is in the axes of `source`, in those of `target`."""
        corners = target.to_local(source.to_world(np.array(self.corners)))
        offsets = np.array(self.offsets) @ source.axes @ target.axes.T
        return replace(self, corners=vectors(corners), offsets=vectors(offsets))


def vectors(points: Floats) -> tuple[Vector, ...]:
    """Rounded, so that equal cages compare equal wherever their members stand."""
    return tuple((x, y, z) for x, y, z in (np.round(points, 2) + 0.0).tolist())


@dataclass(frozen=True, slots=True, eq=False)
class ModelledBar:
    """A bar of the model, as a polyline along its axis."""

    points: Floats
    diameter: float
    f_yk: float | None = None
