"""Graph and solution files. Rust parses the large formats, and `documents` the others."""

from .reading import read_graph
from .writing import write_graph

__all__ = ["read_graph", "write_graph"]
