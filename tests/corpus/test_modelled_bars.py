"""The bars of real exports.

The figures for the Revit frame were taken from the coordinates in its STEP text, without the product: a bar's place is
its coordinate less the middle of the member, a spacing is the distance from the first link to the last over the bays
between, and the cover is the distance from a face to the centre line of a link, less its radius. The spacings
in the Allplan files are the distances between the origins of their mapped items.
"""

from collections import Counter
from dataclasses import dataclass

import pytest

import ifcdesign
from ifcdesign.read.ifc.building import read_building
from ifcdesign.read.ifc.file import open_model
from ifcdesign.read.project import Project
from ifcdesign.structure.cage import BarSource
from ifcdesign.structure.member import Kind
from tests.support.members import failing

FRAME = "revit/rc_frame_rebar_2025"
PREFIX = "36r3ElbBHASAWSgGOi"


@dataclass(frozen=True)
class ByHand:
    diameter: float
    places: list[tuple[float, float]]
    end: float
    link: float
    spacing: float


CORNERS = [(-63.7, -59.25), (-63.7, 59.25), (63.7, -59.25), (63.7, 59.25)]
BY_HAND = {
    # A column of two storeys. The model holds each of its bars and links twice, in the same place.
    "dQ8n": ByHand(10, CORNERS, 7075, 6.3, (5568.7 + 1478.7) / 71),
    "dQ8z": ByHand(10, CORNERS, 4275, 6.3, (2775.0 + 1474.56) / 43),
    # A slab's bar runs inside these three beams.
    "dPst": ByHand(10, [(-50, -135), (-50, 135), (50, -135), (50, 135)], 3975, 10, (2770.66 + 1019.34) / 26),
    "dPt9": ByHand(
        6.3,
        [(-65.55, -134.25), (-65.55, 134.25), (63.71, -140.55), (63.71, 138.7)],
        5975,
        6.3,
        (2392.82 + 3400.88) / 39,
    ),
    # The modeller left out the bottom bars.
    "dPpT": ByHand(10, [(-59.25, 138.7), (59.25, 138.7)], 3975, 6.3, (386.52 + 3407.18) / 26),
}


def building_of(corpus, name):
    path = corpus / "models" / f"{name}.ifc"
    return read_building(open_model(path), path, Project())


@pytest.fixture(scope="module")
def frame(corpus):
    return {member.global_id.removeprefix(PREFIX): member for member in building_of(corpus, FRAME).members}


@pytest.mark.parametrize("name", BY_HAND)
def test_a_cage_agrees_with_the_coordinates(frame, name):
    cage, expected = frame[name].modelled, BY_HAND[name]
    # Cages are rounded to 0.1 mm.
    assert sorted((bar.y, bar.z) for bar in cage.bars) == [pytest.approx(place, abs=0.1) for place in expected.places]
    assert {(bar.diameter, bar.end) for bar in cage.bars} == {(expected.diameter, expected.end)}
    (links,) = cage.links
    assert (links.diameter, links.legs_z, links.legs_y, links.closed) == (expected.link, 2, 2, True)
    assert links.spacing == pytest.approx(expected.spacing, abs=0.1)
    assert (cage.cover, cage.f_yk) == (25, 500)


def test_the_pedestals_of_the_allplan_foundation(corpus):
    """The file is in metres, and gives its diameters in millimetres."""
    columns = building_of(corpus, "other/allplan_foundation_rebar_2016").members
    assert [column.modelled.summary for column in columns] == ["8T18+8T14, links T10-200"] * 2


def test_the_walls_of_the_allplan_lift_pit(corpus):
    walls = building_of(corpus, "other/allplan_walls_rebar_2014").members
    zones = [(zone.diameter, zone.spacing, zone.legs_z) for wall in walls for zone in wall.modelled.links]
    assert zones == [(10, 150, 2)] * 4


def test_the_anchors_of_the_tekla_balconies_serve_no_member(corpus):
    building = building_of(corpus, "tekla/precast_balconies_20")
    assert not any(member.modelled or member.unread_bars for member in building.members)
    assert not any("bars" in notice.code for notice in building.notices)


PROJECT = """
[[members]]
select = "IfcColumn, IfcBeam"
concrete = "C25/30"
exposure = "XC1"

[[members]]
select = "IfcColumn"
braced_y = true
braced_z = true
buckling_factor_y = 0.4
buckling_factor_z = 0.4
"""


def force_table(frame):
    """150 kN and 1 kNm in each column, and 10 kN/m on each beam as a simple span."""
    rows = ["member,combination,position,N_kN,Vz_kN,My_kNm"]
    for member in frame.values():
        span = member.body.length / 1000
        for at in (0, 0.5, 1):
            in_beam = (0, 10 * span * (0.5 - at), 10 * span**2 * at * (1 - at) / 2)
            forces = (-150, 0, 1) if member.kind is Kind.COLUMN else in_beam
            rows.append(",".join(map(str, (member.global_id, "ULS 1", at, *forces))))
    return "\n".join(rows)


@pytest.fixture(scope="module")
def results(corpus, frame, tmp_path_factory):
    folder = tmp_path_factory.mktemp("frame")
    (folder / "project.toml").write_text(PROJECT, encoding="utf-8")
    (folder / "forces.csv").write_text(force_table(frame), encoding="utf-8")
    model = corpus / "models" / f"{FRAME}.ifc"
    checked = ifcdesign.check(model, project=folder / "project.toml", forces=folder / "forces.csv")
    return {member.global_id.removeprefix(PREFIX): member for member in checked.members}


def check_of(member, check_id):
    return next(check for check in member.checks if check.id == check_id)


def test_every_column_and_beam_is_verified_with_its_own_bars(results):
    assert Counter(member.kind for member in results.values()) == {Kind.COLUMN: 11, Kind.BEAM: 25}
    assert {member.reinforcement.source for member in results.values()} == {BarSource.MODELLED}
    assert {member.status for member in results.values()} == {"pass", "fail"}


def test_doubled_bars_add_nothing_to_a_column(results):
    # 200 x 200 x 0.85 x 25 / 1.5 + 314.16 x 400, the stress at a strain of 0.002.
    assert check_of(results["dQ8n"], "column.compression").resistance == pytest.approx(692.3, abs=0.1)


def test_the_columns_fail_only_by_the_links_at_their_ends(results):
    """Links are at 99 mm, and the Finnish annex allows 0.6 x 15 x 10 = 90 mm there."""
    columns = [member for member in results.values() if member.kind == Kind.COLUMN]
    assert [failing(column) for column in columns] == [{"column.end_link_spacing"}] * 11


def test_a_beam_has_the_resistance_of_its_two_bottom_bars(results):
    # 157.08 x 434.8 x (310 - 12.05) = 20.35 kNm. The top bars lie just below the neutral axis and add up to 3 %.
    bending = check_of(results["dPst"], "beam.bending")
    assert 20.35 <= bending.resistance <= 20.35 * 1.03
    assert bending.demand == pytest.approx(10 * 3.8**2 / 8, rel=0.001)


@pytest.mark.parametrize("name", ["dPpT", "dPt9", "dPpR"], ids=["no bottom bars", "2T6.3 below", "2T6.3 above"])
def test_the_beams_with_too_little_steel_fail(results, name):
    assert {"beam.bending", "beam.least_steel"} <= failing(results[name])


def test_the_short_beams_pass(results, frame):
    short = [name for name, member in frame.items() if member.body.length < 2000]
    assert [results[name].status for name in short] == ["pass"] * 14
