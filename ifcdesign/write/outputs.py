"""The files of a run."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import ifcopenshell

from ifcdesign.structure.problems import InputError, Notice
from ifcdesign.structure.result import Run
from ifcdesign.structure.workers import results_of, worker_count
from ifcdesign.write.bcf import bcf_archive
from ifcdesign.write.calculated import Calculated
from ifcdesign.write.checked_ifc import checked_ifc
from ifcdesign.write.derived_forces import derived_table, is_untouched
from ifcdesign.write.document import results_document
from ifcdesign.write.files import write_together
from ifcdesign.write.ifc.earlier import earlier_additions, original_of
from ifcdesign.write.pdf import calculation_document
from ifcdesign.write.schedule.bvbs import bvbs_file
from ifcdesign.write.schedule.marks import schedule_of
from ifcdesign.write.schedule.workbook import workbook
from ifcdesign.write.schema import Results
from ifcdesign.write.tekla import is_from_tekla, tekla_attributes

# A force table is often named `<stem>.xlsx`, a detailer's own bending file `<stem>.abs`, and a drawing `<stem>.pdf`.
_SUFFIXES = (
    ".checked.ifc",
    ".bcf",
    ".results.json",
    ".html",
    ".schedule.xlsx",
    ".schedule.abs",
    ".tekla.txt",
    ".calculations.pdf",
)
# Fewer members are written before another process is of any use.
_MEMBERS_FOR_A_WORKER = 60
# Reading an object writes to its page, so each process comes to hold its own copy of the results.
_MOST_WORKERS = 2


class OutputPaths(NamedTuple):
    ifc: Path
    bcf: Path
    json: Path
    html: Path
    workbook: Path
    bvbs: Path
    tekla: Path
    pdf: Path


def output_paths(out: Path, stem: str, inputs: Sequence[Path]) -> OutputPaths:
    """Where the outputs will go. Call it before a long run, to refuse a bad place early."""
    paths = OutputPaths(*(out / f"{stem}{suffix}" for suffix in _SUFFIXES))
    _require_room(out, paths, inputs)
    return paths


def _require_room(out: Path, paths: Sequence[Path], inputs: Sequence[Path]) -> None:
    if os.path.isfile(out):  # noqa: PTH113 - unlike Path.is_file, this never raises
        raise InputError(out, "This is a file, not a folder.", "Name a folder with --out.")
    for path in paths:
        if any(_same_file(path, source) for source in inputs):
            raise InputError(path, "An output would overwrite this input.", "Choose another folder with --out.")


def write_outputs(
    run: Run, outline: Results, model: ifcopenshell.file, out: Path, stem: str, inputs: Sequence[Path]
) -> tuple[Path, ...]:
    """`inputs` are all files that the run read. The checked IFC is a copy of the one named `building.file.name`."""
    paths = output_paths(out, stem, inputs)
    source = next((path for path in inputs if path.name == Path(run.building.file.name).name), None)
    original = original_of(model, source, earlier_additions(model, keep_bars=run.options.accept_bars))
    schedule = schedule_of(run.results, original.earlier.accepted)
    issues, calculated = bcf_archive(run), Calculated(run, outline)
    tasks: list[Callable[[], Any]] = [
        partial(checked_ifc, run, outline, original, schedule),
        partial(workbook, run, outline, schedule),
        partial(derived_table, run),
        *calculated.tasks(),
    ]
    workers = min(worker_count(), _MOST_WORKERS, len(run.results) // _MEMBERS_FOR_A_WORKER)
    ifc, book, table, *done = results_of(tasks, workers=workers)
    json, html = calculated.files(done)
    contents = {paths.ifc: ifc, paths.bcf: issues, paths.json: json, paths.html: html, paths.workbook: book}
    if run.options.pdf:
        contents[paths.pdf] = calculation_document(run, results_document(run))
    if run.options.bvbs:
        contents[paths.bvbs] = bvbs_file(run, schedule, stem)
    if attributes := tekla_attributes(run, outline):
        contents[paths.tekla] = attributes
    if table:
        contents[_table_path(out, stem, inputs)] = table
    write_together(out, contents)
    return tuple(contents)


def stale_outputs(run: Run, out: Path, stem: str, inputs: Sequence[Path]) -> list[Notice]:
    """Of the files that an earlier run wrote and this one will not. They may have been issued, so they stay."""
    paths, table = output_paths(out, stem, inputs), out / f"{stem}.forces.csv"
    unwritten = {
        paths.bvbs: not run.options.bvbs,
        paths.pdf: not run.options.pdf,
        paths.tekla: not is_from_tekla(run),
        table: all(result.loads is None for result in run.results) and _is_free(table, inputs),
    }
    return _stale(path for path, left in unwritten.items() if left)


def _stale(unwritten: Iterable[Path]) -> list[Notice]:
    names = [path.name for path in unwritten if os.path.lexists(path)]
    message = f"Out of date, as this run did not write them: {', '.join(names)}. Delete them, or have them made anew."
    return [Notice("stale_output", message)] if names else []


def write_received(files: Mapping[str, bytes], out: Path, stem: str, inputs: Sequence[Path]) -> list[Notice]:
    """The outputs that another machine made, by name. It has no say in where they go."""
    places = {path.name: path for path in output_paths(out, stem, inputs)}
    places[f"{stem}.forces.csv"] = _table_path(out, stem, inputs)
    write_together(out, {places[name]: content for name, content in files.items()})
    return _stale(path for name, path in places.items() if name not in files)


def write_stripped(model: ifcopenshell.file, source: Path, out: Path | None) -> tuple[Path, int]:
    """The file that was written, and how many entities were taken out. `out` is a folder, or an .ifc file."""
    name = f"{source.stem.removesuffix('.checked')}.stripped.ifc"
    path = out if out and out.suffix.lower() == ".ifc" else (out or source.parent) / name
    _require_room(path.parent, [path], [source])
    original = original_of(model, source, earlier_additions(model, keep_bars=False))
    write_together(path.parent, {path: original.text})
    return path, len(original.removed)


def _table_path(out: Path, stem: str, inputs: Sequence[Path]) -> Path:
    """The table is there to be edited and given back, so one that is edited or is an input keeps its name."""
    names = (f"{stem}.forces.csv" if number == 1 else f"{stem}.forces.{number}.csv" for number in count(1))
    return next(path for name in names if _is_free(path := out / name, inputs))


def _is_free(path: Path, inputs: Sequence[Path]) -> bool:
    try:
        return is_untouched(path.read_bytes()) and not any(_same_file(path, source) for source in inputs)
    except OSError:
        return not os.path.lexists(path)


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False
