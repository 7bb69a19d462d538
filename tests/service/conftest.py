import pytest

from tests.service.servers import TOKEN, serving


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """With a token and a small upload limit, and otherwise as it comes."""
    with serving(tmp_path_factory.mktemp("shared") / "data", "--max-upload-mb", 3, token=TOKEN) as running:
        yield running
