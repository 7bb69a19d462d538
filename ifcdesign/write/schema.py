"""The published form of the results. Attribute names are the JSON keys; docs/results.schema.json is made from this."""

import json
from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, SerializerFunctionWrapHandler, model_serializer

from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Source
from ifcdesign.structure.result import Basis, Status
from ifcdesign.structure.revision import Change
from ifcdesign.structure.section import Shape


def _encodable(text: object) -> object:
    """Undecodable bytes in a name reach us as lone surrogates, which UTF-8 cannot hold."""
    return text.encode("utf-8", "replace").decode("utf-8") if isinstance(text, str) and not text.isascii() else text


Text = Annotated[str, BeforeValidator(_encodable)]
Scalar = bool | float | str | None
Pair = tuple[float, float]
Triple = tuple[float, float, float]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, use_enum_values=True)


class Sparse(Record):
    """A key whose default is None is left out while it has no value."""

    @model_serializer(mode="wrap")
    def _without_absent(self, serialise: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        # A return type would replace the fields in the JSON Schema.
        fields = type(self).model_fields
        return {key: value for key, value in serialise(self).items() if value is not None or fields[key].is_required()}


class Program(Record):
    name: str
    version: str


class PluginInfo(Record):
    """An entry point of another package, in the group `ifcdesign.<group>`."""

    group: Literal["checks", "force_readers", "annexes"]
    name: Text
    package: Text
    version: Text


class ModelInfo(Record):
    """The IFC file that was checked."""

    file: Text
    ifc_schema: Text
    exporter: Text
    project_id: Text
    project_name: Text


class Override(Record):
    """An annex value that the project file replaced."""

    name: Text
    value: float | dict[str, float]
    replaces: float | dict[str, float]


class AnnexInfo(Record):
    id: Text
    title: Text
    overrides: list[Override]


class Summary(Record):
    """Counts of members. The last three count subsets of the four statuses."""

    members: int
    ignored: int
    passed: int
    failed: int
    incomplete: int
    not_checked: int
    passed_with_suggested_bars: int
    estimated: int
    accepted: int


class RunWarning(Record):
    code: str
    message: Text
    global_id: Text | None


class CaseBalance(Record):
    applied_kN: float | None
    reached_ground_kN: float | None


class BalanceInfo(CaseBalance):
    """The permanent load that our own analysis put on, and what of it reached the ground."""

    cases: dict[Text, CaseBalance]
    """The same for each load case."""


class FindingInfo(Record):
    """A fault of the model or of the building as a whole."""

    code: str
    title: Text
    text: Text
    global_ids: list[Text]


class SwayInfo(Record):
    """One block along one of its own axes."""

    direction: str
    bearing_deg: float | None
    """From world X."""
    wind_kN: float | None
    base_shear_kN: float | None
    """The characteristic wind and the sway imperfection."""
    overturning: float | None
    second_order: float | None
    """Both ratios should stay under 1."""
    braced: bool
    held_by: list[str]
    """Any of walls, braces, frames and masts. Empty where nothing holds the block."""


class StabilityInfo(Record):
    """Floors that hang together, and the members under them. The figures are estimates."""

    name: Text
    height_mm: float | None
    storeys: int
    peak_pressure_kPa: float | None
    inclination: float | None
    sways: list[SwayInfo]


class IgnoredElement(Record):
    """An element that is no member."""

    global_id: Text
    name: Text
    ifc_class: str
    reason: str
    """A stable code."""
    detail: Text
    host: Text | None
    """The GlobalId of the member that it is a part of."""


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
    value: Annotated[Scalar, BeforeValidator(_encodable)]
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
    joints: list[JointInfo] = []
    axes: Axes | None


class MemberChangeInfo(Record):
    global_id: Text
    label: Text
    change: Change
    before: float | None
    """The worst failing ratio of the last revision."""


class ChangesInfo(Record):
    """What has become of the members that fail, or failed in the BCF file given as --previous."""

    previous: Text
    counts: dict[str, int]
    members: list[MemberChangeInfo]


class Results(Sparse):
    """The results of one ifcdesign run. Later versions may add keys without changing `format`."""

    format: Literal[1]
    program: Program
    plugins: list[PluginInfo] = []
    """The plug-ins that had a part in these results."""
    time: datetime
    model: ModelInfo
    annex: AnnexInfo
    consequence_class: str | None
    summary: Summary
    changes: ChangesInfo | None = None
    warnings: list[RunWarning]
    balance: BalanceInfo | None = None
    stability: list[StabilityInfo]
    findings: list[FindingInfo]
    assumptions: list[Text]
    """What our own analysis assumed for the whole building."""
    ignored: list[IgnoredElement]
    members: list[MemberInfo]


def json_schema() -> str:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **Results.model_json_schema()}
    return json.dumps(schema, indent=2) + "\n"


if __name__ == "__main__":
    print(json_schema(), end="")
