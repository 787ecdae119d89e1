"""The caller's ranked preferences, as levels of exact integer weights."""

from collections.abc import Set
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..convert.frames import is_missing
from ..errors import InputError, InputTypeError
from . import pickling
from .arguments import describe, warn
from .arrays import Words, mask_of
from .instance import Instance, weight_column
from .per_vertex import Column, check_vertices, is_column
from .problem import Weights
from .weighting import Exact, Weighting

COUNT = "count"
STRICT = "strict:"
"""Before a name, it does what `Strict` does."""


@dataclass(frozen=True, eq=False)
class Strict:
    """An entry of `prefer` that ranks single vertices, and not their sum.

    The vertex of the highest value stays if the entries before this one allow it, then the next,
    however many others that costs. Entries after it only order vertices of equal value.

    >>> from starcrown import solve
    >>> p = {"a": 1e-9, "b": 1e-30, "c": 1e-8}
    >>> solve([("a", "b"), ("b", "c")], prefer=[Strict(p, smallest_first=True)]).kept
    {'b'}
    """

    values: Any
    """Anything that `prefer` takes. A name with a leading minus puts the smallest first."""
    smallest_first: bool = field(default=False, kw_only=True)
    """Whether the vertex of the lowest value stays first, as for p-values."""


class Level(NamedTuple):
    weighting: Weighting | None
    """None counts the vertices."""
    sign: int = 1
    """-1 if the weights are the caller's values negated."""

    def units(self, num_vertices: int) -> Weights:
        units = self.weighting.units if self.weighting else None
        return np.ones(num_vertices, dtype=np.int64) if units is None else units

    def total(self, kept: Words) -> Exact:
        if self.weighting is None:
            return len(kept)
        total = self.weighting.of_vertices(kept)
        if self.sign > 0 or not total:
            return total
        # A minus would round a Decimal to the precision of the caller's context.
        return total.copy_negate() if isinstance(total, Decimal) else -total


class Ranking(NamedTuple):
    levels: list[Level]
    """The entries before any strict order."""
    places: Words | None = None
    """The place of each vertex in a strict order."""

    @classmethod
    def of(cls, prefer: Any, instance: Instance, order: Words | None = None) -> "Ranking":
        """`order` breaks the ties of a strict order, in place of the input's own."""
        if isinstance(prefer, str):
            prefer = [name.strip() for name in prefer.split(",")]
        prefer = [prefer] if isinstance(prefer, Strict) else prefer
        if not isinstance(prefer, (list, tuple)):
            raise InputTypeError(
                f"prefer must be a list, as in ['count', quality], not {type(prefer).__name__}"
            )
        if not prefer:
            raise InputError("prefer needs at least one entry")
        levels: list[Level] = []
        keys: list[Weights] = []
        for rank, entry in enumerate(prefer):
            try:
                column, sign = _signed_column(entry, instance)
                if keys or _is_strict(entry):
                    keys.append(-sign * _ranks(column, instance))
                else:
                    levels.append(_level(column, sign, instance))
            except (InputError, InputTypeError) as error:
                name = describe(entry) if isinstance(entry, str) else f"entry {rank + 1}"
                raise type(error)(f"prefer, {name}: {error}") from None
        _warn_of_needless_losses(levels)
        if not keys:
            return cls(levels)
        if order is not None:
            keys.append(np.argsort(order))
        return cls(levels, np.argsort(np.lexsort(keys[::-1])).astype(np.uint32))

    @classmethod
    def plain(cls, instance: Instance) -> "Ranking":
        """By the weights alone."""
        return cls([Level(instance.weighting)])

    def state(self) -> pickling.State:
        levels = [(pickling.weighting_state(weighting), sign) for weighting, sign in self.levels]
        return {"levels": levels, "places": self.places}

    @classmethod
    def from_state(cls, state: pickling.State) -> "Ranking":
        levels = [Level(pickling.weighting_from(saved), sign) for saved, sign in state["levels"]]
        return cls(levels, state["places"])

    @property
    def is_rounded(self) -> bool:
        return any(level.weighting and level.weighting.is_rounded for level in self.levels)

    def totals(self, kept: Words) -> tuple[Exact, ...]:
        """A strict order has no sum, and counts the vertices."""
        counted = () if self.places is None else (len(kept),)
        return (*(level.total(kept) for level in self.levels), *counted)


def _is_strict(entry: Any) -> bool:
    return entry.startswith(STRICT) if isinstance(entry, str) else isinstance(entry, Strict)


def _signed_column(entry: Any, instance: Instance) -> tuple[Column | None, int]:
    """None for the count."""
    sign = 1
    if isinstance(entry, Strict):
        entry, sign = entry.values, -1 if entry.smallest_first else 1
    if isinstance(entry, str):
        entry = entry.removeprefix(STRICT)
    if isinstance(entry, str) and entry.startswith("-"):
        entry, sign = entry[1:], -1
    labels = instance.graph.labels
    if isinstance(entry, str) and entry == COUNT:
        return (None if sign > 0 else np.ones(len(labels), dtype=np.int64)), sign
    if isinstance(entry, Set):
        members = check_vertices("the set", entry, labels)
        return mask_of(members, len(labels)).astype(np.int64), sign
    if not (isinstance(entry, str) or callable(entry) or is_column(entry)):
        raise InputTypeError(
            f"expected 'count', a name, or a value for each vertex, not {describe(entry)}; "
            "put a sequence of values inside the list"
        )
    column = weight_column(entry, instance.graph, instance.origin)
    if isinstance(column, np.ndarray) and column.dtype != object:
        return (column.astype(np.int64) if column.dtype == np.bool_ else column), sign
    return [int(value) if isinstance(value, (bool, np.bool_)) else value for value in column], sign


def _level(column: Column | None, sign: int, instance: Instance) -> Level:
    if column is None:
        return Level(None)
    weighting = Weighting.of(column, instance.graph.labels, len(instance.keep))
    if sign < 0:
        weighting = Weighting(-weighting.exact, weighting.places, weighting.step)
    return Level(weighting, sign)


def _ranks(column: Column | None, instance: Instance) -> Weights:
    """Values are only compared, so they may be as far apart as p-values are."""
    labels = instance.graph.labels
    if column is None:
        return np.zeros(len(labels), dtype=np.int64)
    is_plain = isinstance(column, np.ndarray) and column.dtype.kind in "iuf"
    if not is_plain or np.isnan(column).any():
        for label, value in zip(labels, column, strict=True):
            if is_missing(value):
                raise InputError(f"vertex {describe(label)} has no value")
            if not isinstance(value, (Real, Decimal)):
                raise InputTypeError(
                    f"vertex {describe(label)} has {describe(value)}, not a number"
                )
        plain = [value.item() if isinstance(value, np.generic) else value for value in column]
        column = np.array(plain, dtype=float if set(map(type, plain)) == {float} else object)
    return np.unique(column, return_inverse=True)[1].astype(np.int64)


def _warn_of_needless_losses(levels: list[Level]) -> None:
    """The least total is that of no vertex at all, which is seldom what was meant."""
    is_wanted = np.False_
    for rank, (weighting, sign) in enumerate(levels):
        if weighting is None:
            return
        if sign < 0 and (count := np.count_nonzero(~is_wanted & (weighting.exact < 0))):
            warn(
                f"preference {rank + 1} keeps the least total, which deletes {count:,} vertices "
                "whether or not they are in a conflict; rank 'count' before it to keep the most"
            )
            return
        is_wanted = is_wanted | (weighting.exact != 0)
