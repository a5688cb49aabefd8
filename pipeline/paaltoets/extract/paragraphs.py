"""Joins the lines outside tables that continue each other."""

import re
from collections.abc import Sequence

from paaltoets.extract.cells import Row

_BULLET = re.compile(r"(?:[-•▪·*]|\d{1,2}[.)])[ \t]+[^\d\s]")
_LINE_GAP = 2.0  # font sizes


def _is_prose(row: Row) -> bool:
    return "\t" not in row.span.text[3:]


def continues(paragraph: Sequence[Row], row: Row, right_margin: float) -> bool:
    last = paragraph[-1]
    above, text = last.span, row.span.text
    if row.y - last.y > (_LINE_GAP + 0.6 * (text[0] == "=")) * max(above.size, row.span.size):
        return False
    if len(paragraph) > 1 and above.text.endswith(".") and row.y - last.y > 1.35 * (last.y - paragraph[-2].y):
        return False
    if (
        above.text.endswith(("=", " /", "×", "·", " +"))
        and (text[0].isdigit() or text[0] == "(")
        and _is_prose(last)
        and _is_prose(row)
    ):
        return True
    if above.text[-1].isdigit() and re.match(r"[*×·/] \S{1,3}(?:\W|$)", text) and _is_prose(last):
        return True
    if text[0] == "=" or re.match(r"(?:tot|t/m|to)\b[ \t]*[:=]", text):
        return True
    if _BULLET.match(text) or abs(above.size - row.span.size) > 0.15 * above.size or above.bold != row.span.bold:
        return False
    # The explanation of a symbol runs on, indented, and its value comes last.
    first = paragraph[0]
    if (
        "=" in first.span.text
        and not any(line.numbers for line in paragraph)
        and row.span.box.x0 > first.span.box.x0 + 2 * above.size
    ):
        return True
    if not (_is_prose(last) and _is_prose(row)) or (
        re.match(r"[^\s=]+(?: [^\s=]+)? ?[=:] ", text) and re.search(r"[=:] [^=:]{0,25}$", above.text)
    ):
        return False
    room = right_margin - above.box.x1
    next_word = row.span.words[0].box.x1 - row.span.words[0].box.x0
    runs_on = not re.search(r"[.:;]$", above.text) and (text[0].islower() or len(above.words) > 9)
    return len(above.words) > 4 and (room < next_word + 2 * above.size or (runs_on and room < 0.3 * right_margin))
