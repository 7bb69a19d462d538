"""Whether a beam's moments are those of a continuous one, which can shed them to its supports in fire."""

import numpy as np

from ifcdesign.checks.service.spans import CONTINUOUS, on_common_stations, spans_of, system_of
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.forces import MY


def continuous_spans(forces: Diagrams, depth: float) -> list[tuple[float, float]]:
    """Where each span starts and ends. Empty if any is simple or a cantilever, so that statics alone set its moment."""
    length, M = float(forces.x.max()), forces.values[..., MY]
    if not forces.shaped.any():
        system = system_of(sagging=float(M.max()), at_ends=np.array([M.min(), 0.0]))
        return [(0.0, length)] if system in CONTINUOUS else []
    common = on_common_stations(forces)
    x, spans = common.x[0], spans_of(common, depth)
    if any(span.system not in CONTINUOUS for span in spans):
        return []
    return [(float(x[span.first]), float(x[span.last])) for span in spans]
