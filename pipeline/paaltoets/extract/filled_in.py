"""The arithmetic that a report prints before a result: `0,688 × 2,10 × 0,010 × 9,4 × 1000 = 135,8 kN`."""

import ast
import math
import re
from collections.abc import Sequence

from paaltoets.extract.numbers import Number

_SIGNS = {
    "½": "(1/2)",
    "¼": "(1/4)",
    "π": "pi",
    "²": "**2",
    "³": "**3",
    "^": "**",
    "[": "(",
    "]": ")",
    "÷": "/",
    "\0": "1000",
}
_SIGNS |= dict.fromkeys("×·x", "*")
_ONLY_SIGNS = re.compile(r"[-+*/()\[\]×·x÷^²³½¼π\0 \t]*")
_MOST_OPERANDS = 40


def arithmetic_before(text: str, result: Number, numbers: Sequence[Number]) -> tuple[str, list[Number]] | None:
    """As a Python expression with the printed digits, and its numbers. None unless every character is understood."""
    equals = re.search(r"(?<![<>])=[ \t]*$|(?<=[\w)²])\t$", text[: result.start])
    if equals is None:
        return None
    end = len(text[: equals.start()].rstrip())
    start = max(text.rfind(mark, 0, end) for mark in "=\t:") + 1
    own = [number for number in numbers if start <= number.start < end]
    if not 1 < len(own) <= _MOST_OPERANDS or any(
        number.ambiguous or number.unit in ("cm", "cm²", "%", "°") or number.step > 1 for number in own
    ):
        return None
    if "=" not in equals[0] and not re.search(r"[×·*]", text[start:end]):
        return None
    expression = ""
    for number in (*own, None):
        between = text[start : number.start if number else end].replace("10³", "\0")
        if not _ONLY_SIGNS.fullmatch(between):
            return None
        expression += "".join(_SIGNS.get(sign, sign) for sign in between if not sign.isspace())
        if number is not None:
            if expression[-1:].isdigit() and number.value >= 0 and not between.strip():
                return None
            expression += f"{number.value:.{round(-math.log10(number.step))}f}"
            start = number.stop
    expression = re.sub(r"(?<=[\d)i])(?=\(|pi)|(?<=[)i])(?=\d)", "*", expression)
    try:
        tree = ast.parse(expression, mode="eval")
    except SyntaxError:
        return None
    return (expression, own) if isinstance(tree.body, ast.BinOp) else None
