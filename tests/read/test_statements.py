"""What the project file, the input set and the exporters state about an element."""

import re

import ifcopenshell
import ifcopenshell.guid
import ifcopenshell.util.selector
import pytest

from ifcdesign.read.ifc.statements import Statements
from ifcdesign.read.project import Project
from ifcdesign.structure.origin import Source
from ifcdesign.structure.problems import InputError
from samples.ifc_builder import IfcBuilder
from tests.read.stated_models import CONCRETE_SET, codes, column, read, stated_by


@pytest.fixture
def model():
    return IfcBuilder()


def test_precedence_and_origins(model):
    keys = ["cover_mm", "aggregate_mm", "bars_along_b", "bearing_mm", "f_y_MPa"]
    exported = {"ConcreteCover": 50.0, "ExposureClass": "XC4"}
    element = column(model, IfcDesign_Input=dict.fromkeys(keys[:2], 21), **{CONCRETE_SET: exported})
    element_type, assembly = model.element_type("IfcColumnType", "T", [element]), model.assembly("Unit", [element])
    model.properties(element_type, "IfcDesign_Input", dict.fromkeys(keys[:3], 22))
    model.properties(assembly, "IfcDesign_Input", dict.fromkeys(keys[:4], 23))
    entries = {"select": element.GlobalId, "cover_mm": 10}, {"select": "IfcColumn", "cover_mm": 20}
    stated = read(model, *entries).of(element, assembly)
    assert [getattr(stated.settings, key) for key in keys] == [20, 21, 22, 23, None]
    assert {key: origin.detail for key, origin in stated.origins.items()} == {
        "cover_mm": "the project, members 2",
        "aggregate_mm": "IfcDesign_Input of the element",
        "bars_along_b": "IfcDesign_Input of the type",
        "bearing_mm": "IfcDesign_Input of the assembly",
        "exposure": f"{CONCRETE_SET}.ExposureClass",
    }


def test_no_fire_rating_in_the_project_wins_over_the_exporter(model):
    element = column(model, Pset_ColumnCommon={"FireRating": "REI60"})
    assert read(model).of(element).settings.fire == "R60"
    assert read(model, {"select": "IfcColumn", "fire": "none"}).of(element).settings.fire is None


@pytest.mark.parametrize("unit", ["mm", "m", "ft"])
def test_input_values_arrive_as_text_and_as_measures(unit):
    model = IfcBuilder("IFC2X3", unit)
    values = {
        "Cover_mm": model.file.createIfcLengthMeasure(model.length(35)),
        "aggregate_mm": model.file.createIfcLengthMeasure(20.0),
        "buckling_factor_y": "2,18",
        "braced_y": 0,
        "bars": "",
        "N_kN": -900.0,
        "My [kNm]": 5.0,
        "combination": "ULS 1",
    }
    settings = stated_by(model, "IfcDesign_Input", values).settings.model_dump(exclude_none=True)
    assert settings == pytest.approx({"cover_mm": 35, "aggregate_mm": 20, "buckling_factor_y": 2.18, "braced_y": False})


@pytest.mark.parametrize(
    ("values", "words"),
    [({"cover": 35}, "Did you mean cover_mm?"), ({"cover_mm": 0.035}, "at least 5 mm"), ({"cover_mm": True}, "number")],
)
def test_a_bad_input_names_the_element(model, values, words):
    with pytest.raises(InputError, match=rf'a\.ifc, IfcColumn "C1" \(.{{22}}\), IfcDesign_Input.*{re.escape(words)}'):
        stated_by(model, "IfcDesign_Input", values)


def test_a_length_is_no_factor(model):
    with pytest.raises(InputError, match="is a length"):
        stated_by(model, "IfcDesign_Input", {"buckling_factor_y": model.file.createIfcLengthMeasure(4.5)})


@pytest.mark.parametrize(
    "selector",
    ["IfcColumn, Name=C1", 'Name="C 2"', "IfcBeam, Name=C1", "IfcElement,Name = C1", "Name=/C.*/", "Tag=NULL"],
)
def test_selectors_match_as_ifcopenshell_does(model, selector):
    elements = [column(model), column(model, "C 2"), column(model, "D")]
    statements = read(model, {"select": selector, "cover_mm": 30})
    expected = ifcopenshell.util.selector.filter_elements(model.file, selector) & set(elements)
    assert {element for element in elements if statements.of(element).settings.cover_mm} == expected


def test_a_selector_reaches_through_an_assembly_or_a_type_unless_by_accident(model):
    element = column(model)
    element_type, assembly = model.element_type("IfcColumnType", "T", [element]), model.assembly("Unit", [element])
    tekla_guid = "ID" + ifcopenshell.guid.split(ifcopenshell.guid.expand(element.GlobalId)).strip("{}")

    def reaches(selector):
        return read(model, {"select": selector, "cover_mm": 30}).of(element, assembly).settings.cover_mm == 30

    assert all(map(reaches, ["Name=Unit", assembly.GlobalId, element_type.GlobalId, "IfcColumnType", tekla_guid]))
    assert all(map(reaches, ["ifccolumn", "IfcColumn,\u00a0Name=“C1”"]))
    assert not any(map(reaches, ["Name!=C1", 'material!="C30/37"']))


@pytest.mark.parametrize("selector", ["Name=C2", "0" * 22, "IfcColumn, IfcBeem", "IfcBuildingStorey"])
def test_a_selector_that_matches_nothing_is_a_notice(model, selector):
    column(model)
    assert codes(read(model, {"select": selector})) == ["unmatched_selector"]


