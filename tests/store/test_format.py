"""What users have stored opens in every later release. The samples come from `freeze.py`, and never change."""

import json
import re
import shutil
import sqlite3
from pathlib import Path

import pytest

from paaltoets.archive import history
from paaltoets.cli import main
from paaltoets.model import Document, Reading, codec
from paaltoets.render import load_result
from paaltoets.store.database import open_store
from paaltoets.store.dossiers import Dossiers
from paaltoets.store.dossiers_state import Details
from paaltoets.store.schema import MIGRATIONS


@pytest.fixture(params=range(1, len(MIGRATIONS) + 1))
def sample(request, tmp_path):
    return shutil.copyfile(Path(__file__).with_name(f"format-{request.param}.sqlite"), tmp_path / "store.sqlite")


def tables(path):
    with open_store(path) as store:
        rows = store.query("SELECT name, sql FROM sqlite_master WHERE sql NOT NULL")
    return {name: re.sub(r"--.*", "", sql).split() for name, sql in rows}


def test_it_gets_the_tables_of_a_new_store(sample, tmp_path):
    assert tables(sample) == tables(tmp_path / "new.sqlite"), "a released format changed; append a migration instead"


def test_all_its_content_is_whole_and_survives_a_sweep(sample):
    with open_store(sample, create=False) as store:
        keys = [row["key"] for row in store.query("SELECT key FROM blobs")]
        store.sweep()
        assert keys
        assert all(store.get(key) for key in keys)
        assert store.query("PRAGMA integrity_check")[0][0] == "ok"


def test_its_runs_can_be_listed_shown_and_compared(sample, tmp_path, capsys):
    def archive(*args):
        return main(["archive", *map(str, args), "--store", str(sample)]), capsys.readouterr().out

    with open_store(sample) as store:
        runs = history.runs(store)
        assert [(run.setup.edition, run.baselines) for run in runs] == [(None, ("baseline",)), ("2025", ())]
        for entry in (entry for run in runs for entry in history.entries(store, run) if entry.result):
            assert history.result(store, entry).coverage == entry.summary.coverage
    assert {file["path"]: file["verdict"] for file in json.loads(archive("list", "--json")[1])} == {
        "goed.pdf": "consistent",
        "één/fout.pdf": "discrepancies",
        "stuk.pdf": "failed",
    }
    assert archive("report", "--out", tmp_path / "overview", "--reports", "0")[0] == 0
    assert archive("export", "--out", tmp_path / "export", "--format", "csv")[0] == 0
    assert archive("diff", "--run", "1")[0] == 0


def test_its_dossier_has_its_history_and_its_files(sample):
    with open_store(sample) as store:
        dossier = Dossiers(store).find("Z-1")
        revision = dossier.latest
        assert dossier.details.address == "Dijkweg 1"
        assert [event.action for event in dossier.events] == ["opened", "submitted", "read", "remarked"]
        assert store.get(revision.report.key).startswith(b"%PDF-")
        assert load_result(store.get(revision.check.result)).verdict == "discrepancies"
        assert codec.loads(Document, store.get(revision.report.document)).pages
        assert codec.loads(Reading, store.get(revision.reading)).values


def test_its_dossier_can_be_removed_and_nothing_else_goes_with_it(sample):
    with open_store(sample) as store:
        dossiers = Dossiers(store)
        dossier = dossiers.find("Z-1")
        with pytest.raises(sqlite3.IntegrityError, match="append-only"), store.transaction() as connection:
            connection.execute("DELETE FROM dossier_files")
        dossiers.remove(dossier.id, "Toetser B", "bewaartermijn", dossier.seen)
        assert not dossiers.all() and not store.query("SELECT 1 FROM blobs WHERE key = ?", (dossier.latest.report.key,))
        (record,) = dossiers.removals()
        assert (record.reviewer, record.data) == ("Toetser B", {"case_number": "Z-1", "reason": "bewaartermijn"})
        with pytest.raises(sqlite3.IntegrityError, match="append-only"), store.transaction() as connection:
            connection.execute("DELETE FROM dossier_events")
        entries = [entry for run in history.runs(store) for entry in history.entries(store, run) if entry.result]
        assert entries and all(history.result(store, entry) for entry in entries)
        assert dossiers.open("Toetser B", Details("Z-1")) != dossier.id
    assert b"Dijkweg" not in sample.read_bytes() and b"Palenplan" not in sample.read_bytes()
