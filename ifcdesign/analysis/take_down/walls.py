"""Passes the load of walls, columns, braces and shapeless pieces to what they rest on."""

import math
from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ifcdesign.analysis.bearings import Structure
from ifcdesign.analysis.bearings.pieces import JOINT, STOREY, Piece
from ifcdesign.analysis.bearings.plates import STEP
from ifcdesign.analysis.bearings.seats import END_ZONE, Seat
from ifcdesign.analysis.bearings.uprights import is_propped
from ifcdesign.analysis.take_down.flow import TRACE, Flow, Packets, on_intervals
from ifcdesign.structure.arrays import Bools, Floats, Ints
from ifcdesign.structure.member import Kind

BRIDGED = 1500.0  # a wall passes its load around a gap this long in what is under it
_SPREAD = math.tan(math.radians(30))
_DEEP = 3  # EN 1992-1-1 5.3.1(3): the span of a deep beam is under this many depths
_ARCH_BEARING = 0.1  # of the span, at each end
_UNCRACKED = 1.0  # MPa, under characteristic load: about what design load makes f_ctd of in C30/37
_SQUARE_WALL = 1.6  # by elastic theory, its greatest tension over the stress that its load gives

Stretch = tuple[float, float]


def arches_of(wall: Piece, seats: list[Seat], structure: Structure) -> Iterator[tuple[Piece, Stretch]]:
    """The beams that cannot sag to take the wall's load, each with the stretch of its span that the wall bridges."""
    for beam in dict.fromkeys(seat.lower for seat in seats if seat.lower and seat.lower.kind is Kind.BEAM):
        node = structure.node_of[beam.index]
        if node.run is None or any(seat.is_bed for seat in node.seats):
            continue
        supports = np.sort(wall.line.u(node.run.line.at(np.array([seat.middle for seat in node.seats]))))
        for start, end in pairwise(supports.tolist()):
            bearing = max(_ARCH_BEARING * (end - start), STEP)
            deep = 2 * (STEP + bearing) < end - start < _DEEP * wall.depth
            if deep and is_propped(structure.scene, wall, beam, start + bearing / 2, end - bearing / 2):
                yield beam, (start + bearing, end - bearing)


def cracks_as_an_arch(wall: Piece, stretch: Stretch, flow: Flow) -> bool:
    """Then it needs a tie, and bears on its ends with a stress that its totals do not show."""
    span = (stretch[1] - stretch[0]) / (1 - 2 * _ARCH_BEARING)
    middle, packets = sum(stretch) / 2, Packets.joined(flow.inbox[wall.index])
    edges = np.array([-1e9, middle - span / 2, middle + span / 2, 1e9])
    over = on_intervals(wall.line.u(packets.points), np.abs(packets.halves @ wall.line.along), packets.loads, edges)[1]
    stress = over[:TRACE].sum() / (span * (wall.sides[1] - wall.sides[0]))
    return bool(stress * max(0.75 * (span / wall.depth) ** 2, _SQUARE_WALL) > _UNCRACKED)


def shed_wall(wall: Piece, seats: list[Seat], arches: list[Stretch], flow: Flow) -> float:
    """Each storey of the wall goes to the seats at its foot. Returns the longest stretch with nothing under it."""
    own, *others = flow.inbox[wall.index]
    feet = [wall.bottom]
    for level in sorted(seat.level for seat in seats if not seat.spare):
        feet += [level] * (level > feet[-1] + STOREY)
    tiers = [[s for s in seats if max(bisect(feet, s.level) - 1, 0) * (not s.spare) == k] for k in range(len(feet))]
    if not tiers[0]:
        tiers, feet = tiers[1:], [wall.bottom, *feet[2:]]
    gaps = []
    for k, (tier, foot, head) in enumerate(zip(tiers, feet, [*feet[1:], wall.top], strict=True)):
        weight = replace(own, loads=own.loads * (head - foot) / (wall.top - wall.bottom))
        above = [part.only(np.searchsorted(feet[1:], part.points[:, 2] - JOINT) == k) for part in others]
        gaps.append(_shed_storey(wall, tier, arches, Packets.joined([weight, *above]), flow))
    return max(gaps)


