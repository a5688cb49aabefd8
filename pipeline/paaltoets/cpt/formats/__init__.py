"""CPT files. The content tells the format, whatever the file is called."""

import re

from paaltoets.cpt.formats.text import NoCptError
from paaltoets.model import InputError, Text, Trace
from paaltoets.model.user_files import decode

__all__ = ["MAX_BYTES", "NoCptError", "parse"]

MAX_BYTES = 50_000_000

_TOO_LARGE = Text("het is groter dan {most} MB", "it is larger than {most} MB")
_EMPTY = Text("het is leeg", "it is empty")
_PACKED = Text(
    "het is een werkmap of zip-bestand; sla het op als CSV of pak het uit",
    "it is a workbook or a zip file; save it as CSV or unpack it",
)
_PDF = Text(
    "het is een PDF; haal de grafieken eruit met paaltoets cpt", "it is a PDF; take its plots out with paaltoets cpt"
)
_BINARY = Text("het is geen tekstbestand, of het is beschadigd", "it is not a text file, or it is damaged")
_NO_GEF = Text("het heeft geen GEF-kop (#GEFID tot #EOH)", "it has no GEF header (#GEFID to #EOH)")


def parse(source: str, data: bytes, *, chosen: bool) -> tuple[list[Trace], list[Text]]:
    """The CPTs in a file, and why any others in it cannot be used. An InputError's text is a bare cause too.

    `chosen` when the user said that the file holds a CPT.
    """
    from paaltoets.cpt.formats import bro, gef, table

    if len(data) > MAX_BYTES:
        raise InputError(_TOO_LARGE.format(most=MAX_BYTES // 1_000_000))
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(_PACKED)
    if data.startswith(b"%PDF"):
        raise NoCptError(_PDF)
    text = decode(data)
    if not text.strip():
        raise InputError(_EMPTY)
    if "\0" in text:
        raise InputError(_BINARY)
    if re.search(r'(?im)^[ \t"]*#[ \t]*(GEFID|COLUMNINFO)[ \t]*=', text[:20_000]):
        return [gef.read(source, text)], []
    if text.lstrip().startswith("<"):
        return bro.read(source, text)
    if source.lower().endswith(".gef"):
        raise InputError(_NO_GEF)
    return [table.read(source, text, chosen=chosen)], []
