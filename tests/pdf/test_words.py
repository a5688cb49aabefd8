import io
import random

import pdfplumber
import pytest
from fpdf import FPDF

from paaltoets.pdf.characters import UNKNOWN, character
from tests.pdf.making import ROWS, SANS, TABLE, made, page_of, read, table, texts, word, words, write


def sub(text):
    return text, 6.5, -2


def sup(text):
    return text, 6.5, 3.8


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (["R", sub("c;d"), " = 5"], "Rc;d = 5"),
        (["R", 1.8, sub("c;d")], "Rc;d"),
        (["R ", sub("c;d")], "Rc;d"),
        (["q", sub("c; I; gem")], "qc;I;gem"),
        (["R", ("b", 10, -3)], "Rb"),
        (["F", sub("r;α"), ("t1", 4.5, -3.8), sub(";d")], "Fr;αt1;d"),
        (["D", sub("eq"), -8.1, sup("2"), 4, "/d", sup("2")], "D²eq/d²"),
        (["kN/m", sup("2"), " en kN/m", sup("1")], "kN/m² en kN/m¹"),
        (["(kN/m", sup("3"), ")"], "(kN/m³)"),
        (["5·10", sup("-3")], "5·10⁻³"),
        (["π/4 · 0,3", sup("2"), " = 0,07"], "π/4 · 0,3² = 0,07"),
        (["30", sup("o")], "30°"),
        (["2", sup("e"), " laag"], "2e laag"),
        (["σ", 0.5, "'", sub("v")], "σ'v"),
        (["12", 3, sub("34")], "12 34"),
        (["1\u00a0184 en 1\u2009184"], "1 184 en 1 184"),
        (["– 0,65 en −7"], "– 0,65 en −7"),
        (["pro\ufb01el"], "profiel"),
        (["coe", -5.6, "¨", 0.6, "fficient"], "coëfficient"),
    ],
)
def test_a_line_reads_as_it_is_printed(parts, expected):
    page = page_of(lambda canvas: write(canvas, 100, 700, *parts))
    assert texts(page) == [expected]
    assert all(len(word.edges) == len(word.text) and not word.mark for word in words(page))


@pytest.mark.parametrize(
    ("parts", "rest", "mark"),
    [
        (["877", sup("1)")], "877", "1)"),
        (["877", sup("2")], "877", "2"),
        (["10", sup("3")], "10", "3"),
        (["877", 2, sup("a)")], "877", "a)"),
        (["877", sup("*")], "877", "*"),
        (["877*"], "877", "*"),
        (["877¹⁾"], "877", "¹⁾"),
        (["Paalpunt", sup("2")], "Paalpunt", "2"),
        (["F", sub("nk;d"), sup("*")], "Fnk;d", "*"),
        (["kN/m", sup("2"), 2, sup("1)")], "kN/m²", "1)"),
        ([sup("1)"), " Zwaar heiwerk"], "Zwaar heiwerk", "1)"),
    ],
)
def test_a_footnote_mark_is_a_word_of_its_own(parts, rest, mark):
    page = page_of(lambda canvas: write(canvas, 100, 700, *parts))
    assert texts(page) == [rest]
    assert [word.text for word in words(page) if word.mark] == [mark]


def test_subscripts_stay_on_their_line_in_tight_print():
    def draw(canvas):
        write(canvas, 100, 700, "R", sub("b;cal"), " = 316")
        write(canvas, 100, 689.5, "R", sub("s;cal"), " m", sup("2"), " = 76")

    assert texts(page_of(draw)) == ["Rb;cal = 316", "Rs;cal m² = 76"]


def test_glyphs_drawn_one_by_one_in_any_order():
    def draw(canvas):
        glyphs = [
            (90 + 70 * column + canvas.stringWidth(cell[:index]), 700 - 12 * line, char)
            for line, row in enumerate(ROWS)
            for column, cell in enumerate(row)
            for index, char in enumerate(cell)
        ]
        for glyph in random.Random(1).sample(glyphs, len(glyphs)):
            canvas.drawString(*glyph)

    assert texts(page_of(draw)) == TABLE


@pytest.mark.parametrize(("dx", "dy"), [(0, 0), (0.25, 0), (0.4, 0.4), (1.2, -1.2), (0, 0.8)])
def test_text_struck_twice_is_bold_and_read_once(dx, dy):
    def draw(canvas):
        table(canvas)
        canvas.translate(dx, dy)
        table(canvas)

    page = page_of(draw)
    assert texts(page) == TABLE
    assert word(page, "1184").bold


def test_bold_by_backspacing_keeps_double_digits():
    def draw(canvas):
        canvas.addLiteral("BT /F1 10 Tf 100 700 Td [" + "".join(f"({c}) 456 ({c}) 100 " for c in "1100") + "] TJ ET")

    assert texts(page_of(draw)) == ["1100"]


