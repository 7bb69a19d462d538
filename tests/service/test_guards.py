"""What a server refuses. No test here binds to or contacts any address but its own server's."""

import ast
import re
import socket
import time
from pathlib import PureWindowsPath

import pytest
import schemathesis
from click.testing import CliRunner
from fastapi import HTTPException, Request
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ifcdesign import InputError, cli, service
from ifcdesign.read.confinement import confined_to
from ifcdesign.read.forces.sheets import Workbook
from ifcdesign.read.ifc.file import open_model
from ifcdesign.read.toml_file import read_toml
from ifcdesign.service.access import require_access, session
from ifcdesign.service.config import Config
from ifcdesign.service.names import stored_name
from tests.service.servers import TOKEN, force_table, tiny_model
from tests.support.command import ROOT


@pytest.fixture(scope="module")
def job(server):
    return server.run()


@pytest.fixture
def refusal(monkeypatch, tmp_path):
    """The command with the serving taken out, so that a guard that fails cannot open a port."""
    monkeypatch.setattr("ifcdesign.service.server.serve", lambda *_: pytest.fail("it would have served"))
    monkeypatch.delenv("IFCDESIGN_TOKEN", raising=False)

    def message(*options):
        done = CliRunner().invoke(cli.main, ["serve", "--data", str(tmp_path / "data"), *options])
        assert done.exit_code == 2
        return done.stderr

    return message


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "0", "192.0.2.1", "localhost.example.invalid"])
def test_an_address_that_is_not_loopback_is_refused_without_a_token(refusal, host):
    assert "needs a token" in refusal("--host", host)
    assert "needs a token" in refusal("--host", host, "--token", "")


def test_other_unusable_options_are_refused(refusal, monkeypatch):
    assert "needs a token" in refusal("--allow-host", "office.example.invalid")
    assert "ASCII" in refusal("--token", "salainen ä")
    monkeypatch.setattr(service, "find_spec", lambda name: None)
    assert 'pip install ".[service]"' in refusal()


@pytest.mark.parametrize(
    "header", [None, "Bearer", "Bearer wrong", f"Bearer {TOKEN}x", f"Basic {TOKEN}", b"Bearer \xe4"]
)
def test_a_missing_or_wrong_token_opens_no_route_and_no_file(server, job, header):
    described = server.http.get("/openapi.json").json()["paths"]
    routes = [(method, path.format(id=job["id"], name="tiny.bcf")) for path in described for method in described[path]]
    routes += [("GET", path) for path in ("/", "/page/page.js", "/openapi.json", "/docs", *job["files"].values())]
    for method, path in routes:
        answer = server.stranger.request(method, path, headers={"Authorization": header} if header else {})
        assert (answer.status_code, answer.headers["www-authenticate"]) == (401, "Bearer"), path
    assert server.stranger.get("/", headers={"Host": "localhost:99999"}).status_code == 401
    assert server.job(job["id"]) == job


