"""The markup of one topic."""

from collections.abc import Mapping

from ifcdesign.structure.issues import Comment, DocumentReference, ModelReference, Snippet, Topic, TopicView
from ifcdesign.structure.options import BcfVersion
from ifcdesign.write.bcf.elements import Element, flag, node, optional, required, wrapped

# BCF 3.0 requires both.
ANY_TYPE, ANY_STATUS = "Issue", "Open"


def markup(topic: Topic, version: BcfVersion, document_paths: Mapping[str, str]) -> Element:
    return _markup_3(topic) if version == "3.0" else _markup_2(topic, document_paths)


def _markup_2(topic: Topic, document_paths: Mapping[str, str]) -> Element:
    return node(
        "Markup",
        wrapped("Header", (_model(model, "isExternal") for model in topic.models)),
        node(
            "Topic",
            *(required("ReferenceLink", link) for link in topic.links),
            *_heading(topic),
            *(required("Labels", label) for label in topic.labels),
            *_facts(topic),
            _snippet(topic.snippet, "isExternal"),
            *(_reference_2(reference, document_paths) for reference in topic.documents),
            *(node("RelatedTopic", Guid=guid) for guid in topic.related),
            Guid=topic.guid,
            TopicType=topic.kind,
            TopicStatus=topic.status,
        ),
        *(_comment(comment, required("Comment", comment.text)) for comment in topic.comments),
        *(_view("Viewpoints", view) for view in topic.views),
    )


def _markup_3(topic: Topic) -> Element:
    return node(
        "Markup",
        wrapped("Header", [wrapped("Files", (_model(model, "IsExternal") for model in topic.models))]),
        node(
            "Topic",
            wrapped("ReferenceLinks", (required("ReferenceLink", link) for link in topic.links)),
            *_heading(topic),
            wrapped("Labels", (required("Label", label) for label in topic.labels)),
            *_facts(topic),
            _snippet(topic.snippet, "IsExternal"),
            wrapped("DocumentReferences", map(_reference_3, topic.documents)),
            wrapped("RelatedTopics", (node("RelatedTopic", Guid=guid) for guid in topic.related)),
            wrapped("Comments", (_comment(comment, optional("Comment", comment.text)) for comment in topic.comments)),
            wrapped("Viewpoints", (_view("ViewPoint", view) for view in topic.views)),
            Guid=topic.guid,
            ServerAssignedId=topic.server_id,
            TopicType=topic.kind or ANY_TYPE,
            TopicStatus=topic.status or ANY_STATUS,
        ),
    )


def _heading(topic: Topic) -> list[Element | None]:
    return [required("Title", topic.title), optional("Priority", topic.priority), optional("Index", topic.index)]


def _facts(topic: Topic) -> list[Element | None]:
    return [
        required("CreationDate", topic.created),
        required("CreationAuthor", topic.author),
        optional("ModifiedDate", topic.modified),
        optional("ModifiedAuthor", topic.modifier),
        optional("DueDate", topic.due),
        optional("AssignedTo", topic.assignee),
        optional("Stage", topic.stage),
        optional("Description", topic.description),
    ]


def _model(model: ModelReference, external: str) -> Element:
    return node(
        "File",
        optional("Filename", model.name),
        optional("Date", model.date),
        optional("Reference", model.reference),
        IfcProject=model.project,
        IfcSpatialStructureElement=model.place,
        **{external: flag(model.external)},
    )


def _snippet(snippet: Snippet | None, external: str) -> Element | None:
    if snippet is None:
        return None
    parts = required("Reference", snippet.reference), required("ReferenceSchema", snippet.schema)
    return node("BimSnippet", *parts, SnippetType=snippet.kind, **{external: flag(snippet.external)})


def _reference_2(reference: DocumentReference, paths: Mapping[str, str]) -> Element:
    path = paths.get(reference.document)
    return node(
        "DocumentReference",
        optional("ReferencedDocument", f"../{path}" if path else reference.url or reference.document),
        optional("Description", reference.description),
        Guid=reference.guid,
        isExternal=flag(not path),
    )


def _reference_3(reference: DocumentReference) -> Element:
    target = required("DocumentGuid", reference.document) if reference.document else optional("Url", reference.url)
    return node("DocumentReference", target, optional("Description", reference.description), Guid=reference.guid)


def _comment(comment: Comment, text: Element | None) -> Element:
    return node(
        "Comment",
        required("Date", comment.date),
        required("Author", comment.author),
        text,
        node("Viewpoint", Guid=comment.view) if comment.view else None,
        optional("ModifiedDate", comment.modified),
        optional("ModifiedAuthor", comment.modifier),
        Guid=comment.guid,
    )


def _view(tag: str, view: TopicView) -> Element:
    names = optional("Viewpoint", view.viewpoint_name), optional("Snapshot", view.snapshot_name)
    return node(tag, *names, optional("Index", view.index), Guid=view.guid)
