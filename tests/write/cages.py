"""Hand-made bars for the tests of the outputs, and independent ways to measure what was written."""

import math
from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np

from ifcdesign.structure.cage import BarSource, Links
from ifcdesign.structure.options import Options
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.section import Section
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.write.runs import FILE, body, cage, guid, member, result, run_of

STRAIGHT = BarGroup(BarRole.MAIN, "main bars", 16, ((35, -141, -191), (4465, -141, -191)), ((0, 0, 0), (0, 282, 382)))
# An L of 400 x 600 and a U of 150 x 300 x 150, outside.
L_BAR = BarGroup(BarRole.ANCHOR, "tie", 12, ((694, 0, 100), (100, 0, 100), (100, 0, -294)), mandrel=48, part="corbel")
U_BAR = BarGroup(BarRole.EDGE, "U", 10, ((200, -145, 0), (55, -145, 0), (55, 145, 0), (200, 145, 0)), mandrel=40)
# Two quarter bends with no straight between them.
HAIRPIN = BarGroup(BarRole.ANCHOR, "loop", 10, ((900, 0, 0), (500, 0, 0), (500, 50, 0), (900, 50, 0)), mandrel=40)
LINK = BarGroup(
    BarRole.LINK, "links", 8,
    ((100, -111, -132), (100, -179, -200), (100, 150, -200), (104, 150, 200), (108, -150, 200), (108, -150, -229),
     (108, -82, -161)),
    ((0, 0, 0), (225, 0, 0), (450, 0, 0)), 32,
)  # fmt: skip
SPATIAL = BarGroup(
    BarRole.ASSEMBLY, "chair", 12,
    ((0, 0, 0), (294, 0, 0), (294, 288, 0), (294, 288, 288), (294, 0, 288), (588, 0, 288)), mandrel=48,
)  # fmt: skip
BARS = (STRAIGHT, L_BAR, U_BAR, HAIRPIN, LINK, SPATIAL)


def reinforced(number=0, bars=BARS, utilisation=0.8, **changes):
    suggested = replace(cage(BarSource.SUGGESTED), links=(Links(8, 225), Links(8, 135)))
    return result(utilisation, number, **{"cage": suggested, "bars": bars} | changes)


def with_options(run, **options):
    return replace(run, options=Options(**options))


def placed_model(folder, schema="IFC4", unit="mm", *, degrees=False, offset=(0, 0, 0), turn=0.0):
    """The file and the run of an upright and a leaning column with one cage, on an upper storey."""
    model = IfcBuilder(schema, unit, site_offset=offset, site_turn_degrees=turn)
    model.storey("0", 0)
    model.storey("1", 3000)
    if degrees:
        _use_degrees(model.file)
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    site, results = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]), []
    for number, ends in enumerate([((0, 0, 3000), (0, 0, 7500)), ((6000, 0, 3000), (7500, 3000, 6000))]):
        model.column("C1", *ends, Rectangle(380, 480), GlobalId=guid(number))
        start, end = map(tuple, np.array(ends) @ site + offset)
        results.append(reinforced(number, member=member(number, body=body(start, end, Section.rectangle(380, 480)))))
    return model.write(folder / FILE.name), run_of(*results)


def _use_degrees(file):
    (assignment,) = file.by_type("IfcUnitAssignment")
    others = [unit for unit in assignment.Units if unit.UnitType != "PLANEANGLEUNIT"]
    radian = file.createIfcSIUnit(UnitType="PLANEANGLEUNIT", Name="RADIAN")
    factor = file.createIfcMeasureWithUnit(file.createIfcPlaneAngleMeasure(math.pi / 180), radian)
    none = file.createIfcDimensionalExponents(*[0] * 7)
    assignment.Units = [*others, file.createIfcConversionBasedUnit(none, "PLANEANGLEUNIT", "DEGREE", factor)]


def faults(model, *, express_rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log, express_rules=express_rules)
    return [statement["message"] for statement in log.statements]


def meshed(bar, *, fine=False):
    """The vertices in world mm and the volume in mm³, as ifcopenshell draws the bar."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    if fine:
        settings.set("mesher-angular-deflection", 0.25)
    shape = ifcopenshell.geom.create_shape(settings, bar)
    vertices = np.array(shape.geometry.verts).reshape(-1, 3) * 1000
    triangles = (vertices - vertices.mean(axis=0))[np.array(shape.geometry.faces).reshape(-1, 3)]
    return vertices, float(np.linalg.det(triangles).sum() / 6)


def off_surface(vertices, frame, group):
    """How far the worst vertex is outside the group's bars, and the worst point of their axes from any vertex."""
    axes = group.axis()[None] + np.array(group.offsets)[:, None]
    starts, steps = axes[:, :-1].reshape(-1, 3), np.diff(axes, axis=1).reshape(-1, 3)
    points = frame.to_local(vertices)
    away = points[:, None] - starts
    shares = np.clip((away * steps).sum(axis=2) / np.maximum((steps**2).sum(axis=1), 1e-9), 0, 1)
    outside = np.linalg.norm(away - shares[..., None] * steps, axis=2).min(axis=1).max()
    bare = np.linalg.norm(axes.reshape(-1, 1, 3) - points, axis=2).min(axis=1).max()
    return outside - group.diameter / 2, bare - group.diameter / 2
