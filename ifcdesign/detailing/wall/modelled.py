"""Takes the cages that the model has in a wall for those of its piers and lintels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.bars import bond_of
from ifcdesign.checks.concrete.deep_beam import least_mesh
from ifcdesign.checks.concrete.situation import situations
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.wall.deep_lintel import FACES
from ifcdesign.checks.wall.elevation import elevation_of, overlap
from ifcdesign.checks.wall.lintels import LoadedLintel, lintels_of
from ifcdesign.checks.wall.parts import column_panels
from ifcdesign.eurocode.en1992.walls import greatest_deep_beam_spacing
from ifcdesign.structure.cage import Bar, BarSource, Cage, PartCage
from ifcdesign.structure.member import Kind
from ifcdesign.structure.notation import LinkNote, format_bars, format_links
from ifcdesign.structure.section import Section
from ifcdesign.structure.space import METRE

# The links of a part reach over this share of it, and no farther than `_BEYOND` past its faces.
_FILLED = 0.5
_BEYOND = 20.0
_LAYER_GAP = 45.0
_SHORTEST_ANCHORAGE = 10.0  # diameters


def lintel_anchorage(case: Case, part: PartCage, bar: Bar) -> float:
    """Of a bar at its full strength, in the lintel's own axes."""
    sheet = Sheet(replace(case, member=replace(case.member, kind=Kind.BEAM)))
    half, depth = case.section.b / 2, part.x_max - part.x_min
    web = Web(-half, -depth / 2, half, depth / 2)
    return bond_of(sheet, next(situations(sheet, part.cage.f_yk)), web, bar, bent=True).length(1.0)


def with_modelled_parts(case: Case, modelled: Cage, parts: Sequence[PartCage]) -> tuple[PartCage, ...]:
    """`parts` are the lintels as they were designed or given. Given bars win over the model's."""
    if not modelled.parts:
        return tuple(parts)
    sheet, elevation, found = Sheet(case), elevation_of(case.body), []
    for name, panels in column_panels(sheet, elevation).items():
        pier, start, end = panels[0].pier, panels[0].span.start, panels[-1].span.end
        assert pier is not None
        part = PartCage(name, "pier", start, end, pier.z_min, pier.z_max, modelled)
        # The links of a pier are checked from the foot of a storey, so they must be there.
        if len(panels) == 1 and (cage := _cage_in(part, modelled.parts)):
            found.append(replace(part, cage=cage))
    loaded = {one.lintel.name: one for one in lintels_of(sheet, elevation)}
    for part in parts:
        cage = _cage_in(part, modelled.parts) if part.cage.source is BarSource.SUGGESTED else None
        if cage and loaded[part.name].lintel.cantilever:
            cage = _to_the_tip(cage, part, case.section)
        if cage and loaded[part.name].is_deep:
            cage = _as_deep(sheet, replace(part, cage=cage), loaded[part.name])
        elif cage and part.z_min < 1 - case.section.h / 2:
            cage = _turned(cage, part.z_max - part.z_min)
        found.append(replace(part, cage=cage or part.cage))
    return tuple(found)


def _extents(part: PartCage) -> tuple[tuple[float, float], tuple[float, float]]:
    """Along the part, and across it."""
    up, along = (part.x_min, part.x_max), (part.z_min, part.z_max)
    return (up, along) if part.role == "pier" else (along, up)


def _cage_in(part: PartCage, modelled: Sequence[PartCage]) -> Cage | None:
    """The modelled cage that fills the part, in the part's axes."""
    along, across = _extents(part)
    length, depth = along[1] - along[0], across[1] - across[0]
    alike = (other for other in modelled if other.role == part.role)
    # Inner links make cages of their own, inside the one that is wanted.
    for other in sorted(alike, key=lambda other: -(other.x_max - other.x_min) * (other.z_max - other.z_min)):
        own_along, own_across = _extents(other)
        reach = max(across[0] - own_across[0], own_across[1] - across[1])
        wide = overlap(*across, *own_across) >= _FILLED * depth and reach <= _BEYOND
        if not wide or overlap(*along, *own_along) < max(0.8 * length, length - 600) - 200 * (length < 1000):
            continue
        dx, dz = own_along[0] - along[0], (sum(own_across) - sum(across)) / 2
        moved = (replace(bar, z=bar.z + dz, start=bar.start + dx, end=bar.end + dx) for bar in other.cage.bars)
        bars = tuple(bar for bar in moved if bar.start < length / 4 and bar.end > 3 * length / 4)
        links = tuple(replace(zone, start=zone.start + dx, end=zone.end + dx) for zone in other.cage.links)
        beside = (bar for bar in other.cage.edge_bars if bar.start[1] < along[0] + 200 and bar.end[1] > along[1] - 200)
        cover = max(min(other.cage.cover, round(-reach, 1)), 0.0)
        if bars:
            return replace(other.cage, bars=bars, links=links, cover=cover, edge_bars=tuple(beside))
    return None


