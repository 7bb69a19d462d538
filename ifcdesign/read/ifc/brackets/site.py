"""The elements around a bearing face, and their solids."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np
import shapely

from ifcdesign.read.ifc.file import Model
from ifcdesign.read.ifc.geometry import Extent, Geometry
from ifcdesign.read.ifc.sorting.element import Element, Role
from ifcdesign.read.shape.solid import Solid
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.space import Frame

_CORNERS = np.array(list(product((-0.5, 0.5), repeat=3)))
_THICKEST_PAD = 100.0
_LONGEST_SLIP, _THICKEST_SLIP = 700.0, 30.0
# A pad may also be of a class that is never a member.
_PAD_CLASSES = ("IfcBearing", "IfcVibrationIsolator")


class Solids:
    """Each element's solid in world mm, together with those of its separately modelled corbels."""

    def __init__(self, geometry: Geometry, roles: Mapping[Element, Role]) -> None:
        self._geometry = geometry
        self._solids: dict[Element, Solid | None] = {}
        self._corbels: dict[Element, list[Element]] = {}
        for element, role in roles.items():
            if role.host and role.reason == "corbel" and element.may_be_concrete:
                self._corbels.setdefault(role.host, []).append(element)

    def corbels(self, host: Element) -> Sequence[Element]:
        return self._corbels.get(host, ())

    def of(self, element: Element) -> Solid | None:
        if element not in self._solids:
            own, *others = (self._geometry.solid(each.entity) for each in (element, *self.corbels(element)))
            self._solids[element] = own and Solid.union([own, *filter(None, others)])
        return self._solids[element]


class Boxes:
    """Oriented boxes, indexed by place."""

    def __init__(self, extents: Sequence[Extent]) -> None:
        self._extents = extents
        self._low = np.array([extent.low for extent in extents]).reshape(-1, 3)
        self._high = np.array([extent.high for extent in extents]).reshape(-1, 3)
        self._plan = shapely.STRtree(shapely.box(self._low[:, 0], self._low[:, 1], self._high[:, 0], self._high[:, 1]))

    def within(self, frame: Frame, low: Floats, high: Floats) -> Iterator[tuple[int, Floats, Floats]]:
        """The number of each box that may reach between `low` and `high`, with its own bounds in the same axes."""
        axes, origin = frame.axes, np.array(frame.origin)
        corners = ((low + high) / 2 + _CORNERS * (high - low)) @ axes + origin
        least, most = corners.min(axis=0), corners.max(axis=0)
        near = self._plan.query(shapely.box(least[0], least[1], most[0], most[1]))
        for index in sorted(near[(self._low[near, 2] < most[2]) & (self._high[near, 2] > least[2])].tolist()):
            extent = self._extents[index]
            centre, reach = axes @ (extent.centre - origin), np.abs(axes @ extent.axes.T) @ extent.sizes / 2
            if (centre - reach < high).all() and (centre + reach > low).all():
                yield index, centre - reach, centre + reach


class Site:
    """`bearers` indexes `elements`: the members and supports, and each separate corbel under its host's name."""

    def __init__(self, model: Model, geometry: Geometry, roles: Mapping[Element, Role]) -> None:
        boxed = [(element, element.box, role) for element, role in roles.items() if element.box]
        slips = [box.extent for _, box, role in boxed if role.kind and _is_slip(box.extent)]
        boxed = [(element, box, role) for element, box, role in boxed if not (role.kind and _is_slip(box.extent))]
        placed = [
            (role.host or e, box) for e, box, role in boxed if role.kind or (role.host and role.reason == "corbel")
        ]
        self.elements = [element for element, _ in placed]
        self.bearers = Boxes([box.extent for _, box in placed])
        loose = [box.extent for _, box, role in boxed if not role.kind and role.reason not in ("dummy", "formwork")]
        loose += [*slips, *filter(None, map(geometry.extent, _other_pads(model)))]
        self.pads = Boxes([extent for extent in loose if extent.sizes[2] <= _THICKEST_PAD])


def _is_slip(extent: Extent) -> bool:
    """Whatever its class says, so small and thin a piece is a pad."""
    return bool(extent.sizes.max() <= _LONGEST_SLIP and extent.sizes.min() <= _THICKEST_SLIP)


def _other_pads(model: Model) -> Iterator[object]:
    for ifc_class in _PAD_CLASSES:
        try:
            yield from model.by_type(ifc_class)
        except RuntimeError:  # The file's schema lacks the class.
            continue
