from collections.abc import Callable
from typing import final

import numpy as np
from numpy.typing import NDArray

from .._input.problem import Problem
from .._solve.settings import Settings

__all__ = ["ProofFiles"]

@final
class ProofFiles:
    """`path`.opb and `path`.pbp. Each line of `legend` becomes a comment in the first."""

    def __new__(cls, path: str, legend: str) -> ProofFiles: ...
    def discard(self) -> None:
        """Removes the drafts, unless they have been written."""

    def write(
        self,
        problem: Problem,
        deleted: NDArray[np.uint32],
        kept: NDArray[np.bool_],
        bound: int,
        settings: Settings,
        *,
        complement: bool,
        was_stopped: bool,
        time_left: float | None,
        target: int | None,
        progress: Callable[[int, int], object] | None,
    ) -> tuple[int, str, list[tuple[str, float, int, int, int, float]]]:
        """The proved bound on the kept weight, the status and the statistics.

        `bound` is the search's own. With `complement`, the problem is on the missing edges.
        """
