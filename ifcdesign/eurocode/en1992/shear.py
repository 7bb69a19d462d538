"""Shear, with no links or with links square to the axis."""

import numpy as np

from ifcdesign.structure.arrays import Floats, Numbers


def concrete_shear_stress(*, C_Rd_c: float, f_ck: float, d: Numbers, rho_l: Numbers) -> Floats:
    """EN 1992-1-1:2004 6.2.2, the first term of (6.2.a)."""
    return np.asarray(C_Rd_c * _size_factor(d) * np.cbrt(100 * np.minimum(rho_l, 0.02) * f_ck))


def least_shear_stress(*, factor: float, f_ck: float, d: Numbers) -> Floats:
    """EN 1992-1-1:2004 6.2.2, (6.3N): v_min."""
    return np.asarray(factor * _size_factor(d) ** 1.5 * np.sqrt(f_ck))


def resistance_without_links(
    *, v_c: Numbers, v_min: Numbers, k_1: float, sigma: Numbers, f_cd: float, b_w: float, d: Numbers
) -> Floats:
    """EN 1992-1-1:2004 6.2.2, (6.2): V_Rd,c, never below zero. `sigma` is the axial stress, tension positive."""
    sigma_cp = np.minimum(-sigma, 0.2 * f_cd)
    return np.asarray(np.maximum(np.maximum(v_c, v_min) + k_1 * sigma_cp, 0.0) * b_w * d)


def strength_reduction(*, factor: float, f_ck: float) -> float:
    """EN 1992-1-1:2004 6.2.2, (6.6N): nu."""
    return factor * (1 - f_ck / 250)


def chord_stress_factor(*, sigma: Numbers, f_cd: float) -> Floats:
    """EN 1992-1-1:2004 6.2.3, (6.11.cN): alpha_cw, which lowers the struts' strength but may not raise it."""
    return np.asarray(np.minimum(np.maximum(2.5 * (1 + sigma / f_cd), 0.0), 1.0))


def link_resistance(*, A_sw_per_s: Numbers, z: Numbers, f_ywd: float, cot_theta: Numbers) -> Floats:
    """EN 1992-1-1:2004 6.2.3, (6.8): V_Rd,s."""
    return np.asarray(A_sw_per_s * z * f_ywd * cot_theta)


def strut_resistance(
    *, alpha_cw: Numbers, b_w: float, z: Numbers, nu: float, f_cd: float, cot_theta: Numbers
) -> Floats:
    """EN 1992-1-1:2004 6.2.3, (6.9): V_Rd,max."""
    return np.asarray(alpha_cw * b_w * z * nu * f_cd / (cot_theta + 1 / cot_theta))


def best_cot_theta(*, links: Numbers, struts: Numbers, least: float, most: float) -> Floats:
    """EN 1992-1-1:2004 6.2.3(2): the angle at which links and struts are equally used, kept within its limits.

    `links` and `struts` are their utilisations at cot theta = 1.
    """
    balanced = np.sqrt(np.maximum(2 * links / np.maximum(struts, 1e-30) - 1, 1.0))
    return np.asarray(np.minimum(np.maximum(balanced, least), most))


def _size_factor(d: Numbers) -> Floats:
    return np.asarray(np.minimum(1 + np.sqrt(200 / np.maximum(d, 1.0)), 2.0))
