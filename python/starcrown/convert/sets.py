"""Sets of items, each of which is a clique."""

from collections.abc import Mapping, Set
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import describe
from .._input.arrays import NONE, Words
from .._native import conflicts
from ..errors import InputError, InputTypeError, OutOfMemoryError
from .edges import number_ends
from .parts import Parts


class Cliques(NamedTuple):
    """Clique `i` is `members[offsets[i]:offsets[i + 1]]`: distinct positions in a graph."""

    offsets: Words
    members: Words

    def renumbered(self, sources: NDArray[np.int64], count: int) -> "Cliques":
        """For vertices that had the positions `sources` among `count`, or -1 if they are new."""
        places = np.full(count, -1)
        places[sources[sources >= 0]] = np.flatnonzero(sources >= 0)
        members = places[self.members]
        offsets = np.concatenate([[0], np.cumsum(members >= 0)])[self.offsets]
        return Cliques(offsets.astype(np.uint32), members[members >= 0].astype(np.uint32))


def convert(sets: Any) -> tuple[Parts, Cliques]:
    if hasattr(sets, "columns") or isinstance(sets, (str, bytes)) or not hasattr(sets, "__iter__"):
        hint = "; pass frame.groupby(set_column)[item_column].agg(list)" * hasattr(sets, "columns")
        raise InputTypeError(f"expected a collection of sets, not {type(sets).__name__}{hint}")
    named = sets.items() if isinstance(sets, Mapping) else enumerate(sets)
    lists = [_members(name, members) for name, members in named]
    sizes = np.fromiter(map(len, lists), dtype=np.int64, count=len(lists))
    largest = int(sizes.max(initial=0))
    if not conflicts.holds(pairs := largest * (largest - 1) // 2, 8):
        raise OutOfMemoryError(
            f"a set of {largest:,} items has {pairs:,} pairs, which is more than the memory holds"
        )
    if sizes.sum() >= NONE:
        raise InputError(f"the sets have {sizes.sum():,} members in all, which is too many")
    labels, members = number_ends(list(chain.from_iterable(lists)))
    cliques = Cliques(np.concatenate([[0], sizes.cumsum()]).astype(np.uint32), members)
    return Parts(conflicts.join_sets(len(labels), *cliques), labels), cliques


def _members(name: Any, given: Any) -> list[Any]:
    if isinstance(given, (str, bytes)) or not hasattr(given, "__iter__"):
        raise InputTypeError(
            f"set {describe(name)} is {describe(given)}, not a set or list of items"
        )
    try:
        members = list(dict.fromkeys(given.tolist() if isinstance(given, np.ndarray) else given))
    except TypeError as cause:
        raise InputTypeError(f"an item of set {describe(name)} is not hashable: {cause}") from None
    if isinstance(given, Set):
        # Python orders a set of strings anew in each process, and the answer would follow.
        with suppress(TypeError):
            return sorted(members)
        members.sort(key=repr)
    return members
