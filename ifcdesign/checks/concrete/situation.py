"""The materials of a concrete member in each design situation that it has forces for."""

from collections.abc import Iterator
from dataclasses import dataclass

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.cuts import net_share
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1992.materials import f_ctk_005
from ifcdesign.eurocode.section_solver import ReinforcedSection
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Cage
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import State
from ifcdesign.structure.section import Section

DEFAULT_F_YK = 500.0
DEFAULT_AGGREGATE = 16.0


@dataclass(frozen=True, slots=True, eq=False)
class Situation:
    """EN 1992-1-1 2.4.2.4 and 3.1.6: design strengths, with the combinations that they hold for."""

    forces: Diagrams
    f_ck: float
    f_cd: float
    f_ctd: float
    f_yd: float
    gamma_c: float
    net_share: float = 1.0  # of the section, at its holes

    def reinforced(self, section: Section, bars: Floats) -> ReinforcedSection:
        return ReinforcedSection(section, bars, self.f_ck, self.net_share * self.f_cd, self.f_yd)


def cage_of(case: Case) -> Cage:
    if case.cage is None:
        raise ValueError("a concrete member is verified with a cage")
    return case.cage


def situations(sheet: Sheet, f_yk: float) -> Iterator[Situation]:
    annex, f_ck = sheet.annex, sheet.case.strength
    for state, suffix in ((State.ULS, ""), (State.ACC, "_accidental")):
        if state in sheet.case.forces.states:
            gamma_c = annex[f"gamma_c{suffix}"]
            yield Situation(
                sheet.case.once(Diagrams.of, sheet.case.forces, state),
                f_ck,
                f_cd=annex["alpha_cc"] * f_ck / gamma_c,
                f_ctd=annex["alpha_ct"] * f_ctk_005(f_ck) / gamma_c,
                f_yd=f_yk / annex[f"gamma_s{suffix}"],
                gamma_c=gamma_c,
                net_share=net_share(sheet.case),
            )


def rebar_strength(sheet: Sheet) -> float:
    return sheet.setting("f_yk_MPa", sheet.case.member.settings.f_yk_MPa, DEFAULT_F_YK, "The bars are taken as B500.")


def aggregate_size(sheet: Sheet) -> float:
    assumption = f"The largest aggregate is taken as {DEFAULT_AGGREGATE:g} mm."
    return sheet.setting("aggregate_mm", sheet.case.member.settings.aggregate_mm, DEFAULT_AGGREGATE, assumption)
