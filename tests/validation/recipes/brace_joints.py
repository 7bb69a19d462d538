"""The brace joint's hand calculation, step by step through the strut-and-tie core and the joint's own loads."""

import math

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.joints.core import strengths
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1992 import anchorage
from ifcdesign.eurocode.en1992.materials import f_ctk_005
from ifcdesign.eurocode.en1992.strut_and_tie import node_stresses, solve_truss, strut_width
from ifcdesign.structure.cage import bar_area
from tests.support.braced import brace, checks_of, designed, post
from tests.support.members import column, design_basis, row
from tests.validation.examples import NotComputed

DRAWN = NotComputed("a step in drawing the node, which its mean stress does not need")


def c50(given):
    one = column((680, 680), 7470, given.get("f_ck_MPa", 50))
    return strengths(Sheet(Case(one, one.body, None, design_basis())), given.get("f_yk_MPa", 500))


def design_strengths(given):
    found = c50(given)
    figures = {f"sigma_Rd_{kind}_MPa": getattr(found, kind) for kind in ("CCC", "CCT", "CTT")}
    figures |= {"f_cd_MPa": found.f_cd, "f_yd_MPa": found.f_yd, "sigma_Rd_cracked_strut_MPa": found.strut}
    return figures | {"f_ctd_MPa": found.alpha_ct * f_ctk_005(found.f_ck) / found.gamma_c}


def components(given):
    """Each brace alone on a column, read from the check of its plate."""
    host, H, V = post((680, 680), 7470, 50), [], 0.0
    for degrees, force in (
        (given["alpha_1_deg"], -given["F_1_compression_kN"]),
        (-given["alpha_2_deg"], given["F_2_tension_kN"]),
    ):
        values = checks_of(designed(host, [row(N=-100)], [(brace(3000, degrees), [row(N=force)])]))["loops"].values
        H, V = [*H, abs(values["H_kN"])], V + values["V_kN"]
    N_top = given["N_bottom_kN"] - V + sum(given["floor_loads_kN"])
    return {"H_1_kN": H[0], "H_2_kN": H[1], "H_net_kN": H[0] - H[1], "N_braces_kN": V, "N_top_kN": N_top}


def hand_truss(given):
    supports = [(name[0], (1, 0) if name[1] == "x" else (0, 1)) for name in given["supports"]]
    members, loads = [tuple(name) for name in given["members"]], given["loads_x_z_kN"]
    truss = solve_truss(nodes=given["nodes_x_z_mm"], members=members, loads=loads, supports=supports)
    figures = {f"F_{member.start}{member.end}_kN": member.force for member in truss.members}
    for node, axis in given["supports"]:
        k = "xz".index(axis)
        figures[f"R_{node}{axis}_kN"] = truss.loads[node][k] - loads.get(node, (0, 0))[k]
    return figures


def tie(given):
    needed, one = given["F_Ed_kN"] * 1e3 / c50(given).f_yd, given["legs"] * bar_area(given["phi_mm"])
    figures = {"A_s_req_mm2": needed, "A_s_prov_mm2": given["count"] * one}
    figures["utilisation"] = needed / figures["A_s_prov_mm2"]
    return figures | {"utilisation_alternative": needed / one / given.get("count_alternative", 1)}


def loops(given):
    figures, material, size = tie(given), c50(given), given["phi_mm"]
    sigma = given["F_Ed_kN"] * 1e3 / figures["A_s_prov_mm2"]
    c_d = (given["b_mm"] - (given["count"] - 1) * given["spacing_mm"] - size) / 2
    alpha_1 = anchorage.shape_factor(c_d=c_d, diameter=size)
    alpha_2 = anchorage.bent_cover_factor(c_d=c_d, diameter=size)
    l_b_rqd = material.basic_length(size, sigma, good_bond=True)
    l_bd = anchorage.anchorage_length(l_b_rqd=l_b_rqd, diameter=size, alpha=alpha_1 * alpha_2)
    return figures | {
        "sigma_sd_MPa": sigma,
        "f_bd_MPa": material.bond(size, good_bond=True),
        "l_b_rqd_mm": l_b_rqd,
        "c_d_mm": c_d,
        "alpha_1": alpha_1,
        "alpha_2": alpha_2,
        "l_bd_mm": l_bd,
        "anchorage_utilisation": l_bd / given["l_available_mm"],
        "mandrel_min_mm": material.bend_mandrel(sigma * bar_area(size), given["spacing_mm"] / 2, size),
    }


