"""Loads the built-in vocabulary, and a user's own words on top of it."""

import hashlib
from difflib import get_close_matches
from pathlib import Path

from paaltoets.meaning import lexicon
from paaltoets.meaning.units import split_unit
from paaltoets.meaning.vocabulary import NAMING_COLUMNS, Vocabulary, compact
from paaltoets.model import QUANTITIES, InputError, Text
from paaltoets.model.user_files import read_toml

_UNREADABLE = Text("Woordenlijst {path}: {why}", "The vocabulary {path}: {why}")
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
    if path is None:
        return Vocabulary(lexicon.fingerprint())
    taught = _taught(path)
    return Vocabulary(
        hashlib.sha256(repr((lexicon.fingerprint(), sorted(taught.items()))).encode()).hexdigest(), taught
    )


def _taught(path: Path) -> dict[str, str]:
    try:
        data = read_toml(path)
    except InputError as error:
        raise InputError(_UNREADABLE.format(path=str(path), why=error.text)) from None
    taught: dict[str, str] = {}
    for key, entry in data.items():
        if key not in QUANTITIES and key not in NAMING_COLUMNS:
            message = _UNKNOWN.format(path=str(path), key=key)
            near = get_close_matches(key, [*QUANTITIES, *NAMING_COLUMNS], 1)
            raise InputError(message + _PERHAPS.format(key=near[0]) if near else message)
        texts = [entry] if isinstance(entry, str) else entry
        if not isinstance(texts, list) or not all(isinstance(text, str) and compact(text) for text in texts):
            raise InputError(_NOT_TEXTS.format(path=str(path), key=key))
        for text in texts:
            if (first := taught.setdefault(compact(split_unit(text)[0] or text), key)) != key:
                raise InputError(_TWICE.format(path=str(path), text=text, first=first, key=key))
    return taught
