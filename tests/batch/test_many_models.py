"""The same job in this process, in processes, and on a cluster that listens on loopback only."""

import io
import os
import pickle
import re
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, chdir, suppress
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from ifcdesign.batch import parcel
from ifcdesign.job import Job
from tests.support.command import OUTPUTS
from tests.support.plugins import PROJECT, column_model, command, install, timeless, write

LOOPBACK = "127.0.0.1"
# The member Crash ends its process as the IFC kernel can. The member B waits to be stopped, once, if it is asked to.
PLUGIN = """
import os, pathlib, time
from ifcdesign.structure.workers import worker_count
SPEC = Spec("ours.processes", "processes", "Guide 1", "")
def check(sheet):
    name, trap = sheet.case.member.name, pathlib.Path(__file__).with_name("trap")
    if name == "Crash":
        os._exit(139)
    if name == "B" and trap.exists():
        trap.rename(trap.with_name(f"caught-{os.getpid()}"))
        time.sleep(300)
    sheet.add(SPEC.compare(worker_count(), 1, utilisation=0))
RULE = Rule("processes", (SPEC,), lambda member: True, check)
"""
SETTINGS = """\
annex = "office/annex.toml"
rule_files = ["office/rules.toml"]
[forces]
mapping = "office/mapping.csv"
"""
RULES = "".join(
    f'[[rules]]\nselect = "{select}"\nquantity = "b_mm"\nmin = 200\nmessage = "Too thin"\n'
    for select in ("IfcColumn", "IfcBeam")
)
INPUTS = ("--project", "project.toml", "--forces", "forces.csv")
GOOD = ("a/model.ifc", "b/model.ifc")


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    """The working folder, with the outputs of a run in this process in `here`."""
    folder = tmp_path_factory.mktemp("job")
    install(folder / "site", "trapping", PLUGIN, checks="processes = trapping:RULE")
    for path, name in {"a/model.ifc": "A", "b/model.ifc": "B", "crash.ifc": "Crash"}.items():
        column_model(name).write(write(folder / path, ""))
    write(folder / "bad.ifc", "Sign in")
    write(folder / "project.toml", SETTINGS + PROJECT)
    write(folder / "office" / "annex.toml", 'extends = "en"\n[parameters]\ngamma_c = 1.4\n')
    write(folder / "office" / "rules.toml", RULES)
    write(folder / "office" / "mapping.csv", "source,member\n17,A\n")
    write(folder / "forces.csv", "member,combination,N_kN\n17,U,-1000\nB,U,-9000\nCrash,U,-10\n")
    with chdir(folder), pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder / "site")
        command("check", *GOOD, *INPUTS, "--out", "here", "--fail-on", "fail", exit_code=1)
        yield folder


def assert_as_here(job, out, done):
    for name, status in (("a", "pass"), ("b", "fail")):
        found = timeless(job / out / name / "model.results.json")
        assert found == timeless(job / "here" / name / "model.results.json")
        assert [(member["status"], member["forces_from"]) for member in found["members"]] == [(status, "table")]
        assert sorted(path.name for path in (job / out / name).iterdir()) == [f"model{end}" for end in OUTPUTS]
    assert sorted(path.name for path in (job / out).iterdir()) == ["a", "b"]
    assert re.search(r"crash\.ifc: The process .* \(code 139\)", done.stderr)
    assert re.search(r"Error: (bad.ifc: This is not an IFC file|gone.ifc: There is no such file)", done.stderr)
    assert "2 of 4 models checked" in done.stdout
    assert re.search(r"All +1 +0 +0 +1 ", done.stdout)


def test_processes_outlive_a_bad_file_and_a_crash_and_do_not_fork_again(job, monkeypatch):
    monkeypatch.setenv("IFCDESIGN_WORKERS", "4")
    assert_as_here(
        job, "two", command("check", "*/model.ifc", "*.ifc", *INPUTS, "--out", "two", "--jobs", 2, exit_code=2)
    )


def test_one_bcf_file_cannot_be_the_history_of_several_models(job):
    assert "one model" in command("check", *GOOD, "--previous", "here/b/model.bcf", exit_code=2).stderr


