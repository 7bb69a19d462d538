import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")
# The tests run side by side already.
os.environ["IFCDESIGN_WORKERS"] = "1"


@pytest.fixture(scope="session")
def corpus():
    """The folder of real exports, force files, BCF schemas and the audit tool."""
    return Path(os.environ["IFCDESIGN_CORPUS"]).resolve()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "corpus" in item.fixturenames:
            item.add_marker(pytest.mark.corpus)
            if not os.environ.get("IFCDESIGN_CORPUS"):
                item.add_marker(pytest.mark.skip(reason="IFCDESIGN_CORPUS is not set"))
    # The longest runs start first, so that the workers finish together.
    items.sort(key=lambda item: (item.path.name != "test_main_job.py", "etabs_building" not in item.name))
