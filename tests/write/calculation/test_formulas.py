"""The formulas against the checks: the expected figure of each step is the one that the rule itself found."""

import ast

import pytest

from ifcdesign.detailing.coverage import all_specs
from ifcdesign.write.calculation.expressions import in_symbols
from ifcdesign.write.calculation.sheet import Calculation
from ifcdesign.write.calculation.steps import Formulas
from ifcdesign.write.calculation.symbols import symbol_and_unit
from ifcdesign.write.document import results_document
from tests.support.samples import SHARES_THE_SAMPLES
from tests.write.calculation.cases import every_check
from tests.write.runs import bending, result, run_of

pytestmark = SHARES_THE_SAMPLES

# These appear only with a reason, and never with figures.
NEVER_WORKED = {
    "beam.lateral_stability", "bracket.actions", "bracket.modelled_bars", "column.tie_risk", "concrete.modelled_bars",
    "concrete.reduced_section", "forces.known", "foundation.size", "lintel.bars", "lintel.load", "precast.cast_in",
    "precast.erection", "precast.handling", "steel.section", "wall.links", "wall.tie_risk",
}  # fmt: skip
FORMULAS = Formulas()


def published(*checks):
    return results_document(run_of(result(0.5, checks=checks))).members[0].checks


@pytest.fixture(scope="module")
def checks():
    distinct = {(c.id, c.demand, c.resistance, tuple(c.values)): c for c in every_check() if c.utilisation is not None}
    return published(*distinct.values())


def test_every_check_has_formulas_and_a_case(checks):
    assert FORMULAS.catalogue.ids == {spec.id for spec in all_specs()} - NEVER_WORKED
    # Only a wall with modelled ties gets the one; a column's has the same table.
    assert FORMULAS.catalogue.ids == {check.id for check in checks} | {"wall.tie_links"}


def test_every_step_gives_the_figure_that_the_check_states(checks):
    assert {(check.id, text) for check in checks for text, holds in FORMULAS.audit(check) if not holds} == set()


def test_both_sides_and_the_ratio_of_every_check_are_explained(checks):
    sides = {"demand", "resistance", "utilisation"}
    assert {check.id for check in checks if not sides <= {step.key for step in FORMULAS.of(check)}} == set()


def test_every_formula_is_reached(checks):
    """A value that is renamed would otherwise turn its formula into words, unnoticed."""
    methods = [method for check_id in FORMULAS.catalogue.ids for method in FORMULAS.catalogue.methods(check_id)]
    written = {entry.text for method in methods for entries in method.ways for entry in entries if entry.formula}
    reached = {text for check in checks for text, _ in FORMULAS.audit(check)}
    assert {text for text in written - reached if not text.startswith("utilisation")} == set()


def tension(**values):
    figures = {"demand": 100.0, "resistance": 348.0, "unit": "kN", "forces": (100e3, 0, 0, 0, 0, 0), "values": values}
    return published(bending(100 / 348, id="column.tension", **figures))[0]


def test_a_step_reads_as_formula_values_and_result():
    # 800 x 435 = 348 000 N
    line = FORMULAS.lines(tension(A_s_mm2=800.0, f_yd_MPa=435.0))["resistance"]
    assert line[:4] == ("N_Rd", "A_s · f_yd", "800 mm² · 435 MPa", "348 kN")


@pytest.mark.parametrize("area", [804.0, "800", True])
def test_a_formula_that_misses_its_figure_is_not_shown_but_the_figure_is(area):
    worked = Calculation().worked(tension(A_s_mm2=area, f_yd_MPa=435.0))
    assert [line.formula for line in worked.lines if line.result == "348 kN"] == [""]


def test_an_unknown_check_shows_its_sides_and_values():
    worked = Calculation().worked(published(bending(0.5, id="office.own", values={"w_k_mm": 0.2}))[0])
    assert [(line.symbol, line.result) for line in worked.lines] == [
        ("E_d", "136 kNm"),
        ("R_d", "272 kNm"),
        ("U", "0.50"),
    ]
    assert ("w_k", "0.2 mm") in worked.values


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("a / (b * c)", "a / (b · c)"),
        ("a - (b - c)", "a − (b − c)"),
        ("(a + b) * c**2", "(a + b) · c²"),
        ("sqrt(a / b) * cot_theta**2", "√(a / b) · (cot θ)²"),
        ("a / (20 * mm)", "a / 20 mm"),
        ("(-a)**(1 / 3)", "(−a)^(1 / 3)"),
    ],
)
def test_brackets_keep_the_meaning(code, text):
    assert in_symbols(ast.parse(code, mode="eval").body) == text


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("V_Rd_s_kN", ("V_Rd,s", "kN")),
        ("A_s_mm2_per_m", ("A_s", "mm²/m")),
        ("lambda_lim_y", ("λ_lim,y", "")),
        ("R_required_min", ("R_required", "min")),
        ("rho_min", ("ρ_min", "")),
        ("eq_6_61", ("(6.61)", "")),
        ("floor_load_kN", ("floor load", "kN")),
    ],
)
def test_a_name_as_symbol_and_unit(name, shown):
    assert symbol_and_unit(name) == shown
