"""Where another solid meets a bearing face."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.shape.rings import opened
from ifcdesign.read.shape.solid import Solid

SUNK = 15.0  # mm by which two solids may overlap and still only touch
FARTHEST = 200.0  # mm from the face
LEAST_AREA = 1500.0  # mm²
_SLOPE_ALLOWANCE = 25.0  # mm past the first touch, within which a sloping or chamfered face counts


@dataclass(frozen=True, slots=True)
class Contact:
    """The bounds on the face of what lies `gap` from it. A negative gap says that it reaches through the face."""

    start: float
    end: float
    right: float
    left: float
    gap: float


def contact(solid: Solid, length: float, width: float) -> Contact | None:
    """The solid is in axes with x away from the face, y from 0 to `length` along it and z across from its middle."""
    face = shapely.box(0, -width / 2, length, width / 2)

    def over(height: float) -> BaseGeometry:
        return opened(solid.slice(height + 0.3).intersection(face))

    corners = np.concatenate([shell.edges[:, 0, 0] for piece in solid.pieces for shell in piece.shells()])
    levels = np.unique(np.round(corners[(corners > -SUNK) & (corners < FARTHEST)], 1))
    # A sloping face has no corner where it passes, and a round one has very many.
    levels = np.union1d(levels[:: len(levels) // 16 + 1], (-SUNK, 0, 10, 25, 45, 100, FARTHEST))
    for level in levels[levels >= solid.points[:, 0].min() - 0.1].tolist():
        if (touching := over(level)).area >= LEAST_AREA:
            start, right, end, left = touching.union(over(level + _SLOPE_ALLOWANCE)).bounds
            if level > -SUNK:
                return Contact(start, end, right, left, max(level, 0.0))
            return Contact(start, end, right, left, level) if over(SUNK).area >= LEAST_AREA else None
    return None
