"""A run over an archive. Work that the store has seen before, by content, code and settings, is not done again."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from paaltoets.archive import fingerprint, inventory, jobs
from paaltoets.archive.beside import Folder
from paaltoets.archive.history import Setup
from paaltoets.archive.inventory import Content, File, Inventory
from paaltoets.archive.isolation import Failure
from paaltoets.archive.ledger import Known, Ledger
from paaltoets.archive.runners import Errand, Job, Runner, complete, started
from paaltoets.model import Edition, Gap, InputError, OcrMode, Progress, Text, codec, no_progress
from paaltoets.store.database import Store, open_store, pack
from paaltoets.version import VERSION

if TYPE_CHECKING:
    from paaltoets.meaning import Vocabulary
    from paaltoets.rules.policy import Policy

_CPTS = Text("Sonderingen lezen", "Reading CPTs")
_REPORTS = Text("Rapporten toetsen", "Checking reports")
_UNUSABLE_CPT = Text("Sondeerbestand {name} is niet gebruikt. {why}", "CPT file {name} was not used. {why}")
_NO_SETTINGS = Text("{path} kan niet worden gelezen.", "{path} cannot be read.")


@dataclass(frozen=True)
class Settings:
    ocr: OcrMode = "auto"
    edition: Edition | None = None
    vocabulary: Path | None = None
    policy: Path | None = None
    password: str | None = None  # tried on locked files, and never stored
    retry: bool = False  # try failed files again
    rehash: bool = False  # distrust sizes and times

    @cached_property
    def words(self) -> "Vocabulary | None":
        if not self.vocabulary:
            return None
        from paaltoets.meaning import load_vocabulary

        return load_vocabulary(self.vocabulary)

    @cached_property
    def rules(self) -> "Policy | None":
        if not self.policy:
            return None
        from paaltoets.rules.policy import load_policy

        return load_policy(self.policy)


@dataclass(slots=True)
class Effort:
    """The run's number, and how many reports it had to read and to check."""

    run: int = 0
    read: int = 0
    checked: int = 0


def run_archive(
    folder: Path, store_path: Path, runner: Runner, settings: Settings, progress: Progress = no_progress
) -> Effort:
    setup = _setup(settings)
    found = inventory.search(folder, progress)
    inventory.refuse_inside(store_path, (found.root, *found.linked))
    with open_store(store_path) as store:
        if not store.query("SELECT 1 FROM archive_runs WHERE setup = ? LIMIT 1", (setup.text,)):
            _ = settings.words, settings.rules  # refused now, not halfway; a known setup needs no imports
        inventory.identify(found, store, progress, rehash=settings.rehash)
        return _Run(found, store, runner, settings, setup).do(progress)


def _setup(settings: Settings) -> Setup:
    def hashed(path: Path | None) -> str | None:
        try:
            return hashlib.sha256(path.read_bytes()).hexdigest() if path else None
        except OSError:
            raise InputError(_NO_SETTINGS.format(path=inventory.shown(str(path)))) from None

    return Setup(
        VERSION,
        *fingerprint.installed(),
        ocr=settings.ocr,
        edition=settings.edition,
        vocabulary=hashed(settings.vocabulary),
        policy=hashed(settings.policy),
        policy_name=inventory.shown(settings.policy.name) if settings.policy else None,
    )


