"""Splits a small table, such as one of weights, into its cells."""

import csv
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..errors import FormatError
from .text import filled_lines

MAX_TITLE_ROWS = 10
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')


class Row(NamedTuple):
    line: int
    cells: list[str]


def split_rows(text: str, is_comment: Callable[[str], object]) -> tuple[list[Row], str]:
    """Without comments and empty rows, and split at the separator that the last rows share."""
    raw = text.split("\n")
    lines = [(n, raw[n - 1]) for n, line in filled_lines(text) if not is_comment(line)]
    ends = [re.sub(r'"[^"]*"', "", line).rstrip() for _, line in lines[-20:]]
    counts = {mark: sum(mark in line for line in ends) for mark in "\t;|,"}
    separator = max(counts, key=counts.__getitem__)
    if 2 * counts[separator] <= len(ends):
        separator = " "
    rows = (Row(number, list(split_cells(number, line, separator))) for number, line in lines)
    return [row for row in rows if any(row.cells)], separator


def split_cells(number: int, line: str, separator: str) -> Iterator[str]:
    if separator == " ":
        return (bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line))
    try:
        return map(str.strip, next(csv.reader([line], delimiter=separator, skipinitialspace=True)))
    except csv.Error as error:
        raise FormatError(f"line {number}: {error}") from None
