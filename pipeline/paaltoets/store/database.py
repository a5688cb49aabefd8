"""Opening a store, transactions on it, and the compressed content that its tables point to."""

import hashlib
import sqlite3
import threading
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, Self

from paaltoets.model import InputError, Text
from paaltoets.store.schema import APPLICATION_ID, MIGRATIONS, Migration

BUSY_SECONDS = 30.0

Parameters = Sequence[Any] | Mapping[str, Any]

_MISSING = Text("De opslag {path} bestaat niet.", "The store {path} does not exist.")
_FOREIGN = Text("{path} is geen opslagbestand van paaltoets.", "{path} is not a paaltoets store.")
_NEWER = Text(
    "{path} komt van een nieuwere paaltoets (formaat {found}; deze versie leest tot {known}). Werk paaltoets bij.",
    "{path} was made by a newer paaltoets (format {found}; this version reads up to {known}). Update paaltoets.",
)
_DAMAGED = Text(
    "De opslag {path} is beschadigd. Zet een reservekopie terug of kies een nieuw bestand.",
    "The store {path} is damaged. Restore a backup or choose a new file.",
)
_BUSY = Text(
    "De opslag {path} is in gebruik door een ander programma. Probeer het straks opnieuw.",
    "The store {path} is in use by another program. Try again later.",
)
_UNOPENED = Text(
    "De opslag {path} kan niet worden geopend. Controleer het pad en de rechten.",
    "The store {path} cannot be opened. Check the path and the permissions.",
)
_CAUSES = {
    sqlite3.SQLITE_NOTADB: _FOREIGN,
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_BUSY: _BUSY,
    sqlite3.SQLITE_CANTOPEN: _UNOPENED,
    sqlite3.SQLITE_PERM: _UNOPENED,
    sqlite3.SQLITE_READONLY: Text("De opslag {path} is alleen-lezen.", "The store {path} is read-only."),
    sqlite3.SQLITE_FULL: Text(
        "De schijf van {path} is vol. Wat al was opgeslagen is intact; maak ruimte en probeer het opnieuw.",
        "The disk that holds {path} is full. What was already stored is intact; free some space and try again.",
    ),
    sqlite3.SQLITE_IOERR: Text(
        "Lezen of schrijven van {path} is mislukt (schijf vol of niet bereikbaar). Wat al was opgeslagen is intact.",
        "Reading or writing {path} failed (disk full or out of reach). What was already stored is intact.",
    ),
}


class StoreError(InputError):
    """The store cannot be used: not ours, too new, damaged, locked or out of space."""


class Packed(NamedTuple):
    """Content ready to be stored, so that a worker process can do the compressing."""

    key: str  # the SHA-256 of the content itself
    data: bytes


def pack(content: bytes) -> Packed:
    return Packed(hashlib.sha256(content).hexdigest(), zlib.compress(content, 3))


def unpack(packed: Packed) -> bytes:
    """Raises ValueError when the content is not what its key says."""
    try:
        content = zlib.decompress(packed.data)
    except zlib.error as error:
        raise ValueError(f"damaged content {packed.key}") from error
    if hashlib.sha256(content).hexdigest() != packed.key:
        raise ValueError(f"damaged content {packed.key}")
    return content


