"""When a solve has to end."""

import time
from collections.abc import Callable
from typing import Any

from .._input.arguments import time_left, warn
from .._native.search import Search
from ..errors import OutOfMemoryError

POLL_SECONDS = 0.02


class Deadline:
    """A time limit that starts now, and that a signal handler or another thread may cut short."""

    def __init__(self, limit: float | None) -> None:
        self.limit = limit
        self.stopped = False
        self.signal: int | None = None
        self.interrupt: KeyboardInterrupt | None = None
        """The Ctrl-C that stopped it, which is still to be raised."""
        self.look: Callable[[], None] = lambda: None
        """The solving thread calls this often, and it may `stop`."""
        self._start = time.perf_counter()

    def __reduce__(self) -> tuple[Any, ...]:
        # Only the wall clock means the same in another process, and a task may wait in a queue.
        return _resume, (self.left(), time.time())

    def stop(self, signal: int | None = None) -> None:
        self.stopped = True
        self.signal = signal

    def poll(self, _done: int, _total: int) -> bool:
        """As the `progress` of a native call, this ends it once the deadline is stopped."""
        return self.stopped

    def left(self) -> float | None:
        return 0.0 if self.stopped else time_left(self.limit, self._start)

    def at_most(self, seconds: float | None) -> float | None:
        """The less of `seconds` and what is left."""
        return min((span for span in (seconds, self.left()) if span is not None), default=None)

    @property
    def expired(self) -> bool:
        return self.left() == 0

    def run(
        self,
        search: Search,
        *,
        branch: bool,
        seconds: float | None = None,
        until: Callable[[], bool] = lambda: False,
    ) -> None:
        """Runs `search` until it is done, time, `seconds` or memory are up, or `until` says so."""

        def poll(_done: int, _total: int) -> None:
            self.look()
            if until() or self.stopped:
                search.halt()

        try:
            if not self.expired:
                search.run(branch, self.at_most(seconds), poll)
        except OutOfMemoryError:
            warn("the search ran short of memory, and ended early")


def _resume(left: float | None, sent: float) -> Deadline:
    return Deadline(None if left is None else max(0.0, left - max(0.0, time.time() - sent)))
