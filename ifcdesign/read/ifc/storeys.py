"""The storeys of a model, or levels derived from its members where it has none."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.file import Model
from ifcdesign.read.ifc.geometry import Geometry
from ifcdesign.read.ifc.sorting.element import Box, Element, Role
from ifcdesign.read.ifc.sorting.survey import text_of
from ifcdesign.structure.building import Storey
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Origin, Source

_NO_NAMES = ("", "undefined", "unknown", "unnamed", "default", "none", "n/a")
# In mm: the least height of a storey, and how far below its level a member may begin or lie.
_LEAST_HEIGHT, _REACH = 2000, 1000


class Storeys:
    def __init__(self, model: Model, geometry: Geometry, roles: Mapping[Element, Role]) -> None:
        entities = model.by_type("IfcBuildingStorey")
        self._own = {entity.id(): _storey(entity, geometry) for entity in entities}
        if len(entities) == 1 and _name(entities[0]).casefold() in _NO_NAMES:
            self._own = {}
        self.all = tuple(sorted(self._own.values(), key=lambda storey: storey.elevation)) or _derive(roles)

    def of(self, element: Element, kind: Kind) -> tuple[str | None, Origin]:
        for entity in (element.entity, *element.wholes):
            if storey := self._container(entity):
                return storey.name, Origin(Source.MODEL, "IfcBuildingStorey")
        if element.box is None or not self.all:
            return None, Origin(Source.ASSUMED, "the member is in no storey, and its place is unknown")
        height = _level(element.box, kind) + _REACH
        storey = next((storey for storey in reversed(self.all) if storey.elevation <= height), self.all[0])
        return storey.name, Origin(Source.DERIVED, "the member's height in the model")

    def _container(self, entity: Any) -> Storey | None:
        for relation in attribute(entity, "ContainedInStructure", ()):
            place = relation.RelatingStructure
            # A member may be contained in a space, which is a part of a storey.
            for candidate in (place, *(outer.RelatingObject for outer in attribute(place, "Decomposes", ()))):
                if hasattr(candidate, "id") and candidate.id() in self._own:
                    return self._own[candidate.id()]
        return None


def _name(entity: Any) -> str:
    return text_of(entity, "Name").strip() or text_of(entity, "LongName").strip()


def _storey(entity: Any, geometry: Geometry) -> Storey:
    """The elevation is in world coordinates, as the members are; the attribute is relative and often unset."""
    try:
        height = geometry.placement(entity)[2, 3] if entity.ObjectPlacement else entity.Elevation * geometry.scale
        elevation = round(float(height), 1)
    except Exception:  # A storey only labels its members, so a faulty placement need not stop the run.
        elevation = 0.0
    return Storey(_name(entity) or _level_name(elevation), elevation)


def _level(box: Box, kind: Kind | None) -> float:
    return box.top if kind in (Kind.BEAM, Kind.SLAB) else box.bottom


def _derive(roles: Mapping[Element, Role]) -> tuple[Storey, ...]:
    """The levels where most floors and beams lie, a storey's height apart, and the foot of the lowest member."""
    floors: dict[float, float] = defaultdict(float)
    feet: dict[float, float] = defaultdict(float)
    for element, role in roles.items():
        if (box := element.box) is None:
            continue
        level = round(_level(box, role.kind), -1) + 0.0
        if role.kind in (Kind.COLUMN, Kind.WALL):
            feet[level] += box.plan[0]
        elif role.kind in (Kind.BEAM, Kind.SLAB):
            # A floor counts as beams a metre apart.
            floors[level] += box.long * max(1, box.wide / 1000)
    # Joints between wall panels are no storeys, so feet count only where the model has nothing else.
    weights = floors or feet
    least = max(weights.values(), default=0) / 20
    heaviest_first = sorted((at for at in weights if weights[at] >= least), key=lambda at: (-round(weights[at]), at))
    levels: list[float] = []
    for level in (*heaviest_first, *sorted(feet)[:1]):
        if all(abs(level - other) >= _LEAST_HEIGHT for other in levels):
            levels.append(level)
    return tuple(Storey(_level_name(level), level, derived=True) for level in sorted(levels))


def _level_name(elevation: float) -> str:
    return f"Level {elevation / 1000:+.2f}"
