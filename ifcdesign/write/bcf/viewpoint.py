"""A viewpoint file."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lxml import etree

from ifcdesign.structure.issues import Bitmap, Camera, Component, Triple, Viewpoint
from ifcdesign.structure.options import BcfVersion
from ifcdesign.write.bcf.elements import Element, flag, node, optional, required, wrapped, xml

_FIELDS_OF_VIEW = {"2.1": (45.0, 60.0), "3.0": (0.1, 179.9)}
# That of our snapshots. BCF 2.1 has none, and 3.0 requires one.
_ASPECT = "1.333333"
# For a model with nothing to look at: BCF 3.0 and some viewers take no viewpoint without a camera.
ANY_CAMERA = Camera(True, ("-20", "-20", "20"), ("1", "1", "-1"), ("1", "1", "2"), "60")
_LISTS = {"Selection", "Exceptions", "Coloring", "Lines", "ClippingPlanes", "Bitmaps"}
_SCHEMA_HINT = "SchemaLocation", "schemaLocation"


def viewpoint_file(viewpoint: Viewpoint, version: BcfVersion) -> bytes:
    """The very file that was read, if it says the same in the same form."""
    root = _root(viewpoint, version)
    if viewpoint.source.lstrip(b"\xef\xbb\xbf").startswith(b"<"):
        parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
        if _form(etree.fromstring(viewpoint.source, parser), version) == _form(root, version):
            return viewpoint.source
    return xml(root)


def unheld_in_viewpoint(viewpoint: Viewpoint, version: BcfVersion) -> Iterator[str]:
    """What this version has no place for."""
    for camera in viewpoint.cameras:
        if _fitted(camera, version) != camera:
            yield "FieldOfView"
        if version == "2.1" and camera.aspect not in ("", _ASPECT):
            yield "AspectRatio"
    if version == "3.0" and len(viewpoint.cameras) != 1:
        yield "a second camera" if viewpoint.cameras else "a view without a camera"


def _form(element: Element, version: BcfVersion) -> object:
    attributes = {key: value for key, value in element.items() if not str(key).endswith(_SCHEMA_HINT)}
    children = (child for child in element if version == "2.1" or len(child) or child.tag not in _LISTS)
    texts = ((element.text or "").strip(), (element.tail or "").strip())
    return element.tag, attributes, texts, [_form(child, version) for child in children]


def _root(viewpoint: Viewpoint, version: BcfVersion) -> Element:
    new = version == "3.0"
    cameras = (viewpoint.cameras[-1:] or (ANY_CAMERA,)) if new else viewpoint.cameras
    bitmaps = [_bitmap(bitmap, new) for bitmap in viewpoint.bitmaps]
    return node(
        "VisualizationInfo",
        _components(viewpoint, new),
        *(_camera(_fitted(camera, version), new) for camera in cameras),
        wrapped("Lines", (node("Line", *_points(line, "StartPoint", "EndPoint")) for line in viewpoint.lines)),
        wrapped(
            "ClippingPlanes", (node("ClippingPlane", *_points(p, "Location", "Direction")) for p in viewpoint.planes)
        ),
        *([wrapped("Bitmaps", bitmaps)] if new else bitmaps),
        Guid=viewpoint.guid,
    )


def _components(viewpoint: Viewpoint, new: bool) -> Element | None:
    if viewpoint.visible and not (viewpoint.selection or viewpoint.exceptions or viewpoint.colours or viewpoint.hints):
        return None
    hints = node("ViewSetupHints", **viewpoint.hints) if viewpoint.hints else None
    exceptions = wrapped("Exceptions", _listed(viewpoint.exceptions))
    colours = (
        node("Color", *([node("Components", *_listed(parts))] if new else _listed(parts)), Color=colour)
        for colour, parts in viewpoint.colours
    )
    return node(
        "Components",
        None if new else hints,
        wrapped("Selection", _listed(viewpoint.selection)),
        node("Visibility", hints if new else None, exceptions, DefaultVisibility=flag(viewpoint.visible)),
        wrapped("Coloring", colours),
    )


def _listed(parts: Iterable[Component]) -> list[Element]:
    return [
        node(
            "Component",
            optional("OriginatingSystem", p.system),
            optional("AuthoringToolId", p.tool_id),
            IfcGuid=p.global_id,
        )
        for p in parts
    ]


def _fitted(camera: Camera, version: BcfVersion) -> Camera:
    (least, most), size = _FIELDS_OF_VIEW[version], float(camera.size)
    if not camera.perspective or least <= size <= most:
        return camera
    return replace(camera, size=f"{min(max(size, least), most):g}")


def _camera(camera: Camera, new: bool) -> Element:
    return node(
        "PerspectiveCamera" if camera.perspective else "OrthogonalCamera",
        *_points((camera.eye, camera.direction, camera.up), "CameraViewPoint", "CameraDirection", "CameraUpVector"),
        required("FieldOfView" if camera.perspective else "ViewToWorldScale", camera.size),
        required("AspectRatio", camera.aspect or _ASPECT) if new else None,
    )


def _bitmap(bitmap: Bitmap, new: bool) -> Element:
    return node(
        "Bitmap",
        required("Format", bitmap.format) if new else required("Bitmap", bitmap.format.upper()),
        required("Reference", bitmap.reference),
        *_points(bitmap.place, "Location", "Normal", "Up"),
        required("Height", bitmap.height),
    )


def _points(points: Iterable[Triple], *tags: str) -> list[Element]:
    return [node(tag, *map(required, "XYZ", point)) for tag, point in zip(tags, points, strict=True)]
