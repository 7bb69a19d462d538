"""Finds a member in a results file. Only that member is validated, so that a large file opens quickly."""

import difflib
import json
import re
import string
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from ifcdesign.structure.problems import InputError
from ifcdesign.write.member_schema import MemberInfo
from ifcdesign.write.wording import STATUS_ORDER, shortened

MOST_BYTES = 1 << 30
_MEND = "Name the <model>.results.json that `ifcdesign check` wrote."
_TEKLA_GUID = re.compile(r"(?:ID)?\{?([0-9a-f]{8}(?:-?[0-9a-f]{4}){3}-?[0-9a-f]{12})\}?", re.IGNORECASE)
_GLOBAL_ID_DIGITS = f"{string.digits}{string.ascii_uppercase}{string.ascii_lowercase}_$"
_MOST_NEAR = 5

Json = dict[str, Any]


class Found(NamedTuple):
    """`source` names the model, the program and the time. `others` match too, the worst first."""

    source: str
    member: MemberInfo
    others: list[MemberInfo]


def find_member(path: Path, wanted: str) -> Found:
    results = _read(path)
    try:
        matches = [MemberInfo.model_validate(member) for member in _matches(results["members"], wanted.strip())]
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(path, f"{first['msg']}.", _MEND, f"key {'.'.join(map(str, first['loc']))}") from None
    if not matches:
        raise _none_matches(path, results, wanted)
    member, *others = sorted(matches, key=lambda one: (STATUS_ORDER.index(one.status), -(one.utilisation or 0)))
    program, model, annex = (_table(results.get(key)) for key in ("program", "model", "annex"))
    made = f"{program.get('name', '')} {program.get('version', '')}"
    return Found(
        f"{model.get('file', '')}, annex {annex.get('id', '')}, {made}, {results.get('time', '')}", member, others
    )


def _read(path: Path) -> Json:
    try:
        with path.open("rb") as stream:
            too_large = path.stat().st_size > MOST_BYTES
            content = b"" if too_large else stream.read(MOST_BYTES)
    except OSError as error:
        raise InputError(path, f"The file cannot be read: {error.strerror}.", _MEND) from None
    if too_large:
        raise InputError(path, f"The file is over {MOST_BYTES >> 30} GB.", _MEND)
    try:
        results = json.loads(content)
    except json.JSONDecodeError as error:
        raise InputError(path, "This is not JSON, or it is cut short.", _MEND, f"line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise InputError(path, "This is not JSON in UTF-8 or UTF-16.", _MEND) from None
    if not isinstance(results, dict) or "format" not in results:
        raise InputError(path, "This is not a results file.", _MEND)
    if results["format"] != 1:
        problem = f"The results are in format {shortened(str(results['format']))}, and this version reads format 1."
        raise InputError(path, problem, "Update ifcdesign, or check the model again.")
    if not isinstance(results.get("members"), list) or not all(isinstance(one, dict) for one in results["members"]):
        raise InputError(path, "The file has no list of members.", _MEND)
    return results


def _table(value: object) -> Json:
    return value if isinstance(value, dict) else {}


def _matches(members: list[Json], wanted: str) -> list[Json]:
    """By the first of these that any member has: the GlobalId, the mark, the name, and either in any case."""
    guid = _TEKLA_GUID.fullmatch(wanted)
    key = _global_id(int(guid[1].replace("-", ""), 16)) if guid else wanted
    for field, text in (("global_id", key), ("mark", wanted), ("name", wanted)):
        if found := [member for member in members if member.get(field) == text]:
            return found
    loose = _loose(wanted)
    return [member for member in members if loose and loose in map(_loose, _names(member))]


def _global_id(number: int) -> str:
    return "".join(_GLOBAL_ID_DIGITS[number >> shift & 63] for shift in range(126, -1, -6))


def _names(member: Json) -> list[str]:
    """A topic's title puts the kind first and may leave out a Revit family, and a meeting drops the kind."""
    kind, texts = str(member.get("kind")), (member.get("mark"), member.get("name"))
    own = [text for text in texts if isinstance(text, str) and text.strip()]
    own += [part for text in own if text.count(":") > 1 for part in (text.partition(":")[2], text.rpartition(":")[2])]
    return [*own, *(text[len(kind) :] if text.lower().startswith(kind) else f"{kind} {text}" for text in own)]


def _loose(text: str) -> str:
    return " ".join(text.casefold().split())


def _none_matches(path: Path, results: Json, wanted: str) -> InputError:
    ignored = results.get("ignored")
    for element in map(_table, ignored if isinstance(ignored, list) else ()):
        if wanted in (element.get("global_id"), element.get("name")):
            problem = (
                f'"{shortened(wanted)}" was not taken as a member: {element.get("detail") or element.get("reason")}'
            )
            host = element.get("host")
            return InputError(
                path, f"{problem.rstrip('.')}.", f"It is a part of {host}." if host else "It has no checks."
            )
    keys = ("mark", "name", "global_id")
    names = {_loose(text): text for one in results["members"] for key in keys if isinstance(text := one.get(key), str)}
    loose = _loose(wanted)[:100]
    near = [name for name in names if loose and loose in name] or difflib.get_close_matches(loose, names, _MOST_NEAR)
    listed = ", ".join(f'"{shortened(names[name])}"' for name in near[:_MOST_NEAR])
    mend = f"The nearest are {listed}." if near else "Give a GlobalId, a Tekla GUID, a mark or a name."
    return InputError(path, f'No member is called "{shortened(wanted)}".', mend)
