"""Maximum k-plex: the same problem on the complement graph, with d = k - 1."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from ._draw import drawing
from ._input import pickling
from ._input.arguments import Loops, check_integer, check_progress, check_time_limit, describe
from ._input.arrays import Words
from ._input.instance import Instance, Weight
from ._input.proof_files import ProofPath
from ._input.weighting import Exact, nearest, rounded_down, spell
from ._solve.bar import timed_bar
from ._solve.deadline import Deadline
from ._solve.interrupts import answering_ctrl_c, holding_ctrl_c
from ._solve.plexes import Found, Listener, find_and_prove_plex
from ._solve.settings import Settings
from ._solve.solving import describe_standing
from .errors import InputError, InputTypeError
from .graph import Graph
from .solution import ExactWeights, MethodStats, difference, relative_gap, status_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class Plex:
    """The largest or heaviest k-plex that was found. Made by `max_kplex` and `max_clique`."""

    vertices: set[Any]
    """The members, in the caller's labels."""
    upper_bound: int | float
    """No k-plex is larger or, with weights, heavier than this. A float is rounded up."""

    # `max_kplex` sets these on its own results. They are no fields, so that they are not compared.
    _source: ClassVar[tuple[Graph, Words] | None] = None
    _exact: ClassVar[ExactWeights | None] = None
    _status: ClassVar[str] = "stopped"
    _stats: ClassVar[Mapping[str, MethodStats]] = {}

    def __getstate__(self) -> pickling.State:
        return pickling.versioned(
            vertices=self.vertices,
            upper_bound=self.upper_bound,
            source=self._source,
            exact=self._exact and tuple(self._exact),
            status=self._status,
            stats={name: tuple(row) for name, row in self._stats.items()},
        )

    def __setstate__(self, state: pickling.State) -> None:
        if pickling.is_versioned(state):
            state = {
                "vertices": state["vertices"],
                "upper_bound": state["upper_bound"],
                "_source": state["source"],
                "_exact": state["exact"] and ExactWeights(*state["exact"]),
                "_status": state["status"],
                "_stats": {name: MethodStats(*row) for name, row in state["stats"].items()},
            }
        vars(self).update(state)

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self.vertices)

    @property
    def weight(self) -> int | float:
        """The weight of `vertices`, which is `size` without weights."""
        return nearest(self._standing[0])

    @property
    def _standing(self) -> tuple[Exact, Exact]:
        bound = self.upper_bound
        return self._exact or (self.size, bound if isinstance(bound, int) else Decimal(str(bound)))

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no k-plex is better. This is decided exactly."""
        weight, bound = self._standing
        return weight == bound

    @property
    def gap(self) -> float:
        """The distance to the bound, over the weight."""
        weight, bound = self._standing
        return relative_gap(difference(bound, weight), weight)

    @property
    def status(self) -> str:
        """Why the search ended: "optimal", "gap", "time", "work", "memory" or "stopped"."""
        return status_of(self.optimal, self._status)

    @property
    def stats(self) -> dict[str, MethodStats]:
        """For each method that worked: its `seconds`, `solutions`, `bounds` and `closed`."""
        return dict(self._stats)

    def draw(
        self,
        ax: Axes | None = None,
        *,
        pos: Mapping[Any, Sequence[float]] | None = None,
        with_labels: bool | None = None,
    ) -> Axes:
        """Pictures the members and the pairs that they miss, with the arguments of `Kernel.draw`.

        The rest of the graph is shown too, if it has at most 1,000 vertices.
        """
        if self._source is None:
            raise InputError("this plex does not know its graph: only a result of max_kplex does")
        return drawing.draw_plex(*self._source, ax, pos, with_labels)

    def __repr__(self) -> str:
        weight, bound = self._standing
        count = f"{self.size:,} {'vertex' if self.size == 1 else 'vertices'}"
        weighed = f", weight {spell(weight)}" if self._exact else ""
        standing = "optimal" if self.optimal else f"upper bound {spell(bound)}"
        return f"<Plex: {count}{weighed}, {standing}>"


def max_kplex(
    G: Any,
    k: int,
    *,
    weight: Weight = None,
    keep: Iterable[Any] = (),
    connected: bool = False,
    time_limit: float | None = None,
    work_limit: float | None = None,
    gap: float = 0,
    threads: int | None = None,
    options: Mapping[str, float] | None = None,
    loops: Loops = "warn",
    seed: int = 0,
    progress: bool | Callable[[Plex], object] | None = None,
    proof: ProofPath | None = None,
) -> Plex:
    """The largest or heaviest set of vertices in which each misses at most `k - 1` of the others.

    With `k = 1` that is a maximum clique. Memory is linear in the graph. The problem is NP-hard:
    sparse networks mostly take milliseconds, but give a `time_limit` for dense graphs or a large
    `k`. Ctrl-C raises `KeyboardInterrupt`, whose `best` is the best `Plex` so far, or None.

    Args:
        G: any graph that `kernelize` takes. It is never changed.
        k: at least 1.
        weight: as for `solve`: the name of an attribute, a mapping, a function or a sequence.
            Weights are exact. False ignores those of `G` without a warning.
        keep: vertices that the plex must hold. `InfeasibleError` says that none does.
        connected: count only connected plexes. One of fewer than `2k - 1` vertices need not be.
            If a limit ends the search before it has connected `keep`, it raises `SolverError`.
        time_limit: seconds after which to return the best plex found, with an upper bound.
        work_limit: the same in units of work, of about a second each. Such a run repeats.
        gap: stop once `Plex.gap` is at most this.
        threads: the most cores in use at once; by default all. Only hard dense parts use several.
        options: those of `solve`, for the solver that gets the hard dense parts.
        loops: self-loops are ignored with a warning ("warn") or without one ("ignore"), or their
            vertices are kept out of the plex ("delete").
        seed: for the random choices of the search.
        progress: True for a bar on standard error, or a function that is called with each better
            `Plex`, and stops the search by returning True.
        proof: as for `solve`. Its model is on the complement, so it grows with the missing edges.

    >>> square_with_tail = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("d", "e")]
    >>> plex = max_kplex(square_with_tail, k=2)
    >>> plex, sorted(plex.vertices)
    (<Plex: 4 vertices, optimal>, ['a', 'b', 'c', 'd'])
    >>> max_kplex(square_with_tail, k=2, keep=["e"])
    <Plex: 3 vertices, optimal>
    """
    k, deadline = check_integer("k", k, 1), Deadline(check_time_limit(time_limit))
    settings = Settings.of(
        seed=seed, threads=threads, options=options, work_limit=work_limit, gap=gap
    )
    if not isinstance(connected, (bool, np.bool_)):
        raise InputTypeError(f"connected must be True or False, not {describe(connected)}")
    check_progress(progress)
    with answering_ctrl_c(deadline) as answer:
        instance = Instance.from_arguments(G, 0, loops, weight=weight, keep=keep)
        with _reporting(progress, instance, deadline) as listener, holding_ctrl_c(deadline):
            found, proving = find_and_prove_plex(
                instance, k, bool(connected), deadline, settings, proof, listener
            )
            if listener and progress is True:
                listener(found)
            return proving.passed(answer(_plex_of(instance, found)))


def max_clique(
    G: Any,
    *,
    weight: Weight = None,
    keep: Iterable[Any] = (),
    time_limit: float | None = None,
    work_limit: float | None = None,
    gap: float = 0,
    threads: int | None = None,
    options: Mapping[str, float] | None = None,
    loops: Loops = "warn",
    seed: int = 0,
    progress: bool | Callable[[Plex], object] | None = None,
    proof: ProofPath | None = None,
) -> Plex:
    """The largest or heaviest set of vertices that are all adjacent: `max_kplex` with `k = 1`.

    >>> triangle_with_tail = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]
    >>> max_clique(triangle_with_tail)
    <Plex: 3 vertices, optimal>
    >>> max_clique(triangle_with_tail, weight={"a": 1, "b": 1, "c": 1, "d": 2.5})
    <Plex: 2 vertices, weight 3.5, optimal>
    """
    return max_kplex(
        G,
        1,
        weight=weight,
        keep=keep,
        time_limit=time_limit,
        work_limit=work_limit,
        gap=gap,
        threads=threads,
        options=options,
        loops=loops,
        seed=seed,
        progress=progress,
        proof=proof,
    )


@contextmanager
def _reporting(
    progress: object, instance: Instance, deadline: Deadline
) -> Iterator[Listener | None]:
    if callable(progress):
        yield lambda found: progress(_plex_of(instance, found))
    elif progress:
        with timed_bar("searching", deadline.left()) as say:
            yield lambda found: say(describe_standing(found.weight, found.bound))
    else:
        yield None


def _plex_of(instance: Instance, found: Found) -> Plex:
    graph, members = instance.graph, found.members
    vertices = graph.labels.take(members)
    plex = Plex(set(vertices), -rounded_down(difference(0, found.bound)) + 0)
    if graph.num_vertices > drawing.MAX_VERTICES:
        graph = Graph._from_csr(graph._csr.subgraph(members), vertices)
        members = np.arange(len(members), dtype=np.uint32)
    vars(plex).update(_source=(graph, members), _status=found.ended, _stats=found.stats)
    if instance.weighting:
        vars(plex)["_exact"] = ExactWeights(found.weight, found.bound)
    return plex
