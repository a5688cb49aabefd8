"""Redoes arithmetic that a report spells out, where no formula of the norm could be applied to it."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from paaltoets.core.interval import Interval
from paaltoets.model import CAPACITIES, FilledIn, Gap, Text, Value, Working, localised
from paaltoets.proof.lookup.printed import sign
from paaltoets.proof.sums.filled_in import redone
from paaltoets.rules.arithmetic import slips
from paaltoets.rules.arithmetic.wording import case_of
from paaltoets.rules.arithmetic.workings import as_printed, as_recomputed, symbol, with_unit
from paaltoets.rules.context import Context
from paaltoets.rules.registry import Outcome, Rule, Yield, rule

_REACH = 2.0  # further out, a step was more likely left out of the line than done wrong
_LINES_TO_TRUST = 2
# What a report sets out to show: a line that leaves out a factor would still come out.
_OUTCOMES = (*CAPACITIES, "Rc_cal", "Rc_k", "Rb_k", "Rs_k", "Rb_d", "Rs_d", "Rt_k", "Rt_cone", "unity")

_ONLY_ARITHMETIC = Text(
    "alleen het ingevulde rekenwerk is overgedaan; de formule zelf is niet getoetst",
    "only the arithmetic as filled in was redone; the formula itself was not checked",
)
_DIFFERS = Text(
    "Voor {symbol}{case} staat er {printed}; de ingevulde getallen geven {right}.",
    "{symbol}{case} is printed as {printed}; the numbers filled in give {right}.",
)
_PERHAPS = Text(
    "Mogelijk staat niet elke stap in de regel, of is de regel niet goed gelezen.",
    "The line may not show every step, or it may have been misread.",
)
_NOT_FOLLOWED = Text(
    "paaltoets kon de ingevulde formule niet volgen", "paaltoets could not follow the filled-in formula"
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
    guessed = {check.value.id for column in ctx.unexplained if column.weight == "guess" for check in column.misses}
    blamed = {value.id for mistake in ctx.blame.mistakes for value in (*mistake.blamed, *mistake.carried)}
    for line in lines:
        value, operands = line.value, [ctx.facts.by_id[key] for key in line.filled.operands]
        is_recomputed = any(check.role == "formula" for check in ctx.ledger.own.get(value.id, ()))
        is_open = value.id in guessed or value.id not in ctx.outcomes or not is_recomputed
        if not is_open or not blamed.isdisjoint((value.id, *line.filled.operands)):
            continue
        if line.tight.meets(line.printed):
            if value.quantity not in _OUTCOMES and value.id not in ctx.outcomes and not value.doubtful:
                yield Outcome(value.id, "verified", _working(line, line.tight))
        elif not line.wide.meets(line.printed | ctx.interval(value) * abs(1 / value.scale)):
            yield from _mismatch(rule, ctx, line, trusted and not any(v.ocr for v in (value, *operands)))


def _mismatch(rule: Rule, ctx: Context, line: _Line, trusted: bool) -> Iterator[Yield]:
    value = line.value
    right = line.tight * abs(value.scale)
    slip = slips.typing_slip(ctx.facts, value, right)
    is_near = 1 / _REACH < line.tight.mid / (abs(value.value) or math.inf) < _REACH
    trusted &= bool(line.filled.operands) or slip is not None  # a worksheet's symbol may have been defined anew
    # A round number may be a cap that the line does not show.
    is_error = trusted and (slip is not None or (is_near and value.value % 5 != 0)) and value.quantity is not None
    if not is_error and not (trusted and is_near):
        yield Outcome(value.id, "unchecked", reason=_NOT_FOLLOWED)
        return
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
    spans = redone(filled.expression, value.value, value.unit)
    return _Line(filled, value, *spans) if spans and value.quantity else None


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
