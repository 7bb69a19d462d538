"""Corbels and dapped ends."""

from ifcdesign.detailing.joints.family import Family

FAMILIES: tuple[Family, ...] = ()
