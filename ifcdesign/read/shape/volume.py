"""The volume of a solid, from a few slices."""

import numpy as np

from ifcdesign.read.shape.box import Extent, cross
from ifcdesign.read.shape.solid import Solid
from ifcdesign.structure.arrays import Floats

_MOST_STRETCHES = 12
_GAUSS = (0.5 - 3**-0.5 / 2, 0.5 + 3**-0.5 / 2)


def _distinct(places: Floats) -> Floats:
    """One true place for each tenth of a mm. Rounded ones would make a 38.1 mm deck 38.0 or 38.2 mm thick."""
    return places[np.unique(np.round(places - places.min(), 1), return_index=True)[1]]


def volume_of(solid: Solid, extent: Extent) -> float:
    """Exact between flat faces, if along one of its own axes the solid has corners at few stations."""
    corners = np.concatenate([shell.edges[:, 0] for piece in solid.pieces for shell in piece.shells()]) - extent.centre
    stations = [
        _distinct(np.clip(corners @ axis, -size / 2, size / 2))
        for axis, size in zip(extent.axes, extent.sizes, strict=True)
    ]
    index = min((2, 1, 0), key=lambda each: len(stations[each]))
    x = stations[index]
    if len(x) > _MOST_STRETCHES + 1:
        x = np.linspace(x[0], x[-1], _MOST_STRETCHES + 1)
    along, across = extent.axes[index], extent.axes[index - 1]
    seen = solid.seen_from(extent.centre, np.array([along, across, cross(along, across)]))
    steps = zip(x[:-1].tolist(), np.diff(x).tolist(), strict=True)
    return float(sum(seen.slice(start + share * step).area * step / 2 for start, step in steps for share in _GAUSS))
