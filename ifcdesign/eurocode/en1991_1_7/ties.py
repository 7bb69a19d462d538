"""The forces in ties. Forces are in N, and those for each length in N/mm, which is kN/m."""


def least_wall_tie(*, t: float, H: float, per_length: float, stress: float) -> float:
    """EN 1991-1-7:2006 A.6, (A.5): for each length of a wall of thickness `t` and clear height `H`."""
    return max(stress * t * (H / t) ** 2, per_length)


def frame_tie(*, factor: float, load_by_span: float) -> float:
    """EN 1991-1-7:2006 A.5.1, (A.1) and (A.2): for each length of the spacing. `load_by_span` is (g + psi q) L."""
    return factor * load_by_span


def basic_tie(*, storeys: int, base: float, per_storey: float, most: float) -> float:
    """EN 1991-1-7:2006 A.5.2: F_t."""
    return min(base + per_storey * storeys, most)


def scaled_tie(*, F_t: float, load_by_span: float, scale: float) -> float:
    """EN 1991-1-7:2006 A.5.2, (A.3): for each length of the spacing. `load_by_span` is (g + psi q) z."""
    return F_t * max(load_by_span / scale, 1.0)


def tie_to_floor(*, F_t: float, height: float, scale: float) -> float:
    """EN 1991-1-7:2006 A.5.2, as the Finnish annex extends it: for each length of an edge wall."""
    return F_t * min(height / scale, 2.0)
