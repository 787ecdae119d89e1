"""Arguments that speak of single vertices: their weights, their bounds, and sets of them."""

import re
from collections.abc import Callable, Iterable, Set
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, InputTypeError, SolutionError
from .arguments import check_d, check_integer, describe
from .arrays import Words
from .foreign import all_plain, as_array, has_scalars, plain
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
        mapping = dict(given) if hasattr(given, "iloc") else given
        if has_scalars(islice(mapping.keys(), 1)):
            mapping = {plain(key): mapping[key] for key in mapping}
        column = look_up(mapping.__getitem__, labels)
        if type(None) in set(map(type, column)):
            absent = next(at for at, value in enumerate(column) if value is None)
            what = "bound in d" if name == "d" else name
            if hint := hint_at_type(labels[absent], mapping.keys()):
                raise InputError(f"vertex {describe(labels[absent])} has no {what}{hint}")
        return column
    if len(given) != len(labels):
        raise InputError(f"{name} has {len(given):,} values for {len(labels):,} vertices")
    if isinstance(given, ReadOnly):
        given = given._values
    if isinstance(given, np.ma.MaskedArray):
        return [None if value is np.ma.masked else value for value in given]
    return as_array(given) if hasattr(given, "__array__") else all_plain(list(given))


def hint_at_type(label: Any, keys: Iterable[Any]) -> str:
    """The end of a message, if a key is the same number as `label`, but written otherwise."""

    def number(value: Any) -> str | None:
        found = re.fullmatch(r"\s*0*([0-9]+)(\.0*)?\s*", str(value))
        return found[1] if found else None

    if (wanted := number(label)) is not None:
        for key in keys:
            if key != label and number(key) == wanted:
                return (
                    f", but there is one for {describe(key)}; the ids must be numbers on both "
                    "sides, or the same text"
                )
    return ""


def look_up(value_of: Callable[[Any], Any], labels: Labels) -> list[Any]:
    column = []
    for label in labels:
        try:
            column.append(value_of(label))
        except KeyError:
            column.append(None)
    return all_plain(column)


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
