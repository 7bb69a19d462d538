"""Sorts the modelled bars around a bracket into its ties and links, and verifies them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.checks.joints.brackets.legs import level_of
from ifcdesign.checks.joints.brackets.measure import crossings, in_planes, legs_of, links_of, without_repeats
from ifcdesign.checks.joints.brackets.model import Bars, Concrete, Findings, Leg, Link, Load
from ifcdesign.checks.joints.brackets.verify import verify_bracket
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.notation import format_bars
from ifcdesign.structure.rebar import ModelledBar

_TIE_BAND = 110.0  # from the first layer to the last
_SAME_LENGTH = 100.0
_INCLINED = math.cos(math.radians(60))
_OTHER_MODEL = "The modelled bars include inclined ones, which the method with vertical hangers does not count."


def verify_modelled(
    concrete: Concrete, loads: Sequence[Load], modelled: Sequence[ModelledBar]
) -> tuple[Findings, str] | None:
    """The findings, and the bars in words. None if there is no tie. The bars are in the bracket's own axes."""
    near = [replace(bar, points=without_repeats(bar.points)) for bar in modelled if _is_near(concrete, bar)]
    tie, horizontal = _tie(concrete, near)
    if not tie:
        return None
    level = level_of(tie)
    upright = (link for bar in near for link in links_of(bar.points, bar.diameter, level + _mid(concrete, level)))
    planes = in_planes(link for link in upright if link.low <= level + link.diameter)
    bars = Bars(tie, tuple(link for link in planes if 0 <= link.x <= concrete.pad.x), horizontal)
    words = f"tie {format_bars(leg.diameter for leg in tie)}"
    if not concrete.dapped:
        return verify_bracket(concrete, loads, bars), words
    tried = []
    for found in _dapped_readings(concrete, bars, planes, _bottom_tie(concrete, near)):
        bottom = format_bars(leg.diameter for leg in found.bottom)
        tried.append((verify_bracket(concrete, loads, found), f"{words}, bottom tie {bottom}"))
        if tried[-1][0].passes:
            return tried[-1]
    if any(_is_inclined(concrete, bar) for bar in near):
        return Findings((), outside=_OTHER_MODEL), words
    return min(tried, key=lambda pair: pair[0].worst, default=None)


def _dapped_readings(concrete: Concrete, bars: Bars, planes: Sequence[Link], bottom: tuple[Leg, ...]) -> Iterator[Bars]:
    """Any truss that the bars can form proves them. Bottom bars of one size and length may be the tie by themselves."""
    alike: dict[tuple[float, int], list[Leg]] = {}
    for leg in sorted(bottom, key=lambda leg: -leg.inner.x):
        alike.setdefault((leg.diameter, round(leg.inner.x / _SAME_LENGTH)), []).append(leg)
    for legs in dict.fromkeys((*map(tuple, alike.values()), *[bottom] * (len(alike) > 1))):
        behind = [link for link in planes if link.x < 0 and link.low <= level_of(legs) and link.high > concrete.h / 2]
        for hangers in _hanger_groups(concrete, behind):
            x_1 = -2 * sum(link.area * link.x for link in hangers) / sum(link.area for link in hangers)
            rest = tuple(link for link in behind if link.x < hangers[-1].x)
            yield replace(bars, bottom=legs, hangers=tuple(hangers), beam_links=rest, x_1=x_1)


def _mid(concrete: Concrete, level: float) -> float:
    return max((concrete.depth_at(concrete.pad.x) - concrete.provisions.cover - level) / 2, 0.0)


def _is_near(concrete: Concrete, bar: ModelledBar) -> bool:
    low, high = bar.points.min(axis=0), bar.points.max(axis=0)
    back, under = (-4 * concrete.behind, concrete.soffit) if concrete.dapped else (0.0, 0.0)
    return bool((low <= (concrete.projection, concrete.b / 2, concrete.h)).all()) and bool(
        (high >= (back, -concrete.b / 2, under)).all()
    )


def _legs(concrete: Concrete, bar: ModelledBar, x: float) -> list[Leg]:
    found = legs_of(bar.points, bar.diameter, x, concrete.provisions.mandrel(bar.diameter))
    return [leg for leg in found if abs(leg.y) < concrete.b / 2]


def _tie(concrete: Concrete, bars: Sequence[ModelledBar]) -> tuple[tuple[Leg, ...], float]:
    """The tie, and the area of the horizontal or inclined links: loops that are thinner, or lie deeper."""
    pad = concrete.pad
    legs = [(bar, leg) for bar in bars for leg in _legs(concrete, bar, 0.0) if 0 < leg.s < concrete.h / 2]
    legs = [(bar, leg) for bar, leg in legs if leg.outer.reach > pad.x - pad.length / 2]
    legs = [(bar, leg) for bar, leg in legs if leg.outer.arc] or legs
    if not legs:
        return (), 0.0
    deepest = min(leg.s for _, leg in legs) + _TIE_BAND
    thickest = max(leg.diameter for _, leg in legs if leg.s <= deepest)
    tie = [(bar, leg) for bar, leg in legs if leg.s <= deepest and (leg.diameter >= thickest or not leg.outer.flat)]
    area = 0.0
    for bar in bars:
        across = [at for _, at in crossings(bar.points, 0, 0.0, _INCLINED) if 0 < at[2] < concrete.h]
        is_loop = len(across) > 1 and np.ptp([at[1] for at in across]) > 4 * bar.diameter
        if is_loop and not any(bar is own for own, _ in tie):
            area += len(across) * bar_area(bar.diameter)
    return tuple(leg for _, leg in tie if abs(leg.y) <= useful_width(concrete) / 2), area


def useful_width(concrete: Concrete) -> float:
    """The load spreads from the pad at one in two; bars further out take no part."""
    return min(concrete.b, concrete.pad.width + concrete.pad.x)


def _bottom_tie(concrete: Concrete, bars: Sequence[ModelledBar]) -> tuple[Leg, ...]:
    """The beam's straight bars count only where none is bent at the end face."""
    legs = [leg for bar in bars for leg in _legs(concrete, bar, -concrete.h) if concrete.soffit < leg.s < 0]
    legs = [leg for leg in legs if leg.outer.reach > -concrete.h / 2]
    legs = [leg for leg in legs if leg.outer.arc] or legs
    return tuple(legs)


def _hanger_groups(concrete: Concrete, links: Sequence[Link]) -> Iterator[Sequence[Link]]:
    """The densest run of equal links near the root, and then ever more of the links from the root on."""
    near = [link for link in links if -link.x <= concrete.h]
    runs: list[list[Link]] = []
    for link in near:
        close = link.diameter + concrete.provisions.gap(link.diameter) + 1
        if not (runs and runs[-1][-1].area == link.area and runs[-1][-1].x - link.x <= close):
            runs.append([])
        runs[-1].append(link)
    if runs:
        yield max(runs, key=lambda run: sum(link.area for link in run))
    yield from (near[:count] for count in range(len(near), 0, -1))


def _is_inclined(concrete: Concrete, bar: ModelledBar) -> bool:
    """It passes the re-entrant corner at a slope."""
    for index, at in crossings(bar.points, 2, 0.0, math.cos(math.radians(70))):
        step = bar.points[index + 1] - bar.points[index]
        length = math.hypot(*step)
        if abs(step[0]) > 0.3 * length and length > 8 * bar.diameter and at[0] > -concrete.h:
            return True
    return False
