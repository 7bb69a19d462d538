"""Corbels and dapped ends. Every expected size is the one that the test builds."""

import io
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.console import Console

from ifcdesign.structure.brackets import Patch
from ifcdesign.write.inspection import print_inspection
from samples.ifc_builder import Circle, Polygon, Rectangle
from samples.joint_builder import CORBEL_WAYS, DAP_WAYS, Corbel, Dap, bolt_hole, corbelled_column, dapped_beam, pad
from tests.read.buildings import CONCRETE, STEEL, add, named, read, roles
from tests.read.solids import Solids, lofted, rectangle
from tests.support.joints import frami_a_model

COLUMN, BEAM = Rectangle(400, 300), Rectangle(300, 600)
SHAFT = (-200, -150, 0), (200, 150, 4000)
LEDGED = Polygon([(-150, 0), (-150, -250), (-300, -250), (-300, -600), (300, -600), (300, -250), (150, -250), (150, 0)])


def sizes(bracket):
    return bracket.width, bracket.depth, bracket.tip_depth, bracket.projection


def column(model, *corbels, **options):
    return corbelled_column(model, "C", (0, 0, 0), 4000, COLUMN, corbels, material=CONCRETE, **options)


def beam(model, dap, section=BEAM, **options):
    return dapped_beam(model, "B", (0, 0, 3000), (6000, 0, 3000), section, dap, material=CONCRETE, **options)


def of_boxes(*boxes, ifc_class="IfcColumn", model=None):
    model = model or Solids()
    model.element(ifc_class, "C", [model.box(*box) for box in boxes], material=CONCRETE)
    return named(read(model), "C")


@pytest.mark.parametrize("number", range(len(CORBEL_WAYS)), ids=CORBEL_WAYS)
def test_frami_a_is_the_same_joint_however_it_is_written(number):
    schema, unit = [("IFC2X3", "mm"), ("IFC4", "m"), ("IFC4X3", "ft"), ("IFC4", "in")][number % 4]
    place = {"site_turn_degrees": 11 * number, "site_offset": (2e7, 7e7, 0)}
    model = frami_a_model(CORBEL_WAYS[number], DAP_WAYS[number % 4], holes=True, schema=schema, unit=unit, **place)
    building = read(model)
    first, second, carried = (named(building, name) for name in ("C1", "C2", "B1"))
    assert [(m.body.section.label, m.body.length, m.body.varies) for m in (first, carried)] == [
        ("380 x 380", 3340, False),
        ("380 x 580", 5580, False),
    ]
    for host, nib, at in zip((first, second), carried.brackets, (115, 5465), strict=True):
        (corbel,) = host.brackets
        assert (*sizes(corbel), corbel.behind, corbel.host_width) == (380, 240, 240, 250, 380, 380)
        assert (*sizes(nib), nib.behind, nib.host_width) == (380, 330, 330, 250, 580, 380)
        assert corbel.pad == nib.pad == Patch(135, 0, 100, 330, 10)
        assert (corbel.holes, nib.holes) == ((), (Patch(135, 0, 100, 60, 330),))
        assert list(map(astuple, corbel.seats)) == [(carried.global_id, 20, 250, 380, 10, at, 0)]
        assert list(map(astuple, nib.seats)) == [(host.global_id, 20, 250, 380, 10, None, 0)]
        assert corbel.frame.to_local(np.array(nib.frame.origin)) == pytest.approx([270, 0, 10], abs=0.05)
        assert (corbel.obstacle, nib.obstacle, bool(corbel.global_id)) == (None, None, number < 2)


@settings(max_examples=25)
@given(
    st.sampled_from(CORBEL_WAYS[:6]),
    st.sets(st.tuples(st.sampled_from([1200, 2600, 4000]), st.sampled_from([0, 90, 180, 270])), min_size=1, max_size=5),
    st.tuples(st.integers(150, 300), st.integers(200, 700), st.floats(0.3, 1), st.integers(120, 500)),
    st.integers(0, 359),
)
def test_corbels_on_any_faces_and_levels_have_their_size_and_place(way, places, size, turn):
    model, (width, depth, share, projection) = Solids(), size
    tip_depth, offset = round(share * depth), (300 - width) // 4
    corbels = [Corbel(top, side, depth, projection, width, tip_depth, offset) for top, side in sorted(places)]
    column(model, *corbels, way=way, turn=turn)
    member = named(read(model), "C")
    assert (member.body.section.label, member.body.length) == ("300 x 400", 4000)
    assert member.body.frame.origin == pytest.approx((0, 0, 0), abs=0.05)
    assert len({bracket.name for bracket in member.brackets}) == len(corbels)
    for corbel in corbels:
        plan = complex(corbel.outline(COLUMN)[0][0], offset) * np.exp(1j * np.radians(turn + corbel.side))
        root = pytest.approx((plan.real, plan.imag, corbel.top), abs=0.1)
        (found,) = (bracket for bracket in member.brackets if bracket.frame.origin == root)
        assert sizes(found) == pytest.approx((width, depth, tip_depth, projection), abs=0.1)
        assert (found.behind, found.obstacle) == (300 if corbel.side % 180 else 400, None)


