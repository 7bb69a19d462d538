"""Places a row of equal bars, each bent in an x-s plane, in the gaps that other bars leave across the width."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.checks.joints.brackets.measure import legs_of
from ifcdesign.checks.joints.brackets.model import Concrete, Leg
from ifcdesign.detailing.cages.clearance import Steel, segment_distances
from ifcdesign.detailing.joints.brackets.room import NoRoom
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.section import Point

Interval = tuple[float, float]

TOUCH = 0.3  # bars that lie on each other overlap by this much, at most
_OFF_CENTRE = 0.06  # of the width of a row
_IN_PLANE = np.array([1.0, 0.0, 1.0])


def planar(role: BarRole, name: str, diameter: float, corners: Sequence[Point], mandrel: float = 0.0) -> BarGroup:
    points = tuple((round(x, 2), 0.0, round(s, 2)) for x, s in corners)
    return BarGroup(role, name, diameter, points, mandrel=mandrel if len(corners) > 2 else 0.0)


def free_places(shape: BarGroup, steel: Steel, low: float, high: float) -> list[Interval]:
    """The stretches of y in which the shape touches nothing."""
    axis, reach = shape.axis() * _IN_PLANE, steel.radii + shape.diameter / 2 - TOUCH
    starts, ends = steel.starts * _IN_PLANE, steel.ends * _IN_PLANE
    least, most = np.minimum(starts, ends) - reach[:, None], np.maximum(starts, ends) + reach[:, None]
    own_least, own_most = np.minimum(axis[:-1], axis[1:])[:, None], np.maximum(axis[:-1], axis[1:])[:, None]
    own, other = np.nonzero(((least <= own_most) & (most >= own_least)).all(axis=2))
    left = reach[other] ** 2 - segment_distances(axis[own], axis[own + 1], starts[other], ends[other]) ** 2
    other, beside = other[left > 0], np.sqrt(left[left > 0])
    y = np.sort([steel.starts[other, 1], steel.ends[other, 1]], axis=0)
    free = []
    for start, end in sorted(zip((y[0] - beside).tolist(), (y[1] + beside).tolist(), strict=True)):
        if low <= min(start, high):
            free.append((low, min(start, high)))
        low = max(low, end)
    return [*free, (low, high)] if low <= high else free


def _packed(free: Sequence[Interval], count: int, pitch: float) -> list[float]:
    """As many as fit, up to `count`, each as far left as it can be."""
    places: list[float] = []
    for low, high in free:
        y = max(low, places[-1] + pitch) if places else low
        while y <= high + 1e-6 and len(places) < count:
            places.append(y)
            y += pitch
    return places


def spread(free: Sequence[Interval], count: int, least_pitch: float) -> list[float] | None:
    """As far apart and as symmetric as they can be. None if they do not fit, or only to one side."""
    if len(_packed(free, count, least_pitch)) < count:
        return None
    if count == 1:
        return [min((min(max(0.0, low), high) for low, high in free), key=abs)]
    pitch, too_wide = least_pitch, (free[-1][1] - free[0][0]) / (count - 1) + 0.01
    while too_wide - pitch > 0.05:
        middle = (pitch + too_wide) / 2
        pitch, too_wide = (middle, too_wide) if len(_packed(free, count, middle)) == count else (pitch, middle)
    left = _packed(free, count, pitch)
    right = [-y for y in _packed([(-high, -low) for low, high in reversed(free)], count, pitch)][::-1]
    mean = [(one + other) / 2 for one, other in zip(left, right, strict=True)]
    fitting = (ys for ys in (mean, left, right) if all(any(a - 1e-6 <= y <= b + 1e-6 for a, b in free) for y in ys))
    return min(fitting, key=lambda ys: round(abs(sum(ys)), 3))


def in_a_row(concrete: Concrete, shape: BarGroup, count: int, steel: Steel | None, low: float, high: float) -> BarGroup:
    """With no `steel` to avoid, the bars are spread evenly however close they come."""
    if steel is None:
        places = np.linspace(low, high, count).tolist() if count > 1 else [0.0]
    else:
        pitch = shape.diameter + concrete.provisions.gap(shape.diameter)
        free = free_places(shape, steel, low, high)
        mirrored = ((max(a, -d), min(b, -c)) for a, b in free for c, d in reversed(free))
        found = spread([(a, b) for a, b in mirrored if a <= b], count, pitch) or spread(free, count, pitch)
        if found is None or abs(sum(found)) / count > _OFF_CENTRE * concrete.b:
            raise NoRoom(shape.name)
        places = found
    return replace(shape, offsets=tuple((0.0, round(y, 2), 0.0) for y in places))


def measured(groups: Sequence[BarGroup], x: float) -> tuple[Leg, ...]:
    """The legs of rows of bars where they pass the plane at `x`."""
    return tuple(
        leg._replace(y=y)
        for group in groups
        for leg in legs_of(group.axis(), group.diameter, x, group.mandrel)[:1]
        for _, y, _ in group.offsets
    )


def bend(start: Point, radius: float, turn: float, tail: float) -> list[Point]:
    """The corner and the end of a bar that runs along x up to `start`, and then turns toward s."""
    reach = radius * math.tan(turn / 2)
    x, s = start[0] + reach, start[1]
    return [(x, s), (x + (reach + tail) * math.cos(turn), s + (reach + tail) * math.sin(turn))]
