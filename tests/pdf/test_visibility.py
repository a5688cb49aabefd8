import pytest
from PIL import Image
from pypdf.annotations import FreeText, Highlight, Rectangle
from pypdf.generic import ArrayObject, DictionaryObject, FloatObject, NameObject, NumberObject

from paaltoets import pdf
from paaltoets.model import Box
from tests.pdf.making import TABLE, edited, made, page_of, paste, read, table, texts, word, words

CELL = (405, 681, 28, 12)  # around 1184
CORNERS = (405, 681, 433, 693)
WITHOUT = [line.replace(" 1184", "") for line in TABLE]


def box(canvas, grey, place=CELL):
    canvas.saveState()
    canvas.setFillGray(grey)
    canvas.rect(*place, stroke=0, fill=1)
    canvas.restoreState()


def white(canvas):
    canvas.setFillGray(1)


def unpainted(canvas):
    canvas.addLiteral("3 Tr")


def transparent(canvas):
    canvas.setFillAlpha(0)


def clipped(canvas):
    path = canvas.beginPath()
    path.rect(0, 0, 50, 50)
    canvas.clipPath(path, stroke=0)


def off_the_page(canvas):
    canvas.translate(400, 0)


def on_its_own_colour(canvas):
    box(canvas, 0.5, (300, 500, 200, 40))
    canvas.setFillGray(0.5)


@pytest.mark.parametrize("hide", [white, unpainted, transparent, clipped, off_the_page, on_its_own_colour])
def test_text_that_does_not_show_is_not_read(hide):
    def draw(canvas):
        table(canvas)
        hide(canvas)
        canvas.drawString(380, 515, "999")

    assert texts(page_of(draw)) == TABLE


def test_a_layer_that_is_switched_off_is_not_read():
    def draw(canvas):
        table(canvas)
        canvas.addLiteral("/OC /Old BDC BT /F1 10 Tf 100 500 Td (999) Tj ET EMC")

    def switch_off(writer):
        layer = writer._add_object(DictionaryObject({NameObject("/Type"): NameObject("/OCG")}))
        default = DictionaryObject({NameObject("/OFF"): ArrayObject([layer])})
        layers = {NameObject("/OCGs"): ArrayObject([layer]), NameObject("/D"): default}
        writer.root_object[NameObject("/OCProperties")] = DictionaryObject(layers)
        writer.pages[0]["/Resources"][NameObject("/Properties")] = DictionaryObject({NameObject("/Old"): layer})

    assert texts(read(edited(made(draw), switch_off))[0]) == TABLE


def test_a_cell_shows_only_what_fits_in_it():
    def draw(canvas):
        path = canvas.beginPath()
        path.rect(100, 690, 41, 30)
        canvas.clipPath(path, stroke=0)
        canvas.drawString(100, 700, "Zandlaag 12345")

    assert texts(page_of(draw)) == ["Zandlaag"]


@pytest.mark.parametrize("new", ["1074", "984", "1184"])
@pytest.mark.parametrize("cover", ["box", "image", "stroke"])
def test_a_value_that_was_painted_over(cover, new):
    def draw(canvas):
        table(canvas)
        if cover == "box":
            box(canvas, 1)
        elif cover == "image":
            paste(canvas, Image.new("L", (20, 10), 250), *CELL)
        else:
            canvas.addLiteral("q 1 G 12 w 405 687 m 433 687 l S Q")
        canvas.drawRightString(430, 684, new)

    page = page_of(draw)
    assert texts(page) == [line.replace("1184", new) for line in TABLE]
    assert {(word.text, word.covers) for word in words(page) if word.covers} == {(new, "1184")} - {("1184", "1184")}


def test_what_lets_the_text_through_hides_nothing():
    def draw(canvas):
        table(canvas)
        paste(canvas, Image.new("RGBA", (20, 10), (0, 0, 0, 0)), 80, 640, 400, 30)
        canvas.setFillColorRGB(1, 1, 0, alpha=0.4)
        canvas.rect(*CELL, stroke=0, fill=1)

    mark = Highlight(
        rect=(80, 665, 440, 678), quad_points=ArrayObject(map(FloatObject, [80, 678, 440, 678, 80, 665, 440, 665]))
    )
    assert texts(read(edited(made(draw), lambda writer: writer.add_annotation(0, mark)))[0]) == TABLE


