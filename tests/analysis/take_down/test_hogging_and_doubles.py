"""Continuity, overhangs, duplicates, arching and corbels. Every expected value is a hand calculation, in kN and m."""

import pytest

from samples.ifc_builder import Rectangle
from tests.analysis.take_down.buildings import PLAIN, Sketch, Taken, near, on_walls, regular_frame
from tests.support.joints import frami_a_model

CAST = "Ortbeton C30/37"
PRECAST_BEAMS = '[[members]]\nselect = "IfcBeam"\nprecast = true\n'


def says(taken, name, words):
    return words in " ".join(taken.analysis.forces[taken.ids[name]].assumptions)


@pytest.mark.parametrize("span", ["", 'span = "x"\n'])
def test_a_slab_that_is_cast_in_place_loads_its_middle_wall_as_a_continuous_beam(tmp_path, span):
    taken = Taken(on_walls((0, 6000, 10000), 10000, CAST), tmp_path, PLAIN + span)
    hogging = 8 * (6**3 + 4**3) / (8 * 10)
    assert taken.load("W1", "Q") == near(8 * 5 + hogging / 6 + hogging / 4) == taken.bearing("S", "W1", "Q")
    assert (taken.load("W0", "Q"), taken.load("W2", "Q")) == (near(24), near(16))
    assert says(taken, "W1", "by hogging")
    assert taken.lost() < 1e-6


@pytest.mark.parametrize("setting", ['continuity = "continuous"', "precast = false"])
def test_a_setting_on_the_slab_makes_it_continuous(tmp_path, setting):
    taken = Taken(on_walls((0, 5000, 10000), 10000), tmp_path, f'{PLAIN}[[members]]\nselect = "IfcSlab"\n{setting}\n')
    assert taken.load("W1", "Q") == near(1.25 * 40)


def test_the_first_inner_support_of_three_spans_gets_no_less_than_the_textbook(tmp_path):
    taken = Taken(on_walls((0, 5000, 10000, 15000), 15000, CAST), tmp_path)
    assert 1.1 * 40 <= taken.load("W1", "Q") <= 1.13 * 40


@pytest.mark.parametrize(
    ("material", "setting"), [("C30/37", ""), (CAST, '[[members]]\nselect = "IfcWall"\ncontinuity = "simple"\n')]
)
def test_any_other_slab_stays_tributary_and_says_so(tmp_path, material, setting):
    taken = Taken(on_walls((0, 5000, 10000), 10000, material), tmp_path, PLAIN + setting)
    assert taken.load("W1", "Q") == near(40)
    assert says(taken, "W1", "up to 25 % more")


def test_the_overhang_of_a_two_way_slab_levers_its_wall_and_does_not_relieve_the_other(tmp_path):
    taken = Taken(on_walls((0, 5000), 7000), tmp_path)
    assert (taken.load("W1", "Q"), taken.load("W0", "Q")) == (near(56 * 3.5 / 5, 0.005), near(20))


def test_the_overhangs_of_a_flat_slab_lever_its_corner_column_both_ways(tmp_path):
    sketch = Sketch()
    for k, (x, y) in enumerate([(0, 0), (6000, 0), (0, 6000), (6000, 6000)]):
        sketch.post(f"C{k}", x, y)
    sketch.floor("S", 0, 0, 8000, 8000)
    assert Taken(sketch, tmp_path).load("C3", "Q") == near(2 * (8 * 4 / 6) ** 2)


def test_of_two_members_in_one_place_one_takes_all_and_the_other_cannot_pass(tmp_path):
    sketch = regular_frame(Sketch(), storeys=1)
    sketch.girder("X001 again", (200, 5020), (5800, 5020))
    sketch.post("C011 again", 6000, 5000)
    taken = Taken(sketch, tmp_path)
    for name, load in (("X001", 35), ("C011", 60)):
        kept, other = sorted((name, f"{name} again"), key=lambda each: bool(taken.obstacle(each)))
        assert (taken.obstacle(kept), taken.obstacle(other)) == (None, "duplicate_member")
        assert sum(taken.bearing(upper, kept, "Q") for upper in taken.ids) == near(load, 0.04)
        assert taken.ids[other] not in taken.analysis.forces
    assert taken.lost() < 1e-6


