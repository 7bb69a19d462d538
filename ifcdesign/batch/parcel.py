"""One model with all that its check reads, as bytes, for a machine that shares no disk with this one.

The project file, the annex, the catalogues, the rules and the earlier BCF are read here, and travel inside the job.
"""

import io
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any, TypeVar

from ifcdesign.batch.ending import Ending, attempt
from ifcdesign.structure.entry_points import installed_plugins
from ifcdesign.structure.problems import InputError
from ifcdesign.structure.version import __version__
from ifcdesign.structure.workers import VARIABLE

if TYPE_CHECKING:
    from ifcdesign.job import Job
    from ifcdesign.read.forces.options import FileOptions

Options = TypeVar("Options", bound="FileOptions")
# How the check ended, and the files that it wrote, by name.
Reply = tuple[Ending, dict[str, bytes]]

_MOST_BYTES = 2**30


@dataclass(frozen=True, slots=True)
class File:
    """`shown` is its path as the user gave it."""

    shown: str
    name: str
    content: bytes

    @classmethod
    def read(cls, path: Path) -> "File":
        try:
            if path.stat().st_size > _MOST_BYTES:
                raise InputError(path, "The file is over 1 GB.", "Export it in parts.")
            return cls(str(path), path.name, path.read_bytes())
        except FileNotFoundError:
            raise InputError(path, "There is no such file.", "Check the name and the folder.") from None
        except OSError as error:
            raise InputError(path, f"The file cannot be read ({error.strerror}).", "Check the path.") from None


@dataclass(frozen=True, slots=True)
class Common:
    """What all models share. `job` is pickled, and `mappings` are by their names in the project file."""

    software: tuple[str, ...]
    job: bytes
    forces: tuple[File, ...]
    mappings: Mapping[str, File]

    @classmethod
    def of(cls, job: "Job") -> "Common":
        project, packed = job.project, io.BytesIO()
        _PortablePickler(packed).dump(job)
        tables = {path.resolve(): path for path in job.force_files}.values()
        names = {name for path in tables if (name := project.forces.for_file(path).mapping)}
        mappings = {name: File.read(project.beside(name)) for name in names}
        return cls(software(), packed.getvalue(), tuple(map(File.read, tables)), mappings)


class _PortablePickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        """A WindowsPath cannot be made on Linux."""
        return (Path, (value.as_posix(),)) if isinstance(value, PurePath) else NotImplemented


def software() -> tuple[str, ...]:
    """What must be the same on both machines for the results to be."""
    return f"ifcdesign {__version__}", *sorted({plugin.maker for plugin in installed_plugins()})


def deliver(common: Common, model: File) -> Reply:
    """Runs on a worker of the cluster. The check gets a process of its own, so that a crash costs no worker."""
    if (found := software()) != common.software:
        problem = f"Its worker has {', '.join(found)}, but here is {', '.join(common.software)}."
        return Ending(f"{model.shown}: {problem} Install the same versions everywhere."), {}
    with tempfile.TemporaryDirectory(prefix="ifcdesign-", ignore_cleanup_errors=True) as name:
        folder, code = Path(name), f"import sys, {__name__} as parcel; parcel.unpack_and_check(sys.argv[1])"
        environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, VARIABLE: "1"}
        command = [sys.executable, "-P", "-c", code, name]
        done = subprocess.run(command, input=pickle.dumps((common, model)), env=environment, check=False)
        if done.returncode:
            return Ending.crashed(model.shown, done.returncode), {}
        reply: Reply = pickle.loads((folder / "reply").read_bytes())
        return reply


def unpack_and_check(name: str) -> None:
    common, model = pickle.load(sys.stdin.buffer)
    folder, shown, written = Path(name), dict[str, str](), dict[str, bytes]()

    def saved(file: File) -> Path:
        path = Path(tempfile.mkdtemp(dir=folder), file.name)
        path.write_bytes(file.content)
        shown[str(path)] = file.shown
        return path

    def work() -> Ending:
        job = _moved(common.job, [*map(saved, common.forces)], {k: saved(file) for k, file in common.mappings.items()})
        try:
            outcome = job.check(saved(model), folder / "out")
        except InputError as error:
            raise InputError(shown.get(error.file, error.file), error.problem, error.mend, error.place) from None
        written.update({path.name: path.read_bytes() for path in outcome.paths})
        return Ending.of(outcome.run)

    (folder / "reply").write_bytes(pickle.dumps((attempt(model.shown, work), written)))


def _moved(packed: bytes, forces: list[Path], mappings: Mapping[str, Path]) -> "Job":
    """The job, with the files where they are on this machine."""

    def remapped(options: Options) -> Options:
        path = mappings.get(options.mapping or "")
        return options.model_copy(update={"mapping": str(path)}) if path else options

    job: Job = pickle.loads(packed)
    files = {name: remapped(own) for name, own in job.project.forces.files.items()}
    options = remapped(job.project.forces).model_copy(update={"files": files})
    return replace(job, project=job.project.model_copy(update={"forces": options}), force_files=tuple(forces))
