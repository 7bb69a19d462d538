"""The project file, `project.toml`."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, PrivateAttr, field_validator, model_validator

from ifcdesign.read.forces.options import ForceOptions
from ifcdesign.read.grades import read_mapping
from ifcdesign.read.office_rules import OfficeRule
from ifcdesign.read.rules import load_rules
from ifcdesign.read.settings import WrittenSettings
from ifcdesign.read.toml_file import Location, TomlFile, entry_name, read_toml
from ifcdesign.read.typed import plain, shown, spelled
from ifcdesign.read.validation import BadValue, keys_of, validated
from ifcdesign.structure.annex import Occupancy, Use
from ifcdesign.structure.issues import IssueSettings
from ifcdesign.structure.problems import InputError
from ifcdesign.structure.stability import WindSite

Category = Literal["A", "B", "C", "C1", "C2", "C3", "C4", "C5", "D", "D1", "D2", "E", "E1", "F", "G", "H"]


def _known_material(text: str) -> str:
    read_mapping(text)
    return text


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Site(_Table):
    snow_kPa: float | None = Field(None, ge=0, le=20)
    wind_m_s: float | None = Field(None, ge=0, le=60)
    terrain: Literal["0", "I", "II", "III", "IV"] | None = None
    ground_level_m: float | None = Field(None, ge=-10_000, le=10_000)
    wind_correlation: bool = False

    @property
    def wind(self) -> WindSite:
        level = None if self.ground_level_m is None else self.ground_level_m * 1000
        return WindSite(self.wind_m_s, self.terrain, level, self.wind_correlation)


class Robustness(_Table):
    use: Use | None = None
    storeys: int | None = Field(None, ge=1, le=200)
    basements: int | None = Field(None, ge=0, le=20)
    height_m: float | None = Field(None, gt=0, le=1000)


class Issues(_Table):
    author: str = Field("ifcdesign", max_length=250)
    assignee: str = Field("", max_length=250)
    due_date: date | None = None
    due_days: int | None = Field(None, ge=0, le=3650)

    @field_validator("due_date", mode="before")
    @classmethod
    def _date(cls, written: object) -> date:
        """In 1/2/2027, the day cannot be told from the month."""
        if isinstance(written, date):
            return written.date() if isinstance(written, datetime) else written
        text = plain(str(written)).replace("/", "-")
        dotted = re.fullmatch(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})", text)
        with suppress(ValueError):
            return date(*map(int, reversed(dotted.groups()))) if dotted else datetime.fromisoformat(text).date()
        raise ValueError(f"{shown(written)} is not a date that can be read one way only. Write it as 2027-01-15.")

    @model_validator(mode="after")
    def _one_due_date(self) -> "Issues":
        if self.due_date and self.due_days is not None:
            raise ValueError("Both due_date and due_days are given. Keep one.")
        return self

    @property
    def settings(self) -> IssueSettings:
        return IssueSettings(self.author, self.assignee, self.due_date, self.due_days)


class FloorEntry(_Table):
    select: str
    category: Category | None = None
    imposed_kPa: float | None = Field(None, ge=0, le=200)
    finishes_kPa: float | None = Field(None, ge=0, le=100)
    span: Literal["x", "y", "two-way"] | float | None = None


class MemberEntry(WrittenSettings):
    select: str


class ExporterMap(_Table):
    """Where else to look for a value, as `Set.Property` or `Property`. These come before the shipped places."""

    mark: tuple[str, ...] = ()
    profile: tuple[str, ...] = ()
    grade: tuple[str, ...] = ()
    rebar_grade: tuple[str, ...] = ()
    exposure: tuple[str, ...] = ()
    design_life_years: tuple[str, ...] = ()
    fire: tuple[str, ...] = ()
    cover_to_links: tuple[str, ...] = ()
    cover_to_main_bars: tuple[str, ...] = ()
    load_bearing: tuple[str, ...] = ()
    precast: tuple[str, ...] = ()


class Project(_Table):
    """`parameters` is as the user wrote it: `read_design_basis` checks it against the annex."""

    path: Path | None = Field(None, exclude=True)
    # Replaces values of rules/loads.toml. The form of the service sets it; a file uses [[floors]].
    load_defaults: dict[str, str | float] = Field(default_factory=dict, exclude=True)
    annex: str | None = None
    consequence_class: Literal["CC1", "CC2", "CC3", "CC2a", "CC2b", "CC3a", "CC3b"] | None = None
    execution_class: Literal[1, 2, 3] | None = None
    tolerance_class: Literal[1, 2] | None = None
    parameters: dict[str, Any] = Field(default_factory=dict)
    site: Site = Field(default_factory=Site)
    robustness: Robustness = Field(default_factory=Robustness)
    issues: Issues = Field(default_factory=Issues)
    floors: tuple[FloorEntry, ...] = ()
    members: tuple[MemberEntry, ...] = ()
    materials: dict[str, Annotated[str, AfterValidator(_known_material)]] = Field(default_factory=dict)
    catalogues: dict[str, str] = Field(default_factory=dict)
    properties: ExporterMap = Field(default_factory=ExporterMap)
    forces: ForceOptions = Field(default_factory=ForceOptions)
    rules: tuple[OfficeRule, ...] = ()
    rule_files: tuple[str, ...] = ()
    _file: TomlFile | None = PrivateAttr(None)

    @field_validator("annex")
    @classmethod
    def _annex(cls, name: str | None) -> str | None:
        if name and not name.isprintable():
            raise ValueError(f"{shown(name)} has a backslash inside double quotes. Write the path with /.")
        return name

    @property
    def occupancy(self) -> Occupancy:
        stated = self.robustness
        height = stated.height_m and stated.height_m * 1000
        return Occupancy(stated.use, stated.storeys, stated.basements, height, self.site.wind.ground_level)

    def beside(self, name: str) -> Path:
        """A file that the project names, as a path that may have been written on Windows."""
        return (self.path.parent if self.path else Path()) / name.replace("\\", "/")

    def refuse(self, location: Location, problem: str, mend: str) -> InputError:
        """The error for an entry whose fault shows only later, such as `("members", 0, "select")`."""
        if self._file:
            return self._file.refuse(location, problem, mend)
        return InputError(self.path or "project", problem, mend, entry_name(location))


def read_project(path: Path | None) -> Project:
    """The project in a file, or with None the defaults."""
    if path is None:
        return Project()
    file = read_toml(path)
    try:
        project = validated(Project, file.data).model_copy(update={"path": path})
    except BadValue as fault:
        raise file.refuse(fault.location, fault.problem, misplaced(fault.location) or fault.mend) from None
    project._file = file
    return project


def misplaced(location: Location) -> str | None:
    """The mend for a good key under the wrong heading, which is the commonest slip in TOML."""
    homes: dict[str, Collection[str]] = {
        "": keys_of(Project),
        "[[members]]": keys_of(MemberEntry),
        "[site]": keys_of(Site),
        "[robustness]": keys_of(Robustness),
        "[issues]": keys_of(Issues),
        "[[floors]]": keys_of(FloorEntry),
        "[parameters]": load_rules("annexes/parameters"),
    }
    names = [step for step in location if isinstance(step, str)]
    here = next((heading for heading in homes if heading.strip("[]") == ".".join(names[:-1])), None)
    found = [heading for heading, keys in homes.items() if names and spelled(names[-1], keys)]
    if here is None or not found or here in found:
        return None
    return f"Move it under {found[0]}." if found[0] else "Move it above the first [heading]."
