import hashlib
import os
import sys
from pathlib import Path

import pytest

from paaltoets.archive import inventory
from paaltoets.model import InputError, no_progress
from paaltoets.store.database import open_store
from tests.archive.support import fill

posix = pytest.mark.skipif(sys.platform != "linux", reason="needs links, pipes and any bytes in a name")


def take(folder, store, **options):
    found = inventory.search(folder, no_progress)
    with open_store(store) as opened:
        inventory.identify(found, opened, no_progress, **options)
    return {file.name: file for file in (*found.reports, *found.cpts)}


def test_every_pdf_is_found_with_the_cpt_files_beside_it(folder, store):
    deep = "/".join(["een lange mapnaam"] * 8)
    wanted = ["a.pdf", "2019/Café 't Hoekje/ADVIES.PDF", f"{deep}/b.Pdf", "map.pdf/c.pdf", "S1.GEF", "map.pdf/2.xml"]
    others = ["brief.docx", "a.pdf.bak", "zonder rapport/3.gef", "~$open.csv", "._S1.GEF"]
    found = take(fill(folder, {name: name.encode() for name in wanted + others}), store)
    assert {name: file.sha256 for name, file in found.items()} == {
        name: hashlib.sha256(name.encode()).hexdigest() for name in wanted
    }


@posix
def test_links_are_followed_once_and_loops_end(folder, store, tmp_path):
    fill(tmp_path, {"archief/z/a.pdf": b"a", "elders/b.pdf": b"b", "buurman/c.pdf": b"c"})
    for link, target in {"z/terug": folder, "alias": folder / "z", "boven": tmp_path, "ik": folder / "ik"}.items():
        (folder / link).symlink_to(target)
    (folder / "extern").symlink_to(tmp_path / "elders")
    (tmp_path / "elders" / "rond").symlink_to(folder / "extern")
    assert list(take(folder, store)) == ["extern/b.pdf", "z/a.pdf"]


@posix
def test_what_is_no_readable_file_has_its_reason(folder, store):
    (folder / "weg.pdf").symlink_to(folder / "nergens")
    os.mkfifo(folder / "pijp.pdf")
    with (folder / "reus.pdf").open("wb") as sparse:
        sparse.truncate(inventory.MAX_PDF_BYTES + 1)
    assert {name: file.trouble.en for name, file in take(folder, store).items()} == {
        "weg.pdf": "The file cannot be read: not found.",
        "pijp.pdf": "This is not an ordinary file.",
        "reus.pdf": "The file is larger than the limit of 500 MB.",
    }


def test_a_folder_that_cannot_be_searched_is_listed(folder, store, monkeypatch):
    fill(folder, {"a.pdf": b"a", "directie/b.pdf": b"b"})
    scandir = os.scandir

    def guarded(path):
        if Path(path).name == "directie":
            raise PermissionError(13, "Permission denied")
        return scandir(path)

    monkeypatch.setattr(os, "scandir", guarded)
    found = take(folder, store)
    assert list(found) == ["a.pdf", "directie/"]
    assert found["directie/"].trouble.en == "This folder was not searched: no permission."


@pytest.mark.parametrize(("name", "words"), [("absent", "not found"), ("a.txt", "not a folder"), (".", "no PDF")])
def test_a_wrong_folder_is_refused(folder, name, words):
    fill(folder, {"a.txt": b""})
    with pytest.raises(InputError, match=words):
        inventory.search(folder / name, no_progress)


def test_an_untouched_file_is_not_fetched_again_unless_asked(folder, store, monkeypatch):
    monkeypatch.setattr(inventory, "_SETTLED_NS", -(10**9))
    fill(folder, {"a.pdf": b"one", "b.pdf": b"two"})
    take(folder, store)
    fetched = []
    digest = hashlib.file_digest
    monkeypatch.setattr(hashlib, "file_digest", lambda f, kind: fetched.append(Path(f.name).name) or digest(f, kind))
    fill(folder, {"b.pdf": b"three"})
    assert take(folder, store)["b.pdf"].sha256 == hashlib.sha256(b"three").hexdigest()
    assert fetched == ["b.pdf"]
    take(folder, store, rehash=True)
    assert fetched == ["b.pdf", "a.pdf", "b.pdf"]


def test_a_young_file_that_changes_under_the_same_size_and_time_is_noticed(folder, store):
    path = fill(folder, {"a.pdf": b"one"}) / "a.pdf"
    take(folder, store)
    status = path.stat()
    path.write_bytes(b"two")
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert take(folder, store)["a.pdf"].sha256 == hashlib.sha256(b"two").hexdigest()


def test_the_limits_are_those_of_the_readers():
    from paaltoets.cpt import formats, sources
    from paaltoets.pdf import file

    assert inventory.CPT_SUFFIXES == sources.SUFFIXES
    assert (inventory.MAX_PDF_BYTES, inventory.MAX_CPT_BYTES) == (file.MAX_BYTES, formats.MAX_BYTES)


def test_a_zip_is_listed_as_skipped(folder, store):
    found = take(fill(folder, {"2024/aanvraag.ZIP": b"PK"}), store)
    assert found["2024/aanvraag.ZIP"].trouble.en.startswith("Skipped")
