"""Where cases run: here, in processes or on a Dask cluster, each behind an `Executor`."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, as_completed
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Any, TypeVar

from aetcheck.core.errors import InputError
from aetcheck.core.isolation import end_with

Workers = Callable[[], AbstractContextManager[Executor]]
_Value = TypeVar("_Value")

_CONNECT_SECONDS = 10


def workers_for(jobs: int, scheduler: str | None, executor: Executor | None) -> Workers:
    if (jobs > 1) + (scheduler is not None) + (executor is not None) > 1:
        raise InputError("choose one place to run: --jobs, --scheduler or an executor")
    if scheduler is not None:
        return lambda: _cluster(scheduler)
    if jobs > 1:
        return lambda: _processes(jobs)
    return lambda: nullcontext(executor or _Here())


def run_all(
    function: Callable[[Any], _Value], tasks: Mapping[str, Any], workers: Workers
) -> Generator[tuple[str, _Value | Exception], None, None]:
    """Each task's key with its value, or with what it raised, as soon as it ends."""
    lost = []
    for key, value in _run(function, tasks, workers) if tasks else ():
        if isinstance(value, BrokenExecutor):
            lost.append(key)
        else:
            yield key, value
    # One process that dies takes its whole pool with it. Run alone, only the task at fault fails again.
    for key in lost:
        yield from _run(function, {key: tasks[key]}, workers)


def _run(
    function: Callable[[Any], _Value], tasks: Mapping[str, Any], workers: Workers
) -> Iterator[tuple[str, _Value | Exception]]:
    pending: dict[Future[_Value], str] = {}
    with workers() as executor:
        try:
            for key, task in tasks.items():
                try:
                    future = executor.submit(function, task)
                except BrokenExecutor as error:
                    yield key, error
                    continue
                if future.done():
                    yield key, _value(future)
                else:
                    pending[future] = key
            for future in as_completed(list(pending)):
                yield pending.pop(future), _value(future)
        finally:
            for future in pending:
                future.cancel()


def _value(future: Future[_Value]) -> _Value | Exception:
    try:
        return future.result()
    except Exception as error:
        return error


class _Here(Executor):
    """Runs each task as it is submitted, so that Ctrl-C reaches it."""

    def submit(self, fn: Callable[..., _Value], /, *args: Any, **kwargs: Any) -> Future[_Value]:
        future: Future[_Value] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


@contextmanager
def _processes(jobs: int) -> Iterator[Executor]:
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    with lifeline, held, ProcessPoolExecutor(jobs, context, _start_worker, (lifeline, os.getpid())) as pool:
        try:
            yield pool
        except BaseException:
            held.close()
            raise


def _start_worker(lifeline: Any, parent: int) -> None:
    """A worker ends when the sweep closes the lifeline or dies, even in the middle of a case."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    end_with(parent)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
        from distributed.comm import resolve_address
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. In the folder of aetcheck, run: pip install ".[cluster]"'
        ) from None
    try:
        # A Client that fails on a malformed address hangs when it is collected.
        resolve_address(address)
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: cannot reach a Dask scheduler ({error})") from None
    with client:
        yield client.get_executor(pure=False)
