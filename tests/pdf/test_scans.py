import re
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader

from paaltoets import pdf, second_core
from paaltoets.model import Box
from paaltoets.pdf.ocr import numbers
from paaltoets.pdf.ocr.engine import Letter
from tests.pdf.making import (
    HEIGHT,
    ROWS,
    TABLE,
    WIDTH,
    grid,
    made,
    outlined,
    paste,
    picture,
    prose,
    read,
    remapped,
    scan,
    table,
    texts,
    word,
    words,
    write,
)

AROUND_TABLE = Box(80, 125, 440, 200)


def ruled(canvas):
    table(canvas)
    grid(canvas)


def in_sans(canvas):
    canvas.setFont("Sans", 10)
    table(canvas)


@pytest.mark.parametrize("turn", [1.2, -4, 90.8, 179, 270])
def test_a_skewed_or_turned_scan(turn):
    with pdf.open_pdf(scan(ruled, turn)) as file:
        document = pdf.read_text(file)
        steps = []
        (page,) = pdf.read_scans(file, document, "auto", progress=lambda _, *step: steps.append(step)).pages
        crop = np.asarray(file.image(1, page.displayed(word(page, "1184").box), dpi=200).convert("L"))
    assert (document.pages[0].kind, page.kind, steps[-1]) == ("unread", "ocr", (1, 1))
    assert texts(page) == TABLE
    assert not any(word.doubtful for word in words(page))
    assert (len(page.rules), len(page.merged)) == (11, 1)
    assert np.ptp([line.words[-1].box.x1 for line in page.lines]) < 2.5
    assert word(page, "1184").size == pytest.approx(10, abs=1)
    assert 0.08 < (crop < 128).mean() < 0.4


def test_symbols_units_marks_and_a_dark_band_on_a_scan():
    def draw(canvas):
        write(canvas, 100, 700, "R", ("c;d", 7, -2), 40, "q", ("b;max", 7, -2), 40, "α", ("p", 7, -2), " = 0,70")
        write(canvas, 100, 680, "Gewicht 18,0 kN/m", ("3", 7, 3.5), 40, "877", ("1)", 7, 3.5))
        write(canvas, 100, 660, "Maaiveld", 40, "-", 40, "- 0,65", 40, "Ø 273")
        canvas.rect(90, 620, 300, 20, fill=1)
        canvas.setFillGray(1)
        write(canvas, 100, 626, "Negatieve kleef 130")
        canvas.setFillGray(0)
        write(canvas, 100, 609.5, "Rekenwaarde 1184", font="Helvetica-Bold")

    (page,) = read(scan(draw, 0.5), "all")
    expected = ["Rc;d qb;max αp = 0,70", "Gewicht 18,0 kN/m³ 877", "Maaiveld - - 0,65 Ø 273", "Negatieve kleef 130"]
    assert texts(page) == [*expected, "Rekenwaarde 1184"]


@pytest.mark.parametrize("slip", [("877", "377"), ("-7,25", "7,25"), ("11,6", "116")])
@pytest.mark.parametrize("every_time", [False, True])
def test_a_number_is_doubted_when_a_reading_or_the_ink_disagrees(monkeypatch, slip, every_time):
    from paaltoets.pdf.ocr import reader

    def slipping(recognise):
        def recognised(*arguments):
            readings = recognise(*arguments)
            for letters in readings:
                if "".join(letter.char for letter in letters) == slip[0]:
                    letters[:] = [Letter(char, letters[0].x, 0.99) for char in slip[1]]
            return readings

        return recognised

    monkeypatch.setattr(reader, "recognise", slipping(reader.recognise))
    if every_time and slip[0] != "877":  # a lost minus or comma is still in the ink
        monkeypatch.setattr(numbers, "recognise", slipping(numbers.recognise))
    (page,) = read(
        made(lambda canvas: paste(canvas, picture(table, AROUND_TABLE), 0, 0, 360, 75), size=(360, 75)), "all"
    )
    assert [word.text in slip for word in words(page) if word.doubtful] == [True]


def test_a_number_whose_comma_has_faded_is_doubted():
    def draw(canvas):
        table(canvas)
        canvas.setFillGray(1)
        canvas.rect(351.8, 649, 2.5, 6, stroke=0, fill=1)

    (page,) = read(scan(draw), "all")
    assert "".join(word.text for word in words(page) if word.doubtful) in ("93", "9,3")


