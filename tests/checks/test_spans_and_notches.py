"""Beams over several spans or fixed by the take-down, and columns with a notch.

Expected figures are hand calculations with f_cd = 17 MPa and f_yd = 434.8 MPa.
"""

import pytest

from ifcdesign.loading import find_loading
from ifcdesign.read.ifc.building import read_building
from ifcdesign.read.ifc.file import open_model
from ifcdesign.read.project import Project
from ifcdesign.structure.member import Cut
from ifcdesign.structure.surroundings import Surroundings
from tests.analysis.take_down.buildings import Sketch
from tests.support.members import (
    HELD,
    beam,
    check_of,
    column,
    design_basis,
    end_moments,
    row,
    simple_span,
    tee,
    verdict_of,
)

TAKEN_AS_CONTINUOUS = Surroundings(continuous=True)
GIVEN = {"bottom_bars": "4T20", "top_bars": "4T20", "links": "T8-150", "cover_mm": 32}


def spans(lengths, load, inner):
    """The rows of spans in m under an even load, with the moments at their `inner` supports."""
    moments, rows, x = (0, *inner, 0), [], 0
    for length, left, right in zip(lengths, moments, moments[1:], strict=False):
        V = (right - left) / length
        rows += [row(x / sum(lengths), Vz=V + load * length / 2, My=left)]
        x += length
        rows += [row(x / sum(lengths), Vz=V - load * length / 2, My=right)]
    return rows


def ids(result):
    return {check.id for check in result.checks}


@pytest.mark.parametrize(
    ("continuity", "around", "M_Ed"),
    [(None, TAKEN_AS_CONTINUOUS, 27), ("simple", TAKEN_AS_CONTINUOUS, 180), (None, None, 180)],
)
def test_a_beam_that_the_take_down_fixes_hogs_at_its_ends(continuity, around, M_Ed):
    # 0.15 x 40 x 6² / 8 = 27 kNm, which 2T6 carry less easily than 4T20 do the 180 kNm.
    member = beam((300, 600), 6000, **GIVEN | {"top_bars": "2T6"}, continuity=continuity)
    result = verdict_of(member, simple_span(6000, 40), around=around)
    assert check_of(result, "beam.bending").demand == pytest.approx(M_Ed)


def loading_of(folder, given, project):
    """Of a beam B that is cast in place on two columns, with forces given for some members."""
    sketch = Sketch()
    for x in (0, 6000):
        sketch.post(f"C{x}", x, 0)
    sketch.girder("B", (200, 0), (5800, 0), material="Ortbeton C30/37")
    sketch.floor("S", -200, -1000, 6200, 1000)
    path, table = sketch.write(folder / "model.ifc"), folder / "forces.csv"
    model = open_model(path)
    building = read_building(model, path, project)
    ids = {member.name: member.global_id for member in building.members}
    lines = ["GlobalId,N [kN],Vz [kN],My [kNm]", *(f"{ids[name]},-10,10,10" for name in given)]
    table.write_text("\n".join(lines), encoding="utf-8")
    return find_loading(model, building, [table], project, design_basis(), lambda _: None), ids["B"]


@pytest.mark.parametrize(("given", "continuous"), [("C0", True), ("B", False)])
def test_only_forces_from_the_take_down_bring_its_continuity(tmp_path, given, continuous):
    loading, girder = loading_of(tmp_path, [given], Project())
    assert girder in loading.path.continuous
    assert loading.surroundings[girder].continuous is continuous


@pytest.mark.parametrize("defaults", [{}, {"finishes_kPa": 2.0}])
def test_floor_loads_of_the_form_that_nothing_takes_are_warned_of(tmp_path, defaults):
    loading, _ = loading_of(tmp_path, ["B", "C0", "C6000"], Project().model_copy(update={"load_defaults": defaults}))
    assert ("loads_not_applied" in {notice.code for notice in loading.derived.notices}) is bool(defaults)


def test_the_tip_of_an_overhang_is_not_fixed():
    # The overhang of 2 m gives 40 x 2² / 2 = 80 kNm.
    rows = spans((6, 2), 40, (-80,))
    member = beam((300, 600), 8000, **GIVEN | {"bottom_bars": "4T32"})
    bending = check_of(verdict_of(member, rows, around=TAKEN_AS_CONTINUOUS), "beam.bending")
    assert (bending.demand, bending.position) == pytest.approx((80, 0.75))


@pytest.mark.parametrize(("continuity", "table"), [(None, "5.6"), ("simple", "5.5")])
def test_a_beam_that_the_take_down_makes_continuous_is_so_in_fire(continuity, table):
    member = beam((300, 600), 12_000, **GIVEN, fire="R60", continuity=continuity)
    result = verdict_of(member, spans((6, 6), 40, (-180,)), around=TAKEN_AS_CONTINUOUS)
    assert check_of(result, "fire.axis_distance").clause.endswith(table)


@pytest.mark.parametrize(
    ("lengths", "inner", "b_eff"),
    [((4, 4, 4), (-64, -64), 1340), ((4, 4, 4), (0, 0), 1580), ((5, 2, 5), (-83, -83), 1480)],
    ids=["continuous", "hinged", "with a short span that only hogs"],
)
def test_the_flange_works_over_the_width_that_one_span_gives(lengths, inner, b_eff):
    # (5.7): 300 + 2 (0.2 x 1200 + 0.1 l_0), with l_0 = 0.7 x 4000, 4000 and 0.7 x 5000.
    result = verdict_of(beam(tee(300, 600, 2700, 150), 12_000, **GIVEN), spans(lengths, 40, inner))
    assert f"The flange works over its effective width of {b_eff} mm." in result.assumptions


