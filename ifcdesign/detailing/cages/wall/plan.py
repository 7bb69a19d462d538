"""All that the bars of a wall depend on, and the planes in which they lie."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.bars import Bond, bond_of
from ifcdesign.checks.concrete.situation import situations
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.wall.elevation import Elevation, elevation_of
from ifcdesign.checks.wall.steel import inset_of, layer_places
from ifcdesign.detailing.cages.shapes import least_mandrel
from ifcdesign.detailing.cages.wall.face import JOINT, Face
from ifcdesign.detailing.wall.layout import EDGE_BAR
from ifcdesign.structure.cage import Bar, Cage, PartCage
from ifcdesign.structure.member import Opening
from ifcdesign.structure.rebar import BarGroup

LENGTH_STEP = 50.0


@dataclass(frozen=True)
class WallPlan:
    """`size` is the thickness, length and height. `case` is that of any one wall with this plan.

    From each face inward lie the horizontal bars of the mesh, the vertical bars, and the other horizontal bars.
    """

    size: tuple[float, float, float]
    openings: tuple[Opening, ...]
    face: Face
    cage: Cage
    obstacles: tuple[BarGroup, ...]
    concrete: tuple[float, float | None]
    case: Case = field(compare=False)

    @cached_property
    def elevation(self) -> Elevation:
        return elevation_of(self.case.body)

    @cached_property
    def layers(self) -> int:
        return layers_in(self.cage)

    @property
    def room(self) -> float:
        """The greatest |y| that steel may reach."""
        return self.size[0] / 2 - self.cage.cover

    @property
    def joint(self) -> float:
        return JOINT * self.size[0]

    @property
    def outer(self) -> float:
        """The diameter of the horizontal bars of the mesh."""
        return inset_of(self.cage) - self.cage.cover

    @cached_property
    def upright(self) -> float:
        """The diameter of the thickest vertical bar."""
        return max((self.cage.mesh.diameter if self.cage.mesh else 0.0, *(self.cage.end_bars or (EDGE_BAR,))))

    def parts(self, role: str) -> list[PartCage]:
        return [part for part in self.cage.parts if part.role == role]

    def uprights(self, diameter: float) -> tuple[float, ...]:
        """The y of vertical bars. The one layer of a thin plain wall moves aside for the bars that cross it."""
        if self.layers == 1 and self.cage.plain:
            return (max(diameter / 2 + EDGE_BAR - self.room, 0.0),)
        return layer_places(self.size[0], inset_of(self.cage), diameter, self.layers)

    def crossing(self, diameter: float) -> tuple[float, ...]:
        """The y of horizontal bars that pass the vertical ones: inside two layers, or beside one."""
        if self.layers == 1:
            return (self.uprights(self.upright)[0] - (self.upright + diameter) / 2,)
        y = self.room - self.outer - self.upright - diameter / 2
        return (-y, y)

    def seat(self, diameter: float) -> float:
        """How far the bends of the U-bars keep a vertical bar from an end."""
        return max(self.mandrel(self.outer) - diameter, 0.0) / 2 if self.outer and self.layers == 2 else 0.0

    def mandrel(self, diameter: float) -> float:
        return least_mandrel(self.case.design_basis.annex, diameter)

    def bond(self, diameter: float) -> Bond:
        sheet, web = Sheet(self.case), Web(*self.case.section.bounds)
        return bond_of(sheet, next(situations(sheet, self.cage.f_yk)), web, Bar(0.0, 0.0, diameter), bent=True)

    def lap(self, diameter: float) -> float:
        return rounded_up(self.bond(diameter).lap())


def layers_in(cage: Cage) -> int:
    return cage.mesh.layers if cage.mesh else 1 + any(bar.y for bar in cage.edge_bars)


def rounded_up(length: float) -> float:
    return LENGTH_STEP * math.ceil(length / LENGTH_STEP - 1e-9)
