"""Main bars: the stretches of a rod that run along a member."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from ifcdesign.read.ifc.bars.outline import Outline
from ifcdesign.read.ifc.bars.rod import between, distances, is_loop
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Bar

# The cosine to x of a stretch that still runs along the member: a crank of 1 in 4.
_ALONG = 0.97
_SQUARE = 0.1
_SHORTEST_RUN = 250.0
# A rod with a smaller share of its length along the member, and fewer diameters, has only a hook in it.
_LEAST_SHARE = 0.25
_LONGEST_HOOK = 30.0
# In diameters: a piece of a bend is shorter than this, and a crank at a lap moves the bar less than this.
_BEND_PIECE = 3.0
_CRANK = 2.5


def main_bars(points: Floats, diameter: float, outline: Outline, length: float) -> list[Bar]:
    """The runs of one rod, given in the member's axes, that lie in the member for some of its `length`."""
    measure = distances(points)
    runs = list(_runs(points, measure, diameter))
    along = sum(measure[last] - measure[first] for first, last in runs)
    if along < min(_LEAST_SHARE * measure[-1], _LONGEST_HOOK * diameter):
        return []
    if _is_cross_link(points, diameter, length):
        return []
    bars = []
    for first, last in runs:
        run, tails = points[first : last + 1], (measure[first], measure[-1] - measure[last])
        bends = _bend_reach(points[first::-1], diameter), _bend_reach(points[last:], diameter)
        if run[0, 0] > run[-1, 0]:
            run, tails, bends = run[::-1], (tails[1], tails[0]), (bends[1], bends[0])
        start, end = max(run[0, 0], 0.0), min(run[-1, 0], length)
        if end - start < diameter:
            continue
        within = between(run, run[:, 0], start, end)
        place = _place(within, diameter)
        if outline.holds(np.vstack([within[:, 1:], place])).all():
            reach = run[0, 0] - bends[0], run[-1, 0] + bends[1], tails[0] - bends[0], tails[1] - bends[1]
            y, z, *ends = (round(float(value), 1) + 0.0 for value in (*place, *reach))
            bars.append(Bar(y, z, diameter, *ends))
    return bars


def _runs(points: Floats, measure: Floats, diameter: float) -> Iterator[tuple[int, int]]:
    """The first and last point of each stretch along x. A crank does not end a stretch; a bend does."""
    lengths = np.diff(measure)
    cosines = np.diff(points[:, 0]) / lengths
    senses = np.where(np.abs(cosines) > _ALONG, np.sign(cosines), 0)
    straight = (lengths > _BEND_PIECE * diameter) | (np.abs(cosines) > 0.9999)
    for sense, group in groupby(range(len(lengths)), key=senses.__getitem__):
        segments = [index for index in group if straight[index]] if sense else []
        if segments and measure[segments[-1] + 1] - measure[segments[0]] >= _SHORTEST_RUN:
            yield segments[0], segments[-1] + 1


def _bend_reach(points: Floats, diameter: float) -> float:
    """How far along x the bend goes with which the points begin, if it turns square to the member. Else 0.

    A bent bar is measured to its corner, so one whose large bend begins before a support still reaches that.
    """
    steps = np.diff(points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    square = np.flatnonzero(np.abs(steps[:, 0]) < _SQUARE * lengths)
    if not len(square) or (lengths[: square[0]] > _BEND_PIECE * diameter).any():
        return 0.0
    corner = square[0] + (lengths[square[0]] <= _BEND_PIECE * diameter)
    return abs(float(points[corner, 0] - points[0, 0]))


def _is_cross_link(points: Floats, diameter: float, length: float) -> bool:
    """Whether the rod is a link of a crossing member or of a corbel, with two of its sides along this member."""
    if len(points) < 4 or np.ptp(points[:, 0]) > 0.7 * length:
        return False
    return is_loop(points[:, [0, 1]], diameter) or is_loop(points[:, [0, 2]], diameter)


def _place(run: Floats, diameter: float) -> Floats:
    """The (y, z) that stands for a run: that of its longest piece if it is only cranked, else its least lever arms."""
    plan = run[:, 1:]
    if np.linalg.norm(np.ptp(plan, axis=0)) <= _CRANK * diameter:
        longest = int(np.argmax(np.diff(run[:, 0])))
        plan = plan[longest : longest + 2]
    return np.asarray(np.clip(0.0, plan.min(axis=0), plan.max(axis=0)))


def without_doubles(bars: list[Bar]) -> list[Bar]:
    """The bars in a fixed order, less each that lies inside another for its whole length.

    Bars that are modelled in one line and share only a lap are both kept.
    """
    kept: list[Bar] = []
    cells: dict[int, list[Bar]] = {}
    for bar in sorted(bars, key=lambda bar: (round(bar.start - bar.end), bar.diameter, bar.z, bar.y, bar.start)):
        cell = round(bar.z / 50)
        if not any(_hides(other, bar) for near in (cell - 1, cell, cell + 1) for other in cells.get(near, ())):
            kept.append(bar)
            cells.setdefault(cell, []).append(bar)
    return sorted(kept, key=lambda bar: (bar.z, bar.y, bar.start))


def _hides(other: Bar, bar: Bar) -> bool:
    apart = np.hypot(other.y - bar.y, other.z - bar.z)
    slack = 2 * bar.diameter
    same_line = apart < (other.diameter + bar.diameter) / 4
    return bool(same_line and other.start - slack <= bar.start and bar.end <= other.end + slack)
