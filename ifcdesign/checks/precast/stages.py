"""The stages before a column is a part of the frame. Each is given to the column rule as a case of its own."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete import column
from ifcdesign.checks.concrete.column_bending import BENDING, SLENDERNESS
from ifcdesign.checks.precast.lift import Lift, lift_of, past_the_middle, unweighed_corbels, weight_of
from ifcdesign.checks.restraint import MAST_FACTOR
from ifcdesign.checks.sheet import Sheet
from ifcdesign.checks.spec import Spec
from ifcdesign.checks.tasks import Task
from ifcdesign.eurocode.precast import lifting
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.diagrams import MOMENT_AND_SHEAR, Diagrams
from ifcdesign.structure.floors import KPA
from ifcdesign.structure.forces import COMPONENTS, KN, KNM, MY, MZ, N, State
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.settings import Settings
from ifcdesign.structure.surroundings import Surroundings

HANDLING = Spec(
    "precast.handling",
    "handling",
    "EN 1992-1-1 10.2",
    "Lifting and upending at the demoulding strength are the column's checks with the part `handling`. "
    "This id appears, unchecked, where their inputs are incomplete.",
)
ERECTION = Spec(
    "precast.erection",
    "erection",
    "EN 1992-1-1 10.2",
    "The column as a mast under its erection loads gets the column's checks with the part `erection`. "
    "This id appears, unchecked, where the weight is not known.",
)

_OF_A_STAGE = frozenset(spec.id for spec in (BENDING, column.COMPRESSION, column.SHEAR, SLENDERNESS))
_NO_DYNAMIC_FACTOR = Reason(
    "no_dynamic_factor", "Handling cannot be checked without the plant's dynamic factor.", "Set dynamic_factor."
)

# The stations of one combination, and the six forces at each.
Diagram = tuple[Floats, Floats]


def gives_handling(settings: Settings) -> bool:
    return settings.demoulding_strength_MPa is not None or settings.lifting_hole_mm is not None


def gives_erection(settings: Settings) -> bool:
    loads = (settings.erection_load_kN, settings.erection_My_kNm, settings.erection_Mz_kNm, settings.erection_wind_kPa)
    return any(load is not None for load in loads)


def check_stages(sheet: Sheet) -> Task[None]:
    if gives_handling(sheet.case.member.settings):
        yield from _check_handling(sheet)
    if gives_erection(sheet.case.member.settings):
        yield from _check_erection(sheet)


def _check_handling(sheet: Sheet) -> Task[None]:
    case, settings, lift = sheet.case, sheet.case.member.settings, lift_of(sheet)
    hole, length = settings.lifting_hole_mm, case.body.length
    misplaced = past_the_middle(sheet, "lifting_point_mm", lift.overhang) or past_the_middle(
        sheet, "lifting_hole_mm", hole or 0.0
    )
    if reason := misplaced or lift.doubt:
        sheet.add(HANDLING.skip(reason))
    if settings.dynamic_factor is None:
        sheet.add(HANDLING.skip(_NO_DYNAMIC_FACTOR))
    if misplaced or settings.dynamic_factor is None:
        return
    gamma, diagrams = _weight_factor(sheet), {}
    # Nothing says which face is up, so each is tried.
    for axis, depth, pair in zip("yz", (case.section.h, case.section.b), MOMENT_AND_SHEAR, strict=True):
        if settings.demoulding_strength_MPa is not None:
            diagrams[f"lifted flat, about {axis}"] = _lifted(lift, gamma * lift.load, length, depth, pair)
        if hole is not None:
            load = gamma * settings.dynamic_factor * lift.weight
            diagrams[f"upended, about {axis}"] = _upended(load / length, length, hole, pair)
    material = replace(case.member.material, strength=min(settings.demoulding_strength_MPa or np.inf, case.strength))
    young = replace(case, member=replace(case.member, material=material))
    yield from _check_stage(sheet, "handling", young, diagrams, {})


def _lifted(lift: Lift, load: float, L: float, depth: float, pair: tuple[int, int]) -> Diagram:
    w, c = load / L, lift.overhang
    over, between = -lifting.support_moment(w=w, c=c), lifting.span_moment(w=w, L=L, c=c)
    slings, inner = lifting.sling_moment(G=load, beta=lift.sling_angle, depth=depth), w * (L / 2 - c)
    x = [0, c, c, L / 2, L - c, L - c, L]
    M = [0, over, over + slings, between + slings, over + slings, over, 0]
    return _plane(x, M, [0, -w * c, inner, 0, -inner, w * c, 0], pair)


def _upended(w: float, L: float, c: float, pair: tuple[int, int]) -> Diagram:
    R, over = lifting.foot_reaction(w=w, L=L, c=c), -lifting.support_moment(w=w, c=c)
    x = [0, R / w, L - c, L - c, L]
    return _plane(x, [0, R**2 / (2 * w), over, over, 0], [R, 0, R - w * (L - c), w * c, 0], pair)


def _check_erection(sheet: Sheet) -> Task[None]:
    case, settings = sheet.case, sheet.case.member.settings
    if reason := unweighed_corbels(sheet):
        sheet.add(ERECTION.skip(reason))
    L, weight = case.body.length, weight_of(sheet)
    x = np.linspace(0, L, 3)
    head = np.zeros(len(COMPONENTS))
    head[N] = -(settings.erection_load_kN or 0.0) * KN
    head[[MY, MZ]] = np.abs([settings.erection_My_kNm or 0.0, settings.erection_Mz_kNm or 0.0]) * KNM
    # A bare column has the least compression to help it against the wind.
    states = {"loaded": (head, _weight_factor(sheet)), "bare": (0 * head, sheet.annex["gamma_G_inf"])}
    diagrams = {}
    for name, (on_head, gamma) in states.items():
        for along, face, pair in zip("zy", (case.section.b, case.section.h), MOMENT_AND_SHEAR, strict=True):
            q = (settings.erection_wind_kPa or 0.0) * KPA * face
            _, values = _plane(x, q * (L - x) ** 2 / 2, -q * (L - x), pair)
            values[:, N] = -gamma * weight * (1 - x / L)
            diagrams[f"{name} mast, wind along {along}" if q else f"{name} mast"] = x, values + on_head
    mast: dict[str, object] = {"braced_y": False, "braced_z": False}
    for axis in "yz":
        stated = None if getattr(settings, f"braced_{axis}") else getattr(settings, f"buckling_factor_{axis}")
        mast[f"buckling_factor_{axis}"] = max(stated or 0.0, MAST_FACTOR)
    sheet.assume("During erection the column stands unpropped over its whole length, on a fixed base.")
    yield from _check_stage(sheet, "erection", case, diagrams, mast)


def _plane(x: Floats | list[float], M: Floats | list[float], V: Floats | list[float], pair: tuple[int, int]) -> Diagram:
    values = np.zeros((len(x), len(COMPONENTS)))
    values[:, pair[0]], values[:, pair[1]] = M, V
    return np.array(x, dtype=float), values


def _weight_factor(sheet: Sheet) -> float:
    consequence = (sheet.case.design_basis.consequence_class or "CC2")[:3]
    return sheet.annex["gamma_G_sup"] * sheet.annex[f"K_FI.{consequence}"]


def _check_stage(
    sheet: Sheet, part: str, case: Case, diagrams: Mapping[str, Diagram], changes: Mapping[str, object]
) -> Task[None]:
    stations = max(len(x) for x, _ in diagrams.values())
    padded = [np.minimum(np.arange(stations), len(x) - 1) for x, _ in diagrams.values()]
    x, values = (np.array([d[k][rows] for d, rows in zip(diagrams.values(), padded, strict=True)]) for k in (0, 1))
    forces = Diagrams(tuple(diagrams), (State.ULS,) * len(x), x, values, np.ones(len(x), dtype=bool))
    member = replace(case.member, settings=case.member.settings.model_copy(update=changes))
    stage = Sheet(replace(case, member=member, forces=forces, surroundings=Surroundings()))
    stage.annex = sheet.annex
    yield from column.RULE.check(stage) or ()
    for check in stage.close().checks:
        if check.id in _OF_A_STAGE and (check.id != column.SHEAR.id or check.demand):
            sheet.add(replace(check, part=part))
