"""What every kind of input is converted to."""

from typing import Any, NamedTuple, Protocol

from .._input.labels import Labels, LabelValues
from .._native import Csr


class Parts(NamedTuple):
    """The contents of a `Graph`."""

    csr: Csr
    labels: LabelValues | None = None
    """None for 0..n-1."""


class Native(Protocol):
    """A `Graph`, which is built on this package and so cannot be named in it."""

    _csr: Csr


def labelled_edges(csr: Csr, labels: Labels) -> list[tuple[Any, Any]]:
    ends = labels.take(csr.edge_array().ravel())
    return list(zip(ends[::2], ends[1::2], strict=True))
