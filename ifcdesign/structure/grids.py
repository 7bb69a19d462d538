"""The grid lines of a model."""

from dataclasses import dataclass

from ifcdesign.structure.section import Point


@dataclass(frozen=True, slots=True)
class GridLine:
    """`points` are its plan in world coordinates, in mm."""

    name: str
    points: tuple[Point, ...]
