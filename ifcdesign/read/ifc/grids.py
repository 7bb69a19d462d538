"""The axes of every IfcGrid."""

from contextlib import suppress

import numpy as np

from ifcdesign.read.ifc.file import Model
from ifcdesign.read.ifc.geometry.curves import curve_points
from ifcdesign.read.ifc.geometry.placements import Entity, Placements, unit_scale
from ifcdesign.structure.grids import GridLine


def read_grids(model: Model) -> tuple[GridLine, ...]:
    """Each line once, although exporters repeat a grid on every storey."""
    lines, placements = [], Placements()
    units = 1000 * unit_scale(model, "LENGTHUNIT"), unit_scale(model, "PLANEANGLEUNIT")
    for grid in model.by_type("IfcGrid"):
        for axis in (*(grid.UAxes or ()), *(grid.VAxes or ()), *(grid.WAxes or ())):
            # Grids only name places. Without a damaged axis, the index gives a farther one or coordinates.
            with suppress(Exception):
                lines.append(_line(axis, grid, placements, *units))
    return tuple(dict.fromkeys(line for line in lines if line.name and len(line.points) > 1))


def _line(axis: Entity, grid: Entity, placements: Placements, millimetres: float, radians: float) -> GridLine:
    matrix = placements.world(grid.ObjectPlacement)
    plan = (curve_points(axis.AxisCurve, radians)[:, :2] @ matrix[:2, :2].T + matrix[:2, 3]) * millimetres
    points = map(tuple, plan[np.isfinite(plan).all(axis=1)].round().tolist())
    return GridLine(str(axis.AxisTag or "").strip(), tuple(dict.fromkeys(points)))
