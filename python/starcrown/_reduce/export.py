"""A kernel as a graph file can hold it: numbered from 1, with one d, and with no pins.

A vertex whose bound is k below the largest gets k pendant helpers, each as heavy as itself. If all
helpers stay, they use up the difference. A solution that deletes one can delete its vertex instead,
at no greater cost. A pin outweighs the rest of the kernel, so no optimum deletes it.
"""

from functools import cached_property

import numpy as np

from .._input.arguments import warn
from .._input.arrays import Words, mask_of, positions_of
from .._input.instance import Instance, explain_violation
from .._input.problem import Problem, weights_array
from .._input.sequences import Weights
from .._native import Csr, formats
from ..errors import InputError, SolutionError
from ..formats.names import format_of
from ..formats.target import Write
from ..formats.writing import WEIGHTED, describe_scale, write_to
from ..graph import Graph
from ..milp import MODEL_FORMATS, write_model
from .reduced import Reduced

MAX_HELPERS = 50_000_000


def has_weights(instance: Instance) -> bool:
    """Whether the file needs them. A user must know that before the kernel is made."""
    return instance.weighting is not None or len(instance.keep) > 0


def choose_format(instance: Instance, format: str | None, name: str = "") -> str:
    """The one asked for, or the default. With weights, a file's `name` may choose METIS."""
    if not has_weights(instance):
        return format or "pace"
    if format is None:
        return "metis" if format_of(name) == "metis" else "dimacs"
    if format not in (*WEIGHTED, *MODEL_FORMATS):
        need = "weights" if instance.weighting else "weights, which mark the vertices to keep"
        raise InputError(f"the format {format} cannot hold the {need}; pass --to dimacs or metis")
    return format


class Export:
    def __init__(self, kernel: Reduced) -> None:
        self._kernel, self._instance, self.problem = kernel, kernel.instance, kernel.problem
        self._owners = _owners(self.problem, self._instance.d)
        count, csr = len(kernel.vertices), kernel.csr
        total = count + len(self._owners)
        if total > count:
            pendants = np.column_stack([self._owners, np.arange(count, total, dtype=np.uint32)])
            csr = Csr(total, np.concatenate([csr.edge_array(), pendants]))
        self.graph = Graph._from_csr(csr, range(1, total + 1))

    @cached_property
    def weights(self) -> Weights | None:
        if not has_weights(self._instance):
            return None
        _, _, weights, pinned = self.problem
        count = self.problem.graph.num_vertices
        units = np.ones(count, dtype=object) if weights is None else weights.astype(object)
        units[pinned] = 0
        units[pinned] = units.sum() + 1
        written = weights_array(np.concatenate([units, units[self._owners]]))
        weighting = self._instance.weighting
        return Weights(weighting.of_each(written) if weighting else written.tolist())

    def write(self, put: Write, format: str) -> None:
        """Warns of each way in which the file differs from the kernel."""
        if format in MODEL_FORMATS:
            write_model(put, self._kernel, format)
            return
        for note in self._notes():
            warn(note)
        if (scale := write_to(put, self.graph, format, self.weights)) != 1:
            warn(describe_scale(scale))

    def _notes(self) -> list[str]:
        notes, pinned = [], self.problem.pinned
        if self._instance.bounds is not None:
            count = len(self._owners)
            notes.append(
                f"a file holds no bounds, so the kernel is written for d={self._instance.d}, "
                f"with {count:,} helper{'s' * (count != 1)} for the smaller ones"
            )
        if len(self._instance.keep):
            heavy = f"each weighs {self.weights[pinned[0]]}" if len(pinned) and self.weights else ""
            notes.append(
                "a file cannot mark vertices to keep, so the kernel is written with weights: "
                + (f"{heavy}, more than an optimal solution" if heavy else "none of them is left")
            )
        return notes

    def to_kernel(self, solution: Words) -> Words:
        """From a solution of `graph`, one of the kernel that weighs no more.

        Without helpers the two are the same, and checking it is left to the caller.
        """
        if not len(self._owners):
            return solution
        graph, count = self.graph, self.problem.graph.num_vertices
        deleted = mask_of(solution, graph.num_vertices)
        pins = mask_of(self.problem.pinned, count)
        pinned = positions_of(np.concatenate([pins, pins[self._owners]]))
        written = Problem(graph._csr, min(self._instance.d, graph.num_vertices), None, pinned)
        if fault := explain_violation(written, deleted, graph.labels):
            raise SolutionError(f"not a deletion set of the kernel: {fault}")
        deleted[self._owners[deleted[count:]]] = True
        return positions_of(deleted[:count])


def _owners(problem: Problem, d: int) -> Words:
    """For each helper, its vertex. A bound that cannot be exceeded needs none."""
    bounds = problem.capacities
    if isinstance(bounds, int):
        return np.empty(0, dtype=np.uint32)
    tight = positions_of(np.diff(problem.graph.indptr) > bounds)
    if not len(tight):
        return tight
    count = d * len(tight) - int(bounds[tight].sum(dtype=np.int64))
    if count > MAX_HELPERS:
        raise InputError(
            f"a file for the largest bound, {d:,}, would need {count:,} helpers for the smaller "
            "ones; a vertex without a limit needs no bound above its degree"
        )
    formats.admit(count)
    return np.repeat(tight, d - bounds[tight].astype(np.int64))
