"""A concrete section with its bars and design strengths."""

from dataclasses import dataclass
from functools import lru_cache

from ifcdesign.eurocode.en1992.materials import E_S, eps_c2, eps_cu2
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.section import Section


@dataclass(frozen=True, eq=False)
class ReinforcedSection:
    """`bars` has one row (y, z, area) for each bar, and may have none. The bars do not displace concrete."""

    section: Section
    bars: Floats
    f_ck: float
    f_cd: float
    f_yd: float


@lru_cache(maxsize=64)
def _stress_at_squash(f_ck: float) -> float:
    return E_S * min(eps_c2(f_ck), eps_cu2(f_ck))


def axial_limits(section: ReinforcedSection) -> tuple[float, float]:
    """EN 1992-1-1:2004, 6.1(5): the squash load (negative) and the resistance to pure tension, in N."""
    A_s = float(section.bars.reshape(-1, 3)[:, 2].sum())
    sigma_s = min(section.f_yd, _stress_at_squash(section.f_ck))
    return -(section.section.area * section.f_cd + A_s * sigma_s), A_s * section.f_yd
