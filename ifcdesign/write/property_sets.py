"""What the two property sets say. Flat single values with stable names and types, and units in the names."""

from ifcdesign.structure.result import MemberResult, Status
from ifcdesign.write.figures import ratio
from ifcdesign.write.ifc.signs import REINFORCEMENT_SET, RESULT_SET
from ifcdesign.write.member_document import check_info
from ifcdesign.write.member_schema import MemberInfo
from ifcdesign.write.schema import Results
from ifcdesign.write.wording import one_line

LONGEST_LABEL = 255

# The name, the IFC type and the value.
Property = tuple[str, str, str | float]


def property_sets(result: MemberResult, member: MemberInfo, document: Results) -> dict[str, list[Property]]:
    sets = {RESULT_SET: _result(result, member, document), REINFORCEMENT_SET: _reinforcement(member)}
    return {name: present(*properties) for name, properties in sets.items() if properties}


def present(*properties: Property | None) -> list[Property]:
    return [item for item in properties if item]


def _result(result: MemberResult, member: MemberInfo, document: Results) -> list[Property | None]:
    judged = result.status is not Status.NOT_CHECKED
    properties = [
        label("Status", member.status),
        label("Verdict", member.verdict),
        real("Utilisation", member.utilisation),
        label("Basis", member.basis),
        label("ReinforcementSource", member.reinforcement.source if member.reinforcement else None),
    ]
    if judged and (governing := result.governing):
        check = check_info(governing)
        properties += [
            label("GoverningCheck", check.id),
            label("Clause", check.clause),
            label("Combination", check.combination),
        ]
    # A detailing rule has no forces, so these are always those of the check that sets the utilisation.
    loaded = [check for check in result.checks if check.forces is not None and not check.detailing]
    if strongest := max(loaded, key=lambda check: ratio(check.utilisation) or 0, default=None):
        forces = check_info(strongest).forces or {}
        properties += [real(name.replace("_", "Ed_"), value) for name, value in forces.items()]
    return [
        *properties,
        text("Remedy", member.remedy),
        text("Reason", member.reason),
        text("Accepted", member.accepted),
        *(text(_property_name(detail.id), detail.text) for detail in member.details),
        label("Annex", document.annex.id),
        label("CheckedWith", f"{document.program.name} {document.program.version}"),
    ]


def _reinforcement(member: MemberInfo) -> list[Property | None]:
    cage = member.reinforcement
    if cage is None:
        return []
    return [
        label("Source", cage.source),
        text("Summary", cage.summary),
        real("Cover_mm", cage.cover_mm),
        # Whoever copies the bars to a drawing must see whether they pass.
        label("Verdict", member.verdict),
    ]


def _property_name(detail_id: str) -> str:
    """`PrecastJointForce` for `precast.joint_force`."""
    return detail_id.title().replace(".", "").replace("_", "")


def label(name: str, value: str | None) -> Property | None:
    return (name, "IfcLabel", one_line(value)[:LONGEST_LABEL]) if value else None


def text(name: str, value: str | None) -> Property | None:
    return (name, "IfcText", one_line(value)) if value else None


def real(name: str, value: float | None) -> Property | None:
    return None if value is None else (name, "IfcReal", value)