@pytest.mark.parametrize("way", ["cast unit", "loose"])
@pytest.mark.parametrize(
    ("ifc_class", "name"),
    [("IfcSlab", ""), ("IfcColumn", "COLUMN"), ("IfcBeam", "BEAM"), ("IfcBuildingElementProxy", "X"), ("IfcWall", "A")],
)
def test_a_separate_block_under_a_beam_is_a_corbel_whatever_it_is_called(way, ifc_class, name):
    model = Solids()
    column(model, Corbel(3000, width=280), way=way, corbel_class=ifc_class, corbel_name=name)
    add(model, "IfcBeam", "B", (220, 0, 3310), (6000, 0, 3310), 280, 600)
    building = read(model)
    assert roles(building)[name] == "corbel"
    assert [sizes(corbel) for corbel in named(building, "C").brackets] == [(280, 240, 240, 250)]


def test_a_short_beam_through_a_column_stays_a_beam():
    model = Solids()
    column(model)
    add(model, "IfcBeam", "X", (-450, 0, 3800), (450, 0, 3800), 300, 400)
    add(model, "IfcBeam", "B", (350, -3000, 4200), (350, 3000, 4200), 200, 400)
    building = read(model)
    assert (roles(building)["X"], named(building, "C").brackets) == ("beam", ())


@pytest.mark.parametrize("way", ["cast unit", "items", "brep"])
def test_corbels_on_a_wall_leave_it_as_it_is(way):
    model = Solids()
    corbels = [Corbel(2500, side, 500, 250, 400, 200, offset) for side, offset in ((90, -1000), (90, 1500), (270, 0))]
    section = Rectangle(5000, 200)
    corbelled_column(model, "W", (0, 0, 0), 3000, section, corbels, way=way, ifc_class="IfcWall", material=CONCRETE)
    wall = named(read(model), "W")
    assert (wall.body.section.label, wall.body.varies, wall.body.openings) == ("200 x 5000", False, ())
    assert [(*sizes(b), b.behind, b.obstacle) for b in wall.brackets] == [(400, 500, 200, 250, 200, None)] * 3


def test_behind_a_corbel_on_the_end_of_a_wall_is_the_concrete_up_to_the_first_opening():
    model = Solids()
    wall = model.wall("W", (0, 0, 0), (5000, 0, 0), 200, 3000, material=CONCRETE)
    model.opening(wall, (3800, -200, 1800), (3800, 200, 1800), Rectangle(1000, 1400))
    add(model, "IfcBeam", "Corbel", (5000, 0, 2200), (5250, 0, 2200), 200, 300)
    (corbel,) = named(read(model), "W").brackets
    assert (*sizes(corbel), corbel.behind, corbel.host_width) == (200, 300, 300, 250, 700, 200)


NO_CORBELS = {
    "head": [SHAFT, ((-400, -350, 3700), (400, 350, 4000))],
    "collar": [SHAFT, ((-400, -350, 2000), (400, 350, 2300))],
    "plinth": [SHAFT, ((200, -150, 0), (500, 150, 500))],
    "step": [SHAFT, ((200, -150, 0), (500, 150, 2500))],
    "thicker top": [SHAFT, ((200, -150, 2000), (400, 150, 4000))],
    "moulding": [SHAFT, ((200, -150, 2000), (240, 150, 2300))],
    "fork": [
        ((-200, -150, 0), (200, 150, 3400)),
        ((-320, -150, 3200), (320, 150, 3400)),
        ((-320, -150, 3400), (-150, 150, 4000)),
        ((150, -150, 3400), (320, 150, 4000)),
    ],
}


@pytest.mark.parametrize("name", NO_CORBELS)
def test_other_things_that_jut_out_of_a_column_are_no_corbels(name):
    assert of_boxes(*NO_CORBELS[name]).brackets == ()


@pytest.mark.parametrize("extra", [((0, 100, 2500), (5000, 250, 2750)), ((2000, 100, 0), (2400, 300, 3000))])
def test_a_ledge_or_a_pilaster_on_a_wall_is_no_corbel(extra):
    assert of_boxes(((0, -100, 0), (5000, 100, 3000)), extra, ifc_class="IfcWall").brackets == ()


