"""A check as an engineer reads it: the formula with its numbers, the clause, and any latitude taken."""

from functools import reduce

from paaltoets.core.interval import Interval
from paaltoets.model import QUANTITIES, Text, Value, Working, localised, number
from paaltoets.proof.lookup.facts import Facts
from paaltoets.proof.lookup.printed import sign
from paaltoets.proof.routes.terms import Aggregate, Leaf, Node
from paaltoets.proof.sums.checks import Check, Get, Latitude

_LENIENT = Text(
    "niet vermelde tussenuitkomsten en gemeten niveaus kunnen zijn afgerond",
    "intermediate results that are not printed, and measured levels, may have been rounded",
)
_CUT_OFF = Text("de kolom is steeds naar één kant afgerond", "the column is always rounded to one side")
_LATITUDES = {Latitude.NONE: [], Latitude.ROUNDED: [_LENIENT], Latitude.CUT_OFF: [_CUT_OFF]}
_PAGE = Text("(blz. {page})", "(page {page})")


def symbol(value: Value) -> str:
    return QUANTITIES[value.quantity].symbol if value.quantity else value.label


def with_unit(text: Text, value: Value) -> Text:
    unit = value.unit
    if unit is None and value.quantity and value.scale in (1, 1e-3):
        unit = QUANTITIES[value.quantity].unit.removesuffix(" NAP") if value.scale == 1 else "mm"
    return text if unit in (None, "-") else text + Text(str(unit), str(unit))


def as_printed(value: Value) -> Text:
    return with_unit(number(value.value, value.decimals), value)


def in_printed_unit(value: Value, span: Interval) -> Interval:
    return span * (sign(value) / value.scale)


def as_recomputed(value: Value, span: Interval) -> Text:
    """One number where the interval is narrower than the printed digits, else its two ends."""
    span = in_printed_unit(value, span)
    if round(span.low, value.decimals) == round(span.high, value.decimals) or span.width < value.step:
        return with_unit(number(span.mid, value.decimals), value)
    return with_unit(number(span.low, value.decimals) + Text("…", "…") + number(span.high, value.decimals), value)


def notes(check: Check) -> list[Text]:
    return sorted({choice.note for choice in check.term.choices if choice.note}, key=lambda note: note.en)


def working(facts: Facts, check: Check, get: Get) -> Working | None:
    value, term, computed = check.value, check.term, check.computed(get)
    if computed is None:
        return None
    span = in_printed_unit(value, computed)
    ends = dict.fromkeys(
        f"{end:.{value.decimals + 1}f}" for end in (computed.low / abs(value.scale), computed.high / abs(value.scale))
    )
    line = localised(f"{symbol(value)} = {term.line(check.env(get))}")
    if isinstance(term, Leaf):
        code, clause, line = f"{value.quantity}.repeat", None, line + _PAGE.format(page=term.value.page)
    else:
        line = with_unit(line + localised(f"= {' … '.join(ends)}"), value)
        kind = term.kind if isinstance(term, Aggregate) else "constant"
        code, clause = (
            (term.formula.code, term.formula.clause) if isinstance(term, Node) else (f"{value.quantity}.{kind}", None)
        )
    latitude = [*notes(check), *_LATITUDES[check.latitude], *filter(None, [facts.printed.rounding(value)])]
    joined = reduce(lambda a, b: Text(f"{a.nl}; {b.nl}", f"{a.en}; {b.en}"), latitude) if latitude else None
    return Working(
        code, clause, round(span.low, 8), round(span.high, 8), line, tuple(leaf.id for leaf in term.leaves), joined
    )
