"""Passes the load of a run of beams to its supports."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ifcdesign.analysis.bearings.pieces import JOINT
from ifcdesign.analysis.bearings.runs import Run, rigidity
from ifcdesign.analysis.bearings.seats import BED, END_ZONE, Seat
from ifcdesign.analysis.bearings.uprights import CARRIERS, foot_of
from ifcdesign.analysis.take_down.flow import Flow, Packets, on_intervals
from ifcdesign.analysis.take_down.lifts import Lifts, is_cast
from ifcdesign.analysis.take_down.line_beam import Joints, LineBeam
from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.member import Kind

_ONE_SUPPORT = 450.0  # seats closer than this are one
_OFF_THE_FACE = 100.0  # where a corbel or a shear connection takes the load
_INTERVALS = 24  # in a span
_MOST_POINT_LOADS = 4


@dataclass(frozen=True, slots=True, eq=False)
class Support:
    """At `u` along the run. The beam's forces are taken at the `faces`. `fixed` says that the joint passes moment."""

    u: float
    seat: Seat
    faces: tuple[float, float]
    fixed: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class LoadedRun:
    """`extent` leaves out the ends that lie within the outer supports. `peaks` are where the large point loads act."""

    run: Run
    supports: list[Support]
    beam: LineBeam
    extent: tuple[float, float]
    peaks: list[float]
    bedded: bool
    hinged: Bools


def shed_run(run: Run, seats: list[Seat], flow: Flow, lifts: Lifts) -> LoadedRun:
    supports = _supports(run, seats)
    at = np.array([support.u for support in supports])
    start = at[0] if supports[0].seat.start <= END_ZONE / 2 else 0.0
    end = at[-1] if supports[-1].seat.end >= run.length - END_ZONE / 2 else run.length
    if len(at) == 1 and end - start < JOINT:
        start, end = min(0.0, at[0]), max(run.length, at[0])
    packets = Packets.joined([part for beam in run.beams for part in flow.inbox[beam.index]])
    u, half, loads = _discrete(run, packets, np.unique([start, *at, end]))
    direct = _pass_to_beds(run, seats, u, half, loads, flow)
    u, half, loads = np.clip(u[~direct], start, end), half[~direct], loads[~direct]
    joints = _joints(run, supports, lifts)
    beam = LineBeam.solved(at, u, loads, joints)
    _pass_reactions(run, supports, beam, joints.hinged, flow)
    return LoadedRun(run, supports, beam, (start, end), _peaks(u, half, loads, at), bool(direct.any()), joints.hinged)


def _joints(run: Run, supports: list[Support], lifts: Lifts) -> Joints:
    """A beam in one piece goes on over what it lies on. It is cut where it passes through a column or a wall."""
    at = np.array([support.u for support in supports])
    rigidities = np.array([rigidity(run.beam_at(middle)) for middle in (at[:-1] + at[1:]) / 2])
    springs, hinged = np.zeros(len(at)), np.zeros(len(at), dtype=bool)
    for k, support in enumerate(supports):
        seat, member = support.seat, run.beam_at(support.u).member
        if support.fixed and seat.lower:
            springs[k] = sum(lifts.springs(seat.lower, seat.level, run.line.along))
        if 0 < k < len(at) - 1 and not run.continuous:
            stated = member is not None and member.settings.continuity == "simple"
            hinged[k] = (
                (stated and len(run.beams) == 1) or seat.beside or seat.is_bed or np.diff(at[k - 1 : k + 2]).min() < BED
            )
    return Joints(rigidities, springs, hinged)


def _supports(run: Run, seats: list[Seat]) -> list[Support]:
    found = []
    for seat in seats:
        start, end = _inside(run, seat)
        lower = seat.lower
        if lower and lower.kind is Kind.COLUMN and lower.body and run.continuous:
            fixed = is_cast(lower) or not lower.is_concrete
            u = float(run.line.u(foot_of(lower)))
            if abs(u - seat.middle) < END_ZONE and not seat.is_bed:
                faces = (min(u, seat.start), max(u, seat.end)) if fixed else (u, u)
                found.append(Support(u, seat, faces, fixed))
                continue
        places = (start + JOINT, end - JOINT) if seat.is_bed and end - start > 3 * JOINT else ((start + end) / 2,)
        found += [Support(u, seat, (u, u)) for u in places]
    found.sort(key=lambda s: (s.seat.spare, CARRIERS.index(s.seat.lower.kind) if s.seat.lower else len(CARRIERS)))
    kept: list[Support] = []
    for support in found:
        if all(abs(support.u - other.u) >= min(_ONE_SUPPORT, run.length / 2) for other in kept):
            kept.append(support)
    return sorted(kept, key=lambda support: support.u)


