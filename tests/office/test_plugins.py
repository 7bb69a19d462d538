"""Plug-ins: the sample as pip installs it, and others that misbehave."""

import json
import re
import sys

import ifcopenshell
import ifcopenshell.util.element
import openpyxl
import pytest

import ifcdesign
from ifcdesign import plugins
from ifcdesign.read.confinement import confined_to
from samples.ifc_builder import Circle
from tests.support.command import ROOT, results_in, run, topics_in
from tests.support.plugins import column_job, column_model, command, data_of, examples, install, write

SAMPLE = ROOT / "samples" / "plugin"
RULE = """
import math, sys
from dataclasses import replace
SPEC = Spec("ours.size", "size", "Guide 1", "Scope.", "mm")
specs, applies = (SPEC,), lambda member: True
def check(sheet): sheet.add(SPEC.compare(1, 2))
{}
RULE = Rule("size", specs, applies, check)
"""
READER = "READER = ForceReader({}, {})"


@pytest.fixture
def site(tmp_path, monkeypatch):
    (tmp_path / "site").mkdir()
    monkeypatch.syspath_prepend(tmp_path / "site")
    yield tmp_path / "site"
    for module in (tmp_path / "site").glob("*.py"):
        sys.modules.pop(module.stem, None)


@pytest.fixture(scope="module")
def sample_site(tmp_path_factory):
    target = tmp_path_factory.mktemp("site")
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--no-compile")
    done = run(sys.executable, "-m", "pip", "--disable-pip-version-check", "install", *offline, "-t", target, SAMPLE)
    assert done.returncode == 0, done.stderr
    return target


@pytest.fixture
def sample(sample_site, monkeypatch):
    monkeypatch.syspath_prepend(sample_site)


def test_the_public_names_stay():
    names = "ForceFile ForceReader ForceTable InputError Member Place Reason Rule Sheet Spec State"
    assert plugins.__all__ == names.split()
    assert ifcdesign.__all__ == ["InputError", "__version__", "check"]
    page = (ROOT / "docs" / "plug-ins.md").read_text(encoding="utf-8")
    assert [name for name in plugins.__all__ if not hasattr(plugins, name) or f"`{name}" not in page] == []


def test_the_sample_shows_its_check_in_every_output(sample, tmp_path):
    job, out = column_job(tmp_path), tmp_path / "out"
    loads = write(tmp_path / "loads.json", json.dumps({"load_list": [{"column": "C1", "case": "U", "down_kN": 1500}]}))
    options = ("--project", job["project"], "--forces", loads, "--annex", "example", "--out", out)
    terminal = command("check", job["model"], *options, "--fail-on", "fail", exit_code=1).stdout
    assert all(text in terminal for text in ("axial load ratio", "Plug-ins: example-office 1.0"))

    results = results_in(out, "model")
    assert {(p["group"], p["name"], p["package"], p["version"]) for p in results["plugins"]} == {
        (*point, "example-office", "1.0")
        for point in (("checks", "axial_ratio"), ("force_readers", "load_list"), ("annexes", "example"))
    }
    assert (results["annex"]["id"], results["annex"]["title"]) == ("example", "Example office annex")
    (member,) = results["members"]
    (failed,) = (check for check in member["checks"] if check["status"] == "fail")
    # By hand: 0.65 x 300 x 400 x 0.9 x 30 / 1.5 = 1404 kN.
    assert (failed["id"], failed["demand"], failed["resistance"]) == ("example.axial_ratio", 1500, 1404)
    assert member["utilisation"] == pytest.approx(1500 / 1404, abs=1e-3)
    assert member["remedy"] == "Meet the limit on axial load ratio (Example design guide 4.2)"

    checked = ifcopenshell.open(out / "model.checked.ifc")
    written = ifcopenshell.util.element.get_pset(checked.by_guid(member["global_id"]), "IfcDesign_Result")
    assert (written["GoverningCheck"], written["OfficeChecks"]) == ("example.axial_ratio", "example.axial_ratio fails.")
    assert "Example design guide 4.2" in topics_in(out, "model")[member["global_id"]].description
    assert all(text in data_of(out / "model.html") for text in ("axial load ratio", "Example design guide 4.2"))
    rows = (row for sheet in openpyxl.load_workbook(out / "model.schedule.xlsx") for row in sheet.values)
    assert any("example.axial_ratio" in row for row in rows)


def test_only_the_parts_that_ran_are_named_and_all_are_listed(sample, tmp_path):
    results = ifcdesign.check(**column_job(tmp_path))
    assert [plugin.name for plugin in results.plugins] == ["axial_ratio"]
    assert results.members[0].status == "pass"
    listed = command("rules").stdout
    assert all(text in listed for text in ("example-office 1.0", "example.axial_ratio", "load_list", "Annex example"))


def test_an_uploaded_project_may_choose_the_annex_of_a_plugin(sample, tmp_path):
    job = column_job(tmp_path, 'annex = "Example"\n')
    with confined_to(job.values()):
        assert ifcdesign.check(**job).annex.id == "example"


