"""The vertical bars of a panel, whether they were laid out from a mesh or modelled one by one."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.concrete.bars import Runs, runs_of
from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.wall.elevation import Elevation
from ifcdesign.checks.wall.panels import Panel
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Cage, bar_area
from ifcdesign.structure.section import Section
from ifcdesign.structure.space import METRE

END_BAR_PITCH = 100.0
_GROUPS = 16
# A bar that stops this near an edge was cut for it, and is taken as anchored there.
_AT_EDGE = 150.0


@dataclass(frozen=True, slots=True, eq=False)
class Steel:
    """`sections` are the weakest ones, as rows (y, z, area). `strip` has such a row for each layer of the weakest
    metre, and `spacing` is the widest between the bars of a layer.
    """

    sections: tuple[Floats, ...]
    strip: Floats
    spacing: float

    @property
    def area(self) -> float:
        return min(float(bars[:, 2].sum()) for bars in self.sections)

    @property
    def area_per_metre(self) -> float:
        return float(self.strip[:, 2].sum())


def layer_places(thickness: float, inset: float, diameter: float, layers: int) -> tuple[float, ...]:
    """The y of bars whose surface is `inset` from the faces."""
    y = max(thickness / 2 - inset - diameter / 2, 0.0)
    return (-y, y) if layers == 2 else (0.0,)


def inset_of(cage: Cage) -> float:
    return cage.cover + max((links.diameter for links in cage.links), default=0.0)


def end_bars(cage: Cage, section: Section, layers: int) -> Iterator[tuple[float, float, float]]:
    """(y, z, diameter), the thickest outermost. A short pier has room for only some of them."""
    for index, diameter in enumerate(cage.end_bars):
        rank, layer = divmod(index, layers)
        alone = layer == 0 and index == len(cage.end_bars) - 1
        y = 0.0 if alone else layer_places(section.b, inset_of(cage), diameter, layers)[layer]
        z = section.h / 2 - inset_of(cage) - cage.end_bars[0] / 2 - rank * END_BAR_PITCH
        if z >= (END_BAR_PITCH / 2 if rank else diameter):
            yield from ((y, -z, diameter), (y, z, diameter))


def vertical_bars(cage: Cage, section: Section) -> Floats:
    """Rows (y, z, diameter) of the mesh and the end bars in a section."""
    mesh = cage.mesh
    assert mesh is not None
    ends = list(end_bars(cage, section, mesh.layers))
    reach = max(section.h / 2 - inset_of(cage) - mesh.diameter / 2, 0.0)
    # The mesh keeps its own spacing, and stands half of it, at most, from where the bars could end.
    count = math.floor(2 * reach / mesh.spacing) + 1
    along = (np.arange(count) - (count - 1) / 2) * mesh.spacing
    across = layer_places(section.b, inset_of(cage), mesh.diameter, mesh.layers)
    spread = np.full((mesh.layers, count, 3), mesh.diameter, dtype=float)
    spread[..., 0], spread[..., 1] = np.array(across)[:, None], along
    return np.concatenate([spread.reshape(-1, 3), np.array(ends).reshape(-1, 3)])


def laid_out(cage: Cage, section: Section) -> Steel:
    mesh = cage.mesh
    assert mesh is not None
    bars = vertical_bars(cage, section)
    bars[:, 2] = np.pi * bars[:, 2] ** 2 / 4
    across = layer_places(section.b, inset_of(cage), mesh.diameter, mesh.layers)
    strip = np.array([(y, 0.0, bar_area(mesh.diameter) * METRE / mesh.spacing) for y in across])
    if section.h < 2 * METRE:
        # Every metre of a short panel has end bars in it. They count, as they do where they are modelled.
        smeared, _ = _weakest_metre(bars, section)
        strip = smeared if smeared[:, 2].sum() > 1.001 * strip[:, 2].sum() else strip
    return Steel((_grouped(bars, section),), strip, mesh.spacing)


def modelled_runs(sheet: Sheet, situation: Situation, elevation: Elevation) -> Runs:
    body = sheet.case.body
    reach = min(2 * _AT_EDGE, body.length / 4)
    runs = runs_of(sheet, situation, Web(*body.section.bounds)).held(before=reach, after=body.length - reach)
    for opening in body.openings:
        beside = (runs.z > opening.z_min - _AT_EDGE) & (runs.z < opening.z_max + _AT_EDGE)
        over = beside & (np.abs(runs.first - opening.x_max) <= _AT_EDGE)
        under = beside & (np.abs(runs.last - opening.x_min) <= _AT_EDGE)
        # A bar that is cut for a small hole is covered by the loss of section that the hole stands for.
        reach = 0.0 if opening in elevation.openings else (opening.x_max - opening.x_min) / 2
        first = np.where(over, opening.x_max - reach, runs.first)
        last = np.where(under, opening.x_min + reach, runs.last)
        start, end = np.where(over, -np.inf, runs.start), np.where(under, np.inf, runs.end)
        runs = replace(runs, start=start, end=end, first=first, last=last)
    return runs


def modelled(sheet: Sheet, elevation: Elevation, runs: Runs, panel: Panel) -> Steel | None:
    """None for a whole wall that has openings at every level of the span: its piers stand for it."""
    start, end = panel.span.start, panel.span.end
    if panel.row:
        start, end = max(start, panel.row.x_min), min(end, panel.row.x_max)
    levels = np.concatenate([np.linspace(start, end, 11)[1:-1], runs.changes(start, end)])
    for row in () if panel.row else elevation.rows:
        levels = levels[(levels < row.x_min - _AT_EDGE) | (levels > row.x_max + _AT_EDGE)]
    if not len(levels):
        return None
    z = runs.z - (panel.pier.middle if panel.pier else 0.0)
    areas = np.unique(runs.areas(levels).round(1) * (np.abs(z) < panel.section.h / 2), axis=0)
    sections = [np.column_stack([runs.y, z, at_level])[at_level > 0] for at_level in areas]
    weakest = {int((areas @ weights).argmin()) for weights in (np.ones_like(z), z.clip(min=0), (-z).clip(min=0))}
    strips = [_weakest_metre(bars, panel.section) for bars in sections]
    if max(bar.diameter for bar in cage_of(sheet.case).bars) > 16:
        sheet.leave_out("the links that hold vertical bars over 16 mm, where those are outermost")
    return Steel(
        tuple(_grouped(sections[index], panel.section) for index in sorted(weakest)),
        min((strip for strip, _ in strips), key=lambda strip: strip[:, 2].sum()),
        max(spacing for _, spacing in strips),
    )


def _layer_of(bars: Floats, section: Section) -> Floats:
    return np.asarray(np.sign(bars[:, 0]) * (np.abs(bars[:, 0]) > section.b / 10))


def _weakest_metre(bars: Floats, section: Section) -> tuple[Floats, float]:
    """The layers of that metre, and the widest spacing. A few bars, such as those at the ends, make no layer."""
    layer, half, width = _layer_of(bars, section), section.h / 2, min(METRE, section.h)
    layers = [found[np.argsort(found[:, 1])] for side in (-1, 0, 1) if len(found := bars[layer == side])]
    if not layers:
        return np.zeros((0, 3)), section.h
    gaps = [float(np.diff([-half, *found[:, 1], half]).max()) for found in layers]
    rows, spacing = [], min(gaps)
    for found, gap in zip(layers, gaps, strict=True):
        if gap <= max(width, min(gaps)):
            # Each bar is smeared over its own share of the length.
            limits = np.concatenate([[-half], (found[1:, 1] + found[:-1, 1]) / 2, [half]])
            total, starts = (
                np.append(0.0, np.cumsum(found[:, 2])),
                np.clip([*limits, *limits - width], -half, half - width),
            )
            least = (np.interp(starts + width, limits, total) - np.interp(starts, limits, total)).min()
            rows.append((float(np.median(found[:, 0])), 0.0, least * METRE / width))
            spacing = max(spacing, gap)
    return np.array(rows), spacing


def _grouped(bars: Floats, section: Section) -> Floats:
    """Neighbours in a layer as one bar at their centroid, which keeps a long wall quick to solve."""
    if len(bars) <= 2 * _GROUPS:
        return bars
    group = np.rint(bars[:, 1] / section.h * _GROUPS) * 3 + _layer_of(bars, section)
    index = np.unique(group, return_inverse=True)[1]
    area = np.bincount(index, bars[:, 2])
    return np.column_stack([*(np.bincount(index, bars[:, 2] * bars[:, axis]) / area for axis in (0, 1)), area])
