"""The moments and shears that earth pressure gives a wall across its thickness."""

import numpy as np

from ifcdesign.checks.restraint import Span
from ifcdesign.checks.sheet import Sheet
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.floors import KPA
from ifcdesign.structure.forces import State
from ifcdesign.structure.settings import Settings

_SLICES = 400


def retains_earth(settings: Settings) -> bool:
    return bool(settings.earth_pressure_kPa or settings.surcharge_pressure_kPa)


def earth_forces(sheet: Sheet, span: Span, forces: Diagrams) -> tuple[Floats, Floats]:
    """The sizes of the shear and the moment per length of wall, at the stations of `forces`."""
    settings, annex = sheet.case.member.settings, sheet.annex
    assumption = "The earth is taken to reach the top of the wall."
    height = sheet.setting("earth_height_mm", settings.earth_height_mm, sheet.case.body.length, assumption)
    K_FI = annex[f"K_FI.{(sheet.case.design_basis.consequence_class or 'CC2')[:3]}"]
    factors = K_FI * annex["gamma_G_sup"], K_FI * annex["gamma_Q"]
    sheet.assume(
        f"Earth pressure (times {factors[0]:.3g}) and surcharge (times {factors[1]:.3g}) are added to every ULS "
        f"combination, on a {'simple span between the floors' if span.braced else 'cantilever'}."
    )
    edges = np.linspace(span.start, span.end, _SLICES + 1)
    x = (edges[1:] + edges[:-1]) / 2
    soil = (settings.earth_pressure_kPa or 0.0) * np.maximum(1 - x / height, 0.0)
    surcharge = (settings.surcharge_pressure_kPa or 0.0) * (x < height)
    ultimate = np.array([state is State.ULS for state in forces.states])[:, None]
    usual, raised = (_statics(span, edges, KPA * (a * soil + b * surcharge)) for a, b in ((1, 1), factors))
    V, M = (
        np.abs(np.where(ultimate, np.interp(forces.x, edges, high), np.interp(forces.x, edges, low)))
        for low, high in zip(usual, raised, strict=True)
    )
    return V, M


def _statics(span: Span, edges: Floats, pressure: Floats) -> tuple[Floats, Floats]:
    step = span.length / _SLICES
    V = np.append(np.cumsum(pressure[::-1])[::-1] * step, 0.0)
    M = np.append(np.cumsum((V[1:] + V[:-1])[::-1])[::-1] * step / 2, 0.0)
    prop = M[0] / span.length if span.braced else 0.0
    return V - prop, M - prop * (span.end - edges)
