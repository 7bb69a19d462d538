"""A wall that is held at places between its ends. Expected values are hand calculations for C30/37 and B500."""

import pytest

from tests.support.members import check_of, end_moments, verdict_of
from tests.support.walls import wall


def test_a_wall_of_four_storeys_buckles_under_the_moment_of_one_and_not_under_the_mean_of_all():
    # e_i = 7.5; d = 100 + 55; n = 0.353 < 0.4, so K_r = 1; K_phi = 1 + (0.5 - 51.96/150) 1.5 = 1.230; c = 10.
    e_2 = 1.230 * 434.8 / (200_000 * 0.45 * 155) * 3000**2 / 10
    shaft = wall(200, 4000, 12000, mesh="T10-200", creep_ratio=1.5, buckling_factor_z=0.25)
    result = verdict_of(shaft, end_moments(12000, -4800, Mz=(0, 192)))
    assert check_of(result, "wall.bending").demand == pytest.approx(1.2 * (40 + 7.5 + e_2), rel=2e-3)
