"""A progress bar on standard error."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

_PATIENCE = 0.5
"""Seconds before a bar appears."""
_WIDTH = 24


class Line:
    """The last line of standard error, on which one bar replaces another."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._length = 0

    def show(self, bar: str, then: str = "") -> None:
        """Messages that cannot be written must not cost the result."""
        with self._lock, suppress(OSError):
            if not sys.stderr:
                return
            if bar and sys.stderr.isatty():
                bar = bar[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
            text = f"\r{bar.ljust(self._length)}\r" if bar or self._length else ""
            self._length = len(bar)
            sys.stderr.write(text + then)
            sys.stderr.flush()

    @contextmanager
    def animating(self, bar_after: Callable[[float], str]) -> Iterator[None]:
        """If the block takes long, shows the bar for the seconds that have passed."""
        start, finished = time.perf_counter(), threading.Event()

        def animate() -> None:
            pause = _PATIENCE
            while not finished.wait(pause):
                self.show(bar_after(time.perf_counter() - start))
                pause = 0.1
            self.show("")

        painter = threading.Thread(target=animate, daemon=True)
        painter.start()
        try:
            yield
        finally:
            finished.set()
            painter.join()


def bar(title: str, share: float | None, seconds: float) -> str:
    """Without a `share` of the work done, it only shows that time passes."""
    if share is None:
        runner = " " * (int(10 * seconds) % (_WIDTH - 2)) + "###"
        return f"{title} [{runner:{_WIDTH}}] {seconds:.0f} s"
    return f"{title} [{'#' * int(share * _WIDTH):{_WIDTH}}] {share:.0%} {seconds:.0f} s"


@contextmanager
def timed_bar(title: str, time_limit: float | None) -> Iterator[Callable[[str], None]]:
    """For `progress=True`. The block says how its search stands, and its last word stays."""
    line, standing = Line(), [""]

    def bar_after(seconds: float) -> str:
        share = min(seconds / time_limit, 1.0) if time_limit else None
        return f"{bar(title, share, seconds)}  {standing[0]}"

    with line.animating(bar_after):
        yield lambda text: standing.__setitem__(0, text)
    line.show("", then=f"{title}: {standing[0]}\n")
