"""A square matrix of scores, such as kinships or correlations, with or without labels."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe
from ..errors import InputError, InputTypeError
from . import scipy
from .edges import build_csr
from .frames import Frame, as_frame, as_numbers, exceeds, is_missing
from .options import check_absolute, check_threshold
from .parts import Parts


def convert(matrix: Any, threshold: Any, absolute: Any) -> Parts:
    threshold, absolute = check_threshold(threshold), check_absolute(absolute)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(matrix):
        if threshold >= 0:
            return _from_sparse(matrix, threshold, absolute)
        matrix = matrix.toarray()
    frame = as_frame(matrix, with_index=True)
    cells, labels = (_from_array(matrix), None) if frame is None else _from_frame(frame)
    _check_missing(cells, labels or range(len(cells)))
    is_edge = exceeds(cells, threshold, absolute)
    return Parts(build_csr(len(cells), np.argwhere(np.triu(is_edge | is_edge.T, 1))), labels)


def _check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"the matrix must be square, not of shape {shape}")


def _from_sparse(matrix: Any, threshold: float, absolute: bool) -> Parts:
    _check_square(matrix.shape)
    entries = scipy.summed_entries(matrix, always=True)
    scores = as_numbers(entries.data, "the matrix")
    is_edge = exceeds(scores, threshold, absolute) & (entries.row != entries.col)
    return Parts(build_csr(matrix.shape[0], np.column_stack([entries.row, entries.col])[is_edge]))


def _from_array(matrix: Any) -> NDArray[Any]:
    try:
        array = np.asarray(matrix)
    except ValueError:
        raise InputError("the rows of the matrix differ in length") from None
    if not array.ndim:
        raise InputTypeError(f"expected a square array or frame, not {type(matrix).__name__}")
    _check_square(array.shape)
    cells = as_numbers(array, "the matrix")
    return np.where(matrix.mask, np.nan, cells) if np.ma.is_masked(matrix) else cells


def _from_frame(frame: Frame) -> tuple[NDArray[Any], list[Any] | None]:
    # polars has no index, so the names of the rows are a first column.
    skip = int(len(frame.names) == frame.num_rows + 1 and frame.index is None)
    rows, names = frame.values(0).tolist() if skip else frame.index, frame.names[skip:]
    _check_square((frame.num_rows, len(names)))
    counted = list(range(len(names)))
    order = counted
    if rows is not None and (skip or names != counted or set(rows) == set(counted)):
        place = {str(name): at for at, name in enumerate(names)}
        if stray := [row for row in rows if str(row) not in place]:
            raise InputError(
                f"the row {describe(stray[0])} has no column: the matrix must be square, "
                "with the same labels on both sides"
            )
        order = [place[str(row)] for row in rows]
    labels = names if rows is None else rows
    if (
        any(map(is_missing, labels))
        or len(set(labels)) < len(names)
        or len(set(order)) < len(names)
    ):
        raise InputError("each row and column of the matrix needs a label of its own")
    columns = [as_numbers(frame.values(skip + at), "the matrix") for at in order]
    cells = np.column_stack(columns) if columns else np.zeros((0, 0))
    return cells, None if labels == counted else labels


def _check_missing(cells: NDArray[Any], labels: Any) -> None:
    """The diagonal may be missing, and so may one whole triangle."""
    gaps = np.isnan(cells)
    np.fill_diagonal(gaps, False)
    if not gaps.any():
        return
    above = np.triu(np.ones_like(gaps), 1)
    for empty in (above, above.T):
        if gaps[empty].all():
            gaps &= ~empty
            break
    if gaps.any():
        u, v = (describe(labels[at]) for at in np.unravel_index(gaps.argmax(), gaps.shape))
        raise InputError(f"the matrix has a missing value (NaN) for {u} and {v}; fill it in")
