from collections.abc import Callable, Sequence
from typing import TypedDict, type_check_only

import numpy as np
from numpy.typing import NDArray

from . import Csr

__all__ = ["admit", "read_graph", "read_text", "write_graph"]

@type_check_only
class Contents(TypedDict, total=False):
    format: str
    document: bytes
    """The text of a format that Python parses. Other formats have the keys below instead."""
    graph: Csr
    labels: int | NDArray[np.int64] | bytes
    """The first of consecutive integers, ascending integers, or a line for each name."""
    notes: list[str]

def read_graph(
    read: Callable[[int], bytes],
    format: str | None,
    hint: str | None,
    header: bool | None,
    columns: Sequence[int | str] | None,
) -> Contents:
    """`hint` is the format that the file's name suggests."""

def read_text(read: Callable[[int], bytes]) -> bytes:
    """A whole file, decompressed, not in UTF-16, and with a line feed after each line."""

def admit(num_vertices: int) -> None:
    """Raises FormatError if a header asks for more vertices than the limit or the memory allows."""

def write_graph(
    write: Callable[[bytes], object],
    graph: Csr,
    format: str,
    names: int | NDArray[np.int64] | Sequence[bytes],
) -> None:
    """`names` is for lists of edges: the first of consecutive integers, or one for each vertex."""
