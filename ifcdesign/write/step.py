"""Edits the text of an IFC file in place, so that every statement we do not own stays as it was, byte for byte.

Parsing a file and saving it again would lose whatever the parser did not understand.
"""

import re
from collections.abc import Mapping, Set
from typing import NamedTuple

_STRING, _COMMENT = rb"'[^']*+'", rb"/\*.*?\*/"
_QUOTED = _STRING + b"|" + _COMMENT
_NUMBER = re.compile(_QUOTED + rb"|#(\d+)", re.DOTALL)
_STATEMENT = re.compile(_QUOTED + rb"|#(\d+)(?:[^';/]++|" + _QUOTED + rb"|/)*+;[ \t]*\r?\n?", re.DOTALL)
_LIST = re.compile(_QUOTED + rb"|\((\s*#\d+\s*(?:,\s*#\d+\s*)*)\)", re.DOTALL)
_REFERENCE = re.compile(rb"#(\d+)")
_NOT_SYNTAX = re.compile(_QUOTED, re.DOTALL)
_GAP = rb"(?:\s|" + _COMMENT + rb")*+"
_END = re.compile(rb"ENDSEC" + _GAP + rb";" + _GAP + rb"END-ISO-10303-21", re.DOTALL)
_FIRST_STRING = re.compile(rb"#(\d+)\s*=\s*\w+\s*\(\s*'([^']*)'")
_NOT_ASCII = re.compile("[^ -~\U00010000-\U0010ffff]+|[\U00010000-\U0010ffff]+")


class Token(NamedTuple):
    """Text that is already STEP, such as `#12`, `.ADDED.` or `IFCREAL(1.)`."""

    text: str


Argument = Token | str | bool | int | float | list[Token] | None


def reference(number: int) -> Token:
    return Token(f"#{number}")


def typed(ifc_type: str, value: Argument) -> Token:
    return Token(f"{ifc_type.upper()}({encode(value)})")


def encoded(*arguments: Argument) -> Token:
    """A run of arguments that many entities repeat."""
    return Token(",".join(map(encode, arguments)))


def encode(value: Argument) -> str:
    if value is None:
        return "$"
    if isinstance(value, Token):
        return value.text
    if isinstance(value, str):
        return "'" + _NOT_ASCII.sub(_escape, value.replace("\\", "\\\\").replace("'", "''")) + "'"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    if isinstance(value, list):
        return "(" + ",".join(item.text for item in value) + ")"
    if isinstance(value, int):
        return str(value)
    digits, _, exponent = repr(value).partition("e")
    return (digits if "." in digits else f"{digits}.") + (f"E{exponent}" if exponent else "")


def _escape(match: re.Match[str]) -> str:
    page, codec = ("X4", "utf-32-be") if ord(match[0][0]) > 0xFFFF else ("X2", "utf-16-be")
    return f"\\{page}\\{match[0].encode(codec, 'replace').hex().upper()}\\X0\\"


def holds(text: bytes, global_ids: Mapping[int, str]) -> bool:
    """Whether the text is a whole file with these GlobalIds at these entity numbers."""
    found = {int(number): first for number, first in _FIRST_STRING.findall(text)}
    return bool(_END.search(text)) and all(found.get(n) == guid.encode("ascii") for n, guid in global_ids.items())


def references(text: bytes) -> dict[int, list[int]]:
    """The numbers that each entity refers to."""
    statements = (_REFERENCE.findall(statement) for statement in _NOT_SYNTAX.sub(b"", text).split(b";"))
    return {int(numbers[0]): [*map(int, numbers[1:])] for numbers in statements if numbers}


def without(text: bytes, removed: Set[int], referrers: Set[int]) -> bytes:
    """The text with the `removed` entities gone, also from the lists in which the `referrers` hold them."""

    def prune(match: re.Match[bytes]) -> bytes:
        if match[1] is None:
            return match[0]
        kept = [item for item in match[1].split(b",") if int(item.strip()[1:]) not in removed]
        return b"(" + b",".join(kept) + b")" if kept else b"$"

    def edit(match: re.Match[bytes]) -> bytes:
        number = int(match[1]) if match[1] else None
        if number in removed:
            return b""
        return _LIST.sub(prune, match[0]) if number in referrers else match[0]

    return _STATEMENT.sub(edit, text) if removed else text


class Appendix:
    """New entities for the end of a file's data section."""

    def __init__(self, text: bytes) -> None:
        self._text = text
        self._lines: list[str] = []
        self._shared: dict[tuple[str, str], Token] = {}
        # References count too: a dangling one must not come to point at something of ours.
        self._last = max((int(number) for number in set(_NUMBER.findall(text)) if number), default=0)

    def add(self, ifc_class: str, *arguments: Argument) -> Token:
        self._last += 1
        self._lines.append(f"#{self._last}={ifc_class.upper()}({','.join(map(encode, arguments))});")
        return reference(self._last)

    def shared(self, ifc_class: str, *arguments: Argument) -> Token:
        """An entity with no identity of its own, written once however many use it."""
        whole = encoded(*arguments)
        if (key := (ifc_class, whole.text)) not in self._shared:
            self._shared[key] = self.add(ifc_class, whole)
        return self._shared[key]

    def whole_file(self) -> bytes:
        *_, end = _END.finditer(self._text)
        newline = "\r\n" if b"\r\n" in self._text[:200] else "\n"
        added = newline.join([*self._lines, ""]).encode("ascii")
        return b"".join((self._text[: end.start()], added, self._text[end.start() :]))
