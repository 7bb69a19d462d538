"""One member reads the same however it is built. Expected values are the sizes that it was built with."""

import math
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from ifcdesign.read.ifc.geometry import Geometry
from ifcdesign.structure.member import Kind
from ifcdesign.structure.section import Section, Shape
from samples.ifc_builder import Circle, Polygon, Rectangle
from tests.read.solids import Solids, lofted, mesh_volume, rectangle

LENGTH = 5400
OUTLINES = {
    Shape.RECTANGLE: rectangle(380, 480),
    Shape.L: [(0, 0), (530, 0), (530, 215), (380, 215), (380, 580), (0, 580)],
    Shape.LEDGE: [(0, 0), (680, 0), (680, 260), (530, 260), (530, 780), (150, 780), (150, 260), (0, 260)],
    Shape.CHANNEL: [(0, 0), (80, 0), (80, 11.5), (6.5, 11.5), (6.5, 188.5), (80, 188.5), (80, 200), (0, 200)],
}


def faces(outline):
    return lofted((0, outline), (LENGTH, outline))


def sideways(model, outline):
    """Plates extruded across the member, as Revit does with joined beams."""
    ys, solids = sorted({y for y, _ in outline}), []
    polygon = shapely.Polygon(outline)
    for low, high in pairwise(ys):
        strip = polygon.intersection(shapely.box(low, -1e4, high, 1e4))
        for _, z_min, _, z_max in (part.bounds for part in shapely.get_parts(strip) if part.area):
            solids.append(model.box((0, low, z_min), (LENGTH, high, z_max)))
    return solids


WAYS = {
    "extrusion": lambda m, o: [m.along_x(Polygon(o), LENGTH)],
    "backwards": lambda m, o: [
        m.extrusion(Polygon([(-y, z) for y, z in o]), LENGTH, origin=(LENGTH, 0, 0), z=(-1, 0, 0), x=(0, -1, 0))
    ],
    "sideways": sideways,
    "halves": lambda m, o: [m.along_x(Polygon(o), 2000), m.along_x(Polygon(o), LENGTH - 2000, 2000)],
    "clipped": lambda m, o: [m.boolean(m.along_x(Polygon(o), 9000), m.half_space((LENGTH, 0, 0), (1, 0, 0)))],
    "difference": lambda m, o: [
        m.boolean(m.along_x(Polygon(o), LENGTH + 700), m.along_x(Polygon(o), 700, start=LENGTH))
    ],
    "brep": lambda m, o: [m.brep(faces(o))],
    "surfaces": lambda m, o: [m.surface_model(faces(o))],
    "triangles": lambda m, o: [m.triangulated(faces(o))],
    "polygons": lambda m, o: [m.polygonal(faces(o))],
    "scaled": lambda m, o: [m.mapped(m.along_x(Polygon([(y / 2, z / 2) for y, z in o]), LENGTH / 2), scale=2.0)],
    "mirrored": lambda m, o: [m.mapped(m.along_x(Polygon([(-y, z) for y, z in o]), LENGTH), mirrored=True)],
}


@settings(max_examples=150)
@given(
    way=st.sampled_from(sorted(WAYS)),
    shape=st.sampled_from(sorted(OUTLINES)),
    schema=st.sampled_from(["IFC2X3", "IFC4", "IFC4X3"]),
    unit=st.sampled_from(["mm", "m", "ft", "in"]),
    turn=st.floats(-89, 89),
    slope=st.sampled_from([0, 0.05, -0.6]),
    site=st.sampled_from([(0, 0, 0), (219_897_123.4, 907_160_456.7, 31_000)]),
)
def test_one_beam_built_in_many_ways(way, shape, schema, unit, turn, slope, site):
    if way in ("triangles", "polygons") and schema == "IFC2X3":
        schema = "IFC4"
    model = Solids(schema, unit, site_offset=site, site_turn_degrees=turn)
    rise, run = math.sin(slope), math.cos(slope)
    element = model.holding(*WAYS[way](model, OUTLINES[shape]), x=(run, 0, rise), z=(-rise, 0, run))
    plain = Solids()
    expected = plain.body(plain.along_x(Polygon(OUTLINES[shape]), LENGTH)).section
    drawn = Section.of(shape, [OUTLINES[shape]])

    body = model.read(element)

    assert body.section == expected
    assert hash(body.section) == hash(expected)
    assert (body.section.shape, body.section.rings) == (shape, drawn.rings)
    assert (body.length, body.varies, body.cuts, body.notes) == (LENGTH, False, (), ())
    assert body.volume == pytest.approx(drawn.area * LENGTH, rel=1e-3)
    heading = math.radians(turn)
    assert body.frame.x == pytest.approx((run * math.cos(heading), run * math.sin(heading), rise), abs=1e-6)
    y, z = drawn.rings[0][0]
    corner = Geometry(model.file).placement(element) @ (0, *OUTLINES[shape][0], 1)
    assert body.frame.to_world(np.array([0, y, z])) == pytest.approx(corner[:3], abs=0.02)


