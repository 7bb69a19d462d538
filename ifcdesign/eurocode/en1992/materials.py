"""EN 1992-1-1:2004, Table 3.1 and 3.2.7: properties of concrete and reinforcing steel.

The formulas of the table, unrounded, for C12/15 to C90/105. Stresses are in MPa and strains are positive ratios.
"""

import math
from typing import Any, TypeVar

import numpy as np

from ifcdesign.structure.arrays import Floats

Value = TypeVar("Value", float, Floats)

E_S = 200_000.0  # 3.2.7(4)
NORMAL_STRENGTH_LIMIT = 50.0
HIGHEST_F_CK = 90.0


def f_cm(f_ck: Value) -> Value:
    """EN 1992-1-1:2004, Table 3.1: mean cylinder strength."""
    return f_ck + 8.0


def f_ctm(f_ck: Value) -> Value:
    """EN 1992-1-1:2004, Table 3.1: mean tensile strength."""
    log: Any = np.log if isinstance(f_ck, np.ndarray) else math.log
    return _by_strength(f_ck, normal=0.30 * f_ck ** (2 / 3), high=2.12 * log(1 + f_cm(f_ck) / 10))


def f_ctk_005(f_ck: Value) -> Value:
    """EN 1992-1-1:2004, Table 3.1: 5 % fractile of the tensile strength."""
    return 0.7 * f_ctm(f_ck)


def E_cm(f_ck: Value) -> Value:
    """EN 1992-1-1:2004, Table 3.1: secant modulus."""
    modulus: Value = 22_000.0 * (f_cm(f_ck) / 10) ** 0.3
    return modulus


def eps_c2(f_ck: Value) -> Value:
    """EN 1992-1-1:2004, Table 3.1: strain at which the parabola reaches the design strength."""
    return _by_strength(f_ck, normal=2.0, high=2.0 + 0.085 * abs(f_ck - 50) ** 0.53) / 1000


def eps_cu2(f_ck: Value) -> Value:
    """EN 1992-1-1:2004, Table 3.1: ultimate strain of the parabola-rectangle."""
    return _by_strength(f_ck, normal=3.5, high=2.6 + 35 * ((90 - f_ck) / 100) ** 4) / 1000


def exponent_n(f_ck: Value) -> Value:
    """EN 1992-1-1:2004, Table 3.1: exponent of the parabola in (3.17)."""
    return _by_strength(f_ck, normal=2.0, high=1.4 + 23.4 * ((90 - f_ck) / 100) ** 4)


def _by_strength(f_ck: Value, *, normal: Value | float, high: Value | float) -> Value:
    if isinstance(f_ck, np.ndarray):
        return np.where(f_ck <= NORMAL_STRENGTH_LIMIT, normal, high)
    return float(normal if f_ck <= NORMAL_STRENGTH_LIMIT else high)
