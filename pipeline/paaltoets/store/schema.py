"""The formats of the store. A released format never changes: append a migration, and freeze a sample of its result."""

import sqlite3
from collections.abc import Callable

from paaltoets.store.archive_schema import ARCHIVE
from paaltoets.store.dossiers_schema import DOSSIERS, REMOVAL_AND_SETTINGS

APPLICATION_ID = int.from_bytes(b"PAAL")

# SQL scripts, and functions for what SQL cannot do.
Migration = tuple[str | Callable[[sqlite3.Connection], None], ...]

_BLOBS = """
CREATE TABLE blobs (
    key TEXT PRIMARY KEY,  -- the SHA-256 of the content
    data BLOB NOT NULL     -- the content, compressed with zlib
);
"""

_FORMAT_1: Migration = (_BLOBS, ARCHIVE, DOSSIERS)
_FORMAT_2: Migration = (REMOVAL_AND_SETTINGS,)

# The first makes format 1 of an empty file, the second makes format 2 of format 1, and so on.
MIGRATIONS: tuple[Migration, ...] = (_FORMAT_1, _FORMAT_2)
