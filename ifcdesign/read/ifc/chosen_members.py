"""Which members each office rule is for."""

from collections import defaultdict
from collections.abc import Sequence

import ifcopenshell.util.element

from ifcdesign.read.ifc.file import Model, properties_of
from ifcdesign.read.ifc.selection import Selection
from ifcdesign.read.office_rules import OfficeRule
from ifcdesign.read.project import Project
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import Notice


def chosen_members(model: Model, members: Sequence[Member], source: Project) -> tuple[list[list[int]], list[Notice]]:
    """For each of the `rules` of `source`, the indices of its members. A rule with none is worth a warning."""
    selection, properties = Selection(model, source, "rules"), properties_of(model)
    elements = defaultdict(list)
    for element in model.by_type("IfcProduct"):
        elements[element.GlobalId].append(element)
    chosen: list[list[int]] = [[] for _ in source.rules]
    for index, member in enumerate(members):
        entries = set()
        for element in elements[member.global_id]:
            whole = ifcopenshell.util.element.get_aggregate(element)
            assembly = whole if whole and whole.is_a("IfcElementAssembly") else None
            entries.update(selection.entries(element, properties.type_of(element), assembly))
        for entry in entries:
            if _suits(source.rules[entry], member):
                chosen[entry].append(index)
    notices = list(selection.notices)
    for entry in (entry for entry, found in enumerate(chosen) if not found):
        error = source.refuse(("rules", entry, "select"), "The rule is for no member.", "Check what it selects.")
        if not any(notice.message.startswith(f"{error.file}, {error.place}:") for notice in selection.notices):
            notices.append(Notice("unmatched_selector", str(error)))
    return chosen, notices


def _suits(rule: OfficeRule, member: Member) -> bool:
    """A member of unknown material may be of the rule's."""
    material = rule.material is None or member.material.kind in (rule.material, MaterialKind.UNKNOWN)
    return material and (not rule.kind or member.kind in rule.kind)
