"""The block as an IFC model, and its project file."""

import math

from samples.block.plan import THICKNESS, Wall, floors, walls
from samples.ifc_builder import Entity, IfcBuilder, Rectangle

STOREYS, STOREY_HEIGHT, FLOOR_THICKNESS = 5, 3000, 260
CONCRETE, HOLLOW_CORES, FOOTINGS = "Precast concrete C30/37", "Hollow-core concrete C50/60", "Concrete C30/37"
FOOTING = Rectangle(2000, 400)

PROJECT = """\
# A five-storey precast apartment block. It has no force table: the forces come from the take-down.
annex = "fi"
consequence_class = "CC2b"  # Its walls need vertical ties against progressive collapse.

[site]
snow_kPa = 2.5
wind_m_s = 21
terrain = "III"

[[floors]]
select = "IfcSlab, PredefinedType=FLOOR"
category = "A"
finishes_kPa = 1.5

[[floors]]
select = "IfcSlab, Name=/Hollow-core.*/"
span = "x"

[[members]]
select = "IfcWall, IfcSlab"
exposure = "XC1"
allowable_pressure_kPa = 250

# The inner leaves of the outer walls, and the panels with doors, are not counted on for stability.
[[members]]
select = "IfcWall, Name=/.*-[DSNWE][0-9]+/"
bracing = false

# The ties of this cross wall are given, and are verified. The other walls get suggested ones.
[[members]]
select = "IfcWall, Name=/.*-V15/"
tie_bars = "4T20"
tie_positions_mm = [900, 2800, 4700, 6600]
"""


def apartment_model() -> IfcBuilder:
    model = IfcBuilder("IFC4", name="Apartment block")
    names = [*map(str, range(1, STOREYS + 1)), "Roof"]
    storeys = [model.storey(name, level * STOREY_HEIGHT) for level, name in enumerate(names)]
    for wall in walls():
        start, end = (*wall.start, -FOOTING.h / 2), (*wall.end, -FOOTING.h / 2)
        common = {"storey": storeys[0], "material": FOOTINGS, "PredefinedType": "STRIP_FOOTING"}
        model.member("IfcFooting", f"Footing of {wall.name}", start, end, FOOTING, **common)
    for level in range(STOREYS):
        for wall in walls():
            _add_wall(model, wall, level, storeys[level])
        for floor in floors():
            model.slab(
                f"{floor.name} {level + 2}-{floor.place}",
                floor.outline,
                (level + 1) * STOREY_HEIGHT,
                FLOOR_THICKNESS,
                storey=storeys[level + 1],
                material=CONCRETE if floor.solid else HOLLOW_CORES,
                PredefinedType="ROOF" if level + 1 == STOREYS else "FLOOR",
            )
    return model


def _add_wall(model: IfcBuilder, wall: Wall, level: int, storey: Entity) -> None:
    foot, height = level * STOREY_HEIGHT, STOREY_HEIGHT - FLOOR_THICKNESS
    name, start, end = f"Wall {level + 1}-{wall.name}", (*wall.start, foot), (*wall.end, foot)
    element = model.wall(name, start, end, THICKNESS, height, storey=storey, material=CONCRETE)
    dx, dy = ((b - a) / math.dist(wall.start, wall.end) for a, b in zip(wall.start, wall.end, strict=True))
    for hole in wall.holes:
        x, y, z = wall.start[0] + dx * hole.at, wall.start[1] + dy * hole.at, foot + hole.sill + hole.height / 2
        one, other = [(x + side * dy * THICKNESS, y - side * dx * THICKNESS, z) for side in (-1, 1)]
        model.opening(element, one, other, Rectangle(hole.width, hole.height), storey=storey)
