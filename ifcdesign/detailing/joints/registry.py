"""The families of joints, in the order in which they claim room for their bars."""

from ifcdesign.detailing.joints import braces, brackets, ties

FAMILIES = (*brackets.FAMILIES, *braces.FAMILIES, *ties.FAMILIES)
