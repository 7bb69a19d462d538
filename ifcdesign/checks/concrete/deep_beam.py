"""What a span under three depths long needs on top of the checks of a slender one.

Its links still carry the whole shear and its web is held to V_Rd,max, so no direct strut is counted on. But the load
takes that way all the same: it finds a shorter lever arm, and keeps the tie at its full force up to the supports.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ifcdesign.checks.concrete.bars import Runs
from ifcdesign.checks.concrete.beam_anchorage import End, on_unknown_bearing
from ifcdesign.checks.concrete.beam_detailing import FACES, LEAST_LINKS, LINK_SPACING
from ifcdesign.checks.concrete.beam_spans import BeamSpan
from ifcdesign.checks.concrete.links import spacings, zones
from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.concrete.truss import TENSION_ZONE, Truss
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.eurocode.en1992 import strut_and_tie
from ifcdesign.eurocode.en1992.walls import greatest_deep_beam_spacing
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Bar, bar_area
from ifcdesign.structure.diagrams import worst_station
from ifcdesign.structure.forces import KN, KNM, MY, MZ, VZ, N
from ifcdesign.structure.result import Status

_SCOPE = "Beams under three depths long."
_MESH_CLAUSE = "EN 1992-1-1 9.7"
TIE = Spec("beam.tie", "tie of a deep beam", "EN 1992-1-1 6.5.3", f"{_SCOPE} Each face that a moment stretches.", "kN")
NODE = Spec("beam.node", "node of a deep beam", "EN 1992-1-1 6.5.4", f"{_SCOPE} Over each simple support.", "MPa")
SIDE_BARS = Spec(
    "beam.side_bars", "least side bars of a deep beam", _MESH_CLAUSE, f"{_SCOPE} Each side.", "mm2/m", detailing=True
)
SIDE_SPACING = Spec(
    "beam.side_bar_spacing", "spacing of the side bars of a deep beam", _MESH_CLAUSE, _SCOPE, "mm", detailing=True
)
SPECS = (TIE, NODE, SIDE_BARS, SIDE_SPACING)

_STRAY_MOMENT = 0.02
_NOTABLE_HOGGING = 0.1
# Bars up to this far inside the outermost one lie at the same side.
_AT_SIDE = 30.0


@dataclass(frozen=True, slots=True, eq=False)
class Tie:
    """`force` is by combination. `depth` is that of the concrete around the bars, and `z` the lever arm."""

    force: Floats
    depth: float
    z: float
    span: float

    def at_support(self, truss: Truss, end: End) -> Floats:
        """A strut from this end reaches the other one at most, so a small reaction anchors little."""
        reaction = np.abs(truss.forces.values[:, end.station, VZ])
        return np.asarray(np.minimum(self.force, reaction * self.span / self.z))


def check_ties(
    sheet: Sheet, situation: Situation, web: Web, runs: Runs, truss: Truss, span: BeamSpan
) -> dict[str, Tie]:
    forces, length, ties = truss.forces, span.length, {}
    inside = (forces.x >= span.start) & (forces.x <= span.end)
    rows = forces.values * inside[..., None]
    largest = np.abs(rows[..., MY]).max()
    continuous = bool(rows[..., MY].min() < -_NOTABLE_HOGGING * largest)
    sideways = np.abs(rows[..., MZ]) / truss.along_y.z
    others = ((np.maximum(rows[..., N], 0) + inside * truss.chord_tension) / 2 + sideways).max(axis=1)
    for face, sign in FACES.items():
        M = sign * rows[..., MY]
        if not (stretched := np.greater(M, _STRAY_MOMENT * largest + 1e4)).any():
            continue
        d = float(truss.along_z.d[stretched].min())
        z = strut_and_tie.deep_beam_lever_arm(span=length, d=d, continuous=continuous)
        # What no shear builds up within the length only passes through, as in a short piece of a longer beam.
        peak = M.max(axis=1).clip(min=0)
        own = np.minimum(peak, np.abs(rows[..., VZ]).max() * length)
        force = own / z + (peak - own) / (strut_and_tie.LONGEST_LEVER * d) + others
        depth = web.z_max - runs.z if sign > 0 else runs.z - web.z_min
        A_s = runs.areas(forces.x) @ (depth > (1 - TENSION_ZONE) * web.h)
        at = worst_station(stretched * force[:, None] / np.maximum(A_s, 1e-9))
        values = {"M_Ed_kNm": peak[at[0]] / KNM, "d_mm": d, "z_mm": z, "A_s_mm2": A_s[at], "f_yd_MPa": situation.f_yd}
        place = Place.of(forces, sheet.case.body.length, *at)
        sheet.add(TIE.compare(force[at[0]], A_s[at] * situation.f_yd, place, {"face": face, **values}))
        ties[face] = Tie(force * stretched.any(axis=1), 2 * (web.h - d), z, length)
    return ties


def check_node(sheet: Sheet, situation: Situation, web: Web, truss: Truss, end: End, tie: Tie) -> None:
    """Figure 6.27: the bearing and the face of the strut."""
    length = sheet.case.body.length
    bearing = min(end.face if end.inward > 0 else length - end.face, tie.span / 2)
    if not bearing:
        return
    R, T = np.abs(truss.forces.values[:, end.station, VZ]), tie.at_support(truss, end)
    theta = np.arctan2(R, T)
    width = strut_and_tie.strut_width(bearing=bearing, tie_depth=tie.depth, theta=theta)
    stress = np.maximum(R / bearing, np.hypot(R, T) / width) / web.b
    worst = int(stress.argmax())
    f_cd = situation.net_share * situation.f_cd
    strength = strut_and_tie.node_strength(k=sheet.annex["node_k.CCT"], f_ck=situation.f_ck, f_cd=f_cd)
    values = {"R_kN": R[worst] / KN, "bearing_mm": bearing, "theta_deg": math.degrees(theta[worst])}
    values |= {"u_mm": tie.depth, "b_mm": web.b, "f_ck_MPa": situation.f_ck, "f_cd_MPa": f_cd}
    values["k"] = sheet.annex["node_k.CCT"]
    check = NODE.compare(stress[worst], strength, Place.of(truss.forces, length, worst, end.station), values)
    if check.status is Status.FAIL and sheet.case.member.settings.bearing_mm is None:
        text = f"On the assumed bearing length the node has {stress[worst]:.1f} MPa, and may have {strength:.1f}."
        check = on_unknown_bearing(NODE, check, text)
    sheet.add(check)


def least_mesh(sheet: Sheet, thickness: float) -> float:
    """EN 1992-1-1 9.7(1): in mm2/m, at each face and each way."""
    return max(sheet.annex["deep_beam_mesh.ratio"] * thickness * 1000, sheet.annex["deep_beam_mesh.mm2_m"])


def check_mesh(sheet: Sheet, web: Web, span: BeamSpan) -> None:
    cage, length = cage_of(sheet.case), sheet.case.body.length
    least, widest = least_mesh(sheet, web.b), greatest_deep_beam_spacing(thickness=web.b)
    for zone in (one for one in zones(cage, length) if one.start < span.end and one.end > span.start):
        legs = LEAST_LINKS.compare(2 * least, 1000 * zone.legs_z * bar_area(zone.diameter) / zone.spacing)
        sheet.add(replace(legs, clause=_MESH_CLAUSE))
    within = (spacing for start, end, spacing in spacings(cage, length) if start < span.end and end > span.start)
    sheet.add(replace(LINK_SPACING.compare(max(within), widest), clause=_MESH_CLAUSE))
    middle = (span.start + span.end) / 2
    for bars in _sides([bar for bar in cage.bars if bar.start <= middle <= bar.end], web):
        sheet.add(SIDE_SPACING.compare(np.diff([web.z_min, *(bar.z for bar in bars), web.z_max]).max(), widest))
        smeared = [(a.area + b.area) / 2 / max(b.z - a.z, 1.0) for a, b in pairwise(bars)]
        sheet.add(SIDE_BARS.compare(least, 1000 * min(smeared, default=0.0)))


def _sides(bars: list[Bar], web: Web) -> Iterator[list[Bar]]:
    """The bars along each side of the web, from the bottom up."""
    inside = [bar for bar in bars if web.y_min < bar.y < web.y_max]
    for edge in (web.y_min, web.y_max):
        outermost = min((abs(bar.y - edge) for bar in inside), default=0.0)
        yield sorted((bar for bar in inside if abs(bar.y - edge) <= outermost + _AT_SIDE), key=lambda bar: bar.z)
