"""What is a member in real exports. The counts are those of the elements' own names and classes in each file."""

from collections import Counter

import pytest


def first_words(elements):
    return Counter(element.name.split()[0] for element in elements)


def test_a_precast_hall_in_which_nearly_everything_is_an_ifc_beam(reading):
    _, hall = reading("precast_hall_2019i")
    not_steel = [member for member in hall.members if member.material.kind != "steel"]
    assert {kind: first_words(m for m in not_steel if m.kind == kind) for kind in {m.kind for m in not_steel}} == {
        "column": {"KOLOM": 18},
        "beam": {"BALK": 12, "TANDBALK": 2, "FUNDBALK": 12},
        "wall": {"WAND": 74},
    }
    steel = first_words(member for member in hall.members if member.material.kind == "steel")
    assert set(steel) == {"KOLOM", "LIGGER", "KOKER", "SIGMA-GORDING"}
    corbels = [(member.name, part.name) for member in hall.members for part in member.parts if part.role == "corbel"]
    assert corbels == [("KOLOM", "KONZOLE")] * 4
    assert first_words(support for support in hall.supports if support.kind == "pile") == {"PAAL": 48}
    assert first_words(support for support in hall.supports if support.kind == "footing") == {"FUND": 24}
    assert len(hall.storeys) > 1 and all(storey.derived for storey in hall.storeys)


def test_a_steel_hall_gives_its_hollow_braces_and_no_anchor_bolt_or_roof_sheet(reading):
    model, hall = reading("steel_braced_hall_2020")
    braces = [member for member in hall.members if member.kind == "brace"]
    assert {member.global_id for member in braces} == {entity.GlobalId for entity in model.by_type("IfcMember")}
    assert Counter(member.body.section.shape for member in braces) == {"rectangular_hollow": 70}
    assert not [member for member in hall.members if member.profile.startswith(("CL", "H75"))]


@pytest.mark.parametrize(
    ("stem", "kinds"),
    [
        ("precast_10storey_2017", {"column": 180, "beam": 279, "wall": 8}),
        ("rc_frame_rebar_2025", {"column": 11, "beam": 25}),
        ("round_columns_2010", {"column": 257, "wall": 48}),
        ("concrete_office_ifc4x3_2025", {"column": 345, "beam": 297, "wall": 51}),
        ("bonsai_frame_2024", {"column": 251, "beam": 360, "wall": 152}),
        ("concrete_frame_small_18", {"column": 4, "beam": 2, "wall": 1}),
        # 27 sloping double angles and 32 sloping members are braces, though exported as IfcBeam.
        ("steel_office_feet_2015", {"column": 195, "beam": 913 - 27, "wall": 39, "brace": 27 + 27}),
        ("axisvm_steel_frame", {"column": 27, "beam": 59 - 32, "brace": 32}),
    ],
)
def test_a_model_of_members_only_loses_none(reading, stem, kinds):
    assert Counter(member.kind for member in reading(stem)[1].members) == kinds
