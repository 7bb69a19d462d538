"""Concrete walls and columns with those that stand over, under and beside them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from ifcdesign.analysis.bearings.pieces import DEEPEST_FLOOR, JOINT
from ifcdesign.analysis.robustness.classes import extent_of, is_concrete_upright
from ifcdesign.structure.arrays import Bools, Floats, Ints
from ifcdesign.structure.member import Body, Kind, Member

_LEAST_OVERLAP = 300.0
_WIDEST_JOINT = 60.0
_PARALLEL = 0.9995


@dataclass(slots=True, eq=False)
class Upright:
    """`above` and `below` are of its own kind, and in its plane or on its axis.

    `joined` says of a wall's start and end that another concrete wall meets it there.
    """

    member: Member
    body: Body
    bottom: float
    top: float
    above: list["Upright"] = field(default_factory=list)
    below: list["Upright"] = field(default_factory=list)
    joined: tuple[bool, bool] = (False, False)

    @property
    def is_wall(self) -> bool:
        return self.member.kind is Kind.WALL


def uprights_of(members: Sequence[Member]) -> list[Upright]:
    """From the lowest up."""
    found = [Upright(m, m.body, *extent_of(m)) for m in members if m.body and is_concrete_upright(m)]
    found.sort(key=lambda upright: upright.bottom)
    if walls := [upright for upright in found if upright.is_wall]:
        _relate_walls(walls)
    if columns := [upright for upright in found if not upright.is_wall]:
        _relate_columns(columns)
    return found


def standing_together(uprights: Sequence[Upright]) -> Iterator[list[Upright]]:
    """The groups that stand on each other, each from the lowest up."""
    seen: set[Upright] = set()
    for first in uprights:
        if first not in seen:
            seen.add(first)
            group = [first]
            for upright in group:
                new = [other for other in (*upright.above, *upright.below) if other not in seen]
                seen.update(new)
                group += new
            yield sorted(group, key=lambda upright: upright.bottom)


def _relate_columns(columns: Sequence[Upright]) -> None:
    feet = shapely.points([column.body.frame.origin[:2] for column in columns])
    heads = [np.add(c.body.frame.origin, c.body.length * np.array(c.body.frame.x))[:2] for c in columns]
    upper, lower = shapely.STRtree(shapely.points(heads)).query(feet, "dwithin", JOINT)
    stands = _stands_on(columns, upper, lower)
    _link(columns, upper[stands], lower[stands])


def _relate_walls(walls: Sequence[Upright]) -> None:
    middle, along = (np.array([getattr(wall.body.frame, name)[:2] for wall in walls]) for name in ("origin", "z"))
    half, thickness = np.array([(wall.body.section.h / 2, wall.body.section.b) for wall in walls]).T
    ends = middle[:, None] + np.array([-1, 1])[:, None] * (along * half[:, None])[:, None]
    lines = shapely.linestrings(ends)
    upper, lower = shapely.STRtree(lines).query(lines, "dwithin", JOINT)
    step = middle[upper] - middle[lower]
    overlap = half[upper] + half[lower] - np.abs((step * along[lower]).sum(axis=1))
    stands = _stands_on(walls, upper, lower) & (np.abs((along[upper] * along[lower]).sum(axis=1)) > _PARALLEL)
    stands &= overlap > np.minimum(_LEAST_OVERLAP, half[upper])
    _link(walls, upper[stands], lower[stands])

    plans = shapely.buffer(lines, thickness / 2, cap_style="flat")
    end, other = shapely.STRtree(plans).query(shapely.points(ends.reshape(-1, 2)), "dwithin", _WIDEST_JOINT)
    (bottom, top), own = _levels(walls), end // 2
    shared = np.minimum(top[own], top[other]) - np.maximum(bottom[own], bottom[other])
    joined = np.zeros(2 * len(walls), dtype=bool)
    joined[end[(own != other) & (shared > 0.9 * (top[own] - bottom[own]))]] = True
    for wall, (at_start, at_end) in zip(walls, joined.reshape(-1, 2).tolist(), strict=True):
        wall.joined = at_start, at_end


def _levels(uprights: Sequence[Upright]) -> Floats:
    return np.array([(upright.bottom, upright.top) for upright in uprights]).T


def _stands_on(uprights: Sequence[Upright], upper: Ints, lower: Ints) -> Bools:
    bottom, top = _levels(uprights)
    gap = bottom[upper] - top[lower]
    return np.asarray((np.abs(gap) <= DEEPEST_FLOOR) & (bottom[upper] > (bottom[lower] + top[lower]) / 2))


def _link(uprights: Sequence[Upright], upper: Ints, lower: Ints) -> None:
    for one, other in zip(upper.tolist(), lower.tolist(), strict=True):
        uprights[one].below.append(uprights[other])
        uprights[other].above.append(uprights[one])
