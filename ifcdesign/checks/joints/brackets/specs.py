"""The checks of corbels and dapped ends."""

from ifcdesign.checks.spec import Spec

_NODES, _TIES = "EN 1992-1-1 6.5.4", "EN 1992-1-1 6.5.3"


def _length(name: str, title: str, clause: str, scope: str) -> Spec:
    return Spec(name, title, f"EN 1992-1-1 {clause}", scope, "mm", detailing=True)


CORBEL_TIE = Spec(
    "corbel.tie",
    "main tie of the corbel",
    "EN 1992-1-1 J.3, 6.5.3",
    "Corbels on columns and walls whose strut is at least 45° steep, under the reaction and a pull of at least a "
    "fifth of it.",
    "kN",
)
CORBEL_BEARING = Spec("corbel.bearing", "stress under the pad", _NODES, "On the pad's area less its holes.", "MPa")
CORBEL_NODE = Spec("corbel.node", "node at the pad", _NODES, "The face on which the tie is anchored.", "MPa")
CORBEL_LINKS = Spec(
    "corbel.links",
    "links of the corbel",
    "EN 1992-1-1 J.3(2), (3)",
    "Horizontal links in a short corbel; vertical ones in a longer one whose load is above V_Rd,c.",
    "mm2",
)
CORBEL_ANCHORAGE = _length("corbel.anchorage", "anchorage at the pad", "J.3(4), 8.4", "From the pad's inner edge.")
HOST_ANCHORAGE = _length(
    "corbel.host_anchorage", "anchorage behind the corbel", "J.3(4), 8.4", "From the near bars of the column or wall."
)

NIB_TIE = Spec(
    "dapped_end.tie",
    "tie of the nib",
    "EN 1992-1-1 10.9.4.6, 6.5.3",
    "Dapped ends with vertical hangers, whose struts are at least 45° steep in the nib and 30° behind it.",
    "kN",
)
NIB_BEARING = Spec("dapped_end.bearing", "stress over the pad", _NODES, "On the pad's area less its holes.", "MPa")
NIB_NODE = Spec("dapped_end.node", "node at the pad", _NODES, "The face on which the tie is anchored.", "MPa")
NIB_STRUT = Spec(
    "dapped_end.strut", "strut in the nib", "EN 1992-1-1 6.5.2", "With splitting links, up to the node's limit.", "MPa"
)
SPLITTING = Spec(
    "dapped_end.splitting", "splitting links in the nib", _TIES, "Appears where the strut is above (6.56).", "mm2"
)
HANGERS = Spec("dapped_end.hangers", "hangers", _TIES, "The links next to the nib lift the whole reaction.", "kN")
BOTTOM_TIE = Spec("dapped_end.bottom_tie", "bottom tie", _TIES, "The bars anchored at the foot of the hangers.", "kN")
BOTTOM_NODE = Spec("dapped_end.bottom_node", "node under the hangers", _NODES, "The face of the bottom tie.", "MPa")
BOTTOM_STRUT = Spec(
    "dapped_end.bottom_strut",
    "strut behind the hangers",
    "EN 1992-1-1 6.5.2",
    "With splitting links, up to the node's limit.",
    "MPa",
)
SECOND_LINKS = Spec(
    "dapped_end.links",
    "links behind the hangers",
    _TIES,
    "The second group of links lifts the reaction again, and holds a strut that is above (6.56) together.",
    "kN",
)
NIB_ANCHORAGE = _length("dapped_end.anchorage", "anchorage at the pad", "J.3(4), 8.4", "From the pad's inner edge.")
TIE_ANCHORAGE = _length(
    "dapped_end.tie_anchorage", "anchorage of the nib's tie in the beam", "8.4", "From the second group of links."
)
BOTTOM_ANCHORAGE = _length(
    "dapped_end.bottom_anchorage", "anchorage under the hangers", "8.4", "From the inner edge of the hanger zone."
)
LAP = _length("dapped_end.lap", "lap with the beam's bars", "8.7.3", "Of the bottom tie, past the second links.")
HANGER_FIT = _length("dapped_end.hanger_fit", "room for the hangers", "8.2", "Within half the depth of the nib.")

SPACING = _length("bracket.bar_spacing", "clear distance in the ties", "8.2", "Of corbels and dapped ends.")
MANDREL = _length("bracket.mandrel", "mandrel of the ties", "8.3", "A tail over 5 diameters counts only by (8.1).")
COVER = _length("bracket.cover", "cover of the ties", "4.4.1", "Of corbels and dapped ends.")
FIT = Spec(
    "bracket.fit",
    "room for the bars",
    "EN 1992-1-1 8.2, 8.3",
    "Appears, failing, where no bars that pass can be placed in a corbel or dapped end.",
    detailing=True,
)
FIRE = Spec(
    "bracket.fire",
    "axis distance of the ties for fire",
    "EN 1992-1-2 Table 5.5",
    "A corbel or dapped end counts as a simple beam of its width. The joint shields the bearing face.",
    "mm",
    detailing=True,
)
ACTIONS = Spec(
    "bracket.actions",
    "other actions on the bearing",
    "EN 1992-1-1 10.9.5",
    "Appears, unchecked, for uplift, or for torsion, thrust, sideways shear or an end moment that a pad cannot pass.",
)
MODELLED = Spec(
    "bracket.modelled_bars",
    "modelled bars of the joint",
    "EN 1992-1-1 6.5",
    "Appears, unchecked, where a member has modelled bars but its corbel or dapped end has no tie that can be read.",
)

SPECS = (
    *(CORBEL_TIE, CORBEL_BEARING, CORBEL_NODE, CORBEL_LINKS, CORBEL_ANCHORAGE, HOST_ANCHORAGE),
    *(NIB_TIE, NIB_BEARING, NIB_NODE, NIB_STRUT, SPLITTING, HANGERS, BOTTOM_TIE, BOTTOM_NODE, BOTTOM_STRUT),
    *(SECOND_LINKS, NIB_ANCHORAGE, TIE_ANCHORAGE, BOTTOM_ANCHORAGE, LAP, HANGER_FIT),
    *(SPACING, MANDREL, COVER, FIT, FIRE, ACTIONS, MODELLED),
)
