"""What both halves of the launcher share: the user's own folder, locks in it, and messages."""

import os
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import pairwise
from pathlib import Path

PROJECT = Path(__file__).absolute().parents[1]
STORE = "paaltoets.sqlite"
COULD_NOT_RUN = 2


def data_folder() -> Path:
    """Never the desktop or the documents, which OneDrive synchronises."""
    base = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    folders = [Path(base, "paaltoets"), Path.home() / "paaltoets-data"]
    # What the Microsoft Store's Python writes under AppData is hidden from others, and is deleted with that Python.
    from_store = "WindowsApps" in Path(sys.base_prefix).parts
    return next((folder for folder in folders if (folder / STORE).exists()), folders[from_store])


@contextmanager
def lock(path: Path) -> Iterator[bool]:
    """Whether this process got it. SQLite's lock works on every system, and ends with the process however that ends."""
    with closing(sqlite3.connect(path, timeout=0.2, isolation_level=None)) as connection:
        try:
            connection.execute("PRAGMA journal_mode = OFF")
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
        yield connection.in_transaction


def language() -> str:
    return "en" if ("--lang", "en") in pairwise(sys.argv) else "nl"


def say(nl: str, en: str) -> None:
    text = en if language() == "en" else nl
    print(text.encode(sys.stdout.encoding, "replace").decode(sys.stdout.encoding), flush=True)
