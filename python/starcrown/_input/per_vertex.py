"""Arguments that speak of single vertices: their weights, their bounds, and sets of them."""

from collections.abc import Callable, Iterable, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, InputTypeError, SolutionError
from .arguments import check_d, check_integer, describe
from .arrays import Words
from .labels import Labels
from .sequences import ReadOnly, are_integers

Column = list[Any] | NDArray[Any]
"""A value for each vertex, in order, not yet checked. None stands for a missing one."""


def is_column(given: Any) -> bool:
    """Whether `given` is a mapping, or a collection with an order."""
    if isinstance(given, (str, bytes, Set)) or getattr(given, "ndim", 1) == 0:
        return False
    return hasattr(given, "__len__") and isinstance(given, Iterable)


def column_of(name: str, given: Any, labels: Labels) -> Column:
    """From a mapping, which may have further keys, or from a sequence in vertex order."""
    if getattr(given, "ndim", 1) != 1:
        raise InputError(f"{name} must have one dimension, not the shape {given.shape}")
    # A pandas series goes by its index.
    if hasattr(given, "keys"):
        if not getattr(given.keys(), "is_unique", True):
            twice = given.keys()[given.keys().duplicated()][0]
            raise InputError(f"{name} lists vertex {describe(twice)} twice")
        return look_up((dict(given) if hasattr(given, "iloc") else given).__getitem__, labels)
    if len(given) != len(labels):
        raise InputError(f"{name} has {len(given):,} values for {len(labels):,} vertices")
    if isinstance(given, ReadOnly):
        given = given._values
    if isinstance(given, np.ma.MaskedArray):
        return [None if value is np.ma.masked else value for value in given]
    return np.asarray(given) if hasattr(given, "__array__") else list(given)


def look_up(value_of: Callable[[Any], Any], labels: Labels) -> list[Any]:
    column = []
    for label in labels:
        try:
            column.append(value_of(label))
        except KeyError:
            column.append(None)
    return column


def check_bounds(d: Any, labels: Labels) -> tuple[int, Words | None]:
    """The largest bound and, if each vertex has its own, all of them, cut off at the order."""
    if not is_column(d):
        return check_d(d), None
    column = column_of("d", d, labels)
    is_array = isinstance(column, np.ndarray) and column.dtype.kind in "iu"
    if not (is_array or are_integers(column)) or np.min(column, initial=0) < 0:
        column = [_check_bound(*pair) for pair in zip(labels, column, strict=True)]
    bounds = np.asarray(column, dtype=np.uint64 if is_array else object)
    return int(bounds.max(initial=0)), np.minimum(bounds, len(labels)).astype(np.uint32)


def _check_bound(label: Any, bound: Any) -> int:
    if bound is None:
        raise InputError(f"vertex {describe(label)} has no bound in d")
    return check_integer(f"the bound of vertex {describe(label)}", bound, 0)


def check_vertices(name: str, vertices: Any, labels: Labels) -> Words:
    """The ascending positions of `keep` or `delete`."""
    if vertices is None or (isinstance(vertices, tuple) and not vertices):
        return np.empty(0, dtype=np.uint32)
    try:
        return labels.positions(vertices)
    except SolutionError as error:
        raise InputError(f"{name} has an {error}") from None
    except InputTypeError as error:
        raise InputTypeError(f"{name}: {error}") from None
