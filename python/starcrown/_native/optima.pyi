from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, final

from .._input.arrays import Mask, Words
from .._input.problem import Problem, Weights

__all__ = ["Optima", "keep_in_order", "pack"]

_Engine: TypeAlias = Callable[[tuple[Any, ...], Mask, float | None], tuple[Mask | None, bool]]
"""From the fields of a problem, a solution and a budget of work, to a proved optimum or None, and
whether only that budget ran out. True is kept."""
_Progress: TypeAlias = Callable[[int, int], object] | None

def pack(problem: Problem, levels: Sequence[Weights]) -> tuple[Weights | None, int]:
    """One weight for as many levels as fit, and their number."""

def keep_in_order(problem: Problem, order: Words) -> Mask:
    """Keeps the pins, and then each vertex of `order` that still fits."""

@final
class Optima:
    """The solutions that rank highest by `levels`, and then by the strict order of `places`."""

    def __new__(
        cls,
        problem: Problem,
        deleted: Words,
        levels: Sequence[Weights],
        places: Words | None,
        start: Mask,
        is_solved: bool,
        wants_all: bool,
        engine: _Engine,
        time_limit: float | None,
        progress: _Progress,
    ) -> Optima: ...
    def masks(self) -> tuple[Mask, Mask, Mask]:
        """The present solution, the vertices that vary, and those that are undecided."""

    def advance(
        self, engine: _Engine, time_limit: float | None, progress: _Progress
    ) -> bool | None:
        """Goes to another solution. False if none is left, and None if a limit was reached."""
