"""Finds the members that a text in a force file names, directly or through a mapping file."""

import re
import string
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ifcdesign.read.forces.cells import text_of
from ifcdesign.read.forces.records import Records, blocks_under
from ifcdesign.read.forces.sheets import Row, Workbook, is_workbook, read_csv
from ifcdesign.read.forces.vocabulary import fold, squeeze
from ifcdesign.read.global_ids import GLOBAL_ID
from ifcdesign.structure.building import Building, Ignored
from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import InputError

IGNORE = "ignore"

_DIGITS = string.digits + string.ascii_uppercase + string.ascii_lowercase + "_$"
_UUID = re.compile(r"(?:id)?\{?([0-9a-f]{8}(?:-?[0-9a-f]{4}){3}-?[0-9a-f]{12})\}?", re.IGNORECASE)


def identity(text: str) -> str | None:
    """The GlobalId that a text is, or that it spells as a Tekla GUID."""
    if GLOBAL_ID.fullmatch(text):
        return text
    if uuid := _UUID.fullmatch(text):
        number = int(uuid[1].replace("-", ""), 16)
        return "".join(_DIGITS[number >> shift & 63] for shift in range(126, -1, -6))
    return None


class Directory:
    """A GlobalId is matched exactly. A mark or a name is matched in any case, if none matches exactly."""

    def __init__(self, building: Building) -> None:
        self.members = building.members
        self._own = {member.global_id: [member] for member in building.members}
        self._exact: dict[str, list[Member]] = defaultdict(list)
        self._folded: dict[str, list[Member]] = defaultdict(list)
        for member in building.members:
            texts = {text_of(text) for text in (member.mark, member.name, *member.aliases) if text}
            for text in {identity(text) or text for text in texts}:
                self._exact[text].append(member)
            for text in {fold(text) for text in texts if not identity(text)}:
                self._folded[text].append(member)
        self._others = {fold(gid): f"differs only in case from the GlobalId {gid}" for gid in self._own}
        for support in building.supports:
            self._others |= dict.fromkeys(
                map(fold, (support.global_id, support.name)), f"names a {support.kind}, which is not checked"
            )
        for ignored in building.ignored:
            self._others |= dict.fromkeys(map(fold, (ignored.global_id, ignored.name)), _why_ignored(ignored))

    def find(self, key: str) -> list[Member]:
        text = identity(key) or key
        return self._own.get(text) or self._exact.get(text) or self._folded.get(fold(key), [])

    def why_not(self, key: str) -> str:
        """Completes a sentence about a key that `find` gave nothing for."""
        return self._others.get(fold(identity(key) or key), "matches no member")


def _why_ignored(ignored: Ignored) -> str:
    host = f", a part of {ignored.host}" if ignored.host else ""
    grounds = f': "{ignored.detail}"' if ignored.detail else ""
    return f"names an ignored element ({ignored.reason}{host}{grounds})"


@dataclass(frozen=True, slots=True)
class Target:
    """`stretch` is where the source's start and end lie on the member, from 0 to 1."""

    member: str
    stretch: tuple[float, float] | None


def read_mapping(path: Path) -> dict[str, list[Target]]:
    """The columns `source` and `member`, and perhaps `start` and `end`, by the folded source."""
    if is_workbook(path):
        book = Workbook(path)
        sheets = [book.sheet(name) for name in book.names]
    else:
        sheets = [read_csv(path, _is_mapping_header)]
    width = max((len(row) for sheet in sheets for row in sheet.rows), default=0)
    padded = [replace(s, rows=[[*row, *[""] * (width - len(row))] for row in s.rows]) for s in sheets]
    tables = [Records(block, None) for sheet in padded for block in blocks_under(sheet, "source")]
    if not tables:
        raise InputError(
            path, 'There is no column "source".', "Head the columns source,member or source,member,start,end."
        )
    mapping: dict[str, list[Target]] = defaultdict(list)
    for table in tables:
        members, stretches = table.block.texts(table.need("member")), _stretches(table)
        for source, member, stretch in zip(table.texts("source"), members, stretches, strict=True):
            if member and Target(member, stretch) not in mapping[fold(source)]:
                mapping[fold(source)].append(Target(member, stretch))
    return dict(mapping)


def _is_mapping_header(row: Row) -> bool:
    return {"source", "member"} <= {squeeze(text_of(cell)) for cell in row}


def _stretches(table: Records) -> list[tuple[float, float] | None]:
    if table.find("start", "end") is None:
        return [None] * len(table.block.rows)
    ends = table.block.values([table.need("start"), table.need("end")], None)
    bad = ~np.isnan(ends).all(axis=1) & ~(((ends >= 0) & (ends <= 1)).all(axis=1) & (ends[:, 0] != ends[:, 1]))
    if bad.any():
        mend = "Give two different positions from 0 to 1, or leave both blank."
        raise table.block.error("This is not a stretch of the member.", mend, int(bad.argmax()))
    return [None if np.isnan(start) else (start, end) for start, end in ends.tolist()]
