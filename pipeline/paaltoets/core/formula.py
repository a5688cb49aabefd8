"""A formula is written once; that definition gives the value, the interval and the worked line."""

import ast
import math
import re
from collections.abc import Callable, Mapping
from functools import cache, cached_property
from types import CodeType
from typing import Any

from paaltoets.core.interval import Interval


def _each_end(pick: Callable[[float, float], float]) -> Callable[[Interval | float, Interval | float], Interval]:
    def picked(a: Interval | float, b: Interval | float) -> Interval:
        a, b = Interval.of(a), Interval.of(b)
        return Interval(pick(a.low, b.low), pick(a.high, b.high))

    return picked


# Angles are in degrees, and below 90, where sine and tangent only rise.
_ON_INTERVALS: dict[str, Any] = {
    "__builtins__": {},
    "pi": math.pi,
    "min": _each_end(min),
    "max": _each_end(max),
    "sqrt": lambda x: Interval.of(x).through(lambda v: math.sqrt(max(v, 0.0))),
    "sin": lambda x: Interval.of(x).through(lambda v: math.sin(math.radians(v))),
    "tan": lambda x: Interval.of(x).through(lambda v: math.tan(math.radians(v))),
}
_SPELLING = {"pi": "π", "sqrt": "√"}


@cache
def _on_numbers() -> dict[str, Any]:
    import numpy as np

    return {
        "__builtins__": {},
        "pi": math.pi,
        "min": np.minimum,
        "max": np.maximum,
        "sqrt": np.sqrt,
        "sin": lambda x: np.sin(np.radians(x)),
        "tan": lambda x: np.tan(np.radians(x)),
    }


class Formula:
    """`code` is the quantity that it gives, a dot and a name. Operands are named after quantities, in their units."""

    def __init__(self, code: str, expression: str, clause: str | None = None) -> None:
        self.code = code
        self.target = code.partition(".")[0]
        self.expression = expression
        self.clause = clause

    def __repr__(self) -> str:
        return f"Formula({self.target} = {self.expression})"

    @cached_property
    def _compiled(self) -> CodeType:
        return compile(self.expression, self.code, "eval")

    @cached_property
    def operands(self) -> tuple[str, ...]:
        return tuple(name for name in self._compiled.co_names if name not in _ON_INTERVALS)

    @cached_property
    def is_sum(self) -> bool:
        """Whether it needs brackets inside another formula."""
        body = ast.parse(self.expression, mode="eval").body
        return isinstance(body, ast.BinOp) and isinstance(body.op, ast.Add | ast.Sub)

    # The expressions are the project's own source text; nothing from a report is ever evaluated.
    def __call__(self, **operands: Any) -> Any:
        """The value, for floats or arrays."""
        return eval(self._compiled, _on_numbers(), operands)

    def interval(self, operands: Mapping[str, Interval]) -> Interval:
        return Interval.of(eval(self._compiled, _ON_INTERVALS, operands))

    def line(self, operands: Mapping[str, str]) -> str:
        """The expression with these texts in the place of its operands."""
        return "".join([operands.get(piece, _SPELLING.get(piece, piece)) for piece in self._pieces])

    @cached_property
    def _pieces(self) -> list[str]:
        """Its names, and what stands between them."""
        plain = self.expression.replace(" ** 2", "²").replace("*", "·").replace(" - ", " − ").replace(",", ";")
        return re.split(r"([A-Za-z_][A-Za-z_0-9]*)", plain)
