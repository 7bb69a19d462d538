"""Checking a checked file, accepting its bars, and stripping it."""

import re
from dataclasses import replace

import ifcopenshell
import ifcopenshell.guid
import openpyxl
import pytest
from click.testing import CliRunner
from ifcopenshell.util.element import get_pset

import ifcdesign
from ifcdesign.cli import main
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.write.cages import BARS, STRAIGHT, faults, placed_model, reinforced, with_options
from tests.write.runs import guid, model_file, run_of, write

SCHEMAS = ["IFC2X3", "IFC4", "IFC4X3"]
CONCRETE_SET = "Pset_ConcreteElementGeneral"


def strip(*arguments):
    return CliRunner().invoke(main, ["strip", *map(str, arguments)], catch_exceptions=False)


def stripped(model, folder):
    """The model as another tool saves it, with new numbers, and then stripped."""
    text = re.sub(r"#(\d+)", lambda match: f"#{90000 - int(match[1])}", model.to_string())
    ifcopenshell.file.from_string(text).write(folder / "saved.ifc")
    assert strip(folder / "saved.ifc").exit_code == 0
    return ifcopenshell.open(folder / "saved.stripped.ifc")


def classes(model):
    return sorted(entity.is_a() for entity in model)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_second_run_gives_the_same_bytes_and_strip_those_of_the_original(schema, tmp_path):
    source, run = placed_model(tmp_path, schema)
    first = write(run, source, tmp_path / "first").ifc
    assert write(run, first, tmp_path / "second").ifc.read_bytes() == first.read_bytes()
    assert "frame.stripped.ifc" in strip(first).output
    assert (tmp_path / "first" / "frame.stripped.ifc").read_bytes() == source.read_bytes()


def test_strip_never_overwrites_its_input_and_names_a_bad_one(tmp_path):
    source, run = placed_model(tmp_path)
    checked = write(run, source, tmp_path).ifc
    before = checked.read_bytes()
    refused = strip(checked, "--out", checked)
    assert refused.exit_code == 2 and "would overwrite this input" in refused.output
    assert checked.read_bytes() == before
    assert "no such file" in strip(tmp_path / "absent.ifc").output
    assert "Nothing to remove" in strip(source, "--out", tmp_path / "new" / "plain.IFC").output
    assert (tmp_path / "new" / "plain.IFC").read_bytes() == source.read_bytes()


@pytest.mark.parametrize("schema", SCHEMAS[:2])
@pytest.mark.parametrize("new_ids", [False, True])
def test_our_bars_are_known_after_another_tool_has_merged_and_renamed_them(schema, new_ids, tmp_path):
    source, run = placed_model(tmp_path, schema)
    model = ifcopenshell.open(write(run, source, tmp_path).ifc)
    theirs, ours = model.by_type("IfcRelContainedInSpatialStructure")
    theirs.RelatedElements += ours.RelatedElements
    model.remove(ours)
    for entity in model.by_type("IfcRoot") if new_ids else ():
        entity.GlobalId = ifcopenshell.guid.new()
    after = stripped(model, tmp_path)
    assert classes(after) == classes(ifcopenshell.open(source)) and faults(after) == []


@pytest.mark.parametrize("schema", SCHEMAS[:2])
def test_a_bar_that_the_user_made_from_ours_stays_whole(schema, tmp_path):
    source, run = placed_model(tmp_path, schema)
    model = ifcopenshell.open(write(run, source, tmp_path).ifc)
    model.by_type("IfcReinforcingBar")[1].GlobalId = guid(77)
    after = stripped(model, tmp_path)
    (bar,) = after.by_type("IfcReinforcingBar")
    assert get_pset(bar, "IfcDesign_Bar", "Shape") == "L" and faults(after) == []
    assert len(after.by_type("IfcSweptDiskSolid")) == len(after.by_type("IfcStyledItem")) == 1
    again = ifcopenshell.open(write(run, tmp_path / "saved.stripped.ifc", tmp_path / "again").ifc)
    ids = [entity.GlobalId for entity in again.by_type("IfcRoot")]
    assert len(set(ids)) == len(ids) and guid(77) in ids


def test_a_standard_set_that_the_user_has_edited_is_theirs(tmp_path):
    source, run = placed_model(tmp_path, unit="ft")
    model = ifcopenshell.open(write(run, source, tmp_path).ifc)
    edited = model.by_id(get_pset(model.by_guid(guid(0)), CONCRETE_SET)["id"])
    edited.HasProperties += (model.createIfcPropertySingleValue("ExposureClass", None, model.createIfcLabel("XD3")),)
    after = stripped(model, tmp_path)
    assert get_pset(after.by_guid(guid(0)), CONCRETE_SET, "ExposureClass") == "XD3"
    assert get_pset(after.by_guid(guid(1)), CONCRETE_SET) is None


@pytest.mark.parametrize("schema", SCHEMAS[:2])
def test_accepted_bars_stay_in_the_file_and_the_schedule_and_stay_ours(schema, tmp_path):
    source = model_file(tmp_path, schema)
    first = write(run_of(reinforced(0)), source, tmp_path / "first")
    accepting = with_options(run_of(reinforced(0, bars=())), accept_bars=True)
    second = write(accepting, first.ifc, tmp_path / "second")
    assert classes(ifcopenshell.open(second.ifc)) == classes(ifcopenshell.open(first.ifc))
    assert second.workbook.read_bytes() == first.workbook.read_bytes()
    assert write(accepting, second.ifc, tmp_path / "third").ifc.read_bytes() == second.ifc.read_bytes()

    more = replace(
        accepting, results=(*accepting.results, reinforced(1, bars=(STRAIGHT, replace(STRAIGHT, diameter=6))))
    )
    fourth = write(more, second.ifc, tmp_path / "fourth")
    model = ifcopenshell.open(fourth.ifc)
    marks = [bar.Tag for bar in model.by_type("IfcReinforcingBar")]
    assert marks[len(BARS) :] == [marks[0], str(len(BARS) + 1)] and faults(model) == []
    assert openpyxl.load_workbook(fourth.workbook)["Bars"].max_row == len(BARS) + 2
    strip(fourth.ifc)
    assert (tmp_path / "fourth" / "frame.stripped.ifc").read_bytes() == source.read_bytes()


def test_our_bars_and_sets_are_no_input_unless_the_bars_are_accepted(tmp_path):
    model = IfcBuilder("IFC2X3", "m")
    column = model.column("C1", (0, 0, 0), (0, 0, 3000), Rectangle(380, 380), material="C40/50")
    model.properties(column, "IfcDesign_Input", {"N_kN": -800.0, "My_kNm": 90.0})
    project = tmp_path / "project.toml"
    project.write_text('[[members]]\nselect = "IfcReinforcingBar"\nkind = "ignore"\n', encoding="utf-8")
    first = ifcdesign.check(model.write(tmp_path / "a.ifc"), project=project, out=tmp_path)
    checked = tmp_path / "a.checked.ifc"
    assert ifcopenshell.open(checked).by_type("IfcReinforcingBar")
    second = ifcdesign.check(checked, project=project)
    assert (second.members, second.warnings) == (first.members, first.warnings)
    (suggested,), (accepted,) = first.members, ifcdesign.check(checked, accept_bars=True).members
    assert (suggested.reinforcement.source, accepted.reinforcement.source) == ("suggested", "modelled")
    assert accepted.status == suggested.status == "pass"
    assert accepted.utilisation == pytest.approx(suggested.utilisation, abs=0.01)
