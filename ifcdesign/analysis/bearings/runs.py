"""Beams that act as one, and what they rest on."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from ifcdesign.analysis.bearings.pieces import FOUNDATIONS, JOINT, REACH, SIDE_GAP, Line, Piece, Scene, Touch, touches
from ifcdesign.analysis.bearings.seats import BED, END_ZONE, Seat, groups
from ifcdesign.structure.brackets import BracketKind
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind

END_GAP = 260.0  # from the end of a beam to the face of its support
_IN_LINE = math.cos(math.radians(3))
_ALONGSIDE = math.cos(math.radians(15))
_STIFFER = 2.0  # of two beams that cross, one holds the other if it is this many times as stiff there
_SLIGHTEST = 20.0  # a girder does not fall back on a joist that is this many times less stiff
_MODULI = {MaterialKind.STEEL: 210_000.0, MaterialKind.OTHER: 10_000.0}
_CONCRETE_MODULUS = 30_000.0


@dataclass(slots=True, eq=False)
class Run:
    """One beam, or several end to end that are spliced or cast together. `stretches` are theirs along `line`."""

    beams: list[Piece]
    line: Line
    length: float
    stretches: list[tuple[float, float]]
    continuous: bool
    spliced: bool = False
    seats: list[Seat] = field(default_factory=list)

    def beam_at(self, u: float) -> Piece:
        distances = [max(start - u, u - end) for start, end in self.stretches]
        return self.beams[distances.index(min(distances))]


def rigidity(piece: Piece, about_z: bool = False) -> float:
    """EI of the gross section, good enough to compare members by."""
    if piece.body is None or piece.member is None:
        return 0.0
    section = piece.body.section
    return _MODULI.get(piece.member.material.kind, _CONCRETE_MODULUS) * (section.I_z if about_z else section.I_y)


def runs_of(scene: Scene, continuous: Collection[int], backed: Collection[tuple[int, int]]) -> list[Run]:
    """`backed` are pairs of a cantilever and the beam behind it, which act as one whatever holds their joint."""
    beams = [beam for beam in scene.of(Kind.BEAM) if beam.length]
    own = {beam.index: list(_on_uprights(scene, beam)) for beam in beams}
    place = {beam.index: k for k, beam in enumerate(beams)}
    single = (beam for beam in beams if beam.index not in scene.duplicates)
    joints = [joint for beam in single for joint in _joints(scene, beam, own, continuous)]
    joints += [(one, other, False) for one, other in backed]
    spliced = {one for one, _, splice in joints if splice}
    runs = []
    for group in groups(len(beams), ((place[one], place[other]) for one, other, _ in joints)):
        run = _run([beams[k] for k in group], continuous)
        run.spliced = any(beam.index in spliced for beam in run.beams)
        run.seats = [_moved(seat, beam.line, run.line) for beam in run.beams for seat in own[beam.index]]
        run.seats = _without_infill(run)
        runs.append(run)
    _seat_on_each_other(scene, runs)
    for run in runs:
        spare = [_moved(seat, beam.line, run.line) for beam in run.beams for seat in _last_resorts(scene, beam)]
        run.seats += [seat for seat in spare if not (seat.beside and END_ZONE < seat.middle < run.length - END_ZONE)]
    return runs


def beam_behind(scene: Scene, stub: Piece, seat: Seat) -> Piece | None:
    """The beam that goes on in line from a stub, on the other side of its seat."""
    point = shapely.Point(stub.line.at(seat.middle))
    for other in scene.near(stub, Kind.BEAM):
        in_line = other.length and abs(other.line.along @ stub.line.along) > _IN_LINE
        if in_line and abs(stub.line.v(other.line.origin)) <= JOINT and other.plan.distance(point) <= END_GAP:
            shared = min(stub.top, other.top) - max(stub.bottom, other.bottom)
            if shared >= min(stub.depth, other.depth) / 2:
                return other
    return None


def _run(beams: list[Piece], continuous: Collection[int]) -> Run:
    line = max(beams, key=lambda beam: beam.length).line
    ends = np.sort([line.u(beam.line.at(np.array([0, beam.length]))) for beam in beams])
    order, start = np.argsort(ends[:, 0]).tolist(), float(ends.min())
    stretches = [(float(ends[k, 0]) - start, float(ends[k, 1]) - start) for k in order]
    cast = all(beam.index in continuous for beam in beams)
    return Run([beams[k] for k in order], Line(line.at(start), line.along), float(ends.max()) - start, stretches, cast)


def _moved(seat: Seat, source: Line, target: Line) -> Seat:
    shift, way = float(target.u(source.origin)), float(source.along @ target.along)
    start, end = sorted((shift + way * seat.start, shift + way * seat.end))
    return replace(seat, start=start, end=end)


def _meeting(beam: Piece, others: list[Piece], reach: float, side: float = SIDE_GAP) -> Iterator[Touch]:
    if not others:
        return iter(())
    strip = beam.line.strip(-reach, beam.length + reach, beam.sides[0] - side, beam.sides[1] + side)
    return touches(beam.line, strip, others)


def _on_uprights(scene: Scene, beam: Piece) -> Iterator[Seat]:
    others = [o for o in scene.near(beam, Kind.COLUMN, Kind.WALL, *FOUNDATIONS) if o.bottom < beam.top]
    on_corbels = [seat for other in others for seat in _on_corbels(beam, other)]
    yield from on_corbels
    for touch in _meeting(beam, [o for o in others if all(seat.lower is not o for seat in on_corbels)], REACH):
        other, (soffit, top) = touch.other, beam.level(touch.point)
        if other.bottom > top - SIDE_GAP or not scene.spans_gap(beam, touch.point, other.top, soffit):
            continue
        if _passes_opening(other, touch, soffit, top):
            continue
        gap = max(-touch.end, touch.start - beam.length)
        grazes = other.kind is not Kind.COLUMN and touch.width <= SIDE_GAP + 20
        # A column or wall that starts at the beam stands on it, unless it has a foundation of its own.
        starts_here = other.kind not in FOUNDATIONS and other.bottom > soffit - 2 * JOINT
        # A wall that only goes on in line with a beam holds it at its end.
        end = min(touch.end, 0.0) if touch.end < JOINT / 2 else touch.end
        start = max(touch.start, beam.length) if touch.start > beam.length - JOINT / 2 else touch.start
        beside = other.top > soffit + JOINT / 1.5 or gap > -20
        spare = gap > END_GAP or grazes or starts_here
        yield Seat(other, start, max(start, end), touch.point, min(other.top, (soffit + top) / 2), spare, beside)


def _on_corbels(beam: Piece, host: Piece) -> Iterator[Seat]:
    """The load acts on the pad. A span is taken to the beam's end, so that the shear there is the whole reaction."""
    for corbel in (b for b in host.member.brackets if b.kind is BracketKind.CORBEL) if host.member else ():
        for seat in (seat for seat in corbel.seats if seat.global_id == beam.global_id):
            pad = corbel.pad if len(corbel.seats) == 1 else None
            x, y = (pad.x, pad.y) if pad else ((seat.start + seat.end) / 2, seat.y)
            point = corbel.frame.to_world(np.array([x, y, 0.0]))
            u = float(beam.line.u(point))
            u = 0.0 if u < END_ZONE / 2 else beam.length if u > beam.length - END_ZONE / 2 else u
            if seat.end - seat.start < BED and seat.width < BED:
                yield Seat(host, u, u, point[:2], float(point[2]), beside=True, on_corbel=True)


