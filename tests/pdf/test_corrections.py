"""Strokes, corrections and stamps on a finished page."""

import pytest
from PIL import Image, ImageOps

from paaltoets.model import Box
from tests.pdf.making import (
    ROWS,
    TABLE,
    annotated,
    grid,
    page_of,
    paste,
    picture,
    read,
    table,
    texts,
    word,
    words,
    write,
)

CELL = (407, 681, 431, 692)  # around 1184
QUAD = [407, 692, 431, 692, 407, 681, 431, 681]
WITHOUT = [line.replace(" 1184", "") for line in TABLE]
CORRECTED = [line.replace("1184", "904") for line in TABLE]
STAMP = "0 0 .8 RG 0 0 .8 rg 1 1 118 38 re S BT /Helv 10 Tf 6 24 Td (Behoort bij besluit 12) Tj 0 -16 Td (Gezien) Tj ET"


def typed(x, y, text="904"):
    return "FreeText", (x, y - 3, x + 40, y + 10), f"BT /Helv 9 Tf 1 0 0 rg 2 3 Td ({text}) Tj ET"


def on_table(literal):
    return lambda canvas: (table(canvas), canvas.addLiteral(f"q {literal} Q"))


@pytest.mark.parametrize(
    "stroke",
    [
        "407.8 686.6 22.2 .5 re f",
        "1 0 0 RG 406 687 m 432 687 l S",
        ".4 w 408 686 m 430 686 l 408 688 m 430 688 l S",
        "406 683 m 432 692 l S",
        "406 686 m 414 689 422 685 432 688 c S",
        "407 683 m 411 692 l 415 683 l 419 692 l 423 683 l 427 692 l 431 683 l S",
        "BT /F1 10 Tf 409 684 Td 2.8 Tc (////) Tj ET",
    ],
    ids=["bar", "line", "double", "slanted", "wavy", "scribble", "slashes"],
)
def test_a_struck_number_does_not_count_and_its_stroke_is_no_rule(stroke):
    page = page_of(on_table(stroke))
    assert (texts(page), page.rules, page.unread) == (WITHOUT, (), ())


@pytest.mark.parametrize(
    ("kind", "appearance", "entries"),
    [
        ("StrikeOut", None, {"QuadPoints": QUAD}),
        ("StrikeOut", "1 0 0 RG 0 5 m 24 5 l S", {"QuadPoints": QUAD}),
        ("Line", None, {"L": [404, 686, 436, 688]}),
        ("Ink", "0 5 m 8 7 l 15 5.5 l 24 7 l S", {}),
    ],
)
def test_a_number_that_an_annotation_strikes(kind, appearance, entries):
    (page,) = read(annotated(table, (kind, CELL, appearance), **entries))
    assert (texts(page), page.unread) == (WITHOUT, ())


@pytest.mark.parametrize("ruled", [False, True])
@pytest.mark.parametrize("stroke", ["118 671 m 431 671 l S", "85 671 m 435 671 l S"])
def test_a_struck_row(stroke, ruled):
    page = page_of(lambda canvas: (on_table(stroke)(canvas), ruled and grid(canvas)))
    assert texts(page) == [*TABLE[:2], TABLE[3]]


@pytest.mark.parametrize(
    "lines",
    [
        "408 682.5 m 430 682.5 l S",
        "400 687 40 30 re S",
        "380 687 m 560 687 l S",
        "[2 2] 0 d 406 687 m 432 687 l S",
        "1 G 0.1 w 406 687 m 432 687 l S",
        " ".join(f"80 {y} m 440 {y} l S" for y in range(623, 740, 16)),
    ],
    ids=["underline", "frame", "leader", "dashed", "white", "ruled paper"],
)
def test_other_lines_strike_nothing(lines):
    assert texts(page_of(on_table(lines))) == TABLE


@pytest.mark.parametrize(
    ("before", "deleted", "after", "expected"),
    [
        ("Rd = ", "864", "904 kN", "Rd = 904 kN"),
        ("Rd = 904", "864", " kN", "Rd = 904 kN"),
        ("Rd = 1", "0", "174 kN", "Rd = 1174 kN"),
        ("NAP -", "16,50", "17,00", "NAP -17,00"),
        ("NAP ", "-", "1,20", "NAP 1,20"),
        ("de ", "oude 12 ", "nieuwe 14", "de nieuwe 14"),
    ],
)
@pytest.mark.parametrize("in_one_piece", [False, True])
def test_tracked_changes(before, deleted, after, expected, in_one_piece):
    def draw(canvas):
        write(canvas, 100, 700, *([before + deleted + after] if in_one_piece else [before, deleted, after]))
        start, width = (canvas.stringWidth(text, "Sans", 10) for text in (before, deleted))
        canvas.rect(100 + start, 702.7, width, 0.5, stroke=0, fill=1)

    assert texts(page_of(draw)) == [expected]


