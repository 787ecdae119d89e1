from collections.abc import Callable, Sequence
from typing import TypedDict, type_check_only

import numpy as np
from numpy.typing import NDArray

from . import Csr

__all__ = [
    "admit",
    "doubt_threshold",
    "nearly_complete",
    "plan_table",
    "read_graph",
    "read_text",
    "write_graph",
]

@type_check_only
class Contents(TypedDict, total=False):
    format: str
    document: bytes
    """The text of a format that Python parses. Other formats have the keys below instead."""
    graph: Csr
    labels: int | NDArray[np.int64] | bytes
    """The first of consecutive integers, ascending integers, or a line for each name."""
    weights: bytes | str
    """A line for each vertex, or why the file's weights cannot be used."""
    is_unnamed: bool
    """Whether the labels only count the rows of a matrix."""
    samples: bytes
    """A line for each vertex with FID, IID and SID between zero bytes, or none if only ids."""
    notes: list[str]
    remarks: list[str]

@type_check_only
class Options(TypedDict):
    format: str | None
    hint: str | None
    """The format that the file's name suggests."""
    header: bool | None
    columns: Sequence[int | str] | None
    score: int | str | None
    threshold: float | None
    below: float | None
    absolute: bool
    conditions: Sequence[tuple[int | str, str, float]]
    skips_missing: bool
    items: int | None
    """How many names there are for the rows of a matrix that has none."""
    matrix: tuple[bool, str] | None
    """By the file's name: whether its triangle has a diagonal, and what its score is called."""
    zipped_size: int | None

@type_check_only
class Plan(TypedDict):
    ends: list[int]
    """One column twice if it holds whole edges, as `a (pp) b`."""
    families: list[int] | None
    replicates: list[int] | None
    are_samples: bool
    loci: list[list[int]] | None
    """The chromosomes and the positions of variants."""
    score: int | None
    """None without a threshold."""
    tested: list[int]
    """The column of each condition."""
    has_scores: bool
    notes: list[str]

def plan_table(titles: list[bytes], rows: list[list[bytes]], whole: bool, options: Options) -> Plan:
    """The part that each column plays, from a table's first rows, or all of them if `whole`."""

def doubt_threshold(
    options: Options,
    title: bytes,
    range: tuple[float, float] | None,
    diagonal: tuple[float, float] | None,
    is_graded: bool,
) -> list[str]:
    """The warnings for scores in this range, with a vertex's own score in that of `diagonal`."""

def nearly_complete(num_vertices: int, num_edges: int) -> str | None:
    """The warning for a table of scores that gave a graph of this size, if it needs one."""

def read_graph(
    read: Callable[[int], bytes], options: Options, time_limit: float | None
) -> Contents: ...
def read_text(read: Callable[[int], bytes], limit: int) -> bytes | None:
    """A whole file, decompressed, not in UTF-16, and with a line feed after each line.

    None if that takes more than `limit` bytes.
    """

def admit(num_vertices: int) -> None:
    """Raises FormatError if a header asks for more vertices than the limit or the memory allows."""

def write_graph(
    write: Callable[[bytes], object],
    graph: Csr,
    format: str,
    names: int | NDArray[np.int64] | Sequence[bytes],
    weights: bytes | None,
) -> None:
    """`names` is for lists of edges: the first of consecutive integers, or one for each vertex.

    `weights` is for METIS and DIMACS, and has a word for each vertex.
    """
