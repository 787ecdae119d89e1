"""All that a command says on standard error: errors, warnings, a summary and progress."""

import os
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from ..formats.source import Progress

_PATIENCE = 0.5
"""Seconds before a bar appears."""
_BAR_WIDTH = 24


class Console:
    def __init__(self, quiet: bool = False, verbose: bool = False) -> None:
        self._quiet = quiet
        self._verbose = verbose
        self._on_terminal = bool(sys.stderr and sys.stderr.isatty())
        self._lock = threading.Lock()
        self._bar_length = 0
        self.shows_details = verbose or (self._on_terminal and not quiet)
        """Whether to show progress and tables."""

    def error(self, message: str) -> None:
        self._print(f"starcrown: error: {message}")

    def warn(self, message: str) -> None:
        self.say(f"starcrown: warning: {message}")

    def say(self, message: str) -> None:
        if not self._quiet:
            self._print(message)

    def table(self, rows: Sequence[Sequence[str]]) -> None:
        """The first column is aligned left, and the others right."""
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for name, *cells in rows:
            self.say("  ".join(["", name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]))

    @contextmanager
    def progress(self, title: str) -> Iterator[Progress]:
        """Shows a bar if the block takes long. It may report its work done, and the total or 0."""
        start, finished, share = time.perf_counter(), threading.Event(), None

        def report(done: int, total: int) -> None:
            nonlocal share
            share = min(done / total, 1.0) if total else None

        def animate() -> None:
            pause = _PATIENCE
            while not finished.wait(pause):
                self._show_bar(_bar(title, share, time.perf_counter() - start))
                pause = 0.1
            self._show_bar("")

        painter = threading.Thread(target=animate, daemon=True)
        if self.shows_details and self._on_terminal:
            painter.start()
        try:
            yield report
        finally:
            finished.set()
            if painter.is_alive():
                painter.join()
        if self._verbose:
            self.say(f"{title}: {time.perf_counter() - start:.2f} s")

    def _print(self, message: str) -> None:
        # A file's name or content must not drive the terminal.
        shown = (c if c.isprintable() or c in "\n\t" else ascii(c)[1:-1] for c in message)
        self._show_bar("", then="".join(shown) + "\n")

    def _show_bar(self, bar: str, then: str = "") -> None:
        """Replaces the bar on show. Messages that cannot be written must not cost the result."""
        with self._lock, suppress(OSError):
            if bar:
                bar = bar[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
            text = f"\r{bar.ljust(self._bar_length)}\r" if bar or self._bar_length else ""
            self._bar_length = len(bar)
            if sys.stderr:
                sys.stderr.write(text + then)
                sys.stderr.flush()


def _bar(title: str, share: float | None, seconds: float) -> str:
    if share is None:
        runner = " " * (int(10 * seconds) % (_BAR_WIDTH - 2)) + "###"
        return f"{title} [{runner:{_BAR_WIDTH}}] {seconds:.0f} s"
    return f"{title} [{'#' * int(share * _BAR_WIDTH):{_BAR_WIDTH}}] {share:.0%} {seconds:.0f} s"
