"""The stations that the checks add, so that a verdict does not depend on where the given ones happen to fall."""

from dataclasses import replace

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.bars import Runs
from ifcdesign.checks.concrete.links import link_stations
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.structure.diagrams import MOMENT_AND_SHEAR, Diagrams
from ifcdesign.structure.forces import MY, MZ, VY, VZ, N, T
from ifcdesign.structure.member import Kind

STEPS = 24
# Shares of the largest force in a chord. Under either, the worst section is within about 1 % of the worst station.
_CURVED, _VARIED = 0.01, 0.15
# A torque counts for more than its force in the chords, since that force sets in at once where the web cracks.
_TORQUE_WEIGHT = 8.0
# Of the change of shear in a step. Rounded tables are a little out of equilibrium.
_UNEVEN = 0.05


def with_changes(case: Case, forces: Diagrams, runs: Runs, depth: float, *, hangers: bool = False) -> Diagrams:
    """The forces with a station wherever the bars or the links can be weakest, or the forces worst together."""
    length = case.body.length
    places = {*runs.changes(0, length).tolist(), *link_stations(cage_of(case), length, depth).tolist()}
    hung_unevenly = hangers and (bool(places) or case.once(_unevenly_loaded, forces))
    if hung_unevenly or (
        case.member.kind is Kind.BEAM and case.once(_peak_apart, forces, case.section.b, case.section.h)
    ):
        places.update(np.linspace(0, length, STEPS + 1)[1:-1].tolist())
    return case.once(_with_stations, forces, tuple(sorted(places)))


def _unevenly_loaded(forces: Diagrams) -> bool:
    V = forces.values[..., VZ]
    even = V[:, :1] + (V[:, -1:] - V[:, :1]) * forces.x / forces.x[:, -1:]
    return bool(np.abs(V - even).max() > _CURVED * np.abs(V).max())


def _peak_apart(forces: Diagrams, b: float, h: float) -> bool:
    """Whether a curved moment meets another force that varies, so that their sum may peak between two stations."""
    if not forces.values[..., [N, T, MZ]].any():
        return False
    values, sides = forces.values, np.array([h, b])
    chords = values[..., [MY, MZ]] / sides
    largest = np.abs(chords).sum(axis=2).max()
    bulge = (np.abs(np.diff(values[..., [VZ, VY]], axis=1)) @ (1 / sides) * np.diff(forces.x)).max(axis=1) / 8
    varied = np.ptp(chords, axis=1).min(axis=1) + np.ptp(values[..., N], axis=1) / 2
    varied += _TORQUE_WEIGHT * np.abs(values[..., T]).max(axis=1) / b
    return bool((forces.shaped & (bulge > _CURVED * largest) & (varied > _VARIED * largest)).any())


def _with_stations(forces: Diagrams, places: tuple[float, ...]) -> Diagrams:
    """Where the moments do not fit an even load, the shear keeps its size up to the point load that does fit them."""
    if not places:
        return forces
    more, step = forces.with_stations(np.array(places)), np.diff(forces.x)
    for moment, shear in MOMENT_AND_SHEAR:
        V_1, V_2 = forces.values[:, :-1, shear], forces.values[:, 1:, shear]
        steps = (step > 0) & (V_1 != V_2) & forces.shaped[:, None]
        slope = np.diff(forces.values[..., moment]) / np.where(steps, step, 1.0)
        share = np.where(steps, (slope - V_2) / np.where(steps, V_1 - V_2, 1.0), 0.5)
        if not (uneven := np.abs(share - 0.5) > _UNEVEN).any():
            continue
        own = np.arange(len(forces))[:, None], (forces.x[:, None, 1:-1] <= more.x[..., None]).sum(axis=2)
        t = (more.x - forces.x[own]) / np.maximum(step[own], 1e-9)
        kept, values = np.where(t <= share[own], V_1[own], V_2[own]), more.values.copy()
        larger = uneven[own] & (t > 0) & (t < 1) & (np.abs(kept) > np.abs(values[..., shear]))
        values[larger, shear] = kept[larger]
        more = replace(more, values=values)
    return more
