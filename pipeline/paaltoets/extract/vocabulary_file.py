"""Loads the built-in vocabulary, and a user's own words on top of it."""

import codecs
import hashlib
import re
import tomllib
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from pathlib import Path

from paaltoets.extract.units import split_unit
from paaltoets.extract.vocabulary import Label, Vocabulary, compact
from paaltoets.model import QUANTITIES, InputError, Text

_NAMES = ("cpt", "pile", "soil", "index")
_UNREADABLE = Text(
    "Woordenlijst {path} kan niet worden geopend: {why}.", "The vocabulary {path} cannot be opened: {why}."
)
_NOT_TOML = Text("Woordenlijst {path} is geen geldige TOML: {why}.", "The vocabulary {path} is not valid TOML: {why}.")
_UNKNOWN = Text(
    "Woordenlijst {path}: ‘{key}’ is geen bekende grootheid.", "The vocabulary {path}: ‘{key}’ is not a known quantity."
)
_PERHAPS = Text("Bedoelt u ‘{key}’?", "Did you mean ‘{key}’?")
_NOT_TEXTS = Text(
    'Woordenlijst {path}: bij ‘{key}’ hoort een lijst van teksten, zoals {key} = ["kop"].',
    'The vocabulary {path}: ‘{key}’ needs a list of texts, such as {key} = ["header"].',
)
_TWICE = Text(
    "Woordenlijst {path}: ‘{text}’ staat zowel bij {first} als bij {key}.",
    "The vocabulary {path}: ‘{text}’ stands under both {first} and {key}.",
)


def load_vocabulary(path: Path | None = None) -> Vocabulary:
    vocabulary = _built_in()
    if path is None:
        return vocabulary
    taught = _taught(path)
    fingerprint = hashlib.sha256(repr((vocabulary.fingerprint, sorted(taught.items()))).encode()).hexdigest()
    return replace(vocabulary, taught=taught, fingerprint=fingerprint, _known={})


@cache
def _built_in() -> Vocabulary:
    source = files("paaltoets.extract").joinpath("vocabulary.toml").read_text(encoding="utf-8")
    data = tomllib.loads(source)

    def label(quantity: str, condition: str) -> Label:
        parts = [
            re.sub(r"\{([a-z]+)\}", lambda word: f"(?:{data['words'][word[1]]})", part)
            for part in condition.split(" & ")
        ]
        needs = tuple(re.compile(part) for part in parts if part[0] != "!")
        return Label(quantity, needs, tuple(re.compile(part[1:]) for part in parts if part[0] == "!"))

    return Vocabulary(
        symbols=[(quantity, re.compile(pattern)) for quantity, pattern in data["symbols"].items()],
        weak_symbols=[(quantity, re.compile(pattern)) for quantity, pattern in data["weak_symbols"].items()],
        labels=[label(*entry) for entry in data["terms"]["labels"]],
        names=[label(*entry) for entry in data["terms"]["names"]],
        spelling=data["terms"]["spelling"].split(),
        taught={},
        fingerprint=hashlib.sha256(source.encode()).hexdigest(),
    )


def _decoded(data: bytes) -> str:
    """As Notepad saves it. A file with no UTF-8 in it is in the Western code page, which has no Greek to get wrong."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    return data.decode("utf-8-sig" if not data.decode("utf-8", "ignore").isascii() else "cp1252")


def _taught(path: Path) -> dict[str, str]:
    try:
        data = tomllib.loads("\n".join(_decoded(path.read_bytes()).rstrip("\x1a").splitlines()))
    except OSError as error:
        raise InputError(_UNREADABLE.format(path=str(path), why=error.strerror or "?")) from error
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise InputError(_NOT_TOML.format(path=str(path), why=str(error))) from error
    taught: dict[str, str] = {}
    for key, entry in data.items():
        if key not in QUANTITIES and key not in _NAMES:
            message = _UNKNOWN.format(path=str(path), key=key)
            near = get_close_matches(key, [*QUANTITIES, *_NAMES], 1)
            raise InputError(message + _PERHAPS.format(key=near[0]) if near else message)
        texts = [entry] if isinstance(entry, str) else entry
        if not isinstance(texts, list) or not all(isinstance(text, str) and compact(text) for text in texts):
            raise InputError(_NOT_TEXTS.format(path=str(path), key=key))
        for text in texts:
            if (first := taught.setdefault(compact(split_unit(text)[0] or text), key)) != key:
                raise InputError(_TWICE.format(path=str(path), text=text, first=first, key=key))
    return taught
