"""Whole commands with real workers, and what can happen to them."""

import os
import pickle
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import psutil
import pytest

from paaltoets.archive import cluster, jobs
from paaltoets.archive.fingerprint import Code
from paaltoets.archive.inventory import Content
from paaltoets.archive.isolation import Limits
from tests.archive.support import COMMAND, done, ended, entries, fill, pdf, results, run, sounding, wait_for

FILES = 14

# The command, but it waits for a line of input once three reports are in the store.
PAUSING = """
import itertools, signal, sys
from paaltoets.archive.ledger import Ledger
from paaltoets.cli import main

def keep_result(self, *args, keep=Ledger.keep_result, count=itertools.count(1)):
    keep(self, *args)
    if next(count) == 3:
        self.commit()
        print("midway", flush=True)
        sys.stdin.readline()

Ledger.keep_result = keep_result
signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job starts with it ignored
sys.exit(main(["--lang", "en", "archive", "run", *sys.argv[1:]]))
"""


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    """An archive and the results of an undisturbed run. A comment makes each copy a distinct file."""
    base = tmp_path_factory.mktemp("unbroken")
    files = {f"{n:02}/advies.pdf": pdf(n % 3, planted=n % 3 == 2) + b"%% %d\n" % n for n in range(FILES - 1)}
    folder = fill(base / "archief", files | {"01/DKM-1.csv": sounding(), "stuk.pdf": b"%PDF-1.4"})
    run(folder, base / "store")
    return folder, results(base / "store")


@contextmanager
def running(*command, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("how", ["kill", "ctrl-c"])
def test_a_run_that_is_cut_short_resumes_to_the_same_results(unbroken, store, how):
    if how == "ctrl-c" and sys.platform == "win32":
        pytest.skip("Windows sends Ctrl-C only from a console")
    folder, expected = unbroken
    with running(sys.executable, "-c", PAUSING, folder, "--store", store, "--jobs", "1") as process:
        assert process.stdout.readline() == "midway\n"
        workers = psutil.Process(process.pid).children(recursive=True)
        if how == "kill":
            process.kill()
        else:
            process.send_signal(signal.SIGINT)
            _, complaint = process.communicate()
            assert (process.returncode, "the same command resumes" in complaint) == (130, True)
            assert "Traceback" not in complaint
    assert workers
    wait_for(lambda: all(ended(worker.pid) for worker in workers))
    assert done(store) == 3
    assert run(folder, store)["check_report"] == FILES - 4
    assert results(store) == expected


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_full_disk_stops_the_run_and_loses_nothing(unbroken, store, archive, monkeypatch):
    import resource

    folder, expected = unbroken
    run(folder / "00", store)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # the limit would cut it off too
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (store.stat().st_size + 8192, limits[1]))
    try:
        stopped = archive("run", folder)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (stopped.status, stopped.err.count("\n")) == (2, 1)
    assert "disk full" in stopped.err
    assert archive("run", folder).status == 0
    assert results(store) == expected


@pytest.mark.parametrize(
    ("limit", "amount", "kind"), [("--time-limit", "0.01", "time"), ("--memory-limit", "5", "memory")]
)
def test_a_file_past_a_limit_fails_and_the_run_goes_on(folder, store, limit, amount, kind):
    fill(folder, {"a.pdf": pdf(1), "b.pdf": pdf(2)})
    subprocess.run([*COMMAND, "run", folder, "--store", store, limit, amount], check=True, capture_output=True)
    assert [(entry.verdict, entry.failure) for entry in entries(store).values()] == [("failed", kind)] * 2


