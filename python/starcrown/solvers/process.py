"""Runs an engine in a child process, and passes on its findings as they come.

HiGHS can ignore its time limit and its interrupt for many seconds, and a thread cannot be killed.
A process can, and it also keeps a solver's crashes, output and signal handlers from the caller.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from typing import IO

from ..errors import SolverError
from .model import Finding, Task

# multiprocessing would run the caller's script again, and is barred in a pool's own workers.
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    "from starcrown.solvers.worker import main; main(sys.argv[1])"
)
TAIL_BYTES = 2000
TAIL_LINES = 10


class EngineProcess:
    """One thread calls `solve` and `close`; any thread may call `kill`."""

    def __init__(self, engine: str) -> None:
        self._engine = engine
        self.killed = False
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._child = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, engine, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
            )
        except OSError as error:
            self._errors.close()
            raise SolverError(f"cannot start {sys.executable!r} for {engine}: {error}") from error

    def solve(self, task: Task) -> Iterator[Finding]:
        """Ends early, without an error, if the process is killed."""
        child = self._child
        assert child.stdin and child.stdout
        try:
            pickle.dump(task, child.stdin)
            child.stdin.flush()
            while (finding := pickle.load(child.stdout)) is not None:
                yield finding
        except (EOFError, OSError, pickle.UnpicklingError):
            if not self.killed:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    child.wait(1)
                child.kill()
                cause = f"the {self._engine} engine {describe_exit(child.wait())}"
                raise SolverError(cause + describe_errors(self._errors)) from None

    def kill(self) -> None:
        self.killed = True
        self._child.kill()

    def close(self) -> None:
        self.kill()
        with contextlib.suppress(OSError), self._errors, self._child:
            pass
        self._child.wait()


def describe_exit(status: int) -> str:
    return f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"


def describe_errors(errors: IO[bytes]) -> str:
    """The end of a child's standard error, to append to a message."""
    errors.seek(max(0, errors.seek(0, os.SEEK_END) - TAIL_BYTES))
    lines = errors.read(TAIL_BYTES).decode(errors="replace").strip().splitlines()[-TAIL_LINES:]
    printable = ("".join(c if c.isprintable() else " " for c in line) for line in lines)
    return "; its standard error ends:\n  " + "\n  ".join(printable) if lines else ""
