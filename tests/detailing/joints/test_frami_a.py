"""The joint of Mehtälä 2025 from IFC geometry. The figures are those of its corrected hand calculation."""

import pytest

import ifcdesign
from ifcdesign.detailing.joints.brackets.ledges import LEDGES
from samples.ifc_builder import IfcBuilder, Polygon, Rectangle
from tests.support.joints import frami_a, frami_a_forces, frami_a_model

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


def beam_forces(folder):
    path = frami_a_forces(folder / "forces.csv")
    lines = path.read_text(encoding="utf-8").splitlines()
    path.write_text("\n".join(line for line in lines if line[0] != "C"), encoding="utf-8")
    return [path]


def test_the_forces_of_the_beam_alone_design_the_corbels_but_do_not_pass_the_columns(tmp_path):
    results = ifcdesign.check(frami_a(tmp_path / "frami.ifc"), forces=beam_forces(tmp_path), out=tmp_path / "out")
    for column in (member for member in results.members if member.kind == "column"):
        assert first(column, "corbel.tie").demand == pytest.approx(274, rel=0.02)
        assert (column.status, first(column, "forces.known").status) == ("incomplete", "not_checked")


def test_a_column_does_not_pass_on_less_than_the_given_load_of_its_corbel(tmp_path):
    """The pad is an IfcSlab, and the only floor that the take-down finds."""
    model = frami_a_model(pads=False)
    model.slab("Pad", [(275, -165), (375, -165), (375, 165), (275, 165)], 3010, 10)
    results = ifcdesign.check(model.write(tmp_path / "frami.ifc"), forces=beam_forces(tmp_path))
    (column,) = (member for member in results.members if member.name == "C1")
    assert first(column, "corbel.tie").demand == pytest.approx(274, rel=0.02)
    assert (column.status, first(column, "bracket.actions").status) == ("incomplete", "not_checked")


def test_the_upright_links_of_a_corbel_are_read_back_as_its_own(tmp_path):
    forces = [frami_a_forces(tmp_path / "forces.csv")]
    before = ifcdesign.check(frami_a(tmp_path / "frami.ifc"), forces=forces, out=tmp_path / "out")
    after = ifcdesign.check(tmp_path / "out" / "frami.checked.ifc", forces=forces, accept_bars=True)
    assert "bars_without_host" not in [warning.code for warning in after.warnings]
    for one, other in zip(before.members, after.members, strict=True):
        assert (other.status, other.reinforcement.source) == ("pass", "modelled")
        assert other.utilisation == pytest.approx(one.utilisation, abs=0.01)


def test_a_ledge_under_a_beam_is_listed_as_not_covered(tmp_path):
    model, concrete = IfcBuilder(name="Ledges"), {"material": "C35/45"}
    side = Polygon([(-100, 0), (100, 0), (100, 2000), (300, 2000), (300, 2300), (100, 2300), (100, 3000), (-100, 3000)])
    for name, y in (("Loaded", 2000), ("Bare", 8000)):
        model.element("IfcWall", name, [model.extrusion(side, 4000, origin=(0, y, 0), z=(0, -1, 0))], **concrete)
    model.beam("B", (120, 0, 2510), (5000, 0, 2510), Rectangle(300, 400), **concrete)
    (tmp_path / "forces.csv").write_text("member,N_kN\nLoaded,-300\nBare,-300\nB,0\n", encoding="utf-8")
    results = ifcdesign.check(model.write(tmp_path / "ledges.ifc"), forces=[tmp_path / "forces.csv"])
    assert [member.name for member in results.members if LEDGES in member.not_covered] == ["Loaded"]
