import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from paaltoets.archive.isolation import Failure, Limits, Pool
from paaltoets.model import InputError
from tests.archive import jobs
from tests.archive.support import ended, wait_for


@pytest.fixture
def pool():
    with Pool() as pool:
        yield pool


def test_a_worker_is_another_process_and_is_used_again(pool):
    first = pool.run(os.getpid)
    assert first != os.getpid()
    assert pool.run(os.getpid) == first


def test_a_worker_outlives_the_thread_that_first_needed_it(pool):
    with ThreadPoolExecutor(1) as threads:
        first = threads.submit(pool.run, os.getpid).result()
    time.sleep(0.2)
    assert pool.run(os.getpid) == first


def test_progress_arrives_in_order_whatever_the_function_prints(pool):
    seen = []
    assert pool.run(jobs.count, 3, progress=lambda stage, done, total: seen.append((stage.en, done, total))) == 3
    assert seen == [("Counting", 0, 3), ("Counting", 1, 3), ("Counting", 2, 3)]


def test_large_arguments_and_answers_pass(pool):
    assert pool.run(bytes.upper, b"a\r\n\x1a" * 2_000_000) == b"A\r\n\x1a" * 2_000_000


def test_bad_input_keeps_its_message(pool):
    with pytest.raises(InputError) as caught:
        pool.run(jobs.refuse)
    assert caught.value.text.nl == "Geen PDF."


@pytest.mark.parametrize(
    ("call", "limits", "kind", "words"),
    [
        ((divmod, 1, 0), Limits(), "error", "ZeroDivisionError"),
        ((os._exit, 7), Limits(), "crash", "code 7"),
        ((time.sleep, 60), Limits(seconds=0.5), "time", "0.5 s"),
        ((jobs.hoard, 300), Limits(megabytes=150), "memory", "150 MB"),
        ((bytearray, 2**60), Limits(), "memory", "not enough memory"),
    ],
)
def test_a_failure_names_its_cause_and_the_pool_goes_on(pool, call, limits, kind, words):
    worker = pool.run(os.getpid)
    with pytest.raises(Failure, match=words) as caught:
        pool.run(*call, limits=limits)
    assert caught.value.kind == kind
    assert ended(worker)
    assert pool.run(abs, -1) == 1


def test_a_worker_that_died_while_idle_fails_nobody(pool):
    worker = pool.run(os.getpid)
    psutil.Process(worker).kill()
    wait_for(lambda: not psutil.pid_exists(worker))
    assert pool.run(abs, -1) == 1


def test_no_more_workers_than_asked():
    with Pool(2) as pool, ThreadPoolExecutor(6) as threads:
        assert len(set(threads.map(pool.run, [os.getpid] * 30))) <= 2


def test_closing_ends_work_under_way(pool, tmp_path):
    pid_file = tmp_path / "pid"
    with ThreadPoolExecutor(1) as threads:
        call = threads.submit(pool.run, jobs.spin, pid_file)
        wait_for(lambda: pid_file.exists() and pid_file.read_text())
        pool.close()
        assert isinstance(call.exception(), Failure)
    assert ended(int(pid_file.read_text()))


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS cannot end a child that holds the GIL with its parent")
def test_a_hung_worker_dies_with_a_parent_that_is_killed(tmp_path):
    pid_file = tmp_path / "pid"
    script = (
        "import sys; from paaltoets.archive.isolation import Pool; from tests.archive import jobs;"
        "Pool().run(jobs.spin, sys.argv[1])"
    )
    with subprocess.Popen([sys.executable, "-c", script, pid_file], cwd=Path(__file__).parents[2]) as parent:
        try:
            wait_for(lambda: pid_file.exists() and pid_file.read_text())
        finally:
            parent.kill()
    wait_for(lambda: ended(int(pid_file.read_text())))
