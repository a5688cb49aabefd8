"""Small PDFs for the tests of the page."""

import io
import zipfile

from reportlab.pdfgen.canvas import Canvas


def small_report():
    """One header that no vocabulary knows, no ξ, and a name under a black box. Rc;d = (Rb + Rs) / 1,32 / 1,2."""
    output = io.BytesIO()
    canvas = Canvas(output)
    canvas.drawString(60, 780, "Draagkracht prefab betonpaal 250 x 250 mm, volgens NEN 9997-1")
    canvas.drawString(60, 760, "gamma t = 1,20")
    rows = (
        ("Sondering", "Paalpuntniveau", "Rb;cal", "Zwaai", "Rc;d"),
        ("", "[m NAP]", "[kN]", "[kN]", "[kN]"),
        ("S1", "-14,00", "500", "292", "500"),
        ("S1", "-14,50", "600", "350", "600"),
        ("S1", "-15,00", "700", "409", "770"),
    )
    for index, row in enumerate(rows):
        for x, text in zip((60, 150, 280, 360, 440), row, strict=True):
            canvas.drawString(x, 720 - 18 * index, text)
    canvas.drawString(60, 560, "Opdrachtgever Geheim4711")
    canvas.rect(140, 555, 90, 18, fill=1)
    canvas.save()
    return output.getvalue()


def sheet(*lines):
    """A line is a text, or the cells of a row."""
    output = io.BytesIO()
    canvas = Canvas(output, invariant=True)
    for index, line in enumerate(lines):
        for at, text in enumerate([line] if isinstance(line, str) else line):
            canvas.drawString(50 + 100 * at, 780 - 18 * index, text)
    canvas.save()
    return output.getvalue()


def advice(net="403"):
    return sheet(
        "Funderingsadvies woning Proefkade 1",
        "",
        "Draagkracht prefab betonpaal 250 x 250 mm, volgens NEN 9997-1",
        "",
        ("Sondering", "Paalpuntniveau", "Rc;d", "Fnk;d", "Rc;net;d"),
        ("", "[m NAP]", "[kN]", "[kN]", "[kN]"),
        ("S1", "-18,00", "390", "60", "330"),
        ("S1", "-18,50", "463", "60", net),
        ("S2", "-18,00", "359", "72", "287"),
        ("S2", "-18,50", "452", "72", "380"),
    )


def plan(load="395"):
    """The second group has 380 kN at S2."""
    return sheet(
        "Palenplan woning Proefkade 1",
        "Tekening P-01, schaal 1:100",
        "",
        "Renvooi palen: prefab betonpalen",
        "",
        ("Merk", "Aantal", "Afmeting", "Paalpuntniveau", "Belasting Fc;d"),
        ("", "", "[mm]", "[m NAP]", "[kN]"),
        ("A", "12", "250 x 250", "-18,00", "250"),
        ("B", "4", "250 x 250", "-18,50", load),
    )


def zipped(**files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in files.items():
            archive.writestr(f"stukken/{name}.pdf", content)
    return output.getvalue()
