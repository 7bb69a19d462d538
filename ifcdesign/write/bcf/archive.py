"""Topics as a zip archive of BCF 2.1 or 3.0."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime

from ifcdesign.structure.issues import Archive, Topic, TopicView
from ifcdesign.structure.options import BcfVersion
from ifcdesign.write.bcf.elements import xml
from ifcdesign.write.bcf.markup import markup
from ifcdesign.write.bcf.project import document_path, root_files
from ifcdesign.write.bcf.viewpoint import unheld_in_viewpoint, viewpoint_file

# Some viewers look for these names and no others.
_VIEWPOINT, _SNAPSHOT = "viewpoint.bcfv", "snapshot.png"
_JPEG = b"\xff\xd8"


def zipped(archive: Archive, version: BcfVersion, time: datetime) -> bytes:
    paths = {document.guid: document_path(document, version) for document in archive.documents}
    entries = dict(root_files(archive, version))
    for topic in archive.topics:
        entries[f"{topic.guid}/"] = b""
        entries |= {f"{topic.guid}/{name}": content for name, content in _files(topic, version, paths).items()}
    for name, content in archive.files.items():
        entries.setdefault(_aside(name, content) if name in entries or name.endswith(".bcfv") else name, content)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as file:
        for name, content in entries.items():
            entry = zipfile.ZipInfo(name, time.timetuple()[:6])
            entry.external_attr = (0o40755 << 16 | 0x10) if entry.is_dir() else 0o100644 << 16
            packed = not entry.is_dir() and not name.endswith((".png", ".jpg"))
            file.writestr(entry, content, zipfile.ZIP_DEFLATED if packed else zipfile.ZIP_STORED)
    return buffer.getvalue()


def unheld(topic: Topic, version: BcfVersion) -> list[str]:
    """What a topic that was read holds, and this version has no place for."""
    found = [*topic.flaws, *(["ServerAssignedId"] if topic.server_id and version == "2.1" else [])]
    viewpoints = (view.viewpoint for view in topic.views if view.viewpoint and view.viewpoint.source)
    return list(dict.fromkeys([*found, *(name for one in viewpoints for name in unheld_in_viewpoint(one, version))]))


def _files(topic: Topic, version: BcfVersion, paths: Mapping[str, str]) -> dict[str, bytes]:
    views = tuple(_named(topic.views))
    files = {"markup.bcf": xml(markup(replace(topic, views=views), version, paths))}
    originals = {"markup.bcf": topic.source}
    for view in views:
        if view.viewpoint:
            files[view.viewpoint_name] = viewpoint_file(view.viewpoint, version)
            originals[view.viewpoint_name] = view.viewpoint.source
        if view.snapshot:
            files[view.snapshot_name] = view.snapshot
    if unheld(topic, version):
        files |= {
            _aside(name, source): source for name, source in originals.items() if source not in (b"", files[name])
        }
    for name, content in topic.files.items():
        files.setdefault(_aside(name, content) if files.get(name, content) != content else name, content)
    return files


def _aside(name: str, content: bytes) -> str:
    return f"{name}.{zlib.crc32(content):08x}.original"


def _named(views: tuple[TopicView, ...]) -> Iterator[TopicView]:
    """The first view gets the usual names, and the others keep theirs where they can."""
    taken = {"markup.bcf"}
    for number, view in enumerate(views):
        picture = ".jpg" if view.snapshot.startswith(_JPEG) else ".png"
        first = (_VIEWPOINT, _SNAPSHOT.replace(".png", picture))
        wanted = (view.viewpoint_name, view.snapshot_name) if number else first
        names = []
        for name, suffix, present in zip(wanted, (".bcfv", picture), (view.viewpoint, view.snapshot), strict=True):
            usable = name.lower() not in taken and re.fullmatch(r"\S.*\.(bcfv|png|jpe?g|bmp)", name, re.IGNORECASE)
            names.append((name if usable else f"{view.guid}-{number}{suffix}") if present else "")
            taken.add(names[-1].lower())
        yield replace(view, viewpoint_name=names[0], snapshot_name=names[1])
