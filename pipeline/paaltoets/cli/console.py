"""Output streams that can show the field's symbols, or else spell them."""

import codecs
import io
import os
import sys
import unicodedata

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


def discard_output() -> None:
    """After the reader of a pipe has gone, so that the last flush at exit does not fail too."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _spell(error: UnicodeError) -> tuple[bytes, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    spelt = (
        _SPELT.get(char, "").encode() or unicodedata.normalize("NFKD", char).encode("ascii", "ignore") or b"?"
        for char in error.object[error.start : error.end]
    )
    return b"".join(spelt), error.end
