"""Every expected value is a hand calculation, in kN and m."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ifcdesign.analysis.surroundings import surroundings_of
from ifcdesign.read.ifc.building import read_building
from ifcdesign.read.ifc.file import open_model
from ifcdesign.read.project import Project
from samples.ifc_builder import Rectangle
from tests.analysis.take_down.buildings import PLAIN, Sketch, Taken, near, regular_frame

CONTINUOUS = '[[members]]\nselect = "IfcBeam"\ncontinuity = "continuous"\n'


@pytest.mark.parametrize("gap", [0, 200, 220])
def test_the_columns_of_a_regular_frame_carry_their_tributary_areas(tmp_path, gap):
    taken = Taken(regular_frame(Sketch(), gap=gap), tmp_path)
    x_beam, y_beam, column = 3.75 * (6 - gap / 500), 3.75 * (5 - gap / 500), 12
    hand = {"C011": (30, 1, 1), "C010": (15, 1, 0.5), "C001": (15, 0.5, 1), "C000": (7.5, 0.5, 0.5)}
    for name, (area, x_beams, y_beams) in hand.items():
        assert taken.load(name, "Q") == near(2 * 2 * area)
        assert taken.load(name, "G") == near(2 * (5 * area + x_beams * x_beam + y_beams * y_beam + column))
    assert taken.lost() < 1e-6
    assert not taken.analysis.obstacles


@settings(max_examples=5)
@given(st.floats(0, 360), st.floats(-1e8, 1e8), st.sampled_from(["m", "ft", "in"]))
def test_forces_are_the_same_when_turned_moved_or_in_other_units(tmp_path_factory, turn, offset, unit):
    folder = tmp_path_factory.mktemp("frame")
    plain = Taken(regular_frame(Sketch()), folder)
    moved = Taken(regular_frame(Sketch(unit=unit, site_offset=(offset, -offset, 777), site_turn_degrees=turn)), folder)
    for name in plain.ids.keys() - {"S0", "S1"}:
        component = "N" if name.startswith("C") else "My"
        assert abs(moved.diagram(name, "G", component)).max() == near(
            abs(plain.diagram(name, "G", component)).max(), 2e-3
        )


def test_a_beam_under_a_two_way_slab_takes_a_trapezoid(tmp_path):
    taken = Taken(regular_frame(Sketch(), storeys=1, gap=0), tmp_path)
    assert taken.bearing("S0", "X001", "Q") == near(2 * 2 * (6 + 1) / 2 * 2.5)
    assert taken.bearing("S0", "Y010", "Q") == near(2 * 2 * 5 * 2.5 / 2)


def test_a_stated_span_loads_only_the_beams_across_it(tmp_path):
    taken = Taken(regular_frame(Sketch(), storeys=1), tmp_path, PLAIN + 'span = "y"\n')
    assert taken.bearing("S0", "X001", "Q") == near(2 * 6 * 5)
    assert taken.diagram("X001", "Q", "My").max() == near(10 * 5.6**2 / 8)
    assert taken.cases("Y010") == ["G"]
    assert taken.obstacle("Y010") is None


def test_hollow_cores_span_along_their_length_past_a_side_wall(tmp_path):
    sketch = Sketch()
    sketch.panel("W1", (0, 0), (4800, 0))
    sketch.panel("W2", (0, 7000), (4800, 7000))
    sketch.panel("side", (-100, 100), (-100, 6900))
    for k in range(4):
        sketch.floor(f"Hollow core {k}", 1200 * k, 40, 1200 * (k + 1), 6960, top=3265, thickness=265)
    taken = Taken(sketch, tmp_path)
    assert taken.load("W1", "Q") == near(2 * 4.8 * 6.92 / 2)
    assert taken.load("W1", "G") == near(72 + 0.6 * 25 * 0.265 * 4.8 * 6.92 / 2)
    assert taken.cases("side") == ["G"]
    # The seat is the inner 60 mm of the wall.
    assert abs(taken.diagram("W1", "Q", "Mz")[-1]) == near(33.2 * 0.07)


def test_a_cantilever_slab_loads_its_support_by_the_lever_rule(tmp_path):
    sketch = Sketch()
    sketch.panel("back", (0, 0), (0, 4000))
    sketch.panel("front", (5000, 0), (5000, 4000))
    sketch.floor("S", 0, 0, 7000, 4000)
    taken = Taken(sketch, tmp_path, PLAIN + 'span = "x"\n')
    assert taken.load("front", "Q") == near(56 * 3.5 / 5)
    (span,) = taken.path.spans
    assert (span.span, span.overhang, span.one_way) == (near(5000), near(2000), True)
    assert {case.name: size for case, size in span.pressures.items()} == {"G": near(5e-3), "Q": near(2e-3)}


def test_an_opening_takes_its_load_away_and_a_flat_slab_bends_its_columns(tmp_path):
    sketch = Sketch()
    for k, (x, y) in enumerate([(0, 0), (6000, 0), (0, 6000), (6000, 6000)]):
        sketch.post(f"C{k}", x, y)
    slab = sketch.floor("S", 0, 0, 6000, 6000)
    sketch.opening(slab, (1500, 1500, 2900), (1500, 1500, 3300), Rectangle(1000, 2000))
    taken = Taken(sketch, tmp_path)
    assert [taken.load(f"C{k}", "Q") for k in range(4)] == [near(14), near(18), near(18), near(18)]
    column, strip = 4 * 0.4**4 / 12 / 3, 0.2**3 / 6
    assert abs(taken.diagram("C3", "Q", "My")[-1]) == near(2 / 3 * 18 * 1.5 * column / (column + strip))


def test_a_corbel_bends_the_column_most_with_one_side_loaded(tmp_path):
    taken = Taken(regular_frame(Sketch(), storeys=1), tmp_path, PLAIN + 'span = "y"\n')
    # The beams along X bear 100 mm off the faces, and stretch the other face of an edge column.
    assert taken.diagram("C001", "Q", "Mz") * taken.diagram("C021", "Q", "Mz") == near(-((30 * 0.3) ** 2), 0.04)
    assert abs(taken.diagram("C011", "Q", "Mz")).max() < 0.01
    assert abs(taken.diagram("C011", "Q on one side", "Mz")[-1]) == near(30 * 0.3)
    assert taken.load("C011", "Q on one side") == near(30)


def test_a_load_towards_z_gives_a_positive_moment_about_y(tmp_path):
    taken = Taken(regular_frame(Sketch(), storeys=1), tmp_path, PLAIN + 'span = "x"\n')
    assert taken.diagram("C010", "Q", "My")[-1] == near(30 * 0.3)


def test_a_column_through_two_storeys_shares_the_moment_of_the_floor(tmp_path):
    sketch = Sketch()
    for x in (0, 6000):
        sketch.post(f"C{x}", x, 0, 0, 5500)
    for top in (3000, 5500):
        sketch.girder(f"B{top}", (200, 0), (5800, 0), top)
    taken = Taken(sketch, tmp_path, '[[members]]\nselect = "IfcBeam"\nline_loads = "Q 10"\n')
    assert taken.diagram("C0", "Q", "N").tolist() == near([-56, -56, -28, -28])
    assert abs(taken.diagram("C0", "Q", "Mz")).tolist() == near([4.2, 4.2, 4.2, 8.4])


def two_spans(material="C30/37"):
    sketch = Sketch()
    for k in range(3):
        sketch.panel(f"W{k}", (6000 * k, -1000), (6000 * k, 1000), top=2500)
    for k in range(2):
        sketch.girder(f"B{k}", (6000 * k - 100 * (k == 0), 0), (6000 * (k + 1) + 100 * k, 0), material=material)
    return sketch


@pytest.mark.parametrize(("material", "setting"), [("C30/37", CONTINUOUS), ("Ortbeton C30/37", "")])
def test_a_continuous_beam_has_the_moments_of_the_textbook(tmp_path, material, setting):
    taken = Taken(two_spans(material), tmp_path, setting + '[[members]]\nselect = "IfcBeam"\nline_loads = "Q 10"\n')
    assert taken.diagram("B0", "Q", "My").min() == near(-10 * 36 / 8)
    assert taken.load("W1", "Q") == near(1.25 * 60)
    one_span = max(taken.diagram("B0", case, "My")[2] for case in taken.cases("B0") if case != "G")
    assert one_span == near(10 * 36 / 8 - 10 * 36 / 32)


@pytest.mark.parametrize(
    ("head", "setting", "share"), [(2500, "", 1.25), (2500, 'continuity = "simple"', 1), (3000, "", 1)]
)
def test_a_beam_in_one_piece_goes_on_over_a_column_but_not_through_one(tmp_path, head, setting, share):
    sketch = Sketch()
    for k in range(3):
        sketch.post(f"C{k}", 6000 * k, 0, top=head)
    sketch.girder("B", (-200, 0), (12200, 0))
    taken = Taken(sketch, tmp_path, f'[[members]]\nselect = "IfcBeam"\nline_loads = "Q 10"\n{setting}\n')
    assert taken.load("C1", "Q") == near(share * 60)


def test_a_portal_shares_its_fixing_moment_by_stiffness(tmp_path):
    sketch = Sketch()
    for x in (0, 6000):
        sketch.post(f"C{x}", x, 0)
    sketch.girder("B", (0, 0), (6000, 0))
    taken = Taken(sketch, tmp_path, CONTINUOUS + 'line_loads = "Q 10"\n')
    column, beam = 4 * 0.4**4 / 12 / 3, 2 * 0.3 * 0.5**3 / 12 / 6
    corner = 30 * column / (column + beam)
    assert abs(taken.diagram("C0", "Q", "Mz")[-1]) == near(corner)
    assert taken.diagram("B", "Q", "My").max() == near(45 - corner)


def test_a_transfer_beam_carries_a_column_and_a_secondary_beam(tmp_path):
    sketch = Sketch()
    for name, x, y in (("left", 0, 0), ("right", 8000, 0), ("far", 6000, 4000)):
        sketch.post(name, x, y, top=2500)
    sketch.girder("main", (-200, 0), (8200, 0))
    sketch.girder("secondary", (6000, 150), (6000, 4200))
    sketch.post("upper", 2000, 0, 3000, 6000)
    loads = (("upper", 'point_loads = "Q 100"'), ("secondary", 'point_loads = "Q 40 at 1.925"'))
    taken = Taken(sketch, tmp_path, "".join(f'[[members]]\nselect = "Name={n}"\n{text}\n' for n, text in loads))
    assert taken.load("left", "Q") == near(75 + 5)
    assert taken.diagram("main", "Q", "My").max() == near(160)
    assert [(len(stack.global_ids), stack.grounded) for stack in taken.path.stacks].count((1, False)) == 1


def test_an_overhang_and_a_cantilever_hog(tmp_path):
    sketch = Sketch()
    for name, x, y in (("A", 0, 0), ("B", 6000, 0), ("C", 0, 5000)):
        sketch.post(name, x, y, top=2500 if y == 0 else 3000)
    sketch.girder("overhung", (-200, 0), (8000, 0))
    sketch.girder("bracket", (200, 5000), (2200, 5000))
    taken = Taken(sketch, tmp_path, '[[members]]\nselect = "IfcBeam"\nline_loads = "Q 10"\n')
    assert taken.diagram("overhung", "Q", "My").min() == near(-20)
    assert max(taken.diagram("overhung", case, "My").max() for case in taken.cases("overhung")[1:]) == near(45)
    assert taken.diagram("bracket", "Q", "My").min() == near(-20)
    assert abs(taken.diagram("C", "Q", "Mz")[-1]) == near(20 * 1.2)


def test_an_outrigger_hogs_the_beam_behind_it(tmp_path):
    sketch = Sketch()
    for name, x, y in (("A", 0, -2000), ("B", 0, 2000), ("far", -6000, 0)):
        sketch.post(name, x, y, top=2500)
    sketch.girder("girder", (0, -2200), (0, 2200))
    sketch.girder("back", (-6200, 0), (-150, 0))
    sketch.girder("stub", (150, 0), (1500, 0))
    taken = Taken(sketch, tmp_path, '[[members]]\nselect = "Name=stub"\npoint_loads = "Q 20 at 1.35"\n')
    assert taken.diagram("back", "Q", "My").min() == near(-30 * 5.85 / 6)
    assert taken.load("A", "Q") == near(20 * 7.5 / 6 / 2)


def test_a_sloping_beam_has_the_moment_of_its_plan(tmp_path):
    sketch = Sketch()
    sketch.post("low", 0, 0, top=3000)
    sketch.post("high", 4000, 0, top=6000)
    sketch.beam("Rafter", (0, 0, 3100), (4000, 0, 6100), Rectangle(200, 400), material="C30/37")
    taken = Taken(sketch, tmp_path, '[[members]]\nselect = "IfcBeam"\npoint_loads = "Q 100"\n')
    assert taken.diagram("Rafter", "Q", "My").max() == near(100 * 3.8 / 4)
    assert taken.diagram("Rafter", "Q", "N")[[0, -1]].tolist() == near([-30, 30])


def test_a_wall_on_a_slab_goes_to_its_supports_by_the_lever_rule(tmp_path):
    sketch = Sketch()
    sketch.panel("left", (0, 0), (0, 4000))
    sketch.panel("right", (6000, 0), (6000, 4000))
    sketch.floor("S", 0, 0, 6000, 4000)
    sketch.panel("on the slab", (1500, 0), (1500, 4000), 3200, 6200)
    sketch.panel("over left", (0, 0), (0, 4000), 3200, 6200)
    taken = Taken(sketch, tmp_path)
    assert taken.load("right", "G") == near(60 + 60 + 15)
    assert taken.load("left", "G") == near(60 + 60 + 45 + 60)
    assert [[taken.names[each] for each in stack.global_ids] for stack in taken.path.stacks if stack.grounded] == [
        ["left", "over left"],
        ["right"],
    ]


def test_a_load_near_the_end_of_a_wall_bends_it_in_its_plane_and_reaches_the_footing_there(tmp_path):
    sketch = Sketch()
    sketch.panel("W", (0, 0), (6000, 0))
    sketch.footing("F", (-200, 0, -200), (6200, 0, -200), Rectangle(800, 400), material="C30/37")
    taken = Taken(sketch, tmp_path, '[[members]]\nselect = "IfcWall"\npoint_loads = "G 90 at 5"\n')
    assert taken.diagram("W", "G", "My").tolist() == near([180, 180])
    (bearing,) = (bearing for bearing in taken.path.bearings if bearing.lower == taken.ids["F"])
    assert bearing.point[0] == near(4000)
    assert taken.ids["W"] in taken.analysis.grounded


def test_masonry_under_a_beam_does_not_relieve_it(tmp_path):
    sketch = regular_frame(Sketch(), storeys=1, gap=0)
    sketch.panel("infill", (200, 5000), (5800, 5000), top=2500, material="Brick")
    taken = Taken(sketch, tmp_path)
    assert taken.load("C011", "Q") == near(60)


def test_beams_that_hold_each_other_in_a_circle_lose_nothing(tmp_path):
    sketch = Sketch()
    for k in range(4):
        turn = complex(math.cos(k * math.pi / 2), math.sin(k * math.pi / 2))
        outer, inner = (turn * point for point in (4000 + 1000j, -850 + 1000j))
        sketch.post(f"C{k}", outer.real, outer.imag, top=2500)
        sketch.girder(f"B{k}", (outer.real, outer.imag), (inner.real, inner.imag))
    taken = Taken(sketch, tmp_path, '[[members]]\nselect = "IfcBeam"\nline_loads = "Q 10"\n')
    assert taken.lost() < 1e-6


def test_the_roof_takes_snow_and_the_floors_under_it_do_not(tmp_path):
    sketch = regular_frame(Sketch())
    sketch.floor("ground slab", -200, -200, 12200, 10200, top=0)
    taken = Taken(sketch, tmp_path, "[site]\nsnow_kPa = 2.5\n")
    assert taken.cases("X101") == ["G", "S"]
    assert (taken.load("C011", "S"), taken.load("C011", "Q")) == (near(2 * 30), near(2.5 * 30))
    assumptions = " ".join(taken.analysis.forces[taken.ids["C011"]].assumptions)
    assert all(text in assumptions for text in ("category B", "1.5 kPa", "2 kPa of snow"))
    assert [(level.elevation, level.centre) for level in taken.path.levels] == [
        (near(top), (near(6000), near(5000))) for top in (3200, 6400)
    ]
    assert taken.lost() < 1e-6


def test_a_screed_adds_its_weight_and_no_second_imposed_load(tmp_path):
    sketch = regular_frame(Sketch(), storeys=1)
    bare = Taken(sketch, tmp_path).load("C011", "G")
    sketch.floor("topping", 0, 0, 12000, 10000, top=3260, thickness=60)
    taken = Taken(sketch, tmp_path)
    assert (taken.load("C011", "G") - bare, taken.load("C011", "Q")) == (near(1.5 * 30), near(60))


def test_a_second_category_is_a_case_of_its_own(tmp_path):
    stated = PLAIN + '[[floors]]\nselect = "Name=S1"\ncategory = "E"\nimposed_kPa = 7.5\n'
    taken = Taken(regular_frame(Sketch(), storeys=3), tmp_path, stated)
    assert (taken.load("C011", "Q"), taken.load("C011", "Q-E")) == (near(120), near(225))


@pytest.mark.parametrize(("beam", "held"), [(True, (3100,)), (False, ())])
def test_a_beam_and_a_landing_together_hold_a_stair_wall(tmp_path, beam, held):
    sketch = Sketch()
    wall = sketch.panel("W", (0, 0), (4500, 0), top=6000)
    sketch.floor("landing", 0, 100, 1500, 3000)
    if beam:
        sketch.girder("B", (3000, 100), (3000, 4000))
    path = sketch.write(tmp_path / "stair.ifc")
    building = read_building(open_model(path), path, Project())
    assert surroundings_of(building, {wall.GlobalId})[wall.GlobalId].held_z == held
