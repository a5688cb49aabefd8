"""The bulk of a long report travels folded and compressed, and report.js unpacks what is asked for.

As plain HTML, a number with its working takes several hundred bytes and three elements.
"""

import base64
import zlib
from collections.abc import Sequence
from typing import TypeVar

from paaltoets.model import Result

T = TypeVar("T")

MOST_PLAIN = 3000  # numbers


def is_long(result: Result) -> bool:
    return len(result.values) > MOST_PLAIN


def packed(html: str) -> str:
    return base64.b64encode(zlib.compress(html.encode("utf-8", "replace"))).decode()


def first_and_rest(result: Result, items: Sequence[T], first: int) -> list[Sequence[T]]:
    """A second part, to be folded, only in a long report."""
    return [items[:first], items[first:]] if is_long(result) and items[first:] else [items]
