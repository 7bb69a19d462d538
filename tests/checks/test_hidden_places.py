"""The worst place may lie between the stations, at a notch, or on the side that no force points to.

Expected figures are hand calculations with f_cd = 17 MPa, f_ctd = 1.352 MPa and f_yd = 434.8 MPa. The usual beam is
300 x 600 and 6 m long, with 4T20 at d = 550: A_s f_yd = 546.4 kN and z = 495 mm.
"""

import numpy as np
import pytest

from ifcdesign.structure.cage import Bar, BarSource, Cage, Links
from ifcdesign.structure.member import Cut
from tests.support.members import (
    HELD,
    beam,
    check_of,
    column,
    end_moments,
    failing,
    ledge,
    row,
    simple_span,
    verdict_of,
)

GIVEN = {"bottom_bars": "4T20", "links": "T8-150", "cover_mm": 32}
EVEN_LINKS = (Links(8, 150),)
STATIONS = pytest.mark.parametrize(
    "stations", [(0, 1), (0, 0.5, 1), (0, 0.5, 0.61, 1), np.linspace(0, 1, 41).tolist()], ids=len
)


def usual(section=(300, 600), **settings):
    return beam(section, 6000, **GIVEN | settings)


def bottom(places, diameter=20, **run):
    return tuple(Bar(y, -250, diameter, **run) for y in places)


def modelled(bars, zones=EVEN_LINKS, **settings):
    hangers = (Bar(y, 250, 12) for y in (-100, 100))
    cage = Cage(BarSource.MODELLED, (*bars, *hangers), zones, 32, 500, "modelled")
    return beam((300, 600), 6000, modelled=cage, **settings)


def evenly_loaded(load, stations, T=0, N_at_end=0):
    return [row(t, Vz=load * (3 - 6 * t), My=18 * load * t * (1 - t), T=T, N=N_at_end * t) for t in stations]


def point_load(P, t):
    M = 6 * P * t * (1 - t)
    return [row(0, Vz=P * (1 - t)), row(t, Vz=P * (1 - t), My=M), row(t, Vz=-P * t, My=M), row(1, Vz=-P * t)]


@STATIONS
def test_the_tension_of_torsion_meets_the_moment_where_the_web_begins_to_crack(stations):
    # T_Rd,c = 2 x 1e5 x 100 x 1.352 = 27.0 kNm and V_Rd,c = 90.1 kN, so (6.31) fails from V = 30 kN, 537 mm off the
    # middle. There N = 18e6 x 1400 / 2e5 = 126 kN, and the moment, shifted by 248 mm, is 252 - 28 x 0.289² = 249.7 kNm.
    member = usual(top_bars="2T16", side_bars="1T12")
    found = check_of(verdict_of(member, evenly_loaded(56, stations, T=18)), "beam.bending").utilisation
    at_the_crack = check_of(verdict_of(member, [row(N=126, My=249.7)]), "beam.bending").utilisation
    assert at_the_crack <= found <= 1.03 * at_the_crack


@STATIONS
def test_a_growing_axial_force_is_worst_beyond_the_largest_moment(stations):
    # The bottom bars carry M / 0.5 m + N / 2 = 1440 t (1 - t) + 400 t kN: 560 at the middle and 588 at t = 0.64.
    member = usual(top_bars="4T20", bearing_mm=400)
    result = verdict_of(member, evenly_loaded(40, stations, N_at_end=800))
    at_the_peak = verdict_of(member, [row(N=800 * 0.64, My=720 * 0.64 * 0.36)])
    found, least = (check_of(one, "beam.bending") for one in (result, at_the_peak))
    assert found.utilisation >= least.utilisation
    assert found.position == pytest.approx(0.64, abs=0.05)


@pytest.mark.parametrize(
    ("rows", "V_Ed"),
    [([row(0, Vz=130), row(0.5, My=390), row(1, Vz=-130)], 130), ([row(0, Vz=180), row(1, Vz=-90)], 180)],
    ids=["no shear at the load", "no station at the load"],
)
def test_the_shear_holds_up_to_a_point_load_where_the_links_are_wider(rows, V_Ed):
    # V_Rd,s = 56.5 / 200 x 495 x 434.8 x 2.5 = 152.1 kN
    links = (Links(10, 100, end=1000), Links(6, 200, start=1000, end=5000), Links(10, 100, start=5000))
    shear = check_of(verdict_of(modelled(bottom((-100, -33, 33, 100)), links), rows), "beam.shear")
    assert (shear.demand, shear.resistance) == pytest.approx((V_Ed, 152.1), rel=1e-3)


def test_the_full_moment_of_a_point_load_reaches_bars_that_are_still_being_anchored():
    # The links carry the 330 kN at cot theta = 1 (338 kN), so a_l = z / 2, and the 297 kNm hold from 900 - 248 mm on.
    member = modelled((*bottom((-100, 100)), *bottom((-33, 33), 25, start=160)), (Links(10, 100),))
    bending = check_of(verdict_of(member, point_load(330 / 0.85, 0.15)), "beam.bending")
    assert (bending.demand, 6000 * bending.position) == pytest.approx((297, 652.5), rel=1e-3)


