"""Reading by OCR what the text layer does not give."""

from dataclasses import replace

from paaltoets.model import Box, Document, OcrMode, Page, Progress, Text, Word, no_progress
from paaltoets.pdf.file import PdfFile
from paaltoets.pdf.lines import line_of, rows

_READING = Text("Scans lezen (OCR)", "Reading scans (OCR)")


def read_scans(
    file: PdfFile, document: Document, mode: OcrMode, *, found_elsewhere: bool = False, progress: Progress = no_progress
) -> Document:
    """The document with its `unread` pages read; the same object when nothing changed."""
    waiting = [page for page in document.pages if page.kind == "unread"]
    if mode == "never" or not waiting:
        return document
    pages = list(document.pages)
    for done, page in enumerate(waiting):
        progress(_READING, done, len(waiting))
        pages[page.number - 1] = _read(file, page)
    return replace(document, pages=tuple(pages))


def _read(file: PdfFile, page: Page) -> Page:
    from rapidocr import RapidOCR

    image = file.image(page.number, dpi=200)
    scale = page.width / image.width
    result = RapidOCR(params={"Global.log_level": "critical"})(image, use_cls=False, return_word_box=True)
    words = []
    for text, _, quad in (word for line in result.word_results for word in line or () if word and word[2]):
        xs, ys = zip(*quad, strict=True)
        box = Box(min(xs) * scale, min(ys) * scale, max(xs) * scale, max(ys) * scale)
        words.append(Word(text, box, 0.8 * (box.bottom - box.top), doubtful=True))
    order = rows([(word.box.x0, word.box.x1, word.box.y, word.size) for word in words])
    return Page(page.number, page.width, page.height, "ocr", tuple(line_of(words[i] for i in row) for row in order))
