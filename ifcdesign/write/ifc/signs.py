"""The signs by which a later run knows our additions. Files in use carry them, so none may change."""

import zlib
from collections.abc import Iterable

RESULT_SET, REINFORCEMENT_SET = "IfcDesign_Result", "IfcDesign_Reinforcement"
SUGGESTION_SET, BAR_SET = "IfcDesign_Suggestion", "IfcDesign_Bar"
# The ObjectType of our bars, the ElementType of their types, and the name of their layer and colour.
SUGGESTION = "ifcdesign suggestion"
SEAL_START = "Added by ifcdesign"


def seal(properties: Iterable[tuple[object, object]]) -> str:
    """The Description of a set with a standard name. Once somebody edits the set, it no longer fits."""
    items = sorted(ascii((name, f"{value:.6g}" if isinstance(value, float) else value)) for name, value in properties)
    return f"{SEAL_START} ({zlib.crc32(''.join(items).encode('ascii')):08x})"
