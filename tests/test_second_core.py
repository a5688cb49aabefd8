import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from paaltoets import second_core

two_cores = pytest.mark.skipif(second_core.cores() < 2, reason="this machine has one core")


def test_without_a_second_process_a_call_is_made_here_once_and_when_asked_for():
    calls = []
    outcome = second_core.later(calls.append, 1)
    assert not calls
    outcome(), outcome()
    assert calls == [1]


@two_cores
def test_calls_go_to_one_other_process_which_ends_with_the_block():
    with second_core.engaged():
        large = [second_core.later(bytes.upper, b"a" * 10**6) for _ in range(2)]  # more than a pipe holds
        second_core.later(print, "noise", flush=True)
        pid = second_core.later(os.getpid)()
        assert pid != os.getpid()
        assert [outcome() for outcome in large] == [b"A" * 10**6] * 2
        unanswered = second_core.later(time.sleep, 60), second_core.later(os.getpid)
    assert not psutil.wait_procs([p for p in psutil.process_iter() if p.pid == pid], timeout=10)[1]
    assert unanswered[1]() == os.getpid()


@two_cores
def test_what_the_other_process_does_not_answer_is_done_here():
    with second_core.engaged():
        psutil.Process(second_core.later(os.getpid)()).kill()
        assert second_core.later(divmod, 7, 2)() == (3, 1)
    with second_core.engaged(), pytest.raises(ZeroDivisionError):
        second_core.later(divmod, 7, 0)()


@two_cores
def test_shared_calls_are_done_here_only_while_the_other_process_is_busy():
    with second_core.engaged():
        outcomes = second_core.shared([os.getpid] * 2)
        other = second_core.later(os.getpid)()
        assert [outcome() for outcome in outcomes] == [other] * 2
        second_core.later(time.sleep, 60)
        assert [outcome() for outcome in second_core.shared([os.getpid] * 3)] == [os.getpid()] * 3


def test_a_python_that_cannot_be_started_costs_only_time(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    with second_core.engaged():
        assert second_core.later(os.getpid)() == os.getpid()


@two_cores
def test_the_other_process_ends_when_the_first_is_killed():
    code = (
        "import os; from paaltoets.second_core import engaged, later\n"
        "with engaged(): print(later(os.getpid)(), flush=True); input()"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as first:
        other = psutil.Process(int(first.stdout.readline()))
        first.kill()
    deadline = time.monotonic() + 20
    with pytest.raises(psutil.NoSuchProcess):
        while time.monotonic() < deadline:
            if other.status() == psutil.STATUS_ZOMBIE:
                raise psutil.NoSuchProcess(other.pid)
            time.sleep(0.05)


@two_cores
def test_verify_leaves_pandas_to_the_other_process_and_still_validates(tmp_path):
    code = "import sys; from paaltoets.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    report = Path(__file__).parents[1] / "fixtures" / "sound.pdf"
    run = subprocess.run([sys.executable, "-c", code, "verify", report, "--out", tmp_path], capture_output=True)
    assert not {b"pandas", b"pandera"} & set(run.stdout.split())
    assert '"valid-value"' in (tmp_path / "result.json").read_text(encoding="utf-8").partition("completed_rules")[2]
