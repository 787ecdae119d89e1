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
from .worker import READY

# multiprocessing would run the caller's script again, and is barred in a pool's own workers.
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    "from starcrown._solve.worker import main; main(sys.argv[1])"
)
EXIT_SECONDS = 1
"""How long an engine that has closed its pipe may take to exit."""
TAIL_BYTES = 2000
TAIL_LINES = 10


class EngineProcess:
    """One thread calls `solve` and `close`; any thread may call `kill`."""

    def __init__(self, engine: str) -> None:
        self._engine = engine
        self.killed = self._is_ready = False
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._child = subprocess.Popen(
                [sys.executable or "", "-c", _PROGRAM, engine, *map(str, sys.path)],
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
            # What comes before is the output of a sitecustomize.py, or the like.
            if not self._is_ready and not any(line.endswith(READY) for line in child.stdout):
                raise EOFError
            self._is_ready = True
            pickle.dump(task, child.stdin)
            child.stdin.flush()
            while (finding := pickle.load(child.stdout)) is not None:
                yield finding
        except MemoryError:
            raise
        # Unpickling rubbish can raise nearly anything.
        except Exception as error:
            if not self.killed:
                cause = f"the {self._engine} engine {self._explain(error)}"
                raise SolverError(cause + describe_errors(self._errors)) from None

    def _explain(self, error: Exception) -> str:
        try:
            return describe_exit(self._child.wait(EXIT_SECONDS))
        except subprocess.TimeoutExpired:
            self._child.kill()
            return f"sent no answer that can be read ({error!r})"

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
