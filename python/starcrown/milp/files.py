"""The integer program as an LP or MPS file. The column `x7` deletes the kernel's vertex 7.

Solvers refuse a model without columns, or answer it with none, and leave out those that are 0. So
an empty kernel gets the column `x0`, which must be 1 and costs nothing.
"""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from .._reduce.reduced import Reduced
from ..formats.numbers import spell
from ..formats.target import Write
from .rows import Rows

MODEL_FORMATS = ("lp", "mps")

_TERMS_A_LINE = 8
"""Some readers of LP files stop at 255 characters."""
_LINES_A_WRITE = 1 << 14


def write_model(write: Write, kernel: Reduced, format: str) -> None:
    offset = spell(kernel.instance.in_weight(kernel.offset))
    rows = Rows.of(kernel)
    step = f"Multiply by 1e{-rows.power} and add" if rows.power else "Add"
    comment = f"x = 1 deletes a vertex of the kernel. {step} {offset} for the optimum of the input."
    lines = (_lp if format == "lp" else _mps)(rows, comment)
    while piece := list(islice(lines, _LINES_A_WRITE)):
        write(("\n".join(piece) + "\n").encode())


def _lp(rows: Rows, comment: str) -> Iterator[str]:
    count, starts = len(rows.costs), rows.starts.tolist()
    yield from (f"\\ {comment}", "Minimize")
    if not count:
        yield from (" cost: 0 x0", "Subject To", " r0: x0 >= 1", "Binary", " x0", "End")
        return
    yield f" cost: {_sum(map(spell, rows.costs), range(count))}"
    yield "Subject To"
    for row, least in enumerate(rows.least.tolist()):
        span = slice(starts[row], starts[row + 1])
        terms = _sum(map(str, rows.values[span].tolist()), rows.columns[span].tolist())
        yield f" r{row + 1}: {terms} >= {least}"
    # As rows, since some readers let the section Binary overrule a bound.
    yield from (f" keep{v + 1}: x{v + 1} = 0" for v in rows.pinned.tolist())
    yield "Binary"
    yield from (f" x{v + 1}" for v in range(count))
    yield "End"


def _sum(values: Iterable[str], columns: Iterable[int]) -> str:
    terms = [
        f"{'-' if value[0] == '-' else '+'} {value.lstrip('-')} x{column + 1}"
        for value, column in zip(values, columns, strict=True)
    ]
    firsts = range(0, len(terms), _TERMS_A_LINE)
    return "\n  ".join(" ".join(terms[first : first + _TERMS_A_LINE]) for first in firsts)


def _mps(rows: Rows, comment: str) -> Iterator[str]:
    """Free MPS, with the fields in their fixed places as long as they fit."""
    count, num_rows = len(rows.costs), len(rows.least)
    order = np.argsort(rows.columns, kind="stable")
    row_of = np.repeat(np.arange(num_rows), np.diff(rows.starts))[order]
    values, starts = rows.values[order], np.searchsorted(rows.columns[order], np.arange(count + 1))
    yield from (f"* {comment}", "NAME          kernel", "ROWS", " N  cost")
    if not count:
        yield from (" G  r0", "COLUMNS", _marker("INTORG"), _fields("", "x0", "r0", 1))
        yield from (_marker("INTEND"), "RHS", _fields("", "least", "r0", 1))
        yield from ("BOUNDS", _fields("UP", "most", "x0", 1), "ENDATA")
        return
    yield from (f" G  r{row + 1}" for row in range(num_rows))
    yield from ("COLUMNS", _marker("INTORG"))
    for v, cost in enumerate(rows.costs):
        yield _fields("", f"x{v + 1}", "cost", spell(cost))
        span = slice(starts[v], starts[v + 1])
        for row, value in zip(row_of[span].tolist(), values[span].tolist(), strict=True):
            yield _fields("", f"x{v + 1}", f"r{row + 1}", value)
    yield from (_marker("INTEND"), "RHS")
    for row, least in enumerate(rows.least.tolist()):
        yield _fields("", "least", f"r{row + 1}", least)
    yield "BOUNDS"
    pinned = set(rows.pinned.tolist())
    for v in range(count):
        kind, value = ("FX", 0) if v in pinned else ("UP", 1)
        yield _fields(kind, "most", f"x{v + 1}", value)
    yield "ENDATA"


def _fields(kind: str, first: str, second: str, value: object) -> str:
    return f" {kind:2} {first:8}  {second:8}  {value}"


def _marker(name: str) -> str:
    return _fields("", "marker", "'MARKER'", f"{'':15}'{name}'")
