import io
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfWriter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from fixtures.generator import unrelated_pages
from paaltoets import cpt, pdf, pipeline
from paaltoets.cpt.plots.block import blocks_of
from paaltoets.cpt.plots.sheet import Phrase
from paaltoets.cpt.scans import picture
from paaltoets.cpt.scans.labels import certain, mended
from paaltoets.model import Box, Line, Word
from tests.cpt.drawing import BLACK, FS, QC, RF, Scale, Style, draw, draw_sheets, synthetic
from tests.cpt.reading import coverage, faults, read_scanned, within
from tests.cpt.scanning import Scanner, pictures, scan

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

FIXTURES = Path(__file__).parents[2] / "fixtures"
SOUNDING = synthetic(1, "DKM-7", ground=-1.25, depth=15, peak=40)
# Small sheets with few labels are read soonest.
SMALL = {"size": (420, 595), "level_step": 2, "block": ("Sondering: {name}", "Maaiveld: NAP {ground} m")}
CONE = replace(QC, step=5)


def assert_right(trace):
    assert (trace.name, trace.ground_level, faults(trace, SOUNDING)) == ("DKM-7", -1.25, [])
    assert coverage(trace, SOUNDING) > 0.98
    assert within(SOUNDING.level[SOUNDING.qc > 30], trace.off_scale, trace.level_error).all()
    assert not within(SOUNDING.level[SOUNDING.qc < 10], trace.off_scale, -trace.level_error).any()


def test_a_scanned_sheet_gives_a_trace_and_leaves_the_report_as_it_was(tmp_path):
    writer = PdfWriter(clone_from=FIXTURES / "sound.pdf")
    writer.append(io.BytesIO(scan(draw([SOUNDING], Style((CONE, FS, replace(RF, step=4)), **SMALL)))))
    writer.write(tmp_path / "report.pdf")
    with pdf.open_pdf(tmp_path / "report.pdf") as file:
        words = pipeline.load_vocabulary(None)
        _, reading, (*_, trace) = pipeline.read(file, ocr="all", vocabulary=words)
    assert_right(trace)
    assert (trace.page, trace.origin, trace.scanned) == (9, "plot", True)
    assert trace.qc_error < 0.4 and trace.level_error < 0.1
    drawn = np.interp(trace.level, SOUNDING.level[::-1], SOUNDING.ratio[::-1])
    assert np.nanmedian(np.abs(np.array(trace.friction_ratio, dtype=float) - drawn)) < 0.1
    assert [item for item in (*reading.values, *reading.gaps) if item.page == 9] == []


def test_black_and_white_on_a_black_grid_and_on_its_side():
    scales = replace(CONE, colour=BLACK, end=1.0), replace(FS, colour=BLACK, dash=(3, 2))
    style = Style(scales, grid_pen=(BLACK, 0.25), beyond="lift", **SMALL)
    (trace,), gaps = read_scanned(scan(draw([SOUNDING], style), Scanner("bilevel", dpi=300, skew=-2, turns=1)))
    assert gaps == ()
    assert_right(trace)


def test_a_pasted_picture_takes_its_name_from_the_caption():
    style = Style((CONE,), **SMALL | {"block": ("Maaiveld: NAP {ground} m",)})
    (image,) = pictures(draw([SOUNDING], style), Scanner(skew=0, bow=0, noise=0))
    canvas = Canvas(buffer := io.BytesIO())
    canvas.drawString(60, 780, "De draagkracht bij sondering DKM-1 is 412 kN.")
    canvas.drawImage(ImageReader(image), 100, 200, 315, 446)
    canvas.drawString(100, 185, "Figuur 3: sondering DKM-7")
    canvas.save()
    with pdf.open_pdf(buffer.getvalue()) as file:
        sheets = cpt.read_sheets(file, document := pdf.read_text(file))
    assert_right(*sheets.traces)
    (page,) = sheets.removed_from(document).pages
    assert (page.lines, page.pictures) == (document.pages[0].lines, ())


