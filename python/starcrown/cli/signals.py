"""What a signal does to a command. One that nohup or the shell has switched off stays off."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from .._solve.deadline import Deadline

# SIGBREAK is what another program can send on Windows.
_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_NUMBERS = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
_ECHO_SECONDS = 1.0
"""`timeout` and others send a signal twice, and the second must not cut the clean-up short."""


class Ended(SystemExit):
    def __init__(self, number: int) -> None:
        super().__init__(128 + number)
        self.signal = signal.Signals(number)


def unwinding() -> AbstractContextManager[None]:
    """A signal that would kill the process becomes an exception that removes unfinished files."""
    last = -math.inf

    def end(number: int) -> None:
        nonlocal last
        if time.monotonic() - last > _ECHO_SECONDS:
            last = time.monotonic()
            raise KeyboardInterrupt if number == signal.SIGINT else Ended(number)

    return _handling(end, lambda usual: usual in (signal.SIG_DFL, signal.default_int_handler))


def stopping(deadline: Deadline) -> AbstractContextManager[None]:
    """Inside `unwinding`: a signal only stops `deadline`, so that the best answer is printed."""
    return _handling(deadline.stop, callable)


@contextmanager
def _handling(act: Callable[[int], None], replaces: Callable[[Any], bool]) -> Iterator[None]:
    numbers = _NUMBERS if threading.current_thread() is threading.main_thread() else []
    usual = {n: handler for n in numbers if replaces(handler := signal.getsignal(n))}
    try:
        for number in usual:
            signal.signal(number, lambda received, _: act(received))
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
