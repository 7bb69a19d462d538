"""What each element is taken for. The expected kinds are what an engineer would call these elements."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifcdesign.read.ifc.sorting.words import Words
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.read.buildings import CONCRETE, STEEL, add, read, roles

UP, ALONG, SLOPING = (0, 0, 1), (1, 0, 0), (0.8, 0, 0.6)

# class, name, material, profile name, direction, b, h, length, what it is
ALONE = [
    ("IfcColumn", "C1", CONCRETE, None, UP, 200, 400, 2200, "column"),
    ("IfcColumn", "", None, None, UP, 600, 600, 600, "column"),
    ("IfcColumn", "C1", CONCRETE, None, UP, 200, 1000, 3000, "column"),
    ("IfcColumn", "C1", CONCRETE, None, (0.5, 0, 0.87), 300, 300, 4000, "column"),
    ("IfcColumn", "Precast column with corbels", CONCRETE, None, UP, 400, 400, 6000, "column"),
    ("IfcColumn", "KONSOLIPILARI", CONCRETE, None, UP, 400, 400, 6000, "column"),
    ("IfcColumn", "PERUSPILARI", CONCRETE, None, UP, 900, 900, 600, "column"),
    ("IfcColumn", "C1", STEEL, "HEA200", UP, 200, 190, 350, "column"),
    ("IfcColumn", "C1", "Timber C24", None, UP, 140, 140, 2800, "column"),
    ("IfcColumn", "P7", CONCRETE, None, UP, 200, 2400, 3000, "wall"),
    ("IfcColumn", "X", CONCRETE, None, ALONG, 300, 500, 6000, "beam"),
    ("IfcColumn", "ANTURA", CONCRETE, None, UP, 1800, 1800, 600, "footing"),
    ("IfcColumn", "", CONCRETE, None, UP, 1800, 1800, 600, "footing"),
    ("IfcColumn", "TB-PAALU", CONCRETE, None, UP, 300, 300, 12000, "pile"),
    ("IfcColumn", "PAALUANTURA", CONCRETE, None, UP, 1500, 1500, 900, "footing"),
    ("IfcColumn", "PILARIKENKÄ", STEEL, None, UP, 110, 110, 1200, "embed"),
    ("IfcColumn", "X", STEEL, "D30", UP, 30, 30, 1200, "bolt"),
    ("IfcColumn", "X", STEEL, "PL20*400", UP, 400, 400, 20, "plate"),
    ("IfcColumn", "DUMMY", CONCRETE, None, UP, 300, 300, 3000, "dummy"),
    ("IfcColumn", "Column casing", "Gypsum board", None, UP, 400, 400, 3000, "casing"),
    ("IfcBeam", "L1", CONCRETE, None, ALONG, 180, 275, 2155, "beam"),
    ("IfcBeam", "B1", CONCRETE, None, ALONG, 200, 900, 700, "beam"),
    ("IfcBeam", "B1", CONCRETE, None, ALONG, 250, 1800, 5000, "beam"),
    ("IfcBeam", "B1", CONCRETE, None, ALONG, 1200, 250, 6000, "beam"),
    ("IfcBeam", "P27", CONCRETE, "P27", ALONG, 600, 400, 6000, "beam"),
    ("IfcBeam", "Beam over opening", CONCRETE, None, ALONG, 200, 300, 1500, "beam"),
    ("IfcBeam", "Beam, north side", STEEL, None, ALONG, 100, 100, 4000, "beam"),
    ("IfcBeam", "Opening 3", CONCRETE, None, ALONG, 200, 300, 1500, "beam"),
    ("IfcBeam", "Stair landing", STEEL, "HEA200", ALONG, 200, 190, 3000, "beam"),
    ("IfcBeam", "Gutter", STEEL, "UPE200", ALONG, 80, 200, 6000, "beam"),
    ("IfcBeam", "Foundation", CONCRETE, None, ALONG, 400, 500, 6000, "beam"),
    ("IfcBeam", "AUKKOPALKKI", CONCRETE, None, ALONG, 200, 300, 1500, "beam"),
    ("IfcBeam", "SEINÄMÄINEN PALKKI", CONCRETE, None, ALONG, 200, 2800, 7000, "beam"),
    ("IfcBeam", "SOKKELIPALKKI", CONCRETE, None, ALONG, 200, 900, 6000, "beam"),
    ("IfcBeam", "Foundation beam", CONCRETE, None, ALONG, 400, 500, 6000, "beam"),
    ("IfcBeam", "Concrete beam", "Copper pipes", None, ALONG, 300, 500, 6000, "beam"),
    ("IfcBeam", "KONSOLI", STEEL, "IPE200", ALONG, 100, 200, 900, "beam"),
    ("IfcBeam", "B1", CONCRETE, None, SLOPING, 300, 300, 5000, "beam"),
    ("IfcBeam", "BEAM", STEEL, "IPE300", SLOPING, 150, 300, 5000, "beam"),
    ("IfcBeam", "BEAM", STEEL, "SHS100*5", SLOPING, 100, 100, 5000, "brace"),
    ("IfcBeam", "SIDE", STEEL, "CFRHS100X100X5", ALONG, 100, 100, 6000, "brace"),
    ("IfcBeam", "X", STEEL, "D20", SLOPING, 20, 20, 7000, "brace"),
    ("IfcBeam", "BEAM", CONCRETE, None, UP, 380, 380, 3600, "column"),
    ("IfcBeam", "VÄLISEINÄ", CONCRETE, None, ALONG, 200, 2700, 5000, "wall"),
    ("IfcBeam", "SOKKELI", CONCRETE, None, ALONG, 200, 900, 6000, "wall"),
    ("IfcBeam", "E-104", CONCRETE, None, ALONG, 200, 2700, 5000, "wall"),
    ("IfcBeam", "ONTELOLAATTA", CONCRETE, None, ALONG, 400, 320, 8000, "slab"),
    ("IfcBeam", "BEAM", CONCRETE, "P27(265X1200)", ALONG, 1200, 265, 8000, "slab"),
    ("IfcBeam", "X", CONCRETE, "O32", ALONG, 1200, 320, 8000, "slab"),
    ("IfcBeam", "X", STEEL, "T130M-75L-930", ALONG, 930, 130, 6000, "slab"),
    ("IfcBeam", "NAUHA-ANTURA", CONCRETE, None, ALONG, 800, 300, 9000, "footing"),
    ("IfcBeam", "MUOTTI", "Timber", None, ALONG, 18, 800, 2000, "formwork"),
    ("IfcBeam", "X", CONCRETE, None, ALONG, 200, 1, 6000, "dummy"),
    ("IfcBeam", "X", STEEL, None, ALONG, 30, 30, 15, "small_part"),
    ("IfcBeam", "X", "Mineral wool", None, ALONG, 150, 200, 6000, "not_structural"),
    ("IfcBeam", "KAIDE", STEEL, None, ALONG, 42, 42, 3000, "trim"),
    ("IfcMember", "D1", STEEL, None, SLOPING, 100, 100, 5000, "brace"),
    ("IfcMember", "D1", STEEL, "PL10*100", SLOPING, 10, 100, 5000, "brace"),
    ("IfcMember", "D1", CONCRETE, None, SLOPING, 250, 250, 5000, "brace"),
    ("IfcMember", "D1", STEEL, None, ALONG, 100, 100, 5000, "brace"),
    ("IfcMember", "D1", CONCRETE, None, ALONG, 300, 500, 5000, "beam"),
    ("IfcMember", "D1", CONCRETE, None, UP, 300, 300, 3000, "column"),
    ("IfcMember", "Rafter", STEEL, None, SLOPING, 100, 200, 5000, "beam"),
    ("IfcMember", "Rectangular Mullion:50 x 150mm", "Aluminium", None, UP, 50, 150, 3000, "mullion"),
    ("IfcWall", "W1", CONCRETE, None, ALONG, 200, 2800, 400, "wall"),
    ("IfcWall", "Basic Wall:Foundation 300", CONCRETE, None, ALONG, 300, 400, 6000, "wall"),
    ("IfcWall", "Partition", CONCRETE, None, ALONG, 200, 2800, 4000, "wall"),
    ("IfcWall", "W1", "Brick", None, ALONG, 130, 2800, 4000, "wall"),
    ("IfcWall", "Basic Wall:Interior - Partition", None, None, ALONG, 95, 2800, 4000, "partition"),
    ("IfcWall", "W1", "Gypsum board", None, ALONG, 95, 2800, 4000, "partition"),
    ("IfcWall", "EI-KANTAVA SEINÄ", CONCRETE, None, ALONG, 100, 2800, 4000, "not_load_bearing"),
    ("IfcSlab", "X", CONCRETE, None, ALONG, 200, 2700, 5000, "wall"),
    ("IfcSlab", "X", CONCRETE, None, ALONG, 5000, 200, 5000, "slab"),
    ("IfcPlate", "SEINÄ", CONCRETE, None, ALONG, 200, 2700, 5000, "wall"),
    ("IfcFooting", "Ground beam", CONCRETE, None, ALONG, 300, 600, 6000, "beam"),
    ("IfcFooting", "Wall Foundation:Bearing Footing", CONCRETE, None, ALONG, 900, 300, 6000, "footing"),
    ("IfcBuildingElementProxy", "X", CONCRETE, None, UP, 400, 400, 3000, "column"),
    ("IfcBuildingElementProxy", "Duct", STEEL, None, ALONG, 200, 200, 3000, None),
]


def one(ifc_class, name, material, profile, direction, b, h, length, **file):
    model = IfcBuilder(**file)
    end = [length * component for component in direction]
    shape = model.parametric_profile("IfcRectangleProfileDef", profile, XDim=b, YDim=h)
    model.member(ifc_class, name, (0, 0, 0), end, shape, material=material)
    return roles(read(model)).get(name)


@pytest.mark.parametrize("case", ALONE, ids=lambda case: f"{case[0]} {case[1]} {case[5]}x{case[6]}x{case[7]}")
def test_an_element_alone(case):
    assert one(*case[:-1]) == case[-1]


@given(st.sampled_from(ALONE), st.sampled_from(["mm", "m", "ft"]), st.floats(0, 360), st.floats(0, 7e9))
def test_the_unit_and_the_site_decide_nothing(case, unit, turn, offset):
    assert one(*case[:-1], unit=unit, site_turn_degrees=turn, site_offset=(offset, offset, 0)) == case[-1]


@given(
    st.sampled_from([("IfcColumn", UP, "column"), ("IfcBeam", ALONG, "beam")]),
    st.integers(120, 900),
    st.integers(150, 1400),
    st.integers(1000, 15000),
    st.sampled_from([CONCRETE, STEEL, None]),
)
def test_a_plain_member_of_any_ordinary_size_keeps_its_class(case, b, h, length, material):
    ifc_class, direction, kind = case
    if material == STEEL:
        b, h = math.ceil(b / 2), math.ceil(h / 3)
    assert one(ifc_class, "M1", material, None, direction, b, h, length) == kind


@pytest.mark.parametrize(
    ("name", "noun"),
    [
        ("PILARIANTURA", "footing"),
        ("anturapalkki_2", "beam"),
        ("VALISEINA", "wall"),
        ("Pile cap", "footing"),
        ("PileCap", "footing"),
        ("Column on pile", "column"),
        ("Column base plate", "plate"),
        ("SØYLE", "column"),
        ("Stütze 30/30", "column"),
        ("Свая С-1", "pile"),
        ("预制 - 矩形梁:300x400", "beam"),
        ("Basic Wall:Foundation", "wall"),
    ],
)
def test_the_last_noun_of_a_name_counts(name, noun):
    assert Words().hints(name).nouns[-1] == noun


def test_load_bearing_false_drops_only_a_light_wall_and_only_where_the_flag_is_used():
    def walls(flag_of_core):
        model = IfcBuilder()
        cases = [("core", CONCRETE, flag_of_core), ("in situ", CONCRETE, False), ("infill", "Brick", False)]
        for index, (name, material, flag) in enumerate(cases):
            wall = model.wall(name, (0, 3000 * index, 0), (4000, 3000 * index, 0), 150, 2800, material=material)
            model.properties(wall, "Pset_WallCommon", {"LoadBearing": flag})
        return roles(read(model))

    assert walls(True) == {"core": "wall", "in situ": "wall", "infill": "not_load_bearing"}
    assert walls(False) == {"core": "wall", "in situ": "wall", "infill": "wall"}


def test_a_nameless_upright_is_a_pile_under_a_footing_and_a_column_on_it():
    model = IfcBuilder()
    model.footing("F", (0, 0, -800), (0, 0, 0), Rectangle(1600, 1600), material=CONCRETE)
    add(model, "IfcColumn", "below", (0, 0, -9000), (0, 0, -750), 300, 300)
    add(model, "IfcColumn", "above", (0, 0, 0), (0, 0, 4000), 300, 300)
    add(model, "IfcColumn", "PAAL", (600, 0, 0), (600, 0, 3000), 100, 100, STEEL)
    assert roles(read(model)) == {"F": "footing", "below": "pile", "above": "column", "PAAL": "column"}


def test_a_basement_column_under_a_foundation_slab_stays_a_column():
    model = IfcBuilder()
    model.slab("Raft", [(-4000, -4000), (4000, -4000), (4000, 4000), (-4000, 4000)], 0, 300, material=CONCRETE)
    add(model, "IfcColumn", "Column", (0, 0, -3000), (0, 0, -300), 300, 300)
    assert roles(read(model)) == {"Raft": "footing", "Column": "column"}


def test_parts_find_their_hosts_in_an_export_without_assemblies():
    model = IfcBuilder()
    add(model, "IfcColumn", "PILARI", (0, 0, 0), (0, 0, 4000), 380, 380)
    add(model, "IfcBeam", "KONSOLI", (190, 0, 3000), (490, 0, 3000), 380, 300)
    add(model, "IfcSlab", "block", (-190, 0, 3000), (-490, 0, 3000), 380, 300)
    add(model, "IfcBeam", "tube", (0, 0, 500), (0, 0, 3500), 60, 60, STEEL)
    add(model, "IfcBeam", "PALKKI", (200, 0, 3440), (6000, 0, 3440), 380, 580)
    add(model, "IfcBeam", "LEUKA", (200, 265, 3290), (6000, 265, 3290), 150, 280)
    add(model, "IfcWall", "SISÄKUORI", (0, 5000, 1500), (5000, 5000, 1500), 150, 3000)
    add(model, "IfcWall", "ULKOKUORI", (0, 5335, 1500), (5000, 5335, 1500), 80, 3000)
    add(model, "IfcColumn", "steel", (9000, 0, 0), (9000, 0, 3000), 200, 200, STEEL)
    add(model, "IfcColumn", "box", (9000, 0, 0), (9000, 0, 2900), 350, 350, None)
    assert {member.name: [(p.name, p.role) for p in member.parts] for member in read(model).members} == {
        "PILARI": [("KONSOLI", "corbel"), ("block", "corbel"), ("tube", "embed")],
        "PALKKI": [("LEUKA", "corbel")],
        "SISÄKUORI": [("ULKOKUORI", "other")],
        "steel": [("box", "other")],
    }


def test_wide_units_edge_to_edge_are_a_floor():
    model = IfcBuilder()
    for name, y in (("a", 0), ("b", 1200), ("lone", 6000)):
        add(model, "IfcBeam", name, (0, y, 0), (7000, y, 0), 1196, 320)
    assert roles(read(model)) == {"a": "slab", "b": "slab", "lone": "beam"}


@pytest.mark.parametrize("turn", [0, 25, 68])
def test_a_diagonal_that_ends_in_a_concrete_column_is_no_embed(turn):
    model = IfcBuilder(site_turn_degrees=turn)
    add(model, "IfcColumn", "C", (0, 0, 0), (0, 0, 5000), 400, 400)
    add(model, "IfcMember", "D", (0, 0, 4000), (1000, 0, 3000), 100, 100, STEEL)
    assert roles(read(model))["D"] == "brace"


@pytest.mark.parametrize("turn", [0, 25, 68])
def test_a_size_or_slope_at_a_limit_does_not_hang_on_round_off(turn):
    model = IfcBuilder(unit="m", site_offset=(2e8, 9e8, 0), site_turn_degrees=turn)
    model.wall("Partition", (0, 0, 0), (3000, 1000, 0), 120, 3000, material=CONCRETE)
    add(model, "IfcSlab", "Roof", (0, 0, 3100), (4000, 0, 7100), 4000, 200)
    assert roles(read(model)) == {"Partition": "wall", "Roof": "slab"}
