"""Braces that meet a concrete column."""

from ifcdesign.analysis.brace_joints import find_meetings
from ifcdesign.checks.joints.braces.specs import SPECS
from ifcdesign.detailing.joints.braces.design import design
from ifcdesign.detailing.joints.family import Family

FAMILIES = (Family(SPECS, lambda site: find_meetings(site.building, site.forces), design),)
