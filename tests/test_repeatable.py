"""The same inputs give the same bytes, whatever the number of processes and the order of sets."""

import gc
import re
import zipfile

from click.testing import CliRunner

from ifcdesign.cli import main
from tests.benchmarks.frames import write_frame
from tests.support.command import ifcdesign, results_in

# The fewest that are designed in two processes.
MEMBERS = 200


def timeless_outputs(out):
    """The frame is IFC4, where what we add has no time."""
    found = {path.name: path.read_bytes() for path in out.iterdir() if path.suffix not in (".bcf", ".html")}
    found["frame.results.json"] = re.sub(rb'"time": "[^"]+"', b"", found["frame.results.json"], count=1)
    found["data"] = re.findall(rb'id="data-[^<]+', (out / "frame.html").read_bytes())
    with zipfile.ZipFile(out / "frame.bcf") as archive:
        return found | {name: archive.read(name) for name in archive.namelist() if name.endswith((".png", ".bcfv"))}


def test_one_process_and_two_with_another_hash_seed_write_the_same(tmp_path):
    files = write_frame(tmp_path, MEMBERS, combinations=1, slabs=True)
    header, *rows = files.forces.read_text(encoding="utf-8").splitlines()
    # The take-down gives the forces of the top storey.
    files.forces.write_text("\n".join([header, *rows[: len(rows) * 7 // 8]]), encoding="utf-8")
    job = (files.model, "--project", files.project, "--forces", files.forces)
    for number in "12":
        ifcdesign("check", *job, "--out", tmp_path / number, IFCDESIGN_WORKERS=number, PYTHONHASHSEED=number)
    members = results_in(tmp_path / "1", "frame")["members"]
    assert len({member["forces_from"] for member in members if member["status"] == "pass"}) == 2
    one, two = (timeless_outputs(tmp_path / number) for number in "12")
    assert [name for name in one | two if one.get(name) != two.get(name)] == []


def test_a_command_leaves_the_collector_as_it_was(tmp_path):
    before = gc.get_threshold(), gc.isenabled(), gc.get_freeze_count()
    assert CliRunner().invoke(main, ["ids", "--out", str(tmp_path)]).exit_code == 0
    assert (gc.get_threshold(), gc.isenabled(), gc.get_freeze_count()) == before
