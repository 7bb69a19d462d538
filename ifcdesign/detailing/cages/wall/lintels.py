"""The horizontal bars of the lintels. They pass inside the wall's vertical bars, among which their links stand."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import shapely

from ifcdesign.checks.concrete.bars import clear_distance
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.wall.elevation import Lintel
from ifcdesign.detailing.cages.plan import NoRoom
from ifcdesign.detailing.cages.shapes import bend_tail
from ifcdesign.detailing.cages.wall.edges import planes
from ifcdesign.detailing.cages.wall.face import ALONG
from ifcdesign.detailing.cages.wall.links import Core, link_of
from ifcdesign.detailing.cages.wall.plan import WallPlan, rounded_up
from ifcdesign.detailing.cages.wall.site import Site, clipped, point
from ifcdesign.detailing.wall.modelled import lintel_anchorage
from ifcdesign.structure.cage import Bar, PartCage, bar_area
from ifcdesign.structure.rebar import BarGroup, BarRole

# How far a corner bar may ride up the bend of its link, which brings it nearer to the corner, in mm.
_RIDES = (0.0, 0.4, 1.0)
_SIDE_SHIFTS = (0.0, 15.0, -15.0, 30.0, -30.0)
_ANYWHERE = (-math.inf, math.inf)
_SHORTEST_REACH = 20.0  # diameters


def place_lintels(site: Site) -> list[Core]:
    lintels = {lintel.name: lintel for row in site.plan.elevation.rows for lintel in row.lintels}
    return [_Lintel(site, part, lintels[part.name]).place() for part in site.plan.parts("lintel")]


class _Lintel:
    def __init__(self, site: Site, part: PartCage, lintel: Lintel) -> None:
        plan, cage = site.plan, part.cage
        self._site, self._plan, self._part, self._lintel = site, plan, part, lintel
        self._middle, self._link = (part.x_min + part.x_max) / 2, link_of(part)
        self._cover = max(cage.cover, plan.cage.cover)
        more, depth, span = self._cover - cage.cover, part.x_max - part.x_min, (part.z_min, part.z_max)
        low, high = (
            plan.face.beside(ALONG, x, way, span, depth / 2) - self._middle + way * more
            for x, way in ((part.x_min, 1), (part.x_max, -1))
        )
        half = min(plan.size[0] / 2, plan.room - plan.outer * (plan.layers - 1) + cage.cover)
        self._web = Web(-half, low, half, high)

    def place(self) -> Core:
        part, web, layers, bars = self._part, self._web, defaultdict(list), []
        half = (part.x_max - part.x_min) / 2
        # Bends lie inside the U-bars of the wall and the links of its piers.
        inside = max([self._plan.outer, *(3 * link_of(pier) for pier in self._plan.parts("pier"))])
        for bar in part.cage.bars:
            moved = web.z_max - half if bar.z > 0 else web.z_min + half
            layers[round(bar.z + moved, 1), bar.diameter].append(bar.y)
        for rank, ((z, diameter), ys) in enumerate(sorted(layers.items(), reverse=True)):
            back = inside + sum(size + 10 for _, size in sorted(layers, reverse=True)[:rank])
            bars += self._place_layer(z, diameter, len(ys), back)
        if bars:
            verified, drawn = (np.ptp([bar.z for bar in some]) for some in (part.cage.bars, bars))
            self._site.losses[part.name] = float(1 - drawn / verified) if verified else 0.0
            self._place_side_bars(bars)
        return Core(part, web, tuple(bars))

    def _place_layer(self, z: float, diameter: float, count: int, back: float) -> list[Bar]:
        """`back` is how far its bends stay from an end, inside those of the layers above."""
        half = (self._part.x_max - self._part.x_min) / 2
        name = "top bars" if z > half / 3 else "bottom bars" if z < -half / 3 else "side bars"
        anchorage = rounded_up(lintel_anchorage(self._plan.case, self._part, Bar(0.0, z, diameter)))
        for (level, places), within in product(self._ways(z, diameter, count), self._stretches(z, diameter)):
            corners, anchored = self._shape(self._middle + level, diameter, anchorage, back, within)
            offsets = tuple(point(ALONG, 0.0, y, 0.0) for y in places)
            mandrel = self._plan.mandrel(diameter) * (len(corners) > 2)
            shape = tuple(point(ALONG, along, 0.0, x) for x, along in corners)
            group = BarGroup(BarRole.MAIN, name, diameter, shape, offsets, mandrel, self._part.name)
            if (anchored or within == _ANYWHERE) and self._site.fits([group]):
                break
        else:
            raise NoRoom(f"the {name} of {self._part.name} find no room")
        self._site.add([group])
        if not anchored:
            self._site.remarks.append(f"there is no room to anchor the {name} of {self._part.name}. Add U-bars.")
        if np.diff(places).min(initial=math.inf) - diameter < self._gap(diameter) - 0.1:
            self._site.remarks.append(f"the {name} of {self._part.name} lie closer than was verified.")
        return [Bar(-y, level, diameter) for y in places]

    def _stretches(self, z: float, diameter: float) -> list[tuple[float, float]]:
        """The z between which a layer may lie. It is bent down short of the next lintel's rather than lose depth."""
        part, (start, end) = self._part, _ANYWHERE
        for group in self._site.groups:
            if group.role is BarRole.MAIN and group.part != part.name:
                x, _, along = (np.array(group.corners) + group.offsets[0]).T
                if abs(x.max() - self._middle - z) < diameter + group.diameter and np.ptp(along):
                    start = max(start, along.max() + 2 * diameter) if along.max() < part.z_min else start
                    end = min(end, along.min() - 2 * diameter) if along.min() > part.z_max else end
        roomy = min(part.z_min - start, end - part.z_max) >= _SHORTEST_REACH * diameter
        return [_ANYWHERE, (float(start), float(end))] if roomy and (start, end) != _ANYWHERE else [_ANYWHERE]

    def _gap(self, diameter: float) -> float:
        return clear_distance(Sheet(self._plan.case), diameter)

    def _ways(self, z: float, diameter: float, count: int) -> Iterator[tuple[float, list[float]]]:
        """Levels and places across, the best first. Bars come too close only where nothing else fits."""
        inward = -1 if z > (self._web.z_min + self._web.z_max) / 2 else 1
        widths, roomy = self._widths(z, diameter, count), (count - 1) * (diameter + self._gap(diameter)) / 2
        # The middle bar of three laps beside that of the next lintel.
        asides = (0.0, diameter) if count > 1 and count % 2 else (0.0,)
        for is_tight, lift in product((False, True), (0.0, diameter + 2, 2 * diameter + 4)):
            for (rise, width), aside in product(widths, asides):
                if (width < roomy + aside * (count - 1) / 2) == is_tight and width >= (count - 1) * (
                    diameter + aside
                ) / 2:
                    places = np.linspace(width, -width, count)[::-1] + aside * (np.arange(count) == count // 2)
                    yield round(z + inward * (rise + lift), 1), places.round(1).tolist()

    def _widths(self, z: float, diameter: float, count: int) -> list[tuple[float, float]]:
        """How far the outer bars rise in the bends of the links, and their |y|: in the corners, then farther in."""
        plan, web, inset = self._plan, self._web, self._part.cage.cover + self._link + diameter / 2
        if count == 1 and plan.layers == 2:
            return [(0.0, 0.0), (0.0, diameter), (0.0, 2 * diameter)]
        play, most = max(plan.mandrel(self._link) - diameter, 0.0) / 2, web.y_max - inset
        over_link = min(z - web.z_min, web.z_max - z) - inset
        least, passing = (
            (0.0, plan.crossing(diameter)[1]) if plan.layers == 2 else ((plan.upright + diameter) / 2, most)
        )

        def seated(rise: float) -> tuple[float, float]:
            under = min(max(play - over_link - rise, 0.0), play)
            return rise, min(most - play + math.sqrt(play**2 - under**2), passing)

        corner = [seated(rise * (over_link < 1)) for rise in _RIDES]
        inner = ((0.0, width) for width in np.arange(corner[0][1] - 2, least, -2.0).tolist())
        higher = (seated(rise) for rise in (2.0, 4.0, 7.0, play))
        return [way for way in dict.fromkeys((*corner, *inner, *higher)) if way[1] >= least]

    def _shape(
        self, x: float, diameter: float, anchorage: float, back: float, within: tuple[float, float]
    ) -> tuple[list[tuple[float, float]], bool]:
        """The (x, z) corners, and whether both ends are anchored. With too short a pier, an end is bent down."""
        plan, part, margin = self._plan, self._part, self._cover + diameter / 2
        middle, mandrel = (part.z_min + part.z_max) / 2, plan.mandrel(diameter)
        piece = next((p for p in plan.face.pieces(ALONG, [x], margin) if p[1] < middle < p[2]), (x, middle, middle))
        sides, anchored = [], True
        for edge, limit, way in ((part.z_min, max(piece[1], within[0]), -1), (part.z_max, min(piece[2], within[1]), 1)):
            room = way * (limit - edge)
            if abs(edge) >= plan.size[1] / 2 - 1 and room > -plan.joint:
                sides.append([(x, limit)])
            elif room < 0:
                raise NoRoom(f"a main bar of {part.name} meets a hole or notch")
            elif room >= anchorage:
                sides.append([(x, edge + way * anchorage)])
            else:
                reach = 10 * ((room - back) // 10)
                leg = rounded_up(max(anchorage - reach + mandrel / 2, mandrel / 2 + bend_tail(diameter)))
                bent = [(x, edge + way * reach), (x - leg, edge + way * reach)]
                bar = BarGroup(
                    BarRole.MAIN, "", diameter, tuple((a, 0.0, b) for a, b in [(x, middle), *bent]), mandrel=mandrel
                )
                fits = plan.face.within(margin).covers(shapely.LineString(bar.axis()[:, ::2]))
                sides.append(bent if fits else [(x, limit)])
                anchored &= bool(fits)
        return [*sides[0][::-1], *sides[1]], anchored

    def _place_side_bars(self, bars: Sequence[Bar]) -> None:
        """A deep lintel has as many as links, unless the mesh is as much."""
        plan, part, lintel = self._plan, self._part, self._lintel
        if lintel.clear * (1 + lintel.cantilever) >= 3 * lintel.depth or not part.cage.links:
            return
        web = part.cage.links[0]
        if _mesh_serves(plan, web.diameter, web.spacing):
            return
        low = max((bar.z for bar in bars if bar.z < 0), default=self._web.z_min + self._cover)
        high = min((bar.z for bar in bars if bar.z > 0), default=self._web.z_max - self._cover)
        past = rounded_up(lintel_anchorage(plan.case, part, Bar(0.0, 0.0, web.diameter)))
        widest = self._web.y_max - part.cage.cover - 1.5 * web.diameter
        across = [ys for ys in planes(plan, web.diameter) if ys[-1] < widest] if plan.layers == 2 else []
        if plan.layers == 1 or plan.crossing(web.diameter)[1] >= widest:
            across.insert(0, (-widest, widest))
        for z in np.linspace(low, high, math.ceil((high - low) / web.spacing) + 1)[1:-1].round().tolist():
            lines = (
                (plan.face.pieces(ALONG, [self._middle + z + shift], self._cover + web.diameter / 2), ys)
                for ys, shift in product(across, _SIDE_SHIFTS)
            )
            ways = (
                self._site.straight(
                    BarRole.MESH,
                    "side bars",
                    web.diameter,
                    ALONG,
                    clipped(found, part.z_min - past, part.z_max + past),
                    ys,
                )
                for found, ys in lines
            )
            named = ([replace(group, part=part.name) for group in groups] for groups in ways)
            self._site.place(f"the side bars of {part.name}", named)


def _mesh_serves(plan: WallPlan, diameter: float, spacing: float) -> bool:
    return plan.layers == 2 and any(
        links.spacing <= spacing and bar_area(links.diameter) / links.spacing >= bar_area(diameter) / spacing
        for links in plan.cage.links
    )
