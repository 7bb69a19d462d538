"""What rests on a corbel, or what a nib rests on, and the pad between the two."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ifcdesign.read.ifc.brackets.site import Site, Solids
from ifcdesign.read.ifc.geometry.elements import reading
from ifcdesign.read.ifc.sorting.element import Element
from ifcdesign.read.shape import corbels
from ifcdesign.read.shape.contact import FARTHEST, SUNK, Contact, contact
from ifcdesign.read.shape.unreadable import Unreadable, broken
from ifcdesign.structure.brackets import Bracket, BracketKind, Patch, Seat
from ifcdesign.structure.member import Kind, Member
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Shape

# In mm. A wider gap needs a modelled pad to fill it, and a narrower one is no joint.
WIDEST_GAP, TIGHT = 50.0, 2.0
NARROWEST_PAD = 35.0
_BEHIND_ROOT = 300.0
_STEEPEST = 0.996  # the cosine of 5 degrees
_MEND_SEAT = "Model the two members so that one rests on the other, or check the joint by other means."
_CLASH = Reason("bracket_seat", "The member that should bear here reaches through the bearing face.", _MEND_SEAT)
_APART = Reason("bracket_seat", "The member that should bear here is too far from the bearing face.", _MEND_SEAT)
_UNREAD = Reason("bracket_seat", "An element at the bearing face has a solid that cannot be read.", _MEND_SEAT)
_PADS = Reason("several_pads", "The bearing face has several pads side by side.", "Check the joint by other means.")
_SLOPING = Reason("sloping_bearing", "The bearing face slopes by more than 5°.", "Check the joint by other means.")


class Seating:
    def __init__(self, site: Site, solids: Solids, members: Mapping[Element, Member]) -> None:
        self._site, self._solids, self._members = site, solids, members
        self._contacts: dict[tuple[bytes, float, float], Contact | None] = {}

    def seated(self, bracket: Bracket, host: Element) -> Bracket | None:
        """The bracket with its seats and pad, or None if what surrounds it shows that it is none."""
        try:
            with reading():
                return self._seated(bracket, host)
        except Unreadable:
            return replace(bracket, obstacle=bracket.obstacle or _UNREAD)

    def _seated(self, bracket: Bracket, host: Element) -> Bracket | None:
        pads = self._pads(bracket)
        widest = max([WIDEST_GAP, *(pad.depth + SUNK for pad in pads)])
        met = dict(self._met(bracket, host))
        bearing = {other: found for other, found in met.items() if 0 <= found.gap <= widest}
        doubt = None
        if bracket.kind is BracketKind.DAPPED_END:
            if not bearing and (bearing := {o: found for o, found in met.items() if self._has_seat(o)}):
                doubt = _doubt(bearing)
            elif not pads and not self._bears_on_nib(bracket, host, met, bearing):
                return None
        elif not bearing:
            bearing = {other: found for other, found in met.items() if self._is(other, Kind.BEAM)}
            if not bearing and bracket.obstacle is corbels.IRREGULAR and bracket.global_id is None:
                return None
            doubt = _doubt(bearing)
        sloping = _SLOPING if bracket.frame.z[2] < _STEEPEST else None
        return replace(
            bracket,
            pad=pads[0] if len(pads) == 1 else None,
            seats=tuple(self._seat(bracket, other, found) for other, found in bearing.items()),
            obstacle=bracket.obstacle or sloping or doubt or (_PADS if len(pads) > 1 else None),
        )

    def _bears_on_nib(
        self, nib: Bracket, host: Element, met: Mapping[Element, Contact], bearing: Mapping[Element, Contact]
    ) -> bool:
        """An exporter trims a beam to fit what it is cast against, which leaves no joint under or behind the nib."""
        if not bearing:
            return not any(found.gap < 0 for found in met.values()) and not self._rests_behind(nib, host)
        seats = (
            found.gap >= TIGHT or found.start >= TIGHT or self._has_seat(other) for other, found in bearing.items()
        )
        return (bool(self._members[host].settings.precast) or any(seats)) and not self._rests_behind(nib, host)

    def _has_seat(self, element: Element) -> bool:
        member = self._members.get(element)
        if member is None or member.body is None:
            return False
        is_ledged = member.kind is Kind.BEAM and member.body.section.shape in (Shape.L, Shape.LEDGE)
        return is_ledged or any(bracket.kind is BracketKind.CORBEL for bracket in member.brackets)

    def _rests_behind(self, nib: Bracket, host: Element) -> bool:
        """Whether the full depth of the beam lies on something right behind the notch."""
        origin = nib.frame.to_world(np.array([-_BEHIND_ROOT, 0, nib.depth - nib.behind]))
        soffit = replace(nib, frame=replace(nib.frame, origin=tuple(origin.tolist())), projection=_BEHIND_ROOT)
        return any(0 <= found.gap <= WIDEST_GAP for _, found in self._met(soffit, host))

    def _met(self, bracket: Bracket, host: Element) -> Iterator[tuple[Element, Contact]]:
        away, half = _away(bracket), bracket.width / 2
        near, far = sorted((-away * SUNK, away * FARTHEST))
        boxes = self._site.bearers.within(
            bracket.frame, np.array([SUNK, SUNK - half, near]), np.array([bracket.projection - SUNK, half - SUNK, far])
        )
        axes = bracket.frame.axes[[2, 0, 1]] * np.array([[away], [1], [1]])
        for other in dict.fromkeys(self._site.elements[index] for index, _, _ in boxes):
            if other is host:
                continue
            if not (solid := self._solids.of(other)):
                raise broken("it has no solid")
            local = solid.seen_from(np.array(bracket.frame.origin), axes)
            key = local.fingerprint(), bracket.projection, bracket.width
            if key not in self._contacts:
                self._contacts[key] = contact(local, bracket.projection, bracket.width)
            if found := self._contacts[key]:
                yield other, found

    def _is(self, element: Element, kind: Kind) -> bool:
        return element in self._members and self._members[element].kind is kind

    def _seat(self, bracket: Bracket, other: Element, found: Contact) -> Seat:
        at, y = None, (found.right + found.left) / 2
        if self._is(other, Kind.BEAM) and (body := self._members[other].body):
            middle = np.array([(found.start + found.end) / 2, y, 0])
            at = _tenths(body.frame.to_local(bracket.frame.to_world(middle))[0])
        sizes = (found.start, found.end, found.left - found.right, max(found.gap, 0.0))
        start, end, width, gap = map(_tenths, sizes)
        return Seat(other.global_id, start, end, width, gap, at, _tenths(y))

    def _pads(self, bracket: Bracket) -> list[Patch]:
        """Flat pieces in the joint, each stack of them as one pad with the size of its smallest piece."""
        away, half = _away(bracket), bracket.width / 2
        near, far = sorted((away * 1.0, away * WIDEST_GAP))
        low, high = np.array([0, -half, near]), np.array([bracket.projection, half, far])
        pieces = []
        for _, least, most in self._site.pads.within(bracket.frame, low, high):
            (x, y, _), (length, width, thickness) = (least + most) / 2, most - least
            first, last = sorted((away * least[2], away * most[2]))
            on_face = 0 < x < bracket.projection and abs(y) < half and length < 1.5 * bracket.projection
            if on_face and first > -TIGHT and min(length, width) >= max(NARROWEST_PAD, thickness):
                pieces.append((first, Patch(*map(_tenths, (x, y, length, width, last)))))
        pads: list[Patch] = []
        for first, piece in sorted(pieces, key=lambda pair: pair[0]):
            under = next((pad for pad in pads if _overlap(pad, piece)), None)
            if under and first <= under.depth + TIGHT:
                smaller = min(under, piece, key=lambda patch: patch.length * patch.width)
                pads[pads.index(under)] = replace(smaller, depth=max(under.depth, piece.depth))
            elif not under and first <= SUNK:
                pads.append(piece)
        return pads


def _doubt(missed: Mapping[Element, Contact]) -> Reason | None:
    return next((_CLASH if found.gap < 0 else _APART for found in missed.values()), None)


def _away(bracket: Bracket) -> int:
    """The sign of z on the side of the bearing face where the other member is."""
    return 1 if bracket.kind is BracketKind.CORBEL else -1


def _overlap(one: Patch, other: Patch) -> bool:
    along, across = (one.length + other.length) / 2, (one.width + other.width) / 2
    return abs(one.x - other.x) < along - TIGHT and abs(one.y - other.y) < across - TIGHT


def _tenths(value: float) -> float:
    return round(float(value), 1) + 0.0
