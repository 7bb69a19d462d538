"""The project file: settings for whole groups, then what is given for single members."""

import json

from samples.precast.layout import marks
from samples.precast.loading_bay import SETTINGS as LOADING_BAY
from samples.precast.parts import Frame

GROUPS = """\
# A four-storey precast office. Members with no bars here get suggested ones. Later entries win.
annex = "fi"
consequence_class = "CC2"

# The walls and the solid slabs have no rows in the force table, so their forces are derived from these loads.
[site]
snow_kPa = 2.5
wind_m_s = 21
terrain = "III"

[[floors]]
select = "IfcSlab, Name=/.*(floor [1-3]|landing).*/"
category = "B"
imposed_kPa = 3.0
finishes_kPa = 1.5

[[floors]]
select = "IfcSlab, Name=/Canopy.*/"
finishes_kPa = 2.75

# The floors hold both ends of each column against the stair core and the gable wall.
[[members]]
select = "IfcColumn"
exposure = "XC1"
braced_y = true
braced_z = true
buckling_factor_y = 1.0
buckling_factor_z = 1.0

[[members]]
select = "IfcBeam"
exposure = "XC1"
continuity = "simple"

# The canopy stands outdoors, on masts.
[[members]]
select = "IfcColumn, IfcBeam, Name=/.*canopy.*/"
exposure = "XC3"

[[members]]
select = "IfcColumn, Name=/.*canopy.*/"
braced_y = false
braced_z = false
buckling_factor_y = 2.18
buckling_factor_z = 2.18
"""


def project_file(frame: Frame) -> str:
    lines = [GROUPS]
    for member, mark in marks(frame).items():
        if member.given:
            settings = {"select": f"Ifc{type(member).__name__}, Tag={mark}", **member.given.settings}
            lines += [f"# {member.name}. {member.given.comment}", "[[members]]"]
            lines += [*(f"{key} = {json.dumps(value)}" for key, value in settings.items()), ""]
    return "\n".join([*lines, LOADING_BAY])
