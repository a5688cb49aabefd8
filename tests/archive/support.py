"""What the archive's tests share."""

import sys
import time
from collections import Counter
from concurrent.futures import Future
from functools import cache
from pathlib import Path

import psutil

from fixtures.generator import compose
from paaltoets.archive import history
from paaltoets.archive.isolation import Failure, Limits
from paaltoets.archive.run import Settings, run_archive
from paaltoets.model import InputError
from paaltoets.store.database import open_store

FIXTURES = Path(__file__).parents[2] / "fixtures"
COMMAND = (sys.executable, "-m", "paaltoets", "--lang", "en", "archive")


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@cache
def report(seed, planted=False, **traits):
    """A short, plain report as (PDF, truth), with the CPTs DKM-1 and DKM-2."""
    plain = {
        **{"cpts": 2, "tips": 3, "sizes": 1, "second_pile": None, "cpt_name": "DKM-{}", "first_cpt": 1, "xi": "single"},
        **{"layout": "rows", "columns": "full", "wording": "nen", "edition": "2017", "pile": "precast"},
        **{"force": "kN", "stress": "MPa", "thousands": "none", "parameters": "colon", "gamma": "stated"},
        **{"font": "helvetica", "rules": "horizontal", "repeats": "printed", "ground": "soft", "ragged": False},
        **dict.fromkeys(("hazard", "summary", "example", "drag_table", "tension", "settlement", "unity")),
        **dict.fromkeys(("plots", "cover", "shaft_table"), False),
    }
    return compose(seed, planted=planted, **plain | traits)


def pdf(seed, planted=False, **traits):
    return report(seed, planted, **traits)[0]


def fill(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def sounding(qc=10):
    return ("level,qc\n" + "".join(f"{-step / 10:.1f},{qc + step % 3}\n" for step in range(300))).encode()


class InlineRunner:
    """Does jobs in the test's own process, which spares the start of a worker, and notes their names."""

    def __init__(self, limits=None, before=None):
        self.limits = limits or Limits()
        self.jobs = Counter()
        self._before = before

    def has_room(self, under_way):
        return under_way < 1

    def submit(self, function, *args):
        self.jobs[function.__name__] += 1
        future = Future()
        try:
            if self._before:
                self._before(function.__name__, *args)
            future.set_result(function(*args))
        except (Failure, InputError) as error:
            future.set_exception(error)
        return future

    def close(self):
        pass


def run(folder, store, *, limits=None, before=None, **settings):
    """Returns how often each job was done."""
    runner = InlineRunner(limits, before)
    run_archive(folder, store, runner, Settings(**settings))
    return runner.jobs


def entries(store, run=None):
    with open_store(store) as opened:
        return {entry.path: entry for entry in history.entries(opened, history.find_run(opened, run))}


def verdicts(store, run=None):
    return {path: entry.verdict for path, entry in entries(store, run).items()}


def results(store):
    """The whole result.json of each file."""
    with open_store(store) as opened:
        assert opened.query("PRAGMA integrity_check")[0][0] == "ok"
        assert not opened.query("PRAGMA foreign_key_check")
        return {path: history.result_text(opened, entry) for path, entry in entries(store).items()}


def done(store):
    """How many files of the latest run have their verdict; may be asked while it runs."""
    try:
        with open_store(store, create=False) as opened:
            counts = history.verdicts(opened, history.find_run(opened).id)
    except InputError:
        return 0
    return sum(counts.values()) - counts.get("pending", 0)
