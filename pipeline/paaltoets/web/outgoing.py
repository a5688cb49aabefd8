"""What goes out of a dossier."""

import hashlib
import io
import json
import re
import zipfile
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import PurePosixPath
from typing import Literal

from paaltoets.archive.isolation import Failure
from paaltoets.model import InputError, Lang, Text
from paaltoets.render import wording, workbook
from paaltoets.render.letter import clean, write_letter
from paaltoets.render.letter_template import standard_template
from paaltoets.store.checks import File, Member
from paaltoets.store.database import StoreError, pack
from paaltoets.store.dossiers_state import Dossier, Revision
from paaltoets.web import history, words, work
from paaltoets.web.desk import Desk
from paaltoets.web.letter.comments import comments
from paaltoets.web.letter.compose import compose
from paaltoets.web.review import Review

Kind = Literal["letter", "pdf", "workbook", "report", "zip"]

_OFFICE = "application/vnd.openxmlformats-officedocument"
_FORMS: dict[Kind, tuple[Text, str]] = {
    "letter": (Text("brief.docx", "letter.docx"), f"{_OFFICE}.wordprocessingml.document"),
    "pdf": (Text("rapport met opmerkingen.pdf", "annotated report.pdf"), "application/pdf"),
    "workbook": (Text("werkmap.xlsx", "workbook.xlsx"), f"{_OFFICE}.spreadsheetml.sheet"),
    "report": (Text("toetsrapport.html", "verification report.html"), "text/html"),
    "zip": (Text("dossier.zip", "dossier.zip"), "application/zip"),
}
KINDS = tuple(_FORMS)
_RESERVED = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Export:
    name: str
    media_type: str
    content: bytes


def review_of(desk: Desk, dossier: Dossier, revision: Revision) -> Review:
    return Review(dossier, revision, desk.result(revision), desk.comparison(dossier, revision))


def export(desk: Desk, review: Review, kind: Kind, reviewer: str, lang: Lang, member: Member | None = None) -> Export:
    """Make the file and note that in the history, which keeps each letter. `member` is the file to annotate."""
    dossier = review.dossier
    content = (
        _zip(desk, dossier, reviewer, lang) if kind == "zip" else _make(desk, review, kind, reviewer, lang, member)
    )
    media_type = _FORMS[kind][1]
    version = f" v{review.revision.number}" if kind != "zip" and len(dossier.revisions) > 1 else ""
    name = f"{safe_name(dossier.details.case_number)[:80]}{version} {_ending(review, kind, member, lang)}"
    data = {"kind": kind, "name": name, "sha256": hashlib.sha256(content).hexdigest()}
    kept = [pack(content)] if kind == "letter" else []
    desk.dossiers.append(dossier.id, reviewer, "exported", data, seen=dossier.seen, files=kept)
    return Export(name, media_type, content)


def safe_name(name: str) -> str:
    """Fit for a file on any system, and for a header."""
    name = re.sub(r"[^\w .,()+&'-]", "_", name).strip(" .-")[-120:] or "_"
    return f"_{name}" if _RESERVED.match(name) else name


def annotatable(review: Review) -> list[Member]:
    """The advice, and each other file with a finding that was not dismissed."""
    marked = {review.member(s.document).name for f in review.judged.findings for s in review.spots(f) or [f]}
    return [
        each
        for each in review.revision.members
        if each == review.revision.report or (each.pages and each.name in marked)
    ]


def _ending(review: Review, kind: Kind, member: Member | None, lang: Lang) -> str:
    if member is None or member == review.revision.report:
        return _FORMS[kind][0](lang)
    stem = safe_name(PurePosixPath(member.name).stem)[:60]
    return Text("{stem} met opmerkingen.pdf", "annotated {stem}.pdf").format(stem=stem)(lang)


def _make(desk: Desk, review: Review, kind: Kind, reviewer: str, lang: Lang, member: Member | None) -> bytes:
    if kind == "letter":
        return write_letter(compose(review, reviewer, lang).letter, desk.template or standard_template(lang))
    if kind == "workbook":
        return _workbook(review, lang)
    packed, revision = desk.store.packed, review.revision
    if kind == "pdf":
        member = member or revision.report
        notes = comments(review, lang, member)
        return desk.checkers.run(work.annotated, packed(member.key), notes, desk.password(member))
    # Without a password it lacks only that file's crops.
    shown = (each for each in annotatable(review) if not each.locked or each.key in desk.passwords)
    files = [(each.name, packed(each.key), desk.password(each)) for each in shown]
    return desk.checkers.run(work.report_html, packed(revision.check.result), files, lang)


def _workbook(review: Review, lang: Lang) -> bytes:
    """The workbook of the result, with a first sheet on what the reviewer made of it."""
    from openpyxl import load_workbook
    from openpyxl.styles import Alignment, Font, PatternFill

    book = load_workbook(io.BytesIO(workbook.xlsx(review.result, lang)))
    sheet = book.create_sheet(Text("Beoordeling", "Review")(lang), 0)
    sheet.append([heading(lang) for heading, _ in _COLUMNS])
    for row, entries in enumerate(_review_rows(review, lang), 2):
        for column, entry in enumerate(entries, 1):
            content = entry(lang) if isinstance(entry, Text) else entry
            cell = sheet.cell(row, column, clean(content) if isinstance(content, str) else content)
            cell.alignment = Alignment(wrap_text=True, vertical="top")
            if isinstance(content, str):
                cell.data_type, cell.quotePrefix = "s", content.startswith(("=", "+", "-", "@"))
    for cell, (_, width) in zip(sheet[1], _COLUMNS, strict=True):
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E8ECF0")
        sheet.column_dimensions[cell.column_letter].width = width
    sheet.freeze_panes = "A2"
    for other in book.worksheets:
        other.sheet_view.tabSelected = other is sheet
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


