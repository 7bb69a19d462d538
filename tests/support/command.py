"""Runs the command in a process of its own, as a user does, and reads what it wrote."""

import json
import os
import subprocess
import sys
from pathlib import Path

from bcf.v2.bcfxml import BcfXml

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = ROOT / "samples" / "frame"
SAMPLE_JOB = (SAMPLE / "frame.ifc", "--project", SAMPLE / "project.toml", "--forces", SAMPLE / "forces.csv")
OUTPUTS = (".bcf", ".checked.ifc", ".html", ".results.json", ".schedule.xlsx")


def run(*command, cwd=None, **environment):
    return subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"} | environment,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def ifcdesign(*arguments, cwd=None, exit_code=0, **environment):
    done = run(sys.executable, "-m", "ifcdesign", *arguments, cwd=cwd, **environment)
    assert done.returncode == exit_code, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    return done


def results_in(out, stem):
    return json.loads((out / f"{stem}.results.json").read_text(encoding="utf-8"))


def failed_checks(member):
    return {check["id"] for check in member["checks"] if check["status"] == "fail"}


def topics_in(out, stem):
    """Each topic of a failing member as bcf-client reads it, by the GlobalId that its viewpoint selects."""
    topics = {}
    with BcfXml.load(out / f"{stem}.bcf") as archive:
        for handler in archive.topics.values():
            (viewpoint,) = handler.viewpoints.values()
            assert viewpoint.snapshot.startswith(b"\x89PNG")
            if "modelling" in handler.topic.labels:
                continue
            (global_id,) = viewpoint.get_selected_guids()
            assert global_id not in topics
            topics[global_id] = handler.topic
    return topics
