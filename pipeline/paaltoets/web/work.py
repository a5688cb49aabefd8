"""All that opens a file from outside. These functions run in an isolated process, never in the server."""

import hashlib
import io
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from paaltoets.archive.isolation import report_progress
from paaltoets.model import (
    Correction,
    Document,
    Gap,
    InputError,
    Lang,
    OcrMode,
    Reading,
    Result,
    Role,
    Text,
    Trace,
    Verdict,
    codec,
)
from paaltoets.store.checks import File
from paaltoets.store.database import Packed, pack, unpack
from paaltoets.store.settings import Name
from paaltoets.version import VERSION
from paaltoets.web.flags import without_flags

if TYPE_CHECKING:
    from paaltoets.meaning import Vocabulary
    from paaltoets.pdf import PdfFile
    from paaltoets.pdf.annotate import Comment
    from paaltoets.rules import Policy

Sizes = tuple[tuple[float, float], ...]  # of each page

RECOMPUTING = Text("Narekenen", "Recomputing")
_IMAGE_DPI = 150
_LONGEST_SIDE = 3000  # pixels; a drawing on A0 need not be as sharp as a table

_shown: dict[str, "PdfFile"] = {}  # the one report that this process keeps open for its page images


@dataclass(frozen=True, slots=True)
class Settings:
    vocabulary: "Vocabulary"
    policy: "Policy"
    files: tuple[tuple[str, Packed], ...]  # those that they came from, for the record
    given: frozenset[Name] = frozenset()  # which of the two came from a file

    @property
    def fingerprint(self) -> str:
        parts = f"{VERSION} {self.vocabulary.fingerprint} {self.policy.fingerprint}"
        return hashlib.sha256(parts.encode()).hexdigest()[:16]


@dataclass(frozen=True, slots=True)
class Read:
    """The costly half of a verification."""

    document: Packed
    reading: Packed
    traces: tuple[Packed, ...]


@dataclass(frozen=True, slots=True)
class Checked:
    result: Packed
    verdict: Verdict
    keys: dict[str, str]
    titles: dict[str, Text]
    causes: tuple[tuple[str, ...], ...]
    leading: str  # the name of the file that the result is about


def load_settings(policy: Path | None = None, vocabulary: Path | None = None) -> Settings:
    """These files are the user's own, so this one runs in the server: a mistake in them stops it at the start."""
    from paaltoets.meaning import load_vocabulary
    from paaltoets.rules import load_policy

    words, rules = load_vocabulary(vocabulary), load_policy(policy)
    paths: dict[Name, Path | None] = {"policy": policy, "vocabulary": vocabulary}
    files = tuple((path.name, pack(path.read_bytes())) for path in paths.values() if path)
    return Settings(words, rules, files, frozenset(name for name, path in paths.items() if path))


def is_locked(name: str, report: Packed) -> bool:
    from paaltoets import pdf

    try:
        with pdf.open_pdf(unpack(report), None, name):
            return False
    except pdf.PasswordError:
        return True


def try_password(name: str, report: Packed, password: str) -> None:
    from paaltoets import pdf

    with pdf.open_pdf(unpack(report), password, name):
        pass


def read_report(
    name: str, report: Packed, password: str | None, ocr: OcrMode, settings: Settings
) -> tuple[Read, Sizes, Role]:
    from paaltoets import application, pdf, pipeline

    with pdf.open_pdf(unpack(report), password, name) as file:
        document, reading, traces = pipeline.read(
            file, ocr=ocr, vocabulary=settings.vocabulary, progress=report_progress
        )
    read = Read(pack(codec.dumps(document)), pack(codec.dumps(reading)), tuple(pack(codec.dumps(t)) for t in traces))
    return read, sizes_of(document), application.role_of(document, reading, traces)


def sizes_of(document: Document) -> Sizes:
    return tuple((round(page.width, 2), round(page.height, 2)) for page in document.pages)


def check(
    read: Read, cpts: Sequence[tuple[File, Packed]], corrections: Sequence[Correction], settings: Settings
) -> Checked:
    from paaltoets import pipeline, rules

    report_progress(RECOMPUTING, 0, 1)
    document, earlier = codec.loads(Document, unpack(read.document)), codec.loads(Reading, unpack(read.reading))
    reading = pipeline.reread(document, earlier, settings.vocabulary, corrections)
    traces, gaps = read_cpts(cpts)
    traces += [codec.loads(Trace, unpack(trace)) for trace in read.traces]
    reading = replace(reading, gaps=tuple(dict.fromkeys((*reading.gaps, *gaps))))
    return checked(rules.check(reading, tuple(traces), settings.policy))


def read_cpts(cpts: Sequence[tuple[File, Packed]]) -> tuple[list[Trace], list[Gap]]:
    from paaltoets import cpt

    traces: list[Trace] = []
    gaps: list[Gap] = []
    for file, content in cpts:
        if file.cpt:
            traces.append(replace(cpt.read_file(file.name, unpack(content)), name=file.cpt, assigned=True))
        else:
            found, unread = cpt.read_files([(file.name, unpack(content))])
            traces += found
            gaps += unread
    return traces, gaps


def checked(result: Result) -> Checked:
    from paaltoets import render, rules
    from paaltoets.render.compare import finding_keys
    from paaltoets.render.summary import groups

    titles = {f.rule: rules.RULES[f.rule][0].title for f in result.findings if f.rule in rules.RULES}
    causes = tuple(tuple(finding.id for finding in group) for group in groups(result.findings))
    content = pack(render.result_json(result).encode())
    return Checked(content, result.verdict, finding_keys(result), titles, causes, result.source.name)


def import_checks() -> None:
    for module in ("paaltoets_schemas.tables", "paaltoets.pipeline"):
        import_module(module)


def refuse_unusable(cpts: Sequence[tuple[File, Packed]]) -> None:
    from paaltoets import cpt

    _, gaps = cpt.read_files([(file.name, unpack(content)) for file, content in cpts])
    if gaps:
        raise InputError(gaps[0].reason)


def page_image(key: str, report: Packed | None, password: str | None, page: int, longest: float) -> bytes | None:
    """A PNG. None asks for the call again with the report, which is otherwise not sent along for every page."""
    from paaltoets import pdf

    if key not in _shown:
        if report is None:
            return None
        while _shown:
            _shown.popitem()[1].close()
        _shown[key] = pdf.open_pdf(unpack(report), password, "report.pdf")
    image = io.BytesIO()
    dpi = max(1, min(_IMAGE_DPI, int(_LONGEST_SIDE * 72 / max(longest, 1))))
    _shown[key].image(page, dpi=dpi).save(image, "PNG", compress_level=1)
    return image.getvalue()


def annotated(report: Packed, comments: Sequence["Comment"], password: str | None) -> bytes:
    from paaltoets.pdf.annotate import annotate

    return annotate(unpack(report), comments, password)


def blacked_out(name: str, report: Packed, password: str | None) -> list[int]:
    from paaltoets import pdf

    with pdf.open_pdf(unpack(report), password, name) as file:
        return pdf.blacked_out_pages(file)


def report_html(result: Packed, files: Sequence[tuple[str, Packed, str | None]], lang: Lang) -> bytes:
    """`files` are those to take crops from, each with its name and its password."""
    from paaltoets import pdf, render

    loaded = without_flags(render.load_result(unpack(result)))
    with ExitStack() as stack:
        opened = {name: stack.enter_context(pdf.open_pdf(unpack(file), key, name)) for name, file, key in files}
        source = opened if loaded.documents else next(iter(opened.values()), None)
        return render.report_html(loaded, source, lang).encode(errors="replace")
