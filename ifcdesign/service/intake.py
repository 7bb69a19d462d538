"""Turns an upload into a queued job."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO, NamedTuple

from fastapi import HTTPException, UploadFile
from pydantic import ConfigDict, Field

from ifcdesign.service.names import stored_name
from ifcdesign.service.records import Choices, Input, Record, Role
from ifcdesign.service.store import ID_PATTERN, Store

MOST_FORCE_FILES = 50


class Upload(Choices):
    # A misspelt `forces` would otherwise give a check on estimated forces.
    model_config = ConfigDict(extra="forbid")

    model: UploadFile = Field(description="An .ifc or .ifczip file.")
    forces: list[UploadFile] = Field([], max_length=MOST_FORCE_FILES, description="Force tables, CSV or xlsx.")
    project: UploadFile | None = Field(None, description="The settings, as in project.toml.")
    previous: UploadFile | None = Field(None, description="The BCF issues of the last revision, to carry on.")
    revises: str | None = Field(
        None, pattern=ID_PATTERN, description="An earlier job, whose issues, forces and settings carry on."
    )


class _Source(NamedTuple):
    role: Role
    name: str | None
    content: IO[bytes] | Path


def queue_full() -> HTTPException:
    return HTTPException(429, "The queue is full. Try again when some jobs have finished.", {"Retry-After": "30"})


def accept(upload: Upload, earlier: Record | None, store: Store) -> Record:
    """When this returns, the job and its files are on the disk."""
    sources = list(_uploaded(upload))
    if earlier:
        replaced = {source.role for source in sources}
        sources += [source for source in _left_by(earlier, store) if source.role not in replaced]
    job_id = secrets.token_hex(16)
    try:
        inputs = _saved(sources, store.inputs(job_id))
        record = Record(id=job_id, inputs=inputs, choices=_choices(upload, earlier), revises=upload.revises)
        if not store.add(record):
            raise queue_full()
    except BaseException:
        store.tidy(job_id)
        raise
    return record


def _uploaded(upload: Upload) -> Iterator[_Source]:
    yield _Source("model", upload.model.filename, upload.model.file)
    optional: dict[Role, list[UploadFile | None]] = {
        "forces": [*upload.forces],
        "project": [upload.project],
        "previous": [upload.previous],
    }
    for role, files in optional.items():
        # A browser sends a file field that was left alone as a part with no name and no content.
        yield from (_Source(role, file.filename, file.file) for file in files if file and (file.filename or file.size))


def _left_by(earlier: Record, store: Store) -> Iterator[_Source]:
    """A job that failed wrote no issues, and hands on those that it was given."""
    issues = earlier.output(".bcf")
    for each in earlier.inputs:
        if not (issues and each.role == "previous"):
            yield _Source(each.role, each.name, store.inputs(earlier.id) / each.name)
    if issues:
        yield _Source("previous", issues, store.outputs(earlier) / issues)


def _choices(upload: Upload, earlier: Record | None) -> Choices:
    """The form wins over the project file, so an old form must not outlive the file that it was filled in for."""
    kept = {} if earlier is None else earlier.choices.stated("lang") if upload.project else earlier.choices.stated()
    if upload.category and upload.category != kept.get("category"):
        kept.pop("imposed_kPa", None)
    return Choices.model_validate(kept | upload.stated())


def _saved(sources: list[_Source], folder: Path) -> list[Input]:
    inputs: list[Input] = []
    try:
        folder.mkdir(parents=True)
        for role, sent, content in sources:
            name = stored_name(sent, role, [each.name for each in inputs])
            _copy(content, folder / name)
            inputs.append(Input(role=role, name=name, kept=isinstance(content, Path)))
    except OSError as error:
        raise HTTPException(507, f"The server cannot store the files ({error.strerror}).") from error
    return inputs


def _copy(content: IO[bytes] | Path, path: Path) -> None:
    with ExitStack() as stack:
        try:
            source = stack.enter_context(content.open("rb")) if isinstance(content, Path) else content
        except FileNotFoundError:
            raise HTTPException(409, "The files of the earlier job have been deleted.") from None
        target = stack.enter_context(path.open("xb"))
        shutil.copyfileobj(source, target)
        target.flush()
        os.fsync(target.fileno())
