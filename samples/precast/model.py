"""The frame as an IFC model."""

import math

from samples.ifc_builder import Entity, IfcBuilder, Polygon, Rectangle
from samples.precast.layout import marks
from samples.precast.loading_bay import add_loading_bay
from samples.precast.parts import Column, Frame, Slab, Wall

FRAME_CONCRETE = "Precast concrete C40/50"
WALL_CONCRETE = "Precast concrete C30/37"
FOOTING_CONCRETE = "Concrete C30/37"
FLOOR_CONCRETE = "Hollow-core concrete C50/60"
DOOR = Rectangle(1000, 2100)


def ifc_model(frame: Frame) -> IfcBuilder:
    model = IfcBuilder("IFC4", name="Precast office")
    storeys = {name: model.storey(name, elevation) for name, elevation in frame.storeys.items()}
    for member, mark in marks(frame).items():
        common = {"material": FRAME_CONCRETE, "Tag": mark}
        if isinstance(member, Column):
            foot, top = (*member.at, member.foot), (*member.at, member.top)
            element = model.column(member.name, foot, top, member.profile, storey=storeys[member.storey], **common)
        else:
            profile, storey = Polygon(member.section.outline), storeys[member.west.storey]
            element = model.beam(member.name, member.start, member.end, profile, storey=storey, **common)
        model.properties(element, "IfcDesign_Input", {"mark": mark})
    for slab in frame.slabs:
        _add_slab(model, slab, storeys[slab.storey])
    for wall in frame.walls:
        _add_wall(model, wall, storeys[wall.storey])
    for standing in frame.columns + frame.walls:
        if standing.foot == 0:
            _add_footing(model, standing, storeys[standing.storey])
    add_loading_bay(model, next(iter(storeys.values())), FRAME_CONCRETE, FOOTING_CONCRETE, FLOOR_CONCRETE)
    return model


def _add_slab(model: IfcBuilder, slab: Slab, storey: Entity) -> None:
    (west, south), (east, north) = slab.south_west, slab.north_east
    outline = [(west, south), (east, south), (east, north), (west, north)]
    material = FLOOR_CONCRETE if slab.name.startswith("Hollow-core") else FRAME_CONCRETE
    model.slab(slab.name, outline, slab.top, slab.thickness, storey=storey, material=material, PredefinedType="FLOOR")


def _add_wall(model: IfcBuilder, wall: Wall, storey: Entity) -> None:
    start, end, height = (*wall.start, wall.foot), (*wall.end, wall.foot), wall.top - wall.foot
    element = model.wall(wall.name, start, end, wall.thickness, height, storey=storey, material=WALL_CONCRETE)
    if wall.door is not None:
        dx, dy = ((b - a) / math.dist(wall.start, wall.end) for a, b in zip(wall.start, wall.end, strict=True))
        x, y, z = wall.start[0] + dx * wall.door, wall.start[1] + dy * wall.door, wall.foot + DOOR.h / 2
        reach = wall.thickness
        model.opening(
            element, (x - dy * reach, y + dx * reach, z), (x + dy * reach, y - dx * reach, z), DOOR, storey=storey
        )


def _add_footing(model: IfcBuilder, standing: Column | Wall, storey: Entity) -> None:
    name, common = f"Footing of {standing.name}", {"storey": storey, "material": FOOTING_CONCRETE}
    if isinstance(standing, Column):
        side = 1400 if standing.mast else 2400
        model.footing(name, (*standing.at, -600), (*standing.at, 0), Rectangle(side, side), **common)
    else:
        start, end = (*standing.start, -300), (*standing.end, -300)
        model.member("IfcFooting", name, start, end, Rectangle(1200, 600), PredefinedType="STRIP_FOOTING", **common)
