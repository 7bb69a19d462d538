"""The cages of columns and beams. Expected places follow by hand from the cover and the Finnish mandrels."""

from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ifcdesign.detailing.cages.placing import with_bars
from ifcdesign.detailing.cages.shapes import closed_link
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.member import Cut
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.rebar import BarGroup, BarRole
from ifcdesign.structure.section import Section
from tests.support.cages import outside_cover, overlaps, with_bars_as_modelled
from tests.support.members import (
    HELD,
    beam,
    column,
    design_basis,
    end_moments,
    ledge,
    results_of,
    row,
    simple_span,
    tee,
    verdict_of,
)

BEAM_BARS = {"bottom_bars": "3T20", "top_bars": "2T12", "links": "T8-200"}
HOGGING = [row(0, Vz=90, My=-90), row(0.5, My=45), row(1, Vz=-90, My=-90)]


def drawn(result):
    return with_bars([result], design_basis())[0]


def post(length=3000, section=(400, 400), **options):
    held = HELD | {"buckling_factor_y": 3000 / length, "buckling_factor_z": 3000 / length}
    options = {"bars": "4T20", "links": "T8-250/150"} | held | options
    return verdict_of(column(section, length, **options), [row(N=-1000)])


def span(length=6000, rows=None, section=(300, 500), **options):
    return verdict_of(beam(section, length, **BEAM_BARS | options), rows or simple_span(length, 30))


def named(result, name):
    return [group for group in result.bars if group.name == name]


def stations(result, name="links"):
    return np.sort([offset[0] for group in named(result, name) for offset in group.offsets])


def faults(result):
    assert result.bars, result.notices
    return [*outside_cover(result.bars, result.member.body, result.cage.cover), *overlaps(result.bars)]


def codes(result):
    return [notice.code for notice in result.notices if notice.code.startswith("bars_")]


def read_back(result, rows):
    (member,) = with_bars_as_modelled([result])
    again = verdict_of(member, rows)
    assert again.cage.source == "modelled"
    return again


def test_the_geometric_tests_find_what_is_wrong():
    body, bar = post().member.body, BarGroup(BarRole.MAIN, "bar", 20, ((30, 160, 0), (2970, 160, 0)))
    across = BarGroup(BarRole.LINK, "tie", 8, ((500, 148, -100), (500, 148, 100)))
    assert outside_cover([bar], body, 30) == []
    assert len(outside_cover([bar], body, 32)) == 1
    assert len(outside_cover([replace(bar, offsets=((-5, -50, 0),))], body, 30)) == 1
    assert "overlap by 2.0 mm" in overlaps([bar, across])[0]
    assert overlaps([bar, replace(across, offsets=((0, -2, 0),))]) == []


def test_a_column():
    result = drawn(post())
    (bars,) = named(result, "main bars")
    # 200 - 30 - 8 - 10, less (18 - 10)(1 - 1/sqrt 2) for the bend, of which 0.5/sqrt 2 nests.
    assert bars.corners == ((30, -150, -150), (2970, -150, -150))
    assert len(bars.offsets) == 4
    one, other = named(result, "links")
    assert (one.mandrel, abs(len(one.offsets) - len(other.offsets)) <= 1) == (36, True)
    assert np.allclose(np.array(one.corners[0][1:]), -np.array(other.corners[0][1:]))
    assert [np.degrees(bend.angle) for bend in one.bends()] == pytest.approx([135, 90, 90, 90, 135], abs=0.1)
    x = stations(result)
    assert x[:6].tolist() == [50, 200, 350, 500, 750, 1000]
    assert np.diff(x).max() == 250
    assert faults(result) == codes(result) == []


def test_ties_hold_the_bars_that_the_check_took_as_held():
    result = drawn(post(section=(600, 600), bars="8T20"))
    assert len(stations(result, "cross ties")) == 2 * len(stations(result))
    assert {(links.legs_z, links.legs_y) for links in with_bars_as_modelled([result])[0].modelled.links} == {(3, 3)}


def test_bars_longer_than_the_stock_are_lapped_within_closer_links():
    result = drawn(post(15000))
    bars = named(result, "main bars")
    assert max(group.length for group in bars) <= 12000
    lap = max(g.corners[0][0] for g in bars), min(g.corners[-1][0] for g in bars)
    # 1.5 x 20/4 x 434.8/3.04 = 1072 mm
    assert lap[1] - lap[0] == 1100
    x = stations(result)
    assert np.diff(x[(x >= lap[0]) & (x <= lap[1])]).max() <= 150
    assert faults(result) == []
    assert read_back(result, [row(N=-1000)]).status == "pass"


def test_a_simple_beam_has_the_bends_that_anchor_it():
    result = drawn(span())
    (bottom,) = named(result, "bottom bars")
    assert [(x, z) for x, _, z in bottom.corners] == [(40, 220), (40, -202), (5960, -202), (5960, 220)]
    assert bottom.mandrel == 180
    assert faults(result) == codes(result) == []


def test_bars_go_on_into_a_support_that_takes_moment():
    result = drawn(span(rows=HOGGING, top_bars="3T16"))
    # In poor bond, 16/4 x 434.8/(0.7 x 3.04) = 817 mm.
    assert [corner[0] for corner in named(result, "top bars")[0].corners] == [-820, 6820]


def test_the_bars_of_the_next_span_add_nothing():
    first = span(rows=HOGGING, top_bars="3T16")
    body = first.member.body
    moved = replace(body, frame=replace(body.frame, origin=(6300, 0, 0)))
    second = span(rows=HOGGING, top_bars="4T20", name="N", body={"frame": moved.frame})
    members = with_bars_as_modelled(with_bars([first, second], design_basis()))
    assert [len(member.modelled.bars) for member in members] == [6, 7]


