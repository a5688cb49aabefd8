"""The patterns in words.toml."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from paaltoets.meaning import lexicon


@cache
def _tables() -> dict[str, dict[str, str]]:
    return tomllib.loads(files("paaltoets.application").joinpath("words.toml").read_text(encoding="utf-8"))


@cache
def pattern(name: str) -> re.Pattern[str]:
    """`field.tip` is the entry `tip` of `[field]`."""
    table, _, key = name.partition(".")
    shared = lexicon.data("patterns")["part"]
    parts = shared | {part: lexicon.expanded(text, shared) for part, text in _tables()["part"].items()}
    parts = {part: f"(?-x:{text})" for part, text in parts.items()}  # their spaces count in a verbose entry too
    return re.compile(lexicon.expanded(_tables()[table][key], parts), re.I)


def has(name: str, text: str) -> bool:
    return pattern(name).search(text) is not None


def first(table: str, text: str) -> str | None:
    """The first entry of a table that occurs in the text."""
    return next((key for key in _tables()[table] if has(f"{table}.{key}", text)), None)


def last(table: str, text: str) -> str | None:
    """The entry that ends last in the text; of two that end together, the longer."""
    found = [
        (match.end(), -match.start(), -rank, key)
        for rank, key in enumerate(_tables()[table])
        for match in pattern(f"{table}.{key}").finditer(text)
    ]
    return max(found)[3] if found else None


def distinct(name: str, text: str) -> int:
    return len({match[0].lower() for match in pattern(name).finditer(text)})
