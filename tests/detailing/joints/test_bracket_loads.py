"""What a corbel or a nib is loaded with, and what is said where that is unknown or outside the method."""

import re
from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.cuts import check_cuts
from ifcdesign.checks.sheet import Sheet
from ifcdesign.structure.brackets import Patch, Seat
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.forces import Action, LoadCase
from ifcdesign.structure.load_path import Bearing, LoadPath
from ifcdesign.structure.member import Cut
from ifcdesign.structure.rebar import BarGroup, BarRole, ModelledBar
from ifcdesign.structure.settings import Settings
from tests.support.brackets import SPAN, carried, corbel, corbelled, dapped, joints_of, stating, with_modelled
from tests.support.members import check_of, design_basis, failing, row, simple_span

SPAN_180 = simple_span(SPAN, 60)  # 180 kN at each end


@pytest.fixture(scope="module")
def host():
    return corbelled(corbel(h=390))


def with_corbels(result, *corbels):
    return replace(result, member=replace(result.member, brackets=corbels))


def load_of(result):
    values = next(check.values for check in result.checks if check.id.endswith(".tie"))
    return pytest.approx((values["F_Ed_kN"], values["H_Ed_kN"]), rel=1e-3)


def codes(result):
    return [reason.code for reason in result.reasons]


@pytest.mark.parametrize(
    ("rows", "F", "H"),
    [
        (SPAN_180, 180, 36),
        (simple_span(SPAN, 40), 120, 30),
        (simple_span(SPAN, 60, N=70), 180, 70),
        (simple_span(SPAN, 60, N=-70), 180, 36),
        ([row(Vz=-180, My=270)], 180, 36),
        ([row(0, Vz=-180), row(0.5, My=270), row(1, Vz=180)], 180, 36),
        ([*SPAN_180, *simple_span(SPAN, 100, combination="SLS", state="SLS-char")], 180, 36),
        ([*SPAN_180, *simple_span(SPAN, 90, combination="Impact", state="ACC")], 270, 54),
        # 3 kNm moves 180 kN by 16.7 mm on a pad of 330.
        (simple_span(SPAN, 60, T=3), 180 / (1 - 33.33 / 330), 36 / (1 - 33.33 / 330)),
    ],
)
def test_the_load_is_the_end_shear_with_the_pull_or_its_least_value(host, rows, F, H):
    result = joints_of(host, carried(rows))
    assert load_of(result) == (F, H)
    assert result.status == "pass"


def test_a_beam_that_runs_over_the_corbel_loads_it_with_the_jump_in_its_shear(host):
    rows = [row(0, Vz=50), row(0.5, Vz=-100, My=-75), row(0.5, Vz=100, My=-75), row(1, Vz=-50)]
    assert load_of(joints_of(with_corbels(host, corbel(h=390, at=SPAN / 2)), carried(rows))) == (200, 40)


def test_a_slab_and_a_beam_add_up(host):
    seats = (Seat("B", 20, 250, 190, 10, 115, y=95), Seat("S", 20, 250, 190, 10, y=-95))
    path = LoadPath(0, (Bearing("S", "C", (0, 0, 0), (0, 0), {LoadCase("G", Action.PERMANENT): 40e3}),))
    result = joints_of(with_corbels(host, corbel(h=390, seats=seats)), carried(SPAN_180), path=path)
    assert load_of(result) == (180 + 1.35 * 40, 0.2 * 234)


@pytest.mark.parametrize(
    ("rows", "word"),
    [
        ([*SPAN_180, *simple_span(SPAN, -10, combination="Wind")], "uplift of 30 kN"),
        (simple_span(SPAN, 60, T=30), "torsion of 30 kNm"),
        (simple_span(SPAN, 60, N=-200), "thrust of 200 kN"),
        ([row(Vz=180, Vy=60)], "sideways shear of 60 kN"),
    ],
)
def test_what_a_pad_cannot_pass_on_is_not_checked_unless_another_connection_takes_it(host, rows, word):
    beam = carried(rows)
    result = joints_of(host, beam)
    assert result.status == "incomplete"
    assert word in result.reasons[0].text
    assert joints_of(stating(host, bracket_restrained=True), beam).status == "pass"


def test_an_end_moment_is_outside_the_method_of_a_nib_unless_it_is_small():
    def with_moment(My):
        return joints_of(dapped(rows=[row(0, Vz=150, My=My), row(0.5, My=225 + My), row(1, Vz=-150, My=My)]))

    assert with_moment(-5).status == "pass"
    assert "end moment of 90 kNm" in with_moment(-90).reasons[0].text


