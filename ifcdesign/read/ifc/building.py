"""Reads the building that a model holds."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ifcdesign.read.global_ids import GLOBAL_ID
from ifcdesign.read.ifc.bars import attach_bars
from ifcdesign.read.ifc.brackets import attach_brackets
from ifcdesign.read.ifc.file import Model, broken_entities
from ifcdesign.read.ifc.geometry import Geometry, geometry_of
from ifcdesign.read.ifc.members import MemberReader
from ifcdesign.read.ifc.prestress import Prestress
from ifcdesign.read.ifc.sorting.element import MEMBER_CLASSES, Element, Role
from ifcdesign.read.ifc.sorting.survey import survey, text_of
from ifcdesign.read.ifc.sorting.words import Words
from ifcdesign.read.ifc.statements import Statements
from ifcdesign.read.ifc.storeys import Storeys
from ifcdesign.read.project import Project
from ifcdesign.structure.building import Building, Ignored, ModelFile, Support
from ifcdesign.structure.member import Member
from ifcdesign.structure.problems import Notice
from ifcdesign.structure.space import Mesh


def read_building(model: Model, path: Path, project: Project) -> Building:
    geometry, statements, words = geometry_of(model), Statements(model, project, path), Words()
    found = survey(model, geometry, statements, words)
    roles = found.roles
    storeys = Storeys(model, geometry, roles)
    reader = MemberReader(model, geometry, statements, found, storeys, Prestress(model, geometry, words), _parts(roles))
    members = tuple(reader.read(element, role.kind) for element, role in roles.items() if role.kind and role.is_member)
    elements = (element for element, role in roles.items() if role.is_member)
    members = attach_brackets(model, geometry, roles, dict(zip(elements, members, strict=True)))
    members, bar_notices = attach_bars(model, geometry, members, project)
    listed = [element for element, role in roles.items() if role.kind or _is_listed(element, role)]
    drawn = {
        element.global_id: element.entity for element, role in roles.items() if role.kind or role.reason == "corbel"
    }
    return Building(
        file=_model_file(model, path),
        members=members,
        ignored=tuple(_ignored(element, role) for element, role in roles.items() if _is_listed(element, role)),
        supports=tuple(
            Support(element.global_id, element.name, role.kind)
            for element, role in roles.items()
            if role.kind and not role.is_member
        ),
        storeys=storeys.all,
        meshes=_Meshes(model, geometry, drawn),
        notices=(
            *_file_notices(model, members),
            *_identity_notices(listed),
            *reader.notices,
            *bar_notices,
            *statements.notices(),
        ),
    )


class _Meshes(Mapping[str, Mesh]):
    """Meshes an element when it is first asked for. One with no readable solid is a missing key."""

    def __init__(self, model: Model, geometry: Geometry, entities: Mapping[str, Any]) -> None:
        # An entity does not keep its file alive.
        self._model, self._geometry, self._entities = model, geometry, entities
        self._meshes: dict[str, Mesh | None] = {}

    def __getitem__(self, global_id: str) -> Mesh:
        if global_id not in self._meshes:
            entity = self._entities[global_id]
            try:
                self._meshes[global_id] = self._geometry.mesh(entity)
            except Exception:  # A picture can do without one element.
                self._meshes[global_id] = None
        if (mesh := self._meshes[global_id]) is None:
            raise KeyError(global_id)
        return mesh

    def __iter__(self) -> Iterator[str]:
        return iter(self._entities)

    def __len__(self) -> int:
        return len(self._entities)


def _parts(roles: Mapping[Element, Role]) -> dict[Element, list[Element]]:
    parts = defaultdict(list)
    for element, role in roles.items():
        if role.host and role.reason != "assembly":
            parts[role.host].append(element)
    return parts


def _is_listed(element: Element, role: Role) -> bool:
    return not role.is_member and (role.reason == "corbel" or any(map(element.entity.is_a, MEMBER_CLASSES)))


def _ignored(element: Element, role: Role) -> Ignored:
    grounds = f"it is set so in {role.grounds}" if element.stated.settings.kind else role.grounds
    return Ignored(
        element.global_id,
        element.name,
        element.entity.is_a(),
        reason=role.kind.value if role.kind else role.reason,
        detail=f"{grounds[:1].upper()}{grounds[1:]}.",
        host=role.host.global_id if role.host else None,
    )


def _model_file(model: Model, path: Path) -> ModelFile:
    header, project = model.header.file_name, model.by_type("IfcProject")[0]
    return ModelFile(
        name=path.name,
        schema=model.schema,
        exporter=_exporter(model),
        project_id=text_of(project, "GlobalId"),
        project_name=text_of(project, "Name"),
        header_name=text_of(header, "name"),
        header_date=text_of(header, "time_stamp"),
    )


def _exporter(model: Model) -> str:
    """The application comes first, since programs fill the header's two fields in either order."""
    for application in model.by_type("IfcApplication")[:1]:
        name, version = text_of(application, "ApplicationFullName").strip(), text_of(application, "Version").strip()
        if name:
            return name if any(map(str.isdigit, name)) else f"{name} {version}".strip()
    header = model.header.file_name
    return (text_of(header, "originating_system") or text_of(header, "preprocessor_version")).strip()


def _file_notices(model: Model, members: Sequence[Member]) -> Iterator[Notice]:
    if broken := broken_entities(model):
        yield Notice(
            "missing_entities",
            f"{len(broken)} entities, the first being #{min(broken)}, hold a wrong value or have lost a "
            "reference. Shapes or properties may be missing. Export the model again.",
        )
    if not members:
        yield Notice("no_members", "The model has no columns, beams, walls or braces. Check what the export includes.")


def _identity_notices(elements: Sequence[Element]) -> Iterator[Notice]:
    for global_id, count in Counter(element.global_id for element in elements).items():
        if count > 1:
            message = (
                f"{count} elements have the GlobalId {global_id}, so forces, settings and topics that name it cannot "
                "tell them apart. Export the model again."
            )
            yield Notice("duplicate_global_id", message, global_id)
        if not GLOBAL_ID.fullmatch(global_id):
            message = f'"{global_id[:60]}" is not a valid GlobalId, so viewers may not find its element.'
            yield Notice("malformed_global_id", message, global_id)
