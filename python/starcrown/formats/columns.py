"""What MILP solvers write for a kernel's integer program: a line for each column, with its value.

HiGHS, SCIP and Gurobi start the line with the name, and CBC and GLPK with a number. GLPK puts a
star before the value. Columns that are 0 may be left out, and all other lines are skipped.
"""

import re
from collections.abc import Iterable

import numpy as np

from .._input.arguments import WHOLE_TOLERANCE, describe
from .._input.arrays import Words
from ..errors import FormatError, SolutionError

_COLUMN = re.compile(
    r"^[ \t]*(?:[0-9]+[ \t]+)?x([0-9]{1,18})[ \t]+(?:\*[ \t]+)?(\S+)", re.MULTILINE
)


def has_columns(text: str) -> bool:
    return "x" in text and _COLUMN.search(text) is not None


def parse_columns(lines: Iterable[tuple[int, str]], count: int, graph_name: str) -> Words:
    """The ascending positions of the columns that are 1."""
    is_deleted: dict[int, bool] = {}
    for number, line in lines:
        if not (match := _COLUMN.match(line)):
            continue
        vertex = int(match[1])
        if vertex == count == 0:
            continue
        if not 1 <= vertex <= count:
            raise SolutionError(
                f"line {number} of the solution: x{vertex} is no vertex of {graph_name}, "
                f"which has {count:,}"
            )
        if vertex in is_deleted:
            raise FormatError(f"line {number}: x{vertex} has a second value")
        try:
            value = float(match[2])
        except ValueError:
            value = np.nan
        is_deleted[vertex] = value > 0.5
        if not abs(value - is_deleted[vertex]) <= WHOLE_TOLERANCE:
            raise FormatError(f"line {number}: x{vertex} is {describe(match[2])}, not 0 or 1")
    return np.array(sorted(v - 1 for v in is_deleted if is_deleted[v]), dtype=np.uint32)
