"""Bent shapes, as the sharp corners that a `BarGroup` takes."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ifcdesign.structure.annex import Annex, Ledger
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.rebar import vectors
from ifcdesign.structure.space import Vector

# EN 1992-1-1 table 8.1N: a thicker bar than this needs the larger mandrel.
_THIN = 16.0
# From the sharp corner of a 135 degree hook to where its bend starts, in radii.
HOOK_REACH = math.tan(math.radians(67.5))
_RING_STRAIGHT = 1.0


def least_mandrel(annex: Annex | Ledger, diameter: float) -> float:
    """EN 1992-1-1:2004, 8.3(2)."""
    ledger = annex if isinstance(annex, Ledger) else Ledger(annex)
    return diameter * ledger["mandrel.thin" if diameter <= _THIN else "mandrel.thick"]


def hook_tail(diameter: float) -> float:
    """The straight after the 135 degree hook of a link. EN 1992-1-1:2004, figure 8.5 a)."""
    return max(5 * diameter, 50.0)


def bend_tail(diameter: float) -> float:
    """The straight after the 90 degree bend of a link. EN 1992-1-1:2004, figure 8.5 b)."""
    return max(10 * diameter, 70.0)


def closed_link(corners: ArrayLike, along: ArrayLike, diameter: float, mandrel: float) -> tuple[Vector, ...]:
    """A link around the (n, 3) `corners` of its axis, with two 135 degree hooks in the first of them.

    The first side lies in the plane of the corners and the last one diameter `along` from it, so the hooks pass.
    """
    points = np.array(corners, dtype=float)
    radius, aside = (mandrel + diameter) / 2, diameter * np.array(along, dtype=float)
    first, last = _unit(points[1] - points[0]), _unit(points[-1] - points[0])
    to_bend = radius / math.tan(math.acos(first @ last) / 2)
    start = _hook(points[0] + to_bend * first, first, last, radius, diameter)
    end = _hook(points[0] + to_bend * last, last, first, radius, diameter)
    rising = points[1:] + np.linspace(0, 1, len(points) - 1)[:, None] * aside
    return vectors(np.vstack([start[::-1], rising, end + aside]))


def lapped_link(corners: ArrayLike, along: ArrayLike, diameter: float, mandrel: float) -> tuple[Vector, ...]:
    """As `closed_link` around four corners, with 90 degree bends whose tails lie along the sides.

    A tail that is too long for the first side goes on around the second corner.
    """
    points = np.array(corners, dtype=float)
    aside, radius = diameter * np.array(along, dtype=float), (mandrel + diameter) / 2
    tail = radius + bend_tail(diameter)
    last = 0 if math.dist(points[0], points[1]) >= tail + radius else 1
    tip = points[last] + tail * _unit(points[last + 1] - points[last])
    over = np.vstack([points[3], points[: last + 1], tip]) + aside
    return vectors(np.vstack([points[0] + tail * _unit(points[3] - points[0]), points[:3], over]))


def cross_tie(
    start: ArrayLike, end: ArrayLike, side: ArrayLike, diameter: float, mandrel: float, *, square: bool = False
) -> tuple[Vector, ...]:
    """A straight tie with a 135 degree hook towards `side` at each end. Its axis reaches from `start` to `end`.

    A `square` one has a 90 degree bend at its start instead.
    """
    one, other, towards = (np.array(vector, dtype=float) for vector in (start, end, side))
    radius, ahead = (mandrel + diameter) / 2, _unit(other - one)
    first = _hook(one + radius * ahead, ahead, towards, radius, diameter)
    if square:
        first = one + np.outer([0, radius + bend_tail(diameter)], _unit(towards - (towards @ ahead) * ahead))
    last = _hook(other - radius * ahead, -ahead, towards, radius, diameter)
    return vectors(np.vstack([first[::-1], last]))


def ring(radius: float, diameter: float, lap: float) -> tuple[tuple[Vector, ...], float]:
    """The corners and the mandrel of a ring around x, whose axis has the `radius` and whose ends `lap`.

    It rises by its diameter in a turn, from x = 0. The lap is rounded up to quarter turns.
    """
    mandrel = math.floor(2 * radius - diameter - _RING_STRAIGHT + 0.5)
    half = (mandrel + diameter + _RING_STRAIGHT) / 2
    quarters = 4 + math.ceil(lap / (half * math.pi / 2))
    turns = np.concatenate([[0.0], np.arange(quarters) + 0.5, [quarters]])
    reach = np.concatenate([[half], np.full(quarters, half * math.sqrt(2)), [half]])
    angles = turns * math.pi / 2
    return vectors(np.column_stack([turns * diameter / 4, reach * np.cos(angles), reach * np.sin(angles)])), mandrel


def _hook(bend_start: Floats, leg: Floats, side: Floats, radius: float, diameter: float) -> Floats:
    """The corner and the tip of a hook on a leg that runs off in the direction `leg`."""
    corner = bend_start - radius * HOOK_REACH * leg
    back = (leg + _unit(side - (side @ leg) * leg)) / math.sqrt(2)
    return np.array([corner, corner + (radius * HOOK_REACH + hook_tail(diameter)) * back])


def _unit(vector: Floats) -> Floats:
    return vector / math.hypot(*vector)