def test_a_corbel_on_the_thicker_part_of_a_stepped_column_starts_at_that_face():
    (corbel,) = of_boxes(SHAFT, ((200, -150, 0), (400, 150, 2800)), ((400, -150, 2400), (700, 150, 2800))).brackets
    assert (*sizes(corbel), corbel.behind, corbel.frame.origin) == (300, 400, 400, 300, 600, (400, 0, 2800))


def test_a_stepped_soffit_is_outside_the_method_and_matters_only_under_a_beam():
    boxes = SHAFT, ((200, -150, 2800), (600, 150, 3000)), ((200, -150, 2400), (400, 150, 2800))
    assert of_boxes(*boxes).brackets == ()
    model = Solids()
    add(model, "IfcBeam", "B", (220, 0, 3310), (6000, 0, 3310), 300, 600)
    assert [corbel.obstacle.code for corbel in of_boxes(*boxes, model=model).brackets] == ["corbel_shape"]


def test_a_corbel_on_a_round_column_is_found_and_outside_the_method():
    model = Solids()
    items = [model.extrusion(Circle(400), 4000), model.box((0, -125, 2700), (450, 125, 3000))]
    model.element("IfcColumn", "C", items, material=CONCRETE)
    (corbel,) = named(read(model), "C").brackets
    assert (sizes(corbel), corbel.obstacle.code) == ((250, 300, 300, 250), "corbel_host")


def test_a_blind_hole_has_its_depth():
    model = Solids()
    bolt_hole(model, column(model, Corbel(3000)), (330, 40, 2850), 200, Circle(50))
    (corbel,) = named(read(model), "C").brackets
    assert (sizes(corbel), corbel.obstacle) == ((300, 240, 240, 250), None)
    assert [astuple(hole) for hole in corbel.holes] == [pytest.approx((130, 40, 50, 50, 150), abs=1)]


def test_a_steel_beam_and_a_slab_rest_on_corbels_and_a_floor_above_does_not():
    model = Solids()
    column(model, Corbel(3000), Corbel(3000, 180), Corbel(2000))
    shape = {"OverallWidth": 150, "OverallDepth": 300, "WebThickness": 7, "FlangeThickness": 11}
    profile = model.parametric_profile("IfcIShapeProfileDef", **shape)
    steel = model.beam("S", (230, 50, 3170), (6000, 50, 3170), profile, material=STEEL)
    slab = model.slab("F", [(-5000, -600), (-300, -600), (-300, 600), (-5000, 600)], 3200, 200, material=CONCRETE)
    model.slab("G", [(200, -600), (5000, -600), (5000, 600), (200, 600)], 2300, 200, material=CONCRETE)
    seats = {corbel.frame.origin: list(map(astuple, corbel.seats)) for corbel in named(read(model), "C").brackets}
    assert seats == {
        (200, 0, 2000): [],
        (200, 0, 3000): [(steel.GlobalId, 30, 250, 150, 20, 110, 50)],
        (-200, 0, 3000): [(slab.GlobalId, 100, 250, 300, 0, None, 0)],
    }


@pytest.mark.parametrize(
    ("soffit", "code"), [(2995, None), (3050, None), (3120, "bracket_seat"), (2800, "bracket_seat")]
)
def test_a_beam_that_floats_over_a_corbel_or_cuts_through_it_is_not_taken_for_none(soffit, code):
    model = Solids()
    column(model, Corbel(3000))
    add(model, "IfcBeam", "B", (220, 0, soffit + 300), (6000, 0, soffit + 300), 300, 600)
    (corbel,) = named(read(model), "C").brackets
    assert (len(corbel.seats), corbel.obstacle and corbel.obstacle.code) == (1, code)


def test_a_corbel_under_an_unreadable_element_is_not_taken_to_carry_nothing():
    model = Solids()
    column(model, Corbel(3000))
    faces = lofted((220, rectangle(300, 600, z=3310)), (6000, rectangle(300, 600, z=3310)))
    model.element("IfcBeam", "B", [model.brep(faces[1:])], material=CONCRETE)
    host = named(read(model), "C")
    assert (host.obstacle, [corbel.obstacle.code for corbel in host.brackets]) == (None, ["bracket_seat"])


def test_chamfers_change_no_size():
    model = Solids()
    half = [(200, -135), (200, 135), (185, 150), (-185, 150)]
    side = [(185, 2700), (435, 2700), (450, 2715), (450, 2985), (435, 3000), (185, 3000)]
    items = [model.extrusion(Polygon([*half, *((-x, -y) for x, y in half)]), 4000), model.elevation(side, 300)]
    model.element("IfcColumn", "C", items, material=CONCRETE)
    assert [(*sizes(b), b.obstacle, b.holes) for b in named(read(model), "C").brackets] == [
        (300, 300, 300, 250, None, ())
    ]


