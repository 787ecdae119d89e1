"""A data frame with a pair of vertices in each row. Its columns are chosen as a file's are."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe, warn
from .._input.labels import Labels
from .._native import formats
from ..errors import InputError, InputTypeError
from .edges import build_csr, number_ends
from .frames import Frame, as_frame, as_numbers, exceeds, is_missing
from .options import table_options, with_keywords
from .parts import Parts

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 2000, 64
_MISSING_NAMES = ("NA", "NaN", "nan", "N/A", "#N/A", "<NA>", "NaT", "NULL", "null", "None", ".")
_WHOLE_EDGE = re.compile(r"([^(]*) \([^()]*\) ([^)]*)")


def convert(table: Any, columns: Any, score: Any, threshold: Any, absolute: Any) -> Parts:
    if (frame := as_frame(table)) is None:
        raise InputTypeError(f"expected a pandas or polars frame, not {type(table).__name__}")
    if len(frame.names) < 2:
        raise InputError("a table of pairs needs two columns")
    if columns is None and _is_matrix(table, frame):
        raise InputError("this looks like a matrix; pass it to Graph.from_matrix, or name columns=")
    columns = columns.tolist() if hasattr(columns, "tolist") else columns
    if isinstance(columns, (list, tuple)):
        columns = [_place(frame, column) for column in columns]
    options = table_options(
        columns, score if score is None else _place(frame, score), threshold, absolute
    )
    plan = _plan(frame, options)
    notes = plan["notes"]
    sides = _ends(frame, plan["ends"])
    is_edge = (
        np.not_equal(sides[1], "") if sides[1].dtype == object else np.ones(len(sides[1]), bool)
    )
    # A row with an empty target is a vertex on its own.
    sides[1] = np.where(is_edge, sides[1], sides[0]) if not is_edge.all() else sides[1]
    if plan["families"]:
        sides = _with_families(sides, [_vertices(frame, at) for at in plan["families"]])
    labels, pairs = _number(sides)
    if isinstance(labels, list):
        if "" in labels:
            raise InputError("a row has an empty source: is a value missing?")
        if doubtful := [name for name in _MISSING_NAMES if name in labels]:
            notes.append(f"took {doubtful[0]!r} as a vertex, but it may be a missing value")
    if plan["score"] is not None and options["threshold"] is not None:
        # A stacked matrix pairs each vertex with itself, and that is no loop.
        is_edge &= pairs[:, 0] != pairs[:, 1]
        what = f"the column {describe(frame.names[plan['score']])}"
        scores = as_numbers(frame.values(plan["score"]), what)
        if len(gaps := _unscored(pairs, np.isnan(scores), is_edge)):
            u, v = map(describe, Labels(labels).take(pairs[gaps[0]]))
            raise InputError(f"{what} has a missing value for {u} and {v}, in row {gaps[0]}")
        is_edge &= exceeds(scores, options["threshold"], options["absolute"])
    csr = build_csr(len(labels), pairs[is_edge])
    if plan["has_scores"] and threshold is None:
        notes.extend(filter(None, [formats.nearly_complete(csr.num_vertices, csr.num_edges)]))
    if notes:
        warn(with_keywords(notes, keep_flags=False))
    return Parts(csr, labels)


def _is_matrix(table: Any, frame: Frame) -> bool:
    """Whether its rows have the names of its columns, or its cells mirror each other."""
    frame = as_frame(table, with_index=True) or frame
    size, names = frame.num_rows, list(map(str, frame.names))
    if len(names) == size + 1:
        return size > 1 and set(map(str, frame.values(0).tolist())) == set(names[1:])
    if len(names) != size:
        return False
    rows = set(map(str, frame.index or ()))
    if rows == set(names) and rows != set(map(str, range(size))):
        return True
    columns = [frame.values(at) for at in range(size)]
    if size < 3 or any(column.dtype.kind not in "biuf" for column in columns):
        return False
    cells = np.column_stack(columns).astype(float)
    return bool(np.isin(cells, (0, 1)).all() or np.allclose(cells, cells.T, equal_nan=True))


def _unscored(
    pairs: NDArray[np.uint32], is_gap: NDArray[np.bool_], is_edge: NDArray[np.bool_]
) -> NDArray[np.intp]:
    """The rows without a score. A stacked triangle has the score in the mirrored row."""
    if not len(gaps := np.flatnonzero(is_gap & is_edge)):
        return gaps
    u, v = pairs.astype(np.uint64).T
    shift = np.uint64(32)
    return gaps[~np.isin((v << shift | u)[gaps], (u << shift | v)[~is_gap])]


def _place(frame: Frame, column: Any) -> int:
    """A column goes by its name, or else counts from 0."""
    if column in frame.names:
        return frame.names.index(column)
    if isinstance(column, (int, np.integer)) and 0 <= column < len(frame.names):
        return int(column)
    raise InputError(f"the table has no column {describe(column)}, only {describe(frame.names)}")


def _plan(frame: Frame, options: formats.Options) -> formats.Plan:
    def spell(value: Any) -> bytes:
        return b"" if is_missing(value) else str(value).encode(errors="replace")

    shown = range(min(len(frame.names), _SAMPLE_COLUMNS))
    sample = [map(spell, frame.values(at, _SAMPLE_ROWS).tolist()) for at in shown]
    rows, whole = list(map(list, zip(*sample, strict=True))), frame.num_rows <= _SAMPLE_ROWS
    try:
        return formats.plan_table(list(map(spell, frame.names)), rows, whole, options)
    except InputError as error:
        raise InputError(with_keywords([str(error)], keep_flags=False)) from None


def _vertices(frame: Frame, at: int) -> NDArray[Any]:
    values = frame.values(at)
    gaps = values != values if values.dtype != object else list(map(is_missing, values))
    if np.any(gaps):
        raise InputError(
            f"the column {describe(frame.names[at])} has a missing value in row {np.argmax(gaps)}; "
            "fill it in, or remove the row"
        )
    if values.dtype.kind == "f" and np.all((np.abs(values) < 2**53) & (values == values.round())):
        return values.astype(np.int64)
    is_plain = values.dtype.kind in "iu" and values.dtype != np.uint64
    return values if is_plain else values.astype(object)


def _ends(frame: Frame, ends: list[int]) -> list[NDArray[Any]]:
    if ends[0] != ends[1]:
        return [_vertices(frame, at) for at in ends]
    pairs = []
    for name in _vertices(frame, ends[0]):
        if not (found := _WHOLE_EDGE.fullmatch(str(name))):
            raise InputError(f"expected an edge such as 'a (pp) b', found {describe(name)}")
        pairs.append(found.groups())
    return list(np.array(pairs, dtype=object).T)


def _with_families(sides: list[NDArray[Any]], families: list[NDArray[Any]]) -> list[NDArray[Any]]:
    """Samples go by their ids if those are distinct, and else by family, a space and id."""
    members = [
        list(zip(map(str, family.tolist()), ids.tolist(), strict=True))
        for family, ids in zip(families, sides, strict=True)
    ]
    names = {member: f"{member[0]} {member[1]}" for member in {*members[0], *members[1]}}
    if len({sample for _, sample in names}) == len(names):
        return sides
    if len(set(names.values())) < len(names):
        raise InputError("two samples have one name if family and id are joined by a space")
    return [np.fromiter(map(names.__getitem__, side), object) for side in members]


def _number(sides: list[NDArray[Any]]) -> tuple[Any, NDArray[np.uint32]]:
    if (sides[0].dtype == object) != (sides[1].dtype == object):
        # One name makes a column text, and then its 7 is the other column's 7.
        names, integers = sorted(sides, key=lambda side: side.dtype != object)
        if set(map(str, integers.tolist())) & set(names.tolist()):
            sides = [side if side is names else side.astype(str).astype(object) for side in sides]
    ends = np.column_stack(sides).ravel()
    labels, positions = number_ends(ends.tolist() if ends.dtype == object else ends)
    return labels, positions.reshape(-1, 2)
