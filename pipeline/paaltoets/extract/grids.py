"""Finds the tables on a page by geometry: rows whose numbers line up, and the header above them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest
from statistics import median

from paaltoets.extract.cases import cpts_in, is_cpt_name, pile_type_in, size_scale, sizes_in, statistic_in
from paaltoets.extract.cells import Cell, Row
from paaltoets.extract.drafts import is_plausible
from paaltoets.extract.units import split_unit
from paaltoets.extract.vocabulary import Vocabulary

# In font sizes, from the middle of one line to the middle of the next.
_ROW_GAP = 4.5
_HEADER_GAP = 2.7
_GAP_UNDER_HEADER = 3.7
_PAGE_HEAD = 0.075  # of the page's height: the running head
_MOST_HEADER_LINES = 9
_CAPTION = re.compile(r"(?:Tabel|Table) \w+(?!.*(?:vervolg|continued))")
_NO_QUANTITY = ("index", "capacity", "level")


@dataclass(eq=False)
class Lane:
    """The horizontal stretch that one column's cells take up."""

    x0: float
    x1: float
    numeric: bool

    def overlap(self, cell: Cell) -> float:
        return min(self.x1, cell.box.x1) - max(self.x0, cell.box.x0)

    @property
    def x(self) -> float:
        return (self.x0 + self.x1) / 2


@dataclass(eq=False)
class Grid:
    rows: list[Row]
    header: list[Row] = field(default_factory=list)
    captions: list[Row] = field(default_factory=list)  # the lines above the header, the nearest first
    floating: list[Row] = field(default_factory=list)  # text halfway between two rows, in a merged cell
    transposed: bool = False
    carries_on: "Grid | None" = None  # the grid on the page before, whose header this one shares

    shifted: bool = False  # its columns come in the order of `carries_on`, but in other places

    @property
    def lanes(self) -> list[Lane]:
        if self.shifted and self.carries_on:
            own = lanes_of([*self.rows, *self.floating])
            return [*(Lane(-9.0, -8.0, lane.numeric) for lane in self.carries_on.lanes[: -len(own)]), *own]
        shared = [*self.carries_on.rows[-30:]] if self.carries_on else []
        return lanes_of([*shared, *self.rows, *self.floating])


def lanes_of(rows: Sequence[Row]) -> list[Lane]:
    lanes = _clustered((cell for row in rows for cell in row.numeric), True)
    texts = [cell for row in rows for cell in row.cells if not cell.numeric]
    # A label that runs over several columns, as in a totals row, is no column of its own.
    texts = [cell for cell in texts if not any(lane.overlap(cell) > 0 for lane in lanes)]
    # Nor is one stray text among the columns of numbers, such as a Σ before a total.
    first = min((lane.x0 for lane in lanes[1:2]), default=0.0)
    worded = [
        lane
        for lane in _clustered(texts, False)
        if lane.x0 < first or len(rows) < 4 or sum(lane.overlap(cell) > 0 for cell in texts) > 1
    ]
    return sorted([*lanes, *worded], key=lambda lane: lane.x0)


def _clustered(cells: Iterable[Cell], numeric: bool) -> list[Lane]:
    lanes: list[Lane] = []
    for cell in sorted(cells, key=lambda cell: cell.box.x0):
        if lanes and cell.box.x0 < lanes[-1].x1 + (0.0 if numeric else 1.0):
            lanes[-1].x1 = max(lanes[-1].x1, cell.box.x1)
        else:
            lanes.append(Lane(cell.box.x0, cell.box.x1, numeric))
    return lanes


def _is_table_row(row: Row) -> bool:
    if all(sizes_in(row.span.text, cell.numbers) for cell in row.numeric):
        return False  # no numbers, or a header that names piles
    if row.longest_series < 2 and re.search(r"[=:](?:\t|$)|\t[=:]", row.label) and statistic_in(row.label) != "total":
        return False
    return len(row.cells) > 1 or row.numeric[0].numbers[0].is_whole


def _lines_up(row: Row, rows: Sequence[Row]) -> bool:
    """Its numbers stand under those of the rows before, and none straddles two columns."""
    lanes = _clustered((cell for earlier in rows[-12:] for cell in earlier.numeric), True)
    under = [sum(lane.overlap(cell) > -1 for lane in lanes) for cell in row.numeric]
    return max(under) == 1 and sum(under) >= 0.5 * min(len(under), len(lanes) + 1)


