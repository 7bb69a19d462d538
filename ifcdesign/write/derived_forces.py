"""The forces that our own analysis found, as a force table that the user can edit and give back."""

import csv
import io
import re
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.forces import Action, Combination, Forces, LoadCase
from ifcdesign.structure.member import Kind
from ifcdesign.structure.result import MemberResult, Run, Status
from ifcdesign.write.identity import is_global_id
from ifcdesign.write.member_document import FORCE_COLUMNS
from ifcdesign.write.wording import cell_text

_LOADING_COLUMNS = ("load_case", "step", "combination", "state")
# What the force reader knows an action and a category by.
_SYMBOLS = {Action.PERMANENT: "G", Action.IMPOSED: "Q", Action.SNOW: "S", Action.WIND: "W"}
_CATEGORIES = {"A": "residential", "B": "office", "C": "assembly", "D": "shop", "E": "storage", "F": "parking",
               "G": "lorries", "H": "maintenance"}  # fmt: skip
_PLAIN_NAME = re.compile(r"[GQS]\d*|Q-[A-H]\d?|W[+-][xy]([+-]t)?")
_CHECKSUM = re.compile(rb"(.*)checksum ([0-9a-f]{8})\r\n", re.DOTALL)
_UNKNOWN_FORCES = "forces.known"
_HAIR = 0.05  # mm
_SIZES = np.array([size for _, size in FORCE_COLUMNS])

# The four cells of _LOADING_COLUMNS.
Label = tuple[str, str, str, str]


def derived_table(run: Run) -> bytes | None:
    """None if no member has forces of ours that a table can stand for."""
    counts = Counter(result.member.global_id for result in run.results)
    rows = [row for result in run.results if counts[result.member.global_id] == 1 for row in _rows(result)]
    if not rows:
        return None
    header = ["member", *_LOADING_COLUMNS, "position", *(name for name, _ in FORCE_COLUMNS), "name", "storey", "note"]
    unused = {
        index for index, name in enumerate(header) if name in _LOADING_COLUMNS and not any(r[index] for r in rows)
    }
    text = io.StringIO()
    csv.writer(text).writerows([cell for k, cell in enumerate(row) if k not in unused] for row in (header, *rows))
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    content = text.getvalue().removesuffix("\r\n").encode("utf-8-sig") + b" "
    return content + b"checksum %08x\r\n" % zlib.crc32(content)


def is_untouched(content: bytes) -> bool:
    """Whether this is a table of ours that nobody has edited."""
    found = _CHECKSUM.fullmatch(content)
    return found is not None and int(found[2], 16) == zlib.crc32(found[1])


def _rows(result: MemberResult) -> Iterator[list[str]]:
    member, loads = result.member, result.loads
    if loads is None or member.body is None or member.kind is Kind.SLAB or not is_global_id(member.global_id):
        return
    # Forces that are known to lack a load would come back as if they were whole, and could pass.
    if result.status is Status.NOT_CHECKED or any(check.id == _UNKNOWN_FORCES for check in result.checks):
        return
    values = np.round(loads.values / _SIZES, 3) + 0.0
    about = [cell_text(member.label), cell_text(member.storey or "")]
    for code, label in enumerate(_labels(loads)):
        loading, own = loads.loadings[code], np.flatnonzero(loads.loading == code)
        if isinstance(loading, LoadCase) and loading.action is not Action.PERMANENT and not values[own].any():
            continue
        renamed = isinstance(loading, LoadCase) and not label[0].startswith(loading.name)
        # The checksum is added to the last note, which therefore must need no quotes.
        note = re.sub('[,"]', " ", f"estimated from {cell_text(loading.name)}") if renamed else "estimated"
        positions = _set_apart(loads.position[own], member.body.length)
        for position, row in zip(positions.tolist(), values[own].tolist(), strict=True):
            place = "" if np.isnan(position) else f"{position:.7f}".rstrip("0").rstrip(".")
            yield [member.global_id, *label, place, *(f"{value:.10g}" for value in row), *about, note]


def _labels(loads: Forces) -> list[Label]:
    """Names that tell the reader all it needs. Empty if no names can: the member's forces are then derived anew."""
    cases = [loading for loading in loads.loadings if isinstance(loading, LoadCase)]
    if not _can_be_named(cases):
        return []
    labels: list[Label] = []
    for number, loading in enumerate(loads.loadings, start=1):
        if isinstance(loading, Combination):
            labels.append(("", "", cell_text(loading.name), loading.state))
        elif loading.group and loading.action is not Action.WIND:
            first = next(case for case in cases if case.group == loading.group)
            labels.append((_name(first, loads.loadings.index(first) + 1), f"option {number}", "", ""))
        else:
            labels.append((_name(loading, number), "", "", ""))
    return labels


def _can_be_named(cases: Sequence[LoadCase]) -> bool:
    """The reader takes all winds to exclude each other, and the steps of one case likewise."""
    winds = [case.group for case in cases if case.action is Action.WIND]
    kinds = {(case.group, case.action, case.category) for case in cases if case.group}
    one_wind = len(winds) < 2 or (len(set(winds)) == 1 and winds[0] is not None)
    return one_wind and len(kinds) == len({group for group, _, _ in kinds})


def _name(case: LoadCase, number: int) -> str:
    symbol = _SYMBOLS.get(case.action, str(case.action))
    name = case.name if _PLAIN_NAME.fullmatch(case.name) and case.name[0] == symbol else f"{symbol} {number}"
    return f"{name} {_CATEGORIES[case.category[0]]}" if case.category and case.action is Action.IMPOSED else name


def _set_apart(position: Floats, length: float) -> Floats:
    """The reader takes two rows at an inner station for a jump, and refuses any other repeat."""
    hair = _HAIR / length
    if len(position) < 2 or not (np.diff(position) >= 0).all():
        return position
    crowded = (position[2:] - position[:-2] < hair).any() or min(np.diff(position)[[0, -1]]) < hair
    if not crowded:
        return position
    steps = hair * np.arange(len(position))
    return np.asarray(np.minimum(np.maximum.accumulate(position - steps), 1 - steps[-1]) + steps)
