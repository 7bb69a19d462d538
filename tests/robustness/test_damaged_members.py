"""Faults that the parser lets through. Each would give a member of another shape or with other settings."""

import re

import pytest

import ifcdesign
from ifcdesign.job import read_only
from ifcdesign.read.ifc.file import broken_entities, model_of
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.robustness.cases import mixed_text
from tests.support.analysis_models import AnalysisBuilder


def changed(pattern, replacement):
    text, count = re.subn(pattern, replacement, mixed_text("IFC4"), count=1)
    assert count
    return text


def members(text, folder):
    (folder / "m.ifc").write_text(text, encoding="ascii")
    return {member.name: member for member in read_only(folder / "m.ifc", None).members}


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_a_sound_model_has_no_damage(schema, tmp_path):
    assert broken_entities(model_of(mixed_text(schema).encode(), tmp_path)) == set()


@pytest.mark.parametrize(
    ("name", "pattern", "replacement"),
    [
        ("C1", r"\(\(170\.,0\.,1400\.\)\)", "((NAN,0.,1400.))"),
        ("C1", r"\(\(170\.,0\.,1400\.\)\)", "((170.,$,1400.))"),
        ("C1", r"\.DIFFERENCE\.", ".DIFERENCE."),
        ("C1", r"IFCLABEL\('4T20'\)", "IFCLABEL(NAN)"),
        ("C2", r"#\d+=IFCPROPERTYSINGLEVALUE\('bars',\$,IFCLABEL\('8T20'.*", ""),
        ("S1", r",18\.,", ",.T.,"),
        ("S1", r",6\.5,10\.,", ",6.5,-10.,"),
        ("W1", r"#\d+=IFCRELVOIDSELEMENT.*", ""),
        ("W1", r"(IFCRELVOIDSELEMENT\(.*),#\d+,(#\d+\))", r"\1,#99999,\2"),
        ("W1", r"(IFCRELVOIDSELEMENT\(.*),#\d+\)", r"\1,$)"),
        ("W1", r"#\d+=IFCMATERIALLAYER\(.*", ""),
    ],
)
def test_only_the_damaged_member_is_left_unchecked(name, pattern, replacement, tmp_path):
    found = members(changed(pattern, replacement), tmp_path).values()
    assert {m.name: m.obstacle.code for m in found if m.obstacle} == {name: "unreadable_element"}


def test_a_lost_property_is_told_on_its_member(tmp_path):
    found = members(changed(r"#\d+=IFCPROPERTYSINGLEVALUE\('FireRating'.*", ""), tmp_path).values()
    assert [m.name for m in found if any("damaged" in note for note in m.notes)] == ["C2"]


def test_an_element_lost_from_a_shared_list_harms_no_other(tmp_path):
    found = members(changed(r"(IFCRELASSOCIATESMATERIAL\(.*\()#", r"\1#99999,#"), tmp_path).values()
    assert [member.obstacle for member in found] == [None] * 5


def test_an_unknown_prefix_is_not_taken_for_metres(tmp_path):
    with pytest.raises(ifcdesign.InputError, match="unit of length"):
        members(changed(r"\.MILLI\.", ".MILI."), tmp_path)


def test_an_opening_of_a_wall_cuts_its_parts(tmp_path):
    """As in IfcOpenShell's own meshes."""
    model = IfcBuilder()
    wall = model.element("IfcWall", "W")
    core = model.extrusion(Rectangle(4000, 200), 3000, origin=(2000, 0, 0))
    part = model.element("IfcBuildingElementPart", "Core", [core], material="C30/37")
    model.rooted("IfcRelAggregates", RelatingObject=wall, RelatedObjects=[part])
    model.opening(wall, (2000, -200, 1500), (2000, 200, 1500), Rectangle(1000, 1200))
    (member,) = members(model.file.to_string(), tmp_path).values()
    assert len(member.body.openings) == 1
    assert member.body.volume == pytest.approx((4000 * 3000 - 1000 * 1200) * 200, rel=1e-4)


def test_a_stored_result_that_has_lost_a_station_is_not_used(tmp_path):
    model = AnalysisBuilder()
    rows = [(0, (0, 0, 3e4)), (3000, (0, 0, 0, 0, 4.5e7)), (6000, (0, 0, -3e4))]
    model.result(model.combination("ULS 1"), model.span(), rows)
    text = re.sub(r"(IFCSTRUCTURALLOADCONFIGURATION\(\$,\(#\d+),#\d+,#\d+", r"\1,#9998,#9999", model.file.to_string())
    (tmp_path / "m.ifc").write_text(text, encoding="ascii")
    (member,) = ifcdesign.check(tmp_path / "m.ifc").members
    assert member.status != "pass"
    assert member.reason_code == "unreadable_result"
