"""What a BCF file holds, whatever its version. Dates and numbers stay as the texts that the schemas allow."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from ifcdesign.structure.joints import Joint
from ifcdesign.structure.member import Member

Triple = tuple[str, str, str]

# The lists of allowed values: the name of each in BCF 2.1, and its list and item in 3.0.
CHOICES = {
    "TopicType": ("TopicTypes", "TopicType"),
    "TopicStatus": ("TopicStatuses", "TopicStatus"),
    "Priority": ("Priorities", "Priority"),
    "TopicLabel": ("TopicLabels", "TopicLabel"),
    "UserIdType": ("Users", "User"),
    "SnippetType": ("SnippetTypes", "SnippetType"),
    "Stage": ("Stages", "Stage"),
}


@dataclass(frozen=True, slots=True)
class IssueSettings:
    author: str = "ifcdesign"
    assignee: str = ""
    due_date: date | None = None
    due_days: int | None = None


@dataclass(frozen=True, slots=True)
class Component:
    global_id: str
    system: str = ""
    tool_id: str = ""


@dataclass(frozen=True, slots=True)
class Camera:
    """`size` is the field of view in degrees, or the height of an orthogonal view in metres."""

    perspective: bool
    eye: Triple
    direction: Triple
    up: Triple
    size: str
    aspect: str = ""


@dataclass(frozen=True, slots=True)
class Bitmap:
    format: str
    reference: str
    place: tuple[Triple, ...]
    height: str


@dataclass(frozen=True, slots=True)
class Viewpoint:
    """`exceptions` are the components that differ from `visible`. `source` is the file that it was read from."""

    guid: str
    cameras: tuple[Camera, ...] = ()
    selection: tuple[Component, ...] = ()
    visible: bool = True
    exceptions: tuple[Component, ...] = ()
    hints: Mapping[str, str] = field(default_factory=dict)
    colours: tuple[tuple[str, tuple[Component, ...]], ...] = ()
    lines: tuple[tuple[Triple, ...], ...] = ()
    planes: tuple[tuple[Triple, ...], ...] = ()
    bitmaps: tuple[Bitmap, ...] = ()
    source: bytes = b""


@dataclass(frozen=True, slots=True)
class TopicView:
    guid: str
    viewpoint: Viewpoint | None
    snapshot: bytes
    viewpoint_name: str = ""
    snapshot_name: str = ""
    index: str = ""

    @property
    def selected(self) -> list[str]:
        return [part.global_id for part in self.viewpoint.selection if part.global_id] if self.viewpoint else []


@dataclass(frozen=True, slots=True)
class Sight:
    """A view that is still to be drawn, with its caption. With no `subjects` it is of the whole building."""

    subjects: tuple[Member | str, ...]
    heading: str
    finding: str
    joint: Joint | None = None

    @property
    def global_ids(self) -> list[str]:
        return [subject if isinstance(subject, str) else subject.global_id for subject in self.subjects]


@dataclass(frozen=True, slots=True)
class Comment:
    guid: str
    date: str
    author: str
    text: str
    view: str = ""
    modified: str = ""
    modifier: str = ""


@dataclass(frozen=True, slots=True)
class ModelReference:
    name: str
    date: str = ""
    project: str = ""
    place: str = ""
    reference: str = ""
    external: bool = True


@dataclass(frozen=True, slots=True)
class Document:
    """`path` is where a BCF 2.1 archive had it."""

    guid: str
    name: str
    content: bytes
    description: str = ""
    path: str = ""


@dataclass(frozen=True, slots=True)
class DocumentReference:
    """To a `document` of the archive by its GUID, or else to a `url`."""

    guid: str
    document: str
    url: str
    description: str


@dataclass(frozen=True, slots=True)
class Snippet:
    kind: str
    reference: str
    schema: str
    external: bool


@dataclass(frozen=True, slots=True)
class Topic:
    """`files` are the other files of its folder. `flaws` name what its `source`, the markup, or a viewpoint held
    against every schema."""

    guid: str
    title: str
    created: str
    author: str
    kind: str = ""
    status: str = ""
    priority: str = ""
    index: str = ""
    labels: tuple[str, ...] = ()
    modified: str = ""
    modifier: str = ""
    due: str = ""
    assignee: str = ""
    stage: str = ""
    description: str = ""
    server_id: str = ""
    links: tuple[str, ...] = ()
    related: tuple[str, ...] = ()
    snippet: Snippet | None = None
    documents: tuple[DocumentReference, ...] = ()
    models: tuple[ModelReference, ...] = ()
    comments: tuple[Comment, ...] = ()
    views: tuple[TopicView, ...] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)
    source: bytes = b""
    flaws: tuple[str, ...] = ()
    sight: Sight | None = None


@dataclass(frozen=True, slots=True)
class Archive:
    """`choices` has the keys of `CHOICES`. `files` are those outside the topics that BCF does not define."""

    name: str = ""
    topics: tuple[Topic, ...] = ()
    project_id: str = ""
    project_name: str = ""
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    documents: tuple[Document, ...] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)
