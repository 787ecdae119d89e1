"""Seeded scores as each program writes them, and the ways in which people save them again."""

import csv
import io
import itertools
import random
import re
from typing import NamedTuple

NAMES = {
    "words": lambda v: "".join(
        "bdfgklmnrs"[int(c)] + "aeiou"[i] for i, c in enumerate(str(v + 10))
    ),
    "files": lambda v: f"genomes/GCF_{v + 1:09}.1.fna",
    "codes": lambda v: f"HG{v + 96:05}",
    "integers": lambda v: str(101 + 3 * v),
    "spaced": lambda v: f"strain {'ABC'[v % 3]}{v} v2",
    "short": lambda v: f"Sp {'abc'[v % 3]} {v}",
}


class Source(NamedTuple):
    name: str
    write: object
    """From the names and a function that gives the score of two positions as text, the lines."""
    close: tuple
    far: tuple
    same: str
    options: dict
    names: str = "words files codes integers"
    id_file: bool = False


def matrix(columns, count=False, header=None, named=True, separator="\t", end=""):
    def write(names, score):
        n = len(names)
        lines = [f"{count}{n}"] if count is not False else []
        lines += [separator.join([header, *names])] if header is not None else []
        for i in range(n):
            cells = [names[i]] * named + [cell(i, j) for j, cell in columns(i, n, score)]
            lines += [separator.join(cells) + end] * bool(cells)
        return lines

    return write


def part(span):
    return lambda i, n, score: [(j, score) for j in span(i, n)]


SQUARE, LOWER = part(lambda i, n: range(n)), part(lambda i, n: range(i))
DIAGONAL, UPPER = part(lambda i, n: range(i + 1)), part(lambda i, n: range(i + 1, n))


def zero_half(i, n, score):
    return [(j, score if j <= i else lambda *_: "0") for j in range(n)]


def wrapped_phylip(names, score):
    lines = [f"{len(names):5}"]
    for i, name in enumerate(names):
        cells = [score(i, j) for j in range(len(names))]
        pieces = [" ".join(cells[at : at + 6]) for at in range(0, len(cells), 6)]
        lines += [f"{name:10} {pieces[0]}", *(f" {piece}" for piece in pieces[1:])]
    return lines


def pairs(header, row, every=False):
    def write(names, score):
        positions = range(len(names))
        listed = (
            itertools.product(positions, repeat=2)
            if every
            else itertools.combinations(positions, 2)
        )
        rows = [
            row.format(
                u=names[i], v=names[j], s=score(i, j), i=i, j=j, n=100 + (i * 37 + j * 11) % 800
            )
            for i, j in listed
        ]
        return [line.replace("|", "\t") for line in [header] * bool(header) + rows]

    return write


DISTANCE = ("0.012", "0.0305", "0.05"), ("0.0501", "0.25", "1"), "0", {"below": 0.05}
PHYLIP = ("0.012000", "0.050000"), ("0.050100", "1.250000"), "0.000000", {"below": 0.05}
SNPS = ("0", "3", "10"), ("11", "90", "400", "2750"), "0", {"below": 10}
ANI = ("95.1", "99.982", "97"), ("80.25", "94.9", "95"), "100", {"threshold": 95}
WITH_NA = ANI[0], (*ANI[1], "NA"), *ANI[2:]
KINSHIP = (
    ("0.25", "0.0885", "0.49"),
    ("-0.31", "0.0884", "0.002", "-inf"),
    "0.5",
    {"threshold": 0.0884},
)
R2 = ("0.81", "1"), ("0.8", "0.2", "nan"), "1", {"threshold": 0.8, "missing": "skip"}
WHOLE = ("91", "100"), ("40", "90"), "100", {"threshold": 90}
FRACTION = ("0.910", "1.000"), ("0.315", "0.900"), "1.000", {"threshold": 0.9}
EVALUE = ("0.0", "3e-120", "1e-50"), ("2e-50", "0.003", "8.1"), "0.0", {"below": 1e-50}
HIT = "{u}|{v}|%s|{n}|3|0|1|{n}|7|{n}|%s|380"
ALL = "words files codes integers spaced"

