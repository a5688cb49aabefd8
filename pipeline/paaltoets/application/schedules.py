"""Groups of piles in a table: a row for each group, or a column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from paaltoets.application import words
from paaltoets.application.figures import (
    Figure,
    Group,
    count_of,
    cpts_of,
    figures_in,
    force_field,
    numbers_of,
    of_number,
    sizes_of,
    type_of,
)
from paaltoets.application.passages import Passage
from paaltoets.layout import Span, Table, joined
from paaltoets.layout.cells import row_of
from paaltoets.layout.spans import spans_of
from paaltoets.layout.tables import tables_on
from paaltoets.meaning.units import split_unit
from paaltoets.model import Box, Page

# In font sizes.
_COLUMN_GAP = 22.0
_ROW_GAP = 3.2
_FORCES = ("load", "tension", "capacity", "net", "tension_capacity", "drag")


@dataclass(frozen=True, slots=True)
class Schedule:
    box: Box
    groups: list[Group]


def field_of(header: str) -> str | None:
    unit = split_unit(header)[1]
    column, measure = words.first("column", header), words.last("measure", header)
    force = force_field(header)
    if unit in ("kN", "MN") or (
        force and unit is None and measure in (None, "other") and column not in ("count", "cpt", "numbers")
    ):
        return force or (column if column in ("least", "most") else "other")
    if column in ("count", "base") or measure is None:
        return column or ("tip" if words.has("pile.bare_level", header) else None)
    return measure


def schedules(page: Page, mark: str | None) -> list[Schedule]:
    """Each table is cut out of its sheet first, since the drawing beside it shares its baselines."""
    lines = [span.pieces() for span in spans_of(page, page.lines)]
    found: list[Schedule] = []
    for index, pieces in enumerate(lines):
        for header in _headers(pieces):
            box = header[0].box.union(*(piece.box for piece in header))
            if any(known.box.holds(box.x, box.y) for known in found):
                continue
            rows = _cut_out(lines, index, box, max(piece.size for piece in header))
            own: list[Table] = []
            for table in tables_on([row_of(row) for row in rows], ()):
                if table.box.holds(box.x, box.y) or (own and table.continues in own):
                    above = [row for row in rows if row.box.bottom <= table.body[0].span.box.y]
                    own.append(table)
                    if groups := list(_groups(table, _caption(above, mark), mark)):
                        found.append(Schedule(table.box, groups))
    return found


def _headers(pieces: Sequence[Span]) -> Iterator[list[Span]]:
    """Stretches of a line that name two things or more, and hold no figures."""
    stretches: list[list[Span]] = [[]]
    for piece in pieces:
        is_label = not re.search(r"(?<![A-Za-z])\d", piece.text) and len(piece.words) <= 8
        last = stretches[-1][-1:]
        if not is_label or (last and piece.box.x0 - last[0].box.x1 > _COLUMN_GAP * piece.size):
            stretches.append([])
        if is_label and (len(piece.text) > 1 or piece.text in "nLdDØ"):
            stretches[-1].append(piece)
    for stretch in stretches:
        known = [index for index, piece in enumerate(stretch) if field_of(piece.text)]
        if len(known) >= 2:
            yield [p for i, p in enumerate(stretch) if known[0] <= i <= known[-1] or len(p.words) <= 3]


def _cut_out(lines: Sequence[list[Span]], index: int, header: Box, size: float) -> list[Span]:
    def within(pieces: list[Span]) -> Span | None:
        kept = [p for p in pieces if p.box.x1 > header.x0 - size and p.box.x0 < header.x1 + size]
        return joined(kept, "\t" * (len(kept) - 1)) if kept else None

    rows = [row for row in map(within, lines[index : index + 1]) if row]
    for row in filter(None, map(within, reversed(lines[:index]))):
        if len(rows) > 3 or rows[0].box.top - row.box.bottom > _ROW_GAP * size:
            break
        rows.insert(0, row)
    for row in filter(None, map(within, lines[index + 1 :])):
        if row.box.top - rows[-1].box.bottom > _ROW_GAP * size:
            break
        rows.append(row)
    return rows


def _caption(above: Sequence[Span], mark: str | None) -> Group:
    """The type and size that a title over the table gives to all its rows."""
    titles = [row for row in above if row.text.count("\t") < 2 and not row.text.endswith(".")]
    figures = (figure for row in titles for figure in figures_in(row, mark, is_about_piles=False))
    return {figure.field: figure for figure in figures if figure.field in ("type", "size", "base")}


def _groups(table: Table, caption: Group, mark: str | None) -> Iterator[Group]:
    columns: list[tuple[str | None, str]] = []
    for head in table.heads:
        own = " ".join(span.text for span in head.own)
        titles = " ".join(span.text for span in (head.titles or head.near)[-1:] if len(span.words) <= 6)
        field, whole = field_of(own), f"{titles} {own}".strip()
        is_vague = field in (None, "other") or (field in ("load", "tension") and not words.has("force.load", own))
        columns.append(((field_of(whole) if is_vague and head.titles else None) or field, whole))
    fields = {field for field, _ in columns}
    if not fields & {"tip", "size", "load", "tension", "least"} or len(fields - {None, "other"}) < 2:
        return
    if (
        not fields & {"tip", "head"}
        and "size" not in caption
        and ("size" in fields or not fields & {"capacity", "net"})
        and not any(words.has("pile.word", row.span.text) for row in (*table.header, *table.body))
    ):
        return  # beams and columns have sizes and loads too
    previous: Group = {}
    for row in table.rows:
        if any(words.has("pile.total", cell.text) or words.has("pile.not_ours", cell.text) for cell in row.values()):
            continue
        group: Group = {}
        for lane, (field, header) in enumerate(columns):
            cell = row.get(lane)
            if cell and not words.has("pile.ditto", cell.text):
                for figure in _in_cell(cell.span, field, header, mark):
                    if figure.field == field or figure.field not in group:
                        group[figure.field] = figure
            elif field in previous and (cell or field in ("size", "tip", "head")):
                group[str(field)] = previous[str(field)]
            elif field == "pile":
                group |= {key: previous[key] for key in ("type", "size") if key in previous and key not in group}
        if any(figure.number and figure not in previous.values() for figure in group.values()):
            previous = group
            yield _from_reactions(caption | group)


def _from_reactions(group: Group) -> Group:
    """An envelope of reactions: where the greatest is compression and the least has the other sign, that pulls."""
    least, most = group.pop("least", None), group.pop("most", None)
    if most and most.number and most.number.value > 0:
        group.setdefault("load", replace(most, field="load"))
        if least and least.number and -most.number.value < least.number.value < 0:
            group.setdefault("tension", replace(least, field="tension"))
    return group


def _in_cell(span: Span, field: str | None, header: str, mark: str | None) -> Iterator[Figure]:
    text, numbers, unit = span.text, numbers_of(span, mark), split_unit(header)[1]
    whole = Figure(str(field), span, 0, len(text), label=header)
    if field == "cpt":
        yield replace(whole, field="cpts", names=cpts_of(text))
    elif field == "numbers" and re.search(r"\d", text):
        is_list = len(re.findall(r"\d+", text)) > 1 or words.has("pile.word", header)
        yield replace(whole, count=count_of(text)) if is_list else replace(whole, field="mark", names=(text,))
    elif field == "count":
        if match := re.match(r"\d{1,4}(?![.,]?\d)", text):
            yield replace(whole, number=next(iter(numbers), None), count=int(match[0]))
    elif field in ("size", "base") or (field == "pile" and unit):
        sizes = list(sizes_of(span, numbers, expected=False)) or sizes_of(span, numbers, expected=True, unit=unit)
        is_one = field == "base" and len(numbers) == 1
        yield from (replace(size, field="base") if is_one else size for size in sizes)
        yield from filter(None, [type_of(span)])
    elif field in (None, "pile", "mark"):
        yield from filter(None, [type_of(span, whole=field == "pile")])
        figures = [f for f in figures_in(span, mark, is_about_piles=field == "pile") if f.field != "type"]
        yield from (figure for figure in figures if field or figure.is_labelled)
        if field and not figures and not type_of(span):
            is_list = field == "pile" and bool(re.fullmatch(r"\d+(?: ?[-,] ?\d+)+", text))
            yield (
                replace(whole, field="numbers", count=count_of(text))
                if is_list
                else replace(whole, field="mark", names=(text,))
            )
    elif field in _FORCES and numbers[1:] and words.has("pile.tension", f"{header} {text}"):
        yield of_number("load", span, numbers[0], header)
        yield of_number("tension", span, numbers[1], header)
    elif field != "other" and numbers:
        in_tension = field == "load" and words.has("pile.tension", text)
        yield of_number("tension" if in_tension else str(field), span, numbers[0], header)


def side_by_side(passage: Passage, mark: str | None) -> tuple[list[Group], Passage]:
    """The groups of a table that has its labels on the left, and the lines that are left."""
    rows = [(line, pieces) for line in passage if len(pieces := line.pieces()) > 2 and field_of(pieces[0].text)]
    labelled = []
    for line, (label, *cells) in rows:
        units = [
            cell
            for cell in cells
            if cell.text in ":=" or (not re.search(r"\d", cell.text) and split_unit(cell.text)[1])
        ]
        header = " ".join(piece.text for piece in (label, *units))
        labelled.append((line, field_of(header), header, [cell for cell in cells if cell not in units]))
    full = [
        cells
        for _, field, _, cells in labelled
        if field in ("size", "tip", "count", "load")
        and cells[1:]
        and all(
            re.match(r"\W*(?:[A-Za-z.]{1,8} )?\W*\d", cell.text) and not field_of(re.sub(r"Ø|kN|\d", "", cell.text))
            for cell in cells
        )
    ]
    if len(full) < 2:
        return [], passage
    anchors = [cell.box for cell in max(full, key=len)]
    groups: list[Group] = [{} for _ in anchors]
    for _, field, header, cells in labelled:
        for cell in cells:
            nearest = min(
                range(len(anchors)),
                key=lambda at: min(abs(anchors[at].x - cell.box.x), abs(anchors[at].x0 - cell.box.x0)),
            )
            groups[nearest] |= {figure.field: figure for figure in _in_cell(cell, field, header, mark)}
    used = [line for line, *_ in labelled]
    return groups, [line for line in passage if line not in used]
