"""Which CPT, pile and tip level a piece of text speaks of."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Literal

from paaltoets.core.tables.pile_names import recognise
from paaltoets.extract.numbers import Number
from paaltoets.model import Shape, Statistic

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
    limit_state: Literal["uls", "sls"] | None = None
    variant: str | None = None
    statistic: Statistic | None = None

    def __or__(self, nearer: "Case") -> "Case":
        """The nearer text wins. Another size is another pile, which inherits no foot."""
        given = {name: value for name in _FIELDS if (value := getattr(nearer, name)) is not None}
        if not given:
            return self
        if nearer.shaft is not None and self.shaft not in (None, nearer.shaft):
            given = dict.fromkeys(SIZE_FIELDS) | given
        return replace(self, **given)

    def __bool__(self) -> bool:
        return any(getattr(self, name) is not None for name in _FIELDS)


_FIELDS = tuple(field.name for field in fields(Case))


@dataclass(frozen=True, slots=True)
class Size:
    """A pile's size in a text: `Ø 300`, `290x290`, `114/140`."""

    case: Case
    numbers: tuple[tuple[Number, str, float], ...]  # each with its quantity and its scale to metres


_NAME = r"(?:[A-Za-z]{1,5}[-_. ]?\d{1,12}(?:[-_.]\d{1,3}(?![.,]?\d))?|\d{1,12}(?:[-_]\d{1,3}(?![.,]?\d))?)[A-Za-z]?"
_USUAL_NAME = (
    r"(?:S|CPT|DKMP?|DKP)-[A-Z]\b|(?:DKMP?|CPTU?)[-_][A-Z]{1,2}[-_]?\d{1,3}|"
    r"(?:DKMP?|DKP|CPTU?|SW?|D|SO|SND|SD|sd(?= )|Sond|DS|KM)[-_. ]?\d{1,12}(?:[-_.]\d{1,3})?[A-Za-z]?"
)
_INTRODUCED = re.compile(
    r"(?:sondering(?:en)?|sond\.|sondeer(?:nr|nummer|punt|locatie)\.?|\bcpts?|soundings?|\btest(?= (?-i:[A-Z])))"
    r"(?:[ \t]+(?:nr|no|nummer|name|naam)\.?)?(?:[ \t]*[:=][ \t]*|[ \t]+)"
    rf"(?!(?:op|tot|van|at|to|met|is|in|en|N|of|per|bij|voor)\b)({_NAME}|(?-i:[A-H](?![-.]?\d)))"
    r"(?![\w]|[.,]\d| ?(?:m|kN|MPa)\b)",
    re.I,
)
_STEEL = r"S(?:235|275|355|420|460)"
_BARE = re.compile(rf"(?<![\w;,./-])(?!{_STEEL})({_USUAL_NAME})(?![\w;]|[.,]\d| ?[=≤]| ?mm\b)")
_FURTHER = re.compile(
    rf" ?(?:,|en|and|t/m|tot en met|to|&|-) ?(?:sondering |cpt )?{_NAME}(?![\w]|[.,]\d| ?(?:m|kN|MPa|mm|x)\b|"
    r" ?[x/×]\d)",
    re.I,
)
_ALL = re.compile(
    r"alle sonderingen|all (?:the )?cpts|over de (?:\w+ )?sonderingen|per sondering|per cpt|each cpt", re.I
)
SEVERAL = "*"
_LONGEST_PANEL = 8.0  # m: the long side of a barrette

