"""The text of an IFC file, made safe for ifcopenshell.

Its parser drops raw non-ASCII bytes and surrogate pairs from strings, and gives up at a lone backslash.
Programs write all three, so they are turned into the escapes of ISO 10303-21 first.
"""

import codecs
import re

# A comment is matched too, so that an apostrophe inside one does not open a string.
_STRING_OR_COMMENT = re.compile(rb"'(?:[^'\\]++|''|\\\\|\\S\\'(?![,)'])|\\)*+'|/\*.*?(?:\*/|\Z)", re.DOTALL)
_ESCAPE = r"\\\\|\\S\\[ -~]|\\P[A-I]\\|\\X\\[0-9A-F]{2}|\\X4\\(?:[0-9A-F]{8})+\\X0\\"
_PIECE = re.compile(
    rf"(?P<sound>{_ESCAPE})|\\X2\\(?P<wide>(?:[0-9A-Fa-f]{{4}})*)\\X0\\"
    r"|\\X\\(?P<byte>[0-9A-Fa-f]{2})|(?P<raw>[^ -~\r\n]+)|\\"
)
_NOT_PLAIN = re.compile(rb"[^ -\[\]-~\r\n]")
# In a skeleton: a string that runs on into something, or an apostrophe alone.
_ASTRAY = re.compile(rb"'(?:'\s*+[^,)]|(?<!'')(?!'))")


def to_ascii(data: bytes) -> bytes:
    """The same file with every string in standard escapes, and no byte order mark. Lines keep their numbers."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", errors="replace").encode("utf-8")
    data = data.removeprefix(codecs.BOM_UTF8)
    return _STRING_OR_COMMENT.sub(_mend, data) if _NOT_PLAIN.search(data) else data


def skeleton(data: bytes) -> bytes:
    """The file with empty strings and no comments, so that what is left is all syntax. Lines keep their numbers."""
    return _STRING_OR_COMMENT.sub(lambda m: b"''" * (m[0][:1] == b"'") + b"\n" * m[0].count(b"\n"), data)


def line_of_open_string(syntax: bytes) -> int | None:
    """About where a `skeleton` lost an apostrophe, which turns the entities after it into text."""
    astray = _ASTRAY.search(syntax)
    return syntax.count(b"\n", 0, astray.start()) + 1 if astray else None


def line_of(syntax: bytes, number: int) -> int:
    """The line of the last definition of an entity."""
    last = max((match.start() for match in re.finditer(rb"#0*%d\s*=" % number, syntax)), default=0)
    return syntax.count(b"\n", 0, last) + 1


def _mend(match: re.Match[bytes]) -> bytes:
    token = match[0]
    if not _NOT_PLAIN.search(token):
        return token
    if token.startswith(b"/*"):
        return _NOT_PLAIN.sub(b" ", token)
    return b"'" + _PIECE.sub(_escape, _decode(token[1:-1])).encode("ascii") + b"'"


def _decode(raw: bytes) -> str:
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def _escape(piece: re.Match[str]) -> str:
    if piece["sound"]:
        return piece[0]
    if piece["byte"]:
        return piece[0].upper()
    if piece["wide"] is not None:
        text = bytes.fromhex(piece["wide"]).decode("utf-16-be", errors="replace")
    elif piece["raw"]:
        text = piece["raw"]
    else:
        return "\\\\"
    text = text.replace("\0", "")
    if not text:
        return ""
    form, encoding = ("X2", "utf-16-be") if max(text) <= "\uffff" else ("X4", "utf-32-be")
    return f"\\{form}\\{text.encode(encoding).hex().upper()}\\X0\\"
