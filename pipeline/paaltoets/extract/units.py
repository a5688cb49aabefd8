"""Units as reports spell them, and their size in a quantity's own unit."""

import re
from functools import cache

from paaltoets.model import QUANTITIES

NAP = r"(?:N\.?\s?A\.?\s?P\b\.?|R\.[LN]\.|\bRL\b|\bREF\b\.?|\b[Rr]ef\.)"
_TO = r"(?i:t\.?\s?o\.?\s?v\.?|w\.?r\.?t\.?|rel(?:\.|ative) to|ten opzichte van)"
_BELOW = r"(?i:[-−–—]|min(?:us)?\b|onder\b|beneden\b|below\b)"
_ABOVE = r"(?i:\+|plus\b|boven\b|above\b)"
_METRE = r"(?:(?:m|M(?!\.V|N))(?:eters?|etres?)?(?:¹|1(?!\d)|')?)"
_SQ, _CU = (rf"(?:\^?[{digits}]| [{digits}](?=$|[\t\])]))(?![.,]?\d)" for digits in ("2²", "3³"))

BELOW_NAP = "m -NAP"
MM_NAP = "mm NAP"
DEPTH = "m -mv"

# (pattern, unit); the longer spelling stands above the one that it starts with.
_SPELLINGS = (
    (rf"mm\s?(?:{_TO}|{_ABOVE})?\s?{NAP}", MM_NAP),
    (rf"(?:{_METRE}\s?)?{_BELOW}\s?{NAP}|{NAP}\s?{_BELOW}\s?m\b", BELOW_NAP),
    (rf"{_METRE}\s?{_BELOW}\s?(?:het\s)?(?:m\.?v\b\.?|maaiveld|ground(?: level)?|surface)", DEPTH),
    (
        rf"{_METRE}\s?(?:{_TO}|{_ABOVE}|\+/-|±|,)?\s?\(?{NAP}\)?|(?:{_TO}|\+)\s?{NAP}|{NAP}\s?(?:\+\s?(?:\.+|…)?\s?)?m\b",
        "m NAP",
    ),
    (rf"[kK]N\s?/\s?[mM]{_CU}", "kN/m³"),
    (rf"[kK]N\s?/\s?[mM]{_SQ}", "kN/m²"),
    (rf"MN\s?/\s?[mM]{_SQ}", "MN/m²"),
    (rf"N\s?/\s?(?:mm|MM){_SQ}", "N/mm²"),
    (r"[kK]N\s?/\s?mm", "kN/mm"),
    (r"(?:[kK]N\s?/\s?[mM][1¹']?|kN\sper\s(?:strekkende\s)?m(?:eter|etre|[1¹'])?(?!\d))(?:\somtrek)?", "kN/m"),
    (r"MN\s?/\s?m[1¹']?", "MN/m"),
    (r"M[Pp][aA]|mPa|mpa|megapascal", "MPa"),
    (r"[kK][Pp][aA]", "kPa"),
    (r"GPa", "GPa"),
    (r"kNm", "kNm"),
    (r"[kK][Nn](?:\s?/\s?(?:paal|pile))?|kilonewton", "kN"),
    (r"MN", "MN"),
    (rf"mm{_SQ}", "mm²"),
    (rf"cm{_SQ}", "cm²"),
    (r"[mM]\^?[2²]", "m²"),
    (r"m\^?[3³]", "m³"),
    (r"mm|MM|millimeters?", "mm"),
    (r"cm|CM", "cm"),
    (_METRE, "m"),
    (r"liter|litres?", "l"),
    (r"°|º|graden|GRADEN|degrees?|deg\b\.?|gr\.", "°"),
    (r"%|procent", "%"),
)
UNIT = re.compile("(?:" + "|".join(f"({pattern})" for pattern, _ in _SPELLINGS) + r")(?![^\W\d_]|[²³])")

# The kind of each unit, and its size in the first unit of that kind.
_KINDS = {
    "force": {"kN": 1.0, "MN": 1e3},
    "stress": {"kPa": 1.0, "kN/m²": 1.0, "MPa": 1e3, "MN/m²": 1e3, "N/mm²": 1e3, "GPa": 1e6},
    "length": {"m": 1.0, "mm": 1e-3, "cm": 1e-2},
    "level": {"m NAP": 1.0, "m": 1.0, BELOW_NAP: 1.0, MM_NAP: 1e-3},
    "area": {"m²": 1.0, "cm²": 1e-4, "mm²": 1e-6},
    "line": {"kN/m": 1.0, "kN/mm": 1e3, "MN/m": 1e3},
    "weight": {"kN/m³": 1.0},
    "angle": {"°": 1.0},
    "volume": {"l": 1.0, "m³": 1e3},
    "share": {"%": 1.0},
    "ratio": {"-": 1.0},
}
_AS_PERCENT = ("variation", "unity", "qc_reduction")
# Words that stand for a quantity until the table around them says which.
_OPEN = {"level": "m NAP", "capacity": "kN", "index": "-"}


def name_of(match: re.Match[str]) -> str:
    return _SPELLINGS[(match.lastindex or 1) - 1][1]


def own_unit(quantity: str) -> str:
    return _OPEN.get(quantity) or QUANTITIES[quantity].unit


@cache
def scale_of(quantity: str, unit: str | None) -> float | None:
    """None when the unit does not fit the quantity."""
    own = own_unit(quantity)
    if unit is None or unit == own:
        return 1.0
    if unit == "%" and quantity in _AS_PERCENT:
        return 0.01
    if unit == "m" and own == "mm":  # lengths in metres are never settlements
        return None
    for sizes in _KINDS.values():
        if own in sizes and unit in sizes and (own != "m" or "m NAP" not in sizes):
            return sizes[unit] / sizes[own]
    return None


_BRACKETS = re.compile(r"[\[(]\s*(?:in\s+)?([^\[\]()]*?)\s*[\])]")
_LEADS_TO_UNIT = re.compile(r"(?:(?:^|[\s,/])in|[,/])?\s*$")
_NO_UNIT = re.compile(r"[-−–—]+")


@cache
def split_unit(text: str) -> tuple[str, str | None]:
    """A header or label without its unit, and that unit: in brackets, after `in`, or as its last words."""
    for bracket in _BRACKETS.finditer(text):
        match = UNIT.fullmatch(bracket[1])
        unit = name_of(match) if match else "-" if _NO_UNIT.fullmatch(bracket[1]) else None
        unit = unit or ("m NAP" if re.fullmatch(NAP, bracket[1]) else None)
        if unit:
            rest = f"{text[: bracket.start()]} {text[bracket.end() :]}".strip()
            if unit == "m" and re.search(NAP, rest):
                unit = BELOW_NAP if re.search(rf"(?:^|\s){_BELOW}\s?{NAP}", rest) else "m NAP"
            return rest, unit
    for match in UNIT.finditer(text):
        before, after = text[: match.start()], text[match.end() :].strip(" .:")
        if (before and before[-1] not in " \t,/") or (match[0] == "M" and not text.isupper()):
            continue
        if re.search(r"\bin\s$", before) or (not after and not re.search(r"(?:\d|gamma|γ)\s$", before)):
            return f"{_LEADS_TO_UNIT.sub('', before)} {after}".strip(), name_of(match)
    if re.search(r"(?:^|\s)-$", text):
        return text[:-1].strip(), "-"
    return text, None