def _inside(run: Run, seat: Seat) -> tuple[float, float]:
    return min(max(seat.start, 0.0), run.length), min(max(seat.end, 0.0), run.length)


def _discrete(run: Run, packets: Packets, breaks: Floats) -> tuple[Floats, Floats, Floats]:
    """The point loads as they are, and the others as one load on each short interval."""
    u, half = run.line.u(packets.points), np.abs(packets.halves @ run.line.along)
    edges = np.unique([np.linspace(start, end, _INTERVALS + 1) for start, end in pairwise(breaks)])
    point = half < 10
    spread = on_intervals(u[~point], half[~point], packets.loads[~point], edges)
    places, which = np.unique(np.round(u[point]) + 0.25, return_inverse=True)
    gathered = np.zeros((len(places), spread.shape[1]))
    np.add.at(gathered, which, packets.loads[point])
    halves = np.concatenate([np.diff(edges) / 2, np.zeros(len(places))])
    return np.concatenate([(edges[:-1] + edges[1:]) / 2, places]), halves, np.vstack([spread, gathered])


def _pass_to_beds(run: Run, seats: list[Seat], u: Floats, half: Floats, loads: Floats, flow: Flow) -> Bools:
    """Where the beam lies along a wall or a footing, load goes straight through it. Returns which loads did."""
    direct = np.zeros(len(u), dtype=bool)
    for seat in (seat for seat in seats if seat.is_bed):
        chosen = np.flatnonzero(~direct & (u >= seat.start) & (u <= seat.end))
        direct[chosen] = True
        offset = float(run.line.v(seat.point))
        for beam in run.beams:
            own = chosen if len(run.beams) == 1 else chosen[[run.beam_at(x) is beam for x in u[chosen]]]
            if len(own):
                points = np.column_stack(
                    [run.line.at(u[own], np.full(len(own), offset)), np.full(len(own), seat.level)]
                )
                flow.hand(beam, seat.lower, Packets(points, half[own, None] * run.line.along, loads[own]))
    return direct


def _pass_reactions(run: Run, supports: list[Support], beam: LineBeam, hinged: Bools, flow: Flow) -> None:
    for k, (support, *sides) in enumerate(zip(supports, *beam.reactions(), strict=True)):
        seat, count = support.seat, len(sides[0])
        moment = (beam.before[k] - beam.after[k])[..., None] * run.line.along
        rigid = support.fixed or len(supports) == 1
        if rigid:
            piece = run.beam_at(support.u + (1 if sides[1][:, 0].sum() > sides[0][:, 0].sum() else -1) * END_ZONE)
            rows = np.full((count, 3), [*run.line.at(support.u), seat.level])
            flow.hand(piece, seat.lower, Packets(rows, np.zeros((count, 2)), sides[0] + sides[1], moment, True))
            continue
        for side, loads in zip((-1, 1), sides, strict=True):
            if (loaded := loads.any(axis=1)).any():
                piece, point = run.beam_at(support.u + side * END_ZONE), _bearing_point(run, support, side, hinged[k])
                rows = np.full((loaded.sum(), 3), [*point, seat.level])
                flow.hand(piece, seat.lower, Packets(rows, np.zeros((len(rows), 2)), loads[loaded], alternate=True))


def _bearing_point(run: Run, support: Support, side: int, hinged: bool) -> Floats:
    """Where the span on one side of a support bears on it."""
    seat = support.seat
    if seat.on_corbel and not run.continuous:
        return seat.point
    if seat.lower is None or seat.is_bed:
        return run.line.at(support.u, float(run.line.v(seat.point)))
    if seat.lower.kind is not Kind.COLUMN:
        start, end = _inside(run, seat)
        u = (start + end) / 2 if end - start > 20 else min(max(support.u, seat.start), seat.end)
        return run.line.at(u, float(run.line.v(seat.point)))
    face = seat.end if side > 0 else seat.start
    if not 0 < face + side * END_ZONE / 2 < run.length or run.continuous:
        return run.line.at(support.u)
    if seat.beside:
        return run.line.at(side * max(side * face, side * support.u) + side * _OFF_THE_FACE)
    return run.line.at((support.u + face) / 2 if hinged else support.u)


def _peaks(u: Floats, half: Floats, loads: Floats, supports: Floats) -> list[float]:
    sizes, spans = np.abs(loads[:, :-1]).sum(axis=1), np.searchsorted(supports, u)
    found = []
    for span in np.unique(spans[half == 0]).tolist():
        large = np.flatnonzero((spans == span) & (half == 0) & (sizes > 0.08 * sizes[spans == span].sum()))
        found += u[large[np.argsort(-sizes[large])[:_MOST_POINT_LOADS]]].tolist()
    return found
