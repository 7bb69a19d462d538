"""What the table and the formula of method A ask of one column, and which of them holds."""

import math
from dataclasses import dataclass

from ifcdesign.eurocode.en1992_1_2 import columns as clause
from ifcdesign.eurocode.en1992_1_2.tabulated import Pairs, axis_distance
from ifcdesign.structure.result import Value


@dataclass(frozen=True, slots=True)
class MethodA:
    """`b` is the smaller side and `h` the larger."""

    minutes: int
    b: float
    h: float
    bars: int
    l_0_fi: float
    mu_fi: float
    omega: float
    alpha_cc: float
    one_side: bool

    @property
    def table_obstacle(self) -> str | None:
        if self.l_0_fi > clause.TABLE_L_0_FI:
            return f"l_0,fi is {self.l_0_fi / 1000:.2f} m, over {clause.TABLE_L_0_FI / 1000:g} m"
        if not self.cells(clause.MANY_BARS):
            return f"it has no entry for R{self.minutes} at mu_fi = {self.mu_fi:.2f}"
        return None

    def formula_obstacle(self, a: float) -> str | None:
        if self.l_0_fi > clause.FORMULA_L_0_FI:
            return f"l_0,fi is {self.l_0_fi / 1000:.2f} m, over {clause.FORMULA_L_0_FI / 1000:g} m"
        if self._b_prime < clause.FORMULA_LEAST_B:
            return f"b' is {self._b_prime:.0f} mm, under {clause.FORMULA_LEAST_B:g} mm"
        if self.h > clause.FORMULA_SIDE_RATIO * self.b:
            return f"one side is over {clause.FORMULA_SIDE_RATIO:g} times the other"
        if a < clause.FORMULA_LEAST_A:
            return f"the axis distance is {a:.0f} mm, under {clause.FORMULA_LEAST_A:g} mm"
        return None

    def cells(self, bars: int) -> list[Pairs]:
        """A column that one side exposes may also use the cell for more sides."""
        cells = [clause.table_pairs(minutes=self.minutes, mu_fi=self.mu_fi, bars=bars)]
        if self.one_side and self.mu_fi <= clause.TABLE_LEVELS[-1]:
            cells.append(clause.one_side_pairs(minutes=self.minutes))
        return [pairs for pairs in cells if pairs]

    def table_distance(self, bars: int) -> float:
        return min((axis_distance(pairs=pairs, b=self.b) for pairs in self.cells(bars)), default=math.inf)

    @property
    def formula(self) -> clause.Formula:
        return clause.Formula.of(
            mu_fi=self.mu_fi,
            omega=self.omega,
            alpha_cc=self.alpha_cc,
            l_0_fi=self.l_0_fi,
            b_prime=self._b_prime,
            bars=self.bars,
        )

    def needed_distance(self, a: float) -> float:
        """The lesser of what the methods ask that hold for a column with the axis distance `a`. Infinite if none."""
        by_table = math.inf if self.table_obstacle else self.table_distance(self.bars)
        return min(by_table, math.inf if self.formula_obstacle(a) else self.formula.axis_distance(self.minutes))

    def values(self, a: float) -> dict[str, Value]:
        values: dict[str, Value] = {"R_required_min": self.minutes, "l_0_fi_mm": self.l_0_fi, "mu_fi": self.mu_fi}
        values |= {"bars": self.bars, "table_holds": not self.table_obstacle}
        if not self.table_obstacle:
            values["a_table_mm"] = self.table_distance(self.bars)
        values["formula_holds"] = not self.formula_obstacle(a)
        if not self.formula_obstacle(a):
            terms = self.formula
            values |= {"omega": self.omega, "b_prime_mm": self._b_prime, "R_eta": terms.R_eta, "R_a": terms.R_a(a)}
            values |= {"R_l": terms.R_l, "R_b": terms.R_b, "R_n": terms.R_n, "R_formula_min": terms.minutes(a)}
            values |= {"alpha_cc": self.alpha_cc, "a_formula_mm": terms.axis_distance(self.minutes)}
        return values

    @property
    def _b_prime(self) -> float:
        return clause.equivalent_width(b=self.b, h=self.h)
