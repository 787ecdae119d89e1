from collections.abc import Callable
from typing import final

import numpy as np
from numpy.typing import NDArray

from .._input.problem import Problem, Weights
from . import Csr

__all__ = ["Search", "integer_program", "merge", "method_names"]

@final
class Search:
    """Keeps the most weight, each kept vertex with at most its capacity of kept neighbours.

    The parts are the components, the smallest first. Each has a best solution, whose kept weight
    is its size, and a limit on that. A vertex that weighs nothing or less is deleted and in no
    part, unless it is pinned. Other threads may call any method during `run`.
    """

    def __new__(cls, problem: Problem, seed: int = 0) -> Search: ...
    @property
    def seed(self) -> int: ...
    def suggest(self, kept: NDArray[np.bool_]) -> None:
        """Mends a set that need not be a solution, and takes what is better."""

    def run(
        self,
        branch: bool,
        time_limit: float | None = None,
        progress: Callable[[int, int], object] | None = None,
    ) -> None:
        """Local search and bounds, with `branch` also branch and bound, until no part is open."""

    def run_alone(self, method: str, time_limit: float) -> None:
        """As `run`, with one of `method_names()`. It is for tests and benchmarks."""

    def halt(self) -> None:
        """Makes `run` return, now and from now on."""

    def lend(self, cores: int) -> None:
        """Leaves this many cores to others from now on, but keeps at least one."""

    def heaviest(self) -> int:
        """The largest size of a weight."""

    def kept(self) -> NDArray[np.bool_]: ...
    def set_input(self, input: Problem, deleted: NDArray[np.uint32], offset: int) -> None:
        """Names what this is the kernel of. With `branch`, a vertex cover is searched there too."""

    def kept_in_input(self) -> NDArray[np.bool_] | None:
        """A solution of the input, if one is known that beats `kept`."""

    def standing(self) -> tuple[int, int]:
        """The sums of the sizes and of the limits, or better ones from the input."""

    def open_parts(self) -> list[int]:
        """The parts whose size is below their limit."""

    def part_problem(
        self, index: int
    ) -> tuple[Csr, NDArray[np.uint32], Weights | None, NDArray[np.uint32]]:
        """The fields of a `Problem`."""

    def part_in_doubt(
        self, index: int
    ) -> tuple[
        tuple[Csr, NDArray[np.uint32], Weights | None, NDArray[np.uint32]],
        NDArray[np.uint32],
        NDArray[np.bool_],
    ]:
        """A problem with the part's optimum, less what the linear program has fixed.

        Also its vertices in the part, and the best solution on them.
        """

    def part_kept(self, index: int) -> NDArray[np.bool_]: ...
    def part_standing(self, index: int) -> tuple[int, int]: ...
    def part_vertices(self, index: int) -> NDArray[np.uint32]: ...
    def offer(self, index: int, kept: NDArray[np.bool_]) -> bool:
        """Takes what is better in `kept`. Returns whether it is a solution of the part."""

    def certified_parts(self) -> list[tuple[int, int]]:
        """Each part whose limit is the linear program's, with the length of its certificate."""

    def part_certificate(
        self, index: int
    ) -> tuple[
        int,
        tuple[
            int,
            NDArray[np.int64],
            NDArray[np.uint8],
            NDArray[np.uint32],
            NDArray[np.uint32],
            NDArray[np.int32],
        ],
    ]:
        """The linear program's best limit, and the fields of the `Multipliers` that prove it."""

    def tighten(self, index: int, limit: int) -> None: ...

def method_names() -> list[str]: ...
def merge(
    problem: Problem, first: NDArray[np.bool_], second: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """From what two solutions keep, the better side of each region where they differ."""

def integer_program(
    problem: Problem, kept: NDArray[np.bool_]
) -> tuple[
    NDArray[np.uint32], NDArray[np.uint32], NDArray[np.int32], NDArray[np.uint32], NDArray[np.bool_]
]:
    """The rows' lengths, columns, values and upper bounds, and an equal of `kept` within them."""
