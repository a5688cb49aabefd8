"""The numbers in a line, with their sign, unit and printed precision; not those in names, dates and references."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from paaltoets.extract.spans import Span
from paaltoets.extract.units import BELOW_NAP, NAP, UNIT, name_of

_MONTH = (
    "januari|februari|maart|april|mei|juni|juli|augustus|september|oktober|november|december|"
    "january|february|march|may|june|july|august|october"
)
DATE = re.compile(
    rf"(?<![\d.,])(\d{{1,2}})(?: ?[-/] ?|\.)(\d{{1,2}})(?: ?[-/] ?|\.)((?:19|20)\d\d)\b|\b((?:19|20)\d\d)-(\d\d)"
    rf"-(\d\d)\b|\b(\d{{1,2}}) ({_MONTH})(?: ((?:19|20)\d\d))?",
    re.I,
)
NORM = re.compile(
    r"\b(?:NEN|EN|ISO|CUR|BRL|NPR|NVN|Eurocode|EC)(?:[- ]+(?:EN|ISO))*[- ]*\d+(?: ?- ?\d{1,2}\b(?![.,]\d))*"
    r"(?: ?[+/] ?[AC]\d| ?[:(] ?(?:19|20)\d\d\b)*"
)
_REFERENCE = re.compile(
    r"(?:\b(?:art|artikel|par|paragraaf|tabel|table|figuur|figure|fig|bijlage|appendix|annex|blad|blz|pagina|page|"
    r"hoofdstuk|chapter|formule|versie|version|revisie|revision|rev|clause|stap|step|deel|categorie|klasse|fase)\b\.?|§)"
    r" ?[A-Z]?\.?\d+(?:[.,]\d+)*\w?(?! ?(?:kN|MPa|mm?\b))"
    r"|\b(?:laag|layer|traject|trajectory|sondering|sond\.|cpt|dkm|sounding|nr\.?|no\.|type|paal)"
    r" \d{1,2}\b(?![.,]\d| ?(?:kN|MPa|mm?\b))"
    r"|\bbij \d{1,2}(?= sonder)|\(n ?= ?\d+\)|\b(?:sondering|cpt|dkmp?|dkp) \d{3,4}\b(?![.,]\d| ?(?:kN|MPa|mm?\b))"
    r"|\b(?:ksi|xi|ξ) [34]\b(?![.,]\d)|\d+:\d+(?::\d+)?|\b\d{1,2}(?:\.\d{1,2}){2,}\b|"
    r"^\d{1,2}(?:\.\d{1,2})?\.?(?: |\t(?=[^\t]*$))(?=[A-Z][a-zA-Z]{2})|\d\)(?!.*\()(?<![\d.,]\d\))(?<![ (=]\d\))",
    re.I,
)
_DIGITS = re.compile(r"\d+(?:[.,']\d+)*(?:[eE][-+]\d\d?\b)?|(?<![\w.,)])[.,]\d+")
_GLUED_PREFIX = re.compile(rf"(?:{NAP}|Ø|\b(?:r|R|vk|VK|D|d)(?=\d{{3}})|\d ?[xX])$")
_LEVEL_BEFORE = re.compile(rf"{NAP}[ \t]*[:=]?[ \t]*(?:(-|min(?:us)?|\+|plus) ?)?$")
_SIGN_BEFORE = re.compile(r"([-+])( ?)$")
_OPENS = re.compile(
    r"(?:^|[\t:=(\[;/<>≤≥]|\b(?:tot|t/m|to|en|and|van|vanaf|op|bij|at|of|from|is|ca\.?|circa|à|niveau|level|"
    r"paalpunt)) ?$"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,'])\d{3}(?:\1\d{3})*(?!\d)")
_NEXT_GROUP = re.compile(r" (\d{3}(?:[.,]\d+)?)(?![\d.,]\d|\d)")


@dataclass(frozen=True, slots=True)
class Number:
    start: int  # of the sign or the first digit
    end: int  # of the last digit
    stop: int  # of the unit
    value: float
    step: float
    unit: str | None
    ambiguous: bool = False  # 1.184 where nothing tells a thousand from a fraction

    @property
    def is_level(self) -> bool:
        return self.unit == "m NAP"

    @property
    def is_whole(self) -> bool:
        return self.step >= 1


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that these lines use for fractions, judged by the numbers that cannot be thousands."""
    votes = {".": 0, ",": 0}
    for text in texts:
        for match in re.finditer(
            r"(?<![\w.,])(\d+)([.,])(\d+)(?![\w]|[.,]\d)", _REFERENCE.sub(" ", text) if "." in text else text
        ):
            if len(match[3]) != 3 or match[1] == "0":
                votes[match[2]] += 1
    mark = max(votes, key=votes.__getitem__)
    return mark if votes[mark] > 2 * min(votes.values()) else None


def _parse(digits: str, mark: str | None) -> tuple[float, float, bool] | None:
    digits, _, exponent = digits.lower().partition("e")
    grouped = _GROUPED.match(digits)
    ambiguous = False
    if grouped and (grouped.end() < len(digits) or grouped[1] != mark):
        ambiguous = (
            mark is None and grouped.end() == len(digits) and digits.count(grouped[1]) == 1 and grouped[1] != "'"
        )
        if not ambiguous:
            digits = grouped[0].replace(grouped[1], "") + digits[grouped.end() :]
    parts = re.split(r"[.,']", digits)
    if len(parts) > 2 or len(digits) > 12:
        return None
    size = 10.0 ** int(exponent or 0)
    return float(".".join(parts)) * size, 10.0 ** -len(parts[1]) * size if len(parts) == 2 else size, ambiguous