_SHAPES: tuple[tuple[Shape, re.Pattern[str]], ...] = (
    ("rectangular", re.compile(r"rechthoek|\brect", re.I)),
    (
        "square",
        re.compile(
            r"(?:vierkant|square)(?!e? ?(?:grid|pattern|root|met(?:er|re)|stramien|raster|patroon))|"
            r"\bvierk\b|\bvk\b|\bvk(?=\d)|[□■#]|\bsq\b",
            re.I,
        ),
    ),
    (
        "round",
        re.compile(
            r"Ø|(?-i:Φ)|\brond(?:e)?\b(?! (?:de|het|af))|\bround\b|circular|diameter|\bdiam\b|middellijn|"
            r"(?<!\S)(?-i:[rD])$",
            re.I,
        ),
    ),
)
_SIZE_MARK = re.compile(
    r"(?:Ø|(?-i:Φ)|[□■#]|\b(?:vierk(?:ante?)?|vk|square|sq|rect|rond|round)\.?|(?<![^\s(])(?-i:r|D))[ \t]*[=:]?[ \t]*$",
    re.I,
)
_PILE_NAME = re.compile(
    r"\b(?i:paal(?:type|variant)?|pile(?: type)?|type|variant|optie|option|alternatief) (P?\d{1,2}|[A-H]|I{1,3}|IV)"
    r"\b(?![.,]\d| ?[=x×/]| ?(?:mm?|kN)\b)"
)
_PILE_AFTER = re.compile(
    r" (?:square|round|diameter|vierkante|ronde) (?:[\w-]+ ){0,3}\w*(?:piles?|palen|paal)\b|"
    r" (?:square|vierkant|rond|piles?)\b(?! (?:de|het|cap|head))"
)
_NO_PILE = re.compile(
    r"(?:leiding|riool|riolering|duiker|kabel|boom|drain|wapening|staven|staaf|bouten?|peilbuis|pipeline|sewer|main|"
    r"culvert|bars?)\W*(?:van\W*|of\W*)?Ø? ?$",
    re.I,
)
_ITS_FOOT = re.compile(r",? ?(?:met |with |en |and )?(?:een |a )?(?:voet|voetplaat|punt|base|foot|tip) ?Ø? ?", re.I)
_JOINT = re.compile(r" ?([x×X*/]|bij|by) ?(?:Ø ?)?")
_SIZES_IN_METRES = re.compile(r"^(?:paal|pile )?(?:afmeting|doorsnede|size|dimension)\w* ?[\[(]m[\])]$", re.I)
_SHAPE_AFTER = re.compile(r" (?:vierkant|rond|square|round)(?=\t|$|[,;)])", re.I)
_PILE_WORD = re.compile(
    r"paal|palen|pile|prefab|vibro|avegaar|fundex|tubex|\bcfa\b|\bdpa\b|schroef|precast|auger|buis", re.I
)
_PANEL = re.compile(r"barr?et|diepwand|pane(?:el|l)", re.I)
_LIMIT_STATES: tuple[tuple[Literal["uls", "sls"], re.Pattern[str]], ...] = (
    ("uls", re.compile(r"uiterste grens|\bUGT\b|\bULS\b|ultimate limit|grenstoestand 1", re.I)),
    ("sls", re.compile(r"bruikbaarheids|\bBGT\b|\bSLS\b|serviceability|grenstoestand 2", re.I)),
)
_STATISTICS: tuple[tuple[Statistic, re.Pattern[str]], ...] = (
    ("variation", re.compile(r"variati|\bvar\.? ?co|^v\.?c\.?\b|^c\.?o?\.?v\b|^V\b", re.I)),
    (
        "deviation",
        re.compile(r"standaard|standard|\bst(?:d|and)?\.? ?(?:dev|afw)|spreiding|^s\.?d\b|^std|^(?-i:σ)|^s$", re.I),
    ),
    ("mean", re.compile(r"gemiddeld|\bgem\b|\bmean\b|average|\bavg\b", re.I)),
    ("min", re.compile(r"minim|\bmin\b|laagste|lowest|kleinste|maatgevend|governing", re.I)),
    ("max", re.compile(r"^maximum$|^max\.?$|hoogste|highest|grootste", re.I)),
    ("total", re.compile(r"tota+l|^(?-i:Σ)|^som\b|^sum\b|^samen", re.I)),
)


