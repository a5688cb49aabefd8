"""Text files as users save them, with Notepad, Word, Excel or PowerShell."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from paaltoets.model.text import InputError, Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_MAX_TOML = 1_000_000  # bytes
_SPACES = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")
# A comment or a string as TOML has them, or else a string between a word processor's quotes.
_QUOTED = re.compile(
    r"""(#.*|"(?:\\.|[^"\\\n])*"(?=[ \t]*(?:[,\]=#}]|$))|'[^'\n]*')"""
    r"""|[“”„"](.*?)[“”"](?=[ \t]*(?:[,\]=#}]|$))|[‘’‚'](.*?)[‘’'](?=[ \t]*(?:[,\]=#}]|$))""",
    re.MULTILINE,
)

_MISSING = Text("het bestand bestaat niet.", "there is no such file.")
_CLOSED = Text("niet te openen ({why}).", "cannot be opened ({why}).")
_TOO_LARGE = Text("het bestand is groter dan 1 MB.", "the file is larger than 1 MB.")
_EMPTY = Text("het bestand is leeg.", "the file is empty.")
_MIXED = Text(
    "het bestand mengt twee tekensets; sla het op als UTF-8.", "the file mixes two encodings; save it as UTF-8."
)
_NOT_TEXT = Text(
    "dit is geen geldige TOML maar een document; sla het op als platte tekst.",
    "this is not valid TOML but a document; save it as plain text.",
)
_INVALID = Text("regel {at} is geen geldige TOML: {line} ({why}).", "line {at} is not valid TOML: {line} ({why}).")
# By how tomllib's message starts.
_CAUSES = {
    "Invalid value": Text(
        'zet tekst tussen aanhalingstekens, zoals "tekst", en schrijf true en false met kleine letters',
        'put text in quotes, such as "text", and write true and false in lower case',
    ),
    "Cannot overwrite|Cannot declare|Cannot redefine|Duplicate": Text(
        "deze naam staat er al eerder", "this name was given before"
    ),
    "Expected '='": Text(
        "verwacht is naam = waarde, met een naam zonder spaties", "expected name = value, with no spaces in the name"
    ),
    "Unclosed array": Text("in de lijst ontbreekt een komma of de ]", "the list lacks a comma or its ]"),
    "Unescaped|Invalid hex": Text("schrijf een \\ in tekst als \\\\", "write a \\ in text as \\\\"),
    'Illegal character|Unterminated|Expected "\'"|Found invalid': Text(
        "het sluitende aanhalingsteken ontbreekt", "the closing quote is missing"
    ),
    "Expected newline": Text(
        "er staat nog iets achter de waarde; schrijf een getal zonder eenheid of duizendtalteken",
        "something follows the value; write a number without a unit or a thousands mark",
    ),
    "": Text(
        "verwacht is naam = waarde, een [kop] of # commentaar", "expected name = value, a [heading] or a # comment"
    ),
}


def decode(data: bytes) -> str:
    """The text with plain line ends and spaces. What is no Unicode is in Windows' Western code page."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and len(head := data[:200]) > 8:
        if head[1::2].count(0) > 0.4 * len(head):
            encoding = "utf-16-le"
        elif head[::2].count(0) > 0.4 * len(head):
            encoding = "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = data.removeprefix(codecs.BOM_UTF8).decode(encoding or "cp1252", errors="replace")
    text = text.replace("\ufeff", "").replace("\u200b", "").replace("\xa0", " ").rstrip("\x1a\0")
    return re.sub(r"\r+\n?", "\n", text)


def read_toml(path: Path, *, may_be_empty: bool = True) -> dict[str, Any]:
    """A user's TOML file. An InputError's text is the cause alone, for the caller to put after the file's name."""
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_TOML + 1)
    except FileNotFoundError:
        raise InputError(_MISSING) from None
    except OSError as error:
        raise InputError(_CLOSED.format(why=error.strerror or "?")) from None
    if len(data) > _MAX_TOML:
        raise InputError(_TOO_LARGE)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf", b"%PDF")):
        raise InputError(_NOT_TEXT)
    text = _SPACES.sub(" ", decode(data))
    if not text.strip() and not may_be_empty:
        raise InputError(_EMPTY)
    # Read as the Western code page, the Greek of its UTF-8 part would silently become other letters.
    lenient = data.removeprefix(codecs.BOM_UTF8).decode(errors="replace")
    if b"\0" not in data and "\ufffd" in lenient and not lenient.replace("\ufffd", "").isascii():
        raise InputError(_MIXED)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return _mended(text)


def _mended(text: str) -> dict[str, Any]:
    """Only what is no TOML and can mean one thing is changed: curly quotes, and `12,5` but not `1,000`."""
    text = _QUOTED.sub(lambda found: found[1] or '"{}"'.format(found[2] or found[3] or ""), text)
    text = re.sub(r"(?m)^([ \t]*[\w.]+[ \t]*=[ \t]*\d+),(\d{1,2}[ \t]*(?:#.*)?)$", r"\1.\2", text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        lines = text.rstrip("\n").split("\n")
        at = min(int(place[1]), len(lines)) if place else len(lines)
        why = next(cause for start, cause in _CAUSES.items() if re.match(start, str(error)))
        raise InputError(_INVALID.format(at=at, line=repr(lines[at - 1].strip()[:60]), why=why)) from None
