"""`[[rules]]` in a project file. The column is 300 x 400 x 3000 of C30/37, with 4T20, T8-150 and a cover of 35."""

import math
import re

import ifcopenshell
import ifcopenshell.util.element
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ifcdesign
from ifcdesign.office.additions import Office
from ifcdesign.office.limits import Limit
from ifcdesign.read.office_rules import OfficeRule
from ifcdesign.read.project import read_project
from ifcdesign.structure.quantities import QUANTITIES
from ifcdesign.structure.result import Check, MemberResult
from samples.ifc_builder import Circle, Rectangle
from tests.support.command import ROOT, results_in, topics_in
from tests.support.members import column
from tests.support.plugins import column_job, column_model, command, data_of, examples, write

BY_HAND = {
    "b_mm": 300,
    "h_mm": 400,
    "least_side_mm": 300,
    "area_mm2": 120_000,
    "length_mm": 3000,
    "volume_m3": 0.36,
    "length_over_b": 10,
    "length_over_h": 7.5,
    "length_over_i": 10 * math.sqrt(12),
    "f_ck_MPa": 30,
    "cover_mm": 35,
    "least_bar_mm": 20,
    "greatest_bar_mm": 20,
    "least_link_mm": 8,
    "link_spacing_mm": 150,
    "steel_percent": 100 * 400 * math.pi / 120_000,
}


def rule(quantity, limit, select="IfcColumn", message="Ask Maija"):
    return f'[[rules]]\nselect = "{select}"\nquantity = "{quantity}"\n{limit}\nmessage = "{message}"\n'


def ours(member):
    return {check.id.removeprefix("office."): check for check in member.checks if check.id.startswith("office.")}


def test_every_quantity_is_as_by_hand_and_in_the_manual(tmp_path):
    rules = "".join(rule(name, "min = 0") for name in QUANTITIES if name != "grade")
    (member,) = ifcdesign.check(**column_job(tmp_path, rules + rule("grade", 'one_of = ["c30/37"]'))).members
    found = {name: check.values.get(name) for name, check in ours(member).items()}
    assert (found.pop("grade"), found.pop("f_y_MPa")) == ("C30/37", None)
    assert found == pytest.approx(BY_HAND | {"utilisation": member.utilisation}, rel=2e-3)  # as rounded in the results
    assert (member.status, member.reason_code) == ("incomplete", "rule_quantity_missing")
    page = (ROOT / "docs" / "plug-ins.md").read_text(encoding="utf-8")
    assert [name for name in QUANTITIES if f"`{name}`" not in page] == []


def test_a_broken_rule_reaches_every_output_and_sets_no_utilisation(tmp_path):
    job, out = column_job(tmp_path, rule("b_mm", "min = 380", message="<b>Moulds</b> start at 380")), tmp_path / "out"
    terminal = command("check", job["model"], "--project", job["project"], "--forces", job["forces"], "--out", out)
    (member,) = results_in(out, "model")["members"]
    assert (member["status"], member["checks"][-1]["id"]) == ("fail", "office.b_mm")
    assert member["utilisation"] < 1
    checked = ifcopenshell.open(out / "model.checked.ifc")
    outputs = (
        terminal.stdout,
        str(ifcopenshell.util.element.get_pset(checked.by_guid(member["global_id"]), "IfcDesign_Result")),
        topics_in(out, "model")[member["global_id"]].description,
        data_of(out / "model.html"),
        str([list(sheet.values) for sheet in openpyxl.load_workbook(out / "model.schedule.xlsx")]),
    )
    assert ["<b>Moulds</b> start at 380. Here b_mm is 300" in text for text in outputs] == [True] * 5
    assert "office.b_mm" in command("rules", "--project", job["project"]).stdout


def test_limits_on_the_figures_of_a_check(tmp_path):
    of_bending = 'check = "Column.Bending"\n'
    rules = (
        rule("lambda_z", of_bending + "max = 34"),
        rule("lambda_z", of_bending + "max = 35"),
        rule("Utilisation", of_bending + "max = 0.95"),
        rule("lamda_z", of_bending + "max = 100"),
        rule("demand", 'check = "beam.shear"\nmax = 100'),
    )
    checks = ours(ifcdesign.check(**column_job(tmp_path, "".join(rules))).members[0])
    # By hand: 3000 / (300 / sqrt 12) = 34.6.
    assert {name: check.status for name, check in checks.items()} == {
        "lambda_z": "fail",
        "lambda_z_2": "pass",
        "utilisation": "pass",
        "lamda_z": "not_checked",
        "demand": "not_checked",
    }
    assert "Did you mean lambda_z" in checks["lamda_z"].reason


