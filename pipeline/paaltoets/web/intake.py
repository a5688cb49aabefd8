"""Taking files into a dossier. They are stored first and read afterwards, so a restart only delays the reading."""

import logging
import re
import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import PureWindowsPath

from paaltoets.archive.isolation import Failure
from paaltoets.model import InputError, OcrMode, Progress, Text, no_progress
from paaltoets.store.database import Packed, StoreError, pack
from paaltoets.store.dossiers import Conflict, Missing
from paaltoets.store.dossiers_state import Dossier, File, Upload
from paaltoets.web import work
from paaltoets.web.desk import Desk, Locked
from paaltoets.web.flags import for_the_page

CPT_SUFFIXES = (".gef", ".xml", ".csv")
_UNSEEN = re.compile("[\x00-\x1f\x7f-\x9f\u200e\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Delivery:
    """Files that look like what a dossier takes."""

    report: File | None
    cpts: tuple[File, ...]
    contents: tuple[Packed, ...]


def file_name(given: str) -> str:
    return _UNSEEN.sub("", PureWindowsPath(given).name)[-200:]


def sort_files(files: Iterable[tuple[str, bytes]]) -> Delivery:
    """Only names and first bytes are looked at here; the parsing is for the isolated process."""
    reports, cpts, contents = [], [], []
    for given, data in files:
        name = file_name(given)
        if not data:
            raise InputError(Text("{name} is leeg.", "{name} is empty.").format(name=name))
        contents.append(pack(data))
        if b"%PDF-" in data[:1024]:
            reports.append(File(name, contents[-1].key))
        elif name.lower().endswith(CPT_SUFFIXES):
            cpts.append(File(name, contents[-1].key))
        else:
            raise InputError(
                Text(
                    "{name} is geen PDF en geen sondeerbestand (.gef, .xml of .csv).",
                    "{name} is neither a PDF nor a CPT file (.gef, .xml or .csv).",
                ).format(name=name)
            )
    if len(reports) > 1:
        raise InputError(
            Text(
                "Voeg één rapport tegelijk toe; dit zijn {count} PDF's.",
                "Add one report at a time; these are {count} PDFs.",
            ).format(count=len(reports))
        )
    return Delivery(reports[0] if reports else None, tuple(cpts), tuple(contents))


def require_report(delivery: Delivery) -> None:
    if delivery.report is None:
        raise InputError(Text("Voeg ook het rapport toe, als PDF.", "Add the report too, as a PDF."))


def submit(desk: Desk, dossier: Dossier, reviewer: str, delivery: Delivery, ocr: OcrMode = "auto") -> None:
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
    elif report and report.key == latest.report.key and ocr == "auto":
        if not delivery.cpts:
            raise InputError(
                Text(
                    "{name} is hetzelfde bestand als versie {number}; er is niets toegevoegd.",
                    "{name} is the same file as version {number}; nothing was added.",
                ).format(name=report.name, number=latest.number)
            )
        report = None
    data = {"report": report and asdict(report), "cpts": [asdict(file) for file in delivery.cpts], "ocr": ocr}
    desk.dossiers.append(dossier.id, reviewer, "submitted", data, seen=dossier.seen, files=delivery.contents)


def read_upload(desk: Desk, dossier: Dossier, progress: Progress = no_progress) -> None:
    """Raises Locked while the password is wanted, and InputError or Failure when the files cannot be used."""
    upload = dossier.upload
    assert upload is not None
    if upload.report is None:
        _add_cpts(desk, dossier, upload)
        return
    name, content = upload.report.name, desk.store.packed(upload.report.key)
    locked = desk.readers.run(work.is_locked, name, content)
    password = desk.passwords.get(upload.report.key)
    if locked and password is None:
        raise Locked
    read, pages = desk.readers.run(
        work.read_report, name, content, password, upload.ocr, desk.settings, progress=progress
    )
    cpts = _merged(dossier.latest.check.cpts if dossier.latest else (), upload.cpts)
    check, files = desk.run_check(desk.readers, read, cpts, progress=progress)
    data = {
        "upload": upload.event.id,
        "report": asdict(upload.report),
        "locked": locked,
        "pages": pages,
        "document": read.document.key,
        "reading": read.reading.key,
        "traces": [trace.key for trace in read.traces],
        "check": check,
    }
    files += [read.document, read.reading, *read.traces]
    desk.dossiers.append(dossier.id, upload.event.reviewer, "read", data, seen=upload.event.id, files=files)


def refuse(desk: Desk, dossier: Dossier, reason: Text) -> None:
    assert dossier.upload is not None
    event = dossier.upload.event
    with suppress(Conflict, Missing):  # it was cancelled meanwhile
        data = {"upload": event.id, "reason": asdict(reason)}
        desk.dossiers.append(dossier.id, event.reviewer, "refused", data, seen=event.id)


def _merged(earlier: Sequence[File], added: Sequence[File]) -> list[File]:
    """A file takes the place of an earlier one with its name or its content."""
    fresh = list({file.key: file for file in added}.values())
    return [old for old in earlier if all(old.name != new.name and old.key != new.key for new in fresh)] + fresh


def _add_cpts(desk: Desk, dossier: Dossier, upload: Upload) -> None:
    desk.readers.run(work.refuse_unusable, [(file, desk.store.packed(file.key)) for file in upload.cpts])
    names = ", ".join(file.name for file in upload.cpts)
    change = Text("Sonderingen toegevoegd: {names}", "CPTs added: {names}").format(names=names)
    while dossier.upload == upload and dossier.latest:
        cpts = _merged(dossier.latest.check.cpts, upload.cpts)
        with suppress(Conflict):  # a correction came between, and is taken along in the next round
            extra = {"upload": upload.event.id}
            desk.check_again(dossier, upload.event.reviewer, change, seen=dossier.seen, cpts=cpts, extra=extra)
        dossier = desk.dossiers.get(dossier.id)


@dataclass(slots=True)
class Job:
    stage: Text = Text("Rapport openen", "Opening the report")  # noqa: RUF009 (frozen)
    done: int = 0
    total: int = 0
    locked: bool = False
    cancelled: bool = False
    trouble: Text | None = None  # the store itself failed, so the history cannot say so


class _Cancelled(Exception):
    pass


class Jobs:
    """Reads uploads in the background."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._jobs: dict[int, Job] = {}
        self._lock = threading.Lock()
        self._stopping = False

    def of(self, dossier: Dossier) -> Job | None:
        """The job for the dossier's unread upload. It is started if there is none, as after a restart."""
        if dossier.upload is None:
            return None
        with self._lock:
            identity = dossier.upload.event.id
            if identity not in self._jobs:
                self._jobs[identity] = job = Job()
                threading.Thread(target=self._run, args=(dossier, job), daemon=True).start()
            return self._jobs[identity]

    def retry(self, dossier: Dossier) -> None:
        with self._lock:
            job = self._jobs.get(dossier.upload.event.id) if dossier.upload else None
            if dossier.upload and job and (job.locked or job.trouble):
                del self._jobs[dossier.upload.event.id]
        self.of(dossier)

    def cancel(self, dossier: Dossier, reviewer: str, seen: int) -> None:
        if dossier.upload is None or dossier.upload.event.id > seen:
            raise InputError(Text("Het lezen is intussen afgerond.", "The reading has finished meanwhile."))
        identity = dossier.upload.event.id
        self._desk.dossiers.append(dossier.id, reviewer, "cancelled", {"upload": identity}, seen=identity)
        with self._lock:
            self._jobs.setdefault(identity, Job()).cancelled = True

    def stop(self) -> None:
        """What is cut short from here on is not the file's fault, and is read again at the next start."""
        self._stopping = True

    def _run(self, dossier: Dossier, job: Job) -> None:
        def show(stage: Text, done: int, total: int) -> None:
            if job.cancelled:
                raise _Cancelled
            job.stage, job.done, job.total = stage, done, total

        try:
            try:
                read_upload(self._desk, dossier, show)
            except Locked:
                job.locked = True
            except (_Cancelled, Conflict):
                pass
            except StoreError:
                raise
            except (InputError, Failure) as error:
                if not self._stopping:
                    refuse(self._desk, dossier, for_the_page(error.text))
        except StoreError as error:
            job.trouble = error.text
        except Exception as error:
            if not self._stopping:
                log.exception("Reading an upload failed")
                unforeseen = Text("Onvoorziene fout in paaltoets ({kind}).", "Unforeseen error in paaltoets ({kind}).")
                job.trouble = unforeseen.format(kind=type(error).__name__)
