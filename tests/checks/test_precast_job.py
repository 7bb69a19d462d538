"""Precast columns from an IFC file to the outputs."""

import json

import ifcopenshell
import ifcopenshell.util.element
import pytest

import ifcdesign
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.support.command import ifcdesign as command
from tests.support.report import sheet_in

PROJECT = """\
[[members]]
select = "IfcColumn"
precast = true
braced_y = true
braced_z = true
"""
HANDLING = "dynamic_factor = '1,3'\ndemoulding_strength_MPa = 15\nerection_load_kN = 100\ncolumn_shoe = 'HPKM 24'\n"


def job(folder, settings="", section=(380, 480), count=1):
    model = IfcBuilder()
    for number in range(count):
        x = 6000 * number
        model.column("C1", (x, 0, 0), (x, 0, 4500), Rectangle(*section), material="C40/50")
    (folder / "project.toml").write_text(PROJECT + settings, encoding="utf-8")
    (folder / "forces.csv").write_text("member,N_kN\nC1,-920\n", encoding="utf-8")
    return model.write(folder / "hall.ifc")


def checked(folder, *arguments, **options):
    model = job(folder, *arguments, **options)
    return ifcdesign.check(model, project=folder / "project.toml", forces=folder / "forces.csv", out=folder / "out")


def test_the_details_of_a_passing_column_reach_every_output(tmp_path):
    (member,) = checked(tmp_path, HANDLING + "lifting_anchor = 'Rd20'").members
    assert member.status == "pass"
    assert {check.part for check in member.checks} == {None, "handling", "erection"}

    (published,) = json.loads((tmp_path / "out/hall.results.json").read_text(encoding="utf-8"))["members"]
    details = {detail["id"]: detail for detail in published["details"]}
    # 25 kN/m3 x 0.38 x 0.48 x 4.5 m, and the limit of 150 kN under 0.2 x 920 kN.
    assert details["precast.weight"]["values"]["weight_kN"] == pytest.approx(20.52)
    assert details["precast.joint_force"]["values"]["H_Ed_kN"] == 150

    model = ifcopenshell.open(tmp_path / "out/hall.checked.ifc")
    properties = ifcopenshell.util.element.get_pset(model.by_guid(member.global_id), "IfcDesign_Result")
    assert properties["PrecastWeight"] == "20.5 kN (2.09 t)."
    assert properties["PrecastShoeLinks"] == details["precast.shoe_links"]["text"]

    sheet = sheet_in((tmp_path / "out/hall.html").read_text(encoding="utf-8"), member.global_id)
    assert sheet["details"] == published["details"]


def test_a_column_fails_on_its_anchors_with_a_remedy(tmp_path):
    (member,) = checked(tmp_path, HANDLING + "lifting_anchor = 'Rd16'").members
    # 1.3 x 11.847 kN on an anchor of 12 kN.
    assert (member.status, member.utilisation) == ("fail", pytest.approx(1.2834, abs=1e-3))
    assert member.remedy.startswith('Setting lifting_anchor = "Rd20"')


def test_the_projects_own_anchors_are_used_and_stay_text(tmp_path):
    anchor = "allowed_kN = 30, edge_mm = 100, spacing_mm = 200, face_mm = 100, length_mm = 200, steel = '<b>{none}'"
    table = f"title = 'Our loops'\nedition = '2026'\n[anchors]\n'L(3)' = {{ {anchor} }}"
    (tmp_path / "loops.toml").write_text(table, encoding="utf-8")
    (member,) = checked(tmp_path, "lifting_anchor = 'l(3)'\n[catalogues]\nlifting-anchors = 'loops.toml'").members
    (lifting,) = [detail for detail in member.details if detail.id == "precast.lifting"]
    assert (member.status, lifting.clause, lifting.values["anchor"]) == ("pass", "Our loops (2026)", "L(3)")
    page = (tmp_path / "out/hall.html").read_text(encoding="utf-8")
    assert "<b>{none}" in str(sheet_in(page, member.global_id)["details"]) and "<b>{none}" not in page


def test_advice_names_each_member_in_the_results_and_few_in_the_terminal(tmp_path):
    job(tmp_path, section=(400, 400), count=12)
    inputs = ("--project", tmp_path / "project.toml", "--forces", tmp_path / "forces.csv", "--out", tmp_path / "out")
    printed = command("check", str(tmp_path / "hall.ifc"), *map(str, inputs)).stdout
    results = json.loads((tmp_path / "out/hall.results.json").read_text(encoding="utf-8"))
    advised = [warning["global_id"] for warning in results["warnings"] if warning["code"] == "precast_size"]
    assert advised == [member["global_id"] for member in results["members"]]
    assert results["summary"]["passed"] == 12
    assert printed.count("400 x 400 is not") == 2
    assert "10 more like this" in printed
