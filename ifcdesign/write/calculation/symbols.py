"""The name of a value, such as `V_Rd_s_kN`, as a symbol and a unit.

In a symbol, and in the text of a formula, whatever `SUBSCRIPT` matches is set low and without its underscore.
"""

import re
from typing import NamedTuple

SUBSCRIPT = re.compile(r"_([^\W_²³⁴]+(?:[,.][^\W_²³⁴]+)*)")


class Unit(NamedTuple):
    """`size` is in N, mm and MPa."""

    text: str
    size: float = 1.0


NO_UNIT = Unit("")
# A longer suffix comes before one that it ends with.
_UNITS = {
    "mm2_per_mm": Unit("mm²/mm"),
    "mm2_per_m": Unit("mm²/m", 1e-3),
    "kN_per_m": Unit("kN/m"),
    "kNm_per_m": Unit("kNm/m", 1e3),
    "per_mm": Unit("/mm"),
    "per_m": Unit("/m", 1e-3),
    "kN": Unit("kN", 1e3),
    "kNm": Unit("kNm", 1e6),
    "MPa": Unit("MPa"),
    "kPa": Unit("kPa", 1e-3),
    "mm": Unit("mm"),
    "mm2": Unit("mm²"),
    "mm3": Unit("mm³"),
    "mm4": Unit("mm⁴"),
    "deg": Unit("°"),
}
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "eps": "ε", "epsilon": "ε", "zeta": "ζ",
    "eta": "η", "theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "rho": "ρ", "sigma": "σ",
    "tau": "τ", "phi": "φ", "Phi": "Φ", "chi": "χ", "psi": "ψ", "omega": "ω", "pi": "π",
}  # fmt: skip
_LONGEST_LETTERS = 2


def split_unit(name: str) -> tuple[str, Unit]:
    """`V_Rd_s` and kN."""
    for suffix, unit in _UNITS.items():
        if name.endswith(f"_{suffix}"):
            return name[: -len(suffix) - 1], unit
    return name, NO_UNIT


def unit_of(text: str) -> Unit:
    """The unit of a check's demand and resistance, such as `mm2/m`."""
    return _UNITS.get(text.replace("²", "2").replace("/", "_per_"), Unit(text))


def symbol(stem: str) -> str:
    """`V_Rd,s`, `cot θ`, `A_sw/s`; a name that is words stays words."""
    above, per, below = stem.partition("_per_")
    if per and len(below.partition("_")[0]) == 1:
        return f"{symbol(above)}/{symbol(below)}"
    head, *rest = (_GREEK.get(part, part) for part in stem.split("_"))
    if len(head) > _LONGEST_LETTERS or not rest:
        return " ".join([head, *rest])
    return f"{head}_{','.join(rest)}"


def symbol_and_unit(name: str) -> tuple[str, str]:
    stem, unit = split_unit(name)
    return symbol(stem), unit.text