def _passes_opening(wall: Piece, touch: Touch, soffit: float, top: float) -> bool:
    """Whether a beam crosses a wall in the clear of a door or window."""
    if wall.kind is not Kind.WALL or wall.body is None:
        return False
    z = float(wall.line.u(touch.point)) + wall.body.section.bounds[1]
    low, high = soffit - wall.bottom, top - wall.bottom
    return any(o.z_min < z < o.z_max and o.x_min < low - 2 * JOINT and high < o.x_max for o in wall.body.openings)


def _without_infill(run: Run) -> list[Seat]:
    """A beam between columns does not rest on a wall that is built up to it, unless the two may be cast together."""
    seats, first = run.seats, run.beams[0]
    prefabricated = not first.is_concrete or bool(first.member and first.member.settings.precast)
    columns = [seat.middle for seat in seats if seat.lower and seat.lower.kind is Kind.COLUMN and not seat.spare]

    def is_infill(seat: Seat) -> bool:
        wall = seat.lower
        if wall is None or wall.kind is not Kind.WALL or not (wall.may_be_infill or (prefabricated and seat.is_bed)):
            return False
        return bool(columns) and min(columns) < seat.middle < max(columns)

    return [replace(seat, spare=True) if is_infill(seat) else seat for seat in seats]


def _joints(
    scene: Scene, beam: Piece, own: dict[int, list[Seat]], continuous: Collection[int]
) -> Iterator[tuple[int, int, bool]]:
    """The beams that go on in line from this one and act with it, and whether nothing holds the joint."""
    others = [other for other in scene.near(beam, Kind.BEAM) if other.index in own]
    in_line = {o.index: o for o in others if abs(o.line.along @ beam.line.along) > _IN_LINE}
    for seat in own[beam.index]:  # across a wide column
        if seat.lower and seat.lower.kind is Kind.COLUMN and beam.index in continuous:
            across = (o for o in scene.near(seat.lower, Kind.BEAM) if o.index in own and o is not beam)
            in_line |= {o.index: o for o in across if abs(o.line.along @ beam.line.along) > _IN_LINE}
    for other in in_line.values():
        ends = other.line.at(np.array([0, other.length]))
        u = beam.line.u(ends)
        nearer = int(np.abs(u - beam.length / 2).argmin())
        own_end, sign = (beam.length, 1) if u.mean() > beam.length / 2 else (0.0, -1)
        gap, point = sign * (u[nearer] - own_end), beam.line.at(own_end)
        (soffit, top), (other_soffit, other_top) = beam.level(point), other.level(ends[nearer])
        shared_depth = min(top, other_top) - max(soffit, other_soffit)
        if abs(beam.line.v(ends[nearer])) > JOINT or shared_depth < 0.5 * min(beam.depth, other.depth):
            continue
        if not -min(REACH, beam.length / 2, other.length / 2) < gap < BED:
            continue
        joint = own_end + sign * gap / 2
        crossing = [o for o in others if o.index not in in_line]
        held = _held_near(joint, own[beam.index]) or _is_crossed(beam, joint, crossing, top, soffit)
        if held and beam.index in continuous and other.index in continuous:
            yield beam.index, other.index, False
        elif not held and gap <= 2 * END_GAP and not _held_near(nearer * other.length, own[other.index]):
            yield beam.index, other.index, True


