import math
from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from ifcdesign.checks.concrete.web import Web
from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.detailing.cages.seats import seated_column_bars
from ifcdesign.eurocode.en1992.strut_and_tie import residual
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.rebar import BarGroup, BarRole, ModelledBar
from ifcdesign.structure.section import Section
from ifcdesign.structure.settings import Settings
from tests.support.braced import STEEL, brace, checks_of, designed, post
from tests.support.members import row

HOST = post()
LIGHT = [row(N=-400)]
COS_30 = math.cos(math.radians(30))


def stating(host, **settings):
    one, cage = host
    return replace(one, settings=one.settings.model_copy(update=settings)), cage


def with_modelled(host, groups):
    one, cage = host
    bars = tuple(ModelledBar(group.axis() + offset, group.diameter) for group in groups for offset in group.offsets)
    return replace(one, modelled_bars=bars), replace(cage, source=BarSource.MODELLED)


def uses(addition):
    return {(check.id, check.part): check.utilisation for check in addition.verdict.checks}


def passes(addition):
    return {check.status for check in addition.verdict.checks} == {"pass"}


def pulled(force, aim=0, degrees=30, **options):
    return brace(aim, degrees, **options), [row(N=force)]


@pytest.mark.parametrize(("aim", "degrees"), [(0, 30), (6000, -30), (3000, 30), (3000, -30)])
def test_the_links_carry_the_whole_level_pull_at_the_foot_the_head_and_between(aim, degrees):
    addition = designed(HOST, LIGHT, [pulled(200, aim, degrees)])
    checks = checks_of(addition)
    assert passes(addition)
    # By hand: H = 200 cos 30, and the loops also clamp V = 100 kN with mu = 0.5.
    assert checks["links"].demand == pytest.approx(200 * COS_30)
    assert checks["loops"].demand == pytest.approx(200 * COS_30 + 100 / 0.5)
    assert addition.joints[0].sizes["brace_1_eccentricity_mm"] == 0


def test_a_level_tie_at_a_floor_still_has_links_for_its_pull():
    assert checks_of(designed(HOST, LIGHT, [pulled(100, 3000, 0)]))["links"].demand == pytest.approx(100)


def test_a_flat_strut_needs_no_tie_and_no_clamping():
    checks = checks_of(designed(HOST, LIGHT, [pulled(-200, degrees=20)]))
    assert (checks["links"].demand, checks["loops"].demand) == pytest.approx((0, 0), abs=1e-6)


def test_an_eccentric_brace_bends_the_section():
    addition = designed(HOST, LIGHT, [pulled(200, aim=400)])
    # By hand: H e, if the foot takes the moment.
    assert checks_of(addition)["chords"].demand >= 200 * COS_30 * 0.4 - 1e-3
    assert any("69 kNm" in sentence for sentence in addition.verdict.assumptions)


def test_an_eccentricity_that_the_forces_show_is_not_counted_twice():
    H = 200 * COS_30
    rows = [row(0, N=-300, Vz=-H, My=0.4 * H), row(400 / 6000, N=-300, Vz=-H), row(400 / 6000, N=-400), row(1, N=-400)]
    addition = designed(HOST, rows, [pulled(200, aim=400)])
    assert checks_of(addition)["chords"].demand == pytest.approx(0.4 * H, rel=1e-3)
    assert not any("do not show" in sentence for sentence in addition.verdict.assumptions)


def test_uplift_that_the_main_bars_cannot_hold_fails():
    # By hand: V = 400 sin 60 = 346 kN against 4T12, which carry 197 kN.
    addition = designed(post((480, 480), bars="4T12"), [row(N=-10)], [pulled(400, degrees=60)])
    assert checks_of(addition)["chords"].status == "fail"
    assert "heavier main bars" in addition.remedy


def test_the_node_limit_applies_once_the_tie_cracks_the_concrete():
    light, heavy = (checks_of(designed(HOST, [row(N=-3500)], [pulled(F)]))["chords"] for F in (20, 200))
    # By hand: f_cd = 22.67 MPa, and 0.75 (1 - 40/250) of it.
    assert (light.status, light.values["sigma_Rd_max_MPa"]) == ("pass", pytest.approx(22.67, abs=0.01))
    assert (heavy.status, heavy.values["sigma_Rd_max_MPa"]) == ("fail", pytest.approx(14.28, abs=0.01))


def test_combinations_are_matched_by_name_or_else_run_at_their_extremes():
    rows = [row(N=-3400, combination="snow"), row(N=-300, combination="wind")]
    named = [row(N=0, combination="snow"), row(N=200, combination="wind")]
    assert passes(designed(HOST, rows, [(brace(0, 30), named)]))
    apart = designed(HOST, rows, [(brace(0, 30), [row(N=0, combination="min"), row(N=200, combination="max")])])
    assert checks_of(apart)["chords"].status == "fail"
    assert any("not those of the column" in sentence for sentence in apart.verdict.assumptions)


