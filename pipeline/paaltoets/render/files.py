"""Writing files so that a reader sees the old one or the new one, never half of either."""

import errno
import os
import secrets
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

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


def cannot_write(path: Path, error: OSError) -> InputError:
    cause = _CAUSES.get(error.errno or 0) or error.strerror or str(error)
    return InputError(_CANNOT_WRITE.format(path=str(path), cause=cause))


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream that becomes `path` when the block ends well. Makes the folder; InputError when it cannot write."""
    draft = _draft(path.parent)
    try:
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "")
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    except OSError as error:
        raise cannot_write(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_atomically(path: str | os.PathLike[str], data: str | bytes) -> None:
    """Text is written as UTF-8, with the same line ends on every system."""
    write_together({Path(path): data})


def write_together(files: Mapping[Path, str | bytes]) -> None:
    """No file is replaced until all are written, so a full disk does not leave a new report beside an old result."""
    with ExitStack() as stack:
        for path, data in files.items():
            stream = stack.enter_context(replacing(path))
            stream.write(data.encode("utf-8", "replace") if isinstance(data, str) else data)
            stream.flush()


def require_writable(folder: Path) -> None:
    """InputError when files cannot be written in this folder. Leaves nothing behind."""
    try:
        probe = _draft(next((path for path in (folder, *folder.parents) if path.exists()), folder))
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise cannot_write(folder, error) from error


def _draft(folder: Path) -> Path:
    # Not tempfile: its files are private to the user, and results are shared with colleagues.
    return folder / f".{secrets.token_hex(6)}.tmp"
