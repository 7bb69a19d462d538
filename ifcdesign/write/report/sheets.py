"""The calculations of the members, in deflated blocks. The page unpacks one block to show one member."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import astuple, fields
from typing import NamedTuple

from pydantic_core import to_json

from ifcdesign.structure.workers import shared_out, worker_count
from ifcdesign.write.calculation.diagrams import envelopes, interaction_figure, section_figure
from ifcdesign.write.calculation.steps import Formulas, Step
from ifcdesign.write.document import FORCE_COLUMNS
from ifcdesign.write.report.entries import Entry
from ifcdesign.write.schema import CheckInfo

BLOCK = 50
# Fewer blocks are done before a second process would have started.
_SHARED_FROM = 20
_DEFLATE_LEVEL = 4
_PUBLISHED = ("kind", "ifc_class", "material", "length_mm", "forces_from", "reason", "accepted", "remedy",
              "assumptions", "not_covered", "loads", "load_sources", "details", "joints")  # fmt: skip


class Form(NamedTuple):
    """What checks that are worked alike share. `names` are those of their values."""

    title: str
    clause: str
    unit: str
    status: str
    detailing: bool
    names: tuple[str, ...]
    steps: tuple[tuple[str, ...], ...]


class Block(NamedTuple):
    """A check names its form by its place in `forms`. `names` are those of all values."""

    content: bytes
    forms: list[Form]
    names: set[str]


# What each place in a row holds.
FIELDS = {
    "check": ("form", "part", "demand", "resistance", "utilisation", "combination", "position", "forces", "values",
              "remark", "reason"),
    "form": Form._fields,
    "step": tuple(field.name for field in fields(Step)),
    "forces": tuple(name for name, _ in FORCE_COLUMNS),
}  # fmt: skip


def deflated(content: object) -> bytes:
    raw = content if isinstance(content, bytes) else to_json(content, inf_nan_mode="null")
    return zlib.compress(raw, _DEFLATE_LEVEL)


def sheet_blocks(entries: Sequence[Entry]) -> list[Block]:
    def work(numbers: Iterator[int]) -> Iterator[tuple[int, Block]]:
        packer = _Packer()
        return ((number, packer.block(entries[number * BLOCK : (number + 1) * BLOCK])) for number in numbers)

    count = -(-len(entries) // BLOCK)
    blocks = dict(shared_out(work, count, workers=worker_count() if count >= _SHARED_FROM else 1))
    return [blocks[number] for number in range(count)]


class _Packer:
    def __init__(self) -> None:
        self._formulas = Formulas()
        self._forms: dict[tuple[object, ...], tuple[Form, tuple[Step, ...]]] = {}

    def block(self, entries: Sequence[Entry]) -> Block:
        places: dict[Form, int] = {}
        content = deflated([self._sheet(entry, places) for entry in entries])
        names = {name for form in places for name in form.names}
        for _, info, *_ in entries:
            names.update(*(detail.values for detail in info.details), *(joint.sizes for joint in info.joints))
        return Block(content, list(places), names)

    def _sheet(self, entry: Entry, places: dict[Form, int]) -> dict[str, object]:
        result, info, cage = entry.result, entry.info, entry.info.reinforcement
        return {
            **{key: getattr(info, key) for key in _PUBLISHED},
            "reinforcement": cage and {"source": cage.source, "summary": cage.summary, "cover_mm": cage.cover_mm},
            "inputs": [(item.name, item.value, item.source, item.detail) for item in info.inputs],
            "checks": [_row(check, places.setdefault(self._form(check), len(places))) for check in info.checks],
            "outline": section_figure(result, info),
            "interaction": interaction_figure(result),
            "envelopes": envelopes(result),
        }

    def _form(self, check: CheckInfo) -> Form:
        steps = self._formulas.of(check)
        shared = (check.title, check.clause, check.unit, check.status, check.detailing, tuple(check.values))
        # Steps are slow to hash, and the same ones come again. They are kept, so that their ids stay theirs.
        key = (shared, *map(id, steps))
        if key not in self._forms:
            self._forms[key] = Form(*shared, tuple(map(astuple, steps))), steps
        return self._forms[key][0]


def _row(check: CheckInfo, form: int) -> tuple[object, ...]:
    sides, place = (check.demand, check.resistance, check.utilisation), (check.combination, check.position)
    forces, values = check.forces and list(check.forces.values()), list(check.values.values())
    return form, check.part, *sides, *place, forces, values, check.remark, check.reason
