"""Finds the tables on a page by geometry: rows whose numbers line up, and the header above them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest
from statistics import median

from paaltoets.extract.cases import is_cpt_name, sizes_in, statistic_in
from paaltoets.extract.cells import Cell, Row
from paaltoets.extract.header_lines import (
    header_above,
)
from paaltoets.extract.lanes import Lane, clustered, lanes_of
from paaltoets.extract.orientation import (
    is_axis,
    label_quantity,
    numbers_in_header,
    orientation,
)
from paaltoets.extract.units import split_unit
from paaltoets.extract.vocabulary import Vocabulary

# In font sizes, from the middle of one line to the middle of the next.
_ROW_GAP = 4.5
_PAGE_FOOT = 0.9  # of the page's height
_CAPTION = re.compile(r"(?:Tabel|Table) \w+(?!.*(?:vervolg|continued))")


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


def _is_table_row(row: Row) -> bool:
    if all(sizes_in(row.span.text, cell.numbers) for cell in row.numeric):
        return False  # no numbers, or a header that names piles
    if row.longest_series < 2 and re.search(r"[=:](?:\t|$)|\t[=:]", row.label) and statistic_in(row.label) != "total":
        return False
    return len(row.cells) > 1 or row.numeric[0].numbers[0].is_whole


def _lines_up(row: Row, rows: Sequence[Row]) -> bool:
    """Its numbers stand under those of the rows before, and none straddles two columns."""
    lanes = clustered((cell for earlier in rows[-12:] for cell in earlier.numeric), True)
    under = [sum(lane.overlap(cell) > -1 for lane in lanes) for cell in row.numeric]
    return max(under) == 1 and sum(under) >= 0.5 * min(len(under), len(lanes) + 1)


def find_grids(rows: Sequence[Row], previous: Grid | None, vocabulary: Vocabulary) -> list[Grid]:
    """`previous` is the last grid of the page before."""
    grids: list[Grid] = []
    place = {row: index for index, row in enumerate(rows)}
    floor = 0
    runs = _runs(rows, vocabulary)
    for (run, floating), (following, _) in zip_longest(runs, runs[1:], fillvalue=([], [])):
        header_rows = numbers_in_header(run, vocabulary)
        body = run[len(header_rows) :]
        kind = orientation(body, vocabulary)
        above, captions = header_above(rows[floor : place[run[0]]], run, vocabulary)
        if len(body) == 1 and above and label_quantity(body[0], vocabulary) and _heads_cpts(above[-1], body[0]):
            kind = "transposed"
        grid = Grid(body, [*above, *header_rows], captions, floating, kind == "transposed")
        before = grids[-1] if grids else previous
        has_header = kind != "list" and (bool(header_rows) or _names_columns(grid, vocabulary))
        between = rows[floor : place[run[0]]]
        is_near = len(between) <= (5 if grids else 9) and not any(
            _CAPTION.match(row.span.text) for row in between[-3:] if grids
        )
        heads_next = len(run) == 1 and (
            label_quantity(run[0], vocabulary) == "tip_level"
            or (bool(following) and is_axis(run[0], following, vocabulary))
        )
        if heads_next and following:
            continue
        if (
            before is not None
            and not has_header
            and is_near
            and not heads_next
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


def _heads_cpts(header: Row, row: Row) -> bool:
    return len(row.numeric) > 1 and sum(is_cpt_name(cell.text) for cell in header.cells) == len(row.numeric)


def _texts(rows: Sequence[Row]) -> list[str]:
    return [row.span.text for row in rows]


def _may_continue(run: Sequence[Row], kind: str, before: Grid) -> bool:
    """Labelled parameters under a table are not its rows, however well they line up."""
    statistic = statistic_in(run[0].label)
    if kind == "list":
        only_statistics = before.transposed and all(statistic_in(row.label) for row in run)
        return statistic == "total" or (statistic is not None and (only_statistics or run[0].longest_series > 1))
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
    """One labelled number under a table's last column is a parameter or the page's number, not a row."""
    is_alone = len(row.numeric) == 1 and len(run[0].numeric) > 2 and not row.cells[0].numeric
    is_page_number = row.y > _PAGE_FOOT * row.span.page.height and row.numeric[0].numbers[0].is_whole
    if is_alone and is_page_number and len(row.label) > 12 and statistic_in(row.label) is None:
        return True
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
