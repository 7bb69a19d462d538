"""Cycles and very deep chains in each thing that IFC can nest. Each is built into the column C1."""

from samples.ifc_builder import IfcBuilder, Polygon, Rectangle

# Far past every limit, and past the depth at which Python gives up.
DEEP = 3000
# The selectors that walk up through wholes and containers.
PROJECT = """[[members]]
select = 'IfcColumn, location="1"'
braced_y = true

[[members]]
select = 'IfcColumn, parent="Building"'
braced_z = true
"""


def nested_model(fault, cyclic):
    model = IfcBuilder()
    column = model.column("C1", (0, 0, 0), (0, 0, 3000), Rectangle(400, 400), material="C30/37")
    model.properties(column, "IfcDesign_Input", {"N_kN": -500.0})
    fault(model, column, cyclic)
    return model


def _chain(first, wrap, close, cyclic):
    """`wrap` puts one more around it, and `close` makes its first argument hold the second."""
    innermost = outermost = wrap(first)
    for _ in range(2 if cyclic else DEEP):
        outermost = wrap(outermost)
    if cyclic:
        close(innermost, outermost)
    return outermost


def _setting(name):
    return lambda holder, held: setattr(holder, name, held)


def _body(column):
    return column.Representation.Representations[0]


def _placements(model, product, cyclic):
    axes = model.axes()
    wrap = lambda parent: model.file.createIfcLocalPlacement(parent, axes)  # noqa: E731
    product.ObjectPlacement = _chain(product.ObjectPlacement, wrap, _setting("PlacementRelTo"), cyclic)


def placements(model, column, cyclic):
    _placements(model, column, cyclic)


def storey_placements(model, column, cyclic):
    _placements(model, column.ContainedInStructure[0].RelatingStructure, cyclic)


def mapped_items(model, column, cyclic):
    file, axes = model.file, model.axes()
    operator = file.createIfcCartesianTransformationOperator3D(None, None, axes.Location)

    def wrap(item):
        shape = file.createIfcShapeRepresentation(model.body_context, "Body", "MappedRepresentation", [item])
        return file.createIfcMappedItem(file.createIfcRepresentationMap(axes, shape), operator)

    def close(inner, outer):
        inner.MappingSource.MappedRepresentation.Items = [outer, outer]

    _body(column).Items = [_chain(_body(column).Items[0], wrap, close, cyclic)]


def first_operands(model, column, cyclic):
    tool = model.extrusion(Rectangle(10, 10), 10, origin=(900, 0, 0))
    wrap = lambda item: model.file.createIfcBooleanResult("DIFFERENCE", item, tool)  # noqa: E731
    _body(column).Items = [_chain(_body(column).Items[0], wrap, _setting("FirstOperand"), cyclic)]


def second_operands(model, column, cyclic):
    (solid,) = _body(column).Items
    wrap = lambda item: model.file.createIfcBooleanResult("UNION", solid, item)  # noqa: E731
    _body(column).Items = [_chain(solid, wrap, _setting("SecondOperand"), cyclic)]


def profiles(model, column, cyclic):
    (solid,) = _body(column).Items
    operator = model.file.createIfcCartesianTransformationOperator2D(None, None, model.point((0, 0)))
    wrap = lambda parent: model.file.createIfcDerivedProfileDef("AREA", None, parent, operator)  # noqa: E731
    solid.SweptArea = _chain(solid.SweptArea, wrap, _setting("ParentProfile"), cyclic)


def curves(model, column, cyclic):
    file, (solid,) = model.file, _body(column).Items
    profile = solid.SweptArea = model.profile(Polygon([(0, 0), (400, 0), (400, 400), (0, 400)]))

    def wrap(curve):
        return file.createIfcCompositeCurve([file.createIfcCompositeCurveSegment("CONTINUOUS", True, curve)], False)

    def close(inner, outer):
        inner.Segments[0].ParentCurve = outer

    profile.OuterCurve = _chain(profile.OuterCurve, wrap, close, cyclic)


def profiles_for_the_kernel(model, column, cyclic):
    """Only the kernel reads a revolved solid."""
    profiles(model, column, cyclic)
    (solid,) = _body(column).Items
    axis = model.file.createIfcAxis1Placement(model.point((9000, 0, 0)), model.direction((0, 1, 0)))
    _body(column).Items = [model.file.createIfcRevolvedAreaSolid(solid.SweptArea, solid.Position, axis, 0.3)]


def opening_placements(model, column, cyclic):
    """Too intricate to draw but by the kernel, which follows the openings on its own."""
    model.opening(column, (0, -300, 1500), (0, 300, 1500), Polygon([(0, 0), (50, 0), (0, 50)]))
    _placements(model, model.void(column, []), cyclic)


def _wholes(model, part, ifc_class, cyclic):
    def wrap(inner):
        outer = model.rooted(ifc_class, "Whole")
        model.rooted("IfcRelAggregates", RelatingObject=outer, RelatedObjects=[inner])
        return outer

    def close(inner, outer):
        model.rooted("IfcRelAggregates", RelatingObject=inner, RelatedObjects=[outer])

    _chain(part, wrap, close, cyclic)


def assemblies(model, column, cyclic):
    model.file.remove(column.ContainedInStructure[0])
    _wholes(model, column, "IfcElementAssembly", cyclic)


def storeys(model, column, cyclic):
    storey = column.ContainedInStructure[0].RelatingStructure
    model.file.remove(storey.Decomposes[0])
    _wholes(model, storey, "IfcBuildingStorey", cyclic)


def units(model, column, cyclic):
    file, assignment = model.file, model.project.UnitsInContext
    exponents, one = file.createIfcDimensionalExponents(1, 0, 0, 0, 0, 0, 0), file.createIfcLengthMeasure(1.0)

    def wrap(unit):
        return file.createIfcConversionBasedUnit(
            exponents, "LENGTHUNIT", "MM", file.createIfcMeasureWithUnit(one, unit)
        )

    def close(inner, outer):
        inner.ConversionFactor.UnitComponent = outer

    assignment.Units = [_chain(assignment.Units[0], wrap, close, cyclic), assignment.Units[1]]


def contexts(model, column, cyclic):
    model.body_context.ParentContext = model.body_context
    opening_placements(model, column, cyclic)
