"""The consequence classes for robustness. `3b` is the class 3 of an annex that does not divide it."""

from ifcdesign.structure.annex import Ledger, Use

WITH_VERTICAL_TIES = ("2b", "3a", "3b")


def consequence_class(*, use: Use, storeys: int, basements: int, height: float, annex: Ledger) -> str:
    """EN 1991-1-7:2006 Table A.1, with the annex's limits. `storeys` and `height` are those above the ground."""
    if use == "special":
        return "3b"
    if use == "rarely_occupied" and storeys <= annex["class_1_storeys"]:
        return "1"
    row = "other" if use == "rarely_occupied" else use
    if storeys + basements > annex[f"class_2b_storeys.{row}"]:
        return "3a" if storeys + basements <= annex[f"class_3a_storeys.{row}"] else "3b"
    is_low = storeys <= annex[f"class_2a_storeys.{row}"] or height <= 1000 * annex["class_2a_height_m"]
    return "2a" if is_low else "2b"
