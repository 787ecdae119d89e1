"""Reduces, solves what is left, lifts and checks."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from decimal import Decimal
from functools import partial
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
from .._input.proof_files import ProofPath
from .._input.ranking import Strict
from .._input.weighting import Exact, spell
from .._optima.earlier import wishes_of
from .._optima.ranked import RankedSolve
from .._optima.stages import Solve
from ..errors import InputError, InputTypeError, SolutionError
from ..solution import Result, Solution, deleted_in, solution_of
from . import builtin, certificates, function, remote, sharing
from .bar import timed_bar
from .deadline import Deadline
from .interrupts import answering_ctrl_c, catching_ctrl_c, holding_ctrl_c
from .proving import Proving, checked_proof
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
    prefer: Sequence[Any] | str | Strict | None = None,
    repair: bool = False,
    proof: ProofPath | None = None,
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
        executor: a `concurrent.futures.Executor`, whose workers share the search, even of one
            component.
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
        prefer: in place of `weight`, several in order of rank: the most of the first is kept, then
            of the second. Each is "count", a set of vertices, a `Strict` order, or anything that
            `weight` takes, booleans too. A name with a leading minus prefers small values. The
            weight and the bounds of the result are those of the first.
        repair: `start` may be an answer for an earlier version of `G`, which no longer fits. Of the
            optima, the one that changes it least is returned.
        proof: a path P. Writes the model to P.opb, and to P.pbp a proof of `lower_bound` that
            VeriPB checks. The search then has half of each limit. `ProofError` says that the files
            cannot be written, and its `best` is the solution.

    >>> solve([(v, (v + 1) % 9) for v in range(9)], d=1)
    <Solution: 3 deleted, optimal>
    >>> solve([("a", "b"), ("b", "c")]).deleted
    {'b'}
    >>> solve([("a", "b"), ("b", "c")], weight={"a": 1, "b": 5, "c": 2.5})
    <Solution: 2 deleted, weight 3.5, optimal>
    >>> solve([("a", "b"), ("b", "c"), ("c", "d")], prefer=["count", {"b"}]).totals
    (2, 1)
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
    if prefer is not None and weight is not None and weight is not False:
        raise InputError("prefer is in place of weight; make the weights one of its entries")
    weight = weight if prefer is None else False
    is_outside, is_ranked = solver != "auto" or executor is not None, prefer is not None or repair
    path = checked_proof(proof, {"an outside engine": is_outside, "prefer or repair": is_ranked})
    with answering_ctrl_c(deadline) as answer, cores.at_most(settings.threads):
        instance = Instance.from_arguments(G, d, loops, weight=weight, keep=keep, delete=delete)
        earlier = wishes_of(start, repair, instance.graph.labels)
        if start is not None and earlier is None:
            positions = deleted_in(start, instance.graph.labels, "the graph")
            steering = steering._replace(start=checked_start(instance, positions))
        job = RankedSolve(instance, prefer, earlier, steering)
        if callable(solver):
            function.check_keywords(solver, job.instance)
        with (
            Proving(path, job.instance) as proving,
            _reporting(progress, job, deadline) as job.steering,
            holding_ctrl_c(deadline),
        ):
            with job.first_stage(deadline) as whole, proving.searching(*whole) as stage:
                result = solve_instance(job.instance, *stage, solver, executor)
            result = job.complete(result, deadline, for_ties(solver, executor))
            result = proving.write(result, deadline, job.steering)
            return proving.passed(answer(solution_of(job.instance, result, job.ranking)))


def for_ties(solver: object, executor: Executor | None = None) -> Solve:
    """The caller's own solver may know no weights, and seldom proves anything."""
    engine = solver if isinstance(solver, str) else "auto"
    return partial(solve_instance, solver=engine, executor=executor)


@contextmanager
def _reporting(progress: object, job: RankedSolve, deadline: Deadline) -> Iterator[Steering]:
    if callable(progress):
        yield job.steering._replace(
            on_better=lambda found: progress(solution_of(job.instance, found, job.ranking))
        )
    elif progress:
        with timed_bar("solving", deadline.left()) as say:
            yield job.steering._replace(on_standing=lambda *both: say(describe_standing(*both)))
    else:
        yield job.steering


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
        elif solver == "auto":
            sharing.run(run, executor)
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
