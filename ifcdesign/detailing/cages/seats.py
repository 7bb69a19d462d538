"""Moves the corner bars to where the bends of the links let them lie."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from ifcdesign.checks.concrete.web import Web
from ifcdesign.structure.cage import Bar

# The ribs of two bars that cross settle into each other by about this much.
NEST = 0.5
# Keeps a clear distance that is just enough from being lost to the rounding of a file.
_SPARE = 0.2
# Of two layers: the thinnest bar and the least clear distance.
_LEAST_PITCH = 26.0

Layer = list[Bar]


def seated_column_bars(bars: Sequence[Bar], web: Web, inset: float, mandrel: float) -> tuple[Bar, ...]:
    """Corner bars move in along the diagonal. `inset` is the cover and the link together."""
    if web.round:
        return tuple(bars)
    seated = []
    for bar in bars:
        over_y, over_z = abs(bar.y) - (web.b / 2 - inset - mandrel / 2), abs(bar.z) - (web.h / 2 - inset - mandrel / 2)
        excess = math.hypot(over_y, over_z) - ((mandrel - bar.diameter) / 2 + NEST)
        shift = round(excess / math.sqrt(2), 1) if min(over_y, over_z, excess) > 0 else 0.0
        seated.append(replace(bar, y=bar.y - math.copysign(shift, bar.y), z=bar.z - math.copysign(shift, bar.z)))
    return tuple(seated)


def layers_of(bars: Sequence[Bar], web: Web, inset: float, gap: float, inward: int) -> list[Layer]:
    """Of the bottom for `inward` 1 and of the top for -1, the outermost first. Side bars are in none."""
    face = web.z_min if inward > 0 else web.z_max
    layers: list[Layer] = []
    first, reach = -math.inf, inset
    for level, bar in sorted(((inward * (b.z - face) - b.diameter / 2, b) for b in bars), key=lambda pair: pair[0]):
        # The corner bars of a layer may lie a little higher than the others.
        if level < first + _LEAST_PITCH:
            layers[-1].append(bar)
        elif level <= reach + 0.5 and (not layers or level + bar.diameter / 2 < web.h / 2):
            layers.append([bar])
            first = level
        else:
            break
        reach = max(reach, level + bar.diameter + gap)
    return [sorted(layer, key=lambda bar: bar.y) for layer in layers]


def seated_layers(layers: list[Layer], web: Web, inset: float, mandrel: float, gap: float, inward: int) -> list[Layer]:
    """The outer layer closes up, which keeps its lever arm. Only where it is too tight do its corner bars rise."""
    if not layers:
        return []
    middle, outer = (web.y_min + web.y_max) / 2, layers[0]
    to_bend = web.b / 2 - inset - mandrel / 2
    places = sorted({(bar.y - middle, bar.diameter) for bar in outer})
    wanted = min((to_bend + _level_reach(mandrel, diameter)) / max(abs(y), 1e-9) for y, diameter in places)
    tightest = max((((a[1] + b[1]) / 2 + gap + _SPARE) / (b[0] - a[0]) for a, b in pairwise(places)), default=0.0)
    scale = min(max(wanted, tightest), 1.0)
    floor, seated = (web.z_min if inward > 0 else web.z_max) + inward * inset, [Layer()]
    for bar in outer:
        y, play = scale * (bar.y - middle), (mandrel - bar.diameter) / 2
        over = max(abs(y) - to_bend, 0.0)
        rise = max(play - math.sqrt(max((play + NEST) ** 2 - over**2, 0.0)), 0.0) if play > 0 else 0.0
        seated[0].append(replace(bar, y=round(middle + y, 2), z=floor + inward * (bar.diameter / 2 + round(rise, 2))))
    for layer in layers[1:]:
        level = max(inward * bar.z + bar.diameter / 2 for bar in seated[-1]) + gap + _SPARE
        seated.append([replace(bar, z=inward * max(inward * bar.z, level + bar.diameter / 2)) for bar in layer])
    return seated


def lost_depth(layers: list[Layer], seated: list[Layer]) -> float:
    """How far the centroid of a face's bars has moved in."""
    pairs = list(zip(chain(*layers), chain(*seated), strict=True))
    return abs(sum(old.area * (new.z - old.z) for old, new in pairs)) / (sum(old.area for old, _ in pairs) or 1.0)


def _level_reach(mandrel: float, diameter: float) -> float:
    """How far into a bend a bar can roll without rising."""
    play = (mandrel - diameter) / 2
    return math.sqrt(2 * play * NEST + NEST**2) if play > 0 else math.inf