SOURCES = {
    "mash dist": Source("mash.tab", pairs("", "{u}|{v}|{s}|1.5e-30|{n}/1000", True), *DISTANCE),
    "mash table": Source("mash.tab", matrix(SQUARE, header="#query"), *DISTANCE),
    "mash triangle": Source("mash.dist", matrix(LOWER, count="\t"), *DISTANCE, ALL),
    "snp-dists": Source("snps.tsv", matrix(SQUARE, header="snp-dists 0.8.2"), *SNPS),
    "snp-dists molten": Source("snps.tsv", pairs("", "{u}|{v}|{s}", True), *SNPS, "words codes"),
    "phylip": Source("infile", matrix(SQUARE, count="   ", separator="  "), *PHYLIP),
    "phylip lower": Source("infile", matrix(LOWER, count="   ", separator=" "), *PHYLIP),
    "phylip upper": Source("infile", matrix(UPPER, count="", separator=" "), *PHYLIP),
    "phylip diagonal": Source("infile", matrix(DIAGONAL, count="", separator=" "), *PHYLIP),
    "phylip wrapped": Source("outfile", wrapped_phylip, *PHYLIP, "words codes short"),
    "blast": Source("hits.m8", pairs("", HIT % ("{s}", "1.2e-30"), True), *WHOLE),
    "blast e-values": Source("hits.m8", pairs("", HIT % ("88.5", "{s}")), *EVALUE),
    "mmseqs": Source("hits.m8", pairs("", HIT % ("{s}", "1.200E-30")), *FRACTION),
    "fastani": Source("ani.txt", pairs("", "{u}|{v}|{s}|{n}|1500", True), *ANI, "files"),
    "fastani triangle": Source("ani.matrix", matrix(LOWER, count=""), *WITH_NA, ALL),
    "skani square": Source("ani.af", matrix(SQUARE, count=""), *ANI, ALL),
    "skani pairs": Source(
        "ani.tsv",
        pairs(
            "Ref_file|Query_file|ANI|Align_fraction_ref|Align_fraction_query|Ref_name|Query_name",
            "{u}|{v}|{s}|88.{n}|79.{n}|NZ_{i} chromosome, complete|NZ_{j} chromosome, complete",
        ),
        *ANI,
    ),
    "kin0": Source(
        "x.kin0", pairs("#FID1|IID1|FID2|IID2|NSNP|KINSHIP", "f{i}|{u}|f{j}|{v}|{n}|{s}"), *KINSHIP
    ),
    "kin0 without families": Source(
        "x.kin0", pairs("#IID1|IID2|NSNP|IBS0|KINSHIP", "{u}|{v}|{n}|0.{n}|{s}"), *KINSHIP
    ),
    "vcor": Source(
        "x.vcor",
        pairs("#CHROM_A|POS_A|ID_A|CHROM_B|POS_B|ID_B|UNPHASED_R2", "1|1{i}|{u}|1|1{j}|{v}|{s}"),
        *R2,
    ),
    "king": Source("x.king", matrix(LOWER, named=False), *KINSHIP, id_file=True),
    "king square": Source("x.king", matrix(SQUARE, named=False), *KINSHIP, id_file=True),
    "king square0": Source("x.king", matrix(zero_half, named=False), *KINSHIP, id_file=True),
    "rel": Source("x.rel", matrix(DIAGONAL, named=False), *KINSHIP, id_file=True),
    "mdist": Source("x.mdist", matrix(LOWER, named=False, end="\t"), *DISTANCE, id_file=True),
    "mdist square0": Source("x.mdist", matrix(zero_half, named=False), *DISTANCE, id_file=True),
    "correlations": Source("r.csv", matrix(SQUARE, header="", separator=","), *R2, ALL),
}


def generate(source, style, size, seed):
    """The text, the names, and the pairs of them that are close."""
    rng, names = random.Random(seed), list(map(NAMES[style], range(size)))
    every = list(itertools.combinations(range(size), 2))
    close = set(rng.sample(every, max(1, len(every) // 4)))
    scores = {pair: rng.choice(source.close if pair in close else source.far) for pair in every}
    lines = source.write(names, lambda i, j: scores.get((min(i, j), max(i, j)), source.same))
    return "\n".join(lines) + "\n", names, {frozenset((names[i], names[j])) for i, j in close}


def _cells(text):
    separator = "\t" if "\t" in text else "," if "," in text else None
    return [line.split(separator) for line in text.splitlines()]


def _sheet(text, separator, change=str, quoting=csv.QUOTE_MINIMAL):
    """A spreadsheet pads all rows to one length."""
    rows, file = _cells(text), io.StringIO()
    width = max(map(len, rows))
    writer = csv.writer(file, delimiter=separator, quoting=quoting)
    writer.writerows([*map(change, row), *[""] * (width - len(row))] for row in rows)
    return file.getvalue()


def _on_numbers(change):
    return lambda cell: change(cell) if re.fullmatch(r"-?[0-9.]+([eE]-[0-9]+)?", cell) else cell


def _aligned(text):
    return "".join("  ".join(cell.rjust(8) for cell in row) + "\n" for row in _cells(text))


def _some_spaces(text):
    lines = text.splitlines(keepends=True)
    return "".join(line.replace("\t", " ", at % 3) for at, line in enumerate(lines))


# Each keeps all that the file says, so the table must still be read.
HARMLESS = {
    "as written": lambda text: text,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "blank lines": lambda text: "\n" + text + "\n\n",
    "no last line end": lambda text: text.rstrip("\n"),
    "trailing spaces": lambda text: text.replace("\n", " \n"),
}
# After these a refusal is right too.
RESHAPING = {
    "csv": lambda text: _sheet(text, ","),
    "tsv": lambda text: _sheet(text, "\t"),
    "quoted": lambda text: _sheet(text, ",", quoting=csv.QUOTE_ALL),
    "decimal commas": lambda text: _sheet(text, ";", _on_numbers(lambda x: x.replace(".", ","))),
    "general format": lambda text: _sheet(text, ",", _on_numbers(lambda x: f"{float(x):G}")),
    "title": lambda text: _sheet("Results\n" + text, ","),
    "aligned": _aligned,
    "some spaces": _some_spaces,
}
