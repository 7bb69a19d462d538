"""Settles what rests on what, from the ground up, so that no load can run in a circle."""

from collections import defaultdict, deque
from dataclasses import dataclass, field

import numpy as np
import shapely

from ifcdesign.analysis.bearings.pieces import DEEPEST_FLOOR, Piece, Scene
from ifcdesign.analysis.bearings.plates import STEP, Plate, Rests
from ifcdesign.analysis.bearings.runs import Run
from ifcdesign.analysis.bearings.seats import Seat, holds, overhangs, with_spares
from ifcdesign.structure.arrays import Bools, Ints
from ifcdesign.structure.member import Kind

LONGEST_CANTILEVER = 12  # depths


@dataclass(slots=True, eq=False)
class Node:
    """What is held as a whole: a run of beams, a plate, or any one other piece.

    `seats` are first all that may hold it, and once it is settled those that do. It is `lost` if there are none.
    """

    pieces: list[Piece]
    seats: list[Seat] = field(default_factory=list)
    run: Run | None = None
    plate: Plate | None = None
    rests: Rests | None = None
    lost: bool = False

    @property
    def kind(self) -> Kind:
        return self.pieces[0].kind

    @property
    def length(self) -> float:
        return self.run.length if self.run else self.pieces[0].length

    @property
    def is_lone_beam(self) -> bool:
        """Held at its two ends by supports that the model does not show."""
        return bool(self.run and self.seats) and all(s.lower is None and s.start == s.end for s in self.seats)


def is_balanced(plate: Plate, rests: Rests) -> bool:
    """Whether the middle of the plate lies among its supports."""
    if not len(rests):
        return False
    hull = shapely.LineString(np.vstack([rests.points - rests.halves, rests.points + rests.halves])).convex_hull
    return bool(hull.distance(plate.outline.centroid) <= STEP / 2)


def settle(scene: Scene, nodes: list[Node]) -> list[Node]:
    """The nodes in an order in which each rests on earlier ones only."""
    return _Settler(scene, nodes).order()


