"""The cages that a beam can be given, and which to try next."""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from functools import lru_cache

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete import beam, deep_beam
from ifcdesign.checks.concrete.bars import BAR_SPACING, clear_distance
from ifcdesign.checks.concrete.beam_anchorage import ANCHORAGE
from ifcdesign.checks.concrete.beam_bending import BENDING
from ifcdesign.checks.concrete.beam_detailing import (
    FACES,
    HELD_BARS,
    LEAST_LINKS,
    LEAST_STEEL,
    LEG_SPACING,
    LINK_SPACING,
)
from ifcdesign.checks.concrete.beam_scope import is_deep
from ifcdesign.checks.concrete.shear import TORSION_BARS, TORSION_LINKS
from ifcdesign.checks.service.deflection import DEFLECTION
from ifcdesign.checks.service.stress_limits import BAR_STRESS
from ifcdesign.detailing.beam_layout import Diameters, Room, area_of
from ifcdesign.detailing.beam_options import WIDEST_BAR_SPACING, face_options, link_options
from ifcdesign.detailing.beam_service import mend_in_service
from ifcdesign.detailing.cages.shapes import least_mandrel
from ifcdesign.detailing.materials import BEYOND_BARS, Stock, leg_area, link_area
from ifcdesign.detailing.search import Choice
from ifcdesign.structure.cage import Bar, BarSource, Cage, Links
from ifcdesign.structure.forces import KNM
from ifcdesign.structure.member import Member
from ifcdesign.structure.notation import LinkNote, format_bars, format_links, parse_bars, parse_links
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Check, Status

_SIDE_BAR, _CLOSEST_SIDE_BARS = 12.0, 100.0
# Past this x/d the tension steel is near the end of its use, and compression steel serves better.
_DEEP_COMPRESSION = 0.5
_LINK_AREA_CHECKS = (beam.SHEAR.id, beam.TORSION.id, beam.HANGERS.id, LEAST_LINKS.id)
_LINK_SPACING_CHECKS = (LINK_SPACING.id, TORSION_LINKS.id, HELD_BARS.id)
_SIDE_BAR_CHECKS = (deep_beam.SIDE_BARS.id, deep_beam.SIDE_SPACING.id)
# `learn` turns to the checks in service only where none of these objects.
BEFORE_SERVICE = frozenset(spec.id for spec in (BENDING, deep_beam.TIE, LEAST_STEEL, BAR_SPACING, ANCHORAGE))


def beam_obstacle(member: Member) -> Reason | None:
    assert member.body is not None
    if beam.beam_web(member) is None:
        text = f"The beam's section, {member.body.section.label}, has no upright web for links."
        return Reason("section_not_covered", text, "Check such a section by other means.")
    if member.settings.gives_bars and member.settings.bottom_bars is None and member.settings.top_bars is None:
        mend = "Give a beam its bars with `bottom_bars` and `top_bars`."
        return Reason("bars_unclear", "The beam is given the bars of a column or wall.", mend)
    return None


@lru_cache(maxsize=4096)
def _face(room: Room, diameters: Diameters, gap: float, inward: int) -> tuple[tuple[Bar, ...], tuple[int, ...]]:
    """The bars of a face, and how many each layer has."""
    return tuple(room.face(diameters, gap, inward)), tuple(map(len, room.layers(diameters, gap)))


