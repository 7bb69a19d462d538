"""The command from the outside: files in, files and exit codes out."""

import csv
import os
import subprocess
import sys
from collections import Counter

import ifcopenshell
import ifcopenshell.util.element
import pytest

import ifcdesign as library
from samples.ifc_builder import Circle, IfcBuilder, Rectangle
from tests.support.command import OUTPUTS, failed_checks, ifcdesign, results_in, topics_in

# Pihlajamäki 2018, Design of prefabricated concrete columns, 5.5: the mast column as finally detailed, here with its
# weak axis braced. The expected figures are its formulas recomputed without intermediate rounding.
PROJECT = """\
[parameters]
gamma_c = 1.35
gamma_s = 1.10

[[members]]
select = "IfcColumn"
exposure = "XC1"
cover_mm = 35
braced_y = false
buckling_factor_y = 2.18
braced_z = true
buckling_factor_z = 1.0
creep_ratio = 1.5
bars = "6T16"
bars_along_b = 3
links = "T6-225"
"""
FORCES = """\
member,combination,state,position,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm
C1,ULS 1,ULS,0,-920,0,32.2,0,-145,0
C1,ULS 1,ULS,1,-920,0,32.2,0,0,0
"""
INPUTS = ("--project", "project.toml", "--forces", "forces.csv", "--out", "out")


def mast_model(*format_, **placing):
    model = IfcBuilder(*format_, **placing)
    model.storey("Ground floor")
    column = model.column("C1", (0, 0, 0), (0, 0, 4500), Rectangle(380, 480), material="C40/50")
    model.properties(column, "IfcDesign_Input", {"mark": "P-12"})
    return model


def write(path, text):
    path.write_text(text, encoding="utf-8")


@pytest.fixture
def job(tmp_path):
    mast_model().write(tmp_path / "mast.ifc")
    write(tmp_path / "project.toml", PROJECT)
    write(tmp_path / "forces.csv", FORCES)
    return tmp_path


def check(job, *options, model="mast.ifc", **expected):
    return ifcdesign("check", model, *INPUTS, *options, cwd=job, **expected)


def only_member(job, stem="mast"):
    (member,) = results_in(job / "out", stem)["members"]
    return member


def bending(member):
    return next(check for check in member["checks"] if check["id"] == "column.bending")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize(
    "model",
    [
        pytest.param(lambda: mast_model("IFC2X3", "mm"), id="IFC2X3 in mm"),
        pytest.param(lambda: mast_model("IFC4", "m"), id="IFC4 in m"),
        pytest.param(
            lambda: mast_model("IFC4X3", "ft", site_offset=(2.5e8, 6.7e9, 12e3), site_turn_degrees=68),
            id="IFC4X3 in feet on a far and turned site",
        ),
    ],
)
def test_the_mast_column_fails_as_worked_by_hand(job, model):
    model().write(job / "mast.ifc")
    check(job)
    member = only_member(job)
    assert bending(member)["values"]["M_Ed_y_kNm"] == pytest.approx(282.2, abs=0.06)
    assert bending(member)["values"]["M_Rd_y_kNm"] == pytest.approx(279.0, abs=0.06)
    assert member["utilisation"] == pytest.approx(1.05, abs=0.005)
    assert (member["status"], member["basis"], failed_checks(member)) == ("fail", "given", {"column.bending"})


def test_a_failure_reaches_the_terminal_the_model_the_meeting_and_the_report(job):
    before = contents(job)
    terminal = check(job).stdout
    assert contents(job) == before
    assert sorted(contents(job / "out")) == [f"mast{suffix}" for suffix in OUTPUTS]
    assert all(text in terminal for text in ("P-12", "1.05", *contents(job / "out")))

    member = only_member(job)
    checked = ifcopenshell.open(job / "out" / "mast.checked.ifc")
    sets = ifcopenshell.util.element.get_psets(checked.by_guid(member["global_id"]))
    assert sets["IfcDesign_Result"]["Status"] == "fail"
    assert sets["IfcDesign_Result"]["Utilisation"] == pytest.approx(1.05, abs=0.005)
    assert "IfcDesign_Reinforcement" in sets

    topic = topics_in(job / "out", "mast")[member["global_id"]]
    assert "P-12" in topic.title
    assert all(text in topic.title + topic.description for text in ("Ground floor", "EN 1992-1-1", member["remedy"]))
    assert "ifcdesign" in topic.labels
    assert "P-12" in (job / "out" / "mast.html").read_text(encoding="utf-8")


def test_the_mast_column_passes_with_thicker_bars(job):
    write(job / "project.toml", PROJECT.replace("6T16", "6T20"))
    check(job, "--fail-on", "unchecked")
    member = only_member(job)
    assert member["status"] == "pass"
    assert member["utilisation"] == pytest.approx(0.88, abs=0.005)
    assert topics_in(job / "out", "mast") == {}


def test_the_python_call_returns_what_it_writes(job):
    results = library.check(job / "mast.ifc", project=job / "project.toml", forces=job / "forces.csv", out=job / "out")
    assert results.model_dump(mode="json") == results_in(job / "out", "mast")
    assert results.members[0].status == "fail"


