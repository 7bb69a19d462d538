"""A BCF file of version 2.0, 2.1 or 3.0, as any program wrote it."""

import posixpath
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ifcdesign.read.bcf.fields import Fields, guid_from
from ifcdesign.read.bcf.markup import TopicReader
from ifcdesign.read.bcf.package import Package
from ifcdesign.structure.issues import CHOICES, Archive, Document, Topic
from ifcdesign.structure.problems import InputError


def read_bcf(path: Path) -> Archive:
    package = Package(path)
    markups = [name for name in package.rest() if name.lower().endswith("/markup.bcf")]
    if not markups and not package.find("bcf.version"):
        problem = "This is a zip archive, but not a BCF file: it has no bcf.version and no topics."
        raise InputError(path, problem, "Give the .bcf file of the last revision.")
    package.take("bcf.version")
    project_id, project_name, schema = _project(package)
    choices = _choices(package, schema)
    documents = {document.guid: document for document in _documents(package)}
    topics = _topics(package, markups, documents)
    own: defaultdict[str, dict[str, bytes]] = defaultdict(dict)
    for name, content in package.rest().items():
        folder, _, rest = name.partition("/")
        own[folder if folder in topics and rest else ""][rest if folder in topics and rest else name] = content
    read = tuple(replace(topic, files=own[folder]) for folder, topic in topics.items())
    return Archive(path.name, read, project_id, project_name, choices, tuple(documents.values()), own[""])


def _topics(package: Package, markups: list[str], documents: dict[str, Document]) -> dict[str, Topic]:
    """By their folders."""
    viewpoints = defaultdict(list)
    for name in package.rest():
        if name.lower().endswith(".bcfv"):
            viewpoints[posixpath.dirname(name)].append(name)
    topics, guids = {}, set()
    for name in markups:
        folder = posixpath.dirname(name)
        topic = TopicReader(package, name, documents).read(viewpoints[folder])
        if topic.guid in guids:
            topic = replace(topic, guid=guid_from(name), flaws=(*topic.flaws, "a repeated Guid"))
        guids.add(topic.guid)
        topics[name if folder in topics else folder] = topic
    return topics


def _project(package: Package) -> tuple[str, str, str]:
    if not package.find("project.bcfp"):
        return "", "", ""
    root = package.xml("project.bcfp")
    fields, project = Fields(root), root.find("Project")
    schema = fields.text(root, "ExtensionSchema").strip()
    return (
        ("", "", schema)
        if project is None
        else (fields.text(project, "@ProjectId"), fields.text(project, "Name"), schema)
    )


def _choices(package: Package, schema: str) -> dict[str, tuple[str, ...]]:
    found: defaultdict[str, list[str]] = defaultdict(list)
    for name in dict.fromkeys(filter(None, map(package.find, (schema, "extensions.xsd", "extensions.xml")))):
        root = package.xml(name)
        for key, (group, item) in CHOICES.items():
            found[key] += [
                value.get("value", "") for value in root.iterfind(f".//simpleType[@name='{key}']/*/enumeration")
            ]
            found[key] += [value.text or "" for value in root.iterfind(f"{group}/{item}")]
    return {key: tuple(value for value in values if value.strip()) for key, values in found.items()}


def _documents(package: Package) -> Iterator[Document]:
    if not package.find("documents.xml"):
        return
    root = package.xml("documents.xml")
    fields = Fields(root)
    for entry in root.iter("Document"):
        guid = fields.guid(entry) or guid_from(fields.text(entry, "Filename"))
        content = package.take(f"documents/{fields.text(entry, '@Guid')}")
        yield Document(guid, fields.text(entry, "Filename") or guid, content, fields.text(entry, "Description"))
