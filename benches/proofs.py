"""Writes proofs, and has VeriPB check them: for the known optima, for cliques, and for growth."""

import argparse
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import corpus
import numpy as np
import starcrown as sc

PROVING_SECONDS, CHECKING_SECONDS = 10, 120


class Measured(NamedTuple):
    answer: Any
    proving: float
    megabytes: float
    checking: float | None
    """None if the optimum was not proved, or not checked in time."""

    def __str__(self) -> str:
        checked = "no optimum checked" if self.checking is None else f"{self.checking:6.1f} s"
        return f"{self.proving:6.1f} s {self.megabytes:7.1f} MB {checked}"


def measure(prove: Callable[[Path], Any]) -> Measured:
    """Both times are CPU time, of all threads together."""
    with tempfile.TemporaryDirectory() as folder:
        path, began = Path(folder, "proof"), time.process_time()
        answer = prove(path)
        proving, files = time.process_time() - began, [f"{path}.opb", f"{path}.pbp"]
        checking = check(files) if answer.optimal else None
        return Measured(answer, proving, Path(files[1]).stat().st_size / 1e6, checking)


def check(files: list[str]) -> float | None:
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (CHECKING_SECONDS, CHECKING_SECONDS))

    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(["veripb", "-u", *files], capture_output=True, preexec_fn=limit)
    is_verified = b"s VERIFIED BOUNDS" in done.stdout and b"assumption" not in done.stdout
    if done.returncode > 0 or (done.returncode == 0 and not is_verified):
        raise SystemExit(f"VeriPB rejects a proof: {done.stderr.decode()}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    spent = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return None if done.returncode else spent


def summarize(title: str, results: list[Measured]) -> None:
    done = [each for each in results if each.checking is not None]
    done = [each for each in done if each.proving <= PROVING_SECONDS]
    print(f"{title}: {len(done)} of {len(results)} proved and checked in time")


def optima(only: list[str], limits: dict[str, float]) -> None:
    results = {}
    for row in corpus.table("kernels"):
        name, d = row["graph"], int(row["d"])
        if not row["optimum"] or (only and not any(part in name for part in only)):
            continue
        G = corpus.load(name)
        arguments = {"G": G, "d": d, "loops": "ignore", "weight": False, **limits}
        result = measure(lambda path, given=arguments: sc.solve(**given, proof=path))
        if not result.answer.lower_bound <= int(row["optimum"]) <= result.answer.size:
            raise SystemExit(f"{name} at d = {d} contradicts the known optimum")
        results[name, d] = result
        print(f"{name:20} d={d} {result}", flush=True)
    summarize("known optima", list(results.values()))
    pace = corpus.names("pace")
    summarize("of those, PACE", [each for (name, _), each in results.items() if name in pace])


def cliques(only: list[str], limits: dict[str, float]) -> None:
    results = []
    for name in corpus.names("dimacs"):
        if corpus.path(name).suffix == ".clq" and (not only or any(part in name for part in only)):
            arguments = {"G": corpus.load(name), "k": 1, **limits}
            results.append(measure(lambda path, given=arguments: sc.max_kplex(**given, proof=path)))
            print(f"{name:24} {results[-1]}", flush=True)
    summarize("cliques", results)


def growth(_only: list[str], limits: dict[str, float]) -> None:
    """Random graphs that are sparse enough for the rules to leave nothing."""
    for d, edges_per_vertex in (0, 1.3), (2, 0.6):
        for edges in 10**5, 10**6:
            count = int(edges / edges_per_vertex)
            G = sc.Graph(np.random.default_rng(1).integers(count, size=(edges, 2)), count)
            arguments = {"G": G, "d": d, "loops": "ignore", **limits}
            result = measure(lambda path, given=arguments: sc.solve(**given, proof=path))
            print(f"{edges:>9,} edges d={d} {result}", flush=True)


def main() -> None:
    parts = {"optima": optima, "cliques": cliques, "growth": growth}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--only", nargs="+", default=[], help="parts of the names of graphs")
    parser.add_argument(
        "--work", type=float, help="a work limit on one thread, in place of the time limit"
    )
    options = parser.parse_args()
    corpus.require()
    by_work = {"work_limit": options.work, "threads": 1}
    for name in options.parts or parts:
        parts[name](options.only, by_work if options.work else {"time_limit": PROVING_SECONDS})


if __name__ == "__main__":
    main()
