"""What all the checks of one steel member start from."""

from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place
from ifcdesign.checks.steel.actions import is_tension_only, ultimate_forces
from ifcdesign.checks.steel.catalogue import rolled_sizes, strengths
from ifcdesign.checks.steel.supports import ENDS, is_cantilever, outer_supports
from ifcdesign.eurocode.en1993.classification import section_class
from ifcdesign.eurocode.en1993.effective import Effective, effective_of
from ifcdesign.eurocode.en1993.profile import HOLLOW, Profile, profile_of
from ifcdesign.structure.arrays import Floats, Ints
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import MY, MZ, N
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind, Member
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.section import Shape
from ifcdesign.structure.settings import Settings

# EN 1993-1-1 3.2.2: the least f_u / f_y of a steel that the standard covers.
_LEAST_HARDENING = 1.1


@dataclass(frozen=True, slots=True, eq=False)
class Steel:
    """`forces` are the ultimate ones, in the member's axes. `hot_rolled` is False if welded or cold formed.

    `supports` are the points of `supports.GRID` beyond which a beam overhangs.
    """

    sheet: Sheet
    profile: Profile
    effective: Effective
    forces: Diagrams
    f_y: float
    f_u: float
    hot_rolled: bool
    tension_only: bool
    cantilever: bool
    supports: tuple[int, int]

    @property
    def settings(self) -> Settings:
        return self.sheet.case.member.settings

    @property
    def names(self) -> tuple[str, str]:
        """What a user calls the major and the minor axis."""
        return ("u", "v") if self.profile.skew else ("z", "y") if self.profile.turned else ("y", "z")

    @property
    def h_over_b(self) -> float:
        b, h = np.ptp(self.profile.corners, axis=0)
        return round(float(h / b), 6)

    def moments(self, values: Floats) -> tuple[Floats, Floats]:
        """The moments about the major and the minor axis."""
        principal = values[..., [MZ, MY]] @ self.profile.axes.T
        return principal[..., 1], principal[..., 0]

    def classes(self, N_c: Floats, M_y: Floats, M_z: Floats) -> Ints:
        return section_class(self.profile, f_y=self.f_y, N_c=N_c, M_y=M_y, M_z=M_z)

    def moduli(self, classes: Ints) -> tuple[Floats, Floats]:
        """EN 1993-1-1 Table 6.7: W about the major and the minor axis."""
        profile, effective = self.profile, self.effective
        W_y = np.array([profile.W_pl_y] * 2 + [profile.W_el_y, profile.W_el_y * min(effective.kept_y)])
        W_z = np.array([profile.W_pl_z] * 2 + [profile.W_el_z, profile.W_el_z * min(effective.kept_z)])
        return W_y[classes - 1], W_z[classes - 1]

    def place(self, forces: Diagrams, at: tuple[int, int]) -> Place:
        return Place.of(forces, self.sheet.case.body.length, *at)


def is_steel(member: Member) -> bool:
    return member.material.kind is MaterialKind.STEEL and member.kind in (Kind.COLUMN, Kind.BEAM, Kind.BRACE)


def compression(forces: Diagrams) -> Floats:
    return np.maximum(-forces.values[..., N], 0)


def steel_of(sheet: Sheet) -> Steel | Reason:
    profile = profile_of(sheet.case.section)
    found = _strengths(sheet, profile.walls.thickest)
    if isinstance(found, Reason):
        return found
    tension_only = is_tension_only(sheet)
    forces, effective = ultimate_forces(sheet, tension_only), effective_of(profile, found[0])
    supports = outer_supports(sheet.case)
    cantilever = supports == ENDS and is_cantilever(sheet)
    return Steel(sheet, profile, effective, forces, *found, _is_hot_rolled(sheet), tension_only, cantilever, supports)


def _strengths(sheet: Sheet, thickness: float) -> tuple[float, float] | Reason:
    case, settings = sheet.case, sheet.case.member.settings
    grade = case.member.material.grade or ""
    listed = strengths(case.design_basis, grade, case.strength, thickness)
    if (f_y := settings.f_y_MPa) is None:
        if listed is None:
            text = f"The strength of {grade} is not known for a thickness of {thickness:g} mm."
            return Reason("steel_too_thick", text, "Set f_y_MPa from the product standard.")
        f_y = listed[0]
        sheet.note("f_y_MPa", round(f_y, 1), Origin(Source.DERIVED, f"{grade}, {thickness:g} mm thick"))
    f_u = listed[1] if listed and f_y >= listed[0] else 0.0
    return f_y, settings.f_u_MPa or max(f_u, _LEAST_HARDENING * f_y)


def _is_hot_rolled(sheet: Sheet) -> bool:
    case, settings = sheet.case, sheet.case.member.settings
    sizes = dict(case.section.dimensions)
    if case.section.shape in HOLLOW:
        if sizes.get("r_o") == 0:
            sheet.assume("The tube is checked as modelled, with square corners. A rolled one is a few per cent weaker.")
        assumption = "The hollow section is taken as cold formed."
        return sheet.setting("hollow_finish", settings.hollow_finish, "cold", assumption) == "hot"
    if case.section.shape is not Shape.I:
        return True
    if settings.welded is None and (sizes["r"] > 0 or rolled_sizes(case.design_basis, case.section)):
        return True
    assumption = "The I has no root radii and is in no catalogue, so it is taken as welded."
    return not sheet.setting("welded", settings.welded, True, assumption)
