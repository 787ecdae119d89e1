from collections.abc import Callable, Sequence
from typing import final

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import Mask, Words
from .._input.problem import Problem, Weights
from .._solve.settings import Settings
from . import Csr
from .reduce import Reduction

__all__ = ["OPTIONS", "Solver", "check_options", "integer_program", "set_most_threads"]

OPTIONS: list[tuple[str, float, str]]
"""The name, the greatest value and the meaning of each option."""

@final
class Solver:
    """Keeps the most weight, each kept vertex with at most its capacity of kept neighbours.

    Weights and bounds are of what is kept. A wrong bound raises an error as soon as it shows.
    """

    def __new__(
        cls,
        problem: Problem,
        settings: Settings,
        *,
        deleted: Words | None = None,
        time_limit: float | None = None,
        target: int | None = None,
        start: Mask | None = None,
        cliques: tuple[Words, Words] | None = None,
        only: Sequence[str] | None = None,
        exported: bool = False,
        follows: bool = False,
    ) -> Solver:
        """`time_limit` is for planning. With `follows`, `best` is kept up to date."""

    def advance(
        self,
        seconds: float,
        time_left: float | None = None,
        progress: Callable[[int, int], object] | None = None,
    ) -> str | None:
        """Takes steps for `seconds`, and at least one. The first reduces. A status ends the run."""

    def verdict(self) -> str | None:
        """The status, if the best solution is good enough."""

    def standing(self) -> tuple[int, int]:
        """The weight of the best solution, and the bound."""

    def best(self, above: int | None, lifts: bool) -> tuple[Mask, int] | None:
        """The last solution that was lifted, if it keeps more than `above`, and its weight."""

    def finish(self) -> tuple[Mask, int, list[tuple[str, float, int, int, int, float]]]:
        """The best solution, the bound, and each method's name with the fields of `MethodStats`."""

    def kernel(self) -> Reduction: ...
    def kernel_summary(self) -> tuple[int, int, list[tuple[str, int, int, float]]]:
        """Its vertices, edges and statistics."""

    def open_components(self) -> list[int]:
        """The smallest first."""

    def is_open(self, id: int) -> bool: ...
    def task(self, id: int) -> tuple[tuple[Csr, Words, Weights | None, Words], Mask, Words]:
        """The fields of a component's `Problem`, its best solution, and its vertices in the
        kernel."""

    def offer(self, id: int, kept: Mask, engine: str) -> bool:
        """Takes what is better in `kept`. Returns whether it is a solution of the component."""

    def claim(self, id: int, bound: int, engine: str) -> None: ...
    def charge(self, engine: str, seconds: float) -> None: ...
    def lend(self, cores: int) -> None:
        """Leaves this many cores to others from now on, but keeps at least one."""

    def certified_components(self) -> list[tuple[int, int]]:
        """Each component that rests on the linear program, with the length of its certificate."""

    def certificate(
        self, id: int
    ) -> tuple[
        int, tuple[int, NDArray[np.int64], NDArray[np.uint8], Words, Words, NDArray[np.int32]]
    ]:
        """The linear program's best bound, and the fields of the `Multipliers` that prove it."""

def check_options(settings: Settings) -> None: ...
def set_most_threads(most: int) -> int:
    """Limits the native work that this thread starts. Returns the limit before."""

def integer_program(
    problem: Problem, kept: Mask
) -> tuple[Words, Words, NDArray[np.int32], Words, Mask]:
    """The rows' lengths, columns, values and upper bounds, and an equal of `kept` within them."""
