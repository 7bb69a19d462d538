import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifcdesign.checks.concrete.outermost import solve_outermost
from ifcdesign.checks.tasks import run, solve
from ifcdesign.eurocode.section_solver import ReinforcedSection
from ifcdesign.structure.section import Section
from tests.support.members import ledge, tee

BARS = np.array([(y, z, 491 if z < 0 else 113) for y in (-100, 100) for z in (-240, 170)], dtype=float)


@given(st.integers(0, 1000), st.booleans(), st.tuples(*[st.booleans()] * 3))
def test_the_outermost_demands_give_the_utilisation_of_all(seed, flanged, varies):
    section = ReinforcedSection(tee(300, 600, 700, 150) if flanged else Section.rectangle(300, 600), BARS, 30, 17, 435)
    scatter = np.random.default_rng(seed).normal(size=(150, 3)) * (2e5, 4e7, 1e7) * varies
    demands = scatter + np.array([-6e5, 8e7, 0])
    rows, found = run(solve_outermost(section, demands))
    assert found.utilisation.max() == pytest.approx(run(solve(section, demands)).utilisation.max(), rel=1e-3)
    assert len(rows) < 60 or 0.97 < found.utilisation.max() <= 1


@given(st.integers(0, 1000), st.sampled_from((0.0, 1e4, 3e5)), st.sampled_from((0.0, 1e6, 3e7)), st.booleans())
def test_no_demand_that_is_left_out_by_its_bound_governs(seed, axial, sideways, flanged):
    section = ReinforcedSection(
        ledge(300, 600, 600, 200) if flanged else Section.rectangle(300, 600), BARS, 30, 17, 435
    )
    demands = np.random.default_rng(seed).uniform(-1, 1, size=(60, 3)) * (axial, 6e7, sideways) - (axial, 0, 0)
    rows, found = run(solve_outermost(section, np.vstack([demands, demands]), repeats=True))
    assert found.utilisation.max() == run(solve(section, demands)).utilisation.max()
    assert rows.max() < len(demands)
