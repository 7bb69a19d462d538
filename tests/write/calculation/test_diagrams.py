import pytest
import shapely

from ifcdesign.detailing.interaction import with_curves
from ifcdesign.write.calculation.diagrams import envelopes, interaction_figure
from tests.support.members import beam, check_of, column, row, simple_span, verdict_of
from tests.support.samples import SHARES_THE_SAMPLES, sample
from tests.write.calculation.cases import POST, SPAN

pytestmark = SHARES_THE_SAMPLES


def test_the_curve_ends_at_the_axial_limits_and_the_demand_has_its_second_order():
    (result,) = with_curves([verdict_of(column((300, 300), 6000, **POST), [row(N=-500, My=20)])])
    figure, check = interaction_figure(result), check_of(result, "column.bending")
    forces = [N for _, N in figure.about_y]
    # 4T20 is 1256.6 mm2: 1256.6 x 434.8 in tension, and 90 000 x 17 + 1256.6 x 400 in compression.
    assert (max(forces), min(forces)) == pytest.approx((546.4, -2032.7), abs=0.1)
    assert figure.demands[0] == pytest.approx((-500, check.values["M_y_kNm"], check.values["M_z_kNm"]), abs=0.05)
    assert figure.demands[0][1] > 20 + 500 * 0.015


def test_every_curve_of_the_sample_agrees_with_the_resistance_of_its_check():
    compared = 0
    for result in sample("frame").run.results:
        if (figure := interaction_figure(result)) and "M_Rd_y_kNm" in (values := result.checks[figure.check].values):
            level = shapely.LineString([(0, values["N_Ed_kN"]), (1e6, values["N_Ed_kN"])])
            for axis, ring in (("y", figure.about_y), ("z", figure.about_z)):
                reach = shapely.Polygon(ring).intersection(level).length
                # The chords lie inside the curve, and a ring of bars is weaker when it is turned.
                assert 0.95 < reach / values[f"M_Rd_{axis}_kNm"] < 1.005
                compared += 1
    assert compared > 50


def test_equal_sections_share_their_curves():
    curves = [result.curves for result in sample("frame").run.results if result.curves]
    assert len(set(curves)) < len(curves) / 4


def test_an_envelope_has_the_peaks_of_both_combinations():
    rows = [*simple_span(6000, 40), *simple_span(6000, -10, combination="uplift")]
    moment, shear = envelopes(verdict_of(beam((300, 600), 6000, **SPAN), rows))
    assert (moment.symbol, max(moment.greatest), min(moment.least)) == ("M_y", 40 * 36 / 8, -10 * 36 / 8)
    assert moment.greatest[moment.x.index(1500)] == 40 * 1.5 * 4.5 / 2
    assert (shear.greatest[0], shear.least[0]) == (120, -30)


def test_the_sources_of_a_wall_and_its_weight_add_up_to_the_load_at_its_foot():
    outcome, compared = sample("apartment"), 0
    for result, member in zip(outcome.run.results, outcome.document.members, strict=True):
        if member.kind == "wall" and member.load_sources:
            carried = sum(source.loads_kN.get("G", 0) for source in member.load_sources)
            assert carried + 25e-9 * result.member.body.volume == pytest.approx(-member.loads["G"]["N_kN"], rel=0.002)
            compared += 1
    assert compared > 50


def test_given_forces_have_no_sources():
    members = sample("frame").document.members
    assert {member.forces_from for member in members if member.load_sources} == {"take_down"}
