"""pdfium at the level of its C API."""

import ctypes
import math
import threading
from collections.abc import Callable
from ctypes import c_double, c_float, c_int, c_uint, c_void_p
from dataclasses import dataclass
from typing import Any, NewType

import pypdfium2.raw as raw
from PIL import Image

from paaltoets.model import Box
from paaltoets.pdf.geometry import Matrix

# pdfium is not thread-safe, not even across documents.
LOCK = threading.RLock()
MAX_PIXELS = 36_000_000  # A4 at 600 dpi; a larger picture is made at a lower resolution
MAX_SIDE = 30_000

Pointer = NewType("Pointer", object)
Colour = tuple[int, int, int, int]


def _plain(function: Any, result: Any, *arguments: Any) -> Callable[..., Any]:
    """The same function with pointers as plain integers: they hash, and cost far less per object than typed ones.

    It keeps the interpreter's lock, since handing that over takes longer than the call.
    """
    return ctypes.PYFUNCTYPE(result, *arguments)(address(function))


def _per_glyph(function: Any, result: Any) -> Callable[..., Any]:
    """The same without converting arguments, at half the cost. Give it only a `pointer`, an index and slots."""
    unchecked = ctypes.PYFUNCTYPE(result)(address(function))
    unchecked.argtypes = None  # type: ignore[assignment]
    return unchecked


def pointer(at: int) -> Pointer:
    return Pointer(c_void_p.from_param(at))


def address(typed: Any) -> int:
    return ctypes.cast(typed, c_void_p).value or 0


def slots(kind: Any, count: int) -> tuple[Any, tuple[Pointer, ...]]:
    """An array for pdfium to write in, and a pointer to each element."""
    array = (kind * count)()
    return array, tuple(pointer(ctypes.addressof(array) + i * ctypes.sizeof(kind)) for i in range(count))


_P = c_void_p
char_count = _per_glyph(raw.FPDFText_CountChars, c_int)
char_code = _per_glyph(raw.FPDFText_GetUnicode, c_uint)
char_object = _per_glyph(raw.FPDFText_GetTextObject, _P)
char_origin = _per_glyph(raw.FPDFText_GetCharOrigin, c_int)
char_cell = _per_glyph(raw.FPDFText_GetLooseCharBox, c_int)
char_ink = _per_glyph(raw.FPDFText_GetCharBox, c_int)
char_generated = _per_glyph(raw.FPDFText_IsGenerated, c_int)
char_hyphen = _per_glyph(raw.FPDFText_IsHyphen, c_int)
char_unmapped = _per_glyph(raw.FPDFText_HasUnicodeMapError, c_int)
page_count = _plain(raw.FPDFPage_CountObjects, c_int, _P)
page_object = _plain(raw.FPDFPage_GetObject, _P, _P, c_int)
form_count = _plain(raw.FPDFFormObj_CountObjects, c_int, _P)
form_object = _plain(raw.FPDFFormObj_GetObject, _P, _P, ctypes.c_ulong)
object_type = _plain(raw.FPDFPageObj_GetType, c_int, _P)
object_bounds = _plain(raw.FPDFPageObj_GetBounds, c_int, _P, _P, _P, _P, _P)
object_matrix = _plain(raw.FPDFPageObj_GetMatrix, c_int, _P, _P)
set_matrix = _plain(raw.FPDFPageObj_SetMatrix, c_int, _P, _P)
object_clip = _plain(raw.FPDFPageObj_GetClipPath, _P, _P)
object_transparent = _plain(raw.FPDFPageObj_HasTransparency, c_int, _P)
set_active = _plain(raw.FPDFPageObj_SetIsActive, c_int, _P, c_int)
mark_count = _plain(raw.FPDFPageObj_CountMarks, c_int, _P)
object_mark = _plain(raw.FPDFPageObj_GetMark, _P, _P, ctypes.c_ulong)
fill_colour = _plain(raw.FPDFPageObj_GetFillColor, c_int, _P, _P, _P, _P, _P)
stroke_colour = _plain(raw.FPDFPageObj_GetStrokeColor, c_int, _P, _P, _P, _P, _P)
stroke_width = _plain(raw.FPDFPageObj_GetStrokeWidth, c_int, _P, _P)
dash_count = _plain(raw.FPDFPageObj_GetDashCount, c_int, _P)
text_font = _plain(raw.FPDFTextObj_GetFont, _P, _P)
text_size = _plain(raw.FPDFTextObj_GetFontSize, c_int, _P, _P)
text_mode = _plain(raw.FPDFTextObj_GetTextRenderMode, c_int, _P)
font_name = _plain(raw.FPDFFont_GetBaseFontName, ctypes.c_size_t, _P, _P, ctypes.c_size_t)
font_flags = _plain(raw.FPDFFont_GetFlags, c_int, _P)
path_mode = _plain(raw.FPDFPath_GetDrawMode, c_int, _P, _P, _P)
path_count = _plain(raw.FPDFPath_CountSegments, c_int, _P)
path_segment = _plain(raw.FPDFPath_GetPathSegment, _P, _P, c_int)
clip_count = _plain(raw.FPDFClipPath_CountPaths, c_int, _P)
clip_length = _plain(raw.FPDFClipPath_CountPathSegments, c_int, _P, c_int)
clip_segment = _plain(raw.FPDFClipPath_GetPathSegment, _P, _P, c_int, c_int)
segment_point = _plain(raw.FPDFPathSegment_GetPoint, c_int, _P, _P, _P)
segment_type = _plain(raw.FPDFPathSegment_GetType, c_int, _P)
segment_closes = _plain(raw.FPDFPathSegment_GetClose, c_int, _P)

