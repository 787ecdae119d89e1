"""What each method of the solver is worth: `python benches/methods.py [FAMILY or CASE ...]`.

Each case is solved with all methods, and again without each one that worked on it. Work is counted,
so the table is the same on a busy machine. A run is better if its gap is a tenth smaller or, with a
proof from both, if it took under two thirds of the work.
"""

import argparse
from collections import defaultdict
from collections.abc import Sequence

import cases
import starcrown as sc
from passes import print_row

LEAST_SHARE = 0.01
"""A method that gave nothing and took less than this share of the work is not left out."""


def work_of(solution: sc.Solution) -> float:
    return sum(row.work for row in solution.stats.values())


def verdict(with_it: sc.Solution, without: sc.Solution) -> int:
    """1 if the method helped, -1 if it harmed, and else 0."""
    if with_it.optimal and without.optimal:
        ours, theirs = work_of(with_it) + 0.02, work_of(without) + 0.02
        return (3 * ours < 2 * theirs) - (3 * theirs < 2 * ours)
    return (with_it.gap < 0.9 * without.gap) - (without.gap < 0.9 * with_it.gap)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help=f"cases, or of {', '.join(cases.FAMILIES)}")
    parser.add_argument("--work", type=float, default=3.0, help="the work limit of each run")
    parser.add_argument("--methods", nargs="+", help="leave out only these")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args(arguments)
    common = {"work_limit": options.work, "threads": 1, "seed": options.seed}
    results = defaultdict(list)
    for case in cases.chosen(options.words):
        whole = case.solve(**common)
        print(f"{case.name}: {whole.kept_weight} of at most {whole.upper_bound}", end="")
        for name, row in whole.stats.items():
            has_worked = row.solutions or row.bounds or row.work > LEAST_SHARE * work_of(whole)
            if has_worked and name != "rules" and name in (options.methods or [name]):
                without = case.solve(**common, options={name: False})
                results[name].append((whole, without))
                if mark := verdict(whole, without):
                    print(f"; {'helps' if mark > 0 else 'harms'}: {name}", end="")
        print(flush=True)
    print_row("method", ["cases", "helps", "harms", "proofs", "gap without"])
    for name, pairs in sorted(results.items()):
        marks = [verdict(*pair) for pair in pairs]
        proofs = sum(whole.optimal - without.optimal for whole, without in pairs)
        widening = sum(min(b.gap, 1) - min(a.gap, 1) for a, b in pairs) / len(pairs)
        print_row(name, [len(pairs), marks.count(1), marks.count(-1), proofs, f"{widening:+.3%}"])


if __name__ == "__main__":
    main()