def triangle(base, height, thickness, first, second):
    """A node between two struts, each (force in kN, angle from the base), that push on the faces above its base.

    The sources' forces are rounded, so the struts' thrusts along the base are made equal.
    """
    thrust = np.mean([1e3 * force * math.cos(angle) for force, angle in (first, second)])
    lifts = [1e3 * force * math.sin(angle) for force, angle in (first, second)]
    apex = base * lifts[0] / sum(lifts)
    pushes = [(0, sum(lifts)), (-thrust, -lifts[1]), (thrust, -lifts[0])]
    least, most = node_stresses(corners=[(0, 0), (base, 0), (apex, height)], forces=pushes, thickness=thickness)
    figures = {"sigma_1_MPa": most, "sigma_2_MPa": least}
    for k, (force, angle) in enumerate((first, second), 1):
        part = base * math.tan(angle) / (math.tan(first[1]) + math.tan(second[1]))
        width = float(strut_width(bearing=part, tie_depth=height, theta=angle))
        figures |= {f"width_{k}_mm": width, f"sigma_strut_{k}_MPa": -1e3 * force / width / thickness}
    return figures


def bulletin_node(given):
    struts = [(force, math.radians(degrees)) for force, degrees in (given[f"strut_{k}_kN_deg"] for k in (1, 2))]
    figures = triangle(given["a_base_mm"], given["a_0_mm"], given["b_mm"], *struts)
    return figures | {"a_0_hydrostatic_mm": DRAWN, "sigma_base_MPa": figures["sigma_2_MPa"]}


def resultant(struts):
    total = sum(force * np.exp(1j * math.radians(degrees)) for force, degrees in struts)
    return abs(total), float(np.angle(total))


def far_chord_node(given):
    below, above = resultant(given["struts_below_kN_deg"]), resultant(given["struts_above_kN_deg"])
    u = 2 * given["c_nom_mm"] + given["phi_mm"] + (given["count"] - 1) * given["spacing_mm"]
    figures = triangle(u, given["a_0_mm"], given["b_mm"], below, above)
    for name, (force, angle) in (("below", below), ("above", above)):
        figures |= {f"F_{name}_kN": force, f"theta_{name}_deg": math.degrees(angle)}
    return figures | {"u_mm": u, "utilisation": -figures["sigma_2_MPa"] / c50(given).CCT}


def plate_node(given):
    """The hydrostatic triangle: each face is square to its force, and as long as that is large."""
    force, angle = resultant(given["struts_kN_deg"])
    along, square, plate = abs(force * math.cos(angle)), force * math.sin(angle), given["a_plate_mm"]
    side = plate * along / square
    pushes = [(0, 1e3 * square), (-1e3 * along, 0), (1e3 * along, -1e3 * square)]
    stress, _ = node_stresses(corners=[(0, 0), (plate, 0), (plate, side)], forces=pushes, thickness=given["b_mm"])
    return {
        "sum_along_plate_kN": along,
        "sum_along_brace_kN": square,
        "F_resultant_kN": force,
        "theta_resultant_deg": math.degrees(math.atan2(square, along)),
        "a_resultant_mm": math.hypot(plate, side),
        "a_side_mm": side,
        "sigma_MPa": stress,
        "utilisation": -stress / c50(given).CCC,
    }


RECIPES = {
    "brace-strengths-c50": design_strengths,
    "brace-marti-bulletin61": bulletin_node,
    "brace-links-m1-lower": tie,
    **{f"brace-{name}-m{k}": recipe for name, recipe in (("truss", hand_truss), ("ccc", plate_node)) for k in (1, 2)},
    **{
        f"brace-{name}-m{k}": recipe
        for name, recipe in (("loads", components), ("anchor", loops), ("links", tie), ("cct", far_chord_node))
        for k in (1, 2, 3)
    },
}
