"""The ties among a member's modelled bars: straight bars that project from its head."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.checks.joints.tie_parts import TubeTie, resistance_of
from ifcdesign.detailing.joints.ties.columns import on_main_bars
from ifcdesign.detailing.joints.ties.host import NARROW_TUBE, TUBE, Host
from ifcdesign.detailing.joints.ties.stated import Fixed, tube_of
from ifcdesign.structure.cage import Bar, BarSource, bar_area
from ifcdesign.structure.notation import format_bars
from ifcdesign.structure.rebar import ModelledBar

_LEAST_PROJECTION = 50.0
_THINNEST_AT_A_FACE = 16.0  # thinner bars that project from a wall's face are its mesh
_LAP_REACH, _LINK_REACH = 110.0, 300.0
_NEAR_FOOT = 150.0
_STRAIGHT = 0.999


def modelled_ties(host: Host, from_below: float | None) -> Fixed | None:
    """All count as the weakest. The topmost member of a stack has only the embedment of the bars `from_below`."""
    body = host.body
    runs = [run for bar in host.upright.member.modelled_bars for run in _upright_runs(bar)]
    is_topmost = from_below is not None and not host.upright.above
    # Lifting loops and dowels into the floor project too, but not into the member above.
    reach = (body.length if is_topmost else host.head + host.depth) + _LEAST_PROJECTION
    bars = [
        run
        for run in runs
        if run.end >= reach and not run.tail_end and run.start < host.head - _NEAR_FOOT
        if abs(run.y) < body.section.b / 2 and abs(run.z) < body.section.h / 2
        if not host.upright.is_wall or run.diameter >= _THINNEST_AT_A_FACE or abs(run.y) < body.section.b / 6
    ]
    if not bars:
        return None
    through = [run for run in runs if run.start <= _NEAR_FOOT and run not in bars]
    places = tuple((bar.y, bar.z) for bar in bars)
    ties = []
    for bar in bars:
        embedment = (from_below or 0.0) if is_topmost else bar.end - host.head - host.depth
        found = _with_lap(host, bar, through, places)
        ties.append(replace(found, embedment=max(embedment, 0.0)))
    weakest = min(ties, key=lambda tie: (resistance_of(tie, host.strengths), tie.links is None, tie.links))
    return Fixed(BarSource.MODELLED, replace(weakest, tube=tube_of(host, weakest.tube)), len(bars), places)


def _upright_runs(bar: ModelledBar) -> Iterator[Bar]:
    steps = np.diff(bar.points, axis=0)
    upright = np.abs(steps[:, 0]) > _STRAIGHT * np.linalg.norm(steps, axis=1)
    for first, last in np.flatnonzero(np.diff(upright, prepend=False, append=False)).reshape(-1, 2):
        (start, end), (_, y, z) = sorted(bar.points[[first, last], 0].tolist()), bar.points[first].tolist()
        beyond = steps[last:] if steps[first, 0] > 0 else steps[:first]
        tail = float(np.linalg.norm(beyond, axis=1).sum())
        yield Bar(round(y, 1), round(z, 1), bar.diameter, round(start, 1), round(end, 1), tail_end=tail)


def _with_lap(host: Host, bar: Bar, through: Sequence[Bar], places: tuple[tuple[float, float], ...]) -> TubeTie:
    """With the best ring of equal bars that takes its force to the foot."""
    usual, is_wall = host.tube_tie(bar.diameter, TUBE), host.upright.is_wall
    inside = host.head - max(bar.start, 0.0)
    if bar.start <= _NEAR_FOOT:
        return replace(usual, lap_bars=(bar.diameter,), lap=inside, gap=0.0, as_lap=usual.as_lap or not is_wall)
    rings = defaultdict(list)
    for other in through:
        if (distance := math.hypot(other.y - bar.y, other.z - bar.z)) <= _LAP_REACH and other.end > bar.start:
            rings[other.diameter, round(min(other.end, host.head) - bar.start)].append(distance)
    found = []
    for (diameter, lap), distances in rings.items():
        for count in range(2 if is_wall else 4, len(distances) + 1):
            nearest, furthest = min(distances), sorted(distances)[count - 1]
            tube = TUBE if nearest - diameter / 2 >= TUBE / 2 else NARROW_TUBE
            gap = round(furthest - (diameter + bar.diameter) / 2)
            links = _links(host, bar, lap)
            found.append(replace(usual, tube=tube, lap_bars=(diameter,) * count, lap=lap, gap=gap, links=links))
    if found:
        return max(found, key=lambda tie: resistance_of(replace(tie, tube=TUBE, embedment=math.inf), host.strengths))
    if not is_wall:
        return on_main_bars(host, replace(usual, lap=host.head - host.cage.cover - bar.start), places)
    missing = f"The lap bars of a tie are missing from the model, and are taken as {format_bars(usual.lap_bars)}."
    host.sheet.assume(missing)
    host.sheet.warn("tie_bars_missing", missing)
    return replace(usual, lap=inside)


def _links(host: Host, tie: Bar, lap: float) -> float:
    """The level legs that pass the lap at the head."""
    area = 0.0
    for bar in host.upright.member.modelled_bars:
        if tie.start <= bar.points[0, 0] <= tie.start + lap:
            before, after = bar.points[:-1], bar.points[1:]
            passes = (before[:, 2] <= tie.z) != (after[:, 2] <= tie.z)
            area += bar_area(bar.diameter) * int((passes & (np.abs(before[:, 1] - tie.y) <= _LINK_REACH)).sum())
    return area