@pytest.mark.parametrize(
    "code_of", [lambda code: 0xE000 + code, lambda code: 33 + code * 37 % 94], ids=["private use", "garbage"]
)
def test_a_font_with_a_useless_unicode_map(code_of):
    data = remapped(made(in_sans), code_of)
    assert [(page.kind, page.lines) for page in read(data)] == [("unread", ())]
    assert texts(read(data, "auto", found_elsewhere=True)[0]) == TABLE


def test_a_minus_that_the_font_does_not_name_is_known_by_its_shape():
    (page,) = read(remapped(made(in_sans), lambda code: 0xE001 if code == ord("-") else code))
    assert (page.kind, texts(page)) == ("text", TABLE)


def test_only_the_table_is_in_a_font_without_a_map():
    def draw(canvas):
        prose(canvas, top=500, lines=4)
        in_sans(canvas)

    data = remapped(made(draw), lambda code: 0xE000 + code)
    (before,), (after,) = read(data), read(data, "auto", found_elsewhere=True)
    assert (before.kind, len(before.unread)) == ("text", 20)
    assert (after.kind, after.unread, texts(after)) == ("text", (), TABLE + texts(before)[4:])


def test_text_drawn_as_outlines():
    def draw(canvas):
        for line, row in enumerate(ROWS):
            for column, cell in enumerate(row):
                outlined(canvas, 90 + 70 * column, 700 - 16 * line, cell)

    assert texts(read(made(draw), "auto")[0]) == TABLE


def test_another_programs_ocr_layer_is_not_trusted_and_a_stamp_is_kept():
    def draw(canvas):
        paste(canvas, picture(table))
        canvas.drawString(60, 60, "Ingekomen 12 maart")
        canvas.addLiteral("BT 3 Tr /F1 10 Tf 408 684 Td (7184) Tj ET")

    data = made(draw)
    assert [(page.kind, texts(page)) for page in read(data)] == [("unread", ["Ingekomen 12 maart"])]
    assert texts(read(data, "auto", found_elsewhere=True)[0]) == [*TABLE, "Ingekomen 12 maart"]


def test_a_table_pasted_as_a_picture_in_a_text_page():
    def draw(canvas):
        prose(canvas, lines=6)
        paste(canvas, picture(ruled, AROUND_TABLE, dpi=150), 100, 500, 360, 75)

    data = made(draw)
    (before,), (after,) = read(data), read(data, "auto", found_elsewhere=True)
    assert (before.kind, before.pictures) == ("text", (Box(100, 267, 460, 342),))
    assert (after.kind, after.pictures, texts(after)) == ("text", (), texts(before) + TABLE)
    assert [line.words[0].ocr for line in after.lines] == [False] * 6 + [True] * 4
    assert after.displayed(word(after, "1184").box) == pytest.approx((427.8, 293, 450, 303), abs=1.5)


def photograph(canvas):
    grain = Image.fromarray(np.random.default_rng(2).integers(0, 256, (60, 45), dtype=np.uint8))
    paste(canvas, grain.resize((900, 1200), Image.Resampling.BICUBIC).filter(ImageFilter.GaussianBlur(4)))


def plot(canvas):
    canvas.setLineWidth(0.3)
    canvas.grid(range(100, 501, 40), range(120, 761, 40))
    for step in range(11):
        canvas.drawCentredString(100 + 40 * step, 768, str(2 * step))
    for step in range(17):
        canvas.drawRightString(92, 757 - 40 * step, str(-step))
    canvas.setLineWidth(1)
    xs = 250 + np.random.default_rng(3).normal(0, 6, 320).cumsum()
    canvas.lines([(xs[i], 760 - 2 * i, xs[i + 1], 758 - 2 * i) for i in range(319)])


def bullets(canvas):
    for index in range(8):
        canvas.drawString(60, 700 - 14 * index, f"{index + 1}.")
        canvas.drawString(85, 700 - 14 * index, "de palen worden geheid tot in de eerste zandlaag")


def parameters(canvas):
    prose(canvas, lines=10)
    for index, (label, value) in enumerate([("Paalpunt", "-16,5"), ("Schacht", "320"), ("Draagvermogen", "877")]):
        canvas.drawString(60, 600 - 14 * index, label)
        canvas.drawString(220, 600 - 14 * index, value)


def last_row(canvas):
    for column, cell in enumerate(ROWS[-1]):
        canvas.drawString(90 + 70 * column, 760, cell)


