"""Work in a process of its own, so that a time limit holds even inside a long call to FLINT or sympy."""

import faulthandler
import gc
import io
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, Generic, ParamSpec, TypeVar

from aetcheck.core.errors import AetcheckError

# The first entry of the path is the current folder, which may hold any file that is called pickle.py.
_START = """import sys; sys.path[:] = filter(None, sys.path)
import pickle; sys.path[:] = pickle.load(sys.stdin.buffer)
from aetcheck.core.isolation import _serve; _serve()"""

_PR_SET_PDEATHSIG = 1
Item = TypeVar("Item")
P = ParamSpec("P")


@dataclass(frozen=True)
class Yielded(Generic[Item]):
    """What the work yielded, and why it ended early, if it did."""

    items: list[Item]
    stopped: str | None


def isolated(
    seconds: float, work: Callable[P, Iterable[Item]], *args: P.args, **kwargs: P.kwargs
) -> Yielded[Item]:
    """Run a generator function for at most `seconds`. An AetcheckError that it raises is raised here."""
    request = b"".join(map(pickle.dumps, (sys.path, os.getpid(), (work, args, kwargs, seconds))))
    pipe, stopped = subprocess.PIPE, None
    with subprocess.Popen([sys.executable, "-c", _START], stdin=pipe, stdout=pipe, stderr=pipe) as child:
        try:
            output, errors = child.communicate(request, seconds)
        except subprocess.TimeoutExpired:
            child.kill()
            output, errors = child.communicate()
            stopped = f"the time limit of {seconds:g} s was reached"
        finally:
            child.kill()
    if child.returncode and not stopped:
        last = errors.decode(errors="replace").strip().rpartition("\n")[2]
        stopped = f"the computation ended unexpectedly ({last[:200] or f'status {child.returncode}'})"
    items, stream = [], io.BytesIO(output)
    with suppress(EOFError, pickle.UnpicklingError):  # the last item may have been cut short
        while True:
            items.append(pickle.load(stream))
    if items and isinstance(items[-1], AetcheckError):
        raise items[-1]
    return Yielded(items, stopped)


def end_with(parent: int) -> None:
    """End this process when its parent ends. Linux does that even inside a long call to FLINT."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


def _serve() -> None:
    end_with(pickle.load(sys.stdin.buffer))
    work, args, kwargs, seconds = pickle.load(sys.stdin.buffer)
    faulthandler.dump_traceback_later(seconds + 5, exit=True)  # in case the parent is only stopped
    sys.setrecursionlimit(5000)
    gc.set_threshold(200_000)  # the caches hold many objects, and hardly any garbage
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # FLINT prints its errors to standard output

    def send(item: Any) -> None:
        channel.write(pickle.dumps(item))
        channel.flush()

    try:
        for item in work(*args, **kwargs):
            send(item)
    except AetcheckError as error:
        send(error)
    os._exit(0)  # freeing every cached ball would only keep the parent waiting


class _TimeIsUp(BaseException):
    """Not an Exception, which sympy would catch."""


@contextmanager
def attempt(seconds: float) -> Iterator[None]:
    """A block that is given up after so long, or at any error. For sympy, in the work of `isolated` only."""

    def stop(*_: object) -> None:
        raise _TimeIsUp

    timer = (
        getattr(signal, "setitimer", None) if threading.current_thread() is threading.main_thread() else None
    )
    with suppress(_TimeIsUp, Exception):
        try:
            if timer:
                signal.signal(signal.SIGALRM, stop)
                # It rings again, in case the first was swallowed.
                timer(signal.ITIMER_REAL, max(seconds, 1e-3), 0.1)
            yield
        finally:
            if timer:
                timer(signal.ITIMER_REAL, 0)