def test_a_panel_in_the_opening_of_a_wall_is_no_duplicate(tmp_path):
    sketch = on_walls((0, 5000), 5000)
    wall = sketch.panel("host", (1000, 2000), (4000, 2000))
    sketch.opening(wall, (2500, 1800, 1000), (2500, 2200, 1000), Rectangle(1000, 2000))
    sketch.panel("filling", (2000, 2000), (3000, 2000), top=2000)
    assert not Taken(sketch, tmp_path).path.duplicates


def test_a_wall_arches_over_a_beam_that_a_solid_wall_props(tmp_path):
    sketch = regular_frame(Sketch(), storeys=3)
    for k in range(3):
        wall = sketch.panel(f"W{k}", (200, 5000), (5800, 5000), bottom=3200 * k, top=3200 * k + 2500)
        if not k:
            sketch.opening(wall, (3000, 4800, 1100), (3000, 5200, 1100), Rectangle(4000, 2200))
    taken = Taken(sketch, tmp_path, PLAIN + PRECAST_BEAMS)
    bare, over_the_opening, propped = (taken.diagram(f"X{k}01", "G", "My").max() for k in (2, 0, 1))
    assert taken.bearing("W2", "X101", "G") == near(70)
    assert over_the_opening - bare == near(70 * 5.6 / 8, 0.05)
    # Each half of the wall bears within a tenth of the span.
    assert 0 < propped - bare < 35 * 0.56
    assert says(taken, "X101", "to arch")


def test_a_beam_that_only_its_slab_holds_carries_a_band_of_it(tmp_path):
    sketch = Sketch()
    for name, y in (("W0", 0), ("W1", 6000)):
        sketch.panel(name, (0, y), (8000, y))
    sketch.floor("S", 0, 0, 8000, 6000)
    sketch.girder("B", (2000, 3000), (6000, 3000), top=3200, h=200)
    taken = Taken(sketch, tmp_path)
    assert taken.bearing("S", "B", "Q") == near(2 * 4 * (0.3 + 4 * 0.2))
    assert taken.load("W0", "Q") + taken.load("W1", "Q") == near(96, 1e-4)


@pytest.mark.parametrize(("end", "reason"), [(36000, None), (12000, "floor_missing_above")])
def test_only_a_small_missing_roof_is_allowed_for(tmp_path, end, reason):
    sketch, corners = regular_frame(Sketch(), storeys=1), [(0, 0), (6000, 0), (6000, 5000), (0, 5000)]
    if end > 12000:
        sketch.panel("far", (end, 0), (end, 10000))
        sketch.floor("more", 12000, 0, end, 10000)
    for k, corner in enumerate(corners):
        sketch.post(f"post {k}", *corner, bottom=3200, top=5500)
        sketch.girder(f"rim {k}", corner, corners[k - 1], top=6000)
    taken = Taken(sketch, tmp_path)
    assert (taken.obstacle("rim 0"), taken.obstacle("C000")) == ("nothing_carried", reason)
    roof = 0 if reason else 5 * (6.3 * 5.3 - 0.045) / 4
    assert taken.bearing("post 0", "C000", "G") == near(roof + 3.75 * 5.5 + 4 * 2.3)
    assert taken.lost() < 1e-6


@pytest.mark.parametrize("pads", [True, False])
def test_a_dapped_beam_bears_on_its_corbel_with_its_end_shear(tmp_path, pads):
    taken = Taken(frami_a_model(pads=pads), tmp_path, '[[members]]\nselect = "IfcBeam"\nline_loads = "Q 10"\n')
    (bearing,) = (b for b in taken.path.bearings if (b.upper, b.lower) == (taken.ids["B1"], taken.ids["C1"]))
    assert bearing.eccentricity == pytest.approx((325, 0), abs=1)
    assert taken.diagram("B1", "Q", "Vz")[0] == near(27.9, 1e-3) == taken.bearing("B1", "C1", "Q")
    assert abs(taken.diagram("C1", "Q", "Mz")[-1]) == near(27.9 * 0.325, 1e-3)
