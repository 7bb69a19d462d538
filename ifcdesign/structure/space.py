"""Position and shape in the model's world coordinates, in mm."""

from dataclasses import dataclass

import numpy as np

from ifcdesign.structure.arrays import Floats, Ints

Vector = tuple[float, float, float]
METRE = 1000.0


@dataclass(frozen=True, slots=True)
class Frame:
    """A member's right-handed unit axes. `origin` is the centroid of its section at the start, x = 0."""

    origin: Vector
    x: Vector
    y: Vector
    z: Vector

    @property
    def axes(self) -> Floats:
        return np.array([self.x, self.y, self.z])

    def to_local(self, points: Floats) -> Floats:
        return np.asarray((points - np.array(self.origin)) @ self.axes.T)

    def to_world(self, points: Floats) -> Floats:
        return np.asarray(points @ self.axes + np.array(self.origin))


@dataclass(frozen=True, slots=True, eq=False)
class Mesh:
    """Triangles for drawing: `vertices` is (n, 3) and `triangles` (m, 3)."""

    vertices: Floats
    triangles: Ints
