"""Another program as the solver. It is given the whole kernel, once."""

import io
import os
import shlex
import shutil
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from .._input.arrays import Mask, positions_of
from .._input.problem import Problem
from .._reduce.export import Export
from ..errors import FormatError, InputError, SolutionError, SolverError
from ..formats.solutions import SolutionFile
from .deadline import POLL_SECONDS, Deadline
from .function import STANDBY_SECONDS, kept_by
from .model import Finding
from .process import describe_errors, describe_exit
from .program import Program, started
from .run import Run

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
    is_exact: bool = False
    """Whether an answer that it gives of its own accord is optimal."""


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


def run(search: Run, command: Command) -> None:
    """`search` must be on the exported kernel. It holds a solution whatever happens."""
    if search.status:
        return
    written, began = Export(search.kernel), time.perf_counter()
    suffix = _SUFFIXES.get(command.graph_format, command.graph_format)
    # Windows refuses to remove a file that a dying program still holds. That must cost no answer.
    with tempfile.TemporaryDirectory(prefix="starcrown-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, f"kernel.{suffix}")
        with path.open("wb") as file:
            written.write(file.write, command.graph_format)
        with started(command.words, path) as program:
            try:
                _await_answer(program, search, written, command)
            finally:
                search.charge("command", began)


def _await_answer(program: Program, search: Run, written: Export, command: Command) -> None:
    deadline = search.deadline
    max_bytes = MAX_COMMENT_BYTES + MAX_BYTES_PER_VERTEX * written.graph.num_vertices

    def is_over() -> bool:
        program.trim_log()
        return program.child.poll() is not None or program.answer_size() > max_bytes

    def failure(cause: str, kind: type[SolverError] = SolverError) -> SolverError:
        return kind(f"the solver {command.words[0]} {cause}{describe_errors(program.log)}")

    def has_succeeded(patience: float) -> bool:
        program.wait(patience)
        # After a crash the local search is all there is, so it gets its whole turn.
        return is_over() and (patience > 0 or program.child.returncode in (None, *SUCCESS_STATUSES))

    # With one thread, the program has it.
    search.run(has_succeeded, 0 if search.settings.threads == 1 else STANDBY_SECONDS)
    if late := not is_over():
        program.ask_to_stop(deadline.signal)
        grace = Deadline(command.grace)
        while not is_over() and not grace.expired:
            program.wait(POLL_SECONDS)
    program.kill()
    status = 0 if late else program.child.returncode
    if program.answer_size() > max_bytes:
        raise failure(f"wrote over {max_bytes >> 20} MiB, which is no solution")
    try:
        kept = _read(program, written, command.solution_format)
    except (FormatError, SolutionError) as error:
        if late and search.status not in ("time", "stopped"):
            return
        if late:
            when = "when it was stopped" if deadline.stopped else "within the time limit"
            raise failure(f"gave no valid answer {when}", UnfinishedError) from None
        if status:
            raise failure(describe_exit(status), UnfinishedError) from None
        raise failure(f"answered wrongly: {error}") from None
    is_optimal = command.is_exact and not late and status in SUCCESS_STATUSES
    for index in search.solver.open_components():
        fields, _, members = search.solver.task(index)
        limit = Problem(*fields).weigh(positions_of(kept[members])) if is_optimal else None
        search.record(index, Finding(kept[members], limit), "command")
    if status not in SUCCESS_STATUSES:
        raise failure(describe_exit(status), UnfinishedError)


def _read(program: Program, written: Export, format: str | None) -> Mask:
    if not program.answer_size():
        raise SolutionError("it wrote no solution")
    # From memory, so that no message names a file that is gone by then.
    answer = SolutionFile(io.BytesIO(program.answer.read_bytes()))
    deleted = answer.positions(written.graph.labels, format, "the kernel")
    return kept_by(written.to_kernel(deleted), written.problem, written.graph.labels)
