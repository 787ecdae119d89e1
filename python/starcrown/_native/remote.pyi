from collections.abc import Callable
from typing import Any, TypeAlias, final

from .._input.arrays import Mask
from .._input.problem import Problem
from .solve import Solver

__all__ = ["Coordinator", "branch", "search"]

_Answer: TypeAlias = tuple[Mask | None, int, list[tuple[bytes, int, float]], float, float]
"""A solution, a bound on what is closed, the open subproblems, the share done, and the work."""

@final
class Coordinator:
    """Decides which tasks go out for a solver's components, and what their answers prove."""

    def __new__(cls, solver: Solver) -> Coordinator: ...
    def orders(self, time_left: float | None) -> list[tuple[int, int, bool, bool, Any]]:
        """Each with its ticket, component, whether to send the problem, whether it is for `branch`,
        and the task. One for `search` ends with the components that may stand in for its own."""

    def settle(self, ticket: int, worker: int, component: int, answer: _Answer) -> None: ...
    def give_back(self, ticket: int) -> None:
        """For a task that was lost, or whose worker lacked the problem."""

    def is_near(self) -> bool:
        """Whether all that is open is in trees that will soon end."""

    def num_workers(self) -> int: ...

def branch(
    problem: Problem,
    task: tuple[list[bytes], int, float, int],
    time_left: float | None,
    progress: Callable[[int, int], object] | None,
) -> _Answer:
    """The task has subproblems, the weight to beat, the work, and how many parts to return."""

def search(
    solver: Solver,
    task: tuple[Mask | None, int | None, float],
    time_left: float | None,
    progress: Callable[[int, int], object] | None,
) -> _Answer:
    """The task has the best solution, the weight to beat, and the work."""
