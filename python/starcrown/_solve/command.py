"""Another program as the solver. It is given the whole kernel, once."""

import io
import os
import shlex
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from .._input.arrays import Mask
from .._native.search import Search
from .._reduce.export import Export
from .._reduce.reduced import Reduced
from ..errors import FormatError, InputError, SolutionError, SolverError
from ..formats.solutions import SolutionFile
from .deadline import POLL_SECONDS, Deadline
from .function import STANDBY_SECONDS, kept_by
from .process import describe_errors, describe_exit
from .program import Program, started

GRACE_SECONDS = 0.4
"""How long a program that has been told to stop may take to answer."""
SUCCESS_STATUSES = (0, 10, 20)
"""Solvers that are built on SAT exit with 10 or 20 when they have finished."""
MAX_COMMENT_BYTES = 1 << 26
MAX_BYTES_PER_VERTEX = 32

# Some programs go by the name of their input.
_SUFFIXES = {"pace": "gr", "metis": "graph", "edgelist": "txt"}


class UnfinishedError(SolverError):
    """The program crashed, or gave no valid answer when told to stop. The search has a solution."""


class Command(NamedTuple):
    words: list[str]
    graph_format: str
    solution_format: str | None
    grace: float = GRACE_SECONDS


def split(text: str) -> list[str]:
    """The words of a command line, quoted as for a shell. Nothing is expanded."""
    try:
        words = shlex.split(text.replace("\\", "\\\\") if os.name == "nt" else text)
    except ValueError as error:
        raise InputError(f"cannot split the command: {str(error).lower()}") from None
    if not words:
        raise InputError("the command is empty")
    if shutil.which(words[0]) is None:
        raise InputError(f"cannot run {words[0]!r}: it is not found, or not executable")
    return words


def run(search: Search, kernel: Reduced, command: Command, deadline: Deadline) -> None:
    """`search` must be on the kernel's plain graph. It holds a solution whatever happens."""
    if not search.open_parts() or deadline.expired:
        return
    written = Export(kernel)
    suffix = _SUFFIXES.get(command.graph_format, command.graph_format)
    # Windows refuses to remove a file that a dying program still holds. That must cost no answer.
    with tempfile.TemporaryDirectory(prefix="starcrown-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, f"kernel.{suffix}")
        with path.open("wb") as file:
            written.write(file.write, command.graph_format)
        with started(command.words, path) as program:
            _await_answer(program, search, written, command, deadline)


def _await_answer(
    program: Program, search: Search, written: Export, command: Command, deadline: Deadline
) -> None:
    max_bytes = MAX_COMMENT_BYTES + MAX_BYTES_PER_VERTEX * written.graph.num_vertices

    def is_over() -> bool:
        program.trim_log()
        return program.child.poll() is not None or program.answer_size() > max_bytes

    def failure(cause: str, kind: type[SolverError] = SolverError) -> SolverError:
        return kind(f"the solver {command.words[0]} {cause}{describe_errors(program.log)}")

    def has_succeeded() -> bool:
        return is_over() and program.child.returncode in (None, *SUCCESS_STATUSES)

    def wait(limit: Deadline) -> None:
        while not is_over() and not limit.expired:
            program.wait(POLL_SECONDS)
            limit.look()

    # After a crash the local search is all there is, so it gets its whole turn.
    deadline.run(search, branch=False, seconds=STANDBY_SECONDS, until=has_succeeded)
    wait(deadline)
    if late := not is_over():
        program.ask_to_stop(deadline.signal)
        wait(Deadline(command.grace))
    program.kill()
    status = 0 if late else program.child.returncode
    if program.answer_size() > max_bytes:
        raise failure(f"wrote over {max_bytes >> 20} MiB, which is no solution")
    try:
        kept = _read(program, written, command.solution_format)
    except (FormatError, SolutionError) as error:
        if late:
            when = "when it was stopped" if deadline.stopped else "within the time limit"
            raise failure(f"gave no valid answer {when}", UnfinishedError) from None
        if status:
            raise failure(describe_exit(status), UnfinishedError) from None
        raise failure(f"answered wrongly: {error}") from None
    for index in search.open_parts():
        search.offer(index, kept[search.part_vertices(index)])
    if status not in SUCCESS_STATUSES:
        raise failure(describe_exit(status), UnfinishedError)


def _read(program: Program, written: Export, format: str | None) -> Mask:
    if not program.answer_size():
        raise SolutionError("it wrote no solution")
    # From memory, so that no message names a file that is gone by then.
    answer = SolutionFile(io.BytesIO(program.answer.read_bytes()))
    deleted = answer.positions(written.graph.labels, format, "the kernel")
    return kept_by(written.to_kernel(deleted), written.problem, written.graph.labels)
