"""Ctrl-C in Python: the work ends as at its time limit, and only then is KeyboardInterrupt raised.

An exception in the midst of reducing or lifting would lose that work, so there the first Ctrl-C is
held back. Among engines it is caught instead: the caller's own solver has to be interrupted, and a
pool that forks must not inherit our handler.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from .deadline import Deadline

Answer = TypeVar("Answer")


@contextmanager
def answering_ctrl_c(deadline: Deadline) -> Iterator[Callable[[Answer], Answer]]:
    """Gives a function that notes the answer. Any KeyboardInterrupt has that as `best`, or None."""
    best = None

    def note(answer: Answer) -> Answer:
        nonlocal best
        best = answer
        return answer

    try:
        yield note
        if deadline.interrupt:
            raise deadline.interrupt
    except KeyboardInterrupt as interrupt:
        # Not a subclass: Python exits with the status of Ctrl-C only on this very type.
        vars(interrupt)["best"] = best
        raise


class _Holder:
    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline

    def __call__(self, *_: object) -> None:
        _defer(KeyboardInterrupt(), self._deadline)


@contextmanager
def holding_ctrl_c(deadline: Deadline) -> Iterator[None]:
    """The first one only stops `deadline`. A handler of the caller's own is left alone."""
    is_default = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    with _handler(_Holder(deadline) if is_default else None):
        yield


@contextmanager
def catching_ctrl_c(deadline: Deadline) -> Iterator[None]:
    """The first one ends the block, and stops `deadline`."""
    is_held = isinstance(signal.getsignal(signal.SIGINT), _Holder)
    try:
        with _handler(signal.default_int_handler if is_held else None):
            yield
    except KeyboardInterrupt as interrupt:
        _defer(interrupt, deadline)


def _defer(interrupt: KeyboardInterrupt, deadline: Deadline) -> None:
    if deadline.interrupt:
        raise interrupt
    deadline.interrupt = interrupt
    deadline.stop()


@contextmanager
def _handler(handler: Callable[[int, Any], object] | None) -> Iterator[None]:
    usual = signal.getsignal(signal.SIGINT)
    # Only the main thread of the main interpreter gets signals, or may set a handler.
    if handler is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    try:
        signal.signal(signal.SIGINT, handler)
        yield
    finally:
        if signal.getsignal(signal.SIGINT) is handler:
            signal.signal(signal.SIGINT, usual)
