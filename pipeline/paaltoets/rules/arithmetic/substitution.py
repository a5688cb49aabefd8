"""Redoes arithmetic that a report spells out, where no formula of the norm could be applied to it."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from paaltoets.core.interval import Interval
from paaltoets.model import FilledIn, Gap, Text, Value, Working, localised
from paaltoets.rules.arithmetic import slips
from paaltoets.rules.arithmetic.wording import case_of
from paaltoets.rules.arithmetic.workings import as_printed, as_recomputed, symbol, with_unit
from paaltoets.rules.context import Context
from paaltoets.rules.printed import sign
from paaltoets.rules.registry import Outcome, Rule, Yield, rule

_OPERATORS: dict[type, Callable[[Interval, Interval], Interval]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_UNITS = (1.0, 1e3, 1e-3, 1e6, 1e-6)  # MPa times m² is printed in kN
_REACH = 2.0  # further out, a step was more likely left out of the line than done wrong
_LINES_TO_TRUST = 2

_ONLY_ARITHMETIC = Text(
    "alleen het ingevulde rekenwerk is overgedaan; de formule zelf is niet getoetst",
    "only the arithmetic as filled in was redone; the formula itself was not checked",
)
_DIFFERS = Text(
    "{symbol}{case} is afgedrukt als {printed}; de ingevulde getallen geven {right}.",
    "{symbol}{case} is printed as {printed}; the numbers filled in give {right}.",
)
_PERHAPS = Text(
    "Mogelijk staat niet elke stap in de regel, of is de regel niet goed gelezen.",
    "The line may not show every step, or it may have been misread.",
)
_REQUEST = Text("Verbeter deze regel, of licht hem toe.", "Correct this line, or explain it.")


class _Line(NamedTuple):
    filled: FilledIn
    value: Value
    tight: Interval  # in the result's printed unit, with short numbers taken as exact
    wide: Interval  # with every fraction taken as rounded

    @property
    def printed(self) -> Interval:
        return Interval.around(abs(self.value.value), self.value.step / 2)


@rule(
    "calc-substitution",
    Text("Ingevulde formule komt niet uit", "A filled-in formula does not come out"),
    None,
    "error",
    Text(
        "Waar een rapport de getallen in een formule invult en geen formule van de norm erop past, wordt het rekenwerk "
        "van die regel overgedaan. Een verschil is alleen een fout als een schrijffout het verklaart, of als het "
        "klein is en andere ingevulde regels wel uitkomen. Een draagkracht geldt hierdoor nooit als nagerekend.",
        "Where a report fills numbers into a formula and no formula of the norm applies, the arithmetic of that line "
        "is redone. A difference is an error only when a slip of the pen explains it, or when it is small and other "
        "filled-in lines do come out. A capacity never counts as verified by this alone.",
    ),
)
def substitution(rule: Rule, ctx: Context) -> Iterator[Yield]:
    lines = [line for filled in ctx.reading.filled_in if (line := _redone(ctx, filled))]
    trusted = sum(line.wide.meets(line.printed) for line in lines) >= _LINES_TO_TRUST
    guessed = {check.value.id for check in ctx.ledger.unconfirmed}
    for line in lines:
        value, operands = line.value, [ctx.facts.by_id[key] for key in line.filled.operands]
        if value.id in ctx.outcomes or any(
            key in ctx.outcomes and ctx.outcomes[key].status != "verified" for key in line.filled.operands
        ):
            continue
        if line.tight.meets(line.printed):
            if value.quantity not in ctx.OUTCOMES and value.id not in guessed and not value.doubtful:
                yield Outcome(value.id, "verified", _working(line, line.tight))
        elif not line.wide.meets(line.printed | ctx.interval(value) * abs(1 / value.scale)):
            yield from _mismatch(rule, ctx, line, trusted and not any(v.ocr for v in (value, *operands)))


def _mismatch(rule: Rule, ctx: Context, line: _Line, trusted: bool) -> Iterator[Yield]:
    value = line.value
    right = line.tight * abs(value.scale)
    slip = slips.typing_slip(ctx.facts, value, right)
    is_near = 1 / _REACH < line.tight.mid / (abs(value.value) or math.inf) < _REACH
    # A round number may be a cap that the line does not show.
    is_error = trusted and (slip is not None or (is_near and value.value % 5 != 0)) and value.quantity is not None
    message = _DIFFERS.format(
        symbol=symbol(value), case=case_of(value), printed=as_printed(value), right=as_recomputed(value, right)
    )
    carried, worked = ctx.downstream([value]), _working(line, line.tight)
    yield rule.finding(
        message if is_error else message + _PERHAPS,
        [value],
        carried,
        severity="error" if is_error else "warning",
        working=worked,
        effect=ctx.effect({value.id: right.mid}) if value.quantity else None,
        cause=slip.text if slip else None,
        request=_REQUEST,
        group="" if is_error else "doubt",
    )
    if is_error:
        yield from (Outcome(later.id, "discrepant") for later in carried)
    else:
        yield Outcome(value.id, "unchecked", worked, _PERHAPS)
        if value.unit in ("kN", "MN"):
            yield Gap("line", message, value.page, value.bbox, blocking=True)


def _redone(ctx: Context, filled: FilledIn) -> _Line | None:
    value = ctx.facts.by_id[filled.result]
    tree = ast.parse(filled.expression, mode="eval").body
    try:
        tight, wide = (abs(_evaluate(tree, filled.expression, exact)) for exact in (True, False))
    except (ArithmeticError, ValueError):
        return None
    if not (tight.mid and value.value):
        return None
    units = (100.0, 1.0) if value.unit == "%" else _UNITS
    unit = min(units, key=lambda unit: abs(math.log(tight.mid * unit / abs(value.value))))
    return _Line(filled, value, tight * unit, wide * unit)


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


def _working(line: _Line, span: Interval) -> Working:
    value = line.value
    ends = dict.fromkeys(f"{end:.{value.decimals + 1}f}" for end in (span.low, span.high))
    shown = re.sub(r"(?<=[\d)π²³])([-+*/])", r" \1 ", _as_printed(line.filled.expression)).replace("*", "·")
    text = with_unit(localised(f"{shown} = {' … '.join(ends)}"), value)
    span = span * sign(value)
    low, high = round(span.low, 8), round(span.high, 8)
    return Working("filled_in", None, low, high, text, line.filled.operands, _ONLY_ARITHMETIC)


def _as_printed(expression: str) -> str:
    return expression.replace("**2", "²").replace("**3", "³").replace("**", "^").replace("pi", "π")
