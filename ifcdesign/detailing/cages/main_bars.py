"""Main bars from end to end: around small holes, and lapped where they are longer than the stock."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ifcdesign.detailing.cages.plan import NoRoom, Plan
from ifcdesign.detailing.cages.voids import Void
from ifcdesign.structure.cage import Bar
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.section import Point
from ifcdesign.structure.space import Vector

STOCK_LENGTH = 12000.0
# EN 1992-1-1 9.5.3(5): a change of direction of up to 1 in 12 needs no links of its own.
_CRANK = 12.0
_WIDEST_DODGE = 120
_LAP_STEP = 50.0

Stretch = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Tip:
    """A bar's axis stops at `x`, and goes on from there for `leg` along z, around the `mandrel`."""

    x: float
    leg: float = 0.0
    mandrel: float = 0.0


@dataclass(frozen=True, slots=True)
class Run:
    """A bar at its place. It is cranked `inward` at a lap, and a `staggered` one is lapped before its neighbours."""

    name: str
    bar: Bar
    start: Tip
    end: Tip
    inward: Point
    staggered: bool = False


def stop(plan: Plan, voids: Sequence[Void], side: int) -> float:
    """How far from the start (`side` 0) or the end a bar must stop, given the voids that it meets."""
    reach = min(max(plan.web.b, plan.web.h), plan.length / 4)
    distances = [(plan.length - void.start if side else void.end, void) for void in voids]
    near = (far + void.cover for far, void in distances if void.side == side or (void.side is None and far <= reach))
    return max([plan.cover, *near])


def voids_met(plan: Plan, bar: Bar) -> list[Void]:
    return [void for void in plan.voids if void.meets(shapely.Point(bar.y, bar.z), bar.diameter)]


def column_runs(plan: Plan, bars: Sequence[Bar]) -> list[Run]:
    runs = []
    for bar in bars:
        voids = voids_met(plan, bar)
        start, end = stop(plan, voids, 0), plan.length - stop(plan, voids, 1)
        spare = (end - start) % 10 / 2
        runs.append(Run("main bars", bar, Tip(start + spare), Tip(end - spare), _inward(plan, bar)))
    return runs


def _inward(plan: Plan, bar: Bar) -> Point:
    """Square to the face of a column, or along the diagonal from a corner."""
    y, z = -bar.y, -bar.z
    if not plan.web.round:
        reach = plan.cover + plan.link + bar.diameter / 2 + plan.mandrel(plan.link) / 4 + 1
        y, z = (math.copysign(side / 2 - abs(way) < reach, way) for way, side in ((y, plan.web.b), (z, plan.web.h)))
    return y / math.hypot(y, z), z / math.hypot(y, z)


def main_groups(plan: Plan, runs: Sequence[Run]) -> tuple[list[BarGroup], list[Stretch]]:
    """The bars, and the stretches in which they are lapped."""
    found: dict[tuple[str, float, float, tuple[Vector, ...]], list[Point]] = {}
    laps: list[Stretch] = []
    for run in runs:
        bar = run.bar
        if run.end.x - run.start.x < run.start.mandrel / 2 + run.end.mandrel / 2 + 2 * bar.diameter:
            raise NoRoom("the member is too short for its main bars")
        dodge = _dodge(plan, run, runs)
        own = list(_laps(plan, run, dodge))
        laps += own
        for piece in _pieces(run, dodge, own):
            mandrel = max(run.start.mandrel, run.end.mandrel, plan.mandrel(bar.diameter)) if len(piece) > 2 else 0.0
            found.setdefault((run.name, bar.diameter, mandrel, piece), []).append((bar.y, bar.z))
    groups = []
    for (name, diameter, mandrel, piece), places in found.items():
        y_0, z_0 = places[0]
        corners = tuple(_rounded(x, y + y_0, z + z_0) for x, y, z in piece)
        offsets = tuple(_rounded(0.0, y - y_0, z - z_0) for y, z in places)
        groups.append(BarGroup(BarRole.MAIN, name, diameter, corners, offsets, mandrel))
    return groups, laps


def _rounded(x: float, y: float, z: float) -> Vector:
    return round(x, 2) + 0.0, round(y, 2) + 0.0, round(z, 2) + 0.0


def _pieces(run: Run, dodge: Sequence[Vector], laps: Sequence[Stretch]) -> Iterator[tuple[Vector, ...]]:
    """The corners of each length of bar, from the bar's place in the section."""
    y, z = (run.bar.diameter * way for way in run.inward)
    piece = [(run.start.x, 0.0, run.start.leg)] * bool(run.start.leg) + [(run.start.x, 0.0, 0.0)]
    for start, end in laps:
        piece += [corner for corner in dodge if piece[-1][0] < corner[0] < start]
        yield (*piece, (start - _CRANK * run.bar.diameter, 0.0, 0.0), (start, y, z), (end, y, z))
        piece = [(start, 0.0, 0.0)]
    piece += [corner for corner in dodge if piece[-1][0] < corner[0]]
    yield (*piece, (run.end.x, 0.0, 0.0), *[(run.end.x, 0.0, run.end.leg)] * bool(run.end.leg))


