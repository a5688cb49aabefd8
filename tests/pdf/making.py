"""Small PDFs for the tests of the pdf package."""

import io
from pathlib import Path

import matplotlib
import numpy as np
import pypdf
from matplotlib.textpath import TextPath
from PIL import Image, ImageFilter
from pypdf import generic
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from paaltoets import pdf

WIDTH, HEIGHT = 595, 842
SANS = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"
pdfmetrics.registerFont(TTFont("Sans", SANS))

ROWS = [
    ["Sondering", "Paalpunt", "Lagen", "Conus", "Netto"],
    ["DKM-1", "-16,50", "1", "11,6", "1184"],
    ["DKM-2", "-7,25", "7", "0,4", "877"],
    ["DKM-3", "-19,00", "0", "9,3", "61"],
]
TABLE = [" ".join(row) for row in ROWS]
PROSE = "De palen worden geheid tot in de eerste zandlaag, die op het hele terrein is aangetroffen en goed draagt."


def made(*pages, size=(WIDTH, HEIGHT), **options):
    """A PDF with a page for each drawing function."""
    out = io.BytesIO()
    canvas = Canvas(out, pagesize=size, **options)
    for draw in pages:
        canvas.setFont("Helvetica", 10)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def edited(data, change):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(data))
    change(writer)
    out = io.BytesIO()
    writer.write(out)
    return out.getvalue()


def plain(value):
    """Python's own types as a PDF object; a text that starts with a slash is a name."""
    if isinstance(value, generic.PdfObject):
        return value
    if isinstance(value, dict):
        return generic.DictionaryObject({generic.NameObject(f"/{key}"): plain(item) for key, item in value.items()})
    if isinstance(value, str):
        return generic.NameObject(value) if value.startswith("/") else generic.TextStringObject(value)
    return generic.ArrayObject(map(plain, value)) if isinstance(value, list | tuple) else generic.FloatObject(value)


def annotation(writer, kind, rect, appearance=None, **entries):
    """On the first page. The appearance has its origin in the corner of `rect`, and the font /Helv."""
    if appearance:
        stream = generic.DecodedStreamObject()
        stream.set_data(appearance.encode())
        fonts = {"Helv": {"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"}}
        size = (0, 0, rect[2] - rect[0], rect[3] - rect[1])
        stream.update(plain({"Type": "/XObject", "Subtype": "/Form", "BBox": size, "Resources": {"Font": fonts}}))
        entries["AP"] = {"N": writer._add_object(stream)}
    writer.add_annotation(0, plain({"Type": "/Annot", "Subtype": f"/{kind}", "Rect": rect, **entries}))


def annotated(draw, *annotations, **entries):
    """Each annotation is (kind, rect) or (kind, rect, appearance)."""
    return edited(made(draw), lambda writer: [annotation(writer, *each, **entries) for each in annotations])


def remapped(data, code_of, name=None):
    """The embedded font gets a Unicode map that gives `code_of(code)`, a code or a text; without `code_of`, none."""

    def spelt(target):
        return (target if isinstance(target, str) else chr(target)).encode("utf-16-be").hex()

    def change(writer):
        for font in (font.get_object() for font in writer.pages[0]["/Resources"]["/Font"].values()):
            if font.pop("/ToUnicode", None) and code_of:
                pairs = "\n".join(f"<{code:02X}> <{spelt(code_of(code))}>" for code in range(33, 127))
                stream = generic.DecodedStreamObject()
                stream.set_data(f"begincmap\n94 beginbfchar\n{pairs}\nendbfchar\nendcmap".encode())
                font.update(
                    plain({"ToUnicode": writer._add_object(stream)} | ({"BaseFont": f"/{name}"} if name else {}))
                )

    return edited(data, change)


def read(data, mode="never", found_elsewhere=False):
    with pdf.open_pdf(data) as file:
        return pdf.read_scans(file, pdf.read_text(file), mode, found_elsewhere=found_elsewhere).pages


def page_of(draw):
    return read(made(draw))[0]


def texts(page):
    return [line.text for line in page.lines]


def words(page):
    return [word for line in page.lines for word in line.words]


def word(page, text):
    (found,) = (word for word in words(page) if word.text == text)
    return found


def write(canvas, x, y, *parts, font="Sans"):
    """Parts one after another: a text, or (text, size, rise), or a gap in points."""
    for part in parts:
        if isinstance(part, int | float):
            x += part
            continue
        text, size, rise = (part, 10, 0) if isinstance(part, str) else part
        canvas.setFont(font, size)
        canvas.drawString(x, y + rise, text)
        x += canvas.stringWidth(text, font, size)


def outlined(canvas, x, y, text):
    path = canvas.beginPath()
    for start, *rest in TextPath((x, y), text, 10).to_polygons():
        path.moveTo(*start)
        for point in rest:
            path.lineTo(*point)
    canvas.drawPath(path, stroke=0, fill=1)


def table(canvas, top=700):
    for index, row in enumerate(ROWS):
        for column, cell in enumerate(row):
            canvas.drawRightString(150 + 70 * column, top - 16 * index, cell)


def grid(canvas):
    """Rules around `table`; the last two cells of the first column are one."""
    for column in range(6):
        canvas.line(85 + 70 * column, 712, 85 + 70 * column, 648)
    for row in range(5):
        canvas.line(155 if row == 3 else 85, 712 - 16 * row, 435, 712 - 16 * row)


def prose(canvas, top=780, lines=30):
    for index in range(lines):
        canvas.drawString(60, top - 13 * index, PROSE[index % 7 :])


def picture(draw, box=None, dpi=200):
    with pdf.open_pdf(made(draw)) as file:
        return file.image(1, box, dpi).convert("L")


def paste(canvas, image, x=0, y=0, width=WIDTH, height=HEIGHT):
    canvas.drawImage(ImageReader(image), x, y, width, height, mask="auto")


def scan(draw, turn=0.0):
    """The page as an office scanner gives it, `turn` degrees anticlockwise."""
    quarter = 90 * round(turn / 90)
    image = picture(draw).rotate(turn - quarter, Image.Resampling.BICUBIC, fillcolor=255).rotate(quarter, expand=True)
    grey = 15 + 0.88 * np.asarray(image.filter(ImageFilter.GaussianBlur(0.5)))
    grey += np.random.default_rng(1).normal(0, 5, grey.shape)
    out = io.BytesIO()
    Image.fromarray(grey.clip(0, 255).astype(np.uint8)).save(out, "PDF", resolution=200)
    return out.getvalue()
