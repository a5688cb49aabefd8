"""Opening a PDF: refusals, limits, page pictures and attachments."""

import ctypes
import hashlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any, Self

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image, ImageDraw

from paaltoets import second_core
from paaltoets.model import Box, InputError, Source, Text
from paaltoets.pdf import annotations, second_parser
from paaltoets.pdf.geometry import area, common
from paaltoets.pdf.native import LOCK, Sheet, wide_string
from paaltoets.pdf.second_parser import Details

MAX_BYTES = 500_000_000
MAX_PAGES = 2_000
MAX_ATTACHMENT = 50_000_000
MAX_ATTACHED = 200_000_000  # all attachments together
_MOST_SHARED = 50_000_000  # the second core is sent the whole file with each call

_MISSING = Text("{name} bestaat niet.", "{name} does not exist.")
_FOLDER = Text("{name} is een map, geen PDF-bestand.", "{name} is a folder, not a PDF file.")
_UNREADABLE = Text("{name} kan niet worden gelezen: {reason}.", "{name} cannot be read: {reason}.")
_EMPTY = Text("{name} is leeg (0 bytes).", "{name} is empty (0 bytes).")
_NO_PDF = Text("{name} is geen PDF-bestand.", "{name} is not a PDF file.")
_CUT_OFF = Text(
    "{name} is afgebroken: het einde van het bestand ontbreekt. Download of kopieer het opnieuw.",
    "{name} is cut off: the end of the file is missing. Download or copy it again.",
)
_DAMAGED = Text(
    "{name} is beschadigd en kan niet als PDF worden geopend.", "{name} is damaged and cannot be opened as a PDF."
)
_LOCKED = Text(
    "{name} is beveiligd met een wachtwoord; geef dat op (--password).",
    "{name} is locked with a password; supply it (--password).",
)
_WRONG_PASSWORD = Text("Het wachtwoord voor {name} is onjuist.", "The password for {name} is wrong.")
_PROTECTED = Text(
    "{name} is beveiligd met een certificaat of rechtenbeheer; vraag om een onbeveiligde kopie.",
    "{name} is protected by a certificate or rights management; ask for an unprotected copy.",
)
_TOO_LARGE = Text("{name} is groter dan de limiet van {limit} MB.", "{name} is larger than the limit of {limit} MB.")
_TOO_LONG = Text(
    "{name} heeft {pages} pagina's; de limiet is {limit}.", "{name} has {pages} pages; the limit is {limit}."
)
_NO_PAGE = Text("{name} heeft geen pagina {page}.", "{name} has no page {page}.")
_BAD_PAGE = Text("Pagina {page} van {name} is beschadigd.", "Page {page} of {name} is damaged.")


class PasswordError(InputError):
    """The file is locked, and the password is missing or wrong."""


