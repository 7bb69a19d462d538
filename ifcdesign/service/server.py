"""Puts the parts together, and listens."""

import os
import signal
import socket
from collections.abc import Callable
from contextlib import closing, suppress
from types import FrameType

import uvicorn
from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.security import HTTPBearer

from ifcdesign.service import api, pages
from ifcdesign.service.config import TOKEN_VARIABLE, Config
from ifcdesign.service.gate import Gate
from ifcdesign.service.runner import Runner
from ifcdesign.service.store import Store
from ifcdesign.structure.problems import InputError
from ifcdesign.structure.version import __version__

_FINISH_REQUESTS_S = 5
_MOST_FAULTS_SHOWN = 5


def serve(config: Config, announce: Callable[[str], None]) -> None:
    """Runs until it is interrupted or terminated. `announce` is told the address once it takes connections."""
    os.environ.pop(TOKEN_VARIABLE, None)  # The workers have no use for it.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with closing(Store(config.data, room=config.queue)) as store, _listener(config) as listener:
        runner = Runner(store, config)
        server = _Server(application(api.Service(config, store, runner)), runner)
        with suppress(KeyboardInterrupt), runner.started():
            host, port = listener.getsockname()[:2]
            announce(f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}")
            server.run([listener])


def application(service: api.Service) -> Gate:
    app = FastAPI(
        title="ifcdesign",
        version=__version__,
        description="Eurocode checks for the members of an IFC model.",
        # These two pages would load their scripts from other sites.
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
        exception_handlers={RequestValidationError: _invalid},
    )
    app.state.service = service
    # This only describes the token in OpenAPI. The gate is what asks for it.
    described = [Depends(HTTPBearer(auto_error=False))] if service.config.token else []
    app.include_router(api.router, dependencies=described)
    app.include_router(pages.router)
    return Gate(app, service.config, service.store)


async def _invalid(request: Request, error: RequestValidationError) -> Response:
    faults = [
        f"{str(fault['loc'][:2][-1])[:60]}: {_plain(fault['msg'])}." for fault in error.errors()[:_MOST_FAULTS_SHOWN]
    ]
    return JSONResponse({"detail": " ".join(faults).encode(errors="replace").decode()}, 422)


def _plain(message: str) -> str:
    if "Expected UploadFile" in message:
        return "This is text, not a file. Send the file itself; in curl, put @ before its name"
    return message.removeprefix("Value error, ").rstrip(".")


def _listener(config: Config) -> socket.socket:
    host = "127.0.0.1" if config.host.lower() == "localhost" else config.host
    try:
        return socket.create_server((host, config.port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        problem = f"The server cannot listen here ({os.strerror(error.errno) if error.errno else error})."
        raise InputError(f"{config.host}:{config.port}", problem, "Choose another --host or --port.") from None


class _Server(uvicorn.Server):
    def __init__(self, app: Gate, runner: Runner) -> None:
        super().__init__(
            uvicorn.Config(
                app, ws="none", lifespan="off", log_level="warning", timeout_graceful_shutdown=_FINISH_REQUESTS_S
            )
        )
        self._runner = runner

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """The runner hears first, so that it takes no worker that the same signal ended for one that crashed."""
        self._runner.stop()
        super().handle_exit(sig, frame)
