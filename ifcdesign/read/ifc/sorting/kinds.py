"""What one element is, judged alone.

The IFC class stands unless the shape clearly says otherwise, or the name does and the shape agrees. Leaving out a
real member is worse than keeping a fitting, so every doubt goes to keeping.
"""

import re

from ifcdesign.read.ifc.sorting.element import MEMBER_KINDS, Box, Element, Role, no_member
from ifcdesign.read.ifc.sorting.fittings import as_fitting, by_container
from ifcdesign.structure.material import MaterialKind
from ifcdesign.structure.member import Kind
from ifcdesign.structure.origin import Source

# Slopes in degrees: up to the first a member is level, and from the second on it is upright.
LEVEL, UPRIGHT = 15, 75
_PREDEFINED_KINDS = {
    "BRACE": Kind.BRACE, "STRUT": Kind.BRACE, "TIEBAR": Kind.BRACE,
    "POST": Kind.COLUMN, "STUD": Kind.COLUMN,
    "PURLIN": Kind.BEAM, "RAFTER": Kind.BEAM, "STRINGER": Kind.BEAM, "CHORD": Kind.BEAM, "COLLAR": Kind.BEAM,
    "FOOTING_BEAM": Kind.BEAM,
}  # fmt: skip


def judge(element: Element, flags_tell: bool) -> Role:
    """`flags_tell` says that the file marks some walls as load-bearing, so that a wall marked otherwise means it."""
    if setting := element.stated.settings.kind:
        origin = element.stated.origins["kind"]
        if setting == "ignore":
            return Role(origin.detail, reason="by_setting", source=origin.source)
        return Role(origin.detail, Kind(setting), source=origin.source)
    if role := by_container(element):
        return role
    box = element.box
    if box is None:
        return _by_class(element)
    if role := as_fitting(element, box):
        return role
    role = _as_support(element, box) or _as_member(element, box)
    return (role.kind is Kind.WALL and _as_partition(element, box, flags_tell)) or role


def _by_class(element: Element) -> Role:
    if element.class_kind is None:
        return no_member("other", "nothing marks it as a member")
    return Role(element.entity.is_a(), element.class_kind, source=Source.MODEL)


def _by_shape(element: Element, kind: Kind, shape: str) -> Role:
    if kind is element.class_kind:
        return _by_class(element)
    named = " and is named as one" if kind in (element.noun, element.named_kind) else ""
    return Role(f"this {element.entity.is_a()} {shape}{named}", kind)


def _as_support(element: Element, box: Box) -> Role | None:
    if element.class_kind is Kind.PILE:
        return _by_class(element)
    if element.noun == "pile" and box.slope >= 60 and box.is_linear():
        return _by_shape(element, Kind.PILE, "has the shape of a pile")
    if _is_footing(element, box):
        return _by_shape(element, Kind.FOOTING, "has the shape of a footing")
    if _is_slab(element, box):
        return _by_shape(element, Kind.SLAB, "lies flat like a slab")
    return None


def _is_footing(element: Element, box: Box) -> bool:
    if element.is_steel or (box.thin <= 60 and box.long < 1000):  # a "pad" this slight is a bearing
        return False
    if element.noun == "footing":
        return element.class_kind not in MEMBER_KINDS or box.height <= (1 if box.is_linear(4) else 1.5) * box.plan[1]
    if element.predefined == "BASESLAB":
        return box.plan[1] <= 4000 and element.noun != "slab"
    squat = box.plan[1] >= 800 and box.height <= 0.75 * box.plan[1]
    return element.class_kind is Kind.COLUMN and squat and not element.named_kind and not box.is_linear()


def _is_slab(element: Element, box: Box) -> bool:
    if element.may_be_concrete and _is_hollow_core(element, box):
        return True
    if element.class_kind is Kind.FOOTING or element.named_kind not in (None, Kind.WALL):
        return False
    if element.noun == "slab" or element.predefined == "HOLLOWCORE":
        if element.class_kind is None or (element.says("double_tee") and box.slope < LEVEL):
            return not box.is_panel()
        # A strip cut from a floor unit may be hardly wider than deep. A steel "Stair" is a stringer or its like.
        return box.is_flat(4 if element.is_steel else 1.2)
    if element.is_steel:
        is_base_plate = element.class_kind is None and box.long < 1500
        return box.is_flat(6) and box.wide >= 400 and not is_base_plate and "open_section" not in element.profile_hints
    if "double_tee" in element.profile_hints or element.says("double_tee"):
        return False
    if element.class_kind in (Kind.WALL, Kind.COLUMN):
        return box.is_flat() and box.wide >= 600
    return element.may_be_concrete and box.is_flat(7 if element.class_kind else 4) and box.wide >= 1150


def _is_hollow_core(element: Element, box: Box) -> bool:
    """P27 is also a likely mark, so the number must be the depth, in cm or mm."""
    digits = re.search(r"\d+", element.stated.profile or "")
    if "hollow_core" not in element.profile_hints or not digits or not box.is_flat(1.2):
        return False
    return min(abs(box.thin - int(digits[0]) * scale) for scale in (1, 10)) <= 10


