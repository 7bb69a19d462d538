"""The line loads at the two ends of a reinforced panel, from its cracked elastic section."""

from functools import lru_cache

import numpy as np

from ifcdesign.checks.wall.steel import Steel
from ifcdesign.structure.arrays import Floats, Numbers
from ifcdesign.structure.section import Section
from ifcdesign.structure.space import METRE

_MODULAR_RATIO = 15.0
_PLANES = 720


def _positive_part(a: Floats, b: Floats, low: Numbers, high: Numbers) -> tuple[Floats, Floats, Floats]:
    """The length over which a + b u is positive, its integral there, and the moment of that about u = 0."""
    zero = np.clip(-a / b, low, high)
    start, end = np.where(b > 0, zero, low), np.where(b > 0, high, zero)
    first = end - start
    second, third = first * (start + end) / 2, first * (start * start + start * end + end * end) / 3
    return first, a * first + b * second, a * second + b * third


# The shortening is a + b u, with u from -1 to 1 along the panel. Each plane gives forces in one direction.
_ANGLES = (np.arange(_PLANES + 1) + 0.5) * 2 * np.pi / _PLANES
_A, _B = np.cos(_ANGLES), np.sin(_ANGLES)
_, _PUSH, _TURN = _positive_part(_A, _B, -1.0, 1.0)
_STRETCHED, _STRETCH, _ = _positive_part(-_A, -_B, -1.0, 1.0)


def end_loads(section: Section, steel: Steel, N: Floats, M_y: Floats) -> tuple[Floats, Floats]:
    """Compression per length at the heavier end and at the lighter one, where tension in the mesh is negative.

    An end is a metre, or a quarter of a short panel. Tension is the mean over the stretched length.
    """
    found = [_end_loads(section, bars, steel.area_per_metre / METRE, N, M_y) for bars in steel.sections]
    return np.max([heavy for heavy, _ in found], axis=0), np.min([light for _, light in found], axis=0)


def _stretched_bars(u: Floats, area: Floats) -> tuple[Floats, Floats]:
    """For each plane, the force and the moment of the bars on the stretched side of its neutral axis."""
    order = np.argsort(u)
    terms = area[order] * u[order] ** np.arange(3)[:, None]
    none, split = np.zeros((3, 1)), np.searchsorted(u[order], -_A / _B)
    before, after = np.hstack([none, terms.cumsum(axis=1)]), np.hstack([none, terms[:, ::-1].cumsum(axis=1)])
    total, first, second = np.where(_B > 0, before[:, split], after[:, len(u) - split])
    return _A * total + _B * first, _A * first + _B * second


@lru_cache(maxsize=256)
def _mean_at_ends(width: float) -> tuple[Floats, ...]:
    return tuple(_positive_part(_A, _B, low, low + width)[1] / width for low in (-1.0, 1 - width))


def _end_loads(section: Section, bars: Floats, a_s: float, N: Floats, M_y: Floats) -> tuple[Floats, Floats]:
    half = section.h / 2
    # A trace of steel at each end keeps every direction within reach.
    u, area = np.append(bars[:, 1] / half, (-1, 1)), _MODULAR_RATIO * np.append(bars[:, 2], (1.0, 1.0))
    pull, turn = _stretched_bars(u, area)
    force, moment = section.b * half * _PUSH + pull, section.b * half * _TURN + turn
    ends = [section.b * load for load in _mean_at_ends(min(METRE / half, 0.5))]
    tension = _MODULAR_RATIO * a_s * _STRETCH / np.maximum(_STRETCHED, 1e-9)

    directions = np.arctan2(moment, force)
    directions[1:] += 2 * np.pi * np.cumsum(np.rint(-np.diff(directions) / (2 * np.pi)))
    wanted = (np.arctan2(M_y / half, -N) - directions[0]) % (2 * np.pi) + directions[0]
    left = np.clip(np.searchsorted(directions, wanted) - 1, 0, _PLANES - 1)
    right = left + 1
    # The two planes on either side, mixed so that they give the forces exactly.
    determinant = force[left] * moment[right] - force[right] * moment[left]
    first = (-N * moment[right] - M_y / half * force[right]) / determinant
    second = (M_y / half * force[left] + N * moment[left]) / determinant
    low, high, pulled = (first * load[left] + second * load[right] for load in (*ends, tension))
    return np.maximum(low, high), np.minimum(low, high) - pulled
