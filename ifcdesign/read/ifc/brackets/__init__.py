"""Finds the corbels and dapped ends of the members, with what bears on them."""

from ifcdesign.read.ifc.brackets.finder import attach_brackets

__all__ = ["attach_brackets"]
