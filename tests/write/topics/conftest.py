import pytest

from tests.support.issues import Weeks


@pytest.fixture
def weeks(tmp_path):
    return Weeks(tmp_path)
