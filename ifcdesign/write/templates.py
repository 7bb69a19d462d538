"""The project file and the force table that `ifcdesign init` writes, ready to fill in."""

import csv
import io
import json
import os
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ifcdesign.structure.building import Building
from ifcdesign.structure.material import Material, MaterialKind
from ifcdesign.structure.member import Kind, Member
from ifcdesign.structure.problems import InputError
from ifcdesign.write.files import write_together
from ifcdesign.write.member_document import FORCE_COLUMNS
from ifcdesign.write.wording import cell_text, counted, one_line, section_text

_PROJECT = """\
# Settings for {model}. Remove the "#" before a setting to use it.
#
#   ifcdesign check "{model}" --project project.toml --forces forces.csv

annex = "fi"                     # or "en", or the name of your own annex file
# consequence_class = "CC2"      # "CC2b" and up also ask for vertical ties in precast walls and columns

[parameters]                     # overrides any value of the annex
# gamma_c = 1.35
# gamma_s = 1.10

[site]                           # for members that have no forces in the force table or the model
# snow_kPa = 2.5                 # on the ground
# wind_m_s = 21
# terrain = "III"

[materials]                      # the grade of a material, by its name in the model
{materials}

# Loads for the members that have no forces. Repeat the block for each group; a later one wins.

# [[floors]]
# select = "IfcSlab"
# category = "A"                 # of the imposed load
# finishes_kPa = 1.5
# span = "x"                     # or "y", an angle in degrees, or "two-way"

# Settings for members. Repeat the block for each group; a later one wins.
# Whatever you leave out is assumed, and each result lists what was.

# [[members]]
# select = "IfcColumn"           # an IfcOpenShell selector such as "IfcColumn, Name=C1", or a GlobalId
# concrete = "C30/37"            # or steel = "S355"
# exposure = "XC1"
# fire = "R60"
# precast = true
# cover_mm = 35                  # to the links
# braced_y = true                # _y: buckling about y, the strong axis, paired with My
# buckling_factor_y = 1.0        # times the length between restraints; a mast is unbraced with 2.18
# braced_z = true                # _z: about z, paired with Mz
# buckling_factor_z = 1.0
# creep_ratio = 1.5
# bars = "6T16"                  # given bars are verified; without them, bars are suggested
# bars_along_b = 3               # on each face of width b, corners included
# links = "T6-225"

# [[members]]
# select = "IfcBeam"
# continuity = "simple"          # or "continuous"
# bottom_bars = "4T20"
# top_bars = "2T12"
# links = "T8-200"

# [[members]]
# select = "IfcWall"
# mesh = "T8-150"                # or plain = true; with neither, plain concrete is tried first
# bracing = false                # takes no horizontal load

# [[members]]
# select = "IfcBeam, Name=B1"
# prestressed = true             # not checked
# kind = "ignore"                # or column, beam, wall, brace, slab, footing or pile, if it was misread
# accepted = "see calculation 12"  # still fails, but its topic is closed unless it gets worse
"""


class TemplatePaths(NamedTuple):
    project: Path
    forces: Path


def write_templates(building: Building, out: Path, stem: str) -> TemplatePaths:
    paths = TemplatePaths(out / "project.toml", out / "forces.csv")
    for path in paths:
        if os.path.lexists(path):
            raise InputError(path, "This file exists already.", "Move it, or choose another folder with --out.")
    project = _PROJECT.format(model=one_line(building.file.name or f"{stem}.ifc"), materials=_materials(building))
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    write_together(out, {paths.project: project.encode(), paths.forces: _force_table(building).encode("utf-8-sig")})
    return paths


def _materials(building: Building) -> str:
    materials = [member.material for member in building.members if _lacks_grade(member.material)]
    if not materials:
        return "# Every concrete and steel member of this model has a grade."
    counts = Counter(material.name for material in materials)
    lines = ["# These have no grade in the model. The grades below are examples: put in the right ones."]
    for name, material in sorted({material.name: material for material in materials}.items()):
        members = counted(counts[name], "member")
        if not name.strip():
            lines.append(f"# No material is named for {members}: give concrete or steel under [[members]].")
            continue
        example = "S355" if material.kind is MaterialKind.STEEL else "C30/37"
        now = f"{material.grade} assumed" if material.grade else "not recognised"
        lines.append(f'# {_toml_string(name)} = "{example}"  # {members}, {now}')
    return "\n".join(lines)


def _lacks_grade(material: Material) -> bool:
    return material.kind is MaterialKind.UNKNOWN or (material.grade is not None and not material.origin.stated)


def _toml_string(text: str) -> str:
    quoted = json.dumps(text.encode("utf-8", "replace").decode(), ensure_ascii=False)
    return "".join(letter if letter.isprintable() else f"\\U{ord(letter):08X}" for letter in quoted)


def _force_table(building: Building) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    forces = [name for name, _ in FORCE_COLUMNS]
    writer.writerow(
        ["member", "combination", "state", "position", *forces, "name", "mark", "kind", "storey", "section"]
    )
    levels = {storey.name: storey.elevation for storey in building.storeys}
    for member in sorted(building.members, key=lambda m: (list(Kind).index(m.kind), levels.get(m.storey or "", 0))):
        for position in ("0", "0.5", "1") if member.kind is Kind.BEAM else ("0", "1"):
            writer.writerow(
                [cell_text(member.global_id), "ULS 1", "ULS", position, *[""] * len(forces), *_about(member)]
            )
    return text.getvalue()


def _about(member: Member) -> list[str]:
    return [
        cell_text(text or "") for text in (member.name, member.mark, member.kind, member.storey, section_text(member))
    ]
