"""The floors at which columns and walls are held, and how stiffly a column holds a joint."""

from collections import defaultdict

import numpy as np

from ifcdesign.analysis.bearings import Structure
from ifcdesign.analysis.bearings.pieces import DEEPEST_FLOOR, Piece
from ifcdesign.analysis.bearings.runs import rigidity
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.member import Kind

FOOT = 600.0  # what joins a member this near its foot does not bend it


def is_cast(column: Piece) -> bool:
    """Whether a column may be one with the concrete that it holds."""
    settings = column.member.settings if column.member else None
    return column.is_concrete and settings is not None and not settings.precast and settings.continuity != "simple"


class Lifts:
    def __init__(self, structure: Structure) -> None:
        self._levels: dict[int, list[float]] = defaultdict(list)
        self.above: dict[int, Piece] = {}
        for node in structure.nodes:
            if node.pieces[0].index in structure.scene.duplicates:
                continue
            if node.plate and node.rests is not None and not node.plate.grounded:
                lower, first = np.unique(node.rests.lower, return_index=True)
                for index, level in zip(lower.tolist(), node.rests.levels[first].tolist(), strict=True):
                    self._levels[index].append(level)
            for seat in node.seats:
                if seat.lower and node.run:
                    self._levels[seat.lower.index].append(seat.level)
                elif seat.lower and seat.lower.kind is node.kind is Kind.COLUMN and node.pieces[0].body:
                    self.above[seat.lower.index] = node.pieces[0]

    def joints(self, piece: Piece) -> list[float]:
        """The level of each floor between its ends, and then that of its head."""
        floors: list[list[float]] = []
        for level in sorted(self._levels.get(piece.index, ())):
            if piece.bottom + FOOT < level < piece.top - DEEPEST_FLOOR:
                if not floors or level - floors[-1][0] >= DEEPEST_FLOOR:
                    floors.append([])
                floors[-1].append(level)
        return [*((floor[0] + floor[-1]) / 2 for floor in floors), piece.top]

    def springs(self, column: Piece, level: float, direction: Floats) -> tuple[float, float]:
        """4EI/L of the lifts below and above the joint at that level, against bending towards `direction` in plan."""
        joints = self.joints(column)
        k = int(np.abs(np.array(joints) - level).argmin())
        below = _spring(column, joints[k] - (joints[k - 1] if k else column.bottom), direction)
        if k + 1 < len(joints):
            free = k + 2 == len(joints) and not self._is_held_at_head(column)
            return below, 0.0 if free else _spring(column, joints[k + 1] - joints[k], direction)
        upper = self.above.get(column.index)
        if upper is None or not self._levels.get(upper.index):
            return below, 0.0
        return below, _spring(upper, self.joints(upper)[0] - upper.bottom, direction)

    def _is_held_at_head(self, column: Piece) -> bool:
        levels = self._levels.get(column.index, ())
        return column.index in self.above or any(level >= column.top - DEEPEST_FLOOR for level in levels)


def _spring(column: Piece, length: float, direction: Floats) -> float:
    if column.body is None:
        return 0.0
    along_z = float(np.dot(column.body.frame.z[:2], direction)) ** 2
    return (
        4 * (along_z * rigidity(column) + (1 - along_z) * rigidity(column, about_z=True)) / max(length, DEEPEST_FLOOR)
    )