def _as_member(element: Element, box: Box) -> Role:
    if _is_wall(element, box):
        return _by_shape(element, Kind.WALL, "stands like a wall")
    if element.class_kind in (Kind.COLUMN, Kind.BEAM, Kind.BRACE) or _is_clearly_linear(element, box):
        kind = _linear_kind(element, box)
        posture = "is level" if box.slope < LEVEL else "is upright" if box.slope > UPRIGHT else "slopes"
        return _by_shape(element, kind, f"{posture} like a {kind}")
    return _by_class(element)


def _is_wall(element: Element, box: Box) -> bool:
    named = element.named_kind
    if element.class_kind is Kind.WALL:
        return not _is_clearly_linear(element, box)
    if element.is_steel or named not in (None, Kind.WALL) or element.noun == "footing":
        return False
    if element.class_kind in MEMBER_KINDS and named is Kind.WALL:
        # A strip between two doors is a wall panel too, unless it was modelled as a column.
        return box.is_panel() if element.class_kind is Kind.COLUMN else box.height >= 2 * box.plan[1]
    if element.class_kind is Kind.FOOTING and not named:
        return False
    if named is Kind.WALL:
        return box.is_panel() and (element.may_be_concrete or element.class_kind is not None)
    sure = element.is_concrete or (element.may_be_concrete and element.class_kind is not None)
    return sure and box.is_panel(6) and box.height >= 2000 and box.plan[0] >= 1500


def _is_clearly_linear(element: Element, box: Box) -> bool:
    """Whether an element of a class for walls, supports or anything at all is a column, beam or brace."""
    if element.entity.is_a("IfcDiscreteAccessory") or box.long < 1000 or not box.is_linear(2.5):
        return False
    named = element.named_kind or _PREDEFINED_KINDS.get(element.predefined)
    if named is Kind.COLUMN:
        return box.slope > UPRIGHT and not box.is_panel()
    if named is Kind.BEAM and element.class_kind is not None:
        # A ground beam wider than deep bears on the soil as a strip footing does.
        deep = element.class_kind is not Kind.FOOTING or box.height >= box.plan[1]
        return box.slope < 45 and box.thin >= 50 and deep
    if element.class_kind is not None or element.entity.is_a("IfcPlate"):
        return False
    if named in (Kind.BEAM, Kind.BRACE):
        return True
    if element.is_steel:
        return "open_section" in element.profile_hints
    return element.is_concrete and not element.noun and box.thin >= 150 and box.wide <= 4 * box.thin


def _linear_kind(element: Element, box: Box) -> Kind:
    said = element.named_kind or _PREDEFINED_KINDS.get(element.predefined)
    if not box.is_linear(2 if said else 3) or box.wide > 2500:
        return element.class_kind or said or Kind.BEAM
    if element.class_kind is Kind.COLUMN and box.slope >= 45 and said is not Kind.BRACE:
        return Kind.COLUMN
    if box.slope > UPRIGHT:
        return Kind.BRACE if said is Kind.BRACE and element.class_kind is not Kind.COLUMN else Kind.COLUMN
    if said is Kind.COLUMN and box.slope >= 45:
        return Kind.COLUMN
    if box.slope >= LEVEL:
        return Kind.BRACE if _is_diagonal(element, box, said) else Kind.BEAM
    is_tie = said is Kind.BRACE or (said is None and element.class_kind is Kind.BRACE)
    if element.is_concrete or "open_section" in element.profile_hints:
        is_tie = said is Kind.BRACE and element.class_kind is Kind.BRACE
    return Kind.BRACE if is_tie else Kind.BEAM


def _is_diagonal(element: Element, box: Box, said: Kind | None) -> bool:
    """A sloping member is a brace or a rafter. "Beam" is Tekla's name for any new part, so it does not decide."""
    if said is Kind.BRACE:
        return True
    if element.noun == "rafter" or _PREDEFINED_KINDS.get(element.predefined) is Kind.BEAM:
        return False
    if element.class_kind is Kind.BRACE:
        return said is None or element.is_steel
    if not element.is_steel or (said and box.slope < 25):
        return False
    if "open_section" in element.profile_hints:
        return said is None and box.wide <= 1.2 * box.thin
    return box.wide <= 2.5 * box.thin


def _as_partition(element: Element, box: Box, flags_tell: bool) -> Role | None:
    """Tekla marks everything as not load-bearing and Revit much, so the flag alone never drops a concrete wall."""
    flag, material = element.stated.load_bearing, element.stated.material
    if flag:
        return None
    if element.says("not_bearing"):
        return no_member("not_load_bearing", "its name says that it bears no load")
    slight = box.thin < 120 if element.may_be_concrete else True
    if slight and (element.says("partition") or element.predefined in ("PARTITIONING", "MOVABLE", "PLUMBINGWALL")):
        return no_member("partition", "it is named or typed as a partition")
    if flag is False and flags_tell and slight and material.kind is not MaterialKind.CONCRETE:
        return no_member(
            "not_load_bearing", "it is not of concrete, and LoadBearing is false while other walls have it"
        )
    return None
