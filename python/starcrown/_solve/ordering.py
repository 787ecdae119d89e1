"""An order of the vertices that depends on their labels alone."""

import numbers
from decimal import Decimal
from typing import Any

import numpy as np

from .._input.arrays import Words
from .._input.labels import Labels
from .._input.problem import Problem
from .._native import Csr


def order_by_label(labels: Labels) -> Words:
    values: Any = labels._values
    if not isinstance(values, list):
        return np.argsort(np.asarray(values), kind="stable").astype(np.uint32)
    keys = values if set(map(type, values)) in ({str}, {int}) else list(map(_key, values))
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.uint32)


def _key(label: Any) -> tuple[Any, ...]:
    """Labels of any types compare. The text of a set would depend on the hashes of this run."""
    if isinstance(label, (numbers.Real, Decimal)) and label == label:
        return 0, label
    if isinstance(label, str):
        return 1, label
    if isinstance(label, tuple):
        return 2, list(map(_key, label))
    if isinstance(label, frozenset):
        return 3, sorted(map(_key, label))
    return 4, type(label).__name__, repr(label)


def inverse(order: Words) -> Words:
    places = np.empty_like(order)
    places[order] = np.arange(len(order), dtype=np.uint32)
    return places


def renumbered(problem: Problem, order: Words) -> Problem:
    """The same problem, in which vertex i is `order[i]`."""
    (graph, capacities, weights, pinned), places = problem, inverse(order)
    return Problem(
        Csr(len(order), places[graph.edge_array()]),
        capacities if isinstance(capacities, int) else capacities[order],
        None if weights is None else weights[order],
        np.sort(places[pinned]),
    )
