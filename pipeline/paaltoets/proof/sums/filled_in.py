"""Redoes the arithmetic that a report spells out."""

import ast
import math
import operator
import re
from collections.abc import Callable

from paaltoets.core.interval import Interval

_OPERATORS: dict[type, Callable[[Interval, Interval], Interval]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_UNITS = (1.0, 1e3, 1e-3, 1e6, 1e-6)  # MPa times m² is printed in kN


def redone(expression: str, printed: float, unit: str | None) -> tuple[Interval, Interval] | None:
    """In the unit of its printed result: with short numbers taken as exact, and with every fraction as rounded."""
    tree = ast.parse(expression, mode="eval").body
    try:
        tight, wide = (abs(_evaluate(tree, expression, exact)) for exact in (True, False))
    except (ArithmeticError, ValueError):
        return None
    if not (tight.mid and printed):
        return None
    scale = min(
        (100.0, 1.0) if unit == "%" else _UNITS, key=lambda scale: abs(math.log(tight.mid * scale / abs(printed)))
    )
    return tight * scale, wide * scale


def _evaluate(node: ast.expr, source: str, short_is_exact: bool) -> Interval:
    if isinstance(node, ast.Name):
        return Interval.of(math.pi)
    if isinstance(node, ast.Constant):
        return _literal(source[node.col_offset : node.end_col_offset], short_is_exact)
    if isinstance(node, ast.UnaryOp):
        operand = _evaluate(node.operand, source, short_is_exact)
        return -operand if isinstance(node.op, ast.USub) else operand
    if isinstance(node, ast.BinOp):
        left, right = (_evaluate(side, source, short_is_exact) for side in (node.left, node.right))
        if isinstance(node.op, ast.Pow) and right.mid in range(1, 7):
            return left.through(lambda x: float(round(x) if left.mid == 10 else x)) ** int(right.mid)
        if type(node.op) in _OPERATORS:
            return _OPERATORS[type(node.op)](left, right)
    raise ValueError(ast.dump(node))


def _literal(digits: str, short_is_exact: bool) -> Interval:
    """Factors such as 0,25 and 0,010 are chosen, not rounded; so are 2, 4 and 1000."""
    number, decimals = float(digits), len(digits.partition(".")[2])
    is_constant = not decimals and (number < 10 or re.fullmatch("10+", digits) is not None)
    is_factor = number <= 1 and len(digits.strip("0.")) <= 2
    exact = is_constant or (short_is_exact and is_factor)
    return Interval.of(number) if exact else Interval.around(number, 0.5 * 10**-decimals)
