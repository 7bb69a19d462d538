"""What the rules check and what they leave to the engineer."""

from ifcdesign.checks.registry import RULES
from ifcdesign.checks.spec import Spec
from ifcdesign.detailing.joints.registry import FAMILIES

NOT_COVERED = (
    "With given forces, the sway stability of the building as a whole. Floors as diaphragms, and snow drifts.",
    "Two-way, flat and hollow-core slabs, and punching. Footings get only a preliminary size, and piles nothing.",
    "Prestressed, composite, timber and masonry members, lightweight concrete, and curved members.",
    "Concrete columns and braces that are neither rectangular nor round, and beams with no upright web.",
    "Bearing pads, the ledges of beams and walls, shear between web and flange, and large holes in beams.",
    "Laps and anchorage of the bars at the ends of columns and walls, and the bars beyond a beam's fixed end.",
    "Point loads on walls, shear in their vertical joints, their crack widths, and walls that span as deep beams.",
    "Bolts, welds, plates and the local effects of point loads on steel members. Thin-walled steel, except in tension.",
    "The resistance of hidden corbels, fastening plates and, except as ties, shoes; the handling of beams and walls.",
    "Fire resistance of steel members, slabs and unbraced columns.",
    "Horizontal ties, whose forces are only stated, and the anchorage of vertical ties in the foundation and the roof.",
    "Alternative load paths, key elements and risk assessment.",
    "Earthquake, impact, fatigue and vibration.",
)


def all_specs() -> list[Spec]:
    """Each check once, those of one family together."""
    specs = {spec.id: spec for specs in (*(r.specs for r in RULES), *(f.specs for f in FAMILIES)) for spec in specs}
    families = list(dict.fromkeys(name.partition(".")[0] for name in specs))
    return sorted(specs.values(), key=lambda spec: families.index(spec.id.partition(".")[0]))
