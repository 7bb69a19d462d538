"""The modelled bars that belong to a corbel or a dapped end."""

from dataclasses import replace

import numpy as np

from ifcdesign.structure.arrays import Bools, Floats
from ifcdesign.structure.brackets import Bracket, BracketKind
from ifcdesign.structure.rebar import ModelledBar
from ifcdesign.structure.space import Frame

_MARGIN = 50.0  # mm
_END_ZONE = 2.0  # beam depths behind the root of a nib, which hold its hangers and the links of its second tie


def bars_in(bracket: Bracket, bars: tuple[ModelledBar, ...], host: Frame) -> tuple[ModelledBar, ...]:
    """`bars` are in the axes of `host`, and those given back in the bracket's."""
    if not bars:
        return ()
    half = bracket.width / 2 + _MARGIN
    if bracket.kind is BracketKind.CORBEL:
        low, top = np.array([-bracket.behind, -half, -bracket.depth - _MARGIN]), _MARGIN
    else:
        half = max(half, bracket.host_width / 2)
        low, top = np.array([-_END_ZONE * bracket.behind, -half, bracket.depth - bracket.behind]), bracket.depth
    counts = np.array([len(bar.points) for bar in bars])
    points = bracket.frame.to_local(host.to_world(np.concatenate([bar.points for bar in bars])))
    owners, ends = np.repeat(np.arange(len(bars)), counts), np.cumsum(counts)
    inside = _cross_box(points[:-1], points[1:], low, np.array([bracket.projection, half, top]))
    chosen = np.unique(owners[:-1][inside & (owners[:-1] == owners[1:])]).tolist()
    return tuple(replace(bars[k], points=points[ends[k] - counts[k] : ends[k]]) for k in chosen)


def _cross_box(starts: Floats, ends: Floats, low: Floats, high: Floats) -> Bools:
    """Whether each straight piece has a point between `low` and `high`."""
    steps = np.where(np.abs(ends - starts) < 1e-9, 1e-9, ends - starts)
    first, second = (low - starts) / steps, (high - starts) / steps
    enters, leaves = np.minimum(first, second).max(axis=1), np.maximum(first, second).min(axis=1)
    return np.asarray(np.maximum(enters, 0) <= np.minimum(leaves, 1))
