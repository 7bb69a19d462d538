"""A loading bay that stands by itself north of the office, and shows the joints.

Dapped beams lie on pads on the corbels. The columns are masts along the bay, and a brace in each gable holds it across.
"""

from itertools import pairwise

from samples.ifc_builder import Entity, IfcBuilder, Rectangle
from samples.joint_builder import Corbel, Dap, corbelled_column, dapped_beam, pad

GRID_X = {"2": 6000.0, "3": 12000.0, "4": 18000.0}
GRID_Y = {"F": 18600.0, "G": 25800.0}
COLUMN, BEAM, DAP, PAD = Rectangle(380, 380), Rectangle(380, 580), Dap(250, 330), (100, 300, 10)
TOP, JOINT = 4200.0, 20.0
SEAT = TOP - DAP.depth - PAD[2]
# A brace runs between these heights on the axes of two columns, less a share of its length for each gusset.
BRACE_HEIGHTS, GUSSET = (300.0, 3900.0), 0.06

SETTINGS = """\
# The loading bay has no rows in the force table either. Its joints are found in the model, and designed.
[[members]]
select = "IfcColumn, IfcBeam, Name=/.* bay-.*/"
exposure = "XC3"

[[members]]
select = "IfcColumn, Name=/.* bay-.*/"
braced_z = false
buckling_factor_z = 2.18

# Column bay-G3. Fails: the ties of its corbels are too light.
[[members]]
select = "IfcColumn, Tag=KP-5"
corbel_bars = "2T12"

# Beam bay-G34. Fails: too few hangers at its dapped ends.
[[members]]
select = "IfcBeam, Tag=DP-2"
dap_hangers = "2T8"
"""
_MARKS = {"F2": "KP-1", "F3": "KP-2", "F4": "KP-3", "G2": "KP-4", "G3": "KP-5", "G4": "KP-6", "G34": "DP-2"}


def add_loading_bay(model: IfcBuilder, storey: Entity, frame: str, footings: str, floor: str) -> None:
    """The last three are the names of materials."""
    for line, y in GRID_Y.items():
        for axis, x in GRID_X.items():
            name, mark = f"Column bay-{line}{axis}", _MARKS[line + axis]
            sides = [side for side, last in ((0, max(GRID_X)), (180, min(GRID_X))) if axis != last]
            corbels = [Corbel(SEAT, side, depth=390, tip_depth=240) for side in sides]
            column = corbelled_column(
                model, name, (x, y, 0), TOP, COLUMN, corbels, way="profile", storey=storey, material=frame, Tag=mark
            )
            model.properties(column, "IfcDesign_Input", {"mark": mark})
            ends = (x, y, -600), (x, y, 0)
            model.footing(f"Footing of {name}", *ends, Rectangle(1800, 1800), storey=storey, material=footings)
        for west, east in pairwise(GRID_X):
            _add_beam(model, f"{line}{west}{east}", GRID_X[west], GRID_X[east], y, storey, frame)
    for axis in (min(GRID_X), max(GRID_X)):
        _add_brace(model, f"Brace bay-{axis}FG", GRID_X[axis], storey)
    _add_roof(model, storey, floor)


def _add_roof(model: IfcBuilder, storey: Entity, grade: str) -> None:
    west, east = min(GRID_X.values()) - COLUMN.b / 2, max(GRID_X.values()) + COLUMN.b / 2
    south, north = min(GRID_Y.values()) - BEAM.b / 2, max(GRID_Y.values()) + BEAM.b / 2
    outline = [(west, south), (east, south), (east, north), (west, north)]
    model.slab("Hollow-core roof bay", outline, TOP + 265, 265, storey=storey, material=grade, PredefinedType="ROOF")


def _add_beam(model: IfcBuilder, place: str, west: float, east: float, y: float, storey: Entity, grade: str) -> None:
    clear, mark = COLUMN.b / 2 + JOINT, _MARKS.get(place, "DP-1")
    ends = (west + clear, y, TOP), (east - clear, y, TOP)
    beam = dapped_beam(model, f"Beam bay-{place}", *ends, BEAM, DAP, storey=storey, material=grade, Tag=mark)
    model.properties(beam, "IfcDesign_Input", {"mark": mark})
    to_pad = clear + (DAP.length - JOINT) / 2
    for x in (west + to_pad, east - to_pad):
        pad(model, "Bearing pad", (x, y, SEAT), *PAD, storey=storey)


def _add_brace(model: IfcBuilder, name: str, x: float, storey: Entity) -> None:
    sizes = {"XDim": 120, "YDim": 120, "WallThickness": 5, "InnerFilletRadius": 5, "OuterFilletRadius": 10}
    profile = model.parametric_profile("IfcRectangleHollowProfileDef", "CFRHS120X120X5", **sizes)
    (south, north), (low, high) = GRID_Y.values(), BRACE_HEIGHTS
    start, end = ((x, south + at * (north - south), low + at * (high - low)) for at in (GUSSET, 1 - GUSSET))
    model.brace(name, start, end, profile, storey=storey, material="S355J2H", PredefinedType="BRACE")