@pytest.mark.parametrize("place", [(436, 684), (410, 692), (409, 685), (520, 683)], ids=str)
def test_a_typed_correction_takes_the_place_of_the_struck_number(place):
    (page,) = read(annotated(table, ("StrikeOut", CELL), typed(*place)))
    assert (texts(page), page.unread) == (CORRECTED, ())
    assert word(page, "904").box.x1 == pytest.approx(430, abs=0.1)


@pytest.mark.parametrize("place", [(436, 684), (412, 692)], ids=str)
def test_a_correction_that_is_part_of_the_page(place):
    page = page_of(on_table("407 687 m 431 687 l S BT /F1 8 Tf 1 0 0 rg {} {} Td (904) Tj ET".format(*place)))
    assert (texts(page), word(page, "904").box.x1) == (CORRECTED, pytest.approx(430, abs=0.1))


@pytest.mark.parametrize(
    "remark", [("Caret", (429, 680, 435, 686)), ("Ink", (436, 680, 460, 694), "0 0 m 5 12 l 9 2 l S")]
)
def test_a_correction_that_cannot_be_read_is_listed(remark):
    (page,) = read(annotated(table, ("StrikeOut", CELL), remark, Contents="904" * (remark[0] == "Caret")), "all")
    assert texts(page) == WITHOUT
    assert [box.holds(420, 155) for box in page.unread] == [True]


@pytest.mark.parametrize("x", [385, 440], ids=["across", "beside"])
def test_the_words_of_a_stamp_stay_out_of_the_rows(x):
    (page,) = read(annotated(table, ("Stamp", (x, 660, x + 120, 700), STAMP)))
    assert (texts(page), page.unread) == (TABLE, ())


@pytest.mark.parametrize(("colour", "font"), [((0, 0, 0.8), "Helvetica"), ((0, 0, 0), "Times-Bold")])
@pytest.mark.parametrize("rise", [0, 3])
def test_a_stamp_that_is_part_of_the_page(colour, font, rise):
    def draw(canvas):
        table(canvas)
        canvas.setFillColorRGB(*colour)
        for row, line in enumerate(["Behoort bij besluit", "van 12 maart 2024"]):
            write(canvas, 390, 684 + rise - 16 * row, line, font=font)

    page = page_of(draw)
    assert (texts(page), page.unread) == (TABLE, ())


@pytest.mark.parametrize("left", [400, 418.9], ids=["whole", "half"])
@pytest.mark.parametrize("how", ["annotation", "picture"])
def test_a_number_under_an_opaque_stamp_is_listed(how, left):
    def draw(canvas):
        table(canvas)
        if how == "picture":
            paste(canvas, Image.new("RGB", (9, 9), "pink"), left, 680, 100, 15)

    stamp = "Stamp", (left, 680, left + 100, 695), "1 g 0 0 100 15 re f 0 g BT /Helv 9 Tf 40 4 Td (Gezien) Tj ET"
    (page,) = read(annotated(draw, *[stamp] * (how == "annotation")), "all")
    assert texts(page) == WITHOUT
    assert [box.holds(410, 155) and box.holds(428, 155) for box in page.unread] == [True]


def test_two_numbers_through_each_other_are_listed():
    (page,) = read(annotated(table, typed(408, 684)), "all")
    assert (texts(page), len(page.unread)) == (WITHOUT, 1)


def test_a_table_that_is_pasted_as_a_stamp_is_read():
    cells = (
        f"BT /Helv 10 Tf {70 * x} {60 - 16 * y} Td ({cell}) Tj ET"
        for y, row in enumerate(ROWS)
        for x, cell in enumerate(row)
    )
    assert texts(read(annotated(lambda canvas: None, ("Stamp", (100, 500, 450, 575), " ".join(cells))))[0]) == TABLE


