"""Stands before every route, so that a request is refused before its body is stored."""

import anyio
from fastapi import HTTPException, Request, Response
from fastapi.responses import JSONResponse
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ifcdesign.service.access import require_access
from ifcdesign.service.config import MB, Config
from ifcdesign.service.intake import queue_full
from ifcdesign.service.pages import login_page
from ifcdesign.service.store import Store

# A client that is cut off while it sends shows a broken connection, and never our answer.
_LINGER_S = 10
_UNLESS_SET = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "sandbox; default-src 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Gate:
    def __init__(self, app: ASGIApp, config: Config, store: Store) -> None:
        self._app, self._config, self._store = app, config, store

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope)
        exchange = _Exchange(request.headers, receive, send, self._config.max_upload_mb)
        answer = self._app
        try:
            require_access(request, self._config)
            exchange.require_fitting(int(request.headers.get("content-length", 0)))
            if (request.method, scope["path"]) == ("POST", "/api/jobs") and await run_in_threadpool(
                self._store.is_full
            ):
                raise queue_full()
        except HTTPException as refusal:
            answer = _refusal(request, refusal)
        await answer(scope, exchange.receive, exchange.send)


def _refusal(request: Request, refusal: HTTPException) -> Response:
    if refusal.status_code == 401 and request.method == "GET" and "text/html" in request.headers.get("accept", ""):
        return login_page()
    return JSONResponse({"detail": refusal.detail}, refusal.status_code, refusal.headers)


class _Exchange:
    """Counts the body of one request as it comes, whether or not its length was declared."""

    def __init__(self, headers: Headers, receive: Receive, send: Send, limit_mb: int) -> None:
        self._receive, self._send, self._limit_mb = receive, send, limit_mb
        self._size = 0
        self._more = "transfer-encoding" in headers or headers.get("content-length", "0") != "0"

    def require_fitting(self, size: int) -> None:
        if size > self._limit_mb * MB:
            problem = f"The upload is larger than the limit of {self._limit_mb} MB."
            raise HTTPException(413, f"{problem} Send the model as .ifczip, or in parts.")

    async def receive(self) -> Message:
        message = await self._next()
        self._size += len(message.get("body", b""))
        self.require_fitting(self._size)
        return message

    async def send(self, message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            for name, value in _UNLESS_SET.items():
                headers.setdefault(name, value)
            if self._more:
                headers["Connection"] = "close"
        elif self._more and message["type"] == "http.response.body" and not message.get("more_body"):
            await self._send({**message, "more_body": True})
            with anyio.move_on_after(_LINGER_S):
                while self._more:
                    await self._next()
            message = {"type": "http.response.body"}
        await self._send(message)

    async def _next(self) -> Message:
        message = await self._receive()
        self._more = message.get("more_body", False)
        return message
