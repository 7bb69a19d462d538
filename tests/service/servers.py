"""Real servers on loopback, started as a user starts them, and small models to give them."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import psutil

from samples.ifc_builder import IfcBuilder, Rectangle
from tests.support.command import ROOT

TOKEN = "test-token-0123456789"
# Only so that a fault ends a test. Nothing is asserted about speed.
PATIENCE_S = 240
# Matching this against the name of a tiny model's column takes for ever, in C code that holds the interpreter.
ENDLESS = ("endless.toml", b'[[members]]\nselect = "IfcColumn, Name=/(a+)+b/"\ncover_mm = 30\n')


def until(probe):
    deadline, pause = time.monotonic() + PATIENCE_S, 0.1
    while not (found := probe()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(pause := min(1.3 * pause, 1))
    return found


def tiny_model(name="C1"):
    model = IfcBuilder(name=name)
    model.storey("1", 0)
    model.column(name, (0, 0, 0), (0, 0, 3000), Rectangle(380, 380), material="C30/37")
    return model.file.to_string().encode()


def force_table(member="C1", load_kN=500):
    return f"member,combination,N_kN\n{member},ULS,{-load_kN}\n".encode()


class Server:
    def __init__(self, data, *options, token=None):
        self.data, self.log = Path(data).resolve(), Path(data).with_suffix(".log")
        command = [sys.executable, "-m", "ifcdesign", "serve", "--port", "0", "--data", data, *options]
        environment = os.environ | {"IFCDESIGN_TOKEN": token or ""}
        with self.log.open("ab") as log:
            self.process = psutil.Popen(
                list(map(str, command)), cwd=ROOT, env=environment, stdout=subprocess.PIPE, stderr=log, text=True
            )
        line = self.process.stdout.readline()
        address = re.search(r"http://127\.0\.0\.1:\d+", line)
        assert address, self.log.read_text(encoding="utf-8")
        self.url, self._orphans = address[0], []
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        # `verify` would only load certificates, which takes longer than most of these tests.
        options = {"base_url": self.url, "timeout": PATIENCE_S, "trust_env": False, "verify": False}
        self.http, self.stranger = httpx.Client(headers=headers, **options), httpx.Client(**options)

    def post(self, form=None, **files):
        """Each file is a name with its content, or a list of them."""
        files = {"model": ("tiny.ifc", tiny_model()), **files}
        parts = [(role, one) for role, some in files.items() for one in (some if isinstance(some, list) else [some])]
        return self.http.post("/api/jobs", files=parts, data=form)

    def submit(self, form=None, **files):
        answer = self.post(form, **files)
        assert answer.status_code == 202, answer.text
        return answer.json()["id"]

    def submit_endless(self):
        return self.submit(model=("endless.ifc", tiny_model("a" * 60)), project=ENDLESS)

    def job(self, job_id):
        return self.http.get(f"/api/jobs/{job_id}").raise_for_status().json()

    def finished(self, job_id):
        return until(lambda: (job := self.job(job_id))["finished"] and job)

    def run(self, form=None, **files):
        return self.finished(self.submit(form, **files))

    def results(self, job):
        assert job["state"] == "done", job["error"]
        (address,) = (address for name, address in job["files"].items() if name.endswith(".results.json"))
        return self.http.get(address).json()

    def paused_worker(self, job_id):
        """Paused, it stands for one that is stuck, and costs no time of the processor."""

        def find():
            for child in self.process.children(recursive=True):
                with suppress(psutil.Error):
                    if job_id in child.cwd():
                        return child
            return None

        until(lambda: self.job(job_id)["progress"]["stage"] == "Reading the model")
        worker = until(find)
        worker.suspend()
        return worker

    def kill(self):
        """The server alone, with no chance to tidy up."""
        self._orphans += self.process.children(recursive=True)
        self.process.kill()
        self.process.wait()

    def close(self):
        if self.process.poll() is None:
            self._orphans += self.process.children(recursive=True)
            self.process.terminate()
            with suppress(psutil.TimeoutExpired):
                self.process.wait(30)
        for process in (self.process, *self._orphans):
            with suppress(psutil.Error):
                process.kill()
        for held in (self.http, self.stranger, self.process.stdout):
            held.close()


@contextmanager
def serving(data, *options, token=None):
    server = Server(data, *options, token=token)
    try:
        yield server
    finally:
        server.close()
    assert "Traceback" not in server.log.read_text(encoding="utf-8"), server.log.read_text(encoding="utf-8")


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
