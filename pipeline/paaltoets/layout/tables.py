"""Finds the tables on a page: runs of rows whose numbers line up, each under its header or continuing another."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median_low

from paaltoets.layout.blocks import Table
from paaltoets.layout.cells import Cell, Row, cell_of
from paaltoets.layout.headers import CAPTION, header_of, heads_of, with_upright_heads
from paaltoets.layout.lanes import Lane, clustered, lanes_of, placed
from paaltoets.layout.merged import rule_between, with_merged_text_joined
from paaltoets.layout.spans import joined

_ROW_GAP = 4.5  # font sizes from one line of a table to the next
_MOST_EXTRA = 6  # lines of wrapped cells between two rows
_MOST_BETWEEN = 4  # lines between two parts of one table; twice that at the top of a page
_GOES_ON = re.compile(r"vervolg|\bcont(?:inued|d|\.)", re.I)


@dataclass
class _Run:
    rows: list[Row]
    extra: list[Row] = field(default_factory=list)  # lines of wrapped or merged cells

    @property
    def lines(self) -> list[Row]:
        return sorted((*self.rows, *self.extra), key=lambda row: row.y)


def tables_on(rows: Sequence[Row], earlier: Sequence[Table]) -> list[Table]:
    """`earlier` holds the last table of each page before this one."""
    tables: list[Table] = []
    place = {row: at for at, row in enumerate(rows)}
    floor = 0
    for run, following in pairwise([*_runs(rows), None]):
        assert run is not None
        lanes = lanes_of(run.rows, run.extra)
        above = rows[floor : place[run.rows[0]]]
        if following is not None and _heads(run, following, rows[place[run.lines[-1]] + 1 : place[following.rows[0]]]):
            continue
        if len(run.rows) == 1 and (run.rows[0].numeric == run.rows[0].cells[:1] or _is_a_scale(run.rows[0])):
            continue
        header = header_of(above, run.rows[0], lanes)
        is_near = len(above) - len(header) <= _MOST_BETWEEN * (1 if tables else 2)
        if not header and any(CAPTION.match(row.span.text) and not _GOES_ON.search(row.span.text) for row in above):
            is_near = False
        candidates = (tables[-1:] or earlier[::-1]) if is_near else []
        is_a_band = len(header) == 1 and len(header[0].cells) <= max(1, len(lanes) / 4)
        table = _continued(run, lanes, [] if is_a_band else header, candidates, not tables)
        if table is None and (header or (len(run.rows) > 1 and sum(lane.numeric for lane in lanes) > 1)):
            table = _table(run, lanes, header, None)
        if table is not None:
            tables.append(with_upright_heads(table) if table.page.turned and not table.continues else table)
            floor = place[run.lines[-1]] + 1
    return tables


def _is_row(row: Row) -> bool:
    return len(row.cells) > 1 and bool(row.numeric) and not row.is_labelled and not _is_numbered_title(row)


def _is_a_scale(row: Row) -> bool:
    """The ticks of a chart whose lines were not seen, as on a scan: from zero on, in even steps."""
    ticks = [int(cell.text) for cell in row.cells if cell.text.isdecimal()]
    return len(ticks) > 4 and ticks[1] > 1 and ticks == [ticks[1] * at for at in range(len(ticks))]


def _is_numbered_title(row: Row) -> bool:
    return len(row.cells) == 2 and row.numeric == row.cells[:1] and row.span.bold and row.cells[0].text[0].isdigit()


def _runs(rows: Sequence[Row]) -> Iterator[_Run]:
    at = floor = 0
    while at < len(rows):
        if not _is_row(rows[at]):
            at += 1
            continue
        run, pending = _Run([rows[at]]), list[Row]()
        lanes = clustered(cell.box for cell in rows[at].numeric)
        for before, row in pairwise(rows[at:]):
            if row.y - before.y > _ROW_GAP * row.span.size or len(pending) > _MOST_EXTRA:
                break
            if CAPTION.match(row.span.text) and not row.numeric:
                break
            if len(row.cells) > 2 and any(row.span.text == above.span.text for above in rows[max(at - 3, floor) : at]):
                break  # the header again
            if _lines_up(row, run, lanes):
                outgrows = row.series > 2 and len(run.rows) + len(pending) > 2
                if (outgrows and max(other.series for other in run.rows) < 2) or any(
                    _is_band(line, run, row, len(pending)) for line in pending
                ):
                    break
                run.rows += [*(line for line in pending if _is_text_row(line, run)), row]
                run.extra += [line for line in pending if line not in run.rows]
                pending = []
                if len(run.rows) < 40:
                    lanes = clustered([*lanes, *(cell.box for cell in row.numeric)])
            elif _keeps_to_text(row, run) or (not pending and _is_text_row(row, run)):
                pending.append(row)
            else:
                break
        for line in pending:
            if not _hangs_under(line, run):
                break
            run.extra.append(line)
        at += len(run.rows) + len(run.extra)
        floor = at if len(run.rows) > 1 else floor
        yield from _without_header_rows(_with_squeezed_rows_merged(run))


def _lines_up(row: Row, run: _Run, lanes: Sequence[Lane]) -> bool:
    """Its numbers stand under those of the rows before."""
    if not row.numeric or _is_numbered_title(row):
        return False
    if row.is_labelled:  # totals, with their sign or name before them
        edges = [cell.box.x1 for other in run.rows[-40:] for cell in other.numeric]
        is_short = all(len(cell.text) < 9 for cell in row.cells)
        return is_short and len(run.rows) > 2 and all(any(abs(c.box.x1 - x) < 6 for x in edges) for c in row.numeric)
    boxes = (cell.box for cell in row.numeric)
    under = [len([lane for lane in lanes if lane.x0 - 1 < x1 and x0 < lane.x1 + 1]) for x0, _, x1, _ in boxes]
    if len(row.cells) == 1:  # a row of a form that was left empty
        return under == [1] and row.cells[0].kind == "number" and row.cells[0].box.x1 < lanes[0].x1 + 5
    straddles = any(count > 1 and cell.kind == "number" for count, cell in zip(under, row.numeric, strict=True))
    crosses = any(
        len([lane for lane in lanes[1:] if lane.x0 < box.x1 and box.x0 < lane.x1 and lane.overlap(box) > 1]) > 1
        for box in (cell.box for cell in row.cells)
    )
    return not straddles and not crosses and sum(map(bool, under)) >= 0.5 * min(len(under), len(lanes) + 1)


def _keeps_to_text(row: Row, run: _Run) -> bool:
    """It stays clear of the columns that every row has a number in."""
    recent = [other for other in run.rows[-8:] if len(other.numeric) > 1] or run.rows[-1:]
    common = [
        cell.box
        for cell in recent[-1].numeric
        if all(any(Lane(cell.box.x0, cell.box.x1).touches(c.box) for c in other.numeric) for other in recent)
    ]
    common = common[1:] if len(recent) == 1 and len(common) > 3 and row.cells[0].numeric else common
    return not row.is_labelled and not any(Lane(box.x0, box.x1).touches(c.box) for box in common for c in row.cells)


def _is_text_row(row: Row, run: _Run) -> bool:
    """A row that holds words where the others have numbers."""
    last = run.rows[-1]
    return (
        len(row.cells) >= len(last.numeric) + 1 > 2
        and not row.is_labelled
        and not last.cells[0].numeric
        and abs(row.cells[0].box.x0 - last.cells[0].box.x0) < 2
        and row.span.bold == last.span.bold
        and row.y - last.y < 2.2 * row.span.size
        and not _keeps_to_text(row, run)
    )


def _is_band(line: Row, run: _Run, below: Row, lines: int) -> bool:
    """A line of its own across the table, and no part of a cell."""
    above, box, size = run.rows[-1], line.span.box, line.span.size
    if len(line.cells) > 1 or line.span.text[0] in "[(" or min(line.y - above.y, below.y - line.y) < 0.9 * size:
        return False
    pitches = [b.y - a.y for a, b in pairwise(run.rows[-5:])]
    if pitches and below.y - above.y < 1.3 * min(pitches):
        return False
    wrapped = [cell for row in (*run.rows[-6:], below) for cell in row.cells if Lane(box.x0, box.x1).touches(cell.box)]
    if not wrapped or (line.span.bold and not wrapped[-1].span.bold):
        return lines == 1 and (box.x0 < above.span.box.x0 + size or bool(wrapped))
    rest = next((cell for cell in below.cells if abs(cell.box.x0 - box.x0) < 2 and not cell.numeric), None)
    if (
        rest is not None
        and (rest.text[0].islower() or box.x0 > below.span.box.x0 + size)
        and below.y - line.y < 1.5 * size
    ):
        return False
    rules = line.span.page.rules
    is_ruled_off = rule_between(rules, box.x, above.y, line.y) and rule_between(rules, box.x, line.y, below.y)
    is_wider = box.x1 > max(cell.box.x1 for cell in wrapped) + 3 * size and line.span.text[0].isupper()
    return lines == 1 and (is_ruled_off or is_wider or line.y - above.y > 1.3 * (below.y - line.y))


def _hangs_under(line: Row, run: _Run) -> bool:
    """The next line of a cell in the last row."""
    last = run.lines[-1]
    starts = [cell.box for row in (run.rows[-1], last) for cell in row.cells if not cell.numeric]
    is_aligned = all(any(min(abs(c.box.x0 - b.x0), abs(c.box.x - b.x)) < 2 for b in starts) for c in line.cells)
    runs_on = not line.span.text[0].isupper() or line.y - last.y < 0.9 * line.span.size
    return is_aligned and runs_on and line.y - last.y < 1.45 * line.span.size and not _is_text_row(line, run)


def _with_squeezed_rows_merged(run: _Run) -> _Run:
    """A line halfway between two full rows holds their merged cells."""
    squeezed = [
        row
        for above, row, below in zip(run.rows, run.rows[1:], run.rows[2:], strict=False)
        if len(row.numeric) < min(len(above.numeric), len(below.numeric))
        and not any(Lane(a.box.x0, a.box.x1).touches(b.box) for a in row.cells for b in below.cells)
        and max(row.y - above.y, below.y - row.y) < 1.15 * row.span.size
    ]
    return _Run([row for row in run.rows if row not in squeezed], [*run.extra, *squeezed]) if squeezed else run


def _without_header_rows(run: _Run) -> Iterator[_Run]:
    """Leading rows without a bare number, above rows that have them, name sizes or cases."""
    first = next((row for row in run.rows if any(cell.kind == "number" for cell in row.cells)), run.rows[0])
    if run.rows.index(first) > 3:
        first = run.rows[0]
    yield _Run(run.rows[run.rows.index(first) :], [line for line in run.extra if line.y > first.y])


def _heads(run: _Run, following: _Run, between: Sequence[Row]) -> bool:
    """A lone row of numbers in or right above the header of the next rows."""
    row = run.rows[0]
    if len(run.rows) > 1 or len(between) > 4 or any(line.is_labelled for line in between):
        return False
    is_named = all(cell.kind == "figure" for cell in row.numeric) or len(row.numeric) == row.series > 1
    lanes = lanes_of(following.rows, following.extra)
    is_numbering = [re.sub(r"\D", "", cell.text) for cell in row.cells[:3]] == ["1", "2", "3"]
    return not is_numbering and is_named and row in header_of([row, *between], following.rows[0], lanes)


def _continued(
    run: _Run, lanes: list[Lane], header: list[Row], candidates: Sequence[Table], opens_page: bool
) -> Table | None:
    for before in candidates:
        root = before
        while root.continues:
            root = root.continues
        if header and not (opens_page and _texts(header) == _texts(root.header)):
            continue
        if (
            shared := _in_lanes_of(lanes, before, run) or (opens_page and _shifted(lanes, before, run))
        ) and root.header:
            return _table(run, shared, header, before)
    return None


def _texts(rows: Sequence[Row]) -> list[str]:
    return [word for row in rows for word in row.span.text.split()]


def _in_lanes_of(lanes: Sequence[Lane], before: Table, run: _Run) -> list[Lane]:
    """The earlier table's lanes, if these rows keep to them."""
    own = [lane for lane in lanes if lane.numeric]
    homes = [[at for at, other in enumerate(before.lanes) if other.touches(lane)] for lane in own]
    fewest = median_low(sum(cell.numeric for cell in row.values()) for row in before.rows[:8])
    if any(len(home) != 1 for home in homes) or len({home[0] for home in homes}) < max(len(own), 0.7 * fewest):
        return []
    if len(own) == 1 and fewest > 1:
        return []
    return list(before.lanes)


