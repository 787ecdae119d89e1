"""Runs one job for each component: here, in a background thread, or on the caller's executor."""

import concurrent.futures
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from functools import partial
from queue import Empty, Queue, SimpleQueue
from typing import Any, NamedTuple

from .._input.arguments import warn
from ..errors import InputTypeError
from .deadline import Deadline
from .search import Search

RETURN_SECONDS = 0.3
"""How long the answer of a job may take to come back."""


class Job(NamedTuple):
    """`work` may be pickled and run elsewhere. `accept` takes its result in the solving thread."""

    work: Callable[[], Any]
    accept: Callable[[Any], None]


def deadline_for_jobs(deadline: Deadline) -> Deadline:
    """They end early, so that their answers arrive in time."""
    left = deadline.left()
    return Deadline(None if left is None else left - min(RETURN_SECONDS, left / 4))


def run_jobs(
    jobs: Iterable[Job],
    executor: Executor,
    search: Search,
    standby: float | None,
    hurry: Callable[[], None] | None = None,
) -> bool:
    """Returns when all are done or the search is over, and cancels those not yet begun.

    Some may never answer, so `search` works meanwhile, for `standby` seconds. On Ctrl-C, `hurry`
    asks those under way for what they have. Returns False, with a warning, if the executor broke.
    """
    pending: dict[Future[Any], Callable[[Any], None]] = {}
    # In Python 3.10 a SimpleQueue can miss its timeout, and then waits for ever.
    done: Queue[Future[Any]] = Queue()

    def collect(patience: float = 0) -> bool:
        while pending:
            try:
                future = done.get(timeout=patience)
            except Empty:
                return False
            pending.pop(future)(future.result())
            patience = 0
        return True

    def salvage() -> None:
        for future, accept in pending.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                accept(future.result())

    try:
        for job in jobs:
            if search.status:
                break
            refuse_interpreters(executor)
            future = executor.submit(job.work)
            pending[future] = job.accept
            future.add_done_callback(done.put)
        search.run(collect, standby)
        collect()
    except BrokenExecutor as error:
        if not search.deadline.stopped:
            warn(f"the executor broke, so the search goes on without it: {error}")
        salvage()
        return False
    except KeyboardInterrupt:
        if hurry:
            hurry()
            wait([future for future in pending if not future.cancel()], RETURN_SECONDS)
        # Ctrl-C reaches a pool's workers too, so some jobs have failed by now.
        salvage()
        raise
    finally:
        for future in pending:
            future.cancel()
    return True


def refuse_interpreters(executor: Executor) -> None:
    if isinstance(executor, getattr(concurrent.futures, "InterpreterPoolExecutor", None) or ()):
        raise InputTypeError(
            "an InterpreterPoolExecutor cannot serve, since numpy loads in only one interpreter of "
            "a process; pass a ThreadPoolExecutor or a ProcessPoolExecutor"
        )


class Background(Executor):
    """One thread which, unlike that of a ThreadPoolExecutor, cannot keep Python from exiting."""

    def __init__(self) -> None:
        self._queue: SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None] = SimpleQueue()
        threading.Thread(target=self._work, name="starcrown solver", daemon=True).start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> "Future[Any]":
        future: Future[Any] = Future()
        self._queue.put((future, partial(fn, *args, **kwargs)))
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Never waits, since the job in hand may never end."""
        self._queue.put(None)

    def _work(self) -> None:
        for future, work in iter(self._queue.get, None):
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(work())
                except BaseException as error:
                    future.set_exception(error)
