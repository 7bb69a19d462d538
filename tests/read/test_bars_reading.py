"""The many ways in which a file can hold one bar. Expected figures follow by hand from the coordinates."""

import math

import pytest

from ifcdesign.read.ifc.bars import attach_bars
from ifcdesign.read.ifc.geometry import Geometry
from ifcdesign.read.project import Project
from ifcdesign.structure.cage import Bar
from ifcdesign.structure.origin import Source
from ifcdesign.structure.section import Section
from ifcdesign.structure.settings import Settings
from samples.ifc_builder import Circle, Polygon, Rectangle
from tests.read.bar_models import Site, brep, closed_link, reinforced_beam, triangulated, tube

STRAIGHT = [(100, 0, -200), (3900, 0, -200)]
# A straight of 3700, a quarter circle of radius 100 and a leg of 200. The run reaches to the corner.
HOOKED = Bar(0, -200, 20, 100, 3900, 0, pytest.approx(50 * math.pi + 100, abs=0.3))


def middle_bars(site):
    beam = site.first()
    assert beam.unread_bars is None
    return [bar for bar in beam.modelled.bars if bar.y == 0]


def indexed(site):
    bend = 100 * math.sqrt(0.5)
    corners = [(100, 0, -200), (3800, 0, -200), (3800 + bend, 0, -100 - bend), (3900, 0, -100), (3900, 0, 100)]
    points = site.file.createIfcCartesianPointList3D([[site.model.length(mm) for mm in p] for p in corners])
    parts = [site.file.createIfcLineIndex((1, 2)), site.file.createIfcArcIndex((2, 3, 4))]
    return site.file.createIfcIndexedPolyCurve(points, [*parts, site.file.createIfcLineIndex((4, 5))])


def composite(site, by_points=False, backwards=False, leg_at=3900, quarter=math.pi / 2):
    file, model = site.file, site.model

    def trimmed(basis, parameters, points, sense=True):
        trims = map(model.point, points) if by_points else map(file.createIfcParameterValue, parameters)
        return file.createIfcTrimmedCurve(basis, *([trim] for trim in trims), sense, "UNSPECIFIED")

    line = file.createIfcLine(model.point((0, 0, -200)), file.createIfcVector(model.direction((1, 0, 0)), 2.0))
    straight = trimmed(line, (model.length(50), model.length(1900)), [(100, 0, -200), (3800, 0, -200)])
    circle = file.createIfcCircle(model.axes((3800, 0, -100), z=(0, -1, 0)), model.length(100))
    order = -1 if backwards else 1
    arc = trimmed(circle, (3 * quarter, 0.0)[::order], [(3800, 0, -200), (3900, 0, -100)][::order], not backwards)
    leg = file.createIfcPolyline([model.point((leg_at, 0, z)) for z in (-100, 100)[::order]])
    senses = (True, not backwards, True)
    pieces = zip(senses, (straight, arc, leg), strict=True)
    return file.createIfcCompositeCurve([file.createIfcCompositeCurveSegment("CONTINUOUS", *p) for p in pieces], False)


@pytest.mark.parametrize("unit", ["mm", "m", "ft"])
@pytest.mark.parametrize("options", [{}, {"by_points": True}, {"backwards": True}])
def test_a_composite_curve(unit, options):
    site = reinforced_beam(schema="IFC2X3", unit=unit)
    site.element([site.swept(composite(site, **options), 20, 0.0, site.model.length(4057.08))])
    assert middle_bars(site) == [HOOKED]


def test_arcs_in_degrees():
    site = reinforced_beam()
    file, units = site.file, site.model.project.UnitsInContext
    factor = file.createIfcMeasureWithUnit(file.createIfcPlaneAngleMeasure(math.pi / 180), units.Units[1])
    exponents = file.createIfcDimensionalExponents(0, 0, 0, 0, 0, 0, 0)
    units.Units = [units.Units[0], file.createIfcConversionBasedUnit(exponents, "PLANEANGLEUNIT", "DEGREE", factor)]
    site.element([site.swept(composite(site, quarter=90.0), 20)])
    assert middle_bars(site) == [HOOKED]


@pytest.mark.parametrize("end", [None, 1.0, 3.0, 92.0, 4057.08], ids=["none", "one", "segments", "degrees", "length"])
def test_every_way_to_say_the_whole_curve(end):
    site = reinforced_beam()
    site.element([site.swept(indexed(site), 20, end and 0.0, end)])
    assert middle_bars(site) == [HOOKED]