class _Settler:
    def __init__(self, scene: Scene, nodes: list[Node]) -> None:
        self._nodes = nodes
        self._number = np.zeros(len(scene.pieces), dtype=np.intp)
        for number, node in enumerate(nodes):
            self._number[[piece.index for piece in (*node.pieces, *(node.plate.toppings if node.plate else ()))]] = (
                number
            )
        self._is_slab = np.array([piece.kind is Kind.SLAB for piece in scene.pieces], dtype=bool)
        self._settled = np.zeros(len(nodes), dtype=bool)
        self._lost = np.zeros(len(nodes), dtype=bool)
        self._order: list[Node] = []
        self._waits: list[set[int]] = []
        self._watchers: dict[int, list[int]] = defaultdict(list)
        for number, node in enumerate(nodes):
            lower = node.plate.rests.lower if node.plate else np.zeros(0, dtype=np.intp)
            firm = [seat.lower.index for seat in node.seats if seat.lower and not seat.spare]
            self._waits.append(set(self._number[[*firm, *lower[~self._is_slab[lower]]]].tolist()) - {number})
            every = [*(seat.lower.index for seat in node.seats if seat.lower), *lower]
            for other in set(self._number[every].tolist()):
                self._watchers[other].append(number)
        self._levels = [min(piece.bottom for piece in node.pieces) for node in nodes]
        self._queue = deque(range(len(nodes)))
        self._stuck: dict[int, tuple[int, float] | None] = {}

    def order(self) -> list[Node]:
        while self._queue or self._stuck:
            while self._queue:
                self._try(self._queue.popleft())
            if self._stuck:
                self._settle(self._least_bad())
        for number in np.flatnonzero(~self._settled).tolist():
            self._settle(number)
        return self._order

    def _try(self, number: int) -> None:
        node = self._nodes[number]
        if self._settled[number]:
            return
        if not self._waits[number] and (self._is_held(node, firm_only=True) or self._has_no_choice(node)):
            self._settle(number)
        elif number in self._stuck or (self._usable(node.plate.rests.lower).any() if node.plate else self._seats(node)):
            self._stuck[number] = None

    def _has_no_choice(self, node: Node) -> bool:
        if node.plate:
            return bool(self._settled[self._number[node.plate.rests.lower]].all())
        return all(seat.lower is None or self._settled[self._number[seat.lower.index]] for seat in node.seats)

    def _least_bad(self) -> int:
        """In the lowest floor that is left: what is held without what it waits for, else the shortest cantilever."""
        lowest = min(self._levels[number] for number in self._stuck)
        choices = []
        for number, known in self._stuck.items():
            if self._levels[number] <= lowest + DEEPEST_FLOOR:
                self._stuck[number] = rank = known or self._rank(number)
                choices.append((rank, number))
        return min(choices)[1]

    def _rank(self, number: int) -> tuple[int, float]:
        node, waiting = self._nodes[number], bool(self._waits[number])
        if node.plate:
            return (4 if self._is_held(node) else 6) - (3 if not waiting else 0), -node.plate.outline.area
        before, _, after = overhangs(self._seats(node), node.length)
        overhang = round(max(before, after))
        if node.run and waiting and any(not seat.spare and seat.lower and seat.lower.slab for seat in node.seats):
            return 5, overhang
        if self._is_held(node):
            # A column or wall must not take a spare seat while its proper one may yet be held.
            return (0 if not waiting else 2 if node.run else 7), overhang
        short = node.run and overhang <= LONGEST_CANTILEVER * node.pieces[0].depth
        cast_in = any(seat.beside and seat.lower and seat.lower.slab for seat in node.seats)
        return (3 if short and not cast_in else 5 if node.run else 7), overhang

    def _is_held(self, node: Node, firm_only: bool = False) -> bool:
        if node.plate:
            return node.plate.grounded or is_balanced(node.plate, self._rests(node.plate, firm_only))
        seats = self._seats(node, firm_only)
        return holds(seats, node.length) if node.length else bool(seats)

    def _usable(self, lower: Ints) -> Bools:
        numbers = self._number[lower]
        return np.asarray(self._settled[numbers] & ~self._lost[numbers])

    def _rests(self, plate: Plate, firm_only: bool = False) -> Rests:
        usable = plate.rests.only(self._usable(plate.rests.lower))
        firm = usable.only(~self._is_slab[usable.lower])
        return firm if firm_only or len(firm) == len(usable) or is_balanced(plate, firm) else usable

    def _seats(self, node: Node, firm_only: bool = False) -> list[Seat]:
        """A piece that hangs in the air still carries what is laid on it, but is nobody's spare."""
        firm, spare = [], []
        for seat in node.seats:
            number = self._number[seat.lower.index] if seat.lower else None
            if number is not None and not self._settled[number]:
                continue
            if not seat.spare:
                firm.append(seat)
            elif not firm_only and (number is None or not self._nodes[number].lost):
                spare.append(seat)
        if node.length:
            on_ground = [seat for seat in spare if seat.lower is None]
            chosen = with_spares(firm, [seat for seat in spare if seat.lower], node.length)
            return with_spares(chosen, on_ground, node.length)
        return firm or (spare[:1] if node.kind is Kind.COLUMN else spare)

    def _settle(self, number: int) -> None:
        node = self._nodes[number]
        if node.plate:
            node.rests = self._rests(node.plate)
            node.lost = not node.plate.grounded and not len(node.rests)
        else:
            node.seats = self._seats(node)
            node.lost = not node.seats
        self._settled[number], self._lost[number] = True, node.lost
        self._stuck.pop(number, None)
        self._order.append(node)
        for other in self._watchers[number]:
            if not self._settled[other]:
                self._waits[other].discard(number)
                if not self._waits[other] or other not in self._stuck:
                    self._queue.append(other)
                if other in self._stuck:
                    self._stuck[other] = None
