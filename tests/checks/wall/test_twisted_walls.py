"""A torque together with other forces. Expected values are hand calculations for C30/37 and B500."""

import pytest

from tests.support.members import check_of, end_moments, failing, row, verdict_of
from tests.support.walls import reasons_of, wall

# T12-150 under 30 mm of cover: t_ef = 96, A_k = 104 x 3904, and 0.754 mm²/mm at 434.8 MPa in each face.
T_RD_S, V_RD_S = 2 * 104 * 3904 * 0.754 * 434.8 / 1e6, 2 * 0.754 * 3200 * 434.8 / 1e3
# t_ef = 95.2, A_k = 104.8 x 3904.8 and f_ctd = 1.352 MPa.
T_RD_C = 105.3


def twisted(mesh_layers=2, **forces):
    return verdict_of(wall(200, 4000, 3000, mesh="T12-150", mesh_layers=mesh_layers), [row(N=-3000, **forces)])


def test_a_wall_that_shear_has_cracked_has_no_cracking_torque_to_rely_on():
    result = twisted(T=100, Vz=1800)
    assert check_of(result, "wall.torsion").utilisation == pytest.approx(100 / T_RD_S + 1800 / V_RD_S, rel=0.005)
    assert failing(result) == {"wall.torsion"}
    assert reasons_of(twisted(1, T=100, Vz=900)) == {"wall_torsion"}


# With 0.2 f_cd of compression, V_Rd,c = (0.268 + 0.15 x 3.4) x 200 x 3200 = 498 kN, so (6.31) gives 0.88 in the first.
@pytest.mark.parametrize(("T", "Vz"), [(50, 200), (25, 900)])
def test_a_small_shear_or_a_slight_torque_needs_no_links(T, Vz):
    result = twisted(1, T=T, Vz=Vz)
    assert result.status == "pass"
    assert check_of(result, "wall.torsion").resistance == pytest.approx(T_RD_C, rel=0.005)


@pytest.mark.parametrize("T", [30, -30])
def test_the_bed_joint_takes_a_torque_as_a_couple_on_its_halves(T):
    result = verdict_of(wall(200, 4000, 3000, plain=True), [row(N=-40, Vy=2, T=T)])
    check = check_of(result, "wall.sliding")
    # Each half slides under 30 kNm / 2 m, and has half of the friction.
    assert (check.demand, check.resistance) == pytest.approx((2 + 2 * 15, 0.5 * 40))
    assert failing(result) == {"wall.sliding"}


@pytest.mark.parametrize("side", [1, -1])
def test_the_twisting_moment_gives_no_double_curvature_at_a_pinned_end(side):
    rows = end_moments(2700, -600, Mz=(0, side * 12), T=8)
    check = check_of(verdict_of(wall(200, 1200, 2700, mesh="T10-200"), rows), "wall.bending")
    # In one metre: T/2L, and 500 kN at e_i = 6.75 mm.
    assert check.values["M_01_z_kNm"] == pytest.approx(8 / 2.4 + 3.375, rel=1e-3)
