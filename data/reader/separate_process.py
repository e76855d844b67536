"""Reads in a process of its own, which is stopped when it takes too much memory or time.

The workbook library aborts the whole process when it cannot get memory, and no check made
beforehand foresees every costly file. Starting takes a second, so the process waits for more work.
"""

import atexit
import ctypes
import faulthandler
import mmap
import os
import pickle
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar, cast

from prokop.data.reader import limits
from prokop.errors import InputError
from prokop.text import language, speaking

T = TypeVar("T")

_IDLE_SECONDS = 30
_LIGHT_BYTES = 64 * 1024
_LIGHT_LINE = 2000
# Elsewhere, as on macOS, the system does not enforce a cap, and the process must be watched.
_SYSTEM_CAPS_MEMORY = sys.platform in ("linux", "win32")


def is_light(content: bytes) -> bool:
    """Short plain text in short lines, which can be split into cells without a guard."""
    return (
        len(content) <= _LIGHT_BYTES
        and b"\0" not in content
        and not content.startswith(b"\x1f\x8b")  # Packed with gzip.
        and b"<" not in content
        and max(map(len, content.splitlines()), default=0) <= _LIGHT_LINE
    )


def run(function: Callable[..., T], *arguments: object) -> T:
    """What a module's function returns or raises, in the caller's language."""
    result, error = _worker.ask(function, arguments)
    if error:
        raise error
    return cast(T, result)


class _Worker:
    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.lock = threading.RLock()
        self.process: subprocess.Popen[bytes] | None = None
        self.idle: threading.Timer | None = None

    def ask(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> tuple[Any, Any]:
        with self.lock:
            if self.idle:
                self.idle.cancel()
            if not self.process or self.process.poll() is not None:
                self.stop()
                self.process = _start()
            process, done, began = self.process, threading.Event(), time.monotonic()
            assert process.stdin and process.stdout
            if not _SYSTEM_CAPS_MEMORY:
                threading.Thread(target=_watch, args=(process, done), daemon=True).start()
            reusable = False
            try:
                _send((function, arguments, language(), limits.MOST_SECONDS), process.stdin)
                answer, grown = pickle.load(process.stdout)
                # Heavy work leaves memory behind, which the next file would go short of.
                reusable = (
                    time.monotonic() - began < 1
                    if grown is None
                    else grown < limits.MOST_MEMORY / 10
                )
            except (EOFError, OSError, pickle.UnpicklingError):
                late = time.monotonic() - began >= limits.MOST_SECONDS
                answer = None, limits.too_slow() if late else limits.too_much_memory()
            finally:
                done.set()
                if reusable:
                    self.idle = threading.Timer(_IDLE_SECONDS, self.retire)
                    self.idle.daemon = True
                    self.idle.start()
                else:
                    self.stop()
            return answer

    def retire(self) -> None:
        with self.lock:
            self.stop()

    def stop(self) -> None:
        process, self.process = self.process, None
        if process:
            with suppress(OSError), process:
                process.kill()


_worker = _Worker()
atexit.register(_worker.stop)
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_worker.forget)


def _start() -> subprocess.Popen[bytes]:
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as m; m.serve({limits.MOST_MEMORY})"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
    )
    assert process.stdout
    # A failure to start is no fault of the file, and must not be reported as one.
    if b"ready\n" not in iter(process.stdout.readline, b""):
        raise RuntimeError(f"The process that reads files ended with status {process.wait()}.")
    return process


def _send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def _watch(process: subprocess.Popen[bytes], done: threading.Event) -> None:
    while not done.wait(0.05):
        asked = ["ps", "-o", "rss=", "-p", str(process.pid)]
        kilobytes = subprocess.run(asked, capture_output=True, check=False).stdout.strip()
        if int(kilobytes or 0) * 1024 > limits.MOST_MEMORY:
            process.kill()


def serve(most_memory: int) -> None:
    """The other process's whole life. It ends when its caller does."""
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    _cap_memory(most_memory)
    at_start = _memory_mapped()
    answers.write(b"ready\n")
    answers.flush()
    while True:  # Until EOFError.
        function, arguments, code, seconds = pickle.load(sys.stdin.buffer)
        # This timer needs no turn from Python, so it also stops native code and a stuck pattern.
        faulthandler.dump_traceback_later(seconds, exit=True)
        with speaking(code):
            outcome = _outcome(function, arguments)
            _send((outcome, _memory_mapped() - at_start if at_start else None), answers)
            del outcome, arguments
        faulthandler.cancel_dump_traceback_later()


def _outcome(function: Callable[..., Any], arguments: tuple[object, ...]) -> tuple[Any, Any]:
    try:
        return function(*arguments), None
    except MemoryError:
        os._exit(1)
    except Exception as error:
        if not isinstance(error, InputError):
            error.add_note(traceback.format_exc())
        return None, error


def _memory_mapped() -> int:
    """In bytes, or 0 where the system does not say."""
    status = Path("/proc/self/statm")
    return int(status.read_text().split()[0]) * mmap.PAGESIZE if status.exists() else 0


def _cap_memory(most: int) -> None:
    if sys.platform == "linux":
        import resource

        # The cap is on addresses, and the libraries have mapped many that they never fill.
        mapped, filled = map(int, Path("/proc/self/statm").read_text().split()[:2])
        most += (mapped - filled) * resource.getpagesize()
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY or most < soft:
            resource.setrlimit(resource.RLIMIT_AS, (most, hard))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    elif sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION as 64-bit words: LimitFlags, ProcessMemoryLimit.
        information = (ctypes.c_uint64 * 18)()
        information[2], information[14] = 0x100 | 0x400, most  # Cap memory; no crash dialogue.
        kernel.SetInformationJobObject(job, 9, information, ctypes.sizeof(information))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(-1))
