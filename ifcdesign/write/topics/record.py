"""What a topic must remember from one revision to the next.

It is one packed line of the description, since other programs keep only the standard fields of BCF.
"""

import base64
import json
import re
import zlib
from typing import Annotated, Literal, NamedTuple

from pydantic import Field, TypeAdapter

# The failing ratios of a member, by check.
Figures = dict[str, Annotated[float, Field(ge=0, le=1000)]]
Millimetres = Annotated[int, Field(ge=-(10**15), le=10**15)]

_LINE = re.compile(r"\[ifcdesign\s+record\s+1:([A-Za-z0-9+/=\s]*)\]")
_MOST_BYTES = 4_000_000


class Track(NamedTuple):
    """One member. `mark` is its name if it has none. `limit` holds the figures at which it was closed or accepted,
    `grounds` is a digest of the setting `accepted`, and `stated` says that its forces were not from the take-down."""

    global_id: str
    kind: str
    mark: str
    storey: str
    position: tuple[Millimetres, Millimetres, Millimetres] | None
    state: Literal["failing", "unverified", "fixed", "removed"]
    figures: Figures
    limit: Figures | None = None
    grounds: str = ""
    stated: bool = True

    @property
    def live(self) -> bool:
        return self.state in ("failing", "unverified")


class Source(NamedTuple):
    """Digests that tell which model a topic is about. `sample` has those of the id and the place of a few members,
    and `size` counts the model's elements."""

    project_id: str
    project_name: str
    file: str
    sample: tuple[tuple[str, str], ...] = ()
    size: int = 0


class Record(NamedTuple):
    """`closed`, `priority` and the digests are as we issued them, so that a person's changes can be told from ours.

    `fields` is empty once a person has changed anything. A topic with no `tracks` counts its elements in `size`, and
    `limit` is that count when it was closed.
    """

    subject: tuple[str, str, str]
    source: Source
    tracks: tuple[Track, ...] = ()
    size: int = 0
    limit: int | None = None
    closed: bool = False
    priority: str = ""
    title: str = ""
    words: int = 0
    text: str = ""
    sight: str = ""
    fields: str = ""


_RECORD = TypeAdapter(Record)


def digest(*texts: object) -> str:
    """Six letters. Programs change white space freely, so it does not count."""
    words = " ".join(" ".join(map(str, texts)).split())
    return base64.b64encode(zlib.crc32(words.encode("utf-8", "replace")).to_bytes(4, "big")).decode()[:6]


def packed(record: Record) -> str:
    content = zlib.compress(json.dumps(record, separators=(",", ":")).encode(), 9)
    return f"[ifcdesign record 1: {base64.b64encode(content).decode()}]"


def unpacked(description: str) -> tuple[str, Record | None, str]:
    """What comes before the record, the record, and what comes after it."""
    for line in list(_LINE.finditer(description))[:-4:-1]:
        try:
            stream = zlib.decompressobj()
            record = _RECORD.validate_json(stream.decompress(base64.b64decode(line[1]), _MOST_BYTES))
        except (ValueError, zlib.error):
            continue
        if stream.eof:
            return description[: line.start()].strip(), record, description[line.end() :].strip()
    return description.strip(), None, ""
