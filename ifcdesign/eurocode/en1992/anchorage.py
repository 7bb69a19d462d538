"""Bond, anchorage and laps of ribbed bars."""

from ifcdesign.eurocode.en1992.materials import f_ctk_005

_BOND_F_CK_MAX = 60.0  # 8.4.2(2): stronger concrete is more brittle


def bond_strength(*, f_ck: float, alpha_ct: float, gamma_c: float, diameter: float, good_bond: bool) -> float:
    """EN 1992-1-1:2004 8.4.2, (8.2): f_bd."""
    f_ctd = alpha_ct * float(f_ctk_005(min(f_ck, _BOND_F_CK_MAX))) / gamma_c
    return 2.25 * (1.0 if good_bond else 0.7) * min(1.0, (132 - diameter) / 100) * f_ctd


def has_good_bond(*, depth: float, above_bottom: float) -> bool:
    """EN 1992-1-1:2004 Figure 8.2, for a level bar in a member cast from above."""
    return above_bottom <= 250 or (depth > 600 and depth - above_bottom >= 300)


def basic_length(*, diameter: float, sigma_sd: float, f_bd: float) -> float:
    """EN 1992-1-1:2004 8.4.3, (8.3): l_b,rqd."""
    return diameter / 4 * sigma_sd / f_bd


def cover_factor(*, c_d: float, diameter: float) -> float:
    """EN 1992-1-1:2004 Table 8.2: alpha_2 of a straight bar in tension."""
    return min(max(1 - 0.15 * (c_d - diameter) / diameter, 0.7), 1.0)


def anchorage_length(*, l_b_rqd: float, diameter: float, alpha: float, tension: bool = True) -> float:
    """EN 1992-1-1:2004 8.4.4, (8.4), (8.6) and (8.7): l_bd. `alpha` is the product of alpha_1 to alpha_5."""
    return max(alpha * l_b_rqd, (0.3 if tension else 0.6) * l_b_rqd, 10 * diameter, 100.0)


def lap_length(*, l_b_rqd: float, diameter: float, alpha: float, lapped_share: float) -> float:
    """EN 1992-1-1:2004 8.7.3, (8.10) and (8.11): l_0. `lapped_share` is from 0 to 1."""
    alpha_6 = min(max(float((lapped_share / 0.25) ** 0.5), 1.0), 1.5)
    return max(alpha * alpha_6 * l_b_rqd, 0.3 * alpha_6 * l_b_rqd, 15 * diameter, 200.0)


def shape_factor(*, c_d: float, diameter: float) -> float:
    """EN 1992-1-1:2004 Table 8.2: alpha_1 of a bend, hook or loop in tension."""
    return 0.7 if c_d > 3 * diameter else 1.0


def bent_cover_factor(*, c_d: float, diameter: float) -> float:
    """EN 1992-1-1:2004 Table 8.2: alpha_2 of a bend, hook or loop in tension."""
    return min(max(1 - 0.15 * (c_d - 3 * diameter) / diameter, 0.7), 1.0)


def pressure_factor(*, p: float) -> float:
    """EN 1992-1-1:2004 Table 8.2: alpha_5 under a transverse pressure. By (8.5), alpha_2 alpha_5 is at least 0.7."""
    return min(max(1 - 0.04 * p, 0.7), 1.0)


def bend_mandrel(*, F_bt: float, a_b: float, diameter: float, f_cd: float) -> float:
    """EN 1992-1-1:2004 8.3, (8.1): the least mandrel for the concrete in a bend. `f_cd` is at most that of C55/67."""
    return F_bt * (1 / a_b + 1 / (2 * diameter)) / f_cd
