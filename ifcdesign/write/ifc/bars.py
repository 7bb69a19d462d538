"""The bars that we laid out, as IfcReinforcingBar: one for each group, with a mapped item for each bar.

Whatever the schema lets entities share is written once, and a cage that many members have is worked out once.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.rebar import BarRole
from ifcdesign.structure.result import MemberResult
from ifcdesign.structure.space import Vector
from ifcdesign.write.ifc.additions import Additions
from ifcdesign.write.ifc.bar_sets import bar_set, suggestion_set
from ifcdesign.write.ifc.places import Places, body_context
from ifcdesign.write.ifc.signs import BAR_SET, SUGGESTION, SUGGESTION_SET
from ifcdesign.write.ifc.sweeps import swept_disk
from ifcdesign.write.property_sets import LONGEST_LABEL
from ifcdesign.write.schedule.marks import Placed, Schedule
from ifcdesign.write.schedule.shapes import Bending, Shape
from ifcdesign.write.step import Token, encoded, typed
from ifcdesign.write.wording import shortened

_ORANGE = (0.95, 0.45, 0.1)
_ROLES = {BarRole.MAIN: "MAIN", BarRole.MESH: "MAIN", BarRole.LINK: "LIGATURE", BarRole.EDGE: "EDGE"}
_LATER_ROLES = _ROLES | {BarRole.ANCHOR: "ANCHORING"}
_TEXTURED = Token(".TEXTURED.")
_UNTURNED = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


class _Group(NamedTuple):
    """What a group has in common in all members with one cage. `head` and `tail` lie around its place and shape."""

    key: str
    head: Token
    representation: Token
    tail: Token
    of_set: list[Token]
    of_type: list[Token]


def add_bars(
    out: Additions, results: Sequence[MemberResult], schedule: Schedule, elements: Mapping[str, list[int]]
) -> None:
    """`elements` are the entity numbers of the members, by GlobalId."""
    context = body_context(out.original.model)
    if context is None or not any(schedule.placed):
        return
    writer = _Writer(out, schedule, context)
    for result, cage in zip(results, schedule.placed, strict=True):
        if cage:
            writer.add_cage(result, cage, next(iter(elements.get(result.member.global_id, ())), None))
    writer.relate()


class _Writer:
    def __init__(self, out: Additions, schedule: Schedule, context: Token) -> None:
        self._out, self._bendings, self._context, self._places = out, schedule.bendings, context, Places(out)
        # In IFC2X3 a placement and a shape belong to one product.
        self._own = out.add if out.is_ifc2x3 else out.shared
        self._map, self._operator = cache(self._new_map), cache(self._new_operator)
        self._item = cache(lambda source, operator: out.add("IfcMappedItem", source, operator))
        self._cages: dict[int, list[_Group]] = {}
        self._layer: dict[Token, None] = {}
        self._contained = defaultdict[tuple[Token, str], list[Token]](list)
        self._by_set = defaultdict[tuple[int, int], list[Token]](list)
        self._by_type = defaultdict[tuple[int, Shape], list[Token]](list)

    def add_cage(self, result: MemberResult, cage: Sequence[Placed], element: int | None) -> None:
        out, member, bars = self._out, result.member, list[Token]()
        assert member.body is not None
        if id(cage) not in self._cages:
            self._cages[id(cage)] = self._groups(cage)
        place = self._places.of(element, member.storey, member.body.frame)
        relative = encoded(place.parent, place.axes)
        for group in self._cages[id(cage)]:
            representation = self._own("IfcShapeRepresentation", group.representation)
            shape = self._own("IfcProductDefinitionShape", None, None, [representation])
            placement = self._own("IfcLocalPlacement", relative)
            bar = out.rooted(
                "IfcReinforcingBar", (member.global_id, group.key), group.head, placement, shape, group.tail
            )
            self._layer[representation] = None
            for related in (bars, group.of_set, group.of_type):
                related.append(bar)
        out.property_set(out.set_ids(member.global_id, SUGGESTION_SET), SUGGESTION_SET, suggestion_set(result), bars)
        if place.container:
            self._contained[place.container, place.container_id] += bars

    def relate(self) -> None:
        out = self._out
        for (mark, number), bars in self._by_set.items():
            bending = self._bendings[mark]
            out.property_set(
                out.set_ids(BAR_SET, str(mark), str(number)), BAR_SET, bar_set(mark, bending, number), bars
            )
        for (mark, shape), bars in () if out.is_ifc2x3 else self._by_type.items():
            names = self._bendings[mark].grade, repr(tuple(shape))
            out.rooted("IfcRelDefinesByType", names, None, None, bars, self._type(names, mark, shape))
        for (container, global_id), bars in self._contained.items():
            out.rooted("IfcRelContainedInSpatialStructure", (global_id,), SUGGESTION, None, bars, container)
        out.add("IfcPresentationLayerAssignment", SUGGESTION, None, [*self._layer], None)

    def _groups(self, cage: Sequence[Placed]) -> list[_Group]:
        groups, seen = [], Counter[str]()
        for group, (shape, (x, y, z), axes), mark in cage:
            name = shortened(f"{group.name}, {group.part}" if group.part else group.name, LONGEST_LABEL)
            seen[name] += 1
            source, bending = self._map(shape, self._bendings[mark].grade), self._bendings[mark]
            places = dict.fromkeys((x + dx, y + dy, z + dz) for dx, dy, dz in group.offsets)
            items = [self._item(source, self._operator(axes, place)) for place in places]
            role = (_ROLES if self._out.is_ifc2x3 else _LATER_ROLES).get(group.role, "NOTDEFINED")
            groups.append(
                _Group(
                    f"{name} {seen[name]}",
                    encoded(name, None, SUGGESTION),
                    encoded(self._context, "Body", "MappedRepresentation", items),
                    encoded(str(mark), bending.grade or None, self._sizes(bending), Token(f".{role}."), _TEXTURED),
                    self._by_set[mark, len(items)],
                    self._by_type[mark, shape],
                )
            )
        return groups

    def _sizes(self, bending: Bending) -> Token:
        out, diameter = self._out, bending.diameter
        return encoded(out.length(diameter), out.area(bar_area(diameter)), out.length(round(bending.length)))

    def _type(self, names: Sequence[str], mark: int, shape: Shape) -> Token:
        out, bending = self._out, self._bendings[mark]
        parameters = [
            *(typed("IfcLengthMeasure", out.length(leg)) for leg in bending.legs),
            *(typed("IfcPlaneAngleMeasure", out.angle(math.radians(angle))) for angle in bending.angles),
        ]
        name = f"Mark {mark}: T{bending.diameter:g} {bending.kind}"
        head = encoded(name, None, None, None, [self._map(shape, bending.grade)], str(mark), SUGGESTION)
        tail = encoded(Token(".NOTDEFINED."), self._sizes(bending), _TEXTURED, bending.kind, parameters)
        return out.rooted("IfcReinforcingBarType", names, head, tail)

    def _new_map(self, shape: Shape, grade: str) -> Token:
        """A map belongs to one type, so each `grade` has its own."""
        out, solid = self._out, swept_disk(self._out, shape)
        out.add("IfcStyledItem", solid, [self._style], None)
        body = out.add("IfcShapeRepresentation", self._context, "Body", "AdvancedSweptSolid", [solid])
        origin = out.shared("IfcAxis2Placement3D", out.point((0.0, 0.0, 0.0)), None, None)
        return out.add("IfcRepresentationMap", origin, body)

    def _new_operator(self, axes: tuple[Vector, ...], origin: Vector) -> Token:
        x, y, z = (None, None, None) if axes == _UNTURNED else map(self._out.direction, axes)
        return self._out.shared("IfcCartesianTransformationOperator3D", x, y, self._out.point(origin), None, z)

    @cached_property
    def _style(self) -> Token:
        out = self._out
        colour = out.add("IfcColourRgb", None, *_ORANGE)
        rendering = out.add("IfcSurfaceStyleRendering", colour, 0.0, *[None] * 6, Token(".NOTDEFINED."))
        style = out.add("IfcSurfaceStyle", SUGGESTION, Token(".BOTH."), [rendering])
        return out.add("IfcPresentationStyleAssignment", [style]) if out.is_ifc2x3 else style