def test_a_stack_of_plates_is_one_pad_and_a_plate_cast_in_is_none():
    model = Solids("IFC4X3")
    column(model, Corbel(3000), Corbel(3000, 180))
    pad(model, "Plate", (330, 0, 3000), 160, 280, 15, ifc_class="IfcBeam", material=STEEL)
    pad(model, "Rubber", (330, 0, 3015), 100, 250, 10, ifc_class="IfcBearing")
    pad(model, "Plate", (-330, 0, 2985), 160, 280, 15, material=STEEL)
    assert {corbel.pad for corbel in named(read(model), "C").brackets} == {Patch(130, 0, 100, 250, 25), None}


@pytest.mark.parametrize("way", ["boolean", "opening"])
def test_the_nib_of_a_ledge_beam_is_as_wide_as_its_web(way):
    model = Solids()
    beam(model, (None, Dap(200, 320)), LEDGED, way=way)
    member = named(read(model), "B")
    (nib,) = member.brackets
    assert (member.body.section.shape, nib.name, nib.frame.origin) == (
        "ledge",
        "dapped end at the end",
        pytest.approx((5800, 0, 2680), abs=0.05),
    )
    assert (*sizes(nib), nib.behind, nib.host_width, nib.seats, nib.obstacle) == (
        300,
        320,
        320,
        200,
        600,
        300,
        (),
        None,
    )


def test_a_nib_on_the_ledge_of_another_beam_says_where_along_that_beam():
    model = Solids()
    beam(model, (Dap(150, 250), None))
    carrier = dapped_beam(model, "L", (-150, -2000, 3000), (-150, 5000, 3000), LEDGED, (None, None), way="boolean")
    (nib,) = named(read(model), "B").brackets
    assert list(map(astuple, nib.seats)) == [(carrier.GlobalId, 0, 150, 300, 0, 2000, 0)]


@pytest.mark.parametrize(
    ("face", "project", "count"), [(200, "", 0), (180, "", 1), (200, "[[members]]\nselect='IfcBeam'\nprecast=true", 1)]
)
def test_a_beam_trimmed_to_fit_a_wall_has_a_dapped_end_only_with_a_joint_or_if_precast(face, project, count):
    model = Solids()
    beam(model, (Dap(200, 300), None))
    model.wall("W", (face - 100, -2000, 0), (face - 100, 2000, 0), 200, 2700, material=CONCRETE)
    assert len(named(read(model, project), "B").brackets) == count


def test_a_nib_that_is_sunk_into_its_corbel_is_kept_with_that_doubt():
    model = Solids()
    column(model, Corbel(3000))
    dapped_beam(model, "B", (220, 0, 3250), (6000, 0, 3250), BEAM, (Dap(250, 300), None), material=CONCRETE)
    assert [bracket.obstacle.code for m in read(model).members for bracket in m.brackets] == ["bracket_seat"] * 2


def test_a_notch_beyond_the_support_is_no_dapped_end():
    model = Solids()
    beam(model, (Dap(200, 300), None))
    model.column("C", (400, 0, 0), (400, 0, 2400), COLUMN, material=CONCRETE)
    assert named(read(model), "B").brackets == ()


ENDS = {
    "top notch": ([(0, 0), (6000, 0), (6000, 600), (250, 600), (250, 300), (0, 300)], []),
    "mitre": ([(300, 0), (6000, 0), (6000, 600), (0, 600), (0, 300)], []),
    "recess": ([(0, 20), (250, 20), (250, 0), (6000, 0), (6000, 600), (0, 600)], []),
    "chamfered corner": ([(0, 300), (230, 300), (250, 280), (250, 0), (6000, 0), (6000, 600), (0, 600)], [None]),
    "bevelled tip": ([(0, 315), (15, 300), (250, 300), (250, 0), (6000, 0), (6000, 600), (15, 600), (0, 585)], [None]),
    "sloping root": ([(0, 300), (200, 300), (500, 0), (6000, 0), (6000, 600), (0, 600)], ["nib_shape"]),
}


@pytest.mark.parametrize("name", ENDS)
def test_only_a_level_notch_in_the_soffit_is_a_dapped_end(name):
    model, (outline, codes) = Solids(), ENDS[name]
    model.element("IfcBeam", "B", [model.elevation(outline, 300)], material=CONCRETE)
    assert [nib.obstacle and nib.obstacle.code for nib in named(read(model), "B").brackets] == codes


@pytest.fixture(scope="module")
def frami_a():
    return read(frami_a_model())


def test_inspect_lists_the_sizes(frami_a):
    output = io.StringIO()
    print_inspection(frami_a, Console(file=output, width=120))
    text = " ".join(output.getvalue().split())
    assert "2 column corbel 380 x 240 x 250 330 x 100 x 10 carries beam" in text
    assert "2 dapped end 380 x 330 x 250 330 x 100 x 10 on column" in text
