"""What the HTTP interface answers. Attribute names are the JSON keys."""

from datetime import datetime
from urllib.parse import quote

from pydantic import BaseModel, Field

from ifcdesign.service.records import Choices, Input, Progress, Record, State

_STAGES: dict[State, Progress] = {
    "queued": Progress(stage="Waiting"),
    "done": Progress(stage="Done", done=1, total=1),
    "failed": Progress(stage="Failed"),
}


class Problem(BaseModel):
    detail: str


class Accepted(BaseModel):
    id: str
    state: State


class Job(Accepted):
    model: str = Field(description="The name under which the model is stored. The outputs have its stem.")
    progress: Progress
    error: str | None = Field(description="Why the job failed.")
    cancelled: bool
    summary: dict[str, int] | None = Field(description="The counts of members, as in the results file.")
    changes: dict[str, int] | None = Field(description="Members by what has changed since the last revision.")
    files: dict[str, str] = Field(description="The address of each output, by its name.")
    report: str | None = Field(description="The address of the report.")
    inputs: list[Input]
    settings: Choices
    revises: str | None
    created: datetime
    started: datetime | None
    finished: datetime | None


def view_of(record: Record, progress: Progress) -> Job:
    """`progress` counts only while the job is running."""
    files = {name: f"/api/jobs/{record.id}/files/{quote(name, safe='')}" for name in record.report.files}
    return Job(
        **record.model_dump(include={"id", "state", "inputs", "revises", "created", "started", "finished"}),
        **record.report.model_dump(exclude={"files"}),
        model=record.names("model")[0],
        progress=_STAGES.get(record.state, progress),
        files=files,
        report=files.get(record.output(".html") or ""),
        settings=record.choices,
    )