class PdfFile:
    """An open PDF. It is held in memory, so the file on disk is not locked and may change."""

    def __init__(self, data: bytes, password: str | None, name: str) -> None:
        self.data = data
        self.password = password or None
        self._name = name
        with LOCK:
            self._document = self._load()
            pages = len(self._document)
        if pages > MAX_PAGES:
            self.close()
            raise InputError(_TOO_LONG.format(name=name, pages=pages, limit=MAX_PAGES))
        self.source = Source(name, hashlib.sha256(data).hexdigest(), pages)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        """For the second core, which opens a copy of its own."""
        return PdfFile, (self.data, self.password, self._name)

    @property
    def can_be_shared(self) -> bool:
        return second_core.is_engaged() and len(self.data) <= _MOST_SHARED

    def close(self) -> None:
        with LOCK:
            self._document.close()

    def image(self, page: int, box: Box | None = None, dpi: float = 110) -> Image.Image:
        """The page as displayed, or the part of it in `box`. Past the pixel cap the resolution is lowered."""
        with self.sheet(page) as sheet:
            part = common(Box(*box), sheet.box) if box else sheet.box
            if not area(part):
                return Image.new("RGB", (1, 1), "white")
            image, to_pixels = sheet.render(part, dpi)
            for redaction in sheet.redactions:
                ImageDraw.Draw(image).rectangle(to_pixels.box(*redaction), fill="black")
            return image

    def attachments(self) -> list[tuple[str, bytes]]:
        """The name and content of each attached file. One that is past the size limits comes without content."""
        found: list[tuple[str, bytes]] = []
        room = MAX_ATTACHED
        with LOCK:
            for handle in self._attached():
                size = ctypes.c_ulong()
                content = b""
                readable = room > 0 and raw.FPDFAttachment_GetFile(handle, None, 0, size)
                if readable and size.value <= min(room, MAX_ATTACHMENT):
                    buffer = ctypes.create_string_buffer(size.value)
                    raw.FPDFAttachment_GetFile(handle, buffer, size.value, size)
                    content = buffer.raw
                room -= size.value
                name = wide_string(raw.FPDFAttachment_GetName, handle).replace("\\", "/").rpartition("/")[2]
                if (name, content) not in found:
                    found.append((name, content))
        return found

    @contextmanager
    def sheet(self, number: int, document: Any = None) -> Iterator[Sheet]:
        """A page, open for the length of the block; from `document` when that is a `scratch` copy."""
        if not 1 <= number <= self.source.pages:
            raise InputError(_NO_PAGE.format(name=self._name, page=number))
        with LOCK:
            try:
                page = (self._document if document is None else document)[number - 1]
            except pdfium.PdfiumError:
                raise InputError(_BAD_PAGE.format(name=self._name, page=number)) from None
            with closing(page):
                sheet = Sheet.of(page, self._units.get(number, 1.0))
                yield annotations.settled(sheet, lambda index: self._details.get((number, index), Details()))

    @contextmanager
    def scratch(self) -> Iterator[Any]:
        """A second copy of the document, which reading may alter."""
        with LOCK:
            document = self._load()
        try:
            yield document
        finally:
            with LOCK:
                document.close()

    def _load(self) -> Any:
        try:
            document = pdfium.PdfDocument(self.data, password=self.password)
        except pdfium.PdfiumError as error:
            if error.err_code == raw.FPDF_ERR_PASSWORD and self.password:
                self.password = None  # a password meant for other files does not lock one that needs none
                with suppress(InputError):
                    return self._load()
                raise PasswordError(_WRONG_PASSWORD.format(name=self._name)) from None
            if error.err_code == raw.FPDF_ERR_PASSWORD:
                raise PasswordError(_LOCKED.format(name=self._name)) from None
            cause = _PROTECTED if error.err_code == raw.FPDF_ERR_SECURITY else _DAMAGED
            raise InputError(cause.format(name=self._name)) from None
        if document.get_formtype() == raw.FORMTYPE_ACRO_FORM:
            document.init_forms()
            raw.FPDF_RemoveFormFieldHighlight(document.formenv)
        return document

    @cached_property
    def _units(self) -> dict[int, float]:
        """pdfium ignores /UserUnit. It can hide in an object stream, but then the page has no ordinary size."""
        sizes = (raw.FS_SIZEF() for _ in range(self.source.pages))
        odd = (
            raw.FPDF_GetPageSizeByIndexF(self._document, index, size) and not 500 < max(size.width, size.height) < 3500
            for index, size in enumerate(sizes)
        )
        if b"/UserUnit" in self.data or (b"/ObjStm" in self.data and any(odd)):
            return second_parser.user_units(self.data, self.password)
        return {}

    @cached_property
    def _details(self) -> dict[tuple[int, int], Details]:
        return second_parser.annotation_details(self.data, self.password)

    def _attached(self) -> Iterator[Any]:
        for index in range(raw.FPDFDoc_GetAttachmentCount(self._document)):
            if handle := raw.FPDFDoc_GetAttachment(self._document, index):
                yield handle
        if b"/FileAttachment" not in self.data and b"/ObjStm" not in self.data:
            return  # opening a page parses all of it
        for number in range(1, self.source.pages + 1):
            with suppress(InputError), self.sheet(number) as sheet:
                yield from annotations.attached(sheet)


def open_pdf(source: str | PathLike[str] | bytes, password: str | None = None, name: str | None = None) -> PdfFile:
    """Open a file, or its bytes. Raises InputError, with one line that names the cause, when it cannot be used."""
    if isinstance(source, bytes):
        data, name = source, name or "document.pdf"
    else:
        path = Path(source)
        data, name = _read(path, name or str(path)), name or path.name
    if not data:
        raise InputError(_EMPTY.format(name=name))
    if len(data) > MAX_BYTES:
        raise InputError(_TOO_LARGE.format(name=name, limit=MAX_BYTES // 10**6))
    if b"%PDF-" not in data[:1030]:
        raise InputError(_NO_PDF.format(name=name))
    # pdfium would open what is left of a cut-off file, or an earlier revision of it, without a word.
    end = data.rfind(b"%%EOF")
    if end < 0 or data.find(b" obj", end) >= 0:
        raise InputError(_CUT_OFF.format(name=name))
    return PdfFile(data, password, name)


def _read(path: Path, name: str) -> bytes:
    try:
        if path.is_dir():
            raise InputError(_FOLDER.format(name=name))
        if path.stat().st_size > MAX_BYTES:
            raise InputError(_TOO_LARGE.format(name=name, limit=MAX_BYTES // 10**6))
        if not path.is_file():
            raise InputError(_NO_PDF.format(name=name))
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise InputError(_MISSING.format(name=name)) from None
    except PermissionError:
        reason = Text("geen toegang, of in gebruik door een ander programma", "no access, or in use by another program")
        raise InputError(_UNREADABLE.format(name=name, reason=reason)) from None
    except OSError as error:
        raise InputError(_UNREADABLE.format(name=name, reason=error.strerror or type(error).__name__)) from None
