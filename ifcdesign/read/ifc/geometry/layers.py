"""What the model says about the layers of a wall."""

from ifcdesign.read.ifc.attributes import attribute
from ifcdesign.read.ifc.geometry.placements import Entity
from ifcdesign.read.shape.leaves import Layer, Stack
from ifcdesign.structure.arrays import Floats


def layer_stack(wall: Entity, placement: Floats, scale: float) -> Stack | None:
    """None unless the wall has several layers of known thickness. They are stacked along the y of its placement."""
    material, sense = _material(wall), 1.0
    if material is not None and material.is_a("IfcMaterialLayerSetUsage"):
        sense = -1.0 if material.DirectionSense == "NEGATIVE" else 1.0
        material = material.ForLayerSet
    layers = [
        Layer(_name(layer), layer.LayerThickness * scale, _role(layer))
        for layer in attribute(material, "MaterialLayers") or ()
        if (layer.LayerThickness or 0) > 0
    ]
    layers = layers or _constituent_layers(wall, material, scale)
    return Stack(tuple(layers), placement[:3, 1] * sense) if len(layers) > 1 else None


def item_materials(wall: Entity, items: list[Entity]) -> list[str]:
    """A name for the material of each item: from its shape aspect, the wall's material list or its style."""
    material = _material(wall)
    constituents = {each.Name: _name(each) for each in attribute(material, "MaterialConstituents") or ()}
    aspects = {
        item.id(): constituents.get(aspect.Name) or aspect.Name
        for aspect in attribute(wall.Representation, "HasShapeAspects", ())
        for shape in aspect.ShapeRepresentations
        for item in shape.Items
    }
    listed = [each.Name for each in attribute(material, "Materials") or ()]
    listed = listed if len(listed) == len(items) else [None] * len(items)
    return [aspects.get(item.id()) or name or _style(item) for item, name in zip(items, listed, strict=True)]


def _constituent_layers(wall: Entity, material: Entity, scale: float) -> list[Layer]:
    """Revit's Reference View has constituents in place of layers, and their thicknesses among the quantities."""
    constituents = {each.Name: each for each in attribute(material, "MaterialConstituents") or ()}
    if len(constituents) < 2:
        return []
    definitions = (attribute(relation, "RelatingPropertyDefinition") for relation in wall.IsDefinedBy)
    quantities = (quantity for each in definitions for quantity in attribute(each, "Quantities") or ())
    return [
        Layer(_name(constituents[quantity.Name]), part.LengthValue * scale, _role(constituents[quantity.Name]))
        for quantity in quantities
        if quantity.Name in constituents
        for part in attribute(quantity, "HasQuantities", ())
        if part.Name == "Width"
    ]


def _material(wall: Entity) -> Entity:
    typings = (*attribute(wall, "IsTypedBy", ()), *wall.IsDefinedBy)
    types = [relation.RelatingType for relation in typings if relation.is_a("IfcRelDefinesByType")]
    relations = (relation for owner in (wall, *types) if owner for relation in owner.HasAssociations)
    return next((each.RelatingMaterial for each in relations if each.is_a("IfcRelAssociatesMaterial")), None)


def _name(layer: Entity) -> str:
    return str((layer.Material and layer.Material.Name) or attribute(layer, "Name") or "")


def _role(layer: Entity) -> str:
    return " ".join(attribute(layer, key) or "" for key in ("Category", "Name"))


def _style(item: Entity) -> str:
    assigned = [style for styled in item.StyledByItem for style in styled.Styles]
    styles = (inner for style in assigned for inner in (style, *attribute(style, "Styles", ())))
    return next((str(style.Name) for style in styles if attribute(style, "Name")), "")