def test_an_unknown_load_is_no_pass_and_a_stated_one_is_used(host):
    assert codes(joints_of(host)) == ["bracket_load_unknown"]
    assert codes(joints_of(host, carried([row(N=5)]))) == ["bracket_load_unknown"]
    assert load_of(joints_of(stating(host, bracket_load_kN=200, bracket_pull_kN=55))) == (200, 55)


def test_a_corbel_that_carries_nothing_is_left_out_aloud(host):
    result = joints_of(with_corbels(host, corbel(seats=())), carried(SPAN_180))
    assert not result.checks
    assert result.not_covered == ("the corbels on which nothing rests in the model",)
    assert [notice.code for notice in result.notices] == ["corbel_unloaded"]


def test_a_host_with_no_forces_still_lists_its_corbel(host):
    (joint,) = joints_of(replace(host, forces=None)).joints
    assert (joint.kind, joint.sizes["depth_mm"], joint.truss, joint.bars) == ("corbel", 390, None, ())


def test_a_light_load_is_not_put_outside_the_method_by_the_least_pull(host):
    assert joints_of(stating(with_corbels(host, corbel()), bracket_load_kN=3)).status == "pass"


def test_a_shallow_corbel_is_told_its_depth(host):
    result = joints_of(stating(with_corbels(host, corbel(h=200)), bracket_load_kN=243.4))
    assert codes(result) == ["bracket_outside_method"]
    assert result.reasons[0].mend.startswith("Deepen the corbel to 290 mm")
    assert result.joints[0].truss is None


def test_a_pad_that_is_too_small_fails_whatever_the_bars(host):
    small = corbel(h=390, pad=Patch(135, 0, 60, 150, 10))
    result = joints_of(stating(with_corbels(host, small), bracket_load_kN=200))
    # 200 kN x 1.04 on 60 x 150 mm, against 0.85 x 0.86 x 19.83 MPa.
    assert check_of(result, "corbel.bearing", "corbel 0").utilisation == pytest.approx(23.11 / 14.5, rel=0.002)
    assert "enlarge the pad to 15000 mm²" in result.remedy


def test_a_corbel_with_no_strut_is_deepened_and_not_only_given_a_larger_pad(host):
    def loaded(h, width):
        return joints_of(
            stating(with_corbels(host, corbel(h=h, pad=Patch(135, 0, 60, width, 10))), bracket_load_kN=200)
        )

    shallow = loaded(150, 150)
    assert "too shallow for any strut" in shallow.reasons[0].text
    advice = re.search(r"deepen the corbel to (\d+) mm and enlarge the pad to (\d+) mm²", shallow.remedy)
    depth, area = map(int, advice.groups())
    assert codes(loaded(150, area / 60)) == ["bracket_outside_method"]
    assert loaded(depth, area / 60).status == "pass"


def test_a_fire_rating_moves_the_tie_inward(host):
    result = joints_of(stating(host, bracket_load_kN=150, fire="R120"))
    # EN 1992-1-2 Table 5.5, between 55 mm at a width of 300 and 50 mm at 500.
    assert check_of(result, "bracket.fire", "corbel 0").demand == pytest.approx(53)
    assert result.status == "pass"


def test_modelled_bars_without_their_links_fail_and_without_their_tie_are_not_checked(host):
    loaded = stating(host, bracket_load_kN=200)
    ties = [group for group in joints_of(loaded).joints[0].bars if group.role is BarRole.MAIN]
    assert failing(joints_of(with_modelled(loaded, ties))) == {"corbel.links"}
    own = BarGroup(BarRole.MAIN, "", 20, ((0, 140, 140), (3500, 140, 140)))
    bare = joints_of(with_modelled(replace(loaded, cage=replace(loaded.cage, source=BarSource.MODELLED)), [own]))
    assert (codes(bare), bare.joints[0].source) == (["joint_bars_missing"], "suggested")


def test_modelled_loops_with_sharp_corners_are_a_tie(host):
    frame, legs = host.member.brackets[0].frame, ((-330, -120), (219, -120), (219, 120), (-330, 120))
    loop = BarGroup(BarRole.MAIN, "", 12, tuple((x, y, -39) for x, y in legs), ((0, 0, 0), (0, 0, -32)), 54)
    loops = with_modelled(stating(host, bracket_load_kN=100), [loop.moved(frame, host.member.body.frame)])
    corners = [frame.to_world(np.add(loop.corners, offset)) for offset in loop.offsets]
    sharp = [ModelledBar(host.member.body.frame.to_local(points), 12) for points in corners]
    for bars in (loops.member.modelled_bars, tuple(sharp)):
        result = joints_of(replace(loops, member=replace(loops.member, modelled_bars=bars)))
        assert result.joints[0].summary == "tie 4T12"
        # From the pad's edge at 85: 101 straight, a quarter circle of 33, and 5 diameters.
        assert check_of(result, "corbel.anchorage", "corbel 0").values["l_av_mm"] == pytest.approx(212.8, abs=0.3)


