"""Text to numbers, as the programs that write CPT files spell them."""

import math
import re
import unicodedata

from paaltoets.model import InputError, Text

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_SPELLING = str.maketrans({"−": "-", "–": "-", "‐": "-", ",": ".", "D": "e"})
_BLANKS = {"", "-", "--", "nan", "na", "n/a", "#n/a", "#n/b", "null", "none", "nvt", "n.v.t.", "#div/0!", "#deel/0!"}

_MPA = {"mpa": 1.0, "mn/m2": 1.0, "n/mm2": 1.0, "kpa": 1e-3, "kn/m2": 1e-3, "pa": 1e-6, "bar": 0.1}
_MPA |= {"kgf/cm2": 0.0980665, "kg/cm2": 0.0980665}
_METRES = {"m": 1.0, "meter": 1.0, "metre": 1.0, "meters": 1.0, "cm": 0.01, "mm": 0.001}

_NOT_A_NUMBER = Text("op regel {line} is ‘{cell}’ geen getal", "on line {line}, ‘{cell}’ is not a number")


class NoCptError(InputError):
    """The file is sound, but holds something other than a CPT."""


def to_number(cell: str) -> float | None:
    """A number with a decimal point or comma; None for anything else."""
    plain = re.sub(r"^([+-]) ", r"\1", cell.strip().translate(_SPELLING))
    plain = re.sub(r"^([\d.]+)-$", r"-\1", plain)  # Dutch levels may carry their sign behind
    return value if _NUMBER.fullmatch(plain) and math.isfinite(value := float(plain)) else None


def measurement(cell: str, line: int) -> float:
    """The number in a cell, or NaN where it says that there is none."""
    if (value := to_number(cell)) is not None:
        return value
    if cell.strip().lower() in _BLANKS:
        return math.nan
    raise InputError(_NOT_A_NUMBER.format(line=line, cell=printable(cell)[:30]))


def printable(text: str) -> str:
    return " ".join("".join(sign if sign.isprintable() else " " for sign in text).split())


def pressure_unit(label: str) -> tuple[str, float] | None:
    """The unit that a label names, and its size in MPa."""
    return _unit(label, _MPA)


def length_unit(label: str) -> tuple[str, float] | None:
    return _unit(label, _METRES)


def _unit(label: str, sizes: dict[str, float]) -> tuple[str, float] | None:
    words = re.findall(r"[A-Za-z]+(?:/[A-Za-z]+2)?", unicodedata.normalize("NFKC", label).replace("^", ""))
    return next(((word, sizes[word.lower()]) for word in words if word.lower() in sizes), None)
