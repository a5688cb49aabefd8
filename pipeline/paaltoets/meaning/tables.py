"""Reads a table: which way it runs, what its columns may be, and the case of each row."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from paaltoets import layout
from paaltoets.layout import Cell, Head, Span, joined
from paaltoets.layout.cells import cell_of
from paaltoets.layout.lanes import Lane, placed
from paaltoets.meaning import columns, keys
from paaltoets.meaning.candidates import LABELLED, SYMBOL, Candidate
from paaltoets.meaning.cases import Case, cpts_in, is_cpt_name, shape_in, size_scale, sizes_in, statistic_in, topic_in
from paaltoets.meaning.columns import Setting, text_of
from paaltoets.meaning.fields import Entry, Field, Part, Record, Table
from paaltoets.meaning.lexicon import has, pattern
from paaltoets.meaning.units import split_unit

Row = dict[int, Cell]


class TableReader:
    """One table with all its parts."""

    def __init__(self, table: Table, heads: Sequence[Head], in_heads: list[Field]) -> None:
        self.table, self.in_heads = table, in_heads
        self._heads = heads
        self._keys = keys.Keys(table)
        self._places: list[Lane] = []  # of the records, if it is transposed
        self.captions: list[str] = []
        self.strays: list[Span] = []  # labelled lines that were taken for rows

    @staticmethod
    def of(
        source: layout.Table, setting: Setting, before: "TableReader | None", opens_page: bool
    ) -> "TableReader | None":
        """None for a list of labels and values. `before` is the last table that was read."""
        rows, heads = _with_signs_joined(source.rows), list(source.heads)
        numeric = [at for at, lane in enumerate(source.lanes) if lane.numeric]
        has_two_lists = any(_holds_two_lists(row.cells) for row in source.body)
        labels = [_row_label(row, setting) for row in rows]
        named = [label for label in labels if label]
        by_columns = {best for at in numeric if (best := _named(text_of(heads[at].own), setting))}
        is_labelled = len(set(named)) >= 0.5 * len(rows) or (len(named) >= 0.5 * len(rows) and len(set(named)) > 3)
        if is_labelled and len(set(named)) >= max(len(by_columns), 1) and len(by_columns) < 2 + (len(set(named)) > 3):
            if (
                2 * sum(1 + (row.series > 2) for row in source.body if row.series > 1) >= len(source.rows)
                and not has_two_lists
                and (source.header or not _stub(rows[0]).endswith(":"))
            ):
                return TableReader._transposed(source, rows, setting, before)
            return None
        is_a_list = max(row.series for row in source.body) < 2 and not (by_columns and source.header)
        if len(rows) == 1 and all(cell.text[0].isalpha() for cell in rows[0].values()):
            return None
        if (is_a_list and (not source.header or len(rows) < 3)) or (has_two_lists and not source.header):
            return None
        while len(rows) > 1 and _names_cases(rows[0], rows[1:], setting):
            first = rows.pop(0)
            heads = _with_cases(heads, first)
        reader = TableReader(Table("text", [text_of((*head.titles, *head.own)) for head in heads]), heads, [])
        reader._read_columns(rows, setting)
        reader._add(source, rows, setting, before if opens_page else None)
        return reader

    @staticmethod
    def _transposed(
        source: layout.Table, rows: list[Row], setting: Setting, before: "TableReader | None"
    ) -> "TableReader":
        lifted = list(
            takewhile(lambda row: row.numeric and _named(row.cells[0].text, setting), reversed(source.header[1:]))
        )
        rows = [*(dict(placed(row, source.lanes)) for row in reversed(lifted)), *rows]
        titles = layout.without_lines(source, lifted).heads if lifted else source.heads
        counts = Counter(at for row in rows for at, cell in row.items() if cell.numeric and at > min(row))
        lanes = sorted(at for at, count in counts.items() if 2 * count > max(counts.values()))
        first = lanes[0]
        strays = [row for row in rows if len(lanes) > 2 and sum(at in row for at in lanes) < 2]
        rows = [row for row in rows if row not in strays]
        heads = [
            Head(tuple(c.span for at, c in row.items() if at not in lanes and (at < first or _is_unit(c))))
            for row in rows
        ]
        turned = [{n: row[at] for n, row in enumerate(rows) if at in row} for at in lanes]
        headers = ["\t".join(span.text for span in head.own) for head in heads]
        reader = TableReader(Table("text", headers, transposed=True), heads, [])
        stub = text_of([span for head in titles[:first] for span in head.own])
        cases = []
        for at, head in zip(lanes, _shared([titles[at] for at in lanes]), strict=True):
            case, fields = columns.case_in((*head.titles, *head.own), stub, setting)
            if head.near and not (case.cpt and case.shaft):
                case = columns.case_in(head.near, stub, setting)[0] | case
            reader.in_heads += fields
            cases.append(
                replace(
                    case,
                    statistic=None if case.cpt else statistic_in(text_of(head.own)),
                    variant=text_of(head.own) or str(at),
                )
            )
        places = [source.lanes[at] for at in lanes]
        if (
            before
            and not source.header
            and len(before._places) == len(places)
            and all(map(Lane.touches, places, before._places))
        ):
            own = any(len(label) > 3 and setting.vocabulary.name(label) for label in headers[:1])
            cases = cases if own else [record.case for record in before.table.parts[-1].records]  # it goes on
        reader._places = places
        reader._read_columns(turned, setting, any(case.cpt or case.shaft or case.tip for case in cases))
        reader._add(source, turned, setting, None, cases)
        reader.strays = [joined([cell.span for cell in row.values()], "\t" * (len(row) - 1)) for row in strays]
        return reader

    def _read_columns(self, rows: Sequence[Row], setting: Setting, is_of_cases: bool = False) -> None:
        table, heads = self.table, self._heads
        for at, head in enumerate(heads):
            cells = [row[at] for row in rows if at in row and row[at].kind != "blank"]
            if name := _naming(head, cells, setting):
                table.names[at] = name
            entries = [entry for cell in cells if cell.numeric or name == "pile" for entry in _entries(cell, setting)]
            if not entries or name in ("cpt", "soil", "index"):
                continue
            behind = [row[at + 1] for row in rows if at in row and at + 1 in row and not table.transposed]
            head = Head((joined(head.own, "\t" * (len(head.own) - 1)),)) if table.transposed and head.own else head
            one = columns.column(head, at, entries, columns.common_unit(behind, entries), setting)
            if (
                name == "pile"
                and all(size_scale(e.number.value, None) and e.number.value not in (1, 2) for e in entries)
            ) or sum(bool(sizes_in(c.text, setting.numbers(c.span))) for c in cells[:6]) > len(cells[:6]) / 2:
                is_foot = one.best == "base_size" and len(entries) == len(cells)
                one.candidates = [
                    Candidate(
                        "base_size" if is_foot else "shaft_size",
                        SYMBOL,
                        True,
                        scale=size_scale(entries[0].number.value, one.unit if one.unit in ("mm", "cm", "m") else None)
                        or 1e-3,
                    )
                ]
            table.fields += columns.in_series(one, len(cells), setting)
        stub = text_of([span for at, head in enumerate(heads[:3]) if at < 1 or at in table.names for span in head.own])
        for one in table.fields if not table.transposed else ():
            head = heads[int(one.column or 0)]
            one.case, fields = columns.case_in((*head.titles, *head.own), _stub_of(head, heads), setting)
            if one.best in ("s_1", "s_2") and split_unit(text_of(head.own))[0] == one.case.cpt:
                one.case = replace(one.case, cpt=None)  # S1 is also a settlement
            if head.near and (one.best or "R")[0] in "RFqsk" and one.best != "shaft_size":
                near, whole = (columns.case_in((*head.near, *more), "", setting)[0] for more in ((), head.titles))
                one.case = replace(near, type=whole.type or near.type) | one.case
            self.in_heads += [
                new for new in fields if all(new.entries[0].id != old.entries[0].id for old in self.in_heads)
            ]
        for one in (one for one in table.fields if has("use.old", one.label)):
            one.use = "old"
        keys.part_sides(table)
        titles = " ".join(dict.fromkeys(text_of((*head.titles, *head.near)) for head in heads))
        columns.name_from_captions(table.fields, f"{titles}. {stub}", setting)
        columns.name_statistics(table.fields)
        table.kind = columns.kind_of(table.fields, table.names)
        table.kind = "capacity" if is_of_cases and table.kind == "layers" else table.kind
        columns.settle(table.fields, table.kind)
        for one in table.fields:
            one.entries = []

    def may_go_on(self, source: layout.Table, setting: Setting) -> bool:
        """Not with rows that each have a label of their own, nor under cases of its own."""
        if not source.header and len(source.rows) > 1 and _names_cases(source.rows[0], source.rows[1:], setting):
            return False
        return not self.table.transposed and 2 * sum(bool(_row_label(row, setting)) for row in source.rows) <= len(
            source.rows
        )

    def go_on(self, source: layout.Table, setting: Setting) -> None:
        rows = _with_signs_joined(source.rows)
        if source.header and len(rows) > 1 and _names_cases(rows[0], rows[1:], setting):
            rows = rows[1:]
        self.in_heads = []
        self._add(source, rows, setting, None)

    def _add(
        self,
        source: layout.Table,
        rows: Sequence[Row],
        setting: Setting,
        before: "TableReader | None",
        cases: Sequence[Case] = (),
    ) -> None:
        table = self.table
        part = Part(source, table, setting.captions[0][:140] if setting.captions else "")
        self.strays = []
        for row in rows:
            if not table.transposed and table.kind != "text" and self._is_stray(row, setting):
                self.strays.append(joined([cell.span for cell in row.values()], "\t" * (len(row) - 1)))
                continue
            last = row[max(row)] if row else None
            remarked = last is not None and last.kind == "text" and max(row) not in table.names and len(last.text) > 8
            part.records.append(
                Record(
                    part, len(part.records), row, remarked=remarked and not table.transposed, topic=topic_in(_stub(row))
                )
            )
        table.parts.append(part)
        part.all_records = self._keys.cases(part, setting, cases, before.table if before else None)
        for record in part.all_records:
            for one in table.fields:
                cell = record.cells.get(int(one.column or 0))
                if (
                    one.side == record.side
                    and cell is not None
                    and (cell.numeric or _ends_in_a_number(cell) or one.best == "shaft_size")
                ):
                    entries = [replace(entry, record=record) for entry in _entries(cell, setting)]
                    one.entries += entries if one.nth is None else entries[one.nth : one.nth + 1]

    def _is_stray(self, row: Row, setting: Setting) -> bool:
        """A line with a name of its own, and far fewer numbers than the table has columns."""
        label = _stub(row)
        if (
            not label
            or statistic_in(label) == "total"
            or sum(cell.numeric for cell in row.values()) > len(self.table.fields) / 2
        ):
            return False
        own = _row_label(row, setting)
        is_among_numbers = (
            min(row) in {one.column for one in self.table.fields} and len(label) > 12 and not statistic_in(label)
        )
        return (is_among_numbers and own is None) or (
            own is not None and own not in {one.best for one in self.table.fields if one.column in row}
        )


def _entries(cell: Cell, setting: Setting) -> list[Entry]:
    return [Entry(cell.span, number) for number in setting.numbers(cell.span)]


def _ends_in_a_number(cell: Cell) -> bool:
    return cell.kind == "text" and re.fullmatch(r"\S{0,2} ?=? ?[-+]?\d[\d.,]*(?: \S+)?", cell.text) is not None


def _is_unit(cell: Cell) -> bool:
    rest, unit = split_unit(f"[{cell.text.strip('[]()')}]")
    return unit is not None and not rest


def _stub(row: Row) -> str:
    """The text before the first number that follows any."""
    texts: list[str] = []
    for cell in row.values():
        if cell.numeric and texts:
            return "\t".join(texts)
        texts += [cell.text] if cell.kind == "text" or (cell.kind == "blank" and texts) else []
    return ""


def _named(text: str, setting: Setting) -> str | None:
    found = () if is_cpt_name(text) else setting.vocabulary.candidates(*split_unit(text))
    return found[0].quantity if found and found[0].weight >= LABELLED else None


def _row_label(row: Row, setting: Setting) -> str | None:
    label = _stub(row)
    if (
        not label
        or is_cpt_name(label)
        or (has("soil.any", label) and len(row) > 4)
        or (statistic_in(label) and len(label) < 13 and ";" not in label)
    ):
        return None
    if has("pile.word", label) and re.search(r"\d{3}", label):
        return None
    return _named(label, setting)


def _holds_two_lists(cells: Sequence[Cell]) -> bool:
    kinds = "".join(
        "n" if cell.numeric else "t" if cell.kind == "text" and not _is_unit(cell) else "" for cell in cells
    )
    return re.search(r"^t+n+t+n", kinds) is not None


def _with_signs_joined(rows: Sequence[Row]) -> list[Row]:
    """A sign for a shape or a datum in a cell of its own belongs to the number behind it."""
    found = []
    for row in rows:
        row = dict(row)
        for at in [at for at, cell in row.items() if cell.kind == "text" and len(cell.text) < 7]:
            is_sign = pattern("size.mark").fullmatch(row[at].text) or pattern("number.datum").fullmatch(row[at].text)
            if is_sign and at + 1 in row and row[at + 1].numeric and row[at].text not in ("D", "r"):
                row[at + 1] = cell_of(joined([row.pop(at).span, row[at + 1].span]))
        found.append(row)
    return found


def _shared(heads: Sequence[Head]) -> list[Head]:
    """Fewer titles than columns, evenly spread: each is that of its share of them."""
    titled = [at for at, head in enumerate(heads) if head.own]
    size = len(heads) // max(len(titled), 1)
    if size < 2 or size * len(titled) != len(heads) or any(at // size != n for n, at in enumerate(titled)):
        return list(heads)
    return [heads[titled[at // size]] for at in range(len(heads))]


def _with_cases(heads: Sequence[Head], cases: Row) -> list[Head]:
    """One text over some of the cases is the title of them all."""
    texts = [heads[at].own for at, cell in cases.items() if cell.numeric and heads[at].own]
    if texts and all(
        0 < b[0].box.x0 - a[0].box.x1 < 0.7 * a[0].size and len(a) == len(b) == 1 for a, b in pairwise(texts)
    ):
        title = texts[0] if len(texts) == 1 else (joined([own[0] for own in texts]),)
        heads = [
            Head((), (*h.titles, *title)) if at in cases and cases[at].numeric else h for at, h in enumerate(heads)
        ]
    return [replace(head, own=(*head.own, cases[at].span)) if at in cases else head for at, head in enumerate(heads)]


def _names_cases(first: Row, rest: Sequence[Row], setting: Setting) -> bool:
    """A first row of levels, sizes or CPT numbers is the last line of the header."""
    numbers = [n for cell in first.values() if cell.numeric for n in setting.numbers(cell.span)[:1]]
    others = [
        n
        for row in rest[:3]
        for at, c in row.items()
        if at in first and first[at].numeric
        for n in setting.numbers(c.span)[:1]
    ]
    label = _stub(first)
    if len(numbers) < 2 or not others:
        return False
    key = min(rest[0])
    if (
        key in first
        and (_is_unit(first[key]) or _named(first[key].text, setting) == "tip_level")
        and all(key in row and row[key].numeric for row in rest[:3])
    ):
        return True
    if label and (
        setting.vocabulary.name(label) == "cpt" and not cpts_in(label) and not _stub(rest[0]).startswith(label)
    ):
        return all(number.is_whole for number in numbers)
    has_no_key = not any(at < min(first) for at in rest[0]) or bool(label and _named(label, setting))
    values = [number.value for number in numbers]
    are_levels = (
        values in (sorted(values), sorted(values, reverse=True))
        and len({n.step for n in numbers}) == 1
        and all(n.step < 1 or n.value < 0 for n in numbers)
        and all(n.step > numbers[0].step or n.value * numbers[0].value < 0 for n in others)
    )
    are_sizes = all(n.is_whole and 80 < n.value < 1600 for n in numbers) and [n.value for n in numbers] == sorted(
        {n.value for n in numbers}
    )
    is_apart = min(first) > min(rest[0]) or bool(label and _named(label, setting) in ("tip_level", "shaft_size"))
    return (are_levels and (is_apart or has_no_key)) or (
        are_sizes
        and is_apart
        and len(first) < len(rest[0]) + bool(label)
        and all(min(r) < min(first) for r in rest[:3])
    )


def _stub_of(head: Head, heads: Sequence[Head]) -> str:
    """What says of the numbers in this header what they are: a title over it, or the start of their line."""
    numbered = next((span for span in head.own if re.fullmatch(r"[-+]? ?[\d.,]+", span.text)), None)
    if numbered is None:
        return ""
    stub = [span.text for span in heads[0].own if span.box.top < numbered.box.y < span.box.bottom]
    title = text_of(
        [
            span
            for other in heads
            for span in (*other.titles, *other.near, *other.own)
            if span.box.y < numbered.box.y - 3 and other is not heads[0]
        ][:1]
        if not (head.titles or head.near)
        else (*head.titles, *head.near)
    )
    after = pattern("sentence.per").split(title)[-1]
    return after if after != title or not any(stub) or has("sentence.axis", title) else stub[0]


def _naming(head: Head, cells: Sequence[Cell], setting: Setting) -> str | None:
    """Whether a column names things, by its header or else by what it holds."""
    text, unit = split_unit(text_of(head.own))
    name = setting.vocabulary.name(text) if unit in (None, "-", "mm") else None
    name = (
        None
        if (found := setting.vocabulary.candidates(text, unit)) and found[0].quantity == "n_cpts" and found[0].by_symbol
        else name
    )
    texts = [cell.text for cell in cells if not statistic_in(cell.text)]
    if not texts:
        return name
    share = Counter(kind for text in texts for kind in _looks(text, setting))
    is_whole = all(re.fullmatch(r"\d{1,4}\w?", text) or not re.search(r"\d[.,]\d", text) for text in texts)
    for kind in ("cpt", "soil"):
        if share[kind] > len(texts) / 2:
            return kind
    if name in ("cpt", "index") and (not is_whole or (cpts_in(text) and head.own)):
        return None
    if name == "soil" and not share["soil"] and any(cell.numeric for cell in cells):
        return None
    if name == "soil" and not share["soil"] and any(len(text) > 2 for text in texts):
        return "pile" if share["pile"] or has("shape.square", texts[0]) else None
    if (
        name is None
        and not head.own
        and texts == [str(n) for n in range(int(texts[0] != "0"), len(texts) + (texts[0] != "0"))]
    ):
        return "index"
    return name or ("pile" if share["pile"] > len(texts) / 2 else None)


def _looks(text: str, setting: Setting) -> Iterator[str]:
    if (
        is_cpt_name(re.sub(r"^\d+: ?", "", text))
        or (text in setting.cpts and not text.isdigit())
        or (len(text) < 22 and not text[0].isdigit() and len(cpts_in(text)) == 1)
    ):
        yield "cpt"
    if has("soil.any", text):
        yield "soil"
    if has("pile.word", text) or (shape_in(text) and re.search(r"[a-z]{4} \d", text)):
        yield "pile"