@pytest.mark.parametrize(
    ("height", "expected"), [(698.7, ["Rc;d Rb;cal Fnk 12"]), (703, ["12"])], ids=["under", "through"]
)
@pytest.mark.parametrize("whole_row", [False, True])
def test_a_subscript_is_struck_only_with_its_symbol(height, expected, whole_row):
    def draw(canvas):
        for x, (symbol, script) in zip((100, 150, 200), [("R", "c;d"), ("R", "b;cal"), ("F", "nk")], strict=True):
            write(canvas, x, 700, symbol, (script, 7, -3.5))
            canvas.line(x, height, 220 if whole_row else x + 7 + canvas.stringWidth(script, "Sans", 7), height)
        write(canvas, 260, 700, "12")

    assert texts(page_of(draw)) == expected


def test_a_rule_behind_merged_cells_strikes_nothing():
    def draw(canvas):
        canvas.line(85, 703, 500, 703)
        for x in (90, 140, 190):
            canvas.addLiteral(f"q 1 g {x - 4} 690 48 26 re f Q")
            write(canvas, x, 700, "130")

    assert texts(page_of(draw)) == ["130 130 130"]


def test_a_marker_that_the_number_shows_through_strikes_nothing():
    (page,) = read(
        annotated(table, ("Ink", CELL), InkList=[[406, 687, 432, 688]], C=[0, 0.8, 0], CA=0.4, BS={"W": 2.5})
    )
    assert texts(page) == TABLE


def test_a_pale_stroke_strikes_text_of_its_own_colour():
    page = page_of(
        lambda canvas: canvas.addLiteral(
            "BT /F1 10 Tf .85 g 100 700 Td (864) Tj 0 g (904) Tj ET .85 g 100 702.7 16.7 .5 re f"
        )
    )
    assert texts(page) == ["904"]


@pytest.mark.parametrize("kind", ["Highlight", "Square"])
def test_a_mark_around_a_number_is_no_rule(kind):
    (page,) = read(annotated(table, (kind, CELL), QuadPoints=QUAD, C=[1, 0.5, 0]))
    assert (texts(page), page.rules) == (TABLE, ())


@pytest.mark.parametrize(
    ("struck", "remark", "expected"), [(True, "wordt 904", CORRECTED), (False, "zie blad 3", TABLE)]
)
def test_the_words_of_a_remark_stay_out_of_the_row(struck, remark, expected):
    (page,) = read(annotated(table, *[("StrikeOut", CELL)] * struck, typed(431, 684, remark)))
    assert (texts(page), page.unread) == (expected, ())


def test_a_struck_number_is_listed_when_a_typed_one_stands_elsewhere():
    (page,) = read(annotated(table, ("StrikeOut", CELL), typed(450, 560)))
    assert [box.holds(420, 155) for box in page.unread] == [True]


def test_a_stamp_in_the_ink_and_font_of_the_page():
    page = page_of(on_table("BT /F1 10 Tf 385 684 Td (GOEDGEKEURD) Tj ET"))
    assert (texts(page), page.unread) == (TABLE, ())


def test_a_stamp_of_numbers_only_lends_none_to_the_table():
    stamp = "BT /Helv 10 Tf 0 0 .8 rg 6 24 Td (2026 0417) Tj 0 -16 Td (12 03 2026) Tj ET"
    (page,) = read(annotated(table, ("Stamp", (385, 660, 505, 700), stamp)))
    assert {each.text for each in words(page)} < {cell for row in ROWS for cell in row}
    assert any(box.holds(420, 155) for box in page.unread)


def test_a_picture_of_a_stamp_is_not_read_in_place_of_the_numbers_under_it():
    def stamp(canvas):
        canvas.setFont("Helvetica-Bold", 13)
        canvas.drawString(392, 684, "GOEDGEKEURD")
        canvas.drawString(392, 668, "12-03-2026")

    ink = Image.new("RGBA", (278, 100), "blue")
    ink.putalpha(ImageOps.invert(picture(stamp, Box(390, 144, 490, 180))).resize(ink.size))
    page = page_of(lambda canvas: (table(canvas), paste(canvas, ink, 390, 662, 100, 36)))
    assert (texts(page), page.unread) == (TABLE, ())


@pytest.mark.parametrize(("colour", "font"), [((1, 0, 0), "Helvetica"), ((0, 0, 0), "Times-Bold")])
def test_a_stamp_on_a_page_that_is_written_glyph_by_glyph(colour, font):
    def draw(canvas):
        for index, row in enumerate(ROWS):
            for column, cell in enumerate(row):
                write(canvas, 130 + 70 * column, 700 - 16 * index, *cell, font="Helvetica")
        canvas.setFillColorRGB(*colour)
        write(canvas, 390, 685, *"GEZIEN 12-3", font=font)

    page = page_of(draw)
    assert (texts(page), page.unread) == (TABLE, ())
