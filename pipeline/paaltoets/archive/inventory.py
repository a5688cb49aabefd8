"""What an archive holds: its PDFs, the CPT files beside them, and the hash of each. The archive is only read."""

import hashlib
import os
import stat
import sys
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from paaltoets.long_paths import openable
from paaltoets.model import InputError, Progress, Text
from paaltoets.store.database import Store

# As in the pdf and cpt packages, which an unchanged run must not have to import.
CPT_SUFFIXES = (".gef", ".xml", ".csv")
MAX_PDF_BYTES = 500_000_000
MAX_CPT_BYTES = 50_000_000

# File systems keep time coarsely: a file this young may change again without its stamp showing it.
_SETTLED_NS = 3 * 10**9
_BATCH = 64

_SEARCHING = Text("Bestanden zoeken", "Finding files")
_HASHING = Text("Bestanden herkennen", "Identifying files")
_NO_FOLDER = Text("De map {path} kan niet worden gelezen: {cause}.", "The folder {path} cannot be read: {cause}.")
_NO_PDFS = Text("Onder {path} staat geen enkel PDF-bestand.", "There is no PDF file under {path}.")
_INSIDE = Text(
    "{path} ligt in het archief {root}, en daar schrijft paaltoets nooit. Kies een plaats erbuiten.",
    "{path} lies in the archive {root}, where paaltoets never writes. Choose a place outside it.",
)
_CLOSED_FOLDER = Text(
    "Deze map is niet doorzocht: {cause}.",
    "This folder was not searched: {cause}.",
)
_UNREADABLE = Text("Het bestand is niet te lezen: {cause}.", "The file cannot be read: {cause}.")
_ZIP = Text(
    "Overgeslagen: een archiefrun opent geen zips. Toets deze met paaltoets verify.",
    "Skipped: an archive run opens no zips. Check this one with paaltoets verify.",
)
_SPECIAL = Text("Dit is geen gewoon bestand.", "This is not an ordinary file.")
_TOO_LARGE = Text("Het bestand is groter dan de limiet van {mb} MB.", "The file is larger than the limit of {mb} MB.")
_CHANGED = Text("Het bestand is tijdens de run gewijzigd.", "The file changed during the run.")
_CAUSES: dict[type[OSError], Text] = {
    PermissionError: Text("geen toegang", "no permission"),
    FileNotFoundError: Text("niet gevonden", "not found"),
    NotADirectoryError: Text("het is geen map", "it is not a folder"),
}


@dataclass(slots=True)
class File:
    name: str  # under the root, with forward slashes; that of a folder which could not be searched ends in one
    stamp: str = ""  # changes when the file does
    settled: bool = False
    sha256: str | None = None
    trouble: Text | None = None

    @property
    def folder(self) -> str:
        return self.name.rpartition("/")[0]


@dataclass(slots=True)
class Inventory:
    root: Path
    reports: list[File] = field(default_factory=list)
    cpts: list[File] = field(default_factory=list)  # only those in a folder that holds a PDF
    linked: list[Path] = field(default_factory=list)  # folders outside the root that links lead to


@dataclass(frozen=True, slots=True)
class Content:
    """A file on its way to a worker, which reads it for itself unless it is on another machine."""

    path: str
    sha256: str
    carried: bytes | None = None

    def read(self) -> bytes:
        if self.carried is not None:
            return self.carried
        try:
            with Path(self.path).open("rb") as stream:
                too_large = os.fstat(stream.fileno()).st_size > MAX_PDF_BYTES
                data = b"" if too_large else stream.read()
        except OSError as error:
            raise InputError(_UNREADABLE.format(cause=_cause(error))) from None
        if hashlib.sha256(data).hexdigest() != self.sha256:
            raise InputError(_CHANGED)
        return data


def locate(root: Path, name: str = "") -> str:
    """The path to open, however long. A name under the root stays as it is, also when it ends in a dot."""
    return str(openable(root, deep=True) / name)


def shown(name: str) -> str:
    r"""A name as text that can be printed and stored: bytes that are no UTF-8 are written as `\xe9`."""
    return os.fsencode(name).decode("utf-8", "backslashreplace")


def refuse_inside(path: Path, folders: Iterable[Path]) -> None:
    """Raise InputError when writing `path` would write to the archive."""
    real = Path(os.path.realpath(path))
    for folder in folders:
        # By identity too: a share may have two names, and a disk may ignore case.
        if real.is_relative_to(folder) or any(_same(place, folder) for place in (real, *real.parents)):
            raise InputError(_INSIDE.format(path=shown(str(path)), root=shown(str(folder))))


