"""Eurocode checks for the members of an IFC model. Public are `check`, `InputError` and the module `plugins`."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from ifcdesign.structure.options import BcfVersion, Language, Options
from ifcdesign.structure.problems import InputError
from ifcdesign.structure.version import __version__

if TYPE_CHECKING:
    from ifcdesign.write.schema import Results

__all__ = ["InputError", "__version__", "check"]

_File = str | os.PathLike[str]


def check(
    model: _File,
    *,
    project: _File | None = None,
    forces: _File | Iterable[_File] | None = None,
    annex: _File | None = None,
    out: _File | None = None,
    bars: bool = True,
    accept_bars: bool = False,
    bvbs: bool = False,
    pdf: bool = False,
    previous: _File | None = None,
    bcf_version: BcfVersion = "2.1",
    group: bool = False,
    lang: Language = "en",
) -> "Results":
    """Checks one IFC model, and returns what `<stem>.results.json` holds, with the keys as attributes.

    `annex` is `fi`, `en`, a plug-in's or a file, and wins over the project file. With `out`, the output files are
    written to that folder; without it nothing is written. Input that cannot be used raises `InputError`.
    `bars=False` is the command's `--no-bars`; the other arguments are its options of the same names.
    """
    # The numerical and IFC libraries take a second to load, which `ifcdesign --help` must not wait for.
    from ifcdesign.job import Job

    tables = [forces] if isinstance(forces, str | os.PathLike) else forces or ()
    options = Options(bars, accept_bars, bvbs, pdf, Path(previous) if previous else None, bcf_version, group, lang)
    job = Job.of(Path(project) if project else None, [*map(Path, tables)], os.fspath(annex) if annex else None, options)
    return job.check(Path(model), Path(out) if out else None).document
