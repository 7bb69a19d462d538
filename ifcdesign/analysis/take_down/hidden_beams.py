"""Beams that lie within a slab and have no other support. They are no stiffer than the slab beside them."""

from dataclasses import replace

import numpy as np
import shapely

from ifcdesign.analysis.bearings import Structure
from ifcdesign.analysis.bearings.plates import HIDDEN, Plate, Rests
from ifcdesign.analysis.take_down.flow import G
from ifcdesign.analysis.take_down.surfaces import Zone
from ifcdesign.analysis.take_down.tributary import Shares, TwoWay
from ifcdesign.structure.arrays import Bools, Floats

IN_THE_SLAB = (
    "The beam lies within a slab and only that holds it, so the two sag together. It is taken to carry the floor "
    "within two slab thicknesses of its sides, and the slab the rest."
)
_BAND = 2  # thicknesses


def hidden_in(plate: Plate, rests: Rests, structure: Structure) -> Bools:
    """Which of the rests are on such beams. None is, if the plate has no others."""
    own, beams = set(plate.slabs), []
    for index in np.unique(rests.lower).tolist():
        node, low = structure.node_of[index], structure.scene.pieces[index].depth <= HIDDEN * plate.thickness
        if node.run and low and all(seat.beside and seat.lower in own for seat in node.seats):
            beams.append(index)
    hidden = np.isin(rests.lower, beams)
    return hidden & ~hidden.all()


def past_hidden(shares: Shares, hidden: Bools, plate: Plate, rests: Rests, zones: list[Zone], widths: Floats) -> Shares:
    """The `hidden` rows, on beams of these `widths`, keep a band of floor. The rest goes on to the other supports."""
    assert shares.moments is not None
    points, halves = shares.points[hidden], shares.halves[hidden]
    axes = shapely.linestrings(np.stack([points - halves, points + halves], axis=1))
    bands = shapely.buffer(axes, widths / 2 + _BAND * plate.thickness, cap_style="flat")
    kept = np.sum([shapely.area(shapely.intersection(bands, z.plan)) * z.pressures.get(G, 0.0) for z in zones], axis=0)
    loads, firm = shares.loads.copy(), np.flatnonzero(~hidden)
    whole = np.maximum(loads[hidden, :1], 1e-9)
    passed = loads[hidden] * (1 - np.minimum(kept[:, None] / whole, 1))
    scheme = TwoWay(plate.axes, rests.only(shares.rest[firm]))
    onward = scheme.of_points(points + shares.moments[hidden, 0] / whole, passed)
    loads[hidden] -= passed
    loads[firm[onward.rest]] += onward.loads
    return replace(shares, loads=loads)
