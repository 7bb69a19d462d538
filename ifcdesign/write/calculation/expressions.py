"""The arithmetic of a formula, set as an engineer writes it."""

import ast
import math
from collections.abc import Callable

from ifcdesign.write.calculation.symbols import symbol

FUNCTIONS = {"min": min, "max": max, "abs": abs, "sqrt": math.sqrt, "sin": math.sin, "cos": math.cos,
             "tan": math.tan, "atan": math.atan}  # fmt: skip
# Each with its size and its text. `20 * mm` is set as 20 mm.
UNITS = {"mm": 1.0, "m": 1000.0, "MPa": 1.0}
CONSTANTS = {"pi": (math.pi, "π"), "E_s": (2e5, "200 GPa"), "E": (2.1e5, "210 GPa"), "G": (8.1e4, "81 GPa")}

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_OPERATORS = {ast.Add: ("+", _SUM), ast.Sub: ("−", _SUM), ast.Mult: ("·", _PRODUCT), ast.Div: ("/", _PRODUCT)}
_RAISED = {"2": "²", "3": "³"}

Namer = Callable[[str], str]


def names_in(tree: ast.AST) -> frozenset[str]:
    """Those that a check must supply."""
    names = frozenset(node.id for node in ast.walk(tree) if isinstance(node, ast.Name))
    return names - {*FUNCTIONS, *UNITS, *CONSTANTS}


def in_symbols(tree: ast.expr) -> str:
    return _set(tree, lambda name: symbol(name.rstrip("_")))[0]


def in_figures(tree: ast.expr, figure: Namer) -> str:
    return _set(tree, lambda name: CONSTANTS[name][1] if name in CONSTANTS else figure(name))[0]


def _set(node: ast.expr, name: Namer) -> tuple[str, int]:
    """The text, and how tightly it binds."""
    match node:
        case ast.Constant(value=float() | int() as value):
            return f"{value:g}", _ATOM
        case ast.BinOp(left=ast.Constant(value=float() | int() as value), right=ast.Name(id=unit)) if unit in UNITS:
            return f"{value:g} {unit}", _POWER
        case ast.Name(id=stem):
            text = name(stem)
            return text, _POWER if " " in text or "/" in text else _ATOM
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return f"−{_within(operand, name, _PRODUCT)}", _SUM
        case ast.Call(func=ast.Name(id="abs"), args=[argument]):
            return f"|{_set(argument, name)[0]}|", _ATOM
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
            return f"√{_within(argument, name, _ATOM)}", _POWER
        case ast.Call(func=ast.Name(id=function), args=arguments) if function in FUNCTIONS:
            return f"{function}({', '.join(_set(argument, name)[0] for argument in arguments)})", _ATOM
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            power = _within(right, name, _ATOM)
            return _within(left, name, _ATOM) + _RAISED.get(power, f"^{power}"), _POWER
        case ast.BinOp(left=left, op=operator, right=right):
            sign, rank = _OPERATORS[type(operator)]
            return f"{_within(left, name, rank)} {sign} {_within(right, name, rank + 1)}", rank
    raise ValueError(f"a formula cannot hold {ast.unparse(node)}")


def _within(node: ast.expr, name: Namer, least: int) -> str:
    text, rank = _set(node, name)
    return text if rank >= least else f"({text})"
