"""Read-only sequences with one item for each vertex."""

import reprlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Values = range | NDArray[np.int64] | list[Any]


def are_integers(values: Iterable[object]) -> bool:
    """Whether each value is a plain or numpy integer. Booleans, enums and timedeltas are not."""
    kinds = set(map(type, values)) - {int}
    return np.timedelta64 not in kinds and all(issubclass(kind, np.integer) for kind in kinds)


class ReadOnly(Sequence[Any]):
    """Equal to any sequence with the same items. Integers may stay in a range or an array."""

    def __init__(self, values: Values) -> None:
        self._values = values

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._values,)

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, np.ndarray):
            return np.asarray(self)[index]
        found = self._values[index]
        return found.tolist() if isinstance(self._values, np.ndarray) else found

    def __iter__(self) -> Iterator[Any]:
        values = self._values
        return iter(values.tolist() if isinstance(values, np.ndarray) else values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence) or isinstance(other, (str, bytes)):
            return NotImplemented
        return len(self) == len(other) and list(self) == list(other)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        values = self._values
        if isinstance(values, range):
            return np.arange(values.start, values.stop, values.step, dtype=dtype)
        if isinstance(values, np.ndarray) or are_integers(values):
            return np.array(values, dtype=dtype)
        return np.asarray(np.fromiter(values, dtype=object, count=len(values)), dtype=dtype)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({reprlib.repr(list(self[:7]))})"


class Bounds(ReadOnly):
    """The highest degree allowed for each vertex."""


class Weights(ReadOnly):
    """The weight of each vertex, exactly: all are `int`, or all are `Decimal`."""