def test_the_example_of_the_manual_works(site, tmp_path):
    (code,) = examples("plug-ins.md", "python")
    install(site, "our_office", code, checks="depth = our_office:RULE")
    (member,) = ifcdesign.check(**column_job(tmp_path)).members
    # By hand: 3000 / 25 = 120 mm against 300 mm.
    assert (member.checks[-1].id, member.checks[-1].utilisation) == ("ours.stocky", 0.4)


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("def check(sheet): 1 / 0", "ZeroDivisionError"),
        ("def check(sheet): sys.exit(0)", "SystemExit"),
        ("def applies(member): return member.colour", "AttributeError"),
        ("def applies(member): pass", "not True or False"),
        ("def check(sheet): return SPEC.compare(3, 2)", "should call sheet.add"),
        ("def check(sheet): yield SPEC.compare(3, 2)", "stopped with"),
        ("def check(sheet): sheet.add(SPEC.compare(math.nan, 2))", "NaN"),
        ("def check(sheet): sheet.add(SPEC.compare(1, math.inf))", "no finite number"),
        ("def check(sheet): sheet.add(SPEC.compare(1, 2, utilisation=-1))", "negative"),
        ("def check(sheet): sheet.add(SPEC.compare(1, 2, part=7))", "text is needed"),
        ("def check(sheet): sheet.add(replace(SPEC, id='column.bending').compare(1, 2))", "not among its specs"),
        ("specs = (replace(SPEC, id='column.bending'),)", "ifcdesign's own"),
        ("specs = (replace(SPEC, id='size'),)", "family.name"),
        ("specs = ()", "no tuple of specs"),
    ],
)
def test_a_rule_that_misbehaves_leaves_its_members_incomplete_and_is_named(site, tmp_path, code, said):
    install(site, "faulty", RULE.format(code), checks="size = faulty:RULE")
    (member,) = ifcdesign.check(**column_job(tmp_path)).members
    assert (member.status, member.reason_code) == ("incomplete", "plugin_error")
    assert all(text in member.reason for text in ("rule size", "faulty 2.0", said))
    assert [check.status for check in member.checks if check.id == "column.bending"] == ["pass"]


def test_the_second_package_with_an_id_is_not_run(site, tmp_path):
    for package in ("first", "second"):
        install(site, package, RULE.format(""), checks=f"size = {package}:RULE")
    (member,) = ifcdesign.check(**column_job(tmp_path)).members
    assert member.status == "incomplete"
    assert all(text in member.reason for text in ("second 2.0", "ours.size", "first 2.0"))


def test_a_passing_rule_mends_no_failure_and_gives_no_verdict(site, tmp_path):
    install(site, "kind", RULE.format(""), checks="size = kind:RULE")
    model = column_model()
    model.column("Pole", (9000, 0, 0), (9000, 0, 3000), Circle(200), material="Glulam GL30c")
    members = ifcdesign.check(**column_job(tmp_path, down_kN=9000, model=model)).members
    assert {member.name: member.status for member in members} == {"C1": "fail", "Pole": "not_checked"}


@pytest.mark.parametrize(
    ("code", "groups", "said"),
    [
        ("import nothing_of_the_kind", {"checks": "size = broken:RULE"}, "ModuleNotFoundError"),
        ("RULE = 5", {"checks": "size = broken:RULE"}, "neither a Rule"),
        ("READER = print", {"force_readers": "ours = broken:READER"}, "not a ForceReader"),
        ("ANNEX = 'fi'", {"annexes": "ours = broken:ANNEX"}, "not the Path"),
        ("import pathlib; ANNEX = pathlib.Path(__file__)", {"annexes": "FI = broken:ANNEX"}, "annex fi already"),
        (READER.format("lambda file: 1 / 0", None), {"force_readers": "ours = broken:READER"}, "ZeroDivisionError"),
        (READER.format("lambda file: True", "lambda file: []"), {"force_readers": "ours = broken:READER"}, "a list"),
        (READER.format("bool", None), {"force_readers": "a = broken:READER\nb = broken:READER"}, "each take it"),
    ],
)
def test_a_plugin_that_cannot_be_used_stops_the_run(site, tmp_path, code, groups, said):
    install(site, "broken", code, **groups)
    with pytest.raises(ifcdesign.InputError, match=rf"broken 2\.0.*{said}"):
        ifcdesign.check(**column_job(tmp_path), out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_the_table_of_a_reader_cannot_hide_a_force(site, tmp_path):
    read = "lambda file: file.table([('member', 'N_kN', 'My_kNm'), ('C1', -10, float('nan'))])"
    install(site, "reader", READER.format("lambda file: True", read), force_readers="ours = reader:READER")
    with pytest.raises(ifcdesign.InputError, match=r"as converted.*row 2.*My_kNm"):
        ifcdesign.check(**column_job(tmp_path))


@pytest.mark.parametrize("index", range(len(examples("python.md", "python"))))
def test_the_examples_of_the_python_page_run(index, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    column_job(tmp_path, down_kN=2600)
    exec(examples("python.md", "python")[index], {})
    assert re.search(r"C1|missing\.ifc", capsys.readouterr().out)
