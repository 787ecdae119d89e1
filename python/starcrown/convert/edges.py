"""Arrays of edges and iterables of pairs."""

import io
import os
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import check_integer, describe
from .._input.arrays import NONE, Words
from .._input.foreign import all_plain, as_array, has_scalars, is_lazy
from .._input.labels import LabelValues
from .._input.sequences import are_integers
from .._native import Csr, walk
from ..errors import InputError, InputTypeError
from .frames import is_missing
from .parts import Parts

_ACCEPTED = (
    "a Graph, a networkx, rustworkx or igraph graph, a SciPy sparse matrix, an (m, 2) integer "
    "array or an iterable of pairs"
)


_WHOLE = "convert it with astype(int) if its values are whole"


def convert(edges: Any, num_vertices: int | None) -> Parts:
    if num_vertices is not None:
        num_vertices = check_size(check_integer("num_vertices", num_vertices, 0))
    edges = edges.collect() if is_lazy(edges) else edges
    ends = _ends_of_array(edges) if hasattr(edges, "__array__") else _ends_of_pairs(edges)
    if num_vertices is not None:
        return _from_indices(_pack(ends), num_vertices)
    labels, positions = number_ends(ends)
    return Parts(build_csr(len(labels), positions), labels)


def number_ends(ends: NDArray[Any] | list[Any]) -> tuple[LabelValues, Words]:
    """The distinct values, and the position of each end among them."""
    if isinstance(ends := _pack(ends), list):
        return _number_objects(ends)
    return walk.rank(np.require(ends, np.int64, ["C", "A"]))


def check_size(num_vertices: int) -> int:
    """Refuses a count that a word cannot hold. `Csr` knows the exact limit."""
    if num_vertices >= NONE:
        raise InputError(f"{num_vertices:,} vertices are more than a graph may have")
    return num_vertices


def build_csr(num_vertices: int, ends: NDArray[Any]) -> Csr:
    """From positions that are known to be in range, two for each edge."""
    return Csr(num_vertices, np.require(ends, np.uint32, ["C", "A"]).reshape(-1, 2))


def _ends_of_array(edges: Any) -> NDArray[Any] | list[Any]:
    if isinstance(edges, np.ma.MaskedArray) and np.ma.is_masked(edges):
        raise InputError("the array of edges has masked entries")
    array = as_array(edges)
    if array.shape in ((0,), (0, 2)):
        return []
    if array.ndim == 1 and array.dtype == object:
        return _ends_of_pairs(array.tolist())
    if array.ndim != 2 or array.shape[1] != 2:
        hint = ""
        if hasattr(edges, "columns"):
            hint = "; pass a frame to Graph.from_table, or to Graph.from_matrix if it is square"
        elif array.ndim == 2 and array.shape[0] == array.shape[1]:
            hint = "; pass an adjacency matrix to Graph.from_matrix or scipy.sparse.csr_array"
        elif array.ndim == 2 and array.shape[0] == 2:
            hint = "; transpose it"
        raise InputError(f"an array of edges must have shape (m, 2), not {array.shape}{hint}")
    if array.dtype.kind in "OSTU" or (array.dtype == np.uint64 and array.max() >= 2**63):
        return list(array.ravel().tolist())
    if array.dtype.kind not in "iu":
        raise InputTypeError(
            f"an array of edges must hold integers, not {array.dtype}; "
            + ("a value is missing" if (array != array).any() else _WHOLE)
        )
    return array.ravel()


def _ends_of_pairs(edges: Any) -> list[Any]:
    if isinstance(edges, (str, bytes, os.PathLike, io.IOBase)):
        raise InputTypeError(f"expected {_ACCEPTED}; to read a file, call read_graph")
    if hasattr(edges, "lift"):
        raise InputTypeError(
            "expected a graph, not a kernel; pass the input itself, which solve reduces anyway, or "
            "lift solve(kernel.graph, kernel.d, weight=kernel.weights, keep=kernel.keep)"
        )
    if isinstance(edges, dict):
        raise InputTypeError(f"expected {_ACCEPTED}, not a dict; networkx.Graph converts those")
    try:
        iterator = iter(edges)
    except TypeError:
        raise InputTypeError(f"expected {_ACCEPTED}, not {type(edges).__name__}") from None
    pairs = list(iterator)
    if not (set(map(type, pairs)) <= {tuple, list} and set(map(len, pairs)) <= {2}):
        pairs = [_as_pair(index, pair) for index, pair in enumerate(pairs)]
    ends = list(chain.from_iterable(pairs))
    return all_plain(ends) if has_scalars(ends[:2]) else ends


def _as_pair(index: int, pair: Any) -> tuple[Any, Any]:
    try:
        if isinstance(pair, (str, bytes, dict)):
            raise TypeError
        u, v = pair
    except (TypeError, ValueError) as cause:
        error = InputTypeError if isinstance(cause, TypeError) else InputError
        raise error(f"edge {index} is {describe(pair)}, not a pair of vertices") from None
    return u, v


def _pack(ends: NDArray[Any] | list[Any]) -> NDArray[Any] | list[Any]:
    """In an array, if they are integers that fit."""
    if isinstance(ends, list) and are_integers(ends):
        with suppress(OverflowError):
            return np.fromiter(map(int, ends), dtype=np.int64, count=len(ends))
    return ends


def _from_indices(ends: NDArray[Any] | list[Any], num_vertices: int) -> Parts:
    if isinstance(ends, list):
        for end in ends:
            if not are_integers([end]):
                raise InputTypeError(
                    f"with num_vertices, vertices must be integers, not {describe(end)}"
                )
        ends = np.array(ends, dtype=object)
    for extreme in (int(ends.min()), int(ends.max())) if len(ends) else ():
        if not 0 <= extreme < num_vertices:
            cause = "negative, so out of range" if extreme < 0 else "out of range"
            raise InputError(f"vertex {extreme} is {cause} for num_vertices={num_vertices}")
    return Parts(build_csr(num_vertices, ends))


def _number_objects(ends: list[Any]) -> tuple[LabelValues, Words]:
    try:
        labels = list(dict.fromkeys(ends))
    except TypeError as cause:
        raise InputTypeError(f"a vertex must be hashable: {cause}") from None
    for label in labels:
        if is_missing(label):
            raise InputError(f"{describe(label)} cannot be a vertex: is a value missing?")
    if are_integers(labels):
        labels.sort()
    position = dict(zip(labels, range(len(labels)), strict=True))
    positions = np.fromiter(map(position.__getitem__, ends), dtype=np.uint32, count=len(ends))
    return labels, positions
