"""The hard cases of the corpus, by family. Each asks what stays, under a bound on the degree."""

import warnings
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import corpus
import numpy as np
import starcrown as sc
from weights import weights_of

FAMILIES = ("open", "pace", "weighted", "dense-bdd", "hard-cover", "large")


class Case(NamedTuple):
    family: str
    name: str
    path: str
    d: int
    weights: str = ""
    """Which it has: "file", "mod200", "scrambled" or none."""

    @property
    def graph(self) -> sc.Graph:
        return _read(self.path)

    @property
    def weight(self) -> Any:
        if self.weights == "mod200":
            return np.arange(1, self.graph.num_vertices + 1) % 200 + 1
        if self.weights == "scrambled":
            return weights_of(self.graph)
        return self.graph.weights if self.weights else False

    def solve(self, **arguments: Any) -> sc.Solution:
        return sc.solve(self.graph, self.d, weight=self.weight, loops="ignore", **arguments)


@cache
def _read(path: str) -> sc.Graph:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return sc.read_graph(path)


def _all() -> Iterator[Case]:
    root = corpus.ROOT
    for row in corpus.table("open"):
        name, path, d = f"{row['graph']}:{row['d']}", str(corpus.path(row["graph"])), int(row["d"])
        yield Case("open", name, path, d)
        yield Case("weighted", f"{name}:w", path, d, "scrambled")
    for name in corpus.names("pace"):
        yield Case("pace", name, str(corpus.path(name)), 0)
    for row in corpus.table("hard"):
        yield Case("pace", row["file"].split(".")[0], str(root / "hard" / row["file"]), 0)
    for row in corpus.table("weighted"):
        name = row["file"].rsplit(".", 2)[0]
        yield Case("weighted", name, str(root / "weighted" / row["file"]), 0, "file")
    for row in corpus.table("field"):
        if row["problem"] == "cover":
            name = f"{row['name']}:{row['d']}" + ":w" * bool(row["weights"])
            path = str(root / "field" / row["file"])
            yield Case(row["family"], name, path, int(row["d"]), row["weights"])


def chosen(words: Sequence[str]) -> list[Case]:
    """Those whose family or name is one of `words`, or all."""
    corpus.require()
    return [case for case in _all() if not words or {case.family, case.name} & set(words)]
