"""The texts, paths and images of a page in drawing order, placed as displayed."""

import ctypes
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

import pypdfium2.raw as raw

from paaltoets.model import Box, Point
from paaltoets.pdf import native
from paaltoets.pdf.annotations import Note
from paaltoets.pdf.geometry import Matrix, area, around, common, grown
from paaltoets.pdf.native import Colour, Sheet, float_at, floats, int_at, ints

_BOLD = re.compile(r"bold|black|heavy|demi|cmbx|[-,]bd\b", re.IGNORECASE)
_FORCE_BOLD = 1 << 18
_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_BEZIER_STEPS = (0.25, 0.5, 0.75, 1.0)


@dataclass(frozen=True, slots=True, eq=False)
class Font:
    name: str
    bold: bool
    letters: dict[int, str] = field(default_factory=dict)  # the codes whose first glyph bore out its character
    misfits: set[str] = field(default_factory=set)  # the characters whose first glyph had another height


@dataclass(slots=True, eq=False)
class TextObject:
    handle: int
    order: int
    box: Box
    font: Font
    size: float
    angle: float  # of the baseline, in degrees clockwise
    colour: Colour
    bold: bool
    painted: bool
    clip: Box
    uncertain: bool  # clipped, in a layer or in a form: only drawing it tells whether it shows
    note: Note | None  # the annotation that it is part of


@dataclass(slots=True, eq=False)
class Path:
    order: int
    box: Box
    parts: list[list[Point]]  # a closed part ends where it starts
    fill: Colour | None
    stroke: Colour | None
    width: float
    dashed: bool
    clip: Box
    note: Note | None
    masked: bool  # filled through a mask or a blend, so its shape says nothing of what shows


@dataclass(slots=True)
class Picture:
    order: int
    box: Box
    shading: bool
    note: Note | None


@dataclass(slots=True)
class Content:
    texts: dict[int, TextObject] = field(default_factory=dict)
    paths: list[Path] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)


@lru_cache(maxsize=256)
def lightness(colour: Colour) -> float:
    """From 0 for black to 1 for white, as the colour shows on white paper."""
    red, green, blue, alpha = colour
    return 1 - (1 - (0.299 * red + 0.587 * green + 0.114 * blue) / 255) * alpha / 255


def content_of(sheet: Sheet, notes: list[Note]) -> Content:
    walk = _Walk(sheet.annotations, notes)
    page = native.address(sheet.page.raw)
    box = sheet.box
    for index in range(native.page_count(page)):
        walk.visit(native.page_object(page, index), sheet.to_display, box, False)
    return walk.content


class _Walk:
    def __init__(self, annotations: int, notes: list[Note]) -> None:
        self.content = Content()
        self.fonts: dict[int, Font] = {}
        self.clips: dict[int, tuple[Box, bool]] = {}
        self.marks: dict[int, bool] = {}
        self.order = 0
        self.annotations, self.notes = annotations, notes
        self.note: Note | None = None

    def visit(self, handle: int, outer: Matrix, clip: Box, in_form: bool) -> None:
        self.order += 1
        kind = native.object_type(handle)
        native.object_bounds(handle, *float_at[:4])
        box = outer.box(*floats[:4])
        clip, shaped = self.clip(handle, outer, clip)
        native.object_matrix(handle, float_at[0])
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            self.text(handle, box, outer, clip, in_form or shaped or common(box, grown(clip, 0.5)) != box)
            return
        matrix = Matrix(*floats[:]).then(outer)
        if kind == raw.FPDF_PAGEOBJ_FORM:
            for index in range(native.form_count(handle)):
                part = native.form_object(handle, index)
                if handle == self.annotations:
                    native.object_bounds(part, *float_at[:4])
                    self.note = _note_at(matrix.box(*floats[:4]), self.notes)
                self.visit(part, matrix, clip, in_form=True)
        elif not area(common(grown(box, 0.1), clip)):
            return
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            self.path(handle, common(box, clip), matrix, clip)
        else:
            shading = kind == raw.FPDF_PAGEOBJ_SHADING
            self.content.pictures.append(Picture(self.order, common(box, clip), shading, self.note))

    def clip(self, handle: int, outer: Matrix, clip: Box) -> tuple[Box, bool]:
        """The box that the object is clipped to, and whether the clip has another shape than that box."""
        path = native.object_clip(handle)
        shaped = False
        for index in range(native.clip_count(path) if path else 0):
            first = native.clip_segment(path, index, 0)  # objects under one clip share its points
            if first and first not in self.clips:
                points = []
                for step in range(native.clip_length(path, index)):
                    native.segment_point(native.clip_segment(path, index, step), float_at[0], float_at[1])
                    points.append((floats[0], floats[1]))
                self.clips[first] = around(points), len(points) > 5
            if first:
                bounds, is_shaped = self.clips[first]
                clip, shaped = common(clip, outer.box(*bounds)), shaped or is_shaped
        return clip, shaped

    def text(self, handle: int, box: Box, outer: Matrix, clip: Box, uncertain: bool) -> None:
        """With the object's matrix in `floats`."""
        native.text_size(handle, float_at[4])
        size, angle = _size_and_angle(outer, *floats[:5])
        mode = native.text_mode(handle)
        colour = _colour(native.stroke_colour if mode == raw.FPDF_TEXTRENDERMODE_STROKE else native.fill_colour, handle)
        font = self.font(native.text_font(handle))
        bold = font.bold or mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
        painted = mode not in _UNPAINTED
        uncertain = self.in_layer(handle) or uncertain or bool(native.object_transparent(handle))
        self.content.texts[handle] = TextObject(
            handle,
            self.order,
            box,
            font,
            size,
            angle,
            colour,
            bold,
            painted,
            clip,
            uncertain,
            self.note,
        )

    def in_layer(self, handle: int) -> bool:
        layered = False
        for index in range(native.mark_count(handle)):
            mark = native.object_mark(handle, index)  # the texts of one paragraph share it
            if mark not in self.marks:
                self.marks[mark] = _is_layer(handle, mark)
            layered |= self.marks[mark]
        return layered

    def font(self, handle: int) -> Font:
        if handle not in self.fonts:
            buffer = ctypes.create_string_buffer(256)
            native.font_name(handle, ctypes.addressof(buffer), len(buffer))
            name = buffer.value.decode("latin-1")
            forced = max(native.font_flags(handle), 0) & _FORCE_BOLD
            self.fonts[handle] = Font(name, bool(forced or _BOLD.search(name)))
        return self.fonts[handle]

    def path(self, handle: int, box: Box, matrix: Matrix, clip: Box) -> None:
        native.path_mode(handle, int_at[0], int_at[1])
        filled, stroked = ints[0], ints[1]
        fill = _colour(native.fill_colour, handle) if filled else None
        stroke = _colour(native.stroke_colour, handle) if stroked else None
        width, dashed = 0.0, False
        if stroked:
            native.stroke_width(handle, float_at[0])
            width, dashed = floats[0] * matrix.scale, native.dash_count(handle) > 0
        if filled or stroked:
            parts = _parts(handle, matrix)
            masked = bool(fill and fill[3] == 255 and not self.note and native.object_transparent(handle))
            self.content.paths.append(
                Path(self.order, box, parts, fill, stroke, width, dashed, clip, self.note, masked)
            )


