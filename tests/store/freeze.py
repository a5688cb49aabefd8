"""Freeze a small store of today's format, which later releases must open: python -m tests.store.freeze"""

import shutil
import sys
import tempfile
from pathlib import Path

from paaltoets.cli import main
from paaltoets.store.database import open_store
from paaltoets.store.dossiers import Dossiers
from paaltoets.store.schema import MIGRATIONS
from tests.archive.support import fill, pdf, sounding


def freeze(target, scratch):
    store = scratch / "store.sqlite"
    files = {"goed.pdf": pdf(1), "één/fout.pdf": pdf(2, planted=True), "één/S9.csv": sounding(), "stuk.pdf": b"%PDF-"}
    folder = fill(scratch / "archief", files)
    for command in (
        ("archive", "run", folder),
        ("archive", "baseline"),
        ("archive", "run", folder, "--edition", "2025"),
        ("dossier", "add", "Z-1", folder / "één" / "fout.pdf", "--address", "Dijkweg 1", "--reviewer", "Toetser A"),
    ):
        assert main([*map(str, command), "--store", str(store)]) == 0
    with open_store(store) as opened:
        dossiers = Dossiers(opened)
        dossier = dossiers.find("Z-1")
        remark = {"remark": None, "text": "Palenplan ontbreekt.", "request": "", "page": None, "clause": ""}
        dossiers.append(dossier.id, "Toetser A", "remarked", remark, seen=dossier.seen)
        with opened.transaction() as connection:  # nothing of the machine that made it
            connection.execute("UPDATE archive_runs SET root = ?", (b"/archief",))
            connection.execute("DELETE FROM archive_hashes")
        opened.query("PRAGMA page_size = 1024")
        opened.sweep()
    shutil.copyfile(store, target)


if __name__ == "__main__":
    sample = Path(__file__).with_name(f"format-{len(MIGRATIONS)}.sqlite")
    if sample.exists():
        sys.exit(f"{sample.name} is frozen. To change the tables, append a migration.")
    with tempfile.TemporaryDirectory() as scratch:
        freeze(sample, Path(scratch))
