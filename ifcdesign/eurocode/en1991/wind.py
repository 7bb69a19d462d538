"""Wind on a building of rectangular plan on flat ground. Lengths are in mm, pressures in MPa and speeds in m/s.

`b` is the width across the wind, `d` the depth along it and `h` the height.
"""

import math

import numpy as np

from ifcdesign.structure.arrays import Numbers

# Table 4.1: z_0 and z_min.
TERRAINS = {"0": (3.0, 1e3), "I": (10.0, 1e3), "II": (50.0, 2e3), "III": (300.0, 5e3), "IV": (1000.0, 10e3)}
C_FR_ROUGH = 0.02  # Table 7.10
# Table 7.1 and Table 7.2 (sharp eaves): c_pe,10. Zone I may also be +0.2.
SIDE_WALL = {"A": -1.2, "B": -0.8, "C": -0.5}
FLAT_ROOF = {"F": -1.8, "G": -1.2, "H": -0.7, "I": -0.2}
# 7.2.9(6) note 2: c_pi where the openings are not known.
INTERNAL = (0.2, -0.3)
SLENDEREST_FOR_PRESSURES = 5.0  # h/d, 7.2.2(2) note 2

_PA = 1e-6
_DEPTH_RATIOS = (0.1, 0.2, 0.5, 0.7, 1, 2, 5, 10, 50)
_FORCE_COEFFICIENTS = {
    1: (1.20, 1.20, 1.37, 1.44, 1.28, 0.99, 0.60, 0.54, 0.54),
    3: (1.29, 1.29, 1.48, 1.55, 1.38, 1.07, 0.65, 0.58, 0.58),
    10: (1.40, 1.40, 1.60, 1.68, 1.49, 1.15, 0.70, 0.63, 0.63),
}


def basic_pressure(*, rho: float, v_b: float) -> float:
    """EN 1991-1-4:2005 4.5, (4.10): q_b. `rho` is in kg/m³."""
    return rho * v_b**2 / 2 * _PA


def terrain_factor(*, z_0: float) -> float:
    """EN 1991-1-4:2005 4.3.2, (4.5): k_r."""
    return float(0.19 * (z_0 / TERRAINS["II"][0]) ** 0.07)


def roughness_factor(*, k_r: float, z: float, z_0: float, z_min: float) -> float:
    """EN 1991-1-4:2005 4.3.2, (4.4): c_r."""
    return k_r * math.log(max(z, z_min) / z_0)


def exposure_factor(*, k_r: float, c_r: float) -> float:
    """EN 1991-1-4:2005 4.5, (4.7) to (4.9): c_e, with c_o = k_I = 1."""
    return (1 + 7 * k_r / c_r) * c_r**2


def has_unit_structural_factor(*, h: float, d: float, walls: bool) -> bool:
    """EN 1991-1-4:2005 6.2(1) a and c: whether c_s c_d may be taken as 1."""
    return h < 15e3 or (walls and h < min(100e3, 4 * d))


def windward_coefficient(*, h: float, d: float) -> float:
    """EN 1991-1-4:2005 7.2.2, Table 7.1: c_pe,10 of zone D."""
    return float(np.interp(h / d, (0.25, 1), (0.7, 0.8)))


def leeward_coefficient(*, h: float, d: float) -> float:
    """EN 1991-1-4:2005 7.2.2, Table 7.1: c_pe,10 of zone E."""
    return float(np.interp(h / d, (0.25, 1, 5), (-0.3, -0.5, -0.7)))


def correlation_factor(*, h: float, d: float) -> float:
    """EN 1991-1-4:2005 7.2.2(3): the windward and the leeward peaks do not come together."""
    return float(np.interp(h / d, (1, 5), (0.85, 1.0)))


def zone_scale(*, b: float, h: float) -> float:
    """EN 1991-1-4:2005 7.2.2, Figure 7.5: e."""
    return min(b, 2 * h)


def side_wall_zones(*, e: float, d: float) -> dict[str, float]:
    """EN 1991-1-4:2005 7.2.2, Figure 7.5: the depth of each zone, from the windward edge on."""
    return dict(zip("ABC", np.diff(np.minimum((0, e / 5, e, d), d)).tolist(), strict=True))


def flat_roof_zones(*, e: float, d: float) -> dict[str, float]:
    """EN 1991-1-4:2005 7.2.3, Figure 7.6: the depth of each zone. G lies beside F, which is e/4 wide at each corner."""
    return dict(zip("FHI", np.diff(np.minimum((0, e / 10, e / 2, d), d)).tolist(), strict=True))


def friction_depth(*, b: float, d: float, h: float) -> float:
    """EN 1991-1-4:2005 5.3(4) and 7.5(3): the depth of the walls and the roof that friction acts on."""
    return max(d - min(2 * b, 4 * h), 0.0) if d * (2 * h + b) > 4 * 2 * b * h else 0.0


def one_sided_pressure(*, F_D: Numbers, b: Numbers) -> tuple[Numbers, Numbers]:
    """EN 1991-1-4:2005 7.1.2, Figure 7.1: the windward force that is left, and its torque about the middle."""
    return F_D / 2, F_D / 2 * b / 6


def effective_slenderness(*, h: float, b: float) -> float:
    """EN 1991-1-4:2005 7.13, Table 7.16: lambda."""
    return float(np.interp(h, (15e3, 50e3), (2.0, 1.4))) * h / b


def force_coefficient(*, slenderness: float, b: float, d: float) -> float:
    """EN 1991-1-4:2005 7.6, (7.9), as RIL 201-1 tabulates it up to a slenderness of 10: c_f."""
    rows = [np.interp(d / b, _DEPTH_RATIOS, row) for row in _FORCE_COEFFICIENTS.values()]
    return float(np.interp(slenderness, list(_FORCE_COEFFICIENTS), rows))
