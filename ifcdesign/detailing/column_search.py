"""The cages that a column can be given, and which to try next."""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete import column, column_detailing
from ifcdesign.checks.concrete.bars import clear_distance
from ifcdesign.checks.concrete.column_bending import BENDING, SLENDERNESS
from ifcdesign.checks.concrete.shear import TORSION_LINKS
from ifcdesign.checks.fire import specs as fire
from ifcdesign.checks.fire.scope import LOAD_LEVEL
from ifcdesign.detailing.cages.shapes import least_mandrel
from ifcdesign.detailing.column_layout import Pattern, even_pattern, place_bars, place_links
from ifcdesign.detailing.materials import BEYOND_BARS, LINK_BARS, MAIN_BARS, SPACING_STEP, Stock, leg_area, round_down
from ifcdesign.detailing.search import Choice
from ifcdesign.eurocode.en1992.detailing import END_ZONE_SPACING, least_column_link
from ifcdesign.eurocode.en1992_1_2.columns import CORNER_BARS, GREATEST_STEEL_RATIO, MANY_BARS
from ifcdesign.structure.cage import BarSource, Cage
from ifcdesign.structure.forces import KN, KNM
from ifcdesign.structure.member import Member
from ifcdesign.structure.notation import LinkNote, format_bars, format_links, parse_bars, parse_links
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Check, Status
from ifcdesign.structure.section import Shape

# What makes a cage buildable: room for a lap beside each bar, and no face left bare.
_LAP_ROOM = 2.0
_WIDEST_BAR_SPACING = 400.0
_THIN_BAR, _THIN_BAR_SPACING = 16.0, 90.0  # a few thick bars serve better than a fence of thin ones
_MOST_STEEL = 0.06
_LINK_CHECKS = (column.SHEAR.id, column.TORSION.id, TORSION_LINKS.id)
_FIRE_CHECKS = frozenset(spec.id for spec in fire.SPECS)
# Less steel than this hardly lowers the load level in fire.
_STEP_FOR_FIRE = 1.2
_FLOORS = tuple(sorted((LinkNote(d, s) for d in LINK_BARS for s in range(400, 50, -SPACING_STEP)), key=leg_area))

_place_bars = lru_cache(maxsize=4096)(place_bars)
_even_pattern = lru_cache(maxsize=4096)(even_pattern)


class _Counts(NamedTuple):
    """How many bars of a size can stand along b and along h, or with no `along_h` around a ring."""

    size: float
    along_b: range
    along_h: range | None

    def patterns(self) -> Iterator[Pattern]:
        if self.along_h is None:
            return (Pattern((self.size,) * count, 2) for count in self.along_b)
        return (Pattern((self.size,) * (2 * b + 2 * h - 4), b) for b, h in product(self.along_b, self.along_h))


@lru_cache(maxsize=1024)
def _by_area(sizes: tuple[_Counts, ...], most: float) -> tuple[Pattern, ...]:
    buildable = (pattern for counts in sizes for pattern in counts.patterns() if pattern.area <= most)
    return tuple(sorted(buildable, key=lambda pattern: (round(pattern.area), len(pattern.diameters), -pattern.along_b)))


def column_obstacle(member: Member) -> Reason | None:
    assert member.body is not None
    section, settings = member.body.section, member.settings
    if section.shape not in column.SHAPES:
        text = f"The {member.kind}'s section, {section.label}, is neither a rectangle nor a circle."
        return Reason("section_not_covered", text, "Check such a section by other means.")
    mend = "Give a column its bars with `bars` and `bars_along_b`."
    if settings.bars is None:
        return (
            Reason("bars_unclear", "The column is given the bars of a beam or wall.", mend)
            if settings.gives_bars
            else None
        )
    count, along_b = len(parse_bars(settings.bars)), settings.bars_along_b or 2
    if section.shape is Shape.RECTANGLE and (count % 2 or count < 2 * along_b):
        return Reason(
            "bars_unclear", f"{settings.bars} cannot stand symmetrically with {along_b} or more bars along b.", mend
        )
    return Reason("bars_unclear", "A column with no bars is plain concrete.", mend) if not count else None


