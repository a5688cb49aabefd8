"""What a reviewer adds to a reading: factors that the report lacks, and a word on what was left out."""

from collections.abc import Iterable, Iterator, Sequence

from paaltoets.meaning.corrections import is_ignored, step_of
from paaltoets.model import QUANTITIES, Box, Correction, Gap, Scope, Text, Value

_PAGE = Text("{who} heeft deze bladzijde buiten de toets gelaten.", "{who} left this page out of the check.")
_TABLE = Text("{who} heeft deze tabel buiten de toets gelaten.", "{who} left this table out of the check.")


def supplied(corrections: Sequence[Correction]) -> Iterator[Value]:
    """Factors that the reviewer supplies; where the report has its own in scope, that one is nearer."""
    latest = {(item.quantity, item.pile): item for item in corrections if item.kind == "factor"}
    for (quantity, pile), item in latest.items():
        if quantity in QUANTITIES and item.number is not None:
            known = QUANTITIES[str(quantity)]
            parts = (pile.type, pile.shape, pile.shaft, pile.base, pile.long_side) if pile else ()
            yield Value(
                "-".join(str(part) for part in ("supplied", quantity, *parts) if part),
                0,
                Box(0, 0, 0, 0),
                f"{item.number:g}",
                item.number,
                known.unit.removesuffix(" NAP"),
                quantity,
                Scope(pile=pile),
                label=known.symbol,
                step=min(step_of(item.number), 0.01),
                sheet=-1,
                corrected_by=item.reviewer,
            )


def with_ignored(gaps: Iterable[Gap], corrections: Sequence[Correction]) -> Iterator[Gap]:
    """What is ignored no longer blocks a verdict, but stays listed as not checked."""
    yield from (gap for gap in gaps if not is_ignored(gap.page, gap.bbox, corrections))
    for item in corrections:
        if item.kind == "ignore":
            yield Gap("table", (_TABLE if item.bbox else _PAGE).format(who=item.reviewer), item.page, item.bbox)
