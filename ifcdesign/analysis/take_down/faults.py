"""What the take-down cannot vouch for: members in the air, members with no floor, trusses, and what is under them."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcdesign.analysis.bearings import LOWEST_LEVEL, Structure
from ifcdesign.analysis.bearings.order import LONGEST_CANTILEVER, Node
from ifcdesign.analysis.bearings.pieces import DEEPEST_FLOOR, JOINT, STOREY, Piece, spots_at
from ifcdesign.analysis.bearings.seats import END_ZONE, holds, overhangs
from ifcdesign.analysis.take_down.flow import TRACE, Flow
from ifcdesign.structure.floors import KPA
from ifcdesign.structure.forces import KN, VY, VZ, Forces, N
from ifcdesign.structure.loads import Finding
from ifcdesign.structure.member import Kind
from ifcdesign.structure.problems import Notice, Reason

_GIVE_FORCES = "give its forces in a force table"
NO_SUPPORT = Reason(
    "no_support",
    "Nothing in the model holds the member up.",
    f"Model its supports or close the gap, or {_GIVE_FORCES}.",
)
NO_FLOOR = Reason(
    "nothing_carried",
    "The member holds up no floor or roof in the model, and its own weight alone proves nothing.",
    f"Export the slabs and the roof with the frame, set line_loads or point_loads, or {_GIVE_FORCES}.",
)
BRACE = Reason("brace_forces", "The take-down gives a brace no forces.", f"For a brace, {_GIVE_FORCES}.")
SPANS = Reason(
    "wall_spans",
    "The wall spans between supports or overhangs them, and is not checked as a deep beam.",
    "Model what is under the wall, or check the span by other means.",
)
ARCHES = Reason(
    SPANS.code,
    "A wall arches over a beam under a load that cracks it. Its bearings, and the beam as its tie, are not checked.",
    "Check the wall as a deep beam by other means, or set bracing = false on it to load the beam.",
)
_ONE_END = Reason(
    "held_at_one_end",
    "The beam, or one that it holds, is held at one end only and is no credible cantilever.",
    f"Model the other support or close the gap, or {_GIVE_FORCES}.",
)
_TRUSS = Reason(
    "truss", "The member is part of a truss, which the take-down does not solve.", f"For these, {_GIVE_FORCES}."
)
_ON_SOIL = Reason(
    "on_the_ground",
    "The beam lies on the ground, so its forces depend on the soil.",
    f"Model its footings or piles, or {_GIVE_FORCES}.",
)
_FLOOR_MISSING = Reason(
    "floor_missing_above",
    "Members above this one hold up no floor or roof in the model, so some of its load is missing.",
    "Export the slabs and the roof with the frame, or set line_loads or point_loads on the members that lack them.",
)
_LOST = Reason(
    "load_lost_above",
    "Load above the member finds no support in the model, and may belong on it.",
    "Mend the element that the warning lost_load names.",
)
_LEVERED = Reason(
    "load_levered",
    "The supports that were found for the member, or for one above it, take far more load than is put on.",
    f"Check that the supports are all in the model, or {_GIVE_FORCES}.",
)
_SPLICED = Reason(
    "spliced_span",
    "The beam is only a part of its span, and the deflection of the whole span is not checked.",
    "Model the span as one beam, or model the support at the joint.",
)
_DUPLICATE = Reason(
    "duplicate_member",
    "The member lies inside another one, which is taken to carry all the load there.",
    f"Delete it if it is drawn twice. If the two act together, {_GIVE_FORCES}.",
)
_TIE = "No slab bears on the beam, so it is taken as a tie that carries only what the model shows."
_BYPASSED = "The floor at its head is taken to rest on other members, so the member carries none of it."
_IN_A_FLOOR = 2500.0  # from each end of a tie beam to a slab: the width of a stair well
# Reactions over load, uplift counted as positive. An overhang as long as its span gives 3 under a load at its tip.
_MOST_LEVERAGE = 3.01
_USUAL_FLOOR = 5 * KPA
_USUAL_BAY = 15e6
_SLIGHT = 0.05  # a doubt of less than this share of a member's load does not hold it back
_LEAST_LOST = 2 * KN
_DIAGONALS_OF_A_TRUSS = 3
_NEAR_A_SUPPORT = 0.1  # of the span


@dataclass(slots=True, eq=False)
class Faults:
    """`unchecked` members get no forces, and `limited` ones cannot pass. Both go by the index of the piece.

    The beams that are `allowed_for` lack their roof, but have a load in its place.
    """

    structure: Structure
    flow: Flow
    unchecked: dict[int, Reason] = field(default_factory=dict)
    limited: dict[int, Reason] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    lost: list[tuple[Piece, float]] = field(default_factory=list)
    allowed_for: set[Piece] = field(default_factory=set)
    _slabs: list[Piece] = field(init=False)
    _tree: shapely.STRtree = field(init=False)
    _chords: set[Node] = field(init=False)

    def __post_init__(self) -> None:
        self._slabs = [piece for piece in self.structure.scene.pieces if piece.slab]
        self._tree = shapely.STRtree([slab.plan for slab in self._slabs])
        self._chords = set(self._trusses())

    def _trusses(self) -> Iterator[Node]:
        """Beams that several steep diagonals meet between their supports, in their own plane."""
        meetings: Counter[Node] = Counter()
        for node in self.structure.nodes:
            brace = node.pieces[0]
            if node.kind is Kind.BRACE and brace.body and abs(brace.body.frame.x[2]) > 0.25:
                near = self.structure.scene.near(brace, Kind.BEAM)
                for chord in {self.structure.node_of[beam.index] for beam in near if _is_chord(beam, brace)}:
                    meetings[chord] += 1
        for chord, count in meetings.items():
            spans = max(len(chord.seats) - 1, 1)
            if count >= _DIAGONALS_OF_A_TRUSS and (count > 2 * spans or any(seat.spare for seat in chord.seats)):
                yield chord

    def look_at(self, node: Node) -> None:
        """Once all its load has arrived, and before it is passed on."""
        total = np.sum([self.flow.total(piece.index) for piece in node.pieces], axis=0)
        members = [piece for piece in node.pieces if piece.body]
        reason = None
        if node.lost:
            self._lose(node, float(total[0]))
            reason = NO_SUPPORT
        elif not members:
            return
        elif members[0].index in self.structure.scene.duplicates:
            reason = _DUPLICATE
        elif node.kind is Kind.BRACE:
            reason = BRACE
        elif abs(total[TRACE]) < 1.0 and not self._is_bottom_chord(node) and not self._belongs_to_a_floor(node):
            reason = NO_FLOOR
            self._miss_floor(node)
        elif node in self._chords or self._is_post_of_a_truss(node):
            reason = _TRUSS
        elif node.run and not node.is_lone_beam and all(seat.lower is None for seat in node.seats):
            reason = _ON_SOIL
        elif node.run and _is_held_at_one_end(node):
            reason = _ONE_END
            self._hold_at_one_end(node, float(total[0]))
        if reason:
            self.unchecked.update(dict.fromkeys((piece.index for piece in members), reason))
        self.limited.update((beam.index, _SPLICED) for beam in _spliced_in_a_span(node))

    def _is_bottom_chord(self, node: Node) -> bool:
        own = node.pieces[0]
        above = (beam for chord in self._chords for beam in chord.pieces if beam.top > own.top + JOINT)
        return node in self._chords and any(beam.plan.intersects(own.plan) for beam in above)

    def _is_post_of_a_truss(self, node: Node) -> bool:
        lower = node.seats[0].lower
        is_post = node.kind is Kind.COLUMN and not node.pieces[0].is_concrete
        return is_post and lower is not None and self.structure.node_of.get(lower.index) in self._chords

    def _belongs_to_a_floor(self, node: Node) -> bool:
        """A beam in a floor that is there, a tie at the ground, or a column or wall that reaches a slab."""
        for piece in node.pieces:
            if node.run:
                ends, low = spots_at(piece.line.at(np.array([0, piece.length]))), piece.bottom - DEEPEST_FLOOR / 2
                in_floor = all(self._has_slab(end, _IN_A_FLOOR, low, piece.top) for end in ends)
                in_floor = in_floor and not self._falls_short(piece)
            else:
                low = max(piece.bottom + END_ZONE, piece.top - STOREY)
                in_floor = self._has_slab(piece.plan, 2 * JOINT, low, piece.top)
            at_ground = node.run and self._slabs and piece.top <= self.structure.ground + LOWEST_LEVEL + END_ZONE
            if in_floor or at_ground:
                break
        else:
            return False
        for piece in node.pieces:
            self.flow.remarks[piece.index].append(_TIE if node.run else _BYPASSED)
            if in_floor:
                own = self.flow.inbox[piece.index][0]
                own.loads[:, TRACE] = own.loads[:, 0]
        return True

    def _has_slab(self, plan: BaseGeometry, reach: float, low: float, high: float) -> bool:
        near = (self._slabs[k] for k in self._tree.query(plan, predicate="dwithin", distance=reach).tolist())
        return any(slab.top > low and slab.bottom < high + DEEPEST_FLOOR / 2 for slab in near)

    def _falls_short(self, beam: Piece) -> bool:
        """A beam in the field of a slab, a little under it, holds it through something that the model lacks."""
        middle = beam.line.at(beam.length / 2)
        around = shapely.Point(middle).buffer(END_ZONE)
        over = (self._slabs[k] for k in self._tree.query(around, predicate="within").tolist())
        return any(JOINT < slab.level(middle)[0] - beam.level(middle)[1] < DEEPEST_FLOOR / 2 for slab in over)

    def _miss_floor(self, node: Node) -> None:
        for piece in set(node.pieces) - self.allowed_for:
            if node.run and node.length > STOREY:
                self.flow.doubt(piece, _FLOOR_MISSING, _USUAL_FLOOR * piece.length * min(node.length, 6000) / 4)
            elif node.kind is Kind.COLUMN and piece.depth > STOREY and not self._holds_idle_beams(piece):
                self.flow.doubt(piece, _FLOOR_MISSING, _USUAL_FLOOR * _USUAL_BAY)

    def _holds_idle_beams(self, column: Piece) -> bool:
        """Then those stand for the floor that is missing."""
        beams = (beam for beam in self.structure.scene.near(column, Kind.BEAM) if beam.length > STOREY)
        return any((beam.index, column.index) in self.flow.handed for beam in beams)

    def _hold_at_one_end(self, node: Node, load: float) -> None:
        self.flow.doubt(node.pieces[0], _ONE_END, load)
        first = node.pieces[0]
        text = f"The beam {first.label} has a support at one end only. {_ONE_END.mend}"
        ids = tuple(piece.global_id for piece in node.pieces)
        self.findings.append(Finding(_ONE_END.code, f"{first.label} is held at one end only", text, ids))

    def _lose(self, node: Node, load: float) -> None:
        first = node.pieces[0]
        self.lost.append((first, load))
        if first.member or (first.slab and load >= 10 * _LEAST_LOST):
            text = (
                f"Nothing in the model holds up the {first.kind} {first.label}, so {load / KN:.0f} kN of permanent "
                "load finds no path to the ground. Model its supports, or close the gap to them."
            )
            ids = tuple(piece.global_id for piece in node.pieces)
            self.findings.append(Finding(NO_SUPPORT.code, f"{first.label} has no support", text, ids))

    def doubt_under_lost(self) -> None:
        """Marks the highest members under each lost load."""
        members = [piece for piece in self.structure.scene.pieces if piece.body]
        tree = shapely.STRtree([piece.plan for piece in members])
        for piece, load in self.lost:
            plan = shapely.union_all([each.plan for each in self.structure.node_of[piece.index].pieces])
            near = (members[k] for k in tree.query(plan, predicate="dwithin", distance=DEEPEST_FLOOR).tolist())
            under = [o for o in near if o.bottom < piece.bottom and not self.structure.node_of[o.index].lost]
            highest = max((min(other.top, piece.bottom) for other in under), default=0.0)
            for other in under:
                if load >= _LEAST_LOST and other.top >= highest - DEEPEST_FLOOR:
                    self.flow.doubt(other, _LOST, load)

    def doubt_levers(self) -> None:
        """Supports close together under a long member take a couple that the balance of the load does not show."""
        reactions: dict[Node, dict[int | None, float]] = defaultdict(lambda: defaultdict(float))
        for (upper, lower), parts in self.flow.handed.items():
            if (node := self.structure.node_of[upper]).plate is None:
                reactions[node][lower] += sum(float(part.total[0]) for part in parts)
        for node, own in reactions.items():
            size = sum(map(abs, own.values()))
            load = sum(abs(float(part.total[0])) for piece in node.pieces for part in self.flow.inbox[piece.index])
            if size > _MOST_LEVERAGE * load + _LEAST_LOST:
                self.flow.doubt(node.pieces[0], _LEVERED, size - load)

    def refuse_excess(self, found: Iterable[tuple[Piece, Forces]]) -> None:
        """No member is checked for a force that all the load of the model could not give it."""
        whole = sum(float(np.abs(packets.loads[:, :TRACE]).sum()) for _, packets in self.flow.entries)
        for piece, forces in found:
            if not np.abs(forces.values[:, [N, VY, VZ]]).max(initial=0) <= _MOST_LEVERAGE * whole:
                self.unchecked[piece.index] = _LEVERED

    def obstacle(self, piece: Piece) -> Reason | None:
        load = abs(float(self.flow.total(piece.index)[0]))
        doubts = self.flow.doubts.get(piece.index, {})
        worst = max(doubts, key=doubts.__getitem__, default=None)
        doubt = worst if worst and doubts[worst] > _SLIGHT * load else None
        return self.unchecked.get(piece.index) or doubt or self.limited.get(piece.index)

    def notices(self) -> Iterator[Notice]:
        slight = [load for _, load in self.lost if load < _LEAST_LOST]
        for piece, load in self.lost:
            if load >= _LEAST_LOST:
                x, y = shapely.get_coordinates(piece.plan.centroid)[0] / 1000
                where = f"{piece.kind} {piece.label} at ({x:.1f}, {y:.1f}, {piece.bottom / 1000:.1f}) m"
                message = f"{load / KN:.0f} kN of permanent load finds no support under the {where}."
                yield Notice("lost_load", message, piece.global_id)
        if higher := [node.pieces[0] for node in self.structure.nodes if stands_on_a_step(self.structure, node)]:
            message = (
                f"Nothing is under {len(higher)} of the columns and walls above the lowest level, such as "
                f"{higher[0].label}. They are taken to stand on higher ground. If they do not, model their supports."
            )
            yield Notice("founded_higher", message, higher[0].global_id)
        if slight:
            message = f"{len(slight)} small elements with {sum(slight) / KN:.1f} kN in all have no support."
            yield Notice("lost_load", message)


def stands_on_a_step(structure: Structure, node: Node) -> bool:
    piece = node.pieces[0]
    free = bool(piece.body and node.seats) and all(seat.lower is None for seat in node.seats)
    return free and piece.kind in (Kind.COLUMN, Kind.WALL) and piece.bottom > structure.ground + LOWEST_LEVEL


def _is_chord(beam: Piece, brace: Piece) -> bool:
    if not beam.length or abs(beam.line.along @ brace.line.along) < math.cos(math.radians(10)):
        return False
    in_plane = abs(float(beam.line.v(brace.line.origin))) <= JOINT
    meets = brace.bottom <= beam.top + JOINT and brace.top >= beam.bottom - JOINT
    return in_plane and meets and -JOINT < float(beam.line.u(brace.line.at(brace.length / 2))) < beam.length + JOINT


def _spliced_in_a_span(node: Node) -> Iterator[Piece]:
    """The checks measure a beam's deflection from its own ends, which halves the ratio where one is at midspan."""
    if node.run is None or not node.run.spliced:
        return
    for pair, (_, joint) in zip(pairwise(node.run.beams), node.run.stretches, strict=False):
        before = min((joint - seat.end for seat in node.seats if seat.middle <= joint), default=math.inf)
        after = min((seat.start - joint for seat in node.seats if seat.middle > joint), default=math.inf)
        if min(before, after) > max(_NEAR_A_SUPPORT * min(before + after, node.length), END_ZONE / 2):
            yield from pair


def _is_held_at_one_end(node: Node) -> bool:
    """A long overhang with nothing behind it, or any cantilever that could only twist the beam that holds it."""
    before, between, after = overhangs(node.seats, node.length)
    if holds(node.seats, node.length) or max(before, after) <= min(
        between / 2, LONGEST_CANTILEVER * node.pieces[0].depth
    ):
        return False
    twists = between < END_ZONE and all(seat.lower and seat.lower.kind is not Kind.COLUMN for seat in node.seats)
    return max(before, after) > LONGEST_CANTILEVER * node.pieces[0].depth or (twists and abs(before - after) > END_ZONE)
