"""One structural member, as it was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from ifcdesign.structure.brackets import Bracket
from ifcdesign.structure.cage import Cage
from ifcdesign.structure.material import Material, MaterialKind
from ifcdesign.structure.origin import Origin
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.rebar import ModelledBar
from ifcdesign.structure.section import Ring, Section
from ifcdesign.structure.settings import Settings
from ifcdesign.structure.space import Frame


class Kind(StrEnum):
    COLUMN = "column"
    BEAM = "beam"
    WALL = "wall"
    BRACE = "brace"
    SLAB = "slab"
    FOOTING = "footing"
    PILE = "pile"


@dataclass(frozen=True, slots=True)
class Cut:
    """A stretch from `start` to `end` where the solid holds less than the member's section.

    `remaining` is the least share of the section's area that is left there, and `z_min` and `z_max` bound what is
    left, in the member's axes. A `hole` leaves material both above and below it. `left` has the rings of what is left,
    as those of a section, where they were measured.
    """

    start: float
    end: float
    remaining: float
    z_min: float
    z_max: float
    hole: bool = False
    left: tuple[Ring, ...] = field(default=(), compare=False)


@dataclass(frozen=True, slots=True)
class Opening:
    """The rectangle around an opening in a wall: x up the wall and z along it, in the wall's axes."""

    x_min: float
    x_max: float
    z_min: float
    z_max: float


@dataclass(frozen=True, slots=True)
class Body:
    """What the placed solid says about a member. A wall's `length` is its height.

    `section` is the weakest one along the member, leaving aside the local `cuts` (notched ends, holes) and anything
    that only adds to it (corbels). `varies` says that other stretches are larger. `volume` is that of the solid.
    """

    frame: Frame
    length: float
    section: Section
    volume: float
    varies: bool = False
    cuts: tuple[Cut, ...] = ()
    openings: tuple[Opening, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def opened_area(self) -> float:
        """Of a wall's elevation."""
        return sum((one.x_max - one.x_min) * (one.z_max - one.z_min) for one in self.openings)


@dataclass(frozen=True, slots=True)
class Part:
    """An element that belongs to a member. `role` is `corbel`, `plate`, `embed`, `bolt`, `bar` or `other`."""

    global_id: str
    name: str
    role: str


@dataclass(frozen=True, slots=True, eq=False)
class Member:
    """`origins` has an entry for each stated setting and for `kind`, `mark`, `storey` and `section`.

    `mark` is a position number that equal members share. `aliases` are other texts that a force table may know the
    member by, such as its Tag or the GlobalId of its assembly. `obstacle` is why reading rules out any check;
    `body` is None only with one. `modelled` holds the bars in the model, and `unread_bars` says why some of them
    could not be read. `modelled_bars` are all of them one by one, in the member's axes. `notes` are sentences that go
    among the assumptions of the result.
    """

    global_id: str
    name: str
    kind: Kind
    material: Material
    body: Body | None
    ifc_class: str = ""
    mark: str | None = None
    storey: str | None = None
    profile: str | None = None
    settings: Settings = field(default_factory=Settings)
    origins: Mapping[str, Origin] = field(default_factory=dict)
    aliases: tuple[str, ...] = ()
    parts: tuple[Part, ...] = ()
    obstacle: Reason | None = None
    modelled: Cage | None = None
    unread_bars: Reason | None = None
    notes: tuple[str, ...] = ()
    brackets: tuple[Bracket, ...] = ()
    modelled_bars: tuple[ModelledBar, ...] = ()

    @property
    def label(self) -> str:
        """What a meeting calls the member."""
        return self.mark or self.name.strip() or self.global_id


def is_concrete(member: Member) -> bool:
    return member.material.kind is MaterialKind.CONCRETE
