"""Least and greatest steel, and the spacing of bars and links."""

import math

END_ZONE_SPACING = 0.6  # 9.5.3(4)
UNHELD_BAR_DISTANCE = 150.0  # 9.5.3(6)
TORSION_BAR_SPACING = 350.0  # 9.2.3(4)
COMPRESSION_BAR_HOLD = 15.0  # 9.2.1.2(3): the spacing of the links, in diameters of the bars


def least_clear_distance(*, diameter: float, aggregate: float, k_1: float, k_2: float) -> float:
    """EN 1992-1-1:2004 8.2(2)."""
    return max(k_1 * diameter, aggregate + k_2, 20.0)


def least_beam_steel(*, factor: float, ratio: float, f_ctm: float, f_yk: float, b_t: float, d: float) -> float:
    """EN 1992-1-1:2004 9.2.1.1, (9.1N)."""
    return max(factor * f_ctm / f_yk, ratio) * b_t * d


def least_link_area(*, factor: float, f_ck: float, f_yk: float, b_w: float) -> float:
    """EN 1992-1-1:2004 9.2.2, (9.4) and (9.5N): A_sw/s."""
    return factor * math.sqrt(f_ck) / f_yk * b_w


def greatest_torsion_link_spacing(*, b: float, h: float) -> float:
    """EN 1992-1-1:2004 9.2.3(3)."""
    return min(2 * (b + h) / 8, b, h)


def least_column_steel(*, force_share: float, ratio: float, N_c: float, f_yd: float, A_c: float) -> float:
    """EN 1992-1-1:2004 9.5.2, (9.12N). `N_c` is the size of the compressive force."""
    return max(force_share * N_c / f_yd, ratio * A_c)


def least_column_link(*, thickest_bar: float) -> float:
    """EN 1992-1-1:2004 9.5.3(1)."""
    return max(6.0, thickest_bar / 4)


def greatest_column_link_spacing(*, factor: float, most: float, thinnest_bar: float, least_side: float) -> float:
    """EN 1992-1-1:2004 9.5.3(3)."""
    return min(factor * thinnest_bar, least_side, most)


def effective_overhang(*, b_i: float, l_0: float) -> float:
    """EN 1992-1-1:2004 5.3.2.1, (5.7a) and (5.7b): b_eff,i."""
    return min(0.2 * b_i + 0.1 * l_0, 0.2 * l_0, b_i)
