"""The workbook: the results of the members, the bar schedule and its totals."""

import io
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from ifcdesign.structure.result import MemberResult, Run, Status
from ifcdesign.write import wording
from ifcdesign.write.schedule.marks import Schedule, total
from ifcdesign.write.schedule.shapes import listed
from ifcdesign.write.schema import Results

_COLOURS = {Status.FAIL: "#F8CBAD", Status.PASS: "#C6E0B4", Status.INCOMPLETE: "#FFE699", Status.NOT_CHECKED: "#D9D9D9"}
_ESTIMATE = {"italic": True}
_TOTAL = {"bold": True, "top": 1}
# The same results give the same bytes.
_CREATED = datetime(2000, 1, 1)


class Column(NamedTuple):
    title: str
    width: int
    number_format: str = "General"


class Row(NamedTuple):
    cells: Sequence[str | float | None]
    style: Mapping[str, object] = {}


_MEMBERS = (
    Column("Member", 24), Column("Kind", 9), Column("Storey", 14), Column("Section", 16), Column("Grade", 18),
    Column("Status", 13), Column("Basis", 11), Column("Verdict", 36), Column("Utilisation", 13, "0.000"),
    Column("Governing check", 22), Column("Clause", 22), Column("Combination", 20), Column("Reinforcement", 40),
    Column("Source", 11), Column("Steel kg", 11, "0.0"), Column("kg/m³", 9, "0"), Column("Bars (count × mark)", 30),
    Column("Remedy", 40), Column("Reason", 40), Column("Name", 24), Column("GlobalId", 26),
)  # fmt: skip
_BARS = (
    Column("Mark", 8), Column("Grade", 9), Column("Diameter mm", 15), Column("Shape", 10),
    Column("Legs mm, outside", 34), Column("Bends °", 24), Column("Mandrel mm", 14), Column("Length mm", 13),
    Column("Count", 9), Column("kg each", 10, "0.000"), Column("Mass kg", 11, "0.0"),
    Column("Count in estimates", 20), Column("Count in failing members", 26), Column("Members", 11),
)  # fmt: skip
_DIAMETERS = (
    Column("Diameter mm", 15),
    Column("Count", 9),
    Column("Length m", 12, "0.0"),
    Column("Mass kg", 12, "0.0"),
)
_STOREYS = (
    Column("Storey", 24), Column("Members with bars", 20), Column("Their concrete m³", 20, "0.00"),
    Column("Mass kg", 12, "0.0"), Column("kg/m³", 9, "0"),
)  # fmt: skip


def workbook(run: Run, document: Results, schedule: Schedule) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        book.set_properties({"author": document.program.name, "created": _CREATED})
        _sheet(book, "Members", _MEMBERS, _members(run, document, schedule), filtered=True)
        _sheet(book, "Bars", _BARS, _bars(run, schedule), filtered=True)
        _sheet(book, "By diameter", _DIAMETERS, _diameters(schedule), filtered=False)
        _sheet(book, "By storey", _STOREYS, _storeys(run, schedule), filtered=False)
    return content.getvalue()


def _sheet(book: Any, name: str, columns: Sequence[Column], rows: Iterable[Row], *, filtered: bool) -> None:
    sheet, heading = book.add_worksheet(name), book.add_format({"bold": True, "bottom": 1})
    for index, column in enumerate(columns):
        sheet.set_column(index, index, column.width)
        sheet.write_string(0, index, column.title, heading)
    formats: dict[object, list[Any]] = {}
    line = 0
    for line, (cells, style) in enumerate(rows, 1):
        if (key := tuple(style.items())) not in formats:
            formats[key] = [book.add_format({**style, "num_format": column.number_format}) for column in columns]
        for index, (cell, form) in enumerate(zip(cells, formats[key], strict=True)):
            if not isinstance(cell, str):
                (sheet.write_blank if cell is None else sheet.write_number)(line, index, cell, form)
            else:
                sheet.write_string(line, index, _text(cell), form)
    sheet.freeze_panes(1, 1)
    sheet.set_landscape()
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)
    if filtered:
        sheet.autofilter(0, 0, line, len(columns) - 1)


