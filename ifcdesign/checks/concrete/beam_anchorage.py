"""Anchorage of a beam's main bars at its ends."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.concrete.bars import Bond, bond_of
from ifcdesign.checks.concrete.cuts import nib_roots
from ifcdesign.checks.concrete.situation import Situation, cage_of
from ifcdesign.checks.concrete.truss import TENSION_ZONE, Truss, tension_side
from ifcdesign.checks.concrete.web import Web
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Place, Spec
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.cage import Bar, BarSource
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import KN, MY, N
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.result import Check, Status, Value

ANCHORAGE = Spec(
    "beam.anchorage",
    "anchorage at the supports",
    "EN 1992-1-1 9.2.1.4, 8.4.4",
    "The tie force at an end with little moment, from the face of the support. Bars that are not modelled may be "
    "bent up the end. At an end that carries moment, the length that they need beyond it is stated.",
    "mm",
    detailing=True,
)

DEFAULT_BEARING = 150.0
_LONGEST_USUAL_BEARING = 300.0
_BEHIND_A_NIB = 150.0  # bottom bars that come this near its root run to the end
_LITTLE_MOMENT = 0.1


@dataclass(frozen=True, slots=True)
class End:
    """`inward` is 1 at the start and -1 at the end. `face` is the x of the support's face."""

    inward: int
    face: float
    simple: bool
    dapped: bool = False  # its own ties anchor the bottom bars

    @property
    def station(self) -> int:
        return 0 if self.inward > 0 else -1


def ends_of(sheet: Sheet, forces: Diagrams) -> tuple[End, End]:
    cage, length = cage_of(sheet.case), sheet.case.body.length
    simple = sheet.case.once(_carries_no_moment, forces)
    # Modelled bars that leave the solid show that the exporter cut it at the face of the support.
    cut = [any(-math.inf < bar.start < 0 for bar in cage.bars), any(math.inf > bar.end > length for bar in cage.bars)]
    roots = {x > length / 2: x for x in nib_roots(sheet.case)}

    def end(far: bool) -> End:
        inward = -1 if far else 1
        if far in roots and simple[far]:
            return End(inward, roots[far] + inward * _BEHIND_A_NIB, simple=True, dapped=True)
        bearing = _bearing(sheet) if simple[far] and not cut[far] else 0.0
        return End(inward, length - bearing if far else bearing, simple[far])

    return end(False), end(True)


def _carries_no_moment(forces: Diagrams) -> tuple[bool, ...]:
    M = forces.values[..., MY]
    # Rows with no course hold their sagging moment up to the ends only for want of stations.
    at_ends = np.where(forces.shaped[:, None], np.abs(M[:, [0, -1]]), -M[:, [0, -1]]).max(axis=0)
    return tuple((at_ends <= _LITTLE_MOMENT * np.abs(M).max()).tolist())


def _bearing(sheet: Sheet) -> float:
    assumption = f"The beam is taken to reach {DEFAULT_BEARING:g} mm past the face of each simple support."
    return sheet.setting("bearing_mm", sheet.case.member.settings.bearing_mm, DEFAULT_BEARING, assumption)


def on_unknown_bearing(spec: Spec, check: Check, text: str) -> Check:
    """A check that fails only on the assumed bearing length has proved nothing."""
    reason = Reason("bearing_unknown", text, "Set bearing_mm, the length of the beam on its support.")
    return replace(spec.skip(reason), values=check.values)


def check_anchorage(
    sheet: Sheet, situation: Situation, web: Web, truss: Truss, end: End, ties: Mapping[str, Floats]
) -> None:
    """`ties` are the least forces to anchor, by face and combination."""
    cage, forces, station = cage_of(sheet.case), truss.forces, end.station
    shear, side = truss.along_z, sheet.case.once(tension_side, forces, MY)[:, station]
    z, row = shear.z[:, station], forces.values[:, station]
    moment = np.where(forces.shaped | (row[:, MY] < 0), row[:, MY], 0.0)
    by_shear = shear.action.size[:, station] * truss.shift[:, station] / z + np.maximum(row[:, N], 0)
    by_torsion = truss.chord_tension[:, station] / 2
    for face, name in ((-1, "bottom"), (1, "top")):
        # EN 1992-1-1 (9.3), and the end moment if there is one.
        pulled = side == face
        force = -face * moment / z + pulled * by_shear + by_torsion
        force = np.maximum(force, ties.get(name, -np.inf))
        worst = int(force.argmax())
        edge = web.z_max if face > 0 else web.z_min
        bars = [bar for bar in cage.bars if abs(bar.z - edge) < TENSION_ZONE * web.h and _reaches(bar, end)]
        if force[worst] < KN or (not bars and not pulled[worst]):
            continue
        if end.simple:
            place = Place.of(forces, sheet.case.body.length, worst, station)
            _check_tie(sheet, situation, web, bars, end, force[worst], place, name)
        elif bars and cage.source is not BarSource.MODELLED:
            needed = max(bond_of(sheet, situation, web, bar, bent=False).length(1.0) for bar in bars)
            sheet.assume(
                f"The {name} bars go on for {needed:.0f} mm past an end that carries moment, or are lapped there."
            )


