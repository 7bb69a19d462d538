"""One bay with a member of each kind, each modelled in another way, and all of them passing."""

from samples.ifc_builder import Polygon, Rectangle
from tests.read.bar_models import Site, closed_link

FORCES = """member,combination,position,N_kN,Vz_kN,My_kNm
C1,ULS 1,0,-500,5,-20
C1,ULS 1,1,-500,5,0
C2,ULS 1,0,-500,5,-20
C2,ULS 1,1,-500,5,0
B1,ULS 1,0,0,30,0
B1,ULS 1,0.5,0,0,30
B1,ULS 1,1,0,-30,0
W1,ULS 1,0,-400,0,0
W1,ULS 1,1,-400,0,0
S1,ULS 1,0,-50,0,0
S1,ULS 1,1,-50,0,0
"""
_CONCRETE = "C30/37"


def mixed_model(schema="IFC4", unit="mm"):
    site = Site(schema, unit)
    model, file = site.model, site.file
    model.storey("1", -3250)

    beam = model.beam("B1", (0, 0, 0), (4000, 0, 0), Rectangle(300, 500), material=_CONCRETE)
    bars = [site.corner_bars(), site.links(closed_link(), 8, range(100, 4000, 200))]
    model.assembly("B1 unit", [beam, *bars])

    shaft, notch = (
        model.extrusion(Rectangle(400, 400), 3000),
        model.extrusion(Rectangle(100, 500), 200, origin=(170, 0, 1400)),
    )
    notched = file.createIfcBooleanResult("DIFFERENCE", shaft, notch)
    first = model.element("IfcColumn", "C1", [notched], origin=(200, 0, -3250), material=_CONCRETE)
    model.properties(first, "IfcDesign_Input", {"bars": "4T20", "links": "T8-150", "cover_mm": 35.0})

    outline = Polygon([(-200, -200), (200, -200), (200, 200), (-200, 200)])
    second = site.mapped(
        model.extrusion(outline, 3000), [(3800, 0, -3250)], ifc_class="IfcColumn", name="C2", material=None
    )
    column_type = model.element_type("IfcColumnType", "400x400", [second])
    model.material(column_type, _CONCRETE)
    model.properties(column_type, "IfcDesign_Input", {"braced_y": True, "braced_z": True, "bars": "8T20"})
    model.properties(second, "Pset_ColumnCommon", {"FireRating": "R60", "LoadBearing": True})

    layers = [file.createIfcMaterialLayer(file.createIfcMaterial(_CONCRETE), model.length(200))]
    wall = model.wall(
        "W1", (0, 4000, -3250), (4000, 4000, -3250), 200, 3500, material=file.createIfcMaterialLayerSet(layers)
    )
    model.void(wall, [model.extrusion(Rectangle(900, 400), 1200, origin=(2000, 0, 850))])

    sizes = {"OverallWidth": 200, "OverallDepth": 190, "WebThickness": 6.5, "FlangeThickness": 10, "FilletRadius": 18}
    profile = model.parametric_profile("IfcIShapeProfileDef", "HEA200", **sizes)
    model.brace("S1", (9000, 0, -3250), (9000, 3000, 0), profile, material="S355")

    model.slab("L1", [(0, -150), (4000, -150), (4000, 4100), (0, 4100)], 450, 200, material=_CONCRETE)
    model.footing("F1", (200, 0, -3750), (200, 0, -3250), Rectangle(1600, 1600), material=_CONCRETE)
    return model
