"""Where a member's taken-down load came from."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from ifcdesign.structure.building import Building
from ifcdesign.structure.forces import KN
from ifcdesign.structure.load_path import Bearing
from ifcdesign.write.figures import number
from ifcdesign.write.member_schema import LoadSource
from ifcdesign.write.wording import short_label, shortened

_LEAST_KN = 0.005


def element_labels(building: Building) -> dict[str, str]:
    """By GlobalId, all that can rest on a member."""
    names = [(element.global_id, "", shortened(element.name)) for element in building.ignored]
    names += [(support.global_id, support.kind, shortened(support.name)) for support in building.supports]
    names += [(member.global_id, member.kind, short_label(member)) for member in building.members]
    return {key: name if name.lower().startswith(kind) else f"{kind} {name}".strip() for key, kind, name in names}


def load_sources(bearings: Iterable[Bearing], labels: Mapping[str, str]) -> list[LoadSource]:
    sums: defaultdict[str, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
    for bearing in bearings:
        for case, load in bearing.loads.items():
            if abs(load) >= _LEAST_KN * KN:
                sums[bearing.upper][case.name] += load / KN
    return [
        LoadSource(global_id=key, label=labels.get(key) or key, loads_kN={c: number(v, 4) for c, v in loads.items()})
        for key, loads in sorted(sums.items(), key=lambda item: -sum(item[1].values()))
    ]