def _shed_storey(wall: Piece, seats: list[Seat], arches: list[Stretch], packets: Packets, flow: Flow) -> float:
    """Load spreads down a wall and leaves it where something is under it."""
    assert wall.body is not None
    z_min, line = wall.body.section.bounds[1], wall.line
    doors = [(o.z_min - z_min, o.z_max - z_min) for o in wall.body.openings if o.x_min <= JOINT] + arches
    widened = [(min(s.start, s.middle - 25, wall.length - 50), max(s.end, s.middle + 25, 50)) for s in seats]
    grid = np.linspace(0, wall.length, math.ceil(wall.length / STEP - 1e-3) + 1)
    edges = np.unique(np.round(np.clip([*grid, *np.ravel([*widened, *doors])], 0, wall.length), 1))
    u, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    in_door = np.any([(start < u) & (u < end) for start, end in [(0.0, 0.0), *doors]], axis=0)
    seat_of = _seat_of(u, seats, widened, in_door)
    held = np.flatnonzero(seat_of >= 0)

    at = line.u(packets.points).clip(0, wall.length)
    half = np.abs(packets.halves @ line.along) + _SPREAD * (packets.points[:, 2] - wall.bottom).clip(0)
    loads = on_intervals(at, np.minimum(half, np.minimum(at, wall.length - at)), packets.loads, edges)
    loads = _onto(u, loads, u[held], widths[held])
    for k in np.unique(seat_of[held]).tolist():
        own, seat = seat_of[held] == k, seats[k]
        across = float(np.clip(line.v(seat.point), *wall.sides))
        points = np.column_stack([line.at(u[held][own], np.full(own.sum(), across)), np.full(own.sum(), seat.level)])
        flow.hand(wall, seat.lower, Packets(points, widths[held][own, None] / 2 * line.along, loads[own]))
    free = np.cumsum(widths * ((seat_of < 0) & ~in_door))
    return float(np.diff([0.0, *free[held], free[-1]]).max())


def _seat_of(u: Floats, seats: list[Seat], stretches: list[tuple[float, float]], in_door: Bools) -> Ints:
    """The first seat under each place, or -1. A slab takes only what the wall cannot bridge to something firmer."""
    seat_of = np.full(len(u), -1)
    for on_slab in (False, True):
        firm = u[seat_of >= 0]
        free = np.abs(u[:, None] - firm).min(axis=1, initial=np.inf) > BRIDGED / 2
        for k, (seat, (start, end)) in enumerate(zip(seats, stretches, strict=True)):
            if on_slab == bool(seat.lower and seat.lower.slab):
                seat_of[(seat_of < 0) & free & ~in_door & (start <= u) & (u <= end)] = k
    if (seat_of < 0).all():
        seat_of[np.abs(u - seats[0].middle).argmin()] = 0
    return seat_of


def _onto(u: Floats, loads: Floats, held: Floats, widths: Floats) -> Floats:
    """By the lever rule between held places. The moment of an overhang is spread over them as by a rigid wall."""
    place = np.interp(u, held, np.arange(len(held)))
    found = np.maximum(1 - np.abs(place - np.arange(len(held))[:, None]), 0) @ loads
    if held[-1] - held[0] > END_ZONE:
        arms = held - widths @ held / widths.sum()
        found += np.outer(widths * arms / (widths @ arms**2), u @ loads - held @ found)
    return np.asarray(found)


def shed_column(column: Piece, seat: Seat, flow: Flow) -> None:
    flow.hand(column, seat.lower, Packets.at(seat.point, seat.level, flow.total(column.index)))


def shed_brace(brace: Piece, seats: list[Seat], flow: Flow) -> None:
    """By the lever rule to its ends."""
    packets = Packets.joined(flow.inbox[brace.index])
    first, last = min(seats, key=lambda seat: seat.start), max(seats, key=lambda seat: seat.end)
    share = (
        (brace.line.u(packets.points) / brace.length).clip(0, 1) if brace.length else np.full(len(packets.loads), 0.5)
    )
    for seat, loads in ((first, (1 - share) @ packets.loads), (last, share @ packets.loads)):
        flow.hand(brace, seat.lower, Packets.at(seat.point, seat.level, loads))


def shed_block(block: Piece, seats: list[Seat], flow: Flow) -> None:
    """Its own weight goes evenly to its seats, and any other load to the nearest."""
    own, *others = flow.inbox[block.index]
    seats = [seat for seat in seats if seat.lower] or seats
    points = np.array([(*seat.point, seat.level) for seat in seats])
    loads = np.tile(own.total / len(seats), (len(seats), 1))
    if others:
        carried = Packets.joined(others)
        nearest = np.linalg.norm(carried.points[:, None, :2] - points[:, :2], axis=2).argmin(axis=1)
        np.add.at(loads, nearest, carried.loads)
    packets = Packets(points, np.zeros((len(seats), 2)), loads)
    for lower in dict.fromkeys(seat.lower for seat in seats):
        flow.hand(block, lower, packets.only(np.array([seat.lower is lower for seat in seats])))
