"""What columns, walls, braces and shapeless pieces rest on."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import shapely

from ifcdesign.analysis.bearings.pieces import FOUNDATIONS, JOINT, SIDE_GAP, STOREY, Piece, Scene, touches
from ifcdesign.analysis.bearings.runs import END_GAP
from ifcdesign.analysis.bearings.seats import BED, Seat
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.member import Kind

# Of two supports whose tops are level, load goes to the earlier kind.
CARRIERS = (Kind.COLUMN, Kind.WALL, Kind.FOOTING, Kind.PILE, Kind.BEAM, Kind.SLAB, Kind.BRACE)
_GRADE = JOINT + 7  # gaps are compared in steps of this, which no round size is half of
_SUNK = 700.0  # how far a foot may be drawn into what it stands on
_LEAST_OVERLAP = 20.0
_WIDE_DOOR = 2500.0
_SMALL_HOLE = 400.0
_LINTEL = 250.0  # the least depth
_TIGHT = 5.0  # a wider gap over a wall may be meant to let the beam sag


def foot_of(column: Piece) -> Floats:
    return np.array(column.body.frame.origin[:2]) if column.body else column.line.origin


def column_seats(scene: Scene, column: Piece) -> list[Seat]:
    """The best seat first, and the others spare."""
    foot, found = foot_of(column), []
    size = column.body.section.area**0.5 if column.body else 0.0
    base = column.plan.intersection(shapely.Point(foot).buffer(4 * size + JOINT)) if _leans(column) else column.plan
    for other in scene.near(column, *CARRIERS):
        soffit, top = other.level(foot)
        if not _is_under(scene, column, other, foot, soffit, top) or other.plan.distance(base) > SIDE_GAP:
            continue
        share = other.plan.intersection(base).area / min(base.area, other.plan.area)
        firm = share > (0.0 if other.kind in (Kind.BEAM, *FOUNDATIONS) else 0.15)
        if other.kind is Kind.COLUMN and top > column.bottom + _SUNK and not (firm and top < column.top - _SUNK):
            continue
        # A column that starts on a beam or slab over another column stands on that one.
        rank = (not firm, other.kind is Kind.BRACE, other.kind is Kind.SLAB, other.kind is not Kind.COLUMN)
        found.append(((*rank, round(max(column.bottom - top, 0) / _GRADE), CARRIERS.index(other.kind), -share), other))
    found.sort(key=lambda pair: pair[0])
    return [Seat(other, 0.0, 0.0, foot, column.bottom, spare=k > 0) for k, (_, other) in enumerate(found)]


def _leans(column: Piece) -> bool:
    return column.body is not None and column.body.frame.x[2] < 0.999


def _is_under(scene: Scene, piece: Piece, other: Piece, point: Floats, soffit: float, top: float) -> bool:
    if other.kind in (Kind.COLUMN, Kind.WALL):
        return soffit < piece.bottom - JOINT and scene.spans_gap(piece, point, top, piece.bottom)
    if other.kind in FOUNDATIONS:
        return soffit < piece.bottom + JOINT and scene.spans_gap(piece, point, top, piece.bottom)
    if other.kind is Kind.BEAM:
        return soffit < piece.bottom + SIDE_GAP and scene.spans_gap(piece, point, top, piece.bottom)
    return soffit < piece.bottom + SIDE_GAP and top > piece.bottom - JOINT


def wall_seats(scene: Scene, wall: Piece) -> list[Seat]:
    """In the order in which they take the load where they overlap."""
    strip = wall.line.strip(0, wall.length, wall.sides[0] - SIDE_GAP, wall.sides[1] + SIDE_GAP)
    found, stacked = [], {lower for lower, _ in stacked_through_beams(scene, wall)}
    for touch in touches(wall.line, strip, [o for o in scene.near(wall, *CARRIERS[:-1]) if o.bottom < wall.top]):
        other, (soffit, top) = touch.other, touch.other.level(touch.point)
        if touch.end - touch.start < _LEAST_OVERLAP or not _is_under(scene, wall, other, touch.point, soffit, top):
            continue
        grazes = touch.width < SIDE_GAP + _LEAST_OVERLAP
        passes = other.kind in (Kind.COLUMN, Kind.WALL) and top > wall.bottom + _SUNK
        # A beam that is drawn inside the head of a wall, or that only crosses it, is on that wall too.
        level = 0 if other in stacked else round(max(wall.bottom - top, 0) / _GRADE)
        rank = (grazes or passes, other.kind is Kind.SLAB, level, CARRIERS.index(other.kind))
        found.append((rank, Seat(other, touch.start, touch.end, touch.point, wall.bottom, rank[0], beside=rank[0])))
    seats = [seat for _, seat in sorted(found, key=lambda pair: pair[0])]
    higher = _beams_through(scene, wall) if wall.may_be_infill else ()
    return [*_without_crossing_beams(wall, seats), *higher, *_held_at_ends(scene, wall), *_hung(scene, wall)]


def stacked_through_beams(scene: Scene, wall: Piece) -> list[tuple[Piece, Piece]]:
    """Each concrete wall under this one, with the beam that it is tight up to. That beam cannot sag to take load."""
    if not _is_structural(wall):
        return []
    return [(lower, beam) for lower, beam in _tight_under(scene, wall) if _leads_down(scene, lower)]


def is_propped(scene: Scene, wall: Piece, beam: Piece, start: float, end: float) -> bool:
    """Whether, from `start` to `end` along it, this wall and one that is tight under its beam are of concrete.

    Each may have one door or window, with a lintel and a pier on either side, which an arch can pass over.
    """
    ends = wall.line.at(np.array([start, end]))

    def can_arch(panel: Piece) -> bool:
        if panel.body is None or not _is_structural(panel):
            return False
        low, high = (np.sort(panel.line.u(ends)) + panel.body.section.bounds[1]).tolist()
        wide = [o for o in panel.body.openings if o.z_max - o.z_min > _SMALL_HOLE and o.z_min < high and low < o.z_max]
        head = panel.depth - _LINTEL
        passed = (
            o.z_max - o.z_min <= _WIDE_DOOR and low + BED <= o.z_min and o.z_max <= high - BED and o.x_max <= head
            for o in wide
        )
        return max(-low, high) <= panel.length / 2 and len(wide) < 2 and all(passed)

    return can_arch(wall) and any(over is beam and can_arch(lower) for lower, over in _tight_under(scene, wall))


def _tight_under(scene: Scene, wall: Piece) -> list[tuple[Piece, Piece]]:
    return [
        (lower, beam)
        for beam, lower in product(_in_line_under(scene, wall, Kind.BEAM), _in_line_under(scene, wall, Kind.WALL))
        if abs(beam.bottom - lower.top) + abs(beam.rise) <= _TIGHT
        and beam.plan.intersection(lower.plan).area > JOINT**2
    ]


def _in_line_under(scene: Scene, wall: Piece, kind: Kind) -> Iterator[Piece]:
    for other in scene.near(wall, kind):
        if other.length and other.top < wall.bottom + JOINT and abs(other.line.along @ wall.line.along) > 0.99:
            middle = float(wall.line.v(other.line.at(other.length / 2, sum(other.sides) / 2)))
            start, end = np.sort(wall.line.u(other.line.at(np.array([0, other.length])))).tolist()
            if min(end, wall.length) - max(start, 0) > JOINT and wall.sides[0] <= middle <= wall.sides[1]:
                yield other


def _leads_down(scene: Scene, first: Piece) -> bool:
    """Whether the walls go on to the ground. If not, all their weight would end on one lintel or beam."""
    seen, waiting = {first}, [first]
    while waiting:
        wall = waiting.pop()
        if not _is_structural(wall) or (wall.body and any(o.z_max - o.z_min > _WIDE_DOOR for o in wall.body.openings)):
            return False
        if set(_in_line_under(scene, wall, Kind.BEAM)) - {beam for _, beam in _tight_under(scene, wall)}:
            return False
        lower = set(_in_line_under(scene, wall, Kind.WALL)) - seen
        seen |= lower
        waiting += lower
    return True


def _is_structural(wall: Piece) -> bool:
    return bool(wall.body and wall.member and not wall.may_be_infill and wall.member.settings.bracing is not False)


def _beams_through(scene: Scene, wall: Piece) -> Iterator[Seat]:
    """Infill that is drawn through several storeys stands on the beams of each."""
    beams = [
        beam
        for beam in scene.near(wall, Kind.BEAM)
        if wall.bottom + STOREY < beam.top < wall.top - STOREY and abs(beam.line.along @ wall.line.along) > 0.9
    ]
    for touch in touches(wall.line, wall.plan, beams):
        yield Seat(touch.other, touch.start, touch.end, touch.point, touch.other.top)


def _without_crossing_beams(wall: Piece, seats: list[Seat]) -> list[Seat]:
    """A beam that ends in the wall below, at the floor under this one, does not take this one's load."""
    walls = [seat for seat in seats if seat.lower and seat.lower.kind in (Kind.WALL, *FOUNDATIONS) and not seat.spare]

    def is_built_in(seat: Seat) -> bool:
        if seat.lower is None or seat.lower.kind is not Kind.BEAM or abs(seat.lower.line.along @ wall.line.along) > 0.9:
            return False
        return any(below.start - JOINT <= seat.middle <= below.end + JOINT for below in walls)

    return [seat for seat in seats if not is_built_in(seat)]


