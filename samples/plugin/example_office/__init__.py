"""A sample plug-in for ifcdesign. Its limits and values are made up, and belong to no standard."""

from pathlib import Path

ANNEX = Path(__file__).with_name("annex.toml")
