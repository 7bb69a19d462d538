"""Weekly revisions of hand-made runs, and the people and programs that work on their BCF files in between."""

import io
import re
import uuid
import zipfile
from contextlib import contextmanager
from dataclasses import replace

from bcf.v2 import model
from bcf.v2.bcfxml import BcfXml
from lxml import etree
from xsdata.models.datatype import XmlDateTime

from ifcdesign.read.bcf import read_bcf
from ifcdesign.structure.issues import IssueSettings
from ifcdesign.structure.options import Options
from ifcdesign.write.bcf import bcf_archive
from ifcdesign.write.topics import with_issues
from ifcdesign.write.topics.record import unpacked
from tests.write.runs import guid, run_of

_SCHEMAS = {
    "bcf.version": "version",
    ".bcfp": "project",
    "markup.bcf": "markup",
    ".bcfv": "visinfo",
    "extensions.xml": "extensions",
    "documents.xml": "documents",
}


class Weeks:
    """Each check takes the file at `path` as its previous one, and replaces it."""

    def __init__(self, folder):
        self.path = folder / "frame.bcf"

    def check(self, *results, settings=None, file=None, findings=(), balances=(), **options):
        """What has become of each member, by its number."""
        run = run_of(*results, **({"file": file} if file else {}))
        run = replace(run, options=Options(**options), findings=findings, balances=balances)
        self.run = with_issues(run, read_bcf(self.path) if self.path.exists() else None, settings or IssueSettings())
        self.path.write_bytes(bcf_archive(self.run))
        numbers = {guid(number): number for number in range(200)}
        changes = self.run.changes.members if self.run.changes else ()
        return {numbers.get(member.global_id): str(member.change) for member in changes}

    @property
    def topics(self):
        return read_bcf(self.path).topics

    def topic(self, number):
        """The topic that follows a member."""
        records = ((topic, unpacked(topic.description)[1]) for topic in self.topics)
        (found,) = (t for t, record in records if record and guid(number) in [one.global_id for one in record.tracks])
        return found

    @contextmanager
    def edited(self, number):
        """A member's topic in bcf-client, which then saves the file."""
        wanted, saved = self.topic(number).guid, self.path.with_name("saved.bcf")
        with BcfXml.load(self.path) as archive:
            yield archive.topics[wanted]
            archive.save(saved)
        saved.replace(self.path)

    def comment(self, number, text):
        with self.edited(number) as handler:
            date = XmlDateTime(2025, 3, 5, 9, 0, 0)
            comment = model.Comment(date=date, author="a@example.com", comment=text, guid=str(uuid.uuid4()))
            handler.comments = [*handler.comments, comment]

    def rewrite(self, pattern, replacement):
        """In every markup, as another program might."""
        files = files_in(self.path.read_bytes())
        markups = {name: files[name].decode() for name in files if name.endswith("markup.bcf")}
        changed = {name: re.sub(pattern, replacement, text, flags=re.DOTALL) for name, text in markups.items()}
        assert changed != markups
        self.path.write_bytes(zip_of(files | changed))

    def set_status(self, status):
        self.rewrite('TopicStatus="[^"]*"', f'TopicStatus="{status}"')


def files_in(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def zip_of(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def assert_valid(content, corpus):
    files = files_in(content)
    folder = corpus / "bcf" / "schemas" / etree.fromstring(files["bcf.version"]).get("VersionId")
    for ending, schema in _SCHEMAS.items():
        if names := [name for name in files if name.endswith(ending)]:
            validator = etree.XMLSchema(file=str(folder / f"{schema}.xsd"))
            for name in names:
                validator.assertValid(etree.fromstring(files[name]))
