"""Which CPT, pile and tip level a piece of text speaks of."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from operator import attrgetter
from typing import Literal, cast

from paaltoets.core.tables.pile_names import recognise
from paaltoets.meaning.lexicon import has, pattern, which
from paaltoets.meaning.numbers import Number
from paaltoets.model import Shape, Statistic

Topic = Literal["tension", "compression", "nsf"]

SIZE_FIELDS = ("shape", "shaft", "base", "long_side")


@dataclass(frozen=True, slots=True)
class Case:
    """The parts of a scope that some text gives; the rest is None."""

    cpt: str | None = None
    name: str | None = None  # what the report calls this pile: "paal 1", "variant a"
    type: str | None = None
    shape: Shape | None = None
    shaft: float | None = None
    base: float | None = None
    long_side: float | None = None
    tip: float | None = None
    deepest_tip: float | None = None  # where one number holds for a range of levels, from `tip` down to this
    limit_state: Literal["uls", "sls"] | None = None
    variant: str | None = None
    statistic: Statistic | None = None

    def __or__(self, nearer: "Case") -> "Case":
        """The nearer text wins. Another size is another pile, which inherits no foot."""
        if not nearer:
            return self
        if not self:
            return nearer
        own = self
        if nearer.shaft is not None and self.shaft not in (None, nearer.shaft):
            own = replace(self, **dict.fromkeys(SIZE_FIELDS))
        return Case(*[a if b is None else b for a, b in zip(_parts(own), _parts(nearer), strict=True)])

    def __bool__(self) -> bool:
        return _parts(self) != _NOTHING


_parts = attrgetter(*(field.name for field in fields(Case)))
_NOTHING = _parts(Case())


@dataclass(frozen=True, slots=True)
class Size:
    """A pile's size in a text: `Ø 300`, `290x290`, `114/140`."""

    case: Case
    numbers: tuple[tuple[Number, str, float], ...]  # each with its quantity and its scale to metres


SEVERAL = "*"
ONE_CPT = "one cpt"  # the variant of a ξ that is not for the group
_LONGEST_PANEL = 8.0  # m: the long side of a barrette


def cpts_in(text: str) -> list[tuple[int, str]]:
    """Each CPT named, with its offset; SEVERAL for a list or a range."""
    is_formula = bool(re.search(r"= .*[/+] \(?S[12]\b", text))  # S1 is also a settlement
    bare_names = () if is_formula else pattern("cpt.bare").finditer(text)
    found = {match.start(1): match for match in bare_names if not has("cpt.of_something_else", text[: match.start()])}
    for match in pattern("cpt.introduced").finditer(text):
        if not any(start <= match.start(1) < bare.end(1) for start, bare in found.items()) and not has(
            "cpt.counted", text[: match.start()]
        ):
            found[match.start(1)] = match
    names = [(match.start(), SEVERAL) for match in pattern("cpt.all").finditer(text) if not found]
    skip_to = 0
    for start, match in sorted(found.items()):
        if start >= skip_to:
            skip_to = match.end(1)
            while further := pattern("cpt.further").match(text, skip_to):
                letters = re.findall(r"[A-Za-z]+(?=[-_. ]?\d)", further[0])[-1:]
                if letters and not (
                    letters[0].lower() in match[1].lower() or pattern("cpt.joints").fullmatch(letters[0])
                ):
                    break
                if (
                    further[0].lstrip()[0] in ",-"
                    and not has("cpt.bare", further[0])
                    and not re.fullmatch(r", ?\d{1,3}", further[0])
                ):
                    break
                skip_to = further.end()
            names.append((start, match[1].strip() if skip_to == match.end(1) else SEVERAL))
    return names


def pile_name_in(text: str) -> str | None:
    names = {match[1].lower() for match in pattern("pile.name").finditer(text)}
    return names.pop() if len(names) == 1 else None


def is_cpt_name(text: str) -> bool:
    return bool(pattern("cpt.usual").fullmatch(text.strip()))


@lru_cache(maxsize=1024)
def cpt_of_cell(text: str) -> str:
    """In a column of CPTs anything is a name, without the word that introduces it or a remark after it."""
    names = [name for _, name in cpts_in(text) if name != SEVERAL]
    return names[0] if len(names) == 1 and not has("cpt.shortened", text) else re.split(r" - | \(", text.strip(" *"))[0]


def shape_in(text: str) -> Shape | None:
    """The shape named last."""
    ends = [
        (m.end(), shape) for shape in which("shape", text) for m in pattern(f"shape.{shape}").finditer(text.rstrip())
    ]
    return cast(Shape, max(ends)[1]) if ends else None


def limit_state_in(text: str) -> Literal["uls", "sls"] | None:
    states = which("limit_state", text)
    return cast(Literal["uls", "sls"], states[0]) if len(states) == 1 else None


@lru_cache(maxsize=1024)
def statistic_in(text: str) -> Statistic | None:
    found = [] if is_cpt_name(text) else which("statistic", re.sub(r"(?<=[a-z]{3})-\s(?=[a-z]{3})", "", text.strip()))
    return cast(Statistic, found[0]) if found else None


