"""Corbels and dapped ends: through the verification, with each bar at the place that the source gives it."""

import math

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.joints.brackets.cantilever import solve
from ifcdesign.checks.joints.brackets.legs import level_of
from ifcdesign.checks.joints.brackets.model import Bars, Concrete, Link, Load, MainBar
from ifcdesign.checks.joints.brackets.verify import verify_bracket
from ifcdesign.checks.joints.core import strengths
from ifcdesign.checks.sheet import Sheet
from ifcdesign.detailing.joints.brackets.provisions import provisions_of
from ifcdesign.detailing.joints.brackets.rows import bend, measured, planar
from ifcdesign.structure.brackets import Patch
from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.rebar import BarRole
from tests.support.members import beam, design_basis


def joint_of(given):
    bond = "good" if given.get("eta_1_bottom", given["eta_1"]) == 1 else "poor"
    member = beam((given["b_mm"], 580), 6000, given["f_ck_MPa"], cover_mm=given["c_nom_mm"], bracket_bond=bond)
    sheet = Sheet(Case(member, member.body, None, design_basis()))
    pad = Patch(given["a_c_mm"], 0, given["a_5_mm"], given["b_node_mm"], given["t_mm"])
    sizes = given["b_mm"], given["h_mm"], given["h_mm"], given["l_mm"], given.get("h_beam_mm", 380)
    main = (MainBar(25, 0),) * 4
    concrete = Concrete("h_beam_mm" in given, *sizes, pad, provisions_of(sheet, 0), main_bars=main)
    return concrete, Load(1000 * given["F_Ed_kN"], 1000 * given["H_Ed_kN"], strengths(sheet, given["f_yk_MPa"]))


def bent_bars(given, layers, face):
    """They turn at the cover of the end `face`, and have a tail of 5 diameters."""
    size, radius = given["phi_mm"], (given["phi_m_mm"] + given["phi_mm"]) / 2
    start, legs = face - given["c_nom_mm"] - size / 2 - radius, []
    for count, s in layers:
        corners = [(-1500, s), *bend((start, s), radius, math.pi / 2, 5 * size)]
        (leg,) = measured([planar(BarRole.MAIN, "", size, corners, given["phi_m_mm"])], -1000)
        legs += [leg._replace(y=y) for y in np.linspace(-150, 150, count)]
    return tuple(legs)


def links_at(given, name, x):
    size, count = given[f"{name}_phi_mm"], given[f"{name}_n"]
    area, places = given[f"{name}_legs"] * bar_area(size), x + (size + 20) * (np.arange(count) - (count - 1) / 2)
    return tuple(Link(place, size, area, -250, given["h_mm"] - 29) for place in places)


def corbel(given):
    concrete, load = joint_of(given)
    links = links_at(given, "link", 60)
    bars = Bars(bent_bars(given, given["layers"], given["l_mm"]), links, sum(link.area for link in links))
    found = verify_bracket(concrete, [load], bars)
    figures = {"tan_theta": solve(concrete, load, level_of(bars.tie))[1].tan_theta}
    if found.outside:
        return figures | {"status": "outside_scope"}
    check = {one.id.partition(".")[2]: one for one in found.checks}
    tie, anchorage, links = check["tie"], check["anchorage"], check["links"]
    force = {member.start + member.end: abs(member.force) / 1000 for member in found.truss.members}
    steel = tie.values["A_s_mm2"] * anchorage.utilisation
    return (figures | tie.values | anchorage.values) | {
        "z_0_mm": tie.values["z_mm"] - tie.values["x_1_mm"] / 2 * figures["tan_theta"],
        "F_t_kN": tie.demand,
        "F_strut_kN": force["AB"],
        "A_s_prov_mm2": tie.values["A_s_mm2"],
        "l_bd_mm": anchorage.demand,
        "A_s_anchorage_mm2": steel,
        "n_bars_for_anchorage": math.ceil(steel / bar_area(given["phi_mm"])),
        "V_Rdc_a_kN": links.values.get("V_Rd_c_kN"),
        "link_direction": links.values["direction"],
        "A_s_lnk_req_mm2": links.demand,
        "util_tie_face": check["node"].utilisation,
        "util_node_2": tie.values["sigma_c0_MPa"] / tie.values["f_n_MPa"],
        **{f"util_{name}": check[name].utilisation for name in ("tie", "anchorage", "bearing", "links")},
        "status": "in_scope",
    }


def dapped_end(given):
    concrete, load = joint_of(given)
    # Two layers of equal weight, which make a node u_2 deep.
    half, x_1, u_2 = given["bottom_n"] // 2, given["x_1_mm"], given["u_2_mm"]
    layers = [(half, 39), (given["bottom_n"] % 2, u_2 / 2), (half, u_2 - 39)]
    bottom = bent_bars(given, [(count, concrete.soffit + s) for count, s in layers], 0)
    tie, hangers = bent_bars(given, given["layers"], given["l_mm"]), links_at(given, "hanger", -x_1 / 2)
    found = verify_bracket(concrete, [load], Bars(tie, (), 0, bottom, hangers, links_at(given, "links_DE", -400), x_1))
    figures = {"tan_theta": solve(concrete, load, level_of(tie), x_1)[1].tan_theta}
    if found.outside:
        return figures | {"status": "outside_scope"}
    check = {one.id.partition(".")[2]: one for one in found.checks}
    values, at_C = check["tie"].values, check["bottom_anchorage"]
    figures |= {f"F_{member.start}{member.end}_kN": abs(member.force) / 1000 for member in found.truss.members}
    for name, strut in (("AB", check["strut"]), ("CD", check["bottom_strut"])):
        figures |= {
            f"theta_{name[0]}_deg": strut.values["theta_deg"],
            f"w_{name}_mm": strut.values["w_mm"],
            f"sigma_{name}_MPa": strut.demand,
            f"T_{name}_kN": strut.values["T_kN"],
            f"A_s_split_{name}_mm2": strut.values["A_s_splitting_mm2"],
            f"util_strut_{name}": strut.utilisation,
        }
    utilisations = {
        **{"tie_AD": "tie", "tie_CE": "bottom_tie", "hanger": "hangers", "links_DE": "links", "bearing": "bearing"},
        **{"tie_face_A": "node", "tie_face_C": "bottom_node"},
        **{"anchorage_A": "anchorage", "anchorage_C": "bottom_anchorage"},
    }
    return (figures | values | check["anchorage"].values | check["links"].values) | {
        "A_s_AD_req_mm2": values["A_s_req_mm2"],
        "l_bd_mm": check["anchorage"].demand,
        "l_bd_C_mm": at_C.demand,
        "l_av_C_mm": at_C.values["l_av_mm"],
        "l_bd_D_mm": check["tie_anchorage"].demand,
        "f_strut_MPa": check["strut"].resistance,
        "hanger_length_mm": check["hanger_fit"].demand,
        "hanger_room_mm": check["hanger_fit"].resistance,
        "util_node_B": values["sigma_c0_MPa"] / values["f_n_MPa"],
        **{f"util_{name}": check[own].utilisation for name, own in utilisations.items()},
        "status": "in_scope",
    }


RECIPES = {
    **dict.fromkeys(("frami-a-corbel", "frami-a-corbel-as-built", "deep-corbel", "shallow-corbel"), corbel),
    **dict.fromkeys(("frami-a-dapped-end", "frami-a-dapped-end-repaired", "shallow-nib"), dapped_end),
}
