"""The joint of Mikkola's thesis, chapter 7, as an IFC model. The corbel's outline is ours: the thesis prints none."""

import math

import numpy as np

import ifcdesign
from samples.ifc_builder import IfcBuilder, Polygon, Rectangle

B_LEVEL = 3000  # of the node B of the hand truss, which is 175 mm inside the near face
CORBEL = ((340, -400), (640, -100), (640, 1150), (340, 2130))  # X, and the level above B
BRACES = {"upper": (16, (528, 874)), "lower": (-22, (165, 0))}  # the slope, and a point of the axis


def thesis_column(folder, tension, *, corbel=CORBEL, floor=None, rows=None, ifc_class="IfcMember", **settings):
    """The column's result. `floor` is the level above B of a beam that holds it."""
    model = IfcBuilder(name="Thesis")
    side = [(-340, 0), (340, 0), *((x, B_LEVEL + z) for x, z in corbel), (340, 7470), (-340, 7470)]
    solid = model.extrusion(Polygon(side), 680, origin=(0, 340, 0), z=(0, -1, 0))
    column = model.element("IfcColumn", "C1", [solid], material="C50/60")
    held = {"braced_y": True, "braced_z": True, "buckling_factor_y": 0.5, "buckling_factor_z": 0.5}
    stated = {"bars": "12T32", "links": "T8-300/180", "cover_mm": 35} | held | settings
    model.properties(column, "IfcDesign_Input", stated)
    for name, (degrees, (x, z)) in BRACES.items():
        way = np.array([math.cos(math.radians(degrees)), 0, math.sin(math.radians(degrees))])
        start = np.array([x, 0, B_LEVEL + z]) + (800 - x) / way[0] * way
        ends = start.tolist(), (start + 5000 * way).tolist()
        model.member(ifc_class, name, *ends, Rectangle(380, 380), material="C40/50")
    if floor:
        level = B_LEVEL + floor
        model.beam("floor", (660, 0, level), (6000, 0, level), Rectangle(300, 300), material="C40/50")
    lines = ["member,combination,position,N_kN,Vy_kN,Mz_kNm", *(rows or ["C1,ULS,,-9129,0,0"])]
    lines += ["upper,ULS,,-1002,0,0", f"lower,ULS,,{tension},0,0"]
    (folder / "forces.csv").write_text("\n".join(lines), encoding="utf-8")
    results = ifcdesign.check(model.write(folder / "thesis.ifc"), forces=folder / "forces.csv")
    return next(member for member in results.members if member.name == "C1")
