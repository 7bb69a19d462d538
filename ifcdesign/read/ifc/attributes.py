"""Attributes that an entity may or may not have."""

from typing import Any

import ifcopenshell

_ABSENT, _FORWARD = 0, 1


def attribute(entity: object, name: str, default: Any = None) -> Any:
    """As `getattr`, which for a missing name first loads and searches the schema's rules for a derived one."""
    if not isinstance(entity, ifcopenshell.entity_instance):
        return getattr(entity, name, default)
    category = entity.get_attribute_category(name)
    if category == _FORWARD:
        return entity.get_argument(entity.get_argument_index(name))
    return default if category == _ABSENT else getattr(entity, name, default)
