"""Numbers and levels as people type them: in options, forms, corrections and the head of a CSV file.

What can be read in two ways is refused with both readings. `name` is the option or field, for the message.
"""

import re

from paaltoets.model.quantities import QUANTITIES
from paaltoets.model.text import InputError, Lang, Text, localised
from paaltoets.model.value import Value

Range = tuple[float, float]

_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | {"’": "'"} | dict.fromkeys("\u200b\ufeff\u200e\u202a\u202c"))
_DECIMAL = re.compile(r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[ '.,])[0-9]{3}(?:(?P=mark)[0-9]{3})*)(?P<rest>[.,][0-9]+)?")
_NAP = r"n\.?a\.?p\b\.?"
_DOWN, _UP = r"-|onder|beneden|minus|min|below", r"\+|boven|plus|above"
_SIDE = rf"(?:({_DOWN})|({_UP}))"
_LEVEL = re.compile(
    rf"(?:{_NAP} ?)?{_SIDE}? ?(?P<digits>[0-9.,]+) ?{_SIDE}? ?(?:m|meters?|metres?)?\.? ?"
    rf"(?:(?:t\.?o\.?v\.?|{_SIDE})? ?{_NAP} ?{_SIDE}?)?"
)
_LARGEST = 1e12

_TWO_WAYS = Text("{what} is dubbelzinnig. Schrijf {one} of {other}.", "{what} is ambiguous. Write {one} or {other}.")
_NO_NUMBER = Text(
    "{what} is geen getal. Schrijf het zonder eenheid, zoals 235 of -12,5.",
    "{what} is not a number. Write it without a unit, such as 235 or -12.5.",
)
_NO_LEVEL = Text(
    "{what} is geen niveau. Schrijf het in m t.o.v. NAP, zoals -12,5.",
    "{what} is not a level. Write it in m NAP, such as -12.5.",
)
_OUTSIDE = Text(
    "{name} moet een getal van {low} tot {high} zijn, niet ‘{text}’.",
    "{name} must be a number from {low} to {high}, not ‘{text}’.",
)


def typed_number(text: str, lang: Lang = "nl", *, name: str = "", within: Range | None = None) -> float:
    """A comma or a point is the decimal mark, and thousands may be grouped.

    `1.250` and `1,250` are the reading that alone lies `within` the range. Without a range, only the language's own
    decimal mark is taken for one.
    """
    signed = re.fullmatch(r"([+-]?) ?(.*)", _plain(text))
    assert signed
    sign, digits = signed.groups()
    spellings = [digits.replace(",", ".")] if _DECIMAL.fullmatch(digits) else []
    grouped = _GROUPED.fullmatch(digits)
    own_mark = not within and spellings and ("," if lang == "nl" else ".") in digits
    if grouped and not own_mark and not (grouped["rest"] or "").startswith(grouped["mark"]):
        spellings.append(grouped["whole"].replace(grouped["mark"], "") + (grouped["rest"] or "").replace(",", "."))
    readings = [number for spelling in spellings if abs(number := float(sign + spelling)) < _LARGEST]
    if not readings:
        raise InputError(_NO_NUMBER.format(what=_quoted(text, name)))
    readings = _inside(readings, text, name, within)
    if len(readings) > 1:
        decimal = (sign + spellings[0]).rstrip("0").rstrip(".") if digits.endswith("0") else f"{sign}{spellings[0]}0"
        raise InputError(_TWO_WAYS.format(what=_quoted(text, name), one=sign + spellings[1], other=localised(decimal)))
    return readings[0]


def typed_level(text: str, *, name: str = "", within: Range | None = None, below: bool = False) -> float:
    """In m NAP, from `-14,5`, `NAP - 14,50`, `14,5 m -NAP` or `14,5 m onder NAP`. `below`: its label says -NAP."""
    found = _LEVEL.fullmatch(_plain(text))
    if not found or not _DECIMAL.fullmatch(found["digits"]):
        raise InputError(_NO_LEVEL.format(what=_quoted(text, name)))
    size = float(found["digits"].replace(",", "."))
    sides = [side for side in found.groups() if side and side != found["digits"]]
    down = [bool(re.fullmatch(_DOWN, side)) for side in sides]
    # `-1,45 m +NAP` is common, and there the plus belongs to the unit. Any other two signs may or may not cancel.
    if down == [True, False] and found[1] and not below:
        down = [True]
    if size and (len(down) + below > 1 and (below or any(down))):
        raise _either_side(text, name, size)
    return _inside([-size if below or any(down) else size], text, name, within)[0] + 0.0


def counts_down(label: str) -> bool:
    """Whether a header or label gives levels as a distance below NAP: `[m -NAP]`, `m onder NAP`, `NAP -`."""
    return bool(re.search(rf"(?<!\+/)(?<!\+)(?:{_DOWN}) ?{_NAP}|{_NAP} ?-(?! ?[/+a-z(\[]{{2}})", _plain(label)))


def typed_correction(text: str, printed: Value, lang: Lang = "nl") -> float:
    """What a reviewer means by typing `text` over a value: 14,6 for the 14,5 of `14,5 m - NAP` is -14.6."""
    quantity = QUANTITIES.get(printed.quantity or "")
    sign_elsewhere = printed.value < 0 and not re.search(r"- ?[0-9.,]", _plain(printed.text))
    if not sign_elsewhere and not (quantity and quantity.unit == "m NAP"):
        return typed_number(text, lang)
    level = typed_level(text)
    if level == 0 or printed.value >= 0 or re.search(f"{_DOWN}|{_UP}", _plain(text)):
        return level
    if sign_elsewhere and "nap" not in _plain(text).replace(".", ""):
        return -level
    raise _either_side(text, "", level)


def _plain(text: str) -> str:
    return " ".join(text[:200].translate(_DASHES).lower().split())


def _quoted(text: str, name: str) -> str:
    return f"{name} ‘{text.strip()[:40]}’".lstrip()


def _either_side(text: str, name: str, size: float) -> InputError:
    below, above = localised(f"-{size:g}"), localised(f"+{size:g}")
    return InputError(_TWO_WAYS.format(what=_quoted(text, name), one=below, other=above))


def _inside(readings: list[float], text: str, name: str, within: Range | None) -> list[float]:
    if within is None:
        return readings
    if kept := [number for number in readings if within[0] <= number <= within[1]]:
        return kept
    low, high = (localised(f"{end:g}") for end in within)
    raise InputError(_OUTSIDE.format(name=name or Text("Dit", "This"), text=text[:40], low=low, high=high))
