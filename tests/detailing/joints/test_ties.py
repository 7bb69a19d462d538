"""Vertical ties. The 8.4 m wall and its standard tie of 137.2 kN are those of Rantanen 2020, recomputed."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.cages.placing import with_bars
from ifcdesign.detailing.joints.ties.design import design_ties
from ifcdesign.read.ifc.bars.hosts import Host, place_rods
from ifcdesign.read.ifc.bars.outline import Outline
from ifcdesign.read.ifc.bars.rod import Rod
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.rebar import BarGroup, BarRole, ModelledBar
from ifcdesign.structure.settings.ties import parse_loops, parse_positions, parse_shoes
from tests.support.members import column, failing, row
from tests.support.ties import raised, site_of, stack, tie_check, tied, with_settings
from tests.support.walls import reasons_of, wall

FLOOR_KN = 7.29 * 7.2 * 8.4
DOOR = (0, 2100, -500, 500)


def long_wall(**options):
    return wall(200, 8400, 2600, 25, tie_load_kN=FLOOR_KN, **options)


def given_back(result, text=None):
    stated = tomllib.loads(f"ties = {{ {text or result.joints[0].summary} }}")["ties"]
    if "tie_positions_mm" in stated:
        stated["tie_positions_mm"] = [str(at) for at in stated["tie_positions_mm"]]
    return with_settings(result.member, **stated)


def as_modelled(result):
    groups = result.joints[0].bars
    bars = tuple(ModelledBar(group.axis() + offset, group.diameter) for group in groups for offset in group.offsets)
    return replace(result.member, modelled_bars=bars)


def straight(diameter, start, end, y, z):
    return ModelledBar(np.array([(start, y, z), (end, y, z)], dtype=float), diameter)


def own_bars(result):
    cage, length = result.cage, result.member.body.length
    ends = [(bar.diameter, (0, bar.y, bar.z), (length, bar.y, bar.z)) for bar in cage.bars]
    ends += [(bar.diameter, *((x, bar.y, z) for x, z in (bar.start, bar.end))) for bar in cage.edge_bars]
    return [BarGroup(BarRole.MAIN, "", diameter, (start, end)) for diameter, start, end in ends]


def assert_fits(result):
    body, cover = result.member.body, result.cage.cover
    groups = result.joints[0].bars
    single = [replace(group, offsets=(offset,)) for group in groups for offset in group.offsets]
    for group in groups:
        points = (group.axis()[None] + np.array(group.offsets)[:, None]).reshape(-1, 3)
        reach = np.abs(points).max(axis=0) + group.diameter / 2 + cover - 1
        assert reach[1] <= body.section.b / 2
        assert reach[2] <= body.section.h / 2
        assert points[:, 0].min() >= cover - 1
        assert group.name == "tie bars" or points[:, 0].max() <= body.length - cover + 1
        assert all(((points[:, 2] < o.z_min - cover) | (points[:, 2] > o.z_max + cover)).all() for o in body.openings)
        others = [*own_bars(result), *(other for other in groups if other is not group)]
        assert Steel.of(others).gaps(group, 5).min() > -1
    starts = np.array([np.add(bar.corners[0], bar.offsets[0]) for bar in single])
    assert (np.linalg.norm(starts[:, None] - starts, axis=2) + 99 * np.eye(len(starts)) >= 11).all()


def assert_stands_when_given_back(results):
    assert {result.status for result in results} == {"pass"}
    if results[0].joints[0].bars:
        assert_fits(results[0])
    utilisations = [result.utilisation for result in results]
    for members in ([*map(given_back, results)], [*map(as_modelled, results)]):
        again = tied(members)
        assert {result.status for result in again} == {"pass"}
        assert [result.utilisation for result in again] == pytest.approx(utilisations, abs=0.01)


@st.composite
def walls(draw):
    thickness, length = draw(st.sampled_from([120, 160, 180, 200, 250, 300])), draw(st.integers(600, 12_000))
    middle, width = draw(st.floats(-0.15, 0.15)) * length, min(draw(st.integers(500, 2000)), length // 4)
    openings = [(0, 2100, middle - width / 2, middle + width / 2)] * (length > 2000 and draw(st.booleans()))
    options = {"mesh": draw(st.sampled_from([None, "T8-200", "T12-150"])), "openings": openings}
    load = draw(st.floats(0, 110)) * length / 1000
    return wall(
        thickness,
        length,
        draw(st.integers(2400, 4000)),
        draw(st.sampled_from([25, 30, 45])),
        tie_load_kN=load,
        **options,
    )


@settings(max_examples=40)
@given(walls(), st.integers(1, 3), st.integers(0, 400), st.sampled_from([None, "both", "start"]))
def test_suggested_wall_ties_fit_and_pass_when_given_back(member, storeys, floor, joints):
    assert_stands_when_given_back(tied(stack(with_settings(member, tie_joints=joints), storeys, floor)))


@settings(max_examples=25)
@given(
    st.sampled_from([(200, 200), (280, 280), (380, 380), (280, 580), (480, 680)]),
    st.floats(0.05, 1),
    st.integers(0, 600),
)
def test_suggested_column_ties_fit_and_pass_when_given_back(section, share, floor):
    member = column(section, 3200, 40, tie_load_kN=share * 0.004 * section[0] * section[1])
    assert_stands_when_given_back(tied(stack(member, 2, floor)))


def test_failing_ties_get_a_remedy_that_passes():
    result = tied([long_wall(tie_bars="4T20")])[0]
    assert result.utilisation == pytest.approx(1.0023, abs=1e-4)
    assert failing(result) == {"wall.ties", "wall.tie_anchorage"}
    assert tied([given_back(result, result.remedy.partition("with ")[2])])[0].status == "pass"


@pytest.mark.parametrize(
    ("stated", "utilisation"),
    [
        ({"tie_bars": "4T20", "tie_projection_mm": 1100}, 137.52 / 157.08),
        ({"tie_bars": "4T20", "tie_tube_as_lap": True}, 137.52 / 91.47),
        ({"tie_bars": "4T20", "tie_tube_mm": 60}, 137.52 / 126.91),
        ({"tie_bars": "4T20", "tie_lap_bars": "2T10"}, 137.52 / 78.54),
        ({"tie_bars": "2T20", "tie_joints": "both", "tie_loops": "PVL 140", "tie_joint_bar_mm": 20}, 1.0023),
        ({"tie_bars": "2T20", "tie_joints": "both", "tie_joint_bar_mm": 20}, 137.52 / 104),
        ({"tie_bars": "2T20", "tie_joints": "both", "tie_joint_bar_mm": 12}, 2.432),
        ({"tie_shoes": "3 x sumo30h"}, 550.1 / 660),
        # The outer tie takes 1/4 + 1200 x 1800 / (2 x 600^2 + 2 x 1800^2) = 0.55 of the load.
        ({"tie_bars": "4T20", "tie_positions_mm": ["1200; 2400; 3600; 4800"]}, 0.55 * 550.1 / 137.21),
    ],
)
def test_given_ties_are_verified(stated, utilisation):
    assert tied([long_wall(**stated)])[0].utilisation == pytest.approx(utilisation, rel=1e-3)


@pytest.mark.parametrize(
    ("member", "check"),
    [
        (long_wall(tie_bars="none"), "wall.ties"),
        (long_wall(tie_bars="5T20", tie_lap_bars="none"), "wall.ties"),
        (long_wall(tie_bars="5T20", tie_projection_mm=550), "wall.tie_anchorage"),
        (long_wall(tie_bars="2T20", tie_positions_mm=["4100", "4150"]), "wall.tie_fit"),
        (long_wall(tie_bars="1T20", tie_positions_mm=["4200"], openings=[DOOR]), "wall.tie_fit"),
        (long_wall(tie_shoes="2 x SUMO 39H", tie_positions_mm=["500", "7900"]), "wall.tie_spacing"),
        (long_wall(tie_shoes="1 x SUMO 52P"), "wall.tie_spacing"),
        (wall(160, 3000, 2600, tie_load_kN=10, tie_bars="2T20"), "wall.tie_fit"),
        (column((280, 280), 3000, tie_load_kN=10, tie_bars="8T20"), "column.tie_fit"),
        (column((380, 380), 3000, tie_load_kN=500, tie_bars="4T20"), "column.ties"),
    ],
)
def test_faulty_ties_fail(member, check):
    assert check in failing(tied([member])[0])


@pytest.mark.parametrize(
    ("member", "code"),
    [
        (wall(200, 8400, 2600), "tie_load_unknown"),
        (long_wall(tie_shoes="2 x Other 30"), "not_in_catalogue"),
        (long_wall(tie_shoes="3 x SUMO 30H", tie_grout_MPa=20), "not_in_catalogue"),
        (long_wall(tie_joints="both", tie_loops="PVL 90"), "not_in_catalogue"),
        (long_wall(tie_bars="2T20", tie_shoes="1 x SUMO 30H"), "ties_unclear"),
        (long_wall(tie_bars="5T20", tie_positions_mm=["1000"]), "ties_unclear"),
    ],
)
def test_what_is_unknown_or_unclear_has_no_verdict(member, code):
    assert tie_check(tied([member])[0], "wall.ties").reason.code == code


def test_class_3b_has_ties_but_never_a_plain_pass():
    (result,) = tied([long_wall()], consequence_class="CC3b")
    assert (tie_check(result, "wall.ties").status, result.status) == ("pass", "incomplete")
    assert reasons_of(result) == {"risk_assessment_needed"}


@pytest.mark.parametrize(
    ("consequence_class", "precast", "has_ties"),
    [
        ("CC2b", None, True),
        ("CC3a", None, True),
        ("CC2b", False, False),
        ("CC2a", True, False),
        (None, None, False),
        (None, True, True),
    ],
)
def test_which_walls_of_six_storeys_need_ties(consequence_class, precast, has_ties):
    """Their building names no storeys, so the walls are all that shows how many there are."""
    result = tied(stack(wall(200, 3000, 2600, precast=precast), 6), consequence_class=consequence_class)[0]
    assert any(check.id == "wall.ties" for check in result.checks) == has_ties


def test_ties_run_in_line_past_the_openings_of_all_storeys():
    doors = [(0, 2100, z, z + 1000) for z in (-3800, -500, 1200)]
    results = tied([raised(long_wall(openings=[door]), 3000 * k) for k, door in enumerate(doors)])
    assert {result.status for result in results} == {"pass"}
    (places,) = {result.joints[0].bars[0].offsets for result in results}
    assert not any(low <= z <= high for _, _, z in places for _, _, low, high in doors)


def test_ties_run_through_panels_whose_joints_are_staggered():
    short = wall(200, 4200, 2600, 25, tie_load_kN=FLOOR_KN / 2)
    results = tied(
        [raised(long_wall(), 0), raised(short, 3000, -2100), raised(short, 3000, 2100), raised(long_wall(), 6000)]
    )
    assert {result.status for result in results} == {"pass"}


def test_ties_that_cannot_run_on_leave_only_the_walls_at_the_break_incomplete():
    left, right = (wall(200, 4000, 2600, tie_load_kN=50, openings=[(0, 2100, z, z + 1950)]) for z in (-1950, 0))
    results = tied([raised(member, 3000 * k) for k, member in enumerate((left, left, right, right))])
    assert [reasons_of(result) for result in results] == [set(), {"ties_staggered"}, {"ties_staggered"}, set()]


def test_a_joint_that_is_found_counts_only_where_it_runs_through():
    short = wall(200, 3000, 2600, tie_load_kN=100, tie_joints="found")
    pairs = [raised(short, level, along) for level in (0, 3000) for along in (-1500, 1500)]
    on_one = [raised(wall(200, 6000, 2600, tie_load_kN=100, tie_joints="found"), 0), *pairs[2:]]
    for members, joints in ((pairs, 1), (on_one, 0)):
        results = tied(members)
        assert {(result.status, result.joints[0].sizes["joint_ties"]) for result in results} == {("pass", joints)}


def test_given_ties_that_miss_each_other_fail():
    lower, upper = (
        wall(200, 3000, 2600, tie_load_kN=50, tie_bars="1T20", tie_positions_mm=[at]) for at in ("1500", "1600")
    )
    assert [failing(result) for result in tied([lower, raised(upper, 3000)])] == [{"wall.tie_path"}] * 2


def test_modelled_ties_are_verified_and_a_lifting_loop_is_none():
    loop = ModelledBar(np.array([(1800, 0, 0), (3200, 0, 0), (3200, 0, 100), (1800, 0, 100)], dtype=float), 16)
    bars = (loop, *(straight(20, 1500, 3600, 0, z) for z in (-3150, -1050, 1050, 3150)))
    (result,) = tied([replace(long_wall(), modelled_bars=bars)])
    assert (result.joints[0].source, result.joints[0].bars) == (BarSource.MODELLED, ())
    assert result.utilisation == pytest.approx(1.0023, abs=1e-4)
    assert any("missing from the model" in sentence for sentence in result.assumptions)


def test_the_shoes_of_a_column_are_its_tie_as_far_as_its_main_bars_go():
    """4 bolts of 139 kN, and 4T16 of 402 kN."""
    light, heavy = (tied([column((380, 380), 3000, tie_load_kN=load, column_shoe="HPKM 24")])[0] for load in (300, 450))
    assert tie_check(light, "column.ties").resistance == pytest.approx(402.1, abs=0.1)
    assert (heavy.status, heavy.joints[0].source) == ("pass", BarSource.SUGGESTED)


def test_service_rows_give_the_load_of_one_storey():
    rows = [[row(combination="qp", state="SLS-qp", N=N)] for N in (-9000, -8700)]
    lower, upper = tied(stack(wall(200, 3000, 2600), 2), rows=rows)
    assert tie_check(lower, "wall.ties").demand == pytest.approx(300)
    assert reasons_of(upper) == {"tie_load_unknown"}


def test_the_recommended_least_force_holds_for_a_light_wall():
    """(A.5): 34 x 200 x 3000 / 8000 x (2600 / 200)^2 = 431 kN."""
    (result,) = tied([wall(200, 3000, 2600, tie_load_kN=100)], annex="en")
    assert tie_check(result, "wall.ties").demand == pytest.approx(430.95)


@pytest.mark.parametrize(
    ("annex", "consequence_class", "by_load", "to_floor"),
    # F_t = 16 + 2.1 x 6 = 28.6 kN/m, by 75 / 37.5 for the load and by 2.6 / 2.5 for the height. 0.8 x 300 = 240 kN.
    [("fi", "CC2b", None, 20), ("fi", "CC3a", 228.8, 29.744), ("en", "CC2b", 240, 20)],
)
def test_horizontal_ties_are_stated(annex, consequence_class, by_load, to_floor):
    members = stack(wall(200, 4000, 2600, tie_load_kN=300), 6)
    result = tied(members, annex=annex, consequence_class=consequence_class)[0]
    values = {detail.id: detail.values for detail in result.details}
    assert values["ties.in_floor"].get("by_load_kN") == pytest.approx(by_load)
    assert values["ties.to_floor"]["F_kN"] == pytest.approx(4 * to_floor)


def test_the_notes_are_read_as_people_write_them():
    assert {parse_shoes(text)[0] for text in ("2 x SUMO 30H", "2×SUMO30H", " 2  sumo 30h")} == {2}
    assert {parse_loops(text) for text in ("PVL 80 at 250", "PVL 80@250", "PVL 80 k/k 250 mm", "PVL 80 k250")} == {
        ("PVL 80", 250)
    }
    assert parse_loops("PVL 120") == ("PVL 120", None)
    assert parse_positions(["1400 mm; 4200", "[5000, 6000.5]"]) == [1400, 4200, 5000, 6000.5]
    for text in ("1.4", "1 400", "1400,5", ""):
        with pytest.raises(ValueError, match="not a list of distances"):
            parse_positions([text])


def test_the_topmost_column_gets_the_tubes_of_the_bars_from_below():
    lower, upper = stack(column((400, 400), 4000, 35, tie_load_kN=203), 2)
    results = tied([lower, with_settings(upper, tie_load_kN=222)])
    assert len({result.joints[0].sizes["embedment_mm"] for result in results}) == 1
    assert_stands_when_given_back(results)


def test_suggested_dowels_line_up_with_the_tie_above():
    lower, upper = stack(column((400, 400), 4000, 35, tie_load_kN=150), 2)
    results = tied([lower, with_settings(upper, tie_bars="1T32", tie_lap_bars="4T16")])
    assert [(result.status, result.joints[0].sizes["inner_ties"]) for result in results] == [("pass", 1)] * 2


def test_a_small_column_gets_a_narrow_tube():
    site = site_of([column((200, 200), 3000, 35, tie_load_kN=60, precast=True)])
    ((key, case),) = site.cases.items()
    bars = tuple(replace(bar, y=np.sign(bar.y) * 47, z=np.sign(bar.z) * 47, diameter=20) for bar in case.cage.bars)
    (added,) = design_ties(replace(site, cases={key: replace(case, cage=replace(case.cage, bars=bars, cover=35))}))
    assert (added.verdict.failing, added.joints[0].sizes["tube_mm"]) == ((), 60)


def test_the_hooks_of_a_column_keep_out_of_its_corner_tubes():
    members = [column((380, 380), 3000, 35, tie_load_kN=150)]
    (case,), (result,) = site_of(members).cases.values(), tied(members)
    (placed,) = with_bars([replace(result, forces=case.forces)], case.design_basis)
    (dowels,), sizes = result.joints[0].bars, result.joints[0].sizes
    tubes = replace(dowels, diameter=sizes["tube_mm"], corners=((0, 0, 0), (sizes["embedment_mm"], 0, 0)))
    links = [group for group in placed.bars if group.role is BarRole.LINK]
    assert len(dowels.offsets) == 4
    assert min(Steel.of([tubes]).gaps(group, 1.0).min() for group in links) > -1


@pytest.mark.parametrize(("state", "word"), [("ACC", "accidental"), ("ULS", "ultimate")])
def test_with_no_floors_the_whole_axial_force_of_a_lone_wall_is_its_tie_force(state, word):
    (result,) = tied([wall(200, 8400, 2600, 25)], rows=[[row(combination="A", state=state, N=-550)]])
    assert (tie_check(result, "wall.ties").demand, result.status) == (pytest.approx(550), "pass")
    assert any(f"whole axial force of the {word}" in sentence for sentence in result.assumptions)


def test_a_tie_by_hand():
    """T25 grouted 700 mm in C30/37: f_bd = 2.25 x 0.7 x 2.896 / 1.2 = 3.802, and alpha_2 = 1 - 0.15 x 2.5 / 25."""
    stated = {"tie_bars": "2T25", "tie_projection_mm": 1100, "tie_lap_mm": 1300}
    (result,) = tied([wall(200, 6000, 2600, 30, tie_load_kN=300, **stated)])
    check = tie_check(result, "wall.ties")
    assert (check.demand, check.resistance) == pytest.approx((378, 2 * np.pi * 25 * 3.802 * 0.7 / 0.985), rel=1e-3)


def test_the_links_of_a_tie_are_no_bars_without_a_host():
    members = [column((480, 480), 3500, 35, tie_load_kN=150, tie_bars="1T25")]
    (result,), body = tied(members), members[0].body
    links = result.joints[0].bars[-1]
    rods = [Rod(body.frame.to_world(links.axis() + offset), 6, "bar", "links", 500) for offset in links.offsets]
    assert links.role is BarRole.LINK
    assert place_rods(rods, [Host(members[0].kind, body, Outline(body.section))], {}) == []
