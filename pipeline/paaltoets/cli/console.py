"""Output streams that can show the field's symbols, or else spell them."""

import codecs
import errno
import io
import os
import sys
import unicodedata
from typing import TextIO

_SPELT = {
    "α": "alfa_", "β": "beta", "γ": "gamma_", "δ": "delta", "Δ": "d", "ξ": "ksi", "σ": "sigma", "φ": "phi",
    "π": "pi", "Σ": "S", "…": "...", "≥": ">=", "≤": "<=", "≈": "~", "−": "-", "–": "-", "—": "-", "×": "x",
    "·": "*", "′": "'", "‘": "'", "’": "'", "“": '"', "”": '"', "→": "->", "✓": "v", "✗": "x", "√": "sqrt", "Ø": "rond",
}  # fmt: skip


def prepare() -> None:
    """Windows gives a redirected stream a legacy code page, in which printing `ξ` would raise."""
    codecs.register_error("paaltoets.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="paaltoets.spell")


def reader_has_gone(error: Exception) -> bool:
    """Windows reports a closed pipe as an invalid argument. That has other causes too, so the streams are tried."""
    if isinstance(error, OSError) and error.errno == errno.EINVAL and error.filename is None:
        return any(map(_is_closed, (sys.stdout, sys.stderr)))
    return isinstance(error, BrokenPipeError)


def _is_closed(stream: TextIO) -> bool:
    try:
        print(file=stream, flush=True)
    except OSError:
        return True
    return False


def discard_output() -> None:
    """After the reader of a pipe has gone, so that the last flush at exit does not fail too."""
    for stream in (sys.stdout, sys.stderr):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _spell(error: UnicodeError) -> tuple[bytes, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    spelt = (
        _SPELT.get(char, "").encode() or unicodedata.normalize("NFKD", char).encode("ascii", "ignore") or b"?"
        for char in error.object[error.start : error.end]
    )
    return b"".join(spelt), error.end
