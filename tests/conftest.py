import os
from functools import cache
from pathlib import Path

import pytest
from hypothesis import settings

from ifcdesign.read.ifc.building import read_building
from ifcdesign.read.ifc.file import open_model
from ifcdesign.read.project import read_project

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")
# The tests run side by side already.
os.environ["IFCDESIGN_WORKERS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"


@pytest.fixture(scope="session")
def corpus():
    """The folder of real exports, force files, BCF schemas and the audit tool."""
    return Path(os.environ["IFCDESIGN_CORPUS"]).resolve()


@pytest.fixture(scope="session")
def reading(corpus):
    """Gives the model and the building of a real export by its stem, each read once."""

    @cache
    def read(stem):
        (path,) = (corpus / "models").glob(f"*/{stem}.ifc")
        model = open_model(path)
        return model, read_building(model, path, read_project(None))

    return read


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "corpus" in item.fixturenames:
            item.add_marker(pytest.mark.corpus)
            if not os.environ.get("IFCDESIGN_CORPUS"):
                item.add_marker(pytest.mark.skip(reason="IFCDESIGN_CORPUS is not set"))
        # Tests that share a costly fixture run in one process, which then makes it once.
        if "reading" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("exports"))
        elif item.path.name != "test_main_job.py" and not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(f"{item.path.parent.name}.{item.path.stem}"))
    # The longest runs start first, so that the workers finish together.
    items.sort(key=lambda item: ("reading" not in item.fixturenames, item.path.name != "test_main_job.py"))
