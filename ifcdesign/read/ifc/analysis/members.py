"""Makes members of the analysis members, for a file that has no physical ones."""

import math
from collections import ChainMap, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ifcdesign.read.ifc.analysis.items import Items
from ifcdesign.read.ifc.analysis.space import NotRead, key_of, reading
from ifcdesign.read.ifc.properties import Entity, entities, text_of
from ifcdesign.read.ifc.sorting.kinds import LEVEL, UPRIGHT
from ifcdesign.read.shape.box import extent_of
from ifcdesign.read.shape.drawing import mesh_of
from ifcdesign.read.shape.linear import LinearBodies
from ifcdesign.read.shape.rings import edges_of
from ifcdesign.read.shape.shell import Shell
from ifcdesign.read.shape.solid import Solid
from ifcdesign.read.shape.wall import wall_body
from ifcdesign.structure.analysis_model import TOLERANCE, Bar, Surface
from ifcdesign.structure.arrays import Floats
from ifcdesign.structure.building import Building, Ignored, Support
from ifcdesign.structure.forces import MY
from ifcdesign.structure.material import Material, MaterialKind
from ifcdesign.structure.member import Body, Kind, Member
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.problems import Reason
from ifcdesign.structure.space import Mesh

_IN_LINE = 0.9999
_DEEPEST_LINTEL = 1500.0
_ORIGINS = {
    "kind": Origin(Source.DERIVED, "how the analysis member stands and is connected"),
    "section": Origin(Source.MODEL, "the profile or thickness of the analysis member"),
    "storey": Origin(Source.MODEL, "IfcBuildingStorey"),
}
_NO_MATERIAL = Material(MaterialKind.UNKNOWN, "", Origin(Source.MODEL, "the analysis member"))


def with_analysis_members(
    building: Building, members: Sequence[Entity], items: Items
) -> tuple[Building, dict[str, list[str]]]:
    """The building with them in it, and the GlobalId that each key now belongs to."""
    maker = _Maker(items, {key_of(member): member for member in members})
    for run in _runs(items):
        maker.add_bars(run)
    for surface in items.surfaces.values():
        maker.add_surface(surface)
    for key, reason in items.lost.items():
        kind = Kind.BEAM if maker.entities[key].is_a("IfcStructuralCurveMember") else Kind.WALL
        maker.add_member([key], kind, None, reason)
    notices = [notice for notice in building.notices if notice.code != "no_members" or not maker.members]
    building = replace(
        building,
        members=(*building.members, *maker.members),
        ignored=(*building.ignored, *maker.ignored),
        supports=(*building.supports, *maker.supports),
        meshes=ChainMap(_Meshes(maker.solids), building.meshes),  # type: ignore[arg-type]
        notices=tuple(dict.fromkeys((*notices, *items.statements.notices()))),
    )
    return building, maker.owners


class _Meshes(Mapping[str, Mesh]):
    """Meshes a solid when it is first asked for."""

    def __init__(self, solids: Mapping[str, Solid]) -> None:
        self._solids, self._meshes = solids, dict[str, Mesh | None]()

    def __getitem__(self, global_id: str) -> Mesh:
        if global_id not in self._meshes:
            self._meshes[global_id] = mesh_of(self._solids[global_id])
        if (mesh := self._meshes[global_id]) is None:
            raise KeyError(global_id)
        return mesh

    def __iter__(self) -> Iterator[str]:
        return iter(self._solids)

    def __len__(self) -> int:
        return len(self._solids)


