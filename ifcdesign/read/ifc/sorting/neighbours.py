"""What only its surroundings tell about an element: piles, loose corbels, embeds, casings and floor units."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifcdesign.read.ifc.sorting.assemblies import WIDEST_CAVITY, runs_alongside
from ifcdesign.read.ifc.sorting.element import Box, Element, Role, no_member
from ifcdesign.read.ifc.sorting.fittings import LONGEST_CORBEL
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind

_NEAR = 50.0
_UNEXPLAINED = ("small_part", "other", "part", "embed")


def settle_by_position(roles: dict[Element, Role]) -> None:
    """Every rule sees the roles as they were, so the order of the file decides nothing."""
    site = _Site(roles)
    changes = {}
    for element, role in roles.items():
        if element.box is None or element.stated.settings.kind:
            continue
        others = (_loose_ledge, _outer_leaf, _pile, _post, _embed, _casing, _floor_unit) if role.kind else ()
        rules = (_loose_corbel, *others)
        if changed := next(filter(None, (rule(element, element.box, role, site) for rule in rules)), None):
            changes[element] = changed
    roles.update(changes)
    for element, role in roles.items():
        if role.host and (outer := roles[role.host].host):
            roles[element] = Role(role.grounds, reason=role.reason, host=outer, source=role.source)


class _Site:
    """The members and supports, indexed by place."""

    def __init__(self, roles: dict[Element, Role]) -> None:
        self._placed = [
            (element, element.box, role.kind) for element, role in roles.items() if element.box and role.kind
        ]
        self._low = np.array([box.extent.low for _, box, _ in self._placed]).reshape(-1, 3)
        self._high = np.array([box.extent.high for _, box, _ in self._placed]).reshape(-1, 3)
        self._plan = shapely.STRtree(shapely.box(self._low[:, 0], self._low[:, 1], self._high[:, 0], self._high[:, 1]))
        self.has_footings = any(kind is Kind.FOOTING for _, _, kind in self._placed)

    def touching(self, box: Box, *kinds: Kind, gap: float = _NEAR) -> Iterator[tuple[Element, Box]]:
        low, high = box.extent.low - gap, box.extent.high + gap
        near = np.sort(self._plan.query(shapely.box(low[0], low[1], high[0], high[1])))
        for index in near[(self._low[near, 2] <= high[2]) & (self._high[near, 2] >= low[2])]:
            other, at, kind = self._placed[index]
            if at is not box and kind in kinds and box.touches(at, gap):
                yield other, at


def _loose_corbel(element: Element, box: Box, role: Role, site: _Site) -> Role | None:
    """A block that its name or class makes something else is a corbel only in a cast unit or under a beam."""
    if not element.may_be_concrete or box.long > LONGEST_CORBEL or not (role.kind or role.reason in _UNEXPLAINED):
        return None
    named = element.noun == "corbel"
    if not named and box.thin < 100:
        return None
    hosts = {
        other: at
        for other, at in site.touching(box, Kind.COLUMN, Kind.WALL)
        if at.bottom < box.bottom - _NEAR and box.bottom < at.top - _NEAR and box.share_inside(at) < 0.8
    }
    if not hosts or (role.host and role.host not in hosts):
        return None
    plain = role.kind in (Kind.BEAM, Kind.SLAB, Kind.BRACE) and box.long <= 700 and not element.named_kind
    host = role.host or next(iter(hosts))
    at = hosts[host]
    cast_on = host is role.host and element.is_concrete and not at.is_panel()
    # A short member that passes through the column is a crosshead, which is checked as a beam.
    against = host.is_concrete and not (role.is_member and box.share_inside(at) > 0.15)
    if named or (plain and len(hosts) == 1) or (against and (cast_on or _carries_a_beam(box, site))):
        return no_member("corbel", "it is a short block on the side of a column or wall", host)
    return None


def _carries_a_beam(box: Box, site: _Site) -> bool:
    """The box of a dapped beam takes in the corbel, and may end level with its underside."""
    up = int(np.abs(box.extent.axes[:, 2]).argmax())
    beams = (at for _, at in site.touching(box, Kind.BEAM) if at.long > LONGEST_CORBEL and at.top > box.top + 100)
    return any(np.delete(box.overlap(at), up).min() > _NEAR for at in beams)


def _loose_ledge(element: Element, box: Box, role: Role, site: _Site) -> Role | None:
    if element.noun != "corbel" or not element.may_be_concrete:
        return None
    for other, at in site.touching(box, Kind.BEAM, Kind.WALL):
        if other.noun != "corbel" and runs_alongside(box, at, Kind.BEAM):
            return no_member("corbel", "it is named as a ledge and runs along a beam or wall", other)
    return None


def _outer_leaf(element: Element, box: Box, role: Role, site: _Site) -> Role | None:
    if role.kind is not Kind.WALL or not element.says("outer_leaf") or box.thin > 120:
        return None
    for other, at in site.touching(box, Kind.WALL, gap=WIDEST_CAVITY):
        if not other.says("outer_leaf") and at.thin >= box.thin and runs_alongside(box, at, Kind.WALL):
            return no_member("part", "it is the outer leaf of a wall", other)
    return None


def _stands_on_something(box: Box, site: _Site) -> bool:
    below = site.touching(box, Kind.FOOTING, Kind.SLAB, Kind.BEAM, Kind.WALL, Kind.COLUMN)
    return any(at.bottom < box.bottom + _NEAR and at.top < box.top - _NEAR for _, at in below)


def _pile(element: Element, box: Box, role: Role, site: _Site) -> Role | None:
    if role.kind is not Kind.COLUMN or not site.has_footings or not box.is_linear(5):
        return None
    # A basement column may carry a foundation slab, so one that is named a column needs a proper pile cap.
    caps = (at for _, at in site.touching(box, Kind.FOOTING) if not element.named_kind or not at.is_flat(6))
    capped = any(at.top >= box.top - _NEAR and at.bottom > box.bottom + box.long / 2 for at in caps)
    if capped and not _stands_on_something(box, site):
        return Role("it hangs under a footing, with nothing below it", Kind.PILE)
    return None


def _post(element: Element, box: Box, role: Role, site: _Site) -> Role | None:
    """In several languages one word is both a pile and a post."""
    if role.kind is Kind.PILE and element.class_kind is not Kind.PILE and _stands_on_something(box, site):
        return Role("it is named as a pile but stands on another element", Kind.COLUMN)
    return None


def _embed(element: Element, box: Box, role: Role, site: _Site) -> Role | None:
    if not role.is_member or box.wide > 100 or element.named_kind:
        return None
    for other, at in site.touching(box, Kind.COLUMN, Kind.BEAM, Kind.WALL, Kind.FOOTING):
        # A wall's box takes in its openings, where a real post or lintel may stand.
        solid = not at.is_panel() or box.wide <= 40
        if other.is_concrete and solid and at.thin > 1.5 * box.wide and box.lies_in(at):
            return no_member("embed", "it lies inside concrete", other)
    return None


def _casing(element: Element, box: Box, role: Role, site: _Site) -> Role | None:
    bare = element.stated.material.kind in (MaterialKind.OTHER, MaterialKind.UNKNOWN)
    if role.kind is not Kind.COLUMN or not bare or element.stated.load_bearing:
        return None
    for other, at in site.touching(box, Kind.COLUMN):
        inside = at.plan[0] < box.plan[0] and bool((at.overlap(box) >= 0.8 * at.extent.sizes).all())
        if inside and (other.is_steel or other.is_concrete):
            return no_member("casing", "it surrounds a column of steel or concrete", other)
    return None


def _floor_unit(element: Element, box: Box, role: Role, site: _Site) -> Role | None:
    if role.kind is not Kind.BEAM or not _is_plank(element, box):
        return None
    for other, at in site.touching(box, Kind.BEAM, Kind.SLAB):
        along, across, _ = box.overlap(at)
        side_by_side = box.is_parallel(at) and along > box.long / 2 and across < 0.2 * box.wide
        if side_by_side and abs(at.thin - box.thin) < 0.3 * box.thin and _is_plank(other, at) and at.wide <= 3100:
            return Role("it lies edge to edge with others like it, as a floor", Kind.SLAB)
    return None


def _is_plank(element: Element, box: Box) -> bool:
    """Tekla names a new floor unit BEAM, so only the plainest name leaves the question open."""
    unnamed = element.named_kind is None or element.name.strip().casefold() == "beam"
    return element.may_be_concrete and unnamed and box.is_flat(2) and box.wide >= 1000
