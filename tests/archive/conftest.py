from types import SimpleNamespace

import pytest

from paaltoets.archive import runners
from paaltoets.cli import main
from tests.archive.support import InlineRunner


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "archief").mkdir()
    return tmp_path / "archief"


@pytest.fixture
def store(tmp_path):
    return tmp_path / "store.sqlite"


@pytest.fixture
def archive(store, capsys, monkeypatch):
    """`paaltoets archive ...` on the store, in English, with its jobs done in this process."""
    monkeypatch.setattr(runners, "LocalRunner", lambda workers, limits=None: InlineRunner(limits))

    def command(*args, lang="en"):
        status = main(["archive", *map(str, args), "--store", str(store), "--lang", lang])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return command
