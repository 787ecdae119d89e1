"""Several searches under the limits of one call."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .._input.instance import Instance
from .._solve.deadline import Deadline
from .._solve.run import Steering
from ..solution import MethodStats, Result

Solve = Callable[[Instance, Deadline, Steering], Result]


class Stages:
    """Adds up the statistics of its searches, and gives each the work that the others have left."""

    def __init__(self, solve: Solve, steering: Steering) -> None:
        self._solve = solve
        self.steering = Steering(steering.settings, by_label=steering.by_label)
        self.stats: dict[str, MethodStats] = {}
        self.status = "stopped"
        """Why the last search that found no proof ended."""

    def record(self, result: Result) -> None:
        for name, row in result.stats.items():
            before = self.stats.get(name, (0,) * len(row))
            self.stats[name] = MethodStats._make(map(sum, zip(before, row, strict=True)))
        self.status = self.status if result.status == "optimal" else result.status

    @property
    def work_left(self) -> float | None:
        limit = self.steering.settings.work_limit
        return limit and max(0.0, limit - sum(row.work for row in self.stats.values()))

    def search(self, instance: Instance, deadline: Deadline, steering: Steering) -> Result:
        limits = [
            work for work in (self.work_left, steering.settings.work_limit) if work is not None
        ]
        settings = steering.settings._replace(work_limit=min(limits, default=None))
        steering = steering._replace(settings=settings)
        with portion(deadline, 1) as rest:
            self.record(result := self._solve(instance, rest, steering))
        return result


@contextmanager
def portion(deadline: Deadline, share: float) -> Iterator[Deadline]:
    """That share of the time which is left. Whatever stops it stops `deadline` too."""
    left = deadline.left()
    part = deadline.shortened(0 if not share else None if left is None else left * share)
    part.interrupt = deadline.interrupt
    try:
        yield part
    finally:
        deadline.interrupt = deadline.interrupt or part.interrupt
        if part.stopped and not deadline.stopped:
            deadline.stop()


def is_proved(instance: Instance, result: Result) -> bool:
    """In the units of the solver."""
    return result.units == instance.problem.weigh(result.deleted)
