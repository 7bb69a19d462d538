"""Where braces meet a concrete column.

Places are in the column's axes: a level is its x, and u runs along the y or z in whose plane the brace lies.
"""

from dataclasses import dataclass

import numpy as np

from ifcdesign.structure.arrays import Floats, Numbers
from ifcdesign.structure.member import Body, Member
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Point

Y, Z = 1, 2


@dataclass(frozen=True, slots=True)
class Widening:
    """A corbel that carries braces. `profile` has (level, distance from the column's axis) along its outer face."""

    profile: tuple[Point, ...]
    width: float

    @property
    def bottom(self) -> float:
        return self.profile[0][0]

    @property
    def top(self) -> float:
        return self.profile[-1][0]

    def reach(self, level: Numbers) -> Floats:
        levels, reaches = np.array(self.profile).T
        return np.asarray(np.interp(level, levels, reaches))


@dataclass(frozen=True, slots=True, eq=False)
class Landing:
    """The end of a brace, at `at` along it, on the face of the column that lies on one `side` (1 or -1) of `axis`.

    The brace rises away from the column at `angle`, in radians. Its axis crosses that of the column at the level
    `aim`, runs `offset` beside the mid-plane, and meets the concrete at `level`, `reach` from the column's axis.
    """

    brace: Member
    at: float
    axis: int
    side: int
    angle: float
    aim: float
    offset: float
    level: float
    reach: float
    widening: Widening | None = None
    obstacle: Reason | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Meeting:
    """The braces of one joint. `beams` has the axis and the level of each beam that ends at the column."""

    name: str
    landings: tuple[Landing, ...]
    beams: tuple[tuple[int, float], ...]


def size_along(body: Body, axis: int) -> float:
    return body.section.b if axis == Y else body.section.h


def across(axis: int) -> int:
    return Y + Z - axis