def cpts_in(text: str) -> list[tuple[int, str]]:
    """Each CPT named, with its offset; SEVERAL for a list or a range."""
    is_formula = bool(re.search(r"= .*[/+] \(?S[12]\b", text))  # S1 is also a settlement
    found = {match.start(1): match for match in _BARE.finditer(text) if not is_formula}
    for match in _INTRODUCED.finditer(text):
        if not any(start <= match.start(1) < bare.end(1) for start, bare in found.items()) and not re.search(
            r"(?:aantal|number of)\W*$", text[: match.start()], re.I
        ):
            found[match.start(1)] = match
    names = [(match.start(), SEVERAL) for match in _ALL.finditer(text) if not found]
    skip_to = 0
    for start, match in sorted(found.items()):
        if start >= skip_to:
            skip_to = match.end(1)
            while further := _FURTHER.match(text, skip_to):
                letters = re.findall(r"[A-Za-z]+(?=[-_. ]?\d)", further[0])[-1:]
                if letters and letters[0].lower() not in f"{match[1]} en and tot met to t/m sondering cpt".lower():
                    break
                if (
                    further[0].lstrip()[0] in ",-"
                    and not _BARE.search(further[0])
                    and not re.fullmatch(r", ?\d{1,3}", further[0])
                ):
                    break
                skip_to = further.end()
            names.append((start, match[1].strip() if skip_to == match.end(1) else SEVERAL))
    return names


def pile_name_in(text: str) -> str | None:
    names = {match[1].lower() for match in _PILE_NAME.finditer(text)}
    return names.pop() if len(names) == 1 else None


def is_cpt_name(text: str) -> bool:
    return bool(re.fullmatch(_USUAL_NAME, text.strip(), re.I))


def cpt_of_cell(text: str) -> str:
    """In a column of CPTs anything is a name, without the word that introduces it or a remark after it."""
    names = [name for _, name in cpts_in(text) if name != SEVERAL]
    return names[0] if len(names) == 1 else re.split(r" - | \(", text.strip(" *"))[0]


def shape_in(text: str) -> Shape | None:
    """The shape named last."""
    found = [(match.end(), shape) for shape, pattern in _SHAPES for match in pattern.finditer(text.rstrip())]
    return max(found)[1] if found else None


def limit_state_in(text: str) -> Literal["uls", "sls"] | None:
    states = [state for state, pattern in _LIMIT_STATES if pattern.search(text)]
    return states[0] if len(states) == 1 else None


def statistic_in(text: str) -> Statistic | None:
    if is_cpt_name(text):
        return None
    joined = re.sub(r"(?<=[a-z]{3})-\s(?=[a-z]{3})", "", text.strip())
    return next((name for name, pattern in _STATISTICS if pattern.search(joined)), None)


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
        joint = _JOINT.fullmatch(text[first.stop : second.start]) if second else None
        sign = joint and {"bij": "x", "by": "x"}.get(joint[1], joint[1])
        group = [first, second] if second and joint else [first]
        before = text[max(numbers[index - 1].stop if index else 0, first.start - 60) : first.start]
        before = before.rstrip("\t =:").rpartition("\t")[2]
        index += len(group)
        printed = group[-1].unit or unit or ("m" if sign and _SIZES_IN_METRES.search(before) else None)
        scales = [size_scale(number.value, None if printed == "mm²" else printed) for number in group]
        if sign and sign != "/" and printed == "m" and scales[0] and first.value < group[-1].value <= _LONGEST_PANEL:
            scales[-1] = scales[0]
        after = text[group[-1].stop :]
        in_formula = (
            re.match(r" ?[x×*/·+] ?[\d(]", after)
            or re.search(r"[*·×+][ (]*$", before)
            or (sign == "/" and printed is None and re.match(r" ?= ?\d", after) and not _SIZE_MARK.search(before))
        )
        if None in scales or in_formula or first.unit not in (None, group[-1].unit) or _NO_PILE.search(before):
            continue
        named_after = _PILE_AFTER.match(text, group[-1].stop) if printed == "mm" else None
        if first.is_whole and first.value > 80 and (shape_after := _SHAPE_AFTER.match(text, group[-1].stop)):
            named_after, before = shape_after, ""  # a shape before it is that of the size before
        if expected or named_after or _looks_like_size(group, sign, before, printed):
            shape = shape_in(before) or (shape_in(named_after[0]) if named_after else None)
            size = _size(group, sign, float(scales[0] or 1), shape)
            if sizes and sign is None and _ITS_FOOT.fullmatch(before) and _may_be_its_foot(sizes[-1], size):
                shaft = sizes.pop()
                foot = (first, "base_size", size.numbers[0][2])
                size = Size(replace(shaft.case, base=size.case.shaft), (*shaft.numbers, foot))
            sizes.append(size)
    return sizes


