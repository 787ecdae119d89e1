from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._input.problem import Problem
from .._solve.settings import Settings

__all__ = ["max_plex"]

def max_plex(
    problem: Problem,
    k: int,
    connected: bool,
    settings: Settings,
    time_limit: float | None = None,
    progress: Callable[[int, int], object] | None = None,
    found: list[tuple[list[int], int]] | None = None,
) -> tuple[NDArray[np.uint32] | None, int, str, list[tuple[str, float, int, int, int, float]]]:
    """The best k-plex found, in ascending order, a bound on any, the status and the statistics.

    The capacities of `problem` are not used, but must allow its pins. There is no plex only if none
    was found that connects the pins. Each better one is appended to `found` at once, with the bound
    by then.
    """
