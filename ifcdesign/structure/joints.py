"""A designed joint, as it is reported and drawn."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.rebar import BarGroup
from ifcdesign.structure.section import Point
from ifcdesign.structure.space import Frame


@dataclass(frozen=True, slots=True)
class TrussMember:
    """A tie if `force` is positive, else a strut."""

    start: str
    end: str
    force: float


@dataclass(frozen=True, slots=True, eq=False)
class Truss:
    """A strut-and-tie model in the x-z plane of its joint. `loads` are all outside forces, reactions included."""

    nodes: Mapping[str, Point]
    members: tuple[TrussMember, ...]
    loads: Mapping[str, Point]
    combination: str | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Joint:
    """A part of its host: the checks whose `part` is its `name` are its own.

    `kind` is `corbel`, `dapped_end`, `brace_joint` or `ties`. `outline` is its concrete in the x-z plane of `frame`,
    which is `width` thick. `sizes` have the unit in their names. `others` are the GlobalIds of the members that meet
    there. `bars` are in the axes of the host, and are left out where they are the model's own.
    """

    name: str
    kind: str
    frame: Frame
    outline: tuple[Point, ...]
    width: float
    sizes: Mapping[str, float] = field(default_factory=dict)
    others: tuple[str, ...] = ()
    source: BarSource | None = None
    summary: str = ""
    truss: Truss | None = None
    bars: tuple[BarGroup, ...] = ()
