"""What the parsers of the small formats share."""

from collections.abc import Iterable, Sequence
from types import ModuleType
from typing import Any

import numpy as np

from ..._native import Csr
from ...errors import FormatError
from ...graph import Graph

WEIGHTS_IGNORED = "ignored the weights: the problem is unweighted"
DIRECTIONS_IGNORED = "ignored the directions of the edges"
SEVERAL_GRAPHS = "the file holds several graphs; split it into one file for each"


def import_networkx(format: str) -> ModuleType:
    try:
        import networkx
    except ImportError:
        raise FormatError(f"reading {format} needs networkx: pip install networkx") from None
    return networkx  # type: ignore[no-any-return]


def build(labels: Sequence[Any], edges: Iterable[tuple[int, int]]) -> Graph:
    """From edges between positions in `labels`."""
    csr = Csr(len(labels), np.array(list(edges), dtype=np.uint32).reshape(-1, 2))
    return Graph._from_csr(csr, labels if isinstance(labels, range) else list(labels))


def names_or_ids(names: Sequence[object], ids: Sequence[Any], notes: list[str]) -> Sequence[Any]:
    """The names, if each vertex has one of its own that fits on a line."""
    usable = {
        name for name in names if isinstance(name, str) and name.strip() and name.isprintable()
    }
    if len(usable) == len(ids):
        return names
    if usable:
        notes.append("some labels are missing or repeat, so the vertices go by their ids")
    return ids
