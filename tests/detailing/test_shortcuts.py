"""What only saves time must change no result."""

import sys

import pytest

import ifcdesign
from ifcdesign.analysis.stations import diagrams_of
from ifcdesign.checks.case import Case
from ifcdesign.checks.registry import RULES
from ifcdesign.checks.tasks import run
from ifcdesign.detailing import assessment
from ifcdesign.detailing.beam_search import BEFORE_SERVICE, BeamSearch
from ifcdesign.detailing.search import design_together
from tests.benchmarks.frames import write_frame
from tests.support.members import beam, design_basis, forces, simple_span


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
