"""The places where one piece may rest on another."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ifcdesign.analysis.bearings.pieces import Piece
from ifcdesign.structure.arrays import Floats

BED = 1000.0  # a longer seat holds the piece all along, and a shorter one at a point
END_ZONE = 600.0  # an overhang up to this long is no cantilever
_LONGEST_OVERHANG = 3000.0  # beyond this, whatever else touches it is taken to hold it


@dataclass(frozen=True, slots=True, eq=False)
class Seat:
    """`lower` holds a piece from `start` to `end` along the piece's line, about `point` in plan and at `level`.

    `lower` is None for the ground. A `spare` seat is used only where the others do not hold the piece. `beside` says
    that the piece is joined to the side of `lower`, rather than laid on it. A seat `on_corbel` bears at `point`.
    """

    lower: Piece | None
    start: float
    end: float
    point: Floats
    level: float
    spare: bool = False
    beside: bool = False
    on_corbel: bool = False

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def is_bed(self) -> bool:
        return self.end - self.start >= BED


def overhangs(seats: Sequence[Seat], length: float) -> tuple[float, float, float]:
    """The free length before the first seat, the length from it to the last, and the free length after that."""
    if not seats:
        return length, 0.0, length
    first, last = min(seat.start for seat in seats), max(seat.end for seat in seats)
    return max(first, 0.0), last - first, max(length - last, 0.0)


def _longest_overhang(between: float) -> float:
    return min(max(END_ZONE, between / 2), _LONGEST_OVERHANG)


def holds(seats: Sequence[Seat], length: float) -> bool:
    """Whether the seats keep a beam or wall of this length in balance without a fixed end."""
    before, between, after = overhangs(seats, length)
    return bool(seats) and max(before, after) <= _longest_overhang(between)


def with_spares(firm: Sequence[Seat], spare: Iterable[Seat], length: float) -> list[Seat]:
    """Adds the spare seats that lie under an overhang which is too long."""
    if holds(firm, length):
        return list(firm)
    if not firm:
        return list(spare)
    before, between, after = overhangs(firm, length)
    most = _longest_overhang(between)
    low = before - END_ZONE / 2 if before > most else -float("inf")
    high = length - after + END_ZONE / 2 if after > most else float("inf")
    return [*firm, *(seat for seat in spare if seat.start < low or seat.end > high)]


def groups(count: int, pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The numbers below `count`, in the sets that the pairs join."""
    leader = list(range(count))

    def find(number: int) -> int:
        while leader[number] != number:
            leader[number] = leader[leader[number]]
            number = leader[number]
        return number

    for one, other in pairs:
        leader[find(one)] = find(other)
    found: dict[int, list[int]] = {}
    for number in range(count):
        found.setdefault(find(number), []).append(number)
    return list(found.values())
