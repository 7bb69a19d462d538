"""The account of the load on its way down. Loads are in N and positive downward."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ifcdesign.analysis.bearings.pieces import Piece
from ifcdesign.structure.arrays import Bools, Floats, Ints
from ifcdesign.structure.forces import Action, LoadCase
from ifcdesign.structure.problems import Reason

G = LoadCase("G", Action.PERMANENT)
# The last column of every array of loads is no case: it follows the load that comes from floors or was stated.
TRACE = -1


@dataclass(frozen=True, slots=True, eq=False)
class Packets:
    """Row i is `loads[i]`, by case, spread over `points[i] ± halves[i]` in plan.

    `couples` (row, case, 2) are moments that a rigid joint adds, as load times offset in plan. Where the rows
    `alternate`, each comes from one span, whose imposed load may be absent.
    """

    points: Floats
    halves: Floats
    loads: Floats
    couples: Floats | None = None
    alternate: bool = False

    @classmethod
    def at(cls, point: Floats, level: float, loads: Floats) -> "Packets":
        return cls(np.array([[point[0], point[1], level]]), np.zeros((1, 2)), loads[None])

    @classmethod
    def joined(cls, parts: Sequence["Packets"]) -> "Packets":
        points, halves, loads = (
            np.concatenate(rows) for rows in zip(*((p.points, p.halves, p.loads) for p in parts), strict=True)
        )
        return cls(points, halves, loads)

    @property
    def total(self) -> Floats:
        return np.asarray(self.loads.sum(axis=0))

    def only(self, chosen: Bools | Ints) -> "Packets":
        return Packets(self.points[chosen], self.halves[chosen], self.loads[chosen])


@dataclass(slots=True, eq=False)
class Flow:
    """Pieces go by their index, and the ground by None.

    `notes` are the assumptions behind a piece's load, which hold for all that is under it; `remarks` concern it alone.
    `doubts` say why its load may be too small, and by about how much.
    """

    cases: tuple[LoadCase, ...]
    inbox: dict[int | None, list[Packets]] = field(default_factory=lambda: defaultdict(list))
    entries: list[tuple[Piece, Packets]] = field(default_factory=list)
    handed: dict[tuple[int, int | None], list[Packets]] = field(default_factory=lambda: defaultdict(list))
    notes: dict[int, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))
    remarks: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
    doubts: dict[int, dict[Reason, float]] = field(default_factory=lambda: defaultdict(dict))

    def loads(self, case: LoadCase, size: float, *, traced: bool = False) -> Floats:
        row = np.zeros(len(self.cases) + 1)
        row[self.cases.index(case)], row[TRACE] = size, abs(size) * traced
        return row

    def put(self, piece: Piece, packets: Packets) -> None:
        self.entries.append((piece, packets))
        self.inbox[piece.index].append(packets)

    def hand(self, upper: Piece, lower: Piece | None, packets: Packets) -> None:
        index = lower.index if lower else None
        self.inbox[index].append(packets)
        self.handed[upper.index, index].append(packets)

    def total(self, index: int | None) -> Floats:
        return sum((packets.total for packets in self.inbox.get(index, ())), np.zeros(len(self.cases) + 1))

    def note(self, piece: Piece, *sentences: str) -> None:
        self.notes[piece.index].update(dict.fromkeys(sentences))

    def doubt(self, piece: Piece, reason: Reason, size: float) -> None:
        self.doubts[piece.index][reason] = size + self.doubts[piece.index].get(reason, 0.0)


def on_intervals(u: Floats, half: Floats, loads: Floats, edges: Floats) -> Floats:
    """The loads over `u ± half`, by interval between the edges. What lies beyond goes to the outermost."""
    share = ((edges[:, None] - u) / np.maximum(2 * half, 1e-6) + 0.5).clip(0, 1)
    share[0], share[-1] = 0.0, 1.0
    return np.asarray((share[1:] - share[:-1]) @ loads)
