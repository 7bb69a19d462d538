"""What all joints share: design strengths, bond, bends, and the guard on equilibrium."""

import math
from dataclasses import dataclass

from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.eurocode.en1992 import anchorage, strut_and_tie
from ifcdesign.structure.forces import State
from ifcdesign.structure.joints import Truss
from ifcdesign.structure.problems import Reason

UNBALANCED = Reason(
    "not_converged",
    "The strut-and-tie model of the joint is not in equilibrium.",
    "Check this joint by other means, and report the model.",
)

_BEND_F_CK_MAX = 55.0  # EN 1992-1-1 8.3(3)


@dataclass(frozen=True, slots=True)
class Strengths:
    """EN 1992-1-1 6.5. `strut` has tension across it; `CCC`, `CCT` and `CTT` are the limits of nodes."""

    f_ck: float
    f_cd: float
    f_yd: float
    strut: float
    CCC: float
    CCT: float
    CTT: float
    gamma_c: float
    alpha_ct: float

    def bond(self, diameter: float, good_bond: bool) -> float:
        return anchorage.bond_strength(
            f_ck=self.f_ck, alpha_ct=self.alpha_ct, gamma_c=self.gamma_c, diameter=diameter, good_bond=good_bond
        )

    def basic_length(self, diameter: float, sigma_sd: float, good_bond: bool) -> float:
        return anchorage.basic_length(diameter=diameter, sigma_sd=sigma_sd, f_bd=self.bond(diameter, good_bond))

    def bend_mandrel(self, F_bt: float, a_b: float, diameter: float) -> float:
        f_cd = self.f_cd * min(1.0, _BEND_F_CK_MAX / self.f_ck)
        return anchorage.bend_mandrel(F_bt=F_bt, a_b=a_b, diameter=diameter, f_cd=f_cd)


def strengths(sheet: Sheet, f_yk: float, state: State = State.ULS, f_ck_max: float = math.inf) -> Strengths:
    """Of the sheet's member, in a persistent or an accidental situation."""
    annex, f_ck = sheet.annex, min(sheet.case.strength, f_ck_max)
    suffix = "_accidental" if state is State.ACC else ""
    gamma_c = annex[f"gamma_c{suffix}"]
    f_cd = annex["alpha_cc"] * f_ck / gamma_c
    ccc, cct, ctt = (
        strut_and_tie.node_strength(k=annex[f"node_k.{kind}"], f_ck=f_ck, f_cd=f_cd) for kind in ("CCC", "CCT", "CTT")
    )
    strut = strut_and_tie.cracked_strut_strength(f_ck=f_ck, f_cd=f_cd)
    return Strengths(f_ck, f_cd, f_yk / annex[f"gamma_s{suffix}"], strut, ccc, cct, ctt, gamma_c, annex["alpha_ct"])


def balanced(sheet: Sheet, truss: Truss, spec: Spec, part: str) -> Truss | None:
    """The truss, if it is in equilibrium. If not, `spec` is marked as not checked and nothing may be reported."""
    if strut_and_tie.residual(truss) <= strut_and_tie.BALANCED:
        return truss
    sheet.add(spec.skip(UNBALANCED, part=part))
    return None
