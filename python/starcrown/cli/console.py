"""All that a command says on standard error: errors, warnings, a summary and progress."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext

from .._solve.bar import Line, bar
from ..formats.source import Progress


class Console:
    def __init__(self, quiet: bool = False, verbose: bool = False) -> None:
        self._quiet = quiet
        self._verbose = verbose
        self._on_terminal = bool(sys.stderr and sys.stderr.isatty())
        self._line = Line()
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
        start, share = time.perf_counter(), None

        def report(done: int, total: int) -> None:
            nonlocal share
            share = min(done / total, 1.0) if total else None

        animation = self._line.animating(lambda seconds: bar(title, share, seconds))
        with animation if self.shows_details and self._on_terminal else nullcontext():
            yield report
        if self._verbose:
            self.say(f"{title}: {time.perf_counter() - start:.2f} s")

    def _print(self, message: str) -> None:
        # A file's name or content must not drive the terminal.
        shown = (c if c.isprintable() or c in "\n\t" else ascii(c)[1:-1] for c in message)
        self._line.show("", then="".join(shown) + "\n")
