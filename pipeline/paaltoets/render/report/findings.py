"""The findings as the page shows them: numbered, grouped, each with its evidence."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from paaltoets.model import Finding, Result, Table, Text, Value
from paaltoets.render import advised, summary, wording
from paaltoets.render.report.crops import Crop, Cropper
from paaltoets.rules import RULES

_CROPPED_REPEATS = 4
_MOST_PLACES = 3
_ERRORS = Text("Fouten zonder vastgesteld onveilig gevolg", "Errors with no established unsafe effect")


@dataclass(slots=True)
class Entry:
    label: str  # "3", or "3.2" for a repeat
    finding: Finding
    blamed: list[Value]
    related: list[Value]
    capacity: Value | None  # the one that it hits hardest
    table: Table | None  # of the first blamed value
    source: Value | None  # the other place, when the report contradicts itself
    crops: list[Crop] = field(default_factory=list)
    source_crop: Crop | None = None

    @property
    def pages(self) -> list[int]:
        own = (value.page for value in self.blamed if value.document == self.finding.document)
        return [page for page in (self.finding.page, *own) if page]


@dataclass(frozen=True, slots=True)
class Group:
    number: int
    title: Text
    entries: list[Entry]

    @property
    def first(self) -> Finding:
        return self.entries[0].finding

    @property
    def pages(self) -> Text:
        return wording.pages((page for entry in self.entries for page in entry.pages), most=3)

    @property
    def heading(self) -> Text:
        """Of the part of the page that it stands in."""
        if self.first.severity == "note":
            return Text("Opmerkingen", "Notes")
        if self.first.effect.side == "unsafe":
            return Text("Aan de onveilige kant", "On the unsafe side")
        return _ERRORS if self.first.severity == "error" else Text("Ter beoordeling", "To be judged")


def grouped(result: Result, values: Mapping[str, Value], cropper: Cropper) -> list[Group]:
    tables = {table.id: table for table in result.tables}
    groups = []
    for number, findings in enumerate(summary.groups(result.findings), 1):
        entries = []
        for index, finding in enumerate(findings, 1):
            blamed = [values[key] for key in finding.blamed if key in values]
            related = [values[key] for key in finding.related if key in values]
            label = f"{number}.{index}" if len(findings) > 1 else str(number)
            table = tables.get(blamed[0].table or "") if blamed else None
            source = values.get(advised.copied_from(finding.working) or "")
            capacity = values.get(finding.effect.capacity or "")
            source = None if blamed and source is blamed[0] else source
            entries.append(Entry(label, finding, blamed, related, capacity, table, source))
        code = findings[0].rule
        groups.append(Group(number, RULES[code][0].title if code in RULES else wording.same(code), entries))
    # Every cause gets its crop before any repeat does.
    for index in range(1 + _CROPPED_REPEATS):
        for group in groups:
            if index < len(group.entries):
                _add_crops(group.entries[index], cropper, _MOST_PLACES if index == 0 else 1)
    return groups


def _add_crops(entry: Entry, cropper: Cropper, most: int) -> None:
    finding = entry.finding
    places = [(value.document, value.page, value.bbox) for value in entry.blamed if value.page]
    if not places and finding.page and finding.bbox:
        places = [(finding.document, finding.page, finding.bbox)]
    shown: list[tuple[tuple[str | None, int], float]] = []
    for document, page, box in places:
        sheet = document, page
        if len(shown) < most and not any(sheet == seen and abs(box.y - y) < 15 for seen, y in shown):
            shown.append((sheet, box.y))
            others = [place[2] for place in places if place[:2] == sheet and place[2] != box]
            if crop := cropper.crop(page, box, others, document):
                entry.crops.append(crop)
    if entry.source and entry.source not in entry.blamed:
        entry.source_crop = cropper.crop(entry.source.page, entry.source.bbox, (), entry.source.document)
    elif other := next((value for value in entry.related if value.document != finding.document), None):
        entry.source_crop = cropper.crop(other.page, other.bbox, (), other.document)
