"""The caller's names for the vertices 0..n-1."""

import numbers
from collections.abc import Iterable, Set
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputTypeError, SolutionError
from .arguments import WHOLE_TOLERANCE, describe
from .arrays import Words, mask_of, positions_of
from .foreign import all_plain, is_lazy
from .samples import Samples
from .sequences import ReadOnly, Values, are_integers

LabelValues = Values


class Labels(ReadOnly):
    """A read-only sequence of distinct labels, equal to any sequence with the same items.

    Integer labels stay in a range or an array until they are asked for.
    """

    def __init__(self, values: Values, samples: Samples | None = None) -> None:
        super().__init__(values)
        self._samples = samples
        """What PLINK calls the vertices, if they are its samples. Only files speak of them so."""

    def __contains__(self, label: object) -> bool:
        return bool(self._find([label])[0] >= 0)

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        position = int(self._find([value])[0])
        if position not in range(len(self))[start:stop]:
            raise ValueError(f"{describe(value)} is not a label")
        return position

    def take(self, positions: Words) -> list[Any]:
        """The labels at these positions."""
        values = self.select(positions)._values
        return values if isinstance(values, list) else np.asarray(values).tolist()

    def select(self, positions: Words) -> "Labels":
        """As `take`, but integer labels stay in an array."""
        values = self._values
        if isinstance(values, range):
            return Labels(positions.astype(np.int64) * values.step + values.start)
        if isinstance(values, np.ndarray):
            return Labels(values[positions])
        return Labels([values[position] for position in positions.tolist()])

    def positions(self, vertices: Iterable[Any], graph_name: str = "the graph") -> Words:
        """The ascending, distinct positions of `vertices`. An unknown one is a SolutionError."""
        given = as_collection(vertices)
        if not isinstance(vertices, Set) and self._is_mask(given):
            raise SolutionError(
                f"ambiguous list: it looks like a 0 or 1 for each vertex of {graph_name}; list the "
                "vertices, not a mask, as [v for v, x in zip(vertices, mask) if x > 0.5] does"
            )
        found = self._find(given)
        # To Python, True is 1, so a mask of another length would be the vertices 0 and 1.
        if (
            len(found)
            and found.min() >= 0
            and _is_boolean(given[0]) > _is_boolean(self[int(found[0])])
        ):
            raise SolutionError(
                f"ambiguous list: it looks like a mask of {len(given):,} values, and {graph_name} "
                f"has {len(self):,} vertices; list the vertices, not a mask"
            )
        if len(found) and found.min() < 0:
            unknown = given[int(found.argmin())]
            hint = ": list the vertices, not a mask" * _is_boolean(unknown)
            raise SolutionError(
                f"unknown vertex: {describe(unknown)} is not a vertex of {graph_name}{hint}"
            )
        return positions_of(mask_of(found.astype(np.uint32), len(self)))

    def _is_mask(self, given: list[Any] | NDArray[Any]) -> bool:
        """Read as a list, a mask would be the vertices 0 and 1, which many graphs have."""
        if len(given) != len(self) or not len(given) or not all(map(_is_flag, given)):
            return False
        found = self._find(given)
        if found.min() < 0:
            return True
        is_boolean = [_is_boolean(v) for v in (given[0], self[int(found[0])])]
        return len(set(found)) < len(found) or is_boolean == [True, False]

    def _find(self, labels: list[Any] | NDArray[Any]) -> NDArray[np.int64]:
        """The position of each label, or -1."""
        if isinstance(self._values, list):
            return np.fromiter(map(self._look_up, labels), dtype=np.int64, count=len(labels))
        if isinstance(labels, np.ndarray) and labels.dtype.kind in "iu" and labels.dtype != "u8":
            return self._find_integers(labels.astype(np.int64))
        if are_integers(labels):
            integers = list(map(int, labels))
            if not integers or -(2**63) <= min(integers) <= max(integers) < 2**63:
                return self._find_integers(np.array(integers, dtype=np.int64))
        if len(labels) == 1:
            return np.array([-1])
        return np.concatenate([self._find([label]) for label in labels])

    def _find_integers(self, labels: NDArray[np.int64]) -> NDArray[np.int64]:
        values = self._values
        if not len(values):
            return np.full(len(labels), -1)
        if isinstance(values, range):
            guess = ((labels - values.start) // values.step).clip(0, len(values) - 1)
            return np.where(guess * values.step + values.start == labels, guess, -1)
        order, ascending = self._sorted
        guess = np.searchsorted(ascending, labels).clip(0, len(values) - 1)
        return np.where(ascending[guess] == labels, order[guess], -1)

    def _look_up(self, label: object) -> int:
        try:
            return self._position.get(label, -1)
        except TypeError:
            return -1

    @cached_property
    def _position(self) -> dict[Any, int]:
        return dict(zip(self, range(len(self)), strict=True))

    @cached_property
    def _sorted(self) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
        values = np.asarray(self._values)
        order = np.argsort(values, kind="stable")
        return order, values[order]


def _is_boolean(value: Any) -> bool:
    return isinstance(value, (bool, np.bool_))


def _is_flag(value: Any) -> bool:
    """Whether it is 0 or 1, as a solver gives them. A column vector holds arrays of one."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if not isinstance(value, (numbers.Real, np.bool_)) or isinstance(value, np.timedelta64):
        return False
    if isinstance(value, (float, np.floating)):
        return bool(min(abs(value), abs(value - 1)) <= WHOLE_TOLERANCE)
    return value in (0, 1)


def as_collection(vertices: Iterable[Any]) -> list[Any] | NDArray[Any]:
    if isinstance(vertices, np.ndarray) and vertices.ndim == 1:
        return vertices
    try:
        # These iterate, but never over the vertices that the caller means.
        if isinstance(vertices, (str, bytes, dict)) or is_lazy(vertices):
            raise TypeError
        iterator = iter(vertices)
    except TypeError:
        raise InputTypeError(
            f"expected a set, list or array of vertices, not {type(vertices).__name__}"
        ) from None
    return all_plain(list(iterator))