def topic_in(text: str) -> Topic | None:
    topics = which("topic", text)
    return "compression" if len(topics) > 1 else cast(Topic, topics[0]) if topics else None


def size_scale(value: float, unit: str | None) -> float | None:
    """To metres, if this can be the size of a pile."""
    scale = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, None: 1e-3 if value > 5 else 1.0}.get(unit)
    return scale if scale is not None and 0.06 <= value * scale <= 2.5 else None


def sizes_in(text: str, numbers: Sequence[Number], *, expected: bool = False, unit: str | None = None) -> list[Size]:
    """With `expected`, the label or header has already said that these are sizes."""
    sizes: list[Size] = []
    index = 0
    while index < len(numbers):
        first = numbers[index]
        second = numbers[index + 1] if index + 1 < len(numbers) else None
        joint = pattern("size.joint").fullmatch(text[first.stop : second.start]) if second else None
        sign = joint and {"bij": "x", "by": "x"}.get(joint[1], joint[1])
        group = [first, second] if second and joint else [first]
        before = text[max(numbers[index - 1].stop if index else 0, first.start - 60) : first.start]
        before = before.rstrip("\t =:").rpartition("\t")[2]
        index += len(group)
        printed = group[-1].unit or unit or ("m" if sign and has("size.in_metres", before) else None)
        scales = [size_scale(number.value, None if printed == "mm²" else printed) for number in group]
        if sign and sign != "/" and printed == "m" and scales[0] and first.value < group[-1].value <= _LONGEST_PANEL:
            scales[-1] = scales[0]
        after = text[group[-1].stop :]
        in_formula = (
            re.match(r" ?[x×*/·+] ?[\d(]", after)
            or re.search(r"[*·×+][ (]*$", before)
            or (sign == "/" and printed is None and re.match(r" ?= ?\d", after) and not has("size.mark", before))
        )
        if (
            None in scales
            or in_formula
            or first.unit not in (None, group[-1].unit)
            or has("size.of_something_else", before)
        ):
            continue
        named_after = pattern("size.pile_after").match(text, group[-1].stop) if printed == "mm" else None
        if (
            first.is_whole
            and first.value > 80
            and (shape_after := pattern("size.shape_after").match(text, group[-1].stop))
        ):
            named_after, before = shape_after, ""  # a shape before it is that of the size before
        if expected or named_after or _looks_like_size(group, sign, before, printed):
            shape = shape_in(before) or (shape_in(named_after[0]) if named_after else None)
            size = _size(group, sign, float(scales[0] or 1), shape)
            if (
                sizes
                and sign is None
                and pattern("size.its_foot").fullmatch(before)
                and _may_be_its_foot(sizes[-1], size)
            ):
                shaft = sizes.pop()
                foot = (first, "base_size", size.numbers[0][2])
                size = Size(replace(shaft.case, base=size.case.shaft), (*shaft.numbers, foot))
            sizes.append(size)
    return sizes


def _may_be_its_foot(shaft: Size, foot: Size) -> bool:
    return len(shaft.numbers) == 1 and 1 <= (foot.case.shaft or 0) / (shaft.case.shaft or 1) < 2.2


def _looks_like_size(group: list[Number], joint: str | None, before: str, unit: str | None) -> bool:
    first, last = group[0].value, group[-1].value
    if has("size.mark", before) and (first > 5 or unit is not None or "Ø" in before):
        return True
    if joint is not None and unit == "m":
        return (last < 1.3 or has("size.panel", before)) and all(number.step <= 0.01 for number in group)
    if first <= 5 or any(number.step < 0.1 for number in group):
        return False
    if joint is not None:
        return first < last < 2.2 * first if joint == "/" else joint != "*" or unit == "mm"
    return has("size.pile_before", before) or (unit == "mm" and has("size.pile_near", before))


def _size(group: list[Number], joint: str | None, scale: float, shape: Shape | None) -> Size:
    a, b = round(group[0].value * scale, 6), round(group[-1].value * scale, 6)
    if joint is None:
        return Size(Case(shape=shape, shaft=a), ((group[0], "shaft_size", scale),))
    if joint == "/":
        return Size(
            Case(shape=shape, shaft=a, base=b), ((group[0], "shaft_size", scale), (group[1], "base_size", scale))
        )
    short, long = sorted(group, key=lambda number: number.value)
    case = Case(shape="square", shaft=a) if a == b else Case(shape="rectangular", shaft=min(a, b), long_side=max(a, b))
    return Size(case, ((short, "shaft_size", scale), (long, "long_side", scale)))


def pile_type_in(text: str, *, labelled: bool = False) -> str | None:
    """The name of a pile type, without its size. Unless `labelled`, only one that is known to be a type."""
    if labelled and not re.search(r"\d{3}", text):
        return (
            None
            if pattern("pile.name").fullmatch(text.strip())
            else " ".join(text.split("\t")[0].split()).strip(" ,.:=") or None
        )
    for match in pattern("pile.type").finditer(text):
        if recognise(match[0]) or pattern("pile.own_type").fullmatch(match[0]):
            return match[0]
    short = pattern("pile.type_before_size").match(text)
    return short[0] if short else None
