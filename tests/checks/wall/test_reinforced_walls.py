"""Expected values are hand calculations for C30/37 and B500 by the Finnish annex: f_cd = 17 and f_yd = 434.8 MPa."""

import math

import numpy as np
import pytest

from ifcdesign.structure.cage import Bar, BarSource, Cage, Links
from tests.support.members import check_of, failing, result_of, row
from tests.support.walls import reasons_of, wall

F_YD = 500 / 1.15
T10_200 = 392.7  # mm2/m


def modelled(spacing=200, diameter=10, skip=lambda z: False, top=2970):
    along = [z for z in np.arange(-1950, 1951, spacing).tolist() if not skip(z)]
    bars = tuple(Bar(y, z, diameter, 30, top) for y in (-57, 57) for z in along)
    return Cage(BarSource.MODELLED, bars, (Links(8, 200, 2, 0, False, 0, 3000),), 30, 500, "as modelled")


def test_the_slender_strip():
    # e_i = 7.5; d = 100 + 55; n = 0.353 < 0.4, so K_r = 1; K_phi = 1 + (0.5 - 51.96/150) 1.5 = 1.230.
    e_2 = 1.230 * F_YD / (200_000 * 0.45 * 155) * 3000**2 / 8
    result = result_of(wall(200, 4000, 3000, mesh="T10-200", creep_ratio=1.5), [row(N=-4800, Mz=96)])
    check = check_of(result, "wall.bending")
    assert check.demand == pytest.approx(1.2 * (20 + 7.5 + e_2), rel=2e-3)
    # Both layers near yield, so the concrete takes 1200 kN over x = 87.2 mm, 0.416 x from the face.
    assert check.resistance == pytest.approx(1.2 * (100 - 0.416 * 87.2) + T10_200 * F_YD * 110 / 1e6, rel=0.03)
    assert check_of(result, "wall.axial").resistance == pytest.approx(200 * 17 + 2 * T10_200 * 0.4, rel=1e-3)


def test_the_heavier_end_of_an_uncracked_wall_has_the_linear_stress_of_its_last_metre():
    result = result_of(wall(200, 6000, 3000, mesh="T10-200"), [row(N=-3000, My=1200)])
    assert check_of(result, "wall.axial").demand == pytest.approx(500 + 12 * 1200 * 2.5 / 6**3, rel=1e-3)


def test_in_plane_bending_with_end_bars():
    # The mesh (20 pairs) yields but for the 2 pairs in the 330 mm of compression, which the near end bars share.
    result = result_of(wall(200, 4000, 3000, mesh="T10-200", end_bars="2T20"), [row(My=2000)])
    by_hand = (18 * 157.1 * (2200 - 110) + 628.3 * (3950 - 110)) * F_YD / 1e6
    assert check_of(result, "wall.in_plane_bending").resistance == pytest.approx(by_hand, rel=0.02)


def test_shear_in_and_out_of_plane_and_sliding():
    result = result_of(wall(200, 4000, 3000, mesh="T10-200"), [row(Vz=600, Vy=50)])
    assert check_of(result, "wall.shear").resistance == pytest.approx(2 * T10_200 * 3.2 * F_YD / 1e3, rel=1e-3)
    v_min = 0.035 * 2**1.5 * math.sqrt(30)
    assert check_of(result, "wall.shear_out_of_plane").resistance == pytest.approx(v_min * 155 * 4, rel=1e-3)
    assert check_of(result, "wall.sliding").resistance == pytest.approx(0.5 * 8 * T10_200 * F_YD / 1e3, rel=1e-3)


@pytest.mark.parametrize(("braced", "M", "V"), [(True, 1 / (9 * math.sqrt(3)), 1 / 3), (False, 1 / 6, 1 / 2)])
def test_earth_pressure_is_a_triangle_on_a_span_or_a_cantilever(braced, M, V):
    result = result_of(wall(250, 5000, 3000, earth_pressure_kPa=30, braced_z=braced), [row()])
    assert result.status == "pass"
    assert check_of(result, "wall.bending").demand == pytest.approx(M * 1.35 * 30 * 3**2, rel=5e-3)
    assert check_of(result, "wall.shear_out_of_plane").demand == pytest.approx(V * 1.35 * 30 * 3 * 5, rel=5e-3)


