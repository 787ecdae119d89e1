"""A reduced instance, and the way back to the caller's graph."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from . import mapfile
from ._draw import drawing
from ._input import pickling
from ._input.arrays import Words, mask_of, positions_of
from ._input.instance import Instance
from ._input.labels import Labels
from ._input.sequences import Bounds, Weights
from ._input.weighting import nearest, rounded_down
from ._native import Csr
from ._reduce.reduced import Decomposed, Reduced
from .check import BOUNDARY, REST
from .graph import describe_size
from .milp import Milp
from .solution import Solution, deleted_in

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._native.reduce import Parts, Reduction


class RuleStats(NamedTuple):
    """What one rule did."""

    applied: int
    """How often it was applied."""
    removed: int
    """The vertices that it removed."""
    seconds: float
    """The time that it took."""


class Kernel:
    """A smaller instance with the same optimum, up to `offset`. Made by `kernelize`.

    Solve `graph` in any way, and give the answer to `lift`. Everything is computed on first use,
    and a kernel can be pickled.

    >>> from starcrown import kernelize
    >>> kernel = kernelize([("a", "b"), ("b", "c")])
    >>> kernel.num_vertices, kernel.offset
    (0, 1)
    >>> kernel.lift([])
    {'b'}
    """

    def __init__(self, instance: Instance, rules: str, reduction: Reduction) -> None:
        self._reduced = Reduced(instance, rules, reduction)

    def __getstate__(self) -> pickling.State:
        reduction = {**self._reduced.reduction, "graph": self._reduced.csr.edge_array()}
        instance = self._instance.state()
        return pickling.versioned(instance=instance, rules=self.rules, reduction=reduction)

    def __setstate__(self, state: pickling.State) -> None:
        pickling.is_versioned(state)
        reduction: Any = {key: pickling.aligned(part) for key, part in state["reduction"].items()}
        reduction["graph"] = Csr(len(reduction["vertices"]), reduction["graph"])
        self._reduced = Reduced(Instance.from_state(state["instance"]), state["rules"], reduction)

    def __repr__(self) -> str:
        source = self._instance.graph
        return (
            f"<{type(self).__name__} for {self._instance.describe_d()}: "
            f"{describe_size(self.num_vertices, self.num_edges)} left of "
            f"{source.num_vertices:,} and {source.num_edges:,}, offset {self.offset:,}>"
        )

    @cached_property
    def d(self) -> int | Bounds:
        """The one `d` or, if the input had one for each vertex, those of `graph`, in order."""
        return self._instance.d_of(self._reduced.problem)

    @cached_property
    def weights(self) -> Weights | None:
        """The weight of each vertex of `graph`, in order, or None if `weight` was not given.

        They are exact: `int`, or `Decimal` if the input had fractions. Rules change them.
        """
        return self._instance.weights_of(self._reduced.problem)

    @cached_property
    def keep(self) -> frozenset[Any]:
        """The vertices of `graph` that its solution must keep. Empty unless the input had some."""
        return frozenset(self._names.take(self._reduced.problem.pinned))

    @property
    def rules(self) -> str:
        """The `rules` that made this kernel: "paper", "induced" or "all"."""
        return self._reduced.rules

    @property
    def offset(self) -> int | float:
        """The optimum of the input less the optimum of `graph`. With weights it may be negative."""
        return nearest(self._instance.in_weight(self._reduced.offset))

    @property
    def num_vertices(self) -> int:
        """The number of vertices of `graph`, without building it."""
        return len(self._reduced.vertices)

    @property
    def num_edges(self) -> int:
        """The number of edges of `graph`, without building it."""
        return self._reduced.csr.num_edges

    @cached_property
    def graph(self) -> Any:
        """With `d`, `weights` and `keep`, an instance like the input, in the caller's graph type.

        A networkx graph keeps its nodes and their attributes. Every other type is numbered from 0.
        An attribute that `weight` named holds the kernel's weights.
        """
        return self._instance.build(self._reduced.problem, self._reduced.vertices)

    @cached_property
    def vertices(self) -> Labels:
        """For each vertex of `graph`, in order, the vertex of the input that it comes from.

        With `rules="all"` the two need not mean the same: a folded or created vertex only borrows
        the name. Always `lift`.
        """
        return self._instance.graph.labels.select(self._reduced.vertices)

    @cached_property
    def forced(self) -> frozenset[Any]:
        """The vertices that `lift` adds to each solution (C). Not for `rules="all"`."""
        self._require_induced("forced")
        return self._label_set(self._reduced.forced)

    @cached_property
    def discarded(self) -> frozenset[Any]:
        """The vertices outside `graph` that no solution needs (I). Not for `rules="all"`."""
        self._require_induced("discarded")
        named = mask_of(self._reduced.forced, self._instance.graph.num_vertices)
        named[self._reduced.vertices] = True
        return self._label_set(positions_of(~named))

    @property
    def lower_bound(self) -> int | float:
        """No deletion set of the input is smaller or, with weights, lighter than this.

        It is `offset` plus the size of a star packing of `graph` or, at d = 0 and where that is
        larger, the value of the vertex cover LP. The witness of either is checked first. A float
        is rounded down.
        """
        return rounded_down(self._instance.bound_from(self._reduced.lower_bound))

    @property
    def within_bound(self) -> bool:
        """Whether `num_vertices <= (d³ + 4d² + 5d + 3) * optimum of graph` is proved.

        With weights, pins or a bound for each vertex it is so only for an empty kernel.
        """
        reduced, d, size = self._reduced, self._instance.d, self.num_vertices
        if self._instance.weighting or not self._instance.problem.is_plain:
            return size == 0
        stars = reduced.num_stars
        factor = d**3 + 4 * d**2 + 5 * d + 3
        return size <= factor * stars or size <= factor * (reduced.lower_bound - reduced.offset)

    @property
    def stats(self) -> dict[str, RuleStats]:
        """For each rule: the times `applied`, the vertices `removed`, and the `seconds` taken."""
        return {row[0]: RuleStats(*row[1:]) for row in self._reduced.reduction["stats"]}

    def lift(self, solution: Iterable[Any] | Solution) -> set[Any]:
        """A deletion set of the input, from any deletion set of `graph`.

        `solution` holds vertices of `graph`, or is a `Solution` of it. The result has at most
        `offset` more vertices, or weighs at most `offset` more, so it is optimal if `solution` is.
        Both are checked, in linear time: an unknown vertex, a degree above `d` or a vertex of
        `keep` in `solution` raises `SolutionError`.
        """
        lifted = self._reduced.lift(deleted_in(solution, self._names, "the kernel"), self._names)
        return set(self._instance.graph.labels.take(lifted))

    def to_milp(self) -> Milp:
        """The kernel as an integer program, in SciPy arrays. Needs SciPy.

        Its minimum is `scale` times the optimum of `graph`, and its `lift` takes a solver's values.
        """
        return Milp(self._reduced)

    def verify(self) -> None:
        """Replays the reduction in the independent checker, or raises `CertificateError`.

        This proves that the optimum of the input is `offset` plus the optimum of `graph`. The
        replay is Python: allow from under one to some microseconds for each edge.
        A `Decomposition` has its conditions checked instead, and that `graph` is G − C − I.
        """
        self._reduced.verify()

    def draw(
        self,
        ax: Axes | None = None,
        *,
        pos: Mapping[Any, Sequence[float]] | None = None,
        with_labels: bool | None = None,
    ) -> Axes:
        """Pictures the input with its deleted, kept and kernel vertices, and returns the axes.

        A `Decomposition` shows its four sets and its stars. Heavier vertices are larger, and those
        in `keep` and `delete` have a ring. `pos` maps each vertex to a point, as networkx's layouts
        do, and is needed above 1,000 vertices. Labels are shown up to 40 vertices, unless
        `with_labels` says otherwise. Needs matplotlib, the extra `draw`.
        """
        return drawing.draw_kernel(self._reduced, ax, pos, with_labels)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a versioned file, never a pickle, from which another process can `lift`.

        Labels must be integers or strings; pickle a kernel that has others.
        """
        mapfile.save(self._reduced, path)

    @staticmethod
    def load(path: str | os.PathLike[str]) -> Kernel:
        """Reads what `save` wrote. A damaged or newer file raises `FormatError`."""
        return kernel_of(mapfile.load(path))

    @property
    def _instance(self) -> Instance:
        return self._reduced.instance

    @property
    def _csr(self) -> Csr:
        return self._reduced.csr

    @cached_property
    def _names(self) -> Labels:
        return self._instance.names_in_build(self._reduced.vertices)

    def _label_set(self, positions: Words) -> frozenset[Any]:
        return frozenset(self._instance.graph.labels.take(positions))

    def _require_induced(self, member: str) -> None:
        if self.rules == "all":
            raise AttributeError(
                f"{member} needs rules='induced' or 'paper': with rules='all', what is deleted "
                "depends on the kernel's solution, so call lift"
            )


