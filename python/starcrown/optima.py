"""Every optimal solution, and what they all share."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ._input import cores, pickling
from ._input.arguments import check_amount, check_time_limit, warn
from ._input.arrays import positions_of
from ._input.instance import Degrees
from ._optima.listing import FATES, AllOptima
from ._optima.stages import Stages
from ._solve.deadline import Deadline
from ._solve.interrupts import answering_ctrl_c, holding_ctrl_c
from ._solve.proving import checked_proof
from ._solve.run import Steering
from ._solve.settings import Settings
from ._solve.solving import for_ties, solve
from .solution import Result, Solution, solution_of

_SETTINGS = ("seed", "threads", "options", "work_limit")


@dataclass(frozen=True, repr=False)
class Backbone:
    """Each vertex, by what the optimal solutions do with it. Made by `backbone`."""

    always_kept: set[Any]
    """Every optimal solution keeps it."""
    always_deleted: set[Any]
    """Every optimal solution deletes it."""
    either: set[Any]
    """One optimal solution keeps it, and another deletes it."""
    undecided: set[Any]
    """A limit was reached before its fate was proved."""

    def __getstate__(self) -> pickling.State:
        return pickling.versioned(**vars(self))

    def __setstate__(self, state: pickling.State) -> None:
        pickling.is_versioned(state)
        vars(self).update((name, state[name]) for name in FATES)

    def __repr__(self) -> str:
        counts = [f"{len(members):,} {name}" for name, members in vars(self).items()]
        return f"<Backbone: {', '.join(counts[: 3 + bool(self.undecided)]).replace('_', ' ')}>"


class Solutions(Iterator[Solution]):
    """The optimal solutions, each once. Made by `solutions`."""

    def __init__(self, first: Solution, arguments: dict[str, Any], seconds: float | None) -> None:
        self._first, self._seconds = first, seconds
        self._threads = arguments.get("threads")
        self._optima = _all_optima(first, arguments)
        self._each, self._has_ended = self._optima.each(), False

    @property
    def complete(self) -> bool:
        """Whether it has ended since no solution is left, and not at a limit."""
        return self._optima.is_complete

    def __next__(self) -> Solution:
        first, deadline = self._first, Deadline(self._seconds)
        self._optima.deadline = deadline
        with answering_ctrl_c(deadline), holding_ctrl_c(deadline), cores.at_most(self._threads):
            deleted = next(self._each, None)
        self._seconds = deadline.left()
        if deleted is None:
            if not self.complete and not self._has_ended:
                warn("a limit was reached before all optima were listed")
            self._has_ended = True
            raise StopIteration
        if deleted is self._optima.first:
            return first
        instance, is_best = first._origin()[0], first._is_best
        result = Result(deleted, instance.problem.weigh(deleted), "optimal", first.stats, is_best)
        return solution_of(instance, result, first._ranking)


def solutions(G: Any, d: Degrees = 0, **arguments: Any) -> Solutions:
    """An iterator over the distinct optimal solutions, which ends when none is left.

    It takes the arguments of `solve`, and its first solution is the one that `solve` gives. There
    can be very many: take a few with `itertools.islice`. `time_limit` counts the time spent
    searching, and not the caller's. If a limit is reached, it ends with a warning, and its
    `complete` stays False. It never gives a solution that is not proved optimal.

    >>> sorted(sorted(each.kept) for each in solutions([("a", "b"), ("b", "c"), ("c", "d")]))
    [['a', 'c'], ['a', 'd'], ['b', 'd']]
    """
    checked_proof(arguments.get("proof"), {"solutions or backbone": True})
    deadline = Deadline(check_time_limit(arguments.get("time_limit")))
    return Solutions(solve(G, d, **arguments), arguments, deadline.left())


def backbone(G: Any, d: Degrees = 0, **arguments: Any) -> Backbone:
    """Which vertices every optimal solution keeps, which it deletes, and which can go either way.

    It takes the arguments of `solve`, and mostly costs a few solves. At a limit, the components
    that are not finished are `undecided`. Ctrl-C raises `KeyboardInterrupt`, whose `best` is what
    is known by then, or None.

    >>> found = backbone([("a", "b"), ("b", "c"), ("x", "y")])
    >>> found, found.always_deleted
    (<Backbone: 2 always kept, 1 always deleted, 2 either>, {'b'})
    """
    checked_proof(arguments.get("proof"), {"solutions or backbone": True})
    deadline = Deadline(check_time_limit(arguments.get("time_limit")))
    limits = {"time_limit": deadline.limit, "work_limit": arguments.get("work_limit")}
    halves: dict[str, Any] = {
        key: check_amount(key, value) / 2 for key, value in limits.items() if value is not None
    }
    with answering_ctrl_c(deadline) as answer:
        first = solve(G, d, **arguments | halves)
        optima = _all_optima(first, arguments)
        optima.deadline, labels = deadline, first._origin()[0].graph.labels
        with holding_ctrl_c(deadline), cores.at_most(arguments.get("threads")):
            fates = optima.fates()
        return answer(Backbone(*(set(labels.take(positions_of(mask))) for mask in fates.values())))


def _all_optima(first: Solution, arguments: dict[str, Any]) -> AllOptima:
    settings = Settings.of(**{name: arguments[name] for name in _SETTINGS if name in arguments})
    stages = Stages(
        for_ties(arguments.get("solver"), arguments.get("executor")),
        Steering(settings, by_label=bool(arguments.get("by_label"))),
    )
    instance, deleted = first._origin()
    stages.record(Result(deleted, 0, first.status, first.stats))
    return AllOptima(instance, first._ranking, deleted, first.optimal, stages)
