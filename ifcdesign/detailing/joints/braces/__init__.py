"""Braces that meet a concrete column."""

from ifcdesign.detailing.joints.family import Family

FAMILIES: tuple[Family, ...] = ()
