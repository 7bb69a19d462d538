"""Passes the loads of a floor plate to its supports."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from copy import copy
from dataclasses import replace

import numpy as np
import shapely

from ifcdesign.analysis.bearings import Structure
from ifcdesign.analysis.bearings.order import Node, is_balanced
from ifcdesign.analysis.bearings.pieces import Line, Piece
from ifcdesign.analysis.bearings.plates import Plate, Rests, thinned
from ifcdesign.analysis.take_down.flow import Flow, Packets
from ifcdesign.analysis.take_down.hidden_beams import IN_THE_SLAB, hidden_in, past_hidden
from ifcdesign.analysis.take_down.hogging import Strips
from ifcdesign.analysis.take_down.lifts import Lifts, is_cast
from ifcdesign.analysis.take_down.surfaces import Zone
from ifcdesign.analysis.take_down.tributary import OneWay, Pressure, Reach, Shares, TwoWay, farthest
from ifcdesign.structure.arrays import Bools, Floats, Ints
from ifcdesign.structure.load_path import SlabSpan
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind
from ifcdesign.structure.problems import Reason

_USUAL_REACH = 20  # thicknesses from a support: half of a slender span
_TOO_FAR = 35
_THIN = 150.0  # a thinner slab reaches as far as one of this thickness
_SLAB_MODULUS = 30_000.0
_UNBALANCED = Reason(
    "unbalanced_slab",
    "A slab that loads the member is held along one edge only, and the moment of that is not followed.",
    "Model the slab's other supports, or give the member's forces in a force table.",
)
_TWO_WAY = "Slabs load their nearest supports, by tributary area."
_ONE_WAY = "One-way slabs load the supports that cross their span."
_SIMPLE = (
    "Slabs that are not known to be cast in place are taken as simple spans. If one is continuous, its inner supports "
    "get up to 25 % more."
)
_CONTINUOUS = "A slab that is cast in place loads each member as simple spans or as continuous, whichever is worse."
_MATTERS = 0.02  # of what the slab puts on a member
_INFILL = "Walls that are not of concrete are taken to carry no slab that the frame can hold without them."


class Deck:
    """One plate with its loads. `cast` are the pieces that are known to be cast in place, by their index.

    Once its surface is shed, `hogged` has its shares with its overhangs and its continuity, if those differ.
    """

    def __init__(
        self, structure: Structure, node: Node, zones: list[Zone], flow: Flow, lifts: Lifts, cast: Collection[int]
    ) -> None:
        assert node.plate is not None
        self._structure, self._node, self._zones, self._flow, self._lifts = structure, node, zones, flow, lifts
        self.plate: Plate = node.plate
        self._pieces = structure.scene.pieces
        self._main = self.plate.slabs[0]
        self._notes = [note for zone in zones for note in zone.notes]
        self._rests = self._supports(self.plate.rests)
        self._continuous = self._is_continuous(cast)
        self.overstretched = False
        self.hogged: Shares | None = None
        self._shares: Shares | None = None
        self._schemes: dict[Rests, OneWay | TwoWay] = {}

    def _is_continuous(self, cast: Collection[int]) -> bool:
        """Solid concrete that is cast in place, as it says, or as most of its supports do if none is simple."""
        if not all(piece.is_concrete and piece.slab and not piece.slab.one_way for piece in self.plate.slabs):
            return False
        if self._main.index in cast:
            return True
        members = (self._pieces[index].member for index in np.unique(self._rests.lower).tolist())
        if any(member and member.settings.continuity == "simple" for member in members):
            return False
        return 2 * sum(k in cast for k in self._rests.lower.tolist()) > len(self._rests)

    def again(self, flow: Flow) -> "Deck":
        """The same plate for another flow, into which it sheds its `hogged` shares."""
        other = copy(self)
        other._flow, other._shares = flow, self.hogged or self._shares
        return other

    def _supports(self, rests: Rests) -> Rests:
        """A beam that is cast into the slab and held by it still takes its share, and hands it back at its ends."""
        assert self._node.rests is not None
        settled = set(self._node.rests.lower.tolist())
        lower = [self._pieces[index] for index in np.unique(rests.lower).tolist()]
        nodes = self._structure.node_of
        usable = [p.index for p in lower if p.index in settled or (not p.slab and not nodes[p.index].lost)]
        rests = rests.only(np.isin(rests.lower, usable))
        frame = rests.only(~np.isin(rests.lower, [piece.index for piece in lower if piece.may_be_infill]))
        if len(frame) < len(rests) and is_balanced(self.plate, frame) and not self._is_far(frame, _USUAL_REACH):
            self._notes.append(_INFILL)
            rests = frame
        return thinned(self._structure.scene, rests, 0.0 if self.plate.one_way else self.plate.thickness)

    def _is_far(self, rests: Rests, thicknesses: float) -> bool:
        return farthest(self.plate.outline, self.plate.axes, rests) > thicknesses * max(self.plate.thickness, _THIN)

    def _pressure(self, zone: Zone) -> Floats:
        rows = [self._flow.loads(case, size, traced=True) for case, size in zone.pressures.items()]
        return np.asarray(np.sum(rows, axis=0))

    def shed_surface(self) -> None:
        """The weight of the plate and what is spread over it."""
        flow, rests = self._flow, self._rests
        pressures = [(zone.plan, self._pressure(zone)) for zone in self._zones]
        centres = shapely.get_coordinates(shapely.centroid([plan for plan, _ in pressures]))
        loads = np.array([plan.area * pressure for plan, pressure in pressures])
        whole = Packets(np.column_stack([centres, np.full(len(loads), self._main.top)]), 0 * centres, loads)
        if self.plate.grounded or self._node.lost or not len(rests):
            flow.put(self._main, whole)
            return
        flow.entries.append((self._main, whole))
        self._shares = self._shares or self._share_out(pressures)
        for slab in self.plate.slabs:
            flow.note(slab, *self._notes)
        if not is_balanced(self.plate, rests):
            flow.doubt(self._main, _UNBALANCED, float(whole.total[0]))
        self._hand(rests, self._shares)
        self._load_beam_tops(rests)

    def _share_out(self, pressures: list[Pressure]) -> Shares:
        rests, scheme = self._rests, self._scheme(self._rests)
        self._notes.append(_ONE_WAY if isinstance(scheme, OneWay) else _TWO_WAY)
        self.overstretched = self._is_far(rests, _TOO_FAR)
        if self.overstretched:
            self._notes.append(f"The slab {self._main.label} reaches unusually far from its supports in the model.")
        shares = scheme.of_pressures(pressures)
        hidden = hidden_in(self.plate, rests, self._structure)[shares.rest] & isinstance(scheme, TwoWay)
        if hidden.any():
            beams = [self._pieces[index] for index in rests.lower[shares.rest[hidden]].tolist()]
            widths = np.ptp([beam.sides for beam in beams], axis=1)
            shares = past_hidden(shares, hidden, self.plate, rests, self._zones, widths)
            for beam in set(beams):
                self._flow.remarks[beam.index].append(IN_THE_SLAB)
        added = self._hogging(scheme, shares, ~hidden)
        if (np.bincount(rests.lower[shares.rest], added[:, 0] - _MATTERS * np.abs(shares.loads[:, 0])) > 1.0).any():
            self.hogged = replace(shares, loads=shares.loads + added)
        return shares

    def _hogging(self, scheme: OneWay | TwoWay, shares: Shares, firm: Bools) -> Floats:
        """One-way strips have the leverage of their overhangs already."""
        added, axes = np.zeros_like(shares.loads), self.plate.axes
        for line in (scheme.line,) if isinstance(scheme, OneWay) else (axes, Line(axes.origin, axes.across)):
            strips = Strips.of(shares, line, self.plate.outline, firm)
            if isinstance(scheme, TwoWay):
                added += strips.from_overhangs(shares.loads, scheme.overhangs)
            if self._continuous:
                added += strips.from_continuity(shares.loads)
            if len(strips.inner):
                self._notes.append(_CONTINUOUS if self._continuous else _SIMPLE)
        return added

    def shed_carried(self) -> None:
        """What stands on the plate."""
        assert self._node.rests is not None
        pieces = (*self.plate.slabs, *self.plate.toppings)
        parts = [part for piece in pieces for part in self._flow.inbox.pop(piece.index, ())]
        if not parts:
            return
        carried = Packets.joined(parts)
        self._flow.inbox[self._main.index] = [carried] if self._node.lost else []
        if self.plate.grounded:
            self._flow.hand(self._main, None, carried)
        elif not self._node.lost:
            rests = self._rests.only(np.isin(self._rests.lower, self._node.rests.lower))
            rests = self._rests if len(rests) == len(self._rests) > 0 else self._supports(self._node.rests)
            self._hand(rests, self._scheme(rests).of_points(carried.points, carried.loads))

    def _scheme(self, rests: Rests) -> OneWay | TwoWay:
        if rests not in self._schemes:
            self._schemes[rests] = self._best_scheme(rests)
        return self._schemes[rests]

    def _best_scheme(self, rests: Rests) -> OneWay | TwoWay:
        plate = self.plate
        if plate.one_way:
            strips = [OneWay(Line(plate.axes.origin, way), plate.outline, rests) for way in self._ways]
            reaches = {each: each.reaches([plate.outline])[0] for each in strips}
            usable = [each for each, reach in reaches.items() if reach.unheld < 0.5 and not self._is_bypassed(reach)]
            if usable:
                return min(usable, key=lambda each: (reaches[each].effective, reaches[each].unheld))
            self._notes.append(f"The slab {self._main.label} has no supports across its span, and loads the nearest.")
        return TwoWay(plate.axes, rests)

    @property
    def _ways(self) -> list[Floats]:
        plate = self.plate
        return [plate.span] if plate.span is not None else [plate.axes.along, plate.axes.across]

    def _is_bypassed(self, reach: Reach) -> bool:
        """Whether a span that nobody stated is too long to believe, as that along a corridor is."""
        return self.plate.span is None and reach.span > 2 * _TOO_FAR * max(self.plate.thickness, _THIN)

    def _hand(self, rests: Rests, shares: Shares) -> None:
        points = np.column_stack([shares.points + rests.offsets[shares.rest], rests.levels[shares.rest]])
        packets, lower = Packets(points, shares.halves, shares.loads), rests.lower[shares.rest]
        loaded = np.flatnonzero(shares.loads.any(axis=1))
        pairs: dict[tuple[int, int], list[int]] = defaultdict(list)
        for row, slab in zip(loaded.tolist(), self._nearest_slabs(shares.points)[loaded].tolist(), strict=True):
            pairs[slab, int(lower[row])].append(row)
        for (slab, index), rows in sorted(pairs.items()):
            piece, chosen = self._pieces[index], np.array(rows)
            own = packets.only(chosen)
            if piece.kind is Kind.COLUMN and shares.moments is not None:
                own = self._on_column(piece, own, shares.moments[chosen])
            self._flow.hand(self.plate.slabs[slab], piece, own)

    def _nearest_slabs(self, points: Floats) -> Ints:
        if len(self.plate.slabs) == 1:
            return np.zeros(len(points), dtype=np.intp)
        tree = shapely.STRtree([slab.plan for slab in self.plate.slabs])
        return np.asarray(tree.query_nearest(shapely.points(points), all_matches=False)[1])

    def _on_column(self, column: Piece, packets: Packets, moments: Floats) -> Packets:
        """A flat slab as a frame half a bay wide: its fixing moment is 2/3 of that of the tributary load."""
        if not (is_cast(column) and self._main.is_concrete and column.body):
            return packets
        axes = np.array([column.body.frame.z[:2], column.body.frame.y[:2]])
        springs = np.array([sum(self._lifts.springs(column, packets.points[0, 2], axis)) for axis in axes])
        fixity = springs / (springs + _SLAB_MODULUS * self.plate.thickness**3 / 6)
        self._flow.remarks[column.index].append(
            "The moment from the flat slab is that of a frame half a bay wide, with every bay loaded."
        )
        return Packets(packets.points, packets.halves, packets.loads, 2 / 3 * (moments @ axes.T * fixity) @ axes)

    def _load_beam_tops(self, rests: Rests) -> None:
        """The floor goes on over a beam that the slabs stop at."""
        spread = sum(zone.plan.area * self._pressure(zone) for zone in self._zones if not zone.is_weight)
        apart = np.flatnonzero(rests.gaps > 10)
        lower = rests.lower[apart]
        for index in np.unique(lower).tolist():
            beam, own = self._pieces[index], rests.only(apart[lower == index])
            if beam.kind is Kind.BEAM and beam.length and np.any(spread):
                areas = np.minimum(own.gaps, max(np.abs(beam.sides))) * 2 * np.linalg.norm(own.halves, axis=1)
                points = np.column_stack([own.points, own.levels])
                self._flow.put(beam, Packets(points, own.halves, areas[:, None] * spread / self.plate.outline.area))

    def spans(self, carries: bool) -> Iterator[SlabSpan]:
        plate = self.plate
        solid = [p for p in plate.slabs if p.slab and not p.slab.one_way and p.is_of(MaterialKind.CONCRETE)]
        if not solid or plate.grounded or not len(self._rests):
            return
        ways, plans = self._ways, [piece.plan for piece in solid]
        reaches = [OneWay(Line(plate.axes.origin, way), plate.outline, self._rests).reaches(plans) for way in ways]
        on_columns = any(self._pieces[index].kind is Kind.COLUMN for index in np.unique(self._rests.lower).tolist())
        zones = shapely.STRtree([zone.plan for zone in self._zones])
        for piece, own in zip(solid, zip(*reaches, strict=True), strict=True):
            best = min(range(len(ways)), key=lambda k: own[k].effective)
            if not 0 < (reach := own[best]).effective < np.inf:
                continue
            if self._is_bypassed(reach) and not self.overstretched:
                continue
            two_way = on_columns or any(
                other.effective < 1.999 * reach.effective for other in own if other is not reach
            )
            near = (self._zones[index] for index in sorted(zones.query(piece.plan).tolist()))
            on_it, pressures = [zone for zone in near if _overlaps(zone, piece)], dict.fromkeys(self._flow.cases, 0.0)
            for is_weight in (True, False):
                over = [zone for zone in on_it if zone.is_weight == is_weight]
                for case in pressures:
                    pressures[case] += (sum if is_weight else max)([0.0, *(z.pressures.get(case, 0.0) for z in over)])
            way, acting = ways[best].tolist(), {case: size for case, size in pressures.items() if size}
            notes = tuple(dict.fromkeys(note for zone in on_it for note in zone.notes))
            yield SlabSpan(
                piece.global_id, reach.span, reach.overhang, (way[0], way[1]), not two_way, acting, carries, notes
            )


def _overlaps(zone: Zone, slab: Piece) -> bool:
    return bool(zone.plan.intersection(slab.plan).area > 0.05 * min(slab.plan.area, zone.plan.area))
