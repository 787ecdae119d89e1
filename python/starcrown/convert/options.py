"""The arguments that say how to read a table, for files and data frames alike."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from .._input.arguments import check_integer, describe
from .._native import formats
from ..errors import InputError, InputTypeError

_KEYWORDS = {"--header": "header=True", "--no-header": "header=False"}
_FLAG = re.compile(
    r"--format (?P<format>\w+)|--columns (?P<first>[0-9]{1,9}),(?P<second>[0-9]{1,9})"
    r"|--(?:(?:no-)?header|columns|score|threshold)\b"
)


def table_options(columns: Any, score: Any, threshold: Any, absolute: Any) -> formats.Options:
    if columns is not None and not (isinstance(columns, (list, tuple)) and len(columns) == 2):
        raise InputTypeError(f"columns must be two names or numbers, not {describe(columns)}")
    if threshold is None and (score is not None or absolute):
        raise InputError(f"{'absolute' if score is None else 'score'} needs a threshold")
    return {
        "format": None,
        "hint": None,
        "header": None,
        "columns": None if columns is None else list(map(_check_column, columns)),
        "score": None if score is None else _check_column(score),
        "threshold": None if threshold is None else check_threshold(threshold),
        "absolute": check_absolute(absolute),
        "zipped_size": None,
    }


def _check_column(column: Any) -> int | str:
    return column if isinstance(column, str) else min(check_integer("a column", column, 0), 2**31)


def check_threshold(threshold: Any) -> float:
    if isinstance(threshold, bool) or not isinstance(threshold, (numbers.Real, Decimal)):
        raise InputTypeError(f"threshold must be a number, not {describe(threshold)}")
    if threshold != threshold:
        raise InputError("threshold must be a number, not NaN")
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
        if flag["first"]:
            return f"columns=({int(flag['first']) - 1}, {int(flag['second']) - 1})"
        return _KEYWORDS.get(flag[0], f"{flag[0][2:]}=")

    def translate(flag: re.Match[str]) -> str:
        return f"{flag[0]} ({keyword(flag)})" if keep_flags else keyword(flag)

    return _FLAG.sub(translate, "; ".join(messages))
