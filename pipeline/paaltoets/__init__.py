"""Check a Dutch pile-foundation report: `paaltoets.verify(path)`. The offered API is in docs/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from paaltoets.version import VERSION as __version__

if TYPE_CHECKING:
    from paaltoets.model import InputError, Result
    from paaltoets.pipeline import verify

__all__ = ["InputError", "Result", "__version__", "verify"]

# Resolved on first use, so that `--help` and `paaltoets.core` start without the PDF libraries.
_HOMES = {"InputError": "paaltoets.model", "Result": "paaltoets.model", "verify": "paaltoets.pipeline"}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'paaltoets' has no attribute {name!r}")
