"""Writes the invented example files again: `python examples/make.py`."""

import itertools
from pathlib import Path

import numpy as np
import starcrown as sc

FOLDER = Path(__file__).parent


def contacts(people: int = 1000, meetings: int = 700) -> list[tuple[str, str]]:
    """All who attend a meeting are in contact, and a few people attend many."""
    rng, pairs = np.random.default_rng(1), []
    for size in 1 + rng.geometric(0.5, meetings):
        present = sorted({f"p{int(people * draw**2):03}" for draw in rng.random(size)})
        pairs += itertools.combinations(present, 2)
    return pairs


def write_cohort(families: int = 12) -> None:
    """Two unrelated parents and up to three children each. Some parents are distant cousins."""
    rng, numbers = np.random.default_rng(2), itertools.count(1)
    pairs, samples = ["#IID1\tIID2\tKINSHIP"], ["sample,status"]
    fathers = []
    for children in rng.integers(4, size=families):
        members = [f"s{next(numbers):02}" for _ in range(2 + children)]
        fathers.append(members[0])
        samples += [f"{name},{'case' if rng.random() < 0.3 else 'control'}" for name in members]
        for first, second in list(itertools.combinations(members, 2))[1:]:
            pairs.append(f"{first}\t{second}\t{rng.normal(0.25, 0.01):.4f}")
    for first, second in zip(fathers[::3], fathers[1::3], strict=False):
        pairs.append(f"{first}\t{second}\t{rng.normal(0.0625, 0.005):.4f}")
    rows = (line.split(",") for line in samples[1:])
    phenotypes = [f"{name}\t{1 + (status == 'case')}" for name, status in rows]
    write("cohort.kin0", pairs)
    write("cohort.csv", samples)
    write("cohort.psam", ["#IID\tPHENO1", *phenotypes])


def write_genomes(species: int = 5) -> None:
    """The strains of a species lie on a line, and their identity falls along it."""
    rng = np.random.default_rng(3)
    pairs, genomes = ["Ref_file\tQuery_file\tANI"], ["genome,completeness,contamination"]
    for kind in range(species):
        places = {f"g{kind}{letter}.fna": rng.uniform(0, 3) for letter in "abcde"[: 1 + kind]}
        genomes += [f"{g},{rng.uniform(80, 100):.1f},{rng.uniform(0, 5):.1f}" for g in places]
        for u, v in itertools.combinations(places, 2):
            pairs.append(f"{u}\t{v}\t{100 - abs(places[u] - places[v]):.2f}")
    write("genomes.ani.tsv", pairs)
    write("genomes.csv", genomes)


def write_hits(families: int = 6) -> None:
    rng, hits, names = np.random.default_rng(4), ["qseqid\tsseqid\tpident\tqcovhsp"], []
    for family in range(families):
        names += (members := [f"prot{family}{letter}" for letter in "abcd"[: 1 + family % 4]])
        for u, v in itertools.combinations(members, 2):
            hits.append(f"{u}\t{v}\t{rng.uniform(20, 70):.1f}\t{rng.integers(60, 101)}")
    write("proteins.hits.tsv", hits)
    write("proteins.txt", ["name", *names])


def write_sites(count: int = 300) -> None:
    """Sightings crowd around a few towns."""
    rng = np.random.default_rng(5)
    towns = rng.uniform((46, 7), (47, 9), (6, 2))
    places = towns[rng.integers(len(towns), size=count)] + rng.normal(0, 0.08, (count, 2))
    rows = zip(places, rng.integers(1990, 2025, count), strict=True)
    lines = [
        f"site{at:03},{lat:.4f},{lon:.4f},{year}" for at, ((lat, lon), year) in enumerate(rows)
    ]
    write("sites.csv", ["site,latitude,longitude,year", *lines])


def write_auction() -> None:
    write("lots.txt", ["ann", "ann bo", "bo cy", "cy di", "ed"])
    write("bids.csv", ["bid,price", "ann,7.5", "bo,12", "cy,6", "di,1.25", "ed,2"])


def write(name: str, lines: list[str]) -> None:
    (FOLDER / name).write_text("".join(f"{line}\n" for line in lines))


if __name__ == "__main__":
    sc.write_graph(contacts(), FOLDER / "contacts.csv")
    write_cohort()
    write_genomes()
    write_hits()
    write_sites()
    write_auction()
