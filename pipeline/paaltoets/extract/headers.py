"""Gives each column the header texts above it: its own, and those of the group that it is in."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from paaltoets.extract.cases import cpts_in, limit_state_in, pile_name_in, sizes_in
from paaltoets.extract.cells import Cell, Row
from paaltoets.extract.grids import Grid
from paaltoets.extract.lanes import Lane
from paaltoets.extract.units import split_unit
from paaltoets.extract.vocabulary import Vocabulary
from paaltoets.model import Page

_ALIGNED = 1.2  # points


@dataclass(eq=False)
class Heading:
    own: list[Cell] = field(default_factory=list)  # from the top down
    groups: list[Cell] = field(default_factory=list)
    upright: list[str] = field(default_factory=list)  # text turned on its side

    @property
    def text(self) -> str:
        return "\t".join([*self.upright, *(cell.text for cell in self.own)])


def headings_of(grid: Grid, lanes: Sequence[Lane], vocabulary: Vocabulary) -> list[Heading]:
    headings = [Heading() for _ in lanes]
    for row in reversed(grid.header):
        row = replace(
            row, cells=tuple(part for cell in row.cells for part in _parted(cell, lanes, headings, vocabulary))
        )
        is_upper = any(heading.own for heading in headings)
        spread = _spread(row, lanes, headings, vocabulary) if is_upper else _over_lists(row, lanes)
        for cell, columns in spread.items():
            for column in columns:
                headings[column].groups.insert(0, cell)
        for column, cell in _assigned(
            [cell for cell in row.cells if cell not in spread], lanes, row.span.page, vocabulary
        ):
            headings[column].own.insert(0, cell)
    page, top = grid.rows[0].span.page, grid.rows[0].span.box.top
    for word in sorted(page.turned, key=lambda word: (round(word.box.x), -word.box.y)):
        if top - 130 < word.box.top and word.box.bottom < top + 2:
            column = min(range(len(lanes)), key=lambda index: abs(lanes[index].x - word.box.x))
            if lanes[column].x0 - 20 < word.box.x < lanes[column].x1 + 20:
                headings[column].upright[:] = [" ".join([*headings[column].upright, word.text])]
    return headings


def _parted(cell: Cell, lanes: Sequence[Lane], below: Sequence[Heading], vocabulary: Vocabulary) -> list[Cell]:
    """Headers that nearly touch read as one text. They come apart if each piece lines up with its own column."""
    words = cell.words()
    if len(words) < 2 or len(_covered(cell, lanes)) < 2 or cell.numbers or len(cpts_in(cell.text)) == 1:
        return [cell]
    if len(words) == 3 and words[1].text == "in" and not split_unit(words[2].text)[0]:
        return [cell]  # one name with its unit
    if len(words) == len(_covered(cell, lanes)) and all(
        vocabulary.is_symbol(word.text) and len(word.text) > 2 for word in words
    ):
        return words
    marks = [
        [(lane.x0, lane.x1), *((own.box.x0, own.box.x1) for own in heading.own)]
        for lane, heading in zip(lanes, below, strict=True)
    ]

    def column_of(piece: Cell) -> int | None:
        box = piece.box
        for index, spans in enumerate(marks):
            if any(min(abs(box.x0 - x0), abs(box.x1 - x1), abs(box.x - (x0 + x1) / 2)) < _ALIGNED for x0, x1 in spans):
                return index if set(_covered(piece, lanes)) <= {index} else None
        return None

    def split(start: int, after: int) -> list[Cell] | None:
        if start == len(words):
            return []
        for stop in range(min(start + 4, len(words)), start, -1):
            piece = cell.part(words[start].start, words[stop - 1].end)
            column = column_of(piece)
            if column is not None and column > after and (rest := split(stop, column)) is not None:
                return [piece, *rest]
        return None

    return split(0, -1) or [cell]


def _covered(cell: Cell, lanes: Sequence[Lane]) -> list[int]:
    return [index for index, lane in enumerate(lanes) if lane.overlap(cell) > 0.5]


def _between_rules(cell: Cell, lanes: Sequence[Lane], page: Page) -> list[int] | None:
    """The columns under the ruled cell that holds this text, if it is in one."""
    walls = [r.x for r in page.rules if r.bottom - r.top > r.x1 - r.x0 and r.top - 1 <= cell.box.y <= r.bottom + 1]
    left = max((x for x in walls if x <= cell.box.x0 + 1), default=None)
    right = min((x for x in walls if x >= cell.box.x1 - 1), default=None)
    if left is None or right is None:
        return None
    return [index for index, lane in enumerate(lanes) if left < lane.x < right]


def _assigned(cells: list[Cell], lanes: Sequence[Lane], page: Page, vocabulary: Vocabulary) -> list[tuple[int, Cell]]:
    if (
        len(cells) == len(lanes)
        and all(len(_covered(cell, lanes)) < 2 and _covered(cell, lanes) in ([], [i]) for i, cell in enumerate(cells))
        and cells[-1].box.x0 < lanes[-1].x1 + 15
    ):
        return list(enumerate(cells))
    placed: dict[int, Cell] = {}
    later = []
    for cell in cells:
        covered, ruled = _covered(cell, lanes), _between_rules(cell, lanes, page)
        if ruled is not None and len(ruled) < 2:
            covered = ruled or [-1]
        if len(covered) == 1:
            placed[covered[0]] = _widened(placed.get(covered[0]), cell)
        else:
            later.append((cell, covered))
    for cell, covered in later:
        free = [index for index in covered if index not in placed]
        if len(free) > 1 and len(words := cell.words()) > 1 and _is_tight(cell, words, free, vocabulary):
            for word in words:
                index = max(free, key=lambda index: lanes[index].overlap(word))
                placed[index] = _widened(placed.get(index), word)
        elif free:
            placed[max(free, key=lambda index: lanes[index].overlap(cell))] = cell
        elif not covered:
            beside = sorted(range(len(lanes)), key=lambda index: -lanes[index].overlap(cell))[:2]
            beside = [i for i in beside if i not in placed and lanes[i].overlap(cell) > -6 * cell.span.size]
            if beside and cell.box.x0 < lanes[-1].x1 + cell.span.size:
                placed[beside[0]] = cell
    return [(index, cell) for index, cell in placed.items() if index >= 0]


def _widened(known: Cell | None, cell: Cell) -> Cell:
    if known is None:
        return cell
    return Cell(cell.span, min(known.start, cell.start), max(known.end, cell.end), known.numbers + cell.numbers, False)


def _is_tight(cell: Cell, words: list[Cell], columns: list[int], vocabulary: Vocabulary) -> bool:
    """Several headers with only a space between them."""
    return (
        cell.span.monospaced
        or len(words) >= len(columns)
        or sum(bool(vocabulary.symbol(word.text)) for word in words) > 1
    )


def names_a_case(cell: Cell) -> bool:
    text = cell.text
    return bool(
        cpts_in(text)
        or cell.numbers
        or sizes_in(cell.span.text, cell.numbers)
        or limit_state_in(text)
        or pile_name_in(text)
        or re.search(r"(?:ξ|ksi|xi)[ _]?[34]", text, re.I)
    )


def _spread(row: Row, lanes: Sequence[Lane], below: Sequence[Heading], vocabulary: Vocabulary) -> dict[Cell, list[int]]:
    """The cells of an upper line that stand over a group of columns, each with those columns."""
    page = row.span.page
    under = [_covered(cell, lanes) for cell in row.cells]
    if len(under) > 1 and all(len(a) == 1 and b == [a[0] + 1] for a, b in pairwise(under)):
        return {}
    numeric = [index for index, lane in enumerate(lanes) if lane.numeric]
    repeats = _repeating(below, numeric)
    over = [
        cell
        for cell in row.cells
        if repeats
        and cell.box.x1 > lanes[repeats[0][0] - 1].x1 * (repeats[0][0] > 0)
        and cell.box.x0 > (lanes[repeats[0][0] - 1].x1 if repeats[0][0] else -1)
    ]
    if len(row.cells) > 1 and len({cell.text for cell in row.cells}) == 1 and all(len(at) == 1 for at in under):
        return {}  # the same line of each list's own header
    if repeats and len(repeats[0]) > 1 and len(over) == len(repeats):
        return dict(zip(over, repeats, strict=True))
    if repeats and len(repeats[0]) > 1 and 0 < len(over) < len(repeats) and all(map(names_a_case, over)):
        return {
            cell: min(repeats, key=lambda block: abs(lanes[block[0]].x0 + lanes[block[-1]].x1 - 2 * cell.box.x))
            for cell in over
        }
    groups: dict[Cell, list[int]] = {}
    loose = []
    for cell in row.cells:
        covered, ruled = _covered(cell, lanes), _between_rules(cell, lanes, page)
        alone = [
            index
            for index in covered
            if not any(lanes[index].overlap(other) > 0.5 for other in row.cells if other is not cell)
        ]
        if (
            ruled is not None
            and len(ruled) < len(lanes)
            and len(row.cells) < len(lanes)
            and sum(_between_rules(other, lanes, page) == ruled for other in row.cells) == 1
        ):
            if len(ruled) > 1 and not row.span.monospaced:
                groups[cell] = ruled
        elif (
            len(alone) > 1
            and not (row.span.monospaced and len(row.cells) > len(lanes) / 2)
            and sum(bool(vocabulary.symbol(word.text) or split_unit(word.text)[1]) for word in cell.words()) < 3
        ) or (
            (not covered or names_a_case(cell))
            and len(row.cells) <= len(numeric) / 2 + (not lanes[0].numeric) + 0.5
            and lanes[0].x1 < cell.box.x1
            and cell.box.x0 < lanes[-1].x1
        ):
            loose.append(cell)
    taken = {index for columns in groups.values() for index in columns}
    taken |= {
        index for cell in row.cells if cell not in loose and cell not in groups for index in _covered(cell, lanes)
    }
    return groups | _nearest(loose, lanes, [index for index in range(len(lanes)) if index not in taken])


def _repeating(below: Sequence[Heading], numeric: list[int]) -> list[list[int]]:
    """The columns at the right whose headers repeat, in their groups."""
    texts = [below[index].text for index in numeric]
    for start in range(len(texts) - 1):
        rest = texts[start:]
        for period in range(1, len(rest) // 2 + 1):
            if (
                len(rest) % period == 0
                and all(rest[:period])
                and rest == rest[:period] * (len(rest) // period)
                and len(set(rest)) > 1
            ):
                return [numeric[start + at : start + at + period] for at in range(0, len(rest), period)]
    return []


def _nearest(cells: list[Cell], lanes: Sequence[Lane], free: list[int]) -> dict[Cell, list[int]]:
    """A centred title reaches as far to its left as to its right; one that starts at a column runs up to the next."""
    groups: dict[Cell, list[int]] = {}
    right = lanes[-1].x1
    for cell in reversed(cells):
        remaining = [index for index in free if not any(index in columns for columns in groups.values())]
        reach = min(2 * cell.box.x - right - cell.span.size, cell.box.x0)
        others = [other.box.x1 for other in cells if other.box.x1 <= cell.box.x0]
        columns = [
            index
            for index in remaining
            if lanes[index].x1 > reach
            and lanes[index].x > max(others, default=-1.0)
            and lanes[index].x > reach - cell.span.size
        ]
        blocked = [i for i in range(len(lanes)) if i not in free and lanes[i].x > cell.box.x]
        groups[cell] = [index for index in columns if index < min(blocked, default=len(lanes))]
        if first := min(groups[cell], default=0):
            right = lanes[first - 1].x1
    return groups


def _over_lists(row: Row, lanes: Sequence[Lane]) -> dict[Cell, list[int]]:
    """Titles over lists that stand side by side, whose columns have no header of their own."""
    cases = [cell for cell in row.cells if cell.box.x0 > lanes[0].x1]
    if not lanes[0].numeric and 1 < len(cases) < len(lanes) - 1 and all(map(names_a_case, cases)):
        behind_labels = _over_lists(replace(row, cells=tuple(cases)), lanes[1:])
        return {cell: [at + 1 for at in block] for cell, block in behind_labels.items()}
    count = len(row.cells)
    if (
        count < 2
        or len(lanes) % count
        or len(lanes) == count
        or any(split_unit(cell.text)[1] and not cell.numbers for cell in row.cells)
    ):
        return {}
    width = len(lanes) // count
    blocks = [list(range(start, start + width)) for start in range(0, len(lanes), width)]
    fits = all(
        lanes[block[0]].x0 < cell.box.x < lanes[block[-1]].x1 for cell, block in zip(row.cells, blocks, strict=True)
    )
    return dict(zip(row.cells, blocks, strict=True)) if fits and not row.span.monospaced else {}
