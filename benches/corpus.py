"""The corpus of public graphs and its reference values, where a checkout has them beside it."""

import csv
import os
import warnings
from functools import cache
from pathlib import Path

import starcrown as sc

ROOT = Path(os.environ.get("STARCROWN_CORPUS", Path(__file__).parents[2] / "shared" / "corpus"))
AVAILABLE = (ROOT / "graphs.tsv").is_file()
TIMED_MIN_EDGES = 20_000


@cache
def table(name: str) -> list[dict[str, str]]:
    """The rows of `graphs`, `kernels`, `vertex_cover_peers` or `kplex`; none without the corpus."""
    if not AVAILABLE:
        return []
    with open(ROOT / f"{name}.tsv", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def names(group: str) -> list[str]:
    return [row["graph"] for row in table("graphs") if row["group"] == group]


def timed_set() -> list[str]:
    large = {row["graph"] for row in table("graphs") if int(row["edges"]) >= TIMED_MIN_EDGES}
    return [name for name in names("network") if name in large]


def path(name: str) -> Path:
    return next(ROOT / "files" / row["file"] for row in table("graphs") if row["graph"] == name)


@cache
def load(name: str) -> "sc.Graph":
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return sc.read_graph(path(name))


def require() -> None:
    if not AVAILABLE:
        raise SystemExit(f"this benchmark needs the corpus: none in {ROOT}; set STARCROWN_CORPUS")