def _may_be_its_foot(shaft: Size, foot: Size) -> bool:
    return len(shaft.numbers) == 1 and 1 <= (foot.case.shaft or 0) / (shaft.case.shaft or 1) < 2.2


def _looks_like_size(group: list[Number], joint: str | None, before: str, unit: str | None) -> bool:
    first, last = group[0].value, group[-1].value
    if _SIZE_MARK.search(before) and (first > 5 or unit is not None or "Ø" in before):
        return True
    if joint is not None and unit == "m":
        return (last < 1.3 or bool(_PANEL.search(before))) and all(number.step <= 0.01 for number in group)
    if first <= 5 or any(number.step < 0.1 for number in group):
        return False
    if joint is not None:
        return first < last < 2.2 * first if joint == "/" else joint != "*" or unit == "mm"
    ends_in_pile = re.search(
        r"(?:paal|palen|piles?|prefab|vibro|avegaar|\bbuis|fundex|tubex|\bcfa|\bdpa)\W*$", before, re.I
    )
    return bool(ends_in_pile or (unit == "mm" and _PILE_WORD.search(before)))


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


# The words that may stand before "paal" in the name of a type.
_DESCRIBES = (
    r"(?:in de grond|(?:ge|voorge|inwendig|stal|prefab|beton|grond|schroef|hout|open|trilling|vibro|avegaar|buis|"
    r"hei|mortel)[\w-]*"
    r"|(?:driven|pre|concrete|steel|tub|pipe|screw|auger|cast|bored|closed|continuous|flight|timber|displacement|grout|micro)[\w-]*"
    r"|cfa|dpa|fundex|tubex|olivier|in|situ|place)"
)
_TYPE = re.compile(
    r"(?:\b(?!in |situ |place |gefund|geadv|gekozen|getoetst|gerekend|"
    rf"gebruik){_DESCRIBES},? (?:{_DESCRIBES},? ){{0,4}}|\bin de grond (?:{_DESCRIBES},? ){{1,3}})?"
    r"[\w-]*(?:paal|palen|piles?|prefab|vibro|avegaar|buis)\b(?: (?:beton|heipa|pile)\w*)?"
    r"(?:,? (?:met|with) (?:een |a )?(?:verloren|gesloten|verzwaarde|lost|closed|grout)"
    r"\w*(?: punt| voet| tip)?)?(?:,? (?:- )?(?:geheid|driven))?",
    re.I,
)


_TYPE_BEFORE_SIZE = re.compile(
    r"(?:precast|screwed|bored|driven|auger|cfa|dpa|fundex|tubex|geschroefd|geheid|geboord)(?= (?:Ø|□|vk|\d{3}))", re.I
)


def pile_type_in(text: str, *, labelled: bool = False) -> str | None:
    """The name of a pile type, without its size. Unless `labelled`, only one that is known to be a type."""
    if labelled and not re.search(r"\d{3}", text):
        return (
            None if _PILE_NAME.fullmatch(text.strip()) else " ".join(text.split("\t")[0].split()).strip(" ,.:=") or None
        )
    for match in _TYPE.finditer(text):
        if recognise(match[0]) or re.fullmatch(r"\w+-pa(?:al|len)", match[0]):
            return match[0]
    short = _TYPE_BEFORE_SIZE.match(text)
    return short[0] if short else None
