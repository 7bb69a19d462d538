"""SAF and ETABS workbooks laid on the portal frame. Expected values are from statics."""

import ifcopenshell.guid
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import ifcdesign
from ifcdesign.structure.forces import Action, Combination, LoadCase, State
from ifcdesign.structure.problems import InputError
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.read.forces.etabs import etabs_sheets
from tests.read.forces.portal import CONCRETE, Site, portal, saf_sheets

X, Y, UP = (1, 0, 0), (0, 1, 0), (0, 0, 1)
LOWER, UPPER = ((0, 0, 0), (0, 0, 3), Y, 0), ((0, 0, 3), (0, 0, 6), Y, 0)
WHOLE = ((0, 0, 0), (0, 0, 6), Y, 0)


def constant(name, length, axial, loading="CO1"):
    return [(name, loading, x, axial, 0, 0, 0, 0, 0) for x in (0, length)]


def mast(name, start, end, z, load):
    """A stretch of the column with a force and a torque of 7 kNm on its top, in the stretch's own axes."""
    start, end = np.array(start), np.array(end)
    x = (end - start) / np.linalg.norm(end - start)
    y = np.cross(z, x)
    for point in (start, end):
        # What the part beyond the cut does to its positive face.
        force, moment = x[2] * np.array(load), x[2] * (np.cross((0, 0, 6) - point, load) - np.array([0, 0, 7]))
        station = np.linalg.norm(point - start)
        yield name, "CO1", station, force @ x, -force @ y, -force @ z, -moment @ x, -moment @ y, moment @ z


@given(st.booleans(), st.booleans(), st.integers(0, 359), st.integers(-180, 180), st.sampled_from([1.0, 3.0, 4.5]))
def test_forces_do_not_depend_on_how_the_analysis_members_were_drawn(site, down_1, down_2, aim, rotation, split):
    members, results = {}, []
    for name, ends, down in (("S1", (0, split), down_1), ("S2", (split, 6), down_2)):
        start, end = ((0, 0, level) for level in ends[:: -1 if down else 1])
        pointer, z = ((np.cos(a), np.sin(a), 0) for a in np.radians([aim, aim + (-rotation if down else rotation)]))
        members[name] = (start, end, pointer, rotation)
        results += mast(name, start, end, np.array(z), (4, 10, -100))
    rows = site.read(site.workbook(saf_sheets(members, results))).rows("C1")
    # Our z is world Y and our y is world X. Pushing the top towards +z stretches the -z face.
    expected = [[x / 6, -100, -4, -10, 7, 10 * (6 - x), 4 * (6 - x)] for x in (0, split, split, 6)]
    assert_allclose(rows, expected, atol=1e-6)


def test_one_analysis_member_over_two_elements_gives_each_its_own_side_of_the_jump(tmp_path):
    builder = IfcBuilder()
    for name, start in (("low", 0), ("high", 3000)):
        builder.column(name, (0, 0, start), (0, 0, start + 3000), Rectangle(400, 500), material=CONCRETE)
    site = Site(tmp_path, builder)
    results = [("S", "CO1", x, n, 0, 0, 0, 0, 0) for x, n in ((0, -100), (3, -110), (3, -500), (6, -510))]
    reading = site.read(site.workbook(saf_sheets({"S": ((0, 0, 6), (0, 0, 0), Y, 0)}, results)))
    assert_allclose(reading.rows("low")[:, :2], [[0, -510], [1, -500]])
    assert_allclose(reading.rows("high")[:, :2], [[0, -110], [1, -100]])


def test_a_line_along_the_top_of_a_beam_matches_and_loses_no_row(site):
    results = [("S", "CO1", 0, 0, 0, 40, 0, -60, 0), ("S", "CO1", 6, 0, 0, -20, 0, 0, 0)]
    rows = site.read(site.workbook(saf_sheets({"S": ((6, 0, 3.3), (0, 0, 3.3), UP, 0)}, results))).rows("B1")
    assert_allclose(rows[[0, -1]][:, [0, 3, 5]], [[0, 20, 0], [1, -40, -60]])


@pytest.mark.parametrize(
    ("members", "results", "why"),
    [
        ({"S2": UPPER}, constant("S2", 3, -5), "no analysis member lies on it from 0.00 to 3.00 m"),
        ({"S1": LOWER, "S2": UPPER}, constant("S2", 3, -5), "S1 lies on it and has no results"),
        ({"S1": WHOLE, "S2": UPPER}, constant("S1", 6, -5) + constant("S2", 3, -5), "both S1 and S2"),
        ({"S1": LOWER, "S2": UPPER}, constant("S1", 3, -5, "SLS") + constant("S2", 3, -5), "same loadings"),
        ({"S1": WHOLE}, constant("S1", 9, -5), "stations outside its length"),
    ],
)
def test_a_member_that_the_results_cover_in_part_gets_none(site, members, results, why):
    assert why in site.read(site.workbook(saf_sheets(members, results))).withheld("C1")


