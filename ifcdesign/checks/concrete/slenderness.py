"""From first-order moments to design moments about one axis of a compressed concrete member."""

import math
from dataclasses import dataclass

import numpy as np

from ifcdesign.checks.concrete.environment import creep_ratio
from ifcdesign.checks.concrete.situation import Situation
from ifcdesign.checks.restraint import Span
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1992 import second_order as clause
from ifcdesign.eurocode.en1992.materials import E_cm
from ifcdesign.structure.arrays import Bools, Floats, Ints, Numbers
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import KN, KNM
from ifcdesign.structure.section import Section

# 5.8.8.2(4) and 5.8.7.3(2): the curvature of a constant moment gives the largest deflection.
_C_USUAL, _C_CONSTANT, _C_TRIANGULAR = 10.0, 8.0, 12.0
_NEARLY_CONSTANT = 0.8
_BOTH_ENDS_FIXED = 0.5


@dataclass(frozen=True, slots=True, eq=False)
class FirstOrder:
    """For each row: the larger end moment as positive, and the other, which is negative in double curvature.

    With load between the ends, or where the course of the moment is unknown, both are the largest moment.
    """

    M_1: Floats
    M_2: Floats
    constant: Floats  # 1 for a constant moment, falling to 0 as it varies

    @classmethod
    def of(cls, x: Floats, M: Floats, shaped: Bools) -> "FirstOrder":
        start, end, largest = M[:, 0], M[:, -1], np.abs(M).max(axis=1)
        share = (x - x[:, :1]) / (x[:, -1:] - x[:, :1])
        off_line = np.abs(M - start[:, None] - share * (end - start)[:, None]).max(axis=1)
        linear = shaped & (off_line <= 0.02 * largest + 1e4)
        other = np.minimum(np.abs(start), np.abs(end)) * np.sign(start * end)
        least = np.maximum(M.min(axis=1), -M.max(axis=1)) / np.maximum(largest, 1e-9)
        constant = np.clip((least - _NEARLY_CONSTANT) / (1 - _NEARLY_CONSTANT), 0, 1)
        return cls(np.where(linear, other, largest), largest, constant)

    @staticmethod
    def along(forces: Diagrams, moment: int) -> "FirstOrder":
        """One row for each combination."""
        return FirstOrder.of(forces.x, forces.values[..., moment], forces.shaped)

    def take(self, rows: Ints) -> "FirstOrder":
        return FirstOrder(self.M_1[rows], self.M_2[rows], self.constant[rows])


@dataclass(frozen=True, slots=True, eq=False)
class AxisMoments:
    """Design moments by row, with and without the imperfection and e_0. They are NaN where the member buckles.

    `added` is the part of the leading one that second order gives.
    """

    leading: Floats
    accompanying: Floats
    added: Floats
    slender: Bools
    buckling_load: Floats
    values: dict[str, Numbers]

    def row(self, index: int, axis: str) -> dict[str, float]:
        """The intermediate values of one row, with the axis in their names."""
        return {
            name.format(axis): float(value[index] if isinstance(value, np.ndarray) and value.ndim else value)
            for name, value in self.values.items()
        }


