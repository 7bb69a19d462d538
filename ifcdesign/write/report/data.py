"""What the page's script reads, as deflated blocks: the table, the shapes, and the sheets and bars of the members."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import astuple, fields
from typing import Any, NamedTuple

from pydantic_core import to_json

from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.result import Run
from ifcdesign.structure.revision import Change
from ifcdesign.write import wording
from ifcdesign.write.calculation.diagrams import envelopes, interaction_figure, section_figure
from ifcdesign.write.calculation.steps import Formulas, Step
from ifcdesign.write.calculation.symbols import symbol_and_unit
from ifcdesign.write.document import FORCE_COLUMNS
from ifcdesign.write.language import Translator, translations
from ifcdesign.write.report.controls import change_names
from ifcdesign.write.report.entries import Entry
from ifcdesign.write.report.shapes import METRE, Shapes
from ifcdesign.write.schema import CheckInfo

# Members to a block. The page unpacks one block to show one member.
_BLOCK = 50
_DEFLATE_LEVEL = 3
_FORCES = [name for name, _ in FORCE_COLUMNS]
_CHECK_FIELDS = ("form", "part", "demand", "resistance", "utilisation", "combination", "position", "forces", "values",
                 "remark", "reason")  # fmt: skip
_PUBLISHED = ("kind", "ifc_class", "material", "length_mm", "forces_from", "reason", "accepted", "remedy", "assumptions",
              "not_covered", "loads", "load_sources", "details", "joints")  # fmt: skip


class _Row(NamedTuple):
    """A member in the table. `cage` is the index of its bars, and `frame` places them."""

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


class _Form(NamedTuple):
    """What checks that are worked alike share. `names` are those of their values."""

    title: str
    clause: str
    unit: str
    status: str
    detailing: bool
    names: tuple[str, ...]
    steps: tuple[Any, ...]


class _Sheets:
    def __init__(self) -> None:
        self._formulas = Formulas()
        self._numbers: dict[tuple[object, ...], int] = {}
        self.forms: list[_Form] = []
        self.names = set(_FORCES)

    def of(self, entry: Entry) -> dict[str, object]:
        result, info, cage = entry.result, entry.info, entry.info.reinforcement
        self.names.update(*(detail.values for detail in info.details), *(joint.sizes for joint in info.joints))
        return {
            **{key: getattr(info, key) for key in _PUBLISHED},
            "reinforcement": cage and {"source": cage.source, "summary": cage.summary, "cover_mm": cage.cover_mm},
            "inputs": [(item.name, item.value, item.source, item.detail) for item in info.inputs],
            "checks": [self._check(check) for check in info.checks],
            "outline": section_figure(result, info),
            "interaction": interaction_figure(result),
            "envelopes": envelopes(result),
        }

    def _check(self, check: CheckInfo) -> tuple[object, ...]:
        """As `_CHECK_FIELDS`."""
        forces, values = check.forces and list(check.forces.values()), list(check.values.values())
        sides = check.demand, check.resistance, check.utilisation
        place = check.combination, check.position
        return self._form(check), check.part, *sides, *place, forces, values, check.remark, check.reason

    def _form(self, check: CheckInfo) -> int:
        steps = self._formulas.of(check)
        shared = (check.title, check.clause, check.unit, check.status, check.detailing, tuple(check.values))
        # The formulas hand out the same objects again, and hashing their texts would cost more than all else here.
        number = self._numbers.setdefault((shared, *map(id, steps)), len(self.forms))
        if number == len(self.forms):
            self.forms.append(_Form(*shared, steps))
            self.names.update(check.values)
        return number


def data_blocks(run: Run, entries: Sequence[Entry], shapes: Shapes, say: Translator) -> Iterator[tuple[str, bytes]]:
    """The name and the content of each."""
    sheets = _Sheets()
    cages = list({id(entry.result.bars): entry.result.bars for entry in entries if entry.result.bars}.values())
    for start in range(0, len(entries), _BLOCK):
        yield f"sheets-{start // _BLOCK}", _deflated([sheets.of(entry) for entry in entries[start : start + _BLOCK]])
    for start in range(0, len(cages), _BLOCK):
        yield f"cages-{start // _BLOCK}", _deflated([list(map(_group, cage)) for cage in cages[start : start + _BLOCK]])
    yield "shapes", zlib.compress(shapes.packed(), _DEFLATE_LEVEL)
    rows = _rows(run, entries, {id(cage): number for number, cage in enumerate(cages)}, shapes, say)
    index = {
        "fields": {
            "member": _Row._fields,
            "check": _CHECK_FIELDS,
            "form": _Form._fields,
            "step": [field.name for field in fields(Step)],
            "forces": _FORCES,
        },
        "members": rows,
        "forms": [form._replace(steps=tuple(map(astuple, form.steps))) for form in sheets.forms],
        "symbols": {name: symbol_and_unit(name) for name in sorted(sheets.names)},
        "storeys": _storeys(run, rows),
        "changes": change_names(say) if run.changes else None,
        "words": translations(run.options.language),
        "estimate": say(wording.ESTIMATE),
        "block": _BLOCK,
        "supports": shapes.supports,
        "bearing": shapes.bearing,
    }
    yield "index", _deflated(index)


def _deflated(content: object) -> bytes:
    return zlib.compress(to_json(content, inf_nan_mode="null"), _DEFLATE_LEVEL)


def _group(group: BarGroup) -> tuple[object, ...]:
    return group.role is BarRole.MAIN, group.diameter, group.radius, group.corners, group.offsets


def _rows(run: Run, entries: Sequence[Entry], cages: dict[int, int], shapes: Shapes, say: Translator) -> list[_Row]:
    changes = {member.global_id: member.change for member in run.changes.members} if run.changes else {}
    middle = shapes.middle.tolist()

    def row(entry: Entry) -> _Row:
        result, info, label, estimated = entry
        axes, cage, governing = info.axes, cages.get(id(result.bars)), result.governing
        frame = None
        if axes and cage is not None:
            origin = [round((own - zero) / METRE, 4) for own, zero in zip(axes.origin_mm, middle, strict=True)]
            frame = (origin, axes.x, axes.y, axes.z)
        return _Row(
            info.global_id,
            label,
            wording.member_title(entry.member),
            wording.one_line(info.name),
            info.kind,
            wording.one_line(info.storey or ""),
            wording.one_line(wording.section_text(entry.member)),
            wording.one_line(wording.grade_text(entry.member)),
            info.reinforcement.summary if info.reinforcement else "",
            info.status,
            info.utilisation,
            wording.verdict(result),
            estimated,
            wording.one_line(wording.check_title(governing)) if governing else "",
            changes.get(info.global_id),
            cage if frame else None,
            frame,
        )

    return list(map(row, entries))


def _storeys(run: Run, rows: Sequence[_Row]) -> list[str]:
    """Those that have members, from the lowest."""
    levels = {wording.one_line(storey.name): storey.elevation for storey in run.building.storeys}
    return sorted({row.storey for row in rows} - {""}, key=lambda name: (levels.get(name, 0.0), name))
