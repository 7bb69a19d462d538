"""The published form of the results. Attribute names are the JSON keys; docs/results.schema.json is made from this."""

import json
from datetime import datetime
from typing import Literal

from pydantic import Field

from ifcdesign.structure.revision import Change
from ifcdesign.write.member_schema import (
    MemberInfo,
)
from ifcdesign.write.records import Record, Sparse, Text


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
    plugins: list[PluginInfo] = Field(default=[])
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
