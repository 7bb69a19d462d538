"""What is kept of a job. Records are stored as JSON, so a field added later needs a default."""

from datetime import UTC, datetime
from typing import Annotated, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from ifcdesign.read.typed import to_number
from ifcdesign.structure.options import Language

State = Literal["queued", "running", "done", "failed"]
Role = Literal["model", "forces", "project", "previous"]
FloorCategory = Literal["A", "B", "C1", "C2", "C3", "C4", "C5", "D1", "D2", "E1", "F", "G"]

_TYPED = BeforeValidator(lambda value: to_number(value))


class Choices(BaseModel):
    """The short form. What it leaves out comes from the project file, or else is the default."""

    annex: Literal["fi", "en"] | None = None
    consequence_class: Literal["CC1", "CC2", "CC3", "CC2a", "CC2b", "CC3a", "CC3b"] | None = None
    category: FloorCategory | None = Field(None, description="Of floors for which the project file states none.")
    imposed_kPa: Annotated[float, Field(ge=0, le=50), _TYPED] | None = Field(
        None, description="Replaces the annex's imposed load for `category`."
    )
    finishes_kPa: Annotated[float, Field(ge=0, le=100), _TYPED] | None = Field(
        None, description="On floors for which the project file states none."
    )
    snow_kPa: Annotated[float, Field(ge=0, le=20), _TYPED] | None = Field(None, description="On the ground.")
    wind_m_s: Annotated[float, Field(ge=0, le=60), _TYPED] | None = None
    terrain: Literal["0", "I", "II", "III", "IV"] | None = None
    lang: Language | None = Field(None, description="Of the topics and the report.")

    def stated(self, *keys: str) -> dict[str, str | float]:
        """The values that were given, of all keys or of those named."""
        return self.model_dump(include=set(keys or Choices.model_fields), exclude_none=True)


class Input(BaseModel):
    model_config = ConfigDict(frozen=True)

    role: Role
    name: str
    kept: bool = Field(False, description="Whether it came from the job that this one revises.")


class Progress(BaseModel):
    stage: str
    done: int = 0
    total: int = Field(0, description="0 where the steps of the stage are not counted.")


class Report(BaseModel):
    """What a worker has to say at its end: an error, or what it found and wrote."""

    error: str | None = None
    cancelled: bool = False
    summary: dict[str, int] | None = None
    changes: dict[str, int] | None = None
    files: list[str] = Field(default_factory=list)


class Record(BaseModel):
    """`attempt` counts the starts. `interruptions` counts those of them during which the server died."""

    id: str
    inputs: list[Input]
    choices: Choices
    revises: str | None = None
    state: State = "queued"
    created: datetime = Field(default_factory=lambda: datetime.now(UTC))
    started: datetime | None = None
    finished: datetime | None = None
    attempt: int = 0
    interruptions: int = 0
    worker: int | None = None
    report: Report = Field(default_factory=Report)

    def names(self, role: Role) -> list[str]:
        return [each.name for each in self.inputs if each.role == role]

    def output(self, suffix: str) -> str | None:
        return next((name for name in self.report.files if name.endswith(suffix)), None)

    def running(self) -> Self:
        return self.model_copy(update={"state": "running", "started": datetime.now(UTC), "attempt": self.attempt + 1})

    def queued_again(self) -> Self:
        return self.model_copy(update={"state": "queued", "started": None})

    def ended(self, report: Report) -> Self:
        state = "failed" if report.error else "done"
        return self.model_copy(update={"state": state, "finished": datetime.now(UTC), "report": report})
