"""A reviewer's corrections, applied before any case is drawn from them: a mended tip level moves its whole row."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import product

from paaltoets.layout import Block, Span
from paaltoets.meaning.candidates import TAUGHT, Candidate
from paaltoets.meaning.cases import Case
from paaltoets.meaning.fields import Entry, Field, Part, Proposal, Role, Sheet, Table
from paaltoets.meaning.numbers import Number, numbers_in
from paaltoets.meaning.units import scale_of
from paaltoets.model import QUANTITIES, Box, Correction, Pile


def step_of(number: float) -> float:
    return 10.0 ** min(int(Decimal(repr(number)).normalize().as_tuple().exponent), 0)


class Numbers:
    """Reads the numbers in a span, with the decimal mark of its page."""

    def __init__(self, marks: dict[int, str | None], corrections: Sequence[Correction]) -> None:
        self._marks = marks
        self._mended = {str(item.target): item.number for item in corrections if item.kind == "number"}

    def __call__(self, span: Span) -> list[Number]:
        numbers = numbers_in(span, self._marks.get(span.page.number))
        return [self.mended(span.id_of(n.start, n.end), n) for n in numbers] if self._mended else numbers

    def mended(self, place: str, number: Number) -> Number:
        right = self._mended.get(place)
        if right is None:
            return number
        return replace(number, value=right, step=min(number.step, step_of(right)), ambiguous=False)


def is_ignored(page: int | None, box: Box | None, corrections: Sequence[Correction]) -> bool:
    return any(
        item.bbox is None or (box is not None and item.bbox.holds(box.x, box.y))
        for item in corrections
        if item.kind == "ignore" and item.page == page
    )


def without_ignored(roles: Mapping[Block, Role], corrections: Sequence[Correction]) -> dict[Block, Role]:
    """A heading stays, since it also says what the pages after it are about."""
    pages = {item.page for item in corrections if item.kind == "ignore"}
    near = (block for block in roles if block.page.number in pages and not block.rank)
    ignored = [block for block in near if is_ignored(block.page.number, block.page.displayed(block.box), corrections)]
    return {**roles, **dict.fromkeys(ignored, "other")}


def correct(proposal: Proposal, blocks: Sequence[Block], numbers: Numbers, corrections: Sequence[Correction]) -> None:
    _name_columns(proposal.tables, corrections)
    for item in (item for item in corrections if item.kind == "name"):
        fields = (one for sheet in proposal.sheets for one in sheet.fields if one.entries[0].id == item.target)
        if one := next(fields, None) or _adopted(proposal.sheets, blocks, numbers, item):
            _name(one, item)
            one.use = "operand" if one.use == "operand" else "stated"
    for item in (item for item in corrections if item.kind == "case"):
        pile = item.pile or Pile()
        told = Case(item.cpt, None, pile.type, pile.shape, pile.shaft, pile.base, pile.long_side)
        for entry in _reached(proposal.sheets, item):
            entry.told, entry.corrected_by = entry.told | told, item.reviewer


def _name(one: Field, item: Correction) -> None:
    one.unit, one.corrected_by = item.unit or one.unit, item.reviewer
    scale = scale_of(item.quantity, one.unit) if item.quantity in QUANTITIES else None
    one.candidates = [Candidate(str(item.quantity), TAUGHT, True, scale=scale or 1.0)] if item.quantity else []


def _name_columns(tables: Sequence[Table], corrections: Sequence[Correction]) -> None:
    """A column that is named in one part of a table, or by one of its numbers, is named in all."""
    named = {item.target: item for item in corrections if item.kind == "column"}
    for table in tables if named else ():
        for one, part in product(table.fields, table.parts):
            if item := named.get(f"{part.id}/{one.column}") or next(
                (named[e.id] for e in one.entries if e.id in named), None
            ):
                _name(one, item)


def _adopted(sheets: Sequence[Sheet], blocks: Sequence[Block], numbers: Numbers, item: Correction) -> Field | None:
    """A number that was passed over joins the calculation that it stands in. Its place is that of its word."""
    target = str(item.target)
    for block in (block for block in blocks if target.startswith(f"p{block.page.number}-")):
        rows = (*block.table.header, *block.table.body) if block.table else ()
        for span in filter(None, [block.span, *(row.span for row in rows)]):
            for number in numbers(span):
                boxes = (span.page.displayed(word.box) for word in span.words_in(number.start, number.end))
                if any(box.place(span.page.number) == target for box in boxes):
                    entry = Entry(span, numbers.mended(target, number))
                    entry.id = target
                    one = Field(" ".join(span.text[: number.start].split()[-4:]), number.unit, [], [entry])
                    _insert(sheets, one)
                    return one
    return None


def _insert(sheets: Sequence[Sheet], one: Field) -> None:
    def place(item: Field | Part) -> tuple[int, float]:
        printed = item.source if isinstance(item, Part) else item.entries[0].span
        return printed.page.number, printed.box.top

    before = [(sheet, at) for sheet in sheets for at, item in enumerate(sheet.items, 1) if place(item) <= place(one)]
    sheet, at = before[-1] if before else (sheets[0], 0)
    sheet.items.insert(at, one)
    sheet.before_size += at < sheet.before_size


def _entries(sheet: Sheet) -> Iterator[tuple[Field, Entry]]:
    for item in sheet.items:
        for one in [item] if isinstance(item, Field) else item.table.fields:
            yield from ((one, entry) for entry in one.entries if not entry.record or entry.record.part is item)


def _reached(sheets: Sequence[Sheet], item: Correction) -> list[Entry]:
    for sheet in sheets:
        pairs = list(_entries(sheet))
        for column, entry in (pair for pair in pairs if pair[1].id == item.target):
            row = entry.record
            return {
                "number": [entry],
                "row": [other for _, other in pairs if row and other.record is row],
                "column": column.entries,
                "table": [other for one in row.part.table.fields for other in one.entries] if row else [],
                "calculation": [other for _, other in pairs],
            }[item.reach]
    return []
