"""The trusses of corbels and dapped ends."""

import math
from typing import NamedTuple

# EN 1992-1-1 J.3(1): the limits of tan theta.
FLATTEST, STEEPEST = 1.0, 2.5
# The flattest strut from the foot of the hangers, by the Finnish concrete association's by210.
FLATTEST_BEHIND_HANGERS = math.tan(math.radians(30))


class Cantilever(NamedTuple):
    """`c_e` and `z` are the run and the rise of the strut. `z` is 0 where the concrete cannot carry the moment."""

    e: float
    c_e: float
    M_Eds: float
    mu: float
    z: float
    a_0: float
    F_c0: float
    F_t: float

    @property
    def tan_theta(self) -> float:
        return self.z / self.c_e

    @property
    def theta(self) -> float:
        return math.atan2(self.z, self.c_e)


def short_cantilever(
    *, F: float, H: float, a_c: float, x_1: float, d: float, h_1: float, b: float, f_n: float
) -> Cantilever:
    """EN 1992-1-1:2004 J.3, Figure J.5. The node behind the root is `x_1` long, and as deep as `f_n` asks.

    `h_1` runs from the tie to where H acts. A deep cantilever works with a shallower truss.
    """
    e = h_1 * H / F
    c_e = a_c + x_1 / 2 + e
    M_Eds = F * c_e
    mu = M_Eds / (b * d**2 * f_n) if d > 0 else math.inf
    if mu >= 0.5:
        return Cantilever(e, c_e, M_Eds, mu, 0.0, 0.0, math.inf, math.inf)
    z = min(d * (1 + math.sqrt(1 - 2 * mu)) / 2, STEEPEST * c_e)
    return Cantilever(e, c_e, M_Eds, mu, z, 2 * (d - z), M_Eds / z, M_Eds / z + H)


def bearing_stress(*, F: float, H: float, area: float) -> float:
    """EN 1992-1-1:2004 6.5.4(4): the stress square to the resultant on a pad."""
    return F * (1 + (H / F) ** 2) / area


def takes_horizontal_links(*, a_c: float, h_c: float) -> bool:
    """EN 1992-1-1:2004 J.3(2) and (3)."""
    return a_c <= 0.5 * h_c