def label_quantity(row: Row, vocabulary: Vocabulary) -> str | None:
    label, unit = split_unit(row.label)
    if not label or (is_cpt_name(label) and unit != "mm"):
        return None
    number = row.numeric[-1].numbers[-1] if row.cells[0].numeric else row.numeric[0].numbers[-1]
    unit = number.unit or unit
    for meaning in vocabulary.meanings(label, unit):
        is_stray_letter = meaning.by == "weak" and "\t" not in label and len(label.split()) > 2
        if is_plausible(meaning.quantity, number.value, unit) and not is_stray_letter:
            if meaning.quantity == "level" and unit is not None:
                return "tip_level"
            return meaning.quantity if meaning.quantity not in _NO_QUANTITY else None
    return None


def find_grids(rows: Sequence[Row], previous: Grid | None, vocabulary: Vocabulary) -> list[Grid]:
    """`previous` is the last grid of the page before."""
    grids: list[Grid] = []
    place = {row: index for index, row in enumerate(rows)}
    floor = 0
    runs = _runs(rows, vocabulary)
    for (run, floating), (following, _) in zip_longest(runs, runs[1:], fillvalue=([], [])):
        header_rows = _numbers_in_header(run, vocabulary)
        body = run[len(header_rows) :]
        kind = _orientation(body, vocabulary)
        above, captions = _header_above(rows[floor : place[run[0]]], run, vocabulary)
        grid = Grid(body, [*above, *header_rows], captions, floating, kind == "transposed")
        before = grids[-1] if grids else previous
        has_header = kind != "list" and (bool(header_rows) or _names_columns(grid, vocabulary))
        between = rows[floor : place[run[0]]]
        is_near = len(between) <= (5 if grids else 9) and not any(
            _CAPTION.match(row.span.text) for row in between[-3:] if grids
        )
        is_axis = len(run) == 1 and (
            label_quantity(run[0], vocabulary) == "tip_level"
            or (bool(following) and _is_axis(run[0], following, vocabulary))
        )
        if is_axis and following:
            continue
        if (
            before is not None
            and not has_header
            and is_near
            and not is_axis
            and _may_continue(run, kind, before)
            and _continues(run, before)
        ):
            if grids:
                before.rows += run
                before.floating += floating
            else:
                grids.append(Grid(run, before.header, before.captions, floating, before.transposed, before))
        elif (
            previous
            and not grids
            and not has_header
            and kind == "upright"
            and is_near
            and _has_same_columns(run, previous)
        ):
            grids.append(Grid(run, previous.header, previous.captions, floating, False, previous, shifted=True))
        elif has_header or grid.transposed or (kind != "list" and len(body) > 1 and _is_block(grid)):
            if not grids and previous and _texts(previous.header) == _texts(grid.header) and _continues(body, previous):
                grid.carries_on = previous
            grids.append(grid)
        else:
            continue
        floor = place[run[-1]] + 1
    return grids


def _texts(rows: Sequence[Row]) -> list[str]:
    return [row.span.text for row in rows]


def _may_continue(run: Sequence[Row], kind: str, before: Grid) -> bool:
    """Labelled parameters under a table are not its rows, however well they line up."""
    statistic = statistic_in(run[0].label)
    if kind == "list":
        return statistic == "total" or (statistic is not None and (before.transposed or run[0].longest_series > 1))
    return True


def _is_block(grid: Grid) -> bool:
    """Enough of a table to be reported when nothing says what it holds."""
    return bool(grid.header) or median(row.longest_series for row in grid.rows) > 1


def _runs(rows: Sequence[Row], vocabulary: Vocabulary) -> list[tuple[list[Row], list[Row]]]:
    runs: list[tuple[list[Row], list[Row]]] = []
    open_run = False
    for index, row in enumerate(rows):
        if open_run and _floats(rows, index, runs[-1][0]):
            runs[-1][1].append(row)
        elif not _is_table_row(row) or (runs and _is_footer(row, runs[-1][0], vocabulary)):
            open_run = False
        elif open_run and row.y - runs[-1][0][-1].y < _ROW_GAP * row.span.size and _lines_up(row, runs[-1][0]):
            runs[-1][0].append(row)
        elif len(row.cells) > 1:
            runs.append(([row], []))
            open_run = True
    return runs


