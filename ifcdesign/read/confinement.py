"""Keeps the readers to the files that were uploaded, when the project file comes from somebody else's machine.

The guard sits where files are opened, not where they are named, so it holds for every key that names one.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from ifcdesign.structure.problems import InputError

_PERMITTED: ContextVar[frozenset[Path] | None] = ContextVar("permitted_files", default=None)


@contextmanager
def confined_to(files: Iterable[Path]) -> Iterator[None]:
    before = _PERMITTED.set(frozenset(files))
    try:
        yield
    finally:
        _PERMITTED.reset(before)


def require_permitted(path: Path) -> None:
    """Never asks the disk: that would tell whether the file exists, or call the machine that a network path names."""
    permitted = _PERMITTED.get()
    if permitted is not None and path not in permitted:
        problem = "The project file names this file, but an uploaded project file cannot name files on the server."
        raise InputError(path, problem, "Remove the entry, or check the model with the command.")
