"""Makes a member of an element that was found to be one: its body, its parts and what stands in the way of a check."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ifcdesign.read.ifc.file import Model, damage_of, is_damaged
from ifcdesign.read.ifc.geometry import Geometry, Unreadable
from ifcdesign.read.ifc.prestress import Prestress
from ifcdesign.read.ifc.sorting.assemblies import runs_alongside, units_of
from ifcdesign.read.ifc.sorting.element import PART_ROLES, Element, Role
from ifcdesign.read.ifc.sorting.survey import Survey, text_of, unreadable
from ifcdesign.read.ifc.statements import Stated, Statements
from ifcdesign.read.ifc.storeys import Storeys
from ifcdesign.read.shape import profile_mismatch
from ifcdesign.structure.member import Body, Kind, Member, Part
from ifcdesign.structure.origin import Origin, Source
from ifcdesign.structure.problems import InputError, Notice, Reason

_BROKEN = Reason(
    "unreadable_element",
    "The element's shape, place, material or settings are damaged in the file.",
    "Look at the element in a viewer, and model or export it again.",
)
_DOUBTFUL = "A property or the type of the element is damaged in the file. The checks go without what it said."
_BUILT_UP = Reason(
    "built_up_section",
    "The section is made of several parts side by side, and no one of them is the member.",
    "Model the member as one part with its whole profile, or check it by other means.",
)
_LARGEST_SECTION = 3000
_SECTION_ORIGIN = Origin(Source.MODEL, "the placed solid")


@dataclass(slots=True)
class MemberReader:
    model: Model
    geometry: Geometry
    statements: Statements
    survey: Survey
    storeys: Storeys
    prestress: Prestress
    parts: Mapping[Element, Sequence[Element]]
    notices: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.statements.forget(element.entity for element, role in self.survey.roles.items() if not role.is_member)

    def read(self, element: Element, kind: Kind) -> Member:
        """Whatever is wrong with one element becomes its obstacle, and the run goes on."""
        role, stated = self.survey.roles[element], element.stated
        parts = self.parts.get(element, ())
        member = Member(
            element.global_id,
            element.name,
            kind,
            stated.material,
            None,
            ifc_class=element.entity.is_a(),
            mark=stated.mark,
            origins={"kind": role.origin},
            aliases=self._aliases(element),
            parts=tuple(_part(part, self.survey.roles[part]) for part in parts),
        )
        try:
            storey, origin = self.storeys.of(element, kind)
            member = replace(member, storey=storey, origins={**member.origins, "storey": origin})
            return self._complete(member, element, parts)
        except InputError:
            raise
        except Exception as error:
            return replace(member, obstacle=unreadable(error))

    def _complete(self, member: Member, element: Element, parts: Sequence[Element]) -> Member:
        stated = self._stated(element)
        body, unread = self._body(element, member.kind, stated.profile)
        prestressed = self.prestress.obstacle(element, member.kind, stated, body.section if body else None)
        beside = [part for part in parts if _shares_section(part, element, member.kind)]
        notes = [*stated.notes, *self._part_notes(member, element, parts, beside)]
        if element.entity.id() in damage_of(self.model).doubtful:
            notes.append(_DOUBTFUL)
        if body and stated.profile and (mismatch := profile_mismatch(stated.profile, body)):
            notes.append(mismatch)
            self.notices.append(
                Notice("profile_mismatch", f"{stated.mark or member.label}: {mismatch}", member.global_id)
            )
        return replace(
            member,
            material=stated.material,
            body=body,
            mark=stated.mark,
            profile=stated.profile,
            settings=stated.settings,
            origins={**stated.origins, **member.origins, **({"section": _SECTION_ORIGIN} if body else {})},
            obstacle=prestressed or stated.obstacle or unread or _misshapen(element, member.kind, body, beside),
            notes=tuple(notes),
        )

    def _stated(self, element: Element) -> Stated:
        """What is set on an assembly holds for all its members, but its mark belongs to the main part."""
        units = units_of(element)
        if not units:
            return element.stated
        stated = self.statements.of(element.entity, units[0])
        if self.survey.mains.get(units[0].id()) is element:
            return stated
        origins = {key: origin for key, origin in stated.origins.items() if key != "mark"}
        origins.update({key: origin for key, origin in element.stated.origins.items() if key == "mark"})
        settings = stated.settings.model_copy(update={"mark": element.stated.settings.mark})
        return replace(stated, mark=element.stated.mark, settings=settings, origins=origins)

    def _body(self, element: Element, kind: Kind, profile: str | None) -> tuple[Body | None, Reason | None]:
        corbels = (part.entity for part in self.parts.get(element, ()) if self.survey.roles[part].reason == "corbel")
        if any(is_damaged(self.model, each) for each in (element.entity, *element.wholes, *corbels)):
            return None, _BROKEN
        try:
            return self.geometry.body(element.entity, kind, profile), None
        except Unreadable as error:
            return None, error.reason
        except Exception as error:
            return None, unreadable(error)

    def _aliases(self, element: Element) -> tuple[str, ...]:
        own = [unit for unit in units_of(element) if self.survey.mains.get(unit.id()) is element]
        texts = [text_of(element.entity, "Tag"), *(text_of(unit, key) for unit in own for key in ("GlobalId", "Tag"))]
        return tuple(dict.fromkeys(text.strip() for text in texts if text.strip()))

    def _part_notes(
        self, member: Member, element: Element, parts: Sequence[Element], beside: Sequence[Element]
    ) -> list[str]:
        notes = []
        if beside:
            notes.append(f"The section is that of the main part alone, without {_names(beside)} beside it.")
        if struts := [part for part in parts if part not in beside and _may_be_strut(part, element, member.kind)]:
            notes.append(f"{len(struts)} long parts of the assembly, such as truss members, are not checked.")
            message = (
                f"{member.label}: {len(struts)} long parts of its assembly are exported as accessories, and are not "
                "checked. If they are members of a truss, export them as IfcMember or set their kind."
            )
            self.notices.append(Notice("unchecked_parts", message, member.global_id))
        return notes


def _part(element: Element, role: Role) -> Part:
    return Part(element.global_id, element.name, role.reason if role.reason in PART_ROLES else "other")


def _names(parts: Sequence[Element]) -> str:
    return ", ".join(dict.fromkeys(part.name.strip() or "an unnamed part" for part in parts))


def _shares_section(part: Element, host: Element, kind: Kind) -> bool:
    if part.box is None or host.box is None or not (part.is_concrete or part.is_steel):
        return False
    substantial = part.box.long >= 0.7 * host.box.long and part.box.volume >= 0.05 * host.box.volume
    return substantial and runs_alongside(part.box, host.box, kind)


def _misshapen(element: Element, kind: Kind, body: Body | None, beside: Sequence[Element]) -> Reason | None:
    if _is_built_up(element, beside):
        return _BUILT_UP
    if body is None or kind is Kind.WALL or element.stated.settings.kind:
        return None
    if max(body.section.b, body.section.h) <= _LARGEST_SECTION:
        return None
    text = f"A section of {body.section.label} mm is too large for a {kind}; the element may hold several members."
    return Reason("oversized_section", text, "Model each member as an element of its own, or confirm it with kind.")


def _is_built_up(host: Element, beside: Sequence[Element]) -> bool:
    """A welded girder, a pair of angles or a filled tube. A ledge cast on a beam only adds to a whole section."""
    if host.box is None or host.class_kind is Kind.WALL or (host.is_concrete and host.box.is_panel(6)):
        return False
    steel = sum(part.box.volume for part in beside if part.is_steel and part.box)
    return steel >= (0.9 if host.is_concrete else 0.4) * host.box.volume


def _may_be_strut(part: Element, host: Element, kind: Kind) -> bool:
    box = part.box
    if box is None or host.box is None or not (host.is_steel and part.is_steel) or "flat" in part.profile_hints:
        return False
    return box.long >= 1000 and box.is_linear() and box.thin >= 40 and not runs_alongside(box, host.box, kind)
