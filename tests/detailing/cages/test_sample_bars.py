"""The bars of the samples, as they are laid out, written and read back."""

from dataclasses import replace

import pytest

from ifcdesign.job import Job, strip
from ifcdesign.structure.options import Options
from tests.support.cages import faults_of
from tests.support.command import SAMPLE
from tests.support.samples import SHARES_THE_SAMPLES, sample
from tests.support.written_bars import changed_verdicts, drawn_mass, scheduled_mass
from tests.write.runs import write

pytestmark = SHARES_THE_SAMPLES


def one_of_each(results):
    """Reading every bar of a building back takes too long, and most of its cages are alike."""
    kinds = {}
    for result in (result for result in results if result.bars):
        body, joints = result.member.body, tuple(joint.kind for joint in result.joints)
        kinds.setdefault((result.member.kind, body.section.b, bool(body.openings), joints, result.cage.plain), result)
    return list(kinds.values())


@pytest.mark.parametrize("name", ["frame", "apartment"])
def test_the_bars_of_a_sample_can_be_built_and_read_back_as_they_were_verified(name, tmp_path):
    folder, run = SAMPLE.parent / name, sample(name).run
    source, drawn = folder / f"{name}.ifc", one_of_each(run.results)
    assert not [notice for result in run.results for notice in result.notices if notice.code == "bars_not_drawn"]
    assert faults_of(drawn, run.building.meshes) == []

    paths = write(replace(run, results=tuple(drawn)), source, tmp_path)
    assert scheduled_mass(paths.workbook) == pytest.approx(drawn_mass(paths.ifc), rel=0.01)
    assert strip(paths.ifc, tmp_path / "stripped.ifc")[0].read_bytes() == source.read_bytes()

    job = Job.of(folder / "project.toml", list(folder.glob("forces.csv")), None, Options(accept_bars=True))
    again = job.check(paths.ifc, None).run.results
    assert changed_verdicts(drawn, [result for result in again if result.member.modelled]) == []
