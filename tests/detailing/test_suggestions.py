import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifcdesign.structure.cage import bar_area
from ifcdesign.structure.section import Section
from tests.support.members import (
    HELD,
    beam,
    column,
    concrete,
    end_moments,
    failing,
    ledge,
    result_of,
    results_of,
    row,
    simple_span,
    tee,
    verdict_of,
)
from tests.support.notes import given_back


def steel_area(result):
    return sum(bar.area for bar in result.cage.bars)


column_sections = st.sampled_from([(280, 280), (380, 480), (300, 700), (680, 680), Section.circle(480)])
beam_sections = st.sampled_from(
    [(200, 400), (300, 600), (800, 450), tee(300, 700, 900, 150), ledge(380, 580, 680, 260)]
)
shares = st.floats(-1, 1)


@given(column_sections, st.floats(-0.1, 0.9), shares, shares, st.booleans())
def test_a_suggested_column_passes_when_given_back(section, n, top, side, braced):
    member = column(section, 3600, 35, **(HELD if braced else {}))
    shape = member.body.section
    squash = shape.area * 0.02
    rows = end_moments(3600, -n * squash, (0, top * squash * shape.h / 6000), (side * squash * shape.b / 12000, 0))
    result = verdict_of(member, rows)
    again = verdict_of(given_back(member, result.cage.summary), rows)
    # Given corner bars stand in sharp corners, and suggested ones up to 3 mm farther in, in the bends of the links.
    assert again.status == result.status or result.status == "fail"
    # That mostly costs lever arm, but adds a little where the bars at the compressed face lie in tension.
    assert result.status == "fail" or 0.96 * result.utilisation <= again.utilisation <= 1.005 * result.utilisation
    assert (result.cage.source, again.cage.source) == ("suggested", "given")
    moved = [abs(a.y - b.y) + abs(a.z - b.z) > 0 for a, b in zip(result.cage.bars, again.cage.bars, strict=True)]
    assert not any(moved[4:])
    assert any(moved) or (again.status, again.utilisation) == (result.status, pytest.approx(result.utilisation))


@given(beam_sections, st.floats(0.02, 1), st.floats(0, 1), st.floats(0, 1))
def test_a_suggested_beam_passes_when_given_back(section, share, fixity, twist):
    member = beam(section, 6000, 35, bearing_mm=250)
    shape = member.body.section
    load = share * shape.area * shape.h / 1.2e6
    rows = [
        row(k / 2, Vz=load * 3 * (1 - k), My=load * (4.5 * (k == 1) - 3 * fixity), T=twist * load * (1 - k) / 5)
        for k in range(3)
    ]
    result = verdict_of(member, rows)
    again = verdict_of(given_back(member, result.cage.summary), rows)
    assert result.status == "fail" or (result.status, again.status) == ("pass", "pass")


@pytest.mark.parametrize(("N", "My", "Mz"), [(-920, 260, 0), (-3600, 120, 60), (-200, 260, 0), (-2000, 200, 150)])
def test_no_column_cage_with_less_steel_passes(N, My, Mz):
    member, rows = column((380, 480), 4500, 35, **HELD), end_moments(4500, N, (My, 0), (Mz, 0))
    suggested = result_of(member, rows)
    lighter = [
        column((380, 480), 4500, 35, name=f"{size}/{b}/{h}", bars=f"{2 * (b + h) - 4}T{size}", bars_along_b=b, **HELD)
        for size in (12, 16, 20, 25, 32)
        for b in range(2, 6)
        for h in range(2, 7)
        if (2 * (b + h) - 4) * bar_area(size) < steel_area(suggested) - 1
        if min(280 / (b - 1), 380 / (h - 1)) >= (90 if size <= 16 else 3 * size)
    ]
    assert suggested.status == "pass"
    assert {verdict_of(one, rows).status for one in lighter} == {"fail"}


