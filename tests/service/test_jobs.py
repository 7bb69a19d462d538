"""Jobs through the HTTP interface of a real server."""

import io
import zipfile
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from lxml import etree

from samples.ifc_builder import IfcBuilder, Rectangle
from tests.service.servers import force_table, tiny_model

BARS = b'[[members]]\nselect = "IfcColumn"\nbars = "4T16"\nlinks = "T8-200/120"\n'


def zipped(name, content):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return stream.getvalue()


def topics(server, job):
    (address,) = (address for name, address in job["files"].items() if name.endswith(".bcf"))
    with zipfile.ZipFile(io.BytesIO(server.http.get(address).content)) as archive:
        found = [etree.fromstring(archive.read(name)) for name in archive.namelist() if name.endswith("markup.bcf")]
    return {markup.find("Topic").get("Guid"): markup.find("Topic").get("TopicStatus") for markup in found}


def test_twenty_uploads_at_once_all_finish_and_none_is_mixed_up(server):
    models = {f"C{number}": tiny_model(f"C{number}") for number in range(20)}

    def upload(name):
        parts = {"model": ("same.ifc", models[name]), "forces": ("same.csv", force_table(name)), "project": ("p", BARS)}
        return server.http.post("/api/jobs", files=parts)

    with ThreadPoolExecutor(20) as pool:
        answers = dict(zip(models, pool.map(upload, models), strict=True))
    for name, answer in answers.items():
        assert (answer.status_code, answer.json().keys()) == (202, {"id", "state"})
        job = server.finished(answer.json()["id"])
        results = server.results(job)
        assert [(member["name"], member["forces_from"]) for member in results["members"]] == [(name, "table")]
        assert job["summary"] == results["summary"]
        assert {"same.checked.ifc", "same.bcf", "same.results.json", "same.html"} <= job["files"].keys()
    listed = server.http.get("/api/jobs", params={"limit": 20}).json()
    assert {job["id"] for job in listed} == {answer.json()["id"] for answer in answers.values()}


def test_a_zipped_model_takes_a_workbook_and_two_tables_of_one_name(server):
    model = IfcBuilder()
    model.storey("1", 0)
    for x, name in enumerate("ABC"):
        model.column(name, (4000 * x, 0, 0), (4000 * x, 0, 3000), Rectangle(380, 380), material="C30/37")
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (("member", "combination", "N_kN"), ("C", "ULS", -500)):
        book.active.append(row)
    book.save(saved)
    job = server.run(
        model=("Talo ä #1.ifczip", zipped("inner.ifc", model.file.to_string())),
        forces=[("f.csv", force_table("A")), ("F.csv", force_table("B")), ("f.xlsx", saved.getvalue())],
        project=("project.toml", BARS),
    )
    assert [member["forces_from"] for member in server.results(job)["members"]] == ["table"] * 3
    assert "Talo ä #1.checked.ifc" in job["files"]


def test_no_output_shows_a_path_of_the_server(server):
    job = server.run(project=("office.toml", b'[[members]]\nselect = "Name=nothing"\ncover_mm = 30\n'))
    assert any(warning["message"].startswith("office.toml, line 2") for warning in server.results(job)["warnings"])
    for address in job["files"].values():
        assert server.data.parent.name.encode() not in server.http.get(address).raise_for_status().content


@pytest.mark.parametrize(
    ("files", "start"),
    [
        ({"model": ("C:\\Työt\\hall.ifc", b"no model")}, "hall.ifc: This is not an IFC file."),
        ({"project": ("my project.toml", b"anex = 'fi'")}, "my project.toml, line 1"),
    ],
)
def test_bad_input_fails_the_job_with_the_name_that_the_user_knows(server, files, start):
    job = server.run(**files)
    assert (job["state"], job["files"], job["summary"]) == ("failed", {}, None)
    assert job["error"].startswith(start)


def test_a_revision_carries_on_the_issues_and_what_it_does_not_replace(server):
    first = server.run({"annex": "en"}, forces=("f.csv", force_table(load_kN=9000)), project=("p.toml", BARS))
    broken = server.run({"revises": first["id"]}, model=("cut.ifc", tiny_model()[:500]))
    assert broken["state"] == "failed"
    assert server.http.delete(f"/api/jobs/{first['id']}/files/tiny.bcf").status_code == 405
    opened = topics(server, first)
    assert server.http.delete(f"/api/jobs/{first['id']}").status_code == 204
    assert not (server.data / "jobs" / first["id"]).exists()

    second = server.run({"revises": broken["id"]}, model=("b.ifc", tiny_model()), forces=("g.csv", force_table()))
    assert server.results(second)["annex"]["id"] == "en"
    assert {(each["name"], each["kept"]) for each in second["inputs"]} == {
        ("b.ifc", False), ("g.csv", False), ("p.toml", True), ("tiny.bcf", True)
    }  # fmt: skip
    assert second["changes"]["fixed"] == 1
    closed = topics(server, second)
    assert closed.keys() == opened.keys()
    assert "Closed" in set(closed.values()) - set(opened.values())


