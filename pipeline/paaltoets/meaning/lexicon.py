"""The files in `words/`: every word of the field that the reader knows."""

import hashlib
import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

_FILES = ("patterns", "quantities", "readings")


@cache
def _source(name: str) -> str:
    return files("paaltoets.meaning").joinpath("words", f"{name}.toml").read_text(encoding="utf-8")


@cache
def data(name: str) -> dict[str, Any]:
    return tomllib.loads(_source(name))


def fingerprint() -> str:
    return hashlib.sha256("".join(map(_source, _FILES)).encode()).hexdigest()


def expanded(expression: str, parts: dict[str, str]) -> str:
    return re.sub(r"\{([a-z_]+)\}", lambda part: f"(?:{parts[part[1]]})", expression)


@cache
def pattern(name: str) -> re.Pattern[str]:
    """`cpt.bare` is the entry `bare` of `[cpt]` in patterns.toml."""
    table, _, key = name.partition(".")
    patterns = data("patterns")
    return re.compile(expanded(patterns[table][key], patterns["part"]), re.I)


def has(name: str, text: str) -> bool:
    return pattern(name).search(text) is not None


def which(table: str, text: str) -> list[str]:
    """The entries of a table that occur in the text, in the table's order."""
    return [key for key in data("patterns")[table] if has(f"{table}.{key}", text)]


@cache
def quantities(name: str) -> tuple[str, ...]:
    """One of the `[sets]` in readings.toml."""
    return tuple(data("readings")["sets"][name].split())
