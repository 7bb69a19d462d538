"""Where a member stands in plan: by grid lines, or else by coordinates."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.grids import GridLine
from ifcdesign.structure.member import Kind, Member
from ifcdesign.write.wording import shortened

# In mm. A wall or a beam ends half a column from its grid line, and a facade stands outside it.
_ON_THE_LINE, _FARTHEST = 600.0, 15_000.0
# The sine of the least angle at which two lines count as crossing.
_CROSSING = 0.25
_LONGEST_NAME = 12


def plan_ends(member: Member) -> Floats | None:
    """Two rows of X and Y, which are equal for an upright column."""
    if (body := member.body) is None:
        return None
    half = body.section.h / 2
    ends = [(0, 0, -half), (0, 0, half)] if member.kind is Kind.WALL else [(0, 0, 0), (body.length, 0, 0)]
    return body.frame.to_world(np.array(ends, dtype=float))[:, :2]


class Grid:
    def __init__(self, lines: Sequence[GridLine]) -> None:
        pieces = [(line.name, start, end) for line in lines for start, end in pairwise(line.points)]
        self._names = [shortened(name, _LONGEST_NAME) for name, _, _ in pieces]
        self._starts = np.array([start for _, start, _ in pieces]).reshape(-1, 2)
        runs = np.array([end for _, _, end in pieces]).reshape(-1, 2) - self._starts
        self._lengths = np.hypot(*runs.T)
        self._ways = runs / self._lengths[:, None]

    def place(self, member: Member) -> str:
        """`B/2` or `B/2 – B/3`, with `~` before a line that is only the nearest; or X and Y of the middle in metres."""
        if (ends := plan_ends(member)) is None:
            return ""
        crossings = [self._crossing(point) for point in ends]
        if all(crossings):
            return " – ".join(dict.fromkeys(crossings))
        x, y = (ends.mean(axis=0) / 1000).round(1) + 0.0
        return f"{x:.1f}, {y:.1f}"

    def _crossing(self, point: Floats) -> str:
        if not self._names:
            return ""
        offsets = point - self._starts
        along = np.clip((offsets * self._ways).sum(axis=1), 0, self._lengths)
        distances = np.hypot(*(offsets - along[:, None] * self._ways).T)
        first = int(distances.argmin())
        sines = np.abs(self._ways @ (self._ways[first, ::-1] * (1, -1)))
        others = np.where((sines > _CROSSING) & np.not_equal(self._names, self._names[first]), distances, np.inf)
        second = int(others.argmin())
        if others[second] > _FARTHEST:
            return ""
        pair = sorted((first, second), key=lambda index: (self._names[index][:1].isdigit(), self._names[index]))
        return "/".join("~" * bool(distances[index] > _ON_THE_LINE) + self._names[index] for index in pair)
