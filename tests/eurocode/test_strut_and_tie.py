"""Expected values are hand calculations."""

import math
from dataclasses import replace

import pytest

from ifcdesign.checks.case import Case
from ifcdesign.checks.joints.brackets.specs import CORBEL_TIE
from ifcdesign.checks.joints.core import balanced
from ifcdesign.checks.sheet import Sheet
from ifcdesign.eurocode.en1992.strut_and_tie import node_stresses, residual, solve_truss
from tests.support.members import column, design_basis

NODES = {"A": (0, 0), "B": (8, 0), "C": (4, 3)}
MEMBERS = [("A", "B"), ("A", "C"), ("B", "C")]
SUPPORTS = [("A", (1, 0)), ("A", (0, 1)), ("B", (0, 1))]


def test_a_triangle_of_3_4_5():
    truss = solve_truss(nodes=NODES, members=MEMBERS, loads={"C": (0, -60)}, supports=SUPPORTS)
    assert [member.force for member in truss.members] == pytest.approx([40, -50, -50])
    assert truss.loads["B"] == pytest.approx((0, 30))
    assert residual(truss) < 1e-12


def test_a_redundant_truss_is_refused():
    with pytest.raises(ValueError, match="indeterminate"):
        solve_truss(nodes=NODES, members=MEMBERS, loads={"C": (0, -60)}, supports=[*SUPPORTS, ("B", (1, 0))])


@pytest.mark.parametrize("spoilt", ["mechanism", "not a number"])
def test_a_truss_that_does_not_balance_is_not_reported(spoilt):
    truss = solve_truss(nodes=NODES, members=MEMBERS[1:], loads={"C": (0, -60)}, supports=SUPPORTS)
    if spoilt == "not a number":
        truss = replace(truss, loads={"C": (math.nan, 0)})
    member = column((380, 380), 3000)
    sheet = Sheet(Case(member, member.body, None, design_basis()))
    assert balanced(sheet, truss, CORBEL_TIE, "corbel") is None
    assert [check.reason.code for check in sheet.close().checks] == ["not_converged"]


def test_the_mean_stress_of_a_node_under_two_struts():
    # 100 kN on a base of 200 x 100 gives 5 MPa, and the struts' 50 kN across a height of 50 gives 10 MPa.
    corners, forces = [(0, 0), (200, 0), (100, 50)], [(0, 100e3), (-50e3, -50e3), (50e3, -50e3)]
    assert node_stresses(corners=corners, forces=forces, thickness=100) == pytest.approx((-10, -5))
    assert math.isnan(node_stresses(corners=corners, forces=[(0, 90e3), *forces[1:]], thickness=100)[0])