@dataclass(frozen=True, slots=True, eq=False)
class Strut:
    """A section with its bars under the compression `N_c` of each row, which is 0 for a row in tension."""

    sheet: Sheet
    situation: Situation
    section: Section
    bars: Floats
    N_c: Floats

    @property
    def n(self) -> Floats:
        return self.N_c / (self.section.area * self.situation.f_cd)

    @property
    def omega(self) -> float:
        return float(self.bars[:, 2].sum()) * self.situation.f_yd / (self.section.area * self.situation.f_cd)

    def slenderness(self, span: Span) -> float:
        return span.l_0 / math.sqrt(self._I_c(span) / self.section.area)

    def moments(self, span: Span, first: FirstOrder) -> AxisMoments:
        annex, N_c, phi_ef = self.sheet.annex, self.N_c, creep_ratio(self.sheet)
        if span.factor < _BOTH_ENDS_FIXED:
            # Only restraints between the ends give such a factor, and the moment at the far end is then of no help.
            first = FirstOrder(first.M_2, first.M_2, first.constant)
        alpha_h = 1.0 if span.braced else clause.height_reduction(length=span.length)
        e_i = clause.imperfection(theta_0=annex["theta_0"], alpha_h=alpha_h, l_0=span.l_0)
        e_0 = clause.least_eccentricity(depth=self._depth(span))
        M_01, M_02 = first.M_1 + e_i * N_c, first.M_2 + e_i * N_c
        # 5.8.3.1(1): moments that come mostly from the imperfection have r_m = 1, whatever their course.
        r_m = np.where(e_i * N_c < first.M_2, M_01 / np.maximum(M_02, 1e-9), 1.0) if span.braced else 1.0
        A, B, C = clause.slenderness_factors(phi_ef=phi_ef, omega=self.omega, r_m=r_m)
        limit = clause.slenderness_limit(factor=annex["lambda_lim_factor"], A=A, B=B, C=C, n=self.n)
        slender = self.slenderness(span) > limit
        M_0 = np.array([M_02, first.M_2])
        if span.braced:
            M_0 = clause.equivalent_moment(M_01=np.array([M_01, first.M_1]), M_02=M_0)
        values: dict[str, Numbers] = {
            "l_0_{}_mm": span.l_0,
            "i_{}_mm": math.sqrt(self._I_c(span) / self.section.area),
            "theta_i_{}": annex["theta_0"] * alpha_h,
            "f_ck_MPa": self.situation.f_ck,
            "k_lim": annex["lambda_lim_factor"],
            "lambda_{}": self.slenderness(span),
            "lambda_lim_{}": np.where(N_c > 0, limit, np.nan),
            "A": A,
            "B": B,
            "C_{}": C,
            "e_i_{}_mm": e_i,
            "e_0_{}_mm": e_0,
            "M_01_{}_kNm": M_01 / KNM,
            "M_02_{}_kNm": M_02 / KNM,
            "M_0Ed_{}_kNm": M_0[0] / KNM,
        }
        # How far the course of the given moment counts beside the imperfection. A step here could let more load pass.
        applied = np.minimum(first.M_2 / np.maximum(e_i * N_c, 1e-9), 1.0)
        N_B = np.full(len(N_c), np.inf)
        if self.sheet.case.member.settings.second_order == "nominal_stiffness":
            M_II, N_B, found = self._by_stiffness(span, first, applied, M_0, phi_ef)
        else:
            M_II, found = self._by_curvature(span, first.constant * applied, M_0, phi_ef)
        values |= {name: np.where(slender, value, np.nan) if "{}" in name else value for name, value in found.items()}
        M_II = np.where(slender, M_II, 0.0)
        leading = np.maximum(M_II[0], np.maximum(M_02, N_c * e_0))
        values["M_Ed_{}_kNm"] = leading / KNM
        accompanying, added = np.maximum(M_II[1], first.M_2), np.where(slender, M_II[0] - M_0[0], 0.0)
        return AxisMoments(leading, accompanying, added, slender, np.where(slender, N_B, np.inf), values)

    def _by_curvature(
        self, span: Span, constant: Floats, M_0: Floats, phi_ef: float
    ) -> tuple[Floats, dict[str, Numbers]]:
        K_r = clause.axial_load_factor(n=self.n, omega=self.omega)
        K_phi = clause.creep_factor(f_ck=self.situation.f_ck, slenderness=self.slenderness(span), phi_ef=phi_ef)
        d = self._depth(span) / 2 + math.sqrt(self._I_s(span) / max(float(self.bars[:, 2].sum()), 1e-9))
        c = self.sheet.case.member.settings.curvature_factor or _C_USUAL + constant * (_C_CONSTANT - _C_USUAL)
        e_2 = clause.second_order_deflection(K_r=K_r, K_phi=K_phi, f_yd=self.situation.f_yd, d=d, l_0=span.l_0, c=c)
        M_2 = self.N_c * e_2
        values: dict[str, Numbers] = {"K_r_{}": K_r, "K_phi_{}": K_phi, "d_{}_mm": d, "c_{}": c, "e_2_{}_mm": e_2}
        return M_0 + M_2, values | {"M_2_{}_kNm": M_2 / KNM}

    def _by_stiffness(
        self, span: Span, first: FirstOrder, applied: Floats, M_0: Floats, phi_ef: float
    ) -> tuple[Floats, Floats, dict[str, Numbers]]:
        f_ck = self.situation.f_ck
        E_cd = E_cm(f_ck) / self.sheet.annex["gamma_cE"]
        K_c = clause.cracking_factor(f_ck=f_ck, n=self.n, slenderness=self.slenderness(span), phi_ef=phi_ef)
        EI = clause.nominal_stiffness(K_c=K_c, E_cd=E_cd, I_c=self._I_c(span), I_s=self._I_s(span))
        N_B = clause.buckling_load(EI=EI, l_0=span.l_0)
        # The moment of a swaying member is a constant part plus a triangle; M_0e of a braced one is constant.
        level = 1 - (not span.braced) * applied * (1 - np.clip(first.M_1 / np.maximum(first.M_2, 1e-9), 0, 1))
        c_0 = 1 / (level / _C_CONSTANT + (1 - level) / _C_TRIANGULAR)
        values: dict[str, Numbers] = {"E_cd_MPa": E_cd, "K_c_{}": K_c, "EI_{}_kNm2": EI / 1e9, "c_0_{}": c_0}
        return M_0 * clause.magnification(N_c=self.N_c, N_B=N_B, c_0=c_0), N_B, values | {"N_B_{}_kN": N_B / KN}

    def _depth(self, span: Span) -> float:
        return self.section.h if span.axis == "y" else self.section.b

    def _I_c(self, span: Span) -> float:
        return self.section.I_y if span.axis == "y" else self.section.I_z

    def _I_s(self, span: Span) -> float:
        return float(self.bars[:, 2] @ self.bars[:, 1 if span.axis == "y" else 0] ** 2)
