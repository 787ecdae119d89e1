"""The caller's own solver, a function from a graph to a deletion set."""

import inspect
import math
import numbers
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from decimal import Decimal
from functools import partial
from typing import Any

from .._input.arguments import describe
from .._input.arrays import Mask, Words, mask_of
from .._input.instance import Instance, explain_violation
from .._input.labels import Labels
from .._input.problem import Problem
from ..errors import InputTypeError, SolutionError, SolverError
from ..solution import Solution
from .jobs import Background, Job, run_jobs
from .model import Finding
from .run import Run

Function = Callable[..., Iterable[Any] | Solution]

STANDBY_SECONDS = 1.0
"""How long the local search shares the processor with someone else's solver."""
MOST_EDGES_FOR_FIRST_BOUND = 1_000_000
FLOAT_MARGIN = 1e-9
"""A bound that is a float may be a sum that was rounded up, so this share of it is not believed."""


def run(search: Run, solver: Function, executor: Executor | None) -> None:
    """`search` must be on the exported kernel."""
    began, jobs, limit = time.perf_counter(), _jobs(search, solver), search.deadline.limit
    if search.status:
        return
    search.known_bound = _first_bound(search)
    if executor is not None:
        if not run_jobs(jobs, executor, search, 0 if limit is None else STANDBY_SECONDS):
            search.run(seconds=STANDBY_SECONDS)
    elif limit is not None:
        with Background() as background:
            run_jobs(jobs, background, search, STANDBY_SECONDS)
    else:
        for work, accept in jobs:
            if search.status:
                break
            accept(work())
            search.look()
    search.charge("function", began)


def _first_bound(search: Run) -> int | None:
    """The kernel's own, since the native search may not get to work. It cannot be cut short."""
    is_small = search.kernel.csr.num_edges <= MOST_EDGES_FOR_FIRST_BOUND
    return search.kernel.lower_bound if is_small and search.deadline.limit is None else None


def check_keywords(solver: Function, instance: Instance) -> None:
    """Refuses a function that cannot be told the whole problem, however small the kernel is."""
    if not (names := _keyword_names(instance)):
        return
    try:
        signature = inspect.signature(solver)
    except (TypeError, ValueError):
        return
    for name in names:
        try:
            signature.bind_partial(None, **{name: None})
        except TypeError:
            raise InputTypeError(
                f"the solver must take the keyword argument {name!r}, since the call has it"
            ) from None


def kept_by(deleted: Words, problem: Problem, labels: Labels) -> Mask:
    """The vertices that a solver's answer keeps. SolutionError says what is wrong with it."""
    mask = mask_of(deleted, problem.graph.num_vertices)
    if cause := explain_violation(problem, mask, labels):
        raise SolutionError(f"not a deletion set: {cause}")
    return ~mask


def _keyword_names(instance: Instance) -> list[str]:
    used = {
        "weight": instance.weighting is not None,
        "d": instance.bounds is not None,
        "keep": len(instance.keep) > 0,
    }
    return [name for name in used if used[name]]


def _jobs(search: Run, solver: Function) -> Iterator[Job]:
    instance, kernel, whole = search.instance, search.kernel, search.kernel.problem
    for index in search.solver.open_components():
        (graph, *_), _, members = search.solver.task(index)
        part = whole.restricted_to(members, graph)
        vertices = kernel.vertices[members]
        names = instance.names_in_build(vertices)
        known = {
            "weight": instance.weights_of(part),
            "d": instance.d_of(part),
            "keep": frozenset(names.take(part.pinned)),
        }
        keywords = {name: known[name] for name in _keyword_names(instance)}
        yield Job(
            partial(_call, solver, instance.build(part, vertices), keywords),
            partial(_accept, search, index, part, names, instance),
        )


def _call(solver: Function, graph: Any, keywords: dict[str, Any]) -> object:
    answer = solver(graph, **keywords)
    # A generator would do its work in the wrong thread, and could not be pickled.
    return list(answer) if isinstance(answer, Iterator) else answer


def _accept(
    search: Run, index: int, part: Problem, labels: Labels, instance: Instance, answer: Any
) -> None:
    limit = None
    if isinstance(answer, Solution):
        answer, limit = answer.deleted, part.weigh() - _units_proved(answer, instance)
    try:
        kept = kept_by(labels.positions(answer, "its graph"), part, labels)
    except (SolutionError, InputTypeError) as error:
        raise SolverError(f"the solver's answer is wrong: {error}") from None
    search.record(index, Finding(kept, limit), "function")


def _units_proved(answer: Solution, instance: Instance) -> int:
    """No vertex that can be deleted weighs less than nothing, so 0 is always proved."""
    if instance.weighting and answer._source and not answer._exact:
        # `solve` was called without the weights, so its bound counts vertices.
        return 0
    bound: Any = answer.lower_bound if answer._exact is None else answer._exact.bound
    if isinstance(bound, numbers.Integral):
        bound = int(bound)
    elif not isinstance(bound, (numbers.Real, Decimal)) or not bound == bound < math.inf:
        raise SolverError(f"the solver's bound is {describe(bound)}, not a finite number")
    elif not isinstance(bound, Decimal):
        bound = Decimal.from_float(max(float(bound), 0.0) * (1 - FLOAT_MARGIN))
    bound = max(bound, 0)
    return instance.weighting.units_at_least(bound) if instance.weighting else math.ceil(bound)
