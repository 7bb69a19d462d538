"""What the page's script reads, as deflated blocks: the table, the shapes and the bars of the members."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.result import MemberResult, Run
from ifcdesign.structure.revision import Change
from ifcdesign.structure.space import METRE
from ifcdesign.write import wording
from ifcdesign.write.language import translations
from ifcdesign.write.report.controls import change_names
from ifcdesign.write.report.entries import Entry
from ifcdesign.write.report.shapes import Shapes
from ifcdesign.write.report.sheets import FIELDS, deflated
from ifcdesign.write.topics.phrases import Phrases

# Members or cages to a block.
_BLOCK = 50


class _Row(NamedTuple):
    """A member in the table. `sheet` and `cage` count through the blocks of their kind, and `frame` places the bars."""

    id: str
    label: str
    title: str
    name: str
    kind: str
    storey: str
    section: str
    grade: str
    bars: str
    status: str
    utilisation: float | None
    verdict: str
    estimated: bool
    governing: str
    change: Change | None
    cage: int | None
    frame: Sequence[Sequence[float]] | None
    sheet: int = 0


def batches_of(entries: Sequence[Entry]) -> list[list[MemberResult]]:
    """The members of each block of sheets. Like ones repeat each other's sentences, which then pack to nothing."""

    def likeness(result: MemberResult) -> tuple[str, str, str]:
        return result.member.kind, wording.section_text(result.member), result.cage.summary if result.cage else ""

    results = sorted((entry.result for entry in entries), key=likeness)
    return [results[start : start + _BLOCK] for start in range(0, len(results), _BLOCK)]


def data_blocks(
    run: Run, entries: Sequence[Entry], batches: Sequence[Sequence[MemberResult]], shapes: Shapes, phrases: Phrases
) -> Iterator[tuple[str, bytes]]:
    """The name and the content of each."""
    cages = list({id(entry.result.bars): entry.result.bars for entry in entries if entry.result.bars}.values())
    rows = _rows(run, entries, {id(cage): number for number, cage in enumerate(cages)}, shapes, phrases)
    places = {result: place for place, result in enumerate(chain.from_iterable(batches))}
    rows = [row._replace(sheet=places[entry.result]) for row, entry in zip(rows, entries, strict=True)]
    index = {
        "fields": {"member": _Row._fields, **FIELDS},
        "members": rows,
        "block": _BLOCK,
        "storeys": _storeys(run, rows),
        "changes": change_names(phrases.word) if run.changes else None,
        "words": translations(run.options.language),
        "estimate": phrases.word(wording.ESTIMATE),
        "supports": shapes.supports,
        "bearing": shapes.bearing,
    }
    yield "index", deflated(index)
    yield "shapes", deflated(shapes.packed())
    for start in range(0, len(cages), _BLOCK):
        yield f"cages-{start // _BLOCK}", deflated([list(map(_group, cage)) for cage in cages[start : start + _BLOCK]])


def _group(group: BarGroup) -> tuple[object, ...]:
    return group.role is BarRole.MAIN, group.diameter, group.radius, group.corners, group.offsets


def _rows(run: Run, entries: Sequence[Entry], cages: Mapping[int, int], shapes: Shapes, phrases: Phrases) -> list[_Row]:
    changes = {member.global_id: member.change for member in run.changes.members} if run.changes else {}
    middle = shapes.middle.tolist()

    def row(entry: Entry) -> _Row:
        result, info, title, verdict, estimated = entry
        axes, cage, governing = info.axes, cages.get(id(result.bars)), result.governing
        frame = None
        if axes and cage is not None:
            origin = [round((own - zero) / METRE, 4) for own, zero in zip(axes.origin_mm, middle, strict=True)]
            frame = (origin, axes.x, axes.y, axes.z)
        return _Row(
            info.global_id,
            wording.short_label(entry.member),
            title,
            wording.one_line(info.name),
            info.kind,
            wording.one_line(info.storey or ""),
            wording.one_line(wording.section_text(entry.member)),
            wording.one_line(wording.grade_text(entry.member)),
            info.reinforcement.summary if info.reinforcement else "",
            info.status,
            info.utilisation,
            verdict,
            estimated,
            wording.one_line(phrases.check_title(governing)) if governing else "",
            changes.get(info.global_id),
            cage if frame else None,
            frame,
        )

    return list(map(row, entries))


def _storeys(run: Run, rows: Sequence[_Row]) -> list[str]:
    """Those that have members, from the lowest."""
    levels = {wording.one_line(storey.name): storey.elevation for storey in run.building.storeys}
    return sorted({row.storey for row in rows} - {""}, key=lambda name: (levels.get(name, 0.0), name))
