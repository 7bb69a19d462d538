"""A second reader, which shares no code with ifcopenshell. `make test` installs it where there is Node."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.support.command import ROOT, run
from tests.write.cages import BARS, off_surface, placed_model
from tests.write.runs import write

WEB_IFC = ROOT / ".venv" / "node_modules" / "web-ifc"
MODELS = [("IFC2X3", "mm", True), ("IFC2X3", "m", False), ("IFC4", "ft", False), ("IFC4X3", "mm", True)]


@pytest.mark.skipif(not (shutil.which("node") and shutil.which("npm")), reason="Node is not installed")
def test_web_ifc_draws_the_bars_in_their_places_and_reads_the_sets(tmp_path):
    assert WEB_IFC.is_dir(), "Run `make test` once, which installs web-ifc."
    files = []
    for number, (schema, unit, degrees) in enumerate(MODELS):
        source, checked = placed_model(tmp_path, schema, unit, degrees=degrees, offset=(4e4, 9e4, 0), turn=30)
        files.append(write(checked, source, tmp_path / str(number)).ifc)
    done = run("node", Path(__file__).with_name("read_with_web_ifc.cjs"), WEB_IFC, *files)
    assert done.returncode == 0, done.stderr
    laid_out = [(result.member, group) for result in checked.results for group in BARS]
    for bars, model in zip(json.loads(done.stdout.splitlines()[-1]), MODELS, strict=True):
        for bar, (member, group) in zip(bars, laid_out, strict=True):
            assert bar["sets"]["IfcDesign_Suggestion"]["Host"] == member.global_id
            assert bar["sets"]["IfcDesign_Bar"]["Count"] == len(group.offsets)
            assert bar["host"]["IfcDesign_Result"]["Status"] == "pass"
            outside, bare = off_surface(np.unique(bar["vertices"], axis=0), member.body.frame, group)
            assert outside < 1 and bare < 2, (model, group.name)
