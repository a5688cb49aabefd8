"""The numbers in a line, with their sign, unit and printed precision; not those in names, dates and references."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from paaltoets.layout import Span
from paaltoets.meaning.lexicon import has, pattern
from paaltoets.meaning.units import BELOW_NAP, DEPTH, LEVEL, LEVELS, UNIT, name_of

_BARE = re.compile(r"(-?)(\d{1,3}|[1-9]\d{3,8})(?:[.,](\d{1,2}|\d{4,6}))?")  # no separator in it can be of thousands
_DIGITS = re.compile(r"\d+(?:[.,']\d+)*(?:[eE][-+]\d\d?\b)?|(?<![\w.,)])[.,]\d+")
_MARKED = re.compile(r"[.,](?<=\d.)\d")
_SIGN_BEFORE = re.compile(r"([-+])( ?)$")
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
        return self.unit in LEVELS

    @property
    def is_whole(self) -> bool:
        return self.step >= 1


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that these lines use for fractions, judged by the numbers that cannot be thousands."""
    votes = {".": 0, ",": 0}
    for text in filter(_MARKED.search, texts):
        for match in re.finditer(
            r"(?<![\w.,])(\d+)([.,])(\d+)(?![\w]|[.,]\d)",
            pattern("number.reference").sub(" ", text) if "." in text else text,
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
    if bare := _BARE.fullmatch(text):
        value = float(f"{bare[1]}{bare[2]}.{bare[3] or 0}") + 0.0
        return [Number(0, len(text), len(text), value, 10.0 ** -len(bare[3] or ""), None)]
    if not re.search(r"\d", text):
        return []
    masked = [
        found.span() for name in ("date", "norm", "reference") for found in pattern(f"number.{name}").finditer(text)
    ]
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
        unit = UNIT.match(text, end + (text[end : end + 1] in (" ", "\t", "·")))
        if unit and text[end] == "\t" and re.match(r"[ \t]*[=:]|[ \t]+-?\d", text[unit.end() :]) and unit[0] in "mM":
            unit = None  # the next label's symbol
        if (
            unit
            and name_of(unit) == LEVEL
            and has("number.level_before", text[:start])
            and re.match(r" ?[-+]", text[unit.end() :])
        ):
            unit = UNIT.match(text[: unit.start() + 1], unit.start())  # that NAP opens the next level
        if unit is None and re.match(r"[^\W\d_xX]|[xX](?! ?\d)|-[^\W\d]{2}|_", text[end : end + 4]):
            continue
        numbers.append(_signed(span, start, end, parsed, unit, numbers[-1] if numbers else None))
    return numbers


def _is_in_name(text: str, start: int) -> bool:
    before = text[max(0, start - 12) : start]
    if re.search(r"\b[A-Z]{1,3}-?\d+-$", before) and not has("number.glued_prefix", before[:1]):
        return True
    if not re.search(r"(?:[^\W_][-_.;,']?|[;_'])$", before) or re.search(r"\d[-;,]$|\d ?[xX]$", before):
        return False
    return not (
        has("number.glued_prefix", before.removesuffix("-"))
        or (has("number.size_prefix", before) and re.match(r"\d{3}\b", text[start:]))
    )


def _is_thousands_space(span: Span, digits: str, start: int, end: int) -> bool:
    if not re.fullmatch(r"[1-9]\d{0,2}", digits):
        return False
    if not span.monospaced and span.gap_at(end) < 0.42:
        return True
    # Where a space also parts columns, only what stands around the two groups tells.
    before, after = span.text[:start], re.sub(r"^[.,]\d+", "", span.text[end + 4 :])
    if (not before.strip("-+") and not after) or span.text[end + 1] == "0":
        return True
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
    level = pattern("number.level_before").search(before)
    if level and not ("\t" in level[0] and re.search(r"(?:\bm|t\.?o\.?v\.?) ?[-+]? ?$", before[: level.start()])):
        negative = level[1] in ("-", "min", "minus") or bool(re.search(r"\bm ?- ?$", before[: level.start()]))
        name = LEVEL if name in (None, "m") else name
        start -= len(before) - level.start(1) if level[1] else 0
    elif sign := _SIGN_BEFORE.search(before):
        lead = before[: sign.start()]
        at = start - len(sign[0])
        after_number = previous is not None and not lead.strip(" ")
        if sign[2]:  # `- 0,65` opens a cell or follows a label; in `186 - 76` the dash is an operator
            is_sign = (not after_number and has("number.before_a_sign", text[max(0, at - 20) : at])) or span.gap_at(
                at - 1
            ) > 1.6 * span.gap_at(at + 1) < float("inf")
            is_sign = (is_sign and (at > 0 or step < 1)) or (name == LEVEL and not after_number)
        else:
            is_sign = not (after_number and not lead) and not lead.endswith(")")
        if is_sign:
            negative, start = sign[1] == "-", at
    if name in (BELOW_NAP, DEPTH):
        negative, name = True, LEVEL if name == BELOW_NAP else name
    elif name is None and step < 1 and re.match(r"-(?:$|\t| m\b)", text[end:]):
        negative, end, stop = True, end + 1, end + 1  # a surveyor's 12,50-
    return Number(start, end, stop, -value if negative and value else value, step, name, ambiguous)
