"""What the rules of the norm share: which values to judge, under which edition, and how to word it."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

from paaltoets.core import tables
from paaltoets.core.interval import Interval
from paaltoets.model import QUANTITIES, Edition, Gap, Severity, Text, Value, localised
from paaltoets.rules.context import Context

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)

AND, OR = Text("en", "and"), Text("of", "or")
NEW_ALPHA_P_FROM = "2017-01-01"
_EUROCODE_FROM = "2012-04-01"


def say(nl: str, en: str, **fields: Text | str | int | float) -> Text:
    """A message; a float is written with the digits that it has."""
    return Text(nl, en).format(
        **{name: localised(f"{x:.6g}") if isinstance(x, float) else x for name, x in fields.items()}
    )


def shown(value: Value) -> Text:
    """`αp = 0,70`, with the digits as printed."""
    quantity = QUANTITIES[value.quantity or ""]
    unit = quantity.unit if value.scale == 1 else value.unit
    suffix = "" if unit in (None, "-") else unit if unit == "°" else f" {unit}"
    return localised(f"{quantity.symbol} = {value.value:.{value.decimals}f}{suffix}")


def listed(items: Iterable[Text | str], last: Text = AND) -> Text:
    texts = list(dict.fromkeys(item if isinstance(item, Text) else Text(item, item) for item in items))

    def joined(words: list[str], conjunction: str) -> str:
        return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else "".join(words)

    return Text(joined([text.nl for text in texts], last.nl), joined([text.en for text in texts], last.en))


def and_others(message: Text, count: int) -> Text:
    """The message, with a word on the `count` further places that it holds for."""
    if count < 1:
        return message
    if count == 1:
        return message + Text("Dit geldt ook op één andere plaats.", "This occurs in one more place.")
    return message + say("Dit geldt ook op {n} andere plaatsen.", "This occurs in {n} more places.", n=count)


def not_checked(nl: str, en: str, **fields: Text | str | int | float) -> Gap:
    return Gap("check", say(nl, en, **fields))


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def open_values(ctx: Context, *quantities: str) -> list[Value]:
    """The printed values that no earlier rule has found discrepant."""
    return [value for value in ctx.all(*quantities) if value.page and ctx.status(value) != "discrepant"]


def beside(ctx: Context, quantity: str, near: Value) -> Value | None:
    """The value in scope, unless it is discrepant: nothing may be concluded from that."""
    value = ctx.find(quantity, near)
    return value if value and ctx.status(value) != "discrepant" else None


def in_row(ctx: Context, quantity: str, near: Value) -> Value | None:
    """As `beside`, but from the same table row only, or from the same sheet outside tables."""
    value = beside(ctx, quantity, near)
    return value if value and place(value) == place(near) else None


def place(value: Value) -> tuple[int, str | None, int | None]:
    return value.sheet, value.table, value.row


def per_pile(values: Iterable[Value]) -> list[Value]:
    """Without the running totals per layer and the statistics over CPTs."""
    return [value for value in values if value.scope.layer is None and value.scope.statistic in (None, "total")]


def clearest_first(values: Sequence[Value]) -> list[Value]:
    """Repeats of one statement, with the one to blame in front."""
    return sorted(values, key=lambda value: (value.doubtful, value.ocr))


def error_if(certain: bool, values: Iterable[Value]) -> Severity:
    """A reading that is in doubt, or that came from a scan, never fails a report."""
    return "error" if certain and not any(value.doubtful or value.ocr for value in values) else "warning"


def is_verified(ctx: Context, value: Value | None) -> bool:
    """An error needs a sum that adds up with the values that it blames: only that shows them to be read right."""
    return value is not None and ctx.status(value) == "verified"


def amounts(ctx: Context, quantity: str, near: Value) -> Interval | None:
    """Printed or derived; None when the printed one is discrepant."""
    value = ctx.find(quantity, near)
    return None if value and ctx.status(value) == "discrepant" else ctx.resolve(quantity, near)


def edition_at(ctx: Context, value: Value) -> Edition:
    return ctx.cited(value) or presumed_edition(ctx)


def presumed_edition(ctx: Context) -> Edition:
    """For a report that cites none: by its notation, and else by its date."""
    date = ctx.reading.about.date or NEW_ALPHA_P_FROM
    printed = ctx.facts.by_quantity.get
    if not (printed("xi3") or printed("xi4")) and (printed("xi_6743") or date < _EUROCODE_FROM):
        return "1991" if date < "2006-11" else "2006"
    return "2012" if date < NEW_ALPHA_P_FROM else "2017"


def is_hard(ctx: Context, name: tables.Constant, value: Value) -> bool:
    """Whether the limit is sure in the cited edition; where none is cited, it must be so in all."""
    cited = ctx.cited(value)
    facts = [tables.constant(name, edition) for edition in ((cited,) if cited else tables.EDITIONS)]
    return all(fact and fact.sure for fact in facts)


def with_caveat(message: Text, *facts: tables.Fact[object]) -> Text:
    """The message, with a word of caution when it rests on a fact that is not sure."""
    if all(fact.sure for fact in facts):
        return message
    return message + Text(
        "paaltoets kent deze eis uit één bron; sla de normtekst erop na.",
        "This requirement is not confirmed by two sources; the norm's text decides.",
    )


def row_text(ctx: Context, values: Iterable[Value]) -> dict[str, str]:
    """For each value's id, the words in its table row."""
    by_id = {table.id: table for table in ctx.reading.tables}
    return {
        value.id: " | ".join(cell.text for cell in by_id[value.table].rows[value.row] if not cell.values)
        if value.table in by_id and value.row is not None
        else ""
        for value in values
    }
