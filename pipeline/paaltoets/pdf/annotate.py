"""A copy of a report with ordinary highlights and comments, which any PDF viewer shows and lists."""

import io
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.errors import PyPdfError
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

from paaltoets.model import Box, InputError, Text
from paaltoets.pdf.geometry import around

Colour = tuple[float, float, float]
Corners = list[tuple[float, float]]

_PADDING = 1.5
_NOTE_SIZE = 20.0
_TAG_SIZE, _TAG_HEIGHT = 7.0, 10.0
_UNPRINTABLE = 14.0  # points along the edge of the paper
_PRINTED = 4  # the annotation flag


@dataclass(frozen=True, slots=True)
class Comment:
    """`box` is on the page as displayed; without one the comment is a note in the margin."""

    page: int
    box: Box | None
    subject: str
    text: str
    author: str
    colour: Colour
    # Viewers quote the text under a highlight, redacted or not. So only what was read as one visible number gets
    # a highlight, and a larger stretch gets a frame.
    highlight: bool = True
    tag: str = ""  # printed in the right margin, since a printer leaves out the text of a comment


def annotate(pdf: bytes, comments: Iterable[Comment], password: str | None = None) -> bytes:
    """The copy of a report that needs a password needs the same password."""
    try:
        # Some producers put a log before the header, which viewers skip and pypdf would take for the header.
        reader = PdfReader(io.BytesIO(pdf[max(pdf.find(b"%PDF-"), 0) :]))
        locked = reader.is_encrypted and not reader.decrypt("")
        if locked and not reader.decrypt(password or ""):
            raise InputError(Text("De PDF vraagt om een wachtwoord.", "The PDF needs its password."))
        writer = PdfWriter(clone_from=reader)
        writer.pdf_header = max(reader.pdf_header, "%PDF-1.7" if locked else "%PDF-1.4")
        notes: Counter[int] = Counter()
        tags: defaultdict[int, list[tuple[float, str]]] = defaultdict(list)
        for comment in comments:
            page = writer.pages[comment.page - 1]
            if comment.box is None:
                top = 12 + notes[comment.page] * (_NOTE_SIZE + 4)
                notes[comment.page] += 1
                annotation = _note(_corners(page, Box(8, top, 8 + _NOTE_SIZE, top + _NOTE_SIZE)))
            else:
                x0, top, x1, bottom = comment.box
                corners = _corners(page, Box(x0 - _PADDING, top - _PADDING, x1 + _PADDING, bottom + _PADDING))
                annotation = _mark(writer, corners, comment)
            if not isinstance(page.get("/Annots", ArrayObject()).get_object(), ArrayObject):
                del page["/Annots"]
            writer.add_annotation(page, _dictionary(**annotation, **_words(comment)))
            middle = top + _NOTE_SIZE / 2 if comment.box is None else comment.box.y
            if comment.tag and (row := _free_row(tags[comment.page], middle, comment.tag)) is not None:
                writer.add_annotation(page, _tag(writer, page, row, comment))
        if locked:
            writer.encrypt(password or "", algorithm="AES-256")
        output = io.BytesIO()
        writer.write(output)
    except (PyPdfError, IndexError, KeyError, ValueError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(
            Text(
                "De PDF is zo beschadigd dat er geen opmerkingen in gezet kunnen worden.",
                "The PDF is too damaged to take comments.",
            )
        ) from error
    return output.getvalue()


def _visible(page: PageObject) -> tuple[float, float, float, float]:
    crop, media = (
        around([(float(b[0]), float(b[1])), (float(b[2]), float(b[3]))]) for b in (page.cropbox, page.mediabox)
    )
    left, bottom = max(crop[0], media[0]), max(crop[1], media[1])
    right, top = min(crop[2], media[2]), min(crop[3], media[3])
    return media if left >= right or bottom >= top else (left, bottom, right, top)


def _corners(page: PageObject, box: Box) -> Corners:
    """Top left, top right, bottom left and bottom right as displayed, in the page's own coordinates."""
    left, bottom, right, top = _visible(page)
    turn, unit = int(page.rotation) % 360, float(page.user_unit) or 1.0

    def place(x: float, y: float) -> tuple[float, float]:
        x, y = x / unit, y / unit
        turned = {90: (left + y, bottom + x), 180: (right - x, bottom + y), 270: (right - y, top - x)}
        return turned.get(turn, (left + x, top - y))

    return [place(x, y) for y in (box.top, box.bottom) for x in (box.x0, box.x1)]


def _note(corners: Corners) -> dict[str, PdfObject]:
    return {"Subtype": NameObject("/Text"), "Name": NameObject("/Comment"), "Rect": _numbers(around(corners))}


def _mark(writer: PdfWriter, corners: Corners, comment: Comment) -> dict[str, PdfObject]:
    """With its own appearance, since not every viewer or printer draws one for itself."""
    left, bottom, right, top = bounds = around(corners)
    colour = " ".join(f"{part:.3f}" for part in comment.colour)
    outline = f"{left + 0.75:.2f} {bottom + 0.75:.2f} {right - left - 1.5:.2f} {top - bottom - 1.5:.2f} re"
    entries = _drawn(writer, bounds, f"{colour} rg {colour} RG 1.5 w {outline} {'B' if comment.highlight else 'S'}")
    if not comment.highlight:
        return {**entries, "Subtype": NameObject("/Square")}
    quad = _numbers(coordinate for corner in corners for coordinate in corner)
    return {**entries, "Subtype": NameObject("/Highlight"), "QuadPoints": quad}


def _free_row(taken: list[tuple[float, str]], middle: float, tag: str) -> float | None:
    """The height for a tag, below those in its way; None when the same tag stands there already."""
    for row, other in sorted(taken):
        if abs(row - middle) < _TAG_HEIGHT:
            if other == tag:
                return None
            middle = row + _TAG_HEIGHT
    taken.append((middle, tag))
    return middle


def _tag(writer: PdfWriter, page: PageObject, middle: float, comment: Comment) -> DictionaryObject:
    left, bottom, right, top = _visible(page)
    edge = (top - bottom if page.rotation % 180 else right - left) * (float(page.user_unit) or 1.0) - _UNPRINTABLE
    width = 0.55 * _TAG_SIZE * len(comment.tag) + 4
    corners = _corners(page, Box(edge - width, middle - _TAG_HEIGHT / 2, edge, middle + _TAG_HEIGHT / 2))
    (up_x, up_y), _, (x, y), (along_x, along_y) = corners
    upright = ((along_x - x) / width, (along_y - y) / width, (up_x - x) / _TAG_HEIGHT, (up_y - y) / _TAG_HEIGHT, x, y)
    matrix, colour = (" ".join(f"{part:.4f}" for part in parts) for parts in (upright, comment.colour))
    text = comment.tag.encode("cp1252", "replace").hex()
    drawing = (
        f"{matrix} cm {colour} rg 0 0 {width:.2f} {_TAG_HEIGHT} re f 0 g BT /Tag {_TAG_SIZE} Tf 2 2.6 Td <{text}> Tj ET"
    )
    entries = _words(replace(comment, text=comment.tag)) | _drawn(writer, around(corners), drawing)
    return _dictionary(**entries, Subtype=NameObject("/Stamp"))


def _drawn(writer: PdfWriter, bounds: tuple[float, float, float, float], drawing: str) -> dict[str, PdfObject]:
    """An appearance that lets the page show through."""
    names = {"Type": "Font", "Subtype": "Type1", "BaseFont": "Helvetica", "Encoding": "WinAnsiEncoding"}
    font = _dictionary(**{key: NameObject(f"/{name}") for key, name in names.items()})
    blend = _dictionary(Blend=_dictionary(BM=NameObject("/Multiply")))
    appearance = DecodedStreamObject()
    appearance.set_data(f"/Blend gs {drawing}".encode())
    appearance.update(
        _dictionary(
            Type=NameObject("/XObject"),
            Subtype=NameObject("/Form"),
            BBox=_numbers(bounds),
            Resources=_dictionary(ExtGState=blend, Font=_dictionary(Tag=font)),
        )
    )
    # pypdf has no public way to add a stream, which must be an indirect object.
    return {"Rect": _numbers(bounds), "AP": _dictionary(N=writer._add_object(appearance))}


def _words(comment: Comment) -> dict[str, PdfObject]:
    return {
        "Type": NameObject("/Annot"),
        "Contents": TextStringObject(comment.text),
        "Subj": TextStringObject(comment.subject),
        "T": TextStringObject(comment.author),
        "M": TextStringObject(datetime.now(UTC).strftime("D:%Y%m%d%H%M%SZ")),
        "C": _numbers(comment.colour),
        "F": NumberObject(_PRINTED),
    }


def _numbers(numbers: Iterable[float]) -> ArrayObject:
    return ArrayObject(FloatObject(round(number, 3)) for number in numbers)


def _dictionary(**entries: PdfObject) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{name}"): entry for name, entry in entries.items()})
