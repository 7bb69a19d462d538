"""What only saves time must change no result."""

import math
import sys

import numpy as np
import pytest

import ifcdesign
from ifcdesign.analysis.stations import diagrams_of
from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete import outermost
from ifcdesign.checks.registry import RULES
from ifcdesign.checks.tasks import run
from ifcdesign.detailing import assessment, designer, search
from ifcdesign.detailing.beam_search import BEFORE_SERVICE, BeamSearch
from ifcdesign.detailing.search import design_together
from tests.benchmarks.frames import write_frame
from tests.support.members import beam, column, design_basis, end_moments, forces, result_of, row, simple_span
from tests.support.walls import wall


def test_the_results_are_the_same_in_any_batches_and_processes(tmp_path, monkeypatch):
    files = write_frame(tmp_path, 16, combinations=12)

    def members(workers, at_once):
        monkeypatch.setattr(assessment, "worker_count", lambda: workers if sys.platform == "linux" else 1)
        monkeypatch.setattr(assessment, "_MEMBERS_FOR_A_WORKER", 1)
        monkeypatch.setattr(assessment, "_DESIGNS_AT_ONCE", at_once)
        return ifcdesign.check(files.model, forces=files.forces, project=files.project).members

    alone = members(1, 100)
    assert [member.status for member in alone] == ["pass"] * 16
    assert [member.model_dump_json() for member in members(2, 2)] == [member.model_dump_json() for member in alone]


@pytest.mark.parametrize(("length", "load"), [(5000, 60), (9000, 25), (6000, 200)])
def test_stopping_a_trial_before_the_checks_in_service_leads_to_the_same_verdict(length, load):
    member = beam((300, 450), length)
    diagrams = diagrams_of(forces(*simple_span(length, load)), length, spans=True)
    case = Case(member, member.body, diagrams, design_basis())
    (whole,), (stopped,) = (run(design_together([case], BeamSearch, RULES, ids)) for ids in ((), BEFORE_SERVICE))
    assert (stopped.case.cage, stopped.checks, stopped.assumptions) == (
        whole.case.cage,
        whole.checks,
        whole.assumptions,
    )


def lighter(count, **components):
    return [row(combination=f"light {number}", **components) for number in range(count)]


@pytest.mark.parametrize(
    ("member", "rows"),
    [
        (beam((300, 450), 6000), [*simple_span(6000, 200), *lighter(6, My=20)]),
        (column((200, 200), 3000), [*end_moments(3000, -1200, My=(40, 40)), *lighter(6, N=-100)]),
        (column((250, 700), 3000), [*end_moments(3000, -1500, Mz=(450, 450)), *lighter(6, N=-100)]),
        (wall(150, 3000, 4000), [row(N=-6000, Mz=30), *lighter(8, N=-100)]),
    ],
)
def test_a_remedy_is_the_one_that_a_whole_search_under_every_combination_finds(member, rows, monkeypatch):
    quick = result_of(member, rows).remedy
    monkeypatch.setattr(search, "_OUT_OF_REACH", math.inf)
    monkeypatch.setattr(designer, "_decisive_combinations", lambda verdict: np.arange(len(verdict.case.forces)))
    assert "passes at" in quick
    assert quick == result_of(member, rows).remedy


def test_bars_that_suit_only_the_few_combinations_are_never_named(monkeypatch):
    member, rows = column((200, 200), 3000), [*lighter(6, N=-100), *end_moments(3000, -1200, My=(40, 40))]
    usual = result_of(member, rows).remedy
    monkeypatch.setattr(designer, "_decisive_combinations", lambda verdict: np.array([0]))
    assert result_of(member, rows).remedy == usual


@pytest.mark.parametrize(("N", "My"), [((-2500, -200), 1500), ((-600, 500), 5)])
def test_a_wall_has_the_same_checks_if_every_demand_is_solved(N, My, monkeypatch):
    member = wall(200, 3000, 3000, mesh="T10-200")
    drawn = np.random.default_rng(1).uniform((N[0], -My, -5), (N[1], My, 5), (60, 3))
    rows = [row(combination=f"C{k}", N=N, My=My, Mz=Mz) for k, (N, My, Mz) in enumerate(drawn)]

    def figures():
        return {c.id: (c.utilisation, c.combination, c.resistance, c.values) for c in result_of(member, rows).checks}

    quick = figures()
    monkeypatch.setattr(outermost, "_WORTH_BOUNDING", math.inf)
    assert quick == figures()
