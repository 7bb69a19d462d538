"""Measures bars from their axes, so that ours and the model's are verified alike."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from ifcdesign.checks.joints.brackets.model import End, Leg, Link
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import bar_area

_STRAIGHT = math.cos(math.radians(3))
_LEVEL = math.cos(math.radians(8))
_UPRIGHT = math.cos(math.radians(20))
_LONGEST_FACET = 4.0  # of a bend, in diameters


def without_repeats(points: Floats) -> Floats:
    return np.asarray(points[np.concatenate([[True], np.linalg.norm(np.diff(points, axis=0), axis=1) > 0.05])])


def crossings(points: Floats, axis: int, at: float, cosine: float) -> Iterator[tuple[int, Floats]]:
    """The segments that pass the plane `at` along `axis`, no more oblique than `cosine`, and where they do."""
    beyond = points[:, axis] > at
    for index in np.flatnonzero(beyond[:-1] != beyond[1:]).tolist():
        step = points[index + 1] - points[index]
        if abs(step[axis]) >= cosine * math.hypot(*step):
            yield index, points[index] + step * (at - points[index, axis]) / step[axis]


def legs_of(points: Floats, diameter: float, x: float, least_mandrel: float) -> list[Leg]:
    """The stretches of one bar that run along x through the plane at `x`."""
    found, legs = list(crossings(points, 0, x, _LEVEL)), []
    for number, (index, at) in enumerate(found):
        ahead, back = [at, *points[index + 1 :]], [at, *points[: index + 1][::-1]]
        # A loop is shared between its two legs.
        loops_ahead, loops_back = number + 1 < len(found), number > 0
        if loops_ahead:
            ahead = [at, *points[index + 1 : found[number + 1][0] + 1], found[number + 1][1]]
        if loops_back:
            back = [at, *points[found[number - 1][0] + 1 : index + 1][::-1], found[number - 1][1]]
        ends = [
            _end(without_repeats(np.array(path)), diameter, least_mandrel, halved)
            for path, halved in ((ahead, loops_ahead), (back, loops_back))
        ]
        outer, inner = ends if points[index + 1, 0] > points[index, 0] else ends[::-1]
        legs.append(Leg(diameter, float(at[1]), float(at[2]), outer, inner))
    return legs


def _end(path: Floats, diameter: float, least_mandrel: float, halved: bool) -> End:
    steps = np.diff(path, axis=0)
    if not len(steps):
        return End(float(path[0, 0]), float(path[0, 0]))
    lengths = np.linalg.norm(steps, axis=1)
    along, sign = steps / lengths[:, None], math.copysign(1.0, steps[0, 0])
    reach = float(sign * (sign * path[:, 0]).max())
    turned = np.flatnonzero(along @ along[0] < _STRAIGHT)
    if not len(turned):
        return End(reach, reach)
    first = last = int(turned[0])
    while last < len(steps) - 1 and lengths[last] < _LONGEST_FACET * diameter and _turns(along, last):
        last += 1
    angle = sum(math.acos(min(float(a @ b), 1.0)) for a, b in pairwise(along[first - 1 : last + 1]))
    x, arc = float(path[first, 0]), float(lengths[first:last].sum())
    rest = float(lengths.sum() / (2 if halved else 1) - lengths[:last].sum())
    if last == first:
        # A sharp corner stands for a bend around the least mandrel.
        radius = (least_mandrel + diameter) / 2
        short = radius * math.tan(min(angle, 2.5) / 2)
        x, arc, rest = x - sign * short, radius * angle, rest - short
    else:
        radius = arc / (last - first) / (2 * math.sin(angle / (last - first) / 2))
    flat = bool(abs(along[first, 1]) > abs(along[first, 2]))
    return End(x, reach, radius, max(arc + min(rest, 0.0), 0.0), max(rest, 0.0), flat)


def _turns(along: Floats, index: int) -> bool:
    return bool(along[index] @ along[index + 1] < math.cos(math.radians(1)))


def links_of(points: Floats, diameter: float, s: float) -> list[Link]:
    """The upright legs, at the level `s`, of a bar that lies square to x."""
    if np.ptp(points[:, 0]) > 3 * diameter:
        return []
    legs = len(list(crossings(points, 2, s, _UPRIGHT)))
    x, low, high = (points[:, 0].min() + points[:, 0].max()) / 2, points[:, 2].min(), points[:, 2].max()
    return [Link(float(x), diameter, legs * bar_area(diameter), float(low), float(high))] if legs else []


def in_planes(links: Iterable[Link]) -> tuple[Link, ...]:
    """From the tip backward, with links that stand side by side or touch as one."""
    planes: list[Link] = []
    for link in sorted(links, reverse=True):
        if planes and planes[-1].x - link.x <= link.diameter + 1:
            one = planes.pop()
            area = one.area + link.area
            x = (one.x * one.area + link.x * link.area) / area
            link = Link(x, max(one.diameter, link.diameter), area, min(one.low, link.low), max(one.high, link.high))
        planes.append(link)
    return tuple(planes)