@pytest.mark.parametrize(("start", "end"), [(0.25, 0.75), (950.0, 2850.0)])
def test_a_part_of_a_polyline(start, end):
    site = reinforced_beam()
    site.element([site.solid(STRAIGHT, 20, start, end)])
    assert middle_bars(site) == [Bar(0, -200, 20, 1050, 2950)]


def test_a_polyline_with_fillets():
    site = reinforced_beam()
    curve = site.file.createIfcPolyline([site.model.point(p) for p in [*STRAIGHT, (3900, 0, 100)]])
    site.element([site.file.createIfcSweptDiskSolidPolygonal(curve, 10.0, FilletRadius=100.0)])
    assert middle_bars(site) == [HOOKED]


@pytest.mark.parametrize(
    "profile",
    [Circle(20), Polygon([(10 * math.cos(k * math.pi / 6), 10 * math.sin(k * math.pi / 6)) for k in range(12)])],
)
def test_a_round_extrusion(profile):
    site = reinforced_beam(unit="m")
    site.element([site.model.extrusion(profile, 3800, origin=STRAIGHT[0], z=(1, 0, 0), x=(0, 1, 0))])
    assert middle_bars(site) == [Bar(0, -200, 20, 100, 3900)]


@pytest.mark.parametrize("solid", [brep, triangulated])
@pytest.mark.parametrize("sides", [6, 12])
@pytest.mark.parametrize("unit", ["mm", "m"])
def test_a_cage_of_faceted_bars(solid, sides, unit):
    site = Site(unit=unit)
    site.beam()
    corners = [(0, y, z) for y in (-104, 104) for z in (-204, 204)]
    site.mapped(solid(site, *tube([(30, 0, 0), (3970, 0, 0)], 16, sides)), corners)
    link = [(0, y, z) for y, z in [(-116, 216), (-116, -216), (116, -216), (116, 216)]]
    site.mapped(solid(site, *tube(link, 8, sides)), [(x, 0, 0) for x in range(100, 4000, 200)])
    cage = site.cage()
    assert (cage.bars, cage.cover) == (reinforced_beam().cage().bars, 30)
    assert cage.summary == "bottom 2T16, top 2T16, links T8-200"


def test_a_bar_in_several_items_is_one_bar():
    site = reinforced_beam()
    model = site.model
    straight = model.extrusion(Circle(20), 3700, origin=(100, 0, -200), z=(1, 0, 0), x=(0, 1, 0))
    # The profile's x is the site's Y, and its y the site's Z.
    hinge = site.file.createIfcAxis1Placement(model.point((0, 100, 0)), model.direction((-1, 0, 0)))
    place = model.axes((3800, 0, -200), z=(1, 0, 0), x=(0, 1, 0))
    bend = site.file.createIfcRevolvedAreaSolid(model.profile(Circle(20)), place, hinge, math.pi / 2)
    site.element([straight, bend, site.solid([(3900, 0, 100), (3900, 0, -100)], 20)])
    assert middle_bars(site) == [HOOKED]


def test_a_copy_within_one_element_is_no_continuation():
    site = reinforced_beam()
    site.element([site.solid(STRAIGHT, 20), site.solid(STRAIGHT, 20)])
    assert middle_bars(site) == [Bar(0, -200, 20, 100, 3900)]


def test_a_round_profile_swept_along_a_curve():
    site = reinforced_beam()
    sweep = {"Directrix": indexed(site), "FixedReference": site.model.direction((0, 1, 0))}
    site.element([site.file.createIfcFixedReferenceSweptAreaSolid(site.model.profile(Circle(20)), **sweep)])
    assert middle_bars(site) == [HOOKED]


def test_a_mesh_has_the_size_of_each_wire():
    site = Site()
    site.beam()
    along = [site.solid([(30, y, z), (3970, y, z)], 14) for y in (-104, 104) for z in (-204, 204)]
    across = [site.solid([(x, y, z) for y, z in closed_link()], 9) for x in range(100, 4000, 200)]
    sizes = {"LongitudinalBarNominalDiameter": 12.0, "TransverseBarNominalDiameter": 8.0}
    site.element([*along, *across], "IfcReinforcingMesh", **sizes)
    assert site.cage().summary == "bottom 2T12, top 2T12, links T8-200"


@pytest.mark.parametrize(("name", "count"), [("Rebar Bar:T20", 1), ("Rebar Coupler", 0), ("Conduit", 0)])
def test_a_proxy_is_a_bar_by_its_name(name, count):
    site = reinforced_beam()
    site.bar(STRAIGHT, 20, ifc_class="IfcBuildingElementProxy", name=name)
    assert len(middle_bars(site)) == count


