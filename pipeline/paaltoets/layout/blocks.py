"""What a page is made of."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from paaltoets.layout.cells import Cell, Row
from paaltoets.layout.lanes import Lane
from paaltoets.layout.spans import Span
from paaltoets.model import Box, Page

# line: a label with its value, or a formula. margin: a running head or foot.
BlockKind = Literal["heading", "paragraph", "line", "caption", "table", "figure", "contents", "margin"]


class Rank(NamedTuple):
    """A heading closes the sections whose rank is no higher than its own."""

    size: float
    standing: int  # minus the depth of its number; lower still for a heading without one
    numbered: bool = False


@dataclass(frozen=True)
class Head:
    """A column's way up the tree of headers, each part from top to bottom."""

    own: tuple[Span, ...] = ()
    titles: tuple[Span, ...] = ()  # these span it and others
    near: tuple[Span, ...] = ()  # these stand over a neighbour, and may span this column too


@dataclass(frozen=True, eq=False)
class Table:
    """Rows whose numbers line up. A line across the table ends it, and the rows below continue it."""

    lanes: tuple[Lane, ...]
    heads: tuple[Head, ...]  # one for each lane
    rows: tuple[dict[int, Cell], ...]  # by lane; a merged cell stands in one of its rows only
    ys: tuple[float, ...]
    header: tuple[Row, ...]
    body: tuple[Row, ...]  # as printed, with the lines of wrapped cells
    continues: "Table | None" = None

    @cached_property
    def box(self) -> Box:
        boxes = [row.span.box for row in (*self.header, *self.body)]
        return boxes[0].union(*boxes)

    @property
    def page(self) -> Page:
        return self.body[0].span.page


@dataclass(frozen=True, eq=False)
class Block:
    kind: BlockKind
    page: Page
    box: Box
    span: Span | None = None
    table: Table | None = None
    rank: Rank | None = None  # of a heading

    @cached_property
    def text(self) -> str:
        if self.table is not None:
            return "\n".join(row.span.text for row in (*self.table.header, *self.table.body))
        return self.span.text if self.span else ""
