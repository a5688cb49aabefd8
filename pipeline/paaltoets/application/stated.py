"""The piles that a plan or a structural calculation states, with a value for each of their numbers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from paaltoets.application import words
from paaltoets.application.figures import Figure, Group
from paaltoets.application.parts import Part, prefix
from paaltoets.application.passages import Passage, passages, sentences, upright
from paaltoets.application.prose import groups_in
from paaltoets.application.schedules import schedules, side_by_side
from paaltoets.core.tables.pile_names import recognise
from paaltoets.meaning.numbers import decimal_mark
from paaltoets.meaning.units import split_unit
from paaltoets.model import Box, Correction, Gap, PageGuard, Pile, Scope, Value

Datum = Literal["nap", "peil"]

_QUANTITIES = {
    "size": "shaft_size",
    "base": "base_size",
    "count": "n_piles",
    "tip": "tip_level",
    "head": "head_level",
    "length": "pile_length",
    "extra": "extra_length",
    "peil": "datum_level",
    "load": "F_d",
    "tension": "Ft_d",
    "capacity": "R_assumed",
    "net": "R_assumed",
    "tension_capacity": "R_assumed",
}
_FOR_ALL = ("size", "tip", "head", "type", "extra", "load", "length")
_SHORTEST_PILE = 1.5  # m


@dataclass(frozen=True, slots=True)
class Level:
    value: Value
    datum: Datum | None  # None where nothing says
    nap: float | None  # None for a level to a peil that nothing ties to NAP


@dataclass(frozen=True, slots=True)
class Stated:
    """One group of piles."""

    document: str
    place: tuple[int, Box]
    values: dict[str, Value]  # by field
    tip: Level | None
    head: Level | None
    pile: Pile
    type_place: tuple[int, Box] | None
    count: int | None
    cpts: tuple[str, ...]
    peil: Value | None
    is_load_labelled: bool
    has_drag: bool  # the negative friction is taken into account beside it
    includes_extra: bool
    names_piles: bool  # its own words do, or those of its table

    @property
    def level(self) -> float | None:
        return self.tip.nap if self.tip else None

    def amount(self, name: str) -> float | None:
        return round(abs(self.values[name].amount), 6) if name in self.values else None


@dataclass(slots=True)
class Sheets:
    """All that was read of one file."""

    name: str
    piles: list[Stated] = field(default_factory=list)
    loose: list[Stated] = field(default_factory=list)  # loads that it ties to no size or level
    zones: list[tuple[str, ...]] = field(default_factory=list)  # CPTs that a note names together
    total: int | None = None
    peil: Value | None = None
    passages: list[Passage] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)


def read_piles(part: Part, corrections: Sequence[Correction] = (), peil: Value | None = None) -> Sheets:
    """`peil` serves a file that does not tie its own to NAP."""
    assert part.document
    sheets, guard, is_plan = Sheets(part.name), PageGuard(), part.role == "pile_plan"
    mark = decimal_mark(line.text for page in part.document.pages for line in page.lines)
    sources: list[list[Group]] = []
    for sheet in part.document.pages:
        with guard(sheet.number):
            for page in upright(sheet):
                tables = schedules(page, mark)
                sources += [table.groups for table in tables]
                sources.append([])
                sheets.passages += passages(page)
                for passage in passages(page, [table.box for table in tables]):
                    groups, rest = side_by_side(passage, mark)
                    sources[-1] += groups + (groups_in(sentences(rest), mark, is_plan) if rest else [])
    sheets.gaps = [replace(gap, document=part.name) for gap in guard.gaps]
    text = "\n".join(line.text for passage in sheets.passages for line in passage)
    notes = {"nap" if match[1] else "peil" for match in words.pattern("level.all_to").finditer(text)}
    values = _Values(part.name, corrections, "peil" if notes == {"peil"} else "nap" if notes == {"nap"} else None)
    everything = [group for source in sources for group in source]
    peils = [values.of(group["peil"]) for group in everything if "peil" in group]
    sheets.peil = peil if not peils else peils[0] if len({round(one.amount, 3) for one in peils}) == 1 else None
    totals = {group["total"].count for group in everything if "total" in group}
    sheets.total = totals.pop() if len(totals) == 1 else None
    entries, loose = _entries(sources, is_plan)
    sheets.piles = [values.pile(group, sheets.peil) for group in entries]
    sheets.loose = [values.pile(group, sheets.peil) for group in loose if {"load", "tension"} & set(group)]
    sheets.zones = [note["cpts"].names for note in loose if "cpts" in note and len(note["cpts"].span.words) > 3]
    if len(sheets.piles) == 1 and sheets.piles[0].count is None:
        sheets.piles[0] = replace(sheets.piles[0], count=sheets.total)
    return sheets


def _key(figure: Figure | None) -> object:
    if figure is None or figure.field == "type":
        return figure and recognise(figure.names[0])[:1]
    return abs(figure.number.value) if figure.number else figure.count or figure.names


def _count(group: Group) -> int | None:
    return next((group[name].count for name in ("count", "numbers") if name in group), None)


def _entries(sources: list[list[Group]], is_plan: bool) -> tuple[list[Group], list[Group]]:
    """The groups, completed with what the notes say of all piles; and those notes."""
    groups = _joined_by_mark([group for source in _without_repeats(sources) for group in source])

    def has(group: Group, *names: str) -> bool:
        return any(name in group for name in names)

    def is_entry(group: Group) -> bool:
        is_counted, is_loaded = has(group, "count", "numbers"), has(group, "load", "tension", "capacity", "net")
        return (has(group, "size", "tip") and (is_counted or is_loaded)) or (is_plan and is_counted and is_loaded)

    entries = [group for group in groups if is_entry(group)]
    if all("size" in group and "tip" in group for group in entries):
        known = {(_key(group["size"]), _key(group["tip"])) for group in entries}
        bare = {(_key(g["size"]), _key(g["tip"])): g for g in groups if "size" in g and "tip" in g}
        entries += [group for key, group in bare.items() if key not in known]
    if not entries and is_plan:
        entries = [group for group in groups if "size" in group][:1]
    notes = [group for group in groups if not any(group is entry for entry in entries)]
    for name in _FOR_ALL if is_plan else ("type", "size", "tip"):
        given = [note[name] for note in notes if name in note and note[name].is_labelled]
        if name == "length":
            given = [figure for figure in given if words.has("pile.word", figure.span.text)]
        if len({_key(figure) for figure in given}) == 1:
            for entry in entries:
                entry.setdefault(name, given[0])
    for name in ("count", "numbers", "tension") if is_plan and len(entries) == 1 else ():
        given = [note[name] for note in notes if name in note and len(note[name].span.words) > 2]
        if len(given) == 1:
            entries[0].setdefault(name, given[0])
    used = [figure for entry in entries for figure in entry.values()]
    return entries, [{name: one for name, one in note.items() if one not in used} for note in notes]


def _without_repeats(sources: list[list[Group]]) -> Iterator[list[Group]]:
    """A legend may stand on each sheet, or beside a schedule of the same piles."""
    seen: list[Counter[object]] = []
    for source in sources:
        counts: Counter[object] = Counter()
        for group in source:
            if "size" in group and "tip" in group:
                counts[_key(group["size"]), _key(group["tip"]), _key(group.get("load"))] += _count(group) or 1
        yield [g for g in source if not ("size" in g and "tip" in g)] if counts in seen else source
        seen.append(counts)


def _joined_by_mark(groups: list[Group]) -> list[Group]:
    """A legend may give the size of type A, and a table its level and load."""

    def mark(group: Group) -> object:
        return "mark" in group and group["mark"].names[0].lower().split()[-1:]

    def adds_to(one: Group, other: Group) -> bool:
        shared = set(one) & set(other) - {"mark"}
        return one is not other and mark(one) == mark(other) and all(_key(one[n]) == _key(other[n]) for n in shared)

    kept = list(groups)
    for group in groups:
        if "mark" in group and not {"size", "tip", "load"} <= set(group):
            others = [other for other in kept if adds_to(group, other) and set(group) != set(other)]
            for other in others:
                other |= group | other
            kept = [other for other in kept if other is not group or not others]
    return kept


class _Values:
    def __init__(self, name: str, corrections: Sequence[Correction], datum: Datum | None) -> None:
        self._name, self._datum = name, datum
        self._corrections = {item.target: item for item in corrections if item.kind == "number"}

    def of(self, figure: Figure, in_mm: bool = False) -> Value:
        span, number = figure.span, figure.number
        assert number
        unit = (number.unit or split_unit(figure.label)[1] or "").partition(" ")[0]
        value, scale = number.value, figure.scale
        if figure.field in ("tip", "head", "peil", "length", "extra"):
            # A drawing in mm leaves its units out, and "19500 - NAP" is no 19 km.
            is_mm = abs(value) >= 100 or (number.is_whole and (in_mm or unit == "mm"))
            unit = "cm" if unit == "cm" else "mm" if is_mm else "m"
            scale = {"m": 1.0, "cm": 0.01, "mm": 0.001}[unit]
            before, after = span.text[: number.start], span.text[number.end :]
            is_below = words.has("level.below_after", after) or words.has("level.below_before", before)
            if figure.field in ("length", "extra"):
                value = abs(value)
            elif is_below or (words.has("level.below_in_label", figure.label) and span.text[number.start] != "+"):
                value = -abs(value)
        elif figure.field in ("size", "base"):
            unit = {1.0: "m", 0.01: "cm"}.get(scale, "mm")
        elif figure.field != "count":
            unit, scale = ("MN", 1000.0) if unit == "MN" else ("kN", 1.0)
            value = round(value * 1000, 0) if number.ambiguous and unit == "kN" else value
        identity = prefix(self._name) + span.id_of(number.start, number.end)
        fixed = self._corrections.get(identity)
        printed = span.words_in(number.start, number.end)
        return Value(
            identity,
            span.page.number,
            span.page.displayed(span.box_of(number.start, number.end)),
            " ".join(span.text[number.start : number.end].split()),
            value if fixed is None or fixed.number is None else fixed.number,
            unit or None,
            _QUANTITIES[figure.field],
            status="input",
            ocr=any(word.ocr for word in printed),
            label=" ".join(figure.label.split()).strip(" ,;:=")[-60:],
            step=number.step,
            scale=scale,
            doubtful=fixed is None and any(word.doubtful for word in printed),
            corrected_by=fixed.reviewer if fixed else None,
            document=self._name,
        )

    def pile(self, group: Group, peil: Value | None) -> Stated:
        in_mm = "tip" in group and self.of(group["tip"]).unit == "mm"
        values = {n: self.of(one, in_mm) for n, one in group.items() if n in _QUANTITIES and one.number}
        if "net" in values:
            values["capacity"] = values.pop("net")
        if "length" in values and values["length"].amount < _SHORTEST_PILE:
            del values["length"]
        if "extra" in values and values["extra"].amount > 2 * _SHORTEST_PILE:
            values.setdefault("length", replace(values.pop("extra"), quantity="pile_length"))
        datums = {name: _datum(group[name]) for name in ("tip", "head") if name in values}
        levels = {}
        for name, own in datums.items():
            datum = own or self._datum or next(filter(None, datums.values()), None)
            zero = 0.0 if datum != "peil" else peil.amount if peil else None
            levels[name] = Level(values[name], datum, None if zero is None else round(values[name].amount + zero, 4))
        shaft, base = (round(values[name].amount, 6) if name in values else None for name in ("size", "base"))
        kind = group.get("type")
        pile = Pile(kind.names[0] if kind else None, group["size"].shape if "size" in group else None, shaft, base)
        scope = Scope(pile=pile if shaft else None, tip_level=levels["tip"].nap if "tip" in levels else None)
        values = {name: replace(value, scope=scope) for name, value in values.items()}
        levels = {name: replace(level, value=values[name]) for name, level in levels.items()}
        first = next((group[name] for name in ("count", "numbers", "load", "size") if name in group), None)
        load = group.get("load")
        return Stated(
            self._name,
            _place(first or next(iter(group.values()))),
            values,
            levels.get("tip"),
            levels.get("head"),
            pile,
            _place(kind) if kind else None,
            round(values["count"].value) if "count" in values else _count(group),
            group["cpts"].names if "cpts" in group else (),
            peil,
            is_load_labelled=load is not None and load.is_labelled,
            has_drag="net" not in group
            and (
                "drag" in group or (load is not None and words.has("pile.with_drag", f"{load.label} {load.span.text}"))
            ),
            names_piles=any(words.has("pile.word", f"{one.label} {one.span.text}") for one in group.values()),
            includes_extra="extra" in group and words.has("pile.includes", group["extra"].span.text),
        )


def _place(figure: Figure) -> tuple[int, Box]:
    page = figure.span.page
    return page.number, page.displayed(figure.span.box_of(figure.start, figure.end))


def _datum(figure: Figure) -> Datum | None:
    before, after = figure.span.text[: figure.start], figure.span.text[figure.end :]
    if words.has("level.nap_after", after) or words.has("level.nap", before[-8:]):
        return "nap"
    if words.has("level.peil_after", after) or words.has("level.peil_before", before):
        return "peil"
    return "nap" if words.has("level.nap", figure.label) else "peil" if words.has("level.peil", figure.label) else None