def test_a_wall_does_not_take_the_forces_of_a_column_within_it(tmp_path):
    builder, _ = portal()
    builder.wall("W1", (-2000, 0, 0), (2000, 0, 0), 200, 6000, material=CONCRETE)
    site = Site(tmp_path, builder)
    assert len(site.building.members) == 4
    assert list(site.read(site.workbook(saf_sheets({"S": WHOLE}, constant("S", 6, -5)))).forces) == ["C1"]


def test_a_name_that_happens_to_be_a_mark_is_no_match(site):
    members = {"S": WHOLE, "B1": ((0, 9, 3), (6, 9, 3), UP, 0)}
    reading = site.read(site.workbook(saf_sheets(members, constant("S", 6, -5) + constant("B1", 6, -5))))
    assert list(reading.forces) == ["C1"]
    assert '"B1" lies on no member' in reading.said("unmatched_force_row")[0]


def test_another_origin_needs_an_offset(site):
    path = site.workbook(saf_sheets({"S": ((0, -10, 0), (0, -10, 6), X, 0)}, mast("S", *WHOLE[:2], Y, (0, 10, -5))))
    assert site.read(path).said("forces_lie_elsewhere")
    reading = site.read(path, project="[forces]\nrotation_deg = 90\noffset_m = [-4, 0, 0]")
    assert_allclose(reading.rows("C2")[0], [0, -5, 0, -10, 7, 60, 0], atol=1e-6)


def test_a_column_that_lies_elsewhere_is_checked_turned_both_ways(site):
    sheets = saf_sheets({"S": ((50, 0, 0), (50, 0, 6), Y, 0)}, mast("S", *WHOLE[:2], Y, (0, 10, -5)))
    sheets["StructuralCurveMember"][0].append("Id")
    sheets["StructuralCurveMember"][1].append(ifcopenshell.guid.expand(site.building.members[0].global_id))
    path = site.workbook(sheets)
    assert_allclose(np.abs(site.read(path).rows("C1")[::2, 5:]), [[60, 0], [0, 60]])
    assert_allclose(site.read(path, project="forces.same_axes = true").rows("C1")[:, 5:], [[60, 0], [0, 0]])


def test_units_and_the_vertical_axis_follow_the_model_sheet(site):
    feet = 6 / 0.3048
    model = {"Global coordinate system": "Y vertical", "System of units": "Imperial"}
    sheets = saf_sheets({"S": ((0, 0, 0), (0, feet, 0), X, 0)}, constant("S", feet, -100), **model)
    assert_allclose(site.read(site.workbook(sheets)).rows("C1")[:, :2], [[0, -444.822], [1, -444.822]], rtol=1e-5)


def test_each_run_of_an_envelope_is_a_combination(site):
    results = constant("S", 6, -5) + constant("S", 6, -9) + constant("S", 6, -5)
    reading = site.read(site.workbook(saf_sheets({"S": WHOLE}, results)))
    assert [c.name for c in reading.forces["C1"].loadings] == ["CO1", "CO1 #2"]
    assert reading.rows("C1", "CO1 #2")[:, 1].tolist() == [-9, -9]


def test_a_combination_of_no_stated_state_is_not_taken_as_ultimate(site):
    with pytest.raises(InputError, match=r'\[forces.states\]\n"CO2"'):
        site.read(site.workbook(saf_sheets({"S": WHOLE}, constant("S", 6, -5, "CO2"))))


def test_load_cases_come_from_their_groups_and_must_all_have_results(site):
    def sheets(*cases):
        return saf_sheets({"S": WHOLE}, [row for case in cases for row in constant("S", 6, -5, case)]) | {
            "StructuralLoadGroup": [["Name", "Relation", "Load type"], ["LG2", "Exclusive", "Storage"]],
            "StructuralLoadCase": [
                ["Name", "Action type", "Load group"],
                ["LC1", "Permanent"],
                ["LC2", "Variable", "LG2"],
            ],
        }

    assert site.read(site.workbook(sheets("LC1", "LC2"))).forces["C1"].loadings == (
        LoadCase("LC1", Action.PERMANENT),
        LoadCase("LC2", Action.IMPOSED, "E", "LG2"),
    )
    with pytest.raises(InputError, match='"LC2" and has no results'):
        site.read(site.workbook(sheets("LC1")))


