"""Units as reports spell them, and their size in a quantity's own unit."""

import re
from functools import cache, lru_cache

from paaltoets.meaning import lexicon
from paaltoets.model import QUANTITIES

LEVEL, BELOW_NAP, MM_NAP, DEPTH = "m NAP", "m -NAP", "mm NAP", "m -mv"
LEVELS = (LEVEL, BELOW_NAP, MM_NAP, DEPTH)

_NAMES: tuple[str, ...] = tuple(lexicon.data("patterns")["unit"])
UNIT = re.compile(
    "(?:" + "|".join(f"({lexicon.pattern(f'unit.{name}').pattern})" for name in _NAMES) + r")(?![^\W\d_]|[²³])", re.I
)

# The kind of each unit, and its size in the first unit of that kind.
_KINDS = {
    "force": {"kN": 1.0, "MN": 1e3},
    "stress": {"kPa": 1.0, "kN/m²": 1.0, "MPa": 1e3, "MN/m²": 1e3, "N/mm²": 1e3, "GPa": 1e6},
    "length": {"m": 1.0, "mm": 1e-3, "cm": 1e-2},
    "level": {LEVEL: 1.0, "m": 1.0, BELOW_NAP: 1.0, DEPTH: 1.0, MM_NAP: 1e-3, "mm": 1e-3},
    "area": {"m²": 1.0, "cm²": 1e-4, "mm²": 1e-6},
    "line": {"kN/m": 1.0, "kN/mm": 1e3, "MN/m": 1e3},
    "volume": {"l": 1.0, "m³": 1e3},
}
_AS_PERCENT = ("variation", "unity", "qc_reduction")
_BRACKETS = re.compile(r"[\[(]\s*(?:in\s+)?([^\[\]()]*?)\s*[\])]")
_LEADS_TO_UNIT = re.compile(r"(?:(?:^|[\s,/])in|[,/])?\s*$")


def name_of(match: re.Match[str]) -> str:
    return _NAMES[(match.lastindex or 1) - 1]


def kind_of(unit: str | None) -> str | None:
    return next((kind for kind, sizes in _KINDS.items() if unit in sizes), unit)


@cache
def scale_of(quantity: str, unit: str | None) -> float | None:
    """None when the unit does not fit the quantity."""
    own = QUANTITIES[quantity].unit
    if unit is None or unit == own:
        return 1.0
    if unit == "%" and quantity in _AS_PERCENT:
        return 0.01
    sizes = _KINDS.get(kind_of(own) or "", {})
    return sizes[unit] / sizes[own] if unit in sizes else None


@lru_cache(maxsize=4096)
def split_unit(text: str) -> tuple[str, str | None]:
    """A header or label without its unit, and that unit: in brackets, after `in`, or as its last words."""
    for bracket in _BRACKETS.finditer(text):
        match = UNIT.fullmatch(bracket[1])
        unit = name_of(match) if match else "-" if re.fullmatch(r"[-−–—]+", bracket[1]) else None
        if unit := unit or (LEVEL if lexicon.pattern("number.datum").fullmatch(bracket[1]) else None):
            rest = f"{text[: bracket.start()]} {text[bracket.end() :]}".strip()
            if unit == "m" and lexicon.has("number.datum", rest):
                unit = BELOW_NAP if lexicon.has("number.below_datum", rest) else LEVEL
            return rest, unit
    for match in UNIT.finditer(text):
        before, after = text[: match.start()], text[match.end() :].strip(" \t.:=")
        if (before and before[-1] not in " \t,/") or (match[0] == "M" and not text.isupper()):
            continue
        is_own_cell = before.endswith("\t") and text[match.end() :].startswith("\t") and len(match[0]) > 1
        if (
            is_own_cell
            or re.search(r"\bin\s$", before)
            or (
                not after
                and not (match[0] == "m" and re.search(r"(?:gamma|γ) $", before))
                and not re.search(r"(?<![^\W\d])\d $", before)
            )
        ):
            return f"{_LEADS_TO_UNIT.sub('', before)} {after}".strip(), name_of(match)
    if re.search(r"(?:^|\s)-$", text):
        return text[:-1].strip(), "-"
    return text, None
