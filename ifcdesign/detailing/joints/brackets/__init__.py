"""Corbels and dapped ends."""

from ifcdesign.checks.joints.brackets.specs import SPECS
from ifcdesign.detailing.joints.brackets.hosts import design, hosts
from ifcdesign.detailing.joints.family import Family

FAMILIES = (Family(SPECS, hosts, design),)
