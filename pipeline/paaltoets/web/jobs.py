"""Reading uploads in the background."""

import logging
import threading
from dataclasses import dataclass

from paaltoets.archive.isolation import Failure
from paaltoets.model import InputError, Text
from paaltoets.store.database import StoreError
from paaltoets.store.dossiers import Conflict
from paaltoets.store.dossiers_state import Dossier
from paaltoets.web.desk import Desk, Locked
from paaltoets.web.flags import for_the_page
from paaltoets.web.intake import read_upload, refuse

log = logging.getLogger(__name__)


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