def test_a_new_project_file_ends_the_form_of_the_earlier_job(server):
    broken = {"model": ("empty.ifc", b"")}
    first = server.run({"annex": "en", "category": "A", "imposed_kPa": "2,5", "lang": "fi"}, **broken)

    def settings(form, **files):
        job = server.run({"revises": first["id"], **form}, **broken, **files)
        return {key: value for key, value in job["settings"].items() if value is not None}

    assert settings({}) == {"annex": "en", "category": "A", "imposed_kPa": 2.5, "lang": "fi"}
    assert settings({"category": "E1"}) == {"annex": "en", "category": "E1", "lang": "fi"}
    assert settings({}, project=("p.toml", b"")) == {"lang": "fi"}


def test_the_form_wins_over_the_project_but_leaves_its_floors_their_loads(server):
    model = IfcBuilder()
    corners = [(0, 0), (4000, 0), (4000, 4000), (0, 4000)]
    for storey, name in enumerate(("store", "flat", "roof")):
        base = 3200 * storey
        model.storey(name, base)
        for x, y in corners:
            model.column(f"{name} {x} {y}", (x, y, base), (x, y, base + 3000), Rectangle(380, 380), material="C30/37")
        model.slab(name, corners, base + 3200, 200, material="C30/37")
    project = (
        b'annex = "fi"\n[site]\nsnow_kPa = 1\n[[floors]]\nselect = "IfcSlab, Name=store"\ncategory = "E1"\n' + BARS
    )
    form = {"annex": "en", "snow_kPa": "3", "category": "A", "imposed_kPa": "2,25", "finishes_kPa": "0.5"}
    job = server.run(form, model=("m.ifc", model.file.to_string().encode()), project=("p.toml", project))
    results = server.results(job)
    loads = {}
    for member in (member for member in results["members"] if member["name"].startswith("store ")):
        for case, forces in member["loads"].items():
            loads[case] = loads.get(case, 0) - forces["N_kN"]
    # By hand, on 16 m²: 7.5 kPa of storage, the form's 2.25 kPa in the flat, and 0.8 × 3 kPa of snow on the roof.
    assert sorted(load for case, load in loads.items() if case[0] == "Q") == pytest.approx([36, 120], rel=0.01)
    assert loads["S"] == pytest.approx(38.4, rel=0.01)
    assert "Floor finishes and light partitions are taken as 0.5 kPa." in str(results)
    assert (results["annex"]["id"], [each["name"] for each in results["annex"]["overrides"]]) == ("en", ["q_k_kPa"])


@pytest.mark.parametrize(
    ("form", "files", "status", "words"),
    [
        ({"snow_kPa": "1,200"}, {}, 422, "snow_kPa"),
        ({"wind_m_s": "nan"}, {}, 422, "wind_m_s"),
        ({"imposed_kPa": "-1"}, {}, 422, "imposed_kPa"),
        ({"annex": "rules/annexes/fi.toml"}, {}, 422, "annex"),
        ({"project": "project.toml"}, {}, 422, "project: This is text, not a file"),
        ({"revises": "../jobs"}, {}, 422, "revises"),
        ({"revises": "0" * 32}, {}, 404, "no such job"),
        ({}, {"force": ("f.csv", b"")}, 422, "force"),
        ({}, {"model": []}, 422, "model"),
        ({}, {"model": [("a.ifc", b""), ("b.ifc", b"")]}, 422, "only one"),
    ],
)
def test_a_wrong_field_is_refused_by_name(server, form, files, status, words):
    answer = server.post(form, **files)
    assert answer.status_code == status
    assert words in answer.json()["detail"]


def test_fields_that_a_browser_leaves_blank_are_not_given(server):
    parts = [
        ('name="model"; filename="m.ifc"', "x"),
        *((f'name="{role}"; filename=""', "") for role in ("forces", "project", "previous")),
        *((f'name="{field}"', "") for field in ("annex", "snow_kPa", "revises")),
    ]
    body = "".join(f"--b\r\nContent-Disposition: form-data; {head}\r\n\r\n{text}\r\n" for head, text in parts)
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    answer = server.http.post("/api/jobs", content=f"{body}--b--\r\n", headers=headers).raise_for_status()
    assert [each["name"] for each in server.finished(answer.json()["id"])["inputs"]] == ["m.ifc"]
