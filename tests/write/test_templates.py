import csv
import re
import tomllib
from dataclasses import replace

import pytest

from ifcdesign.structure.material import Material, MaterialKind
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.problems import InputError
from ifcdesign.structure.settings import Settings
from ifcdesign.write.templates import write_templates
from tests.write.runs import AWKWARD, CONCRETE, building, guid, member

ASSUMED = Origin(Source.ASSUMED, "no grade")


def uncommented(text):
    return tomllib.loads(re.sub(r'(?m)^# (\[\[|\w+ = |")', r"\1", text))


def test_the_project_file_is_valid_as_written_and_with_every_line_in_use(tmp_path):
    materials = (
        CONCRETE,
        replace(CONCRETE, name=f"{AWKWARD}\x7f{{x}}", origin=ASSUMED),
        Material(MaterialKind.STEEL, "Teräs", ASSUMED, "S235", 235),
        Material(MaterialKind.UNKNOWN, "Default", ASSUMED),
        Material(MaterialKind.UNKNOWN, "", ASSUMED),
        Material(MaterialKind.OTHER, "C24", ASSUMED, family="timber"),
    )
    whole = building(*(member(i, material=material) for i, material in enumerate(materials)))
    text = write_templates(whole, tmp_path, "frame").project.read_text(encoding="utf-8")
    assert tomllib.loads(text) == {"annex": "fi", "parameters": {}, "site": {}, "materials": {}}
    used = uncommented(text)
    assert used["materials"] == {f"{AWKWARD}\x7f{{x}}": "C30/37", "Teräs": "S355", "Default": "C30/37"}
    assert "No material is named for 1 member" in text
    assert {key for block in used["members"] for key in block} <= {"select", *Settings.model_fields}


def test_the_force_table_has_blank_rows_for_every_member(tmp_path):
    whole = building(member(1, kind=Kind.BEAM, name='=HYPERLINK("x"), ä', mark="-1", storey="+3.000"), member())
    path = write_templates(whole, tmp_path, "frame").forces
    assert path.read_bytes().startswith(b"\xef\xbb\xbfmember,combination,state,position,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,")
    _, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
    positions = [(0, "0"), (0, "1"), (1, "0"), (1, "0.5"), (1, "1")]
    assert [(row[0], row[3]) for row in rows] == [(guid(number), position) for number, position in positions]
    assert rows[-1][4:] == [*[""] * 6, '\'=HYPERLINK("x"), ä', "'-1", "beam", "'+3.000", "380 x 480"]


@pytest.mark.parametrize("name", ["project.toml", "forces.csv"])
def test_an_existing_file_is_kept_and_nothing_is_written(name, tmp_path):
    (tmp_path / name).write_bytes(b"mine")
    with pytest.raises(InputError, match=name):
        write_templates(building(member()), tmp_path, "frame")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [(name, b"mine")]
