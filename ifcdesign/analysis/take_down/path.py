"""Describes the load path for those who build on it: bearings, floor levels and stacks."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifcdesign.analysis.bearings import Structure
from ifcdesign.analysis.bearings.order import Node
from ifcdesign.analysis.bearings.pieces import DEEPEST_FLOOR, FOUNDATIONS, JOINT, Piece
from ifcdesign.analysis.bearings.plates import Plate, closed, largest_first
from ifcdesign.analysis.bearings.uprights import foot_of
from ifcdesign.analysis.take_down.flow import Flow, Packets
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.forces import LoadCase
from ifcdesign.structure.load_path import Bearing, Level, Stack
from ifcdesign.structure.member import Kind

_WIDEST_JOINT = 900.0  # between the slabs on either side of a beam or wall
_LEAST_FLOOR = 0.05  # of the largest level


def _by_case(flow: Flow, loads: Floats) -> dict[LoadCase, float]:
    return {case: size for case, size in zip(flow.cases, loads.tolist(), strict=False) if size}


def _centre(packets: Packets) -> Floats:
    weights = np.abs(packets.loads[:, 0]) + 1e-9
    return np.asarray(weights @ packets.points / weights.sum())


def bearings_of(structure: Structure, flow: Flow) -> Iterator[Bearing]:
    pieces = structure.scene.pieces
    for (upper, index), parts in flow.handed.items():
        packets = parts[0] if len(parts) == 1 else Packets.joined(parts)
        point, lower, offset = _centre(packets), None if index is None else pieces[index], np.zeros(2)
        if lower and lower.length:
            offset = lower.line.across * lower.line.v(point)
        elif lower and not lower.slab:
            offset = point[:2] - foot_of(lower)
        (x, y, z), (e_x, e_y) = point.tolist(), offset.tolist()
        name = lower.global_id if lower else None
        yield Bearing(pieces[upper].global_id, name, (x, y, z), (e_x, e_y), _by_case(flow, packets.total))


def is_grounded(structure: Structure, node: Node) -> bool:
    def is_ground(lower: Piece | None) -> bool:
        under = structure.node_of.get(lower.index) if lower else None
        return lower is None or lower.kind in FOUNDATIONS or bool(under and under.plate and under.plate.grounded)

    return not node.is_lone_beam and any(is_ground(seat.lower) for seat in node.seats)


def levels_of(structure: Structure, flow: Flow) -> Iterator[Level]:
    plates = [node.plate for node in structure.nodes if node.plate and not node.plate.grounded and not node.lost]
    floors = _floors(plates)
    if not floors:
        return
    elevations = np.array([structure.ground, *(elevation for elevation, _ in floors)])
    level_of = {slab.index: k + 1 for k, (_, own) in enumerate(floors) for plate in own for slab in plate.slabs}
    loads, moments = np.zeros((len(elevations), len(flow.cases) + 1)), np.zeros((len(elevations), 2))
    bounds = np.array([-np.inf, *((elevations[:-1] + elevations[1:]) / 2), np.inf])
    for piece, packets in flow.entries:
        node = structure.node_of.get(piece.index)
        if piece.kind in FOUNDATIONS or (node and node.plate and node.plate.grounded):
            continue
        shares = np.diff(np.clip((bounds - piece.bottom) / max(piece.top - piece.bottom, 1.0), 0, 1))
        if piece.index in level_of:
            shares = np.eye(len(elevations))[level_of[piece.index]]
        loads += np.outer(shares, packets.total)
        moments += np.outer(shares, packets.loads[:, 0] @ packets.points[:, :2])
    for (elevation, own), load, moment in zip(floors, loads[1:], moments[1:], strict=True):
        outline = closed([plate.outline for plate in own], _WIDEST_JOINT)
        x, y = (moment / load[0] if load[0] > 0 else shapely.get_coordinates(outline.centroid)[0]).tolist()
        slabs = tuple(slab.global_id for plate in own for slab in plate.slabs)
        yield Level(elevation, outline, slabs, _by_case(flow, load), (x, y))


def _floors(plates: list[Plate]) -> list[tuple[float, list[Plate]]]:
    """The largest plates set the levels. Landings and their like make none."""
    floors: list[tuple[float, list[Plate]]] = []
    for plate in sorted(plates, key=lambda plate: largest_first(plate.outline, plate.slabs[0].top)):
        main = plate.slabs[0]
        top = main.level(main.line.origin)[1]
        if near := [own for elevation, own in floors if abs(elevation - top) < DEEPEST_FLOOR]:
            near[0].append(plate)
        else:
            floors.append((top, [plate]))
    areas = [sum(plate.outline.area for plate in own) for _, own in floors]
    large = [floor for floor, area in zip(floors, areas, strict=True) if area >= _LEAST_FLOOR * max(areas)]
    return sorted(large, key=lambda floor: floor[0])


def stacks_of(structure: Structure) -> Iterator[Stack]:
    stacks: list[list[Node]] = []
    stack_of: dict[int, list[Node]] = {}
    for node in structure.nodes:
        piece = node.pieces[0]
        if (
            piece.body is None
            or piece.kind not in (Kind.COLUMN, Kind.WALL)
            or piece.index in structure.scene.duplicates
        ):
            continue
        under = [o for o in _under(structure, node) if o.index in stack_of and stack_of[o.index][-1].pieces[0] is o]
        if not under:
            stacks.append([])
        stack_of[piece.index] = stack_of[under[0].index] if under else stacks[-1]
        stack_of[piece.index].append(node)
    for stack in stacks:
        pieces = [node.pieces[0] for node in stack]
        ids = tuple(piece.global_id for piece in pieces)
        yield Stack(pieces[0].kind, ids, pieces[0].bottom, pieces[-1].top, is_grounded(structure, stack[0]))


def _under(structure: Structure, node: Node) -> Iterator[Piece]:
    """The column that a column stands on, or the walls that are under most of a wall, also through a beam."""
    piece = node.pieces[0]
    if piece.kind is Kind.COLUMN:
        yield from (seat.lower for seat in node.seats if seat.lower and seat.lower.kind is Kind.COLUMN)
        return
    ends = piece.line.at(np.array([0, piece.length]))
    for other in structure.scene.near(piece, Kind.WALL):
        low, high = np.sort(other.line.u(ends)).tolist()
        in_plane = np.abs(other.line.v(ends)).max() <= JOINT
        meets = other.bottom < piece.bottom - JOINT and other.top < piece.bottom + DEEPEST_FLOOR
        if in_plane and meets and min(high, other.length) - max(low, 0) > piece.length / 2:
            yield other
