"""The two samples, checked once for all the tests that only read the outcome."""

import functools

import pytest

from ifcdesign.job import Job
from tests.support.command import SAMPLE

# Keeps those tests in one process.
SHARES_THE_SAMPLES = pytest.mark.xdist_group("samples")


@functools.cache
def sample(name):
    folder = SAMPLE.parent / name
    return Job.of(folder / "project.toml", list(folder.glob("forces.csv")), None).check(folder / f"{name}.ifc", None)
