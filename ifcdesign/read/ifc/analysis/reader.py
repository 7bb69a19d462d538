"""Reads all that a file assigns: its analysis model with loads and results, and loads on physical elements."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ifcdesign.read.ifc.analysis.actions import loads_of, stored_of, target_of
from ifcdesign.read.ifc.analysis.groups import Groups
from ifcdesign.read.ifc.analysis.items import MEND, Items
from ifcdesign.read.ifc.analysis.linking import elements_in, on_members
from ifcdesign.read.ifc.analysis.makeup import Makeup
from ifcdesign.read.ifc.analysis.members import with_analysis_members
from ifcdesign.read.ifc.analysis.physical import applied_loads, reached_by
from ifcdesign.read.ifc.analysis.space import NotRead, Space, key_of, label_of, reading
from ifcdesign.read.ifc.file import Model, damage_of
from ifcdesign.read.ifc.properties import Entity, entities
from ifcdesign.read.ifc.statements import Statements
from ifcdesign.read.project import Project
from ifcdesign.structure.analysis_model import AnalysisModel, Flaw, Load, Pressure, Stored, Wall, Weight
from ifcdesign.structure.building import Building
from ifcdesign.structure.loads import Analysis, AppliedLoad, Finding
from ifcdesign.structure.problems import InputError, Notice, Reason

_MOST_NOTICES = 10
_HOLDING_RESULTS = (
    "IfcStructuralReaction",
    "IfcStructuralResultGroup",
    "IfcRelAssignsToGroup",
    "IfcRelConnectsStructuralActivity",
)


@dataclass(frozen=True, slots=True, eq=False)
class Assignments:
    """What the IFC says about loads.

    `building` is the one that was given, or, where that had no members, one with the analysis members as its members.
    `model` is for `analysis.ifc_model.analyse`; it is None where there are neither loads nor results on analysis
    members. `applied` are the loads on physical elements, for the take-down. The members in `obstacles` cannot pass
    on the take-down, because such a load could not be read. `notices` and `findings` hold whatever is then used.
    """

    building: Building
    model: AnalysisModel | None = None
    applied: tuple[AppliedLoad, ...] = ()
    obstacles: Mapping[str, Reason] = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()
    findings: tuple[Finding, ...] = ()
    owners: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def on_members(self, found: Analysis) -> Analysis:
        """What `analyse` found for `model`, by the GlobalIds of the members of `building` and in their axes."""
        return on_members(found, self.model, self.building, self.owners) if self.model else found


def read_analysis_model(model: Model, building: Building, project: Project) -> Assignments:
    """Instant for a file without analysis members or actions. The whole job is:

    assigned = read_analysis_model(model, building, project)
    analysis = assigned.on_members(analyse(assigned.model)) if assigned.model else Analysis()
    """
    if not model.by_type("IfcStructuralMember") and not model.by_type("IfcStructuralAction"):
        return Assignments(building)
    try:
        with reading():
            return _Reader(model, building, project).read()
    except NotRead:
        problem = "The analysis model has groups, units or placements that are incomplete or impossible."
        raise InputError(building.file.name, problem, "Export it again, with or without the analysis model.") from None


class _Reader:
    def __init__(self, model: Model, building: Building, project: Project) -> None:
        self._model, self._building, self._project = model, building, project
        self._members = {member.global_id: member for member in building.members}
        self._acts_on: defaultdict[int, list[Entity]] = defaultdict(list)
        for relation in model.by_type("IfcRelConnectsStructuralActivity"):
            for activity in entities(relation.RelatedStructuralActivity):
                self._acts_on[activity.id()] += entities(relation.RelatingElement)
        self._chosen, self._others = self._choose()
        self._space, elements = Space(model, self._chosen), elements_in(model)
        self._owners = {key: [element.GlobalId for element in own] for key, own in elements.items()}
        self._analysed = {global_id for own in self._owners.values() for global_id in own}
        statements = Statements(model, project, building.file.name)
        makeup = Makeup(model, self._space, statements.properties)
        self._items = Items(self._space, makeup, statements, elements, self._members)
        self._results = [g for g in model.by_type("IfcStructuralResultGroup") if g.ResultForLoadGroup]
        self._results = [group for group in self._results if any(self._reactions(group))]
        self._groups = Groups(model, project, {group.ResultForLoadGroup.id() for group in self._results})
        self._applied: list[AppliedLoad] = []
        self._obstacles: dict[str, Reason] = {}
        self._unread: list[Reason] = []

    def read(self) -> Assignments:
        items, groups, building = self._items, self._groups, self._building
        # A member that varies is made up of others.
        members = [member for member in self._own("IfcStructuralMember") if not member.IsDecomposedBy]
        items.read(members, self._own("IfcStructuralConnection"), self._model.by_type("IfcRelConnectsStructuralMember"))
        if not building.members:
            building, self._owners = with_analysis_members(building, members, items)
        loads, stored = tuple(self._loads()), tuple(self._stored())
        flaws = (*items.flaws, *self._whole_flaws())
        used = bool(members) and bool(loads or self._results or self._unread)
        model = AnalysisModel(
            tuple(items.bars.values()),
            tuple(items.surfaces.values()),
            tuple(items.bearings),
            tuple(case.case for case in groups.cases),
            loads,
            groups.combinations,
            tuple(self._walls(building)),
            stored,
            flaws,
            planar=getattr(self._chosen, "PredefinedType", None) == "IN_PLANE_LOADING_2D",
            assumptions=(*groups.assumptions, *self._assumptions()),
        )
        reasons = [*self._unread, *(flaw.reason for flaw in flaws if used)]
        notices = [*groups.notices, *_notices(list(dict.fromkeys(reasons)))]
        if members and not used:
            notices.append(Notice("analysis_model_without_loads", "The analysis model has no loads and is not used."))
        applied, findings = tuple(self._applied), tuple(groups.findings)
        return Assignments(
            building, model if used else None, applied, self._obstacles, tuple(notices), findings, self._owners
        )

    def _choose(self) -> tuple[Entity | None, set[int]]:
        """The analysis model with the most activities, and the items of the others, which may be the same structure."""
        activities = Counter(item.id() for own in self._acts_on.values() for item in own)
        contents = [
            (model, {item.id() for relation in _groupings(model) for item in entities(relation.RelatedObjects)})
            for model in self._model.by_type("IfcStructuralAnalysisModel")
        ]
        if not contents:
            return None, set()
        chosen, own = max(contents, key=lambda pair: (sum(activities[item] for item in pair[1]), len(pair[1])))
        return chosen, {item for _, numbers in contents for item in numbers} - own

    def _own(self, ifc_class: str) -> list[Entity]:
        return [item for item in self._model.by_type(ifc_class) if item.id() not in self._others]

    def _loads(self) -> Iterator[Load]:
        for index, case in enumerate(self._groups.cases):
            if case.gravity.any():
                yield Weight(index, None, case.gravity @ self._space.world)
            for action, factor in case.actions:
                for item in self._acts_on.get(action.id()) or [None]:
                    try:
                        with reading():
                            loads = self._action(action, index, factor, item)
                    except NotRead as cause:
                        text = f'Load {label_of(action)} of case "{case.case.name}" is left out, because {cause}.'
                        self._refuse(Reason("unreadable_load", text, MEND), item)
                    else:
                        yield from loads

    def _action(self, action: Entity, case: int, factor: float, item: Entity | None) -> list[Load]:
        if item is None:
            raise NotRead("it is connected to nothing")
        if not item.is_a("IfcElement"):
            target = target_of(item, self._items)
            loads = loads_of(action, case, factor, target, self._space)
            if not target.is_face and any(isinstance(load, Pressure) for load in loads):
                raise NotRead("an area load is not on a surface")
            return loads
        member, mesh = self._members.get(item.GlobalId), self._building.meshes.get(item.GlobalId)
        if member is None and mesh is None:
            raise NotRead("its element is no member, slab or footing")
        self._applied += applied_loads(action, self._groups.cases[case].case, factor, item, member, mesh, self._space)
        if self._items.bars or self._items.surfaces:
            text = f"Load {label_of(action)} is put on a physical element, and so is not in the analysis model."
            self._flaw(Reason("load_outside_analysis_model", text, "Put it on the analysis member."), item)
        return []

    def _refuse(self, reason: Reason, item: Entity | None) -> None:
        self._unread.append(reason)
        self._flaw(reason, item)
        if item is None or item.is_a("IfcElement"):
            reached = reached_by(item.GlobalId if item else "", self._building, self._members)
            self._obstacles = dict.fromkeys(reached, reason) | self._obstacles

    def _flaw(self, reason: Reason, item: Entity | None) -> None:
        keys = [key_of(item)] if item else []
        if item and item.GlobalId in self._analysed:
            keys = [key for key, own in self._owners.items() if item.GlobalId in own]
        self._items.flaws.append(Flaw(reason, tuple(p for key in keys for p in self._items.places.get(key, ()))))

    def _reactions(self, group: Entity) -> Iterator[Entity]:
        for relation in _groupings(group):
            yield from (r for r in entities(relation.RelatedObjects) if r.is_a() == "IfcStructuralCurveReaction")

    def _stored(self) -> Iterator[Stored]:
        """Results of a case can be combined only if they are linear."""
        for group in self._results:
            loading = self._groups.loadings.get(group.ResultForLoadGroup.id())
            if loading is None or (group.IsLinear is False and loading not in self._groups.combinations):
                continue
            for reaction in self._reactions(group):
                for bar in filter(None, (self._items.bars.get(key_of(i)) for i in self._acts_on[reaction.id()])):
                    try:
                        with reading():
                            stored = stored_of(reaction, loading, bar, self._space)
                    except NotRead as cause:
                        text = f"Result {label_of(reaction)} is left out, because {cause}."
                        self._items.flaws.append(Flaw(Reason("unreadable_result", text, MEND), tuple(bar.nodes)))
                    else:
                        yield from filter(None, [stored])

    def _whole_flaws(self) -> Iterator[Flaw]:
        for name in self._groups.untold:
            text = f'The results of combination "{name}" are left out, because nothing tells its state.'
            yield Flaw(Reason("combination_state_unknown", text, "Give the state under [forces.states]."))
        broken = (self._model.by_id(number) for number in sorted(damage_of(self._model).spoilt))
        for entity in broken:
            if "Structural" in entity.is_a() or entity.is_a("IfcRelAssignsToGroup"):
                text = f"{entity.is_a()} {key_of(entity)} is damaged in the file."
                of_results = self._results and any(map(entity.is_a, _HOLDING_RESULTS))
                yield Flaw(Reason("unreadable_result" if of_results else "unreadable_analysis_item", text, MEND))

    def _walls(self, building: Building) -> Iterator[Wall]:
        surfaces = defaultdict(list)
        for key, surface in self._items.surfaces.items():
            for global_id in self._owners.get(key, ()) if surface.face.is_upright else ():
                surfaces[global_id].append(key)
        for member in building.members:
            if member.body and member.global_id in surfaces:
                yield Wall(member.global_id, member.body, tuple(surfaces[member.global_id]))

    def _assumptions(self) -> Iterator[str]:
        if not self._space.states_force:
            yield "The IFC states no unit of force, so its loads are taken to be in newtons."
        if self._others:
            yield f"Of several analysis models only {label_of(self._chosen)} is used."
        if any(any(profile.line) for profile in self._items.profiles.values()):
            yield "Members are solved on their reference lines, without the offset of their cardinal points."


def _groupings(group: Entity) -> list[Entity]:
    """One relation in IFC2X3, and a set of them later."""
    return entities(group.IsGroupedBy)


def _notices(reasons: Sequence[Reason]) -> Iterator[Notice]:
    for reason in reasons[:_MOST_NOTICES]:
        yield Notice(reason.code, f"{reason.text} No member that it reaches can pass. {reason.mend}")
    if more := reasons[_MOST_NOTICES:]:
        yield Notice(more[0].code, f"{len(more)} more loads or items of the analysis model could not be used.")
