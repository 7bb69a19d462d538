"""The published form of one member. Attribute names are the JSON keys."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Source
from ifcdesign.structure.result import Basis, Status
from ifcdesign.structure.section import Shape
from ifcdesign.write.records import Pair, Record, Scalar, Sparse, Text, Triple, encodable


class MaterialInfo(Record):
    kind: MaterialKind
    grade: Text | None
    name: Text
    """The model's own text."""


class SectionInfo(Record):
    shape: Shape
    b_mm: float
    """Along y. A wall's thickness."""
    h_mm: float
    """Along z. A wall's length."""
    area_mm2: float


class Axes(Record):
    """Unit axes in world coordinates. A member's start from the centroid of its section."""

    origin_mm: Triple
    x: Triple
    y: Triple
    z: Triple


class PartInfo(Record):
    global_id: Text
    name: Text
    role: str


class InputInfo(Record):
    """One input of the verdict and where it came from. A unit is part of the name."""

    name: str
    value: Annotated[Scalar, BeforeValidator(encodable)]
    source: Source
    detail: Text


class CheckInfo(Record):
    """One verification at its governing place."""

    id: str
    title: Text
    part: Text | None
    clause: str
    status: Literal["pass", "fail", "not_checked"]
    detailing: bool
    """A detailing rule can fail the member but does not set its utilisation."""
    demand: float | None
    resistance: float | None
    unit: str
    utilisation: float | None
    """Above 1 exactly when the check fails. 99 stands for no resistance."""
    combination: Text | None
    position: float | None
    """From 0 at the start of the member to 1 at its end."""
    forces: dict[str, float | None] | None
    """The governing row, keyed as the columns of the force table."""
    values: dict[str, Scalar]
    """Intermediate figures, with the unit in the name. Null where one is not finite."""
    remark: Text | None
    reason: Text | None
    """Why the check did not run."""
    reason_code: str | None


class DetailInfo(Record):
    """A requirement or a figure for the drawing, which is no verdict."""

    id: str
    title: Text
    clause: Text
    """The clause, or the catalogue with its edition."""
    text: Text
    values: dict[str, Scalar]
    """The figures of the text, with the unit in the name."""


class BarInfo(Record):
    y_mm: float
    z_mm: float
    diameter_mm: float


class Reinforcement(Record):
    source: BarSource
    summary: Text
    cover_mm: float | None
    bars: list[BarInfo]
    """The main bars at the position of the governing check, or at midlength."""


class TrussMemberInfo(Record):
    start: str
    end: str
    force_kN: float | None
    """Positive in a tie."""


class TrussInfo(Record):
    """A strut-and-tie model, as (x, z) in the axes of its joint."""

    combination: Text | None
    nodes_mm: dict[str, Pair]
    members: list[TrussMemberInfo]
    loads_kN: dict[str, Pair]
    """The outside forces on the nodes, reactions included."""


class JointInfo(Record):
    """A part of its host. Its checks are those whose `part` is its name."""

    name: Text
    kind: str
    """corbel, dapped_end, brace_joint or ties."""
    sizes: dict[str, float | None]
    others: list[Text]
    """The GlobalIds of the members that meet the host there."""
    source: BarSource | None
    summary: Text
    axes: Axes
    outline_mm: list[Pair]
    truss: TrussInfo | None


class LoadSource(Record):
    """An element that rests on the member, and the characteristic vertical load that it puts there."""

    global_id: Text
    label: Text
    """Its kind with its mark or name."""
    loads_kN: dict[Text, float | None]
    """By load case, positive downward."""


class MemberInfo(Sparse):
    global_id: Text
    name: Text
    mark: Text | None
    kind: Kind
    ifc_class: str
    storey: Text | None
    material: MaterialInfo
    section: SectionInfo | None
    length_mm: float | None
    """A wall's height."""
    status: Status
    verdict: str
    """The status in words, for people."""
    utilisation: float | None
    """The largest of the resistance checks."""
    basis: Basis
    forces_from: str | None
    reason: Text | None
    """Why the member or some of its checks have no verdict, and the mend."""
    reason_code: str | None
    """The stable code of the first reason."""
    accepted: Text | None
    """The user's grounds for accepting a failing member."""
    remedy: Text | None
    assumptions: list[Text]
    not_covered: list[Text]
    """Checks that concern the member and that the program does not offer."""
    inputs: list[InputInfo]
    loads: dict[Text, dict[str, float | None]] | None = None
    """Our own characteristic forces by load case: at the largest moment of a beam or slab, else at the foot."""
    load_sources: list[LoadSource] | None = None
    """Where the vertical load of the take-down came from, the largest first. Its own weight comes on top."""
    checks: list[CheckInfo]
    details: list[DetailInfo]
    reinforcement: Reinforcement | None
    parts: list[PartInfo]
    joints: list[JointInfo] = Field(default=[])
    axes: Axes | None