class Store:
    """An open store. Threads may share one; processes each open their own.

    It keeps SQLite's rollback journal: unlike a write-ahead log, that works on a network share and leaves a single
    file to copy. The price is that a writer waits for readers, so `query` fetches all its rows at once.
    """

    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self.path = path
        self._connection = connection
        self._lock = threading.RLock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All of the block is stored, or none of it. No other writer comes between, and it may be nested."""
        with self._guarded() as connection:
            nested = connection.in_transaction
            try:
                connection.execute("SAVEPOINT part" if nested else "BEGIN IMMEDIATE")
                yield connection
                connection.execute("RELEASE part" if nested else "COMMIT")
            except BaseException:
                # On a full disk SQLite has rolled back by itself.
                if connection.in_transaction:
                    for statement in ("ROLLBACK TO part", "RELEASE part") if nested else ("ROLLBACK",):
                        connection.execute(statement)
                raise

    def query(self, sql: str, parameters: Parameters = ()) -> list[sqlite3.Row]:
        with self._guarded() as connection:
            return connection.execute(sql, parameters).fetchall()

    def put(self, content: bytes | Packed) -> str:
        """Keep the content, once however often it is given, and return its key."""
        packed = content if isinstance(content, Packed) else pack(content)
        with self.transaction() as connection:
            connection.execute(
                "INSERT INTO blobs (key, data) VALUES (?, ?)"
                " ON CONFLICT (key) DO UPDATE SET data = excluded.data WHERE data != excluded.data",
                packed,
            )
        return packed.key

    def get(self, key: str) -> bytes:
        """The content, checked against its key."""
        try:
            return unpack(self.packed(key))
        except ValueError as error:
            raise self._error(_DAMAGED) from error

    def packed(self, key: str) -> Packed:
        rows = self.query("SELECT data FROM blobs WHERE key = ?", (key,))
        if not rows:
            raise self._error(_DAMAGED)
        return Packed(key, rows[0]["data"])

    def sweep(self) -> None:
        """Delete the content that no foreign key points to, and give the space back."""
        self.delete_unused()
        self.query("VACUUM")

    def delete_unused(self) -> None:
        with self.transaction() as connection:
            holders = connection.execute(
                "SELECT name, [from] FROM sqlite_master, pragma_foreign_key_list(name)"
                " WHERE type = 'table' AND [table] = 'blobs'"
            )
            used = " UNION ALL ".join(f"SELECT [{key}] FROM [{table}] WHERE [{key}] NOT NULL" for table, key in holders)
            connection.execute(f"DELETE FROM blobs WHERE key NOT IN ({used})")

    @contextmanager
    def _guarded(self) -> Iterator[sqlite3.Connection]:
        """The connection, for one thread at a time, with trouble of the file or the disk put in the user's words."""
        with self._lock:
            try:
                yield self._connection
            except sqlite3.DatabaseError as error:
                cause = _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)
                if cause is None:
                    raise
                raise self._error(cause) from error

    def _error(self, cause: Text, **fields: int) -> StoreError:
        return StoreError(cause.format(path=str(self.path), **fields))

    def _format(self, known: int) -> int:
        """The format of the file; 0 for an empty one."""
        ((owner, found, tables),) = self.query(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)"
            " FROM pragma_application_id, pragma_user_version"
        )
        if owner != APPLICATION_ID and (owner or found or tables):
            raise self._error(_FOREIGN)
        if found > known:
            raise self._error(_NEWER, found=found, known=known)
        return int(found)

    def _migrate(self, migrations: Sequence[Migration]) -> None:
        """One transaction for all steps: an upgrade that fails leaves the file as the earlier release wrote it."""
        with self.transaction() as connection:
            # Asked again under the lock, since another process may have been first.
            for migration in migrations[self._format(len(migrations)) :]:
                for step in migration:
                    if callable(step):
                        step(connection)
                    else:
                        for statement in _statements(step):
                            connection.execute(statement)
            if connection.execute("PRAGMA foreign_key_check").fetchone():
                raise self._error(_DAMAGED)
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            connection.execute(f"PRAGMA user_version = {len(migrations)}")


def open_store(path: Path, *, create: bool = True, migrations: Sequence[Migration] = MIGRATIONS) -> Store:
    """Open the store at `path` and bring it to today's format. A file that is refused is left untouched."""
    try:
        size = path.stat().st_size if path.exists() else None
        if size is None and not create:
            raise StoreError(_MISSING.format(path=str(path)))
        path.parent.mkdir(parents=True, exist_ok=True)
        connection = sqlite3.connect(path.absolute(), BUSY_SECONDS, isolation_level=None, check_same_thread=False)
    except (OSError, sqlite3.Error) as error:
        raise StoreError(_UNOPENED.format(path=str(path))) from error
    connection.row_factory = sqlite3.Row
    store = Store(path, connection)
    try:
        found = store._format(len(migrations))
        # SQLite takes a file of one byte for an empty database.
        if found == 0 and (size == 1 or not create):
            raise store._error(_FOREIGN)
        if found < len(migrations):
            store._migrate(migrations)
        # Only now, so that a migration can rebuild a table that others refer to.
        store.query("PRAGMA foreign_keys = ON")
    except BaseException:
        store.close()
        raise
    return store


def _statements(script: str) -> Iterator[str]:
    """`executescript` would commit halfway, so a script is run one statement at a time."""
    statement = ""
    for part in script.split(";"):
        statement += part + ";"
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
    if statement:
        yield statement
