"""Seeded random corbels and dapped ends: what must hold for every one of them."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest
import shapely

from ifcdesign.detailing.cages.clearance import Steel
from ifcdesign.eurocode.en1992.strut_and_tie import residual
from ifcdesign.structure.brackets import Seat
from ifcdesign.structure.member import Kind
from ifcdesign.structure.rebar import BarRole
from ifcdesign.structure.space import Mesh
from tests.support.brackets import corbel, corbelled, joints_of, random_joint, stating, with_modelled
from tests.support.members import concrete, member, row, verdict_of
from tests.support.wall_cages import plate

LEAST_COVER = 20.0  # XC1


@pytest.fixture(scope="module", params=range(1, 13))
def designed(request):
    host = random_joint(request.param)
    result = joints_of(host)
    assert result.status == "pass", result.remedy
    return host, result


def groups_of(result):
    return [group for joint in result.joints for group in joint.bars]


def settings_of(joint):
    return tomllib.loads(f"bars = {{{joint.summary}}}")["bars"]


def least_cover(result, group):
    """Each point of a bar is in the elevation of some joint, or in the column."""
    body = result.member.body
    points = body.frame.to_world(np.vstack([group.axis() + offset for offset in group.offsets]))
    covers = []
    for bracket in result.member.brackets:
        x, y, z = bracket.frame.to_local(points).T
        h, tip, reach, behind = bracket.depth, bracket.tip_depth, bracket.projection, bracket.behind
        if bracket.kind == "corbel":
            ring = [(0, 0), (reach, 0), (reach, -tip), (0, -h), (0, -2000), (-behind, -2000), (-behind, 900), (0, 900)]
            own = body.frame.to_local(points)
            covers.append(np.minimum(body.section.b / 2 - abs(own[:, 1]), body.section.h / 2 - abs(own[:, 2])))
        else:
            ring = [(0, 0), (reach, 0), (reach, h), (-5000, h), (-5000, h - behind), (0, h - behind)]
        shape = shapely.Polygon(ring)
        inside = shapely.distance(shape.boundary, shapely.points(x, z)) * shapely.contains_xy(shape, x, z)
        covers.append(np.minimum(inside, bracket.width / 2 - abs(y)))
    return np.max(covers, axis=0).min() - group.diameter / 2


def assert_it_fits(result):
    groups = groups_of(result)
    assert min(least_cover(result, group) for group in groups) >= LEAST_COVER - 0.1
    bars = [replace(group, offsets=(offset,)) for group in groups for offset in group.offsets]
    assert min(Steel.of(bars[:k]).gaps(bars[k], 1.0).min() for k in range(1, len(bars))) > -1


def test_every_truss_balances_and_carries_the_tie_force(designed):
    _, result = designed
    for joint in result.joints:
        tie = next(check for check in result.checks if check.id.endswith(".tie") and check.part == joint.name)
        assert residual(joint.truss) < 1e-9
        assert joint.truss.members[1].force == pytest.approx(1000 * tie.demand)


def test_every_suggestion_fits_its_concrete(designed):
    assert_it_fits(designed[1])


def test_every_suggestion_passes_when_given_back(designed):
    host, result = designed
    for joint in result.joints:
        given = joints_of(stating(host, **settings_of(joint)))
        assert {check.status for check in given.checks if check.part == joint.name} == {"pass"}
        assert {one.source for one in given.joints} == {"given"}


def test_every_suggestion_gives_the_same_when_it_is_modelled(designed):
    host, result = designed
    modelled = joints_of(with_modelled(host, groups_of(result)))
    assert {(joint.source, joint.bars) for joint in modelled.joints} == {("modelled", ())}
    assert (modelled.status, modelled.utilisation) == ("pass", pytest.approx(result.utilisation, abs=0.01))


def test_more_load_never_turns_a_fail_into_a_pass(designed, monkeypatch):
    host, result = designed
    monkeypatch.setattr("ifcdesign.detailing.joints.brackets.planner.Planner.remedy", lambda *_, **__: None)
    modelled = with_modelled(host, groups_of(result))
    F = result.checks[0].values["F_Ed_kN"]
    passes = [joints_of(stating(modelled, bracket_load_kN=k * F)).status == "pass" for k in (1, 1.3, 2, 4, 30)]
    assert passes == sorted(passes, reverse=True)
    assert not passes[-1]


def test_corbels_back_to_back_share_a_tie_that_runs_through():
    result = joints_of(corbelled(corbel(h=290), corbel(side=180, h=290), bracket_load_kN=200))
    (tie, *_), others = ([group for group in joint.bars if group.role is BarRole.MAIN] for joint in result.joints)
    assert not others
    # Two projections and the column, less a cover and a link at each tip.
    assert np.ptp(tie.axis(), axis=0).max() == pytest.approx(880 - 2 * 33 - tie.diameter, abs=1)
    assert result.status == "pass"


def test_unequal_corbels_back_to_back_pass_each_other():
    result = joints_of(corbelled(corbel(h=390), corbel(side=180, h=490), bracket_load_kN=150))
    assert result.status == "pass"
    assert_it_fits(result)


def test_the_tie_of_a_corbel_on_a_wall_turns_down_within_it():
    wall = member(Kind.WALL, (200, 3000), 3500, concrete(35), name="W", bracket_load_kN=120)
    bracket = corbel((200, 3000), h=390, seats=(Seat("B", 20, 250, 380, 10),))
    result = joints_of(verdict_of(replace(wall, brackets=(bracket,)), [row(N=-300)]))
    assert result.status == "pass"
    assert_it_fits(result)


def test_where_no_bars_fit_the_joint_fails():
    result = joints_of(corbelled(corbel(), bars="4T32", bracket_load_kN=243.4))
    assert (result.status, result.joints[0].bars) == ("fail", ())
    assert result.remedy == "At corbel 0, deepen the corbel to 290 mm"


def test_the_tie_of_a_corbel_passes_beside_a_pipe_in_its_column():
    host = corbelled(corbel(), bracket_load_kN=150)
    body, pipe = host.member.body, shapely.Point(0, 0).buffer(55, 4)
    section = replace(body.section, rings=(*body.section.rings, tuple(pipe.exterior.coords[:-1])))
    host = replace(host, member=replace(host.member, body=replace(body, section=section)))
    plan = shapely.box(-190, -190, 190, 190).difference(pipe)
    points = plate(plan, body.length)[..., [1, 0, 2]].reshape(-1, 3) + np.array([body.length / 2, 0, 0])
    result = joints_of(host, solid=Mesh(body.frame.to_world(points), np.arange(len(points)).reshape(-1, 3)))
    assert (result.status, "tie" in {group.name for group in groups_of(result)}) == ("pass", True)
    for group in groups_of(result):
        lines = shapely.linestrings((group.axis() + np.array(group.offsets)[:, None])[..., 1:])
        assert shapely.distance(lines, pipe).min() - group.diameter / 2 >= 10, group.name