def numbers_in(span: Span, mark: str | None) -> list[Number]:
    text = span.text
    if not any(character.isdigit() for character in text):
        return []
    masked = [match.span() for pattern in (DATE, NORM, _REFERENCE) for match in pattern.finditer(text)]
    numbers: list[Number] = []
    for match in _DIGITS.finditer(text):
        start, end = match.span()
        if (numbers and start < numbers[-1].stop) or any(a <= start < b for a, b in masked) or _is_in_name(text, start):
            continue
        digits = match[0]
        while (group := _NEXT_GROUP.match(text, end)) and _is_thousands_space(span, digits, start, end):
            digits, end = digits + group[1], group.end()
        if (parsed := _parse(digits, mark)) is None:
            continue
        unit = UNIT.match(text, end + (text[end : end + 1] in (" ", "\t")))
        if unit and text[end] == "\t" and re.match(r"[ \t]*[=:]|[ \t]+-?\d", text[unit.end() :]) and unit[0] in "mM":
            unit = None  # the next label's symbol
        if (
            unit
            and name_of(unit) == "m NAP"
            and re.search(rf"{NAP}[ \t]*[-+]? ?$", text[:start])
            and re.match(r" ?[-+]", text[unit.end() :])
        ):
            unit = UNIT.match(text[: unit.start() + 1], unit.start())  # that NAP opens the next level
        if unit is None and re.match(r"[^\W\d_xX]|[xX](?! ?\d)|-[^\W\d]{2}|_", text[end : end + 4]):
            continue
        numbers.append(_signed(span, start, end, parsed, unit, numbers[-1] if numbers else None))
    return numbers


def _is_in_name(text: str, start: int) -> bool:
    before = text[max(0, start - 12) : start]
    if not re.search(r"(?:[^\W_][-_.;,']?|[;_'])$", before) or re.search(r"\d[-;,]$|\d ?[xX]$", before):
        return False
    return not (
        _GLUED_PREFIX.search(before.removesuffix("-"))
        or (re.search(r"\b(?:r|R|vk|VK|D|d)$", before) and re.match(r"\d{3}\b", text[start:]))
    )


def _is_thousands_space(span: Span, digits: str, start: int, end: int) -> bool:
    if not re.fullmatch(r"[1-9]\d{0,2}", digits):
        return False
    if not span.monospaced and span.gap_at(end) < 0.42:
        return True
    # Where a space also parts columns, only what stands around the two groups tells.
    before, after = span.text[:start], re.sub(r"^[.,]\d+", "", span.text[end + 4 :])
    if before.rstrip(" ")[-1:].isdigit():
        return len(digits) == 1 and bool(re.search(r"\t\d \d{3}(?:\t|$)", span.text))
    fills_a_cell = bool(re.search(r"(?:^|\t)$", before) and re.match(r"\t|$", after)) and span.text.count("\t") > 1
    return fills_a_cell or bool(re.match(r" (?:k[NP]|mm)", after)) or (len(digits) == 1 and start > 0)


def _signed(
    span: Span,
    start: int,
    end: int,
    parsed: tuple[float, float, bool],
    unit: re.Match[str] | None,
    previous: Number | None,
) -> Number:
    text, (value, step, ambiguous) = span.text, parsed
    name, stop = (name_of(unit), unit.end()) if unit else (None, end)
    floor = previous.stop if previous else 0
    before = text[max(floor, start - 30) : start]
    negative = False
    level = _LEVEL_BEFORE.search(before)
    if level and not ("\t" in level[0] and re.search(r"(?:\bm|t\.?o\.?v\.?) ?[-+]? ?$", before[: level.start()])):
        negative = level[1] in ("-", "min", "minus") or bool(re.search(r"\bm ?- ?$", before[: level.start()]))
        name = "m NAP" if name in (None, "m") else name
        start -= len(before) - level.start(1) if level[1] else 0
    elif sign := _SIGN_BEFORE.search(before):
        lead = before[: sign.start()]
        at = start - len(sign[0])
        after_number = previous is not None and not lead.strip(" ")
        if sign[2]:  # `- 0,65` opens a cell or follows a label; in `186 - 76` the dash is an operator
            is_sign = (not after_number and bool(_OPENS.search(text[:at]))) or span.gap_at(at - 1) > 1.6 * span.gap_at(
                at + 1
            ) < float("inf")
            is_sign = (is_sign and (at > 0 or step < 1)) or (name == "m NAP" and not after_number)
        else:
            is_sign = not (after_number and not lead) and not lead.endswith(")")
        if is_sign:
            negative, start = sign[1] == "-", at
    if name == BELOW_NAP:
        negative, name = True, "m NAP"
    elif name is None and step < 1 and re.match(r"-(?:$|\t| m\b)", text[end:]):
        negative, end, stop = True, end + 1, end + 1  # a surveyor's 12,50-
    return Number(start, end, stop, -value if negative and value else value, step, name, ambiguous)
