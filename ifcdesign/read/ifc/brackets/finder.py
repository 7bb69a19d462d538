"""Looks for brackets in the members whose solid is not plain, and measures equal solids once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ifcdesign.read.ifc.brackets.seats import Seating
from ifcdesign.read.ifc.brackets.site import Site, Solids
from ifcdesign.read.ifc.file import Model
from ifcdesign.read.ifc.geometry import Geometry, Unreadable
from ifcdesign.read.ifc.geometry.elements import reading
from ifcdesign.read.ifc.sorting.element import Element, Role
from ifcdesign.read.shape.corbels import LEAST_PROJECTION, corbels_of
from ifcdesign.read.shape.linear import frame_at
from ifcdesign.read.shape.nibs import nibs_of, notched_ends
from ifcdesign.structure.brackets import Bracket, BracketKind
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Body, Kind, Member


def attach_brackets(
    model: Model, geometry: Geometry, roles: Mapping[Element, Role], members: Mapping[Element, Member]
) -> tuple[Member, ...]:
    """The members, each with its `brackets`."""
    solids = Solids(geometry, roles)
    shapes = _Shapes(solids)
    shaped = {element: shapes.with_brackets(member, element) for element, member in members.items()}
    if not any(member.brackets for member in shaped.values()):
        return tuple(shaped.values())
    seating = Seating(Site(model, geometry, roles), solids, shaped)

    def seated(member: Member, element: Element) -> Member:
        found = list(filter(None, (seating.seated(bracket, element) for bracket in member.brackets)))
        return replace(member, brackets=_named(found))

    return tuple(seated(member, element) if member.brackets else member for element, member in shaped.items())


def _named(brackets: Sequence[Bracket]) -> tuple[Bracket, ...]:
    return tuple(replace(one, name=one.name or f"corbel {number}") for number, one in enumerate(brackets, 1))


class _Shapes:
    def __init__(self, solids: Solids) -> None:
        self._solids = solids
        self._measured: dict[tuple[bytes, Kind], list[Bracket]] = {}

    def with_brackets(self, member: Member, element: Element) -> Member:
        body, parts = member.body, self._solids.corbels(element)
        if body is None or member.material.kind is not MaterialKind.CONCRETE:
            return member
        if member.kind is Kind.BEAM:
            likely = bool(notched_ends(body))
        else:
            likely = member.kind is not Kind.BRACE and (bool(parts) or _juts_out(element, body))
        if not likely or not (solid := self._solids.of(element)):
            return member
        local = solid.seen_from(np.array(body.frame.origin), body.frame.axes)
        key = local.fingerprint(), member.kind
        if key not in self._measured:
            try:
                with reading():
                    is_beam = member.kind is Kind.BEAM
                    self._measured[key] = nibs_of(local, body) if is_beam else corbels_of(local, body, member.kind)
            except Unreadable as error:  # It must not pass as a member that has no joints.
                return replace(member, obstacle=member.obstacle or error.reason)
        return replace(member, brackets=tuple(_placed(bracket, body, parts) for bracket in self._measured[key]))


def _juts_out(element: Element, body: Body) -> bool:
    if element.box is None:
        return False
    extent, section = element.box.extent, body.section
    across = np.abs(body.frame.axes[1:] @ extent.axes.T) @ extent.sizes
    return bool(max(across[0] - section.b, across[1] - section.h) >= LEAST_PROJECTION)


def _placed(bracket: Bracket, body: Body, parts: Sequence[Element]) -> Bracket:
    """In world axes, and with the GlobalId of the separate element that holds its bearing face."""
    frame = frame_at(body.frame.to_world(np.array(bracket.frame.origin)), bracket.frame.axes @ body.frame.axes)
    if bracket.kind is not BracketKind.CORBEL:
        return replace(bracket, frame=frame)
    inside = frame.to_world(np.array([bracket.projection / 2, 0, -20]))
    boxes = ((part, part.box.extent) for part in parts if part.box)
    own = (part.global_id for part, box in boxes if (np.abs(box.axes @ (inside - box.centre)) < box.sizes / 2).all())
    return replace(bracket, frame=frame, global_id=next(own, None))
