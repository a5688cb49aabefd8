"""Temporary files that do not stay after a kill. They may hold parts of a confidential report.

Each name says which process on which machine owns it, so the next process can remove what a dead one left.
"""

import os
import re
import secrets
import shutil
import signal
import socket
import tempfile
import threading
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

_NAME = re.compile(r"\.paaltoets-(?P<machine>[0-9a-f]{8})-(?P<pid>\d{1,10})-[0-9a-f]{8}\.tmp")
_A_DAY = 24 * 3600

_own: set[Path] = set()


def name_in(folder: Path) -> Path:
    """A new name, for a file or a folder. Give it to `remove` when done."""
    _sweep(folder.absolute())
    path = folder / f".paaltoets-{_machine()}-{os.getpid()}-{secrets.token_hex(4)}.tmp"
    _own.add(path)
    return path


def new_folder() -> Path | None:
    """A private folder among the system's temporary files; None when there is no room for one."""
    with suppress(OSError):
        folder = name_in(Path(tempfile.gettempdir()))
        folder.mkdir(0o700)
        return folder
    return None


def remove(path: Path) -> None:
    with suppress(OSError):
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink()
    _own.discard(path)


@contextmanager
def gathered() -> Iterator[None]:
    """Libraries name their own temporary files. During the block they put them in a folder of ours."""
    folder, usual = new_folder(), tempfile.tempdir
    tempfile.tempdir = str(folder) if folder else usual
    try:
        yield
    finally:
        tempfile.tempdir = usual
        if folder:
            remove(folder)


@contextmanager
def removed_on_signal() -> Iterator[None]:
    """A plain `kill` or a closed terminal still ends the process at once, but not before this has cleared up."""

    def end(number: int, frame: object) -> None:
        for path in list(_own):
            remove(path)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    in_main = threading.current_thread() is threading.main_thread()
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    numbers = [number for number in known if in_main and signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, end)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


@cache
def _sweep(folder: Path) -> None:
    """Once for each folder: an archive writes thousands of files to one."""
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            with suppress(OSError, OverflowError):
                if _abandoned(entry):
                    remove(Path(entry))


def _abandoned(entry: os.DirEntry[str]) -> bool:
    if not (owner := _NAME.fullmatch(entry.name)):
        return False
    if owner["machine"] != _machine():  # a colleague's, on a shared disk
        return time.time() - entry.stat().st_mtime > _A_DAY
    import psutil

    return not psutil.pid_exists(int(owner["pid"]))


@cache
def _machine() -> str:
    name = socket.gethostname()
    with suppress(OSError):  # containers may share a name and a disk, but not their process numbers
        name += str(Path("/proc/self/ns/pid").readlink())
    return f"{zlib.crc32(os.fsencode(name)):08x}"
