"""The data folder: one SQLite file of records, and a folder of files for each job."""

import re
import shutil
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ifcdesign.service.records import Record, Report
from ifcdesign.structure.problems import InputError

VERSION = 1
MOST_INTERRUPTIONS = 3
ID_PATTERN = "^[0-9a-f]{32}$"

_TABLES = """
CREATE TABLE jobs (number INTEGER PRIMARY KEY, id TEXT UNIQUE NOT NULL, state TEXT NOT NULL, record TEXT NOT NULL);
CREATE INDEX jobs_by_state ON jobs (state, number);
"""
_UNFINISHED = "state IN ('queued', 'running')"
_WAIT_FOR_LOCK_S = 2.0


class Store:
    """Safe to use from any thread. Every change is on the disk when its method returns."""

    def __init__(self, folder: Path, *, room: int) -> None:
        self._jobs, self._room = folder.resolve() / "jobs", room
        self._lock = threading.RLock()
        self._database = _opened(folder)

    def close(self) -> None:
        with self._lock:
            self._database.close()

    def inputs(self, job_id: str) -> Path:
        return self._jobs / job_id / "in"

    def outputs(self, record: Record) -> Path:
        """Each attempt has its own, so a worker that outlived its server cannot write among the files of the rerun."""
        return self._jobs / record.id / f"out-{record.attempt}"

    def is_full(self) -> bool:
        return bool(self._rows(f"SELECT count(*) FROM jobs WHERE {_UNFINISHED}")[0][0] >= self._room)

    def add(self, record: Record) -> bool:
        """False if the queue is full."""
        with self._transaction():
            if self.is_full():
                return False
            row = record.id, record.state, record.model_dump_json()
            self._rows("INSERT INTO jobs (id, state, record) VALUES (?, ?, ?)", *row)
            return True

    def get(self, job_id: str) -> Record | None:
        return next(iter(self._records("WHERE id = ?", job_id)), None)

    def newest(self, limit: int, offset: int) -> list[Record]:
        return self._records("ORDER BY number DESC LIMIT ? OFFSET ?", limit, offset)

    def running(self) -> list[Record]:
        return self._records("WHERE state = 'running'")

    def is_running(self, job_id: str) -> bool:
        return bool(self._rows("SELECT 1 FROM jobs WHERE id = ? AND state = 'running'", job_id))

    def claim(self) -> Record | None:
        """The next job to run. One on its last chance runs alone, so that no other is blamed if the server dies."""
        with self._transaction():
            waiting, running = self._records("WHERE state = 'queued' ORDER BY number LIMIT 1"), self.running()
            if not waiting or (running and any(map(_is_on_last_chance, (*waiting, *running)))):
                return None
            claimed = waiting[0].running()
            self._put(claimed)
            return claimed

    def update(self, record: Record) -> bool:
        """Changes a running job. False if it was cancelled or deleted meanwhile."""
        with self._transaction():
            if running := self.is_running(record.id):
                self._put(record)
            return running

    def cancel(self, job_id: str) -> Record | None:
        """None if no such job is queued or running."""
        with self._transaction():
            for record in self._records(f"WHERE id = ? AND {_UNFINISHED}", job_id):
                cancelled = record.ended(Report(error="The job was cancelled.", cancelled=True))
                self._put(cancelled)
                return cancelled
            return None

    def delete(self, job_id: str) -> None:
        with self._transaction():
            self._rows("DELETE FROM jobs WHERE id = ?", job_id)
        self.tidy(job_id)

    def tidy(self, job_id: str) -> None:
        """Removes the files that no record stands for. What Windows holds open goes at the next start."""
        record = self.get(job_id)
        wanted = self.outputs(record) if record and record.state == "done" else None
        for folder in (self._jobs / job_id).glob("out-*") if record else [self._jobs / job_id]:
            if folder != wanted:
                shutil.rmtree(folder, ignore_errors=True)

    def recover(self) -> None:
        """At the start: the jobs that were running when the server died go back to their places in the queue."""
        for record in self.running():
            record.interruptions += 1
            error = (
                f"The server stopped {MOST_INTERRUPTIONS} times while it ran this job, so the job was given up. "
                "The model may need more memory than the server has."
            )
            given_up = record.interruptions >= MOST_INTERRUPTIONS
            self.update(record.ended(Report(error=error)) if given_up else record.queued_again())
        for folder in list(self._jobs.iterdir()):
            if re.match(ID_PATTERN, folder.name):
                self.tidy(folder.name)

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._lock, self._database:
            yield

    def _put(self, record: Record) -> None:
        row = record.state, record.model_dump_json(), record.id
        self._rows("UPDATE jobs SET state = ?, record = ? WHERE id = ?", *row)

    def _records(self, clause: str, *values: object) -> list[Record]:
        rows = self._rows(f"SELECT record FROM jobs {clause}", *values)
        return [Record.model_validate_json(str(text)) for (text,) in rows]

    def _rows(self, statement: str, *values: object) -> list[sqlite3.Row]:
        with self._lock:
            return self._database.execute(statement, values).fetchall()


def _is_on_last_chance(record: Record) -> bool:
    return record.interruptions >= MOST_INTERRUPTIONS - 1


def _opened(folder: Path) -> sqlite3.Connection:
    """The connection keeps its lock on the file until the process ends, however it ends."""
    another = "Choose another folder with --data."
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "jobs").mkdir(exist_ok=True)
        database = sqlite3.connect(folder / "jobs.sqlite", timeout=_WAIT_FOR_LOCK_S, check_same_thread=False)
        database.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT;")
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if version == 0:
            database.executescript(f"BEGIN; {_TABLES} PRAGMA user_version = {VERSION}; COMMIT;")
    except OSError as error:
        raise InputError(folder, f"The data folder cannot be used ({error.strerror}).", another) from None
    except sqlite3.Error as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise InputError(folder, "Another server is using this data folder.", another) from None
        raise InputError(folder / "jobs.sqlite", f"The list of jobs cannot be opened ({error}).", another) from None
    if version > VERSION:
        database.close()
        problem = f"The data folder is of version {version}, and this ifcdesign reads up to version {VERSION}."
        raise InputError(folder, problem, "Upgrade ifcdesign, or choose another folder with --data.")
    return database
