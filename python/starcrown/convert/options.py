"""The arguments that say how to read a table, for files and data frames alike."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any, NamedTuple

from .._input.arguments import check_choice, check_integer, check_real, describe
from .._native import formats
from ..errors import InputError, InputTypeError

MISSING = ("error", "skip")

_KEYWORDS = {
    "--header": "header=True",
    "--no-header": "header=False",
    "--absolute": "absolute=True",
    "--missing skip": "missing='skip'",
}
_FLAG = re.compile(
    r"--format (?P<format>\w+)|--columns (?P<first>[0-9]{1,9}),(?P<second>[0-9]{1,9})"
    r"|--points(?P<radius>, with the radius as --below)|--missing skip"
    r"|--(?:(?:no-)?header|absolute|below|columns|missing|score|threshold|vertices|where)\b"
)
_CONDITION = re.compile(r"\s*([^<>=]*[^<>=\s])\s*([<>]=?)([^<>=]+)")


class Condition(NamedTuple):
    column: int | str
    relation: str
    limit: float


def table_options(
    columns: Any = None,
    score: Any = None,
    threshold: Any = None,
    absolute: Any = False,
    below: Any = None,
    where: Any = (),
    missing: Any = "error",
) -> formats.Options:
    if columns is not None and not (isinstance(columns, (list, tuple)) and len(columns) == 2):
        raise InputTypeError(f"columns must be two names or numbers, not {describe(columns)}")
    if threshold is None and below is None and (score is not None or absolute):
        raise InputError(f"{'absolute' if score is None else 'score'} needs a threshold, or below")
    threshold = None if threshold is None else check_threshold(threshold)
    below = None if below is None else check_threshold(below, "below")
    if threshold is not None and below is not None and below <= threshold:
        raise InputError(f"no score exceeds {threshold:g} and is at most {below:g}")
    check_choice("missing", missing, MISSING)
    return {
        "format": None,
        "hint": None,
        "header": None,
        "columns": None if columns is None else list(map(_check_column, columns)),
        "score": None if score is None else _check_column(score),
        "threshold": threshold,
        "below": below,
        "absolute": check_absolute(absolute),
        "conditions": _check_conditions(where),
        "skips_missing": missing == "skip",
        "items": None,
        "matrix": None,
        "zipped_size": None,
    }


def parse_condition(text: str) -> Condition:
    """Its column is still text."""
    with suppress(ValueError):
        if (found := _CONDITION.fullmatch(text)) and not math.isnan(limit := float(found[3])):
            return Condition(found[1], found[2], limit)
    raise InputError(f"expected a column, one of < <= > >=, and a number, not {describe(text)}")


def _check_conditions(where: Any) -> list[Condition]:
    where = [where] if isinstance(where, str) else () if where is None else where
    if not isinstance(where, (list, tuple)) or not all(
        isinstance(item, (str, Condition)) for item in where
    ):
        raise InputTypeError(f"where must be a list such as ['pident>90'], not {describe(where)}")
    conditions = []
    for item in where:
        column, relation, limit = parse_condition(item) if isinstance(item, str) else item
        column = int(column[:20]) if isinstance(column, str) and column.isdecimal() else column
        conditions.append(Condition(_check_column(column), relation, limit))
    return conditions


def _check_column(column: Any) -> int | str:
    return column if isinstance(column, str) else min(check_integer("a column", column, 0), 2**31)


def check_threshold(threshold: Any, name: str = "threshold") -> float:
    threshold = check_real(threshold, f"{name} must be a number", Decimal)
    if threshold != threshold:
        raise InputError(f"{name} must be a number, not NaN")
    try:
        return float(threshold)
    except OverflowError:
        return -math.inf if threshold < 0 else math.inf


def check_absolute(absolute: Any) -> bool:
    if absolute not in (True, False):
        raise InputTypeError(f"absolute must be True or False, not {describe(absolute)}")
    return bool(absolute)


def with_keywords(messages: Sequence[str], keep_flags: bool = True) -> str:
    """Gives the argument that does the same as each flag of the command line."""

    def keyword(flag: re.Match[str]) -> str:
        if flag["format"]:
            return f"format={flag['format']!r}"
        if flag["radius"]:
            return "it to Graph.from_points"
        if flag["first"]:
            return f"columns=({int(flag['first']) - 1}, {int(flag['second']) - 1})"
        return _KEYWORDS.get(flag[0], f"{flag[0][2:]}=")

    def translate(flag: re.Match[str]) -> str:
        return (
            f"{flag[0]} ({keyword(flag)})" if keep_flags and not flag["radius"] else keyword(flag)
        )

    return _FLAG.sub(translate, "; ".join(messages))
