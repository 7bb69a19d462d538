"""Tells the vertical ties of a wall, and the bars that lap with them, from its cage."""

import math
from collections.abc import Sequence

import numpy as np

from ifcdesign.read.ifc.bars.hosts import Use
from ifcdesign.structure.cage import Bar
from ifcdesign.structure.member import Body

_PROJECTS = 50.0
_THICK = 16.0
_LAP_REACH = 150.0
# Bars this near to an end or an opening are end bars.
_AT_EDGE = 100.0
# Within this distance either way, a bar of a mesh has at least two others.
_MESH_REACH = 850.0
_SAME_PLANE = 3.0


def of_ties(uses: Sequence[Use], body: Body) -> set[Use]:
    bars = [bar for use in uses for bar in use.bars]
    central = [bar for bar in bars if abs(bar.y) < body.section.b / 6]
    ties = [bar for bar in central if _projects(bar, body) and _stands_alone(bar, central, body)]
    near = {bar for bar in bars if any(math.hypot(bar.y - tie.y, bar.z - tie.z) <= _LAP_REACH for tie in ties)}
    # The mesh passes the ties too, but it also has bars elsewhere. Those of a narrow pier lie outermost.
    outermost = max((abs(bar.y) + bar.diameter / 2 for bar in bars if bar not in near), default=math.inf)
    outer = {bar for bar in near if abs(bar.y) + bar.diameter / 2 > outermost - _SAME_PLANE and bar not in central}
    planes = {(bar.diameter, abs(bar.y)) for bar in bars if bar not in near or bar in outer}
    apart = {
        bar
        for bar in near
        if bar in ties or not any(size == bar.diameter and abs(y - abs(bar.y)) < _SAME_PLANE for size, y in planes)
    }
    # The bars of a wall shoe lie between two layers, with no tie bar to show for it.
    if len(central) < len(bars):
        apart |= {bar for bar in central if not _at_edge(bar, body) and _is_pair(bar, central)}
    return {use for use in uses if use.bars and apart.issuperset(use.bars)}


def _projects(bar: Bar, body: Body) -> bool:
    return (bar.start <= -_PROJECTS and not bar.tail_start) or (bar.end >= body.length + _PROJECTS and not bar.tail_end)


def _stands_alone(bar: Bar, central: Sequence[Bar], body: Body) -> bool:
    """A mesh in the middle plane may project too, and so may end bars."""
    if bar.diameter >= _THICK and min(bar.end, body.length) - max(bar.start, 0.0) < 0.7 * body.length:
        return True
    alike = {
        round(other.z / 50)
        for other in central
        if other.diameter == bar.diameter and abs(other.z - bar.z) < _MESH_REACH
    }
    return len(alike) < 3 and not _at_edge(bar, body)


def _is_pair(bar: Bar, central: Sequence[Bar]) -> bool:
    gaps = np.array([abs(other.z - bar.z) for other in central if other.diameter == bar.diameter])
    return bool(2 <= (gaps < 2 * _LAP_REACH + 10).sum() == (gaps < 3 * _LAP_REACH).sum() <= 4)


def _at_edge(bar: Bar, body: Body) -> bool:
    edges = -body.section.h / 2, body.section.h / 2, *(z for o in body.openings for z in (o.z_min, o.z_max))
    return any(abs(bar.z - edge) < _AT_EDGE for edge in edges)
