"""Cages against the real solids of a model."""

from dataclasses import replace

import numpy as np
import pytest

from ifcdesign.detailing.cages.placing import with_bars
from ifcdesign.job import read_only
from ifcdesign.structure.member import Kind
from samples.ifc_builder import Circle, IfcBuilder, Rectangle
from tests.support.cages import faults_of, with_bars_as_modelled
from tests.support.members import HELD, design_basis, row, simple_span, verdict_of
from tests.support.samples import SHARES_THE_SAMPLES, sample

pytestmark = SHARES_THE_SAMPLES

BEAM = {"bottom_bars": "3T20", "top_bars": "2T12", "links": "T8-200"}
COLUMN = {"bars": "6T20", "bars_along_b": 3, "links": "T8-250/150", **HELD}


@pytest.fixture(scope="module")
def cut_members(tmp_path_factory):
    model, concrete = IfcBuilder(), {"material": "C35/45"}
    section = Rectangle(300, 500)
    dowelled = model.beam("dowelled", (0, 0, 0), (5000, 0, 0), section, **concrete)
    model.opening(dowelled, (90, 0, -600), (90, 0, 600), Circle(50))
    skew = model.beam("skew", (0, 2000, 0), (5000, 2000, 0), section, **concrete)
    model.opening(skew, (-400, 1000, 0), (0, 3000, 0), Rectangle(500, 1500))
    sloping = model.beam("sloping", (0, 4000, 0), (5000, 4000, 1000), section, **concrete)
    model.opening(sloping, (-400, 4000, 0), (60, 4000, 0), Rectangle(1000, 2000))
    pierced = model.column("pierced", (0, 6000, 0), (0, 6000, 4000), Rectangle(400, 300), **concrete)
    model.opening(pierced, (-500, 6000, 1500), (500, 6000, 1500), Circle(60))
    mitred = model.brace("mitred", (0, 8000, 0), (3000, 8000, 3000), Rectangle(300, 300), **concrete)
    model.opening(mitred, (-500, 8000, 0), (110, 8000, 0), Rectangle(1000, 2000))
    building = read_only(model.write(tmp_path_factory.mktemp("cuts") / "cuts.ifc"), None)
    results = []
    for member in building.members:
        bars, rows = (BEAM, simple_span(5000, 30)) if member.kind is Kind.BEAM else (COLUMN, [row(N=-500)])
        stated = replace(member, settings=member.settings.model_copy(update=bars))
        results.append((verdict_of(stated, rows), rows))
    placed = with_bars([result for result, _ in results], design_basis(), building.meshes)
    return building.meshes, {one.member.name: (one, rows) for one, (_, rows) in zip(placed, results, strict=True)}


@pytest.mark.parametrize("name", ["dowelled", "skew", "sloping", "pierced", "mitred"])
def test_bars_keep_out_of_what_is_cut_away_and_read_back(cut_members, name):
    meshes, found = cut_members
    result, rows = found[name]
    assert result.member.body.cuts
    assert (bool(result.bars), result.notices, faults_of([result], meshes)) == (True, (), [])
    again = verdict_of(with_bars_as_modelled([result])[0], rows)
    assert (again.status, again.utilisation) == (result.status, pytest.approx(result.utilisation, abs=0.01))


def test_a_bar_swings_past_a_hole_and_the_others_stay_straight(cut_members):
    result, _ = cut_members[1]["pierced"]
    bars = [group for group in result.bars if group.name == "main bars"]
    assert sum(len(group.offsets) for group in bars if len(group.corners) == 2) == 4
    # Half the hole, 10 mm clear and half the bar.
    assert {np.ptp(np.array(group.corners)[:, 1]) for group in bars} == {0, 50}


def test_every_cage_of_the_sample_frame_is_sound():
    run = sample("frame").run
    linear = [result for result in run.results if result.member.kind in (Kind.COLUMN, Kind.BEAM) and result.cage]
    bare = [r for r in linear if r.status == "pass" and not (r.bars or r.member.modelled)]
    assert [(result.member.label, result.notices) for result in bare] == []
    assert faults_of(linear, run.building.meshes) == []
