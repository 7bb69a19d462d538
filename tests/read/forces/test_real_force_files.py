"""Real exports, laid on models built from their own geometry. The signs must satisfy equilibrium in our axes."""

from collections import defaultdict

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ifcdesign.read.forces.options import ForceOptions
from ifcdesign.read.forces.readers import read_source
from ifcdesign.read.forces.vocabulary import load_vocabulary
from ifcdesign.structure.forces import Combination, LoadCase, State
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.read.forces.portal import Site

ETABS, FRAME, HOUSE = "etabs-22-tables.xlsx", "saf-example1.xlsx", "SAF_example_HOUSE_metric_ZYX_220.xlsx"
TRUSSES = ["SAF_steel_truss_first_import.xlsx", "SAF_steel_truss_sync.xlsx"]


@pytest.fixture(scope="module")
def laid(corpus, tmp_path_factory):
    """For each file, the reading and the members' bodies by name. Columns are stiff along Y, whatever the file says."""
    found = {}
    for file in (ETABS, FRAME, HOUSE, *TRUSSES):
        source = read_source(corpus / "forces" / file, ForceOptions(), load_vocabulary())
        builder = IfcBuilder()
        for key in dict.fromkeys(key for table in source.tables for key in table.keys):
            line = source.lines[key]
            ifc_class = "IfcColumn" if abs(line.x[2]) > 0.99 else "IfcBeam"
            builder.member(
                ifc_class, f"E{key}", line.start.tolist(), line.end.tolist(), Rectangle(100, 150), material="S355"
            )
        site = Site(tmp_path_factory.mktemp("real"), builder)
        found[file] = site.read(corpus / "forces" / file), {m.name: m.body for m in site.building.members}
    return found


@pytest.mark.parametrize(("file", "count"), [(ETABS, 69), (FRAME, 31), (HOUSE, 1), (TRUSSES[0], 25), (TRUSSES[1], 25)])
def test_every_member_is_matched_and_its_shears_are_the_slopes_of_its_moments(laid, file, count):
    reading, bodies = laid[file]
    assert len(reading.forces) == count
    assert not reading.said("unmatched_force_row") + reading.said("forces_not_usable")
    for name, forces in reading.forces.items():
        for loading in forces.loadings:
            rows = reading.rows(name, loading.name)
            step = np.diff(rows[:, 0]) * bodies[name].length / 1e3
            # The forces at the face of a joint are held through it, and a moment may jump at a node.
            spans = np.abs(np.diff(rows[:, 1:], axis=0)).any(axis=1) & (step > 0)
            for moment, shear in ((5, 3), (6, 2)):
                change = (rows[1:, shear] + rows[:-1, shear]) / 2 * step
                # The length of an element is read to 0.1 mm.
                tolerance = 1e-4 * (1 + np.abs(rows[:, shear]).max())
                assert_allclose(np.diff(rows[:, moment])[spans], change[spans], atol=tolerance)


def unbalanced(reading, bodies, case):
    """The sum of the members' end forces and moments at each node, in world axes."""
    nodes = defaultdict(lambda: np.zeros((2, 3)))
    for name, body in bodies.items():
        rows = reading.rows(name, case)
        for (_, n, vy, vz, t, my, mz), x, face in ((rows[0], 0, 1), (rows[-1], body.length, -1)):
            node = tuple(np.round(body.frame.to_world(np.array([x, 0, 0]))).astype(int).tolist())
            nodes[node] += face * np.array([[n, -vy, -vz], [-t, -my, mz]]) @ body.frame.axes
    return nodes


@pytest.mark.parametrize("file", TRUSSES)
def test_the_truss_nodes_balance_and_its_supports_carry_the_load(laid, file):
    reading, bodies = laid[file]
    nodes = unbalanced(reading, bodies, "LC0")
    free = [sums for sums in nodes.values() if abs(sums[0, 2]) < 1e-3]
    assert len(free) == len(nodes) - 2
    assert_allclose(free, 0, atol=1e-3)
    # The file states the posts' z along world Y, yet gives their bending in the plane of the truss as My.
    assert reading.said("force_axes_corrected")
    # Sheet StructuralCurveAction: 3 kN/m down on 8 m.
    assert sum(sums[0, 2] for sums in nodes.values()) == pytest.approx(-24)


def test_the_frame_balances_at_its_eaves_and_ridge_and_has_no_ultimate_combination(laid):
    reading, bodies = laid[FRAME]
    inner = [
        sums for node, sums in unbalanced(reading, bodies, "LC1").items() if node[2] > 0 and node[1:] != (4000, 3000)
    ]
    assert len(inner) == 12
    assert_allclose(inner, 0, atol=1e-4)
    assert not reading.said("force_axes_corrected")
    states = {c.state for forces in reading.forces.values() for c in forces.loadings if isinstance(c, Combination)}
    assert states == {State.SLS_FREQ}


def test_etabs_columns_carry_the_storey_force_and_lean_on_their_inner_faces(laid):
    reading, bodies = laid[ETABS]
    assert {c.name for f in reading.forces.values() for c in f.loadings if isinstance(c, LoadCase)} == {"Dead", "Live"}
    top = [name for name, body in bodies.items() if body.frame.x[2] > 0.99 and round(body.frame.origin[2]) == 6000]
    # Sheet Story Forces, Story3, Dead, Bottom.
    assert sum(reading.rows(name, "Dead")[0, 1] for name in top) == pytest.approx(-256.203, abs=1e-3)
    for name in top:
        frame, (my, mz) = bodies[name].frame, reading.rows(name, "Dead")[-1, 5:]
        compressed = my * np.array(frame.z) + mz * np.array(frame.y)
        assert (compressed[:2] * (4000 - np.array(frame.origin[:2])) > 0).all()


def test_the_house_has_an_accidental_combination_and_says_that_its_walls_are_not_read(laid):
    reading, _ = laid[HOUSE]
    assert reading.forces["EB43"].loadings == (Combination("CO1", State.ACC),)
    assert_allclose(reading.rows("EB43"), [[0, 5, 0, 0, 10, 0, 0], [1, 5, 0, 0, -10, 0, 0]])
    assert reading.said("force_sheet_not_read")
