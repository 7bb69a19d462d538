"""The routes under /api."""

import time
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Form, HTTPException, Query, Request, Response

from ifcdesign.service.access import SESSION_S, cookie_name, session
from ifcdesign.service.config import Config
from ifcdesign.service.intake import Upload, accept
from ifcdesign.service.pages import output_file
from ifcdesign.service.records import Record
from ifcdesign.service.runner import Runner
from ifcdesign.service.store import Store
from ifcdesign.service.views import Accepted, Job, Problem, view_of

_PROBLEMS = {
    400: "The host name is not the server's, or the body cannot be read.",
    401: "The token is missing or wrong.",
    403: "The request comes from a page of another site.",
    404: "There is no such job or file.",
    409: "The job is not in a state for this.",
    413: "The upload is over the size limit.",
    422: "A field is missing, unknown or wrong.",
    429: "The queue is full.",
    507: "The server cannot store the files.",
}
_SINGLE_FILES = ("model", "project", "previous")


@dataclass(frozen=True, slots=True)
class Service:
    config: Config
    store: Store
    runner: Runner

    def record(self, job_id: str) -> Record:
        if record := self.store.get(job_id):
            return record
        raise HTTPException(404, "There is no such job.")

    def view(self, record: Record) -> Job:
        return view_of(record, self.runner.progress(record.id))


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def _require_single_files(request: Request) -> None:
    """Of a repeated field only the last would be used, and the others dropped without a word."""
    form = await request.form()
    for name in _SINGLE_FILES:
        if len(form.getlist(name)) > 1:
            raise HTTPException(422, f"{name}: Send only one such file with a job.")


def _problems(*codes: int) -> dict[int | str, dict[str, Any]]:
    return {code: {"model": Problem, "description": _PROBLEMS[code]} for code in codes}


Served = Annotated[Service, Depends(_service)]
router = APIRouter(prefix="/api", responses=_problems(400, 401, 403, 413, 422))


@router.post(
    "/jobs", status_code=202, responses=_problems(404, 409, 429, 507), dependencies=[Depends(_require_single_files)]
)
def create_job(
    upload: Annotated[Upload, Form(media_type="multipart/form-data")], response: Response, service: Served
) -> Accepted:
    """Queues the check of one model."""
    earlier = service.record(upload.revises) if upload.revises else None
    if earlier and not earlier.finished:
        raise HTTPException(409, "The earlier job has not finished, so it has no issues to carry on yet.")
    record = accept(upload, earlier, service.store)
    service.runner.wake()
    response.headers["Location"] = f"/api/jobs/{record.id}"
    return Accepted(id=record.id, state=record.state)


@router.get("/jobs")
def list_jobs(
    service: Served,
    limit: Annotated[int, Query(ge=1, le=10_000)] = 200,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> list[Job]:
    """The jobs, newest first."""
    return [service.view(record) for record in service.store.newest(limit, offset)]


@router.get("/jobs/{id}", responses=_problems(404))
def get_job(id: str, service: Served) -> Job:
    """The state and progress of a job, and once it is done its summary and the addresses of its files."""
    return service.view(service.record(id))


@router.post("/jobs/{id}/cancel", responses=_problems(404, 409))
def cancel_job(id: str, service: Served) -> Job:
    """Stops a queued or running job, which becomes `failed` with `cancelled` set."""
    if record := service.store.cancel(service.record(id).id):
        return service.view(record)
    raise HTTPException(409, "The job has finished already.")


@router.delete("/jobs/{id}", status_code=204, responses=_problems(404))
def delete_job(id: str, service: Served) -> None:
    """Removes a job and its files, and stops it if it is running."""
    service.store.delete(service.record(id).id)


@router.get(
    "/jobs/{id}/files/{name}",
    response_class=Response,
    responses={200: {"description": "The file.", "content": {"*/*": {}}}, **_problems(404)},
)
def get_file(id: str, name: str, service: Served) -> Response:
    """One output of a job that is done."""
    record = service.record(id)
    if name not in record.report.files or not (path := service.store.outputs(record) / name).is_file():
        raise HTTPException(404, "The job has no such file.")
    return output_file(path)


@router.post("/session", status_code=204)
def log_in(request: Request, response: Response, service: Served) -> None:
    """Trades the token for a cookie, with which a browser can follow the links to the files."""
    # A cookie cannot buy its own successor, or it would never run out.
    if (token := service.config.token) and request.headers.get("authorization", "").lower().startswith("bearer "):
        value, secure = session(token, int(time.time()) + SESSION_S), request.url.scheme == "https"
        response.set_cookie(cookie_name(request), value, SESSION_S, httponly=True, samesite="lax", secure=secure)
