import random
import zipfile
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from bcf.bcfxml import load
from lxml import etree

from ifcdesign.read.bcf import package, read_bcf
from ifcdesign.structure.issues import IssueSettings
from ifcdesign.structure.problems import InputError
from ifcdesign.write.bcf.archive import zipped
from ifcdesign.write.bcf.keeping import conversion_notices
from ifcdesign.write.topics import with_issues
from tests.support.issues import Weeks, assert_valid, files_in, zip_of
from tests.write.runs import guid, result, run_of, unchecked

TOPIC, OTHER = "0b0b0b0b-1111-4111-8111-00000000000a", "0b0b0b0b-1111-4111-8111-00000000000b"
WHEN = "2025-03-05T09:00:00+02:00"
TIME = datetime(2025, 3, 4, tzinfo=UTC)


def points(*tags):
    return "".join(f"<{tag}><X>1.5</X><Y>{number}</Y><Z>-2E-3</Z></{tag}>" for number, tag in enumerate(tags))


# Every field of BCF 2.1, written from its schemas.
FULL = {
    "bcf.version": '<Version VersionId="2.1"/>',
    "sketch.pdf": "a document",
    "office/readme.txt": "a file at the root",
    f"{TOPIC}/notes.txt": "a file of the topic",
    f"{TOPIC}/snapshot.png": "a picture",
    f"{TOPIC}/markup.bcf": f"""<Markup><Header><File IfcProject="{guid(1)}" isExternal="true"><Filename>a.ifc</Filename>
        <Date>{WHEN}</Date><Reference>models/a.ifc</Reference></File></Header>
        <Topic Guid="{TOPIC}" TopicType="Clash" TopicStatus="Offen"><ReferenceLink>urn:x</ReferenceLink>
        <Title>Duct &amp; &lt;beam&gt;</Title><Priority>Hoch</Priority><Index>7</Index>
        <Labels>A</Labels><Labels>B</Labels>
        <CreationDate>{WHEN}</CreationDate><CreationAuthor>a</CreationAuthor><ModifiedDate>{WHEN}</ModifiedDate>
        <ModifiedAuthor>b</ModifiedAuthor><DueDate>{WHEN}</DueDate><AssignedTo>c</AssignedTo><Stage>Design</Stage>
        <Description>Two
        lines</Description><BimSnippet SnippetType="JSON" isExternal="false"><Reference>notes.txt</Reference>
        <ReferenceSchema>urn:s</ReferenceSchema></BimSnippet>
        <DocumentReference Guid="{OTHER}" isExternal="false"><ReferencedDocument>../sketch.pdf</ReferencedDocument>
        <Description>Sketch</Description></DocumentReference><RelatedTopic Guid="{OTHER}"/></Topic>
        <Comment Guid="{OTHER}"><Date>{WHEN}</Date><Author>a</Author><Comment>Hei</Comment><Viewpoint Guid="{OTHER}"/>
        <ModifiedDate>{WHEN}</ModifiedDate><ModifiedAuthor>b</ModifiedAuthor></Comment>
        <Viewpoints Guid="{OTHER}"><Viewpoint>viewpoint.bcfv</Viewpoint><Snapshot>snapshot.png</Snapshot>
        <Index>1</Index></Viewpoints></Markup>""",
    f"{TOPIC}/viewpoint.bcfv": f"""<VisualizationInfo Guid="{OTHER}"><Components><ViewSetupHints SpacesVisible="true"/>
        <Selection><Component IfcGuid="{guid(2)}"><OriginatingSystem>CAD</OriginatingSystem>
        <AuthoringToolId>12</AuthoringToolId></Component></Selection>
        <Visibility DefaultVisibility="false"><Exceptions><Component IfcGuid="{guid(3)}"/></Exceptions></Visibility>
        <Coloring><Color Color="00FF00"><Component IfcGuid="{guid(4)}"/></Color></Coloring></Components>
        <PerspectiveCamera>{points("CameraViewPoint", "CameraDirection", "CameraUpVector")}
        <FieldOfView>50</FieldOfView></PerspectiveCamera><Lines><Line>{points("StartPoint", "EndPoint")}</Line></Lines>
        <ClippingPlanes><ClippingPlane>{points("Location", "Direction")}</ClippingPlane></ClippingPlanes>
        <Bitmap><Bitmap>PNG</Bitmap><Reference>snapshot.png</Reference>{points("Location", "Normal", "Up")}
        <Height>2</Height></Bitmap></VisualizationInfo>""",
}
MARKUP, VIEWPOINT = f"{TOPIC}/markup.bcf", f"{TOPIC}/viewpoint.bcfv"


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "in.bcf"
        path.write_bytes(content if isinstance(content, bytes) else zip_of(content))
        return read_bcf(path)

    return read