def test_a_notch_stops_the_bars_and_counts_as_the_end():
    result = drawn(span(body={"cuts": (Cut(0, 250, 0.6, -50, 250),)}))
    assert named(result, "bottom bars")[0].corners[0][0] == 290
    assert named(result, "top bars")[0].corners[0][0] < 100
    assert stations(result)[0] >= 284
    cage = with_bars_as_modelled([result])[0].modelled
    assert (cage.links[0].start, max(bar.start for bar in cage.bars)) == (0, -np.inf)


def test_links_give_way_to_a_joint_and_keep_their_spacing():
    corners = [(0, -130, -130), (0, 130, -130), (0, 130, 130), (0, -130, 130)]
    light = BarGroup(BarRole.LINK, "own", 6, closed_link(corners, (1, 0, 0), 6, 27), ((1120, 0, 0),), 27, "corbel")
    tie = BarGroup(BarRole.MAIN, "tie", 16, ((700, -120, 0), (1000, -120, 0), (1000, 400, 0)), mandrel=72)
    host = post()
    joint = Joint("corbel", "corbel", host.member.body.frame, (), 400, bars=(tie, light))
    result = drawn(replace(host, joints=(joint,)))
    assert result.bars[-2:] == (tie, light)
    assert overlaps(result.bars) == codes(result) == []
    assert np.diff(stations(result)).max() == 250
    cage = with_bars_as_modelled([result])[0].modelled
    assert (len(cage.bars), {links.diameter for links in cage.links}) == (4, {8})


def test_a_dowel_and_its_lap_bars_are_no_main_bars():
    host, ring = post(), ((0, 40, 40), (0, -40, 40), (0, 40, -40), (0, -40, -40))
    dowel = BarGroup(BarRole.ANCHOR, "dowel", 32, ((2000, 0, 0), (3600, 0, 0)))
    lap_bars = BarGroup(BarRole.ANCHOR, "lap bars", 16, ((30, 0, 0), (2970, 0, 0)), ring)
    joint = Joint("ties", "ties", host.member.body.frame, (), 400, bars=(dowel, lap_bars))
    (member,) = with_bars_as_modelled([drawn(replace(host, joints=(joint,)))])
    assert [bar.diameter for bar in member.modelled.bars] == [20] * 4
    assert [bar.diameter for bar in member.modelled_bars].count(16) == 4


def test_a_stretch_that_takes_no_link_is_reported():
    host = post()
    bar = BarGroup(BarRole.MAIN, "in the way", 12, ((1000, 166, 0), (1600, 166, 0)))
    result = drawn(replace(host, joints=(Joint("j", "corbel", host.member.body.frame, (), 400, bars=(bar,)),)))
    assert (codes(result), overlaps(result.bars)) == (["bars_need_detailing"], [])


def test_equal_cages_are_one_object():
    one, other = with_bars([post(), post(name="other")], design_basis())
    assert one.bars
    assert one.bars is other.bars


def test_who_gets_no_bars():
    hopeless = verdict_of(column((300, 300), 3000, **HELD), [row(N=-9000)])
    sound = post()
    modelled = replace(sound, member=replace(sound.member, modelled=sound.cage))
    unread = replace(sound, member=replace(sound.member, unread_bars=Reason("unread_bars", "")))
    assert [result.bars for result in with_bars([hopeless, modelled, unread], design_basis())] == [(), (), ()]
    assert drawn(verdict_of(column((300, 300), 3000, bars="4T12", **HELD), [row(N=-9000)])).bars


def test_a_cage_that_cannot_be_placed_gives_a_warning_and_no_bars():
    crowded = drawn(post(section=(200, 200), bars="24T32"))
    assert (crowded.bars, codes(crowded)) == ((), ["bars_not_drawn"])
    with mock.patch("ifcdesign.detailing.cages.placing.lay_out", side_effect=ZeroDivisionError):
        assert codes(drawn(post())) == ["bars_not_drawn"]


sizes = st.sampled_from([280, 380, 480, 600])


def assert_sound(member, rows):
    result = drawn(verdict_of(member, rows))
    if not result.bars:
        assert result.status == "fail" or codes(result) == ["bars_not_drawn"]
        assert "stopped with" not in str(result.notices)
        return
    assert faults(result) == []
    if result.status == "pass" and not codes(result):
        (again,) = results_of([(with_bars_as_modelled([result])[0], rows)])
        assert (again.status, again.utilisation) == ("pass", pytest.approx(result.utilisation, abs=0.01))


@settings(max_examples=12)
@given(sizes, sizes, st.integers(2400, 4200), st.floats(2, 18), st.floats(0, 2.5))
def test_any_column_is_sound_and_reads_back(b, h, length, stress, bending):
    rows = end_moments(length, -stress * b * h / 1e3, (bending * b * h * h / 1e6, 0))
    assert_sound(column((b, h), length, 40, **HELD), rows)


def test_a_round_column_is_sound_and_reads_back():
    assert_sound(column(Section.circle(480), 3300, 40, **HELD), [row(N=-3000)])


@settings(max_examples=16)
@given(st.sampled_from([None, tee, ledge]), sizes, sizes, st.floats(4, 13), st.floats(0.3, 4), st.booleans())
def test_any_beam_is_sound_and_reads_back(shape, b, depth, slenderness, stress, fixed):
    h = depth + 100
    length, M = round(slenderness * h), stress * b * h * h / 1e6
    V = 4e3 * M / length
    ends = M * 2 / 3 * fixed
    rows = [row(0, Vz=V, My=-ends), row(0.5, My=M - ends), row(1, Vz=-V, My=-ends)]
    assert_sound(beam(shape(b, h, b + 300, 150) if shape else (b, h), length, 35), rows)