def test_short_spans_of_a_long_element_are_deep():
    # M = 300 x 2² / 8 = 150 kNm over the support; z = 0.2 (2000 + 1.5 d), where the side bars have a share in d.
    result = verdict_of(beam((300, 1200), 4000, **GIVEN, bearing_mm=400), spans((2, 2), 300, (-150,)))
    tie = check_of(result, "beam.tie")
    z = 0.2 * (2000 + 1.5 * tie.values["d_mm"])
    assert (tie.demand, tie.values["z_mm"]) == pytest.approx((150_000 / z, z), rel=1e-3)
    assert (result.status, result.cage.source) == ("pass", "suggested")
    assert "each side" in result.cage.summary
    assert "deflection and crack width" in result.not_covered


def test_a_deep_span_leaves_the_slender_one_beside_it_its_deflection():
    rows = [row(0, Vz=300), row(0.2, Vz=-300), row(0.2, Vz=60), row(1, Vz=-60)]
    result = verdict_of(beam((300, 600), 7500, **GIVEN, bearing_mm=300), rows)
    # M = 600 x 1.5 / 8 = 112.5 kNm and z = 0.8 x 550 = 440 mm
    assert check_of(result, "beam.tie").demand == pytest.approx(255.7, rel=1e-3)
    assert "beam.deflection" in ids(result)


@pytest.mark.parametrize(("lengths", "inner"), [((6, 1.5, 6), (-130, -130)), ((6, 1), (-20,))], ids=len)
def test_a_corridor_or_an_overhang_does_not_make_a_beam_deep(lengths, inner):
    member = beam((300, 600), 1000 * sum(lengths), **GIVEN)
    assert "beam.tie" not in ids(verdict_of(member, spans(lengths, 40, inner)))


def notched(cut, **settings):
    given = {"bars": "6T20", "bars_along_b": 2, "links": "T8-200", "cover_mm": 32}
    return column((400, 400), 3000, body={"cuts": (cut,)}, **HELD | given | settings)


def test_the_bars_that_a_notch_cuts_do_not_count_in_a_column():
    # The middle bars yield: 273.2 kN at d = 200. With x = 49.9 mm the other two lie at the neutral axis, and
    # M_Rd = 273.2 x (200 - 0.416 x 49.9) = 49.0 kNm.
    result = verdict_of(notched(Cut(1400, 1550, 0.85, -140, 200)), end_moments(3000, 0, My=(60, 60)))
    bending = check_of(result, "column.bending")
    assert (bending.demand, bending.resistance) == pytest.approx((60, 49.0), rel=2e-3)
    assert (result.status, bending.remark) == ("fail", "The notch at 1400 to 1550 mm leaves 4 of the 6 bars.")


@pytest.mark.parametrize(
    "cut",
    [Cut(2300, 2400, 0.85, -140, 200), Cut(0, 150, 0.85, -140, 200), Cut(500, 560, 0.85, -200, 200, hole=True)],
    ids=["where the moment is small", "in the joint", "a lifting hole"],
)
def test_a_harmless_notch_fails_no_column(cut):
    # Within 400 mm of the upper notch, M = 100 x (1 - 1900 / 3000) = 36.7 kNm, under the 49.0 that it resists.
    assert verdict_of(notched(cut), end_moments(3000, 0, My=(100, 0))).status == "pass"


def test_a_notch_meets_the_second_order_moment_of_its_column():
    rows, given = end_moments(7000, -1000, My=(40, 40)), {"bars": "4T20", **HELD}
    whole, cut = (
        check_of(verdict_of(column((400, 400), 7000, body={"cuts": cuts}, **given), rows), "column.bending")
        for cuts in ((), (Cut(3400, 3550, 0.85, -140, 200),))
    )
    assert whole.values["M_2_y_kNm"] > 0
    assert cut.values["M_y_kNm"] == pytest.approx(whole.values["M_Ed_y_kNm"])
    assert cut.values["A_s_mm2"] == pytest.approx(628.3, rel=1e-3)


def rectangle(y_min, z_min, y_max, z_max):
    return (y_min, z_min), (y_max, z_min), (y_max, z_max), (y_min, z_max)


CORNER = ((-200, -200), (200, -200), (200, 100), (100, 100), (100, 200), (-200, 200))


@pytest.mark.parametrize(
    ("left", "count"),
    [
        ((CORNER,), 5),
        ((rectangle(-200, -200, 140, 200),), 3),
        ((rectangle(-200, -200, 200, -30), rectangle(-200, 30, 200, 200)), 6),
    ],
    ids=["corner", "side", "a hole that the middle bars swing past"],
)
def test_a_notch_cuts_the_bars_that_cannot_go_around_it(left, count):
    result = verdict_of(notched(Cut(1400, 1500, 0.85, -200, 200, left=left)), end_moments(3000, 0, My=(60, 60)))
    assert check_of(result, "column.bending").values["A_s_mm2"] == pytest.approx(count * 314.16, rel=1e-3)
