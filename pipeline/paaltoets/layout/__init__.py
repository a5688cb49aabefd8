"""From the words on each page to blocks in reading order. It knows typography, and no word of the field."""

from paaltoets.layout.blocks import Block, Head, Rank, Table
from paaltoets.layout.cells import Cell, Row
from paaltoets.layout.outline import as_text, blocks_of, on_its_own, with_first_row_as_header, without_lines
from paaltoets.layout.spans import Span, joined

__all__ = [
    "Block",
    "Cell",
    "Head",
    "Rank",
    "Row",
    "Span",
    "Table",
    "as_text",
    "blocks_of",
    "joined",
    "on_its_own",
    "with_first_row_as_header",
    "without_lines",
]