@pytest.mark.parametrize("spacing", [-0.5, 1.2, 2.5])
def test_letter_spacing_makes_no_words(spacing):
    page = page_of(lambda canvas: canvas.drawString(60, 700, "Paalpunt 1184 -16,50 1 2", charSpace=spacing))
    assert texts(page) == ["Paalpunt 1184 -16,50 1 2"]


def test_cells_that_nearly_touch_part_at_their_rule_only():
    def draw(canvas):
        canvas.drawRightString(199.5, 700, "1184")
        canvas.drawString(200.5, 700, "495")
        canvas.drawCentredString(200, 680, "1007")
        canvas.line(200, 670, 200, 712)

    assert texts(page_of(draw)) == ["1184 495", "1007"]


def test_blocks_side_by_side_neither_tear_nor_chain_rows():
    def draw(canvas):
        for index in range(12):
            canvas.drawString(60, 700 - 11 * index, f"a{index}")
            canvas.drawString(120, 700.6 - 11 * index, f"b{index}")
            canvas.drawString(300, 698 - 12.3 * index, f"c{index}")
            canvas.drawString(400, 695 - 13.1 * index, f"d{index}")

    lines = [line.split() for line in texts(page_of(draw))]
    assert [line[:2] for line in lines if line[0][0] in "ab"] == [[f"a{i}", f"b{i}"] for i in range(12)]
    assert all(len({text[0] for text in line}) == len(line) for line in lines)
    assert lines[0] == ["a0", "b0", "c0"]


def test_a_monospaced_print_out_keeps_its_columns():
    def draw(canvas):
        canvas.setFont("Courier-Bold", 10)
        canvas.drawString(100, 700, "  1 Zand   -17.90  0.36")

    page = page_of(draw)
    assert texts(page) == ["1 Zand -17.90 0.36"]
    assert word(page, "0.36").edges == (214, 220, 226, 232)  # Courier advances 0.6 of its size
    assert word(page, "0.36").bold


def test_places_agree_with_pdfplumber():
    data = made(table)
    with pdfplumber.open(io.BytesIO(data)) as other:
        expected = other.pages[0].extract_words()
    for ours, theirs in zip(words(read(data)[0]), expected, strict=True):
        assert ours.text == theirs["text"]
        assert ours.box == pytest.approx([theirs[side] for side in ("x0", "top", "x1", "bottom")], abs=0.3)


def test_another_producer():
    document = FPDF(unit="pt")
    document.add_font("sans", fname=SANS)
    document.add_page()
    document.set_font("sans", size=10)
    document.write_html("<p>α<sub>p</sub> = 0,7 en γ = 18 kN/m<sup>3</sup></p>", font_family="sans")
    assert texts(read(bytes(document.output()))[0]) == ["αp = 0,7 en γ = 18 kN/m³"]


def test_a_soft_hyphen_and_a_hyphen_at_the_end_of_a_line_are_dashes():
    def draw(canvas):
        canvas.addLiteral(r"BT /F1 10 Tf 100 700 Td (\25517,00 paal-) Tj 0 -12 Td (punt) Tj ET")

    assert texts(page_of(draw)) == ["-17,00 paal-", "punt"]


def test_the_glyphs_count_and_not_the_text_that_claims_to_replace_them():
    def draw(canvas):
        canvas.addLiteral("/Span <</ActualText (904)>> BDC BT /F1 10 Tf 100 700 Td (1074) Tj ET EMC")

    assert texts(page_of(draw)) == ["1074"]


@pytest.mark.parametrize(
    ("code", "font", "expected"),
    [
        (ord("a"), "Symbol", "α"),
        (ord("x"), "DAAAAA+OpenSymbol", "ξ"),
        (0xF067, "SymbolMT", "γ"),
        (0xF0A3, "SymbolMT", "≤"),
        (0xF0D7, "SymbolMT", "⋅"),
        (0xF0E5, "SymbolMT", "∑"),
        (ord("a"), "SegoeUISymbol", "a"),
        (0x1D6FC, "CambriaMath", "α"),
        (0xF0A7, "Wingdings", "•"),
        (0xE04B, "Arial", UNKNOWN),
    ],
)
def test_characters(code, font, expected):
    assert character(code, font) == expected


def test_a_ligature_that_is_spelt_out_beside_its_glyph():
    def draw(canvas):
        canvas.setFont("Sans", 10)
        x = 60.0
        for glyphs, spelt in (("groepse", None), ("\ufb00", "ff"), ("ect", None)):
            canvas.addLiteral(f"/Span <</ActualText ({spelt})>> BDC" if spelt else "")
            canvas.drawString(x, 700, glyphs)
            canvas.addLiteral("EMC" if spelt else "")
            x += canvas.stringWidth(glyphs, "Sans", 10)

    assert texts(page_of(draw)) == ["groepseffect"]
