"""`ifcdesign serve`: a page and an HTTP interface over the main job."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

from ifcdesign.service.config import Config
from ifcdesign.structure.problems import InputError

_LIBRARIES = ("fastapi", "psutil", "python_multipart", "uvicorn")


def start(announce: Callable[[str], None], **options: Any) -> None:
    """Serves until it is interrupted. `options` are the fields of `Config`."""
    config = Config(**options)
    if lacking := [name for name in _LIBRARIES if find_spec(name) is None]:
        problem = f"The server needs {', '.join(lacking)}."
        raise InputError("serve", problem, 'Install the extra with `pip install ".[service]"`.')
    from ifcdesign.service.server import serve

    serve(config, announce)
