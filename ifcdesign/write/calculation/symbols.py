"""The name of a value, such as `V_Rd_s_kN`, as a symbol and a unit.

In a symbol, and in the text of a formula, whatever `SUBSCRIPT` matches is set low and without its underscore.
"""

import math
import re
from typing import NamedTuple

SUBSCRIPT = re.compile(r"_([^\W_²³⁴]+(?:[,.][^\W_²³⁴]+)*)")


class Unit(NamedTuple):
    """`size` is in N, mm, MPa and radians."""

    text: str
    size: float = 1.0


NO_UNIT = Unit("")
# A longer suffix comes before one that it ends with.
_UNITS = {
    "mm2_per_m": Unit("mm²/m", 1e-3),
    "kN_per_m": Unit("kN/m"),
    "kNm_per_m": Unit("kNm/m", 1e3),
    "kN_m": Unit("kN/m"),
    "1_km": Unit("/km", 1e-6),
    "permille": Unit("‰", 1e-3),
    "kNm2": Unit("kNm²", 1e9),
    "kN": Unit("kN", 1e3),
    "kNm": Unit("kNm", 1e6),
    "MPa": Unit("MPa"),
    "kPa": Unit("kPa", 1e-3),
    "mm": Unit("mm"),
    "mm2": Unit("mm²"),
    "mm3": Unit("mm³"),
    "mm4": Unit("mm⁴"),
    "mm6": Unit("mm⁶"),
    "deg": Unit("°", math.pi / 180),
}
_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "eps": "ε", "epsilon": "ε", "zeta": "ζ",
    "eta": "η", "theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "rho": "ρ", "sigma": "σ",
    "tau": "τ", "phi": "φ", "Phi": "Φ", "chi": "χ", "psi": "ψ", "omega": "ω", "pi": "π",
}  # fmt: skip
_SPECIAL = {
    "A_sw": "A_sw/s", "A_sw_one_face": "A_sw/s", "diameter": "Ø", "bar": "Ø", "b_prime": "b′", "delta_c_dev": "Δc_dev",
    "delta_a": "Δa", "exponent_5_39": "a", "strain_difference": "Δε", "C_2_z_g": "(C_2 z_g)", "l_over_d": "l/d",
    "l_over_d_limit": "(l/d)_lim", "alpha_cw_nu_f_cd": "(α_cw ν f_cd)", "utilisation": "U", "demand": "E_d",
    "resistance": "R_d", "Vy": "V_y", "Vz": "V_z", "My": "M_y", "Mz": "M_z",
}  # fmt: skip
_SPELLED = str.maketrans(
    {letter: name for name, letter in _GREEK.items()}
    | {"ε": "eps", "\u0304": "_bar", "√": "sqrt ", "²": "^2", "³": "^3", "⁴": "^4", "⁶": "^6", "·": "*", "−": "-"}
    | {"Ø": "dia", "′": "'", "‰": "permille", "°": " deg"}
)
_EQUATION = re.compile(r"(?:sum|eq)_(\d+)_(\d+)")
_WORDS = ("at", "by", "from", "of", "over", "with")
_LONGEST_LETTERS = 2


def split_unit(name: str) -> tuple[str, Unit]:
    """`V_Rd_s` and kN."""
    for suffix, unit in _UNITS.items():
        if name.endswith(f"_{suffix}"):
            return name[: -len(suffix) - 1], unit
    # Elsewhere it stands for the least.
    if name.startswith("R_") and name.endswith("_min"):
        return name.removesuffix("_min"), Unit("min")
    return name, NO_UNIT


def unit_of(text: str) -> Unit:
    """The unit of a check's demand and resistance, such as `mm2/m`."""
    return _UNITS.get(text.replace("²", "2").replace("/", "_per_"), Unit(text))


def symbol(stem: str) -> str:
    """`V_Rd,s`, `cot θ`, `(6.61)`; a name that is words stays words."""
    if stem in _SPECIAL:
        return _SPECIAL[stem]
    if equation := _EQUATION.fullmatch(stem):
        return f"({equation[1]}.{equation[2]})"
    head, *rest = (_GREEK.get(part, part) for part in stem.replace("lambda_bar", "λ̄").split("_"))
    if len(head) > _LONGEST_LETTERS or not rest or rest[0] in _WORDS:
        return " ".join([head, *rest])
    return f"{head}_{','.join(rest)}"


def symbol_and_unit(name: str) -> tuple[str, str]:
    stem, unit = split_unit(name)
    return symbol(stem), unit.text


def spelled(text: str, encoding: str) -> str:
    """In ASCII, where a console lacks the Greek letters."""
    try:
        "σ√".encode(encoding)
        text.encode(encoding)
    except (UnicodeError, LookupError):
        return text.translate(_SPELLED)
    return text
