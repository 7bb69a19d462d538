"""The line loads at the two ends of a reinforced panel, from its cracked elastic section."""

import numpy as np

from ifcdesign.checks.wall.steel import METRE, Steel
from ifcdesign.structure.arrays import Floats, Numbers
from ifcdesign.structure.section import Section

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


def _end_loads(section: Section, bars: Floats, a_s: float, N: Floats, M_y: Floats) -> tuple[Floats, Floats]:
    half = section.h / 2
    # A trace of steel at each end keeps every direction within reach.
    u, area = np.append(bars[:, 1] / half, (-1, 1)), _MODULAR_RATIO * np.append(bars[:, 2], (1.0, 1.0))
    strains = np.minimum(_A + u[:, None] * _B, 0.0)
    force, moment = section.b * half * _PUSH + area @ strains, section.b * half * _TURN + (area * u) @ strains
    width = min(METRE / half, 0.5)
    ends = [section.b * _positive_part(_A, _B, low, low + width)[1] / width for low in (-1.0, 1 - width)]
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
