import errno
import os

import pytest

from paaltoets.model import InputError
from paaltoets.render import files, write_atomically


def test_text_is_utf8_in_a_new_folder(tmp_path):
    path = tmp_path / "één map" / "a.html"
    write_atomically(path, "ξ\n")
    assert path.read_bytes() == b"\xce\xbe\n"
    assert list(path.parent.iterdir()) == [path]


def test_a_full_disk_keeps_the_old_files(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    paths = [tmp_path / "a", tmp_path / "b"]
    files.write_together(dict.fromkeys(paths, b"old"))
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="the disk is full"):
        files.write_together(dict.fromkeys(paths, b"new"))
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == dict.fromkeys(paths, b"old")


def test_an_interruption_leaves_nothing(tmp_path):
    with pytest.raises(KeyboardInterrupt), files.replacing(tmp_path / "a") as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert not list(tmp_path.iterdir())


def test_a_folder_in_the_way_is_named(tmp_path):
    with pytest.raises(InputError, match="this is a folder"):
        write_atomically(tmp_path, "x")


def test_asking_whether_a_folder_is_writable_makes_nothing(tmp_path):
    files.require_writable(tmp_path / "a" / "b")
    assert not list(tmp_path.iterdir())
