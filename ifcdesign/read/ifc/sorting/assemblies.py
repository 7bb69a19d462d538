"""Cast units and steel assemblies: one member with its parts, or, in a truss or a frame, several."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.sorting.element import PART_ROLES, Box, Element, Role
from ifcdesign.read.ifc.sorting.fittings import LONGEST_CORBEL
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Source

# Assemblies of equals, which have no main part.
_SYSTEMS = ("BEAM_GRID", "BRACED_FRAME", "SLAB_FIELD", "TRUSS")
_SYSTEM_CLASSES = ("IfcRoof", "IfcCurtainWall", "IfcRailing", "IfcWindow", "IfcDoor")
# In mm. A shorter piece on a main part is a bracket or a stub.
SHORTEST_SECOND_MEMBER = 1000
WIDEST_CAVITY = 500


def settle_assemblies(roles: dict[Element, Role]) -> dict[int, Element]:
    """Turns the lesser elements of each assembly into parts. Gives each assembly's main part, by entity number."""
    units: dict[int, list[Element]] = defaultdict(list)
    for element in roles:
        # An element with a solid of its own may have parts too.
        units[(element.entity, *units_of(element))[-1].id()].append(element)
    mains: dict[int, Element] = {}
    for elements in units.values():
        for element in _settle(elements, roles):
            for whole in units_of(element):
                mains.setdefault(whole.id(), element)
    return mains


def units_of(element: Element) -> list[Any]:
    """The assemblies around an element, the nearest first, up to the first system of equals."""
    units = []
    for whole in element.wholes:
        if attribute(whole, "PredefinedType") in _SYSTEMS or any(map(whole.is_a, _SYSTEM_CLASSES)):
            break
        units.append(whole)
    return units


def runs_alongside(part: Box, host: Box, kind: Kind | None) -> bool:
    """Whether two pieces make one section, or are leaves of one wall."""
    shared = part.overlap(host)
    if kind is Kind.WALL:
        return (
            part.is_parallel(host, 2)
            and bool((shared[:2] >= 0.5 * part.extent.sizes[:2]).all())
            and shared[2] > -WIDEST_CAVITY
        )
    # The flanges of a welded girder are a web's depth apart.
    plates = all(box.thin <= 80 and box.wide >= 5 * box.thin for box in (part, host))
    return part.is_parallel(host) and shared[0] >= 0.5 * part.long and part.touches(host, 3000 if plates else 30)


def _settle(elements: Sequence[Element], roles: dict[Element, Role]) -> list[Element]:
    """The members and supports of one assembly, the main part first."""
    kept: list[Element] = []
    for element in sorted((e for e in elements if roles[e].kind), key=lambda e: rank(e, roles[e]), reverse=True):
        if not kept or element.stated.settings.kind or _stands_alone(element, kept, roles):
            kept.append(element)
    for element in elements:
        if kept and element not in kept and not element.stated.settings.kind:
            roles[element] = _as_part(element, roles[element], _host(element, kept))
    return kept


def rank(element: Element, role: Role) -> tuple[float, ...]:
    """The highest in an assembly is its main part."""
    leaf = element.says("inner_leaf"), not element.says("outer_leaf")
    # The box of a piece with no readable solid is unknown, and it may well be the main part.
    volume = element.box.volume if element.box else float("inf") if role.is_member else 0.0
    is_bulk = element.is_concrete and not (element.noun == "corbel" or role.kind is Kind.PILE)
    return bool(role.kind), not units_of(element), bool(element.stated.settings.kind), is_bulk, *leaf, volume


def _stands_alone(element: Element, kept: Sequence[Element], roles: dict[Element, Role]) -> bool:
    box, role = element.box, roles[element]
    if box is None or (role.is_member and kept[0].box is None):
        return role.is_member and (box is None or box.long >= SHORTEST_SECOND_MEMBER)
    if box.long < SHORTEST_SECOND_MEMBER or element.noun == "corbel":
        return False
    others = [(other, other.box) for other in kept if other.box]
    if any(roles[other].kind is role.kind and runs_alongside(box, at, role.kind) for other, at in others):
        return not role.is_member
    if role.is_member and any(other.is_concrete and box.share_inside(at) > 0.5 for other, at in others):
        # Ribs and hidden beams lie within a slab's box, and a steel piece within concrete is cast in.
        return element.is_concrete and element.named_kind is not None and box.thin >= 100
    if not role.is_member and box.wide >= 1000:
        return True
    if not kept[0].is_concrete:
        return element.noun != "plate"
    return box.thin >= (80 if element.named_kind or element.is_steel else 150)


def _host(element: Element, kept: Sequence[Element]) -> Element:
    box = element.box
    if box is None or len(kept) == 1:
        return kept[0]
    return next((other for other in kept if other.box and box.touches(other.box)), kept[0])


def _as_part(element: Element, alone: Role, host: Element) -> Role:
    grounds = f"it is in the assembly of {host.name.strip() or host.global_id}"
    role = _part_role(element, alone, host)
    return Role(grounds, reason=alone.reason if alone.reason == "dummy" else role, host=host, source=Source.MODEL)


def _part_role(element: Element, alone: Role, host: Element) -> str:
    box = element.box
    if alone.reason in PART_ROLES and not (alone.reason == "plate" and host.is_concrete):
        return alone.reason
    if element.entity.is_a("IfcBuildingElementPart"):
        return "part"
    if element.noun == "corbel" or (box and host.box and _is_corbel(element, box, host.box)):
        return "corbel"
    if host.is_concrete:
        return "part" if box and box.thin >= 50 and box.long >= 500 and not element.is_steel else "embed"
    return "plate" if element.entity.is_a("IfcPlate") or "flat" in element.profile_hints else "part"


def _is_corbel(element: Element, box: Box, host: Box) -> bool:
    """A block of concrete that juts out from the side of an upright host."""
    if not element.is_concrete or element.noun not in (None, "slab", "beam") or host.height < 2 * host.plan[1]:
        return False
    beside = host.bottom - 30 <= box.bottom and box.top <= host.top + 30 and box.share_inside(host) < 0.8
    return box.thin >= 100 and box.long <= LONGEST_CORBEL and beside and box.touches(host)
