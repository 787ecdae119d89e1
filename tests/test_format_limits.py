"""A small packed file cannot take much memory, or time beyond its limit."""

import gzip
import io
import itertools
import time

import pytest
import starcrown as sc
from starcrown._input.labels import Labels
from starcrown.cli import main
from starcrown.formats.reading import read_file
from starcrown.formats.solutions import SolutionFile
from test_format_streams import Pipe, zipped


def padded(start, padding, mebibytes):
    return gzip.compress(start) + gzip.compress(padding * (2**20 // len(padding))) * mebibytes


@pytest.mark.parametrize(
    ("start", "padding"),
    [
        (b"\n", b"\n"),
        (b"p td 2 1\n", b"comment\n"),
        (b"from,to\n1,2\n", b",\n"),
        (b"1 2\n", b"1 2\n"),
        (b"3 2\n2\n1 3\n2\n", b" " * 99 + b"\n"),
        (b"a b c d\nb c\nc\nd\n", b" " * 99 + b"\n"),
        (b",a,b\na,0,1\nb,1,0\n", b" " * 99 + b"\n"),
    ],
    ids=["blank", "comments", "empty rows", "one edge", "metis", "lists", "matrix"],
)
def test_endless_padding_ends_after_the_time_limit(start, padding):
    endless = Pipe(itertools.chain([start], itertools.repeat(padding * 65536)))
    with pytest.raises(sc.FormatError, match=r"time limit has passed.* no edge"):
        read_file(endless, time_limit=0)


def test_one_row_below_the_threshold_is_padding_too():
    row = b"a,b,0.1" + b" " * 999 + b"\n"
    endless = Pipe(itertools.chain([b"from,to,r\n"], itertools.repeat(row * 1024)))
    with pytest.raises(sc.FormatError, match=r"time limit has passed.* no edge"):
        read_file(endless, threshold=0.5, time_limit=0)


def test_the_rows_of_a_matrix_are_limited():
    with pytest.raises(sc.FormatError, match="limit of 4194304 rows"):
        read_file(io.BytesIO(padded(b"0 1\n", b"0 0\n", 500)), "incidence")
    with pytest.raises(sc.FormatError, match="two rows are called 'a'"):
        read_file(io.BytesIO(padded(b",x,y\na,0,1\n" + b"\n" * 2**22, b"a,1\n", 500)), "incidence")


def test_the_command_line_passes_its_time_limit_on(tmp_path, capsys):
    (path := tmp_path / "blank.gz").write_bytes(padded(b"1 2\n", b"\n", 20_000))
    assert main(["solve", str(path), "--time-limit", "0"]) == 2
    assert "the time limit has passed" in capsys.readouterr().err


def test_a_late_graph_is_still_read():
    def chunks():
        for first in (0, 50_000):
            yield b"".join(b"%d %d\n" % (v, v + 1) for v in range(first, first + 50_000))
            time.sleep(1.1)

    assert read_file(Pipe(chunks()), time_limit=0).graph.num_edges == 100_000


@pytest.mark.parametrize(
    ("start", "padding"),
    [(b"graph [\n", b"x 1\n"), (b"*Vertices 2\n*Edges\n", b"1 2\n"), (b"<graphml>", b"\n")],
)
def test_a_document_may_not_unpack_without_bound(start, padding):
    for packed in (
        padded(start, padding, 400),
        zipped(g=start + padding * (2**24 // len(padding))),
    ):
        with pytest.raises(sc.FormatError, match="limit of 200 times its size"):
            sc.read_graph(io.BytesIO(packed))


def test_the_graph_limits_a_packed_solution():
    for packed in (padded(b"", b"1\n", 500), zipped(solution=b"1\n" * 2**20)):
        with pytest.raises(sc.FormatError, match=r"limit of .* for a graph of 20 vertices"):
            SolutionFile(io.BytesIO(packed)).positions(Labels(range(1, 21)))
    flags = SolutionFile(io.BytesIO(gzip.compress((b"1" + b" " * 40 + b"\n") * 50_000)))
    assert len(flags.positions(Labels(range(50_000)), "kamis")) == 0
