"""The links of a joint against its level ties."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ifcdesign.checks.concrete.links import zones
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.joints.braces.ladder import Ladder
from ifcdesign.checks.joints.braces.plates import Plate
from ifcdesign.checks.joints.braces.region import Plane, Region
from ifcdesign.checks.joints.braces.specs import ALL_TIES, LINKS
from ifcdesign.checks.spec import Spec
from ifcdesign.eurocode.en1992.strut_and_tie import splitting_tie
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.brace_joints import across
from ifcdesign.structure.cage import Links, bar_area
from ifcdesign.structure.result import Check

_GROUP = 0.75  # the longest group of links that is one tie, in depths of the column
_NEGLIGIBLE = 100.0


class Link(NamedTuple):
    """Closed, around the whole section."""

    level: float
    diameter: float


@dataclass(frozen=True, slots=True, eq=False)
class Demands:
    """Each run of neighbouring ties: the links from `low` to `high` must carry `force`, which is that of `row`.

    `centre` is the level of its largest tie. `stress` is f_yd, less what an offset brace takes from the further leg.
    Runs have to be checked, and not only ties, so that no link counts twice.
    """

    low: Floats
    high: Floats
    centre: Floats
    force: Floats
    stress: Floats
    row: Ints

    @property
    def area(self) -> Floats:
        return self.force / self.stress


@dataclass(frozen=True, slots=True, eq=False)
class Ties:
    """`main` is the largest tie alone, which is one of `ladder`. `column` are the lightest of the column's links."""

    runs: Demands
    main: Demands
    ladder: Ladder
    column: Links | None

    def provided(self, demands: Demands, links: Sequence[Link], *, with_column: bool = True) -> Floats:
        """The area of the legs in each run. Each link of the joint may take the place of one of the column's."""
        levels = np.array([link.level for link in links])
        inside = (levels >= demands.low[:, None]) & (levels <= demands.high[:, None])
        area = inside @ np.array([2 * bar_area(link.diameter) for link in links], dtype=float)
        if not (with_column and self.column):
            return np.asarray(area)
        others = np.maximum((demands.high - demands.low) / self.column.spacing - inside.sum(axis=1), 0.0)
        return np.asarray(area + others * 2 * bar_area(self.column.diameter))


def ties_of(region: Region, ladders: Sequence[Ladder], plates: Sequence[Plate]) -> Ties:
    runs = []
    for axis, plane in region.planes.items():
        own = [(ladder.levels, ladder.ties) for ladder in ladders if ladder.plane is plane]
        # Only the leg right behind a plate holds it against splitting, so that tie counts double.
        own += [
            (np.array([plate.level]), 2 * _splitting_share(plate) * plate.contact[:, None])
            for plate in plates
            if plate.plane.axis == across(axis)
        ]
        runs.append(_runs(region, plane, np.concatenate([x for x, _ in own]), np.hstack([tie for _, tie in own])))
    ladder = max(ladders, key=lambda one: (one.ties.max(axis=1) / region.strength("f_yd")).max())
    k = int((ladder.ties / region.strength("f_yd")[:, None]).max(axis=0).argmax())
    main = _runs(region, ladder.plane, ladder.levels[k : k + 1], ladder.ties[:, k : k + 1])
    joined = Demands(*(np.concatenate([getattr(one, name) for one in runs]) for name in Demands.__slots__))
    closed = zones(cage_of(region.case), region.case.body.length)
    lightest = min(closed, key=lambda links: (links.diameter, -links.spacing), default=None)
    return Ties(joined, main, ladder, lightest)


def _splitting_share(plate: Plate) -> float:
    return splitting_tie(force=1.0, a=plate.width, b=plate.plane.width)


def _runs(region: Region, plane: Plane, levels: Floats, ties: Floats) -> Demands:
    largest = ties.max(axis=0)
    used = np.flatnonzero((largest > _NEGLIGIBLE) | (largest == largest.max()))
    order = used[np.argsort(levels[used])]
    levels, ties, largest = levels[order], ties[:, order], largest[order]
    offset = max((abs(action.landing.offset) for action in plane.actions if action.landing), default=0.0)
    stress = region.strength("f_yd") / (1 + 2 * offset / (plane.width - 2 * cage_of(region.case).cover))
    first, last = np.triu_indices(len(levels))
    summed = np.pad(np.cumsum(ties, axis=1), ((0, 0), (1, 0)))
    forces = summed[:, last + 1] - summed[:, first]
    row, reach = (forces / stress[:, None]).argmax(axis=0), _GROUP * plane.depth / 2
    centre = levels[[i + largest[i : j + 1].argmax() for i, j in zip(first, last, strict=True)]]
    low, high = np.maximum(levels[first] - reach, 0.0), np.minimum(levels[last] + reach, region.case.body.length)
    return Demands(low, high, centre, forces[row, np.arange(len(row))], stress[row], row)


def link_checks(region: Region, ties: Ties, links: Sequence[Link], *, with_column: bool = True) -> Iterator[Check]:
    for spec, demands in ((LINKS, ties.main), (ALL_TIES, ties.runs)):
        yield _worst(spec, region, demands, ties.provided(demands, links, with_column=with_column))


def _worst(spec: Spec, region: Region, demands: Demands, area: Floats) -> Check:
    k = int((demands.area / np.maximum(area, 1e-9)).argmax())
    values = {"A_s_req_mm2": demands.area[k], "A_s_mm2": area[k], "sigma_sd_max_MPa": demands.stress[k]}
    values |= {"from_mm": demands.low[k], "to_mm": demands.high[k]}
    place = region.place(int(demands.row[k]), float(demands.centre[k]))
    idle = 0.0 if demands.force[k] <= _NEGLIGIBLE and not area[k] else None
    resistance = area[k] * demands.stress[k]
    return spec.compare(demands.force[k], resistance, place, values, utilisation=idle, part=region.meeting.name)
