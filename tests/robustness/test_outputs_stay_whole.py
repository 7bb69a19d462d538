"""Interrupts, full disks and locked files. Errors at each step of writing are in tests/write/test_outputs.py."""

import errno
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from click.testing import CliRunner

import ifcdesign
from ifcdesign.cli import main
from ifcdesign.job import Job
from ifcdesign.structure.workers import WorkerError
from ifcdesign.write import files
from ifcdesign.write.bcf.keeping import keep_aside
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.support.command import ROOT, SAMPLE
from tests.support.files import contents

NAMES = ("a.ifc", "b.xlsx", "c.json")
EAGER_TO_FORK = "import ifcdesign.detailing.assessment as a; a._MEMBERS_FOR_A_WORKER = 1; import ifcdesign.__main__"
DENIED = PermissionError(errno.EACCES, "Access is denied")


def write(folder, content):
    files.write_together(folder, {folder / name: content for name in NAMES})


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "_PAUSES", (0, 0))
    write(tmp_path, b"old")
    return tmp_path


@pytest.fixture
def model(tmp_path):
    builder = IfcBuilder()
    builder.column("C1", (0, 0, 0), (0, 0, 3000), Rectangle(400, 400), material="C30/37")
    return builder.write(tmp_path / "m.ifc")


def before_each(monkeypatch, owner, name, act):
    """`act` is given the number of the call, and its arguments."""
    real, calls = getattr(owner, name), []

    def watched(*arguments):
        calls.append(arguments)
        act(len(calls), *arguments)
        return real(*arguments)

    monkeypatch.setattr(owner, name, watched)


def locking(is_locked):
    def act(call, source, target):
        if is_locked(call, target.name):
            raise DENIED

    return act


@pytest.mark.parametrize("locked", NAMES)
def test_a_file_that_is_open_elsewhere_keeps_all_of_the_earlier_run(folder, locked, monkeypatch):
    before_each(monkeypatch, Path, "replace", locking(lambda call, name: name == locked))
    with pytest.raises(ifcdesign.InputError, match=f"{locked}.*Close it"):
        write(folder, b"new")
    assert contents(folder) == dict.fromkeys(NAMES, b"old")


def test_a_file_that_is_held_for_a_moment_is_waited_for(folder, monkeypatch):
    before_each(monkeypatch, Path, "replace", locking(lambda call, name: call in (2, 3)))
    write(folder, b"new")
    assert contents(folder) == dict.fromkeys(NAMES, b"new")


def test_outputs_that_cannot_be_taken_back_are_named(folder, monkeypatch):
    before_each(monkeypatch, Path, "replace", locking(lambda call, name: call > 1))
    with pytest.raises(ifcdesign.InputError, match=r"only a\.ifc are of this run"):
        write(folder, b"new")
    assert contents(folder) == dict.fromkeys(NAMES, b"old") | {"a.ifc": b"new"}


@pytest.mark.parametrize(
    ("owner", "name", "left"),
    [(os, "fsync", b"old"), (shutil, "copy2", b"old"), (Path, "replace", b"new"), (Path, "unlink", b"new")],
)
def test_ctrl_c_again_and_again_leaves_one_whole_run(folder, owner, name, left, monkeypatch):
    before_each(monkeypatch, owner, name, lambda *_: signal.raise_signal(signal.SIGINT))
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        write(folder, b"new")
    signal.signal(signal.SIGINT, earlier)
    assert contents(folder) == dict.fromkeys(NAMES, left)


def test_a_full_disk_leaves_no_half_copy_of_peoples_issues(folder, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ifcdesign.InputError, match="No space left"):
        keep_aside(folder / "a.ifc")
    assert contents(folder) == dict.fromkeys(NAMES, b"old")


def test_an_output_that_this_run_does_not_write_is_called_out_of_date(model, tmp_path):
    def stale(**options):
        warnings = ifcdesign.check(model, out=tmp_path, **options).warnings
        return [warning.message for warning in warnings if warning.code == "stale_output"]

    assert stale(bvbs=True) == stale(bvbs=True) == []
    (tmp_path / "m.calculations.pdf").write_bytes(b"issued")
    (tmp_path / "m.tekla.txt").write_bytes(b"imported")
    (message,) = stale()
    assert "m.schedule.abs, m.calculations.pdf, m.tekla.txt." in message
    assert (tmp_path / "m.calculations.pdf").read_bytes() == b"issued"


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.parametrize(
    ("error", "code", "message"),
    [
        (MemoryError("std::bad_alloc"), 2, "The memory ran out."),
        (WorkerError("ended"), 2, "A worker process ended."),
        (KeyboardInterrupt(), 130, "Interrupted."),
    ],
)
def test_what_stops_a_run_is_one_plain_message(error, code, message, count, tmp_path, monkeypatch):
    def stop(*_):
        raise error

    monkeypatch.setattr(Job, "check", stop)
    done = CliRunner().invoke(main, ["check", *(str(tmp_path / name) for name in ("a.ifc", "b.ifc")[:count])])
    assert done.exit_code == code
    assert message in done.output
    assert type(error).__name__ not in done.output


@pytest.mark.parametrize(
    ("option", "message"),
    [({"lang": "sv"}, "lang: 'sv' .* 'en' or 'fi'"), ({"bcf_version": 3.0}, "bcf_version: 3.0 .* '2.1' or '3.0'")],
)
def test_a_bad_choice_is_refused_before_any_work(option, message):
    with pytest.raises(ifcdesign.InputError, match=message):
        ifcdesign.check("none.ifc", **option)


@pytest.mark.parametrize("flags", [(), ("--jobs", "1")] if sys.platform == "linux" else [])
def test_ctrl_c_ends_the_workers_and_writes_nothing(flags, tmp_path):
    command = [sys.executable, "-c", EAGER_TO_FORK, "check", SAMPLE / "frame.ifc", "--out", tmp_path, *flags]
    with psutil.Popen(
        [*command, "--forces", SAMPLE / "forces.csv"],
        cwd=ROOT,
        env=os.environ | {"IFCDESIGN_WORKERS": "2"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        # With --jobs, the first child is multiprocessing's own tracker.
        while len(workers := process.children()) < 1 + bool(flags) and process.poll() is None:
            time.sleep(0.005)
        time.sleep(0.05)
        os.killpg(process.pid, signal.SIGINT)
        # The output ends only when every process that shares it has ended.
        said = process.communicate(timeout=120)[0].decode()
    assert (process.returncode, said.strip()) == (130, "Interrupted.")
    assert workers
    assert contents(tmp_path) == {}