_COLUMNS = (
    (Text("Nr. in brief", "No. in letter"), 8),
    (Text("Blz.", "Page"), 6),
    (Text("Bevinding", "Finding"), 70),
    (Text("Besluit", "Decision"), 18),
    (Text("Reden", "Reason"), 40),
    (Text("Verzoek", "Request"), 40),
    (Text("Door", "By"), 20),
    (Text("Op", "On"), 17),
    (Text("Id", "Id"), 28),
)


def _review_rows(review: Review, lang: Lang) -> Iterator[list[Text | str | int | None]]:
    items = compose(review, "", lang).items
    told = {finding.id: item for item in items for finding in item.findings}
    for finding in review.result.findings:
        decision, point = review.decision(finding), told.get(finding.id)
        judged: list[Text | str | None] = [Text("nog te beoordelen", "undecided"), None, None, None, None]
        if decision:
            who = [decision.event.reviewer, words.moment(decision.event.at)]
            judged = [words.RULING[decision.ruling], decision.reason, point.words.request if point else None, *who]
        yield [point.number if point else None, finding.page or None, finding.message, *judged, finding.id]
    for item in items:
        if remark := item.remark:
            who = [remark.event.reviewer, words.moment(remark.event.at)]
            yield [
                item.number,
                remark.page,
                remark.text,
                Text("eigen opmerking", "own remark"),
                None,
                remark.request,
                *who,
            ]
    for correction in review.revision.check.corrections:
        yield [
            None,
            None,
            review.describe(correction),
            Text("correctie", "correction"),
            None,
            None,
            correction.reviewer,
        ]


def _zip(desk: Desk, dossier: Dossier, reviewer: str, lang: Lang) -> bytes:
    output, sums, notes = io.BytesIO(), [], list[Text]()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        taken = set()
        for name, content in _records(desk, dossier, reviewer, lang, notes):
            while name.lower() in taken:  # Windows tells no upper from lower case
                folder, _, last = name.rpartition("/")
                name = f"{folder}/_{last}"
            taken.add(name.lower())
            archive.writestr(name, content)
            sums.append(f"{hashlib.sha256(content).hexdigest()}  {name}\n")
        archive.writestr("SHA256SUMS", "".join(sums))
    return output.getvalue()


def _records(desk: Desk, dossier: Dossier, reviewer: str, lang: Lang, notes: list[Text]) -> Iterator[tuple[str, bytes]]:
    store = desk.store
    for revision in dossier.revisions:
        review = review_of(desk, dossier, revision)
        folder = f"{Text('versie', 'version')(lang)}-{revision.number}"
        received: list[File | Member] = [*revision.members, *revision.check.cpts]
        for file in received:
            yield f"{folder}/{Text('ontvangen', 'received')(lang)}/{safe_name(file.name)}", store.get(file.key)
        for file in revision.check.setting_files:
            yield f"{folder}/{Text('instellingen', 'settings')(lang)}/{safe_name(file.name)}", store.get(file.key)
        yield f"{folder}/result.json", store.get(revision.check.result)
        made: list[tuple[Kind, Member | None]] = [("letter", None), ("workbook", None), ("report", None)]
        made += [("pdf", member) for member in annotatable(review)]
        for kind, member in made:
            name = f"{folder}/{_ending(review, kind, member, lang)}"
            try:
                yield name, _make(desk, review, kind, reviewer, lang, member)
            except StoreError:
                raise
            except (InputError, Failure) as error:  # the records are still worth having
                notes.append(wording.same(name) + Text("ontbreekt:", "is missing:") + error.text)
    for event in dossier.events:
        if event.action == "exported" and event.data["kind"] == "letter":
            name = f"{event.at.astimezone():%Y-%m-%d %H.%M.%S} {safe_name(event.data['name'])}"
            yield f"{Text('gemaakte brieven', 'letters made')(lang)}/{name}", store.get(event.data["sha256"])
    yield Text("logboek.txt", "history.txt")(lang), _log(dossier, notes, lang).encode("utf-8-sig", "replace")
    events = [{**asdict(event), "at": event.at.isoformat()} for event in dossier.events]
    record = {"format": 1, **asdict(dossier.details), "state": dossier.state, "history": events}
    record |= {"assignee": dossier.assignee, "due": dossier.due and dossier.due.isoformat()}
    yield "dossier.json", json.dumps(record, indent=1).encode()


def _log(dossier: Dossier, notes: list[Text], lang: Lang) -> str:
    details = dossier.details
    lines = [f"Dossier {details.case_number}", details.address, wording.sentence(words.state(dossier)(lang)), ""]
    for event in dossier.events:
        title, particulars = history.describe(event)
        lines.append(f"{words.moment(event.at)}  {event.reviewer}: {title(lang)}")
        lines += [f"    {line}" for line in particulars(lang).splitlines()]
    return "\r\n".join([*lines, "", *(note(lang) for note in notes)])
