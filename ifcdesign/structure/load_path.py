"""What rests on what, and the vertical load that it passes on. Loads are characteristic, in N, positive downward."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from shapely.geometry.base import BaseGeometry

from ifcdesign.structure.forces import LoadCase
from ifcdesign.structure.member import Kind
from ifcdesign.structure.section import Point
from ifcdesign.structure.space import Vector


@dataclass(frozen=True, slots=True, eq=False)
class Bearing:
    """All that `upper` puts on `lower`, which is a member, a slab, a footing, a pile, or None for the ground.

    `point` is where the permanent load acts. `eccentricity` is its offset in world X and Y from the axis of a column
    or beam, or from the middle plane of a wall.
    """

    upper: str
    lower: str | None
    point: Vector
    eccentricity: Point
    loads: Mapping[LoadCase, float]


@dataclass(frozen=True, slots=True, eq=False)
class Level:
    """The suspended slabs whose tops lie at about one `elevation`. `outline` is their plan, joints closed.

    `loads` enter the building here: those of the slabs, and of the members that are nearer to this level than to any
    other or to the ground. `centre` is that of the permanent ones.
    """

    elevation: float
    outline: BaseGeometry
    slabs: tuple[str, ...]
    loads: Mapping[LoadCase, float]
    centre: Point


@dataclass(frozen=True, slots=True)
class Stack:
    """Columns, or walls in one plane, that stand on each other, the lowest first. Each is in one stack.

    `grounded` says that the lowest stands on a foundation or on the ground, and not on a beam, a slab or nothing.
    """

    kind: Kind
    global_ids: tuple[str, ...]
    bottom: float
    top: float
    grounded: bool


@dataclass(frozen=True, slots=True, eq=False)
class SlabSpan:
    """A solid slab as a strip: its longest `span` between supports along the plan `direction`, and longest `overhang`.

    `one_way` is False where supports along the strip take a real share too. `pressures` are in N/mm², self weight
    included. `carries_members` says that walls, columns or other loads stand on it besides.
    """

    global_id: str
    span: float
    overhang: float
    direction: Point
    one_way: bool
    pressures: Mapping[LoadCase, float]
    carries_members: bool
    assumptions: tuple[str, ...]


@dataclass(frozen=True, slots=True, eq=False)
class LoadPath:
    """`ground` is the level of the lowest foot of a column or wall.

    `continuous` are the beams that were taken as rigidly joined to their columns. `duplicates` has, for each
    member that is drawn inside another and so carries nothing, that other.
    """

    ground: float
    bearings: tuple[Bearing, ...] = ()
    levels: tuple[Level, ...] = ()
    stacks: tuple[Stack, ...] = ()
    spans: tuple[SlabSpan, ...] = ()
    continuous: frozenset[str] = frozenset()
    duplicates: Mapping[str, str] = field(default_factory=dict)
