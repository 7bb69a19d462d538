"""How much link steel a member has at a place along it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ifcdesign.structure.arrays import Floats, Numbers
from ifcdesign.structure.cage import Cage, Links, bar_area


def link_area(cage: Cage, length: float, x: Floats, reach: Numbers, legs: Callable[[Links], float]) -> Floats:
    """A_sw/s at each x: the mean over a stretch of `reach`, which is what a crack there would cross."""
    reach = np.minimum(reach, length)
    start = np.minimum(np.maximum(x - reach / 2, 0), length - reach)
    total = np.zeros(start.shape)
    for links in zones(cage, length):
        crossed = np.maximum(np.minimum(start + reach, links.end) - np.maximum(start, links.start), 0)
        total += crossed * legs(links) * bar_area(links.diameter) / links.spacing
    return np.asarray(total / reach)


def link_stations(cage: Cage, length: float, depth: float) -> Floats:
    """Where a crack first lies wholly within each zone of links, or each gap between them."""
    stretches = [(max(start, 0.0), min(end, length)) for start, end, _ in spacings(cage, length)]
    half_crack = 0.9 * depth / 2
    inner = (
        (min(start + half_crack, (start + end) / 2), max(end - half_crack, (start + end) / 2))
        for start, end in stretches
    )
    return np.array(sorted({x for pair in inner for x in pair}) if len(stretches) > 1 else (), dtype=float)


def zones(cage: Cage, length: float) -> list[Links]:
    """The links within the member. The outermost reach the ends if less than their spacing is left."""
    return list(_zones(cage.links, length))


@lru_cache(maxsize=1024)
def _zones(every: tuple[Links, ...], length: float) -> tuple[Links, ...]:
    inside = [links for links in every if links.end > 0 and links.start < length]
    return tuple(
        replace(
            links,
            start=0.0 if index == 0 and links.start <= links.spacing else links.start,
            end=length if index == len(inside) - 1 and length - links.end <= links.spacing else links.end,
        )
        for index, links in enumerate(inside)
    )


def spacings(cage: Cage, length: float) -> Iterator[tuple[float, float, float]]:
    """(start, end, spacing) over the whole member; a stretch with no links is one wide spacing."""
    reached, margin = 0.0, 0.0
    for links in zones(cage, length):
        if links.start > reached + 1:
            yield reached, links.start, links.start - reached + margin + links.spacing / 2
        yield links.start, links.end, links.spacing
        reached, margin = links.end, links.spacing / 2
    if reached < length - 1:
        yield reached, length, length - reached + margin