def test_a_member_with_no_verdict_can_fail_a_rule_but_not_pass_on_one(tmp_path):
    model = column_model()
    for name, x, size in (("Thin", 5000, 100), ("Thick", 9000, 400)):
        model.column(name, (x, 0, 0), (x, 0, 3000), Circle(size), material="Glulam GL30c")
    rules = rule("b_mm", "min = 300") + rule("cover_mm", 'min = 35\nmaterial = "concrete"\nkind = "column"')
    members = ifcdesign.check(**column_job(tmp_path, rules, model=model), out=tmp_path / "out").members
    assert {m.name: m.status for m in members} == {"C1": "pass", "Thin": "fail", "Thick": "not_checked"}


def test_an_assumed_grade_meets_no_rule_and_suggested_bars_are_called_so(tmp_path):
    model = column_model("C0")
    model.column("C1", (5000, 0, 0), (5000, 0, 3000), Rectangle(400, 400), material="Concrete")
    job = column_job(tmp_path, model=model)
    write(job["project"], rule("f_ck_MPa", "min = 12", "Name=C1") + rule("least_link_mm", "min = 16", "Name=C1"))
    checks = ours(next(member for member in ifcdesign.check(**job).members if member.name == "C1"))
    assert checks["f_ck_MPa"].status == "not_checked"
    assert "suggested bars do not follow" in checks["least_link_mm"].remark


def test_a_file_of_rules_is_shared_and_a_rule_for_nobody_is_warned_of(tmp_path):
    shared = rule("b_mm", "min = 200") + rule("h_mm", "min = 1", "IfcBeam") + rule("h_mm", 'min = 1\nkind = "wall"')
    write(tmp_path / "office" / "rules.toml", shared)
    results = ifcdesign.check(**column_job(tmp_path, "rule_files = 'office\\rules.toml'\n" + rule("b_mm", "max = 250")))
    assert {name: (check.clause, check.status) for name, check in ours(results.members[0]).items()} == {
        "b_mm": ("rules.toml, rules 1", "pass"),
        "b_mm_2": ("project.toml, rules 1", "fail"),
    }
    unmatched = [warning.message for warning in results.warnings if warning.code == "unmatched_selector"]
    assert [re.search(r"rules\.toml.*\(rules (\d)", message)[1] for message in unmatched] == ["2", "3"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (rule("covr_mm", "min = 1"), "line 3.*Did you mean cover_mm"),
        (rule("b_mm", ""), "needs one kind of limit"),
        (rule("b_mm", 'min = 1\none_of = ["300"]'), "needs one kind of limit"),
        (rule("b_mm", "min = 2\nmax = 1"), "greater than max"),
        (rule("b_mm", "min = nan"), "line 4.*finite"),
        (rule("grade", "min = 30"), "f_ck_MPa"),
        (rule("b_mm", "min = 1", message=""), "message is missing"),
        (rule("demand", 'min = 1\ncheck = "colum.bending"'), "line 5.*Did you mean column.bending"),
        (rule("b_mm", 'min = 1\nname = "a"') * 2, "Another rule is named a"),
        ('rule_files = ["none.toml"]', "none.toml.*no such file"),
        ('rule_files = ["project.toml"]', r"holds only \[\[rules"),
    ],
)
def test_a_faulty_rule_is_refused_with_its_place(tmp_path, text, said):
    with pytest.raises(ifcdesign.InputError, match=said):
        Office.of(read_project(write(tmp_path / "project.toml", text)))


def test_the_rules_of_the_manual_are_valid(tmp_path):
    (text,) = (text for text in examples("plug-ins.md", "toml") if "[[rules]]" in text)
    ((_, limits),) = Office.of(read_project(write(tmp_path / "project.toml", text))).sources
    assert len(limits) == text.count("[[rules]]")


@given(*[st.integers(-20, 20)] * 3)
def test_a_rule_passes_exactly_within_its_limits_whatever_the_signs(value, one, other):
    low, high = sorted((one, other))
    written = OfficeRule(select="x", check="a.b", quantity="e", min=low, max=high, message="m")
    result = MemberResult(column((300, 300), 3000), (Check("a.b", "", "", 0.5, values={"e": float(value)}),))
    assert Limit.of(written, "e", "").check(result).status == ("pass" if low <= value <= high else "fail")
