"""Draws docs/kernel.png from the example network: `python scripts/picture.py`."""

from pathlib import Path

import starcrown as sc
from matplotlib.figure import Figure

ROOT = Path(__file__).parents[1]
D = 2


def main() -> None:
    graph = sc.read_graph(ROOT / "examples" / "lesmis.csv")
    figure = Figure(figsize=(12.5, 5.6), layout="constrained")
    results = {"decompose": sc.decompose(graph, D), "kernelize": sc.kernelize(graph, D)}
    for ax, (call, kernel) in zip(figure.subplots(1, 2), results.items(), strict=True):
        kernel.draw(ax)
        ax.set_title(
            f"{call}(G, d={D}) leaves {kernel.num_vertices} of {graph.num_vertices} vertices"
        )
    figure.savefig(ROOT / "docs" / "kernel.png", dpi=110)


if __name__ == "__main__":
    main()
