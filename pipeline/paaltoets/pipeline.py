"""The steps of a verification, in order."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from paaltoets import cpt as cpts
from paaltoets import pdf, rules
from paaltoets.extract import Vocabulary, after_scans, extract, has_calculation, load_vocabulary
from paaltoets.model import (
    Correction,
    Document,
    Edition,
    Gap,
    OcrMode,
    Progress,
    Reading,
    Result,
    Text,
    Trace,
    no_progress,
)

PathName = str | PathLike[str]


def verify(
    path: PathName,
    *,
    cpt: PathName | Iterable[PathName] = (),
    ocr: OcrMode = "auto",
    password: str | None = None,
    vocabulary: PathName | None = None,
    policy: PathName | None = None,
    edition: Edition | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Check the report at `path`. Writes nothing; raises InputError when an input cannot be used."""
    words = load_vocabulary(Path(vocabulary) if vocabulary else None)
    settings = rules.load_policy(Path(policy) if policy else None)
    traces, unread = cpts.read_paths([str(cpt)] if isinstance(cpt, str | PathLike) else [str(item) for item in cpt])
    with pdf.open_pdf(Path(path), password) as file:
        _, reading, own_traces = read(file, ocr=ocr, vocabulary=words, progress=progress)
    progress(Text("Narekenen", "Recomputing"), 0, 1)
    return rules.check(replace(reading, gaps=(*reading.gaps, *unread)), (*traces, *own_traces), settings, edition)


def read(
    file: pdf.PdfFile, *, ocr: OcrMode, vocabulary: Vocabulary, progress: Progress = no_progress
) -> tuple[Document, Reading, tuple[Trace, ...]]:
    """The costly half, which no rule, policy or edition changes: pages, values, and the PDF's own CPTs."""
    document = pdf.read_text(file, progress)
    reading = extract(document, vocabulary)
    if ocr != "never":
        scanned = pdf.read_scans(file, document, ocr, found_elsewhere=has_calculation(reading), progress=progress)
        if scanned is not document:
            document, reading = scanned, after_scans(reading, document, scanned, vocabulary)
    traces, unread = cpts.from_report(document, file.attachments())
    return document, replace(reading, gaps=(*reading.gaps, *_no_ocr(document), *unread)), traces


def reread(document: Document, earlier: Reading, vocabulary: Vocabulary, corrections: Sequence[Correction]) -> Reading:
    """The reading with a reviewer's corrections, without opening the PDF again."""
    reading = extract(document, vocabulary, corrections)
    kept = (gap for gap in earlier.gaps if gap.kind in ("plot", "cpt"))
    return replace(reading, gaps=(*reading.gaps, *_no_ocr(document), *kept))


def _no_ocr(document: Document) -> tuple[Gap, ...]:
    return (Gap("check", document.no_ocr),) if document.no_ocr else ()