def carried(archive, version):
    return zipped(with_issues(run_of(), archive, IssueSettings()).issues, version, TIME)


def values_in(files):
    """Every text and attribute of the markups and viewpoints, and every other file of a topic."""
    values = set()
    for name, content in files.items():
        if name.endswith((".bcf", ".bcfv", ".original")):
            for element in etree.fromstring(content).iter("*"):
                values |= {value for key, value in element.items() if "chemaLocation" not in key}
                if element.tag not in ("Viewpoint", "Snapshot", "ReferencedDocument"):
                    values.add((element.text or "").strip())
        elif "/" in name or name.endswith(".pdf"):
            values.add(content)
    return values - {"", "true", "false"}


def test_every_field_survives_a_trip_through_version_3(read):
    first = read(FULL)
    assert not [*conversion_notices(first, "2.1"), *conversion_notices(first, "3.0")]
    assert files_in(carried(first, "2.1"))[VIEWPOINT] == FULL[VIEWPOINT].encode()
    back = files_in(carried(read(carried(first, "3.0")), "2.1"))
    assert values_in(back) == values_in(files_in(zip_of(FULL)))
    assert [document.content for document in read(zip_of(back)).documents] == [b"a document"]


def test_bcf_client_reads_our_version_3(tmp_path):
    weeks = Weeks(tmp_path)
    weeks.path.write_bytes(zip_of(FULL))
    weeks.check(result(1.2), bcf_version="3.0")
    with load(weeks.path) as archive:
        theirs, ours = archive.topics.values()
        assert (archive.version.version_id, theirs.comments[0].comment) == ("3.0", "Hei")
        assert list(archive.documents.documents.values()) == [b"a document"]
        assert [view.get_selected_guids() for view in ours.viewpoints.values()] == [[guid(0)]]


def test_what_a_version_cannot_hold_is_named_and_kept(read):
    markup = (
        FULL[MARKUP].replace("<Stage>", "<Milestone>M3</Milestone><Stage>").replace(f"<DueDate>{WHEN}", "<DueDate>soon")
    )
    viewpoint = FULL[VIEWPOINT].replace(">50<", ">70<")
    archive = read(FULL | {MARKUP: markup, VIEWPOINT: viewpoint})
    (notice,) = conversion_notices(archive, "2.1")
    assert "DueDate, Milestone, FieldOfView." in notice.message
    once = carried(archive, "2.1")
    assert {markup.encode(), viewpoint.encode()} <= set(files_in(once).values())
    assert carried(read(once), "2.1") == once


