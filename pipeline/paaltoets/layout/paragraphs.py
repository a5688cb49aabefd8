"""Joins lines into headings, paragraphs and labelled lines."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from paaltoets.layout.blocks import Block, BlockKind, Rank
from paaltoets.layout.cells import Row
from paaltoets.layout.merged import rule_between
from paaltoets.layout.spans import Span, joined

_LEADING = 1.9  # font sizes from one line of a paragraph to the next
_MOST_HEADING_WORDS = 16
_CAPTION = re.compile(
    r"(?:Tabel|Table|Figuur|Figure|Afbeelding|Staat)\s+[A-Z]?[-.]?[\dIV]+(?:[-.]\d+)*[a-z]?(?:[:.]|\s+[A-Z(-]|$)"
)
_ANNEX = re.compile(r"(?i:bijlage|appendix|annex)\s+[A-Z\d]")
_NUMBERED = re.compile(r"((?:\d{1,2}|[A-Z](?=\.))(?:\.\d{1,2})*)\.?[ \t]+[A-Z]")
_BULLET = re.compile(r"[-•▪·*o][ \t]|[a-z\d]\)\s")
_OPEN_END = re.compile(r"[=+·×*/(]$|[\d)] -$")
_HOLDS_A_VALUE = re.compile(r"[=:\t]\s*[^\t=:]{0,12}\d[^\t]{0,12}$|=.*\d")
_UNNUMBERED, _IN_CAPITALS = -9, -8


def text_blocks(rows: Sequence[Row], body_size: float, margin: float) -> Iterator[Block]:
    """`margin` is the right edge of the page's text."""
    lines: list[Row] = []
    for row in rows:
        if lines and not (_continues(lines, row, margin) or _wraps_a_label(lines[0], lines[-1], row)):
            yield _block(lines, body_size)
            lines = []
        lines.append(row)
    if lines:
        yield _block(lines, body_size)


def _continues(lines: Sequence[Row], row: Row, margin: float) -> bool:
    last, text, size = lines[-1].span, row.span.text, row.span.size
    if not 0 < row.y - lines[-1].y < _LEADING * max(size, last.size) + 4 * (text[0] == "="):
        return False
    if (
        text[0] == "="
        or (text[:2] == "* " and re.search(r"= [\d.,]+$", last.text) and len(last.words) > 6)
        or (
            _OPEN_END.search(last.text)
            and ("=" not in text[:12] or text[0].isdigit())
            and "\t=" not in text.rpartition("\t")[0]
            and not (last.text[-1] == "-" and "\t" in last.text)
        )
    ):
        return True
    if abs(size - last.size) > 0.12 * size or _CAPTION.match(text) or (_BULLET.match(text) and text[2:3] != "N"):
        return False
    indented = row.span.box.x0 > lines[0].span.box.x0 + 2 * size
    if "\t" in last.text[4:]:
        # A description that hangs beside its symbol, until the value comes.
        return indented and (not _HOLDS_A_VALUE.search(last.text) or bool(re.match(r"(?:tot|to)\b", text)))
    if "\t" in text and not indented:  # a label may wrap in its ruled cell, above its value
        rules, x, y = last.page.rules, last.box.x, lines[-1].y
        return (
            text[0].islower()
            and rule_between(rules, x, y - size, y)
            and not rule_between(rules, x, y, row.y)
            and rule_between(rules, x, row.y, row.y + 1.5 * size)
        )
    first_word = row.span.words[0].box
    is_full = last.box.x1 + size + first_word.x1 - first_word.x0 > margin - 2 * size
    runs_on = not re.search(r"[.:;!?]$", last.text) and len(last.words) > 5 and text[0].islower()
    is_statement = re.match(r"\S+ ?:?= ", text) and (re.search(r"\d \S+$|\d$", last.text) or len(last.words) < 6)
    if last.bold != row.span.bold and (last.bold or len(row.span.words) < 8) and not text[0].islower():
        return False
    return (is_full or runs_on) and not (is_statement and not is_full) and len(last.words) > 2


def _wraps_a_label(first: Row, last: Row, row: Row) -> bool:
    """The rest of a label, under the line that already holds its value."""
    is_under = len(row.cells) == 1 and any(abs(row.span.box.x0 - cell.box.x0) < 1.5 for cell in first.cells[:-1])
    is_rest = (row.span.text[0].islower() or row.span.text[0] in "([") and not re.search(r"[=\d]", row.span.text)
    is_tight = 0 < row.y - last.y < 1.45 * row.span.size and row.span.bold == first.span.bold
    return is_under and is_rest and is_tight and bool(first.numeric or first.is_labelled) and _label_of(first, row) >= 0


def _label_of(first: Row, row: Row) -> int:
    """How many words of the first line go before this line."""
    words = 0
    for cell, following in zip(first.cells, first.cells[1:], strict=False):
        words += len(cell.span.words)
        if abs(row.span.box.x0 - cell.box.x0) < 1.5 and not cell.numeric and row.span.box.x1 < following.box.x0:
            return words
    return -1


def _span(lines: Sequence[Row]) -> Span:
    first = lines[0]
    rests = [row for last, row in pairwise(lines) if _wraps_a_label(first, last, row)]
    if not rests or len(rests) < len(lines) - 1:
        return joined([row.span for row in lines])
    cut = _label_of(first, rests[0])
    parts = [first.span.part(0, cut), *(row.span for row in rests), first.span.part(cut, len(first.span.words))]
    return joined(parts, " " * len(rests) + "\t")


def _block(lines: Sequence[Row], body_size: float) -> Block:
    span = _span(lines)
    rank = _rank(span, body_size)
    kind: BlockKind = "paragraph"
    if _CAPTION.match(span.text):
        kind, rank = "caption", None
    elif rank:
        kind = "heading"
    elif "\t" in span.text[4:] or (len(lines) < 3 and re.match(r"[^=]{1,40}= ", span.text) and span.text[-1] != "."):
        kind = "line"
    return Block(kind, span.page, span.box, span, rank=rank)


def _rank(span: Span, body_size: float) -> Rank | None:
    text, size = span.text, round(span.size)
    numbered = _NUMBERED.match(text)
    in_capitals = text.split()[0].isupper() and sum(map(str.isupper, text)) > 5 and text[:5].replace(" ", "").isalpha()
    stands_out = span.bold or span.size > 1.12 * body_size or in_capitals or text.isupper()
    is_sentence = bool(re.search(r"[a-z\d][.,;]$", text)) and len(span.words) > 4
    holds_values = "=" in re.sub(r"\([^()]*\)", "", text) or re.search(
        r"\t: |\t.*\t.*\d|\t[-+]?\d[\d.,]*(?: \S+)?$", text
    )
    if len(span.words) > _MOST_HEADING_WORDS or is_sentence or holds_values or not re.search(r"[^\W\d_]", text):
        return None
    if _ANNEX.match(text) and (stands_out or len(span.words) < 9):
        return Rank(max(size, round(body_size) + 4), -1, True)
    if numbered and (stands_out or len(span.words) < 9):
        return Rank(size, -1 - numbered[1].count("."), True)
    return Rank(size, _IN_CAPITALS if in_capitals else _UNNUMBERED) if stands_out else None
