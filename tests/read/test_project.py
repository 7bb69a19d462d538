import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ifcdesign.read.annex import read_design_basis
from ifcdesign.read.project import Project, read_project
from ifcdesign.read.settings import fire_rating
from ifcdesign.structure.problems import InputError
from ifcdesign.structure.settings import Settings

MEMBER = '[[members]]\nselect = "IfcColumn"\n'
DOCS = Path(__file__).parents[2] / "docs"


def read(folder, text):
    path = folder / "project.toml"
    path.write_text(text, encoding="utf-8")
    return read_project(path)


def test_no_file_gives_the_defaults():
    project = read_project(None)
    assert (project.path, project.annex, project.consequence_class, project.members) == (None, None, None, ())


def test_keys_and_choices_in_any_case(tmp_path):
    project = read(
        tmp_path,
        'Consequence_Class = "cc2B"\nexecution-class = "3"\n[SITE]\nSNOW_KPA = 2,5\nterrain = "iii"\n'
        '[[Floors]]\nSelect = "IfcSlab"\ncategory = "c3"\nspan = −30\n[[Floors]]\nselect = "IfcSlab"\nspan = "Two way"',
    )
    assert (project.consequence_class, project.execution_class) == ("CC2b", 3)
    assert (project.site.snow_kPa, project.site.terrain) == (2.5, "III")
    assert [(floor.category, floor.span) for floor in project.floors] == [("C3", -30), (None, "two-way")]


@pytest.mark.parametrize(
    ("line", "stated"),
    [
        ("Cover_MM = 35", {"cover_mm": 35}),
        ('cover_mm = "35 mm"', {"cover_mm": 35}),
        ('cover_mm = "3,5 cm"', {"cover_mm": 35}),
        ("bearing_mm = 1 200", {"bearing_mm": 1200}),
        ("buckling_factor_y\u00a0=\u00a02,18  # a mast, 2,18", {"buckling_factor_y": 2.18}),
        ("braced_y = False", {"braced_y": False}),
        ('braced_y = "no"', {"braced_y": False}),
        ("concrete = “C40/50”", {"concrete": "C40/50"}),
        ('concrete = "C30-37"', {"concrete": "C30-37"}),
        ('exposure = "xc3"', {"exposure": ("XC3",)}),
        ('exposure = "XC3, XF1"', {"exposure": ("XC3", "XF1")}),
        ("exposure = [“XC3”, “XF1”, “XC3”]", {"exposure": ("XC3", "XF1")}),
        ("fire = 60", {"fire": "R60"}),
        ('fire = "R0"', {"fire": None}),
        ('fire = " "', {}),
        ('links = "T8‑200"', {"links": "T8-200"}),
        ('second_order = "Nominal stiffness"', {"second_order": "nominal_stiffness"}),
        ("accepted = ”Mäki’s note”", {"accepted": "Mäki’s note"}),
        ("mark = 12", {"mark": "12"}),
        ('accepted = "no"', {"accepted": None}),
        ("accepted = 'a = 1,5 and “b” = TRUE −1'", {"accepted": "a = 1,5 and “b” = TRUE −1"}),
    ],
)
def test_settings_as_people_write_them(tmp_path, line, stated):
    assert read(tmp_path, MEMBER + line).members[0].stated() == stated


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("cover = 35", "Did you mean cover_mm?"),
        ("bukling_factor_y = 1", "Did you mean buckling_factor_y?"),
        ("cover_mm = 0.035", "Give at least 5 mm."),
        ("cover_mm = 35 mm", 'Put text in quotes: "35 mm"'),
        ("creep_ratio = true", "true is not a number"),
        ("creep_ratio = nan", "not a finite number"),
        ("bars_along_b = 2.5", "not a whole number"),
        ("bearing_mm = 1,200", "may mark decimals or thousands"),
        ("braced_y = 2", "neither true nor false"),
        ('concrete = "C45"', 'Write "C35/45" or "C45/55"'),
        ('concrete = "C40/55"', "not a strength class"),
        ('concrete = "C100/115"', 'Write "C90/105" at most'),
        ('concrete = "S355"', "not a grade of concrete"),
        ('concrete = "LC25/28"', "not a grade of concrete"),
        ('steel = "S335"', "not a grade of steel"),
        ('exposure = "XC5"', "not one of the choices"),
        ('fire = "R66"', "not a fire rating"),
        ('bars = "16"', 'Write it like "6T16"'),
        ("accepted = true", "not text"),
        ("mark =", "has no value"),
        ('select = "IfcBeam"', "repeats a key"),
        ('annex = "en"', "Move it above the first [heading]."),
        ("gamma_c = 1.35", "Move it under [parameters]."),
    ],
)
def test_a_bad_setting_is_named_with_its_line(tmp_path, line, words):
    with pytest.raises(InputError, match=re.escape(words)) as raised:
        read(tmp_path, MEMBER + MEMBER + line)
    assert raised.value.place.startswith("line 5")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('path = "other.toml"', "not a known key"),
        ('annex = "fi"\nAnnex = "en"', "given twice"),
        ("execution_class = true", "not a number"),
        ("[[members]]\ncover_mm = 30", "select is missing"),
        ('annex = "annexes\\new.toml"', "backslash"),
        ('annex = "C:\\Users\\a.toml"', "backslash"),
        ('[materials]\nBeton = "strong"', "neither a grade nor a kind"),
        ('[materials]\nCONCRETE/BETON = "C30/37"', 'in "quotes"'),
        ("a." * 20_000 + "a = 1", "longer than the limit"),
        ("ISO-10303-21;", "the right file"),
        ("a = " + "[" * 5000, "nested too deeply"),
    ],
    ids=lambda text: text[:30],
)
def test_other_faults(tmp_path, text, words):
    with pytest.raises(InputError, match=re.escape(words)):
        read(tmp_path, text)


