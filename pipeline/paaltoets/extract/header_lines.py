"""Which of the lines above a table's first row are its header."""

import re
from collections.abc import Sequence

from paaltoets.extract.cases import cpts_in, pile_type_in, sizes_in
from paaltoets.extract.cells import Cell, Row
from paaltoets.extract.lanes import Lane, lanes_of
from paaltoets.extract.orientation import (
    is_parameter_line,
    label_quantity,
)
from paaltoets.extract.units import split_unit
from paaltoets.extract.vocabulary import Vocabulary

# In font sizes, from the middle of one line to the middle of the next.
_HEADER_GAP = 2.7
_GAP_UNDER_HEADER = 3.7
_SAME_BAND = 0.85  # a header of one line, centred beside those of two
_PAGE_HEAD = 0.075  # of the page's height: the running head
_MOST_HEADER_LINES = 9
_SITE_LEVELS = ("ground_level", "groundwater_level", "friction_top", "nsf_bottom")
_PAGE_NUMBER = re.compile(r"\b(?:page|pagina|blad|blz\.?|sheet):? \d", re.I)


def _is_sentence(cell: Cell, vocabulary: Vocabulary) -> bool:
    words = cell.text.split()
    plain = [word for word in words if word.isalpha() and not vocabulary.symbol(word) and not split_unit(word)[1]]
    return len(plain) > 9 and not cell.span.monospaced


def _states_a_value(row: Row, vocabulary: Vocabulary) -> bool:
    """A force, or a level that is no tip's, behind its name."""
    start = 0
    for number in row.numbers:
        label, start = row.span.text[start : number.start], number.stop
        meaning = vocabulary.meaning(label.rstrip("\t =:").rpartition("\t")[2], number.unit)
        if meaning is not None and meaning.by != "weak":
            is_force = (
                meaning.quantity[0] in "RF"
                and (label.rstrip().endswith("=") or number.unit == "kN")
                and number.value > 10
            )
            if is_force or (meaning.quantity in _SITE_LEVELS and number.step < 1):
                return True
    return False


def _is_header_line(row: Row, lanes: Sequence[Lane], vocabulary: Vocabulary) -> bool:
    text, first = row.span.text, row.cells[0]
    at_left = first.box.x0 < lanes[0].x1
    if is_parameter_line(row, vocabulary) or _PAGE_NUMBER.search(text) or _states_a_value(row, vocabulary):
        return False
    if re.search(r"[=:][ \t]|\t[=:]|[=:]$", text) and at_left and len(row.cells) < max(len(lanes) - 1, 4):
        return False
    if at_left and (re.search(r"= ?\d", first.text if len(row.cells) > 2 else text) or "\t:" in text):
        return False
    if at_left and len(row.cells) <= max(1, len(lanes) / 3) and cpts_in(first.text):
        return False
    if re.match(r"(?:Tabel|Table) \w+|\d{1,2}(?:\.\d{1,2})*\.?\t[A-Z][^\t]*$", text):
        return False
    if (
        len(row.numeric) == 1
        and at_left
        and label_quantity(row, vocabulary)
        and not sizes_in(text, row.numeric[0].numbers)
    ):
        return False
    if len(row.cells) > 1:
        is_parameter = (
            at_left
            and len(row.cells) < min(4, len(lanes) - 1)
            and (row.numeric or vocabulary.name(first.text) == "pile")
            and len(row.numeric) < 2
        )
        return not is_parameter and not any(_is_sentence(cell, vocabulary) for cell in row.cells)
    covered = [lane for lane in lanes if lane.overlap(first) > 0]
    if len(covered) < 2:
        return not at_left or len(first.text.split()) < 4
    if row.numbers:
        return False
    words = first.words()  # a tight header has no wide gaps
    return len(words) <= 2 * len(covered) and sum(
        bool(vocabulary.symbol(w.text) or split_unit(w.text)[1]) for w in words
    ) >= max(2, 0.6 * len(covered))


def header_above(above: Sequence[Row], run: Sequence[Row], vocabulary: Vocabulary) -> tuple[list[Row], list[Row]]:
    """The header, and the lines above it. A band that names the first rows' CPT or pile may lie in between."""
    lanes = lanes_of(run)
    header: list[Row] = []
    below, bands, index = run[0], 0, len(above) - 1
    while index >= 0 and len(header) < _MOST_HEADER_LINES:
        row = above[index]
        if (below.y - row.y) / max(row.span.size, below.span.size) > (_HEADER_GAP if header else _GAP_UNDER_HEADER):
            break
        if row.y < _PAGE_HEAD * row.span.page.height and below.y - row.y > 2 * row.span.size:
            break
        if header and len(row.cells) == 1 and row.span.size > 1.15 * below.span.size and row.span.box.x0 < lanes[0].x1:
            break  # a heading
        higher = above[index - 1] if index and row.y - above[index - 1].y < 1.6 * row.span.size else None
        if not header and bands < 2 and _is_band(row, lanes, vocabulary):
            bands += 1
        elif (
            _is_header_line(row, lanes, vocabulary)
            or (higher and _runs_on(row, higher, lanes, vocabulary))
            or (header and below.y - row.y < _SAME_BAND * row.span.size and not row.numeric)
        ):
            header.insert(0, row)
        else:
            break
        below, index = row, index - 1
    # A short line over the first column is a title unless more header stands above it, or it heads that column.
    while header and len(header[0].cells) == 1 and _is_title(header[0], header[1:], lanes, vocabulary):
        header.pop(0)
        index += 1
    top = index if header else len(above) - 1
    return header, list(reversed(above[max(top - 2, 0) : top + 1]))


def _is_band(row: Row, lanes: Sequence[Lane], vocabulary: Vocabulary) -> bool:
    text, first = row.span.text, row.cells[0]
    names_case = bool(cpts_in(text) or row.numbers or pile_type_in(text))
    if len(row.cells) > 1:
        return names_case and not _is_header_line(row, lanes, vocabulary)
    covered = [lane for lane in lanes[1:] if lane.overlap(first) > 0]
    if first.box.x0 > lanes[0].x1 and len(covered) < 2 and abs(first.box.x - (lanes[0].x0 + lanes[-1].x1) / 2) > 12:
        return False  # the last line of one column's header
    return names_case or (bool(covered) and not split_unit(text)[1] and not _is_header_line(row, lanes, vocabulary))


def _runs_on(row: Row, higher: Row, lanes: Sequence[Lane], vocabulary: Vocabulary) -> bool:
    """The second line of one of several titles that stand side by side."""
    under = any(Lane(cell.box.x0, cell.box.x1, False).overlap(row.cells[0]) > 0 for cell in higher.cells)
    return len(row.cells) == 1 and len(higher.cells) > 1 and under and _is_header_line(higher, lanes, vocabulary)


def _is_title(row: Row, below: Sequence[Row], lanes: Sequence[Lane], vocabulary: Vocabulary) -> bool:
    cell = row.cells[0]
    if below and below[0].y - row.y < _SAME_BAND * row.span.size:
        return False
    if cell.box.x0 >= lanes[0].x1:
        return bool(cpts_in(cell.text) or sizes_in(row.span.text, row.numbers))
    if sum(lane.overlap(cell) > 0 for lane in lanes) > 2:
        return False
    close = bool(below) and below[0].y - row.y < 1.45 * row.span.size and abs(row.span.size - below[0].span.size) < 0.3
    return (
        not close
        or bool(row.numbers or cpts_in(cell.text))
        or not (vocabulary.name(cell.text) or vocabulary.meaning(*split_unit(cell.text)))
    )
