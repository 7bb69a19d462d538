"""The bars of a wall, with those of its piers and lintels."""

from ifcdesign.detailing.cages.wall.layout import WallLayouts

__all__ = ["WallLayouts"]
