"""The Python side of `proof=`: the files are opened before the search, and written after it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from .._input.arrays import mask_of
from .._input.instance import Instance
from .._input.proof_files import legend_of, proof_path
from .._native.proof import ProofFiles
from ..errors import InputError, ProofError
from ..solution import MethodStats, Result
from .deadline import Deadline
from .interrupts import Answer
from .run import Steering, least_kept

MOST_MISSING_EDGES = 2**24
"""The model of a plex names each pair of vertices that is no edge."""


def checked_proof(proof: object, obstacles: Mapping[str, object]) -> str | None:
    """The path, if there is one. None of `obstacles` may then be true."""
    if proof is None:
        return None
    for name, is_used in obstacles.items():
        if is_used:
            raise InputError(f"a proof cannot be written with {name}")
    return proof_path(proof)


class Proving:
    """Does nothing without a `path`. With `complement`, the problem is on the missing edges."""

    def __init__(self, path: str | None, instance: Instance, complement: bool = False) -> None:
        self._path, self._instance, self._complement = path, instance, complement
        self._files: ProofFiles | None = None
        self.failure: ProofError | None = None
        count = instance.graph.num_vertices
        missing = count * (count - 1) // 2 - instance.graph.num_edges
        if path is not None and complement and missing > MOST_MISSING_EDGES:
            raise InputError(
                f"the model of a plex names each missing edge, and this graph has {missing:,}; "
                f"a proof allows {MOST_MISSING_EDGES:,}"
            )

    def __enter__(self) -> "Proving":
        if self._path is not None:
            try:
                self._files = ProofFiles(self._path, legend_of(self._instance))
            except OSError as error:
                raise self._error(error) from None
        return self

    def __exit__(self, *_: object) -> None:
        if self._files:
            self._files.discard()

    def _error(self, cause: Exception) -> ProofError:
        reason = str(cause).partition(" (os error")[0]
        return ProofError(f"cannot write the proof {self._path}.pbp: {reason}")

    @contextmanager
    def searching(
        self, deadline: Deadline, steering: Steering
    ) -> Iterator[tuple[Deadline, Steering]]:
        """Leaves the search half of each limit."""
        limit, settings = deadline.limit, steering.settings
        if self._files and limit is not None:
            deadline.limit = limit - (deadline.left() or 0.0) / 2
        if self._files and settings.work_limit is not None:
            settings = settings._replace(work_limit=settings.work_limit / 2)
        try:
            yield deadline, steering._replace(settings=settings)
        finally:
            deadline.limit = limit

    def write(self, result: Result, deadline: Deadline, steering: Steering) -> Result:
        """`result` with the bound of the proof. If that fails, it is unchanged: see `failure`."""
        if self._files is None:
            return result
        instance, settings, was_stopped = self._instance, steering.settings, deadline.stopped
        problem, total = instance.problem, instance.problem.weigh()
        if settings.work_limit is not None:
            spent = sum(row.work for row in result.stats.values())
            settings = settings._replace(work_limit=max(settings.work_limit - spent, 0))
        try:
            bound, status, rows = self._files.write(
                problem,
                instance.given,
                ~mask_of(result.deleted, problem.graph.num_vertices),
                total - result.units,
                settings,
                complement=self._complement,
                was_stopped=was_stopped,
                time_left=deadline.left_unless_stopped(),
                target=least_kept(instance, steering.target),
                progress=None if was_stopped else deadline.poll,
            )
        except (OSError, MemoryError) as error:
            self.failure = self._error(error)
            return result
        if status == "stopped" and result.status in ("time", "work", "memory"):
            status = "stopped" if deadline.stopped else result.status
        stats = {**result.stats, **{row[0]: MethodStats(*row[1:]) for row in rows}}
        return result._replace(units=total - bound, status=status, stats=stats)

    def passed(self, best: Answer) -> Answer:
        """Returns `best`, unless the files could not be written. Then the error carries it."""
        if self.failure:
            self.failure.best = best
            raise self.failure
        return best
