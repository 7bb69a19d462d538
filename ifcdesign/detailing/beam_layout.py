"""Places the main bars of a beam in its web."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ifcdesign.checks.concrete.web import Web
from ifcdesign.detailing.cages.seats import layers_of, lost_depth, seated_layers
from ifcdesign.structure.cage import Bar, bar_area

MOST_LAYERS = 3
_SLIGHT_LIFT = 0.3

Diameters = tuple[float, ...]


def area_of(diameters: Diameters) -> float:
    return sum(map(bar_area, diameters))


@dataclass(frozen=True, slots=True)
class Room:
    """The inside of the links. `inset` is the cover and the link together.

    With the links' `mandrel`, a layer that is too tight for their bends has its corner bars lifted.
    """

    web: Web
    inset: float
    mandrel: float = 0.0

    @property
    def width(self) -> float:
        return self.web.b - 2 * self.inset

    def layers(self, diameters: Diameters, gap: float) -> list[Diameters]:
        """Fills layer after layer. What is left over crowds the last one, and fails the check of spacing."""
        layers: list[Diameters] = []
        while diameters:
            fitting = sum(np.cumsum(np.add(diameters, gap)) <= self.width + gap + 1e-6)
            count = len(diameters) if len(layers) == MOST_LAYERS - 1 else max(int(fitting), 1)
            layers.append(diameters[:count])
            diameters = diameters[count:]
        return layers

    def face(self, diameters: Diameters, gap: float, inward: int) -> Iterator[Bar]:
        """The bars at the bottom for `inward` 1, and at the top for -1."""
        bars = list(self._square(diameters, gap, inward))
        layers = layers_of(bars, self.web, self.inset, gap, inward) if self.mandrel else []
        seated = seated_layers(layers, self.web, self.inset, self.mandrel, gap, inward)
        lifted = sum(map(len, seated)) == len(bars) and lost_depth(layers, seated) > _SLIGHT_LIFT
        return chain(*seated) if lifted else iter(bars)

    def _square(self, diameters: Diameters, gap: float, inward: int) -> Iterator[Bar]:
        level = (self.web.z_min if inward > 0 else self.web.z_max) + inward * self.inset
        for layer in self.layers(diameters, gap):
            # The thickest bars go outermost, where the links hold them.
            row = (*layer[0::2], *reversed(layer[1::2]))
            between = (self.width - sum(row)) / max(len(row) - 1, 1)
            y = self.web.y_min + self.inset + (between / 2 if len(row) == 1 else 0.0)
            for diameter in row:
                yield Bar(round(y + diameter / 2, 6), level + inward * diameter / 2, diameter)
                y += diameter + between
            level += inward * (layer[0] + gap)

    def sides(self, diameters: Diameters, low: float, high: float) -> Iterator[Bar]:
        """The same bars on each side, evenly between two levels."""
        for diameter, z in zip(diameters, np.linspace(low, high, len(diameters) + 2)[1:-1].tolist(), strict=True):
            yield Bar(self.web.y_min + self.inset + diameter / 2, z, diameter)
            yield Bar(self.web.y_max - self.inset - diameter / 2, z, diameter)
