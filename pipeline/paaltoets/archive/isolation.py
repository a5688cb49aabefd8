"""Run a function in a process that may die, under limits of time and memory.

    with Pool(2, Limits(seconds=60)) as pool:
        answer = pool.run(function, argument, progress=show)

The function must be importable, and its arguments and answer picklable. It reports progress by calling
`report_progress`. The processes are plain subprocesses: `multiprocessing` would import the caller's script again,
and refuses to start from within a Dask worker.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import IO, Any, Literal, Self, TypeVar

from paaltoets import temporary
from paaltoets.archive.child import bind_to_parent, receive, report_progress, send
from paaltoets.model import Progress, Text, no_progress

__all__ = ["Failure", "Limits", "Pool", "report_progress"]

T = TypeVar("T")

POLL_SECONDS = 0.05
_START = "import sys; sys.path[:] = sys.argv[2:]; from paaltoets.archive.child import serve; serve(int(sys.argv[1]))"

_TIME = Text("Afgebroken na de tijdslimiet van {limit} s.", "Stopped at the time limit of {limit} s.")
_MEMORY = Text("Afgebroken bij de geheugenlimiet van {limit} MB.", "Stopped at the memory limit of {limit} MB.")
_NO_MEMORY = Text("Er was niet genoeg geheugen.", "There was not enough memory.")
_CRASH = Text("Het verwerkingsproces is onverwacht gestopt ({how}).", "The worker process ended unexpectedly ({how}).")
_ERROR = Text("Interne fout in paaltoets: {error}", "Internal error in paaltoets: {error}")
_CLOSED = Text("De verwerking is gestopt.", "The work was stopped.")


@dataclass(frozen=True, slots=True)
class Limits:
    seconds: float = 1800.0  # for one call; a long scan needs many minutes
    megabytes: int = 4096  # resident, for the whole process


class Failure(Exception):
    """The function gave no answer. `text` is one line for the user; `detail` is the traceback, if there is one."""

    def __init__(self, kind: Literal["time", "memory", "crash", "error"], text: Text, detail: str = "") -> None:
        super().__init__(kind, text, detail)
        self.kind = kind
        self.text = text
        self.detail = detail

    def __str__(self) -> str:
        return self.text.en


class Pool:
    """At most `size` worker processes, started when first needed and used again. Threads may share a pool."""

    def __init__(self, size: int = 1, limits: Limits | None = None, environment: Mapping[str, str] | None = None):
        self.limits = limits or Limits()
        self._environment = {**os.environ, **(environment or {})}
        self._places = threading.Semaphore(size)
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def run(
        self, function: Callable[..., T], *args: Any, progress: Progress = no_progress, limits: Limits | None = None
    ) -> T:
        """Wait for a free worker and for `function(*args)` in it. Raises its InputError, or else a Failure."""
        limits = limits or self.limits
        request = pickle.dumps((function, args))
        with self._places:
            worker = self._take()
            reusable = False
            try:
                kind, content = worker.call(request, limits, progress)
                # What one report leaves behind must not count against the next.
                reusable = kind in ("answer", "refusal") and worker.megabytes() < limits.megabytes / 2
            finally:
                self._give_back(worker, reusable)
        if kind == "refusal":
            raise content
        if kind == "memory":
            raise Failure("memory", _NO_MEMORY)
        if kind == "error":
            raise Failure("error", _ERROR.format(error=content[0]), content[1])
        answer: T = content
        return answer

    def close(self) -> None:
        """End the workers now. Calls that are under way raise Failure."""
        with self._lock:
            self._closed = True
            workers, self._idle = [*self._idle, *self._busy], []
        for worker in workers:
            worker.stop()

    def _take(self) -> "_Worker":
        with self._lock:
            if self._closed:
                raise Failure("crash", _CLOSED)
            for gone in [worker for worker in self._idle if not worker.usable]:
                self._idle.remove(gone)
                gone.stop()
            worker = self._idle.pop() if self._idle else _Worker(self._environment)
            self._busy.add(worker)
            return worker

    def _give_back(self, worker: "_Worker", reusable: bool) -> None:
        with self._lock:
            self._busy.discard(worker)
            if reusable and not self._closed:
                self._idle.append(worker)
                return
        worker.stop()


class _Worker:
    def __init__(self, environment: Mapping[str, str]) -> None:
        self._messages: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._noise: deque[bytes] = deque(maxlen=40)
        self._interpreter: Any = None  # a psutil.Process; on Windows the process that we start is only a launcher
        # A worker ends by being killed, so what its libraries leave is removed from here.
        self._scratch = temporary.new_folder()
        if self._scratch:
            environment = {**environment, "TMPDIR": str(self._scratch)}
        started: queue.SimpleQueue[subprocess.Popen[bytes] | OSError] = queue.SimpleQueue()
        threading.Thread(target=self._attend, args=(environment, started), daemon=True).start()
        process = started.get()
        if isinstance(process, OSError):
            self._clear_up()
            raise Failure("crash", _CRASH.format(how=str(process))) from process
        self._process = process

    @property
    def usable(self) -> bool:
        """The system may clear away the folder of one that has been idle for days."""
        return self._process.poll() is None and (not self._scratch or self._scratch.exists())

    def _attend(self, environment: Mapping[str, str], started: "queue.SimpleQueue[Any]") -> None:
        """Start the process and pass on what it says. Linux ties a child's life to the thread that started it."""
        # A group of its own, so that Ctrl-C reaches only the parent, which decides.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
        command = [sys.executable, "-P", "-c", _START, str(os.getpid()), *map(str, sys.path)]
        pipe = subprocess.PIPE
        try:
            process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment, **apart)
        except OSError as error:
            started.put(error)
            return
        started.put(process)
        assert process.stdin and process.stdout and process.stderr
        listener = threading.Thread(target=self._listen, args=(process.stderr,), daemon=True)
        listener.start()
        with process.stdout:
            while (message := receive(process.stdout)) is not None:
                self._messages.put(message)
        process.wait()
        listener.join(1)
        self._messages.put(None)
        with suppress(OSError):
            process.stdin.close()

    def _listen(self, stream: IO[bytes]) -> None:
        with stream:
            while line := stream.readline(1000):
                self._noise.append(line)

    def call(self, request: bytes, limits: Limits, progress: Progress) -> tuple[str, Any]:
        assert self._process.stdin
        self._noise.clear()
        with suppress(OSError, ValueError):  # a worker that is gone says so below
            send(self._process.stdin, request)
        spent, before = 0.0, time.monotonic()
        while True:
            with suppress(queue.Empty):
                message = self._messages.get(timeout=POLL_SECONDS)
                if message is None:
                    noise = b"".join(self._noise).decode(errors="replace")
                    raise Failure("crash", _CRASH.format(how=_ending(self._process.wait())), noise)
                kind, content = pickle.loads(message)
                if kind == "started":
                    self._adopt(content)
                elif kind == "progress":
                    progress(*content)
                else:
                    return kind, content
            now = time.monotonic()
            # A long silence of our own clock is a laptop that slept, not time that the function had.
            spent, before = spent + min(now - before, 5.0), now
            if spent > limits.seconds:
                raise Failure("time", _TIME.format(limit=f"{limits.seconds:g}"))
            if self.megabytes() > limits.megabytes:
                raise Failure("memory", _MEMORY.format(limit=limits.megabytes))

    def _adopt(self, pid: int) -> None:
        import psutil

        bind_to_parent(pid)
        with suppress(psutil.Error):
            self._interpreter = psutil.Process(pid)

    def megabytes(self) -> float:
        import psutil

        with suppress(psutil.Error):
            if self._interpreter:
                return float(self._interpreter.memory_info().rss / 2**20)
        return 0.0

    def stop(self) -> None:
        import psutil

        with suppress(psutil.Error):
            if self._interpreter:
                self._interpreter.kill()
                if self._interpreter.pid != self._process.pid:
                    self._interpreter.wait(5)  # Windows keeps its files locked until then
        self._process.kill()
        self._process.wait()
        self._clear_up()

    def _clear_up(self) -> None:
        if self._scratch:
            temporary.remove(self._scratch)


def _ending(code: int) -> str:
    with suppress(ValueError):
        if code < 0:
            return signal.Signals(-code).name
    return f"code {code:#x}" if code > 255 else f"code {code}"
