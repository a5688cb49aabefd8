"""Unpacking, reading and checking the files of an application. Like `work`, this runs in an isolated process."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from paaltoets.archive.isolation import report_progress
from paaltoets.model import Correction, Document, OcrMode, Reading, Text, Trace, codec
from paaltoets.store.checks import File, Member
from paaltoets.store.database import Packed, pack, unpack
from paaltoets.web import work

if TYPE_CHECKING:
    from paaltoets.application import Part

Stored = tuple[Member, list[Packed]]  # with the content that its keys name


@dataclass(frozen=True, slots=True)
class Unpacked:
    name: str
    content: Packed
    problem: Text | None = None


def carries_reports(name: str, report: Packed, password: str | None) -> bool:
    from paaltoets import application

    return application.is_application(application.unpack([(name, unpack(report))], password))


def unpacked(files: Sequence[tuple[str, Packed]], password: str | None) -> list[Unpacked]:
    from paaltoets import application

    found = application.unpack(((name, unpack(content)) for name, content in files), password)
    return [Unpacked(each.name, pack(each.content), each.problem) for each in found]


def read(file: Unpacked, password: str | None, ocr: OcrMode, settings: work.Settings) -> Stored:
    from paaltoets import pdf, pipeline

    attached = pdf.Attachment(file.name, unpack(file.content), file.problem)
    part = pipeline.read_member(
        attached, ocr=ocr, vocabulary=settings.vocabulary, password=password, progress=report_progress
    )
    locked = bool(password and part.document) and work.is_locked(file.name, file.content)
    return _stored(part, file.content.key, locked)


def of_report(report: Member, read: work.Read) -> Stored:
    """A report that was checked alone, when other files join it."""
    from paaltoets.application import Part

    document, reading = codec.loads(Document, unpack(read.document)), codec.loads(Reading, unpack(read.reading))
    traces = tuple(codec.loads(Trace, unpack(trace)) for trace in read.traces)
    return _stored(Part(report.name, "advice", report.key, document, reading, traces), report.key, report.locked)


def _stored(part: "Part", key: str, locked: bool) -> Stored:
    rest = pack(codec.dumps(replace(part, document=None)))
    if part.document is None:
        return Member(part.name, key, part.role, part=rest.key), [rest]
    words = pack(codec.dumps(part.document))
    return Member(part.name, key, part.role, work.sizes_of(part.document), locked, words.key, rest.key), [words, rest]


def check(
    members: Sequence[tuple[Member, Packed, Packed | None]],
    cpts: Sequence[tuple[File, Packed]],
    corrections: Sequence[Correction],
    settings: work.Settings,
) -> work.Checked:
    """Each member comes with the content of its `part` and its `document`."""
    from paaltoets import application, pipeline

    report_progress(work.RECOMPUTING, 0, 1)
    parts = [
        replace(
            codec.loads(application.Part, unpack(rest)),
            name=member.name,
            role=member.role,
            document=codec.loads(Document, unpack(words)) if words else None,
        )
        for member, rest, words in members
    ]
    # An advice is read anew under today's words; the pipeline does that only for one with corrections.
    own = application.corrections_by_file(parts, corrections)
    parts = [
        replace(part, reading=pipeline.reread(part.document, part.reading, settings.vocabulary, ()))
        if part.role == "advice" and part.document and part.reading and not own[part.name]
        else part
        for part in parts
    ]
    traces, gaps = work.read_cpts(cpts)
    result = pipeline.check_application(
        parts, vocabulary=settings.vocabulary, corrections=corrections, traces=traces, policy=settings.policy
    )
    return work.checked(replace(result, gaps=(*result.gaps, *gaps)))