@pytest.mark.parametrize(("relation", "group"), [("Standard", None), ("Exclusive", "LG"), ("", "wind")])
def test_wind_cases_exclude_each_other_only_where_their_group_does_not_say_otherwise(site, relation, group):
    """SAF, StructuralLoadGroup: Standard only sorts cases, so outer and inner pressure may act at once."""
    sheets = saf_sheets({"S": WHOLE}, [row for case in ("LC1", "LC2") for row in constant("S", 6, -5, case)]) | {
        "StructuralLoadGroup": [["Name", "Relation", "Load type"], ["LG", relation, "Wind"]],
        "StructuralLoadCase": [["Name", "Action type", "Load group"], *([c, "Variable", "LG"] for c in ("LC1", "LC2"))],
    }
    cases = site.read(site.workbook(sheets)).forces["C1"].loadings
    assert [(case.action, case.group) for case in cases] == [(Action.WIND, group)] * 2


def test_column_axes_that_the_nodes_contradict_are_corrected(site):
    """A portal with hogging corners, whose columns state z along world Y but give their bending in its plane as My."""
    members = {"L": LOWER, "R": ((6, 0, 0), (6, 0, 3), Y, 0), "S": ((0, 0, 3), (6, 0, 3), UP, 0)}
    members |= {"L2": UPPER, "R2": ((6, 0, 3), (6, 0, 6), Y, 0)}
    results = [("S", "CO1", x, -10, 0, v, 0, -30, 0) for x, v in ((0, 60), (6, -60))]
    results += [(name, "CO1", x, -60, 0, v, 0, v * x, 0) for name, v in (("L", 10), ("R", -10)) for x in (0, 3)]
    reading = site.read(site.workbook(saf_sheets(members, results + constant("L2", 3, 0) + constant("R2", 3, 0))))
    assert reading.said("force_axes_corrected")
    # The inner face, towards world X and so our y, is in compression.
    assert_allclose(reading.rows("C1")[1, 5:], [0, 30], atol=1e-6)


def test_saf_results_reach_the_checks_by_geometry(site):
    members = {"S1": LOWER, "S2": UPPER, "S3": ((6, 0, 3), (0, 0, 3), UP, 0), "S4": ((6, 0, 3), (6, 0, 6), Y, 0)}
    results = [("S3", "CO1", x, 0, 0, v, 0, 0, 0) for x, v in ((0, 120), (6, -120))]
    results += constant("S1", 3, -20000) + constant("S2", 3, -100) + constant("S4", 3, -100)
    document = ifcdesign.check(site.path, forces=[site.workbook(saf_sheets(members, results))])
    column, half_covered, beam = document.members
    assert (column.status, half_covered.status) == ("fail", "not_checked")
    (bending,) = (check for check in beam.checks if check.id == "beam.bending")
    assert bending.demand == pytest.approx(40 * 6**2 / 8, rel=1e-3)


@pytest.mark.parametrize(("angle", "foot"), [(0, [0, -5, -10, 0, 0, 0, 60]), (90, [0, -5, 0, -10, 0, 60, 0])])
def test_etabs_axis_2_is_world_x_until_it_is_turned(site, angle, foot):
    reading = site.read(site.workbook(etabs_sheets("Comb1", "Combination", angle)))
    assert reading.forces["C1"].loadings == (Combination("Comb1", State.ULS),)
    assert_allclose(reading.rows("C1")[0], foot, atol=1e-6)
    assert_allclose(reading.rows("C1")[:, 0], [0, 0.9, 1])


def test_etabs_without_its_angles_gives_load_cases_that_exclude_each_other(site):
    forces = site.read(site.workbook(etabs_sheets("Dead", "LinStatic"))).forces["C1"]
    assert [(case.name, case.group) for case in forces.loadings] == [("Dead", "Dead"), ("Dead (turned 90°)", "Dead")]
    assert any("not known" in note for note in forces.assumptions)


def test_an_etabs_combination_that_nothing_shows_to_be_ultimate_is_refused(site):
    with pytest.raises(InputError, match="Nothing tells the state"):
        site.read(site.workbook(etabs_sheets("Comb2", "Combination", 0)))


def test_same_axes_takes_m3_as_the_strong_axis_moment(site):
    reading = site.read(site.workbook(etabs_sheets("Comb1", "Combination")), project="forces.same_axes = true")
    assert_allclose(reading.rows("C1")[0], [0, -5, 0, -10, 0, 60, 0])


def test_a_program_may_repeat_the_end_station_of_a_load_case(site):
    results = [("S", "LC1", x, n, 0, 0, 0, 0, 0) for x, n in ((0, -90), (0, -50), (6, -40))]
    results += [("S", "LC2", x, n, 0, 0, 0, 0, 0) for x, n in ((0, -9), (3, -9), (6, -9), (6, -1))]
    path = site.workbook(saf_sheets({"S": WHOLE}, results))
    reading = site.read(path, project='forces.load_cases = { LC1 = "permanent", LC2 = "snow" }')
    assert_allclose(reading.rows("C1", "LC1")[:, 1], [-90, -50, -45, -40, -40], atol=1e-3)
    assert_allclose(reading.rows("C1", "LC2")[:, 1], [-9, -9, -9, -9, -1])