@dataclass(slots=True, eq=False)
class _Maker:
    items: Items
    entities: Mapping[str, Entity]
    members: list[Member] = field(default_factory=list)
    ignored: list[Ignored] = field(default_factory=list)
    supports: list[Support] = field(default_factory=list)
    solids: dict[str, Solid] = field(default_factory=dict)
    owners: dict[str, list[str]] = field(default_factory=dict)
    bodies: LinearBodies = field(default_factory=LinearBodies)

    def add_bars(self, run: Sequence[Bar]) -> None:
        bar, profile = run[0], self.items.profiles[run[0].key]
        x = (np.vstack([each.ends for each in run]) - bar.ends[0]) @ bar.axes[0]
        origin = bar.ends[0] + np.array([x.min(), *np.negative(profile.line)]) @ bar.axes
        solid = _prism(bar.section.edges.reshape(-1, 2, 2), origin, bar.axes[[1, 2, 0]], float(np.ptp(x)))
        self._add([each.key for each in run], _kind_of(run), solid)

    def add_surface(self, surface: Surface) -> None:
        face = surface.face
        rings = [_wound(face.flat(ring)[:, :2], outer=not k) for k, ring in enumerate(face.rings)]
        origin = face.rings[0][0] - face.axes[2] * surface.thickness / 2
        solid = _prism(edges_of(rings), origin, face.axes, surface.thickness)
        upright = Kind.BEAM if face.is_upright and _is_lintel(surface, self.items) else Kind.WALL
        self._add([surface.key], upright if face.is_upright else Kind.SLAB, solid)

    def _add(self, keys: list[str], own_kind: Kind, solid: Solid) -> None:
        entity, stated = self.entities[keys[0]], self.items.stated[keys[0]].settings.kind
        if stated == "ignore":
            self._ignore(entity, "by_setting", "It is set so in the settings.")
            return
        kind, self.solids[entity.GlobalId] = Kind(stated or own_kind), solid
        if kind in (Kind.SLAB, Kind.FOOTING, Kind.PILE):
            self.supports.append(Support(entity.GlobalId, text_of(entity.Name), kind))
            return
        try:
            with reading():
                self.add_member(keys, kind, self._body(keys[0], kind, solid), None)
        except NotRead as cause:
            text = f"The analysis member has no shape that can be checked, because {cause}."
            self.add_member(keys, kind, None, Reason("unreadable_analysis_item", text, "Check it by other means."))

    def _body(self, key: str, kind: Kind, solid: Solid) -> Body:
        bar = self.items.bars.get(key)
        if (bar and kind is Kind.WALL) or not (bar or self.items.surfaces[key].face.is_upright):
            raise NotRead(f"it does not have the form of a {kind}")
        if kind is Kind.WALL:
            return wall_body(solid)
        body = self.bodies.body(solid, extent_of(solid.edges), kind)
        if bar and abs(bar.axes[0] @ body.frame.x) < _IN_LINE:
            raise NotRead("it is shorter than its section is wide")
        return body

    def add_member(self, keys: list[str], kind: Kind, body: Body | None, obstacle: Reason | None) -> None:
        entity, *others = (self.entities[key] for key in keys)
        stated, profile = self.items.stated.get(keys[0]), self.items.profiles.get(keys[0])
        places = entities([r.RelatingStructure for r in entity.file.get_inverse(entity) if _contains(r)])
        member = Member(
            entity.GlobalId,
            text_of(entity.Name),
            kind,
            _NO_MATERIAL,
            body,
            ifc_class=entity.is_a(),
            storey=text_of(places[0].Name) or None if places else None,
            profile=profile.name if profile else None,
            origins=_ORIGINS,
            aliases=tuple(other.GlobalId for other in others),
            obstacle=obstacle,
        )
        if stated:
            joined = (f"It is {len(keys)} analysis members in line, between which nothing holds it.",) * bool(others)
            member = replace(
                member,
                material=stated.material,
                mark=stated.mark,
                settings=stated.settings,
                origins={**_ORIGINS, **stated.origins},
                obstacle=obstacle or stated.obstacle or _prestress(stated.settings.prestressed),
                notes=(*stated.notes, *joined),
            )
        self.members.append(member)
        self.owners |= {key: [member.global_id] for key in keys}
        for other in others:
            self._ignore(other, "analysis_segment", "It is checked as a stretch of its host.", member.global_id)

    def _ignore(self, entity: Entity, reason: str, detail: str, host: str | None = None) -> None:
        self.ignored.append(Ignored(entity.GlobalId, text_of(entity.Name), entity.is_a(), reason, detail, host))


def _contains(relation: Entity) -> bool:
    return bool(relation.is_a("IfcRelContainedInSpatialStructure"))


def _prestress(stated: bool | None) -> Reason | None:
    text = "The member is set as prestressed, and prestress is outside what this version checks."
    return Reason("prestressed", text, "Check these members by other means.") if stated else None


def _prism(outline: Floats, origin: Floats, axes: Floats, depth: float) -> Solid:
    matrix = np.eye(4)
    matrix[:3] = np.vstack([axes, origin]).T
    return Solid.of(Shell.prism(outline, np.array([0.0, 0.0, depth]))).moved(matrix)


def _wound(ring: Floats, *, outer: bool) -> Floats:
    x, y = ring.T
    return ring if (x @ np.roll(y, -1) > y @ np.roll(x, -1)) == outer else ring[::-1]


