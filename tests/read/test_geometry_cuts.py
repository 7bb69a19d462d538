"""Sections of members that are not plain prisms. Expected values are worked out by hand from the sizes shown."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifcdesign.read.ifc.geometry import Geometry, Unreadable
from ifcdesign.structure.member import Cut, Kind
from ifcdesign.structure.section import Section, Shape
from samples.ifc_builder import Circle, Polygon, Rectangle
from tests.read.solids import Solids, lofted, mesh_volume, rectangle

BEAM = Section.rectangle(300, 600)
DAPPED = [(0, 300), (250, 300), (250, 0), (5750, 0), (5750, 300), (6000, 300), (6000, 600), (0, 600)]


@pytest.fixture
def model():
    return Solids(site_turn_degrees=25)


def beam(model):
    return model.box((0, -150, 0), (6000, 150, 600))


@pytest.mark.parametrize("way", ["outline", "difference", "bounded", "openings"])
def test_dapped_ends_are_cuts(model, way):
    notches = [((0, -150, 0), (250, 150, 300)), ((5750, -150, 0), (6000, 150, 300))]
    if way == "outline":
        element = model.holding(model.elevation(DAPPED, 300))
    elif way == "difference":
        element = model.holding(model.boolean(beam(model), *(model.box(*notch) for notch in notches)))
    elif way == "bounded":
        spaces = [model.half_space((0, 0, 300), (0, 0, -1), rectangle(500, 400, y=x)) for x in (0, 6000)]
        element = model.holding(model.boolean(beam(model), *spaces))
    else:
        element = model.holding(beam(model))
        for x in (125, 5875):
            model.opening(element, (x, 0, -50), (x, 0, 300), Rectangle(250, 400))
    body = model.read(element)
    assert (body.section, body.length, body.varies) == (BEAM, 6000, False)
    assert body.cuts == (Cut(0, 250, 0.5, 0, 300), Cut(5750, 6000, 0.5, 0, 300))
    volume = 300 * (6000 * 600 - 2 * 250 * 300)
    assert body.volume == pytest.approx(volume, rel=1e-4)
    assert mesh_volume(Geometry(model.file).mesh(element)) == pytest.approx(volume, rel=1e-4)


def test_the_bevel_of_a_dapped_end_is_a_cut_of_its_own(model):
    body = model.body(model.elevation([(20, 300), *DAPPED[1:]], 300))
    assert [(cut.start, cut.end) for cut in body.cuts] == [(0, 20), (20, 250), (5750, 6000)]
    assert body.cuts[1] == Cut(20, 250, 0.5, 0, 300)


def test_a_duct_through_the_web_is_a_hole(model):
    element = model.holding(beam(model))
    model.opening(element, (2000, -200, 300), (2000, 200, 300), Circle(200))
    body = model.read(element)
    [cut] = body.cuts
    assert (body.section, cut.hole, cut.z_min, cut.z_max) == (BEAM, True, -300, 300)
    assert (cut.start, cut.end) == pytest.approx((1900, 2100), abs=4)
    assert cut.remaining == pytest.approx(400 / 600, abs=0.002)


def test_a_skew_hole_is_drawn_by_the_kernel(model):
    element = model.holding(beam(model))
    model.opening(element, (1700, -600, 200), (2300, 600, 400), Rectangle(100, 100))
    volume = 300 * 600 * 6000 - 100 * 100 * 300 * math.hypot(600, 1200, 200) / 1200
    geometry = Geometry(model.file)
    assert geometry.body(element, Kind.BEAM).volume == pytest.approx(volume, rel=1e-4)
    assert mesh_volume(geometry.mesh(element)) == pytest.approx(volume, rel=1e-4)
    assert geometry.mesh(element).vertices.max(axis=0) == pytest.approx(geometry.extent(element).high, abs=0.1)


def test_a_long_recess_is_the_section(model):
    body = model.body(model.boolean(beam(model), model.box((2000, -150, 450), (4000, 150, 600))))
    assert (body.section, body.varies, body.cuts) == (Section.rectangle(300, 450), True, ())
    assert body.frame.origin[2] == pytest.approx(225, abs=0.01)


@given(start=st.integers(0, 59), length=st.integers(1, 40), depth=st.integers(2, 50), top=st.booleans())
def test_no_loss_vanishes(start, length, depth, top):
    model = Solids()
    start, end, depth = 100 * start, min(100 * (start + length), 6000), 10 * depth
    low = 600 - depth if top else 0
    body = model.body(model.boolean(beam(model), model.box((start, -200, low), (end, 200, low + depth))))
    shares = [cut.remaining for cut in body.cuts if cut.start <= start and end <= cut.end]
    assert body.section.area * min(shares, default=1) == pytest.approx(300 * (600 - depth), abs=100)


def test_corbels_add_nothing_to_a_column(model):
    corbel = model.elevation([(200, 2500), (450, 2750), (450, 3000), (200, 3000)], 300)
    items = [model.box((-200, -150, 0), (200, 150, 6000)), corbel, model.box((-450, -150, 5600), (-200, 150, 6000))]
    body = model.body(*items, kind=Kind.COLUMN)
    assert (body.section, body.length, body.varies, body.cuts) == (Section.rectangle(300, 400), 6000, False, ())
    assert body.frame.origin == (0, 0, 0)


def test_a_corbel_does_not_hide_a_hole_beside_it(model):
    shaft = model.boolean(model.box((-200, -150, 0), (200, 150, 6000)), model.box((-50, -150, 2600), (50, 150, 2800)))
    body = model.body(shaft, model.box((200, -150, 2500), (450, 150, 3000)), kind=Kind.COLUMN)
    assert body.cuts == (Cut(2600, 2800, 0.75, -200, 200, hole=True),)


def test_a_stepped_column_gives_its_upper_part(model):
    body = model.body(
        model.box((0, 0, 0), (700, 400, 6000)), model.box((0, 0, 6000), (300, 400, 9000)), kind=Kind.COLUMN
    )
    assert (body.section, body.length, body.varies, body.cuts) == (Section.rectangle(300, 400), 9000, True, ())


def test_stretches_that_do_not_contain_each_other_give_what_they_share(model):
    lower, upper = model.box((-250, -150, 0), (250, 150, 3000)), model.box((-200, -200, 3000), (200, 200, 6000))
    body = model.body(lower, upper, kind=Kind.COLUMN)
    assert (body.section, body.varies, body.cuts) == (Section.rectangle(300, 400), True, ())


def test_a_column_cut_in_two_by_a_slab_is_one_member(model):
    pieces = model.box((0, 0, 0), (400, 400, 3000)), model.box((0, 0, 3250), (400, 400, 6000))
    body = model.body(*pieces, kind=Kind.COLUMN)
    assert (body.section, body.length, body.varies) == (Section.rectangle(400, 400), 6000, False)
    assert body.cuts == (Cut(3000, 3250, 0, 0, 0),)
    assert "250 mm apart" in body.notes[0]


@pytest.mark.parametrize("degrees", [15, 45, 70])
def test_mitred_ends_are_cuts(model, degrees):
    run = 150 / math.tan(math.radians(degrees))
    normal = (-math.sin(math.radians(degrees)), 0, math.cos(math.radians(degrees)))
    solid = model.boolean(model.along_x(Rectangle(100, 150), 4000), model.half_space((0, 0, -75), normal))
    body = model.body(solid, kind=Kind.BRACE)
    assert (body.section, body.length, body.varies) == (Section.rectangle(100, 150), 4000, False)
    assert [(cut.start, cut.end) for cut in body.cuts] == [(0, round(run, 1))]


def test_a_double_pitched_beam_gives_its_end_section(model):
    body = model.body(model.elevation([(0, 0), (12000, 0), (12000, 600), (6000, 975), (0, 600)], 300))
    assert (body.section, body.varies, body.cuts, body.frame.z) == (BEAM, True, (), (0, 0, 1))


def test_a_tapered_round_column_gives_its_top(model):
    def ring(radius):
        return [(radius * math.cos(a), radius * math.sin(a)) for a in np.linspace(0, math.tau, 25)[:-1]]

    cone = model.brep(lofted((0, ring(300)), (5000, ring(200))))
    body = model.body(cone, kind=Kind.COLUMN, x=(0, 0, 1), z=(1, 0, 0))
    assert (body.section, body.varies, body.length) == (Section.circle(400), True, 5000)
    assert body.frame.x == pytest.approx((0, 0, 1), abs=1e-6)


def test_a_tapered_plate_girder_is_not_taken_for_a_bent_one(model):
    def outline(h):
        right = [(100, 0), (100, 12), (4, 12), (4, h - 12), (100, h - 12), (100, h)]
        return right + [(-y, z) for y, z in reversed(right)]

    body = model.body(model.brep(lofted((0, outline(300)), (8000, outline(700)))))
    assert (body.section.shape, body.section.h, body.varies, body.cuts) == (Shape.I, 300, True, ())


def test_an_intersection_and_a_union(model):
    common = model.boolean(beam(model), model.box((1000, -500, 100), (9000, 500, 900)), operator="INTERSECTION")
    body = model.body(model.boolean(common, model.box((1000, -150, 0), (6000, 150, 100)), operator="UNION"))
    assert (body.section, body.length) == (BEAM, 5000)


def arc(rise):
    return [(x, rise * (1 - (x / 3000 - 1) ** 2)) for x in range(0, 6001, 500)]


@pytest.mark.parametrize(
    "line", [arc(100), arc(1500), [(0, 0), (3000, 0), (6000, 900)], [(0, 0), (2800, 0), (3200, 300), (6000, 300)]]
)
@pytest.mark.parametrize("in_plan", [False, True])
def test_curved_and_cranked_members_are_refused(model, line, in_plan):
    stations = [(x, rectangle(300, 600, *((offset, 0) if in_plan else (0, offset)))) for x, offset in line]
    with pytest.raises(Unreadable) as refusal:
        model.body(model.brep(lofted(*stations)))
    assert refusal.value.reason.code == "curved"


def test_a_camber_is_noted(model):
    body = model.body(model.brep(lofted(*((x, rectangle(300, 600, z=z)) for x, z in arc(12)))))
    assert body.section.label == "300 x 600"
    assert body.cuts == ()
    assert "taken as straight" in body.notes[0]


def test_a_revolved_beam_is_meshed_by_the_kernel_and_found_curved():
    model = Solids(unit="m")
    axis = model.file.createIfcAxis1Placement(model.point((5000, 0, 0)), model.direction((0, 1, 0)))
    solid = model.file.createIfcRevolvedAreaSolid(model.profile(Rectangle(300, 600)), model.axes(), axis, 1.0)
    element = model.holding(solid, z=(1, 0, 0), x=(0, 1, 0))
    assert mesh_volume(Geometry(model.file).mesh(element)) == pytest.approx(300 * 600 * 5000, rel=0.01)
    with pytest.raises(Unreadable, match="curved"):
        model.read(element)


def test_a_tapered_extrusion_is_meshed_by_the_kernel():
    model = Solids(unit="ft")
    foot, top = model.profile(Rectangle(400, 600)), model.profile(Rectangle(400, 450))
    solid = model.file.createIfcExtrudedAreaSolidTapered(
        foot, None, model.direction((0, 0, 1)), model.length(5000), top
    )
    body = model.body(solid, kind=Kind.COLUMN)
    assert (body.section, body.length, body.varies) == (Section.rectangle(400, 450), 5000, True)


def test_grouting_ducts_stay_in_the_section(model):
    ducts = [rectangle(50, 50, y, z) for y in (-80, 80) for z in (-130, 130)]
    foot = model.extrusion(Polygon(rectangle(300, 400), ducts), 1400)
    body = model.body(foot, model.box((-150, -200, 1400), (150, 200, 5000)), kind=Kind.COLUMN)
    assert (body.section.shape, body.section.area, body.varies) == (Shape.RECTANGLE, 110_000, True)
    assert (body.section.dimension("voids_b"), body.section.dimension("voids_h")) == (100, 100)


def test_a_cut_knows_what_is_left_in_the_axes_of_its_member(model):
    notched = model.boolean(beam(model), model.box((3000, 50, 500), (3100, 150, 600)))
    [cut] = model.body(notched).cuts
    [ring] = cut.left
    assert {(50, 300), (50, 200), (150, 200), (150, -300), (-150, -300), (-150, 300)} <= set(ring)
    assert (150, 300) not in ring
