"""What the rest of the model does for one member."""

from dataclasses import dataclass

from ifcdesign.structure.loads import Restraint


@dataclass(frozen=True, slots=True)
class Surroundings:
    """`held_y` and `held_z` are the x, between its ends, at which other members stop it from buckling about that axis.

    `under_slab` says that a slab lies on a beam's top, or against it, along nearly all of its length.
    `restraint_y` and `restraint_z` say whether the building sways, where that could be found.
    `gaps` are, for each floor that meets a wall, its x and the longest stretch of the wall that it leaves free.
    `continuous` says that a beam has its forces from the take-down, which took it as continuous.
    """

    held_y: tuple[float, ...] = ()
    held_z: tuple[float, ...] = ()
    under_slab: bool = False
    grounded: bool = False
    restraint_y: Restraint | None = None
    restraint_z: Restraint | None = None
    gaps: tuple[tuple[float, float], ...] = ()
    continuous: bool = False