def _kind_of(run: Sequence[Bar]) -> Kind:
    slope = math.degrees(math.asin(min(1.0, abs(run[0].axes[0, 2]))))
    if run[0].tension_only:
        return Kind.BRACE
    if slope > UPRIGHT:
        return Kind.COLUMN
    hinges = sum(not joint[MY:].any() for bar in run for joint in bar.joints)
    return Kind.BRACE if slope >= LEVEL and hinges >= 2 else Kind.BEAM


def _is_lintel(surface: Surface, items: Items) -> bool:
    """A low rectangle with nothing under the middle of its foot."""
    corners, height = surface.face.rings[0], np.ptp(surface.face.rings[0][:, 2])
    foot = corners[corners[:, 2] < corners[:, 2].min() + TOLERANCE]
    if len(foot) != 2 or len(corners) != 4 or height > min(_DEEPEST_LINTEL, math.dist(*foot) / 1.5):
        return False
    others = [ring for each in items.surfaces.values() if each.face.is_upright for ring in each.face.rings[:1]]
    others += [*(bar.nodes for bar in items.bars.values()), *(bearing.points for bearing in items.bearings)]
    low, high = np.array([(points.min(axis=0), points.max(axis=0)) for points in others]).swapaxes(0, 1)
    middle = foot.mean(axis=0)
    around = ((low <= middle + TOLERANCE) & (high >= middle - TOLERANCE)).all(axis=1)
    return bool(around.sum() == 1 and middle[2] > low[:, 2].min() + TOLERANCE)


def _runs(items: Items) -> list[list[Bar]]:
    """Equal bars in line are one member where nothing else meets them, so that its buckling length is whole."""
    meeting: defaultdict[tuple[float, ...], list[tuple[Bar, int] | None]] = defaultdict(list)
    for bar in items.bars.values():
        for end, node in enumerate(bar.nodes):
            meeting[_place(node)].append((bar, end))
    others = [bearing.points for bearing in items.bearings]
    others += [np.array(item.attached) for item in items.bars.values()]
    others += [
        ring for surface in items.surfaces.values() for ring in (*surface.face.rings, np.array(surface.attached))
    ]
    for point in (point for points in others for point in points):
        meeting[_place(point)].append(None)
    runs = {key: [bar] for key, bar in items.bars.items()}
    passing = _Passing(items)
    for place, ends in meeting.items():
        if len(ends) == 2 and ends[0] and ends[1] and _continues(*ends[0], *ends[1], items) and not passing.at(place):
            first, second = runs[ends[0][0].key], runs[ends[1][0].key]
            if first is not second:
                first += second
                runs |= {bar.key: first for bar in second}
    return list({id(run): run for run in runs.values()}.values())


class _Passing:
    """The bars and surfaces that may run through a point without a node of their own there."""

    def __init__(self, items: Items) -> None:
        self._faces = [surface.face for surface in items.surfaces.values()]
        boxes = np.reshape([(f.rings[0].min(axis=0), f.rings[0].max(axis=0)) for f in self._faces], (-1, 2, 3))
        self._low, self._high = boxes[:, 0] - TOLERANCE, boxes[:, 1] + TOLERANCE
        nodes = np.reshape([bar.nodes for bar in items.bars.values()], (-1, 2, 3))
        self._starts, self._runs = nodes[:, 0], nodes[:, 1] - nodes[:, 0]
        self._lengths = np.maximum(np.linalg.norm(self._runs, axis=1), TOLERANCE)

    def at(self, place: tuple[float, ...]) -> bool:
        point = np.array(place)
        offsets = point - self._starts
        x = (offsets * self._runs).sum(axis=1) / self._lengths
        within = (x > TOLERANCE) & (x < self._lengths - TOLERANCE) & ((offsets**2).sum(axis=1) - x**2 <= TOLERANCE**2)
        near = np.flatnonzero(((self._low <= point) & (point <= self._high)).all(axis=1))
        return bool(within.any()) or any(abs(self._faces[k].flat(point)[2]) <= TOLERANCE for k in near)


def _place(point: Floats) -> tuple[float, ...]:
    return tuple(np.round(point).tolist())


def _continues(a: Bar, end_a: int, b: Bar, end_b: int, items: Items) -> bool:
    sense = 1 if end_a != end_b else -1
    rigid = np.isinf([a.joints[end_a], b.joints[end_b]]).all() and math.dist(a.ends[end_a], b.ends[end_b]) < 1
    in_line = sense * (a.axes[0] @ b.axes[0]) > _IN_LINE and a.axes[2] @ b.axes[2] > _IN_LINE
    alike = items.profiles[a.key] == items.profiles[b.key] and a.substance == b.substance
    return bool(rigid and in_line and alike and items.stated[a.key].settings == items.stated[b.key].settings)