def _dodge(plan: Plan, run: Run, runs: Sequence[Run]) -> list[Vector]:
    """The corners at which a bar swings along its face, past the holes that it would meet, and back."""
    bar = run.bar
    holes = [void for void in voids_met(plan, bar) if run.start.x < void.end and void.start < run.end.x]
    if not holes:
        return []
    along, path = np.array([run.inward[1], -run.inward[0]]), []
    for shift in (way * step for step in range(5, _WIDEST_DODGE + 1, 5) for way in (1, -1)):
        y, z = (shift * along).tolist()
        path = _swings(holes, bar.diameter, y, z)
        if _has_room(plan, run, runs, path):
            return path
    raise NoRoom(f"a main bar meets the hole or notch at {holes[0].start:.0f} to {holes[0].end:.0f} mm")


def _swings(holes: Sequence[Void], diameter: float, y: float, z: float) -> list[Vector]:
    slope, path = _CRANK * math.hypot(y, z), list[Vector]()
    for hole in sorted(holes, key=lambda hole: hole.start):
        start, end = 10 * math.floor((hole.start - 2 * diameter) / 10), 10 * math.ceil((hole.end + 2 * diameter) / 10)
        if path and start - slope < path[-1][0] + 10 * diameter:
            del path[-2:]
        else:
            path += [(start - slope, 0.0, 0.0), (start, y, z)]
        path += [(end, y, z), (end + slope, 0.0, 0.0)]
    return path


def _has_room(plan: Plan, run: Run, runs: Sequence[Run], path: Sequence[Vector]) -> bool:
    bar, web = run.bar, plan.web
    y, z = bar.y + path[1][1], bar.z + path[1][2]
    inset = plan.cover + plan.link + bar.diameter / 2 - 0.1
    inside = min(y - web.y_min, web.y_max - y, z - web.z_min, web.z_max - z) >= inset
    swept, there = shapely.LineString([(bar.y, bar.z), (y, z)]), shapely.Point(y, z)
    others = (other.bar for other in runs if (other.bar.y, other.bar.z) != (bar.y, bar.z))
    voids = (void for void in plan.voids if void.end > path[0][0] and void.start < path[-1][0])
    return (
        (web.b / 2 - math.hypot(y, z) >= inset if web.round else inside)
        and run.start.x + run.start.mandrel + bar.diameter < path[0][0]
        and path[-1][0] < run.end.x - run.end.mandrel - bar.diameter
        and not any(void.meets(there, bar.diameter) for void in voids)
        and all(swept.distance(shapely.Point(o.y, o.z)) > (o.diameter + bar.diameter) / 2 for o in others)
    )


def _laps(plan: Plan, run: Run, dodge: Sequence[Vector]) -> Iterator[Stretch]:
    """As far along as the stock reaches, clear of the middle, the joints and the holes. EN 1992-1-1 8.7.3."""
    start, end = run.start.x - abs(run.start.leg), run.end.x + abs(run.end.leg)
    # Cranks and swings make a bar a little longer than its reach.
    stock = STOCK_LENGTH - 10 * bool(dodge)
    if end - start <= stock:
        return
    lap = _LAP_STEP * math.ceil(plan.bond(run.bar).lap() / _LAP_STEP)
    crank = _CRANK * run.bar.diameter
    swings = [(dodge[index][0], dodge[index + 3][0]) for index in range(0, len(dodge), 4)]
    busy = [*swings, (plan.length / 2,) * 2, *((void.start, void.end) for void in plan.voids)]
    for group in plan.joint_bars:
        x = [corner[0] + offset[0] for corner in group.corners for offset in group.offsets]
        busy.append((min(x), max(x)))
    while end - start > stock:
        farthest = min(start + stock - _LAP_STEP - lap, run.end.x - 2.5 * lap) - 1.3 * lap * run.staggered
        nearest = max(start, run.start.x) + crank + 1.5 * lap
        places = (_LAP_STEP * np.arange(farthest // _LAP_STEP, nearest // _LAP_STEP, -1)).tolist()
        clear = (
            x
            for avoided in (busy, swings)
            for x in places
            if all(x + lap + _LAP_STEP < low or x - crank - _LAP_STEP > high for low, high in avoided)
        )
        if (found := next(clear, None)) is None:
            raise NoRoom("there is no room to lap the main bars")
        start = found
        yield start, start + lap
