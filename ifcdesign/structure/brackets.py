"""Corbels and the nibs of dapped ends, as the model shows them."""

from dataclasses import dataclass
from enum import StrEnum

from ifcdesign.structure.problems import Reason
from ifcdesign.structure.space import Frame


class BracketKind(StrEnum):
    CORBEL = "corbel"
    DAPPED_END = "dapped_end"


@dataclass(frozen=True, slots=True)
class Patch:
    """A rectangle on the bearing face, with its centre at `x` and `y`. `depth` is a pad's thickness, or a hole's."""

    x: float
    y: float
    length: float
    width: float
    depth: float


@dataclass(frozen=True, slots=True)
class Seat:
    """A member that rests on a corbel, or that a nib rests on, from `start` to `end` along the bracket's x.

    `at` is the x, in a beam's own axes, of the middle of the seat; None where the other element is no beam.
    `gap` is the clear height between the two, which the pad fills. `y` is the middle of the seat across the bracket.
    """

    global_id: str
    start: float
    end: float
    width: float
    gap: float
    at: float | None = None
    y: float = 0.0


@dataclass(frozen=True, slots=True, eq=False)
class Bracket:
    """A short cantilever. `name` is unique in its member, and `global_id` is that of a separately modelled corbel.

    The origin of `frame` is the middle of the root of the bearing face. x points to the tip and z up, so a corbel's
    concrete lies below z = 0 and a nib's above. `depth` is at the root. `behind` is the thickness of a corbel's host
    along x, or the full depth of a dapped beam; `host_width` is that of the host along y. `obstacle` says why its
    shape or its seat is outside what these fields can describe.
    """

    name: str
    kind: BracketKind
    frame: Frame
    width: float
    depth: float
    tip_depth: float
    projection: float
    behind: float
    host_width: float
    global_id: str | None = None
    pad: Patch | None = None
    holes: tuple[Patch, ...] = ()
    seats: tuple[Seat, ...] = ()
    obstacle: Reason | None = None
