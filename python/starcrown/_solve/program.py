"""Another program, run on files in a scratch directory, with all that it starts in turn."""

import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from ..errors import InputError
from .process import TAIL_BYTES

INPUT, OUTPUT = "{input}", "{output}"
MAX_LOG_BYTES = 1 << 24
_OWN_GROUP: dict[str, Any]
if sys.platform == "win32":
    _OWN_GROUP = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
elif sys.version_info >= (3, 11):
    _OWN_GROUP = {"process_group": 0}
else:
    # The second choice, since on Linux a new session escapes the caller's `nice`.
    _OWN_GROUP = {"start_new_session": True}


class Program:
    """A running program. Files stand in for pipes, so it never blocks and is never waited for."""

    def __init__(self, child: "subprocess.Popen[bytes]", answer: Path, log: IO[bytes]) -> None:
        self.child, self.answer, self.log = child, answer, log

    def ask_to_stop(self, number: int | None) -> None:
        """Signals its whole process group, since many solvers are started by a script."""
        # Windows refuses where there is no console, which Python 3.10 reports as a SystemError.
        with contextlib.suppress(OSError, SystemError):
            if sys.platform == "win32":
                # The one signal there that a program can answer. `terminate` is a hard kill.
                self.child.send_signal(signal.CTRL_BREAK_EVENT)
            else:
                os.killpg(self.child.pid, number or signal.SIGTERM)

    def kill(self) -> None:
        with contextlib.suppress(OSError):
            if sys.platform != "win32":
                os.killpg(self.child.pid, signal.SIGKILL)
            elif self.child.poll() is None:
                # By its whole path, since Windows would look in the current folder first.
                tool = Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "System32", "taskkill.exe")
                subprocess.run([tool, "/F", "/T", "/PID", str(self.child.pid)], capture_output=True)
        # It may have left its group.
        self.child.kill()
        self.child.wait()

    def wait(self, seconds: float) -> bool:
        """Whether it ends within that time."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.child.wait(seconds)
        return self.child.returncode is not None

    def answer_size(self) -> int:
        return self.answer.stat().st_size if self.answer.exists() else 0

    def trim_log(self) -> None:
        """Only the end of the log is ever shown, and a talkative solver must not fill the disk."""
        if (size := self.log.seek(0, os.SEEK_END)) > MAX_LOG_BYTES:
            self.log.seek(size - TAIL_BYTES)
            tail = self.log.read(TAIL_BYTES)
            self.log.truncate(0)
            self.log.write(tail)


@contextlib.contextmanager
def started(words: Sequence[str], graph: Path) -> Iterator[Program]:
    """Runs `words` without a shell, and kills what is left of it afterwards.

    `graph` is its standard input unless a word holds `{input}`. The answer is its standard output
    unless a word holds `{output}`. All files are put beside `graph`.
    """
    answer = graph.with_name("solution")
    names_input, names_output = (any(mark in word for word in words) for mark in (INPUT, OUTPUT))
    arguments = [word.replace(INPUT, str(graph)).replace(OUTPUT, str(answer)) for word in words]
    with (
        open(os.devnull if names_input else graph, "rb") as source,
        open(os.devnull if names_output else answer, "wb") as sink,
        open(graph.with_name("log"), "a+b", buffering=0) as log,
    ):
        try:
            child = subprocess.Popen(arguments, stdin=source, stdout=sink, stderr=log, **_OWN_GROUP)
        except OSError as error:
            raise InputError(f"cannot run {words[0]!r}: {error.strerror}") from None
        program = Program(child, answer, log)
        try:
            yield program
        finally:
            program.kill()
