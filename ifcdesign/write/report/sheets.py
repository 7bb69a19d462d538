"""The calculations of the members, in deflated blocks. The page unpacks one block to show one member."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import fields
from operator import attrgetter
from typing import NamedTuple

from pydantic_core import to_json

from ifcdesign.structure.result import MemberResult
from ifcdesign.write.calculation.diagrams import envelopes, interaction_figure, section_figure
from ifcdesign.write.calculation.steps import Formulas, Step
from ifcdesign.write.calculation.symbols import symbol_and_unit
from ifcdesign.write.member_document import FORCE_COLUMNS
from ifcdesign.write.member_schema import CheckInfo, MemberInfo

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


# What each place in a row holds.
FIELDS = {
    "check": ("form", "part", "demand", "resistance", "utilisation", "combination", "position", "forces", "values",
              "remark", "reason"),
    "form": Form._fields,
    "step": tuple(field.name for field in fields(Step)),
    "forces": tuple(name for name, _ in FORCE_COLUMNS),
}  # fmt: skip


_step_row = attrgetter(*FIELDS["step"])


class Block(NamedTuple):
    """The deflated sheets of some members. Its checks name their `forms` by number; `names` are those of all values."""

    content: bytes
    forms: list[Form]
    names: set[str]


def deflated(content: object) -> bytes:
    raw = content if isinstance(content, bytes) else to_json(content, inf_nan_mode="null")
    return zlib.compress(raw, _DEFLATE_LEVEL)


def block_of(members: Iterable[tuple[MemberResult, MemberInfo]], formulas: Formulas) -> Block:
    sheets = _Sheets(formulas)
    return Block(deflated([sheets.of(*member) for member in members]), sheets.forms, sheets.names)


def key_to(blocks: Sequence[Block]) -> bytes:
    """Each form once, the places of each block's own among them, and how to show each name."""
    forms: dict[Form, int] = {}
    places = [[forms.setdefault(form, len(forms)) for form in block.forms] for block in blocks]
    names = sorted(set(FIELDS["forces"]).union(*(block.names for block in blocks)))
    return deflated({"forms": [*forms], "places": places, "symbols": {name: symbol_and_unit(name) for name in names}})


class _Sheets:
    def __init__(self, formulas: Formulas) -> None:
        self._formulas = formulas
        self._numbers: dict[tuple[object, ...], tuple[int, tuple[Step, ...]]] = {}
        self.forms: list[Form] = []
        self.names: set[str] = set()

    def of(self, result: MemberResult, info: MemberInfo) -> dict[str, object]:
        cage = info.reinforcement
        self.names.update(*(detail.values for detail in info.details), *(joint.sizes for joint in info.joints))
        return {
            **{key: getattr(info, key) for key in _PUBLISHED},
            "reinforcement": cage and {"source": cage.source, "summary": cage.summary, "cover_mm": cage.cover_mm},
            "inputs": [(item.name, item.value, item.source, item.detail) for item in info.inputs],
            "checks": [_row(check, self._form(check)) for check in info.checks],
            "outline": section_figure(result, info),
            "interaction": interaction_figure(result),
            "envelopes": envelopes(result),
        }

    def _form(self, check: CheckInfo) -> int:
        steps = self._formulas.of(check)
        shared = (check.title, check.clause, check.unit, check.status, check.detailing, tuple(check.values))
        # Steps are slow to hash, and the same ones come again. They are kept, so that their ids stay theirs.
        number, _ = self._numbers.setdefault((shared, *map(id, steps)), (len(self.forms), steps))
        if number == len(self.forms):
            self.forms.append(Form(*shared, tuple(map(_step_row, steps))))
            self.names.update(check.values)
        return number


def _row(check: CheckInfo, form: int) -> tuple[object, ...]:
    sides, place = (check.demand, check.resistance, check.utilisation), (check.combination, check.position)
    forces, values = check.forces and list(check.forces.values()), list(check.values.values())
    return form, check.part, *sides, *place, forces, values, check.remark, check.reason
