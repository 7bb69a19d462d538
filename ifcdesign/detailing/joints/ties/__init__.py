"""Ties against progressive collapse."""

from ifcdesign.detailing.joints.family import Family

FAMILIES: tuple[Family, ...] = ()
