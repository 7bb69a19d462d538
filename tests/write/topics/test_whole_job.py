"""Issues through `ifcdesign.check` and the command, with real files."""

import ast
import re
from pathlib import Path
from string import Formatter

import ifcopenshell
import numpy as np
import pytest
from click.testing import CliRunner
from ifctester import ids

import ifcdesign
from ifcdesign.cli import main
from ifcdesign.detailing.coverage import all_specs
from ifcdesign.read.bcf import read_bcf
from ifcdesign.read.project import read_project
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.member import Kind
from ifcdesign.structure.space import Frame
from ifcdesign.write import topics
from ifcdesign.write.language import translations
from ifcdesign.write.topics.general import MISSING_INPUTS
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.support.command import ROOT
from tests.support.issues import Weeks
from tests.write.runs import bending, guid, result

COLUMN = '[[members]]\nselect = "IfcColumn"\nbars = "4T16"\nlinks = "T8-200"\nbraced_y = true\nbraced_z = true\n'


def column_model(path, material="C40/50"):
    model = IfcBuilder("IFC4")
    model.column("C1", (0, 0, 0), (0, 0, 3000), Rectangle(380, 380), material=material, GlobalId=guid(0))
    return model.write(path)


@pytest.fixture
def job(tmp_path):
    def job(N_kN, My_kNm, *flags, settings=""):
        (tmp_path / "forces.csv").write_text(f"member,N_kN,My_kNm\nC1,{N_kN},{My_kNm}\n", encoding="utf-8")
        (tmp_path / "project.toml").write_text(COLUMN + settings, encoding="utf-8")
        inputs = ["--forces", tmp_path / "forces.csv", "--project", tmp_path / "project.toml", "--fail-on", "fail"]
        return CliRunner().invoke(
            main, ["check", *map(str, [tmp_path / "frame.ifc", *inputs, *flags])], catch_exceptions=False
        )

    column_model(tmp_path / "frame.ifc")
    return job


def test_the_weekly_habit_of_one_file_and_a_run_that_forgets_it(job, tmp_path):
    weeks, accepted = Weeks(tmp_path), 'accepted = "see calculation 12"\n[issues]\nauthor = "a@example.com"\n'
    assert job(-500, 200, settings=accepted).exit_code == 0
    assert job(-500, 200, settings=accepted).exit_code == 0 and not list(tmp_path.glob("*.kept*"))
    weeks.comment(0, "Agreed.")
    worse = job(-9000, 300, "--previous", weeks.path, settings=accepted)
    assert worse.exit_code == 1 and "1  reopened" in worse.output
    mended = job(-500, 20, "--previous", weeks.path, settings=accepted)
    assert "1  fixed" in mended.output and not list(tmp_path.glob("*.kept*"))
    assert [comment.author for comment in weeks.topic(0).comments] == ["a@example.com"] * 3

    before = weeks.path.read_bytes()
    assert "frame.kept.bcf" in job(-500, 20).output
    assert (tmp_path / "frame.kept.bcf").read_bytes() == before and not weeks.topics
    results = ifcdesign.check(tmp_path / "frame.ifc", previous=tmp_path / "frame.kept.bcf")
    assert (results.changes.previous, results.changes.counts["fixed"]) == ("frame.kept.bcf", 0)


def test_a_bad_previous_file_is_refused_before_the_model_is_read(tmp_path):
    (tmp_path / "old.bcf").write_bytes(b"text")
    with pytest.raises(ifcdesign.InputError, match=r"old\.bcf"):
        ifcdesign.check(tmp_path / "absent.ifc", previous=tmp_path / "old.bcf")


@pytest.mark.parametrize("written", ["2027-01-15", '"2027-01-15"', '"15.1.2027"', "2027-01-15T16:00:00"])
def test_a_due_date_as_people_write_it(tmp_path, written):
    (tmp_path / "project.toml").write_text(f"[issues]\ndue_date = {written}\n", encoding="utf-8")
    assert str(read_project(tmp_path / "project.toml").issues.due_date) == "2027-01-15"


@pytest.mark.parametrize("line", ['due_date = "1/2/2027"', "due_date = 14", "due_date = 2027-01-15\ndue_days = 7"])
def test_an_unclear_due_date_is_refused(tmp_path, line):
    (tmp_path / "project.toml").write_text(f"[issues]\n{line}\n", encoding="utf-8")
    with pytest.raises(ifcdesign.InputError, match="due_date"):
        read_project(tmp_path / "project.toml")


@pytest.mark.parametrize("side", [-1, 1])
def test_the_camera_frames_a_failing_corbel_from_its_own_side(tmp_path, side):
    frame = Frame((side * 190, 0, 4000), (side, 0, 0), (0, side, 0), (0, 0, 1))
    corbel = Joint("corbel 1", "corbel", frame, ((-380, 0), (300, 0), (300, -400), (-380, -400)), 380)
    weeks = Weeks(tmp_path)
    weeks.check(result(0, checks=(bending(0.5), bending(1.2, part="corbel 1")), joints=(corbel,)))
    (camera,) = read_bcf(weeks.path).topics[0].views[0].viewpoint.cameras
    eye, direction = (np.array(vector, dtype=float) for vector in (camera.eye, camera.direction))
    sight = np.array([side * 0.34, 0, 3.8]) - eye
    assert sight / np.linalg.norm(sight) == pytest.approx(direction, abs=1e-3)
    assert np.linalg.norm(sight) < 3 and side * eye[0] > 0.34


def test_every_phrase_of_a_topic_has_a_finnish_one_with_the_same_fields():
    phrases = {*MISSING_INPUTS, *Kind, *(spec.title for spec in all_specs())}
    for path in Path(topics.__file__).parent.glob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and re.fullmatch(r"self|(self\._?)?say", ast.unparse(call.func)):
                phrases |= {first.value for first in call.args[:1] if isinstance(first, ast.Constant)}
    finnish = translations("fi")
    assert "Closed: the member is no longer in the model." in phrases and not phrases - set(finnish)
    for phrase in phrases:
        english, translated = ({part[1] for part in Formatter().parse(text)} for text in (phrase, finnish[phrase]))
        assert english - {None} == translated - {None}, phrase


def test_ifctester_passes_the_samples_and_fails_a_model_without_grades(tmp_path):
    def unmet(model):
        requirements = ids.open(str(tmp_path / "ifcdesign.ids"), validate=True)
        requirements.validate(ifcopenshell.open(model))
        return [one.name for one in requirements.specifications if not one.status]

    assert CliRunner().invoke(main, ["ids", "--out", str(tmp_path)]).exit_code == 0
    assert unmet(ROOT / "samples/frame/frame.ifc") == unmet(ROOT / "samples/apartment/apartment.ifc") == []
    assert unmet(column_model(tmp_path / "bare.ifc", "Concrete")) == [
        "Columns and beams have a storey, a name, a body and a grade"
    ]