def test_lines_that_cannot_be_told_apart_give_no_trace_and_capacities_on_the_sheet_stay():
    scales = replace(CONE, colour=BLACK), Scale("u", "Waterspanning [MPa]", 0.5, 0.25, end=0.75, row=1, width=0.7)
    canvas = Canvas(buffer := io.BytesIO())
    canvas.setFont("Helvetica", 9)
    canvas.drawString(80, 110, "Draagkracht op NAP -12,0 m: 412 kN")
    draw_sheets(canvas, [replace(SOUNDING, qc=SOUNDING.qc / 2)], Style(scales, **SMALL))
    canvas.save()
    with pdf.open_pdf(scan(buffer.getvalue(), Scanner("grey"))) as file:
        sheets = cpt.read_sheets(file, document := pdf.read_text(file))
        scanned = pdf.read_scans(file, sheets.removed_from(document), "all")
    (gap,) = sheets.gaps
    assert (sheets.traces, gap.kind, gap.page, gap.blocking) == ((), "plot", 1, False)
    assert gap.reason.en.startswith("The CPT plot of DKM-7 was not read")
    (page,) = sheets.removed_from(scanned).pages
    assert "412 kN" in page.lines[0].text
    assert page.pictures == () and all(rule.top > 480 for rule in page.rules)


@pytest.mark.parametrize("topic", ["guidelines", "structure"])
def test_a_scan_of_prose_or_tables_is_not_given_to_ocr(topic, monkeypatch):
    monkeypatch.setattr(picture, "why_no_ocr", pytest.fail)
    assert read_scanned(scan(unrelated_pages(1, [topic], rules="grid"), Scanner(dpi=110))) == ((), ())


@pytest.mark.parametrize("cause", ["never", "no OpenCV", "no OCR"])
def test_without_ocr_a_sheet_stays_an_unread_page(cause, monkeypatch):
    data = scan(draw([SOUNDING], Style((CONE,), **SMALL)), Scanner(dpi=110))
    if cause == "no OpenCV":
        monkeypatch.setitem(sys.modules, picture.__name__, None)
    elif cause == "no OCR":
        monkeypatch.setattr(picture, "why_no_ocr", lambda: "missing")
    with pdf.open_pdf(data) as file:
        sheets = cpt.read_sheets(file, document := pdf.read_text(file), "never" if cause == "never" else "auto")
    assert (sheets.traces, sheets.removed_from(document).pages[0].kind) == ((), "unread")


def line(text, top=0):
    """A word that ends in ? is doubtful."""
    words = [
        Word(part.rstrip("?"), Box(30 * at, top, 30 * at + 26, top + 8), 8, doubtful=part.endswith("?"))
        for at, part in enumerate(text.split())
    ]
    return Line(tuple(words), words[0].box.union(words[-1].box))


@pytest.mark.parametrize(
    ("read", "meant"),
    [
        (["Wri jvingsgetal [%]", "Conusweerstamd qe"], ["Wrijvingsgetal [%]", "conusweerstand qc"]),
        (["Sondering DKMOO2", "sonderingen ISO 22476"], ["Sondering DKM002", "sonderingen ISO 22476"]),
        (["-1", "-2", ".3", "-4"], ["-1", "-2", "-3", "-4"]),
        (["0 .1 .2"], ["0 .1 .2"]),
    ],
)
def test_slips_of_ocr_are_undone(read, meant):
    assert [one.text for one in mended([line(text, 20 * at) for at, text in enumerate(read)])] == meant


def test_a_doubtful_name_or_ground_level_is_not_used():
    lines = line("Sondering 17?"), line("Maaiveld NAP 1,25? m", 12), line("2,50 m NAP", 24)
    (block,) = blocks_of(certain([Phrase(one.words) for one in lines]), [Box(0, 50, 100, 100)])
    assert (block.name, block.ground) == (None, None)
