"""A table with a point in each row, as text, Parquet or .npy."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe
from ..convert.frames import as_frame, is_missing
from ..convert.points import geographic_columns
from ..errors import FormatError
from . import arrays
from .cells import as_labels, read_lines, separator_of, split_rows
from .source import Source
from .text import first_repeat

_ID = re.compile(
    r"|ids?|name|label|index|key|code|site|station|sample|vertex|item|.*[ ._-](id|no|name|code)"
    r"|(site|station|sample|gbif|occurrence|object|point)id|[if]id",
    re.IGNORECASE,
)
_ROWS_SHOWN = 200

Rows = Iterable[tuple[int, Sequence[Any]]]


class PointTable(NamedTuple):
    coordinates: NDArray[Any]
    labels: list[Any] | range
    columns: dict[str, list[str]]
    """Those that have a name and are no coordinates."""
    remark: str


class _Layout(NamedTuple):
    titles: list[str]
    """Empty without a header."""
    width: int
    name_at: int | None
    axes: list[int]


def read_points(
    source: Source,
    metric: str,
    header: bool | None,
    chosen: Sequence[int | str] | None,
    notes: list[str],
) -> PointTable:
    """`chosen` are the columns of the coordinates. Without names, the rows count from 1."""
    loaded = arrays.load(source)
    if isinstance(loaded, np.ndarray):
        if loaded.ndim not in (1, 2) or loaded.dtype.names:
            raise FormatError(f"expected a point in each row, not the shape {loaded.shape}")
        if chosen:
            loaded = np.column_stack([loaded])
            loaded = loaded[:, [_place(column, [], loaded.shape[1]) for column in chosen]]
        return PointTable(loaded, range(1, len(loaded) + 1), {}, "its rows count from 1")
    titles, rows = _text(source, header, notes) if loaded is None else _frame(loaded)
    shown = list(islice(rows := iter(rows), _ROWS_SHOWN))
    if not shown:
        raise FormatError("the table has no points")
    layout = _layout(titles, [cells for _, cells in shown], metric, chosen, notes)
    table = _collect(chain(shown, rows), layout, metric)
    if str(last := table.labels[-1]).lower() in ("total", "totals", "sum", "mean", "average"):
        notes.append(f"took the last row, {describe(last)}, as a point")
    return table


def _frame(loaded: Any) -> tuple[list[str], Rows]:
    """A column of lists, as embeddings are stored, is spread over columns without names."""
    frame = as_frame(loaded)
    assert frame is not None
    columns = [frame.values(at).tolist() for at in range(len(frame.names))]
    nested = [at for at, column in enumerate(columns) if column and np.ndim(column[0]) == 1]
    titles = list(map(str, frame.names))
    if len(nested) != 1:
        return titles, enumerate(zip(*columns, strict=True), 1)
    vectors, title = columns.pop(nested[0]), titles.pop(nested[0])
    titles += [f"{title}[{at}]" for at in range(len(vectors[0]))]
    spread = (
        [*rest, *(() if v is None else v)] for *rest, v in zip(*columns, vectors, strict=True)
    )
    return titles, enumerate(spread, 1)


def _text(source: Source, header: bool | None, notes: list[str]) -> tuple[list[str], Rows]:
    lines = read_lines(source, notes)
    data = [row for row in lines if row[1].lstrip()[0] not in "#%"]
    if not data:
        return [], []
    separator = separator_of(data)
    shown = [cells for _, cells in split_rows(data[:_ROWS_SHOWN], separator)]
    width = _width(shown[len(shown) // 2 :])
    # A title above the table has one cell.
    start = next(at for at, cells in enumerate(shown) if _width([cells]) >= min(width, 2))
    if any(_number(cells[0]) is not None for cells in shown[:start]):
        start = 0
    if header or (header is None and _is_header(shown[start], shown[start + 1 :], width)):
        return shown[start], split_rows(data[start + 1 :], separator)
    # numpy and PLINK write the header as a comment.
    above = [(number, line.lstrip("#% ")) for number, line in lines if number < data[0][0]][-1:]
    titles = next((cells for _, cells in split_rows(above, separator)), [])
    is_header = (
        header is None and len(titles) == width and (separator != " " or _axes_by_name(titles))
    )
    return titles if is_header else [], split_rows(data[start:], separator)


def _width(rows: Sequence[Sequence[Any]]) -> int:
    """Without the empty columns that a spreadsheet may add."""
    return max((at + 1 for cells in rows for at, cell in enumerate(cells) if cell != ""), default=0)


def _is_header(first: list[str], body: list[list[str]], width: int) -> bool:
    titles = list(filter(None, first[1:]))
    are_titles = titles == list(map(str, range(len(titles)))) or None in map(_number, titles)
    if (_ID.fullmatch(first[0]) and are_titles) or _axes_by_name(first):
        return True
    # pandas numbers the columns of an array.
    if width > 2 and first == list(map(str, range(width))):
        return any(not cell.isdigit() for cells in body for cell in cells)
    numeric = [at for at in range(min(width, len(first))) if _is_numeric(body, at)]
    return bool(numeric) and all(_number(first[at]) is None for at in numeric)


def _number(cell: Any) -> float | None:
    with suppress(ValueError, TypeError):
        return float(cell.replace(",", ".").replace("_", "x") if isinstance(cell, str) else cell)
    return None


def _is_numeric(rows: Sequence[Sequence[Any]], at: int) -> bool:
    return 2 * sum(at < len(row) and _number(row[at]) is not None for row in rows) > len(rows)


def _axes_by_name(titles: list[str]) -> list[int] | None:
    lower = [title.lower() for title in titles]
    if spread := [at for at, title in enumerate(titles) if re.search(r"\[[0-9]+\]$", title)]:
        return spread
    for names in ("x", "y", "z"), ("x", "y"), ("easting", "northing"):
        if set(names) <= set(lower):
            return list(map(lower.index, names))
    return geographic_columns(titles)


def _place(column: int | str, titles: list[str], width: int) -> int:
    if isinstance(column, int) and column < width:
        return column
    alike = [at for at, title in enumerate(titles) if title.lower() == str(column).lower()]
    if isinstance(column, int) or len(alike) != 1:
        asked = column + 1 if isinstance(column, int) else describe(column)
        raise FormatError(f"the table has no column {asked}; it has {describe(titles or width)}")
    return alike[0]


def _layout(
    titles: list[str],
    rows: list[Sequence[Any]],
    metric: str,
    chosen: Sequence[int | str] | None,
    notes: list[str],
) -> _Layout:
    width = max(_width(rows[:1] if not titles else rows[len(rows) // 2 :]), _width([titles]))
    # R gives its column of row names no name.
    is_short = len(titles) == width - 1 and all(_width([row]) == width for row in rows)
    titles = ([""] * is_short + titles)[:width] if titles else []
    width = len(titles) or width
    axes = [_place(column, titles, width) for column in chosen or ()]
    if not axes and metric in ("euclidean", "cosine", "haversine"):
        on_earth = geographic_columns(titles)
        axes = (on_earth if metric == "haversine" else None) or _axes_by_name(titles) or []
        if metric == "haversine" and axes and axes != on_earth:
            raise FormatError("which is the latitude? pass it and the longitude as --columns")
        if metric != "haversine" and axes == on_earth:
            raise FormatError(
                "the table has latitudes and longitudes; pass --metric haversine for kilometres, "
                "or name the two as --columns to measure in degrees"
            )
    name_at = _name_column(titles, rows, [at for at in range(width) if at not in axes], notes)
    if name_at is not None and width == 1:
        name_at = None
    if not axes:
        axes = [at for at in range(width) if at != name_at]
        if metric != "hamming":
            axes = [at for at in axes if _is_numeric(rows, at)] or axes
    return _Layout(titles, width, name_at, axes)


def _name_column(
    titles: list[str], rows: list[Sequence[Any]], free: list[int], notes: list[str]
) -> int | None:
    named = [at for at in free if titles and _ID.fullmatch(titles[at])]
    # Row numbers and families yield to a proper name.
    proper = [at for at in named if titles[at].lower() not in ("", "fid")]
    if named:
        return (proper or named)[0]
    if 0 not in free:
        return None
    cells = [str(row[0]) for row in rows]
    if not _is_numeric(rows, 0):
        return 0 if len(set(cells)) == len(cells) else None
    counts = [list(map(str, range(first, first + len(cells)))) for first in (0, 1)]
    if len(cells) > 2 and len(rows[0]) > 2 and cells in counts:
        notes.append(
            "took the first column, which counts the rows, as their names; if it is a coordinate, "
            "put a column 'id' before it, or pass --columns"
        )
        return 0
    return None


def _collect(rows: Rows, layout: _Layout, metric: str) -> PointTable:
    titles, width, name_at, axes = layout
    others = sorted(set(range(len(titles))) - set(axes))
    columns: dict[str, list[str]] = {titles[at]: [] for at in others}
    points, names = [], []
    for number, cells in rows:
        if not (used := _width([cells]) if len(cells) != width or cells[0] == "" else width):
            continue
        if used > width or len(cells) <= max(axes):
            raise FormatError(f"line {number}: this row has {used} fields, and the table {width}")
        point = [cells[at] for at in axes]
        points.append(_symbols(number, point) if metric == "hamming" else _floats(number, point))
        rest = {
            at: "" if at >= len(cells) or is_missing(cells[at]) else str(cells[at])
            for at in {*others, name_at or 0}
        }
        for title, at in {titles[at]: at for at in others}.items():
            columns[title].append(rest[at])
        if name_at is not None and not rest[name_at]:
            raise FormatError(f"line {number}: the point has no name")
        names.append(rest[name_at or 0])
    if name_at is not None and (twice := first_repeat(names)) is not None:
        raise FormatError(f"two points are called {describe(twice)}")

    def call(at: int) -> str:
        return describe(titles[at]) if titles and titles[at] else f"column {at + 1}"

    used_axes = ", ".join(map(call, axes)) if len(axes) < 7 else f"{len(axes):,} columns"
    naming = "rows count from 1" if name_at is None else f"names from {call(name_at)}"
    labels = range(1, len(points) + 1) if name_at is None else as_labels(names)
    return PointTable(np.array(points), labels, columns, f"coordinates from {used_axes}; {naming}")


def _floats(number: int, cells: list[Any]) -> NDArray[np.float64]:
    with suppress(ValueError, TypeError):
        if np.isfinite(point := np.array(cells, dtype=np.float64)).all():
            return point
    for cell in cells:
        if (value := _number(cell)) is None or not np.isfinite(value):
            cause = "is missing" if cell == "" or is_missing(cell) else f"is {describe(cell)}"
            raise FormatError(f"line {number}: a coordinate {cause}, and must be a number")
    return np.array(list(map(_number, cells)), dtype=np.float64)


def _symbols(number: int, cells: list[Any]) -> NDArray[Any]:
    """As text, so that 1 and 1.0 are one symbol."""
    if any(cell in ("", "NA", "nan", "NaN") or is_missing(cell) for cell in cells):
        raise FormatError(f"line {number}: a coordinate is missing")
    return np.array([str(cell).removesuffix(".0") for cell in cells])
