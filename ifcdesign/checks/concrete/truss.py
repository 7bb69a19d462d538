"""Shear in both directions and torsion of a concrete bar, as one truss with one strut angle at each station."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifcdesign.checks.concrete.bars import Runs
from ifcdesign.checks.concrete.links import link_area
from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1992 import shear, torsion
from ifcdesign.structure.arrays import Floats, Numbers
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import MY, MZ, VY, VZ, N, T

# Bars this near a face, as a share of the depth, are its tension steel.
TENSION_ZONE = 0.4
# A circle is narrower than its diameter at the chords, and a hoop crosses a crack at a slant.
_ROUND_WIDTH = 0.8
_HOOP_EFFICIENCY = math.pi / 4
# Analysis programs leave noise where there is no force.
NEGLIGIBLE_SHEAR = 10.0
NEGLIGIBLE_TORQUE = 1e4


@dataclass(frozen=True, slots=True, eq=False)
class Action:
    """A shear force or the torque at each station, with what resists it. `links` and `struts` hold at cot theta 1."""

    size: Floats
    concrete: Floats
    links: Floats
    struts: Floats
    figures: dict[str, Numbers]

    def figures_at(self, station: tuple[int, int]) -> dict[str, float]:
        """What the three resistances were found from."""
        return {name: own[station] if isinstance(own, np.ndarray) else own for name, own in self.figures.items()}

    def ratios(self) -> Floats:
        """Demand over each of the three resistances; 0 where there is no demand and huge where none resists."""
        return np.array([self.size / np.maximum(r, 1e-9) for r in (self.concrete, self.links, self.struts)])


@dataclass(frozen=True, slots=True, eq=False)
class Shear:
    action: Action
    b_w: float
    d: Floats
    z: Floats
    A_sl: Floats
    A_sw_per_s: Floats


@dataclass(frozen=True, slots=True, eq=False)
class Usage:
    """Actions together: their utilisation at the best angle, and the least cot theta at which the links suffice."""

    utilisation: Floats
    concrete: Floats
    cot_theta: Floats
    least_cot_theta: Floats

    @classmethod
    def of(cls, ratios: Floats, limits: tuple[float, float]) -> "Usage":
        concrete, links, struts = ratios
        cot_theta = shear.best_cot_theta(links=links, struts=struts, least=limits[0], most=limits[1])
        truss = np.maximum(links / cot_theta, struts * (cot_theta + 1 / cot_theta) / 2)
        return cls(
            np.minimum(concrete, truss), concrete, cot_theta, np.minimum(np.maximum(links, limits[0]), cot_theta)
        )


@dataclass(frozen=True, eq=False)
class Truss:
    """Arrays are by combination and station of `forces`. `twist` is None where nothing twists the member.

    Most beams have no `V_y`, so what resists it is worked out only when it is asked for.
    """

    forces: Diagrams
    along_z: Shear
    V_y: Floats
    twist: Action | None
    tube: torsion.Tube
    limits: tuple[float, float]
    shear: Usage
    total: Usage
    _setup: "_Setup"

    @property
    def along_y(self) -> Shear:
        return self._setup.along_y

    @property
    def torsion_cracks(self) -> Floats:
        """1 where (6.31) is not met, so that torsion needs steel of its own; else 0."""
        twisted = self.twist.size > NEGLIGIBLE_TORQUE if self.twist else False
        return np.asarray((self.total.concrete > 1) & twisted, dtype=float)

    @cached_property
    def chord_tension(self) -> Floats:
        """The axial force that torsion adds to the main bars."""
        if self.twist is None:
            return np.zeros(self.V_y.shape)
        torque = self.forces.values[..., T] * self.torsion_cracks
        return torsion.longitudinal_force(tube=self.tube, T_Ed=torque, cot_theta=self.total.least_cot_theta)

    @cached_property
    def shift(self) -> Floats:
        """EN 1992-1-1 9.2.1.3(2): a_l. It is d where the concrete carries a shear that the links do not."""
        cot_theta, along_z = self.total.least_cot_theta, self.along_z
        by_concrete = (self.total.concrete <= 1) & (along_z.action.size > along_z.action.links * cot_theta * (1 + 1e-9))
        return np.where(by_concrete, along_z.d, along_z.z * cot_theta / 2)

    def tension_between(self, start: Floats, end: Floats, *, shifted: bool) -> Floats:
        """The most `chord_tension` in each stretch, or if `shifted` within a_l of it, by combination and stretch.

        The web begins to crack somewhere between two stations, so the tension of each holds up to the next.
        """
        if not self.chord_tension.any():
            return np.zeros((len(self.forces), start.shape[-1]))
        before, after = self.neighbours
        reach = self.shift * shifted
        met = ((before - reach)[:, None] <= end[..., None]) & (start[..., None] <= (after + reach)[:, None])
        return np.asarray((self.chord_tension[:, None] * met).max(axis=2))

    @property
    def neighbours(self) -> tuple[Floats, Floats]:
        """The x of the station before each, and of the one after."""
        x = self.forces.x
        return np.hstack([x[:, :1], x[:, :-1]]), np.hstack([x[:, 1:], x[:, -1:]])


def truss_of(sheet: Sheet, situation: Situation, forces: Diagrams, web: Web, runs: Runs) -> Truss:
    setup = _Setup(sheet, situation, forces, web, runs)
    along_z, V_y = setup.along_z, sheet.case.once(_size, forces, VY)
    limits = sheet.annex["cot_theta_min"], sheet.annex["cot_theta_max"]
    both = np.hypot(along_z.action.ratios(), setup.along_y.action.ratios()) if V_y.any() else along_z.action.ratios()
    alone = Usage.of(both, limits)
    tube = setup.tube()
    if not (torque := sheet.case.once(_size, forces, T)).any():
        return Truss(forces, along_z, V_y, None, tube, limits, alone, alone, setup)
    twist = setup.twist(torque, tube, along_z.z)
    return Truss(forces, along_z, V_y, twist, tube, limits, alone, Usage.of(both + twist.ratios(), limits), setup)


def _size(forces: Diagrams, component: int) -> Floats:
    size = np.abs(forces.values[..., component])
    return np.where(size > (NEGLIGIBLE_TORQUE if component == T else NEGLIGIBLE_SHEAR), size, 0.0)


def tension_side(forces: Diagrams, moment: int) -> Floats:
    """-1 where the moment stretches the lower face, else 1. Where it vanishes, the nearest moment decides."""
    M = forces.values[..., moment]
    acting = np.abs(M) > 0.02 * np.abs(M).max(axis=1, keepdims=True)
    nearest, (rows, idle) = M.copy(), np.nonzero(~acting)
    distance = np.where(acting[rows], np.abs(forces.x[rows] - forces.x[rows, idle, None]), np.inf)
    nearest[rows, idle] = M[rows, distance.argmin(axis=1)]
    return np.where(nearest < 0, 1.0, -1.0)


class _Setup:
    def __init__(self, sheet: Sheet, situation: Situation, forces: Diagrams, web: Web, runs: Runs) -> None:
        self.annex, self.situation, self.forces, self.web, self.runs = sheet.annex, situation, forces, web, runs
        self.cage, self.length, self.once = cage_of(sheet.case), sheet.case.body.length, sheet.case.once
        area, axial = sheet.case.section.area, forces.values[..., N]
        self.sigma = axial / area
        # The shares of h and of b that ducts and holes leave.
        voids = dict(sheet.case.section.dimensions)
        sides = (("voids_h", web.h), ("voids_b", web.b))
        self.solid = [situation.net_share * (1 - voids.get(name, 0.0) / side) for name, side in sides]
        steel = float(runs.areas(self.length / 2).sum()) * situation.f_yd / situation.f_cd
        self.alpha_cw = shear.chord_stress_factor(sigma=axial / (area + steel), f_cd=situation.f_cd)
        self.nu = shear.strength_reduction(factor=self.annex["nu_factor"], f_ck=situation.f_ck)
        link = max((links.diameter for links in self.cage.links), default=0.0)
        self.axis_distance = self.cage.cover + link + max((bar.diameter for bar in self.cage.bars), default=0.0) / 2

    @cached_property
    def along_z(self) -> Shear:
        return self._shear(VZ)

    @cached_property
    def along_y(self) -> Shear:
        return self._shear(VY)

    def _shear(self, component: int) -> Shear:
        situation, web, annex, upright = self.situation, self.web, self.annex, component == VZ
        b_w = (_ROUND_WIDTH if web.round else 1.0) * (web.b if upright else web.h) * self.solid[upright]
        d, A_sl = self._round_steel() if web.round else self._tension_steel(upright)
        compressed = self.sigma < -0.1 * situation.f_cd
        z = np.where(compressed, np.minimum(0.9 * d, d - self.axis_distance), 0.9 * d)
        legs = _HOOP_EFFICIENCY if web.round else 1.0
        A_sw_per_s = link_area(
            self.cage, self.length, self.forces.x, z, lambda links: legs * (links.legs_z if upright else links.legs_y)
        )
        C_Rd_c, rho_l = annex["C_Rd_c"] / situation.gamma_c, A_sl / (b_w * d)
        v_c = shear.concrete_shear_stress(C_Rd_c=C_Rd_c, f_ck=situation.f_ck, d=d, rho_l=rho_l)
        v_min = shear.least_shear_stress(factor=annex["v_min_factor"], f_ck=situation.f_ck, d=d)
        concrete = shear.resistance_without_links(
            v_c=v_c, v_min=v_min, k_1=annex["k_1_shear"], sigma=self.sigma, f_cd=situation.f_cd, b_w=b_w, d=d
        )
        figures: dict[str, Numbers] = {"f_ck_MPa": situation.f_ck, "C_Rd_c": C_Rd_c, "k_1": annex["k_1_shear"]}
        action = Action(
            self.once(_size, self.forces, component),
            concrete,
            shear.link_resistance(A_sw_per_s=A_sw_per_s, z=z, f_ywd=situation.f_yd, cot_theta=1.0),
            shear.strut_resistance(
                alpha_cw=self.alpha_cw, b_w=b_w, z=z, nu=self.nu, f_cd=situation.f_cd, cot_theta=1.0
            ),
            self._figures() | figures | {"rho_l": rho_l, "v_c_MPa": v_c, "v_min_MPa": v_min},
        )
        return Shear(action, b_w, d, z, A_sl, A_sw_per_s)

    def _figures(self) -> dict[str, Numbers]:
        strengths = {"f_cd_MPa": self.situation.f_cd, "f_ywd_MPa": self.situation.f_yd}
        return {**strengths, "sigma_cp_MPa": -self.sigma, "alpha_cw": self.alpha_cw, "nu": self.nu}

    def _tension_steel(self, upright: bool) -> tuple[Floats, Floats]:
        """d, and the area that is anchored for a further d on both sides (Figure 6.3)."""
        web, runs, x = self.web, self.runs, self.forces.x
        low, high, place = (web.z_min, web.z_max, runs.z) if upright else (web.y_min, web.y_max, runs.y)
        upper = (self.once(tension_side, self.forces, MY if upright else MZ) > 0).astype(np.intp)
        depths = np.array([high - place, place - low])
        # Where no bar stops, the two faces are worked out once for all stations.
        depth, present = (depths, runs.area) if runs.uniform else (depths[upper], runs.areas(x))
        areas = present * (depth > (1 - TENSION_ZONE) * (high - low))
        total = areas.sum(axis=-1)
        nominal = max(high - low - self.axis_distance, (high - low) / 2)
        d = np.where(total > 0, (areas * depth).sum(axis=-1) / np.maximum(total, 1e-9), nominal)
        if runs.uniform:
            return d[upper], total[upper]
        around = (runs.areas((x + step * d).clip(0, self.length)) for step in (-1, 1))
        return d, np.minimum(areas, np.minimum(*around)).sum(axis=2)

    def _round_steel(self) -> tuple[Floats, Floats]:
        """Half of the ring, at its centroid."""
        radius, x = self.web.b / 2, self.forces.x
        return np.full(x.shape, radius + 2 * (radius - self.axis_distance) / math.pi), self.runs.areas(x).sum(
            axis=2
        ) / 2

    def tube(self) -> torsion.Tube:
        if self.web.round:
            return torsion.circular_tube(diameter=self.web.b, axis_distance=self.axis_distance)
        return torsion.rectangular_tube(b=self.web.b, h=self.web.h, axis_distance=self.axis_distance)

    def twist(self, torque: Floats, tube: torsion.Tube, reach: Numbers) -> Action:
        situation = self.situation
        leg = link_area(self.cage, self.length, self.forces.x, reach, lambda links: float(links.closed))
        return Action(
            torque,
            min(self.solid) * torsion.cracking_torque(tube=tube, f_ctd=situation.f_ctd, sigma=self.sigma),
            torsion.link_torque(tube=tube, leg_area_per_s=leg, f_ywd=situation.f_yd, cot_theta=1.0),
            min(self.solid)
            * torsion.strut_torque(tube=tube, alpha_cw=self.alpha_cw, nu=self.nu, f_cd=situation.f_cd, cot_theta=1.0),
            self._figures() | {"f_ctd_MPa": situation.f_ctd, "k_net": min(self.solid), "A_sw_mm2_per_m": 1000 * leg},
        )
