"""Decodes the text files that users hand us, however their programs saved them."""

import codecs
import re
import stat
from pathlib import Path

from ifcdesign.read.confinement import require_permitted
from ifcdesign.structure.problems import InputError

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Which of each four bytes are mostly zero in wide text that is mostly Latin.
_ZERO_PATTERNS = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xe2[\x80\x88][\x80-\xbf]")
# No western word has four accented letters in a row.
_FOREIGN_WORD = re.compile(rb"[\xa1-\xff]{4,}")
_SAMPLE = 4096


def read_text(path: Path, *, limit: int) -> str:
    """The text of a file of at most `limit` bytes, with `\\n` for every line end and no byte-order mark."""
    text = _decode(_read_bytes(path, limit), path)
    if "\0" in text or _CONTROL.search(text, 0, _SAMPLE):
        raise InputError(path, "This is not a text file.", "Save it as plain text in UTF-8.")
    # Old Windows tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _read_bytes(path: Path, limit: int) -> bytes:
    require_permitted(path)
    try:
        if stat.S_ISDIR(path.stat().st_mode):
            raise InputError(path, "This is a folder.", "Give the path of a file.")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise InputError(path, "There is no such file.", "Check the path.") from None
    except OSError as error:
        raise InputError(
            path,
            f"The file cannot be read ({error.strerror}).",
            "Close it in other programs and check its permissions.",
        ) from None
    if len(data) > limit:
        size = f"{limit / 1e6:.3g} MB" if limit >= 100_000 else f"{limit} bytes"
        raise InputError(path, f"The file is larger than the limit of {size}.", "Check that it is the right file.")
    return data


def _decode(data: bytes, path: Path) -> str:
    declared = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _wide_encoding(data)
    try:
        return data.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        if declared:
            raise InputError(
                path,
                f"The file begins as {declared.upper()} text but does not go on so; it may be cut off.",
                "Save it again in UTF-8.",
                f"byte {error.start}",
            ) from None
        return _decode_western(data, error.start, path)


def _decode_western(data: bytes, first_stray: int, path: Path) -> str:
    """Windows-1252 accepts nearly any bytes, so the signs of another encoding are looked for first."""
    if _UTF8_LETTER.search(data):
        problem = "This line is in another encoding than the rest, which is UTF-8."
        raise InputError(path, problem, "Type it again and save the file in UTF-8.", _line_at(data, first_stray))
    if word := next((run for run in _FOREIGN_WORD.finditer(data) if len(set(run[0])) > 2), None):
        problem = "The text is in a national code page, and there is no telling which."
        raise InputError(path, problem, "Save the file in UTF-8.", _line_at(data, word.start()))
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        raise InputError(
            path, "This is not text in UTF-8, UTF-16 or Windows-1252.", "Save it as plain text in UTF-8."
        ) from None


def _line_at(data: bytes, offset: int) -> str:
    return f"line {len(data[: offset + 1].splitlines())}"


def _wide_encoding(data: bytes) -> str | None:
    lanes = [data[start:_SAMPLE:4] for start in range(4)]
    first, second, third, fourth = (2 * lane.count(0) > len(lane) for lane in lanes)
    return _ZERO_PATTERNS.get((first, second, third, fourth))
