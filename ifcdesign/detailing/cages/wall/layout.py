"""The whole cage of a wall."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ifcdesign.checks.case import Case
from ifcdesign.checks.concrete.situation import cage_of
from ifcdesign.checks.wall.steel import inset_of
from ifcdesign.detailing.cages.link_shapes import Hoop, Ways
from ifcdesign.detailing.cages.plan import NoRoom
from ifcdesign.detailing.cages.wall import mesh
from ifcdesign.detailing.cages.wall.edges import place_end_bars, place_level_bars
from ifcdesign.detailing.cages.wall.face import Face, face_of, is_plate, plate_volume
from ifcdesign.detailing.cages.wall.links import place_part_links
from ifcdesign.detailing.cages.wall.lintels import place_lintels
from ifcdesign.detailing.cages.wall.piers import place_piers
from ifcdesign.detailing.cages.wall.plan import WallPlan, layers_in
from ifcdesign.detailing.cages.wall.site import Site
from ifcdesign.detailing.joints.ties.host import NARROW_TUBE
from ifcdesign.detailing.wall.layout import EDGE_BAR
from ifcdesign.structure.member import Member
from ifcdesign.structure.rebar import BarGroup, BarRole, vectors
from ifcdesign.structure.result import Check, largest_utilisation
from ifcdesign.structure.space import Mesh, Vector

# Checks that no bar's place bears on.
_NOT_BY_LEVER = ("fire.", "concrete.")
_TUBE_HEIGHT = 700.0
_NEARLY = 0.999


@dataclass(frozen=True, slots=True)
class WallLayout:
    """`losses` are the shares of their lever arms that the bars of piers and lintels lose as they are drawn."""

    groups: tuple[BarGroup, ...]
    remarks: tuple[str, ...]
    losses: Mapping[str, float]

    def departures(self, checks: Sequence[Check]) -> Iterator[str]:
        """Sentences on where there is no room for what was verified."""
        yield from self.remarks
        for part, loss in self.losses.items():
            own = tuple(check for check in checks if check.part == part and not check.id.startswith(_NOT_BY_LEVER))
            if 1 - loss < (largest_utilisation(own) or 0.0) <= 1:
                yield (
                    f"other bars or a notch push the bars of {part} in, which can cost up to {loss:.1%} of the "
                    "resistance. That is more than it has to spare: verify the bars with --accept-bars."
                )


class WallLayouts:
    """Remembers what it has laid out, for the walls that are alike. `meshes` are the building's."""

    def __init__(self, meshes: Mapping[str, Mesh]) -> None:
        self._meshes = meshes
        self._faces: dict[object, Face] = {}
        self._hoops: dict[Hoop, list[Ways]] = {}
        self._layouts: dict[tuple[WallPlan, int], WallLayout | NoRoom] = {}

    def of(self, case: Case, joint_bars: tuple[BarGroup, ...]) -> WallLayout:
        """Raises `NoRoom`."""
        body, member = case.body, case.member
        size, concrete = (body.section.b, body.section.h, body.length), (case.strength, member.settings.aggregate_mm)
        obstacles = *joint_bars, *_tubes(joint_bars, body.length), *_in_the_model(member)
        plan = WallPlan(size, body.openings, self._face(case), cage_of(case), obstacles, concrete, case)
        if (layout := self._layouts.get((plan, len(joint_bars)))) is None:
            try:
                layout = _lay_out(plan, joint_bars, self._hoops)
            except NoRoom as error:
                layout = error
            self._layouts[plan, len(joint_bars)] = layout
        if isinstance(layout, NoRoom):
            raise NoRoom(str(layout))
        return layout

    def _face(self, case: Case) -> Face:
        body, cage = case.body, cage_of(case)
        solid = None if is_plate(body) else self._meshes.get(case.member.global_id)
        if solid is None and body.volume < _NEARLY * plate_volume(body):
            raise NoRoom("its solid could not be read")
        triangles = None if solid is None else np.round(body.frame.to_local(solid.vertices), 1)[solid.triangles] + 0.0
        half = body.section.b / 2
        depths = (half - cage.cover, half - inset_of(cage) - 2 * EDGE_BAR) if layers_in(cage) == 2 else (2 * EDGE_BAR,)
        key = body.section, body.length, body.openings, depths, None if triangles is None else triangles.tobytes()
        return self._faces.get(key) or self._faces.setdefault(key, face_of(body, depths, triangles))


def _tubes(joint_bars: Sequence[BarGroup], height: float) -> Iterator[BarGroup]:
    """Under each tie bar is the tube that takes the one from below."""
    for group in joint_bars:
        if group.role is BarRole.ANCHOR and len(group.corners) == 2 and group.corners[1][0] > height:
            yield replace(group, diameter=NARROW_TUBE, corners=((0.0, 0.0, 0.0), (_TUBE_HEIGHT, 0.0, 0.0)))


def _in_the_model(member: Member) -> Iterator[BarGroup]:
    """The straights of the ties, starters and loops that the model has in a wall with no cage."""
    for bar in member.modelled_bars:
        for index in np.flatnonzero(np.linalg.norm(np.diff(bar.points, axis=0), axis=1) > 3 * bar.diameter):
            yield BarGroup(BarRole.ANCHOR, "modelled bars", bar.diameter, vectors(bar.points[index : index + 2]))


def _lay_out(plan: WallPlan, joint_bars: tuple[BarGroup, ...], hoops: dict[Hoop, list[Ways]]) -> WallLayout:
    """The bars whose places count the most come first."""
    if plan.face.within(inset_of(plan.cage) + plan.upright).is_empty:
        raise NoRoom("the solid leaves no room for them within the cover")
    site = Site(plan)
    piers = place_piers(site)
    end_bars = place_end_bars(site, piers)
    lintels = place_lintels(site)
    place_level_bars(site)
    horizontal = mesh.place_horizontal(site)
    for core in (*piers, *lintels):
        place_part_links(site, core, hoops)
    vertical = mesh.place_vertical(site, end_bars)
    mesh.place_hairpins(site, horizontal)
    mesh.place_ties(site, vertical)
    if plan.face.cut and plan.cage.mesh:
        site.remarks.append("a wide recess reaches the mesh, which stops at it. Add bars that pass behind the recess.")
    if plan.face.grazed:
        site.remarks.append("a shallow recess takes some of the cover of the bars that pass it.")
    return WallLayout((*_merged(site.groups), *joint_bars), tuple(dict.fromkeys(site.remarks)), site.losses)


def _merged(groups: Sequence[BarGroup]) -> Iterator[BarGroup]:
    offsets = defaultdict[BarGroup, list[Vector]](list)
    for group in groups:
        offsets[replace(group, offsets=())] += group.offsets
    return (replace(group, offsets=tuple(found)) for group, found in offsets.items())
