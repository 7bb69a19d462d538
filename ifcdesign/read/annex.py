"""The design basis: a shipped or a user's annex, with the project's own values laid over it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import BaseModel, Field

from ifcdesign.read.catalogues import read_catalogues
from ifcdesign.read.confinement import confined_to
from ifcdesign.read.project import Project, misplaced
from ifcdesign.read.rules import load_rules
from ifcdesign.read.toml_file import Location, read_toml
from ifcdesign.read.typed import shown, spelled, suggestion, to_flag, to_number
from ifcdesign.read.validation import BadValue, validated
from ifcdesign.structure.annex import Annex, DesignBasis, Parameter
from ifcdesign.structure.entry_points import Plugin, load_group
from ifcdesign.structure.problems import InputError

SHIPPED = ("fi", "en")
_FULL_FORM = ("value", "source", "confirmed")

Definitions = Mapping[str, Mapping[str, Any]]


class _AnnexFile(BaseModel):
    title: str | None = None
    extends: str | None = None
    parameters: dict[str, Any] = Field(default_factory=dict)


def read_design_basis(project: Project, annex: str | Path | None = None) -> DesignBasis:
    """`annex` is `fi`, `en`, the name of a plug-in's annex or a file, and wins over the project's choice."""
    definitions = load_rules("annexes/parameters")
    chosen = _chosen_annex(project, annex, definitions)
    source = project.path.name if project.path else "the project"
    try:
        parameters = _overridden(chosen.parameters, project.parameters, definitions, source, by_project=True)
    except BadValue as fault:
        raise project.refuse(fault.location, fault.problem, misplaced(fault.location[:2]) or fault.mend) from None
    return DesignBasis(
        Annex(chosen.id, chosen.title, parameters),
        project.consequence_class,
        project.execution_class,
        project.tolerance_class,
        read_catalogues(project),
        project.occupancy,
        project.site.snow_kPa,
    )


def added_annexes() -> dict[Plugin, Path]:
    """The annex files of plug-ins. The name of the entry point is that of the annex."""
    annexes: dict[Plugin, Path] = {}
    for plugin, path in load_group("annexes").items():
        if not isinstance(path, Path) or not path.is_file():
            raise plugin.refuse("It is not the Path of an annex file.")
        if taken := spelled(plugin.name, [*SHIPPED, *(other.name for other in annexes)]):
            raise plugin.refuse(f"There is an annex {taken} already.")
        annexes[plugin] = path
    return annexes


def _chosen_annex(project: Project, argument: str | Path | None, definitions: Definitions) -> Annex:
    name = str(argument or project.annex or SHIPPED[0])
    if shipped := spelled(name, SHIPPED):
        return _shipped(shipped, definitions)
    added = {plugin.name: path for plugin, path in added_annexes().items()}
    if own := spelled(name, added):
        # The file is the server's own, so an uploaded project may choose it by name.
        with confined_to([added[own]]):
            return replace(_users_annex(added[own], definitions), id=own)
    path = Path(name) if argument else project.beside(name)
    try:
        return _users_annex(path, definitions)
    except InputError as error:
        if not isinstance(error.__context__, FileNotFoundError):
            raise
    problem = f"There is no annex {shown(name)}, and no file {path}."
    mend = f"Give {', '.join((*SHIPPED, *added))} or the path of an annex file."
    raise InputError("--annex", problem, mend) if argument else project.refuse(("annex",), problem, mend)


def _shipped(name: str, definitions: Definitions) -> Annex:
    rules = load_rules(f"annexes/{name}")
    parameters = {
        key: Parameter(definitions[key]["meaning"], _floats(entry["value"]), entry["source"], entry["confirmed"])
        for key, entry in rules["parameters"].items()
    }
    return Annex(name, rules["title"], parameters)


def _floats(value: float | Mapping[str, float]) -> float | dict[str, float]:
    return {entry: float(number) for entry, number in value.items()} if isinstance(value, Mapping) else float(value)


def _users_annex(path: Path, definitions: Definitions) -> Annex:
    file = read_toml(path)
    try:
        written = validated(_AnnexFile, file.data)
        base = spelled(written.extends, SHIPPED) if written.extends else SHIPPED[0]
        if base is None:
            raise BadValue(("extends",), f"{shown(written.extends)} is no shipped annex.", 'Write "fi" or "en".')
        inherited = _shipped(base, definitions).parameters
        parameters = _overridden(inherited, written.parameters, definitions, path.name, by_project=False)
        if not written.extends:
            _require_complete(inherited, _by_key(written.parameters, inherited))
    except BadValue as fault:
        stray = len(fault.location) == 1 and spelled(str(fault.location[0]), definitions)
        raise file.refuse(
            fault.location, fault.problem, "Move it under [parameters]." if stray else fault.mend
        ) from None
    return Annex(path.name, written.title or path.stem, parameters)


def _require_complete(shapes: Mapping[str, Parameter], written: Mapping[str, Any]) -> None:
    for key, parameter in shapes.items():
        value = _split(written[key], key)[0] if key in written else None
        if value is None or (isinstance(parameter.value, Mapping) and len(value) < len(parameter.value)):
            raise BadValue(
                (),
                f"The annex extends no other, and lacks a value for {key}.",
                'Put extends = "fi" or extends = "en" on its first line.',
            )


def _overridden(
    base: Mapping[str, Parameter],
    written: Mapping[str, Any],
    definitions: Definitions,
    source: str,
    *,
    by_project: bool,
) -> dict[str, Parameter]:
    parameters = dict(base)
    for key, entry in _by_key(written, base).items():
        old = base[key]
        given, own_source, confirmed = _split(entry, key)
        value = _value(given, old.value, definitions[key], key)
        named = own_source or source
        if isinstance(old.value, Mapping) and len(given) < len(old.value):
            # The entries that the user left alone are no better confirmed than they were.
            named, confirmed = f"{named} for {', '.join(given)}; else {old.source}", confirmed and old.confirmed
        replaces = old.value if by_project and value != old.value else None
        parameters[key] = Parameter(old.meaning, value, named, confirmed, replaces)
    least, greatest = parameters["cot_theta_min"].value, parameters["cot_theta_max"].value
    if isinstance(least, float) and isinstance(greatest, float) and least > greatest:
        raise BadValue(("parameters",), "cot_theta_min is greater than cot_theta_max.", "Correct one of them.")
    return parameters


def _by_key(written: Mapping[str, Any], known: Mapping[str, Parameter]) -> dict[str, Any]:
    """Under the annex's spelling of each key. A quoted `"c_min_dur.XC1"` is the same as the dotted key."""
    entries: dict[str, Any] = {}
    for name, value in written.items():
        head, dot, entry = name.partition(".")
        key = spelled(head, known)
        if key is None:
            raise BadValue(("parameters", name), f"{shown(head)} is not a parameter.", suggestion(head, known))
        value = {entry: value} if dot else value
        if key in entries:
            earlier = entries[key]
            if not (isinstance(earlier, dict) and isinstance(value, dict)) or earlier.keys() & value.keys():
                raise BadValue(("parameters", name), f"{key} is given twice.", "Keep one.")
            value = earlier | value
        entries[key] = value
    return entries


