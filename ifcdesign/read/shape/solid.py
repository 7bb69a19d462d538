"""A solid as shells less their voids. Booleans are worked out on each slice, in two dimensions, and never in three."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.read.shape.shell import EMPTY, Shell
from ifcdesign.structure.arrays import Floats

HAIR = 0.004  # mm: faces that are meant to coincide leave no film of material or of air between them


@dataclass(frozen=True, eq=False)
class Piece:
    shell: Shell
    voids: tuple["Piece", ...] = ()

    @cached_property
    def edge_count(self) -> int:
        return len(self.shell.edges) + sum(void.edge_count for void in self.voids)

    def shells(self) -> Iterator[Shell]:
        yield self.shell
        for void in self.voids:
            yield from void.shells()

    def moved(self, matrix: Floats) -> "Piece":
        return Piece(self.shell.moved(matrix), tuple(void.moved(matrix) for void in self.voids))

    def slice(self, x: float) -> BaseGeometry:
        region = self.shell.slice(x)
        for void in self.voids:
            if not (region.is_empty or (lost := void.slice(x)).is_empty):
                region = region.difference(lost.buffer(HAIR, join_style="mitre"))
        return region


@dataclass(frozen=True, eq=False)
class Solid:
    """The union of its pieces."""

    pieces: tuple[Piece, ...]

    @classmethod
    def of(cls, *shells: Shell) -> "Solid":
        return cls(tuple(Piece(shell) for shell in shells if len(shell.edges)))

    @classmethod
    def union(cls, solids: Iterable["Solid"]) -> "Solid":
        return cls(tuple(piece for solid in solids for piece in solid.pieces))

    @cached_property
    def edges(self) -> Floats:
        """The edges of the pieces, without those of their voids."""
        return np.concatenate([piece.shell.edges for piece in self.pieces])

    @property
    def points(self) -> Floats:
        return self.edges[:, 0]

    @property
    def edge_count(self) -> int:
        return sum(piece.edge_count for piece in self.pieces)

    @property
    def has_voids(self) -> bool:
        return any(piece.voids for piece in self.pieces)

    def fingerprint(self, digits: int = 3) -> bytes:
        """Equal for solids that are built alike and lie in the same place."""
        digest = hashlib.sha256()
        pending = list(self.pieces)
        while pending:
            piece = pending.pop()
            digest.update(np.array([len(piece.shell.edges), len(piece.voids)]).tobytes())
            digest.update((np.round(piece.shell.edges, digits) + 0.0).tobytes() + piece.shell.faces.tobytes())
            pending += piece.voids
        return digest.digest()

    def moved(self, matrix: Floats) -> "Solid":
        return Solid(tuple(piece.moved(matrix) for piece in self.pieces))

    def seen_from(self, origin: Floats, axes: Floats) -> "Solid":
        """The solid in the coordinates that have this origin and these rows as axes."""
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = axes, -axes @ origin
        return self.moved(matrix)

    def without(self, other: "Solid") -> "Solid":
        return Solid(tuple(Piece(piece.shell, piece.voids + other.pieces) for piece in self.pieces))

    def clipped(self, point: Floats, normal: Floats) -> "Solid":
        shells = ((piece.shell.clipped(point, normal), piece.voids) for piece in self.pieces)
        return Solid(tuple(Piece(shell, voids) for shell, voids in shells if shell is not None))

    def slice(self, x: float) -> BaseGeometry:
        regions = [region for piece in self.pieces if not (region := piece.slice(x)).is_empty]
        if len(regions) < 2:
            return regions[0] if regions else EMPTY
        return shapely.union_all(shapely.buffer(regions, HAIR, join_style="mitre")).buffer(-HAIR, join_style="mitre")
