"""The name under which an upload is stored: as near to the user's as every file system allows, and never a path."""

import re
import unicodedata
from collections.abc import Collection
from itertools import count

from ifcdesign.service.records import Role

# The readers go by content. An ending from this list keeps an upload from being taken for a program or a library.
_ENDINGS: dict[Role, tuple[str, ...]] = {
    "model": (".ifc", ".ifczip", ".zip"),
    "forces": (".csv", ".xlsx", ".xlsm", ".xls", ".ods", ".tsv", ".txt"),
    "project": (".toml", ".txt"),
    "previous": (".bcf", ".bcfzip", ".zip"),
}
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE)
_LONGEST_STEM = 120  # bytes


def stored_name(sent: str | None, role: Role, taken: Collection[str] = ()) -> str:
    last = re.split(r"[/\\]", unicodedata.normalize("NFC", sent or ""))[-1]
    name = "".join(letter if letter.isprintable() and letter not in '<>:"|?*' else "_" for letter in last).rstrip(". ")
    stem, dot, ending = name.rpartition(".")
    ending = dot + ending
    if ending.lower() not in _ENDINGS[role]:
        stem, ending = name, _ENDINGS[role][0]
    stem = stem.encode()[:_LONGEST_STEM].decode(errors="ignore").strip(". ") or role
    if _DEVICE.match(stem):
        stem = f"_{stem}"
    used = {other.casefold() for other in taken}
    names = (f"{stem} ({number}){ending}" if number > 1 else stem + ending for number in count(1))
    return next(name for name in names if name.casefold() not in used)
