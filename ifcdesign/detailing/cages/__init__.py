"""Lays out the cages that were designed as bars that can be bent and placed."""

from ifcdesign.detailing.cages.placing import with_bars

__all__ = ["with_bars"]