def test_a_combination_that_only_the_brace_has_is_not_lost():
    rows = [row(N=10), row(N=200, combination="ULS 2")]
    assert checks_of(designed(HOST, LIGHT, [(brace(0, 30), rows)]))["links"].demand == pytest.approx(200 * COS_30)


def test_our_own_combinations_match_though_a_load_case_does_nothing_to_the_brace():
    names = ("6.10b: 1.15 G + 1.5 Q + 0.9 W+x", "6.10b: 1.15 G + 1.05 Q + 1.5 W+x", "6.10a: 1.35 G")
    own = [row(N=0, combination="6.10a: 1.35 G"), row(N=150, combination="6.10b: 1.15 G + 1.5 W+x")]
    addition = designed(HOST, [row(N=-400, combination=name) for name in names], [(brace(0, 30), own)])
    links = checks_of(addition)["links"]
    assert (links.combination, links.demand) == (names[1], pytest.approx(150 * COS_30))
    assert not any("not those of the column" in sentence for sentence in addition.verdict.assumptions)


def test_a_rod_also_takes_what_its_opposite_sheds():
    rod = brace(0, 30, material=STEEL, tension_only=True)
    rows = [row(N=-400, combination=name) for name in "ab"]
    addition = designed(HOST, rows, [(rod, [row(N=60, combination="a"), row(N=-60, combination="b")])])
    assert checks_of(addition)["links"].demand == pytest.approx(120 * COS_30)


@pytest.mark.parametrize(
    ("host", "braces", "code"),
    [
        (HOST, [(brace(0, 30), None)], "brace_forces_missing"),
        (HOST, [pulled(10, beside=100)], "brace_joint_outside_method"),
        (post(Section.circle(400), bars="6T20"), [pulled(10)], "brace_joint_outside_method"),
    ],
)
def test_a_joint_that_cannot_be_checked_never_passes(host, braces, code):
    (check,) = designed(host, LIGHT, braces).verdict.checks
    assert (check.id, check.status, check.reason.code) == ("brace_joint.links", "not_checked", code)


def test_a_brace_that_is_stated_to_take_no_load_is_left_out():
    verdict = designed(HOST, LIGHT, [(brace(0, 30, bracing=False), None)]).verdict
    assert not verdict.checks
    assert "take no load" in verdict.not_covered[0]


def test_too_few_given_bars_fail_and_the_mend_passes():
    braces = [pulled(200)]
    weak = checks_of(designed(stating(HOST, brace_links="1T10-60", brace_loops="2T10-80"), LIGHT, braces))
    assert (weak["links"].status, weak["loops"].status) == ("fail", "fail")
    # By hand: four legs of 78.5 mm² at 434.8 MPa.
    assert weak["loops"].resistance == pytest.approx(136.6, abs=0.1)
    assert passes(designed(stating(HOST, **dict([weak["links"].mend, weak["loops"].mend])), LIGHT, braces))


def test_a_plate_with_its_own_anchors_and_size():
    host = stating(HOST, brace_loops="own", brace_plate_height_mm=100, brace_plate_width_mm=100)
    addition = designed(host, LIGHT, [pulled(-250, degrees=20)])
    checks = checks_of(addition)
    assert "loops" not in checks
    assert "the anchors of the brace plates" in addition.verdict.not_covered
    # By hand: 250 sin 20 kN of shear on 100 x 100 mm, against 0.5 · 0.504 · 22.67 MPa.
    assert checks["bearing"].utilisation == pytest.approx(8.551 / 5.712, rel=1e-3)


def test_a_modelled_column_without_joint_bars_says_so():
    addition = designed(with_modelled(HOST, []), LIGHT, [pulled(200)])
    assert addition.joints[0].source == "suggested"
    assert [notice.code for notice in addition.verdict.notices] == ["joint_bars_missing"]


def test_modelled_bars_that_are_too_light_fail():
    light = designed(HOST, LIGHT, [pulled(60)]).joints[0].bars
    addition = designed(with_modelled(HOST, light), LIGHT, [pulled(300)])
    assert (addition.joints[0].source, addition.joints[0].bars) == ("modelled", ())
    assert (checks_of(addition)["links"].status, checks_of(addition)["loops"].status) == ("fail", "fail")


