"""Which scores of a frame or an array make a pair an edge, by the rules that files have."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import Mask
from .._native import formats

SKIP_ADVICE = "to take a pair without a score as no edge, pass --missing skip"
RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def has_threshold(options: formats.Options) -> bool:
    return options["threshold"] is not None or options["below"] is not None


def compare(scores: NDArray[Any], relation: str, limit: float) -> Mask:
    """NaN fails every test."""
    with np.errstate(invalid="ignore", over="ignore"):
        passes: Mask = RELATIONS[relation](scores, limit)
    return passes


def admits(scores: NDArray[Any], options: formats.Options) -> Mask:
    scores = np.abs(scores) if options["absolute"] else scores
    above, below = options["threshold"], options["below"]
    if above is None:
        return scores != 0 if below is None else compare(scores, "<=", below)
    passes = compare(scores, ">", above)
    return passes if below is None else passes & compare(scores, "<=", below)


def doubts(
    scores: NDArray[Any], diagonal: NDArray[Any], options: formats.Options, title: object = ""
) -> list[str]:
    """`scores` are those of different vertices, and `diagonal` those of each with itself."""
    span = _span(np.abs(scores) if options["absolute"] else scores)
    is_graded = bool(((scores != 0) & (scores != 1) & (scores == scores)).any())
    name = str(title).encode(errors="replace")
    return formats.doubt_threshold(options, name, span, _span(diagonal), is_graded)


def _span(values: NDArray[Any]) -> tuple[float, float] | None:
    if not values.size or np.isnan(least := np.fmin.reduce(values, axis=None)):
        return None
    # Through text, a narrow 0.1 stays 0.1.
    return float(str(least)), float(str(np.fmax.reduce(values, axis=None)))
