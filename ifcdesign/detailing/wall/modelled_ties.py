"""Finds the links through a wall among its modelled bars, as EN 1992-1-1 9.6.4(1) asks over 2 % of vertical steel."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.column_detailing import greatest_link_spacing
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1992.detailing import UNHELD_BAR_DISTANCE, least_column_link
from ifcdesign.structure.cage import Bar, Cage, Links, PartCage
from ifcdesign.structure.rebar import ModelledBar

_SQUARE = 0.95
_ROUNDING = 1.0


def with_modelled_ties(case: Case, cage: Cage, parts: Sequence[PartCage]) -> Cage:
    """The cage has `ties` if they hold every vertical bar as in a column. Piers and lintels have links of their own."""
    legs = np.array([leg for bar in case.member.modelled_bars for leg in _legs(bar)])
    outer = [bar for bar in cage.bars if abs(bar.y) > case.section.b / 10]
    if not len(legs) or not outer:
        return cage
    x, z, reach, diameter = legs.T
    spacing = greatest_link_spacing(Sheet(case), min(bar.diameter for bar in outer))
    for bar in outer:
        holds = (np.abs(z - bar.z) <= UNHELD_BAR_DISTANCE) & (reach > abs(bar.y))
        levels = x[holds & (diameter >= least_column_link(thickest_bar=bar.diameter))]
        allowed = greatest_link_spacing(Sheet(case), bar.diameter)
        if _longest_unheld(bar, levels.tolist(), parts, case.body.length) > allowed + _ROUNDING:
            return cage
    return replace(cage, ties=Links(float(diameter.min()), spacing, 0, 1, closed=False))


def _legs(bar: ModelledBar) -> Iterator[tuple[float, float, float, float]]:
    """(x, z, the |y| reached at both faces, diameter) of each straight across the wall with a bend at both ends."""
    points = bar.points
    if len(points) < 4:
        return
    reach = float(min(-points[:, 1].min(), points[:, 1].max()))
    for start, end in pairwise(points[1:-1]):
        if start[1] * end[1] < 0 and abs(end[1] - start[1]) > _SQUARE * np.linalg.norm(end - start):
            yield float(start[0] + end[0]) / 2, float(start[2] + end[2]) / 2, reach, bar.diameter


def _longest_unheld(bar: Bar, levels: Sequence[float], parts: Sequence[PartCage], height: float) -> float:
    caged = ((part.x_min, part.x_max) for part in parts if part.z_min < bar.z < part.z_max)
    reached, end, longest = max(bar.start, 0.0), min(bar.end, height), 0.0
    for low, high in sorted([*caged, *((x, x) for x in levels), (end, end)]):
        longest, reached = max(longest, min(low, end) - reached), max(reached, high)
    return longest
