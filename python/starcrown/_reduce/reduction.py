"""The two calls that shrink an instance."""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, cast

from .._input import cores
from .._input.arguments import (
    Loops,
    check_choice,
    check_d,
    check_effort,
    check_threads,
    check_time_limit,
    describe,
    time_left,
    warn,
)
from .._input.instance import Degrees, Instance, Weight
from .._native import reduce
from ..errors import InputError, InputTypeError
from ..kernel import Decomposition, Kernel, kernel_of
from .reduced import RULE_SETS, Decomposed, Reduced

Rules = Literal["paper", "induced", "all"]


def decompose(G: Any, d: int = 0, *, check: bool = True, loops: Loops = "warn") -> Decomposition:
    """Xiao's d-bounded decomposition of `G`, and nothing else.

    `forced`, with any minimum deletion set of `graph`, is a minimum deletion set of `G`. For
    d <= 1, `graph` has at most d³ + 4d² + 5d + 3 times as many vertices as its optimum; for larger
    d, `within_bound` says whether that is proved. `check` runs the independent checker on the
    result, in linear time. `kernelize` leaves far less of most graphs.

    From Mingyu Xiao, "On a generalization of Nemhauser and Trotter's local optimization theorem"
    (arXiv 1601.00164).

    >>> star = [("hub", leaf) for leaf in "abcde"]
    >>> parts = decompose(star, d=1)
    >>> set(parts.forced), sorted(parts.discarded)
    ({'hub'}, ['a', 'b', 'c', 'd', 'e'])
    """
    instance = Instance.from_arguments(G, check_d(d), loops, weight=False)
    if instance.has_unused_weights:
        warn("ignored the weights of the vertices; kernelize and solve can use them")
    return cast(Decomposition, kernel_of(_decompose(instance, None, check)))


def kernelize(
    G: Any,
    d: Degrees = 0,
    *,
    weight: Weight = None,
    keep: Iterable[Any] = (),
    delete: Iterable[Any] = (),
    rules: Rules = "all",
    effort: int = 1,
    time_limit: float | None = None,
    certify: bool = False,
    loops: Loops = "warn",
    without: Iterable[str] = (),
    threads: int | None = None,
) -> Kernel:
    """Shrinks the problem of deleting the fewest vertices of `G` so that no degree exceeds `d`.

    The optimum of `G` is `offset` plus the optimum of the result's `graph`, and `lift` turns a
    solution of the one into a solution of the other. One optimal solution survives, not all.

    Args:
        G: a networkx, rustworkx or igraph graph, a SciPy sparse matrix, an `(m, 2)` integer array,
            an iterable of pairs or a `Graph`. It is never changed.
        d: the highest degree allowed. With 0 the problem is vertex cover. A mapping, or a
            sequence in vertex order, gives each vertex its own.
        weight: the cost of deleting each vertex, to minimize in place of their number: the name of
            a node attribute or payload key, a mapping, a function of the vertex, or a sequence in
            vertex order. Weights are exact. False says that a `weight` attribute is not meant.
        keep: vertices that every solution keeps. If they cannot all stay: `InfeasibleError`.
        delete: vertices that every solution deletes.
        rules: "all"; "induced", which leaves out the folds so that the kernel is an induced
            subgraph and has `forced` and `discarded`; or "paper", which is `decompose` and takes
            one `d` and nothing else.
        effort: 1 takes near-linear time. 2 may take 100 times as long, for a smaller kernel. 3 goes
            on until no rule applies, so give it a `time_limit`. Without a time limit, each level
            gives the same kernel every time.
        time_limit: seconds after which to stop and return the valid kernel reached so far.
        certify: changes nothing. Every kernel records all the witnesses that `verify` needs.
        loops: self-loops are ignored with a warning ("warn") or without one ("ignore"), or their
            vertices are put in every solution ("delete").
        without: the names of rules to leave out, as `Kernel.stats` has them.
        threads: the most cores in use at once. The kernel does not depend on it.

    >>> cycle = [(v, (v + 1) % 9) for v in range(9)]
    >>> kernel = kernelize(cycle, d=1)
    >>> kernel
    <Kernel for d=1: 0 vertices and 0 edges left of 9 and 9, offset 3>
    >>> len(kernel.lift([]))
    3
    >>> kernelize([("a", "b"), ("b", "c")], weight={"a": 1, "b": 5, "c": 2.5}).offset
    3.5
    """
    start = time.perf_counter()
    check_choice("rules", rules, RULE_SETS)
    limit, effort = check_time_limit(time_limit), check_effort(effort)
    without = _check_names(without)
    with cores.at_most(check_threads(threads)):
        instance = Instance.from_arguments(G, d, loops, weight=weight, keep=keep, delete=delete)
        limit = time_left(limit, start)
        reduced = reduce_instance(instance, rules, effort=effort, time_limit=limit, without=without)
    return kernel_of(reduced)


def _check_names(without: Any) -> list[str]:
    names = (
        [without]
        if isinstance(without, str) or not isinstance(without, Iterable)
        else list(without)
    )
    if not all(isinstance(name, str) for name in names):
        raise InputTypeError(f"without must hold the names of rules, not {describe(without)}")
    return names


def reduce_instance(
    instance: Instance,
    rules: str = "all",
    *,
    effort: int = 1,
    time_limit: float | None = None,
    only: Sequence[str] | None = None,
    without: Sequence[str] = (),
    progress: Callable[[int, int], object] | None = None,
) -> Reduced:
    """`kernelize` on checked arguments. `only` names rules.

    `progress` is given the work done and the total. If it returns True, time is up.
    """
    if "overdrawn" in without:
        raise InputError("the rule 'overdrawn' cannot be left out: every other one rests on it")
    if rules == "paper":
        if without:
            raise InputError("the paper's rule stands alone, so there is nothing to leave out")
        if instance.extras:
            raise InputError(
                f"the paper's rule cannot take {' or '.join(instance.extras)}; "
                "use the rules 'induced' or 'all'"
            )
        return _decompose(instance, time_limit, check=True)
    instance.check_feasible()
    problem, induced = instance.problem, rules == "induced"
    reduction = reduce.kernelize(
        problem, instance.given, induced, only, time_limit, progress, effort, without
    )
    return Reduced(instance, rules, reduction)


def _decompose(instance: Instance, time_limit: float | None, check: bool) -> Decomposed:
    csr, start = instance.graph._csr, time.perf_counter()
    parts = reduce.decompose(csr, instance.small_d, instance.delete_loops, time_limit)
    decomposed = Decomposed(instance, parts, time.perf_counter() - start)
    if check:
        decomposed.check_conditions()
    return decomposed