def _to_the_tip(cage: Cage, part: PartCage, wall: Section) -> Cage:
    """The free end of a cantilever may be mitred. Steel that stops at the mitre has reached the end."""
    clear, reach = part.z_max - part.z_min, wall.b + 2 * cage.cover

    def start(x: float) -> float:
        return min(x, cage.cover) if part.z_min < 1 - wall.h / 2 and x < reach else x

    def end(x: float) -> float:
        return max(x, clear - cage.cover) if part.z_max > wall.h / 2 - 1 and x > clear - reach else x

    links = list(cage.links)
    links[0] = replace(links[0], start=start(links[0].start))
    links[-1] = replace(links[-1], end=end(links[-1].end))
    bars = tuple(replace(bar, start=start(bar.start), end=end(bar.end)) for bar in cage.bars)
    return replace(cage, bars=bars, links=tuple(links))


def _turned(cage: Cage, clear: float) -> Cage:
    """End for end, since a cantilever is checked with its support at the start."""
    bars = (
        replace(bar, start=clear - bar.end, end=clear - bar.start, tail_start=bar.tail_end, tail_end=bar.tail_start)
        for bar in cage.bars
    )
    links = (replace(zone, start=clear - zone.end, end=clear - zone.start) for zone in reversed(cage.links))
    return replace(cage, bars=tuple(bars), links=tuple(links))


def _as_deep(sheet: Sheet, part: PartCage, loaded: LoadedLintel) -> Cage | None:
    """With its ties as far as they are anchored, and its weakest links. None without side bars or links all along."""
    cage, clear = part.cage, loaded.lintel.clear
    zones = [zone for zone in cage.links if zone.end > 0 and zone.start < clear]
    linked = sum(overlap(zone.start, zone.end, 0.0, clear) for zone in zones)
    if not zones or linked < clear - 2 * max(zone.spacing for zone in zones) or not _has_side_bars(sheet, part):
        return None
    weakest = replace(
        zones[0],
        diameter=min(zone.diameter for zone in zones),
        spacing=max(zone.spacing for zone in zones),
        legs_z=min(zone.legs_z for zone in zones),
        start=-math.inf,
        end=math.inf,
    )
    web = {(round(bar.y), bar.diameter) for bar in cage.bars if abs(bar.z) < (part.x_max - part.x_min) / 6}
    main = [bar for bar in cage.bars if (round(bar.y), bar.diameter) not in web]
    ties = {face: list(_tie(main, side)) or list(_tie(cage.bars, side)) for face, side in FACES.items()}
    words = [f"{face} {format_bars(bar.diameter for bar in bars)}" for face, bars in ties.items()]
    summary = ", ".join([*words, f"links {format_links(LinkNote(weakest.diameter, round(weakest.spacing)))}"])
    anchored = (_anchored(sheet.case, part, bar) for bars in ties.values() for bar in bars)
    return replace(cage, bars=tuple(bar for bar in anchored if bar.diameter), links=(weakest,), summary=summary)


def _tie(bars: Sequence[Bar], side: int) -> Iterator[Bar]:
    """The layers that follow each other closely from a face. The bars beyond them are side bars."""
    own = sorted((bar for bar in bars if side * bar.z > 0), key=lambda bar: (-side * bar.z, -bar.diameter))
    last = None
    for bar in own:
        if last and abs(bar.z - last.z) - (bar.diameter + last.diameter) / 2 > _LAYER_GAP:
            return
        if bar.diameter >= 0.6 * own[0].diameter:
            last = bar
            yield bar


def _anchored(case: Case, part: PartCage, bar: Bar) -> Bar:
    """A bar with the area that its length past the sides of the opening can anchor."""
    clear, half = part.z_max - part.z_min, case.section.h / 2
    pasts = (part.z_min, bar.tail_start - bar.start), (part.z_max, bar.end + bar.tail_end - clear)
    past = min((length for edge, length in pasts if abs(edge) < half - 1), default=0.0)
    share = min(past / lintel_anchorage(case, part, bar), 1.0) if past >= _SHORTEST_ANCHORAGE * bar.diameter else 0.0
    return replace(bar, diameter=bar.diameter * math.sqrt(share))


def _has_side_bars(sheet: Sheet, part: PartCage) -> bool:
    """EN 1992-1-1 9.7, at each face. The wall's own horizontal bars count."""
    cage, middle, thickness = part.cage, (part.x_min + part.x_max) / 2, sheet.case.section.b
    bars = [*cage.bars, *(Bar(bar.y, bar.start[0] - middle, bar.diameter) for bar in cage.edge_bars)]
    for side in (-1, 1):
        own = [bar for bar in bars if side * bar.y > -thickness / 6]
        levels = sorted([part.x_min - middle, *(bar.z for bar in own), part.x_max - middle])
        area = (
            sum(bar.area / (1 if side * bar.y >= thickness / 6 else 2) for bar in own)
            * METRE
            / (part.x_max - part.x_min)
        )
        if np.diff(levels).max() > greatest_deep_beam_spacing(thickness=thickness) or area < least_mesh(
            sheet, thickness
        ):
            return False
    return True
