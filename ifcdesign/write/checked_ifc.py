"""The user's IFC file with our property sets and bars added."""

from collections import defaultdict
from collections.abc import Iterable

import ifcopenshell
import ifcopenshell.guid

from ifcdesign.structure.result import Run
from ifcdesign.write import step
from ifcdesign.write.identity import stable_uuid
from ifcdesign.write.ifc.additions import Additions
from ifcdesign.write.ifc.bars import add_bars
from ifcdesign.write.ifc.earlier import Original
from ifcdesign.write.ifc.standard_sets import StandardSets
from ifcdesign.write.property_sets import property_sets
from ifcdesign.write.schedule.marks import Schedule
from ifcdesign.write.schema import Results
from ifcdesign.write.wording import least_favourable


def checked_ifc(run: Run, document: Results, original: Original, schedule: Schedule) -> bytes:
    elements = _elements(original.model, (result.member.global_id for result in run.results))
    out = Additions(original, document)
    standard = StandardSets(out)
    for global_id, index in _result_indices(run).items():
        result, numbers = run.results[index], elements.get(global_id, [])
        sets = property_sets(result, document.members[index], document) if numbers else {}
        for name, properties in sets.items():
            global_ids = [_global_id(global_id, name, role) for role in ("set", "relation")]
            out.property_set(global_ids, name, properties, [*map(step.reference, numbers)])
        if result.cage and len(numbers) == 1:
            standard.add(result.member, result.cage, numbers[0])
    if run.options.bars:
        add_bars(out, run.results, schedule, elements)
    return out.whole_file()


def _elements(model: ifcopenshell.file, global_ids: Iterable[str]) -> dict[str, list[int]]:
    wanted = set(global_ids)
    numbers = defaultdict(list)
    for product in model.by_type("IfcProduct"):
        if product[0] in wanted:
            numbers[product[0]].append(product.id())
    return dict(numbers)


def _result_indices(run: Run) -> dict[str, int]:
    """Elements that share a GlobalId cannot be told apart, so all of them get the least favourable result."""
    indices = defaultdict(list)
    for index, result in enumerate(run.results):
        indices[result.member.global_id].append(index)
    return {guid: min(found, key=lambda i: least_favourable(run.results[i])) for guid, found in indices.items()}


def _global_id(*names: str) -> str:
    return str(ifcopenshell.guid.compress(stable_uuid(*names).hex))
