"""Reduces, solves what is left, lifts and checks."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, Literal

import numpy as np

from .._input.arguments import (
    Loops,
    check_choice,
    check_progress,
    check_seed,
    check_target,
    check_time_limit,
    describe,
)
from .._input.arrays import Words, positions_of
from .._input.instance import Degrees, Instance, Weight
from .._input.weighting import Exact, spell
from .._native.search import Search
from .._reduce.reduced import Reduced
from .._reduce.reduction import reduce_instance
from ..errors import InputTypeError, SolutionError, SolverError
from ..solution import Solution, deleted_in, solution_of
from . import builtin, certificates, cover, function, remote
from .bar import timed_bar
from .deadline import Deadline
from .interrupts import answering_ctrl_c, catching_ctrl_c, holding_ctrl_c
from .monitor import UNSTEERED, Monitor, Steering

Solver = Literal["auto", "highs", "cpsat"] | function.Function

MAX_EDGES_FOR_FIRST_BOUND = 1_000_000
LEAST_FOR_WINDOWS = 5000
MOST_DEGREE_FOR_WINDOWS = 3.5
WINDOW_SECONDS_PER_VERTEX = 2e-4
SHARE_FOR_WINDOWS = 0.25


def solve(
    G: Any,
    d: Degrees = 0,
    *,
    weight: Weight = None,
    keep: Iterable[Any] = (),
    delete: Iterable[Any] = (),
    time_limit: float | None = None,
    solver: Solver = "auto",
    executor: Executor | None = None,
    loops: Loops = "warn",
    seed: int = 0,
    target: float | Decimal | None = None,
    start: Iterable[Any] | Solution | None = None,
    progress: bool | Callable[[Solution], object] | None = None,
) -> Solution:
    """Deletes the fewest vertices of `G`, or the least weight, so that no degree exceeds `d`.

    Reduces `G`, solves each component of what is left, lifts the answer and checks it. The problem
    is NP-hard, so give a `time_limit` unless the kernel is known to be small.
    Ctrl-C raises `KeyboardInterrupt`, whose `best` is the best `Solution` so far, or None.

    Args:
        G: any graph that `kernelize` takes. It is never changed.
        d: the highest degree allowed. With 0 the problem is vertex cover.
        weight, keep, delete: as for `kernelize`, like a `d` for each vertex.
        time_limit: seconds after which to return the best solution found, with a lower bound.
        solver: "highs"; "cpsat", which needs the extra of that name; "auto", which is HiGHS beside
            a native branch and bound; or a function from a graph to a deletion set. A function is
            given each component of the kernel, in the type of `G`. Its answers are checked, and
            not taken to be optimal unless it returns a `Solution` whose bound says so. It also
            gets the component's `weight`, `d` and `keep` as keywords, each only if this call has
            weights, a `d` for each vertex, or vertices to keep.
        executor: a `concurrent.futures.Executor`, on which the components are solved.
        loops: as for `kernelize`.
        seed: for the random choices of the engines. They race, so a run may not repeat exactly.
        target: stop once a solution costs at most this, or the lower bound exceeds it.
        start: a deletion set of `G` to improve on. The result is never worse.
        progress: True for a bar on standard error, or a function that is called with each better
            `Solution`, and stops the search by returning True.

    >>> solve([(v, (v + 1) % 9) for v in range(9)], d=1)
    <Solution: 3 deleted, optimal>
    >>> solve([("a", "b"), ("b", "c")]).deleted
    {'b'}
    >>> solve([("a", "b"), ("b", "c")], weight={"a": 1, "b": 5, "c": 2.5})
    <Solution: 2 deleted, weight 3.5, optimal>
    """
    deadline = Deadline(check_time_limit(time_limit))
    steering = Steering(check_seed(seed), check_target(target))
    check_progress(progress)
    check_solver(solver)
    if executor is not None and not isinstance(executor, Executor):
        hint = "; pass client.get_executor()" * hasattr(executor, "get_executor")
        raise InputTypeError(
            f"executor must be a concurrent.futures.Executor, not {describe(executor)}{hint}"
        )
    with answering_ctrl_c(deadline) as answer:
        instance = Instance.from_arguments(G, d, loops, weight=weight, keep=keep, delete=delete)
        if callable(solver):
            function.check_keywords(solver, instance)
        if start is not None:
            positions = deleted_in(start, instance.graph.labels, "the graph")
            steering = steering._replace(start=checked_start(instance, positions))
        if steering.is_met_by_start(instance):
            deadline.stop()
        with (
            _reporting(progress, instance, steering, deadline) as steering,
            holding_ctrl_c(deadline),
        ):
            kernel = reduce_to_solve(instance, deadline, deadline.poll)
            deleted, lower_bound = solve_kernel(kernel, solver, executor, deadline, steering)
            return answer(solution_of(instance, deleted, lower_bound))


@contextmanager
def _reporting(
    progress: object, instance: Instance, steering: Steering, deadline: Deadline
) -> Iterator[Steering]:
    if callable(progress):
        yield steering._replace(on_better=lambda *found: progress(solution_of(instance, *found)))
    elif progress:
        with timed_bar("solving", deadline.left()) as say:
            yield steering._replace(on_standing=lambda *both: say(describe_standing(*both)))
    else:
        yield steering


def describe_standing(weight: Exact, bound: Exact) -> str:
    return f"best {spell(weight)}, " + ("optimal" if weight == bound else f"bound {spell(bound)}")


def checked_start(instance: Instance, deleted: Words) -> Words:
    instance.check_feasible()
    if fault := instance.find_fault(deleted):
        raise SolutionError(f"the start is not a deletion set: {fault}")
    return deleted


def check_solver(solver: object) -> None:
    if isinstance(solver, str):
        check_choice("solver", solver, builtin.ENGINES)
        builtin.require(solver)
    elif not callable(solver):
        raise InputTypeError(f"solver must be a name or a function, not {describe(solver)}")


def time_to_reduce(deadline: Deadline) -> float | None:
    """Half of what is left, so that the local search always has its turn."""
    left = deadline.left()
    return None if left is None else left / 2


def reduce_to_solve(
    instance: Instance, deadline: Deadline, progress: Callable[[int, int], object]
) -> Reduced:
    """Reduces at the least effort, and again at the next where windows are likely to pay."""
    kernel = reduce_instance(instance, time_limit=time_to_reduce(deadline), progress=progress)
    left = deadline.left()
    seconds = None if left is None else left * SHARE_FOR_WINDOWS
    if not suits_windows(kernel, seconds):
        return kernel
    second = reduce_instance(instance, effort=2, time_limit=seconds, progress=progress)
    return min(kernel, second, key=lambda each: each.core.graph.num_vertices)


def suits_windows(kernel: Reduced, seconds: float | None) -> bool:
    """Whether the core is as sparse as a road network, too large to be easy, and not too large."""
    if seconds is not None and seconds < LEAST_FOR_WINDOWS * WINDOW_SECONDS_PER_VERTEX:
        return False
    core = kernel.core
    vertices = core.graph.num_vertices
    return (
        vertices >= LEAST_FOR_WINDOWS
        and 2 * core.graph.num_edges <= MOST_DEGREE_FOR_WINDOWS * vertices
        and bool(np.any(core.capacities))
        and (seconds is None or vertices * WINDOW_SECONDS_PER_VERTEX <= seconds)
    )


def solve_kernel(
    kernel: Reduced,
    solver: str | function.Function,
    executor: Executor | None,
    deadline: Deadline,
    steering: Steering = UNSTEERED,
) -> tuple[Words, int]:
    """The positions of a deletion set of the kernel's input, and a lower bound in units."""
    search = Search(kernel.problem if callable(solver) else kernel.core, steering.seed)
    bound = first_bound(kernel, deadline)
    monitor = Monitor(kernel, search, bound, deadline, steering)
    with catching_ctrl_c(deadline):
        deadline.look()
        if callable(solver):
            function.run(search, kernel, solver, executor, deadline)
        elif executor is None:
            cover.join(search, kernel)
            builtin.run(search, solver, deadline)
        else:
            remote.run(search, solver, executor, deadline)
    with catching_ctrl_c(deadline):
        certificates.confirm(search, deadline)
    return monitor.finish(*conclude(kernel, search, bound))


def first_bound(kernel: Reduced, deadline: Deadline) -> int:
    """The kernel's own bound, unless it could overrun the deadline: it cannot be cut short."""
    if deadline.expired or kernel.csr.num_edges > MAX_EDGES_FOR_FIRST_BOUND:
        return kernel.offset
    return kernel.lower_bound


def conclude(kernel: Reduced, search: Search, bound: int) -> tuple[Words, int]:
    """Lifts and checks the best solution of `search`, and joins its bound with `bound`."""
    kept, (_, limit) = search.kept(), search.standing()
    deleted = kernel.lift(positions_of(~kept))
    instance, weights = kernel.instance, kernel.problem.weights
    deleted = cover.better_of(deleted, search, instance)
    total = len(kept) if weights is None else int(weights[: len(kept)].sum())
    bound = max(bound, kernel.offset + total - limit)
    if bound > (cost := instance.problem.weigh(deleted)):
        claim, found = instance.in_weight(bound), instance.in_weight(cost)
        enough = f"a weight of {found} is" if instance.weighting else f"{found} deletions are"
        raise SolverError(f"the bound of {claim} is wrong: {enough} enough")
    return deleted, bound
