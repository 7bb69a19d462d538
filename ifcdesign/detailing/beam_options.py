"""The links and the main bars that can be built into a beam."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete import beam_detailing
from ifcdesign.checks.concrete.bars import clear_distance
from ifcdesign.checks.concrete.beam_detailing import FACES
from ifcdesign.checks.concrete.truss import TENSION_ZONE
from ifcdesign.checks.concrete.web import Web
from ifcdesign.detailing.beam_layout import MOST_LAYERS, Diameters, Room, area_of
from ifcdesign.detailing.materials import LINK_BARS, MAIN_BARS, SPACING_STEP, Stock, leg_area, link_area
from ifcdesign.eurocode.en1992.bending import required_steel
from ifcdesign.eurocode.en1992.detailing import least_link_area
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.forces import MY, N, State
from ifcdesign.structure.notation import LinkNote

WIDEST_BAR_SPACING = 300.0

_HANGER_BAR = 10.0
_THIN_BAR, _THIN_BAR_GAP = 16.0, 40.0  # many thin bars are not set tight or in layers
_DEEPEST_FOR_THIN_LINKS = 400.0
_MOST_STEEL = 0.04


class _Fit(NamedTuple):
    """A size of bar, the room that its cover leaves, and the clear distance that it needs."""

    size: float
    room: Room
    gap: float


def link_options(stock: Stock, web: Web) -> list[LinkNote | None]:
    """The easiest to make first."""
    sheet = stock.sheet
    d = max(web.h - stock.cover(0, 0) - 12, web.h / 2)
    least = least_link_area(
        factor=sheet.annex["rho_w_min_factor"], f_ck=sheet.case.strength, f_yk=stock.f_yk, b_w=web.b
    )
    across = min(sheet.annex["leg_spacing_factor"] * d, sheet.annex["leg_spacing_max"])
    fewest = max(math.ceil((web.b - 2 * stock.cover(0, 0) - 12) / across) + 1, 2)
    widest = max(min(sheet.annex["link_spacing_factor"] * d, 400), 3 * SPACING_STEP)
    notes = _by_labour(web, fewest, widest)
    return [*(note for note, area in notes if area >= least)] or [notes[-1][0]]


@lru_cache(maxsize=1024)
def _by_labour(web: Web, fewest: int, widest: float) -> tuple[tuple[LinkNote, float], ...]:
    """The links with at least `fewest` legs and a spacing of at most `widest`, each with its area."""
    notes = [
        LinkNote(size, float(spacing), None, legs)
        for size in LINK_BARS
        for spacing in range(3 * SPACING_STEP, int(widest) + 1, SPACING_STEP)
        for legs in range(fewest, max(fewest + 2, 1 + int(web.b / 120)))
        if size > LINK_BARS[0] or web.h <= _DEEPEST_FOR_THIN_LINKS
        if size <= max(web.b / 20, 10) and (spacing >= 100 or size >= 12 or widest < 125)
    ]

    def labour(note: LinkNote) -> float:
        """The mass, with a surcharge on inner legs, which are slow to tie."""
        return leg_area(note) * (2 * web.b + (note.legs or 2) * web.h) * 1.5 ** ((note.legs or 2) - fewest)

    return tuple((note, link_area(note)) for note in sorted(notes, key=labour))


def face_options(stock: Stock, web: Web, links: LinkNote | None, face: str, cases: Sequence[Case]) -> list[Diameters]:
    """From a little under what the hand formula needs, since compression bars and flanges may help."""
    situation, section, d = stock.situation, cases[0].section, web.h - 30
    bent = [case.forces.of(State.ULS).values for case in cases]
    M_Ed = max(float((FACES[face] * v[..., MY] + v[..., N].clip(max=0) * d).max(initial=0)) for v in bent)
    needed = 0.8 * required_steel(M_Ed=M_Ed, b=section.b, d=d, f_cd=2 * situation.f_cd, f_yd=situation.f_yd)
    if face == "bottom":
        needed = max(needed, beam_detailing.least_steel(stock.sheet, web, stock.f_yk, face, d - 30))
    sizes = (_HANGER_BAR, *MAIN_BARS) if face == "top" else MAIN_BARS
    link, legs = (links.diameter, links.legs or 2) if links else (0.0, 2)
    fits = tuple(
        _Fit(size, Room(web, stock.cover(size, link) + link), clear_distance(stock.sheet, size))
        for size in sizes
        if stock.is_covered(size, link)
    )
    options = _by_area(fits, legs) or [((sizes[0],) * 2, 0.0)]
    return [bars for bars, area in options if area >= needed] or [options[-1][0]]


@lru_cache(maxsize=1024)
def _by_area(fits: tuple[_Fit, ...], legs: int) -> tuple[tuple[Diameters, float], ...]:
    options = sorted(
        (bars for fit in fits for bars in _buildable(fit, legs)), key=lambda bars: (round(area_of(bars)), len(bars))
    )
    options = options or sorted((bars for fit in fits for bars in _stacked(fit)), key=area_of)
    return tuple((bars, area_of(bars)) for bars in options)


def _buildable(fit: _Fit, legs: int) -> Iterator[Diameters]:
    (size, room, gap), web = fit, fit.room.web
    in_a_layer = int((room.width + gap) / (size + gap))
    fewest = max(math.ceil((room.width - size) / WIDEST_BAR_SPACING) + 1, 2, legs)
    most = in_a_layer * (MOST_LAYERS if size == MAIN_BARS[-1] or in_a_layer <= 3 else 2)
    if size <= _THIN_BAR and in_a_layer > 3:
        most = max(int((room.width + _THIN_BAR_GAP) / (size + _THIN_BAR_GAP)), fewest)
    for count in range(fewest, most + 1) if in_a_layer >= fewest else ():
        reach = room.inset + (math.ceil(count / in_a_layer) - 1) * (size + gap) + size / 2
        fits = count <= in_a_layer or (reach < 0.8 * TENSION_ZONE * web.h and count % in_a_layer != 1)
        if fits and count * bar_area(size) <= _MOST_STEEL * web.b * web.h:
            yield (size,) * count


def _stacked(fit: _Fit) -> Iterator[Diameters]:
    """One bar over another, for a web that is too thin for two side by side."""
    (size, room, gap), web = fit, fit.room.web
    if size <= room.width:
        for count in range(2, MOST_LAYERS + 1):
            if room.inset + (count - 1) * (size + gap) + size / 2 < 0.8 * TENSION_ZONE * web.h:
                yield (size,) * count