def _split(entry: Any, key: str) -> tuple[Any, str | None, bool]:
    """The value, its source and whether it is confirmed, from the shipped form or from a bare value."""
    if not isinstance(entry, dict) or not any(spelled(name, _FULL_FORM) for name in entry):
        return entry, None, True
    full = {spelled(name, _FULL_FORM) or name: value for name, value in entry.items()}
    if unknown := next((name for name in full if name not in _FULL_FORM), None):
        raise BadValue(
            ("parameters", key, unknown), f"{shown(unknown)} is not a known key.", suggestion(unknown, _FULL_FORM)
        )
    if "value" not in full:
        raise BadValue(("parameters", key), "The key value is missing.", "Add it.")
    try:
        return full["value"], str(full.get("source", "")).strip() or None, to_flag(full.get("confirmed", True))
    except ValueError as error:
        raise BadValue.saying(("parameters", key, "confirmed"), str(error)) from None


def _value(
    given: Any, old: float | Mapping[str, float], definition: Mapping[str, Any], key: str
) -> float | dict[str, float]:
    location = ("parameters", key)
    if not isinstance(old, Mapping):
        return _number(given, definition, location)
    if not isinstance(given, dict) or not given:
        first = next(iter(old))
        raise BadValue(
            location, f"{key} is a table of {', '.join(old)}.", f"Name the entry, like {key}.{first} = {old[first]:g}."
        )
    changed: dict[str, float] = {}
    for name, number in given.items():
        entry = spelled(name, old)
        if entry is None:
            raise BadValue((*location, name), f"{key} has no entry {shown(name)}.", f"Use one of {', '.join(old)}.")
        if entry in changed:
            raise BadValue((*location, name), f"{key}.{entry} is given twice.", "Keep one.")
        changed[entry] = _number(number, definition, (*location, entry))
    return {**old, **changed}


def _number(given: Any, definition: Mapping[str, Any], location: Location) -> float:
    try:
        number = to_number(given, str(location[1]))
    except ValueError as error:
        raise BadValue.saying(location, str(error)) from None
    low, high = definition["range"]
    whole = definition.get("whole", False)
    if not low <= number <= high or (whole and not number.is_integer()):
        raise BadValue(
            location,
            f"{number:g} is not believable ({definition['meaning']}).",
            f"Give a {'whole ' if whole else ''}number from {low:g} to {high:g}.",
        )
    return number