@pytest.fixture(scope="module")
def cluster(job, tmp_path_factory):
    """The address, and two workers in a folder of their own, where the paths of the job lead nowhere."""
    from distributed import Client, LocalCluster

    elsewhere, private = tmp_path_factory.mktemp("workers"), f"{LOOPBACK}:0"
    environment = os.environ | {"PYTHONPATH": str(job / "site"), "TMPDIR": str(elsewhere)}
    options = ("--host", LOOPBACK, "--no-dashboard", "--dashboard-address", private, "--nthreads", "1", "--no-nanny")
    closed = {"host": LOOPBACK, "dashboard_address": private, "scheduler_kwargs": {"dashboard": False}}
    with ExitStack() as stack:
        address = stack.enter_context(LocalCluster(n_workers=0, **closed)).scheduler_address
        start = (sys.executable, "-m", "distributed.cli.dask_worker", address, *options)
        workers = [stack.enter_context(subprocess.Popen(start, cwd=elsewhere, env=environment)) for _ in range(2)]
        for worker in workers:
            stack.callback(worker.kill)
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def stop_the_caught_worker(site, finished):
    while not finished.is_set():
        for sign in site.glob("caught-*"):
            with suppress(psutil.NoSuchProcess):
                checker = psutil.Process(int(sign.name.partition("-")[2]))
                checker.parent().kill()
                checker.kill()
            return
        time.sleep(0.05)


def test_a_cluster_gives_the_same_results_also_when_a_worker_is_stopped(job, cluster):
    (address, workers), finished = cluster, threading.Event()
    write(job / "site" / "trap", "")
    stopper = threading.Thread(target=stop_the_caught_worker, args=(job / "site", finished))
    stopper.start()
    try:
        models = (*GOOD, "crash.ifc", "gone.ifc")
        done = command("check", *models, *INPUTS, "--out", "far", "--scheduler", address, exit_code=2)
    finally:
        finished.set()
        stopper.join()
    assert_as_here(job, "far", done)
    # The crash cost no worker.
    assert sorted(worker.poll() is None for worker in workers) == [False, True]


def test_a_cluster_with_other_software_is_refused(job, cluster, tmp_path, monkeypatch):
    install(
        tmp_path, "only_here", "READER = ForceReader(lambda file: False, print)", force_readers="a = only_here:READER"
    )
    monkeypatch.syspath_prepend(tmp_path)
    said = command("check", *GOOD, "--out", "none", "--scheduler", cluster[0], exit_code=2).stderr
    assert re.search(r"The worker .* but here is ifcdesign .*only_here 2\.0", said)
    monkeypatch.setattr("ifcdesign.__version__", "99")
    monkeypatch.setattr(parcel, "__version__", "99")
    said = command("check", *GOOD, "--out", "none", "--scheduler", cluster[0], exit_code=2).stderr
    assert re.search(r"The worker .* but here is .*ifcdesign 99", said)
    assert not (job / "none").exists()


def test_a_worker_that_joins_late_with_other_software_checks_nothing():
    ending, files = parcel.deliver(parcel.Common(("ifcdesign 99",), b"", (), {}), parcel.File("m.ifc", "m.ifc", b""))
    assert ("ifcdesign 99" in ending.error, files) == (True, {})


def test_a_worker_names_a_bad_file_as_the_user_did(job, tmp_path, monkeypatch):
    sent = parcel.Common.of(Job.of(None, [], None)), parcel.File.read(Path("bad.ifc"))
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=io.BytesIO(pickle.dumps(sent))))
    parcel.unpack_and_check(str(tmp_path))
    ending, files = pickle.loads((tmp_path / "reply").read_bytes())
    assert (ending.error.startswith("bad.ifc: This is not an IFC file"), files) == (True, {})


def test_what_comes_back_spares_an_edited_table_and_stays_in_its_folder(tmp_path):
    edited, receive = write(tmp_path / "m.forces.csv", "edited"), Job.of(None, [], None).write_received
    receive(Path("m.ifc"), tmp_path, {"m.forces.csv": b"new"})
    assert (edited.read_bytes(), (tmp_path / "m.forces.2.csv").read_bytes()) == (b"edited", b"new")
    with pytest.raises(KeyError):
        receive(Path("m.ifc"), tmp_path / "out", {"m.html": b"", "../m.forces.csv": b""})
    assert not (tmp_path / "out").exists()


def test_a_cluster_overwrites_no_input(job, cluster):
    forces = write(job / "a" / "model.html", "member,N_kN\nA,-1\n")
    said = command("check", GOOD[0], "--forces", forces, "--scheduler", cluster[0], exit_code=2).stderr
    assert "would overwrite this input" in said
    assert forces.read_text(encoding="utf-8").startswith("member")


def test_a_scheduler_that_does_not_answer_is_named(job, monkeypatch):
    monkeypatch.setattr("ifcdesign.batch.cluster._CONNECT_SECONDS", 0.3)
    with socket.create_server((LOOPBACK, 0)) as closed:
        address = f"tcp://{LOOPBACK}:{closed.getsockname()[1]}"
    assert (
        f"No dask scheduler answers at {address}" in command("check", *GOOD, "--scheduler", address, exit_code=2).stderr
    )


def test_without_the_extra_the_message_names_it(monkeypatch):
    monkeypatch.setattr("ifcdesign.batch.cluster.find_spec", lambda name: None)
    assert '".[cluster]"' in command("check", "m.ifc", "--scheduler", f"{LOOPBACK}:0", exit_code=2).stderr