def _held_at_ends(scene: Scene, wall: Piece) -> Iterator[Seat]:
    """A panel between columns, or over a door between two walls."""
    strip = wall.line.strip(-END_GAP, wall.length + END_GAP, wall.sides[0] - JOINT, wall.sides[1] + JOINT)
    others = [o for o in scene.near(wall, Kind.COLUMN, Kind.WALL) if o.bottom < wall.bottom + JOINT < o.top - JOINT]
    for touch in touches(wall.line, strip, others):
        start, end = np.clip([touch.start, touch.end], 0, wall.length).tolist()
        level = min(touch.other.top, (wall.bottom + wall.top) / 2)
        yield Seat(touch.other, start, end, wall.line.at((start + end) / 2), level, spare=True, beside=True)


def _hung(scene: Scene, wall: Piece) -> Iterator[Seat]:
    """A facade panel on the edge of a floor."""
    strip = wall.line.strip(0, wall.length, wall.sides[0] - JOINT, wall.sides[1] + JOINT)
    others = [o for o in scene.near(wall, Kind.BEAM, Kind.SLAB) if wall.bottom < o.top and o.bottom < wall.top - JOINT]
    for touch in touches(wall.line, strip, others):
        if touch.end - touch.start > wall.length / 2 and touch.width < wall.sides[1] - wall.sides[0] + JOINT:
            yield Seat(touch.other, touch.start, touch.end, touch.point, touch.other.top, spare=True, beside=True)


