"""The main bars of the piers that are columns."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.wall.elevation import overlap
from ifcdesign.detailing.cages.plan import NoRoom
from ifcdesign.detailing.cages.seats import seated_column_bars
from ifcdesign.detailing.cages.wall.face import UP
from ifcdesign.detailing.cages.wall.links import Core, link_of
from ifcdesign.detailing.cages.wall.plan import WallPlan
from ifcdesign.detailing.cages.wall.site import Site, clipped
from ifcdesign.structure.cage import Bar, PartCage
from ifcdesign.structure.rebar import BarGroup, BarRole


def place_piers(site: Site) -> list[Core]:
    return [_place(site, part) for part in _distinct(site.plan)]


def _distinct(plan: WallPlan) -> Iterator[PartCage]:
    """Piers that stand on each other share the heaviest of their cages, with the closest of their links."""
    stacks: list[list[PartCage]] = []
    for part in sorted(plan.parts("pier"), key=lambda part: (part.z_min, part.z_max, part.x_min)):
        last = stacks[-1][-1] if stacks else None
        if last and (last.z_min, last.z_max) == (part.z_min, part.z_max) and part.x_min <= last.x_max + 1:
            stacks[-1].append(part)
        else:
            stacks.append([part])
    for stack in stacks:
        heaviest = max(stack, key=lambda part: sum(bar.area for bar in part.cage.bars))
        start, end = stack[0].x_min, max(part.x_max for part in stack)
        links = heaviest.cage.links
        if any((part.x_min, part.x_max, part.cage.links) != (start, end, links) for part in stack):
            every = [one for part in stack for one in part.cage.links]
            closest = min(one.spacing for one in every)
            links = (replace(links[0], spacing=closest, start=0.0, end=end - start),)
        yield replace(heaviest, x_min=start, x_max=end, cage=replace(heaviest.cage, links=links))


def _place(site: Site, part: PartCage) -> Core:
    plan, cage, link = site.plan, part.cage, link_of(part)
    middle, half, stretch = (part.z_min + part.z_max) / 2, plan.size[0] / 2, (part.x_min, part.x_max)
    reach = min(plan.joint, (part.z_max - part.z_min) / 3)
    low, high = (
        plan.face.beside(UP, z, way, stretch, reach) - middle for z, way in ((part.z_min, 1), (part.z_max, -1))
    )
    cover = max(cage.cover, plan.cage.cover)
    more = cover - cage.cover
    web = Web(more - half, low + more, half - more, high - more)
    whole = Web(-half, part.z_min - middle, half, part.z_max - middle)
    seated = seated_column_bars(cage.bars, whole, cage.cover + link, plan.mandrel(link))
    widest, longest = max(abs(bar.y) for bar in seated), max(abs(bar.z) for bar in seated)
    # The horizontal bars of the wall pass outside them.
    y = min(widest - more, plan.room - plan.outer - max(bar.diameter for bar in seated) / 2)
    stretched = 1 - (whole.h - web.h) / 2 / longest
    bars = tuple(
        replace(bar, y=round(bar.y * y / widest, 1), z=round((low + high) / 2 + bar.z * stretched, 1)) for bar in seated
    )
    site.losses[part.name] = 1 - min(
        sum(abs(bar.y) for bar in bars) / sum(abs(bar.y) for bar in cage.bars),
        stretched * longest / max(abs(bar.z) for bar in cage.bars),
    )
    site.place(f"the bars of {part.name}", [_groups(site, part, bars, cover)])
    return Core(part, web, bars)


def _groups(site: Site, part: PartCage, bars: Sequence[Bar], cover: float) -> list[BarGroup]:
    plan, middle, ranks, groups = site.plan, (part.z_min + part.z_max) / 2, defaultdict(list), []
    row = next(row for row in plan.elevation.rows if any(pier.name == part.name for pier in row.piers))
    for bar in bars:
        ranks[middle + bar.z, bar.diameter].append(bar.y)
    for (z, diameter), ys in ranks.items():
        lap = plan.lap(diameter)
        pieces = clipped(plan.face.pieces(UP, [z], cover + diameter / 2), part.x_min - lap, part.x_max + lap)
        if sum(overlap(start, end, row.x_min, row.x_max) > 0 for _, start, end in pieces) != 1:
            raise NoRoom(f"a main bar of {part.name} meets a hole or notch")
        groups += site.straight(BarRole.MAIN, "main bars", diameter, UP, pieces, ys)
    return [replace(group, part=part.name) for group in groups]