def _text(text: str) -> str:
    """xlsxwriter takes a text between <r> and </r> for its own XML."""
    text = wording.one_line(text)
    return f"{text} " if text.endswith("</r>") else text


def _members(run: Run, document: Results, schedule: Schedule) -> Iterator[Row]:
    order = {result: index for index, result in enumerate(run.results)}
    for result in wording.worst_first(run.results):
        member, info, counts = result.member, document.members[order[result]], schedule.counts[order[result]]
        judged = result.status is not Status.NOT_CHECKED
        check, mass = result.governing if judged else None, schedule.mass(counts)
        cells = (
            member.label, member.kind, member.storey, wording.section_text(member), wording.grade_text(member),
            info.status, info.basis if judged else None, info.verdict, info.utilisation,
            *((check.id, check.clause, check.combination) if check else (None, None, None)),
            *((result.cage.summary, result.cage.source) if result.cage else (None, None)),
            mass or None, _per_volume(mass, _volume(result)),
            ", ".join(f"{counts[mark]} × {mark}" for mark in sorted(counts)) or None,
            info.remedy, info.reason, member.name, member.global_id,
        )  # fmt: skip
        yield Row(cells, {"bg_color": _COLOURS[result.status], **(_ESTIMATE if wording.is_estimate(result) else {})})


def _bars(run: Run, schedule: Schedule) -> Iterator[Row]:
    pairs = list(zip(run.results, schedule.counts, strict=True))
    estimated = total(counts for result, counts in pairs if wording.is_estimate(result))
    failing = total(counts for result, counts in pairs if result.status is Status.FAIL)
    hosts = Counter(mark for counts in schedule.counts for mark in counts)
    for mark, number in sorted(total(schedule.counts).items()):
        bar = schedule.bendings[mark]
        cells = (
            mark, bar.grade, bar.diameter, bar.kind, listed(bar.legs), listed(bar.angles) or None,
            round(bar.mandrel) or None, round(bar.length), number, bar.mass, bar.mass * number,
            estimated[mark], failing[mark], hosts[mark],
        )  # fmt: skip
        yield Row(cells, _ESTIMATE if estimated[mark] else {})


def _diameters(schedule: Schedule) -> Iterator[Row]:
    def cells(counts: Mapping[int, int]) -> tuple[float, ...]:
        length = sum(schedule.bendings[mark].length * number for mark, number in counts.items())
        return sum(counts.values()), length / 1e3, schedule.mass(counts)

    everything = total(schedule.counts)
    by_diameter = defaultdict[float, dict[int, int]](dict)
    for mark, number in everything.items():
        by_diameter[schedule.bendings[mark].diameter][mark] = number
    for diameter, counts in sorted(by_diameter.items()):
        yield Row((diameter, *cells(counts)))
    yield Row(("Total", *cells(everything)), _TOTAL)


def _storeys(run: Run, schedule: Schedule) -> Iterator[Row]:
    def cells(members: Sequence[tuple[float, float]]) -> tuple[float | None, ...]:
        volume, mass = sum(volume for volume, _ in members), sum(mass for _, mass in members)
        return len(members), volume, mass, _per_volume(mass, volume)

    by_storey: dict[str | None, list[tuple[float, float]]] = {storey.name: [] for storey in run.building.storeys}
    for result, counts in zip(run.results, schedule.counts, strict=True):
        if counts:
            by_storey.setdefault(result.member.storey, []).append((_volume(result), schedule.mass(counts)))
    for storey, members in by_storey.items():
        if members:
            yield Row((storey or "No storey", *cells(members)))
    yield Row(("Total", *cells([member for members in by_storey.values() for member in members])), _TOTAL)


def _volume(result: MemberResult) -> float:
    return result.member.body.volume / 1e9 if result.member.body else 0.0


def _per_volume(mass: float, volume: float) -> float | None:
    return mass / volume if mass and volume > 0 else None
