"""The checks of a brace joint."""

from ifcdesign.checks.spec import Spec

LINKS = Spec(
    "brace_joint.links",
    "link tie of the brace joint",
    "EN 1992-1-1 6.5.3",
    "The largest level tie of the joint's truss, against the links around its level.",
    "kN",
)
ALL_TIES = Spec(
    "brace_joint.shear",
    "links along the brace joint",
    "EN 1992-1-1 6.5.3, 6.2.3",
    "Every run of level ties, with those for shear and for splitting behind the plates, against the links there.",
    "kN",
)
STRUTS = Spec(
    "brace_joint.struts",
    "diagonal struts of the brace joint",
    "EN 1992-1-1 6.2.3, (6.9)",
    "Crushing under the shear between the braces, the floor and the end of the column.",
    "kN",
)
CHORDS = Spec(
    "brace_joint.chords",
    "chords and nodes of the brace joint",
    "EN 1992-1-1 6.5.4, 6.1",
    "The column's section with its main bars at each level of the joint, the concrete held to the limit of a node.",
    "kNm",
)
LOOPS = Spec(
    "brace_joint.loops",
    "anchor loops of the brace plate",
    "EN 1992-1-1 6.5.3, 6.2.5",
    "The pull of the brace, and the clamping that holds the plate by friction.",
    "kN",
)
ANCHORAGE = Spec(
    "brace_joint.anchorage",
    "anchorage of the loops",
    "EN 1992-1-1 8.4",
    "From the face of the column to the crown of the loop, at the stress in it and with poor bond.",
    "mm",
)
MANDREL = Spec(
    "brace_joint.mandrel",
    "mandrel of the loops",
    "EN 1992-1-1 8.3",
    "The concrete inside the bend under the whole force of a leg.",
    "mm",
)
BEARING = Spec(
    "brace_joint.bearing",
    "bearing under the brace plate",
    "EN 1992-1-1 6.5.4, 6.2.5",
    "The contact force on the plate as a node, and the shear along it.",
    "MPa",
)
SPECS = (LINKS, ALL_TIES, STRUTS, CHORDS, LOOPS, ANCHORAGE, MANDREL, BEARING)
