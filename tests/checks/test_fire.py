"""Beams, walls and whole models. Expected figures are hand calculations from Tables 5.4 to 5.6 of EN 1992-1-2."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ifcdesign
from ifcdesign.structure.cage import Bar, BarSource, Cage, Links
from ifcdesign.structure.member import Cut, Kind
from ifcdesign.structure.surroundings import Surroundings
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.support.members import (
    HELD,
    beam,
    check_of,
    column,
    concrete,
    design_basis,
    failing,
    ledge,
    member,
    result_of,
    row,
    simple_span,
    tee,
    verdict_of,
)
from tests.support.notes import given_back

# The axis distance is 48 mm.
GIVEN = {"bottom_bars": "4T20", "top_bars": "3T20", "links": "T8-150", "cover_mm": 30, "bearing_mm": 250}
SPAN = simple_span(6000, 25)
FIXED = [row(0, Vz=75, My=-75), row(0.5, My=37.5), row(1, Vz=-75, My=-75)]
# 40 kN/m on a span of 4.5 m and 1.5 m beyond it.
OVERHANG = [row(0, Vz=80), row(0.75, Vz=-100, My=-45), row(0.75, Vz=60, My=-45), row(1)]


def girder(section=(350, 700), **changes):
    return beam(section, 6000, **(GIVEN | {"fire": "R90", "fire_sides": 3} | changes))


def wall(thickness=200, height=3000, length=4000, **changes):
    return member(Kind.WALL, (thickness, length), height, concrete(30), **({"fire": "R120"} | changes))


def fire_failures(result):
    return {name for name in failing(result) if name.startswith("fire.")}


def fire_reason(result):
    return check_of(result, "fire.resistance").reason.text


@pytest.mark.parametrize(("fire", "a", "failed"), [("R90", 37.5, set()), ("R120", 53.75, {"fire.axis_distance"})])
def test_a_simple_beam_by_its_width(fire, a, failed):
    result = verdict_of(girder(fire=fire), SPAN)
    check = check_of(result, "fire.axis_distance")
    assert (check.demand, check.resistance, fire_failures(result)) == (a, 48, failed)


def test_corner_bars_in_one_layer_need_10_mm_more():
    one, two = (verdict_of(girder((250, 600), bottom_bars=bars), SPAN) for bars in ("3T20", "8T20"))
    assert (fire_failures(one), check_of(one, "fire.corner_bars").demand) == ({"fire.corner_bars"}, 52.5)
    assert fire_failures(two) == set()


def test_bars_in_two_layers_count_by_their_mean():
    # Four bars at 48 mm, two above them at the sides, and two between those at 88 mm.
    check = check_of(verdict_of(girder((250, 600), bottom_bars="8T20"), SPAN), "fire.axis_distance")
    assert check.resistance == pytest.approx((6 * 48 + 2 * 88) / 8)


def test_no_bar_may_have_under_half_the_mean():
    low = [Bar(0, -328, 12), *(Bar(y, -270, 25) for y in (-95, 0, 95))]
    cage = Cage(BarSource.MODELLED, tuple(low), (Links(6, 150),), 10, 500, "modelled")
    check = check_of(verdict_of(beam((350, 700), 6000, modelled=cage, fire="R120"), SPAN), "fire.axis_distance")
    assert (check.demand, check.resistance) == (53.75 / 2, 22)


def test_a_beam_with_no_slab_on_it_is_exposed_on_all_sides():
    free, covered = (
        verdict_of(girder((400, 400), fire_sides=None), SPAN, around=Surroundings(under_slab=slab))
        for slab in (False, True)
    )
    assert check_of(free, "fire.size").resistance == pytest.approx(400 / math.sqrt(2), abs=0.1)
    assert check_of(covered, "fire.size").resistance == 400


def test_a_narrow_beam_fails_by_its_size():
    result = verdict_of(girder((180, 600), fire="R120", bottom_bars="2T20", top_bars="2T10", cover_mm=60), SPAN)
    assert (check_of(result, "fire.size").demand, check_of(result, "fire.size").status) == (200, "fail")


@pytest.mark.parametrize(
    ("continuity", "rows", "table"),
    [
        ("continuous", FIXED, "5.6"),
        (None, FIXED, "5.5"),
        ("continuous", SPAN, "5.5"),
        ("continuous", [row(0, Vz=10, My=-60), row(1, Vz=10)], "5.5"),
        ("continuous", OVERHANG, "5.5"),
        ("continuous", [row(0, Vz=75, My=-20), row(1, Vz=-75, My=-20)], "5.5"),
        ("continuous", [row(My=40), row(combination="support", My=-75)], "5.6"),
        ("continuous", [row(My=90), row(combination="support", My=-20)], "5.5"),
    ],
)
def test_only_a_stated_continuous_span_has_the_kinder_table(continuity, rows, table):
    assert check_of(verdict_of(girder(continuity=continuity), rows), "fire.axis_distance").clause.endswith(table)


@pytest.mark.parametrize(("reach", "fire", "table"), [(2000, "R90", "5.6"), (1100, "R90", "5.5"), (1100, "R60", "5.6")])
def test_from_r90_the_top_bars_must_reach_into_the_span(reach, fire, table):
    top = [Bar(y, 300, 20, *run) for y in (-125, 125) for run in ((-500, reach), (6000 - reach, 6500))]
    bars = (*top, *(Bar(y, -300, 20, -500, 6500) for y in (-125, 0, 125)))
    cage = Cage(BarSource.MODELLED, bars, (Links(8, 150),), 32, 500, "modelled")
    result = verdict_of(beam((350, 700), 6000, modelled=cage, fire=fire, continuity="continuous"), FIXED)
    assert check_of(result, "fire.axis_distance").clause.endswith(table)


@pytest.mark.parametrize(("reach", "table"), [(1900, "5.6"), (1100, "5.5")])
def test_top_bars_over_an_inner_support_are_measured_against_its_spans(reach, table):
    bars = [Bar(y, z, 20, *run) for y in (-125, 125) for z, run in ((-300, ()), (300, (6000 - reach, 6000 + reach)))]
    cage = Cage(BarSource.MODELLED, tuple(bars), (Links(8, 150),), 32, 500, "modelled")
    rows = [row(0, Vz=45), row(0.5, Vz=-75, My=-90), row(0.5, Vz=75, My=-90), row(1, Vz=-45)]
    result = verdict_of(beam((350, 700), 12_000, modelled=cage, fire="R90", continuity="continuous"), rows)
    assert check_of(result, "fire.axis_distance").clause.endswith(table)


def test_an_incidental_force_in_fire_does_not_set_the_load_level():
    rows = [*SPAN, *simple_span(6000, 15, N=3, combination="fire", state="FIRE")]
    assert check_of(verdict_of(girder(), rows), "fire.axis_distance").values["eta_fi"] == pytest.approx(15 / 25)


def test_forces_in_fire_with_no_rating_are_said_to_be_unchecked():
    rows = [*SPAN, *simple_span(6000, 15, combination="fire", state="FIRE")]
    said = [any("FIRE" in topic for topic in verdict_of(girder(fire=None), some).not_covered) for some in (rows, SPAN)]
    assert said == [True, False]


def test_the_tables_do_not_hold_with_a_partial_factor_in_fire():
    assert "gamma_M_fire" in fire_reason(verdict_of(girder(), SPAN, design_basis(gamma_M_fire=1.2)))


def test_holes_and_the_shear_at_an_inner_support_are_said_to_be_unchecked():
    hole = {"cuts": (Cut(2950, 3050, 0.85, -350, 350, hole=True),)}
    result = verdict_of(girder(fire="R120", continuity="continuous", body=hole), FIXED)
    assert {"fire at holes and notches", "shear in fire at the first inner support"} <= set(result.not_covered)


def test_a_load_level_over_that_of_the_tables_adds_to_the_axis_distance():
    rows = [*SPAN, *simple_span(6000, 20, combination="fire", state="FIRE")]
    theta_cr = 350 + 150 * (1 - 0.8 / 1.15) / 0.4
    assert check_of(verdict_of(girder(), rows), "fire.axis_distance").demand == pytest.approx(37.5 + 50 - theta_cr / 10)


@pytest.mark.parametrize(
    ("one", "rows", "named"),
    [
        (girder(), [*SPAN, *simple_span(6000, 30, combination="fire", state="FIRE")], "1.20 times"),
        (girder(), simple_span(6000, 25, N=-900), "compression"),
        (girder(), simple_span(6000, 2, N=200), "tie"),
        (girder(), simple_span(6000, 5, Mz=20), "sideways"),
        (girder(ledge(140, 600, 400, 200), bottom_bars="2T20", top_bars="2T10"), SPAN, "flange"),
        (wall(120, 5000, mesh="T8-150"), [row(N=-100)], "up to 40"),
        (wall(mesh="T8-150", braced_z=False), [row(N=-100)], "top is held"),
        (wall(mesh="T8-150", length=700), [row(N=-100)], "like a column"),
        (wall(mesh="T8-150"), [row(N=100)], "tension"),
        (wall(plain=True), [row(N=-2000), row(combination="fire", state="FIRE", N=-6000)], "ends at 0.7"),
    ],
)
def test_outside_the_tables_the_limit_is_named(one, rows, named):
    result = verdict_of(one, rows)
    assert named in fire_reason(result)
    assert [check.id for check in result.checks if check.id.startswith("fire.")] == ["fire.resistance"]


@settings(max_examples=12)
@given(
    st.sampled_from([(280, 580), (480, 480), tee(300, 700, 900, 150), ledge(380, 580, 680, 260)]),
    st.sampled_from(["R60", "R90", "R120", "R180"]),
    st.floats(5, 45),
    st.sampled_from([0, 0.6]),
)
def test_a_suggested_beam_meets_its_rating_also_when_given_back(section, fire, load, fixity):
    stated = {"fire": fire, "bearing_mm": 300, "continuity": "continuous" if fixity else "simple"}
    rows = [row(k / 2, Vz=load * 3 * (1 - k), My=load * 4.5 * ((k == 1) - fixity)) for k in range(3)]
    result = verdict_of(beam(section, 6000, 35, **stated), rows)
    again = verdict_of(
        given_back(beam(section, 6000, 35, cover_mm=result.cage.cover, **stated), result.cage.summary), rows
    )
    for found in (result, again):
        assert (check_of(found, "fire.axis_distance").status, fire_failures(found)) == ("pass", set())


@pytest.mark.parametrize(
    ("one", "rows"),
    [
        (girder(fire="R120"), SPAN),
        (column((400, 400), 3000, fire="R120", bars="4T20", links="T8-200", cover_mm=30, **HELD), [row(N=-2600)]),
    ],
)
def test_too_little_cover_for_fire_is_mended_by_cover_alone(one, rows):
    result = result_of(one, rows)
    assert result.remedy.startswith(f"A cover of 40 mm with {result.cage.summary}")


def test_a_plain_wall_needs_the_thickness_for_its_load_level():
    used = check_of(verdict_of(wall(plain=True), [row(N=-1000)]), "wall.axial").utilisation
    light, heavy, one_side = (
        verdict_of(wall(plain=True, fire_sides=sides), [row(N=-1000 * share / used)])
        for share, sides in ((0.75, None), (0.95, None), (0.95, 1))
    )
    assert check_of(light, "fire.size").demand == pytest.approx(190)
    assert (light.status, failing(heavy), one_side.status) == ("pass", {"fire.size"}, "pass")


def test_the_mesh_of_a_wall_needs_its_axis_distance_and_gets_it_when_the_cover_is_free():
    stated, free = (verdict_of(wall(250, mesh="T8-150", fire="R180", cover_mm=c), [row(N=-500)]) for c in (25, None))
    check = check_of(stated, "fire.axis_distance")
    assert (check.demand, check.resistance, free.status) == (45, 25 + 8 + 4, "pass")


def test_a_wall_that_retains_earth_needs_the_axis_distance_of_a_slab():
    result = verdict_of(wall(250, mesh="T10-150", earth_pressure_kPa=20), [row(N=-500)])
    assert check_of(result, "fire.axis_distance").demand == 40


def test_ratings_from_an_ifc_file(tmp_path):
    model = IfcBuilder()
    model.storey("1")
    made = {}
    for index, rating in enumerate(("R 60", "REI 180", "ask the architect")):
        x = 10_000 * index
        made["column", rating] = model.column(f"C{index}", (x, 0, 0), (x, 0, 3000), Rectangle(300, 300))
        made["beam", rating] = model.beam(f"B{index}", (x, 3000, 3000), (x + 6000, 3000, 3000), Rectangle(300, 600))
        made["wall", rating] = model.wall(f"W{index}", (x, 6000, 0), (x + 4000, 6000, 0), 180, 3000)
    steel = model.column("S", (0, 9000, 0), (0, 9000, 3000), Rectangle(150, 150))
    model.material(steel, "S355")
    model.properties(steel, "Pset_ColumnCommon", {"FireRating": "R60"})
    lines = ["member,combination,position,N_kN,Vz_kN,My_kNm", "S,ULS,,-100,0,0"]
    for (kind, rating), element in made.items():
        model.material(element, "C30/37")
        model.properties(element, f"Pset_{kind.title()}Common", {"FireRating": rating})
        held = {"braced_y": True, "braced_z": True, "bars": "4T16"} if kind == "column" else {}
        model.properties(element, "IfcDesign_Input", {"cover_mm": 30, **held})
        loads = ("0,0,45,0", "0.5,0,0,67.5", "1,0,-45,0") if kind == "beam" else (",-600,0,0",)
        lines += [f"{element.Name},ULS,{load}" for load in loads]
    (tmp_path / "forces.csv").write_text("\n".join(lines), encoding="utf-8")
    results = ifcdesign.check(model.write(tmp_path / "fire.ifc"), forces=tmp_path / "forces.csv")
    statuses = {
        f"{kind}{index}": status for kind in "CBW" for index, status in enumerate(("pass", "fail", "incomplete"))
    }
    assert {found.name: found.status for found in results.members} == statuses | {"S": "incomplete"}
