"""The joint of Mehtälä 2025 from IFC geometry. The figures are those of its corrected hand calculation."""

import pytest

import ifcdesign
from tests.support.joints import frami_a, frami_a_forces

THESIS = """
[[members]]
select = "IfcColumn, IfcBeam"
cover_mm = 25
bracket_mandrel_mm = 76

[[members]]
select = "IfcColumn"
corbel_bars = "10T12"
corbel_links = "3T8"

[[members]]
select = "IfcBeam"
nib_bars = "4T12+8T12"
bracket_tie_mm = 70.3
nib_links = "3T8"
dap_hangers = "6T8"
dap_bottom_bars = "11T12"
dap_links = "6T8"
"""


def checked(folder, project="", **model):
    (folder / "project.toml").write_text(project, encoding="utf-8")
    forces = [frami_a_forces(folder / "forces.csv")]
    results = ifcdesign.check(frami_a(folder / "frami.ifc", **model), project=folder / "project.toml", forces=forces)
    return {member.name: member for member in results.members}


def first(member, check_id):
    return next(check for check in member.checks if check.id == check_id)


@pytest.mark.parametrize("model", [{}, {"pads": False}, {"holes": True, "site_turn_degrees": 30}], ids=str)
def test_the_corbel_has_a_tie_of_274_kN_and_our_bars_pass(tmp_path, model):
    members = checked(tmp_path, **model)
    for name in ("C1", "C2"):
        assert first(members[name], "corbel.tie").demand == pytest.approx(274, rel=0.02)
    assert [members[name].status for name in ("C1", "C2", "B1")] == ["pass"] * 3
    assert first(members["B1"], "dapped_end.hangers").demand == pytest.approx(243.4, abs=0.1)


def test_the_bars_of_the_thesis_fail_under_the_hangers_and_on_their_fit(tmp_path):
    members = checked(tmp_path, THESIS)
    beam = members["B1"]
    assert {c.id for c in beam.checks if c.status == "fail"} == {"dapped_end.bottom_anchorage", "dapped_end.hanger_fit"}
    assert first(beam, "dapped_end.tie").demand == pytest.approx(291.3, rel=0.005)
    # The eleventh bar lies in a second layer, and is shorter than the source takes it to be.
    assert first(beam, "dapped_end.bottom_anchorage").utilisation == pytest.approx(1.36, rel=0.02)
    assert first(beam, "dapped_end.hanger_fit").utilisation == pytest.approx(1.29, abs=0.005)
    assert "use nib_bars = " in beam.remedy
    assert members["C1"].status == "pass"
    assert first(members["C1"], "corbel.anchorage").utilisation == pytest.approx(0.99, abs=0.01)
