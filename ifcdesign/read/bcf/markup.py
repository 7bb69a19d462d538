"""One topic: its markup, with the viewpoints and documents that it names."""

import posixpath
from collections.abc import Iterator
from dataclasses import replace

from ifcdesign.read.bcf.fields import Element, Fields, guid_from
from ifcdesign.read.bcf.package import Package
from ifcdesign.read.bcf.viewpoint import read_viewpoint
from ifcdesign.read.typed import shown
from ifcdesign.structure.issues import Comment, Document, DocumentReference, ModelReference, Snippet, Topic, TopicView
from ifcdesign.structure.problems import InputError

# For what the schemas require and a file leaves out.
_NOBODY, _UNTITLED, _NO_DATE = "unknown", "Untitled", "1970-01-01T00:00:00Z"


class TopicReader:
    """`documents` gains those that a BCF 2 topic names by their path."""

    def __init__(self, package: Package, name: str, documents: dict[str, Document]) -> None:
        self._package, self._name, self._documents = package, name, documents
        self._folder = posixpath.dirname(name)
        self._root = package.xml(name)
        self._fields = Fields(self._root)

    def read(self, viewpoint_files: list[str]) -> Topic:
        root, fields, topic = self._root, self._fields, self._root.find("Topic")
        if topic is None:
            raise InputError(self._package.path, "There is no Topic.", "Export the issues again.", shown(self._name))
        created = fields.date(topic, "CreationDate") or _NO_DATE
        comments = (*root.iterfind("Comment"), *topic.iterfind("Comments/Comment"))
        related = (*topic.iterfind("RelatedTopic"), *topic.iterfind("RelatedTopics"), *topic.iterfind("*/RelatedTopic"))
        # BCF 2.0 may have the status only on the comments.
        spoken = [text for comment in comments if (text := comment.findtext("VerbalStatus", "").strip())]
        read = Topic(
            guid=fields.guid(topic) or guid_from(self._folder),
            title=fields.text(topic, "Title") or _UNTITLED,
            created=created,
            author=fields.text(topic, "CreationAuthor") or _NOBODY,
            kind=fields.text(topic, "@TopicType"),
            status=fields.text(topic, "@TopicStatus") or "".join(spoken[-1:]),
            priority=fields.text(topic, "Priority"),
            index=fields.index(topic),
            labels=fields.texts(topic, "Labels", "Labels/Label"),
            modified=fields.date(topic, "ModifiedDate"),
            modifier=fields.text(topic, "ModifiedAuthor"),
            due=fields.date(topic, "DueDate"),
            assignee=fields.text(topic, "AssignedTo"),
            stage=fields.text(topic, "Stage"),
            description=fields.text(topic, "Description"),
            server_id=fields.text(topic, "@ServerAssignedId"),
            links=fields.texts(topic, "ReferenceLink", "ReferenceLinks/ReferenceLink"),
            related=tuple(filter(None, map(fields.guid, related))),
            snippet=self._snippet(topic.find("BimSnippet")),
            documents=tuple(self._references(topic)),
            models=tuple(map(self._model, root.iterfind("Header//File"))),
            comments=tuple(self._comment(comment, number, created) for number, comment in enumerate(comments)),
            views=tuple(self._views(viewpoint_files)),
            source=self._package.take(self._name),
        )
        return replace(read, flaws=fields.flaws)

    def _comment(self, comment: Element, number: int, created: str) -> Comment:
        fields, view = self._fields, comment.find("Viewpoint")
        for own_topic in comment.iterfind("Topic"):
            fields.guid(own_topic)
        return Comment(
            fields.guid(comment) or guid_from(f"{self._name}/comment/{number}"),
            fields.date(comment, "Date") or created,
            fields.text(comment, "Author") or _NOBODY,
            fields.text(comment, "Comment"),
            "" if view is None else fields.guid(view),
            fields.date(comment, "ModifiedDate"),
            fields.text(comment, "ModifiedAuthor"),
        )

    def _model(self, file: Element) -> ModelReference:
        fields = self._fields
        return ModelReference(
            fields.text(file, "Filename"),
            fields.date(file, "Date"),
            fields.global_id(file, "@IfcProject"),
            fields.global_id(file, "@IfcSpatialStructureElement"),
            fields.text(file, "Reference"),
            fields.flag(file, "@IsExternal", True),
        )

    def _snippet(self, snippet: Element | None) -> Snippet | None:
        if snippet is None:
            return None
        kind, reference, schema = (
            self._fields.text(snippet, n) for n in ("@SnippetType", "Reference", "ReferenceSchema")
        )
        external = self._fields.flag(snippet, "@IsExternal", False)
        return (
            Snippet(kind or _NOBODY, reference or _NOBODY, schema or _NOBODY, external) if kind or reference else None
        )

    def _references(self, topic: Element) -> Iterator[DocumentReference]:
        fields = self._fields
        for number, element in enumerate(topic.iter("DocumentReference", "DocumentReferences")):
            if element.find("DocumentReference") is not None or not len(element):
                continue
            document = fields.guid(element, "DocumentGuid")
            url = fields.text(element, "Url") or fields.text(element, "ReferencedDocument")
            if not fields.flag(element, "@IsExternal", False) and url and (path := self._path(url)):
                document, url = guid_from(f"document/{path}"), ""
                content = self._package.take(path)
                self._documents[document] = Document(document, posixpath.basename(path), content, path=path)
            guid = fields.guid(element) or guid_from(f"{self._name}/document/{number}")
            yield DocumentReference(guid, document, url, fields.text(element, "Description"))

    def _views(self, viewpoint_files: list[str]) -> Iterator[TopicView]:
        fields, named = self._fields, set()
        entries = (*self._root.iterfind("Viewpoints"), *self._root.iterfind("Topic/Viewpoints/ViewPoint"))
        for number, entry in enumerate(entries):
            viewpoint, snapshot = (self._named(entry, tag) for tag in ("Viewpoint", "Snapshot"))
            named.add(viewpoint)
            guid = fields.guid(entry) or guid_from(f"{self._name}/view/{number}")
            yield self._view(guid, viewpoint, snapshot, fields.index(entry))
        # The oldest files do not list their viewpoint.
        for name in (name for name in viewpoint_files if name not in named):
            snapshot = None if entries else self._path("snapshot.png")
            yield self._view(guid_from(name), name, snapshot, "")

    def _view(self, guid: str, name: str | None, snapshot: str | None, index: str) -> TopicView:
        viewpoint = None
        if name:
            root = self._package.xml(name)
            fields = Fields(root)
            viewpoint = read_viewpoint(root, fields, guid, self._package.take(name))
            for flaw in fields.flaws:
                self._fields.unfit(flaw)
        picture = self._package.take(snapshot) if snapshot else b""
        names = posixpath.basename(name or ""), posixpath.basename(snapshot or "")
        return TopicView(guid, viewpoint, picture, *names, index)

    def _named(self, entry: Element, tag: str) -> str | None:
        written = self._fields.text(entry, tag)
        path = self._path(written) if written else None
        if written and not path:
            self._fields.unfit(f"a missing {tag}")
        return path

    def _path(self, written: str) -> str | None:
        """A file of the archive, named from the topic's folder or from the root."""
        name = written.strip().replace("\\", "/")
        found = self._package.find(posixpath.normpath(posixpath.join(self._folder, name)))
        return found or self._package.find(name.lstrip("/"))
