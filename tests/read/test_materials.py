"""Which material carries an element, and of what grade."""

import pytest

from ifcdesign.structure.origin import Source
from samples.ifc_builder import IfcBuilder
from tests.read.stated_models import CONCRETE_SET, codes, column, read, stated_by


@pytest.fixture
def model():
    return IfcBuilder()


def test_a_grade_for_a_class_leaves_other_materials_as_they_are(model):
    elements = [column(model, material=name) for name in ("Concrete", None, "S355", "GL30c")]
    statements = read(model, {"select": "IfcColumn", "concrete": "C40/50"})
    stated = [statements.of(element) for element in elements]
    assert [each.material.grade for each in stated] == ["C40/50", "C40/50", "S355", None]
    assert [each.settings.concrete for each in stated] == ["C40/50", "C40/50", None, None]
    assert [statements.material(element) for element in elements] == [each.material for each in stated]
    assert codes(statements) == ["grade_not_applied"]
    assert read(model, {"select": elements[2].GlobalId, "concrete": "K40"}).material(elements[2]).grade == "C32/40"


def test_a_given_yield_strength_is_no_assumption(model):
    element = column(model, material="Steel")
    material = read(model, {"select": "IfcColumn", "f_y_MPa": 355}).material(element)
    assert (material.strength, material.origin.source) == (355, Source.USER)


def test_the_project_maps_material_names(model):
    elements = [column(model, material=name) for name in ("CONCRETE/BETON", "CONCRETE/FAKTOR", "C30", "C50/60")]
    mapped = {"beton": "C35/45", "concrete/faktor": "other", "C30": "timber", "C50/60": "K40", "Absent": "S355"}
    statements = read(model, materials=mapped)
    materials = [statements.material(element) for element in elements]
    assert [material.grade or material.family for material in materials] == ["C35/45", "other", "timber", "C32/40"]
    assert {material.origin.source for material in materials} == {Source.USER}
    assert codes(statements) == ["unmatched_material"]


def test_material_from_the_type_the_standard_set_or_the_name(model):
    typed, by_set = (
        column(model, material=None),
        column(model, material=None, **{CONCRETE_SET: {"StrengthClass": "C30"}}),
    )
    model.material(model.element_type("IfcColumnType", "T", [typed]), "S355")
    named = [column(model, name, None) for name in ("Concrete-Column:300 (C35/45)", "Concrete column B50", "S355")]
    materials = [read(model).material(element) for element in (typed, by_set, *named)]
    assert [(material.grade, material.origin.stated) for material in materials[:4]] == [
        ("S355", True), ("C30/37", True), ("C35/45", True), ("C25/30", False),
    ]  # fmt: skip
    assert materials[4].kind == "unknown"


def test_of_two_grades_the_lower_holds_and_says_so(model):
    stated = stated_by(model, CONCRETE_SET, {"StrengthClass": "C25/30"})
    assert stated.material.grade == "C25/30"
    assert "The lower was taken" in stated.notes[0]


@pytest.mark.parametrize(
    ("name", "key", "value", "expected"),
    [
        ("Mix 4", "CompressiveStrength", 34999999.99999999, "C35/45"),
        ("C40", "CompressiveStrength", 40.0, "C40/50"),
        ("C40/50", "ConcreteCompression", 3e7, "C30/37"),
        ("C40/50", "CompressiveStrength", 0.0, "C40/50"),
        ("Metal", "YieldStress", 355000.0, "S355"),
        ("Aluminium", "YieldStress", 2.4e8, "aluminium"),
        ("Concrete", "MassDensity", 1600.0, "lightweight concrete"),
        ("C30", "MassDensity", 460.0, "timber"),
    ],
)
def test_material_properties(model, name, key, value, expected):
    file, material = model.file, model.file.createIfcMaterial(name)
    measure = file.create_entity("IfcMassDensityMeasure" if key == "MassDensity" else "IfcPressureMeasure", value)
    file.createIfcMaterialProperties("Any", None, [file.createIfcPropertySingleValue(key, None, measure)], material)
    element = column(model, material=material)
    found = read(model).material(element)
    assert (found.grade or found.family, found.origin.stated) == (expected, True)


@pytest.mark.parametrize(
    ("layers", "expected"),
    [
        ({"Concrete C35/45": 80, "Mineral wool": 220, "Concrete C30/37": 150}, "C30/37"),
        ({"Brick": 200, "Air": 40, "Concrete C30/37": 160}, "C30/37"),
        ({"Concrete C30/37": 50, "Brick": 200}, "masonry"),
        ({"Concrete C30/37": 120, "Structural core": 200}, None),
        ({"Concrete C30/37": 120, "Aerated concrete": 300}, "lightweight concrete"),
        ({"Steel S350": 0.6, "PIR": 150}, "insulation"),
    ],
)
def test_the_bearing_layer_gives_the_material(layers, expected):
    model = IfcBuilder(unit="m")
    file = model.file
    made = [file.createIfcMaterialLayer(file.createIfcMaterial(name), mm / 1000) for name, mm in layers.items()]
    usage = file.createIfcMaterialLayerSetUsage(file.createIfcMaterialLayerSet(made), "AXIS2", "POSITIVE", 0.0)
    element = column(model, material=usage)
    material = read(model).material(element)
    assert (material.grade or material.family) == expected


@pytest.mark.parametrize(
    ("holder", "names", "expected", "obstacle"),
    [
        ("list", ["Paint", "S355"], "S355", None),
        ("list", ["S355", "C40/50", "C30/37"], "C30/37", None),
        ("constituents", ["S355", "Glulam"], "timber", None),
        ("constituents", ["C30/37", "Brick"], "C30/37", "mixed_materials"),
        ("profiles", ["S355"], "S355", None),
        ("profiles", ["S355", "C30/37"], "C30/37", "mixed_materials"),
    ],
)
def test_several_materials(model, holder, names, expected, obstacle):
    file = model.file
    materials = [file.createIfcMaterial(name) for name in names]
    if holder == "list":
        definition = file.createIfcMaterialList(materials)
    elif holder == "constituents":
        parts = [file.createIfcMaterialConstituent(Material=material) for material in materials]
        definition = file.createIfcMaterialConstituentSet(MaterialConstituents=parts)
    else:
        parts = [file.createIfcMaterialProfile(Material=material) for material in materials]
        definition = file.createIfcMaterialProfileSetUsage(file.createIfcMaterialProfileSet(MaterialProfiles=parts))
    element = column(model, material=definition)
    stated = read(model).of(element)
    assert (stated.material.grade or stated.material.family) == expected
    assert (stated.obstacle and stated.obstacle.code) == obstacle


@pytest.mark.parametrize(
    ("shares", "expected"),
    [({"C35/45": 0.15, "Mineral wool": 0.55, "C30/37": 0.3}, "C30/37"), ({"S355": 0.01, "PIR": 0.99}, "insulation")],
)
def test_constituents_with_shares(model, shares, expected):
    file = model.file
    parts = [
        file.createIfcMaterialConstituent(Material=file.createIfcMaterial(name), Fraction=share)
        for name, share in shares.items()
    ]
    element = column(model, material=file.createIfcMaterialConstituentSet(MaterialConstituents=parts))
    material = read(model).material(element)
    assert (material.grade or material.family) == expected