@pytest.mark.parametrize(
    ("unit", "nominal", "size", "expected"),
    [
        ("mm", 20.0, "16", 16),
        ("mm", 20.0, "T16", 16),
        ("mm", 16.0, None, 16),
        ("mm", 25.0, None, 20),
        ("mm", 0.0, None, 20),
        ("mm", 0.016, None, 16),
        ("mm", None, "#6", 20),
        ("m", 16.0, None, 16),
        ("m", 0.016, None, 16),
        ("in", 0.75, None, 19.05),
    ],
)
def test_the_least_size_holds(unit, nominal, size, expected):
    site = reinforced_beam(unit=unit)
    bar = site.bar(STRAIGHT, 20, NominalDiameter=nominal)
    if size:
        site.model.properties(bar, "Tekla Reinforcement", {"Size": size})
    assert [bar.diameter for bar in middle_bars(site)] == [expected]


def graded(material=None, **fields):
    site = Site()
    site.beam(**fields)
    return site, site.corner_bars(material=material)


def test_a_grade_is_read_wherever_it_is():
    by_material, _ = graded("B400B")
    by_type, bars = graded()
    by_type.model.element_type("IfcReinforcingBarType", "16 CA-60", [bars])
    by_property, bars = graded()
    by_property.model.properties(bars, "Tekla Reinforcement", {"Grade": "A500HW"})
    by_attribute, bars = graded()
    bars.SteelGrade = "B550B"
    beams = [site.first() for site in (by_material, by_type, by_property, by_attribute)]
    assert [beam.modelled.f_yk for beam in beams] == [400, 600, 500, 550]
    assert {beam.origins["f_yk_MPa"].source for beam in beams} == {Source.MODEL}


def test_no_grade_is_an_assumption():
    beam = graded("Steel")[0].first()
    assert (beam.modelled.f_yk, beam.origins["f_yk_MPa"].source) == (500, Source.ASSUMED)
    assert "assumed" in beam.modelled.notes[0]


def test_the_setting_wins_over_the_bars():
    beam = graded("B500B", settings=Settings(f_yk_MPa=450))[0].first()
    assert (beam.modelled.f_yk, beam.modelled.notes) == (450, ())


def test_the_project_can_name_the_grade_of_a_material():
    site, _ = graded("Our bars")
    (beam,), _ = attach_bars(site.file, Geometry(site.file), site.members, Project(materials={"our bars": "B400B"}))
    assert beam.modelled.f_yk == 400


def test_mixed_grades_take_the_lowest():
    site = reinforced_beam()
    site.bar(STRAIGHT, 20, material="B400B")
    assert site.cage().f_yk == 400


def square_brep(site):
    return brep(site, *tube(STRAIGHT, 20, sides=4))


def without_radius(site):
    solid = site.solid(STRAIGHT, 20)
    solid.Radius = 0.0
    return solid


FAULTY = {
    "square faces": square_brep,
    "square profile": lambda site: site.model.extrusion(
        Rectangle(20, 20), 900, origin=STRAIGHT[0], z=(1, 0, 0), x=(0, 1, 0)
    ),
    "broken curve": lambda site: site.swept(composite(site, leg_at=3850), 20),
    "unclear part": lambda site: site.swept(indexed(site), 20, 0.5, 2.0),
    "no length": lambda site: site.solid([STRAIGHT[0], STRAIGHT[0]], 20),
    "no radius": without_radius,
    "too thick": lambda site: site.solid(STRAIGHT, 20_000),
}


@pytest.mark.parametrize("fault", FAULTY)
def test_a_bar_that_cannot_be_read_marks_only_the_member_that_it_is_in(fault):
    site = reinforced_beam(turn=40)
    site.member(site.members[0].kind, (0, 500, 0), (4000, 500, 0), Section.rectangle(300, 500), (0, 0, 1))
    bar = site.element([FAULTY[fault](site)])
    (beam, neighbour), notices = site.attach()
    assert beam.unread_bars.code == "unread_bars"
    assert bar.GlobalId in beam.unread_bars.text
    assert beam.modelled == reinforced_beam().cage()
    assert (neighbour.unread_bars, notices) == (None, ())


def test_a_bar_with_no_solid_goes_with_its_cast_unit():
    site = Site()
    site.model.assembly("Cast unit", [site.beam(), site.element([])])
    assert "no solid" in site.first().unread_bars.text


def test_a_bar_with_no_solid_and_no_cast_unit_is_a_notice():
    site = reinforced_beam()
    site.element([])
    (beam,), (notice,) = site.attach()
    assert (beam.unread_bars, notice.code) == (None, "unread_bars")
