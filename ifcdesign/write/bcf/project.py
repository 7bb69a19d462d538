"""The files at the root of an archive: its version, its project, the values in use and its documents."""

import re
from collections.abc import Iterator

from lxml.builder import ElementMaker

from ifcdesign.structure.issues import CHOICES, Archive, Document
from ifcdesign.structure.options import BcfVersion
from ifcdesign.write.bcf.elements import Element, node, optional, required, wrapped, xml
from ifcdesign.write.bcf.markup import ANY_STATUS, ANY_TYPE

_EXTENSIONS = "extensions.xsd"
_XSD = "http://www.w3.org/2001/XMLSchema"


def root_files(archive: Archive, version: BcfVersion) -> Iterator[tuple[str, bytes]]:
    project = node("Project", optional("Name", archive.project_name), ProjectId=archive.project_id)
    choices = _choices(archive)
    if version == "2.1":
        yield "bcf.version", xml(node("Version", required("DetailedVersion", version), VersionId=version))
        yield "project.bcfp", xml(node("ProjectExtension", project, required("ExtensionSchema", _EXTENSIONS)))
        yield _EXTENSIONS, xml(_extension_schema(choices))
    else:
        lists = (wrapped(group, (required(item, v) for v in choices[key])) for key, (group, item) in CHOICES.items())
        yield "bcf.version", xml(node("Version", VersionId=version))
        yield "project.bcfp", xml(node("ProjectInfo", project))
        yield "extensions.xml", xml(node("Extensions", *lists))
        if archive.documents:
            yield "documents.xml", xml(node("DocumentInfo", node("Documents", *map(_document, archive.documents))))
    for document in archive.documents:
        yield document_path(document, version), document.content


def document_path(document: Document, version: BcfVersion) -> str:
    if version == "3.0":
        return f"documents/{document.guid}"
    name = re.sub(r'[\\/:*?"<>|\s]+', " ", document.name)[-200:].strip(". ")
    return document.path or f"documents/{document.guid}/{name or 'document'}"


def _document(document: Document) -> Element:
    texts = required("Filename", document.name), optional("Description", document.description)
    return node("Document", *texts, Guid=document.guid)


def _choices(archive: Archive) -> dict[str, list[str]]:
    found = {key: list(archive.choices.get(key, ())) for key in CHOICES}
    for topic in archive.topics:
        found["TopicType"].append(topic.kind or ANY_TYPE)
        found["TopicStatus"].append(topic.status or ANY_STATUS)
        found["Priority"].append(topic.priority)
        found["TopicLabel"] += topic.labels
        found["UserIdType"] += [topic.author, topic.modifier, topic.assignee]
        found["UserIdType"] += [user for comment in topic.comments for user in (comment.author, comment.modifier)]
        found["SnippetType"].append(topic.snippet.kind if topic.snippet else "")
        found["Stage"].append(topic.stage)
    return {key: list(filter(None, dict.fromkeys(values))) for key, values in found.items()}


def _extension_schema(choices: dict[str, list[str]]) -> Element:
    xs = ElementMaker(namespace=_XSD, nsmap={"xs": _XSD})
    # The schema of 2.1 has no SnippetType to redefine.
    types = (
        xs.simpleType(xs.restriction(*(xs.enumeration(value=value) for value in values), base=name), name=name)
        for name, values in choices.items()
        if values and name != "SnippetType"
    )
    return xs.schema(xs.redefine(*types, schemaLocation="markup.xsd"))