def test_the_annex_option_wins_over_the_project_file(job):
    write(job / "project.toml", 'annex = "fi"\n' + PROJECT)
    check(job, "--annex", "en")
    # The recommended alpha_cc is 1.0 and the Finnish one 0.85, so the section is stronger.
    assert bending(only_member(job))["values"]["M_Rd_y_kNm"] > 280


def replacing(old, new):
    return lambda text: text.replace(old, new)


@pytest.mark.parametrize(
    ("name", "spoil", "said"),
    [
        pytest.param("mast.ifc", lambda text: "", "empty", id="empty"),
        pytest.param("mast.ifc", lambda text: text[: len(text) * 2 // 3], "cut", id="cut off"),
        pytest.param("mast.ifc", lambda text: text[: text.rindex("\n#")], "cut", id="cut off between lines"),
        pytest.param("mast.ifc", lambda text: "<html>Sign in</html>", "not an IFC", id="not IFC"),
        pytest.param("mast.ifc", replacing("'IFC4'", "'IFC9'"), "IFC9", id="unknown schema"),
        pytest.param("project.toml", replacing("cover_mm", "covr_mm"), "cover_mm", id="unknown setting"),
        pytest.param("project.toml", replacing("= 35", "= -35"), "cover_mm", id="setting out of range"),
        pytest.param("project.toml", replacing("6T16", "six"), "6T16", id="unreadable bars"),
        pytest.param("project.toml", replacing("gamma_c", "gama_c"), "gamma_c", id="unknown parameter"),
        pytest.param("project.toml", replacing('"XC1"', "XC1"), "line 7", id="not TOML"),
        pytest.param("forces.csv", replacing("-145", "much"), "much", id="force that is no number"),
        pytest.param("forces.csv", replacing("T_kNm", "Extra"), "Extra", id="unknown force column"),
    ],
)
def test_unusable_input_gets_one_message_and_no_files(job, name, spoil, said):
    write(job / name, spoil((job / name).read_text(encoding="utf-8")))
    message = check(job, exit_code=2).stderr
    assert len(message.strip().splitlines()) == 1
    assert name in message
    assert said in message
    assert not (job / "out").exists()


@pytest.mark.parametrize("name", ["mast.ifc", "project.toml", "forces.csv"])
def test_a_missing_input_is_named(job, name):
    (job / name).unlink()
    assert name in check(job, exit_code=2).stderr
    assert not (job / "out").exists()


def test_a_refused_run_leaves_earlier_results_as_they_were(job):
    check(job)
    earlier = contents(job / "out")
    write(job / "mast.ifc", "")
    check(job, exit_code=2)
    assert contents(job / "out") == earlier


@pytest.mark.parametrize("level", ["fail", "unchecked"])
def test_a_failure_exits_1_when_asked_and_the_files_are_still_written(job, level):
    check(job, "--fail-on", level, exit_code=1)
    assert only_member(job)["status"] == "fail"


@pytest.mark.parametrize(("level", "exit_code"), [("fail", 0), ("unchecked", 1)])
def test_an_unchecked_member_exits_1_only_at_the_stricter_level(job, level, exit_code):
    model = mast_model()
    model.beam("Purlin", (0, 0, 4700), (6000, 0, 4700), Rectangle(140, 405), material="Glulam GL30c")
    model.write(job / "mast.ifc")
    write(job / "project.toml", PROJECT.replace("6T16", "6T20"))
    check(job, "--fail-on", level, exit_code=exit_code)
    assert Counter(m["status"] for m in results_in(job / "out", "mast")["members"]) == {"pass": 1, "not_checked": 1}


def test_an_accepted_failure_still_fails_but_its_topic_is_closed_and_the_run_passes(job):
    write(job / "project.toml", PROJECT + 'accepted = "see calculation 12"\n')
    check(job, "--fail-on", "fail")
    member = only_member(job)
    assert member["status"] == "fail"
    assert topics_in(job / "out", "mast")[member["global_id"]].topic_status == "Closed"


def test_several_models_share_the_inputs_and_get_files_of_their_own(job):
    annex = IfcBuilder("IFC2X3", name="Annex")
    annex.column("C2", (0, 0, 0), (0, 0, 4500), Rectangle(380, 480), material="C40/50")
    annex.write(job / "annex.ifc")
    write(job / "forces.csv", FORCES + "C2,ULS 1,ULS,,-300,0,0,0,0,0\n")
    check(job, "annex.ifc")
    assert (only_member(job, "mast")["status"], only_member(job, "annex")["status"]) == ("fail", "pass")
    assert len(contents(job / "out")) == 2 * len(OUTPUTS)


def test_checking_a_checked_file_replaces_our_additions_and_keeps_the_topic(job):
    check(job)
    (job / "again.ifc").write_bytes((job / "out" / "mast.checked.ifc").read_bytes())
    check(job, model="again.ifc")
    first, second = (ifcopenshell.open(job / "out" / f"{stem}.checked.ifc") for stem in ("mast", "again"))
    assert Counter(entity.is_a() for entity in second) == Counter(entity.is_a() for entity in first)
    assert only_member(job, "again") == only_member(job, "mast")
    guids = [[topic.guid for topic in topics_in(job / "out", stem).values()] for stem in ("mast", "again")]
    assert guids[0] == guids[1] != []

    write(job / "project.toml", PROJECT.replace("6T16", "6T20"))
    check(job, model="again.ifc")
    mended = ifcopenshell.open(job / "out" / "again.checked.ifc")
    (result,) = (pset for pset in mended.by_type("IfcPropertySet") if pset.Name == "IfcDesign_Result")
    assert ifcopenshell.util.element.get_property_definition(result, "Status") == "pass"


def test_init_writes_files_that_give_a_verdict_once_filled_in(tmp_path):
    model = IfcBuilder()
    model.column("C1", (0, 0, 0), (0, 0, 3000), Rectangle(380, 380), material="Betoni")
    model.write(tmp_path / "mast.ifc")
    ifcdesign("init", "mast.ifc", cwd=tmp_path)
    check(tmp_path)
    assert only_member(tmp_path)["status"] == "not_checked"

    project = (tmp_path / "project.toml").read_text(encoding="utf-8")
    write(tmp_path / "project.toml", project.replace('# "Betoni" = "C30/37"', '"Betoni" = "C35/45"'))
    rows = list(csv.DictReader((tmp_path / "forces.csv").read_text(encoding="utf-8-sig").splitlines()))
    with (tmp_path / "forces.csv").open("w", encoding="utf-8-sig", newline="") as table:
        writer = csv.DictWriter(table, list(rows[0]))
        writer.writeheader()
        writer.writerows(row | {"N_kN": -500} for row in rows)
    check(tmp_path)
    member = only_member(tmp_path)
    assert (member["status"], member["material"]["grade"]) == ("pass", "C35/45")
    assert member["reinforcement"]["source"] == "suggested"


def test_init_does_not_overwrite_the_users_files(job):
    before = contents(job)
    assert "project.toml" in ifcdesign("init", "mast.ifc", cwd=job, exit_code=2).stderr
    assert contents(job) == before


def test_inspect_shows_what_was_read_and_writes_nothing(job):
    before = set(job.iterdir())
    shown = ifcdesign("inspect", "mast.ifc", cwd=job).stdout
    assert all(text in shown for text in ("380 x 480", "4500", "C40/50", "Ground floor"))
    assert set(job.iterdir()) == before


def test_finnish_names_survive_a_console_that_knows_only_ascii(job):
    model = IfcBuilder("IFC2X3")
    model.storey("Pääkerros")
    model.column("Kehäpilari Ø", (0, 0, 0), (0, 0, 4500), Rectangle(380, 480), material="C40/50")
    model.write(job / "työ 1.ifc")
    write(job / "forces.csv", FORCES.replace("C1", "Kehäpilari Ø"))
    check(job, model="työ 1.ifc", PYTHONIOENCODING="ascii")
    member = only_member(job, "työ 1")
    assert (member["name"], member["storey"], member["status"]) == ("Kehäpilari Ø", "Pääkerros", "fail")
    assert "Kehäpilari Ø" in topics_in(job / "out", "työ 1")[member["global_id"]].title


def test_walls_braces_and_steel_get_a_verdict_and_timber_a_reason(job):
    model = IfcBuilder()
    model.wall("Wall", (0, 5000, 0), (6000, 5000, 0), 200, 3000, material="C30/37")
    model.brace("Brace", (0, 0, 0), (4000, 0, 3000), Circle(60), material="S355")
    sizes = {"OverallWidth": 200, "OverallDepth": 200, "WebThickness": 9, "FlangeThickness": 15}
    model.column(
        "Post", (0, 0, 0), (0, 0, 3000), model.parametric_profile("IfcIShapeProfileDef", **sizes), material="S355"
    )
    model.column("Pole", (9000, 0, 0), (9000, 0, 3000), Circle(200), material="Glulam GL30c")
    model.write(job / "mast.ifc")
    write(job / "project.toml", "")
    write(job / "forces.csv", "member,combination,N_kN\nWall,U,-10\nBrace,U,10\nPost,U,-5000\nPole,U,-10\n")
    check(job)
    members = results_in(job / "out", "mast")["members"]
    assert {member["name"]: (member["kind"], member["status"], member["reason_code"]) for member in members} == {
        "Wall": ("wall", "pass", None),
        "Brace": ("brace", "pass", None),
        "Post": ("column", "fail", None),
        "Pole": ("column", "not_checked", "material_not_covered"),
    }


def test_a_closed_pipe_is_no_finding_and_stops_no_model(job):
    mast_model().write(job / "second.ifc")
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "ifcdesign", "check", "mast.ifc", "second.ifc", *INPUTS]
    with os.fdopen(writing, "wb") as closed:
        assert subprocess.run(command, cwd=job, stdout=closed, check=False).returncode == 0
    assert only_member(job, "second")["status"] == "fail"
