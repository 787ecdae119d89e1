"""Fuzz targets for the parsers that are written in Python. Needs atheris.

Usage: python_targets.py TARGET CORPUS [libFuzzer's flags]. Any error but starcrown's is a finding.
"""

import gzip
import hashlib
import io
import resource
import sys
import warnings
import zipfile
from contextlib import suppress
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["starcrown"]):
    import starcrown as sc
    from starcrown._input.labels import Labels
    from starcrown.formats.documents import PARSERS
    from starcrown.formats.solutions import SOLUTION_FORMATS, SolutionFile

SAMPLES = Path(__file__).parents[1] / "tests" / "samples"
LABELS = [Labels(range(1, 7)), Labels(["Ann", "c", "1", 1, '"a"']), Labels([])]


def read(format: str | None, data: bytes) -> None:
    graph = sc.read_graph(io.BytesIO(data), format)
    assert len(graph.labels) == graph.num_vertices
    if graph.num_vertices < 1000:
        assert len(set(graph.labels)) == graph.num_vertices


def read_solution(data: bytes) -> None:
    file = SolutionFile(io.BytesIO(data))
    for labels in LABELS:
        for format in (None, *SOLUTION_FORMATS):
            with suppress(sc.StarcrownError):
                assert all(file.positions(labels, format) < len(labels))


def load_map(data: bytes) -> None:
    with suppress(sc.StarcrownError):
        sc.Kernel.load(io.BytesIO(data))
    # With its checksum mended, the damage reaches the loader's other checks, and Rust's `lift`.
    kernel = sc.Kernel.load(io.BytesIO(data[:-32] + hashlib.sha256(data[:-32]).digest()))
    reduced = kernel._reduced
    graph = reduced.instance.graph
    if graph.num_vertices < 1000:
        with suppress(sc.StarcrownError):
            assert reduced.lower_bound >= reduced.offset
        lifted = kernel.lift(set(sc.Graph(kernel.graph).labels) - kernel.keep)
        d = reduced.instance.problem.capacities
        assert sc.is_deletion_set(graph, lifted, d, loops="ignore")


def zip_of_sample(method: int) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        archive.writestr("README", "A kite.")
        archive.write(SAMPLES / "kite.csv", "kite.csv")
    return file.getvalue()


def seeds(target: str) -> list[bytes]:
    if target == "map":
        return [path.read_bytes() for path in sorted(SAMPLES.glob("*.map"))]
    if target == "zip":
        return [zip_of_sample(zipfile.ZIP_STORED), zip_of_sample(zipfile.ZIP_DEFLATED)]
    if target == "solution":
        return [b"c x\ns vc 6 2\n1\n3\n", b"0\n1\n0\n1\n1\n0\n", gzip.compress(b'Ann\n"1"\n')]
    if target == "dot":
        return [b'strict digraph { a:n -> subgraph s { b, "c" + "d" } [w=<<i>1</i>>] /* x */ }']
    if target == "dl":
        return [
            b"dl nr=1 nc=2\nrow labels:\na\ncol labels embedded\ndata:\nb c\n0 1\n",
            b"dl n=3 format=upperhalf diagonal=absent\ndata:\n1 0\n1\n",
        ]
    if target == "json":
        return [
            b'{"nodes": [{"id": 1, "weight": 0.5}, {"id": [2]}], "adjacency": [[{"id": [2]}], []]}',
            b'{"elements": [{"data": {"id": "a"}}, {"data": {"source": "a", "target": "a"}}]}',
        ]
    if target == "lgl":
        return [b"# a\nb 0.5\nc\n# d\n"]
    return [b":Fa@x^\n", b">>graph6<<E{CO\n", b"*Vertices 2\n*Matrix\n0 1\n1 0\n"]


TARGETS = {
    **{format: partial(read, format) for format in PARSERS},
    "zip": partial(read, None),
    "solution": read_solution,
    "map": load_map,
}


def main() -> None:
    program, target, corpus, *flags = sys.argv
    for number, seed in enumerate(seeds(target)):
        Path(corpus, f"seed-{number}").write_bytes(seed)
    warnings.simplefilter("ignore", sc.StarcrownWarning)
    # A header may rightly ask for all the memory there is, so the fuzzer gets little.
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (in_use + (1 << 30),) * 2)

    def run(data: bytes) -> None:
        with suppress(sc.StarcrownError):
            TARGETS[target](data)

    atheris.Setup([program, corpus, *flags], run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