@given(way=st.sampled_from(sorted(WAYS)), unit=st.sampled_from(["mm", "ft"]), turn=st.floats(0, 360))
def test_one_column_built_in_many_ways(way, unit, turn):
    model = Solids("IFC4", unit, site_offset=(2e8, 9e8, 0), site_turn_degrees=turn)
    element = model.holding(*WAYS[way](model, rectangle(480, 380)), x=(0, 0, -1), z=(1, 0, 0), origin=(0, 0, LENGTH))

    body = model.read(element, Kind.COLUMN)

    assert (body.section, body.length) == (Section.rectangle(380, 480), LENGTH)
    assert body.frame.x == pytest.approx((0, 0, 1), abs=1e-6)
    assert body.frame.origin == pytest.approx((2e8, 9e8, 0), abs=0.02)
    assert abs(np.dot(body.frame.z, (-math.sin(math.radians(turn)), math.cos(math.radians(turn)), 0))) > 0.999999
    assert body.frame.z[1] > 1e-4 or body.frame.z[0] > 0.999
    assert np.linalg.det(body.frame.axes) == pytest.approx(1)


@pytest.mark.parametrize("way", sorted(WAYS))
def test_extent_and_mesh_follow_the_solid_on_a_turned_site(way):
    model = Solids("IFC4", "m", site_offset=(2e8, 9e8, 0), site_turn_degrees=68)
    element = model.holding(*WAYS[way](model, OUTLINES[Shape.L]))
    geometry = Geometry(model.file)
    extent = geometry.extent(element)
    assert extent.sizes == pytest.approx((LENGTH + 700 * (way == "difference"), 580, 530), abs=0.01)
    assert abs(extent.axes[0] @ (math.cos(math.radians(68)), math.sin(math.radians(68)), 0)) == pytest.approx(1)
    assert (extent.low[2], extent.high[2], extent.centre[2]) == pytest.approx((0, 580, 290), abs=0.01)
    assert mesh_volume(geometry.mesh(element)) == pytest.approx((380 * 580 + 150 * 215) * LENGTH, rel=1e-4)


@pytest.mark.parametrize(("turn", "z"), [(0, (0, 1)), (30, (-0.5, 0.866)), (60, (0.5, 0.866)), (180, (0, 1))])
def test_a_square_column_has_z_nearest_to_world_y(turn, z):
    model = Solids(site_turn_degrees=turn)
    body = model.read(model.column("C", (0, 0, 0), (0, 0, 3000), Rectangle(400, 400)), Kind.COLUMN)
    assert body.frame.z == pytest.approx((*z, 0), abs=1e-3)


def test_a_column_that_is_stiff_along_world_x_has_z_towards_positive_x():
    model = Solids()
    body = model.read(model.column("C", (0, 0, 0), (0, 0, 3000), Rectangle(600, 300)), Kind.COLUMN)
    assert (body.frame.z, body.frame.y, body.section.b) == ((1, 0, 0), (0, -1, 0), 300)


def test_a_wide_beam_keeps_z_up_and_starts_at_its_lower_end():
    model = Solids()
    body = model.read(model.beam("B", (0, 6000, 0), (0, 1000, 0), Rectangle(600, 300)))
    assert (body.frame.origin, body.frame.x, body.frame.z) == ((0, 1000, 0), (0, 1, 0), (0, 0, 1))
    assert body.section == Section.rectangle(600, 300)


def test_a_pedestal_stands_upright_although_it_is_wider_than_high():
    model = Solids()
    body = model.body(model.box((0, 0, 0), (900, 700, 400)), kind=Kind.COLUMN)
    assert (body.section, body.length) == (Section.rectangle(700, 900), 400)


def test_the_name_tells_which_way_a_stub_beam_runs():
    model = Solids()
    body = model.body(model.box((0, 0, 0), (450, 600, 800)), profile="800*600")
    assert (body.section, body.length) == (Section.rectangle(600, 800), 450)


