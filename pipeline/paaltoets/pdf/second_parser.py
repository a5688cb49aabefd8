"""What pdfium does not tell, from pdfplumber. It is slow to import and to run, so it is asked only where needed."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple


class Details(NamedTuple):
    """Of an annotation."""

    hidden: bool = False  # its layer is switched off
    quads: tuple[tuple[float, ...], ...] = ()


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


def annotation_details(data: bytes, password: str | None) -> dict[tuple[int, int], Details]:
    """By page and by the annotation's place in that page's list."""
    from pdfminer.pdftypes import resolve1, resolve_all

    found = {}
    with suppress(Exception), _opened(data, password) as document:
        layers = resolve1(resolve1(document.doc.catalog.get("OCProperties", {})).get("D", {}))
        for page in document.pages:
            for index, reference in enumerate(resolve1(page.page_obj.annots) or ()):
                with suppress(Exception):  # one broken annotation spoils no other
                    entry = resolve1(reference)
                    points = [float(number) for number in resolve_all(entry.get("QuadPoints", []))]
                    quads = tuple(tuple(points[at : at + 8]) for at in range(0, len(points) - 7, 8))
                    found[page.page_number, index] = Details("OC" in entry and not _is_on(entry["OC"], layers), quads)
    return found


def _is_on(reference: Any, layers: dict[str, Any]) -> bool:
    """Whether a layer, or a condition on layers, shows when the file is opened (ISO 32000-1, 8.11)."""
    from pdfminer.pdftypes import resolve1

    def name(value: Any) -> str | None:
        return getattr(resolve1(value), "name", None)

    def listed(key: str) -> bool:
        return any(item.objid == reference.objid for item in resolve1(layers.get(key, [])))

    entry = resolve1(reference)
    if isinstance(entry, list):
        states = [_is_on(item, layers) for item in entry[1:]]
        return {"And": all(states), "Or": any(states), "Not": not any(states)}[name(entry[0]) or "Or"]
    if name(entry.get("Type")) == "OCMD":
        if "VE" in entry:
            return _is_on(entry["VE"], layers)
        members = resolve1(entry.get("OCGs", []))
        states = [_is_on(item, layers) for item in (members if isinstance(members, list) else [entry["OCGs"]])]
        policies = {"AllOn": all(states), "AnyOn": any(states), "AnyOff": not all(states), "AllOff": not any(states)}
        return not states or policies[name(entry.get("P")) or "AnyOn"]
    if view := name(resolve1(resolve1(entry.get("Usage", {})).get("View", {})).get("ViewState")):
        return view != "OFF" and not listed("OFF")
    return listed("ON") if name(layers.get("BaseState")) == "OFF" else not listed("OFF")
