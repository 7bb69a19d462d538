"""Ties against progressive collapse."""

from ifcdesign.checks.joints.ties import SPACING, SPECS
from ifcdesign.detailing.joints.family import Family
from ifcdesign.detailing.joints.ties.design import design_ties, tied_members
from ifcdesign.structure.member import Kind

FAMILIES = (Family((*SPECS[Kind.WALL], SPACING, *SPECS[Kind.COLUMN]), tied_members, design_ties),)