def test_a_stub_shorter_than_it_is_wide_runs_along_its_own_sides():
    model = Solids()
    body = model.body(model.along_x(Polygon(OUTLINES[Shape.LEDGE]), 600))
    assert (body.section.shape, body.length) == (Shape.LEDGE, 600)


def test_an_upright_stub_of_channel_is_not_sliced_sideways_for_being_called_a_beam():
    model = Solids()
    body = model.body(model.extrusion(Polygon(OUTLINES[Shape.CHANNEL]), 570))
    assert (body.section.shape, body.length) == (Shape.CHANNEL, 570)


@pytest.mark.parametrize("facets", [12, 16, 32, 180])
def test_a_faceted_round_column_has_its_true_diameter(facets):
    ring = [(200 * math.cos(a), 200 * math.sin(a)) for a in np.linspace(0.1, 0.1 + math.tau, facets + 1)[:-1]]
    model = Solids(unit="m")
    upright = {"kind": Kind.COLUMN, "x": (0, 0, 1), "z": (1, 0, 0)}
    assert model.body(model.triangulated(faces(ring)), **upright).section == Section.circle(400)
    assert model.body(model.along_x(Circle(400), 3000), **upright).section == Section.circle(400)


def test_a_slanted_extrusion_is_measured_square_to_its_own_direction():
    model = Solids()
    solid = model.extrusion(Rectangle(500, 300), 6000)
    solid.ExtrudedDirection = model.direction((0.6, 0, 0.8))
    body = model.body(solid, kind=Kind.COLUMN)
    assert (body.section, body.length) == (Section.rectangle(300, 400), 6000 + 500 * 0.6)
    assert [(cut.start, cut.end) for cut in body.cuts] == [(0, 300), (6000, 6300)]


def test_items_come_with_the_matrix_from_file_units_to_world_mm():
    model = Solids(unit="m")
    solid = model.along_x(Rectangle(10, 10), 100)
    element = model.holding(model.mapped(solid, scale=2.0, origin=(0, 500, 0)), origin=(3000, 0, 0))
    [(item, matrix)] = Geometry(model.file).items(element)
    assert item == solid
    assert matrix @ (0.1, 0, 0, 1) == pytest.approx((3200, 500, 0, 1))


def test_a_column_placed_on_a_grid():
    model = Solids("IFC4")
    file = model.file

    def axis(start, end):
        return file.createIfcGridAxis(None, file.createIfcPolyline([model.point(start), model.point(end)]), True)

    u, v = axis((0, 4000), (9000, 4000)), axis((6000, 0), (6000, 9000))
    model.element("IfcGrid", "Grid", origin=(100, 0, 0), UAxes=[u], VAxes=[v])
    column = model.column("C", (0, 0, 0), (0, 0, 3000), Rectangle(300, 300))
    crossing = file.createIfcVirtualGridIntersection([u, v], [50.0, 20.0, 500.0])
    column.ObjectPlacement = file.createIfcGridPlacement(PlacementLocation=crossing)
    assert model.read(column, Kind.COLUMN).frame.origin == (6080, 4050, 500)


def test_equal_solids_keep_their_own_places_and_openings():
    model = Solids()
    plain, turned, pierced = (
        model.holding(model.box((0, 0, 0), (4000, 1200, 200)), **placement)
        for placement in ({}, {"origin": (0, 5000, 3000), "x": (0, 1, 0)}, {})
    )
    opening = model.element("IfcOpeningElement", "O", [model.box((1000, 200, -10), (1500, 600, 210))])
    model.file.createIfcRelVoidsElement("0" * 22, None, None, None, pierced, opening)
    geometry = Geometry(model.file)
    volumes = [geometry.volume(element) for element in (plain, turned, pierced)]
    assert volumes == pytest.approx([960e6, 960e6, 960e6 - 500 * 400 * 200], rel=1e-5)
    for element, low, high in ((plain, (0, 0, 0), (4000, 1200, 200)), (turned, (-1200, 5000, 3000), (0, 9000, 3200))):
        extent, vertices = geometry.extent(element), geometry.mesh(element).vertices
        assert (*extent.low, *extent.high) == pytest.approx((*low, *high))
        assert (*vertices.min(axis=0), *vertices.max(axis=0)) == pytest.approx((*low, *high))


@pytest.mark.parametrize("thickness", [0.7, 38.1, 158.75])
def test_the_volume_of_a_deck_has_its_true_thickness(thickness):
    model = Solids()
    deck = model.holding(model.box((0, 0, 0), (9000, 6000, thickness)))
    assert Geometry(model.file).volume(deck) == pytest.approx(9000 * 6000 * thickness, rel=1e-9)
