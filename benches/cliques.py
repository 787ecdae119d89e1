"""Cliques, weighted cliques and plexes on one core, beside each field's own exact program.

The folder of --peers holds MoMC, TSM-MWC and RelaxPUB, which read DIMACS files. Their times are
kept there, in times.json. Without it, the corpus's own figures stand in for them.
"""

import argparse
import hashlib
import json
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import corpus
import numpy as np
import starcrown as sc
from passes import print_row

PEERS = {
    "clique": ("MoMC", r"Max_CLQ (\d+)"),
    "weighted-clique": ("TSM-MWC", r"max_weight (\d+)"),
    "plex": ("RelaxPUB", r"MaxKPX (\d+)"),
}
ALLOWANCE = 0.05
"""Seconds that are added to each time in a ratio, so that instant cases do not decide the mean."""
RANDOM = {
    "clique": [(150, 0.9, 1), (200, 0.8, 1), (300, 0.6, 1), (500, 0.5, 1), (1500, 0.2, 1)],
    "weighted-clique": [(170, 0.9, 1), (250, 0.75, 1), (500, 0.5, 1), (1500, 0.25, 1)],
    "plex": [(150, 0.5, 2), (90, 0.8, 2), (400, 0.2, 2), (150, 0.3, 3), (70, 0.6, 4)],
}
"""Vertices, density and k."""


class Run(NamedTuple):
    value: int
    seconds: float | None
    """To a proof."""


class Case(NamedTuple):
    name: str
    size: int
    edges: np.ndarray
    weights: np.ndarray | None
    k: int
    listed: Run | None = None
    """What the corpus says of the peer."""
    other_seconds: float | None = None

    def shuffled(self, seed: int) -> "Case":
        names = np.random.default_rng(seed).permutation(self.size)
        weights = None if self.weights is None else self.weights[np.argsort(names)]
        return self._replace(edges=names[self.edges], weights=weights)

    def write(self, path: Path) -> None:
        lines = [f"p edge {self.size} {len(self.edges)}"]
        if self.weights is not None:
            lines += (f"n {v} {weight}" for v, weight in enumerate(self.weights.tolist(), 1))
        lines += (f"e {u + 1} {v + 1}" for u, v in self.edges.tolist())
        path.write_text("\n".join(lines) + "\n")


def corpus_cases(family: str) -> Iterator[Case]:
    for row in corpus.table("field"):
        if row["family"] == family:
            graph, k = sc.read_graph(corpus.ROOT / "field" / row["file"]), int(row["d"]) + 1
            weights = np.array(graph.weights) if row["weights"] else None
            own, other = (float(row[key] or 0) or None for key in ("peer_seconds", "other_seconds"))
            listed = Run(int(row["peer_kept"] or 0), own)
            yield Case(row["name"], graph.num_vertices, graph.edge_array, weights, k, listed, other)


def random_cases(family: str) -> Iterator[Case]:
    for seed, (size, density, k) in enumerate(RANDOM[family]):
        rng = np.random.default_rng(seed)
        edges = np.argwhere(np.triu(rng.random((size, size)) < density, 1))
        weights = rng.integers(1, 201, size) if family == "weighted-clique" else None
        yield Case(f"G({size}, {density})", size, edges, weights, k)


def run_starcrown(case: Case, path: Path, args: argparse.Namespace) -> Run:
    """Reading the file counts, as it does for the peer."""
    settings = {"weight": "weight" if case.weights is not None else False, "threads": 1}
    settings |= {"time_limit": args.limit, "seed": args.seed}
    start = time.process_time()
    graph = sc.read_graph(path)
    if args.solve:
        best = sc.solve(graph, case.k - 1, **settings)
        value = best.kept_weight
    else:
        best = sc.max_kplex(graph, case.k, **settings)
        value = best.weight
    return Run(value, time.process_time() - start if best.optimal else None)


def complement(case: Case) -> Case:
    is_missing = ~np.eye(case.size, dtype=bool)
    is_missing[tuple(case.edges.T)] = is_missing[tuple(case.edges.T[::-1])] = False
    return case._replace(edges=np.argwhere(np.triu(is_missing)))


