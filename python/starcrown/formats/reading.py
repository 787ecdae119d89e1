"""Reads a graph file."""

import bz2
import gzip
import os
from pathlib import Path

import numpy as np

from .._native import Csr
from ..graph import Graph


def read_graph(path: str | os.PathLike[str]) -> Graph:
    """Reads a PACE, DIMACS, METIS or Matrix Market file, or a list of integer edges."""
    path = Path(path)
    data = path.read_bytes()
    if path.suffix in (".gz", ".bz2"):
        data = gzip.decompress(data) if path.suffix == ".gz" else bz2.decompress(data)
    text = data.decode("utf-8-sig").replace(",", " ")
    rows = [line.split() for line in text.splitlines() if not line.startswith(("%", "#", "c"))]
    if path.suffix == ".graph":
        step = 2 if rows[0][2:] == ["1"] else 1
        pairs = [(u, int(v)) for u, row in enumerate(rows[1:], 1) for v in row[::step]]
        return _numbered(int(rows[0][0]), pairs)
    rows = [row for row in rows if row]
    if rows[0][0] == "p":
        return _numbered(int(rows[0][2]), [(int(row[-2]), int(row[-1])) for row in rows[1:]])
    pairs = [(int(row[0]), int(row[1])) for row in rows]
    if "MatrixMarket" in text[:20]:
        return _numbered(pairs[0][0], pairs[1:])
    return Graph(np.array(pairs))


def _numbered(n: int, pairs: list[tuple[int, int]]) -> Graph:
    edges = np.array(pairs, dtype=np.uint32).reshape(-1, 2) - np.uint32(1)
    return Graph._from_csr(Csr(n, edges), range(1, n + 1))