def test_force_options_get_the_same_tolerance(tmp_path):
    text = '[forces]\nUnits.Force = "KN"\nsigns = { n = −1 }\nload_cases.Snow = "SNOW"\noffset_m = ["1,5", 0, 0]'
    forces = read(tmp_path, text).forces
    assert (forces.units.force, forces.signs, forces.offset_m) == ("kN", {"N": -1}, (1.5, 0, 0))
    assert forces.load_cases["Snow"].action == "snow"


@pytest.mark.parametrize(
    ("text", "rating"),
    [("REI 60", "R60"), ("rei-m120", "R120"), ("F90-A", "R90"), ("1,5 h", "R90"), ("2 HR", "R120"), ("30 min", "R30"),
     ("R90/EI60", "R90"), ("None", None), ("0", None)],
)  # fmt: skip
def test_fire_ratings(text, rating):
    assert fire_rating(text) == rating


@given(
    st.sampled_from(list(Settings.model_fields)), st.text(alphabet="0123456789,.−e \"'“”[]{}=CTRXtrue/\\#", max_size=12)
)
def test_any_value_gives_valid_settings_or_an_input_error(tmp_path_factory, key, value):
    try:
        project = read(tmp_path_factory.getbasetemp(), f"{MEMBER}{key} = {value}")
    except InputError as error:
        assert error.place.startswith("line 3")
    else:
        stated = project.members[0].stated()
        assert Settings(**stated).model_dump(exclude_unset=True) == stated


def test_the_manual_names_every_key_and_its_examples_are_valid(tmp_path):
    page = (DOCS / "settings.md").read_text(encoding="utf-8")
    manual = "".join(path.read_text(encoding="utf-8") for path in DOCS.glob("*.md"))
    keys = {*Settings.model_fields, *Project.model_fields} - {"path", "load_defaults"}
    assert [key for key in keys if not re.search(rf"`\[*{key}\]*`", manual)] == []
    for example in re.findall(r"```toml\n(.*?)```", page, re.DOTALL):
        assert read_design_basis(read(tmp_path, example)).annex.id == "fi"