def test_modelled_loops_along_the_brace_carry_its_force_directly():
    rise = math.tan(math.radians(30))
    corners = tuple((3000 + rise * z, y, z) for y, z in ((-90, 190), (-90, -110), (90, -110), (90, 190)))
    loops = BarGroup(BarRole.ANCHOR, "loops", 12, corners, ((-40, 0, 0), (40, 0, 0)), mandrel=160)
    checks = checks_of(designed(with_modelled(HOST, [loops]), LIGHT, [pulled(100, 3000)]))
    assert checks["loops"].demand == pytest.approx(100, rel=1e-3)
    assert checks["anchorage"].resistance == pytest.approx(300 / COS_30 + 6, abs=1)
    assert checks["mandrel"].resistance == pytest.approx(160, abs=0.1)


@pytest.mark.parametrize("text", ["8T12", "T12-60", "none-60", "4T12+2T10-60", "8T12-20", "99T12-60"])
def test_a_row_of_bars_that_cannot_be_read_is_refused(text):
    with pytest.raises(ValidationError):
        Settings(brace_links=text)


HOSTS = (HOST, post((380, 580), bars="8T25"), post((680, 680), f_ck=50, bars="12T25"), post((280, 380), bars="4T20"))


def random_joint(seed):
    """One to three braces on any faces, at the foot, the head or between, in three combinations."""
    rng = np.random.default_rng(seed)
    host, level = HOSTS[seed % len(HOSTS)], rng.choice([0, 3000, 6000])
    scale, braces = host[0].body.section.area / 1e3, []
    for k in range(rng.integers(1, 4)):
        sign = {0: 1, 6000: -1}.get(level) or rng.choice([-1, 1])
        aim, slope = level + sign * rng.uniform(0, 200), sign * rng.uniform(15, 60)
        one = brace(aim, slope, name=f"B{k}", plan=90 * rng.integers(4), beside=rng.uniform(-20, 20))
        braces.append((one, [row(N=scale * rng.uniform(-0.7, 0.7), combination=name) for name in "abc"]))
    rows = [row(N=-scale * rng.uniform(0, 8), Vz=rng.uniform(-30, 30), My=20, combination=name) for name in "abc"]
    return host, rows, braces


def assert_fits(host, groups):
    one, cage = host
    room = np.array([one.body.length / 2, one.body.section.b / 2, one.body.section.h / 2]) - cage.cover
    link = cage.links[0].diameter
    drawn = seated_column_bars(cage.bars, Web(*one.body.section.bounds, round=False), cage.cover + link, 4.5 * link)
    main = [BarGroup(BarRole.MAIN, "", b.diameter, ((0, b.y, b.z), (one.body.length, b.y, b.z))) for b in drawn]
    single = [replace(group, offsets=(offset,)) for group in groups for offset in group.offsets]
    for k, bar in enumerate(single):
        assert Steel.of([*main, *single[:k]]).gaps(bar, 5).min() > -1
        points = np.abs(bar.axis() + bar.offsets[0] - (one.body.length / 2, 0, 0))
        # A loop's legs end square, at the cover.
        assert (points[1:-1] + bar.diameter / 2 <= room + 0.1).all()
        assert (points <= room + 0.1).all()


@pytest.mark.parametrize("seed", range(24))
def test_a_random_joint_balances_fits_and_passes_when_given_back_or_modelled(seed):
    host, rows, braces = random_joint(seed)
    addition = designed(host, rows, braces)
    (joint,) = addition.joints
    assert passes(addition), addition.remedy
    assert residual(joint.truss) < 1e-9
    ends = [(joint.truss.nodes[m.start], joint.truss.nodes[m.end]) for m in joint.truss.members if m.force > 0]
    assert all(start[0] == end[0] or start[1] == end[1] for start, end in ends)
    assert_fits(host, joint.bars)

    stated = dict(part.replace('"', "").split(" = ") for part in joint.summary.split(", "))
    given = designed(stating(host, **stated), rows, braces)
    assert (given.joints[0].source, uses(given)) == ("given", uses(addition))
    modelled = designed(with_modelled(host, joint.bars), rows, braces)
    assert (modelled.joints[0].source, uses(modelled)) == ("modelled", pytest.approx(uses(addition), abs=0.01))


def test_the_bars_of_an_earlier_joint_keep_their_place():
    first = designed(HOST, LIGHT, [pulled(100, 3000)]).joints
    second = designed(HOST, LIGHT, [pulled(100, 3000)], joints=first)
    assert passes(second)
    assert_fits(HOST, [*first[0].bars, *second.joints[0].bars])


def test_a_joint_by_hand():
    """260 kN at 40°: H = 199.2 kN for the links, and H + V / 0.5 = 199.2 + 334.2 kN for level loops."""
    checks = checks_of(designed(HOST, LIGHT, [pulled(260, 3000, 40)]))
    assert checks["links"].demand == pytest.approx(199.2, rel=1e-3)
    assert checks["loops"].demand == pytest.approx(533.4, rel=1e-3)
