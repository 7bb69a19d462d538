"""The results as Tekla Structures imports user-defined attributes. Property sets do not reach its native parts."""

import uuid

import ifcopenshell.guid

from ifcdesign.structure.result import Run
from ifcdesign.write.identity import is_global_id
from ifcdesign.write.member_schema import MemberInfo
from ifcdesign.write.schema import Results
from ifcdesign.write.wording import least_favourable, one_line

# All are text, since Tekla wants any other type declared in a file of its environment.
_HEADINGS = ("GUID", "IFCD_STATUS", "IFCD_VERDICT", "IFCD_UTILISATION", "IFCD_BARS", "IFCD_REMEDY")
_LONGEST_VALUE = 79


def is_from_tekla(run: Run) -> bool:
    return "tekla" in run.building.file.exporter.casefold()


def tekla_attributes(run: Run, document: Results) -> bytes | None:
    """None for a model from another program."""
    if not is_from_tekla(run):
        return None
    members: dict[str, MemberInfo] = {}
    for _, member in sorted(
        zip(run.results, document.members, strict=True), key=lambda pair: least_favourable(pair[0])
    ):
        if is_global_id(member.global_id) and member.global_id[0] in "0123":
            members.setdefault(member.global_id, member)
    rows = (_HEADINGS, *map(_row, members.values()))
    return "".join("\t".join(row) + "\r\n" for row in rows).encode("cp1252", "replace")


def _row(member: MemberInfo) -> tuple[str, ...]:
    guid = str(uuid.UUID(ifcopenshell.guid.expand(member.global_id))).upper()
    utilisation = None if member.utilisation is None else f"{member.utilisation:.3f}"
    bars = member.reinforcement.summary if member.reinforcement else None
    return f"ID{guid}", *map(_value, (member.status, member.verdict, utilisation, bars, member.remedy))


def _value(text: str | None) -> str:
    """A dash replaces what an earlier import left."""
    text = one_line(text or "").replace('"', "'") or "-"
    return text if len(text) <= _LONGEST_VALUE else f"{text[: _LONGEST_VALUE - 3]}..."
