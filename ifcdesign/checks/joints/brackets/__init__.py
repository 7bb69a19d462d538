"""Verifies corbels and dapped ends, in axes of their own: x to the tip, y across, s from the bearing face inward."""
