"""Finds the entities whose values are not of the kind that the schema asks for.

The parser keeps a value of any type. It drops a reference to nothing, a `$` in a list and a word such as NAN, after
which the next value takes the dropped one's place: the point (0., NAN, 3.) is read as (0., 3.).

With its digits removed and a sign for the class in place of each reference, a file has few different statements, so
each of these is matched once against a pattern for its class. What exporters often get wrong at no cost is let pass:
a value left out, more or fewer values at the end, a sibling of the right class, and anything in place of a text.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import repeat
from typing import Any

import ifcopenshell

_REFERENCE = re.compile(rb"#0*(\d+)")
_INSTANCE = re.compile(rb"#0*(\d+)\s*=\s*(\w*)")
_NOT_FORM = b"0123456789+ \t\r\n"
_PIECE_BYTES = 1 << 21
_FIRST_SIGN = 0x100
# Without its digits, a whole number is nothing at all.
_POSITIVE = r"\.?(?:E-?)?"
_NUMBER = f"-?{_POSITIVE}"
_WORD = r"\.[A-Z_]*\."
_SIGN = r"[^\x00-\xff]"
_ANY_VALUE = rf"(?:''|\"[A-F]*\"|{_WORD}|{_SIGN}|IFC[A-Z]+\(''\)|{_NUMBER})"
_SIMPLE = {"boolean": r"\.[TFU]\.", "logical": r"\.[TFU]\.", "string": _ANY_VALUE, "binary": _ANY_VALUE}
_TYPED = rf"IFC[A-Z]+\((?:{_ANY_VALUE}|\$|\((?:{_SIGN}|[-.E,])*\))\)"
# Two classes that share only one of these are no siblings.
_BROAD = ("IfcRoot", "IfcRepresentationItem", "IfcGeometricRepresentationItem", "IfcTopologicalRepresentationItem")
_UNREAD = ("OwnerHistory", "ContextOfItems", "Dimensions")
# Without these, an opening would be lost in silence.
_NEEDED = ("RelatingBuildingElement", "RelatedOpeningElement")
# An unknown word is read as no value, which for these would change a shape in silence.
_STRICT_WORDS = ("IfcSIPrefix", "IfcSIUnitName", "IfcBooleanOperator")


def instances(syntax: bytes) -> tuple[list[bytes], list[bytes]]:
    """The number and the class of every entity that a `step.skeleton` defines, in order."""
    found = _INSTANCE.findall(syntax)
    return [number for number, _ in found], [name for _, name in found]


def malformed_entities(schema: str, syntax: bytes, classes: Mapping[bytes, bytes]) -> frozenset[int]:
    """`syntax` is a `step.skeleton`, and `classes` has the class of each entity number, as both are written there."""
    written = {name: chr(_FIRST_SIGN + index) for index, name in enumerate(sorted(set(classes.values())))}
    patterns = _Patterns(schema, {sign: name.decode() for name, sign in written.items()})
    encoded = {name: sign.encode() for name, sign in written.items()}
    signs = dict(zip(classes, map(encoded.get, classes.values()), strict=True))
    found: set[int] = set()
    for piece in _pieces(syntax):
        parts = _REFERENCE.split(piece)
        parts[1::2] = map(signs.get, parts[1::2], repeat(b"?"))
        forms = b"".join(parts).translate(None, _NOT_FORM).upper().split(b";")
        if faulty := {form for form in set(forms) if not patterns.allow(form.decode(errors="replace"))}:
            statements = (text for text, form in zip(piece.split(b";"), forms, strict=True) if form in faulty)
            found.update(int(number[1][:20]) for text in statements if (number := _REFERENCE.search(text)))
    return frozenset(found)


def _pieces(syntax: bytes) -> Iterator[bytes]:
    """Whole statements, a few at a time, which keeps the memory small."""
    start = 0
    while start < len(syntax):
        end = syntax.find(b";", start + _PIECE_BYTES) + 1 or len(syntax)
        yield syntax[start:end]
        start = end


class _Patterns:
    def __init__(self, schema: str, classes: Mapping[str, str]) -> None:
        known = ifcopenshell.ifcopenshell_wrapper.schema_by_name(schema)
        self._classes: dict[str, Any] = {sign: known.declaration_by_name(name) for sign, name in classes.items()}
        self._signs: dict[str, str] = {}
        for sign, declaration in self._classes.items():
            ancestor = declaration.as_entity()
            while ancestor:
                self._signs[ancestor.name()] = self._signs.get(ancestor.name(), "") + sign
                ancestor = ancestor.supertype()
        self._of_class: dict[str, re.Pattern[str] | None] = {}
        self._of_declaration: dict[str, tuple[str, frozenset[str]]] = {}

    def allow(self, form: str) -> bool:
        sign = form[:1]
        if sign not in self._of_class:
            entity = self._classes[sign].as_entity() if sign in self._classes else None
            self._of_class[sign] = re.compile(self._statement(entity)) if entity else None
        pattern = self._of_class[sign]
        return pattern is None or pattern.fullmatch(form) is not None

    def _statement(self, entity: Any) -> str:
        values = map(self._value, entity.all_attributes())
        return ".=[A-Z]+\\(" + "".join(rf"(?:(?:{value})(?:,|\)\Z)|\Z)" for value in values) + ".*"

    def _value(self, attribute: Any) -> str:
        if attribute.name() in _UNREAD:
            return rf"{_ANY_VALUE}|[$*?]"
        return self._type(attribute.type_of_attribute()) + ("" if attribute.name() in _NEEDED else "|[$*]")

    def _type(self, kind: Any) -> str:
        if aggregate := kind.as_aggregation_type():
            item = self._type(aggregate.type_of_element())
            return rf"\((?:\$?\)|(?:(?:{item})(?:,|(?=\))))++\))"
        if simple := kind.as_simple_type():
            return _SIMPLE.get(simple.declared_type(), _NUMBER)
        signs, others = self._declared(kind.as_named_type().declared_type())
        return "|".join([f"[{signs}]"] * bool(signs) + sorted(others)) or "(?!)"

    def _declared(self, declaration: Any) -> tuple[str, frozenset[str]]:
        """The signs of the classes that may stand for it, and the patterns of other values that may."""
        name = declaration.name()
        if name not in self._of_declaration:
            self._of_declaration[name] = self._choices(declaration)
        return self._of_declaration[name]

    def _choices(self, declaration: Any) -> tuple[str, frozenset[str]]:
        if entity := declaration.as_entity():
            parent = entity.supertype()
            return self._signs.get(
                (parent if parent and parent.name() not in _BROAD else entity).name(), ""
            ), frozenset()
        if select := declaration.as_select_type():
            choices = select.select_list()
            inner = [self._declared(each) for each in choices if each.as_entity() or each.as_select_type()]
            typed = {_TYPED, "''", _NUMBER} if len(inner) < len(choices) else set()
            return "".join(signs for signs, _ in inner), frozenset(typed.union(*(others for _, others in inner)))
        if words := declaration.as_enumeration_type():
            strict = declaration.name() in _STRICT_WORDS
            return "", frozenset([rf"\.(?:{'|'.join(words.enumeration_items())})\." if strict else _WORD])
        if declaration.name() == "IfcPositiveLengthMeasure":
            return "", frozenset([_POSITIVE])
        return "", frozenset([self._type(declaration.as_type_declaration().declared_type())])
