"""Builds the cage of a wall from its mesh and end bars, with the bars along its edges and around its openings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.column_detailing import greatest_link_spacing
from ifcdesign.checks.wall.elevation import elevation_of
from ifcdesign.checks.wall.panels import has_column_proportions
from ifcdesign.checks.wall.steel import END_BAR_PITCH, end_bars, inset_of, laid_out, layer_places, vertical_bars
from ifcdesign.detailing.materials import LINK_BARS, Stock, round_down
from ifcdesign.eurocode.en1992.detailing import least_column_link
from ifcdesign.eurocode.en1992.walls import TIED_FROM
from ifcdesign.structure.cage import Bar, BarSource, Cage, EdgeBar, Links, WallMesh
from ifcdesign.structure.member import Body
from ifcdesign.structure.notation import LinkNote, format_bars, format_links
from ifcdesign.structure.section import Section
from ifcdesign.structure.space import METRE

EDGE_BAR = 10.0
# How far a bar goes on past the corner of an opening, in diameters.
_PAST_CORNER = 60.0


@dataclass(frozen=True, slots=True)
class Layout:
    """With no `vertical` bars the wall is plain. `ends` are the diameters at each end."""

    layers: int
    ends: tuple[float, ...]
    vertical: LinkNote | None = None
    horizontal: LinkNote | None = None


def wall_cage(case: Case, stock: Stock, layout: Layout, source: BarSource) -> Cage:
    section, vertical, horizontal = case.section, layout.vertical, layout.horizontal
    thickest = max((*layout.ends, vertical.diameter if vertical else EDGE_BAR))
    outer = horizontal.diameter if horizontal else 0.0
    # One layer lies in the middle, whatever cover that leaves.
    cover = min(stock.cover(thickest, outer), max((section.b - thickest) / 2 - outer, 0.0))
    links = (Links(horizontal.diameter, horizontal.spacing, layout.layers, 0, closed=False),) if horizontal else ()
    mesh = WallMesh(vertical.diameter, vertical.spacing, layout.layers) if vertical else None
    cage = Cage(source, (), links, cover, stock.f_yk, "", plain=mesh is None, mesh=mesh, end_bars=layout.ends)
    placed = vertical_bars(cage, section).tolist() if mesh else end_bars(cage, section, layout.layers)
    ties = _ties(stock, case.body, cage, mesh) if mesh else None
    return replace(
        cage,
        bars=tuple(Bar(y, z, diameter) for y, z, diameter in placed),
        summary=_summary(case.body, layout, ties),
        edge_bars=tuple(_edge_bars(case.body, cage, layout.layers)),
        ties=ties,
    )


def _ties(stock: Stock, body: Body, cage: Cage, mesh: WallMesh) -> Links | None:
    """EN 1992-1-1 9.6.4(1): links as in a column, one at each pair of bars. In a short panel the end bars count."""
    b = body.section.b
    piers = ((pier.length, row.height) for row in elevation_of(body).rows for pier in row.piers)
    panels = {body.section, *(Section.rectangle(b, pier[0]) for pier in piers if not has_column_proportions(b, *pier))}
    if mesh.layers == 1 or all(laid_out(cage, panel).area_per_metre <= TIED_FROM * b * METRE for panel in panels):
        return None
    least = least_column_link(thickest_bar=max((mesh.diameter, *cage.end_bars)))
    diameter = next((size for size in LINK_BARS if size >= least), LINK_BARS[-1])
    spacing = greatest_link_spacing(stock.sheet, mesh.diameter)
    return Links(diameter, round_down(spacing) or spacing, 0, 1, closed=False)


def _summary(body: Body, layout: Layout, ties: Links | None) -> str:
    edges = f"edge{' and opening' if body.openings else ''} bars {format_bars((EDGE_BAR,) * layout.layers)}"
    if layout.vertical is None:
        return f"plain concrete, {edges}"
    words = [f"mesh {format_links(layout.vertical)} {'both faces' if layout.layers == 2 else 'central'}"]
    if layout.horizontal != layout.vertical:
        words.append(f"horizontal bars {format_links(layout.horizontal)}")
    if layout.ends:
        words.append(f"end bars {format_bars(layout.ends)}")
    if ties:
        words.append(f"ties T{ties.diameter:g}-{ties.spacing:g} at each pair of bars")
    return ", ".join([*words, edges])


def _edge_bars(body: Body, cage: Cage, layers: int) -> Iterator[EdgeBar]:
    inset, half = inset_of(cage), body.section.h / 2
    margin = inset + EDGE_BAR / 2

    def bars(start: tuple[float, float], end: tuple[float, float], diameter: float) -> Iterator[EdgeBar]:
        """A bar in each layer, cut to the wall's outline."""
        first, last = (
            (min(max(x, margin), body.length - margin), min(max(z, margin - half), half - margin))
            for x, z in (start, end)
        )
        return (EdgeBar(y, first, last, diameter) for y in layer_places(body.section.b, inset, diameter, layers))

    for x in (margin, body.length - margin):
        crossed = sorted((o.z_min, o.z_max) for o in body.openings if o.x_min < x < o.x_max)
        limits = [-half, *(z for gap in crossed for z in gap), half]
        for low, high in zip(limits[::2], limits[1::2], strict=True):
            if high - low > 4 * margin:
                yield from bars((x, low + margin), (x, high - margin), EDGE_BAR)
    if not cage.end_bars:
        for z in (-half, half):
            yield from bars((0, z), (body.length, z), EDGE_BAR)
    for o in elevation_of(body).openings:
        past = _PAST_CORNER * EDGE_BAR
        for x in (x for x in (o.x_min - margin, o.x_max + margin) if margin < x < body.length - margin):
            yield from bars((x, o.z_min - past), (x, o.z_max + past), EDGE_BAR)
        # The side of an opening is the end of a pier.
        for rank, diameter in enumerate(cage.end_bars[::layers] or (EDGE_BAR,)):
            away, past = inset + diameter / 2 + rank * END_BAR_PITCH, _PAST_CORNER * diameter
            for z in (z for z in (o.z_min - away, o.z_max + away) if abs(z) < half - margin):
                yield from bars((o.x_min - past, z), (o.x_max + past, z), diameter)