@pytest.mark.parametrize("selector", ["C1", "IfcColumn, Name=C 1", "Name=/(/"])
def test_bad_selector_syntax_is_an_input_error(model, selector):
    with pytest.raises(InputError, match="members 1, select"):
        read(model, {"select": selector})


@pytest.mark.parametrize(
    ("set_name", "values", "expected"),
    [
        (CONCRETE_SET, {"ConcreteCover": 0.0, "ExposureClass": "-"}, {}),
        (CONCRETE_SET, {"ConcreteCover": 0.035, "EnvironmentalClass": "XO"}, {"cover_mm": 35, "exposure": ("X0",)}),
        (CONCRETE_SET, {"ConcreteCoverAtMainBars": 45.0, "ConcreteCoverAtLinks": 35.0}, {"cover_mm": 35}),
        (CONCRETE_SET, {"ConcreteCoverAtMainBars": 45.0}, {"cover_mm": 37}),
        (CONCRETE_SET, {"ReinforcementStrengthClass": "B600KX"}, {"f_yk_MPa": 600}),
        (
            "Structural",
            {"Rebar Cover - Top Face": "A <40 mm>", "Rebar Cover - Other Faces": "B <25>"},
            {"cover_mm": 40},
        ),
        ("Structural", {"Rebar Cover - Other Faces": "Interior <0' - 1 1/2\">"}, {"cover_mm": 38.1}),
        ("Structural", {"Rebar Cover - Other Faces": "Rebar Cover Settings: Cover 12"}, {}),
        ("BEC", {"RASITUSLUOKKA": "XC3,4; XF1"}, {"exposure": ("XC3", "XC4", "XF1")}),
        ("BEC", {"Käyttöikä": "100 v", "Paloluokka": "R 90"}, {"design_life_years": 100, "fire": "R90"}),
        ("Pset_ColumnCommon", {"FireRating": "see report"}, {"fire": "see report"}),
        ("Pset_ColumnCommon", {"FireRating": "None", "Reference": "300x300"}, {}),
        ("Identity Data", {"Mark": "P-12", "Type Mark": "A"}, {"mark": "P-12"}),
        ("Tekla Common", {"Assembly mark": "C0(?)", "Part mark": "Concrete_C/0(?)"}, {}),
        ("IfcDesign_Reinforcement", {"Mark": "P-12", "FireRating": "R60"}, {}),
    ],
)
def test_what_exporters_write(model, set_name, values, expected):
    assert stated_by(model, set_name, values).settings.model_dump(exclude_none=True) == expected


def test_cover_to_main_bars_loses_the_given_links(model):
    element = column(model, **{CONCRETE_SET: {"ConcreteCoverAtMainBars": 45.0}})
    stated = read(model, {"select": "IfcColumn", "links": "T12-200"}).of(element)
    assert (stated.settings.cover_mm, stated.origins["cover_mm"].source) == (33, Source.DERIVED)


def test_an_unreadable_value_is_noted_and_warned_of(model):
    element = column(model, **{CONCRETE_SET: {"ExposureClass": "Y1"}})
    statements = read(model)
    assert '"Y1"' in statements.of(element).notes[0]
    assert codes(statements) == ["unreadable_property"]


def test_bars_below_the_standard_are_an_obstacle(model):
    assert stated_by(model, CONCRETE_SET, {"ReinforcementStrengthClass": "A240"}).obstacle.code == "weak_reinforcement"


def test_the_project_adds_places(model):
    element = column(model, Ours={"Tunnus [nro]": "P7"}, **{"Identity Data": {"Mark": "1"}})
    statements = read(model, properties={"mark": "Ours.Tunnus [nro]", "fire": "Palo"})
    assert statements.of(element).mark == "P7"
    assert codes(statements) == ["unmatched_property"]


def test_tekla_s_attributes_count_only_in_its_files(model):
    element = column(model, Pset_ColumnCommon={"Reference": "c/3", "LoadBearing": False})
    element.Description, element.Tag = "480*480", "C30/37"
    assembly = model.assembly("Unit", [element], Tag="P-1")

    def facts(assembly):
        stated = read(model).of(element, assembly)
        return stated.mark, stated.profile, stated.load_bearing

    assert facts(assembly) == (None, None, False)
    model.file.header.file_name.originating_system = "Tekla Structures 2024"
    assert (facts(assembly), facts(None)) == (("P-1", "480*480", None), ("c/3", "480*480", None))


@pytest.mark.parametrize(
    ("file", "ifc_class", "expected"),
    [
        ("tekla/steel_frame_small_20", "IfcColumn", ("S275", "1001", "UC254*254*73", None)),
        ("tekla/single_beam_ifc4_2023", "IfcBeam", ("S235", None, "IPE240", None)),
        ("revit/precast_10storey_2017", "IfcColumn", ("C35/45", None, "400x400", None)),
        ("revit/round_columns_2010", "IfcColumn", ("C25/30", None, "STB d=30", 25)),
    ],
)
def test_real_exports(corpus, file, ifc_class, expected):
    """The expected values were read from the text of the files."""
    model = ifcopenshell.open(corpus / "models" / f"{file}.ifc")
    stated = Statements(model, Project()).of(model.by_type(ifc_class)[0])
    assert (stated.material.grade, stated.mark, stated.profile, stated.settings.cover_mm) == expected


@pytest.mark.parametrize("selector", ['Name="Pa\u0308a\u0308"', "IfcColumn, Name=Pa\u0308a\u0308"])
@pytest.mark.parametrize("name", ["Pää", "Pa\u0308a\u0308"])
def test_a_selector_with_decomposed_letters_finds_its_member(model, selector, name):
    element = column(model, name)
    assert read(model, {"select": selector, "cover_mm": 30}).of(element).settings.cover_mm == 30