def test_an_unchanged_run_starts_no_worker_and_imports_no_library_of_the_pipeline(folder, store, tmp_path):
    policy = fill(tmp_path, {"archief/a.pdf": pdf(1), "archief/DKM-1.csv": sounding(), "p.toml": b"# none"}) / "p.toml"
    run(folder, store, policy=policy)
    script = (
        "import sys; sys.addaudithook(lambda event, args: event == 'subprocess.Popen' and sys.exit('a worker'));"
        "from paaltoets.cli import main; assert main() == 0; print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, "archive", "run", folder, "--store", store, "--policy", policy]
    imported = set(subprocess.run(command, check=True, capture_output=True, text=True).stdout.split())
    assert "paaltoets.archive.run" in imported
    assert not imported & {"numpy", "pandas", "pypdfium2", "pdfplumber", "jinja2", "distributed", "paaltoets.rules"}


# Dask's own commands, less their dashboards. Every port is one of loopback, chosen by the system.
SCHEDULER = """
import asyncio, distributed
async def main():
    async with distributed.Scheduler(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0") as it:
        print(it.address, flush=True)
        await it.finished()
asyncio.run(main())
"""
WORKER = """
import asyncio, distributed, sys
async def main():
    options = dict(host="127.0.0.1", nthreads=1, dashboard=False, dashboard_address="127.0.0.1:0")
    async with distributed.Worker(sys.argv[1], local_directory=".", **options) as it:
        print(it.address, flush=True)
        await it.finished()
asyncio.run(main())
"""


def test_a_dask_cluster_that_loses_a_worker_gives_the_local_results(unbroken, store, tmp_path):
    pytest.importorskip("distributed")
    folder, expected = unbroken
    quiet = {"cwd": tmp_path, "env": os.environ | {"DASK_LOGGING__DISTRIBUTED": "critical"}}
    with ExitStack() as stack:
        scheduler = stack.enter_context(running(sys.executable, "-c", SCHEDULER, **quiet))
        address = scheduler.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:")
        workers = [stack.enter_context(running(sys.executable, "-c", WORKER, address, **quiet)) for _ in range(2)]
        assert all(worker.stdout.readline().startswith("tcp://127.0.0.1:") for worker in workers)
        command = (sys.executable, "-c", PAUSING, folder, "--store", store, "--scheduler", address)
        client = stack.enter_context(running(*command))
        assert client.stdout.readline() == "midway\n"
        # Frozen first, so that it dies with work in hand.
        helpers = psutil.Process(workers[0].pid).children(recursive=True)
        assert helpers
        for helper in helpers:
            helper.suspend()
        print(file=client.stdin, flush=True)
        wait_for(lambda: done(store) > 3)
        workers[0].kill()
        assert done(store) < FILES
        _, complaint = client.communicate(timeout=300)
        assert client.returncode == 0, complaint
        wait_for(lambda: all(ended(helper.pid) for helper in helpers))
        assert results(store) == expected

        # Losing the scheduler is no file's fault.
        client = stack.enter_context(running(*command, "--edition", "2025"))
        assert client.stdout.readline() == "midway\n"
        scheduler.kill()
        _, complaint = client.communicate("\n", timeout=300)
        assert (client.returncode, complaint.count("\n"), "the same command resumes" in complaint) == (2, 1, True)
    assert [path for path, entry in entries(store).items() if entry.verdict == "failed"] in ([], ["stuk.pdf"])


def test_a_job_for_a_cluster_carries_its_file(folder, store):
    run(fill(folder, {"a.pdf": pdf(1)}), store)
    sent = []

    class Task:
        def add_done_callback(self, callback):
            pass

    runner = cluster.DaskRunner("", Limits(), print)
    runner._client = SimpleNamespace(submit=lambda function, job, *args, key: sent.append(job) or Task())
    runner.submit(jobs.read_report, Content(str(folder / "a.pdf"), entries(store)["a.pdf"].sha256), "never", None, None)
    (folder / "a.pdf").unlink()
    function, args = pickle.loads(sent[0])
    assert function(*args).cpts == ("DKM-1", "DKM-2")


def test_a_cluster_worker_with_other_code_stops_the_run():
    refusal = pickle.loads(cluster.isolated(b"", Limits(), Code("other", "code")))
    assert isinstance(refusal, cluster.RunnerLost)
    assert "another version" in refusal.text.en


def test_a_scheduler_that_is_not_there_is_one_line(folder, archive, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:  # bound, so that nothing else can have the port, but not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        refused = archive("run", fill(folder, {"a.pdf": pdf(1)}), "--scheduler", address)
    assert (refused.status, refused.err) == (2, f"paaltoets: The Dask scheduler {address} cannot be reached.\n")
