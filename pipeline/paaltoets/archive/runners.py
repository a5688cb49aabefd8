"""Where jobs run, and keeping that place busy."""

import queue
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Protocol

from paaltoets.archive.isolation import Failure, Limits, Pool
from paaltoets.model import InputError
from paaltoets.second_core import cores

# A function and its arguments. It is put together only when a worker is free, so waiting work holds no content.
Job = Callable[[], tuple[Any, ...]]
# The work on one file: it yields jobs, and is sent each answer, or thrown the Failure or InputError.
Errand = Generator[Job, Any, None]

# With a process on every core, libraries that start a thread for every core only get in each other's way.
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "POLARS_MAX_THREADS", "OPENCV_FOR_THREADS_NUM"), "1"
)


class Runner(Protocol):
    limits: Limits

    def has_room(self, under_way: int) -> bool: ...

    def submit(self, function: Callable[..., Any], *args: Any) -> Future[Any]: ...

    def close(self) -> None: ...


class LocalRunner:
    """Worker processes on this machine. None is started until there is a job."""

    def __init__(self, workers: int | None = None, limits: Limits | None = None) -> None:
        self.limits = limits or Limits()
        self._workers = workers or cores()
        self._pool = Pool(self._workers, self.limits, ONE_THREAD)
        self._threads = ThreadPoolExecutor(self._workers)

    def has_room(self, under_way: int) -> bool:
        # One job waits for each worker, so that none stands idle while the store is written.
        return under_way < 2 * self._workers

    def submit(self, function: Callable[..., Any], *args: Any) -> Future[Any]:
        return self._threads.submit(self._pool.run, function, *args)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._pool.close()
        self._threads.shutdown()


def started(errands: Iterable[Errand]) -> list[tuple[Errand, Job]]:
    """The errands that need a worker, each with its first job. The others are done."""
    return [(errand, job) for errand in errands if (job := next(errand, None))]


def complete(errands: list[tuple[Errand, Job]], runner: Runner, tick: Callable[[int], None]) -> None:
    """See the errands through. `tick` gets the number finished: after every job, and twice a second."""
    waiting = deque(errands)
    under_way: dict[Future[Any], Errand] = {}
    answered: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
    finished = 0
    while waiting or under_way:
        tick(finished)
        while waiting and runner.has_room(len(under_way)):
            errand, job = waiting.popleft()
            future = runner.submit(*job())
            under_way[future] = errand
            future.add_done_callback(answered.put)
        try:
            future = answered.get(timeout=0.5)  # on Windows, Ctrl-C does not end a wait
        except queue.Empty:
            continue
        errand = under_way.pop(future)
        try:
            error = future.exception()
            if error and (isinstance(error, RunnerLost) or not isinstance(error, Failure | InputError)):
                raise error
            # To the front: a file that has been begun is finished first.
            waiting.appendleft((errand, errand.throw(error) if error else errand.send(future.result())))
        except StopIteration:
            finished += 1
    if errands:
        tick(finished)


class RunnerLost(InputError):
    """The place where jobs run cannot be used. That is no file's fault, so the run stops."""
