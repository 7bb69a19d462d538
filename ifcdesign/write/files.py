"""Puts a set of files on disk: all of them or none."""

import errno
import os
import secrets
import shutil
import stat
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ifcdesign.structure.interrupts import interrupts_deferred
from ifcdesign.structure.problems import InputError

_FOLDER_MEND = "Choose a folder that you can write to and that has room, with --out."
_FILE_MEND = "Close it in any program that has it open, or choose another folder with --out."
# In seconds. On Windows, a virus scanner or a syncing program holds each new file for a moment.
_PAUSES = (0.02, 0.1, 0.3)


def write_together(folder: Path, contents: Mapping[Path, bytes | Iterable[bytes]]) -> None:
    """After an error or an interrupt, the files of the folder are all as they were before, or all new."""
    fresh = {path: _temporary(folder) for path in contents}
    earlier = {path: _temporary(folder) for path in contents if os.path.lexists(path)}
    try:
        with _refused(folder, "Cannot write to this folder", _FOLDER_MEND):
            folder.mkdir(parents=True, exist_ok=True)
            for path, content in contents.items():
                _write(fresh[path], content)
        for path, spare in earlier.items():
            with _refused(path, "Cannot replace this file", _FILE_MEND):
                shutil.copy2(path, spare)
        with interrupts_deferred():
            _swap(fresh, earlier)
    finally:
        with interrupts_deferred():
            _remove((*fresh.values(), *earlier.values()))


def _temporary(folder: Path) -> Path:
    return folder / f".ifcdesign-{secrets.token_hex(6)}.tmp"


def _write(path: Path, content: bytes | Iterable[bytes]) -> None:
    # Not tempfile, whose files only their owner can read.
    with path.open("xb") as stream:
        stream.writelines([content] if isinstance(content, bytes) else content)
        stream.flush()
        os.fsync(stream.fileno())


def _swap(fresh: Mapping[Path, Path], earlier: Mapping[Path, Path]) -> None:
    try:
        for path, temporary in fresh.items():
            with _refused(path, "Cannot replace this file", _FILE_MEND):
                _replace(temporary, path)
    except BaseException as error:
        done = [path for path, temporary in fresh.items() if not temporary.exists()]
        if stuck := [path for path in done if not _put_back(path, earlier.get(path))]:
            names = ", ".join(path.name for path in stuck)
            problem = f"The outputs could be neither finished nor taken back, so only {names} are of this run."
            raise InputError(stuck[0].parent, problem, "Close them all in other programs, and run again.") from error
        raise


def _replace(source: Path, target: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def _put_back(path: Path, spare: Path | None) -> bool:
    try:
        if spare:
            _replace(spare, path)
        else:
            path.unlink()
    except OSError:
        return False
    return True


def _remove(leftovers: Iterable[Path]) -> None:
    for path in leftovers:
        # Windows does not delete the copy of a read-only file.
        with suppress(OSError):
            path.chmod(stat.S_IWRITE)
        with suppress(OSError):
            path.unlink()


@contextmanager
def _refused(path: Path, problem: str, mend: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        is_full = error.errno == errno.ENOSPC
        raise InputError(path, f"{problem} ({error.strerror or error}).", _FOLDER_MEND if is_full else mend) from error
