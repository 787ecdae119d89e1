"""Values of pyarrow and polars as Python's and numpy's. Neither library is imported here."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


def plain(value: Any) -> Any:
    """A scalar of pyarrow as Python's own. It equals no other value, not even the same number."""
    arrow = sys.modules.get("pyarrow")
    return value.as_py() if arrow and isinstance(value, arrow.Scalar) else value


def has_scalars(values: Any) -> bool:
    arrow = sys.modules.get("pyarrow")
    return bool(arrow and any(issubclass(kind, arrow.Scalar) for kind in set(map(type, values))))


def all_plain(values: list[Any]) -> list[Any]:
    return list(map(plain, values)) if has_scalars(values) else values


def is_lazy(value: Any) -> bool:
    polars = sys.modules.get("polars")
    return bool(polars and isinstance(value, polars.LazyFrame))


def as_array(values: Any) -> NDArray[Any]:
    """As `np.asarray`, which fails on the 128-bit integers of polars."""
    if polars := sys.modules.get("polars"):
        if isinstance(values, polars.Series) and _are_wide([values.dtype]):
            return np.array(values.to_list(), dtype=object)
        if isinstance(values, polars.DataFrame) and _are_wide(values.dtypes):
            return np.array(values.rows(), dtype=object).reshape(values.shape)
    return np.asarray(values)


def _are_wide(types: Sequence[object]) -> bool:
    return any(str(kind).endswith("Int128") for kind in types)
