"""A reviewer's corrections, applied before any case is drawn from them: a mended tip level moves its whole row."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import product

from paaltoets.layout import Span
from paaltoets.meaning.candidates import TAUGHT, Candidate
from paaltoets.meaning.fields import Table
from paaltoets.meaning.numbers import Number, numbers_in
from paaltoets.meaning.units import scale_of
from paaltoets.model import QUANTITIES, Correction


def step_of(number: float) -> float:
    return 10.0 ** min(int(Decimal(repr(number)).normalize().as_tuple().exponent), 0)


def name_columns(tables: Sequence[Table], corrections: Sequence[Correction]) -> None:
    """A column that is named in one part of a table, or by one of its numbers, is named in all."""
    named = {item.target: item for item in corrections if item.kind == "column"}
    for table in tables if named else ():
        for one, part in product(table.fields, table.parts):
            if item := named.get(f"{part.id}/{one.column}") or next(
                (named[e.id] for e in one.entries if e.id in named), None
            ):
                one.unit, one.corrected_by = item.unit or one.unit, item.reviewer
                scale = scale_of(item.quantity, one.unit) if item.quantity in QUANTITIES else None
                one.candidates = (
                    [Candidate(str(item.quantity), TAUGHT, True, scale=scale or 1.0)] if item.quantity else []
                )


class Numbers:
    """Reads the numbers in a span, with the decimal mark of its page."""

    def __init__(self, marks: dict[int, str | None], corrections: Sequence[Correction]) -> None:
        self._marks = marks
        self._mended = {str(item.target): item.number for item in corrections if item.kind == "number"}

    def __call__(self, span: Span) -> list[Number]:
        numbers = numbers_in(span, self._marks.get(span.page.number))
        return [self._corrected(span, number) for number in numbers] if self._mended else numbers

    def _corrected(self, span: Span, number: Number) -> Number:
        right = self._mended.get(span.id_of(number.start, number.end))
        if right is None:
            return number
        return replace(number, value=right, step=min(number.step, step_of(right)), ambiguous=False)
