"""Vertical ties: the force through the design of a wall, and the ties through the check that verifies any of them."""

from dataclasses import replace

from ifcdesign.checks.joints.tie_parts import JointTie, Shoe, Strengths, Ties, TubeTie, resistance_of
from ifcdesign.checks.joints.ties import Demand, verify_ties
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1991_1_7.classes import consequence_class
from ifcdesign.eurocode.en1992.anchorage import anchorage_length, lap_length
from ifcdesign.eurocode.en1992.materials import f_ctk_005, f_ctm
from ifcdesign.structure.annex import Ledger
from ifcdesign.structure.cage import BarSource
from tests.support.members import design_basis
from tests.support.ties import site_of, tie_check, tied
from tests.support.walls import wall
from tests.validation.examples import NotComputed


def wall_of(given, **settings):
    """The floor's load is stated here. The tests of the ties find the same force from the slabs of a model."""
    pressure = sum(given["g_k_floor_kN_m2"]) + given["psi"] * given["q_k_kN_m2"]
    sizes = (1000 * given[name] for name in ("thickness_m", "length_m", "clear_height_m"))
    return wall(*sizes, 25, tie_load_kN=pressure * given["tributary_width_m"] * given["length_m"], **settings)


def tie_force(given):
    check = tie_check(tied([wall_of(given)])[0], "wall.ties")
    spaced = (wall_of(given, tie_joints="both", tie_bars=bars) for bars in ("none", "1T20", "2T20"))
    verdicts = [tie_check(tied([one])[0], "wall.tie_spacing").status for one in spaced]
    return {
        "g_wall_kN_m": check.values["weight_kN"] / given["length_m"],
        "g_floor_kN_m2": NotComputed("a sum of the inputs"),
        "F_kN_m": check.values["F_kN_m"],
        "F_tot_kN": check.demand,
        "n_inner_for_spacing": verdicts.index("pass"),
        "segment_max_m": NotComputed("the route of local damage is not offered"),
    }


def strengths_of(given):
    f_yd = given["f_yk_MPa"] / given["gamma_s"]
    return Strengths(given.get("f_ck_MPa", 25), f_yd, given.get("alpha_ct", 1.0), given.get("gamma_c", 1.2))


def tube_of(given):
    size, embedment = given["bar_mm"], given["projection_mm"] - given["floor_depth_mm"]
    lap_bars = (given["lap_bar_mm"],) * given["lap_bars"]
    return TubeTie(size, embedment, size + 2 * given["c_d_mm"], lap_bars, given["lap_mm"], given["lap_clear_gap_mm"])


def bond(given):
    tie, strengths, f_ck = tube_of(given), strengths_of(given), float(given["f_ck_MPa"])
    force = given.get("sigma_sd_MPa", strengths.f_yd) * tie.area
    figures, parts = tie.figures(force, strengths), tie.resistances(strengths)
    least = {"l_b_rqd": figures["l_b_rqd_mm"], "diameter": tie.diameter, "alpha": 0.0}
    return figures | {
        **{f"N_Rd_{name}_kN": size / 1000 for name, size in parts.items()},
        "f_ctm_MPa": f_ctm(f_ck),
        "f_ctk_005_MPa": f_ctk_005(f_ck),
        "f_cd_MPa": NotComputed("no check of a tie uses it"),
        "f_ctd_MPa": figures["f_bd_MPa"] / 2.25,
        "f_yd_MPa": strengths.f_yd,
        "l_b_min_mm": anchorage_length(**least),
        "l_0_min_mm": lap_length(**least, lapped_share=1.0),
        "util_anchorage": figures["l_bd_mm"] / tie.embedment,
        "l_0_with_gap_mm": tie.lap_needed(force, strengths),
        "util_lap": tie.lap_needed(force, strengths) / tie.lap,
        "sigma_max_tube_MPa": parts["tube"] / tie.area,
        "N_Rd_tube_as_lap_kN": replace(tie, as_lap=True).resistances(strengths)["tube"] / 1000,
        "N_Rd_tie_kN": resistance_of(tie, strengths) / 1000,
        "projection_req_mm": figures["l_bd_mm"] + given["floor_depth_mm"],
        "A_st_req_mm2": tie.links_needed,
    }


def whole_wall(given):
    member, strengths, count = wall_of(given), strengths_of(given), given["n_inner"]
    sheet, length = Sheet(site_of([member]).cases["M"]), 1000 * given["length_m"]
    joints = wall_of(given, tie_joints="both", tie_loops=f"PVL 80 at {given['loop_spacing_mm']}")
    found = tie_check(tied([joints])[0], "wall.ties")
    pairs = int(found.values["loop_pairs"])
    # The source enters the table of loops with a stronger grout than its wall, which the design does not allow.
    joint = JointTie(given["joint_bar_mm"], "PVL 80", given["loop_spacing_mm"], pairs, 1000 * given["V_Rd_pair_kN"])
    inner = Shoe("SUMO 30H", 1000 * given["N_Rd_shoe_kN"]) if "N_Rd_shoe_kN" in given else tube_of(given)
    places = tuple((0.0, length * ((k + 1) / (count + 1) - 0.5)) for k in range(count))
    ties = Ties(BarSource.GIVEN, inner, places, joint, (-length / 2, length / 2))
    verify_ties(sheet, ties, Demand(1000 * found.demand, 0.0), strengths)

    checks = {check.id: check for check in sheet.close().checks}
    values, T = checks["wall.ties"].values, checks["wall.ties"].values["T_kN"]
    figures = dict(values) | {
        f"util_{name}": T / values[key]
        for name in ("bar", "joint_shear", "joint_bar")
        if (key := f"N_Rd_{name}_kN") in values
    }
    if isinstance(inner, TubeTie):
        figures |= checks["wall.tie_anchorage"].values
        figures |= {f"util_{name}": checks[f"wall.tie_{name}"].utilisation for name in ("anchorage", "lap")}
    return figures | {
        "util_wall": checks["wall.ties"].utilisation,
        "util_inner": 1000 * T / resistance_of(inner, strengths),
        "N_Rd_tie_kN": resistance_of(inner, strengths) / 1000,
        "n_loop_pairs": pairs,
        "V_Rd_joint_kN": values["N_Rd_joint_shear_kN"],
        "util_sum": found.demand / values["sum_N_Rd_kN"],
        "n_inner_req_equal_shares": values["inner_ties_needed"],
        "n_inner_req_sum": values["inner_ties_needed_by_sum"],
    }


def classes(given):
    return {
        f"class_{name}": consequence_class(
            use=one["use"],
            storeys=one["storeys_above_ground"],
            basements=one["basements"],
            height=1000 * one["height_m"],
            annex=Ledger(design_basis().annex),
        )
        for name, one in given["buildings"].items()
    }


RECIPES = {
    "tie-force": tie_force,
    **dict.fromkeys(("tube-full-stress", "tube-435", "tube-small-cover"), bond),
    **dict.fromkeys(("wall-three-ties", "wall-four-ties", "wall-five-ties", "wall-T12-joint-bars"), whole_wall),
    "wall-shoe": whole_wall,
    "consequence-classes": classes,
}
