import math
from itertools import pairwise

import numpy as np
import pytest
from pypdf.generic import FloatObject, NameObject, RectangleObject

from paaltoets import pdf
from paaltoets.model import Box
from tests.pdf.making import TABLE, edited, grid, made, page_of, paste, picture, prose, read, table, texts, word

MERGED = pytest.approx(Box(85, 162, 155, 194), abs=1.5)


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("drawn", [0, 90, 180, 270, 1.5])
def test_a_page_in_any_direction_reads_the_same_and_leads_back_to_its_ink(rotate, drawn):
    def draw(canvas):
        canvas.translate(450, 450)
        canvas.rotate(drawn)
        canvas.translate(-300, -600)
        canvas.setFillColorRGB(1, 0, 0)
        canvas.drawString(100, 600, "555")
        canvas.setFillGray(0)
        table(canvas)
        grid(canvas)

    def turn(writer):
        writer.pages[0].rotate(rotate).cropbox = RectangleObject((60, 110, 800, 780))

    with pdf.open_pdf(edited(made(draw, size=(900, 900)), turn)) as file:
        (page,) = pdf.read_text(file).pages
        pixels = np.asarray(file.image(1, dpi=72)).astype(int)
    assert texts(page) == [*TABLE, "555"]
    assert (len(page.rules), len(page.merged)) == (11, 1)
    assert (page.height, page.width) == pixels.shape[:2]
    ys, xs = np.nonzero(pixels[..., 0] - pixels[..., 1] > 80)
    place = page.displayed(word(page, "555").box)
    assert (place.x, place.y) == pytest.approx((xs.mean(), ys.mean()), abs=2)


def test_user_unit():
    def halve(writer):
        writer.pages[0].scale_by(0.5)
        writer.pages[0][NameObject("/UserUnit")] = FloatObject(2)

    (page,), (plain,) = read(edited(made(table), halve)), read(made(table))
    assert (page.width, page.height, word(page, "1184").size) == (595, 842, 10)
    assert word(page, "1184").box == pytest.approx(word(plain, "1184").box, abs=0.05)


def test_text_in_a_scaled_form():
    def draw(canvas):
        canvas.beginForm("sheet")
        canvas.setFont("Helvetica", 10)
        table(canvas)
        grid(canvas)
        canvas.endForm()
        canvas.scale(0.5, 0.5)
        canvas.doForm("sheet")

    page = page_of(draw)
    assert (texts(page), word(page, "1184").size, word(page, "1184").box.x1) == (TABLE, 5, 215)
    assert page.merged == (Box(42.5, 502, 77.5, 518),)


def test_text_at_a_right_angle_is_kept_apart():
    def draw(canvas):
        table(canvas)
        canvas.rotate(90)
        canvas.drawString(640, -60, "Diepte in m")

    page = page_of(draw)
    assert texts(page) == TABLE
    assert [word.text for word in page.turned] == ["Diepte", "in", "m"]
    assert page.turned[0].box == pytest.approx((52, 173.1, 62, 202), abs=0.1)


def test_a_table_on_its_side_under_upright_prose_is_listed_as_not_read():
    def draw(canvas):
        prose(canvas)
        canvas.rotate(90)
        canvas.translate(-80, -900)
        table(canvas)

    assert len(page_of(draw).pictures) == 1


def middle(box):
    return round(box.x), round(box.y)


@pytest.mark.parametrize("style", ["lines", "bars", "cells", "fills"])
def test_rules_and_merged_cells_however_they_are_drawn(style):
    def draw(canvas):
        cells = [(85 + 70 * c, 696 - 16 * r, 70, 16) for c in range(5) for r in range(4) if c or r < 2]
        for index, (x, y, width, height) in enumerate([*cells, (85, 648, 70, 32)] if style != "lines" else []):
            if style == "bars":
                for bar in [(x, y, width, 0), (x, y + height, width, 0), (x, y, 0, height), (x + width, y, 0, height)]:
                    canvas.rect(bar[0] - 0.25, bar[1] - 0.25, bar[2] + 0.5, bar[3] + 0.5, stroke=0, fill=1)
            else:
                canvas.setFillGray(0.8 + index % 3 / 20)
                canvas.rect(x, y, width, height, stroke=style == "cells", fill=style == "fills")
        if style == "lines":
            grid(canvas)
        canvas.setFillGray(0)
        table(canvas)

    page = page_of(draw)
    across = {Box(155 if row == 3 else 85, 130 + 16 * row, 435, 130 + 16 * row) for row in range(5)}
    down = {Box(85 + 70 * column, 130, 85 + 70 * column, 194) for column in range(6)}
    assert np.allclose(sorted(page.rules, key=middle), sorted(across | down, key=middle), atol=0.3)
    assert (list(page.merged), page.curves) == ([MERGED], ())


def test_a_grid_that_is_an_image_under_real_text_needs_camelot():
    def draw(canvas):
        paste(canvas, picture(grid))
        table(canvas)

    page = page_of(draw)
    assert (page.kind, texts(page), page.pictures) == ("text", TABLE, ())
    assert (len(page.rules), list(page.merged)) == (11, [MERGED])


def test_a_drawing_gives_all_its_strokes():
    points = [(200 + 50 * math.sin(step), 700 - 5 * step) for step in range(60)]

    def draw(canvas):
        canvas.line(100, 700, 102, 700)
        canvas.setStrokeColorRGB(0, 0, 1)
        canvas.setDash(2, 2)
        for start, end in pairwise(points):
            canvas.line(*start, *end)

    tick, *pieces = page_of(draw).curves
    assert tick.points == ((100, 142), (102, 142)) and not tick.dashed
    assert np.allclose([piece.points[0] for piece in pieces], [(x, 842 - y) for x, y in points[:-1]], atol=0.01)
    assert {(piece.colour, piece.dashed) for piece in pieces} == {((0, 0, 255), True)}


def test_letter_paper_is_no_scan_and_a_logo_no_picture():
    def paper(canvas):
        canvas.drawString(60, 800, "Adviesbureau voor geotechniek")

    def draw(canvas):
        paste(canvas, picture(paper))
        table(canvas)

    def logo(canvas):
        paste(canvas, picture(table), 500, 780, 60, 40)
        table(canvas)

    assert [(page.kind, page.pictures) for page in read(made(draw, logo))] == [("text", ())] * 2
