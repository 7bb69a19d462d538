"""Limits, crashes and restarts."""

import io
import sqlite3
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psutil
import pytest

from ifcdesign import InputError
from ifcdesign.service.records import Choices, Input, Record
from ifcdesign.service.store import MOST_INTERRUPTIONS, VERSION, Store
from tests.service.servers import force_table, is_gone, serving, tiny_model, until
from tests.support.command import ifcdesign


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """With no token, one job at a time, and little room."""
    options = "--jobs", 1, "--queue", 3, "--memory-limit-mb", 350
    with serving(tmp_path_factory.mktemp("small") / "data", *options) as server:
        yield server


def test_a_worker_that_crashes_fails_its_job_and_nothing_else(server):
    doomed, beside = server.submit_endless(), server.submit_endless()
    worker, neighbour = server.paused_worker(doomed), server.paused_worker(beside)
    waiting = server.submit()
    worker.kill()
    job = server.finished(doomed)
    assert (job["state"], job["cancelled"]) == ("failed", False)
    assert "crashed" in job["error"]
    assert server.finished(waiting)["state"] == "done"
    assert server.job(beside)["state"] == "running"

    assert server.http.delete(f"/api/jobs/{beside}").status_code == 204
    until(lambda: is_gone(neighbour) and not (server.data / "jobs" / beside).exists())
    assert server.http.get(f"/api/jobs/{beside}").status_code == 404


def test_a_full_queue_answers_429_and_a_cancelled_job_makes_room(small):
    stuck = small.submit_endless()
    worker = small.paused_worker(stuck)
    parts = {"model": ("m.ifc", b"x" * 500_000)}
    with ThreadPoolExecutor(10) as pool:
        answers = list(pool.map(lambda _: small.http.post("/api/jobs", files=parts), range(10)))
    assert sorted(answer.status_code for answer in answers) == [202] * 2 + [429] * 8
    assert all("retry-after" in answer.headers for answer in answers if answer.status_code == 429)
    waiting = [answer.json()["id"] for answer in answers if answer.status_code == 202]
    assert {path.name for path in (small.data / "jobs").iterdir()} == {
        job["id"] for job in small.http.get("/api/jobs").json()
    }

    for job_id in waiting:
        cancelled = small.http.post(f"/api/jobs/{job_id}/cancel").json()
        assert (cancelled["state"], cancelled["cancelled"], cancelled["started"]) == ("failed", True, None)
    assert small.post({"revises": stuck}).status_code == 409
    last = small.submit()
    assert [small.http.post(f"/api/jobs/{stuck}/cancel").status_code for _ in range(2)] == [200, 409]
    assert small.finished(last)["state"] == "done"
    assert is_gone(worker) and small.job(stuck)["cancelled"]


def test_a_job_over_the_memory_limit_is_stopped(small):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("huge.ifc", "w") as entry,
    ):
        entry.writelines([b" " * 1_000_000] * 200)
        entry.write(tiny_model())
    assert "memory limit of 350 MB" in small.run(model=("huge.ifczip", packed.getvalue()))["error"]


def test_the_server_outlives_the_loss_of_all_its_processes(small):
    doomed = small.submit_endless()
    small.paused_worker(doomed)
    for child in small.process.children(recursive=True):
        child.kill()
    assert "crashed" in small.finished(doomed)["error"]
    assert small.run()["state"] == "done"


def test_a_second_server_on_the_same_folder_is_refused(small):
    done = ifcdesign("serve", "--port", 0, "--data", small.data, exit_code=2)
    assert "Another server is using this data folder" in done.stderr


def test_a_job_over_the_time_limit_is_stopped(tmp_path):
    with serving(tmp_path / "data", "--time-limit-s", 1) as server:
        job_id = server.submit_endless()
        assert "time limit of 1 s" in server.finished(job_id)["error"]
        assert not any(job_id in child.cwd() for child in server.process.children(recursive=True) if not is_gone(child))


def test_no_accepted_job_is_lost_when_the_server_is_killed_in_mid_job(tmp_path):
    data = tmp_path / "data"
    with serving(data, "--jobs", 1) as first:
        done = first.run()
        results = first.results(done)
        cut_short = first.submit_endless()
        waiting = first.submit(model=("other.ifc", tiny_model("C2")), forces=("f.csv", force_table("C2")))
        orphan = first.paused_worker(cut_short)
        first.kill()
        # The job was endless only so that it is caught in the middle.
        (data / "jobs" / cut_short / "in" / "endless.toml").write_bytes(b"")
        (data / "jobs" / ("0" * 32) / "in").mkdir(parents=True)
        (data / "jobs" / cut_short / "out-1").mkdir()
        with serving(data) as second:
            assert second.job(done["id"]) == done and second.results(done) == results
            for job_id, name in ((cut_short, "a" * 60), (waiting, "C2")):
                assert [member["name"] for member in second.results(second.finished(job_id))["members"]] == [name]
            assert is_gone(orphan)
            assert {path.name for path in (data / "jobs").iterdir()} == {done["id"], cut_short, waiting}
            assert {path.name for path in (data / "jobs" / cut_short).iterdir()} == {"in", "out-2"}

            stopped = second.submit_endless()
            worker = second.paused_worker(stopped)
            second.process.terminate()
            second.process.wait()
    with closing(Store(data, room=9)) as store:
        if not psutil.WINDOWS:  # There, to terminate is to kill.
            assert (store.get(stopped).state, store.get(stopped).interruptions, is_gone(worker)) == ("queued", 0, True)


def test_a_job_that_kills_the_server_every_time_is_given_up_and_its_neighbour_is_not(tmp_path):
    killer, innocent = "a" * 32, "b" * 32
    with closing(Store(tmp_path, room=9)) as store:
        for job_id in (killer, innocent):
            store.add(Record(id=job_id, inputs=[Input(role="model", name="m.ifc")], choices=Choices()))
    started = []
    for _ in range(MOST_INTERRUPTIONS + 1):
        with closing(Store(tmp_path, room=9)) as store:
            store.recover()
            started.append([record.id for record in iter(store.claim, None)])
            given_up = store.get(killer)
    assert started == [[killer, innocent], [killer, innocent], [killer], [innocent]]
    assert given_up.state == "failed" and "stopped 3 times" in given_up.report.error


def test_a_data_folder_of_a_later_version_or_a_damaged_one_is_refused(tmp_path):
    with closing(sqlite3.connect(tmp_path / "jobs.sqlite")) as database:
        database.execute(f"PRAGMA user_version = {VERSION + 1}")
    with pytest.raises(InputError, match="Upgrade ifcdesign"):
        Store(tmp_path, room=1)
    (tmp_path / "jobs.sqlite").write_bytes(b"not a database " * 100)
    with pytest.raises(InputError, match="cannot be opened"):
        Store(tmp_path, room=1)
    with pytest.raises(InputError, match="cannot be used"):
        Store(tmp_path / "jobs.sqlite", room=1)
