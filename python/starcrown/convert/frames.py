"""The columns of a frame of pandas, polars or pyarrow. None of those is imported here."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.foreign import all_plain, as_array
from ..errors import InputError


class Frame:
    def __init__(self, names: list[Any], columns: list[Any], index: list[Any] | None) -> None:
        self.names = names
        self._columns = columns
        self.index = index
        """The names of the rows, unless they only count from 0."""
        self.num_rows = len(columns[0]) if columns else 0
        if any(len(column) != self.num_rows for column in columns):
            raise InputError("the columns of the table differ in length")

    def values(self, at: int, rows: int | None = None) -> NDArray[Any]:
        """Numbers in an array of numbers, and all else as Python's objects."""
        column = self._columns[at]
        if hasattr(column, "to_list"):
            column = column if rows is None else column.head(rows)
            array = as_array(column)
            items = array if array.dtype.kind in "biufcO" else column.to_list()
        elif hasattr(column, "to_pylist"):
            array = np.asarray(column := column[:rows])
            # A dictionary column gives a null any of its values.
            is_sound = array.dtype.kind in "biufcO" and not column.null_count
            items = array if is_sound else column.to_pylist()
        else:
            items = (
                column[:rows] if isinstance(column, np.ndarray) else all_plain(list(column[:rows]))
            )
        if isinstance(items, np.ndarray) and items.dtype.kind in "biufcO":
            return items
        # As Python's objects, times in nanoseconds would be integers.
        is_text = isinstance(items, np.ndarray) and items.dtype.kind not in "mM"
        return np.fromiter(items.tolist() if is_text else items, object)


def as_frame(table: Any, with_index: bool = False) -> Frame | None:
    """None for anything but a frame, a pandas series or a dict of columns."""
    pandas, polars = sys.modules.get("pandas"), sys.modules.get("polars")
    if pandas and isinstance(table, (pandas.DataFrame, pandas.Series)):
        frame = table.to_frame() if isinstance(table, pandas.Series) else table
        index, names = frame.index, list(frame.columns)
        columns = [column for _, column in frame.items()]
        if with_index:
            is_default = index.equals(pandas.RangeIndex(len(index)))
            return Frame(names, columns, None if is_default else index.tolist())
        # A stacked matrix has the ends in its index.
        if index.nlevels > 1 or index.name not in (None, *names):
            levels = range(index.nlevels)
            is_named = len(set(index.names) - {None}) == index.nlevels
            names += index.names if is_named else [f"level_{level}" for level in levels]
            columns += [pandas.Series(index.get_level_values(level)) for level in levels]
        return Frame(names, columns, None)
    if polars and isinstance(table, (polars.DataFrame, polars.LazyFrame)):
        frame = table.collect() if isinstance(table, polars.LazyFrame) else table
        return Frame(frame.columns, frame.get_columns(), None)
    if (arrow := sys.modules.get("pyarrow")) and isinstance(
        table, (arrow.Table, arrow.RecordBatch)
    ):
        return Frame(table.column_names, table.columns, None)
    if isinstance(table, Mapping) and all(hasattr(c, "__len__") for c in table.values()):
        return _from_columns(list(table), list(table.values()), with_index)
    return None


def _from_columns(names: list[Any], columns: list[Any], with_index: bool) -> Frame:
    """Series and mappings go by their keys, as in a frame that pandas makes of them."""
    keys = [list(column.keys()) for column in columns if hasattr(column, "keys")]
    if not keys:
        return Frame(names, columns, None)
    index = keys[0]
    if any(other != index for other in keys):
        if any(len(set(other)) < len(other) for other in keys):
            raise InputError("the columns have different indexes, and one of them repeats a key")
        index = list(dict.fromkeys(key for other in keys for key in other))

    def aligned(column: Any) -> Any:
        if isinstance(column, Mapping):
            return [column.get(key) for key in index]
        if not hasattr(column, "keys") or list(column.keys()) == index:
            return column
        return column.reindex(index)

    is_named = with_index and index != list(range(len(index)))
    return Frame(names, list(map(aligned, columns)), index if is_named else None)


def is_missing(value: Any) -> bool:
    """None, or a value that is not equal to itself: NaN, NaT and pandas's NA."""
    try:
        return value is None or bool(value != value)
    except (TypeError, ArithmeticError):
        return True
    except ValueError:
        return False


def as_numbers(values: NDArray[Any], what: str) -> NDArray[Any]:
    """With NaN where one is missing. Floats keep their width, so 0.1 never exceeds 0.1."""
    if values.dtype.kind == "f":
        return values
    try:
        if values.dtype.kind not in "biuO":
            raise TypeError(f"it holds {values.dtype}")
        if values.dtype.kind == "O":
            if {np.timedelta64, np.datetime64} & set(map(type, values.flat)):
                raise TypeError("it holds times")
            values = np.where(np.vectorize(is_missing, otypes=[bool])(values), np.nan, values)
        return values.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must hold real numbers: {error}") from None
