"""What a kernel remembers of the caller's graph."""

from typing import Any, ClassVar

from .._native import Csr
from ..arrays import Words
from ..graph import Graph
from ..labels import Labels


class Origin:
    """Gives a kernel back in the caller's graph type. This base class gives a `Graph`.

    An origin holds no reference to the caller's graph, which may change after the call.
    """

    name: ClassVar[str] = "starcrown"
    keeps_labels: ClassVar[bool] = False
    """Whether the vertices of what `build` returns are the caller's labels, or count from 0."""

    def build(self, kernel: Csr, vertices: Words, labels: Labels) -> Any:
        """`vertices` holds, for each vertex of `kernel`, its position in the input's `labels`."""
        return Graph._from_csr(kernel)
