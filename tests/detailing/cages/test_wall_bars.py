"""The bars of walls: where they lie, that they are what was verified, and that they read back as such."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from ifcdesign.detailing.cages.placing import with_bars
from ifcdesign.structure.brackets import Seat
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.space import Frame
from tests.support.brackets import corbel, joints_of
from tests.support.cages import overlaps, with_bars_as_modelled
from tests.support.members import check_of, design_basis, row, verdict_of
from tests.support.wall_cages import accepted, drawn, elevation, faults, plate, random_wall
from tests.support.walls import reasons_of, wall

DOOR, WINDOW = (0, 2100, -2000, -1000), (900, 2100, 300, 1900)
ROWS = [row(N=-600, Mz=10)]
MESH = {"mesh": "T8-200", "lintel_load_kN_m": 80}


def named(result, name, part=None):
    return [group for group in result.bars if (group.name, group.part) == (name, part)]


def crossing(result, name, axis, at, part=None):
    """The (x, y, z) at which the straight bars of a name cross a plane."""
    ends = [np.array(g.corners) + offset for g in named(result, name, part) for offset in g.offsets]
    return np.array([first for first, last in ends if first[axis] < at < last[axis]])


def widest_gap(places):
    return np.diff(np.unique(places)).max()


def upright_at(result, x):
    """The z of the vertical bars, those of piers included."""
    own = (crossing(result, name, 0, x) for name in ("vertical bars", "end bars", "opening bars"))
    caged = (crossing(result, "main bars", 0, x, part.name) for part in result.cage.parts)
    return [z for found in (*own, *caged) for *_, z in found]


def without(result, name):
    return replace(result, bars=tuple(group for group in result.bars if group.name != name))


def tie(z, height=2800):
    """A T20 that projects from the head, with four T12 around it."""
    bar = BarGroup(BarRole.ANCHOR, "tie bars", 20, ((height - 1100, 0, 0), (height + 900, 0, 0)), ((0, 0, z),))
    around = tuple((0, y, z + dz) for y in (-40, 40) for dz in (-55, 55))
    return bar, BarGroup(BarRole.ANCHOR, "lap bars", 12, ((30, 0, 0), (height - 30, 0, 0)), around)


def with_joint(member, rows, bars):
    joint = Joint("ties", "ties", member.body.frame, (), 0.0, bars=tuple(bars))
    return with_bars([replace(verdict_of(member, rows), joints=(joint,))], design_basis())[0]


@pytest.fixture(scope="module")
def pierced():
    return drawn(wall(200, 5400, 2800, openings=[DOOR, WINDOW], **MESH), ROWS)


def test_a_wall_with_a_door_and_a_window_has_every_kind_of_bar(pierced):
    own = {"vertical bars", "horizontal bars", "end bars", "edge bars", "opening bars", "U-bars"}
    assert {group.name for group in pierced.bars if not group.part} == own
    assert {group.name for group in pierced.bars if group.part == "lintel 2"} == {"top bars", "bottom bars", "links"}
    assert (faults(pierced), pierced.notices) == ([], ())


def test_horizontal_bars_lie_outside_the_vertical_ones_at_the_cover(pierced):
    # 100 - 30 - 8 / 2, and 8 less.
    assert set(np.abs(crossing(pierced, "horizontal bars", 2, 0)[:, 1])) == {66}
    assert set(np.abs(crossing(pierced, "vertical bars", 0, 2500)[:, 1])) == {58}
    assert widest_gap(upright_at(pierced, 2500)) <= 200
    assert widest_gap(crossing(pierced, "horizontal bars", 2, 0)[:, 0]) == 200


def test_u_bars_close_the_mesh_at_each_end_that_has_no_links(pierced):
    ends = {z for group in named(pierced, "U-bars") for _, _, z in group.offsets}
    # The pier before the door is a column. The axis of a U-bar is 30 + 8 / 2 from its edge.
    assert ends == {-1000 + 34, 300 - 34, 1900 + 34, 2700 - 34}


def test_the_bars_of_a_lintel_are_anchored_past_the_opening(pierced):
    (bottom,) = named(pierced, "bottom bars", "lintel 2")
    # EN 1992-1-1 (8.3) in C30 with good bond: 435 / (4 x 3.04) = 35.7 diameters.
    assert 300 - bottom.corners[0][2] >= 35.7 * bottom.diameter <= bottom.corners[-1][2] - 1900


def test_a_plain_wall_has_only_its_edge_bars_and_equal_walls_share_them():
    one = verdict_of(wall(200, 4000, 2800), [row(N=-500)])
    first, second = with_bars([one, replace(one)], design_basis())
    assert [(g.name, g.diameter, len(g.offsets)) for g in first.bars] == [("end bars", 10, 4), ("edge bars", 10, 4)]
    assert first.bars is second.bars


@pytest.mark.parametrize(
    ("member", "rows"),
    [
        (wall(120, 4000, 2800, mesh="T8-150"), ROWS),
        (wall(80, 3000, 1200, plain=True), [row(N=-20)]),
        (wall(250, 15000, 3000, mesh="T10-200"), ROWS),
        (wall(300, 4000, 13000, mesh="T12-200", end_bars="6T20"), ROWS),
        (wall(200, 5000, 2800, openings=[(0, 2100, 1700, 2500)], **MESH), ROWS),
        (wall(200, 3000, 2800, openings=[(0, 2100, -1200, 400)], **MESH), ROWS),
        (wall(200, 5000, 2800, openings=[(0, 2400, -1500, 1500)], lintel_load_kN_m=25), ROWS),
        (wall(250, 5000, 5600, openings=[(900, 2100, -2100, -900), (3700, 4900, -2100, -600)], **MESH), ROWS),
        (wall(200, 5000, 2800, openings=[DOOR, (2350, 2450, -1600, -1500), (2600, 2800, 0, 400)], **MESH), ROWS),
    ],
    ids=["one layer", "thin", "long", "high", "cantilever", "column pier", "slender lintel", "two rows", "holes"],
)
def test_bars_keep_their_cover_and_clear_each_other(member, rows):
    result = drawn(member, rows)
    assert result.bars, result.notices
    assert faults(result) == []
    assert max(group.length for group in result.bars) <= 12000


def test_over_two_percent_of_steel_gets_ties_between_the_layers():
    result = drawn(wall(200, 1500, 1500, mesh="T25-150", horizontal_bars="T12-100"), [row(N=-3000)])
    ties = [offset for group in named(result, "ties between the layers") for offset in group.offsets]
    assert widest_gap([x for x, _, _ in ties]) <= result.cage.ties.spacing
    assert {z for _, _, z in ties} >= set(crossing(result, "vertical bars", 0, 700)[2:-2, 2])
    assert faults(result) == []
    assert accepted(result, [row(N=-3000)]).status == result.status == "pass"
    groups = named(result, "ties between the layers")
    fewer = (replace(g, offsets=tuple(o for o in g.offsets if not 400 < o[0] < 1000)) for g in groups)
    lacking = replace(result, bars=(*without(result, "ties between the layers").bars, *fewer))
    assert reasons_of(accepted(lacking, [row(N=-3000)])) == {"wall_links"}


def test_bars_follow_a_gable():
    member = wall(200, 6000, 4000, mesh="T8-200")
    solid = plate(shapely.Polygon([(0, -3000), (2500, -3000), (4000, 0), (2500, 3000), (0, 3000)]), 200)
    result = drawn(member, ROWS, solid)
    assert faults(result, solid) == []
    sloping = [g for g in named(result, "edge bars") if g.corners[1][0] and g.corners[1][2]]
    assert [g.length for g in sloping] == pytest.approx([math.hypot(1500, 3000)] * 2, abs=300)


@pytest.mark.parametrize("outline", [[(2500, 3000), (4000, 0), (2500, -3000)], [(4000, 3000), (3300, -3000)]])
def test_a_mesh_counts_to_the_top_where_it_reaches_the_slope(outline):
    member, solid = wall(200, 6000, 4000, mesh="T8-200"), plate(shapely.Polygon([(0, -3000), (0, 3000), *outline]), 200)
    member = replace(member, settings=member.settings.model_copy(update={"plain": False, "end_bars": "2T10"}))
    result = drawn(member, ROWS, solid)
    again = accepted(result, ROWS, solid)
    assert (again.status, again.utilisation) == ("pass", pytest.approx(result.utilisation, abs=0.01))
    short = replace(named(result, "vertical bars")[0], corners=((0.0, 0.0, 0.0), (2200.0, 0.0, 0.0)))
    short = replace(short, offsets=tuple((30, y, z) for y in (-58, 58) for z in range(-2900, 2901, 200)))
    stopped = replace(result, bars=(*without(result, "vertical bars").bars, short))
    assert accepted(stopped, ROWS, solid).status == "fail"


def test_bars_stay_inside_mitred_ends():
    member = wall(200, 4000, 2800, mesh="T8-200")
    solid = plate(elevation(member.body), 200)
    solid[..., 2] -= np.sign(solid[..., 2]) * (solid[..., 1] + 100)
    result = drawn(member, ROWS, solid)
    assert faults(result, solid) == []
    assert len(crossing(result, "end bars", 0, 1400)) == 4


def test_the_end_bars_of_one_wall_are_not_read_in_the_other_at_a_mitre():
    one = wall(200, 4000, 2800)
    frame = Frame((0.0, 0.0, 0.0), (0.0, 0.0, 1.0), (0.0, -1.0, 0.0), (1.0, 0.0, 0.0))
    first = drawn(replace(one, body=replace(one.body, frame=frame)), ROWS)
    # The box of the second wall reaches 15 mm past an end bar of the first.
    turned = Frame((1900.0, 1920.0, 0.0), frame.x, (1.0, 0.0, 0.0), (0.0, 1.0, 0.0))
    second = replace(first, member=replace(one, global_id="other", body=replace(one.body, frame=turned)), bars=())
    own = BarGroup(BarRole.EDGE, "end bars", 10, ((35, 0, 0), (2765, 0, 0)), ((0, -65, 1965), (0, 65, 1965)))
    _, member = with_bars_as_modelled([first, replace(second, bars=(own,))])
    assert min(2000 - abs(bar.z) for bar in member.modelled.bars) == 35


def test_bars_clear_those_of_a_corbel():
    bracket = corbel((200, 3000), h=390, seats=(Seat("B", 20, 250, 380, 10),))
    member = replace(wall(200, 3000, 3500, 35, mesh="T8-150", bracket_load_kN=120), brackets=(bracket,))
    (result,) = with_bars([joints_of(verdict_of(member, [row(N=-300)]))], design_basis())
    assert named(result, "vertical bars"), result.notices
    assert set(result.joints[0].bars) < set(result.bars)
    assert (overlaps(result.bars), result.notices) == ([], ())


def test_a_sloping_wall_whose_solid_is_unknown_gets_a_notice_and_no_bars():
    member = wall(200, 4000, 2800)
    result = drawn(replace(member, body=replace(member.body, volume=0.8 * member.body.volume)), ROWS)
    assert (result.bars, [notice.code for notice in result.notices]) == ((), ["bars_not_drawn"])


def test_the_mesh_gives_way_to_a_joint_and_keeps_its_spacing():
    member = wall(200, 4000, 2800, mesh="T8-200")
    places = tuple((x, 0, z) for x in (1300, 1335, 1370) for z in (-100, -65, -30, 110))
    corbel = BarGroup(BarRole.MAIN, "corbel bars", 16, ((0, -60, 0), (0, 300, 0)), places)
    result = with_joint(member, ROWS, [corbel])
    assert (overlaps(result.bars), result.notices) == ([], ())
    assert widest_gap(crossing(result, "vertical bars", 0, 1300)[:, 2]) <= 200
    assert widest_gap(crossing(result, "horizontal bars", 2, 0)[:, 0]) <= 200


@settings(max_examples=8)
@given(st.integers(0, 10_000))
def test_any_wall_gets_sound_bars_or_a_notice(seed):
    result = drawn(*random_wall(seed))
    assert not any("stopped with" in notice.message for notice in result.notices)
    assert result.bars or result.notices or result.status == "fail"
    assert faults(result) == []
    if result.bars and (mesh := result.cage.mesh) and not result.notices:
        assert widest_gap(upright_at(result, 2500)) <= mesh.spacing + 0.5


@pytest.mark.parametrize(
    ("member", "rows"),
    [
        (wall(200, 4000, 2800), ROWS),
        (wall(200, 4000, 2800), [row(N=-300, My=1100, Vz=150)]),
        (wall(200, 5400, 2800, openings=[DOOR, WINDOW], lintel_load_kN_m=150), ROWS),
        (wall(200, 5400, 2800, openings=[DOOR, WINDOW], **MESH), ROWS),
        (wall(200, 5000, 2800, openings=[(0, 2400, -1500, 1500)], lintel_load_kN_m=25), ROWS),
        (wall(200, 1800, 2800, openings=[(0, 2100, -500, 500)], lintel_load_kN_m=40), [row(N=-900)]),
        (wall(200, 5000, 2800, openings=[(0, 2300, -2500, -1300)], lintel_load_kN_m=40), ROWS),
    ],
    ids=["plain", "shear", "plain with lintels", "mesh with lintels", "slender lintel", "column piers", "cantilever"],
)
def test_bars_read_back_with_the_same_verdict(member, rows):
    result = drawn(member, rows)
    again = accepted(result, rows)
    assert (result.status, again.status, again.cage.source) == ("pass", "pass", "modelled")
    assert [(p.name, p.cage.source) for p in again.cage.parts] == [(p.name, "modelled") for p in result.cage.parts]
    assert again.utilisation == pytest.approx(result.utilisation, abs=0.01)


def test_the_bars_of_two_lintels_keep_their_depth_in_the_pier_between_them():
    member, rows = random_wall(158)
    result = drawn(member, rows)
    (top,) = named(result, "top bars", "lintel 2")
    assert (len(top.corners), faults(result)) == (3, [])
    assert accepted(result, rows).utilisation == pytest.approx(result.utilisation, abs=0.01)


def test_bars_that_a_pocket_stops_are_made_up_beside_it():
    member = wall(250, 3000, 2800, mesh="T8-200", end_bars="2T10", plain=False)
    whole = elevation(member.body)
    back, front = plate(whole, 170), plate(whole.difference(shapely.box(1500, -30, 1800, 230)), 80)
    solid = np.vstack([back - np.array([0, 40, 0]), front + np.array([0, 85, 0])])
    result = drawn(member, ROWS, solid)
    assert not any(-30 < z < 230 for z in upright_at(result, 1650))
    assert len(upright_at(result, 1650)) >= len(upright_at(drawn(member, ROWS), 1650))
    again = accepted(result, ROWS, solid)
    assert (again.status, again.utilisation) == ("pass", pytest.approx(result.utilisation, abs=0.01))


@pytest.mark.parametrize("missing", ["links", "side bars"])
def test_a_modelled_lintel_that_lacks_bars_is_not_taken_as_verified(missing):
    result = drawn(wall(200, 5400, 3400, openings=[WINDOW], lintel_load_kN_m=80), ROWS)
    assert reasons_of(accepted(without(result, missing), ROWS)) == {"lintel_bars_unknown"}


def test_a_modelled_tie_of_a_lintel_counts_only_as_far_as_it_is_anchored(pierced):
    (bottom,) = named(pierced, "bottom bars", "lintel 2")
    x, past = bottom.corners[0][0], 15 * bottom.diameter
    short = replace(bottom, corners=((x, 0, 300 - past), (x, 0, 1900 + past)))
    again = accepted(replace(pierced, bars=tuple(short if g is bottom else g for g in pierced.bars)), ROWS)
    whole, left = (check_of(result, "lintel.tie", "lintel 2") for result in (pierced, again))
    assert left.resistance / whole.resistance == pytest.approx(15 / 35.7, abs=0.01)


def test_ties_and_their_lap_bars_are_no_part_of_a_modelled_cage():
    result = with_joint(wall(200, 4000, 2800, mesh="T8-200"), ROWS, [*tie(-1010), *tie(900)])
    assert overlaps(result.bars) == []
    (member,) = with_bars_as_modelled([result])
    assert {bar.diameter for bar in member.modelled.bars} == {8, 10}


def test_a_wall_that_has_only_ties_in_the_model_gets_a_cage_around_them():
    result = verdict_of(wall(200, 4000, 2800, plain=False), ROWS)
    (member,) = with_bars_as_modelled([replace(result, bars=tie(0))])
    assert member.modelled is None
    again = drawn(member, ROWS)
    assert again.cage.source == "suggested"
    assert named(again, "vertical bars")
    assert overlaps([*again.bars, *tie(0)]) == []