def test_an_archive_zipped_by_hand_on_windows(read):
    files = {f"issues/{name}".replace("/", "\\").replace(TOPIC, TOPIC.upper()): text for name, text in FULL.items()}
    assert read(files).topics == read(FULL).topics


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "no zip archive"),
        (b"ISO-10303-21;", "no zip archive"),
        (zip_of(FULL)[:-40], "no zip archive"),
        (zip_of({"xl/workbook.xml": "<a/>"}), "not a BCF file"),
        (zip_of(FULL | {"../outside.txt": "x"}), "no name of a file inside"),
        (zip_of(FULL | {"C:/outside.txt": "x"}), "no name of a file inside"),
        (zip_of(FULL, zipfile.ZIP_BZIP2), "unusual way"),
        (zip_of(FULL | {MARKUP: "<Markup>\n<Topic>"}), "broken at line 2"),
        (zip_of(FULL | {MARKUP: "<Markup/>"}), "no Topic"),
        (
            zip_of(FULL | {MARKUP: '<!DOCTYPE m [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><Markup>&b;</Markup>'}),
            "entities",
        ),
        (zip_of(FULL | {VIEWPOINT: " " * 10_000_001}), "limit of 10 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_archive_gets_one_clear_error(read, content, words):
    with pytest.raises(InputError, match=rf"in\.bcf.*{words}"):
        read(content)


def test_an_archive_that_unpacks_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(package, "MOST_BYTES", 100_000)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read(FULL | {"zeros": bytes(200_000)})


def test_a_missing_file_and_a_folder(tmp_path):
    for path, words in ((tmp_path / "none.bcf", "no such file"), (tmp_path, "a folder")):
        with pytest.raises(InputError, match=words):
            read_bcf(path)


def mutants(count):
    """Archives with damaged bytes, and with elements dropped, doubled, moved or given odd values."""
    chance = random.Random(8)
    odd = [
        "",
        " ",
        "NaN",
        "1e999",
        "-1",
        "2025-13-45",
        "2025-01-01",
        "../..",
        "markup.bcf",
        "柱",
        "9" * 30,
        OTHER.upper(),
    ]
    ours = with_issues(run_of(result(1.2)), None, IssueSettings()).issues
    whole = files_in(zipped(ours, "2.1", TIME)) | files_in(zip_of(FULL))
    for number in range(count):
        files = dict(whole)
        for name in (name for name in files if name.endswith((".bcf", ".bcfv"))):
            root = etree.fromstring(files[name])
            for element in chance.sample(list(root.iter())[1:], 4):
                action = chance.randrange(4)
                if action == 0:
                    element.getparent().remove(element)
                elif action == 1:
                    chance.choice([root, element.getparent()]).append(etree.fromstring(etree.tostring(element)))
                elif element.attrib:
                    element.set(chance.choice(element.keys()), chance.choice(odd))
                else:
                    element.text = chance.choice([*odd, (element.text or "")[:-30]])
            files[name] = etree.tostring(root)
        content = bytearray(zip_of(files))
        for _ in range(3 * (number % 4 == 0)):
            content[chance.randrange(len(content))] = chance.randrange(256)
        yield bytes(content)


def readable(read, count):
    for content in mutants(count):
        try:
            yield read(content)
        except InputError:
            continue


def test_any_damage_gives_a_result_or_an_input_error(read):
    archives = list(readable(read, 60))
    assert 30 < len(archives) < 60
    for archive in archives:
        issues = with_issues(run_of(result(1.3)), archive, IssueSettings()).issues
        assert len(read(zipped(issues, "3.0", TIME)).topics) >= len(archive.topics)


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_what_we_write_passes_the_schemas_whatever_we_read(read, corpus, version, tmp_path):
    for archive in (read(FULL), *readable(read, 60)):
        assert_valid(carried(archive, version), corpus)
    weeks = Weeks(tmp_path)
    bodiless = replace(result(2), member=replace(result(2).member, body=None))
    for results in ([bodiless], [result(1.2, 1), result(1.3, 2), unchecked(3)], [result(0.5, 1), result(1.4, 2)]):
        weeks.check(*results, bcf_version=version, group=True, settings=IssueSettings("a", "b", due_days=3))
        assert_valid(weeks.path.read_bytes(), corpus)


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_the_published_examples_are_carried_with_nothing_lost(corpus, version):
    examples = sorted((corpus / "bcf" / "examples").glob("*.bcf*"))
    assert len(examples) >= 11
    for example in examples:
        written = carried(read_bcf(example), version)
        assert_valid(written, corpus)
        assert values_in(files_in(example.read_bytes())) <= values_in(files_in(written)), example.name
