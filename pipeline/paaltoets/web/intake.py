"""Taking files into a dossier. They are stored first and read afterwards, so a restart only delays the reading."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import PureWindowsPath

from paaltoets.model import InputError, OcrMode, Progress, Text, no_progress
from paaltoets.store.checks import File, Member
from paaltoets.store.database import Packed, pack
from paaltoets.store.dossiers import Conflict, Missing
from paaltoets.store.dossiers_state import Dossier, Purpose, Upload
from paaltoets.web import application_work, members, work
from paaltoets.web.desk import Desk, Locked

CPT_SUFFIXES = (".gef", ".xml", ".csv")
_UNSEEN = re.compile("[\x00-\x1f\x7f-\x9f\u200e\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


@dataclass(frozen=True, slots=True)
class Delivery:
    """Files that look like what a dossier takes."""

    report: File | None  # a PDF that came alone
    bundle: tuple[File, ...]  # zips, and PDFs that came together
    cpts: tuple[File, ...]
    contents: tuple[Packed, ...]


def file_name(given: str) -> str:
    return _UNSEEN.sub("", PureWindowsPath(given).name)[-200:]


def sort_files(files: Iterable[tuple[str, bytes]]) -> Delivery:
    """Only names and first bytes are looked at here; the parsing is for the isolated process."""
    reports, zips, cpts, contents = [], [], [], []
    for given, data in files:
        name = file_name(given)
        if not data:
            raise InputError(Text("{name} is leeg.", "{name} is empty.").format(name=name))
        contents.append(pack(data))
        if name.lower().endswith(".zip") and data.startswith(b"PK"):
            zips.append(File(name, contents[-1].key))
        elif b"%PDF-" in data[:1024]:
            reports.append(File(name, contents[-1].key))
        elif name.lower().endswith(CPT_SUFFIXES):
            cpts.append(File(name, contents[-1].key))
        else:
            raise InputError(
                Text(
                    "{name} is geen PDF, zip of sondeerbestand (.gef, .xml of .csv).",
                    "{name} is no PDF, zip or CPT file (.gef, .xml or .csv).",
                ).format(name=name)
            )
    if len(reports) == 1 and not zips:
        return Delivery(reports[0], (), tuple(cpts), tuple(contents))
    return Delivery(None, (*zips, *reports), tuple(cpts), tuple(contents))


def require_report(delivery: Delivery) -> None:
    if not (delivery.report or delivery.bundle):
        raise InputError(Text("Voeg ook het rapport toe, als PDF.", "Add the report too, as a PDF."))


def submit(
    desk: Desk,
    dossier: Dossier,
    reviewer: str,
    delivery: Delivery,
    ocr: OcrMode = "auto",
    purpose: Purpose | None = None,
) -> None:
    if not delivery.contents:
        raise InputError(Text("Kies eerst een bestand.", "Choose a file first."))
    if dossier.upload:
        raise InputError(
            Text(
                "De vorige bestanden worden nog gelezen. Wacht daarop, of breek dat af.",
                "The previous files are still being read. Wait for that, or cancel it.",
            )
        )
    latest, report = dossier.latest, delivery.report
    if latest is None:
        require_report(delivery)
    elif report and any(report.key == old.key and old.pages for old in latest.members) and ocr == "auto":
        if not delivery.cpts:
            raise InputError(
                Text(
                    "{name} is hetzelfde bestand als in versie {number}; er is niets toegevoegd.",
                    "{name} is the same file as in version {number}; nothing was added.",
                ).format(name=report.name, number=latest.number)
            )
        report = None
    data: dict[str, object] = {
        "report": report and asdict(report),
        "cpts": [asdict(file) for file in delivery.cpts],
        "ocr": ocr,
    }
    data |= {"bundle": [asdict(file) for file in delivery.bundle], "purpose": purpose}
    desk.dossiers.append(dossier.id, reviewer, "submitted", data, seen=dossier.seen, files=delivery.contents)


def read_upload(desk: Desk, dossier: Dossier, progress: Progress = no_progress) -> None:
    """Raises Locked while the password is wanted, and InputError or Failure when the files cannot be used."""
    upload = dossier.upload
    assert upload is not None
    if not upload.documents:
        desk.readers.run(work.refuse_unusable, [(file, desk.store.packed(file.key)) for file in upload.cpts])
        _add(desk, dossier, upload, (), ())
        return
    password = desk.passwords.get(upload.documents[0].key)
    if upload.report is None or not _read_alone(desk, dossier, upload, password, progress):
        _read_application(desk, dossier, upload, password, progress)


def _read_alone(desk: Desk, dossier: Dossier, upload: Upload, password: str | None, progress: Progress) -> bool:
    """False for a PDF that is not the dossier's one report: a pile plan must not take the place of the advice."""
    assert upload.report is not None
    name, content, latest = upload.report.name, desk.store.packed(upload.report.key), dossier.latest
    locked = desk.readers.run(work.is_locked, name, content)
    if locked and password is None:
        raise Locked
    if latest and (latest.check.members or upload.purpose == "addition"):
        return False
    if desk.readers.run(application_work.carries_reports, name, content, password):
        return False
    read, pages, role = desk.readers.run(
        work.read_report, name, content, password, upload.ocr, desk.settings, progress=progress
    )
    if latest and role not in ("advice", "other") and upload.report.key != latest.report.key:
        return False
    check, files = desk.run_check(desk.readers, read, _cpts_after(dossier, upload), progress=progress)
    keys = {"document": read.document.key, "reading": read.reading.key, "traces": [each.key for each in read.traces]}
    data = {"report": asdict(upload.report), "locked": locked, "pages": pages, "check": check, **keys}
    _new_version(desk, dossier, upload, data, [*files, read.document, read.reading, *read.traces])
    return True


