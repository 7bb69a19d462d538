"""XML in which what is empty is left out, as the schemas of BCF want it."""

from collections.abc import Iterable

from lxml import etree

Element = etree._Element


def node(tag: str, *children: Element | None, **attributes: str) -> Element:
    element = etree.Element(tag, {name: value for name, value in attributes.items() if value})
    element.extend([child for child in children if child is not None])
    return element


def required(tag: str, value: str) -> Element:
    element = etree.Element(tag)
    element.text = value
    return element


def optional(tag: str, value: str) -> Element | None:
    return required(tag, value) if value else None


def wrapped(tag: str, children: Iterable[Element | None]) -> Element | None:
    element = node(tag, *children)
    return element if len(element) else None


def flag(value: bool) -> str:
    return "true" if value else "false"


def xml(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
