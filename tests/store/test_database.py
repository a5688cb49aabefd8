import hashlib
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from random import Random

import pytest

from paaltoets.store import database
from paaltoets.store.database import StoreError, open_store
from paaltoets.store.schema import MIGRATIONS

NOTES = ("CREATE TABLE notes (text TEXT); -- a comment; with a semicolon\nINSERT INTO notes VALUES ('a;b');",)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "nieuwe map" / "één #1%3f.sqlite"


def execute(path, sql):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(sql).fetchall()


def test_content_is_kept_once_compressed_under_its_hash(path):
    content = b"paal" * 100_000
    with open_store(path) as store:
        assert store.put(content) == store.put(content) == hashlib.sha256(content).hexdigest()
    with open_store(path, create=False) as store:
        assert store.get(hashlib.sha256(content).hexdigest()) == content
        ((count, size),) = store.query("SELECT count(*), sum(length(data)) FROM blobs")
    assert count == 1
    assert size < len(content) / 50
    assert list(path.parent.iterdir()) == [path]


def test_a_transaction_is_all_or_nothing_also_when_nested(path):
    with open_store(path) as store:
        with pytest.raises(KeyboardInterrupt), store.transaction():
            store.put(b"lost")
            raise KeyboardInterrupt
        with store.transaction():
            kept = store.put(b"kept")
            with pytest.raises(KeyError), store.transaction():
                store.put(b"lost too")
                raise KeyError
        assert [row["key"] for row in store.query("SELECT key FROM blobs")] == [kept]


def test_many_may_create_and_write_at_once(path):
    def write(number):
        with open_store(path) as store:
            store.put(bytes([number]))

    with ThreadPoolExecutor(6) as threads:
        list(threads.map(write, range(12)))
    assert execute(path, "SELECT count(*) FROM blobs") == [(12,)]


def test_an_older_store_is_migrated_once_and_keeps_its_content(path):
    with open_store(path) as store:
        key = store.put(b"old")
    later = (*MIGRATIONS, NOTES, (lambda connection: connection.execute("UPDATE notes SET text = text || '!'"),))
    for _ in range(2):
        with open_store(path, migrations=later) as store:
            assert store.get(key) == b"old"
            assert [row["text"] for row in store.query("SELECT text FROM notes")] == ["a;b!"]
    assert execute(path, "PRAGMA user_version") == [(len(MIGRATIONS) + 2,)]


def test_a_migration_that_fails_changes_nothing(path):
    open_store(path).close()
    before = path.read_bytes()
    with pytest.raises(sqlite3.OperationalError):
        open_store(path, migrations=(*MIGRATIONS, NOTES, ("DROP TABLE blobs; DROP TABLE absent;",)))
    assert path.read_bytes() == before


def newer(path):
    open_store(path, migrations=(*MIGRATIONS, NOTES)).close()


def cut_off(path):
    with open_store(path) as store:
        store.put(Random(1).randbytes(100_000))
    path.write_bytes(path.read_bytes()[:-50_000])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (newer, "newer paaltoets"),
        (cut_off, "damaged"),
        (lambda path: execute(path, "CREATE TABLE addresses (street)"), "not a paaltoets store"),
        (lambda path: path.write_bytes(b"%PDF-1.7\n" * 500), "not a paaltoets store"),
        (lambda path: path.write_bytes(b"\n"), "not a paaltoets store"),
    ],
)
def test_a_file_that_is_refused_is_left_as_it_was(tmp_path, make, words):
    path = tmp_path / "store"
    make(path)
    before = path.read_bytes()
    with pytest.raises(StoreError, match=words):
        open_store(path)
    assert path.read_bytes() == before


def test_a_missing_store_is_not_made_by_looking_at_it(path):
    with pytest.raises(StoreError, match="does not exist"):
        open_store(path, create=False)
    assert not path.parent.exists()


def test_a_folder_is_no_store(tmp_path):
    with pytest.raises(StoreError, match="cannot be opened"):
        open_store(tmp_path)


def test_damaged_content_is_noticed_and_healed_by_storing_it_again(path):
    with open_store(path) as store:
        key = store.put(b"Rc;d = 235")
        with store.transaction() as connection:
            connection.execute("UPDATE blobs SET data = ?", (database.pack(b"Rc;d = 835").data,))
        with pytest.raises(StoreError, match="damaged"):
            store.get(key)
        store.put(b"Rc;d = 235")
        assert store.get(key) == b"Rc;d = 235"


def test_a_full_disk_is_named_and_loses_nothing(path):
    with open_store(path) as store:
        key = store.put(b"before")
        store.query("PRAGMA max_page_count = 1")
        with pytest.raises(StoreError, match="is full"), store.transaction():
            store.put(Random(1).randbytes(100_000))
        assert store.get(key) == b"before"
    assert execute(path, "PRAGMA integrity_check") == [("ok",)]


def test_a_locked_store_is_named(path, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.05)
    with open_store(path) as first, open_store(path) as second, first.transaction():  # noqa: SIM117
        with pytest.raises(StoreError, match="in use"):
            second.put(b"waits")
