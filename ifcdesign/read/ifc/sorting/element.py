"""What is known of an element without meshing it, and what it can turn out to be."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ifcdesign.read.ifc.geometry import Extent
from ifcdesign.read.ifc.sorting.words import Hints
from ifcdesign.read.ifc.statements import Stated
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Origin, Source

# The classes whose every element is accounted for, with the kind that each has unless something says otherwise.
MEMBER_CLASSES = {"IfcColumn": Kind.COLUMN, "IfcBeam": Kind.BEAM, "IfcWall": Kind.WALL, "IfcMember": Kind.BRACE}
SUPPORT_CLASSES = {"IfcSlab": Kind.SLAB, "IfcRoof": Kind.SLAB, "IfcFooting": Kind.FOOTING, "IfcPile": Kind.PILE}
MEMBER_KINDS = tuple(MEMBER_CLASSES.values())
PART_ROLES = ("corbel", "plate", "embed", "bolt", "bar")


@dataclass(frozen=True, eq=False)
class Box:
    """An element's oriented box, in the words of a building. Sizes are in mm."""

    extent: Extent

    @cached_property
    def sizes(self) -> tuple[float, ...]:
        """Without round-off, so that a wall of 120 is never thinner than 120."""
        return tuple(round(size, 3) for size in self.extent.sizes.tolist())

    @property
    def long(self) -> float:
        return self.sizes[0]

    @property
    def wide(self) -> float:
        return self.sizes[1]

    @property
    def thin(self) -> float:
        return self.sizes[2]

    @property
    def volume(self) -> float:
        return self.long * self.wide * self.thin

    @property
    def bottom(self) -> float:
        return float(self.extent.low[2])

    @property
    def top(self) -> float:
        return float(self.extent.high[2])

    @cached_property
    def _up(self) -> int:
        """At 45 degrees it is the thinner side, so that a roof lies."""
        rises = [round(abs(rise), 9) for rise in self.extent.axes[:, 2].tolist()]
        return max((2, 1, 0), key=rises.__getitem__)

    @property
    def height(self) -> float:
        """The size along the axis nearest to the vertical."""
        return self.sizes[self._up]

    @property
    def plan(self) -> tuple[float, float]:
        """The other two sizes, the larger first."""
        larger, smaller = (size for axis, size in enumerate(self.sizes) if axis != self._up)
        return larger, smaller

    @cached_property
    def slope(self) -> float:
        """Of the longest side, in degrees from the horizontal."""
        return round(math.degrees(math.asin(min(1.0, abs(float(self.extent.axes[0, 2]))))), 6)

    def is_linear(self, ratio: float = 3) -> bool:
        return self.long >= ratio * self.wide

    def is_panel(self, ratio: float = 4) -> bool:
        """Standing, and both longer and higher than `ratio` times its thickness."""
        return self._up != 2 and self.wide > ratio * self.thin

    def is_flat(self, ratio: float = 4) -> bool:
        """Lying, and wider than `ratio` times its depth."""
        return self._up == 2 and self.wide > ratio * self.thin

    def overlap(self, other: "Box") -> Floats:
        """How far `other` reaches into this box along each of this box's axes. A gap is negative."""
        own, axes = self.extent.sizes / 2, self.extent.axes
        offset = axes @ (other.extent.centre - self.extent.centre)
        reach = np.abs(axes @ other.extent.axes.T) @ (other.extent.sizes / 2)
        return np.asarray(np.minimum(own, offset + reach) - np.maximum(-own, offset - reach))

    def touches(self, other: "Box", gap: float = 30) -> bool:
        return bool(self.overlap(other).min() >= -gap and other.overlap(self).min() >= -gap)

    def share_inside(self, other: "Box") -> float:
        """Roughly how much of this box lies in `other`, from 0 to 1."""
        return float(np.prod(np.clip(self.overlap(other) / np.maximum(self.extent.sizes, 1e-6), 0, 1)))

    def lies_in(self, other: "Box") -> bool:
        """Seen along a diagonal, a column at its end covers all of it, so the middle must be inside as well."""
        offset = other.extent.axes @ (self.extent.centre - other.extent.centre)
        return bool((np.abs(offset) <= other.extent.sizes / 2).all()) and self.share_inside(other) > 0.8

    def is_parallel(self, other: "Box", axis: int = 0) -> bool:
        return abs(float(self.extent.axes[axis] @ other.extent.axes[axis])) > 0.98


@dataclass(frozen=True, eq=False)
class Element:
    """`stated` is what is said of the element itself, leaving its assembly aside.

    `class_kind` is what its IFC class suggests. `wholes` are the elements that it is a part of, the nearest first.
    """

    entity: Any
    global_id: str
    name: str
    class_kind: Kind | None
    predefined: str
    wholes: tuple[Any, ...]
    box: Box | None
    stated: Stated
    hints: Hints
    profile_hints: frozenset[str]

    @cached_property
    def noun(self) -> str | None:
        """What the name calls it. Of two kinds of member in one name, that of its class counts."""
        nouns = self.hints.nouns
        if nouns and nouns[-1] in MEMBER_KINDS and self.class_kind in MEMBER_KINDS and self.class_kind in nouns:
            return self.class_kind
        return nouns[-1] if nouns else None

    @property
    def named_kind(self) -> Kind | None:
        """The kind of member that the name calls it."""
        return Kind.BEAM if self.noun == "rafter" else Kind(self.noun) if self.noun in MEMBER_KINDS else None

    @property
    def is_concrete(self) -> bool:
        return self.stated.material.kind is MaterialKind.CONCRETE

    @property
    def is_steel(self) -> bool:
        return self.stated.material.kind is MaterialKind.STEEL

    @property
    def may_be_concrete(self) -> bool:
        return self.stated.material.kind in (MaterialKind.CONCRETE, MaterialKind.UNKNOWN)

    def says(self, quality: str) -> bool:
        return quality in self.hints.qualities


@dataclass(frozen=True, slots=True)
class Role:
    """What an element is: a `kind`, or else the `reason` why it is none. `grounds` complete "because ..."."""

    grounds: str
    kind: Kind | None = None
    reason: str = ""
    host: Element | None = None
    source: Source = Source.DERIVED

    @property
    def is_member(self) -> bool:
        return self.kind in MEMBER_KINDS

    @property
    def origin(self) -> Origin:
        return Origin(self.source, self.grounds)


def no_member(reason: str, grounds: str, host: Element | None = None) -> Role:
    return Role(grounds, reason=reason, host=host)