def _reaches(bar: Bar, end: End) -> bool:
    return bar.start <= end.face <= bar.end


def _check_tie(
    sheet: Sheet, situation: Situation, web: Web, bars: list[Bar], end: End, force: float, place: Place, name: str
) -> None:
    """Tries the bars with the longest anchorage first, as a bar that is too short is simply not counted."""
    if not bars:
        sheet.add(ANCHORAGE.compare(1.0, 0.0, place, {"face": name}, remark=f"No {name} bar reaches the support."))
        return
    anchors = sorted(((*_available(sheet, web, bar, end), bar) for bar in bars), key=lambda anchor: -sum(anchor[:2]))
    # Bars that we placed are evenly spaced, so one of each size stands for its layer.
    placed = cage_of(sheet.case).source is not BarSource.MODELLED
    like = {bar: replace(bar, y=0.0) if placed else bar for bar in bars}
    bonds = {key: bond_of(sheet, situation, web, bar, bent=False) for key, bar in {like[b]: b for b in bars}.items()}
    checks = []
    # Bars with the same room stand or fall together.
    for count in {sum(sum(other[:2]) >= sum(anchor[:2]) for other in anchors) for anchor in anchors}:
        A_s = sum(bar.area for _, _, bar in anchors[:count])
        stress = force / A_s / situation.f_yd
        lengths = [_lengths(bonds[like[bar]], straight, tail, stress) for straight, tail, bar in anchors[:count]]
        needed, available, bent, bond = max(lengths, key=lambda found: found[0] / max(found[1], 1e-9))
        values: dict[str, Value] = {
            "F_E_kN": force / KN,
            "sigma_sd_MPa": stress * situation.f_yd,
            "A_s_mm2": A_s,
            "f_yd_MPa": situation.f_yd,
            "diameter_mm": bond.diameter,
            "l_b_rqd_mm": stress * bond.l_b_rqd,
            "alpha": bond.alpha,
            "bars": count,
            "face": name,
            "bent": bent,
        }
        way = "around a bend" if bent else "straight"
        remark = f"The {name} bars need {needed:.0f} mm past the face of the support, {way}."
        ratio = max(needed / max(available, 1e-9), stress)
        checks.append(ANCHORAGE.compare(needed, available, place, values, utilisation=ratio, remark=remark))
    best = min(checks, key=lambda check: check.utilisation or 0.0)
    on_assumed_bearing = sheet.case.member.settings.bearing_mm is None and end.face not in (0, sheet.case.body.length)
    # No length of bearing helps bars that are too few for the force.
    enough = [check for check in checks if force <= float(check.values["A_s_mm2"]) * situation.f_yd]
    if best.status is Status.FAIL and on_assumed_bearing and enough:
        best = _on_a_longer_bearing(sheet, min(enough, key=lambda one: (one.demand or 0.0) - (one.resistance or 0.0)))
    elif best.values["bent"] and cage_of(sheet.case).source is not BarSource.MODELLED:
        sheet.assume(f"The {name} bars are bent along the ends of the beam: a straight length does not anchor them.")
    sheet.add(best)


def _on_a_longer_bearing(sheet: Sheet, short: Check) -> Check:
    """Modelled bars were detailed for a bearing that we do not know. An ordinary length is asked for, in the open."""
    needed, available = short.demand or 0.0, short.resistance or 0.0
    bearing = 10 * math.ceil((DEFAULT_BEARING + needed - available) / 10)
    if cage_of(sheet.case).source is not BarSource.MODELLED or bearing > _LONGEST_USUAL_BEARING:
        return on_unknown_bearing(ANCHORAGE, short, f"{short.remark} The assumed bearing leaves {available:.0f} mm.")
    sentence = f"The modelled bars are anchored only if the beam lies at least {bearing} mm on its support."
    sheet.assume(sentence)
    sheet.warn("bearing_needed", f"{sentence} Set bearing_mm to have that checked.")
    available += bearing - DEFAULT_BEARING
    return replace(short, resistance=available, utilisation=needed / available)


def _available(sheet: Sheet, web: Web, bar: Bar, end: End) -> tuple[float, float]:
    """The straight length past the face, and what a bend adds to it."""
    cage = cage_of(sheet.case)
    stop, tail = (bar.start, bar.tail_start) if end.inward > 0 else (bar.end, bar.tail_end)
    if math.isfinite(stop):
        return end.inward * (end.face - stop), tail
    straight = (end.face if end.inward > 0 else sheet.case.body.length - end.face) - cage.cover
    leg = max(web.z_max - bar.z, bar.z - web.z_min) - cage.cover
    radius = (sheet.annex[f"mandrel.{'thin' if bar.diameter <= 16 else 'thick'}"] + 1) * bar.diameter / 2
    return max(straight, 0.0), max(leg - (2 - math.pi / 2) * radius - bar.diameter / 2, 0.0)


def _lengths(plain: Bond, straight: float, tail: float, stress: float) -> tuple[float, float, bool, Bond]:
    """The length needed, the length there is, whether the bar has to be bent, and its bond then."""
    needed = plain.length(stress)
    if needed <= straight or not tail:
        return needed, straight, False, plain
    bent = replace(plain, alpha=1.0)
    return bent.length(stress), straight + tail, True, bent
