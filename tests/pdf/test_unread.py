"""Print that the text layer does not give, or gives wrongly."""

import pytest
from PIL import Image, ImageDraw
from pypdf.generic import DecodedStreamObject

from paaltoets.model import Box
from tests.pdf.making import (
    ROWS,
    TABLE,
    edited,
    made,
    outlined,
    page_of,
    paste,
    picture,
    plain,
    prose,
    read,
    remapped,
    table,
    texts,
    word,
    words,
    write,
)

SUM = "Rd = 1028 - 124 = 904 kN"
CELLS = {
    "cell": lambda row, column: (row, column) == (2, 4),
    "digit": lambda row, column: (row, column) == (2, 2),
    "row": lambda row, column: row == 2,
    "column": lambda row, column: row and column == 1,
}


def as_picture(canvas, x, y, text):
    image = picture(lambda other: write(other, 102, 703, text), Box(100, 130, 145, 143), dpi=150)
    paste(canvas, image, x - 2, y - 4, 45, 13)


def table_with(other_way, chosen):
    def draw(canvas):
        for row, cells in enumerate(ROWS):
            for column, cell in enumerate(cells):
                (other_way if chosen(row, column) else write)(canvas, 90 + 70 * column, 700 - 16 * row, cell)

    return draw


@pytest.mark.parametrize(
    ("how", "part"), [*((outlined, part) for part in CELLS), *((as_picture, part) for part in ("cell", "column"))]
)
def test_part_of_a_table_that_is_no_text_is_listed_and_then_read(how, part):
    data = made(table_with(how, CELLS[part]))
    (before,), (after,) = read(data), read(data, "auto", found_elsewhere=True)
    for row, cells in enumerate(ROWS):
        for column in range(len(cells)):
            listed = any(box.holds(93 + 70 * column, 139 + 16 * row) for box in before.unread)
            assert listed == bool(CELLS[part](row, column))
    assert (texts(after), after.unread, after.pictures) == (TABLE, (), ())
    assert not word(after, "1184").ocr


@pytest.mark.parametrize("rotation", [90, 180, 270])
def test_outlines_on_a_turned_page(rotation):
    data = edited(made(table_with(outlined, CELLS["row"])), lambda writer: writer.pages[0].rotate(rotation))
    assert texts(read(data, "auto")[0]) == TABLE


def test_a_number_that_is_half_text_is_read_whole():
    def draw(canvas):
        table(canvas)
        write(canvas, 100, 620, "Rd = 10")
        outlined(canvas, 100 + canvas.stringWidth("Rd = 10", "Sans", 10), 620, "74")

    assert texts(read(made(draw), "auto")[0])[-1].split()[-1] == "1074"


def test_what_ocr_cannot_read_stays_listed(monkeypatch):
    monkeypatch.setattr("paaltoets.pdf.ocr.reader.read_level", lambda *_: [])
    assert len(read(made(table_with(outlined, CELLS["cell"])), "all")[0].unread) == 1


def test_logos_bullets_ticks_signatures_and_formulas_in_symbols_are_not_listed():
    def draw(canvas):
        outlined(canvas, 450, 800, "Bureau 2000")
        table(canvas)
        for row in range(3):
            canvas.circle(70, 687 - 16 * row, 3, fill=1)
            outlined(canvas, 450, 684 - 16 * row, "✓")
        formula = picture(lambda other: write(other, 102, 703, "R = A · q + O · Δz"), Box(100, 128, 220, 145))
        paste(canvas, formula, 100, 625, 120, 17)
        signature = Image.new("L", (300, 100), 255)
        ImageDraw.Draw(signature).line([(10, 90), (60, 5), (70, 95), (120, 40), (150, 80), (290, 50)], 0, 3)
        paste(canvas, signature, 300, 600, 100, 40)

    assert page_of(draw).unread == ()


def with_sum(canvas):
    table(canvas)
    write(canvas, 100, 600, SUM)


