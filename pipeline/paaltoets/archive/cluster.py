"""Jobs on a Dask cluster. Files travel with their jobs; answers come back to the client, which alone has the store."""

import logging
import os
import pickle
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any
from uuid import uuid4

from paaltoets.archive import fingerprint
from paaltoets.archive.inventory import Content
from paaltoets.archive.isolation import Failure, Limits, Pool
from paaltoets.archive.runners import ONE_THREAD, RunnerLost
from paaltoets.model import InputError, Text

CONNECT_SECONDS = 15
# The scheduler and the client hold a job's file until it is answered.
_MOST_BYTES_UNDER_WAY = 400_000_000

_NO_DASK = Text(
    'Voor --scheduler is Dask nodig. Installeer paaltoets met de extra "cluster".',
    '--scheduler needs Dask. Install paaltoets with the extra "cluster".',
)
_UNREACHABLE = Text(
    "De Dask-scheduler {address} is niet bereikbaar.", "The Dask scheduler {address} cannot be reached."
)
_LOST = Text(
    "Het Dask-cluster gaf geen antwoord ({cause}). Wat klaar was is bewaard; dezelfde opdracht gaat verder.",
    "The Dask cluster gave no answer ({cause}). What was done is kept; the same command resumes.",
)
_OTHER_CODE = Text(
    "Een Dask-worker heeft een andere versie van paaltoets of van de bibliotheken dan deze computer. "
    "Installeer overal dezelfde.",
    "A Dask worker has another version of paaltoets or of its libraries than this computer. "
    "Install the same everywhere.",
)
_KILLED = Text(
    "Meerdere Dask-workers zijn gestopt terwijl ze dit bestand verwerkten.",
    "Several Dask workers died while they had this file.",
)
_NO_WORKERS = Text("Wachten op een Dask-worker…", "Waiting for a Dask worker…")


class DaskRunner:
    def __init__(self, address: str, limits: Limits, notify: Callable[[Text], None]) -> None:
        self.limits = limits
        self._address = address
        self._notify = notify
        self._client: Any = None  # connected when there is a job
        self._under_way: dict[Any, int] = {}  # Dask forgets a task whose future nobody holds
        self._threads = -1
        self._counted = -1e9

    def has_room(self, under_way: int) -> bool:
        self._client = self._client or self._connect()
        if time.monotonic() - self._counted > 5:  # workers come and go
            try:
                threads = sum(self._client.nthreads().values())
            except (OSError, RuntimeError, AttributeError) as error:  # a client that has closed itself
                raise RunnerLost(_LOST.format(cause=type(error).__name__)) from error
            if not threads and self._threads:
                self._notify(_NO_WORKERS)
            self._threads, self._counted = threads, time.monotonic()
        return under_way < 2 * max(self._threads, 1) and sum(self._under_way.copy().values()) < _MOST_BYTES_UNDER_WAY

    def submit(self, function: Callable[..., Any], *args: Any) -> Future[Any]:
        answer: Future[Any] = Future()
        try:
            carried = [replace(arg, carried=arg.read()) if isinstance(arg, Content) else arg for arg in args]
        except InputError as error:
            answer.set_exception(error)
            return answer
        # Opaque to Dask, which would search the arguments for tasks, and import our libraries to unpack them.
        job = pickle.dumps((function, carried))
        try:
            with warnings.catch_warnings():
                # Its advice is to scatter large data, but scattered data is lost with the worker that has it.
                warnings.filterwarnings("ignore", "Sending large graph")
                task = self._client.submit(
                    isolated, job, self.limits, fingerprint.installed(), key=f"paaltoets-{uuid4().hex}"
                )
        except Exception as error:
            raise RunnerLost(_LOST.format(cause=type(error).__name__)) from error
        self._under_way[task] = len(job)
        task.add_done_callback(lambda task: self._settle(task, answer))
        return answer

    def close(self) -> None:
        if self._client:
            with suppress(OSError):
                self._client.close(timeout=5)

    def _settle(self, task: Any, answer: Future[Any]) -> None:
        """Fetching waits when the worker died with the answer, so it must not hold up Dask's one callback thread."""
        threading.Thread(target=self._fetch, args=(task, answer), daemon=True).start()

    def _fetch(self, task: Any, answer: Future[Any]) -> None:
        from distributed import KilledWorker

        try:
            outcome = pickle.loads(task.result())
        except KilledWorker:
            outcome = Failure("crash", _KILLED)
        except (Exception, CancelledError) as error:
            outcome = RunnerLost(_LOST.format(cause=getattr(error, "reason", None) or type(error).__name__))
        del self._under_way[task]
        task.release()
        if isinstance(outcome, Exception):
            answer.set_exception(outcome)
        else:
            answer.set_result(outcome)

    def _connect(self) -> Any:
        try:
            from distributed import Client
        except ImportError:
            raise RunnerLost(_NO_DASK) from None
        for name in ("distributed", "distributed.client"):  # their tracebacks add nothing to our one line
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            connect: Callable[..., Any] = Client
            return connect(self._address, timeout=CONNECT_SECONDS, set_as_default=False, name="paaltoets")
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise RunnerLost(_UNREACHABLE.format(address=self._address)) from error


def isolated(job: bytes, limits: Limits, code: fingerprint.Code) -> bytes:
    """On a Dask worker: the job in a process of its own, under the same limits as at home."""
    outcome: object
    try:
        if code != fingerprint.installed():
            raise RunnerLost(_OTHER_CODE)
        outcome = _pool().run(_unpacked, job, limits=limits)
    except (Failure, InputError) as error:
        outcome = error
    return pickle.dumps(outcome)


def _unpacked(job: bytes) -> object:
    function, args = pickle.loads(job)
    return function(*args)


@cache
def _pool() -> Pool:
    """It starts no more processes than the worker has threads."""
    return Pool(os.cpu_count() or 1, environment=ONE_THREAD)
