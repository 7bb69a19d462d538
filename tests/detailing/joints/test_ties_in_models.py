"""Ties from the geometry of a model. The wall, its loads and its 550 kN are those of Rantanen 2020, 3.2."""

import pytest

import ifcdesign
from ifcdesign.analysis.robustness.classes import robustness_of
from ifcdesign.read.annex import read_design_basis
from ifcdesign.read.project import read_project
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.support import walls
from tests.support.ties import stack
from tests.write.runs import building

SPAN, LENGTH, STOREY, FLOOR = 7290, 8400, 3000, 400
# Solid, and as heavy as the hollow cores of the source: 5.1 kPa.
SLAB = 204
PROJECT = """
consequence_class = "CC2b"
[[floors]]
select = "IfcSlab"
category = "A"
imposed_kPa = 2.0
finishes_kPa = 1.5
span = "x"
"""
CONCRETE = {"material": "C25/30"}


def cross_walls(folder, storeys=2, *, on_beam=False):
    """Three walls in each storey. With `on_beam`, the middle one of the lowest is a beam on two columns."""
    model = IfcBuilder("IFC4")
    for storey in range(storeys):
        foot, head = storey * STOREY, (storey + 1) * STOREY - FLOOR
        model.storey(str(storey + 1), foot)
        for name, x in (("West", -SPAN), ("Middle", 0), ("East", SPAN)):
            if on_beam and (name, storey) == ("Middle", 0):
                model.beam("Beam", (0, 0, head - 400), (0, LENGTH, head - 400), Rectangle(400, 800), **CONCRETE)
                for y in (200, LENGTH - 200):
                    model.column("Column", (0, y, 0), (0, y, head - 800), Rectangle(400, 400), **CONCRETE)
            else:
                model.wall(f"{name}{storey + 1}", (x, 0, foot), (x, LENGTH, foot), 200, STOREY - FLOOR, **CONCRETE)
        for x in (-SPAN, 0):
            outline = [(x, 0), (x + SPAN, 0), (x + SPAN, LENGTH), (x, LENGTH)]
            model.slab("Floor", outline, head + (FLOOR + SLAB) / 2, SLAB, **CONCRETE)
    return model.write(folder / "walls.ifc")


def checked(model, project, **options):
    path = model.with_name("project.toml")
    path.write_text(project, encoding="utf-8")
    return {member.name: member for member in ifcdesign.check(model, project=path, **options).members}


def ties_of(member):
    return {check.id: check for check in member.checks if check.part == "ties"}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return cross_walls(tmp_path_factory.mktemp("ties"))


def test_the_wall_needs_550_kN(model):
    wall = checked(model, PROJECT)["Middle1"]
    assert ties_of(wall)["wall.ties"].demand == pytest.approx(550.1, rel=0.001)
    assert {check.status for check in ties_of(wall).values()} == {"pass"}
    assert any("taken as precast" in sentence for sentence in wall.assumptions)


def test_its_four_standard_ties_fail_with_a_force_table_too(model):
    table = model.with_name("forces.csv")
    rows = (f"{name}{storey},ULS 1,-900" for name in ("West", "Middle", "East") for storey in (1, 2))
    table.write_text("\n".join(["member,combination,N_kN", *rows]), encoding="utf-8")
    given = '[[members]]\nselect = "IfcWall, Name=/Middle.*/"\ntie_bars = "4T20"\n'
    wall = checked(model, f"{PROJECT}{given}tie_positions_mm = [1050, 3150, 5250, 7350]", forces=table)["Middle1"]
    assert (wall.status, wall.forces_from) == ("fail", "table")
    assert ties_of(wall)["wall.ties"].utilisation == pytest.approx(1.002, abs=0.001)


def test_only_the_wall_on_a_transfer_beam_is_incomplete(tmp_path):
    members = checked(cross_walls(tmp_path, 3, on_beam=True), PROJECT)
    paths = {name: ties_of(member)["wall.tie_path"].status for name, member in members.items() if ties_of(member)}
    assert {name for name, status in paths.items() if status != "pass"} == {"Middle2"}


@pytest.mark.parametrize(
    ("project", "name"),
    [
        ("", "2b"),
        ("[site]\nground_level_m = 6", "2a"),
        ("[robustness]\nheight_m = 15.5", "2a"),
        ("[robustness]\nstoreys = 8\nbasements = 1", "3a"),
        ('consequence_class = "CC2"\n[robustness]\nstoreys = 9', "2b"),
        ('[robustness]\nuse = "special"', "3b"),
    ],
)
def test_the_class_of_six_storeys_is_derived_and_said(tmp_path, project, name):
    path = tmp_path / "project.toml"
    path.write_text(project, encoding="utf-8")
    found = robustness_of(building(*stack(walls.wall(200, 3000, 2600), 6)), read_design_basis(read_project(path)), None)
    assert found.assumptions[0].startswith(f"The robustness class is taken as {name}")
