"""A second process for work that can go on beside a verification, such as loading pandas.

Threads would wait for each other, and Windows cannot fork. The process only ever saves time: what it does not answer,
for whatever reason, is done here, with the same outcome.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, partial
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_START = "import sys; sys.path[:] = sys.argv[1:]; from paaltoets.second_core import serve; serve()"

_submit: ContextVar[Callable[[Callable[[], Any]], Future[Any]] | None] = ContextVar("second_core", default=None)


def later(function: Callable[P, T], *args: P.args, **options: P.kwargs) -> Callable[[], T]:
    """Start a call that has no side effects and can be pickled. Call what this returns for its outcome.

    The second process takes calls in the order given. Without one, nothing happens until the outcome is asked for.
    """
    return _outcome(partial(function, *args, **options), may_take_back=False)


def shared(calls: Sequence[Callable[[], T]]) -> list[Callable[[], T]]:
    """`later` for each. The second process works from the last; one not begun when it is asked for is done here."""
    return [_outcome(call, may_take_back=True) for call in reversed(calls)][::-1]


def is_engaged() -> bool:
    return _submit.get() is not None


def _outcome(call: Callable[[], T], may_take_back: bool) -> Callable[[], T]:
    answer: Future[T] | None = submit(call) if (submit := _submit.get()) else None

    @cache
    def outcome() -> T:
        if answer is None or (may_take_back and answer.cancel()) or answer.exception():
            return call()
        return answer.result()

    return outcome


@contextmanager
def engaged() -> Iterator[None]:
    """During the block `later` has a second process, if this machine has a core for it."""
    process = _started()
    if process is None:
        yield
        return
    waiter = ThreadPoolExecutor(1)  # so that neither side blocks on a full pipe
    token = _submit.set(lambda call: waiter.submit(_ask, process, call))
    try:
        yield
    finally:
        _submit.reset(token)
        process.kill()
        waiter.shutdown()
        with suppress(OSError), process:  # closes the pipes and waits
            pass


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _started() -> subprocess.Popen[bytes] | None:
    if cores() < 2 or not sys.executable:
        return None
    command = [sys.executable, "-P", "-c", _START, *map(str, sys.path)]
    pipe = subprocess.PIPE
    try:
        # It shares this console: under Wine the host of a new one outlives an early kill, and holds the pipe open.
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
    except OSError:
        return None


def _ask(process: subprocess.Popen[bytes], call: Callable[[], T]) -> T:
    assert process.stdin and process.stdout
    try:
        process.stdin.write(pickle.dumps(call))
        process.stdin.flush()
        answer: T = pickle.load(process.stdout)
    except Exception:
        process.kill()  # it may be out of step
        raise
    return answer


def serve() -> None:
    """The second process. It ends at the first error, and so also when the first process has gone."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # out of the way of libraries that print
    gc.set_threshold(200_000)
    try:
        while True:
            answers.write(pickle.dumps(pickle.load(sys.stdin.buffer)()))
            answers.flush()
    finally:
        os._exit(0)
