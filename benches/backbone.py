"""`backbone` on the networks under 50,000 edges that reduce to nothing at d = 0."""

import time
from itertools import islice

import corpus
import starcrown as sc
from passes import print_row

MOST_EDGES = 50_000
LISTED = 100


def main() -> None:
    corpus.use_any()
    print(f"CPU seconds of the backbone, and of the first {LISTED} optima")
    print_row("graph", ["kept", "deleted", "either", "undecided", "backbone", "optima"])
    for name in corpus.names("network"):
        G = corpus.load(name)
        arguments = {"weight": False, "loops": "ignore", "time_limit": 60}
        if G.num_edges >= MOST_EDGES or sc.kernelize(G, **arguments).num_vertices:
            continue
        start = time.process_time()
        found = sc.backbone(G, **arguments)
        middle = time.process_time()
        sum(1 for _ in islice(sc.solutions(G, **arguments), LISTED))
        seconds = [middle - start, time.process_time() - middle]
        print_row(name, [*map(len, vars(found).values()), *seconds])


if __name__ == "__main__":
    main()