@pytest.mark.parametrize("load", [15, 40, 70])
def test_no_beam_cage_with_less_bottom_steel_passes(load):
    member, rows = beam((300, 600), 6000), simple_span(6000, load)
    suggested = result_of(member, rows)
    area = sum(bar.area for bar in suggested.cage.bars if bar.z < 0)
    options = [f"{n}T{size}" for size in (12, 16, 20, 25) for n in (2, 3, 4) if n * bar_area(size) < area - 1]
    lighter = [beam((300, 600), 6000, name=bars, bottom_bars=bars, top_bars="2T10") for bars in options]
    assert suggested.status == "pass"
    assert {verdict_of(one, rows).status for one in lighter} == {"fail"}


def test_a_mark_gets_one_cage_but_is_not_burdened_by_a_hopeless_member():
    loads = {"light": -500, "heavy": -3300, "hopeless": -9000}
    members = [(column((400, 400), 3000, name=name, mark="P-1", **HELD), [row(N=N)]) for name, N in loads.items()]
    light, heavy, hopeless = results_of(members)
    assert light.cage.summary == heavy.cage.summary == result_of(*members[1]).cage.summary
    assert [result.status for result in (light, heavy, hopeless)] == ["pass", "pass", "fail"]
    assert steel_area(light) > steel_area(result_of(*members[0]))


def test_thick_bars_get_the_cover_that_their_bond_needs():
    result = result_of(column((400, 400), 3000, exposure=("XD3",), f_ck=35, **HELD), [row(N=-500)])
    assert (result.status, result.cage.cover) == ("pass", 50)


def test_given_bars_that_need_more_than_the_least_links_pass_only_with_a_suggestion():
    member = beam((300, 600), 3000, bottom_bars="4T25", bearing_mm=250)
    sources = [result_of(member, simple_span(3000, load)).cage.source for load in (20, 200)]
    assert sources == ["given", "suggested"]


def test_a_remedy_of_more_bars_holds_as_stated():
    member, rows = beam((300, 600), 6000, bottom_bars="2T16", links="T8-200"), simple_span(6000, 40)
    remedy = result_of(member, rows).remedy
    mended = result_of(given_back(member, remedy), rows)
    assert remedy.endswith(f"passes at {mended.utilisation:.2f}")
    assert mended.status == "pass"


def test_a_remedy_of_a_stronger_grade_holds_as_stated():
    member, rows = column((300, 300), 1500, 25, **HELD), [row(N=-2500)]
    remedy = result_of(member, rows).remedy
    stronger = replace(member, material=concrete(int(re.match(r"C(\d+)/", remedy)[1])))
    assert result_of(given_back(stronger, remedy), rows).status == "pass"


def test_a_remedy_of_a_larger_size_holds_as_stated():
    member, rows = beam((200, 400), 6000), simple_span(6000, 110)
    result = result_of(member, rows)
    size = tuple(map(int, re.match(r"The size (\d+) x (\d+)", result.remedy).groups()))
    assert result_of(given_back(beam(size, 6000), result.remedy), rows).status == "pass"
    assert (result.status, result.cage.source) == ("fail", "suggested")


def test_too_little_cover_is_mended_by_cover_alone():
    member = column((400, 400), 3000, bars="4T20", links="T8-250", cover_mm=20, exposure=("XC4",), **HELD)
    result = result_of(member, [row(N=-500)])
    assert failing(result) == {"concrete.cover"}
    assert result.remedy.startswith("A cover of 35 mm with 4T20")


def test_a_web_too_thin_for_two_bars_side_by_side_gets_enough_of_them_in_layers():
    # 90 kNm needs about 90e6 / (435 x 560) = 370 mm², and the lightest bars, 2T12, have 226.
    result = verdict_of(beam((95, 700), 4000), simple_span(4000, 45))
    bottom = [bar for bar in result.cage.bars if bar.z < -200]
    assert "beam.bending" not in failing(result)
    assert sum(bar.area for bar in bottom) >= 370
    assert len({bar.y for bar in bottom}) == 1
