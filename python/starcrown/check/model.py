"""Checks that an OPB file is the textbook model of a problem, and nothing else."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

import numpy as np

from .._input.arrays import Words
from .._input.problem import Problem
from ..errors import CertificateError


def check_model(
    lines: Iterable[bytes], problem: Problem, deleted: Words, *, complement: bool = False
) -> None:
    """`lines` must be the model of `problem`, or of that on the complement of its graph.

    Comments are passed over. All else is compared as text, so no parser can read it differently.
    """
    numbered = enumerate(lines, 1)
    given = (pair for pair in numbered if not _is_comment(pair[1]))
    for found, wanted in zip_longest(given, _model(problem, deleted, complement)):
        if found is None:
            raise CertificateError(f"the model ends where it should have '{_start(wanted)}'")
        number, line = found
        if wanted is None:
            raise CertificateError(f"line {number} of the model is no part of this problem")
        if line.rstrip(b"\r\n") != wanted.encode():
            raise CertificateError(f"line {number} of the model should be '{_start(wanted)}'")


def _is_comment(line: bytes) -> bool:
    return line.startswith(b"*") and b"\r" not in line.rstrip(b"\r\n")


def _start(row: str) -> str:
    return row if len(row) <= 60 else f"{row[:60]} ..."


def _model(problem: Problem, deleted: Words, complement: bool) -> Iterator[str]:
    graph, count = problem.graph, problem.graph.num_vertices
    weights = [1] * count if problem.weights is None else problem.weights.tolist()
    yield f"min: {''.join(f'{weight} x{v} ' for v, weight in enumerate(weights, 1))};"
    capacities = np.broadcast_to(problem.capacities, count).tolist()
    has_edge_rows, indptr, indices = not any(capacities), graph.indptr.tolist(), graph.indices
    for v, capacity in enumerate(capacities):
        neighbors = indices[indptr[v] : indptr[v + 1]]
        if complement:
            neighbors = np.delete(np.arange(count, dtype=np.uint32), np.append(neighbors, v))
        row = neighbors.tolist()
        if has_edge_rows:
            yield from (f"1 x{v + 1} 1 x{u + 1} >= 1 ;" for u in row if u > v)
        elif (excess := len(row) - capacity) > 0:
            yield f"{excess} x{v + 1} {''.join(f'1 x{u + 1} ' for u in row)}>= {excess} ;"
    yield from (f"1 ~x{v + 1} >= 1 ;" for v in problem.pinned.tolist())
    yield from (f"1 x{v + 1} >= 1 ;" for v in deleted.tolist())
