"""What pdfium does not tell, from pdfplumber. It is slow to import and to run, so it is asked only where needed."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any


@contextmanager
def _opened(data: bytes, password: str | None, pages: list[int] | None = None) -> Iterator[Any]:
    import pdfplumber

    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    with pdfplumber.open(io.BytesIO(data), password=password, pages=pages) as document:
        yield document


def damaged(data: bytes, password: str | None, numbers: list[int]) -> set[int]:
    """Those of these pages whose content is missing or cannot be unpacked. pdfium shows such a page as empty."""
    found = set()
    with suppress(Exception), _opened(data, password, numbers) as document:
        found = {page.page_number for page in document.pages if not _unpacks(page.page_obj)}
    return found


def _unpacks(page: Any) -> bool:
    from pdfminer.pdftypes import resolve1

    if "Contents" in page.attrs and resolve1(page.attrs["Contents"]) is None:
        return False
    try:
        streams = [resolve1(stream) for stream in page.contents]
        # An empty stream packs to a dozen bytes; a longer one that gives nothing did not unpack.
        return all(len(stream.get_rawdata() or b"") < 40 or stream.get_data() for stream in streams)
    except Exception:
        return False


def user_units(data: bytes, password: str | None) -> dict[int, float]:
    """The size of the unit in points, for each page that sets one."""
    from pdfminer.pdftypes import resolve1

    units = {}
    with suppress(Exception), _opened(data, password) as document:  # a file that only pdfium can open keeps points
        for page in document.pages:
            unit = resolve1(page.page_obj.attrs.get("UserUnit"))
            if isinstance(unit, int | float) and 0 < unit <= 75_000:
                units[page.page_number] = float(unit)
    return units
