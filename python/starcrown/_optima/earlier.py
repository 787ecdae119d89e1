"""An earlier answer, for a graph that has changed since."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._input.arguments import describe, warn
from .._input.labels import Labels, as_collection
from ..errors import InputError, InputTypeError
from ..solution import Solution
from .ranked import Wishes


def wishes_of(
    start: Iterable[Any] | Solution | None, repair: object, labels: Labels
) -> Wishes | None:
    """None without `repair`. Only a result of `solve` tells a new vertex from one that was kept."""
    if not isinstance(repair, (bool, np.bool_)):
        raise InputTypeError(f"repair must be True or False, not {describe(repair)}")
    if not repair:
        return None
    if start is None:
        raise InputError("repair needs a start: the earlier solution, or the vertices it deleted")
    wishes, known = np.ones(len(labels), dtype=np.int64), None
    if isinstance(start, Solution):
        known = None if start._source is None else start._source[0]
        start = start.deleted
    if known is not None:
        found = labels._find(list(known))
        wishes[:] = 0
        wishes[found[found >= 0]] = 1
    listed = as_collection(start)
    is_known = labels._find(listed) >= 0
    if len(listed) and not is_known.any() and (known is None or not wishes.any()):
        warn(f"no vertex of the start is in the graph, such as {describe(listed[0])}")
    wishes[labels.positions([v for v, is_in in zip(listed, is_known, strict=True) if is_in])] = -1
    return wishes