class _Run:
    def __init__(self, found: Inventory, store: Store, runner: Runner, settings: Settings, setup: Setup) -> None:
        self._found, self._runner, self._settings, self._setup = found, runner, settings, setup
        self._ledger = Ledger(store, runner.limits, retry=settings.retry, password=bool(settings.password))
        self._folders: defaultdict[str, Folder] = defaultdict(Folder)
        self._effort = Effort()

    def do(self, progress: Progress) -> Effort:
        self._ledger.begin(self._found, self._setup.text, self._reading_key)
        self._effort.run = self._ledger.run
        copies: defaultdict[str, list[File]] = defaultdict(list)
        for file in self._found.reports:
            if file.sha256:
                copies[file.sha256].append(file)
                self._folders[file.folder].reports.add(file.sha256)
            elif file.trouble:
                self._ledger.keep_failure(None, [file], file.trouble)
        try:
            self._see_through(map(self._cpt_file, self._found.cpts), _CPTS, progress)
            self._see_through((self._report(*item) for item in copies.items()), _REPORTS, progress)
        finally:
            self._ledger.commit()
        self._ledger.finish()
        return self._effort

    def _see_through(self, errands: Iterable[Errand], stage: Text, progress: Progress) -> None:
        open_errands: list[tuple[Errand, Job]] = []
        errands = iter(errands)
        while batch := list(islice(errands, 1000)):
            with self._ledger.store.transaction():  # one lock on the file for a thousand look-ups
                open_errands += started(batch)

        def tick(done: int) -> None:
            self._ledger.commit_if_due()
            progress(stage, done, len(open_errands))

        complete(open_errands, self._runner, tick)

    def _cpt_file(self, file: File) -> Errand:
        name = inventory.shown(file.name.rpartition("/")[2])
        key = fingerprint.key("cpt", self._setup.reading, file.sha256, name)
        known, trouble = None, file.trouble
        if not trouble and not (known := self._ledger.reading(key)):
            try:
                read = yield lambda: (jobs.read_cpts, self._content(file), name)
                known = self._ledger.keep_reading(key, read, self._setup.reading)
            except (Failure, InputError) as error:
                trouble = error.text
        if not known:
            gap = Gap("cpt", _UNUSABLE_CPT.format(name=name, why=trouble or ""))
            unread = pack(codec.dumps(((), (gap,))))
            known = self._ledger.keep_reading(unread.key, jobs.Read(unread, ()), self._setup.reading)
        self._folders[file.folder].add(name, known.content, known.cpts)

    def _report(self, sha256: str, copies: list[File]) -> Errand:
        key = self._reading_key(sha256)
        known = self._ledger.reading(key)
        if not known and self._ledger.reuse(key, copies):
            return
        while copies and not known:
            try:
                answer = yield partial(self._reading_job, copies[0])
            except Failure as failure:
                answer = failure
            except InputError as error:  # this copy has gone or changed; another may still be there
                self._ledger.keep_failure(None, copies[:1], error.text)
                copies = copies[1:]
                continue
            self._effort.read += 1
            if not isinstance(answer, jobs.Read):
                self._ledger.keep_failure(key, copies, answer)
                return
            known = self._ledger.keep_reading(key, answer)
        if known:
            yield from self._checks(known, copies)

    def _checks(self, known: Known, copies: list[File]) -> Errand:
        """Copies of a report share a check when they have the same CPTs beside them."""
        cases: defaultdict[tuple[str, ...], list[File]] = defaultdict(list)
        for file in copies:
            cases[self._folders[file.folder].of_report(known.cpts, known.project)].append(file)
        setup = self._setup
        for cpt_files, files in cases.items():
            key = fingerprint.key("check", setup.checking, setup.policy, setup.edition, known.content, *cpt_files)
            if self._ledger.reuse(key, files):
                continue
            try:
                self._ledger.keep_result(key, files, (yield partial(self._checking_job, known, cpt_files)))
            except Failure as failure:
                self._ledger.keep_failure(key, files, failure)
            except InputError as error:
                self._ledger.keep_failure(None, files, error.text)
            self._effort.checked += 1

    def _reading_key(self, sha256: str) -> str:
        return fingerprint.key("read", self._setup.reading, self._setup.ocr, self._setup.vocabulary, sha256)

    def _content(self, file: File) -> Content:
        return Content(inventory.locate(self._found.root, file.name), file.sha256 or "")

    def _reading_job(self, file: File) -> tuple[Any, ...]:
        settings = self._settings
        return jobs.read_report, self._content(file), settings.ocr, settings.words, settings.password

    def _checking_job(self, known: Known, cpt_files: tuple[str, ...]) -> tuple[Any, ...]:
        read, *beside = map(self._ledger.content, (known.content, *cpt_files))
        return jobs.check_report, read, beside, self._settings.rules, self._settings.edition