def search(folder: Path, progress: Progress) -> Inventory:
    """Links are followed last, and only to folders not seen yet, so a loop ends and a report keeps its own path."""
    root = Path(os.path.realpath(folder))
    found = Inventory(root)
    seen = {root, *root.parents}
    folders: deque[tuple[str, Path]] = deque([("", root)])
    links: deque[str] = deque()
    while folders or links:
        if not folders:
            name = links.popleft()
            target = Path(os.path.realpath(root / name))
            if target not in seen:
                seen.add(target)
                found.linked.append(target)
                folders.append((name, target))
            continue
        prefix, real = folders.popleft()
        try:
            with os.scandir(locate(root, prefix)) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
        except OSError as error:
            if not prefix:
                cause = _CAUSES[NotADirectoryError] if os.path.isfile(root) else _cause(error)  # noqa: PTH113
                raise InputError(_NO_FOLDER.format(path=shown(str(folder)), cause=cause)) from None
            found.reports.append(File(prefix, trouble=_CLOSED_FOLDER.format(cause=_cause(error))))
            continue
        files = []
        for entry in entries:
            kind = _kind(entry)
            if kind == "link":
                links.append(f"{prefix}{entry.name}/")
            elif kind == "file":
                files.append(entry.name)
            elif real / entry.name not in seen:
                seen.add(real / entry.name)
                folders.append((f"{prefix}{entry.name}/", real / entry.name))
        found.reports += (File(prefix + name, trouble=_ZIP) for name in files if name.lower().endswith(".zip"))
        if reports := [File(prefix + name) for name in files if name.lower().endswith(".pdf")]:
            found.reports += reports
            # Office and macOS leave companions such as ~$1.csv and ._1.gef beside the real file.
            beside = (name for name in files if not name.startswith(("~$", "._")))
            found.cpts += (File(prefix + name) for name in beside if name.lower().endswith(CPT_SUFFIXES))
        progress(_SEARCHING, len(found.reports), 0)
    if not found.reports:
        raise InputError(_NO_PDFS.format(path=shown(str(folder))))
    found.reports.sort(key=lambda file: file.name)
    return found


def identify(found: Inventory, store: Store, progress: Progress, *, rehash: bool = False) -> None:
    """Give each file its hash or its trouble. Threads hide the latency of a share."""
    root = os.fsencode(found.root)
    rows = [] if rehash else store.query("SELECT name, stamp, sha256 FROM archive_hashes WHERE root = ?", (root,))
    known = {(os.fsdecode(name), stamp): sha256 for name, stamp, sha256 in rows}
    files = [file for file in (*found.reports, *found.cpts) if not file.trouble]

    def look(batch: list[File]) -> list[File]:
        for file in batch:
            _identify(found.root, file, known)
        return batch

    threads = ThreadPoolExecutor(4)
    try:
        done = 0
        for batch in threads.map(look, _batches(files)):
            fresh = [file for file in batch if file.settled and (file.name, file.stamp) not in known]
            if fresh:
                with store.transaction() as connection:
                    connection.executemany(
                        "INSERT OR REPLACE INTO archive_hashes VALUES (?, ?, ?, ?)",
                        [(root, os.fsencode(file.name), file.stamp, file.sha256) for file in fresh],
                    )
            done += len(batch)
            progress(_HASHING, done, len(files))
    finally:
        threads.shutdown(wait=False, cancel_futures=True)


def _batches(files: list[File]) -> Iterator[list[File]]:
    return (files[start : start + _BATCH] for start in range(0, len(files), _BATCH))


def _identify(root: Path, file: File, known: dict[tuple[str, str], str]) -> None:
    path = Path(locate(root, file.name))
    limit = MAX_PDF_BYTES if file.name.lower().endswith(".pdf") else MAX_CPT_BYTES
    try:
        status = path.stat()
        file.stamp = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"
        if not stat.S_ISREG(status.st_mode):
            file.trouble = _SPECIAL
        elif status.st_size > limit:
            file.trouble = _TOO_LARGE.format(mb=limit // 10**6)
        elif not (sha256 := known.get((file.name, file.stamp))):
            settled = time.time_ns() - max(status.st_mtime_ns, status.st_ctime_ns) > _SETTLED_NS
            with path.open("rb") as stream:
                file.sha256 = hashlib.file_digest(stream, "sha256").hexdigest()
            file.settled = settled
        else:
            file.sha256 = sha256
    except OSError as error:
        file.trouble = _UNREADABLE.format(cause=_cause(error))


def _kind(entry: os.DirEntry[str]) -> str:
    try:
        if not entry.is_dir():
            return "file"
        # A junction is a link that Python does not call one.
        junction = sys.platform == "win32" and (
            entry.stat(follow_symlinks=False).st_reparse_tag == stat.IO_REPARSE_TAG_MOUNT_POINT
        )
        return "link" if entry.is_symlink() or junction else "folder"
    except OSError:  # a link to itself
        return "file"


def _same(one: Path, other: Path) -> bool:
    try:
        # Some network drives give every file the number 0.
        return one.samefile(other) and one.stat().st_ino != 0
    except OSError:
        return False


def _cause(error: OSError) -> Text | str:
    return _CAUSES.get(type(error)) or error.strerror or type(error).__name__
