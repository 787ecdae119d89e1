"""A data frame with a pair of vertices in each row. Its columns are chosen as a file's are."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe
from .._input.arrays import Mask, Words
from .._input.labels import Labels
from .._input.samples import Sample, Samples, labels_of
from .._native import formats
from ..errors import InputError, InputTypeError
from .edges import build_csr, number_ends
from .frames import Frame, as_frame, as_numbers, is_missing
from .items import Pairs
from .scores import SKIP_ADVICE, admits, compare, doubts

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 2000, 64
_MISSING_NAMES = ("NA", "NaN", "nan", "N/A", "#N/A", "<NA>", "NaT", "NULL", "null", "None", ".")
_NAMELESS = "a variant is named '.', so each such goes by its chromosome and position, as 1:100"
_WHOLE_EDGE = re.compile(r"([^(]*) \([^()]*\) ([^)]*)")


def frame_of(table: Any) -> Frame:
    if (frame := as_frame(table)) is None:
        raise InputTypeError(
            f"expected a frame of pandas, polars or pyarrow, not {type(table).__name__}"
        )
    if len(frame.names) < 2:
        raise InputError("a table of pairs needs two columns")
    return frame


def convert(frame: Frame, options: formats.Options, notes: list[str]) -> Pairs:
    """The columns in `options` may go by their names. Messages name the flags."""
    options = options.copy()
    if options["columns"] is not None:
        options["columns"] = [_position(frame, column) for column in options["columns"]]
    if options["score"] is not None:
        options["score"] = _position(frame, options["score"])
    options["conditions"] = [
        (_position(frame, column), relation, limit)
        for column, relation, limit in options["conditions"]
    ]
    plan = _plan(frame, options)
    notes += plan["notes"]
    sides = _ends(frame, plan["ends"])
    is_edge = (
        np.not_equal(sides[1], "") if sides[1].dtype == object else np.ones(len(sides[1]), bool)
    )
    # A row with an empty target is a vertex on its own.
    sides[1] = np.where(is_edge, sides[1], sides[0]) if not is_edge.all() else sides[1]
    labels, pairs = _name_ends(frame, plan, sides, notes)
    if isinstance(labels._values, list):
        if "" in labels._values:
            raise InputError("a row has an empty source: is a value missing?")
        if doubtful := [name for name in _MISSING_NAMES if name in labels._values]:
            notes.append(f"took {doubtful[0]!r} as a vertex, but it may be a missing value")
    if is_filtered := plan["score"] is not None or plan["tested"]:
        is_edge = _passing_rows(frame, plan, options, labels, pairs, is_edge, notes)
    csr = build_csr(len(labels), pairs[is_edge])
    if plan["has_scores"] and not is_filtered:
        notes.extend(filter(None, [formats.nearly_complete(csr.num_vertices, csr.num_edges)]))
    return Pairs(csr, labels)


def _passing_rows(
    frame: Frame,
    plan: formats.Plan,
    options: formats.Options,
    labels: Labels,
    pairs: Words,
    has_target: Mask,
    notes: list[str],
) -> Mask:
    # A stacked matrix pairs each vertex with itself, and that is no loop.
    is_pair = has_target & (pairs[:, 0] != pairs[:, 1])

    def numbers(at: int) -> NDArray[Any]:
        what = f"the column {describe(frame.names[at])}"
        values = as_numbers(frame.values(at), what)
        if not options["skips_missing"] and len(
            gaps := _unscored(pairs, np.isnan(values), is_pair)
        ):
            u, v = map(describe, labels.take(pairs[gaps[0]]))
            raise InputError(
                f"{what} has a missing value for {u} and {v}, in row {gaps[0]}; {SKIP_ADVICE}"
            )
        return values

    passes: Mask = is_pair.copy()
    if (at := plan["score"]) is not None:
        scores = numbers(at)
        passes &= admits(scores, options)
        notes += doubts(scores[is_pair], scores[has_target & ~is_pair], options, frame.names[at])
    for at, (_, relation, limit) in zip(plan["tested"], options["conditions"], strict=True):
        passes &= compare(numbers(at), relation, limit)
    return passes


def is_matrix(table: Any, frame: Frame) -> bool:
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


def _position(frame: Frame, column: int | str) -> int:
    """A name may differ in case, as in a file."""
    if isinstance(column, str) and column not in frame.names:
        names = [str(name).lstrip("#").lower() for name in frame.names]
        if (plain := column.lstrip("#").lower()) in names:
            return names.index(plain)
    is_place = isinstance(column, int) and column < len(frame.names)
    return int(column) if is_place else place(frame, column)


def place(frame: Frame, column: Any) -> int:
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
    return formats.plan_table(list(map(spell, frame.names)), rows, whole, options)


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


def _name_ends(
    frame: Frame, plan: formats.Plan, sides: list[NDArray[Any]], notes: list[str]
) -> tuple[Labels, Words]:
    """The labels, and the positions of each row's ends among them."""
    if plan["loci"]:
        chromosomes, positions = plan["loci"]
        sides = [_by_locus(frame, sides[i], chromosomes[i], positions[i], notes) for i in (0, 1)]
    labels, pairs = _number(sides)
    if not (plan["families"] or plan["replicates"]):
        return Labels(labels, Samples.of_ids(labels) if plan["are_samples"] else None), pairs

    def part(columns: list[int] | None) -> list[str]:
        if columns is None:
            return [""] * pairs.size
        both = np.column_stack([_vertices(frame, at).astype(object) for at in columns])
        return list(map(str, both.ravel().tolist()))

    ids = Labels(labels).take(pairs.ravel())
    ends = list(zip(part(plan["families"]), ids, part(plan["replicates"]), strict=True))
    members = list(dict.fromkeys(ends))
    if len(members) == len(labels):
        by_id = {member[1]: member for member in members}
        members = [by_id[label] for label in Labels(labels)]
    else:
        labels, position = labels_of(members), dict(zip(members, range(len(members)), strict=True))
        pairs = np.fromiter(map(position.__getitem__, ends), np.uint32).reshape(-1, 2)
    samples = Samples(Sample(family, str(name), sid) for family, name, sid in members)
    return Labels(labels, samples if plan["are_samples"] else None), pairs


def _by_locus(
    frame: Frame, names: NDArray[Any], chromosome: int, position: int, notes: list[str]
) -> NDArray[Any]:
    """PLINK calls every variant without a name by a full stop."""
    if names.dtype != object or not len(rows := np.flatnonzero(names == ".")):
        return names
    if _NAMELESS not in notes:
        notes.append(_NAMELESS)
    loci = zip(*(_vertices(frame, at)[rows].tolist() for at in (chromosome, position)), strict=True)
    names = names.copy()
    names[rows] = [f"{first}:{second}" for first, second in loci]
    return names


def _number(sides: list[NDArray[Any]]) -> tuple[Any, NDArray[np.uint32]]:
    if (sides[0].dtype == object) != (sides[1].dtype == object):
        # One name makes a column text, and then its 7 is the other column's 7.
        names, integers = sorted(sides, key=lambda side: side.dtype != object)
        if set(map(str, integers.tolist())) & set(names.tolist()):
            sides = [side if side is names else side.astype(str).astype(object) for side in sides]
    ends = np.column_stack(sides).ravel()
    labels, positions = number_ends(ends.tolist() if ends.dtype == object else ends)
    return labels, positions.reshape(-1, 2)