def test_a_notched_end_stays_unchecked_unless_it_is_a_nib():
    beam = dapped()
    body = replace(beam.member.body, cuts=(Cut(0, 250, 0.57, -40, 290), Cut(5750, 6000, 0.57, -40, 290)))
    sheet = Sheet(Case(beam.member, body, beam.forces, design_basis(), beam.cage))
    check_cuts(sheet)
    assert [check.reason.text[:22] for check in sheet.close().checks] == ["The dapped end at 5750"]


@pytest.mark.parametrize(
    "settings",
    [{"corbel_bars": "none"}, {"nib_bars": "4T40"}, {"dap_hangers": "T8-100"}, {"dap_links": "3T8 3 legs"}],
    ids=str,
)
def test_bars_that_cannot_be_meant_are_refused(settings):
    with pytest.raises(ValidationError, match=r"Write|Give"):
        Settings(**settings)


@pytest.mark.parametrize(
    ("stations", "at"),
    [((0.1, 0.5, 0.9), 115), ((0.1, 0.5, 0.9), SPAN - 115), ((0, 0.6), SPAN - 115)],
    ids=["from the faces", "at the far end", "no row near the far end"],
)
def test_rows_that_stop_short_of_the_end_do_not_hide_the_reaction(host, stations, at):
    rows = [row(x, Vz=180 * (1 - 2 * x), My=1080 * x * (1 - x)) for x in stations]
    assert load_of(joints_of(with_corbels(host, corbel(h=390, at=at)), carried(rows))) == (180, 36)


def test_a_stated_load_does_not_hide_a_larger_reaction_that_is_given(host):
    result = joints_of(stating(host, bracket_load_kN=50), carried(SPAN_180))
    assert load_of(result) == (180, 36)
    assert [notice.code for notice in result.notices] == ["bracket_load_exceeded"]


def test_what_stands_on_a_beam_right_over_the_corbel_counts(host):
    path = LoadPath(0, (Bearing("B", "C", (325, 0, 2500), (0, 0), {LoadCase("G", Action.PERMANENT): 200e3}),))
    result = joints_of(host, replace(carried(SPAN_180), forces_from="take_down"), path=path)
    assert load_of(result) == (1.35 * 200, 54)


def test_a_beam_that_stops_short_of_a_corbel_leaves_it_unchecked(host):
    beam = carried(SPAN_180)
    body = replace(beam.member.body, frame=replace(beam.member.body.frame, origin=(460.0, 0.0, 2800.0)))
    short = replace(beam, member=replace(beam.member, body=body))
    assert codes(joints_of(with_corbels(host, corbel(seats=())), short)) == ["bracket_seat"]


def test_a_corbel_by_hand(host):
    """300 kN and 60 kN on a pad of 330 x 100 x 10 at 135 mm, with T16 at 41 mm in a corbel of 390 mm, C35/45.

    x_1 = 300000 / (330 x 17.057) = 53.3; M = 300 x 0.16165 + 60 x 0.051 = 51.55 kNm; d = 349; mu = 0.0752;
    beta = 0.0783; z = 335.3; the tie has 51.55 / 0.3353 + 60 = 213.7 kN.
    """
    result = joints_of(stating(host, bracket_load_kN=300, corbel_bars="6T16", corbel_links="3T8"))
    assert check_of(result, "corbel.tie", "corbel 0").demand == pytest.approx(213.7, abs=0.2)


def test_a_nib_by_hand():
    """200 kN and 40 kN on the same pad, with the tie at 60 mm in a nib of 330 mm and hangers over 150 mm.

    M = 200 x 0.210 + 40 x 0.070 = 44.8 kNm; d = 270; mu = 44.8e6 / (330 x 270² x 14.498) = 0.1284; beta = 0.1380;
    z = 251.4; the tie has 44.8 / 0.2514 + 40 = 218.2 kN.
    """
    result = joints_of(stating(dapped(200), bracket_tie_mm=60, dap_hanger_zone_mm=150))
    assert check_of(result, "dapped_end.tie", "nib").demand == pytest.approx(218.2, abs=0.2)
