"""The steps of a verification, in order."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from paaltoets import application, pdf, rules
from paaltoets import cpt as cpts
from paaltoets.cpt.sources import SUFFIXES
from paaltoets.meaning import Vocabulary, load_vocabulary
from paaltoets.model import (
    Correction,
    Document,
    Edition,
    Gap,
    InputError,
    OcrMode,
    Progress,
    Reading,
    Result,
    Text,
    Trace,
    no_progress,
)
from paaltoets.proof import after_scans, extract, has_calculation
from paaltoets.proof.reader import Steps, steps

PathName = str | PathLike[str]

_NOT_READ = Text("{name} is niet gelezen: {why}.", "{name} was not read: {why}.")
_UNOPENED = Text(
    "De bijlage {name} in dit bestand is niet gelezen: {why}.", "The attached file {name} was not read: {why}."
)
_TO_CHECK = Text(
    "De bijlage {name} in dit bestand is niet getoetst en kan een berekening bevatten. Sla haar op vanuit uw"
    " PDF-programma en toets haar apart.",
    "The attached file {name} was not checked, and may hold a calculation. Save it from your PDF viewer and check it"
    " separately.",
)


@dataclass(frozen=True, slots=True)
class Files:
    """What is to be checked, unpacked."""

    members: Sequence[pdf.Attachment]
    is_one_pdf: bool  # the first member was given by itself, and the others are attached to it


def verify(
    path: PathName | Iterable[PathName] | Files,
    *,
    cpt: PathName | Iterable[PathName] = (),
    ocr: OcrMode = "auto",
    password: str | None = None,
    vocabulary: PathName | None = None,
    policy: PathName | None = None,
    edition: Edition | None = None,
    progress: Progress = no_progress,
) -> Result:
    """Check a report, or an application: a zip, a folder or several files.

    Writes nothing; raises InputError when an input cannot be used.
    """
    files = path if isinstance(path, Files) else files_of([Path(item) for item in _names(path)], password)
    words = load_vocabulary(Path(vocabulary) if vocabulary else None)
    settings = rules.load_policy(Path(policy) if policy else None)
    traces, unread = cpts.read_paths(_names(cpt))
    first, *others = files.members
    if others or not files.is_one_pdf:
        parts = [
            read_member(each, ocr=ocr, vocabulary=words, password=password, progress=progress) for each in files.members
        ]
        progress(Text("Narekenen", "Recomputing"), 0, 1)
        result = check_application(parts, vocabulary=words, traces=traces, policy=settings, edition=edition)
        return replace(result, gaps=(*result.gaps, *unread))
    with pdf.open_pdf(first.content, password, first.name) as file:
        _, reading, own_traces = read(file, ocr=ocr, vocabulary=words, progress=progress)
    progress(Text("Narekenen", "Recomputing"), 0, 1)
    return rules.check(replace(reading, gaps=(*reading.gaps, *unread)), (*traces, *own_traces), settings, edition)


def _names(paths: PathName | Iterable[PathName]) -> list[str]:
    return [os.fspath(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]


def files_of(paths: Sequence[Path], password: str | None, without: Path | None = None) -> Files:
    """The files to check, leaving out the folder `without`. A lone file is a zip, or must open as a PDF."""
    if not paths:
        raise InputError(Text("Er is geen bestand opgegeven.", "No file was given."))
    if paths[1:] or os.path.isdir(paths[0]) or paths[0].suffix.lower() == ".zip":  # noqa: PTH112 (never raises)
        return Files(application.unpack(application.files_at(paths, without), password), is_one_pdf=False)
    with pdf.open_pdf(paths[0], password) as file:
        if any(each.is_pdf and not each.problem for each in pdf.attached_files(file)):
            members = application.unpack([(file.source.name, file.data)], password)
            return Files(members, is_one_pdf=members[0].name == file.source.name)
        return Files([pdf.Attachment(file.source.name, file.data)], is_one_pdf=True)


@contextmanager
def opened(files: Files, result: Result, password: str | None) -> Iterator[dict[str, pdf.PdfFile]]:
    """The PDFs that a report of this result may show parts of, by name."""
    wanted = {result.source.name, *(item.document for items in (result.values, result.findings) for item in items)}
    with ExitStack() as stack:
        yield {
            each.name: stack.enter_context(pdf.open_pdf(each.content, password, each.name))
            for each in files.members
            if each.name in wanted
        }


def read(
    file: pdf.PdfFile, *, ocr: OcrMode, vocabulary: Vocabulary, progress: Progress = no_progress
) -> tuple[Document, Reading, tuple[Trace, ...]]:
    """The costly half, which no rule, policy or edition changes: pages, values, and the PDF's own CPTs."""
    attached = pdf.attached_files(file)
    document, made, traces = read_pages(file, attached, ocr, vocabulary, progress)
    left_out = (gap for each in attached if (gap := _not_checked(each, file.password, vocabulary)))
    return document, replace(made.reading, gaps=(*made.reading.gaps, *left_out)), traces


