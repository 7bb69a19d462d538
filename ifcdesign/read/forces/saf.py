"""Member results in the Structural Analysis Format, whose signs are ours."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.read.forces.balance import with_balanced_axes
from ifcdesign.read.forces.cells import text_of
from ifcdesign.read.forces.loadings import CASE, COMBINATION, Interpreter, action_in, named_case
from ifcdesign.read.forces.options import FileOptions
from ifcdesign.read.forces.records import Records, blocks_under, sheet_named
from ifcdesign.read.forces.rows import Line, Rows, Source, square_to, turned, upward
from ifcdesign.read.forces.sheets import Workbook
from ifcdesign.read.forces.vocabulary import Vocabulary, entries_with, squeeze, words_of
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.forces import Action, Combination, LoadCase, State
from ifcdesign.structure.problems import InputError, Notice

_RESULTS, _WALL_RESULTS = "ResultInternalForce1D", "ResultInternalForce2DEdge"
_FORCES = {"N": "force", "Vy": "force", "Vz": "force", "Mx": "moment", "My": "moment", "Mz": "moment"}
_COORDINATES = dict.fromkeys(("Coordinate X", "Coordinate Y", "Coordinate Z"), "length")
_UNITS = {
    "metric": {"force": "kn", "moment": "knm", "length": "m"},
    "imperial": {"force": "kip", "moment": "kipft", "length": "ft"},
}
# The least turn that stands each kind of model upright; rows are the world's X, Y and Z.
_UPRIGHT = {
    "zvertical": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "minuszvertical": ((1, 0, 0), (0, -1, 0), (0, 0, -1)),
    "yvertical": ((1, 0, 0), (0, 0, -1), (0, 1, 0)),
    "minusyvertical": ((1, 0, 0), (0, 0, 1), (0, -1, 0)),
    "xvertical": ((0, 0, -1), (0, 1, 0), (1, 0, 0)),
    "minusxvertical": ((0, 0, 1), (0, 1, 0), (-1, 0, 0)),
}
# By the start of a combination's category or national standard.
_STATES = {
    "uls": State.ULS, "enuls": State.ULS, "als": State.ACC, "enaccidental": State.ACC, "sls": State.SLS_CHAR,
    "enslschar": State.SLS_CHAR, "enslsfreq": State.SLS_FREQ, "enslsquasi": State.SLS_QP,
}  # fmt: skip
_VARIABLE = {Action.IMPOSED, Action.SNOW, Action.WIND, Action.TEMPERATURE}
_STRAIGHT = 1.0  # mm


def is_saf(book: Workbook) -> bool:
    return not {squeeze(_RESULTS), "structuralcurvemember"}.isdisjoint(map(squeeze, book.names))


@dataclass(frozen=True, slots=True, eq=False)
class _Saf:
    book: Workbook
    decimal: str | None
    units: Mapping[str, str]
    upright: Floats

    def tables(self, name: str, *headers: str) -> Iterator[Records]:
        if sheet := sheet_named(self.book, name):
            for block in blocks_under(sheet, *headers or ("Name",)):
                yield Records(block, self.decimal, self.units)

    def entries(self, name: str, *columns: str) -> dict[str, tuple[str, ...]]:
        """The texts of these columns, by the name of each entry."""
        rows = (row for table in self.tables(name) for row in zip(*map(table.texts, ("Name", *columns)), strict=True))
        return {row[0]: row[1:] for row in rows}


def read_saf(book: Workbook, options: FileOptions, vocabulary: Vocabulary) -> Source:
    saf = _open(book, options)
    interpreter = Interpreter(options, vocabulary, None, _cases(saf, vocabulary), _states(saf, vocabulary))
    tables = [_rows(table, interpreter) for table in saf.tables(_RESULTS, "Result on", "Result for")]
    if not tables:
        mend = "Export the results with the model, in SAF 2.1 or later."
        raise InputError(book.path, f"The SAF workbook has no table {_RESULTS}.", mend)
    interpreter.require_all_cases(book.path, tables)
    notices = interpreter.notices(book.path.name)
    if any(table.block.rows for table in saf.tables(_WALL_RESULTS, "Result on")):
        message = f"{book.path.name}: {_WALL_RESULTS} is not read. Give the totals for each wall in a force table."
        notices += (Notice("force_sheet_not_read", message),)
    lines, guids, crooked = _members(saf)
    return with_balanced_axes(Source(tables, "SAF", lines, guids, crooked, notices), book.path.name)


def _open(book: Workbook, options: FileOptions) -> _Saf:
    sheet = sheet_named(book, "Model")
    if sheet is None:
        return _Saf(book, options.decimal, {}, np.eye(3))
    model = {squeeze(text_of(row[0])): squeeze(text_of(row[1])) for row in sheet.rows if len(row) > 1}
    system = model.get("systemofunits", "").removesuffix("units")
    vertical = model.get("globalcoordinatesystem") or "zvertical"
    if system and system not in _UNITS:
        raise sheet.error("The system of units is not known.", "Write Metric or Imperial.")
    if vertical not in _UPRIGHT:
        raise sheet.error("The global coordinate system is not known.", "Write it like Z vertical.")
    return _Saf(book, options.decimal, _UNITS.get(system, {}), np.array(_UPRIGHT[vertical], dtype=float))


def _states(saf: _Saf, vocabulary: Vocabulary) -> dict[str, State]:
    states = {}
    entries = saf.entries("StructuralLoadCombination", "Category", "National standard", "Description")
    for name, (category, standard, description) in entries.items():
        told = [s for text in (category, standard) for start, s in _STATES.items() if squeeze(text).startswith(start)]
        hints = entries_with(words_of(description), vocabulary.combination_words)
        if told[:1] == [State.SLS_CHAR]:
            finer = (State(s) for s in (*told, *hints) if s in (State.SLS_QP, State.SLS_FREQ))
            states[name] = next(finer, State.SLS_CHAR)
        elif told:
            states[name] = told[0]
    return states


def _cases(saf: _Saf, vocabulary: Vocabulary) -> dict[str, LoadCase | None]:
    """None for a case that the workbook defines without telling an action that we combine."""
    groups = saf.entries("StructuralLoadGroup", "Load group type", "Relation", "Load type")
    entries = saf.entries("StructuralLoadCase", "Description", "Action type", "Load group", "Load type")
    cases: dict[str, LoadCase | None] = {}
    for name, (description, action_type, group, load_type) in entries.items():
        group_type, relation, group_load = groups.get(group, ("", "", ""))
        action = None
        if {"seismic", "fire", "prestress", "tensioning", "dynamic"}.isdisjoint(map(squeeze, (group_type, load_type))):
            action = _action(squeeze(action_type), (load_type, group_load, f"{name} {description}"), vocabulary)
        case = named_case(name, action, vocabulary, f"{description} {group_load}") if action else None
        if case and case.action is Action.IMPOSED and squeeze(group_load) == "roofs":
            case = replace(case, category="H")
        if case and squeeze(relation) == "exclusive":
            case = replace(case, group=group)
        elif case and squeeze(relation) in ("together", "standard"):  # Even wind cases then add up.
            case = replace(case, group=None)
        cases[name] = case
    return cases


def _action(action_type: str, clues: tuple[str, str, str], vocabulary: Vocabulary) -> Action | None:
    """Programs put every variable case in a domestic group unless told otherwise, so that is the last clue."""
    if action_type in (Action.PERMANENT, Action.ACCIDENTAL):
        return Action(action_type)
    for clue in clues:
        if (action := action_in(clue, vocabulary)) in _VARIABLE:
            return action
    _, group_load, _ = clues
    floor_load = entries_with(words_of(group_load), vocabulary.category_words)
    return Action.IMPOSED if floor_load or squeeze(group_load).startswith(("roofs", "vehicle")) else None


def _rows(table: Records, interpreter: Interpreter) -> Rows:
    members, ribs = table.texts("Member"), table.texts("Member rib")
    names = zip(table.texts("Result for"), table.texts("Load case"), table.texts("Load combination"), strict=True)
    labels = [
        (combination, COMBINATION, "", "")
        if combination and not (case and result_for.lower().endswith("case"))
        else (case, CASE, "", "")
        for result_for, case, combination in names
    ]
    numbers = table.measures({"Section at": "length", **_FORCES})
    keys = [rib or member for member, rib in zip(members, ribs, strict=True)]
    rows = interpreter.rows(table.block, keys, labels, numbers[:, 0], numbers[:, 1:])
    index = table.numbers("Index")[np.searchsorted(table.block.numbers, rows.number), 0]
    return _split_runs(rows.take(np.lexsort((index, rows.station, rows.loading, rows.key))))


def _split_runs(rows: Rows) -> Rows:
    """A combination by a national standard is an envelope: it runs along the member once for each extreme.

    Each run that differs from the earlier ones becomes a combination. `rows` are in order of station, then of index.
    """
    if not len(rows.key):
        return rows
    new_series = np.r_[True, (np.diff(rows.key) != 0) | (np.diff(rows.loading) != 0)]
    new_station = new_series | np.r_[True, np.diff(rows.station) != 0]
    series, station = np.cumsum(new_series) - 1, np.cumsum(new_station) - 1
    repeats = np.bincount(station)[station]
    runs = np.minimum.reduceat(repeats, np.flatnonzero(new_series))[series]
    run = (np.arange(len(station)) - np.flatnonzero(new_station)[station]) * runs // repeats
    loadings, loading, kept = list(rows.loadings), rows.loading.copy(), np.ones(len(run), dtype=bool)
    for code in np.unique(rows.loading[run > 0]):
        whole, seen = rows.loadings[code], set[bytes]()
        for chosen in _runs_of(rows.loading == code, run):
            content = b"".join(part[chosen].tobytes() for part in (rows.key, rows.station, rows.values))
            if content in seen:
                kept[chosen] = False
            elif seen and isinstance(whole, Combination):
                loading[chosen] = len(loadings)
                loadings.append(replace(whole, name=f"{whole.name} #{len(seen) + 1}"))
            seen.add(content)
    return replace(rows, loadings=loadings, loading=loading).take(kept)


def _runs_of(of_loading: Ints, run: Ints) -> list[Ints]:
    rows = np.flatnonzero(of_loading)
    return [rows[run[rows] == number] for number in np.unique(run[rows])]


def _members(saf: _Saf) -> tuple[dict[str, Line], dict[str, str], frozenset[str]]:
    nodes: dict[str, Floats] = {}
    for table in saf.tables("StructuralPointConnection"):
        nodes |= dict(zip(table.texts("Name"), table.measures(_COORDINATES) @ saf.upright.T, strict=True))
    lines, guids, crooked = {}, dict[str, str](), set()
    for table in (*saf.tables("StructuralCurveMember"), *saf.tables("StructuralCurveMemberRib")):
        guids |= dict(zip(table.texts("Name"), table.texts("Id"), strict=True))
        pointers = np.zeros((len(table.block.rows), 3))
        if table.find("Coordinate X") is not None:
            pointers = np.nan_to_num(table.measures(_COORDINATES)) @ saf.upright.T
        columns = map(table.texts, ("Name", "Nodes", "LCS"))
        for name, listed, rule, pointer, angle in zip(*columns, pointers, table.numbers("LCS Rotation"), strict=True):
            points = np.array([nodes.get(node.strip(), np.full(3, np.nan)) for node in listed.strip(";").split(";")])
            if len(points) < 2 or np.isnan(points).any():
                continue
            if _is_straight(points):
                lines[name] = _line(points[0], points[-1], squeeze(rule), pointer, float(angle[0]))
            else:
                crooked.add(name)
    return lines, guids, frozenset(crooked)


def _is_straight(points: Floats) -> bool:
    chord = points[-1] - points[0]
    length = np.linalg.norm(chord)
    if length < _STRAIGHT or len(points) == 2:
        return bool(length >= _STRAIGHT)
    return bool(np.linalg.norm(np.cross(points - points[0], chord), axis=1).max() <= _STRAIGHT * length)


def _line(start: Floats, end: Floats, rule: str, pointer: Floats, degrees: float) -> Line:
    """`rule` says which of y and z the `pointer` sets, and whether it is a vector or a point."""
    x = (end - start) / np.linalg.norm(end - start)
    towards = pointer - start if rule.endswith("point") else pointer
    if rule[:3] not in ("yby", "zby") or abs(towards @ x) >= (1 - 1e-9) * np.linalg.norm(towards):
        return Line(start, end, turned(upward(x), x, degrees), oriented=False)
    axis = square_to(x, towards)
    return Line(start, end, turned(axis if rule[0] == "z" else np.cross(x, axis), x, degrees))