def _held_near(u: float, seats: list[Seat]) -> bool:
    return any(not seat.spare and seat.start - END_ZONE / 2 <= u <= seat.end + END_ZONE / 2 for seat in seats)


def _is_crossed(beam: Piece, u: float, others: list[Piece], top: float, soffit: float) -> bool:
    """Whether a beam in one piece, and no slighter than this one, runs past under or through the joint."""
    point = beam.line.at(u)
    for other in others:
        along = float(other.line.u(point))
        if JOINT < along < other.length - JOINT and other.plan.distance(shapely.Point(point)) <= JOINT:
            low, high = other.level(point)
            if low < top and high > soffit - JOINT and low < soffit + JOINT and rigidity(other) >= rigidity(beam) / 2:
                return True
    return False


@dataclass(frozen=True, slots=True, eq=False)
class _Crossing:
    """`seat` is what `other` would be to `run`. `over` is 1 where the run lies on the other, and -1 where under it."""

    run: Run
    other: Run
    seat: Seat
    there: float
    at_end: bool
    over: int


def _seat_on_each_other(scene: Scene, runs: list[Run]) -> None:
    run_of = {beam.index: run for run in runs for beam in run.beams}
    crossings = [crossing for run in runs for crossing in _crossings(scene, run, run_of)]
    firm = {run: [seat for seat in run.seats if not seat.spare] for run in runs}
    # An end that meets another beam is taken as held, until the two are compared.
    likely = {run: [u for seat in firm[run] for u in (seat.start, seat.end)] for run in runs}
    for crossing in crossings:
        if crossing.over > 0 or (crossing.at_end and not crossing.over):
            likely[crossing.run].append(crossing.seat.middle)
    for crossing in crossings:
        run, other, seat = crossing.run, crossing.other, crossing.seat
        if any(s.start - END_ZONE / 2 <= seat.start and seat.end <= s.end + END_ZONE / 2 for s in firm[run]):
            continue
        if crossing.over or seat.is_bed:
            wanted = crossing.over > 0
        elif _held_near(crossing.there, firm[other]):
            wanted = True
        else:
            own, others = _stiffness(run, seat.middle, likely[run]), _stiffness(other, crossing.there, likely[other])
            other_ends = not END_ZONE / 2 < crossing.there < other.length - END_ZONE / 2
            wanted = own <= _STIFFER * others if crossing.at_end and not other_ends else others > _STIFFER * own
        if wanted or _SLIGHTEST * rigidity(other.beam_at(crossing.there)) > rigidity(run.beam_at(seat.middle)):
            run.seats.append(replace(seat, spare=seat.spare or not wanted))


