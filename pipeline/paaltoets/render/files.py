"""Writing files so that a reader sees the old one or the new one, never half of either."""

import errno
import os
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from paaltoets import temporary
from paaltoets.long_paths import openable
from paaltoets.model import InputError, Text

_CANNOT_WRITE = Text("Kan {path} niet schrijven: {cause}.", "Cannot write {path}: {cause}.")
_NO_RIGHT = Text(
    "geen toegang, of het bestand is open in een ander programma",
    "no permission, or the file is open in another program",
)
_NOT_A_FOLDER = Text("er staat een bestand waar een map moet komen", "a file stands where a folder is needed")
_CAUSES = {
    errno.EACCES: _NO_RIGHT,
    errno.EPERM: _NO_RIGHT,
    errno.EEXIST: _NOT_A_FOLDER,
    errno.ENOTDIR: _NOT_A_FOLDER,
    errno.EISDIR: Text("dit is een map", "this is a folder"),
    errno.ENOENT: Text("het pad bestaat niet", "the path does not exist"),
    errno.ENOSPC: Text("de schijf is vol", "the disk is full"),
    errno.EROFS: Text("de schijf is alleen-lezen", "the disk is read-only"),
    errno.ENAMETOOLONG: Text("de naam is te lang", "the name is too long"),
}

# Inside `together`: each finished draft, with the path that it is to become.
_waiting: ContextVar[list[tuple[Path, Path]] | None] = ContextVar("waiting", default=None)


def cannot_write(path: Path, error: OSError) -> InputError:
    cause = _CAUSES.get(error.errno or 0) or error.strerror or str(error)
    return InputError(_CANNOT_WRITE.format(path=str(path), cause=cause))


@contextmanager
def together() -> Iterator[None]:
    """The files that are written in the block take their places when it ends well: all of them, or none."""
    if _waiting.get() is not None:
        yield
        return
    drafts: list[tuple[Path, Path]] = []
    outer = _waiting.set(drafts)
    try:
        yield
        _place(drafts)
    finally:
        _waiting.reset(outer)
        for draft, _ in drafts:
            temporary.remove(draft)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream that becomes `path` when the block ends well. Makes the folder; InputError when it cannot write."""
    target = openable(path)
    with together(), _writing(path):
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "")
        target.parent.mkdir(parents=True, exist_ok=True)
        # Not tempfile: its files are private to the user, and results are shared with colleagues.
        draft = temporary.name_in(target.parent)
        try:
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
        except BaseException:
            temporary.remove(draft)
            raise
        drafts = _waiting.get()
        assert drafts is not None
        drafts.append((draft, path))


def write_atomically(path: str | os.PathLike[str], data: str | bytes) -> None:
    """Text is written as UTF-8, with the same line ends on every system."""
    write_together({Path(path): data})


def write_together(files: Mapping[Path, str | bytes]) -> None:
    """Neither a full disk nor a file that is open elsewhere leaves a new report beside an old result."""
    with together():
        for path, data in files.items():
            with replacing(path) as stream:
                stream.write(data.encode("utf-8", "replace") if isinstance(data, str) else data)


def require_writable(folder: Path) -> None:
    """InputError when files cannot be written in this folder. Leaves nothing behind."""
    with _writing(folder):
        place = openable(folder)
        nearest = next((path for path in (place, *place.parents) if path.exists()), place)
        if nearest.is_file():  # Windows would say that the path does not exist
            raise NotADirectoryError(errno.ENOTDIR, "")
        probe = temporary.name_in(nearest)
        try:
            probe.touch(exist_ok=False)
        finally:
            temporary.remove(probe)


def _place(drafts: list[tuple[Path, Path]]) -> None:
    """All old files of a set make way first. Windows refuses that for one that is open, and then they all go back."""
    olds = []
    with ExitStack() as undo:
        for _, path in drafts if len(drafts) > 1 else ():
            target = openable(path)
            old = temporary.name_in(target.parent)
            olds.append(old)
            with _writing(path), suppress(FileNotFoundError):
                _move(target, old)
                undo.callback(_move_back, old, target)
        for draft, path in drafts:
            with _writing(path):
                _move(draft, openable(path))
            undo.callback(_move_back, openable(path), draft)
        undo.pop_all()
    for old in olds:
        temporary.remove(old)


def _move(source: Path, target: Path) -> None:
    """On Windows a virus scanner or an indexer holds a new file for a moment."""
    for pause in (0.05, 0.2, 0.5) if sys.platform == "win32" else ():
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def _move_back(source: Path, target: Path) -> None:
    with suppress(OSError):
        _move(source, target)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise cannot_write(path, error) from error
