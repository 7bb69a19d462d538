"""A cross-section in the member's y-z plane, with its centroid at the origin."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, lru_cache

import numpy as np

from ifcdesign.structure.arrays import Floats

Point = tuple[float, float]
Ring = tuple[Point, ...]

CIRCLE_SIDES = 48


class Shape(StrEnum):
    RECTANGLE = "rectangle"
    CIRCLE = "circle"
    T = "T"
    L = "L"
    LEDGE = "ledge"  # a web with a ledge on both sides at the bottom
    I = "I"
    CHANNEL = "channel"
    ANGLE = "angle"
    DOUBLE_ANGLE = "double_angle"
    RECTANGULAR_HOLLOW = "rectangular_hollow"
    CIRCULAR_HOLLOW = "circular_hollow"
    POLYGON = "polygon"


@dataclass(frozen=True)
class Section:
    """Rings of (y, z) points, not closed: counter-clockwise around material and clockwise around holes.

    Equal sections compare and hash equal, so that equal members are designed once. `dimensions` holds what
    recognition measured, in mm, such as `t_w` and `t_f`. `b` lies along y and `h` along z.
    """

    shape: Shape
    rings: tuple[Ring, ...]
    dimensions: tuple[tuple[str, float], ...] = ()

    @classmethod
    def of(cls, shape: Shape, rings: Iterable[Iterable[Point]], dimensions: Mapping[str, float] = {}) -> "Section":
        """The section with these rings, moved so that its centroid is the origin."""
        placed = cls(shape, tuple(tuple(ring) for ring in rings))
        y_c, z_c = placed.centroid
        moved = (tuple((round(y - y_c, 4) + 0.0, round(z - z_c, 4) + 0.0) for y, z in ring) for ring in placed.rings)
        return cls(shape, tuple(moved), tuple(sorted(dimensions.items())))

    @staticmethod
    @lru_cache(maxsize=1024)
    def rectangle(b: float, h: float) -> "Section":
        return Section.of(Shape.RECTANGLE, [[(0, 0), (b, 0), (b, h), (0, h)]])

    @classmethod
    def circle(cls, diameter: float) -> "Section":
        return cls.of(Shape.CIRCLE, [circle_ring(diameter)], {"D": diameter})

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(self.rings)

    @cached_property
    def edges(self) -> Floats:
        """One row (y0, z0, y1, z1) for each edge of each ring."""
        starts = [point for ring in self.rings for point in ring]
        ends = [point for ring in self.rings for point in (*ring[1:], *ring[:1])]
        return np.concatenate([starts, ends], axis=1, dtype=float)

    @cached_property
    def _integrals(self) -> tuple[float, ...]:
        """The integrals of 1, y, z, y², z² and yz over the area."""
        y0, z0, y1, z1 = self.edges.T
        terms = (
            1 / 2,
            (y0 + y1) / 6,
            (z0 + z1) / 6,
            (y0**2 + y0 * y1 + y1**2) / 12,
            (z0**2 + z0 * z1 + z1**2) / 12,
            (2 * y0 * z0 + y0 * z1 + y1 * z0 + 2 * y1 * z1) / 24,
        )
        cross = y0 * z1 - y1 * z0
        return tuple(float((cross * term).sum()) for term in terms)

    @property
    def area(self) -> float:
        return self._integrals[0]

    @property
    def centroid(self) -> Point:
        return self._integrals[1] / self.area, self._integrals[2] / self.area

    @property
    def I_y(self) -> float:
        return self._integrals[4]

    @property
    def I_z(self) -> float:
        return self._integrals[3]

    @property
    def I_yz(self) -> float:
        return self._integrals[5]

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """(y_min, z_min, y_max, z_max)."""
        if self.shape in (Shape.CIRCLE, Shape.CIRCULAR_HOLLOW):
            radius = self.dimension("D") / 2
            return -radius, -radius, radius, radius
        y, z = self.edges[:, 0], self.edges[:, 1]
        return float(y.min()), float(z.min()), float(y.max()), float(z.max())

    @cached_property
    def b(self) -> float:
        return self.bounds[2] - self.bounds[0]

    @cached_property
    def h(self) -> float:
        return self.bounds[3] - self.bounds[1]

    @property
    def label(self) -> str:
        """The size as a drawing gives it: `380 x 480`, `D400`, `ledge 680 x 580`."""
        if self.shape is Shape.CIRCLE:
            return f"D{self.h:.0f}"
        size = f"{self.b:.0f} x {self.h:.0f}"
        return size if self.shape is Shape.RECTANGLE else f"{self.shape.replace('_', ' ')} {size}"

    def dimension(self, name: str) -> float:
        return dict(self.dimensions)[name]


def circle_ring(diameter: float) -> Ring:
    """The regular polygon with the area of the circle. Its second moment differs by less than 1e-5."""
    step = 2 * math.pi / CIRCLE_SIDES
    radius = diameter / 2 * math.sqrt(step / math.sin(step))
    return tuple(
        (radius * math.cos((k + 0.5) * step), radius * math.sin((k + 0.5) * step)) for k in range(CIRCLE_SIDES)
    )