def brace_ends(brace: Piece) -> Floats:
    assert brace.body is not None
    return brace.body.frame.to_world(np.array([(0, 0, 0), (brace.body.length, 0, 0)]))


def brace_seats(scene: Scene, brace: Piece) -> list[Seat]:
    """At each end the nearest column, else wall or foundation, else beam or slab; another brace is spare."""
    others, seats = scene.near(brace, *CARRIERS), []
    for u, end in zip((0.0, brace.length), brace_ends(brace), strict=True):
        spot, found = shapely.Point(end[:2]), []
        for other in others:
            soffit, top = other.level(end)
            distance = float(np.hypot(other.plan.distance(spot), max(soffit - end[2], end[2] - top, 0)))
            if distance <= 3 * JOINT:
                found.append(((other.kind is Kind.BRACE, distance + JOINT / 2 * CARRIERS.index(other.kind)), other))
        found.sort(key=lambda pair: pair[0])
        seats += [Seat(o, u, u, end[:2], float(end[2]), k > 0 or rank[0]) for k, (rank, o) in enumerate(found[:3])]
    return seats


def block_seats(scene: Scene, block: Piece) -> list[Seat]:
    """Points under a piece that has no section. Where there are none, those at which it touches anything."""
    ring = shapely.get_coordinates(shapely.segmentize(block.plan.boundary, 500))
    spots, seats = shapely.points(ring), []
    free = np.ones(len(ring), dtype=bool)
    others = sorted(
        scene.near(block, *CARRIERS[:-1]), key=lambda o: (o.kind is Kind.SLAB, -round(o.top - block.bottom))
    )
    for other in others:
        close = np.flatnonzero(free & shapely.dwithin(other.plan, spots, JOINT))
        if not len(close):
            continue
        soffit, top = other.level(ring[close[0]])
        under = _is_under(scene, block, other, ring[close[0]], soffit, top)
        passes = under and block.kind is not Kind.BEAM and top > block.bottom + _SUNK
        if under or (soffit < block.top - JOINT and top > block.bottom):
            spare = passes or not under or (block.kind is Kind.BEAM and other.kind in (Kind.BEAM, Kind.SLAB))
            seats += [Seat(other, 0.0, 0.0, point, block.bottom, spare) for point in ring[close]]
            free[close] = spare
    return seats