def read_member(
    member: pdf.Attachment,
    *,
    ocr: OcrMode,
    vocabulary: Vocabulary,
    password: str | None = None,
    progress: Progress = no_progress,
) -> application.Part:
    """One file of an application, with its role. One that cannot be used has a `problem`, and raises nothing."""
    part = application.Part(member.name, "other", hashlib.sha256(member.content).hexdigest())
    if member.problem:
        return replace(part, problem=_NOT_READ.format(name=member.name, why=member.problem))
    if not member.is_pdf:
        return application.as_cpt_file(part, member.content)
    try:
        with pdf.open_pdf(member.content, password, member.name) as file:
            document, made, traces = read_pages(file, (), ocr, vocabulary, progress)
    except InputError as error:
        return replace(part, problem=error.text)
    role = application.role_of(document, made.reading, traces)
    return replace(part, role=role, document=document, reading=made.reading, traces=traces)


def check_application(
    parts: Sequence[application.Part],
    *,
    vocabulary: Vocabulary,
    corrections: Sequence[Correction] = (),
    traces: Sequence[Trace] = (),
    policy: rules.Policy | None = None,
    edition: Edition | None = None,
) -> Result:
    """The cheap half. Corrections name the ids of the result; `traces` come on top of those in the files."""
    own = application.corrections_by_file(parts, corrections)
    corrected = [
        replace(part, reading=reread(part.document, part.reading, vocabulary, own[part.name]))
        if part.role == "advice" and part.document and part.reading and own[part.name]
        else part
        for part in parts
    ]
    return application.check(corrected, traces, policy, edition, corrections)


def read_pages(
    file: pdf.PdfFile, attached: Sequence[pdf.Attachment], ocr: OcrMode, vocabulary: Vocabulary, progress: Progress
) -> tuple[Document, Steps, tuple[Trace, ...]]:
    """`read`, with what each step made. Only the CPTs are taken from `attached`."""
    document = pdf.read_text(file, progress)
    sheets = cpts.read_sheets(file, document, ocr, progress)
    document = sheets.removed_from(document)
    glances = pdf.glance_ahead(file, document, ocr)
    made = steps(pdf.unfolded(document), vocabulary)
    if ocr != "never":
        found = has_calculation(made.reading)
        scanned = pdf.read_scans(file, document, ocr, found_elsewhere=found, glances=glances, progress=progress)
        if scanned is not document:
            scanned = sheets.removed_from(scanned)
            document, made = scanned, after_scans(made, pdf.unfolded(document), pdf.unfolded(scanned), vocabulary)
    traces, unread = cpts.from_report(document, [(each.name, each.content) for each in attached if each.content])
    gaps = (*made.reading.gaps, *_no_ocr(document), *unread, *sheets.gaps)
    return document, replace(made, reading=replace(made.reading, gaps=gaps)), (*traces, *sheets.traces)


def reread(document: Document, earlier: Reading, vocabulary: Vocabulary, corrections: Sequence[Correction]) -> Reading:
    """The reading with a reviewer's corrections, without opening the PDF again."""
    # A number keeps its id from one release to the next; a table need not.
    numbers = {f"{value.table}/{value.column}": value.id for value in reversed(earlier.values) if value.table}
    corrections = [replace(item, target=numbers.get(str(item.target), item.target)) for item in corrections]
    reading = extract(pdf.unfolded(document), vocabulary, corrections)
    kept = (gap for gap in earlier.gaps if gap.kind in ("plot", "cpt") or (gap.kind == "page" and not gap.page))
    return replace(reading, gaps=(*reading.gaps, *_no_ocr(document), *kept))


def _not_checked(attached: pdf.Attachment, password: str | None, vocabulary: Vocabulary) -> Gap | None:
    """An attached PDF has pages of its own, and may be another version: it is a report to check by itself."""
    if attached.problem:
        reason = _UNOPENED.format(name=attached.name, why=attached.problem)
        return Gap("page", reason, blocking=attached.is_pdf or attached.is_zip)
    if not attached.is_pdf:
        return None if attached.name.lower().endswith(SUFFIXES) else application.unopened(attached.name)
    with suppress(InputError), pdf.open_pdf(attached.content, password, attached.name) as file:
        document = pdf.read_text(file)
        is_whole = not any(page.kind in ("unread", "failed") for page in document.pages) and not file.attachments()
        if is_whole and not has_calculation(extract(pdf.unfolded(document), vocabulary)):
            return application.unopened(attached.name)
    return Gap("page", _TO_CHECK.format(name=attached.name), blocking=True)


def _no_ocr(document: Document) -> tuple[Gap, ...]:
    return (Gap("check", document.no_ocr),) if document.no_ocr else ()
