"""Expected figures are hand calculations from Table 5.2a and formula (5.7) of EN 1992-1-2, with alpha_cc = 0.85."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ifcdesign.structure.cage import Bar, BarSource, Cage, Links
from ifcdesign.structure.member import Kind
from ifcdesign.structure.section import Section
from ifcdesign.structure.surroundings import Surroundings
from tests.support.members import HELD, check_of, column, design_basis, failing, results_of, row, verdict_of
from tests.support.notes import given_back

# The axis distance is 50 mm.
GIVEN = HELD | {"bars": "4T20", "links": "T8-150", "cover_mm": 32, "creep_ratio": 1.5, "fire": "R60"}
LOAD = [row(N=-1000)]


def post(section=(400, 400), length=3000, **changes):
    return column(section, length, **(GIVEN | changes))


def in_fire(**components):
    return row(combination="fire", state="FIRE", **components)


def test_a_column_that_passes_at_the_safe_load_level_is_not_searched():
    result = verdict_of(post(), LOAD)
    check = check_of(result, "fire.axis_distance")
    assert (result.status, check.resistance, check.values["mu_fi_from"]) == ("pass", 50, "eta_fi")
    assert check.values["a_table_mm"] == 40
    assert check.values["R_formula_min"] == pytest.approx(120 * ((24.9 + 32 + 19.2 + 36) / 120) ** 1.8)
    assert result.utilisation == verdict_of(post(fire=None), LOAD).utilisation
    assert any("0.7 times" in sentence for sentence in result.assumptions)


def test_a_light_load_passes_where_a_heavy_one_fails():
    light, heavy = (verdict_of(post(fire="R120"), [row(N=N)]) for N in (-1000, -2600))
    assert check_of(light, "fire.axis_distance").values["mu_fi_from"] == "N_Rd"
    assert (light.status, failing(heavy)) == ("pass", {"fire.axis_distance"})


def test_n_rd_of_a_stub_lies_under_the_squash_load_by_what_e_0_takes():
    values = check_of(verdict_of(post(length=1000), [*LOAD, in_fire(N=-700)]), "fire.axis_distance").values
    squash = 160_000 * 17 / 1e3 + 1256.6 * 400 / 1e3
    assert (1 - 3 * 20 / 400) * squash < values["N_Rd_kN"] < (1 - 20 / 400) * squash
    assert values["mu_fi"] == pytest.approx(700 / values["N_Rd_kN"])


def test_the_worst_fire_combination_governs_and_a_second_moment_makes_it_worse():
    rows = [*LOAD, in_fire(N=-900), row(combination="bent", state="FIRE", N=-700, My=95)]
    one = check_of(verdict_of(post(), rows), "fire.axis_distance")
    both = check_of(verdict_of(post(), [*LOAD, in_fire(N=-700, My=95, Mz=95)]), "fire.axis_distance")
    assert one.combination == "bent"
    assert both.values["mu_fi"] > 1.2 * one.values["mu_fi"]


@pytest.mark.parametrize(
    ("member", "rows", "code", "named"),
    [
        (post(braced_y=False, buckling_factor_y=2.18), LOAD, "fire_unbraced", "braced"),
        (post(length=6500), LOAD, "fire_length", "over 6 m"),
        (post((300, 600), 3500), LOAD, "fire_length", "1.5 times"),
        (post(), [row(N=-300, My=60)], "fire_eccentricity", "up to 0.4"),
        (post(), [row(My=20)], "fire_eccentricity", "up to 0.4"),
        (post(), [row(N=100)], "fire_tension", "tension"),
        (post(bars="8T32", cover_mm=40), LOAD, "fire_outside_method", "4%"),
        (post(f_ck=55), LOAD, "fire_outside_method", "C50/60"),
        (post(fire="R360"), LOAD, "fire_outside_method", "R240"),
        (post(fire="see note 7"), LOAD, "fire_rating_unread", "see note 7"),
        (post(fire="R75"), LOAD, "fire_rating_unread", "R75"),
        (post((300, 500), 2000), [*LOAD, in_fire(N=-2100)], "fire_load_level", "mu_fi = 0."),
        (post(), [*LOAD, in_fire(N=-3000)], "fire_load_level", "more than the column carries"),
        (post(), [*LOAD, in_fire(N=-9000)], "fire_load_level", "more than the column carries"),
    ],
)
def test_outside_the_method_the_limit_is_named(member, rows, code, named):
    result = verdict_of(member, rows)
    assert (result.status, [reason.code for reason in result.reasons]) == ("incomplete", [code])
    assert named in result.reasons[0].text


def test_the_annex_sets_the_greatest_eccentricity():
    rows = [row(N=-1000, My=80)]
    assert [verdict_of(post(), rows, design_basis(annex)).status for annex in ("fi", "en")] == ["pass", "incomplete"]


def test_floors_or_a_stated_factor_shorten_the_length_in_fire():
    floors = Surroundings(held_y=(3000,), held_z=(3000,))
    for result in (
        verdict_of(post(length=7000), LOAD, around=floors),
        verdict_of(post(length=8000, fire_buckling_factor=0.5), [row(N=-700)]),
    ):
        assert (result.status, check_of(result, "fire.axis_distance").values["l_0_fi_mm"]) == ("pass", 4000)


@pytest.mark.parametrize(
    ("member", "N", "lacking", "demand"),
    [
        (post((200, 400), 1500, fire="R90"), -700, "fire.size", 300),
        (post((360, 600), fire="R120", cover_mm=45), -2400, "fire.bar_count", 8),
        (post((250, 250), 4500, fire="R240"), -500, "fire.resistance", 240),
    ],
)
def test_where_no_cover_would_do_the_check_names_what_is_lacking(member, N, lacking, demand):
    result = verdict_of(member, [row(N=N)])
    assert (failing(result), check_of(result, lacking).demand) == ({lacking}, demand)


def test_fire_on_one_side_asks_less():
    result = verdict_of(post((200, 400), 1500, fire="R90", fire_sides=1), [row(N=-1100)])
    assert (result.status, check_of(result, "fire.axis_distance").demand) == ("pass", 25)


def test_a_round_column_enters_the_formula_with_its_diameter():
    check = check_of(verdict_of(post(Section.circle(400), bars="6T20"), LOAD), "fire.axis_distance")
    assert (check.resistance, check.values["R_b"], check.values["R_n"]) == pytest.approx((50, 36, 12))


def test_a_brace_is_checked_in_compression_only():
    brace = replace(post(), kind=Kind.BRACE)
    assert [verdict_of(brace, [row(N=N)]).status for N in (-1000, 200)] == ["pass", "incomplete"]


def test_the_modelled_bar_nearest_to_a_face_decides():
    bars = tuple(Bar(y, z, 20, 30, 2970) for y in (-150, 160.2) for z in (-150, 150))
    cage = Cage(BarSource.MODELLED, bars, (Links(8, 100),), 22, 500, "modelled")
    result = verdict_of(column((400, 400), 3000, modelled=cage, fire="R60", **HELD), [*LOAD, in_fire(N=-700, My=20)])
    assert check_of(result, "fire.axis_distance").resistance == 40


@pytest.mark.parametrize(("inner", "R_n", "status"), [(130, 0, "fail"), (50, 12, "pass")])
def test_bars_bundled_in_the_corners_count_as_four(inner, R_n, status):
    bars = tuple(Bar(y, z, 20, 30, 2970) for y in (-150, -inner, inner, 150) for z in (-150, 150))
    cage = Cage(BarSource.MODELLED, bars, (Links(8, 100),), 32, 500, "modelled")
    result = verdict_of(column((400, 400), 3000, modelled=cage, fire="R120", **HELD), [row(N=-3150)])
    check = check_of(result, "fire.axis_distance")
    # R120 needs terms that add up to 120: R_eta + 32 + 19.2 + 36 + R_n, where R_eta is 25 to 30.
    assert (check.values["R_n"], check.status) == (R_n, status)


@pytest.mark.parametrize(("section", "N", "cover"), [((360, 600), -2400, 50), ((400, 400), -1900, 30)])
def test_with_a_stated_cover_the_search_adds_bars(section, N, cover):
    cold, hot = (verdict_of(column(section, 3000, cover_mm=cover, fire=R, **HELD), [row(N=N)]) for R in (None, "R120"))
    assert hot.status == "pass"
    assert len(hot.cage.bars) > len(cold.cage.bars)


def test_the_search_does_not_hide_a_failure_behind_too_much_steel():
    result = verdict_of(column((300, 300), 3000, fire="R240", cover_mm=30, **HELD), [row(N=-600)])
    assert failing(result) == {"fire.axis_distance"}
    assert sum(bar.area for bar in result.cage.bars) < 0.04 * 300 * 300


def test_one_cover_serves_all_the_columns_of_a_mark():
    lengths = {"short": 2000, "long": 5000}
    members = [
        (column((380, 380), L, name=n, mark="P", fire="R120", **HELD), [row(N=-1600)]) for n, L in lengths.items()
    ]
    short, long = results_of(members)
    assert (short.status, long.status, short.cage.cover) == ("pass", "pass", long.cage.cover)


sections = st.sampled_from([(280, 280), (380, 480), (300, 700), Section.circle(480)])
ratings = st.sampled_from(["R30", "R60", "R90", "R120", "R180"])


@settings(max_examples=15)
@given(sections, ratings, st.floats(0.1, 0.9), st.floats(0, 0.1), st.sampled_from([None, 0.6, 0.85]))
def test_a_suggestion_passes_when_given_back(section, fire, n, e, eta):
    member = column(section, 2900, 35, fire=fire, **HELD)
    N = n * member.body.section.area * 0.02
    M = N * e * member.body.section.h / 1000
    rows = [row(N=-N, My=M), *([in_fire(N=-eta * N, My=eta * M)] if eta else [])]
    result = verdict_of(member, rows)
    stated = column(section, 2900, 35, fire=fire, cover_mm=result.cage.cover, **HELD)
    assert verdict_of(given_back(stated, result.cage.summary), rows).status == result.status
    assert "fire.axis_distance" not in failing(result)


@settings(max_examples=10)
@given(ratings, st.floats(200, 2000), st.floats(-0.1, 0.1), st.floats(-0.1, 0.1), st.floats(1.02, 1.5))
def test_more_load_never_asks_less_and_mirroring_changes_nothing(fire, N, e_y, e_z, factor):
    def need(N, sign):
        rows = [row(N=-N), in_fire(N=-0.7 * N, My=sign * N * e_y * 0.4, Mz=sign * N * e_z * 0.4)]
        (check,) = (check for check in verdict_of(post(fire=fire), rows).checks if check.id.startswith("fire."))
        return check.values.get("mu_fi", 9), check.status == "pass"

    (mu_fi, passes), (more, still_passes) = need(N, 1), need(factor * N, 1)
    assert need(N, -1) == (mu_fi, passes)
    assert more >= mu_fi
    assert passes or not still_passes
