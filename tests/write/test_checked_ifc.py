import re
import zipfile

import ifcopenshell
import ifcopenshell.guid
import pytest
from hypothesis import given
from hypothesis import strategies as st
from ifcopenshell.util.element import get_pset

from ifcdesign.write import step
from ifcdesign.write.document import results_document
from ifcdesign.write.outputs import write_outputs
from tests.write.cages import faults
from tests.write.runs import bending, cover, guid, mixed_run, model_file, result, run_of, unchecked, write

SCHEMAS = ["IFC2X3", "IFC4", "IFC4X3"]
RESULT, REINFORCEMENT = "IfcDesign_Result", "IfcDesign_Reinforcement"


def checked(run, source, out):
    return ifcopenshell.open(write(run, source, out).ifc)


def values(model, number, name=RESULT):
    found = get_pset(model.by_guid(guid(number)), name) or {}
    return {key: value for key, value in found.items() if key != "id"}


def our_sets(model, name=RESULT):
    return [entity for entity in model.by_type("IfcPropertySet") if entity.Name == name]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_each_member_gets_valid_sets(schema, tmp_path):
    model = checked(mixed_run(), model_file(tmp_path, schema), tmp_path / "out")
    assert faults(model) == []
    expected = {
        "Status": "fail", "Utilisation": 1.05, "Basis": "given", "ReinforcementSource": "given",
        "GoverningCheck": "column.bending", "Clause": "EN 1992-1-1 5.8.8", "Combination": "ULS 1",
        "Remedy": "6T20 passes at 0.88", "NEd_kN": -920, "MyEd_kNm": -145,
    }  # fmt: skip
    assert expected.items() <= values(model, 0).items()
    verdict = "passes with suggested bars (estimated)"
    assert values(model, 1)["Verdict"] == verdict
    assert values(model, 1, REINFORCEMENT) == {
        "Source": "suggested", "Summary": "4T16, links T6-225", "Cover_mm": 35, "Verdict": verdict,
    }  # fmt: skip
    assert values(model, 2)["Reason"].startswith("No forces") and "Utilisation" not in values(model, 2)
    assert values(model, 2, REINFORCEMENT) == {}


def test_a_failed_rule_governs_but_the_forces_are_those_of_the_utilisation(tmp_path):
    run = run_of(result(1, checks=(bending(0.6), cover(35, 25))))
    found = values(checked(run, model_file(tmp_path), tmp_path / "out"), 0)
    assert [found[key] for key in ("GoverningCheck", "Utilisation", "NEd_kN")] == ["column.cover", 0.6, -920]


def test_an_ifc2x3_file_without_an_owner_history_gets_ours(tmp_path):
    source = model_file(tmp_path, "IFC2X3")
    model = ifcopenshell.open(source)
    for name in ("IfcOwnerHistory", "IfcApplication", "IfcPersonAndOrganization", "IfcPerson", "IfcOrganization"):
        for entity in model.by_type(name):
            model.remove(entity)
    model.write(source)
    after = checked(mixed_run(), source, tmp_path / "out")
    assert our_sets(after)[0].OwnerHistory.OwningApplication.ApplicationFullName == "ifcdesign"
    assert len(faults(after)) == len(faults(model))


@pytest.mark.parametrize("newline", [b"\n", b"\r\n", b""])
def test_the_original_text_survives_byte_for_byte(newline, tmp_path):
    source = model_file(tmp_path)
    oddities = b"/* it's ENDSEC; #900 */#800=IFCMATERIAL('Betoni \xe4 #99999999; ENDSEC;',$,$);\n"
    oddities += b"#801= IFCMATERIALLIST((#802));"
    head, end, tail = source.read_bytes().rpartition(b"ENDSEC;")
    head, tail = (head + oddities).replace(b"\n", newline), (end + tail).replace(b"\n", newline)
    source.write_bytes(head + tail)
    first = write(mixed_run(), source, tmp_path / "first").ifc
    text = first.read_bytes()
    assert text.startswith(head) and text.endswith(tail)
    assert text[len(head) :].startswith(b"#803="), "the dangling #802 must stay unused"
    assert write(run_of(), first, tmp_path / "second").ifc.read_bytes() == source.read_bytes()


@pytest.mark.parametrize("schema", SCHEMAS)
def test_checking_a_checked_file_gives_what_checking_the_original_gives(schema, tmp_path):
    source = model_file(tmp_path, schema)
    earlier = write(mixed_run(), source, tmp_path / "earlier").ifc
    later = run_of(result(0.7), unchecked(1))  # and the third column is no longer a member
    assert (
        write(later, earlier, tmp_path / "a").ifc.read_bytes() == write(later, source, tmp_path / "b").ifc.read_bytes()
    )


