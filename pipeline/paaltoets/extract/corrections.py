"""A reviewer's corrections, applied so that they stay visible as theirs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from paaltoets.extract.cells import Row
from paaltoets.extract.numbers import Number
from paaltoets.model import QUANTITIES, Box, Correction, Value


def _step(number: float) -> float:
    exponent = Decimal(repr(number)).normalize().as_tuple().exponent
    return 10.0 ** min(int(exponent), 0)


def corrected_row(row: Row, corrections: Mapping[str, Correction]) -> Row:
    """Corrected before any scope is drawn from it, so that a mended tip level moves its whole row."""

    def corrected(number: Number) -> Number:
        correction = corrections.get(row.span.id_of(number.start, number.end))
        if correction is None or correction.number is None:
            return number
        return replace(
            number, value=correction.number, step=min(number.step, _step(correction.number)), ambiguous=False
        )

    cells = tuple(replace(cell, numbers=tuple(map(corrected, cell.numbers))) for cell in row.cells)
    return Row(row.span, tuple(map(corrected, row.numbers)), cells)


def marked(value: Value, corrections: Mapping[str, Correction]) -> Value:
    correction = corrections.get(value.id)
    return value if correction is None else replace(value, corrected_by=correction.reviewer, doubtful=False)


def supplied(corrections: Sequence[Correction]) -> Iterator[Value]:
    """Factors that the reviewer supplies; where the report has its own in scope, that one is nearer."""
    latest = {item.quantity: item for item in corrections if item.kind == "factor"}
    for quantity, item in latest.items():
        if quantity in QUANTITIES and item.number is not None:
            known = QUANTITIES[str(quantity)]
            unit = "m" if known.unit == "m NAP" else known.unit
            yield Value(
                f"supplied-{quantity}",
                0,
                Box(0, 0, 0, 0),
                f"{item.number:g}",
                item.number,
                unit,
                quantity,
                label=known.symbol,
                step=min(_step(item.number), 0.01),
                sheet=-1,
                corrected_by=item.reviewer,
            )