def _is_footer(row: Row, run: Sequence[Row], vocabulary: Vocabulary) -> bool:
    """One labelled number under a table's last column is a parameter, not a row."""
    is_alone = len(row.numeric) == 1 and len(run[0].numeric) > 2 and not row.cells[0].numeric
    return (
        is_alone
        and label_quantity(run[0], vocabulary) is None
        and statistic_in(row.label) != "total"
        and label_quantity(row, vocabulary) is not None
    )


def _floats(rows: Sequence[Row], index: int, run: Sequence[Row]) -> bool:
    """It stands between two rows that leave no room for a row."""
    below = next((row for row in rows[index + 1 : index + 4] if len(row.numeric) > len(rows[index].numeric)), None)
    if below is None or len(rows[index].cells) >= len(below.cells) or len(run[-1].numeric) <= len(rows[index].numeric):
        return False
    if not (_is_table_row(below) and _lines_up(below, run)):
        return False
    after = [row for row in rows[index + 1 : index + 6] if len(row.numeric) >= len(below.numeric)]
    pitches = [b.y - a.y for a, b in (*pairwise(run[-4:]), *pairwise(after))]
    gap = below.y - run[-1].y
    return gap < 2.0 * below.span.size or (
        bool(pitches) and gap < min(1.25 * min(pitches), 2.9 * below.span.size) and min(pitches) < 2.4 * below.span.size
    )


def _orientation(run: Sequence[Row], vocabulary: Vocabulary) -> str:
    """`list` for labelled parameters, `transposed` where each row is a quantity, else `upright`."""
    quantities = [label_quantity(row, vocabulary) for row in run]
    labelled = [row for row, quantity in zip(run, quantities, strict=True) if quantity]
    if len(labelled) < 0.5 * len(run):
        return "upright"
    side_by_side = sum(len(row.numeric) > row.longest_series + row.cells[0].numeric for row in run)
    if side_by_side > len(run) / 2 or median(row.longest_series for row in labelled) < 2:
        return "list"
    return "transposed" if len(set(quantities) - {None}) > 1 else "upright"


def _numbers_in_header(run: Sequence[Row], vocabulary: Vocabulary) -> list[Row]:
    """A matrix's header may be sizes, levels or CPT numbers, which line up with the body like any row."""
    header: list[Row] = []
    for row in run[:2]:
        rest = run[len(header) + 1 :]
        if not rest or not _is_axis(row, rest, vocabulary):
            break
        header.append(row)
    return header


def _is_axis(row: Row, rest: Sequence[Row], vocabulary: Vocabulary) -> bool:
    firsts = [cell.numbers[0] for cell in row.numeric]
    are_sizes = all(size_scale(number.value, number.unit) and (number.value > 5 or number.unit) for number in firsts)
    marked = all(sizes_in(cell.span.text, cell.numbers) or cell.numbers[-1].unit == "mm" for cell in row.numeric)
    below = [
        cell
        for other in rest[:3]
        for cell in other.numeric
        if any(Lane(c.box.x0, c.box.x1, True).overlap(cell) > -8 for c in row.numeric)
    ]
    plain_below = all(
        len(cell.numbers) == 1 and cell.text[-1].isdigit() and cell.text[0] in "-0123456789" for cell in below
    )
    if are_sizes and marked and plain_below:
        return _orientation(rest, vocabulary) != "list"
    if len(firsts) < 2 or _orientation(rest, vocabulary) != "upright":
        return False
    are_levels = all(number.value < 0 or number.is_level for number in firsts) and all(
        c.numbers[0].value >= 0 for c in below
    )
    are_names = all(number.is_whole and 0 < number.value < 100 for number in firsts) and all(
        b.value - a.value in (1, 2) for a, b in pairwise(firsts)
    )
    # The corner of a matrix is empty or holds a header; the body starts with a level, a size or a name.
    start = rest[0].cells[0]
    corner = [cell for cell in row.cells if cell.box.x0 < start.box.x1 + 1]
    label, unit = split_unit(row.label)
    headed = (
        bool(label or unit)
        and not is_cpt_name(label)
        and not cpts_in(label)
        and bool(unit or vocabulary.name(label) or vocabulary.meaning(label, unit))
    )
    has_corner = not corner or (headed and not corner[0].numeric)
    increasing = len({number.value for number in firsts}) == len(firsts) or len(firsts) > 3
    return (
        has_corner
        and increasing
        and (
            are_levels
            or (
                (are_sizes or are_names)
                and (
                    headed
                    or len(firsts) < len(rest[0].numeric)
                    or (not start.numeric and len(firsts) == len(rest[0].numeric))
                )
            )
        )
    )


