"""What a kernel remembers of the caller's graph."""

from collections.abc import Sequence
from typing import Any, ClassVar

from .._input.arrays import Words
from .._input.labels import Labels
from .parts import Native


class Origin:
    """Gives a kernel back in the caller's graph type. This base class gives a `Graph`.

    An origin holds no reference to the caller's graph, which may change after the call.
    """

    name: ClassVar[str] = "starcrown"
    keeps_labels: ClassVar[bool] = False
    """Whether the vertices of what `build` returns are the caller's labels, or count from 0."""

    def build(self, kernel: Native, vertices: Words, labels: Labels) -> Any:
        """`kernel` counts from 0, and `vertices` holds their positions in the input's `labels`."""
        return kernel

    def values(self, name: str, labels: Labels) -> list[Any] | None:
        """Each vertex's attribute `name` or None, if this type of graph has attributes."""
        return None

    def has_attribute(self, name: str) -> bool:
        """Whether any vertex has it."""
        return False

    def set_values(self, built: Any, name: str, values: Sequence[Any]) -> None:
        """Gives each vertex of what `build` returned the attribute `name`."""
