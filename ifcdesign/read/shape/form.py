"""A solid in its own coordinates, whose box, volume and triangles serve every element that has it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifcdesign.read.shape.box import Extent, extent_of
from ifcdesign.read.shape.drawing import layered, mesh_of
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.volume import volume_of
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.space import Mesh

MOST_EDGES_TO_CUT = 1500


@dataclass(frozen=True, eq=False)
class Form:
    solid: Solid

    @cached_property
    def extent(self) -> Extent:
        return extent_of(self.solid.edges)

    @cached_property
    def volume(self) -> float:
        return volume_of(self.solid, self.extent)

    @cached_property
    def drawn(self) -> Solid | None:
        """With its voids cut out, unless they are too intricate to show. None if it takes a kernel to cut them."""
        cut = self.solid.has_voids and self.solid.edge_count <= MOST_EDGES_TO_CUT
        return layered(self.solid, self.extent) if cut else self.solid

    @cached_property
    def mesh(self) -> Mesh | None:
        return mesh_of(self.drawn) if self.drawn else None


@dataclass(frozen=True, slots=True, eq=False)
class Placed:
    """A form in the world. The `matrix` only turns and moves it."""

    form: Form
    matrix: Floats

    def solid(self) -> Solid:
        return self.form.solid.moved(self.matrix)

    def extent(self) -> Extent:
        own, turn, shift = self.form.extent, self.matrix[:3, :3], self.matrix[:3, 3]
        points = turn @ self.form.solid.points.T
        low, high = points.min(axis=1) + shift, points.max(axis=1) + shift
        return Extent(turn @ own.centre + shift, own.axes @ turn.T, own.sizes, low, high)

    def mesh(self) -> Mesh | None:
        own = self.form.mesh
        return own and Mesh(own.vertices @ self.matrix[:3, :3].T + self.matrix[:3, 3], own.triangles)


class Forms:
    """Gives equal solids the same form."""

    def __init__(self) -> None:
        self._by_parts: dict[tuple[tuple[Solid, bytes], ...], Form] = {}
        self._by_shape: dict[bytes, Form] = {}

    def of(self, parts: list[tuple[Solid, Floats]]) -> Form:
        """The union of solids, each moved by its matrix."""
        key = tuple((solid, matrix.tobytes()) for solid, matrix in parts)
        if key not in self._by_parts:
            whole = Solid.union(s if np.array_equal(matrix, np.eye(4)) else s.moved(matrix) for s, matrix in parts)
            self._by_parts[key] = self._by_shape.setdefault(whole.fingerprint(digits=7), Form(whole))
        return self._by_parts[key]