def test_our_global_ids_do_not_follow_the_verdict(tmp_path):
    source = model_file(tmp_path)
    first, second = (checked(run_of(result(ratio)), source, tmp_path / str(ratio)) for ratio in (0.5, 1.5))
    ids = [entity.GlobalId for entity in first.by_type("IfcRoot")]
    assert ids == [entity.GlobalId for entity in second.by_type("IfcRoot")]
    assert len(set(ids)) == len(ids)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_sets_that_another_tool_renumbered_and_shared_are_replaced(schema, tmp_path):
    source = model_file(tmp_path, schema)
    text = write(mixed_run(), source, tmp_path / "first").ifc.read_text(encoding="ascii")
    model = ifcopenshell.file.from_string(re.sub(r"#(\d+)", lambda match: f"#{5000 - int(match[1])}", text))
    ours, theirs = our_sets(model)[0], our_sets(model, "Maker")[0]
    ours.GlobalId = ifcopenshell.guid.new()
    theirs.HasProperties = [*theirs.HasProperties, next(p for p in ours.HasProperties if p.Name == "Annex")]
    theirs.OwnerHistory = ours.OwnerHistory
    for relation in model.get_inverse(ours):
        relation.RelatedObjects = model.by_type("IfcColumn")
    history = model.by_type("IfcProject")[0].OwnerHistory
    for sets in ([ours], [our_sets(model)[1], our_sets(model, "Maker")[1]]):
        model.createIfcColumnType(ifcopenshell.guid.new(), history, "T", None, None, sets, PredefinedType="COLUMN")
    edited = tmp_path / "edited.ifc"
    model.write(edited)

    after = checked(run_of(result(0.7)), edited, tmp_path / "second")
    assert faults(after) == []
    assert len(our_sets(after)) == len(our_sets(after, REINFORCEMENT)) == 1
    assert (values(after, 0)["Utilisation"], values(after, 1)) == (0.7, {})
    assert [p.Name for p in after.by_id(theirs.id()).HasProperties] == ["Status", "Annex"]
    assert sorted(len(entity.HasPropertySets or ()) for entity in after.by_type("IfcColumnType")) == [0, 1]
    assert all(after.get_total_inverses(entity) for entity in after.by_type("IfcProperty"))


def test_our_set_leaves_a_relationship_that_also_carries_another(tmp_path):
    model = checked(run_of(result(1.2)), model_file(tmp_path), tmp_path / "first")
    (ours,), theirs = our_sets(model), our_sets(model, "Maker")[1]
    (relation,) = model.get_inverse(ours)
    both = f",IFCPROPERTYSETDEFINITIONSET((#{ours.id()},#{theirs.id()})));"
    edited = tmp_path / "edited.ifc"
    edited.write_text(model.to_string().replace(f",#{ours.id()});", both), encoding="ascii")
    after = checked(run_of(), edited, tmp_path / "second")
    assert our_sets(after) == []
    assert after.by_id(relation.id()).to_string().endswith(f"((#{theirs.id()})))")


def test_elements_that_share_a_global_id_both_get_the_worse_result(tmp_path):
    source = model_file(tmp_path)
    source.write_bytes(source.read_bytes().replace(guid(1).encode(), guid(0).encode()))
    model = checked(run_of(result(0.5), unchecked(0)), source, tmp_path / "out")
    assert [get_pset(column, RESULT, "Status") for column in model.by_type("IfcColumn")[:2]] == ["not_checked"] * 2


def test_a_zipped_model_gives_the_same_file(tmp_path):
    source, zipped = model_file(tmp_path), tmp_path / "frame.ifczip"
    source.write_bytes(source.read_bytes().replace(b"DATA;", b"DATA;/* kept */"))
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.write(source, "inner/frame.IFC")
    assert (
        write(mixed_run(), zipped, tmp_path / "a").ifc.read_bytes()
        == write(mixed_run(), source, tmp_path / "b").ifc.read_bytes()
    )


@pytest.mark.parametrize("change", [lambda path: model_file(path.parent, columns=1), lambda path: path.unlink()])
def test_a_model_that_changed_on_disk_meanwhile_is_written_as_it_was_checked(change, tmp_path):
    source, run = model_file(tmp_path), mixed_run()
    model = ifcopenshell.open(source)
    change(source)
    after = ifcopenshell.open(write_outputs(run, results_document(run), model, tmp_path, "frame", [source])[0])
    assert values(after, 2)["Status"] == "not_checked"


@given(st.text(st.characters(codec="utf-8", min_codepoint=32)) | st.text("'\\#;X20/*ä😀 "), st.floats(-1e30, 1e30))
def test_ifcopenshell_reads_back_any_text_and_number(text, number):
    appendix = step.Appendix(ifcopenshell.file(schema="IFC4").to_string().encode())
    appendix.add("IfcPropertySingleValue", text, None, step.typed("IfcReal", number), None)
    (read,) = ifcopenshell.file.from_string(appendix.whole_file().decode("ascii"))
    assert (read.Name, read.NominalValue.wrappedValue) == (text, number)