def run_peer(family: str, case: Case, path: Path, args: argparse.Namespace) -> Run | None:
    """Only its time in user mode counts, since some begin by clearing large tables."""
    if args.peers is None or (case.listed and case.listed.seconds is None):
        return case.listed
    (program, pattern), cache = PEERS[family], args.peers / "times.json"
    known = json.loads(cache.read_text()) if cache.exists() else {}
    key = f"{program} {case.k} {args.limit} {hashlib.sha256(path.read_bytes()).hexdigest()}"
    if key not in known:
        command = [args.peers.resolve() / program, path, *["-x", str(case.k)] * (case.k > 1)]
        before, said = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime, ""
        with suppress(subprocess.TimeoutExpired):
            said = subprocess.run(
                command, capture_output=True, text=True, timeout=args.limit
            ).stdout
        seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        values = re.findall(pattern, said)
        known[key] = (int(values[-1]), seconds) if values else (0, None)
        cache.write_text(json.dumps(known, indent=0))
    return Run(*known[key])


def ratio(ours: Run, theirs: float, limit: float) -> float:
    return ((ours.seconds or limit) + ALLOWANCE) / (theirs + ALLOWANCE)


def run_family(family: str, args: argparse.Namespace, path: Path) -> None:
    print_row(family, ["k", "value", "CPU ms", "peer's", "CPU ms", "ratio"])
    results: list[tuple[Case, Run, Run]] = []
    for case in (random_cases if args.random else corpus_cases)(family):
        is_open = case.listed is not None and case.listed.seconds is None
        if not any(word in case.name for word in args.only) or (args.proved and is_open):
            continue
        case = case.shuffled(args.seed) if args.shuffled else case
        case.write(path)
        peer = run_peer(family, case, path, args) or Run(0, None)
        if args.solve:
            complement(case).write(path)
        ours = run_starcrown(case, path, args)
        cells = [
            (run.value or "", f"{run.seconds * 1e3:.0f}" if run.seconds else "")
            for run in (ours, peer)
        ]
        last = "" if peer.seconds is None else ratio(ours, peer.seconds, args.limit)
        print_row(case.name[:20], [case.k, *(f" {cell}" for pair in cells for cell in pair), last])
        if (ours.seconds and peer.value > ours.value) or (peer.seconds and ours.value > peer.value):
            sys.exit("one of the two is wrong")
        results.append((case, ours, peer))
    summarize(family, results, args.limit)


def summarize(family: str, results: list[tuple[Case, Run, Run]], limit: float) -> None:
    proved = sum(ours.seconds is not None for _, ours, _ in results)
    print(f"starcrown proves {proved} of {len(results)}")
    if pairs := [(ours, peer.seconds) for _, ours, peer in results if peer.seconds is not None]:
        missed = sum(ours.seconds is None for ours, _ in pairs)
        worse = sum(ours.value < peer.value for _, ours, peer in results)
        mean = geometric_mean(ratio(*pair, limit) for pair in pairs)
        print(
            f"{PEERS[family][0]} proves {len(pairs)}, of which starcrown misses {missed}; "
            f"worse answers {worse}; geometric mean of the ratios {mean:.2f}"
        )
    if family == "clique" and any(case.other_seconds for case, _, _ in results):
        times = [
            (ours, {peer.seconds, case.other_seconds} - {None}) for case, ours, peer in results
        ]
        mean = geometric_mean(ratio(ours, min(both), limit) for ours, both in times if both)
        print(f"against the better of that and the corpus's times of CliSAT: {mean:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(PEERS))
    parser.add_argument("--peers", type=Path, metavar="FOLDER", help="the peers' programs")
    parser.add_argument("--limit", type=float, default=10.0, help="seconds for each case")
    parser.add_argument("--only", nargs="+", default=[""], help="parts of names")
    parser.add_argument(
        "--proved", action="store_true", help="only what the peer is known to prove"
    )
    parser.add_argument("--random", action="store_true", help="random graphs, not the corpus")
    parser.add_argument("--shuffled", action="store_true", help="renumber the vertices at random")
    parser.add_argument("--solve", action="store_true", help="call solve on the complement")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    if unknown := set(args.families).difference(PEERS):
        parser.error(f"no family is called {min(unknown)!r}")
    families = args.families or list(PEERS)
    for program in (PEERS[family][0] for family in families if args.peers):
        if not (args.peers / program).is_file():
            parser.error(f"there is no {program} in {args.peers}")
    args.random |= not corpus.AVAILABLE
    if args.peers is None:
        source = "No peers run" if args.random else "The peers' figures are the corpus's"
        print(f"{source}; to run them here, name their folder with --peers.")
    with tempfile.TemporaryDirectory() as folder:
        for family in families:
            run_family(family, args, Path(folder) / "graph.clq")


if __name__ == "__main__":
    main()
