"""Reduces, solves what is left, lifts and checks."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, Literal

from .._input import cores
from .._input.arguments import (
    Loops,
    check_choice,
    check_progress,
    check_target,
    check_time_limit,
    describe,
)
from .._input.arrays import Words
from .._input.instance import Degrees, Instance, Weight
from .._input.weighting import Exact, spell
from ..errors import InputTypeError, SolutionError
from ..solution import Result, Solution, deleted_in, solution_of
from . import builtin, certificates, function, remote
from .bar import timed_bar
from .deadline import Deadline
from .interrupts import answering_ctrl_c, catching_ctrl_c, holding_ctrl_c
from .run import Run, Steering
from .settings import Settings

Solver = Literal["auto", "highs", "cpsat"] | function.Function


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
    threads: int | None = None,
    work_limit: float | None = None,
    gap: float = 0,
    options: Mapping[str, float] | None = None,
    by_label: bool = False,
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
        solver: "auto", which is starcrown's own; "highs"; "cpsat", which needs the extra of that
            name; or a function from a graph to a deletion set. A function is
            given each component of the kernel, in the type of `G`. Its answers are checked, and
            not taken to be optimal unless it returns a `Solution` whose bound says so. It also
            gets the component's `weight`, `d` and `keep` as keywords, each only if this call has
            weights, a `d` for each vertex, or vertices to keep.
        executor: a `concurrent.futures.Executor`, on which the components are solved.
        loops: as for `kernelize`.
        seed: for the random choices of the methods and engines.
        target: stop once a solution costs at most this, or the lower bound exceeds it.
        start: a deletion set of `G` to improve on. The result is never worse.
        progress: True for a bar on standard error, or a function that is called with each better
            `Solution`, and stops the search by returning True.
        threads: the most cores in use at once. By default, all that the process may use.
        work_limit: units of work, of about a second each on one core, after which to return. With
            no `time_limit` or `executor`, the same input, `seed` and `threads` give the same set.
        gap: stop once the `gap` of the solution is at most this.
        options: switches for the methods, as `{"maxsat": False}`. `starcrown options` lists them.
        by_label: break ties by label, so that the order of rows or nodes does not change the set.

    >>> solve([(v, (v + 1) % 9) for v in range(9)], d=1)
    <Solution: 3 deleted, optimal>
    >>> solve([("a", "b"), ("b", "c")]).deleted
    {'b'}
    >>> solve([("a", "b"), ("b", "c")], weight={"a": 1, "b": 5, "c": 2.5})
    <Solution: 2 deleted, weight 3.5, optimal>
    """
    deadline = Deadline(check_time_limit(time_limit))
    settings = Settings.of(
        seed=seed, threads=threads, options=options, work_limit=work_limit, gap=gap
    )
    steering = Steering(settings, check_target(target), by_label=bool(by_label))
    check_progress(progress)
    check_solver(solver)
    if executor is not None and not isinstance(executor, Executor):
        hint = "; pass client.get_executor()" * hasattr(executor, "get_executor")
        raise InputTypeError(
            f"executor must be a concurrent.futures.Executor, not {describe(executor)}{hint}"
        )
    with answering_ctrl_c(deadline) as answer, cores.at_most(settings.threads):
        instance = Instance.from_arguments(G, d, loops, weight=weight, keep=keep, delete=delete)
        if callable(solver):
            function.check_keywords(solver, instance)
        if start is not None:
            positions = deleted_in(start, instance.graph.labels, "the graph")
            steering = steering._replace(start=checked_start(instance, positions))
        with (
            _reporting(progress, instance, steering, deadline) as steering,
            holding_ctrl_c(deadline),
        ):
            result = solve_instance(instance, deadline, steering, solver, executor)
            return answer(solution_of(instance, result))


@contextmanager
def _reporting(
    progress: object, instance: Instance, steering: Steering, deadline: Deadline
) -> Iterator[Steering]:
    if callable(progress):
        yield steering._replace(on_better=lambda found: progress(solution_of(instance, found)))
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


def begin(instance: Instance, solver: object, deadline: Deadline, steering: Steering) -> Run:
    """A run that is yet to reduce. `solver` is the name of an engine, or else the caller's own."""
    if isinstance(solver, str):
        settings = builtin.settings_for(solver, instance.problem, steering.settings)
        return Run(instance, deadline, steering._replace(settings=settings))
    # That works on the first kernel, whose components must stay as they are.
    off = tuple((name, 0.0) for name in ("exact", "fixing", "windows"))
    settings = steering.settings._replace(options=steering.settings.options + off)
    return Run(instance, deadline, steering._replace(settings=settings), exported=True)


def search(run: Run, solver: str | function.Function, executor: Executor | None = None) -> Result:
    """The rest of a run that has reduced."""
    settings, deadline = run.settings, run.deadline
    with catching_ctrl_c(deadline):
        run.look(is_waiting=False)
        if callable(solver):
            function.run(run, solver, executor)
        elif executor is None:
            builtin.run(run, solver)
        else:
            goals = (
                run.steering.target,
                run.steering.on_better,
                settings.work_limit,
                settings.gap or None,
            )
            remote.run(run, solver, executor, any(goal is not None for goal in goals))
    run.conclude()
    with catching_ctrl_c(deadline):
        certificates.confirm(run.solver, deadline)
    return run.finish()


def solve_instance(
    instance: Instance,
    deadline: Deadline,
    steering: Steering,
    solver: str | function.Function = "auto",
    executor: Executor | None = None,
) -> Result:
    """`solve` on checked arguments."""
    run = begin(instance, solver, deadline, steering)
    run.reduce()
    return search(run, solver, executor)
