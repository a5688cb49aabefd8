"""What one sentence or cell says of a pile."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from paaltoets.application import words
from paaltoets.core.tables.pile_names import recognise
from paaltoets.layout import Span
from paaltoets.meaning.cases import pile_type_in, sizes_in
from paaltoets.meaning.numbers import Number, numbers_in
from paaltoets.meaning.units import DEPTH
from paaltoets.model import Shape

_LONGEST_RANGE = 2000


@dataclass(frozen=True, slots=True)
class Figure:
    """`field` is one of: size base count total type mark cpts tip head length extra peil load tension capacity net
    tension_capacity drag."""

    field: str
    span: Span
    start: int
    end: int
    number: Number | None = None
    label: str = ""  # its header, or the words before it
    scale: float = 1.0  # of a size, to metres
    shape: Shape | None = None
    count: int | None = None
    names: tuple[str, ...] = ()  # a type, a mark, or CPTs
    is_labelled: bool = True


Group = dict[str, Figure]


def of_number(field: str, span: Span, number: Number, label: str) -> Figure:
    return Figure(field, span, number.start, number.end, number, label)


def numbers_of(span: Span, mark: str | None) -> list[Number]:
    """Also a level that is glued to its datum, as in P-9500."""
    text = words.pattern("level.glued").sub(lambda match: " " * len(match[0]), span.text)
    return numbers_in(replace(span, text=text), mark)


def force_field(label: str) -> str | None:
    """None when the words say nothing, `other` for a force that is not ours."""
    label = words.pattern("pile.no_tension").sub("", label)
    kind = words.last("force", words.pattern("pile.with_drag").sub("", label))
    if kind == "drag" and words.has("force.capacity", label):  # "capacity, less the negative friction"
        kind = "capacity"
    if kind == "capacity" and words.has("force.net", label):
        kind = "net"
    if kind == "load" and words.has("force.other", label) and not words.has("pile.design", label):
        kind = "other" if len(label) < 45 else kind
    tension = [match.end() for match in words.pattern("pile.tension").finditer(label)]
    compression = [match.end() for match in words.pattern("pile.compression").finditer(label)]
    if tension and tension[-1:] > compression[-1:] and kind not in ("other", "drag"):
        return "tension_capacity" if kind in ("capacity", "net") else "tension"
    return kind or ("load" if compression or words.has("pile.design", label) else None)


def count_of(listed: str) -> int | None:
    """Of `1 t/m 8, 12 en 14`."""
    piles: set[tuple[str, int]] = set()
    for match in words.pattern("pile.range").finditer(listed):
        first, last = int(match[1]), int(match[2] or match[1])
        if not 0 <= last - first < _LONGEST_RANGE:
            return None
        series = re.split(r"[^A-Z]", listed[: match.start()].rstrip("-"))[-1]
        piles.update((series, number) for number in range(first, last + 1))
    return len(piles) or None


def cpts_of(listed: str) -> tuple[str, ...]:
    names: list[str] = []
    for match in words.pattern("pile.cpt").finditer(listed):
        first, last = (re.fullmatch(r"(.*?)(\d{1,3})", name or "") for name in match.groups())
        if first and last and 0 < int(last[2]) - int(first[2]) < 100:
            names += [f"{first[1]}{n:0{len(first[2])}}" for n in range(int(first[2]), int(last[2]) + 1)]
        else:
            names += filter(None, match.groups())
    return tuple(names)


def sizes_of(span: Span, numbers: list[Number], *, expected: bool, unit: str | None = None) -> Iterator[Figure]:
    text = span.text
    for wall in words.pattern("pile.wall").finditer(text):  # Ø273x5 is a tube
        text = text[: wall.start(1)] + " " * len(wall[1]) + text[wall.end(1) :]
        numbers = [number for number in numbers if not wall.start(1) <= number.start < wall.end(1)]
    for size in sizes_in(text, numbers, expected=expected, unit=unit):
        for number, quantity, scale in size.numbers:
            field = {"shaft_size": "size", "base_size": "base"}.get(quantity, "long_side")
            yield replace(of_number(field, span, number, ""), scale=scale, shape=size.case.shape)


def type_of(span: Span, *, whole: bool = False) -> Figure | None:
    """With `whole`, the text is a cell that holds nothing else."""
    text = span.text
    if whole and recognise(text):
        return Figure("type", span, 0, len(text), names=(" ".join(text.split()),))
    kind = words.pattern("pile.kind").search(text)
    name = pile_type_in(text) or (kind[0] if kind else None)
    if name is None:
        return None
    start = max(text.find(name), 0)
    end = start + len(name)
    more = kind[0] if kind and not recognise(name) else ""
    if further := words.pattern("pile.method").match(text[end:]) or re.match(r" (\([a-z ]+\))", text[end:]):
        more = further[1] if recognise(f"{name} {further[1]}") != recognise(name) else more
    return Figure("type", span, start, end, names=(f"{name} {more}".strip(),))


def figures_in(span: Span, mark: str | None, is_about_piles: bool) -> list[Figure]:
    """In the order of the text. `is_about_piles`: so is the text around it."""
    text = span.text
    named = list(_named(span))
    masked = text
    for figure in named:
        if figure.field != "mark":
            masked = masked[: figure.start] + "¶" * (figure.end - figure.start) + masked[figure.end :]
    numbers = numbers_of(replace(span, text=masked), mark)
    sizes = list(_sizes(span, numbers, is_about_piles))
    taken = {figure.start for figure in sizes}
    found = [*named, *(size for size in sizes if size.field != "long_side")]
    found += [kind] if (kind := type_of(span)) else []
    start = 0
    previous: Figure | None = None
    for number in numbers:
        before = text[start : number.start]
        after = words.pattern("pile.after").match(text[number.stop :])
        if number.start in taken:
            start = number.stop
            continue
        field, is_labelled = _field(number, before, after[1] if after else "", text, previous, bool(sizes))
        if field or number.value or number.unit == "kN":  # the 0 in "peil = 0 = NAP +2,35" ends no label
            start = number.stop + (after.end() if after else 0)
        if field:
            label = before if is_labelled or not previous else previous.label
            previous = replace(of_number(field, span, number, label), is_labelled=is_labelled)
            found.append(previous)
    return sorted(found, key=lambda figure: figure.start)


def _named(span: Span) -> Iterator[Figure]:
    text = span.text
    taken: list[range] = []
    for match in () if words.has("pile.first_pile", text) else words.pattern("pile.cpts").finditer(text):
        taken.append(range(*match.span()))
        yield Figure("cpts", span, *match.span(match.lastindex or 0), names=cpts_of(match[1] or match[2]))
    for match in words.pattern("pile.numbers").finditer(text):
        start, end = match.span(match.lastindex or 0)
        if not any(start in other for other in taken) and not words.has("pile.not_numbers", text[: match.start(0)]):
            taken.append(range(start, end))
            yield Figure("numbers", span, start, end, count=count_of(text[start:end]))
    for name in ("count", "counted"):
        for match in words.pattern(f"pile.{name}").finditer(text):
            start, end = match.span(match.lastindex or 0)
            if any(start in other for other in taken) or (
                name == "counted" and words.has("pile.not_a_count", text[:start])
            ):
                continue
            taken.append(range(start, end))
            field = "total" if words.has("pile.total", text[:start]) else "count"
            number = Number(start, end, end, float(text[start:end]), 1.0, None)
            yield Figure(field, span, start, max(end, match.end()), number, count=int(number.value))
    if found := words.pattern("pile.mark").search(text):
        yield Figure("mark", span, *found.span(1), names=(found[1].replace(" ", ""),))


def _sizes(span: Span, numbers: list[Number], is_about_piles: bool) -> Iterator[Figure]:
    text = span.text
    found = {figure.start: figure for figure in sizes_of(span, numbers, expected=False)}
    for figure in sizes_of(span, [n for n in numbers if n.value > 0 and not n.is_level], expected=True):
        label = re.split(r"\d", text[: figure.start])[-1]
        if (column := words.first("column", " ".join(re.findall(r"[^\s:=]+", label)[-2:]))) in ("size", "base"):
            found.setdefault(figure.start, replace(figure, field=column))
        elif figure.field != "size" and any(0 < figure.start - other.end < 4 for other in found.values()):
            found.setdefault(figure.start, figure)
    for figure in found.values():
        before = text[: figure.start]
        piles, members = (
            [m.end() for m in words.pattern(f"pile.{n}").finditer(before)] for n in ("word", "other_member")
        )
        if (
            members[-1:] > piles[-1:]
            and not words.has("pile.word", text[figure.end :][:25])
            and not words.has("measure.tip", text)
        ):
            continue
        if piles or is_about_piles or words.has("pile.word", text):
            is_base = figure.field == "size" and words.has("pile.of_base", before)
            yield replace(figure, field="base") if is_base else figure


def _field(
    number: Number, before: str, after: str, text: str, previous: Figure | None, has_size: bool
) -> tuple[str | None, bool]:
    """What a number is, and whether its own words say so."""
    rest = text[number.stop :]
    is_bare = number.unit is None
    if is_bare and re.match(r" ?/ ?-?\d+ ?kN", rest) and re.search("/", before) and words.has("pile.tension", before):
        return "load", True  # compression/tension 300/60 kN
    if number.unit in ("kN", "MN") or (
        is_bare
        and (
            re.search(r"[\[(]kN[\])][ \t:=]*$", before)
            or (words.has("pile.symbol", before) and not re.match(r" ?[x×*·+/-]", rest))
        )
    ):
        field = force_field(f"{before} {after}")
        if previous and previous.field == "load" and previous.number and field in (None, "load"):
            is_pair = before.strip() == "/" and words.has("pile.tension", previous.label)
            field = "tension" if is_pair or number.value < 0 < previous.number.value else field
        if field is None and previous and previous.field in ("load", "tension") and words.has("pile.less_than", before):
            field = "capacity"
        if field in ("capacity", "net") and previous and previous.field == "tension" and re.search("[<≤]", before):
            field = "tension_capacity"
        return (None if field == "other" else field or "load"), field is not None
    if number.unit not in (None, "m", "mm", "cm") and (not number.is_level or number.unit == DEPTH):
        return None, False
    is_nap = number.is_level and not words.has("level.peil", text[number.end : number.stop])
    kind = words.last("measure", before)
    ties = [match.start() for match in words.pattern("level.ties").finditer(before)]
    if previous and previous.field in ("tip", "head") and kind is None and re.search(r"[(=]", before):
        return None, False  # the same level once more, to the other datum
    if is_nap and previous is None and words.has("level.ties_in_passing", before) and kind is None:
        return "peil", True
    if is_nap and (
        words.has("level.tied", rest) or (ties and words.last("measure", before[ties[0] :]) in (None, "other"))
    ):
        return "peil", True
    is_level = (
        number.is_level or words.has("level.peil_after", text[number.end :]) or words.has("level.peil_before", before)
    )
    if after and not is_level and number.unit:
        kind = "extra" if words.has("pile.longer", after) else words.last("measure", after) or kind
    if kind == "length" and words.has("pile.includes", before[-14:]):
        kind = "extra"
    if kind in ("length", "extra") and is_level:
        kind = None
    if kind in ("tip", "head", "length", "extra"):
        is_next = bool(after) or len(re.split(r"[,;]", before)[-1].split()) < 12
        is_measure = is_level or number.unit or number.step < 1 or abs(number.value) >= 100 or number.value < 0
        return (kind if is_next and is_measure else None), True
    if kind is None and is_level and not ties and number.value and (has_size or words.has("pile.word", text)):
        return "tip", words.has("pile.down_to", before)
    return None, False
