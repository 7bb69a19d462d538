"""The openings that cut an element: its own, and those of each whole that it is a part of."""

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.geometry.placements import DEEPEST, Entity


def wholes_of(element: Entity) -> list[Entity]:
    """From the innermost out. There are `DEEPEST` of them where they go round in a circle."""
    wholes: list[Entity] = []
    while len(wholes) < DEEPEST and (relations := attribute(element, "Decomposes")):
        element = relations[0].RelatingObject
        wholes.append(element)
    return wholes


def openings_of(element: Entity) -> list[Entity]:
    relations = (each for holder in (element, *wholes_of(element)) for each in attribute(holder, "HasOpenings", ()))
    openings = (relation.RelatedOpeningElement for relation in relations)
    return list({opening.id(): opening for opening in openings if opening is not None}.values())
