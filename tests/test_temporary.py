import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from paaltoets.archive.isolation import Failure, Pool
from paaltoets.render import write_atomically

# A command that has a draft of its own and a library's temporary file, and then waits to be killed.
BUSY = """
import os, pathlib, sys, tempfile
from paaltoets import cli
from paaltoets.cli import rules
from paaltoets.render import files

def busy():
    with files.replacing(pathlib.Path("out", "a")), tempfile.NamedTemporaryFile(delete=False):
        print(os.getpid(), flush=True)
        sys.stdin.read()

rules.register = lambda app: app.command("busy")(busy)
cli.main(["busy"])
"""


@contextmanager
def busy(folder):
    (folder / "temp").mkdir(exist_ok=True)
    environment = os.environ | {"TMPDIR": str(folder / "temp")}
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", BUSY], cwd=folder, env=environment, **pipes) as started:
        yield psutil.Process(int(started.stdout.readline()))


def files_under(folder):
    return {path for path in folder.rglob("*") if path.is_file()}


def test_the_next_run_removes_what_a_killed_one_left_and_spares_a_living_one(tmp_path):
    with busy(tmp_path):
        living = files_under(tmp_path)
        with busy(tmp_path) as process:
            process.kill()
        left = files_under(tmp_path) - living
        assert len(living) == len(left) == 2
        with busy(tmp_path):
            assert files_under(tmp_path) & (living | left) == living
    assert not list((tmp_path / "temp").iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no signal that another process may catch")
def test_a_plain_kill_leaves_nothing(tmp_path):
    with busy(tmp_path) as process:
        process.terminate()
        assert process.wait() == -signal.SIGTERM
    assert not files_under(tmp_path)


def test_a_draft_from_another_machine_is_removed_only_when_it_is_old(tmp_path):
    fresh, old = (tmp_path / f".paaltoets-00000000-999999999-0000000{last}.tmp" for last in "12")
    others = tmp_path / ".notities.tmp"
    for path in (fresh, old, others):
        path.touch()
    for path in (old, others):
        os.utime(path, (0, time.time() - 2 * 24 * 3600))
    write_atomically(tmp_path / "a", "")
    assert files_under(tmp_path) == {fresh, others, tmp_path / "a"}


def test_a_worker_that_dies_leaves_no_file_of_a_library():
    with Pool() as pool:
        file = Path(pool.run(tempfile.mkstemp)[1])
        assert file.exists()
        with pytest.raises(Failure):
            pool.run(os._exit, 1)
        assert not file.parent.exists()
