"""A viewpoint file of any version."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ifcdesign.read.bcf.fields import Element, Fields
from ifcdesign.structure.issues import Bitmap, Camera, Component, Viewpoint

_HINTS = ("SpacesVisible", "SpaceBoundariesVisible", "OpeningsVisible")
_COLOUR = re.compile(r"[0-9A-F]{6}([0-9A-F]{2})?")


def read_viewpoint(root: Element, fields: Fields, guid: str, source: bytes) -> Viewpoint:
    lines = (fields.points(line, "StartPoint", "EndPoint") for line in root.iterfind("Lines/Line"))
    planes = (fields.points(plane, "Location", "Direction") for plane in root.iterfind("ClippingPlanes/ClippingPlane"))
    viewpoint = Viewpoint(
        fields.guid(root) or guid,
        tuple(_cameras(root, fields)),
        hints={
            name: str(fields.flag(hints, f"@{name}", False)).lower()
            for hints in root.iter("ViewSetupHints")
            for name in _HINTS
            if name in hints.attrib
        },
        lines=tuple(filter(None, lines)),
        planes=tuple(filter(None, planes)),
        bitmaps=tuple(_bitmaps(root, fields)),
        source=source,
    )
    if flat := root.findall("Components/Component"):
        return _with_flat_list(viewpoint, flat, fields)
    visibility = root.find("Components/Visibility")
    colours = ((_colour(c, fields), _components(c.iter("Component"), fields)) for c in root.iter("Color"))
    return replace(
        viewpoint,
        selection=_components(root.iterfind("Components/Selection/Component"), fields),
        visible=visibility is None or fields.flag(visibility, "@DefaultVisibility", False),
        exceptions=_components(root.iterfind("Components/Visibility/Exceptions/Component"), fields),
        colours=tuple((colour, parts) for colour, parts in colours if colour and parts),
    )


def _with_flat_list(viewpoint: Viewpoint, elements: list[Element], fields: Fields) -> Viewpoint:
    """BCF 2.0 has one list. Where it names components only to show them, the others are hidden."""
    parts = _components(elements, fields)
    selected, hidden, isolating = [], [], False
    colours = defaultdict(list)
    for element, part in zip(elements, parts, strict=True):
        chosen, colour = fields.flag(element, "@Selected", False), _colour(element, fields)
        if chosen:
            selected.append(part)
        if colour:
            colours[colour].append(part)
        if not fields.flag(element, "@Visible", True):
            hidden.append(part)
        isolating |= "Visible" in element.attrib and not chosen and not colour
    visible = bool(hidden) or not isolating
    return replace(
        viewpoint,
        selection=tuple(selected),
        visible=visible,
        exceptions=tuple(hidden) if visible else parts,
        colours=tuple((colour, tuple(group)) for colour, group in colours.items()),
    )


def _components(elements: Iterable[Element], fields: Fields) -> tuple[Component, ...]:
    return tuple(
        Component(
            fields.global_id(e, "@IfcGuid"), fields.text(e, "OriginatingSystem"), fields.text(e, "AuthoringToolId")
        )
        for e in elements
    )


def _colour(element: Element, fields: Fields) -> str:
    colour = fields.text(element, "@Color").lstrip("#").upper()
    return colour if not colour or _COLOUR.fullmatch(colour) else fields.unfit("Color")


def _cameras(root: Element, fields: Fields) -> Iterator[Camera]:
    for tag, measure in (("OrthogonalCamera", "ViewToWorldScale"), ("PerspectiveCamera", "FieldOfView")):
        if (camera := root.find(tag)) is None:
            continue
        points = fields.points(camera, "CameraViewPoint", "CameraDirection", "CameraUpVector")
        size, aspect = fields.number(camera, measure), fields.number(camera, "AspectRatio")
        if points:
            eye, direction, up = points
            aspect = aspect if not aspect or float(aspect) > 0 else fields.unfit("AspectRatio")
            yield Camera(measure == "FieldOfView", eye, direction, up, size or fields.unfit(measure) or "60", aspect)


def _bitmaps(root: Element, fields: Fields) -> Iterator[Bitmap]:
    for bitmap in (element for element in root.iter("Bitmap", "Bitmaps") if element.find("Reference") is not None):
        kind = (fields.text(bitmap, "Format") or fields.text(bitmap, "Bitmap")).strip().lower()
        reference, height = fields.text(bitmap, "Reference"), fields.number(bitmap, "Height")
        place = fields.points(bitmap, "Location", "Normal", "Up")
        if kind in ("png", "jpg") and reference and height and place:
            yield Bitmap(kind, reference, place, height)
        else:
            fields.unfit("Bitmap")
