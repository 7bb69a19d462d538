"""The kinds of force file: ours, and those that plug-ins add."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import TypeVar

from ifcdesign.read.forces.etabs import is_etabs, read_etabs
from ifcdesign.read.forces.options import FileOptions
from ifcdesign.read.forces.rows import Source
from ifcdesign.read.forces.saf import is_saf, read_saf
from ifcdesign.read.forces.sheets import MOST_BYTES, Sheet, Workbook, is_workbook
from ifcdesign.read.forces.table import read_tables
from ifcdesign.read.forces.vocabulary import Vocabulary
from ifcdesign.read.text import read_text
from ifcdesign.structure.entry_points import PLUGIN_FAULTS, Plugin, described, load_group
from ifcdesign.structure.problems import InputError

T = TypeVar("T")

_CONVERTED = "as converted"
# These describe the user's own tables, and would spoil one that a reader has made.
_LAYOUT_OPTIONS = ("sheets", "ignore_sheets", "columns", "decimal")


class ForceFile:
    """A file given with `--forces`, as a reader sees it."""

    def __init__(self, path: Path, options: FileOptions, vocabulary: Vocabulary) -> None:
        self.path, self.options, self.vocabulary = path, options, vocabulary
        self.book = Workbook(path) if is_workbook(path) else None

    @property
    def sheet_names(self) -> list[str]:
        return list(self.book.names) if self.book else []

    def rows(self, sheet: str) -> Sequence[Sequence[object]]:
        if self.book is None or sheet not in self.book.names:
            raise InputError(self.path, f'There is no sheet "{sheet}".', "Export the file again.")
        return self.book.sheet(sheet).rows

    @cached_property
    def text(self) -> str:
        """Decoded as a force table is, with `\\n` for each line end. Empty for a workbook."""
        return "" if self.book else read_text(self.path, limit=MOST_BYTES)

    def table(self, rows: Iterable[Sequence[object]]) -> Source:
        """The forces of a force table whose first row is its header. It is vetted as a user's table is."""
        sheet = Sheet(self.path, _CONVERTED, [[_cell(value) for value in row] for row in rows])
        plain = self.options.model_copy(update={key: getattr(FileOptions(), key) for key in _LAYOUT_OPTIONS})
        return read_tables(self.path, _OneSheet(sheet), plain, self.vocabulary)


@dataclass(frozen=True, slots=True)
class ForceReader:
    """`recognises` tells from the content whether a file is of this kind."""

    recognises: Callable[[ForceFile], bool]
    read: Callable[[ForceFile], Source]


class _OneSheet(Workbook):
    def __init__(self, sheet: Sheet) -> None:
        self.path, self.names, self._sheet = sheet.file, [sheet.name], sheet

    def sheet(self, name: str) -> Sheet:
        return self._sheet


def _cell(value: object) -> object:
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)


def _of_workbooks(
    recognises: Callable[[Workbook], bool], read: Callable[[Workbook, FileOptions, Vocabulary], Source]
) -> ForceReader:
    return ForceReader(
        lambda file: file.book is not None and recognises(file.book),
        lambda file: read(file.book or Workbook(file.path), file.options, file.vocabulary),
    )


PROGRAMS = (_of_workbooks(is_saf, read_saf), _of_workbooks(is_etabs, read_etabs))
TABLE = ForceReader(lambda file: True, lambda file: read_tables(file.path, file.book, file.options, file.vocabulary))


def added_readers() -> dict[Plugin, ForceReader]:
    readers = {}
    for plugin, reader in load_group("force_readers").items():
        if not isinstance(reader, ForceReader):
            raise plugin.refuse(f"It is a {type(reader).__name__}, not a ForceReader.")
        readers[plugin] = reader
    return readers


def claimant(file: ForceFile, added: Mapping[Plugin, ForceReader]) -> Plugin | None:
    """The plug-in that reads the file. None can take a workbook from the reader of its own program."""
    if any(reader.recognises(file) for reader in PROGRAMS):
        return None
    claims = [plugin for plugin, reader in added.items() if _asked(plugin, reader.recognises, file)]
    if claims[1:]:
        names = " and ".join(f"{plugin.name} of {plugin.maker}" for plugin in claims)
        raise InputError(file.path, f"The force readers {names} each take it for theirs.", "Uninstall all but one.")
    return next(iter(claims), None)


def read_source(path: Path, options: FileOptions, vocabulary: Vocabulary) -> Source:
    """One force file, of the kind that its content shows."""
    file, added = ForceFile(path, options, vocabulary), added_readers()
    if plugin := claimant(file, added):
        source: object = _asked(plugin, added[plugin].read, file)
        if not isinstance(source, Source):
            raise _blamed(plugin, file, f"gave a {type(source).__name__}, not what file.table() gives")
        return source
    return next(reader for reader in (*PROGRAMS, TABLE) if reader.recognises(file)).read(file)


def _asked(plugin: Plugin, function: Callable[[ForceFile], T], file: ForceFile) -> T:
    try:
        return function(file)
    except InputError:
        raise
    except PLUGIN_FAULTS as error:
        raise _blamed(plugin, file, f"stopped with {described(error)}") from error


def _blamed(plugin: Plugin, file: ForceFile, what: str) -> InputError:
    problem = f"The force reader {plugin.name} of {plugin.maker} {what}."
    return InputError(file.path, problem, "Check the file, or report this to the makers of that package.")