# Shared by all calls, which LOCK keeps apart.
floats, float_at = slots(c_float, 6)
doubles, double_at = slots(c_double, 4)
ints, int_at = slots(c_uint, 4)


def wide_string(getter: Callable[..., int], *arguments: Any) -> str:
    """The result of a pdfium function that fills a UTF-16 buffer."""
    length = getter(*arguments, None, 0)
    buffer = (ctypes.c_ushort * (length // 2 + 1))()
    getter(*arguments, buffer, length)
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")


@dataclass(frozen=True, slots=True)
class Sheet:
    """An open page, and the map from its own coordinates to points from the top left as it is displayed."""

    page: Any
    width: float
    height: float
    to_display: Matrix
    redactions: tuple[Box, ...] = ()  # marked for redaction: viewers still show the text, but it was meant to be gone
    annotations: int = 0  # the object that they were flattened into

    @classmethod
    def of(cls, page: Any, unit: float) -> "Sheet":
        left, bottom, right, top = page.get_bbox()
        turned = {
            0: Matrix(1, 0, 0, -1, -left, top),
            90: Matrix(0, 1, 1, 0, -bottom, -left),
            180: Matrix(-1, 0, 0, 1, right, -bottom),
            270: Matrix(0, -1, -1, 0, top, right),
        }[page.get_rotation()]
        width, height = page.get_size()
        return cls(page, width * unit, height * unit, turned.then(Matrix(unit, 0, 0, unit)))

    @property
    def box(self) -> Box:
        return Box(0, 0, self.width, self.height)

    def render(self, box: Box, dpi: float) -> tuple[Image.Image, Matrix]:
        """A picture of part of the page, and the map from points to its pixels."""
        width, height = max(box.x1 - box.x0, 1e-3), max(box.bottom - box.top, 1e-3)
        scale = min(dpi / 72, math.sqrt(MAX_PIXELS / (width * height)), MAX_SIDE / max(width, height))
        size = max(1, round(width * scale)), max(1, round(height * scale))
        left, top = round(box.x0 * scale), round(box.top * scale)
        across, down = max(1, round(self.width * scale)), max(1, round(self.height * scale))
        pixels = ctypes.create_string_buffer(b"\xff" * (4 * size[0] * size[1]))
        bitmap = raw.FPDFBitmap_CreateEx(*size, raw.FPDFBitmap_BGRx, pixels, 4 * size[0])
        try:
            flags = raw.FPDF_ANNOT | raw.FPDF_RENDER_LIMITEDIMAGECACHE
            raw.FPDF_RenderPageBitmap(bitmap, self.page, -left, -top, across, down, 0, flags)
            if self.page.formenv and not self.annotations:
                raw.FPDF_FFLDraw(self.page.formenv, bitmap, self.page, -left, -top, across, down, 0, flags)
        finally:
            raw.FPDFBitmap_Destroy(bitmap)
        image = Image.frombytes("RGB", size, memoryview(pixels).cast("B"), "raw", "BGRX")
        return image, Matrix(across / self.width, 0, 0, down / self.height, -left, -top)
