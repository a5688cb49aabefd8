"""Windows opens a path of more than 260 characters only when it is absolute and has a prefix."""

import ntpath
import re
import sys
from pathlib import Path

PREFIX = "\\\\?\\"
# Below 260, to leave room for the name of a draft or of SQLite's journal.
_LONG = 200


def prefixed(path: str) -> str:
    """Behind the prefix Windows no longer resolves `..` or forward slashes, so that is done first."""
    path = ntpath.abspath(path)
    if path.startswith((PREFIX, "\\\\.\\")):
        return path
    return f"{PREFIX}UNC{path[1:]}" if path.startswith("\\\\") else PREFIX + path


def openable(path: Path, *, deep: bool = False) -> Path:
    """The path itself where that will do. `deep` is for a folder that will be searched."""
    if sys.platform == "win32" and (deep or len(str(path.absolute())) > _LONG):
        return Path(prefixed(str(path)))
    return path


def plain(text: str) -> str:
    """A message with its paths as the user knows them."""
    return re.sub(r"\\\\\?\\(?:(UNC\\)|(?=[A-Za-z]:\\))", lambda found: "\\\\" if found[1] else "", text)
