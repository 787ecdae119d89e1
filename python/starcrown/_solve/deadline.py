"""When a solve has to end."""

import time
from typing import Any

from .._input.arguments import time_left

POLL_SECONDS = 0.02


class Deadline:
    """A time limit that starts now, and that a signal handler or another thread may cut short."""

    def __init__(self, limit: float | None, outer: "Deadline | None" = None) -> None:
        self.limit, self._outer = limit, outer
        self._is_stopped = False
        self._signal: int | None = None
        self.interrupt: KeyboardInterrupt | None = None
        """The Ctrl-C that stopped it, which is still to be raised."""
        self._start = time.perf_counter()

    def __reduce__(self) -> tuple[Any, ...]:
        # Only the wall clock means the same in another process, and a task may wait in a queue.
        return _resume, (self.left(), time.time())

    def stop(self, signal: int | None = None) -> None:
        self._is_stopped = True
        self._signal = signal

    @property
    def signal(self) -> int | None:
        """The one that stopped it, or an outer deadline."""
        return self._signal or (self._outer.signal if self._outer else None)

    @property
    def stopped(self) -> bool:
        return self._is_stopped or (self._outer is not None and self._outer.stopped)

    def poll(self, _done: int, _total: int) -> bool:
        """As the `progress` of a native call, this ends it once the deadline is stopped."""
        return self.stopped

    def left(self) -> float | None:
        return 0.0 if self.stopped else self.left_unless_stopped()

    def left_unless_stopped(self) -> float | None:
        return time_left(self.limit, self._start)

    def at_most(self, seconds: float | None) -> float | None:
        """The less of `seconds` and what is left."""
        return min((span for span in (seconds, self.left()) if span is not None), default=None)

    def shortened(self, seconds: float | None) -> "Deadline":
        """One that stops with this, and ends after `seconds` at the latest."""
        return Deadline(self.at_most(seconds), self)

    @property
    def expired(self) -> bool:
        return self.left() == 0


def _resume(left: float | None, sent: float) -> Deadline:
    return Deadline(None if left is None else max(0.0, left - max(0.0, time.time() - sent)))