class BeamSearch:
    eased_by_steel = (BENDING.id, DEFLECTION.id, BAR_STRESS.id)

    def __init__(self, cases: Sequence[Case]) -> None:
        web = beam.beam_web(cases[0].member)
        assert web is not None
        self._web, self._stock, self._settings = web, Stock.of(cases[0]), cases[0].member.settings
        settings = self._settings
        links = [parse_links(settings.links)] if settings.links else link_options(self._stock, web)
        self._links: Choice[LinkNote | None] = Choice(links, link_area)

        def options(face: str) -> list[Diameters]:
            if settings.gives_bars:
                return [parse_bars(getattr(settings, f"{face}_bars") or "none")]
            return face_options(self._stock, web, self._links.current, face, cases)

        self._faces = {face: Choice(options(face), area_of) for face in FACES}
        deep = any(map(is_deep, cases))
        spacing = _CLOSEST_SIDE_BARS if deep else WIDEST_BAR_SPACING
        sides = [(_SIDE_BAR,) * count for count in range(int(web.h / spacing) + 1)]
        fixed = settings.side_bars or (settings.gives_bars and not deep)
        self._sides = Choice([parse_bars(settings.side_bars or "none")] if fixed else sides, len)

    def cage(self, case: Case) -> Cage:
        settings, note = self._settings, self._links.current
        bottom, top, sides = self._faces["bottom"].current, self._faces["top"].current, self._sides.current
        link = note.diameter if note else 0.0
        cover = self._stock.cover(max((*bottom, *top, *sides), default=0.0), link)
        room = Room(
            self._web, cover + link, 0.0 if settings.gives_bars else least_mandrel(self._stock.sheet.annex, link)
        )
        (lower, lower_layers), (upper, upper_layers) = self._placed(room, bottom, 1), self._placed(room, top, -1)
        low = max((bar.z for bar in lower), default=self._web.z_min + room.inset)
        high = min((bar.z for bar in upper), default=self._web.z_max - room.inset)
        named = (("bottom", bottom), ("top", top), ("each side", sides))
        parts = [f"{name} {format_bars(bars)}" for name, bars in named if bars]
        given = settings.gives_bars and all(choice.current is choice.lightest for choice in (self._links, self._sides))
        return Cage(
            BarSource.GIVEN if given else BarSource.SUGGESTED,
            (*lower, *upper, *(room.sides(sides, low, high) if sides else ())),
            (Links(note.diameter, max(note.spacing, note.end_spacing or 0), note.legs or 2),) if note else (),
            cover,
            self._stock.f_yk,
            ", ".join([*parts, f"links {format_links(note)}"]),
            tuple(self._notes({"bottom": lower_layers, "top": upper_layers})),
        )

    def concerns(self, check: Check) -> bool:
        unanchored = check.id == ANCHORAGE.id and check.status is Status.NOT_CHECKED
        return unanchored or (check.status is Status.FAIL and check.id not in BEYOND_BARS)

    def learn(self, checks: Sequence[Check]) -> bool:
        by_id = {check.id: check for check in checks}
        # The side bars of a deep beam share in its ties, so they are settled first.
        if by_id.keys() & _SIDE_BAR_CHECKS and self._sides.advance():
            return True
        if BENDING.id in by_id:  # Which bars are needed in compression is not known until they suffice.
            by_id.pop(HELD_BARS.id, None)
        moved = self._better_links(by_id)
        if BENDING.id in by_id:
            moved |= self._more_for_bending(by_id[BENDING.id])
        elif tie := by_id.get(deep_beam.TIE.id):
            face = self._faces[str(tie.values["face"])]
            lacking = ((tie.utilisation or 1.0) - 1) * float(tie.values["A_s_mm2"])
            moved |= face.strengthen(area_of(face.current) + 0.8 * lacking)
        elif least := by_id.get(LEAST_STEEL.id):
            moved |= self._faces[str(least.values["face"])].strengthen(0.97 * (least.demand or 0.0))
        elif BAR_SPACING.id in by_id:
            moved |= max(self._faces.values(), key=lambda choice: len(choice.current)).advance()
        elif ANCHORAGE.id in by_id and not moved:
            moved |= self._faces[str(by_id[ANCHORAGE.id].values["face"])].advance()
        elif not moved:
            moved = mend_in_service(by_id, self._faces, self._sides)
        if TORSION_BARS.id in by_id:
            moved |= self._sides.advance()
        return moved

    def strongest(self) -> "BeamSearch":
        twin = copy(self)
        twin._faces = {face: choice.strongest() for face, choice in self._faces.items()}
        return twin

    def _better_links(self, failed: dict[str, Check]) -> bool:
        tried = self._links.current
        if tried is None or not failed.keys() & {*_LINK_AREA_CHECKS, *_LINK_SPACING_CHECKS, LEG_SPACING.id}:
            return False
        factor = max((failed[name].utilisation or 1.0 for name in _LINK_AREA_CHECKS if name in failed), default=0.0)
        widest = min(
            (failed[name].resistance or 0.0 for name in _LINK_SPACING_CHECKS if name in failed), default=math.inf
        )
        legs = (tried.legs or 2) + (LEG_SPACING.id in failed) if LEG_SPACING.id in failed else 2

        def worth_trying(note: LinkNote | None) -> bool:
            stronger = max(link_area(note) / link_area(tried), leg_area(note) / leg_area(tried)) >= factor
            return note is not None and stronger and note.spacing <= widest and (note.legs or 2) >= legs

        return self._links.advance(worth_trying)

    def _more_for_bending(self, check: Check) -> bool:
        M_y, M_z = (float(check.values[f"M_Ed_{axis}_kNm"]) for axis in "yz")
        stretched, other = (self._faces[face] for face in (("bottom", "top") if M_y >= 0 else ("top", "bottom")))
        if not check.resistance or abs(M_z) * self._web.h > abs(M_y) * self._web.b:
            factor = min(math.sqrt(check.utilisation or 1.0), 1.3)
            weaker = min(stretched, other, key=lambda choice: (len(choice.options) == 1, area_of(choice.current)))
            return weaker.scale(factor)
        # No bar has a longer lever than the depth, so at least this much steel is lacking.
        lacking = ((check.demand or 0.0) - check.resistance) * KNM / (1.2 * self._stock.situation.f_yd * self._web.h)
        deep = float(check.values.get("x_mm", 0.0)) > _DEEP_COMPRESSION * float(check.values.get("d_mm", self._web.h))
        first, second = (other, stretched) if deep and not M_z else (stretched, other)
        return any(choice.strengthen(area_of(choice.current) + lacking) for choice in (first, second))

    def _placed(self, room: Room, diameters: Diameters, inward: int) -> tuple[tuple[Bar, ...], tuple[int, ...]]:
        return _face(room, diameters, clear_distance(self._stock.sheet, max(diameters, default=0.0)), inward)

    def _notes(self, layers: dict[str, tuple[int, ...]]) -> Iterator[str]:
        settings = self._settings
        for face, counts in layers.items():
            if len(counts) > 1:
                yield f"The {face} bars lie in layers of {' + '.join(map(str, counts))}."
            if settings.gives_bars and getattr(settings, f"{face}_bars") is None:
                yield f"No {face} bars are given, so none are counted."
        if settings.gives_bars and not settings.links:
            yield f"No links are given; the beam needs {format_links(self._links.current)}."
        if settings.gives_bars and not settings.side_bars and self._sides.current:
            yield f"No side bars are given; the deep beam needs {format_bars(self._sides.current)} on each side."
        if (note := self._links.current) and note.end_spacing:
            yield "The links name two spacings but not their stretches, so the wider one is checked all along."
        if self._web.b < self._stock.sheet.case.section.b - 1:
            yield f"The main bars and the links lie in the web, {self._web.b:.0f} x {self._web.h:.0f}."