class ColumnSearch:
    eased_by_steel = (BENDING.id, column.COMPRESSION.id, column.TENSION.id)

    def __init__(self, cases: Sequence[Case]) -> None:
        self._stock, self._section, self._settings = Stock.of(cases[0]), cases[0].section, cases[0].member.settings
        self._given_links = parse_links(self._settings.links) if self._settings.links else None
        self._bars = Choice(self._patterns(), lambda pattern: sum(pattern.leverage(self._section)))
        # The least links depend on the bars, so this choice is a floor under them.
        self._links = Choice(_FLOORS[:1] if self._settings.links else _FLOORS, leg_area)

    def cage(self, case: Case) -> Cage:
        pattern, settings = self._bars.current, self._settings
        note = self._link_note(pattern, self._links.current)
        link = note.diameter if note else 0.0
        cover = self._stock.cover(pattern.diameters[0], link)
        mandrel = 0.0 if settings.bars else least_mandrel(self._stock.sheet.annex, link)
        least_links = self._links.current is self._links.lightest
        summary = f"{format_bars(pattern.diameters)}, links {format_links(self._given_links or note)}"
        floors, notes = {*case.surroundings.held_y, *case.surroundings.held_z}, []
        if settings.bars is None and pattern != _even_pattern(self._section, pattern.diameters):
            summary += f", {pattern.along_b} bars along b"
        if settings.bars and not settings.bars_along_b and len(pattern.diameters) > 4 and self._is_rectangle:
            notes.append(f"The bars are spread evenly: {pattern.along_b} along b and {pattern.along_h} along h.")
        if settings.bars and not settings.links:
            notes.append(f"No links are given; the column needs {format_links(note)}.")
        if note and self._given_links and note != self._given_links:
            notes.append(f"The links are taken to close up to {note.end_spacing:g} mm at the ends of the column.")
        return Cage(
            BarSource.GIVEN if settings.bars and least_links else BarSource.SUGGESTED,
            _place_bars(self._section, pattern, cover + link, mandrel),
            place_links(self._section, case.body.length, pattern, note, floors) if note else (),
            cover,
            self._stock.f_yk,
            summary,
            tuple(notes),
        )

    def concerns(self, check: Check) -> bool:
        if check.id in _FIRE_CHECKS:
            return check.status is Status.FAIL or bool(check.reason and check.reason.code == LOAD_LEVEL)
        return check.status is Status.FAIL and check.id not in BEYOND_BARS and check.id != SLENDERNESS.id

    def learn(self, checks: Sequence[Check]) -> bool:
        # Fire comes last: the bars that the forces need may be enough for it.
        if all(check.id in _FIRE_CHECKS for check in checks):
            return self._more_cover(checks) or self._more_bars_for_fire()
        # The links follow the bars, which change both the least links and the concrete's share of the shear.
        tried = self._bars.current
        on_bars = [check for check in checks if check.id not in _FIRE_CHECKS and check.id not in _LINK_CHECKS]
        if on_bars and self._bars.advance(lambda pattern: all(self._may_mend(c, tried, pattern) for c in on_bars)):
            return True
        on_links = [check for check in checks if check.id in _LINK_CHECKS]
        return bool(on_links) and self._closer_links(on_links)

    def strongest(self) -> "ColumnSearch":
        twin = copy(self)
        twin._bars = self._bars.strongest()
        return twin

    @property
    def _is_rectangle(self) -> bool:
        return self._section.shape is Shape.RECTANGLE

    def _more_cover(self, checks: Sequence[Check]) -> bool:
        needed = max((check.demand or 0.0 for check in checks if check.id == fire.AXIS_DISTANCE.id), default=0.0)
        if self._settings.cover_mm or needed <= self._stock.fire_distance:
            return False
        self._stock = replace(self._stock, fire_distance=needed)
        return True

    def _more_bars_for_fire(self) -> bool:
        """Never so many that method A ceases to hold, which would only hide the failure."""
        tried, most = self._bars.current, GREATEST_STEEL_RATIO * self._section.area

        def helps(pattern: Pattern) -> bool:
            more = any(len(tried.diameters) < count <= len(pattern.diameters) for count in (CORNER_BARS + 1, MANY_BARS))
            thicker = pattern.diameters[0] > tried.diameters[0]
            return pattern.area < most and (more or thicker or pattern.area >= _STEP_FOR_FIRE * tried.area)

        return any(map(helps, self._bars.options[1:])) and self._bars.advance(helps)

    def _closer_links(self, checks: Sequence[Check]) -> bool:
        tried = self._link_note(self._bars.current, self._links.current)
        factor = max((check.utilisation or 1.0 for check in checks if check.id != TORSION_LINKS.id), default=0.0)
        widest = min((check.resistance or 0.0 for check in checks if check.id == TORSION_LINKS.id), default=math.inf)
        return self._links.advance(
            lambda floor: (
                floor.spacing <= widest
                and leg_area(self._link_note(self._bars.current, floor)) >= factor * leg_area(tried)
            )
        )

    def _may_mend(self, check: Check, tried: Pattern, pattern: Pattern) -> bool:
        """False only where the pattern is sure to fail the check too, by a generous bound on what steel can add."""
        f_yd, added = self._stock.situation.f_yd, pattern.area - tried.area
        lacking = (check.demand or 0.0) - (check.resistance or 0.0)
        if check.id in (column.COMPRESSION.id, column.TENSION.id):
            return 1.2 * added * f_yd >= lacking * KN
        if check.id == column_detailing.LEAST_STEEL.id:
            return added >= lacking
        # By nominal stiffness more steel also lowers the moment, which has no such bound.
        if check.id != BENDING.id or self._settings.second_order == "nominal_stiffness":
            return True
        M_y, M_z = (float(check.values.get(f"M_{axis}_kNm", 1.0)) for axis in "yz")
        gains = (
            max(new - old, 0.0)
            for new, old in zip(pattern.leverage(self._section), tried.leverage(self._section), strict=True)
        )
        reach = (max(added, 0.0) * side / 2 for side in (self._section.h, self._section.b))
        gain_y, gain_z = (gain + more for gain, more in zip(gains, reach, strict=True))
        return f_yd * (gain_y * M_y + gain_z * M_z) >= lacking * KNM * math.hypot(M_y, M_z)

    def _link_note(self, pattern: Pattern, floor: LinkNote) -> LinkNote | None:
        limit = column_detailing.greatest_link_spacing(self._stock.sheet, pattern.diameters[-1])
        at_ends = round_down(END_ZONE_SPACING * limit) or END_ZONE_SPACING * limit
        if self._settings.links:
            given = self._given_links
            unsaid = given and not given.end_spacing and given.spacing > END_ZONE_SPACING * limit
            return replace(given, end_spacing=at_ends) if given and unsaid else given
        least = max(least_column_link(thickest_bar=pattern.diameters[0]), floor.diameter)
        diameter = next((size for size in LINK_BARS if size >= least), LINK_BARS[-1])
        spacing = min(round_down(limit) or limit, floor.spacing)
        return LinkNote(diameter, spacing, at_ends if at_ends < spacing else None, self._legs(pattern, diameter))

    def _legs(self, pattern: Pattern, link: float) -> int | None:
        if not self._is_rectangle:
            return None
        inset = self._stock.cover(pattern.diameters[0], link) + link + pattern.diameters[0] / 2
        faces = ((self._section.b, pattern.along_b), (self._section.h, pattern.along_h))
        return max(
            column_detailing.legs_needed([k * (side - 2 * inset) / (count - 1) for k in range(count)])
            for side, count in faces
        )

    def _patterns(self) -> list[Pattern]:
        settings = self._settings
        if settings.bars:
            diameters = parse_bars(settings.bars)
            return [
                Pattern(diameters, settings.bars_along_b)
                if settings.bars_along_b
                else even_pattern(self._section, diameters)
            ]
        most = min(self._stock.sheet.annex["column_A_s_max"], _MOST_STEEL) * self._section.area
        least = column_detailing.least_steel(self._stock.sheet, self._stock.situation)
        buildable = _by_area(tuple(counts for size in MAIN_BARS for counts in self._buildable(size)), most)
        fallback = Pattern((MAIN_BARS[0],) * (4 if self._is_rectangle else 6), 2)
        return [pattern for pattern in buildable if pattern.area >= least] or [buildable[-1] if buildable else fallback]

    def _buildable(self, size: float) -> Iterator[_Counts]:
        link = self._given_links.diameter if self._given_links else 8.0
        if not self._stock.is_covered(size, link) or link < least_column_link(thickest_bar=size):
            return
        inset = self._stock.cover(size, link) + link + size / 2
        closest = size + max(clear_distance(self._stock.sheet, size), _LAP_ROOM * size)
        closest = max(closest, _THIN_BAR_SPACING) if size <= _THIN_BAR else closest
        if not self._is_rectangle:
            ring = math.pi * (self._section.b - 2 * inset)
            fewest = max(
                int(self._stock.sheet.annex["round_column_bars_min"]), math.ceil(ring / _WIDEST_BAR_SPACING), 6
            )
            yield _Counts(size, range(fewest, max(int(ring / closest), fewest) + 1), None)
            return
        along_b, along_h = (
            range(max(math.ceil(run / _WIDEST_BAR_SPACING), 1) + 1, int(run / closest) + 2)
            for run in (self._section.b - 2 * inset, self._section.h - 2 * inset)
        )
        yield _Counts(size, along_b, along_h)
