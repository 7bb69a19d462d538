"""Chooses the layer of bars at each face of a strip."""

import math
from collections.abc import Sequence
from copy import copy

from ifcdesign.checks.case import Case
from ifcdesign.checks.slab.layers import FACES, Layer
from ifcdesign.checks.slab.strip import greatest_spacing
from ifcdesign.detailing.materials import BEYOND_BARS, Stock
from ifcdesign.detailing.search import Choice
from ifcdesign.structure.cage import BarSource, Cage
from ifcdesign.structure.forces import MY
from ifcdesign.structure.notation import parse_bars, parse_links
from ifcdesign.structure.result import Check, Status
from ifcdesign.structure.settings import Settings

_DIAMETERS, _SPACINGS = (6.0, 8.0, 10.0, 12.0, 16.0, 20.0), (250.0, 200.0, 150.0, 125.0, 100.0)
# Of the section. More than this is a sign of too thin a slab, and makes it brittle.
_MOST_STEEL = 0.015
# No ratio of strength falls faster than the steel grows, but a thinner bar lies a little deeper.
_PROPORTIONAL = 0.9
_WORDS = {"bottom": "below", "top": "on top"}


def given_layers(settings: Settings) -> dict[str, Layer | None]:
    """By face; None for one that is said to have no bars. Counted bars are those of one metre."""
    given: dict[str, Layer | None] = {}
    for face, mesh, bars in (
        ("bottom", settings.mesh, settings.bottom_bars),
        ("top", settings.top_mesh, settings.top_bars),
    ):
        if mesh is not None:
            given[face] = Layer(note.diameter, note.spacing) if (note := parse_links(mesh)) else None
        elif bars is not None:
            sizes = parse_bars(bars)
            given[face] = Layer(math.hypot(*sizes) / math.sqrt(len(sizes)), 1000 / len(sizes)) if sizes else None
    return given


class SlabSearch:
    eased_by_steel = ("slab.bending",)

    def __init__(self, cases: Sequence[Case]) -> None:
        (case,) = cases
        self._stock, self._given = Stock.of(case), given_layers(case.member.settings)
        moments, options = case.forces.values[..., MY], self._options(case)
        self._choices = {
            face: Choice(options, lambda layer: layer.area_per_length)
            for face, side in FACES.items()
            if face not in self._given and (-side * moments).max() > 1e-6 * abs(moments).max()
        }

    def _options(self, case: Case) -> list[Layer]:
        widest = max(greatest_spacing(self._stock.sheet, "main"), _SPACINGS[-1])
        sizes = [size for size in _DIAMETERS if self._stock.is_covered(size, 0.0)] or _DIAMETERS[:1]
        layers = (Layer(size, spacing) for size in sizes for spacing in _SPACINGS if spacing <= widest)
        lightest, *others = sorted(layers, key=lambda layer: (round(layer.area_per_length, 6), layer.diameter))
        return [lightest, *(layer for layer in others if layer.area_per_length <= _MOST_STEEL * case.section.h)]

    def cage(self, case: Case) -> Cage:
        chosen = self._given | {face: choice.current for face, choice in self._choices.items()}
        layers = {face: layer for face in FACES if (layer := chosen.get(face))}
        cover = self._stock.cover(max((layer.diameter for layer in layers.values()), default=0.0), 0.0)
        bars = tuple(
            bar
            for face, layer in layers.items()
            # A cover of half the slab would put the bars at the other face.
            for bar in layer.bars(case.section, FACES[face] * max(case.section.h / 2 - cover - layer.diameter / 2, 0))
        )
        summary = ", ".join(f"T{one.diameter:.3g}-{one.spacing:.0f} {_WORDS[face]}" for face, one in layers.items())
        source = BarSource.SUGGESTED if self._choices else BarSource.GIVEN
        notes = ("The bars along the span lie outermost. Bars that are modelled in a slab are not read.",)
        return Cage(source, bars, (), cover, self._stock.f_yk, summary or "no bars", notes)

    def concerns(self, check: Check) -> bool:
        return check.status is Status.FAIL and check.id not in BEYOND_BARS

    def learn(self, checks: Sequence[Check]) -> bool:
        worst: dict[str, float] = {}
        for check in checks:
            hogs = check.forces is not None and check.forces[MY] < -1.0
            face = str(check.values.get("face", "top" if hogs else "bottom"))
            face = face if face in self._choices or face in self._given else next(iter(self._choices), face)
            worst[face] = max(worst.get(face, 0.0), _step(check))
        moved = [self._choices[face].scale(factor) for face, factor in worst.items() if face in self._choices]
        return any(moved)

    def strongest(self) -> "SlabSearch":
        twin = copy(self)
        twin._choices = {face: choice.strongest() for face, choice in self._choices.items()}
        return twin


def _step(check: Check) -> float:
    """A factor on the steel that the check needs at the least."""
    ratio = check.utilisation or 1.0
    return _PROPORTIONAL * ratio if check.id in ("slab.bending", "slab.least_steel", "slab.shear") else 1.0
