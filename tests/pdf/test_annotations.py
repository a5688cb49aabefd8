import pytest
from pypdf.generic import NameObject

from paaltoets import pdf
from paaltoets.model import Box
from tests.pdf.making import TABLE, annotated, annotation, edited, made, plain, read, table, texts

COVER = "1 g 0 0 30 14 re f 0 g BT /Helv 10 Tf 8 4 Td (999) Tj ET"


def in_sans(canvas):
    canvas.setFont("Sans", 10)
    table(canvas)


@pytest.mark.parametrize("inherited", [["/Resources"], ["/Resources", "/MediaBox", "/Rotate"]])
def test_a_highlight_keeps_what_the_page_inherits(inherited):
    def inherit(writer):
        page = writer.pages[0].rotate(90)
        for key in inherited:
            page["/Parent"][NameObject(key)] = page.pop(key)
        annotation(writer, "Highlight", (5, 5, 25, 15), QuadPoints=[5, 15, 25, 15, 5, 5, 25, 5])
        annotation(writer, "Stamp", (403, 680, 433, 694), COVER)

    (page,) = read(edited(made(in_sans), inherit))
    assert (page.width, texts(page)) == (842, [line.replace("1184", "999") for line in TABLE])


@pytest.mark.parametrize(
    ("condition", "shows"),
    [
        (lambda on, off: on, True),
        (lambda on, off: off, False),
        (lambda on, off: {"Type": "/OCMD", "OCGs": off}, False),
        (lambda on, off: {"Type": "/OCMD", "OCGs": [on, off]}, True),
        (lambda on, off: {"Type": "/OCMD", "OCGs": [on, off], "P": "/AllOn"}, False),
        (lambda on, off: {"Type": "/OCMD", "VE": ["/And", on, ["/Not", off]]}, True),
    ],
)
@pytest.mark.parametrize("by_default", ["/ON", "/OFF"])
def test_an_annotation_counts_only_when_its_layer_is_on(condition, shows, by_default):
    def layered(writer):
        on, off = (writer._add_object(plain({"Type": "/OCG", "Name": name})) for name in ("aan", "uit"))
        default = {"OFF": [off]} if by_default == "/ON" else {"BaseState": "/OFF", "ON": [on]}
        writer.root_object[NameObject("/OCProperties")] = plain({"OCGs": [on, off], "D": default})
        annotation(writer, "Stamp", (403, 680, 433, 694), COVER, OC=condition(on, off))

    data = edited(made(table), layered)
    assert texts(read(data)[0])[1].endswith("999" if shows else "1184")
    with pdf.open_pdf(data) as file, pdf.open_pdf(made(table)) as original:
        assert (file.image(1) != original.image(1)) == shows


def test_a_redaction_removes_only_what_it_marks():
    quads = [100, 693, 152, 693, 100, 681, 152, 681, 415, 661, 433, 661, 415, 649, 433, 649]
    data = annotated(table, ("Redact", (100, 649, 433, 693)), QuadPoints=quads)
    assert texts(read(data)[0]) == [TABLE[0], "-16,50 1 11,6 1184", TABLE[2], "DKM-3 -19,00 0 9,3"]
    with pdf.open_pdf(data) as file:
        assert file.image(1, Box(408, 151, 430, 159)).convert("L").getextrema()[1] > 200
