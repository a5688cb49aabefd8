"""The worker's side of `isolation`: answer requests, and never outlive the parent."""

import ctypes
import gc
import os
import pickle
import signal
import struct
import sys
import threading
import time
import traceback
from functools import cache
from typing import IO

from paaltoets.model import InputError, Text

_LENGTH = struct.Struct("<Q")
_PR_SET_PDEATHSIG = 1

_to_parent: IO[bytes] | None = None
_sending = threading.Lock()


def send(stream: IO[bytes], message: bytes) -> None:
    stream.write(_LENGTH.pack(len(message)))
    stream.write(message)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes | None:
    """The next message, or None when the other side is gone."""
    head = stream.read(_LENGTH.size)
    if len(head) < _LENGTH.size:
        return None
    (length,) = _LENGTH.unpack(head)
    message = stream.read(length)
    return message if len(message) == length else None


def report_progress(stage: Text, done: int, total: int) -> None:
    """The `Progress` of a function that runs in a worker. Anywhere else it does nothing."""
    _tell("progress", (stage, done, total))


def _tell(kind: str, content: object) -> None:
    if _to_parent:
        message = pickle.dumps((kind, content))
        with _sending:
            send(_to_parent, message)


def serve(parent: int) -> None:
    global _to_parent
    _follow(parent)
    # The pipes move out of the way of libraries that print or prompt.
    requests, _to_parent = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    _tell("started", os.getpid())
    # Collecting during a job finds little and takes a seventh of its time, so it is done between jobs.
    gc.set_threshold(50_000)
    while (request := receive(requests)) is not None:
        imported = len(sys.modules)
        _answer(request)
        gc.collect()
        if len(sys.modules) > imported:
            gc.freeze()  # libraries stay, and need not be searched each time
    os._exit(0)


def _answer(request: bytes) -> None:
    try:
        function, args = pickle.loads(request)
        _tell("answer", function(*args))
    except InputError as error:
        _tell("refusal", InputError(error.text))
    except MemoryError:
        _tell("memory", None)
    except Exception as error:
        summary = " ".join(f"{type(error).__name__}: {error}".split())[:300]
        _tell("error", (summary, traceback.format_exc()))


def _follow(parent: int) -> None:
    """End when the parent does. Where the kernel can see to that, it also works while C code holds the GIL."""
    if sys.platform == "win32":
        return  # see bind_to_parent
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def bind_to_parent(pid: int) -> None:
    """Called in the parent. On Windows, put the worker in a job that ends when the parent's handle to it closes."""
    if sys.platform == "win32":
        kernel, job = _windows_job()
        set_quota_and_terminate = 0x0101
        if handle := kernel.OpenProcess(set_quota_and_terminate, False, pid):
            kernel.AssignProcessToJobObject(ctypes.c_void_p(job), ctypes.c_void_p(handle))
            kernel.CloseHandle(ctypes.c_void_p(handle))


if sys.platform == "win32":

    @cache
    def _windows_job() -> tuple[ctypes.WinDLL, int]:
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = ctypes.c_void_p
        job = kernel.CreateJobObjectW(None, None)
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, all zero but for LimitFlags, which follows two 64-bit times.
        extended_limits, kill_on_close = 9, 0x2000
        limits = ctypes.create_string_buffer(144 if ctypes.sizeof(ctypes.c_void_p) == 8 else 112)
        struct.pack_into("<I", limits, 16, kill_on_close)
        kernel.SetInformationJobObject(ctypes.c_void_p(job), extended_limits, limits, len(limits))
        return kernel, job
