"""What a browser is shown, and what each thing that it is shown may do."""

from importlib.resources import files
from pathlib import Path

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import FileResponse, HTMLResponse

_POLICY = "Content-Security-Policy"
_NOTHING_ELSE = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
_PAGE = f"script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; {_NOTHING_ELSE}"
# Without a token not even a style sheet is served, so this page is in one piece. It holds nobody's text.
_LOGIN = f"script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; {_NOTHING_ELSE}"
# The report holds text from the model. In the sandbox it has an origin of its own, and it can reach no address.
_REPORT = (
    "sandbox allow-scripts allow-downloads allow-modals; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    f"img-src data: blob:; font-src data:; connect-src data: blob:; {_NOTHING_ELSE}"
)
_PARTS = {"page.css": "text/css", **dict.fromkeys(("api.js", "form.js", "jobs.js", "page.js"), "text/javascript")}

router = APIRouter(include_in_schema=False)


@router.get("/")
def page() -> Response:
    return HTMLResponse(_shipped("index.html"), headers={_POLICY: _PAGE})


@router.get("/page/{name}")
def part_of_page(name: str) -> Response:
    if name not in _PARTS:
        raise HTTPException(404, "There is no such file.")
    return Response(_shipped(name), media_type=_PARTS[name])


def login_page() -> Response:
    return HTMLResponse(_shipped("login.html"), 401, {_POLICY: _LOGIN, "WWW-Authenticate": "Bearer"})


def output_file(path: Path) -> Response:
    """The report is shown, and any other file is saved."""
    if path.suffix == ".html":
        return FileResponse(
            path,
            headers={_POLICY: _REPORT},
            media_type="text/html",
            filename=path.name,
            content_disposition_type="inline",
        )
    kind = "application/json" if path.suffix == ".json" else "application/octet-stream"
    return FileResponse(path, media_type=kind, filename=path.name)


def _shipped(name: str) -> bytes:
    return (files("ifcdesign.service") / "page" / name).read_bytes()
