"""One pass of the load from the roof to the ground."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import copy

import numpy as np

from ifcdesign.analysis.bearings import Structure
from ifcdesign.analysis.bearings.order import Node
from ifcdesign.analysis.bearings.pieces import Piece
from ifcdesign.analysis.bearings.uprights import stacked_through_beams
from ifcdesign.analysis.take_down import stated, walls
from ifcdesign.analysis.take_down.beam_forces import beam_forces
from ifcdesign.analysis.take_down.beams import LoadedRun, shed_run
from ifcdesign.analysis.take_down.faults import ARCHES, SPANS, Faults, stands_on_a_step
from ifcdesign.analysis.take_down.flow import Flow, G, Packets
from ifcdesign.analysis.take_down.hogging import leverage_of
from ifcdesign.analysis.take_down.lanterns import allow_for_lanterns
from ifcdesign.analysis.take_down.lifts import Lifts
from ifcdesign.analysis.take_down.path import is_grounded
from ifcdesign.analysis.take_down.plates import Deck
from ifcdesign.analysis.take_down.surfaces import Surfaces
from ifcdesign.analysis.take_down.unread import doubt_around
from ifcdesign.analysis.take_down.uprights import joints_of, upright_forces
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.floors import Block
from ifcdesign.structure.forces import Forces
from ifcdesign.structure.loads import AppliedLoad
from ifcdesign.structure.member import Kind
from ifcdesign.structure.problems import Notice, Reason

_ON_THE_GROUND = "The member stands at the lowest level with nothing under it, and is taken to be founded there."
_ON_A_STEP = "The member has nothing under it, and is taken to be founded on higher ground than the lowest."
_LONE_BEAM = "The model shows no supports for the beam, so it is taken as simply supported at its ends."
_BETWEEN_WALLS = (
    "The concrete wall over the beam is taken to stand on the one under it, and not to load the beam. Set "
    "bracing = false on the walls if they are infill."
)
_UNDER_AN_ARCH = (
    "A concrete wall is tight under the beam, so the wall over it is taken to arch, and to load only the ends of its "
    "span. Set bracing = false on the walls if they are infill."
)


class Descent:
    """`cast` are the pieces that are known to be cast in place, by their index."""

    def __init__(
        self,
        structure: Structure,
        surfaces: Surfaces,
        applied: Sequence[AppliedLoad],
        unreadable: Mapping[str, Reason],
        cast: Collection[int],
    ) -> None:
        self._structure, self._lifts, self.notices = structure, Lifts(structure), list[Notice]()
        self._surfaces = surfaces
        self.zones = {node: surfaces.zones(node.plate) for node in structure.nodes if node.plate}
        loads, doubts = self._stated(surfaces, applied)
        of_zones = (case for zones in self.zones.values() for zone in zones for case in zone.pressures)
        others = {*of_zones, *(stated.case_for(load.case, surfaces.imposed) for _, load in loads)} - {G}
        self.flow = flow = Flow((G, *sorted(others, key=lambda case: (case.name, case.action))))
        for piece in structure.scene.pieces:
            if not piece.slab:
                flow.put(piece, stated.weight_of(piece, flow))
            if piece.global_id in unreadable:
                doubts.append((piece, unreadable[piece.global_id]))
        for piece, load in loads:
            stated.put_on(piece, load, stated.case_for(load.case, surfaces.imposed), flow)
        for piece, reason in doubts:
            flow.doubt(piece, reason, math.inf)
        self.decks = {node: Deck(structure, node, zones, flow, self._lifts, cast) for node, zones in self.zones.items()}
        self.faults = Faults(structure, flow)
        self.runs: list[LoadedRun] = []
        self.carrying: set[Node] = set()
        self._levered: set[Node] = set()
        self._own_loads = list(flow.entries)

    def with_hogging(self) -> "Descent | None":
        """The same load once more, with what the slabs' overhangs and continuity move. None if that is nothing."""
        if not (self._levered or any(deck.hogged for deck in self.decks.values())):
            return None
        other = copy(self)
        other.flow = flow = Flow(self.flow.cases)
        for piece, packets in self._own_loads:
            flow.put(piece, packets)
        other.decks, other.runs = {node: deck.again(flow) for node, deck in self.decks.items()}, []
        for deck in other.decks.values():
            deck.shed_surface()
        allow_for_lanterns(self._structure, self._surfaces, flow)
        for node in reversed(self._structure.nodes):
            if node in self._levered and (couples := other._leverage(node)):
                flow.inbox[node.pieces[0].index].append(couples)
            other._shed(node)
        return other

    def _stated(
        self, surfaces: Surfaces, applied: Sequence[AppliedLoad]
    ) -> tuple[list[tuple[Piece, AppliedLoad]], list[tuple[Piece, Reason]]]:
        pieces = self._structure.scene.pieces
        by_id, loads, doubts = {piece.global_id: piece for piece in pieces}, [], []
        for load in applied:
            if load.global_id in by_id:
                loads.append((by_id[load.global_id], load))
            else:
                message = f"A load of {load.origin.detail} is on an element that is no part of the structure."
                self.notices.append(Notice("lost_load", message, load.global_id))
        for piece in pieces:
            for found in stated.from_settings(piece, surfaces.imposed):
                if isinstance(found, Reason):
                    doubts.append((piece, found))
                else:
                    loads.append((piece, found))
        return loads, doubts

    def descend(self, unread: Sequence[Block]) -> None:
        """`unread` are the elements that are marked as load-bearing, but are no members or supports."""
        for deck in self.decks.values():
            deck.shed_surface()
            if deck.overstretched:
                slab = deck.plate.slabs[0]
                message = f"The slab {slab.label} reaches unusually far from its supports. Some may be missing."
                self.notices.append(Notice("long_slab_span", message, slab.global_id))
        self.faults.allowed_for.update(allow_for_lanterns(self._structure, self._surfaces, self.flow))
        for node in reversed(self._structure.nodes):
            self.faults.look_at(node)
            if self._leverage(node):
                self._levered.add(node)
            self._shed(node)
        for block in unread:
            doubt_around(block, self.faults)
        self.faults.doubt_levers()
        self.faults.doubt_under_lost()
        self._pass_words_down()

    def _leverage(self, node: Node) -> Packets | None:
        if not (node.plate and node.rests) or node.plate.one_way or node.plate.grounded or node.lost:
            return None
        parts = [part for slab in (*node.pieces, *node.plate.toppings) for part in self.flow.inbox.get(slab.index, ())]
        return leverage_of(Packets.joined(parts), node.rests.points) if parts else None

    def _shed(self, node: Node) -> None:
        piece, flow = node.pieces[0], self.flow
        if node.plate:
            if any(flow.inbox.get(slab.index) for slab in (*node.pieces, *node.plate.toppings)):
                self.carrying.add(node)
            self.decks[node].shed_carried()
        elif node.lost:
            return
        elif node.run:
            self.runs.append(shed_run(node.run, node.seats, flow, self._lifts))
        elif piece.kind is Kind.COLUMN:
            walls.shed_column(piece, node.seats[0], flow)
        elif piece.body is None:
            walls.shed_block(piece, node.seats, flow)
        elif piece.kind is not Kind.WALL:
            walls.shed_brace(piece, node.seats, flow)
        else:
            self._shed_wall(piece, node)
        if piece.body and node.seats and node.seats[0].lower is None:
            flow.remarks[piece.index].append(self._founded(node))

    def _shed_wall(self, wall: Piece, node: Node) -> None:
        arches = list(walls.arches_of(wall, node.seats, self._structure))
        if walls.shed_wall(wall, node.seats, [stretch for _, stretch in arches], self.flow) > walls.BRIDGED:
            self.faults.limited[wall.index] = SPANS
        for beam, stretch in arches:
            self.flow.remarks[beam.index].append(_UNDER_AN_ARCH)
            if walls.cracks_as_an_arch(wall, stretch, self.flow):
                self.faults.limited.update({wall.index: ARCHES, beam.index: ARCHES})
        for lower, beam in stacked_through_beams(self._structure.scene, wall):
            if (wall.index, lower.index) in self.flow.handed and _BETWEEN_WALLS not in self.flow.remarks[beam.index]:
                self.flow.remarks[beam.index].append(_BETWEEN_WALLS)

    def _founded(self, node: Node) -> str:
        if node.is_lone_beam:
            return _LONE_BEAM
        return _ON_A_STEP if stands_on_a_step(self._structure, node) else _ON_THE_GROUND

    def _pass_words_down(self) -> None:
        """Assumptions follow the load, and doubts are shared as it is."""
        flow, under = self.flow, defaultdict(list)
        for (upper, lower), parts in flow.handed.items():
            under[upper].append((lower, sum(abs(float(part.total[0])) for part in parts) + 1e-6))
        # A plate's surface loads also reach the beams that it holds, which come before it.
        plates = [node for node in self._structure.nodes if node.plate]
        for node in (*plates, *reversed(self._structure.nodes)):
            own = [piece.index for piece in (*node.pieces, *(node.plate.toppings if node.plate else ()))]
            notes = dict.fromkeys(note for index in own for note in flow.notes.get(index, ()))
            doubts: dict[Reason, float] = defaultdict(float)
            for index in own:
                for reason, size in flow.doubts.pop(index, {}).items():
                    doubts[reason] += size
            handed = [pair for index in own for pair in under[index]]
            whole = sum(load for _, load in handed)
            shares = [(index, 1 / len(own)) for index in own if not node.plate]
            for index, share in (*shares, *((lower, load / whole) for lower, load in handed if lower is not None)):
                flow.notes[index].update(notes)
                for reason, size in doubts.items():
                    flow.doubt(self._structure.scene.pieces[index], reason, share * size)

    def forces(self) -> Iterator[tuple[Piece, Forces]]:
        for loaded in self.runs:
            yield from beam_forces(loaded, self.flow)
        at_foot: dict[int, Floats] = defaultdict(lambda: np.zeros((2 * len(self.flow.cases), 2)))
        for node in self._structure.nodes:
            piece = node.pieces[0]
            if piece.body and piece.kind in (Kind.COLUMN, Kind.WALL):
                joints = joints_of(piece, self.flow, self._lifts)
                is_mast = is_grounded(self._structure, node) and not joints.rigid
                forces, upward = upright_forces(
                    piece, joints, at_foot[piece.index], self.flow, self._lifts, is_mast=is_mast
                )
                if upper := self._lifts.above.get(piece.index):
                    at_foot[upper.index] = upward
                yield piece, forces