def _shifted(lanes: Sequence[Lane], before: Table, run: _Run) -> list[Lane]:
    """A program may fit the columns to each page anew; their number, signs and decimals still tell the table."""

    def looks(cells: Sequence[Cell]) -> list[tuple[bool, int]]:
        return [(cell.text[0] == "-", len(re.sub(r"^[^.,]*|[.,]\d{3}$", "", cell.text))) for cell in cells]

    known = [looks([cell for cell in row.values() if cell.numeric]) for row in before.rows]
    fits = len(run.rows[0].numeric) > 2 and all(looks(row.numeric) in known for row in run.rows)
    if not fits or len(lanes) > len(before.lanes):
        return []
    return [*(Lane(-9.0, -8.0, lane.numeric) for lane in before.lanes[: -len(lanes)]), *lanes]


def _table(run: _Run, lanes: Sequence[Lane], header: Sequence[Row], before: Table | None) -> Table:
    ys = [row.y for row in run.rows]
    held: list[defaultdict[int, list[Cell]]] = [defaultdict(list) for _ in ys]
    index = {row: at for at, row in enumerate(run.rows)}
    for line in run.lines:
        for lane, cell in placed(line, lanes):
            at = index[line] if line in index else _row_of_extra(line, lane, ys, held)
            held[at][lane].append(cell)
    rows = [{lane: _one(cells) for lane, cells in sorted(row.items())} for row in held]
    heads = before.heads if before else heads_of(header, lanes)
    merged = with_merged_text_joined(rows, ys, lanes)
    return Table(tuple(lanes), heads, tuple(merged), tuple(ys), tuple(header), tuple(run.lines), before)


def _row_of_extra(line: Row, lane: int, ys: list[float], held: Sequence[dict[int, list[Cell]]]) -> int:
    above = max((at for at, y in enumerate(ys) if y < line.y), default=0)
    if above + 1 == len(ys):
        return above
    rules, x = line.span.page.rules, line.span.box.x0 + 1
    if rule_between(rules, x, ys[above], line.y) != rule_between(rules, x, line.y, ys[above + 1]):
        return above + rule_between(rules, x, ys[above], line.y)
    is_nearer_below = ys[above + 1] - line.y < 0.7 * (line.y - ys[above])
    follows_on = lane in held[above] and line.y - held[above][lane][-1].box.bottom < line.span.size
    return above + (is_nearer_below and not follows_on)


def _one(cells: list[Cell]) -> Cell:
    return cells[0] if len(cells) == 1 else cell_of(joined([cell.span for cell in cells]))
