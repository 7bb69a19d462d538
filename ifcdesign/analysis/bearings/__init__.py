"""Finds what rests on what, from the geometry alone."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifcdesign.analysis.bearings.duplicates import duplicates_of
from ifcdesign.analysis.bearings.order import LONGEST_CANTILEVER, Node, is_balanced, settle
from ifcdesign.analysis.bearings.pieces import FOUNDATIONS, JOINT, Piece, Scene, spots_at
from ifcdesign.analysis.bearings.plates import HIDDEN, Plate, Rests, plates_of
from ifcdesign.analysis.bearings.runs import Run, beam_behind, runs_of
from ifcdesign.analysis.bearings.seats import END_ZONE, Seat
from ifcdesign.analysis.bearings.uprights import block_seats, brace_seats, column_seats, foot_of, wall_seats
from ifcdesign.structure.member import Kind

LOWEST_LEVEL = 1500.0  # what starts this near the lowest foot is at the lowest level
_DEEPEST_BASEMENT = 7000.0
_FEET_OF_A_LEVEL = 3
_CRAWL_SPACE = 600.0  # the lowest
_SUSPENDED_REACH = 17  # thicknesses from a support
_ALONE = 1500.0  # in plan, from any column or wall


@dataclass(frozen=True, slots=True, eq=False)
class Structure:
    """Each of the `nodes` rests on earlier ones only. `node_of` has the node of every piece but the toppings."""

    scene: Scene
    nodes: list[Node]
    node_of: dict[int, Node]
    ground: float


def structure_of(scene: Scene, continuous: Collection[int], loaded: Collection[int]) -> Structure:
    """By their index, the `continuous` beams are cast with their neighbours, and `loaded` pieces have stated loads."""
    scene.duplicates = duplicates_of(scene, loaded)
    ground, plates = _Ground(scene, loaded), plates_of(scene)
    for plate in plates:
        plate.grounded = ground.bears(plate)
    order = _settled(scene, runs_of(scene, continuous, ()), plates, ground)
    if backed := list(_outriggers(scene, order)):
        order = _settled(scene, runs_of(scene, continuous, backed), plates, ground)
    return Structure(scene, order, {piece.index: node for node in order for piece in node.pieces}, ground.level)


def _outriggers(scene: Scene, nodes: list[Node]) -> Iterator[tuple[int, int]]:
    """Short beams that only the side of a girder holds, each with the beam behind it that must take its moment."""
    for node in nodes:
        stub = node.pieces[0]
        if node.run and len(node.pieces) == len(node.seats) == 1 and node.length <= LONGEST_CANTILEVER * stub.depth:
            lower, precast = node.seats[0].lower, stub.member and stub.member.settings.precast
            if (
                not precast
                and stub.index not in scene.duplicates
                and lower
                and lower.kind is not Kind.COLUMN
                and (back := beam_behind(scene, stub, node.seats[0]))
            ):
                yield stub.index, back.index


def _settled(scene: Scene, runs: list[Run], plates: list[Plate], ground: "_Ground") -> list[Node]:
    nodes = [*(Node(run.beams, run.seats, run=run) for run in runs), *(Node(p.slabs, plate=p) for p in plates)]
    _prop_hidden_beams(scene, nodes)
    taken = {piece.index for node in nodes for piece in node.pieces}
    hosts = {piece.global_id: piece for piece in scene.pieces if piece.member}
    nodes += [Node([p], _seats(scene, p, hosts)) for p in scene.pieces if p.index not in taken and not p.slab]
    for node in nodes:
        if ground.is_lone_beam(node):
            beam = node.pieces[0]
            node.seats += [Seat(None, u, u, beam.line.at(u), beam.bottom) for u in (0.0, node.length)]
        elif not node.plate and ground.holds(node):
            first, firm = node.pieces[0], any(not seat.spare for seat in node.seats)
            spare = node.kind is Kind.BEAM or node.kind is Kind.BRACE or firm
            point = foot_of(first) if node.kind is Kind.COLUMN else first.line.at(first.length / 2)
            node.seats.append(Seat(None, 0.0, node.length, point, first.bottom, spare))
    return settle(scene, nodes)


def _prop_hidden_beams(scene: Scene, nodes: list[Node]) -> None:
    """A beam no deeper than its slab is no cantilever where the slab spans past its free end: the slab holds it."""
    plates = {slab.index: node.plate for node in nodes if node.plate for slab in node.pieces}
    for node in nodes:
        for k, seat in enumerate(node.seats):
            plate = plates.get(seat.lower.index) if seat.lower and seat.beside else None
            at_end = not END_ZONE / 2 < seat.middle < node.length - END_ZONE / 2
            if plate is None or plate.one_way or not at_end or node.pieces[0].depth > HIDDEN * plate.thickness:
                continue
            if any(not s.spare and s.start - END_ZONE <= seat.middle <= s.end + END_ZONE for s in node.seats):
                continue
            upright = [scene.pieces[index].kind in (Kind.COLUMN, Kind.WALL) for index in plate.rests.lower.tolist()]
            if shapely.MultiPoint(plate.rests.points[upright]).convex_hull.dwithin(shapely.Point(seat.point), END_ZONE):
                node.seats[k] = replace(seat, spare=False)


def _seats(scene: Scene, piece: Piece, hosts: dict[str, Piece]) -> list[Seat]:
    if piece.kind in FOUNDATIONS:
        return []
    if piece.host in hosts:
        return [Seat(hosts[piece.host], 0.0, 0.0, piece.line.origin, (piece.bottom + piece.top) / 2)]
    if piece.kind is Kind.COLUMN:
        return column_seats(scene, piece)
    if piece.body is None:
        return block_seats(scene, piece)
    return wall_seats(scene, piece) if piece.kind is Kind.WALL else brace_seats(scene, piece)


class _Ground:
    """The lowest level, and the higher ones of a stepped site or of a building with a basement under a part."""

    def __init__(self, scene: Scene, loaded: Collection[int]) -> None:
        self._scene = scene
        self._loaded = () if any(piece.slab for piece in scene.pieces) else loaded
        uprights = [piece for piece in scene.pieces if piece.member and piece.kind in (Kind.COLUMN, Kind.WALL)]
        tall = [piece for piece in uprights if piece.top - piece.bottom > LOWEST_LEVEL] or uprights
        self.level = min((piece.bottom for piece in tall or scene.pieces), default=0.0)
        self._has_uprights = bool(uprights)
        self._uprights = shapely.STRtree([piece.plan for piece in uprights])
        self._low = [p for p in scene.pieces if p.bears and p.bottom < self.level + _DEEPEST_BASEMENT]
        self._tree = shapely.STRtree([piece.plan for piece in self._low])
        free = np.array([p.bottom for p in tall if p.bottom < self.level + _DEEPEST_BASEMENT and self._is_lowest(p)])
        shared = (np.abs(free[:, None] - free) <= 2 * JOINT).sum(axis=1) >= _FEET_OF_A_LEVEL
        footings = [piece.top for piece in scene.pieces if piece.kind is Kind.FOOTING]
        self._steps = np.unique([*free[shared], *footings])

    def _under(self, piece: Piece, depth: float) -> list[Piece]:
        found = (self._low[k] for k in self._tree.query(piece.plan, predicate="dwithin", distance=JOINT).tolist())
        return [other for other in found if other.bottom < piece.bottom - depth and other.kind not in FOUNDATIONS]

    def _is_lowest(self, piece: Piece) -> bool:
        return not self._under(piece, LOWEST_LEVEL)

    def _is_at_a_step(self, piece: Piece) -> bool:
        return bool((np.abs(self._steps - piece.bottom) <= LOWEST_LEVEL / 2).any())

    def is_lone_beam(self, node: Node) -> bool:
        """A beam with stated loads that is part of no building, and so is meant to be held at its ends."""
        beam = node.pieces[0]
        if not node.run or node.seats or len(node.pieces) > 1 or beam.index not in self._loaded:
            return False
        return not len(self._uprights.query(beam.plan, predicate="dwithin", distance=_ALONE))

    def holds(self, node: Node) -> bool:
        first = min(node.pieces, key=lambda piece: piece.bottom)
        if node.kind in FOUNDATIONS:
            return True
        if first.host or not (self._has_uprights or node.kind is Kind.WALL):
            return False
        if first.bottom <= self.level + (LOWEST_LEVEL if node.kind in (Kind.COLUMN, Kind.WALL) else 3 * JOINT):
            return True
        return self._is_at_a_step(first) and self._is_lowest(first)

    def bears(self, plate: Plate) -> bool:
        """A slab near the ground lies on it, unless it spans one way or is over beams, a storey or a crawl space."""
        lowest = min(plate.slabs, key=lambda slab: slab.bottom)
        if not (lowest.bottom <= self.level + LOWEST_LEVEL or self._is_at_a_step(lowest)):
            return False
        pieces = [self._scene.pieces[index] for index in plate.rests.lower.tolist()]
        stated = any(slab.slab and slab.slab.use.span is not None for slab in plate.slabs)
        held = [
            (piece.kind is not Kind.SLAB and (stated or plate.one_way))
            or piece.kind is Kind.BEAM
            or (piece.kind in (Kind.COLUMN, Kind.WALL) and piece.bottom < lowest.bottom - LOWEST_LEVEL)
            for piece in pieces
        ]
        if is_balanced(plate, plate.rests.only(np.array(held, dtype=bool))):
            return False
        low = lowest.bottom - _CRAWL_SPACE
        under = [p.kind in (Kind.COLUMN, Kind.WALL) and p.bottom <= low and p.top < lowest.top - 1 for p in pieces]
        return not _can_span(plate, plate.rests.only(np.array(under, dtype=bool)))


def _can_span(plate: Plate, rests: Rests) -> bool:
    """Whether the plate is thick enough to have been meant to span between these."""
    if not is_balanced(plate, rests):
        return False
    reached = shapely.union_all(shapely.buffer(spots_at(rests.points), _SUSPENDED_REACH * plate.thickness, quad_segs=4))
    return bool(plate.outline.difference(reached).area < 0.1 * plate.outline.area)
