import io
from contextlib import closing

import numpy as np
import pypdfium2 as pdfium
import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.generic import FloatObject, NameObject, RectangleObject
from reportlab.pdfgen.canvas import Canvas

from paaltoets.model import Box, InputError
from paaltoets.pdf import open_pdf, read_text
from paaltoets.pdf.annotate import Comment, annotate


def with_square(rotation=0, crop=None, unit=None, **encryption):
    """A page with one black square."""
    drawn = io.BytesIO()
    canvas = Canvas(drawn, pagesize=(300, 400))
    canvas.rect(90, 250, 40, 16, stroke=0, fill=1)
    canvas.save()
    writer = PdfWriter(clone_from=PdfReader(drawn))
    writer.pages[0].rotation = rotation
    if crop:
        writer.pages[0].cropbox = RectangleObject(crop)
    if unit:
        writer.pages[0][NameObject("/UserUnit")] = FloatObject(unit)
    if encryption:
        writer.encrypt(**encryption, algorithm="AES-256")
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def inked(pdf, password=None):
    """The box around all that is not white, on the page as pdfium displays it."""
    with open_pdf(pdf, password) as file:
        rows, columns = np.nonzero(np.asarray(file.image(1, dpi=72)).min(axis=2) < 200)
    return Box(float(columns.min()), float(rows.min()), float(columns.max() + 1), float(rows.max() + 1))


def comment(box, **more):
    return Comment(1, box, "Opmerking 1", "ξ3 ≠ 1,39 (zie) \\", "Toetser Ë", (1, 0.5, 0.5), **more)


@pytest.mark.parametrize("rotation", [0, 90, 180, 270, -90])
@pytest.mark.parametrize("shape", [{}, {"crop": (30, 50, 280, 330)}, {"crop": (350, 330, -20, 50)}, {"unit": 2}])
def test_the_highlight_lies_on_what_is_displayed(rotation, shape):
    pdf = with_square(rotation, **shape)
    x0, top, x1, bottom = square = inked(pdf)
    assert inked(annotate(pdf, [comment(square)])) == pytest.approx((x0 - 2, top - 2, x1 + 2, bottom + 2), abs=1)


def test_comments_are_ordinary_annotations_and_only_a_number_is_highlighted():
    box = Box(10, 10, 50, 20)
    copy = annotate(with_square(), [comment(box), comment(box, highlight=False), comment(None), comment(None)])
    notes = [note.get_object() for note in PdfReader(io.BytesIO(copy)).pages[0].annotations]
    assert [note["/Subtype"] for note in notes] == ["/Highlight", "/Square", "/Text", "/Text"]
    assert {(note["/Contents"], note["/T"]) for note in notes} == {("ξ3 ≠ 1,39 (zie) \\", "Toetser Ë")}
    assert notes[2]["/Rect"] != notes[3]["/Rect"]


def test_the_copy_of_a_locked_report_is_locked_too():
    pdf = with_square(user_password="geheim")
    with pytest.raises(InputError, match="password"):
        annotate(pdf, [], "fout")
    copy = annotate(pdf, [comment(Box(10, 10, 50, 20))], "geheim")
    assert not PdfReader(io.BytesIO(copy)).decrypt("")
    assert inked(copy, "geheim").x0 < 10


def test_an_owner_password_alone_asks_for_none():
    assert inked(annotate(with_square(user_password="", owner_password="x"), [comment(Box(10, 10, 50, 20))])).x0 < 10


def test_what_stands_before_the_header_is_dropped():
    assert inked(annotate(b"Producer 9.1: starting\n" + with_square(), [comment(Box(10, 10, 50, 20))])).x0 < 10


def test_a_damaged_file_gets_a_message():
    with pytest.raises(InputError, match="damaged"):
        annotate(b"%PDF-1.4 nothing", [comment(None)])


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_the_number_of_a_remark_is_printed_upright_beside_its_line(rotation):
    boxes = Box(10, 100, 50, 110), Box(60, 100, 90, 110), Box(100, 100, 130, 110), None
    remarks = [comment(box, tag=f"Opmerking {number}") for box, number in zip(boxes, (1, 1, 2, 3), strict=True)]
    copy = annotate(with_square(rotation), remarks)
    notes = [note.get_object() for note in PdfReader(io.BytesIO(copy)).pages[0].annotations]
    assert [note["/F"] for note in notes if note["/Subtype"] == "/Stamp"] == [4, 4, 4]  # the flag for printing
    with open_pdf(copy) as file:
        assert read_text(file).pages[0].lines == ()  # so the copy can be checked again
    with closing(pdfium.PdfDocument(copy)) as document:
        pdfium.raw.FPDFPage_Flatten(document[0], pdfium.raw.FLAT_PRINT)
        document.save(printed := io.BytesIO())
    with open_pdf(printed.getvalue()) as file:
        (page,) = read_text(file).pages
    assert page.to_display == (1, 0, 0, 1, 0, 0)
    assert [(line.text, round(line.box.y)) for line in page.lines] == [
        ("Opmerking 3", 22),
        ("Opmerking 1", 105),
        ("Opmerking 2", 115),
    ]
