"""A lintel under three depths long, by struts and ties.

The line load goes from the quarter points straight to the bearings, and the links lift what lies more than a lever arm
from a support. The coupling shear crosses from the top bars to the bottom ones. The two effects are added.
"""

import math
from collections.abc import Iterator

from ifcdesign.checks.concrete.deep_beam import least_mesh
from ifcdesign.checks.concrete.situation import Situation, situations
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.checks.wall.lintels import FIXITY, LoadedLintel, Loading
from ifcdesign.eurocode.en1992 import strut_and_tie
from ifcdesign.eurocode.en1992.walls import greatest_deep_beam_spacing
from ifcdesign.structure.cage import Cage, bar_area
from ifcdesign.structure.result import Check
from ifcdesign.structure.space import METRE

_SCOPE = "Lintels with a clear span under three depths."
TIE = Spec("lintel.tie", "tie of a deep lintel", "EN 1992-1-1 6.5.3", f"{_SCOPE} The bottom and the top bars.", "kN")
STRUT = Spec("lintel.strut", "strut of a deep lintel", "EN 1992-1-1 6.5.2", f"{_SCOPE} At the support.", "MPa")
NODE = Spec("lintel.node", "node of a deep lintel", "EN 1992-1-1 6.5.4", f"{_SCOPE} The bearing and the chord.", "MPa")
HANGERS = Spec(
    "lintel.links", "links of a deep lintel", "EN 1992-1-1 6.5.3", f"{_SCOPE} Shear that no direct strut takes.", "kN"
)
MESH = Spec(
    "lintel.least_mesh",
    "least mesh of a deep lintel",
    "EN 1992-1-1 9.7",
    f"{_SCOPE} Each face.",
    "mm2/m",
    detailing=True,
)
SPACING = Spec(
    "lintel.mesh_spacing", "spacing of the mesh of a deep lintel", "EN 1992-1-1 9.7", _SCOPE, "mm", detailing=True
)
SPECS = (TIE, STRUT, NODE, HANGERS, MESH, SPACING)

FACES = {"bottom": -1, "top": 1}


def deep_lintel_checks(sheet: Sheet, loaded: LoadedLintel, cage: Cage) -> Iterator[Check]:
    """A check may come more than once. The horizontal bars of the web are as its links."""
    thickness, part = sheet.case.section.b, loaded.lintel.name
    for situation in situations(sheet, cage.f_yk):
        load = next(load for load in loaded.loadings if load.state is situation.forces.states[0])
        yield from _strength(sheet, situation, loaded, load, cage)
    least = least_mesh(sheet, thickness)
    yield MESH.compare(least, METRE * sum(bar_area(links.diameter) / links.spacing for links in cage.links), part=part)
    for links in cage.links:
        yield SPACING.compare(links.spacing, greatest_deep_beam_spacing(thickness=thickness), part=part)


def _strength(sheet: Sheet, situation: Situation, loaded: LoadedLintel, load: Loading, cage: Cage) -> Iterator[Check]:
    lintel, f_ck, f_cd = loaded.lintel, situation.f_ck, situation.f_cd
    thickness = sheet.case.section.b * min((cut.remaining for cut in loaded.cuts), default=1.0)
    ties = {face: [bar for bar in cage.bars if side * bar.z > 0] for face, side in FACES.items()}
    areas = {face: sum(bar.area for bar in bars) for face, bars in ties.items()}
    arms = (sum(abs(bar.z) * bar.area for bar in ties[face]) / area for face, area in areas.items() if area)
    z_c = 2 * min(arms, default=loaded.depth / 4)
    d = (loaded.depth + z_c) / 2
    z = strut_and_tie.deep_beam_lever_arm(span=loaded.span, d=d, continuous=False)
    R, theta = load.q * loaded.span / 2, math.atan2(z, loaded.span / 4)
    by_load, by_coupling = R / math.tan(theta), load.V_c * (lintel.clear + min(lintel.clear, z_c)) / (2 * z_c)
    V_Ed = load.q * loaded.reach + load.V_c
    place = Place(load.combination, lintel.opening.x_max / sheet.case.body.length, (0.0, 0.0, V_Ed, 0.0, 0.0, 0.0))
    values = {"span_mm": loaded.span, "bearing_mm": loaded.bearing, "d_mm": d, "z_mm": z, "z_coupling_mm": z_c}

    def compare(spec: Spec, demand: float, resistance: float, **more: float | str) -> Check:
        return spec.compare(demand, resistance, place, {**values, **more}, part=lintel.name)

    shares = {"bottom": 0.0, "top": 1.0} if lintel.cantilever else {"bottom": 1.0, "top": FIXITY}
    for face, share in shares.items():
        if force := share * by_load + by_coupling:
            yield compare(
                TIE, force, areas[face] * situation.f_yd, face=face, A_s_mm2=areas[face], f_yd_MPa=situation.f_yd
            )
    width = float(strut_and_tie.strut_width(bearing=loaded.bearing, tie_depth=2 * (loaded.depth - d), theta=theta))
    stress = (R / math.sin(theta) / width + 2 * load.V_c / z_c) / thickness
    strength = strut_and_tie.cracked_strut_strength(f_ck=f_ck, f_cd=f_cd)
    yield compare(STRUT, stress, strength, theta_deg=math.degrees(theta), width_mm=width, f_ck_MPa=f_ck, f_cd_MPa=f_cd)
    chord = max(by_load, by_coupling + FIXITY * by_load)
    for kind, line_load in {"CCT": R / loaded.bearing, "CCC": chord / (2 * (d - z))}.items():
        k = sheet.annex[f"node_k.{kind}"]
        strength = strut_and_tie.node_strength(k=k, f_ck=f_ck, f_cd=f_cd)
        yield compare(NODE, line_load / thickness, strength, node=kind, k=k, f_ck_MPa=f_ck, f_cd_MPa=f_cd)
    beta = strut_and_tie.hung_share(a_v=lintel.clear, d=z_c)
    if hung := load.q * max(loaded.reach - z, 0.0) + beta * load.V_c:
        a_sw = sum(links.legs_z * bar_area(links.diameter) / links.spacing for links in cage.links)
        crossed = min(z if loaded.reach > z else z_c, 0.75 * lintel.clear)
        links = {"A_sw_mm2_per_m": a_sw * METRE, "l_crossed_mm": crossed, "f_yd_MPa": situation.f_yd}
        yield compare(HANGERS, hung, a_sw * crossed * situation.f_yd, beta=beta, **links)