@lru_cache(maxsize=256)
def _size_and_angle(outer: Matrix, a: float, b: float, c: float, d: float, nominal: float) -> tuple[float, float]:
    matrix = Matrix(a, b, c, d).then(outer)
    along = math.hypot(matrix.a, matrix.b)
    angle = math.degrees(math.atan2(matrix.b, matrix.a)) + (180 if nominal < 0 else 0)
    return abs(nominal) * matrix.scale**2 / along if along else 0, round(angle, 1) % 360


def _note_at(drawn: Box, notes: list[Note]) -> Note | None:
    """The annotation whose rectangle fits closest around what was drawn."""
    drawn = grown(drawn, 1)
    return max(
        notes, key=lambda note: area(common(grown(note.box, 1), drawn)) / area(drawn.union(note.box)), default=None
    )


def _colour(getter: Callable[..., int], handle: int) -> Colour:
    return (ints[0], ints[1], ints[2], ints[3]) if getter(handle, *int_at) else (0, 0, 0, 255)


def _is_layer(handle: int, at: int) -> bool:
    """Whether a mark is optional content. Also strips /ActualText, which pdfium would give instead of the glyphs."""
    mark, length = ctypes.cast(at, raw.FPDF_PAGEOBJECTMARK), ctypes.c_ulong()
    name, buffer = (ctypes.c_ushort * 4)(), (ctypes.c_ushort * 4)()
    raw.FPDFPageObjMark_GetName(mark, name, ctypes.sizeof(name), length)
    if raw.FPDFPageObjMark_GetParamStringValue(mark, b"ActualText", buffer, ctypes.sizeof(buffer), length):
        spelt = bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")
        if not spelt or re.search(r"\d", spelt):  # a few letters name a ligature or a sign, and are needed
            raw.FPDFPageObjMark_RemoveParam(ctypes.cast(handle, raw.FPDF_PAGEOBJECT), mark, b"ActualText")
    return name[:3] == [*b"OC\0"]


def _parts(handle: int, matrix: Matrix) -> list[list[Point]]:
    a, b, c, d, e, f = matrix
    parts: list[list[Point]] = []
    controls: list[Point] = []
    for index in range(native.path_count(handle)):
        segment = native.path_segment(handle, index)
        native.segment_point(segment, float_at[0], float_at[1])
        x, y = floats[0], floats[1]
        point = (a * x + c * y + e, b * x + d * y + f)
        kind = native.segment_type(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO or not parts:
            parts.append([point])
            continue
        part = parts[-1]
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            controls.append(point)
            if len(controls) == 3:
                part += _bezier(part[-1], *controls)
                controls = []
        else:
            part.append(point)
        if part[-1] != part[0] and native.segment_closes(segment):
            part.append(part[0])
    return [part for part in parts if len(part) > 1]


def _bezier(*controls: Point) -> list[Point]:
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = controls
    weights = (((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3) for t in _BEZIER_STEPS)
    return [(p * x0 + q * x1 + r * x2 + s * x3, p * y0 + q * y1 + r * y2 + s * y3) for p, q, r, s in weights]
