"""The joint of Frami A (Mehtälä 2025): a 380 x 580 beam with dapped ends, on the corbels of two columns.

The corbels are 380 wide, 240 deep and 250 long, and the nibs 330 deep and 250 long. The joints are 20 wide, and each
pad is 330 x 100 x 10 with its middle 135 from both roots. The members are named C1, C2 and B1.
"""

from samples.ifc_builder import IfcBuilder, Rectangle
from samples.joint_builder import Corbel, Dap, bolt_hole, corbelled_column, dapped_beam, pad

REACTION_KN = 243.385
SEAT, TOP, GRID = 3000.0, 3340.0, 6000.0
COLUMN, BEAM = Rectangle(380, 380), Rectangle(380, 580)


def frami_a_model(
    corbel_way="brep", dap_way="profile", *, pads=True, holes=False, corbel_depth=240, nib_depth=330, **builder
):
    """`builder` goes to IfcBuilder: schema, unit, site_offset, site_turn_degrees."""
    model, concrete = IfcBuilder(name="Frami A", **builder), {"material": "C35/45"}
    top = SEAT + 10 + nib_depth
    beam = dapped_beam(
        model, "B1", (210, 0, top), (GRID - 210, 0, top), BEAM, Dap(250, nib_depth), way=dap_way, **concrete
    )
    for name, x, side, pad_x in (("C1", 0, 0, 325), ("C2", GRID, 180, GRID - 325)):
        corbel = Corbel(SEAT, side, depth=corbel_depth)
        corbelled_column(model, name, (x, 0, 0), top, COLUMN, [corbel], way=corbel_way, **concrete)
        model.footing(f"Footing of {name}", (x, 0, -500), (x, 0, 0), Rectangle(1500, 1500), **concrete)
        if pads:
            pad(model, "Pad", (pad_x, 0, SEAT), 100, 330, 10)
        if holes:
            bolt_hole(model, beam, (pad_x, 0, SEAT), nib_depth + 20, Rectangle(100, 60))
    return model


def frami_a(path, *ways, **options):
    """Writes the IFC file to `path`, with the arguments of `frami_a_model`."""
    return frami_a_model(*ways, **options).write(path)


def frami_a_forces(path, reaction_kN=REACTION_KN):
    """Writes a force table with one ultimate combination, in which the beam's end shear is `reaction_kN`."""
    span, arm = (GRID - 420) / 1000, 0.325
    lines = ["member,combination,state,position,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm"]
    for at in (0, 0.25, 0.5, 0.75, 1):
        lines.append(f"B1,ULS,ULS,{at},0,0,{reaction_kN * (1 - 2 * at)},0,{reaction_kN * span * at * (1 - at)},0")
    for name, sign in (("C1", 1), ("C2", -1)):
        lines += [f"{name},ULS,ULS,{at},{-reaction_kN},0,0,0,0,{sign * reaction_kN * arm}" for at in (0, 1)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path