def test_a_cookie_stands_for_the_token_until_it_runs_out(server, job):
    given_out = server.http.post("/api/session").headers["set-cookie"]
    server.http.cookies.clear()
    assert "HttpOnly" in given_out and "SameSite" in given_out and TOKEN not in given_out
    name, value = given_out.partition(";")[0].split("=")

    def status(cookie):
        return server.stranger.get(job["report"], headers={"Cookie": f"{name}={cookie}"}).status_code

    later = int(time.time()) + 1000
    assert status(value) == 200
    assert {status(each) for each in (session(TOKEN, 1), session("other", later), f"9{value}", TOKEN, "")} == {401}
    assert "set-cookie" not in server.stranger.post("/api/session", headers={"Cookie": f"{name}={value}"}).headers


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:8000"}, 200),
        ({"Host": "[::1]:8000", "Origin": "http://[::1]:8000"}, 200),
        ({"Host": "other.example.invalid"}, 400),
        ({"Host": "127.0.0.1.example.invalid"}, 400),
        ({"Host": "other.example.invalid@127.0.0.1"}, 400),
        ({"Origin": "http://other.example.invalid"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_host_and_origin_must_be_the_servers(server, headers, status):
    assert server.http.get("/api/jobs?limit=1", headers=headers).status_code == status
    assert server.http.post("/api/jobs", headers=headers).status_code == (422 if status == 200 else status)


def test_an_open_server_answers_to_addresses_and_to_its_own_names(tmp_path):
    config = Config("0.0.0.0", 0, tmp_path, TOKEN, ("Office.example.invalid",), 1, 1, 1, 1, 1)

    def ask(host):
        headers = [(b"host", host.encode()), (b"authorization", f"Bearer {TOKEN}".encode())]
        require_access(Request({"type": "http", "headers": headers}), config)

    for host in ("192.0.2.1:8000", "office.example.invalid", socket.gethostname()):
        ask(host)
    with pytest.raises(HTTPException, match="allow-host"):
        ask("other.example.invalid")


@pytest.mark.parametrize("chunked", [False, True])
def test_an_oversized_upload_is_refused_and_leaves_nothing(server, chunked):
    before = set((server.data / "jobs").iterdir())
    head = b'--b\r\nContent-Disposition: form-data; name="model"; filename="big.ifc"\r\n\r\n'
    chunks = [head, *[b"x" * 100_000] * 150, b"\r\n--b--\r\n"]
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    answer = server.http.post("/api/jobs", content=iter(chunks) if chunked else b"".join(chunks), headers=headers)
    assert answer.status_code == 413
    assert "limit of 3 MB" in answer.json()["detail"]
    assert set((server.data / "jobs").iterdir()) == before


def test_the_limit_is_enforced_before_the_upload_ends(server):
    head = (
        f"POST /api/jobs HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {TOKEN}\r\nTransfer-Encoding: chunked\r\n"
        "Content-Type: multipart/form-data; boundary=b\r\n\r\nffffffff\r\n"
        '--b\r\nContent-Disposition: form-data; name="model"; filename="big.ifc"\r\n\r\n'
    )
    with socket.create_connection(("127.0.0.1", server.http.base_url.port), timeout=60) as connection:
        connection.sendall(head.encode() + b"x" * 3_100_000)
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


@pytest.mark.parametrize(
    ("sent", "stored"),
    [
        ("../../../escaped.ifc", "escaped.ifc"),
        ("..\\..\\<img src=x onerror=alert(1)>%2e;'.ifc", "_img src=x onerror=alert(1)_%2e;'.ifc"),
        ("ö" * 400 + ".IFC", "ö" * 60 + ".IFC"),
    ],
    ids=["path", "markup", "long"],
)
def test_a_hostile_file_name_stays_in_its_job(server, sent, stored):
    job = server.run(model=(sent, tiny_model()), forces=("../shapely.py", force_table()))
    assert [each["name"] for each in job["inputs"]] == [stored, "shapely.py.csv"]
    assert server.results(job)["model"]["file"] == stored
    assert server.http.get(job["report"]).status_code == 200
    assert {path.parent.parent.name for path in server.data.parent.rglob(f"{stored[:-4]}.*")} == {job["id"]}


@given(st.text() | st.from_regex(r"(\.\./|\.\.\\|C:| |\.|nul|COM1|\x00|\u202e|\.ifc){0,6}", fullmatch=True))
def test_any_name_is_stored_as_one_plain_file_on_any_system(sent):
    name = stored_name(sent, "model", ["model.ifc"])
    assert re.fullmatch(r'[^. /\\:*?"<>|][^/\\:*?"<>|]*\.(ifc|ifczip|zip)', name, re.IGNORECASE)
    assert name.isprintable() and len(name.encode()) < 140 and name != "model.ifc"
    assert not re.match(r"(nul|com1) *\.", name, re.IGNORECASE) and PureWindowsPath(name).name == name


@pytest.mark.parametrize("name", ["..%2Fin%2Ftiny.ifc", "..%5C..%5C..%5Cjobs.sqlite", "%2e%2e", "tiny.ifc", "a%00"])
def test_only_the_outputs_of_a_job_can_be_fetched(server, job, name):
    assert server.http.get(f"/api/jobs/{job['id']}/files/{name}").status_code == 404
    assert server.http.get(f"/page/{name}").status_code == 404


@pytest.mark.parametrize(
    "entry",
    [
        "annex = 'FOLDER/there.toml'",
        "annex = 'FOLDER/absent.toml'",
        "rule_files = ['../../../../there.toml']",
        "catalogues.steel-grades = 'FOLDER/there.toml'",
        "forces.files.'f.csv'.mapping = 'FOLDER/there.toml'",
    ],
)
def test_a_project_file_cannot_name_a_file_on_the_server_or_learn_if_it_exists(server, entry):
    (server.data.parent / "there.toml").write_text('extends = "fi"\ntitle = "secret"\n', encoding="utf-8")
    project = entry.replace("FOLDER", str(server.data.parent)).encode()
    job = server.run(project=("p.toml", project), forces=("f.csv", force_table()))
    assert job["state"] == "failed"
    assert "cannot name files on the server" in job["error"]


def test_the_confinement_holds_for_a_key_that_nobody_has_told_it_of(tmp_path):
    mine, other = tmp_path / "mine.toml", tmp_path / "other.toml"
    for path in (mine, other):
        path.write_text("a = 1", encoding="utf-8")
    with confined_to([mine]):
        assert read_toml(mine).data == {"a": 1}
        for read in (read_toml, Workbook, open_model):
            with pytest.raises(InputError, match="cannot name files"):
                read(other)
    assert read_toml(other).data == {"a": 1}


def test_every_reader_that_opens_a_file_asks_the_confinement_first():
    unguarded = []
    for path in (ROOT / "ifcdesign" / "read").rglob("*.py"):
        for function in (node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.FunctionDef)):
            code = ast.unparse(function)
            if re.search(r"\.read_(bytes|text)\(|\.open\('r|[ (]open\(|ZipFile\(path", code) and (
                "require_permitted(" not in code
            ):
                unguarded.append(f"{path.name}: {function.name}")
    assert unguarded == ["rules.py: load_rules"]


def test_the_report_is_sandboxed_and_no_page_loads_from_elsewhere(server, job):
    policy = server.http.get(job["report"]).headers["content-security-policy"]
    assert policy.startswith("sandbox ") and "allow-same-origin" not in policy and "default-src 'none'" in policy
    assert server.http.get(job["files"]["tiny.bcf"]).headers["content-disposition"] == 'attachment; filename="tiny.bcf"'
    assert [server.http.get(path).status_code for path in ("/docs", "/redoc")] == [404, 404]


def test_schemathesis_finds_no_server_error_and_no_answer_that_openapi_lacks(server):
    job = server.run()
    schema = schemathesis.openapi.from_dict(server.http.get("/openapi.json").json())
    checks = schemathesis.checks
    checks.load_all_checks()
    wanted = [checks.not_a_server_error, checks.status_code_conformance, checks.response_schema_conformance]
    operations = [found.ok() for found in schema.get_all_operations()]
    assert len(operations) == 7
    for operation in sorted(operations, key=lambda operation: operation.method.upper() == "DELETE"):
        cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode])

        @settings(max_examples=12, suppress_health_check=list(HealthCheck))
        @given(cases, st.booleans())
        def probe(case, of_real_job):
            if of_real_job and "id" in (case.path_parameters or {}):
                case.path_parameters["id"] = job["id"]
            case.call_and_validate(base_url=server.url, headers={"Authorization": f"Bearer {TOKEN}"}, checks=wanted)

        probe()
