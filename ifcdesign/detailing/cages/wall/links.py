"""The links of a pier or a lintel, fitted as those of a column or a beam are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifcdesign.checks.concrete.web import Web
from ifcdesign.detailing.cages.link_shapes import Hoop, Ways
from ifcdesign.detailing.cages.obstacles import Obstacles, spots_of
from ifcdesign.detailing.cages.plan import NoRoom, Plan
from ifcdesign.detailing.cages.stations import place_links
from ifcdesign.detailing.cages.voids import Void
from ifcdesign.detailing.cages.wall.site import Site
from ifcdesign.structure.cage import Bar, PartCage
from ifcdesign.structure.rebar import BarGroup
from ifcdesign.structure.space import Frame

WALL_AXES = Frame((0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
_NEAR = 30.0


@dataclass(frozen=True, slots=True)
class Core:
    """A part whose main bars are placed. `web` is the concrete that its links are sized for, in its own axes."""

    part: PartCage
    web: Web
    bars: tuple[Bar, ...]


def axes_of(part: PartCage) -> Frame:
    if part.role == "pier":
        return replace(WALL_AXES, origin=(part.x_min, 0.0, (part.z_min + part.z_max) / 2))
    return Frame(((part.x_min + part.x_max) / 2, 0.0, part.z_min), (0.0, 0.0, 1.0), (0.0, -1.0, 0.0), (1.0, 0.0, 0.0))


def link_of(part: PartCage) -> float:
    return max((links.diameter for links in part.cage.links), default=0.0)


def place_part_links(site: Site, core: Core, hoops: dict[Hoop, list[Ways]]) -> None:
    wall, part, cage = site.plan, core.part, core.part.cage
    if not cage.links:
        return
    is_lintel, axes, link = part.role == "lintel", axes_of(part), link_of(part)
    length = part.z_max - part.z_min if is_lintel else part.x_max - part.x_min
    voids = tuple(_voids(site, core, length))
    plan = Plan(
        is_beam=is_lintel,
        web=core.web,
        length=length,
        bars=core.bars,
        links=cage.links,
        cover=cage.cover,
        strengths=(wall.concrete[0], cage.f_yk),
        aggregate=wall.concrete[1],
        voids=voids,
        joint_bars=(),
        fixed=(True, True),
        dapped=(False, False),
        leading="bottom",
        accidental_only=False,
        case=wall.case,
    )
    legs = max(links.legs_z for links in cage.links), max(links.legs_y for links in cage.links)
    places = tuple((bar.y, bar.z, bar.diameter) for bar in core.bars)
    hoop = Hoop(is_lintel, core.web, cage.cover, link, wall.mandrel(link), legs, places)
    shapes = hoops.get(hoop) or hoops.setdefault(hoop, hoop.parts())
    near = (group.moved(WALL_AXES, axes) for group in _near([*wall.obstacles, *site.groups], part))
    try:
        placed = place_links(
            plan, shapes, Obstacles(spots_of(near), voids, length), (cage.cover, length - cage.cover), ()
        )
    except NoRoom as error:
        raise NoRoom(f"in {part.name} {error}") from error
    site.add([replace(group.moved(axes, WALL_AXES), part=part.name) for group in placed.groups])
    site.remarks += [
        f"no link fits between {start:.0f} and {end:.0f} mm along {part.name}, which is more than the spacing that was "
        "verified."
        for start, end in placed.gaps
    ]


def _near(groups: Sequence[BarGroup], part: PartCage) -> Iterator[BarGroup]:
    """The bars that reach into the part."""
    low, high = (
        np.array([part.x_min - _NEAR, -np.inf, part.z_min - _NEAR]),
        np.array([part.x_max + _NEAR, np.inf, part.z_max + _NEAR]),
    )
    for group in groups:
        corners, offsets = np.array(group.corners), np.array(group.offsets)
        met = ((corners.min(axis=0) + offsets < high) & (corners.max(axis=0) + offsets > low)).all(axis=1)
        if met.any():
            yield replace(group, offsets=tuple(group.offsets[index] for index in np.flatnonzero(met)))


def _voids(site: Site, core: Core, length: float) -> Iterator[Void]:
    """The holes and notches in the part."""
    part, web = core.part, core.web
    if is_lintel := part.role == "lintel":
        middle = (part.x_min + part.x_max) / 2
        box = shapely.box(middle + web.z_min + 1, part.z_min, middle + web.z_max - 1, part.z_max)
    else:
        middle = (part.z_min + part.z_max) / 2
        box = shapely.box(part.x_min, middle + web.z_min + 1, part.x_max, middle + web.z_max - 1)
    for lost in shapely.get_parts(box.difference(site.plan.face.region)):
        if lost.area > 1:
            x_min, z_min, x_max, z_max = lost.bounds
            along, across = ((z_min, z_max), (x_min, x_max))[:: 1 if is_lintel else -1]
            start, end = (place - (part.z_min if is_lintel else part.x_min) for place in along)
            region = shapely.box(web.y_min, across[0] - middle, web.y_max, across[1] - middle)
            yield Void(start, end, region, part.cage.cover, 0 if start < 1 else 1 if end > length - 1 else None)
