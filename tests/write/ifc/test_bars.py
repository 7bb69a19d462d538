import math
from collections import Counter
from dataclasses import replace

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_container, get_pset, get_psets, get_type

from ifcdesign.structure.origin import Origin, Source
from tests.write.cages import BARS, STRAIGHT, faults, meshed, off_surface, placed_model, reinforced, with_options
from tests.write.runs import AWKWARD, CONCRETE, guid, member, model_file, run_of, write

FAR = {"offset": (2.5e8, 6.7e9, 12e3), "turn": 68.0}
MODELS = {
    "IFC2X3 in mm and degrees": ("IFC2X3", "mm", {"degrees": True}),
    "IFC2X3 in feet, far off": ("IFC2X3", "ft", FAR),
    "IFC4 in m and degrees, far off": ("IFC4", "m", FAR | {"degrees": True}),
    "IFC4X3 in inches": ("IFC4X3", "in", {}),
}


def bars_of(model, number):
    bars = model.by_type("IfcReinforcingBar")
    return [bar for bar in bars if get_pset(bar, "IfcDesign_Suggestion", "Host") == guid(number)]


def checked(run, source):
    return ifcopenshell.open(write(run, source, source.parent / "out").ifc)


@pytest.fixture(scope="module", params=MODELS)
def written(request, tmp_path_factory):
    schema, unit, options = MODELS[request.param]
    source, run = placed_model(tmp_path_factory.mktemp("bars"), schema, unit, **options)
    return run, checked(run, source)


def test_the_file_keeps_the_schema_and_its_rules(written):
    assert faults(written[1], express_rules=True) == []


def test_each_group_meshes_where_it_was_laid_out(written):
    run, model = written
    for bar, group in zip(bars_of(model, 1), BARS, strict=True):
        vertices, volume = meshed(bar)
        # The axis that we compare with has chords of 15 degrees, and a mesh is a polygon inside the circle.
        outside, bare = off_surface(vertices, run.results[1].member.body.frame, group)
        assert outside < 0.4 and bare < 2, group.name
        assert volume == pytest.approx(len(group.offsets) * group.length * math.pi * group.diameter**2 / 4, rel=0.03)


def test_a_bar_says_what_it_is_and_lies_in_the_storey_of_its_host(written):
    _, model = written
    bar = bars_of(model, 0)[1]
    sets = get_psets(bar)
    assert (bar.Name, bar.Tag, bar.SteelGrade) == ("tie, corbel", sets["IfcDesign_Bar"]["Mark"], "B500B")
    assert sets["IfcDesign_Suggestion"]["Status"] == "suggestion"
    assert (sets["IfcDesign_Bar"]["Legs_mm"], sets["IfcDesign_Bar"]["Count"]) == ("600, 400", 1)
    assert bar.NominalDiameter * ifcopenshell.util.unit.calculate_unit_scale(model) == pytest.approx(0.012, rel=1e-5)
    assert bar.CrossSectionArea == pytest.approx(113.1e-6, rel=1e-3)
    assert get_container(bar).Name == "1"
    assert [layer.Name for layer in bar.Representation.Representations[0].LayerAssignments] == ["ifcdesign suggestion"]
    assert all(solid.StyledByItem for solid in model.by_type("IfcSweptDiskSolid"))
    if model.schema != "IFC2X3":
        *legs, angle = (value.wrappedValue for value in get_type(bar).BendingParameters)
        assert get_type(bar).BendingShapeCode == "L"
        assert [leg / bar.NominalDiameter for leg in legs] == pytest.approx([50, 400 / 12], rel=1e-5)
        assert angle == pytest.approx(90 if model.schema == "IFC4" else math.pi / 2)


@pytest.mark.parametrize(("schema", "for_each_group"), [("IFC2X3", 4), ("IFC4", 1)])
def test_an_equal_cage_adds_no_shapes(schema, for_each_group, tmp_path):
    source = model_file(tmp_path, schema)
    one, two = (Counter(e.is_a() for e in checked(run_of(*map(reinforced, range(n))), source)) for n in (1, 2))
    added = two - one
    assert not {"IfcSweptDiskSolid", "IfcMappedItem", "IfcReinforcingBarType"} & added.keys()
    # The rest is five sets with their relationships, and the place of the member.
    assert added.total() <= for_each_group * len(BARS) + 15


def test_a_shape_is_shared_however_it_is_turned(tmp_path):
    turned = [replace(group, corners=tuple((y, z, x) for x, y, z in group.corners[::-1])) for group in BARS[:4]]
    model = checked(run_of(reinforced(bars=(*BARS[:4], *turned))), model_file(tmp_path))
    assert len(model.by_type("IfcSweptDiskSolid")) == 4


def test_global_ids_stay_when_the_bars_change_and_are_never_repeated(tmp_path):
    source, twice = model_file(tmp_path), (STRAIGHT, STRAIGHT, replace(STRAIGHT, name=AWKWARD * 9))
    first = checked(run_of(reinforced(bars=twice), reinforced(bars=twice)), source)
    ids = [entity.GlobalId for entity in first.by_type("IfcRoot")]
    assert len(set(ids)) == len(ids) and faults(first) == []
    second = checked(run_of(reinforced(bars=(replace(STRAIGHT, diameter=20),))), source)
    assert bars_of(second, 0)[0].GlobalId == bars_of(first, 0)[0].GlobalId


def test_no_bars_leaves_out_the_geometry_alone(tmp_path):
    model = checked(with_options(run_of(reinforced()), bars=False), model_file(tmp_path))
    assert not model.by_type("IfcReinforcingBar") and not model.by_type("IfcPresentationLayerAssignment")
    assert get_pset(model.by_guid(guid(0)), "Pset_ReinforcementBarPitchOfColumn", "HoopBarPitch") == 135


def test_standard_sets_are_added_only_where_the_element_and_its_type_have_none(tmp_path):
    source, name = model_file(tmp_path), "Pset_ConcreteElementGeneral"
    model = ifcopenshell.open(source)
    own, of_type = (
        model.createIfcPropertySet(guid(n), None, name, None, model.by_type("IfcProperty")[:1]) for n in (7, 8)
    )
    model.createIfcRelDefinesByProperties(
        guid(9), RelatedObjects=[model.by_guid(guid(0))], RelatingPropertyDefinition=own
    )
    kind = model.createIfcColumnType(guid(10), None, "T", HasPropertySets=[of_type], PredefinedType="COLUMN")
    model.createIfcRelDefinesByType(guid(11), RelatedObjects=[model.by_guid(guid(1))], RelatingType=kind)
    model.write(source)
    after = checked(run_of(*map(reinforced, range(3))), source)
    assert [get_pset(after.by_guid(guid(n)), name, "StrengthClass") for n in range(3)] == [None, None, "C40/50"]


def test_an_assumed_grade_is_not_written_as_the_models_own(tmp_path):
    assumed = member(material=replace(CONCRETE, origin=Origin(Source.ASSUMED, "no grade")))
    model = checked(run_of(reinforced(member=assumed)), model_file(tmp_path))
    assert get_pset(model.by_guid(guid(0)), "Pset_ConcreteElementGeneral").keys() == {"id", "ConcreteCoverAtLinks"}
