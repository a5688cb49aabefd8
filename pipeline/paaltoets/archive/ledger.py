"""What a run reads from the store and writes to it. Writes are gathered, since every commit waits for the disk."""

import json
import os
import sqlite3
import time
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from typing import NamedTuple

from paaltoets.archive.inventory import File, Inventory
from paaltoets.archive.isolation import Failure, Limits
from paaltoets.archive.jobs import Checked, Read
from paaltoets.archive.summary import Summary
from paaltoets.model import Text, codec
from paaltoets.store.database import Store, unpack

_COMMIT_SECONDS = 1.0


class Known(NamedTuple):
    """A reading in the store."""

    content: str
    cpts: tuple[str, ...]
    project: str | None


class Ledger:
    def __init__(self, store: Store, limits: Limits, *, retry: bool, password: bool) -> None:
        self.store = store
        self.run = 0
        self._limits, self._retry, self._password = limits, retry, password
        self._writes: list[Callable[[sqlite3.Connection], object]] = []
        self._unwritten: dict[str, Read] = {}
        self._committed = time.monotonic()

    def begin(self, found: Inventory, setup: str, reading_key: Callable[[str], str]) -> None:
        """Every file is entered before any is done, so a run that is cut short shows what it lacks."""
        with self.store.transaction() as connection:
            row = (os.fsencode(found.root), _now(), setup)
            cursor = connection.execute("INSERT INTO archive_runs (root, started, setup) VALUES (?, ?, ?)", row)
            self.run = cursor.lastrowid or 0
            connection.executemany(
                "INSERT INTO archive_files (run, name, sha256, reading) VALUES (?, ?, ?, ?)",
                (
                    (self.run, os.fsencode(file.name), file.sha256, file.sha256 and reading_key(file.sha256))
                    for file in found.reports
                ),
            )

    def finish(self) -> None:
        self._later("UPDATE archive_runs SET finished = ? WHERE id = ?", _now(), self.run)
        self.commit()

    def reading(self, key: str) -> Known | None:
        rows = self.store.query("SELECT content, names FROM archive_readings WHERE key = ?", (key,))
        if not rows:
            return None
        names = json.loads(rows[0]["names"])
        return Known(rows[0]["content"], tuple(names["cpts"]), names["project"])

    def content(self, key: str) -> bytes:
        return unpack(self._unwritten[key].content) if key in self._unwritten else self.store.get(key)

    def keep_reading(self, key: str, read: Read, reader: str | None = None) -> Known:
        self._unwritten[read.content.key] = read
        self._writes.append(lambda _: self.store.put(read.content))
        row = (key, read.content.key, json.dumps({"cpts": read.cpts, "project": read.project}), reader)
        self._later("INSERT OR REPLACE INTO archive_readings VALUES (?, ?, ?, ?)", *row)
        return Known(read.content.key, read.cpts, read.project)

    def reuse(self, key: str, files: Iterable[File]) -> bool:
        """Give the files the outcome that this work had before, unless that was a failure which may have passed."""
        earlier = self.store.query(
            "SELECT id, failure, allowed FROM archive_outcomes WHERE key = ? ORDER BY failure IS NULL DESC, id DESC",
            (key,),
        )
        if not earlier:
            return False
        outcome, failure, allowed = earlier[0]
        stands = {
            "refused": not self._password,
            "error": True,
            "time": self._limits.seconds <= (allowed or 0),
            "memory": self._limits.megabytes <= (allowed or 0),
            # Once may be chance, such as a worker that someone ended; twice is the file.
            "crash": sum(row["failure"] == "crash" for row in earlier) > 1,
        }
        if failure and (self._retry or not stands.get(failure)):
            return False
        self._writes.append(lambda connection: self._assign(connection, outcome, files))
        return True

    def keep_result(self, key: str, files: Iterable[File], checked: Checked) -> None:
        self._writes.append(lambda _: self.store.put(checked.result))
        self._keep(files, key, checked.verdict, None, None, checked.result.key, checked.summary)

    def keep_failure(self, key: str | None, files: Iterable[File], cause: Failure | Text) -> None:
        """Without a key it is trouble with the file rather than its content, and the next run tries again."""
        if isinstance(cause, Failure):
            kind: str = cause.kind
            summary = Summary(cause.text, cause.detail[-4000:])
        else:
            kind, summary = "refused" if key else "unreadable", Summary(cause)
        allowed = {"time": self._limits.seconds, "memory": self._limits.megabytes}.get(kind)
        self._keep(files, key, "failed", kind, allowed, None, codec.dumps(summary).decode())

    def commit_if_due(self) -> None:
        if time.monotonic() - self._committed > _COMMIT_SECONDS:
            self.commit()

    def commit(self) -> None:
        if self._writes:
            with self.store.transaction() as connection:
                for write in self._writes:
                    write(connection)
        self._writes, self._unwritten, self._committed = [], {}, time.monotonic()

    def _keep(self, files: Iterable[File], *row: object) -> None:
        def write(connection: sqlite3.Connection) -> None:
            cursor = connection.execute(
                "INSERT INTO archive_outcomes (key, verdict, failure, allowed, result, summary)"
                " VALUES (?, ?, ?, ?, ?, ?)",
                row,
            )
            self._assign(connection, cursor.lastrowid, files)

        self._writes.append(write)

    def _assign(self, connection: sqlite3.Connection, outcome: int | None, files: Iterable[File]) -> None:
        connection.executemany(
            "UPDATE archive_files SET outcome = ? WHERE run = ? AND name = ?",
            ((outcome, self.run, os.fsencode(file.name)) for file in files),
        )

    def _later(self, sql: str, *parameters: object) -> None:
        self._writes.append(lambda connection: connection.execute(sql, parameters))


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