class Decomposition(Kernel):
    """A d-bounded decomposition: a `Kernel` whose graph is G − C − I. Made by `decompose`.

    It splits the vertices into `forced` (C), `discarded` (I), `boundary` (T) and `rest` (J):

    1. the vertices of I and T have degree at most d in G − C;
    2. no edge joins I and J;
    3. each vertex of C has d + 1 neighbours of its own in I, its entry in `stars`.

    Some optimal solution deletes all of C and keeps all of I.
    """

    _reduced: Decomposed

    def __init__(self, instance: Instance, parts: Parts, seconds: float) -> None:
        self._reduced = Decomposed(instance, parts, seconds)

    def __getstate__(self) -> pickling.State:
        instance, parts = self._instance.state(), self._reduced.parts
        return pickling.versioned(instance=instance, parts=parts, seconds=self._reduced.seconds)

    def __setstate__(self, state: pickling.State) -> None:
        pickling.is_versioned(state)
        instance = Instance.from_state(state["instance"])
        self._reduced = Decomposed(instance, state["parts"], state["seconds"])

    @cached_property
    def boundary(self) -> frozenset[Any]:
        """T: the vertices of `graph` that may have neighbours in I."""
        return self._label_set(self._reduced.on_side(BOUNDARY))

    @cached_property
    def rest(self) -> frozenset[Any]:
        """J: the other vertices of `graph`."""
        return self._label_set(self._reduced.on_side(REST))

    @cached_property
    def stars(self) -> dict[Any, tuple[Any, ...]]:
        """Each centre in C with its d + 1 leaves in I. A vertex deleted for its loop has none."""
        labels = self._instance.graph.labels.take(self._reduced.parts["stars"])
        size = self._instance.d + 2
        return {labels[i]: tuple(labels[i + 1 : i + size]) for i in range(0, len(labels), size)}


def kernel_of(reduced: Reduced) -> Kernel:
    """The `Kernel` or `Decomposition` that shows `reduced`."""
    kernel: Kernel = object.__new__(Decomposition if isinstance(reduced, Decomposed) else Kernel)
    kernel._reduced = reduced
    return kernel