def _read_application(desk: Desk, dossier: Dossier, upload: Upload, password: str | None, progress: Progress) -> None:
    fresh, contents = members.read(desk, upload, password, progress)
    if upload.report and not fresh[0].pages:
        desk.readers.run(work.try_password, upload.report.name, contents[0], password or "")  # raises the reason
    earlier, made = members.present(desk, dossier.latest)
    # Where nobody was asked, files are a revision if one of them has a forerunner.
    replaces = len(members.revised(earlier, fresh)) < len(earlier) + len(fresh)
    if earlier and (upload.purpose == "addition" or (upload.purpose is None and not replaces)):
        if len(members.added(earlier, fresh)) == len(earlier) and not upload.cpts:
            raise InputError(Text("Deze stukken zitten al in het dossier.", "The dossier already holds these files."))
        _add(desk, dossier, upload, fresh, [*contents, *made])
        return
    whole = members.revised(earlier, fresh)
    if not any(member.pages for member in whole):
        raise InputError(
            Text("Er zit geen leesbare PDF bij deze bestanden.", "There is no readable PDF among these files.")
        )
    check, files = desk.run_check(desk.readers, whole, _cpts_after(dossier, upload), (), progress, [*contents, *made])
    leading = {key: check["members"][0][key] for key in ("name", "key")}
    data = {
        "report": leading,
        "locked": False,
        "pages": [],
        "document": "",
        "reading": "",
        "traces": [],
        "check": check,
    }
    _new_version(desk, dossier, upload, data, files)


def _new_version(desk: Desk, dossier: Dossier, upload: Upload, data: Mapping[str, object], files: list[Packed]) -> None:
    event = upload.event
    desk.dossiers.append(dossier.id, event.reviewer, "read", {"upload": event.id, **data}, seen=event.id, files=files)


def refuse(desk: Desk, dossier: Dossier, reason: Text) -> None:
    assert dossier.upload is not None
    event = dossier.upload.event
    with suppress(Conflict, Missing):  # it was cancelled meanwhile
        data = {"upload": event.id, "reason": asdict(reason)}
        desk.dossiers.append(dossier.id, event.reviewer, "refused", data, seen=event.id)


def _cpts_after(dossier: Dossier, upload: Upload) -> list[File]:
    """A file takes the place of an earlier one with its name or its content."""
    earlier, fresh = dossier.latest.check.cpts if dossier.latest else (), {file.key: file for file in upload.cpts}
    names = {file.name for file in fresh.values()}
    return [*(old for old in earlier if old.name not in names and old.key not in fresh), *fresh.values()]


def _add(desk: Desk, dossier: Dossier, upload: Upload, fresh: Sequence[Member], contents: Sequence[Packed]) -> None:
    """To the latest version, which keeps its decisions and corrections."""
    change = Text("Toegevoegd: {names}", "Added: {names}")
    change = change.format(names=", ".join(file.name for file in (*upload.documents, *upload.cpts)))
    while dossier.upload == upload and dossier.latest:
        whole = members.added(members.present(desk, dossier.latest)[0], fresh) if fresh else None
        with suppress(Conflict):  # a correction came between, and is taken along in the next round
            desk.check_again(
                dossier,
                upload.event.reviewer,
                change,
                seen=dossier.seen,
                cpts=_cpts_after(dossier, upload),
                members=whole,
                unstored=contents,
                extra={"upload": upload.event.id},
            )
        dossier = desk.dossiers.get(dossier.id)