def test_no_bearing_is_long_enough_for_bars_that_are_too_few():
    # F_E = 150 / 2 = 75 kN is more than the 68.3 kN of 2T10. The T20 need 10 diameters, and so a bearing of 340 mm.
    hooked = bottom((-100, 100), 10, start=30, end=5970, tail_start=500, tail_end=500)
    result = verdict_of(modelled((*hooked, *bottom((-50, 0, 50), start=140, end=5860))), simple_span(6000, 50))
    assert check_of(result, "beam.anchorage").reason.code == "bearing_unknown"


@pytest.mark.parametrize("left", [(-300, 120), (-120, 300)], ids=["top", "soffit"])
def test_a_small_notch_takes_its_depth_from_the_lever_arm(left):
    # d = 370; x = 546.4e3 / (0.8095 x 300 x 0.7 x 17) = 189.1 mm; M_Rd = 546.4 x (370 - 0.416 x 189.1) = 159.2 kNm
    result = verdict_of(usual(body={"cuts": (Cut(2900, 3100, 0.7, *left),)}), simple_span(6000, 40))
    bending = check_of(result, "beam.bending")
    assert (bending.demand, bending.resistance, bending.values["d_mm"]) == pytest.approx((180, 159.2, 370), rel=1e-3)


def test_the_axial_force_keeps_its_line_at_a_notch():
    # x = 446.4e3 / 2890 = 154.5 mm. About the middle of the full depth, M_Rd = 546.4 x 0.25 + 446.4 x 0.0557.
    result = verdict_of(usual(body={"cuts": (Cut(2900, 3100, 0.7, -300, 120),)}), [row(N=100, My=150, Vz=50)])
    assert check_of(result, "beam.bending").resistance == pytest.approx(161.5, rel=1e-3)


def test_a_modelled_bar_that_a_notch_cuts_does_not_count():
    member = modelled(bottom((-100, -33, 33, 100)), body={"cuts": (Cut(2900, 3100, 0.85, -210, 300),)})
    assert "beam.bending" in failing(verdict_of(member, simple_span(6000, 20)))


def test_a_beam_that_is_only_compressed_may_bow_either_way():
    upright, overturned = (
        check_of(verdict_of(beam((400, 300), 5000, **bars), [row(N=-1250)]), "beam.bending").utilisation
        for bars in ({"bottom_bars": "6T25", "top_bars": "2T12"}, {"bottom_bars": "2T12", "top_bars": "6T25"})
    )
    assert overturned == pytest.approx(upright)


@pytest.mark.parametrize(
    ("load", "links", "ratio"), [(125, "T12-300", 1.25), (125, "T12-200", 5 / 6), (60, "T12-300", 0)]
)
def test_compression_bars_that_are_needed_are_held_at_15_diameters(load, links, ratio):
    # With d = 523, mu = 562.5e6 / (300 x 523² x 17) = 0.40 is past what tension bars can do alone; 15 x 16 = 240 mm.
    result = verdict_of(usual(bottom_bars="6T32", top_bars="4T16", links=links), simple_span(6000, load))
    assert sum(check.utilisation for check in result.checks if check.id == "beam.held_bars") == pytest.approx(ratio)


def test_a_load_on_half_of_a_ledge_is_hung_where_it_lies():
    rows = [row(0, Vz=135), row(0.5, Vz=-45, My=135), row(1, Vz=-45)]
    hangers = check_of(verdict_of(usual(ledge(300, 600, 600, 200)), rows), "beam.hangers")
    assert hangers.values["hung_load_kN_per_m"] == pytest.approx(60)


def test_the_inner_legs_of_a_beam_carry_no_sideways_shear():
    # 2 x 50.3 / 0.2 = 502.7 mm2/m
    member = modelled(bottom((-100, -33, 33, 100)), links="T8-200 4 legs")
    shear = check_of(verdict_of(member, [row(Vy=100, Vz=10, My=10)]), "beam.shear")
    assert shear.values["A_sw_mm2_per_m"] == pytest.approx(502.7, rel=1e-3)


@pytest.mark.parametrize(("M", "C"), [(15, 0.7), (60, 2.2)])
def test_end_moments_under_that_of_the_imperfection_do_not_make_a_column_short(M, C):
    # EN 1992-1-1 5.8.3.1(1). N e_i = 1600 x 5000 / 400 = 20 kNm; with 60 kNm, r_m = -40 / 80.
    member = column((300, 300), 5000, bars="4T25", **HELD)
    bending = check_of(verdict_of(member, end_moments(5000, -1600, My=(M, -M))), "column.bending")
    assert bending.values["C_y"] == pytest.approx(C)