@pytest.mark.parametrize(
    ("draw", "turn", "worth"),
    [
        (prose, 1, False),
        (prose, 90, False),
        (bullets, 0, False),
        (photograph, 0, False),
        (plot, 0.6, False),
        (table, -2, True),
        (ruled, 91, True),
        (parameters, 0.5, True),
        (last_row, 0, True),
    ],
)
def test_only_what_plainly_holds_no_table_is_skipped(monkeypatch, draw, turn, worth):
    monkeypatch.setattr("paaltoets.pdf.ocr.reader.read_picture", lambda *_: None)
    assert read(scan(draw, turn), "auto", found_elsewhere=True)[0].kind == ("unread" if worth else "skipped")


@pytest.mark.parametrize(("mode", "found_elsewhere"), [("all", True), ("auto", False)])
def test_prose_is_read_when_asked_or_when_nothing_else_was_found(mode, found_elsewhere):
    (page,) = read(scan(lambda canvas: prose(canvas, lines=1)), mode, found_elsewhere)
    assert re.fullmatch("De palen worden geheid .* goed draagt.", *texts(page))


def test_an_empty_scan_is_blank_and_a_photograph_gives_no_words():
    assert read(scan(lambda canvas: None), "all")[0].kind == "blank"
    assert read(scan(photograph), "all")[0].lines == ()


def test_nothing_to_do_gives_the_same_document():
    for data, mode in [(made(table), "all"), (scan(table), "never")]:
        with pdf.open_pdf(data) as file:
            document = pdf.read_text(file)
            assert pdf.read_scans(file, document, mode) is document


@pytest.mark.skipif(second_core.cores() < 2, reason="this machine has one core")
def test_the_second_core_can_take_the_glance(monkeypatch):
    data = made(table, lambda canvas: canvas.drawImage(ImageReader(picture(prose)), 0, 0, WIDTH, HEIGHT))
    with pdf.open_pdf(data) as file, second_core.engaged():
        document = pdf.read_text(file)
        glances = pdf.glance_ahead(file, document, "auto")
        second_core.later(int)()  # waits for the other process
        monkeypatch.setattr("paaltoets.pdf.scans._worth_reading", None)
        pages = pdf.read_scans(file, document, "auto", found_elsewhere=True, glances=glances).pages
    assert [page.kind for page in pages] == ["text", "skipped"]


def test_skipping_loads_no_slow_library(tmp_path):
    (tmp_path / "prose.pdf").write_bytes(scan(prose))
    script = (
        "import sys; from paaltoets import pdf; file = pdf.open_pdf(sys.argv[1]);"
        "page, = pdf.read_scans(file, pdf.read_text(file), 'auto', found_elsewhere=True).pages;"
        "print(page.kind, *{'rapidocr', 'onnxruntime', 'camelot', 'pdfplumber'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", script, tmp_path / "prose.pdf"], capture_output=True, text=True)
    assert (run.stdout.split(), run.stderr) == (["skipped"], "")


def stippled(canvas):
    for x, y, radius in np.random.default_rng(4).uniform((30, 30, 1), (565, 810, 3), (4000, 3)).tolist():
        canvas.circle(x, y, radius, stroke=0, fill=1)


def pile_plan(canvas):
    for column in range(20):
        canvas.line(60 + 50 * column, 40, 60 + 50 * column, 800)
        for row in range(15):
            canvas.rect(57 + 50 * column, 57 + 50 * row, 6, 6)
            canvas.drawString(66 + 50 * column, 64 + 50 * row, str(1 + column + 20 * row))


def large_table(canvas):
    stippled(canvas)
    canvas.translate(600, 0)
    ruled(canvas)


@pytest.mark.parametrize(
    ("draw", "size", "worth"),
    [(stippled, (595, 842), False), (pile_plan, (1191, 842), False), (large_table, (1191, 842), True)],
)
def test_a_dense_drawing_is_skipped_unless_it_has_a_table(monkeypatch, draw, size, worth):
    monkeypatch.setattr("paaltoets.pdf.ocr.reader.read_picture", lambda *_: None)
    with pdf.open_pdf(made(draw, size=size)) as file:
        data = made(lambda canvas: paste(canvas, file.image(1, dpi=150).convert("L"), 0, 0, *size), size=size)
    assert read(data, "auto", found_elsewhere=True)[0].kind == ("unread" if worth else "skipped")


def test_a_drawing_behind_a_table_leaves_it_a_text_page():
    faded = picture(plot, dpi=100).point(lambda grey: 128 + grey // 2)
    (page,) = read(made(lambda canvas: (paste(canvas, faded), table(canvas))), "auto", found_elsewhere=True)
    assert (page.kind, texts(page), page.unread) == ("text", TABLE, ())
