"""A square matrix of scores, such as kinships or correlations, with or without labels."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe
from .._input.arrays import Mask
from .._input.labels import Labels
from .._native import Csr, formats
from ..errors import InputError, InputTypeError
from . import scipy
from .edges import build_csr
from .frames import Frame, as_frame, as_numbers, is_missing
from .items import Pairs
from .scores import SKIP_ADVICE, admits, doubts, has_threshold


def convert(matrix: Any, options: formats.Options, notes: list[str]) -> Pairs:
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(matrix):
        if options["below"] is not None or (options["threshold"] or 0) >= 0:
            csr = _from_sparse(matrix, options, notes)
            return Pairs(csr, Labels(range(csr.num_vertices)), is_unnamed=True)
        matrix = matrix.toarray()
    frame = as_frame(matrix, with_index=True)
    cells, names = (_from_array(matrix), None) if frame is None else _from_frame(frame)
    labels = Labels(range(len(cells)) if names is None else names)
    is_score = _scored_cells(cells, labels, options["skips_missing"])
    is_edge = admits(cells, options) & is_score
    csr = build_csr(len(cells), np.argwhere(np.triu(is_edge | is_edge.T, 1)))
    if has_threshold(options):
        notes += doubts(cells[is_score], cells.diagonal(), options)
    elif ((cells != 1) & is_edge).any():
        notes.append("took every cell but 0 as an edge; pass --threshold, or for distances --below")
    return Pairs(csr, labels, is_unnamed=names is None)


def _check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"the matrix must be square, not of shape {shape}")


def _from_sparse(matrix: Any, options: formats.Options, notes: list[str]) -> Csr:
    """A cell that is not stored has no score, and a stored 0 is one."""
    _check_square(matrix.shape)
    entries = scipy.summed_entries(matrix, always=True, allows_gaps=options["skips_missing"])
    scores, is_score = as_numbers(entries.data, "the matrix"), entries.row != entries.col
    is_edge = admits(scores, options) & is_score
    if options["below"] is None and options["threshold"] == 0:
        notes += scipy.stored_zeros(matrix)
    shown = scores[is_score]
    if options["below"] is None and len(shown) < matrix.shape[0] * (matrix.shape[0] - 1) // 2:
        shown = np.append(shown, shown.dtype.type(0))
    notes += doubts(shown, scores[~is_score], options)
    return build_csr(matrix.shape[0], np.column_stack([entries.row, entries.col])[is_edge])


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


def _scored_cells(cells: NDArray[Any], labels: Labels, skips_missing: bool) -> Mask:
    """Not the diagonal, nor one whole triangle that is missing or 0 while the other is not."""
    gaps, above = np.isnan(cells), ~np.tri(len(cells), dtype=np.bool_)
    is_used = ~np.eye(len(cells), dtype=np.bool_)
    for half in (above, above.T):
        is_zero = not cells[half].any() and np.nan_to_num(cells.T[half]).any()
        if is_zero or gaps[half].all():
            is_used &= ~half
            break
    if not skips_missing and (lacking := gaps & is_used).any():
        u, v = (describe(labels[int(at)]) for at in np.unravel_index(lacking.argmax(), gaps.shape))
        raise InputError(f"the matrix has a missing value (NaN) for {u} and {v}; {SKIP_ADVICE}")
    is_used &= ~gaps
    return is_used