@pytest.mark.parametrize("how", ["over", "under", "image", "labelled", "whitened"])
def test_redacted_text_appears_nowhere(how):
    def draw(canvas):
        if how == "under":
            box(canvas, 0)
        table(canvas)
        if how == "image":
            paste(canvas, Image.new("L", (20, 10), 0), *CELL)
        elif how != "under":
            box(canvas, 0)
        if how == "whitened":
            box(canvas, 1)
        if how in ("labelled", "whitened"):
            canvas.setFillGray(how == "labelled")
            canvas.drawString(408, 684, "weg")

    page = page_of(draw)
    assert "1184" not in repr(page)
    assert [line.removesuffix(" weg") for line in texts(page)] == WITHOUT


@pytest.mark.parametrize("kind", ["/Square", "/Redact"])
def test_text_under_a_redacting_annotation_appears_nowhere(kind):
    annotation = Rectangle(rect=CORNERS, interior_color="000000")
    annotation[NameObject("/Subtype")] = NameObject(kind)
    data = edited(made(table), lambda writer: writer.add_annotation(0, annotation))
    assert texts(read(data)[0]) == WITHOUT
    with pdf.open_pdf(data) as file:
        assert file.image(1, Box(408, 151, 430, 159)).convert("L").getextrema()[1] < 30


def test_white_text_on_a_dark_band_is_read():
    def draw(canvas):
        box(canvas, 0.1, (80, 640, 400, 80))
        canvas.setFillGray(1)
        table(canvas)

    assert texts(page_of(draw)) == TABLE


def test_a_typed_note_on_a_white_annotation_covers_the_value():
    def annotate(writer):
        writer.add_annotation(0, Rectangle(rect=(403, 679, 435, 695), interior_color="ffffff"))
        writer.add_annotation(0, FreeText(text="1074", rect=(408, 682, 432, 693)))
        hidden = FreeText(text="999", rect=(100, 400, 200, 420))
        hidden[NameObject("/F")] = NumberObject(2)
        writer.add_annotation(0, hidden)

    (page,) = read(edited(made(table), annotate))
    assert texts(page) == [line.replace("1184", "1074") for line in TABLE]
    assert word(page, "1074").covers == "1184"


@pytest.mark.parametrize("has_appearance", [True, False])
def test_a_filled_form_field_is_read(has_appearance):
    def draw(canvas):
        canvas.drawString(100, 700, "Paalpuntniveau")
        canvas.acroForm.textfield(name="tip", value="-16,50", x=200, y=695, width=80, height=16, fontSize=10)

    def strip(writer):
        if not has_appearance:
            del writer.pages[0]["/Annots"][0].get_object()["/AP"]

    assert texts(read(edited(made(draw), strip))[0]) == ["Paalpuntniveau -16,50"]


@pytest.mark.parametrize(("angle", "grey", "alpha"), [(45, 0.8, 1), (30, 0, 1), (0, 0.85, 1), (0, 0, 0.15)])
@pytest.mark.parametrize("on_top", [True, False])
def test_a_watermark_is_left_out(angle, grey, alpha, on_top):
    def mark(canvas):
        canvas.saveState()
        canvas.translate(150, 660 - 2 * angle)
        canvas.rotate(angle)
        canvas.setFillColorRGB(grey, grey, grey, alpha)
        canvas.setFont("Helvetica-Bold", 60)
        canvas.drawString(0, 0, "CONCEPT 2")
        canvas.restoreState()

    page = page_of(lambda canvas: [draw(canvas) for draw in ((table, mark) if on_top else (mark, table))])
    assert (texts(page), page.turned) == (TABLE, ())


def test_the_pages_that_still_hold_blacked_out_text_are_told():
    def dark_band(canvas):
        box(canvas, 0.1, (80, 640, 400, 80))
        canvas.setFillGray(1)
        table(canvas)

    def scan_with_hidden_layer(canvas):
        paste(canvas, Image.new("L", (20, 10), 0), *CELL)
        unpainted(canvas)
        table(canvas)

    def over(canvas):
        table(canvas)
        box(canvas, 0)

    def really_removed(canvas):
        table(canvas, top=400)
        box(canvas, 0)

    mark = Rectangle(rect=CORNERS)
    mark[NameObject("/Subtype")] = NameObject("/Redact")
    data = made(table, table, dark_band, over, really_removed, scan_with_hidden_layer)
    with pdf.open_pdf(edited(data, lambda writer: writer.add_annotation(0, mark))) as file:
        assert pdf.blacked_out_pages(file) == [1, 4, 6]


@pytest.mark.parametrize("hide", [transparent, unpainted, white])
def test_text_that_repeats_an_invisible_copy_is_read(hide):
    def draw(canvas):
        canvas.saveState()
        hide(canvas)
        canvas.drawString(100, 700, "1184")
        canvas.restoreState()
        canvas.drawString(100, 700, "1184")

    assert texts(page_of(draw)) == ["1184"]
