from typing import final

import numpy as np
from numpy.typing import NDArray

from . import conflicts as conflicts
from . import formats as formats
from . import kplex as kplex
from . import optima as optima
from . import proof as proof
from . import reduce as reduce
from . import remote as remote
from . import solve as solve
from . import walk as walk

__all__ = [
    "Csr",
    "__version__",
    "conflicts",
    "formats",
    "kplex",
    "optima",
    "proof",
    "reduce",
    "remote",
    "solve",
    "walk",
]
__version__: str

@final
class Csr:
    """An immutable simple graph on 0..n-1, which remembers the vertices that had loops."""

    def __new__(cls, num_vertices: int, edges: NDArray[np.uint32]) -> Csr: ...
    @property
    def num_vertices(self) -> int: ...
    @property
    def num_edges(self) -> int: ...
    @property
    def indptr(self) -> NDArray[np.uint32]: ...
    @property
    def indices(self) -> NDArray[np.uint32]: ...
    @property
    def loops(self) -> NDArray[np.uint32]: ...
    def edge_array(self) -> NDArray[np.uint32]: ...
    def subgraph(self, vertices: NDArray[np.uint32]) -> Csr: ...