def _crossings(scene: Scene, run: Run, run_of: dict[int, Run]) -> Iterator[_Crossing]:
    for beam in run.beams:
        others = [other for other in scene.near(beam, Kind.BEAM) if run_of.get(other.index, run) is not run]
        for touch in _meeting(beam, others, END_GAP):
            other = touch.other
            (soffit, top), (low, high) = beam.level(touch.point), other.level(touch.point)
            slack = abs(other.rise) / other.length * touch.width + abs(beam.rise) / beam.length * END_GAP
            if soffit > high + JOINT + slack or low > top + SIDE_GAP:
                continue
            shared = min(top, high) - max(soffit, low)
            over = 0 if shared > 0.3 * min(beam.depth, other.depth) else 1 if soffit + top > low + high else -1
            alongside = abs(other.line.along @ beam.line.along) > _ALONGSIDE
            if alongside and not over and rigidity(other) > _STIFFER**2 * rigidity(beam):
                over = 1  # a slight member that is drawn inside a stiff one
            grazes = bool(alongside and (touch.width <= SIDE_GAP + 20 or not over))
            start, end = (touch.start, touch.end) if alongside else (touch.middle, touch.middle)
            seat = _moved(Seat(other, start, end, touch.point, min(soffit, high), grazes), beam.line, run.line)
            at_end = not END_ZONE / 2 < seat.middle < run.length - END_ZONE / 2
            there = float(run_of[other.index].line.u(touch.point))
            yield _Crossing(run, run_of[other.index], seat, there, at_end, over)


def _stiffness(run: Run, u: float, supports: list[float]) -> float:
    """Against a force at u, as a simple span or its overhang, without any support that is at u."""
    before = sorted(u - at for at in supports if at < u - END_ZONE / 2)
    after = sorted(at - u for at in supports if at > u + END_ZONE / 2)
    EI = rigidity(run.beam_at(u))
    if before and after:
        return 3 * EI * (before[0] + after[0]) / (before[0] * after[0]) ** 2
    arms = before or after
    back = next((arm for arm in arms if arm > arms[0] + BED), None)
    return 3 * EI / (arms[0] ** 2 * back) if back and arms[0] < arms[-1] / 2 else 0.0


def _last_resorts(scene: Scene, beam: Piece) -> Iterator[Seat]:
    """A slab that the beam lies on or is cast into, and the braces and curved beams that it touches."""
    others = [o for o in scene.near(beam, Kind.SLAB, Kind.BRACE, Kind.BEAM) if o.kind is not Kind.BEAM or not o.body]
    for touch in _meeting(beam, others, SIDE_GAP):
        other = touch.other
        (soffit, top), (low, high) = beam.level(touch.point), other.level(touch.point)
        if soffit > high + JOINT or low > top + SIDE_GAP:
            continue
        start, end = max(touch.start, 0.0), min(touch.end, beam.length)
        if other.kind is not Kind.SLAB:
            yield Seat(other, touch.middle, touch.middle, touch.point, soffit, spare=True)
        elif soffit > (low + high) / 2 and end > start:
            yield Seat(other, start, end, touch.point, soffit, spare=True)
        elif beam.is_concrete and other.is_of(MaterialKind.CONCRETE, MaterialKind.UNKNOWN) and top > (low + high) / 2:
            yield from (Seat(other, u, u, beam.line.at(u), soffit, spare=True, beside=True) for u in (start, end))
