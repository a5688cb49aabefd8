"""Every number as read: the tables, and what stands outside them."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, takewhile

from paaltoets.model import Gap, Lang, Result, Status, Table, Text, Value
from paaltoets.render import wording

_SHORTEST_TITLE = 8  # characters
_DOUBTFUL = Text("lezing onzeker", "reading in doubt")
_CORRECTED = Text("gecorrigeerd door", "corrected by")


@dataclass(frozen=True, slots=True)
class Sheet:
    """What one page holds."""

    page: int
    tables: list[Table]
    loose: list[Value]
    document: str | None = None


def sheets(result: Result) -> list[Sheet]:
    tabled = {key for table in result.tables for row in table.rows for cell in row for key in cell.values}
    pages: dict[tuple[int, int], Sheet] = {}
    order = list(dict.fromkeys(item.document for items in (result.values, result.tables) for item in items))

    def sheet_of(item: Table | Value) -> Sheet:
        return pages.setdefault((order.index(item.document), item.page), Sheet(item.page, [], [], item.document))

    for table in result.tables:
        sheet_of(table).tables.append(table)
    for value in result.values:
        if value.id not in tabled and value.page:
            sheet_of(value).loose.append(value)
    return [pages[page] for page in sorted(pages)]


def tally(sheet: Sheet, values: Mapping[str, Value]) -> list[tuple[Status, int]]:
    members = [*sheet.loose, *(value for table in sheet.tables for value in _members(table, values))]
    counts = Counter(value.status for value in members)
    return [(status, counts[status]) for status in wording.STATUS if counts[status]]


def tooltip(value: Value, lang: Lang) -> str:
    """Three lines, which a click shows too: what a number is, its working or reason, and where it belongs."""
    name, status = wording.sentence(wording.quantity(value)(lang)), wording.STATUS[value.status](lang)
    clause = f" [{value.working.clause}]" if value.working and value.working.clause else ""
    place = (
        _page(value.page)(lang),
        wording.scope(value.scope)(lang),
        value.label and not value.table and f"‘{value.label[:80]}’",
        value.quantity and wording.STANDING[value.reading](lang),
        value.ocr and "OCR",
        value.doubtful and _DOUBTFUL(lang),
        value.corrected_by and f"{_CORRECTED(lang)} {value.corrected_by}",
    )
    lines = (
        f"{name} = {wording.printed(value)(lang)} ({status})",
        wording.sentence(wording.explanation(value)(lang)) + clause,
        " · ".join(part for part in place if part and isinstance(part, str)),
    )
    return "\n".join(lines)


@lru_cache(maxsize=16)
def _page(number: int) -> Text:
    return wording.pages([number] if number else [])


def headers(table: Table) -> tuple[list[tuple[str, int]], list[tuple[str, str]]]:
    """The titles that span columns, with their widths (none when there are none); and each header and its unit.

    A column's header holds the title of its group too, which would make a wide table too wide for the paper.
    """
    spans, rest = [], []
    for _, members in groupby((column.header.split() for column in table.columns), key=lambda words: words[:1]):
        run = list(members)
        common = list(takewhile(lambda words: len(set(words)) == 1, zip(*run, strict=False)))
        shared = min(len(common), min(len(words) for words in run) - 1) if run[1:] else 0
        title = " ".join(run[0][: max(shared, 0)])
        if len(title) < _SHORTEST_TITLE:
            title, shared = "", 0
        spans.append((title, len(run)))
        rest += [" ".join(words[shared:]) for words in run]
    units = [re.fullmatch(r"(.*?)\s*(\[[^\[\]]*\])?", header) for header in rest]
    return spans if any(title for title, _ in spans) else [], [(unit[1], unit[2] or "") for unit in units if unit]


def breaks(table: Table, values: Mapping[str, Value]) -> set[int]:
    """The rows at which another CPT starts; a merged cell prints its name only once, halfway."""
    cpts = [
        {values[key].scope.cpt for cell in row for key in cell.values if key in values} - {None} for row in table.rows
    ]
    return {index for index in range(1, len(cpts)) if cpts[index] != cpts[index - 1]}


def footnotes(table: Table, values: Mapping[str, Value]) -> list[Value]:
    """For each quantity, one number for each way in which it was recomputed and each reason why it was not."""
    examples: dict[tuple[str | None, str | Text | None], Value] = {}
    for value in _members(table, values):
        if value.status == "verified" and value.working:
            examples.setdefault((value.quantity, value.working.formula), value)
        elif value.status == "unchecked":
            examples.setdefault((value.quantity or value.label, value.reason), value)
    return sorted(examples.values(), key=lambda value: value.column or 0)


def unchecked(result: Result) -> list[tuple[Text, Text, int, Text]]:
    """The unchecked numbers by reason: the reason, their quantities, how many, and their pages."""
    by_reason: dict[Text, list[Value]] = defaultdict(list)
    for value in result.values:
        if value.status == "unchecked":
            by_reason[wording.explanation(value)].append(value)
    rows = []
    for reason, members in sorted(by_reason.items(), key=lambda item: -len(item[1])):
        names = list(dict.fromkeys(map(wording.quantity, members)))
        listed = wording.joined([*names[:6], *([wording.same("…")] if names[6:] else [])])
        rows.append((reason, listed, len(members), wording.pages(value.page for value in members if value.page)))
    return rows


def gaps(found: Sequence[Gap]) -> list[tuple[Gap, Text]]:
    """Each reason once, with its pages; those that may hide a calculation first."""
    pages: dict[Gap, list[int]] = defaultdict(list)
    for gap in sorted(found, key=lambda gap: not gap.blocking):
        pages[replace(gap, page=None, bbox=None)].extend([gap.page] if gap.page else [])
    return [(gap, wording.pages(numbers, most=20)) for gap, numbers in pages.items()]


def _members(table: Table, values: Mapping[str, Value]) -> list[Value]:
    keys = dict.fromkeys(key for row in table.rows for cell in row for key in cell.values)
    return [values[key] for key in keys if key in values]
