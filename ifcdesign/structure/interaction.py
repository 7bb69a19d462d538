"""The interaction of axial force and bending in a concrete section, as it is reported."""

from dataclasses import dataclass

from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.section import Section


@dataclass(frozen=True, slots=True, eq=False)
class Solved:
    """What a bending check gave the section solver. `bars` are rows (y, z, area), and `strengths` f_ck, f_cd and f_yd.

    `demands` are rows of design forces (N, My, Mz), with imperfections and second order, and row `worst` governs.
    """

    section: Section
    bars: Floats
    strengths: tuple[float, float, float]
    demands: Floats
    worst: int


@dataclass(frozen=True, slots=True, eq=False)
class Curves:
    """The resistance about each axis alone, as closed rings of rows (M, N). Equal sections share one."""

    about_y: Floats
    about_z: Floats