def _is_sentence(cell: Cell, vocabulary: Vocabulary) -> bool:
    words = cell.text.split()
    plain = [word for word in words if word.isalpha() and not vocabulary.symbol(word) and not split_unit(word)[1]]
    return len(plain) > 9 and not cell.span.monospaced


def _is_header_line(row: Row, lanes: Sequence[Lane], vocabulary: Vocabulary) -> bool:
    text, first = row.span.text, row.cells[0]
    at_left = first.box.x0 < lanes[0].x1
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


def _header_above(above: Sequence[Row], run: Sequence[Row], vocabulary: Vocabulary) -> tuple[list[Row], list[Row]]:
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
        elif _is_header_line(row, lanes, vocabulary) or (higher and _runs_on(row, higher, lanes, vocabulary)):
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


def _names_columns(grid: Grid, vocabulary: Vocabulary) -> bool:
    if grid.transposed:
        return bool(grid.header) or label_quantity(grid.rows[0], vocabulary) in (None, "tip_level", "shaft_size")
    cells = [cell for row in grid.header for cell in (row.cells if len(row.cells) > 1 else row.cells[0].words())]
    named = sum(_is_known(cell, vocabulary) for cell in cells)
    return named >= 2 or (named == 1 and len(cells) > 2)


def _is_known(cell: Cell, vocabulary: Vocabulary) -> bool:
    text, unit = split_unit(cell.text)
    return bool(
        unit or vocabulary.meaning(text, unit) or vocabulary.name(text) or sizes_in(cell.span.text, cell.numbers)
    )


def _continues(run: Sequence[Row], before: Grid) -> bool:
    lanes = [lane for lane in before.lanes if lane.numeric]
    own = [lane for lane in lanes_of(run) if lane.numeric]
    matched = sum(sum(min(a.x1, b.x1) - max(a.x0, b.x0) > -1 for b in lanes) == 1 for a in own)
    fewest = (
        min(len(row.numeric) for row in before.rows[-6:] if len(row.numeric) > 1)
        if any(len(r.numeric) > 1 for r in before.rows[-6:])
        else 1
    )
    return matched == len(own) and (len(own) >= min(fewest, 0.7 * len(lanes)) or statistic_in(run[0].label) is not None)


def _has_same_columns(run: Sequence[Row], before: Grid) -> bool:
    """A program may fit the columns to each page anew; their number, signs and decimals still tell the table."""

    def pattern(row: Row) -> list[tuple[bool, float]]:
        return [(cell.numbers[0].value < 0, cell.numbers[0].step) for cell in row.numeric]

    known = [pattern(row) for row in before.rows]
    fits = not before.transposed and len(run[0].numeric) > 2 and all(pattern(row) in known for row in run)
    return fits and len(lanes_of(run)) <= len(before.lanes) and len(known[0]) >= len(pattern(run[0]))


def without_column_numbers(rows: Sequence[Row]) -> list[Row]:
    """Drops a line that only numbers the columns: (1) (2) (3)."""

    def is_numbering(row: Row, below: Row | None) -> bool:
        counts = [cell.text.strip("()[]") for cell in row.cells] == [str(n) for n in range(1, len(row.cells) + 1)]
        return (
            counts
            and len(row.cells) > 3
            and (row.span.text[0] in "([" or (below is not None and len(below.cells) <= len(row.cells)))
        )

    return [row for row, below in zip_longest(rows, rows[1:]) if not is_numbering(row, below)]