@pytest.mark.parametrize(
    ("settings", "forces", "check"),
    [
        ({"mesh": "T6-300"}, {}, "wall.least_vertical_steel"),
        ({"mesh": "T16-450"}, {}, "wall.vertical_spacing"),
        ({"mesh": "T16-450"}, {}, "wall.horizontal_spacing"),
        ({"mesh": "T16-100", "horizontal_bars": "T6-300"}, {}, "wall.least_horizontal_steel"),
        ({"mesh": "T32-100", "horizontal_bars": "T16-75"}, {}, "wall.greatest_vertical_steel"),
        ({"mesh": "T8-200"}, {"N": 1000}, "wall.in_plane_bending"),
        ({"mesh": "T8-200"}, {"N": -500, "My": 4000}, "wall.in_plane_bending"),
        ({"mesh": "T8-200"}, {"Mz": 120}, "wall.bending"),
        ({"mesh": "T8-200"}, {"N": -11000, "Mz": 100}, "wall.bending"),
        ({"mesh": "T8-200", "second_order": "nominal_stiffness"}, {"N": -11000, "Mz": 100}, "wall.bending"),
        ({"mesh": "T8-200"}, {"N": -3000, "Vz": 1500}, "wall.shear"),
        ({"mesh": "T8-200"}, {"Vy": 360}, "wall.shear_out_of_plane"),
    ],
)
def test_a_given_mesh_fails_where_it_should_and_gets_a_remedy(settings, forces, check):
    result = result_of(wall(200, 4000, 3000, **settings), [row(**forces)])
    assert check in failing(result)
    assert result.cage.source == "given"
    assert "passes at" in result.remedy


def test_a_torque_that_cracks_a_wall_with_one_layer_is_not_passed():
    result = result_of(wall(200, 4000, 3000, mesh="T16-100", mesh_layers=1), [row(N=-500, T=150)])
    assert reasons_of(result) == {"wall_torsion"}


@pytest.mark.parametrize(("Vz", "fails"), [(0, False), (1200, True)])
def test_the_mesh_of_a_cracked_wall_carries_the_torque_and_the_shear_together(Vz, fails):
    result = result_of(wall(200, 4000, 3000, mesh="T12-150"), [row(N=-500, T=150, Vz=Vz)])
    (check,) = (check for check in result.checks if check.id == "wall.torsion")
    assert result.cage.cover == 30
    # By hand: t_ef = 2 x 48 mm to the vertical bars, A_k = 104 x 3904, and each face has 0.754 mm²/mm at 434.8 MPa.
    T_Rd_s, V_Rd_s = 2 * 104 * 3904 * 0.754 * 434.8 / 1e6, 2 * 0.754 * 3200 * 434.8 / 1e3
    assert check.utilisation == pytest.approx(150 / T_Rd_s + Vz / V_Rd_s, rel=0.005)
    assert ("wall.torsion" in failing(result)) == fails
    assert "wall.u_bars" in [detail.id for detail in result.details]


def test_a_cracking_torque_pulls_on_the_bars_that_bend_the_wall_in_its_plane():
    def in_plane(T):
        result = result_of(wall(200, 4000, 3000, mesh="T12-150"), [row(N=-500, My=1500, T=T)])
        return next(check for check in result.checks if check.id == "wall.in_plane_bending").values["N_Ed_kN"]

    assert in_plane(150) - in_plane(0) == pytest.approx(150e3 * (104 + 3904) / (104 * 3904), rel=0.005)


def test_a_thin_wall_has_one_layer_until_it_needs_two():
    assert "central" in result_of(wall(140, 4000, 3800), [row(N=-100)]).cage.summary
    assert "both faces" in result_of(wall(140, 4000, 3000), [row(N=-3000)]).cage.summary


def test_heavy_steel_gets_ties():
    result = result_of(wall(200, 4000, 3000, mesh="T20-125"), [row(N=-500)])
    assert (result.cage.ties.diameter, result.cage.ties.spacing) == (6, 200)


def test_modelled_bars_are_verified_as_they_are():
    result = result_of(wall(200, 4000, 3000, modelled=modelled()), [row(Mz=60)])
    assert (result.status, result.cage.source) == ("pass", "modelled")
    assert check_of(result, "wall.bending").values["A_s_mm2_per_m"] == pytest.approx(2 * T10_200, rel=0.06)


@pytest.mark.parametrize("cage", [modelled(skip=lambda z: 0 < z < 1000), modelled(top=1500)])
def test_a_gap_in_modelled_bars_is_found(cage):
    assert "wall.bending" in failing(result_of(wall(200, 4000, 3000, modelled=cage), [row(Mz=60)]))


def test_a_panel_with_only_its_edge_bars_modelled_stands_as_plain():
    panel = wall(200, 4000, 3000, modelled=modelled(spacing=3900))
    result = result_of(panel, [row(N=-1000)])
    assert (result.status, result.cage.source, result.cage.plain) == ("pass", "modelled", True)
    assert result_of(panel, [row(N=-7000)]).status == "fail"


@pytest.mark.parametrize(("length", "tied"), [(1200, True), (4000, False)])
def test_heavy_end_bars_call_for_ties_only_in_a_short_wall(length, tied):
    # The mesh is 1.1 % of the section. With 3,927 mm2 at each end, every metre of 1,200 mm has over 2 %.
    result = result_of(wall(250, length, 3000, mesh="T16-150", end_bars="8T25"), [row(N=-500)])
    assert "wall_links" not in reasons_of(result)
    assert ("ties T8-" in result.cage.summary) is tied