@pytest.mark.parametrize("font", ["DejaVuSans", "CambriaMath"])
@pytest.mark.parametrize(
    "code_of",
    [
        lambda code: 0x342 + code if chr(code).isdigit() else 0x6C0 + code,
        lambda code: 0x3BC + code if chr(code).isdigit() else 0xC0 + code,
        lambda code: 0x342 + code if chr(code).isdigit() else code,
        lambda code: code - 29,
        lambda code: 33 + code * 37 % 94,
        lambda code: 0x90 + code,
        lambda code: "?",
        lambda code: " ",
        lambda code: "\u200b" if chr(code).isdigit() else code,
    ],
    ids=["Cambria", "Calibri", "digits", "Arial", "shuffled", "accented", "question marks", "spaces", "nothing"],
)
def test_a_sum_in_a_font_with_a_false_map_is_listed(code_of, font):
    (page,) = read(remapped(made(with_sum), code_of, font))
    assert page.kind == "text"
    assert all(any(box.holds(x, 239) for box in page.unread) for x in (140, 175, 210))


def test_a_sum_in_a_font_with_a_false_map_is_read():
    (page,) = read(remapped(made(with_sum), lambda code: 0x6C0 + code), "auto", found_elsewhere=True)
    assert (texts(page), page.unread) == ([*TABLE, SUM], ())


def test_many_sums_under_a_little_text_are_not_skipped():
    def draw(canvas):
        prose(canvas, top=700, lines=1)
        for row in range(12):
            write(canvas, 100, 680 - 14 * row, SUM)

    (page,) = read(remapped(made(draw), lambda code: 0x6C0 + code))
    assert page.kind == "text"
    assert all(any(box.holds(210, 159 + 14 * row) for box in page.unread) for row in range(12))


def test_a_font_of_odd_words_with_a_true_map_is_read():
    line = "zwakZandig sterkSiltig <MIME>/globs a=b&c x+y*z fooBar barBaz q[i]+1 kleiigVeen"
    assert texts(page_of(lambda canvas: write(canvas, 50, 700, line))) == [line]


@pytest.mark.parametrize("stored", "2e)ÿ\u200b")
@pytest.mark.parametrize("line", ["-16,25", "NAP -16,25 m", "1028 - 124"])
def test_a_minus_that_is_stored_as_another_character(stored, line):
    data = remapped(
        made(lambda canvas: write(canvas, 100, 700, line)), lambda code: ord(stored) if code == 45 else code
    )
    assert texts(read(data)[0]) == [line]


def test_a_sign_that_is_stored_as_a_digit_is_no_digit():
    data = remapped(made(with_sum), lambda code: ord("5") if code == ord("=") else code)
    assert texts(read(data)[0])[-1] == SUM.replace("=", "\ufffd")


@pytest.mark.parametrize("letter", [lambda code: chr(0x1D44E + code - 97), chr], ids=["italic", "plain"])
def test_equation_letters_that_are_named_twice(letter):
    data = made(lambda canvas: write(canvas, 100, 700, "q", ("net;aa", 7, -2), " = 1100"))
    (page,) = read(remapped(data, lambda code: 2 * letter(code) if chr(code).islower() else code))
    assert texts(page) == ["qnet;aa = 1100"]


def test_misnamed_ligatures():
    page = page_of(lambda canvas: write(canvas, 100, 700, "NegaƟeve NeƩo Ɵjd zeƫng heeŌ ƩF Ɵ"))
    assert texts(page) == ["Negatieve Netto tijd zetting heeft ƩF Ɵ"]
    assert all(len(word.edges) == len(word.text) for word in words(page))


def test_a_number_that_is_painted_through_a_mask_is_listed():
    def masked(writer):
        stream = DecodedStreamObject()
        stream.set_data(b"1 g BT /F1 10 Tf 408 636 Td (1074) Tj ET")
        resources = writer.pages[0]["/Resources"]
        group = {"S": "/Transparency", "CS": "/DeviceGray"}
        stream.update(plain({"Subtype": "/Form", "BBox": (0, 0, 595, 842), "Group": group}))
        stream.update(plain({"Resources": {"Font": resources["/Font"]}}))
        resources.update(
            plain({"ExtGState": {"Mask": {"SMask": {"S": "/Luminosity", "G": writer._add_object(stream)}}}})
        )

    data = made(lambda canvas: (table(canvas), canvas.addLiteral("/Mask gs 1 0 0 rg 400 632 40 14 re f")))
    assert [box.holds(420, 203) for box in read(edited(data, masked))[0].unread] == [True]


def test_a_number_that_only_clips_a_fill_is_listed():
    literal = "q BT 7 Tr /F1 10 Tf 408 636 Td (1074) Tj ET 1 0 0 rg 0 0 595 842 re f Q"
    assert [box.holds(420, 203) for box in page_of(lambda c: (table(c), c.addLiteral(literal))).unread] == [True]
