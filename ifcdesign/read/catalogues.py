"""The catalogues of sections and makers' parts: the shipped ones, or the project's own in their place."""

from collections.abc import Mapping
from typing import Any

from ifcdesign.read.project import Project
from ifcdesign.read.rules import RULES, load_rules
from ifcdesign.read.steel_catalogues import require_grades, require_sections
from ifcdesign.read.toml_file import Location, read_toml
from ifcdesign.read.typed import shown, spelled
from ifcdesign.read.validation import BadValue
from ifcdesign.structure.notation import parse_bars

_LARGEST = 1e15


def _require_shoes(data: Mapping[str, Any]) -> None:
    for name, shoe in data["shoes"].items():
        try:
            parse_bars(shoe.get("lap_bars", "none"))
        except ValueError as error:
            raise BadValue(("shoes", name, "lap_bars"), str(error), "") from None


def _require_loops(data: Mapping[str, Any]) -> None:
    for name, loop in data["loops"].items():
        if len(loop["f_ck_MPa"]) != len(loop["V_Rd_kN"]):
            raise BadValue(("loops", name), "Each f_ck_MPa needs one V_Rd_kN.", "")


_REQUIREMENTS = {
    "steel-sections": require_sections,
    "steel-grades": require_grades,
    "tie-shoes": _require_shoes,
    "wire-loops": _require_loops,
}


def read_catalogues(project: Project) -> dict[str, Mapping[str, Any]]:
    names = sorted(path.stem for path in (RULES / "catalogues").glob("*.toml"))
    catalogues: dict[str, Mapping[str, Any]] = {name: load_rules(f"catalogues/{name}") for name in names}
    for written, file_name in project.catalogues.items():
        name = spelled(written, names)
        if name is None or project.path is None:
            problem = f"There is no catalogue {shown(written)} to replace."
            raise project.refuse(("catalogues", written), problem, f"Name one of {', '.join(names)}.")
        file = read_toml(project.path.parent / file_name.replace("\\", "/"))
        try:
            _require_form(file.data, [catalogues[name]], ())
            if name in _REQUIREMENTS:
                _REQUIREMENTS[name](file.data)
        except BadValue as fault:
            raise file.refuse(fault.location, fault.problem, f"Follow the form of the shipped {name}.toml.") from None
        catalogues[name] = file.data
    return catalogues


def _require_form(value: Any, models: list[Any], location: Location) -> None:
    """`value` must look like the shipped `models`, which are all the entries that stand in a like place."""
    model = models[0]
    if isinstance(model, dict):
        _require_table(value, models, location)
    elif isinstance(model, list):
        _require_list(value, models, location)
    elif isinstance(model, str | bool):
        if type(value) is not type(model):
            raise BadValue(location, f"{shown(value)} is not of the same kind as {shown(model)}.", "")
    elif isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < _LARGEST:
        raise BadValue(location, f"{shown(value)} is not a number from 0 up.", "")
    elif value == 0 and 0 not in models and not _is_in_row(location):
        raise BadValue(location, "The number must be more than 0.", "")


def _require_table(value: Any, models: list[dict[str, Any]], location: Location) -> None:
    """Below the top of the file, a table of tables or of rows may have entries of any name."""
    if not isinstance(value, dict) or not value:
        raise BadValue(location, "A table with entries is needed here.", "")
    entries = [entry for table in models for entry in table.values()]
    rows, tables = (bool(location) and all(isinstance(entry, kind) for entry in entries) for kind in (list, dict))
    for key, entry in value.items():
        same_name = [table[key] for table in models if key in table]
        like = entries if rows or (tables and not same_name) else same_name
        if not like:
            raise BadValue((*location, key), f"The key {shown(key)} is not known.", "")
        _require_form(entry, like, (*location, key))
    lacking = [key for key in models[0] if key not in value and all(key in model for model in models)]
    if lacking and not (rows or tables):
        raise BadValue(location, f"The key {lacking[0]} is missing.", "")


def _require_list(value: Any, models: list[list[Any]], location: Location) -> None:
    """One of several lists of plain values is a row, and has their length. Any other list may have any length."""
    if not isinstance(value, list) or not value:
        raise BadValue(location, "A list with entries is needed here.", "")
    items, lengths = [item for row in models for item in row], sorted({len(row) for row in models})
    if len(models) > 1 and not isinstance(items[0], list | dict) and len(value) not in lengths:
        raise BadValue(location, f"A row of {' or '.join(map(str, lengths))} values is needed here.", "")
    for index, entry in enumerate(value):
        like = [item for item in items if isinstance(item, str) == isinstance(entry, str)]
        _require_form(entry, like or items, (*location, index))


def _is_in_row(location: Location) -> bool:
    """A row may hold a 0, such as the root radius of a welded section."""
    return len(location) > 2 and isinstance(location[-1], int)
