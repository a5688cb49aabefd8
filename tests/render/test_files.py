import errno
import os
import sys
from pathlib import Path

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


@pytest.mark.parametrize("held", ["a", "b", "c"])
def test_a_file_that_is_open_elsewhere_keeps_the_whole_old_set(tmp_path, monkeypatch, held):
    files.write_together({tmp_path / name: "old" for name in "abc"})
    replace = Path.replace

    def as_windows_does(source, target):
        if tmp_path / held in (source, target):
            raise PermissionError(errno.EACCES, "")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_windows_does)
    with pytest.raises(InputError, match=f"{held}: no permission, or the file is open"):
        files.write_together({tmp_path / name: "new" for name in "zabc"})
    assert contents(tmp_path) == dict.fromkeys("abc", "old")


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks an open file")
def test_a_file_that_is_really_open_keeps_the_whole_old_set(tmp_path):
    files.write_together({tmp_path / name: "old" for name in "abc"})
    with (tmp_path / "b").open(), pytest.raises(InputError, match="open in another program"):
        files.write_together({tmp_path / name: "new" for name in "abc"})
    assert contents(tmp_path) == dict.fromkeys("abc", "old")


@pytest.mark.parametrize("failing", range(5))
def test_the_set_is_never_mixed_and_a_failure_at_any_step_is_undone(tmp_path, monkeypatch, failing):
    files.write_together({tmp_path / name: "old" for name in "ab"})
    replace, seen = Path.replace, []

    def step(source, target):
        seen.append({text for name, text in contents(tmp_path).items() if name in "abc"})
        if len(seen) == failing + 1:
            raise OSError(errno.EIO, "")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", step)
    with pytest.raises(InputError):
        files.write_together({tmp_path / name: "new" for name in "acb"})
    assert contents(tmp_path) == dict.fromkeys("ab", "old")
    assert {"old", "new"} not in seen


def test_files_written_one_by_one_can_form_a_set(tmp_path):
    with files.together():
        write_atomically(tmp_path / "a", "new")
        files.write_together({tmp_path / "b": "new"})
        assert not {"a", "b"} & set(contents(tmp_path))
    assert contents(tmp_path) == dict.fromkeys("ab", "new")


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}
