"""Anyone can run the benchmarks: on generated graphs, or on a folder of their own."""

import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import starcrown as sc
from generated import GRAPHS

BENCHES = Path(__file__).parents[1] / "benches"


def bench(*words):
    return subprocess.run([sys.executable, BENCHES, *words], capture_output=True, text=True)


def test_on_any_folder(tmp_path):
    sc.write_graph(nx.karate_club_graph(), tmp_path / "karate.gr")
    (tmp_path / "damaged.gr").write_text("p td 3 2\n1 2\n")
    done = bench("--graphs", tmp_path)
    assert done.returncode == 0 and "left out" in done.stderr, done.stderr
    assert done.stdout.count("On 1 graphs") == 2 and "karate.gr" in done.stdout


def test_a_folder_without_graphs_is_an_error(tmp_path):
    done = bench("sizes", "--graphs", tmp_path / "absent")
    assert done.returncode == 1 and "there is no graph" in done.stderr


def test_without_the_corpus_the_graphs_are_generated(tmp_path):
    (folder := tmp_path / "checkout" / "benches").mkdir(parents=True)
    for path in BENCHES.glob("*.py"):
        (folder / path.name).write_bytes(path.read_bytes())
    code = "import corpus; corpus.use_any(); print(*corpus.names('network'))"
    environment = os.environ | {"STARCROWN_CORPUS": ""}
    said = subprocess.check_output([sys.executable, "-c", code], cwd=folder, env=environment)
    assert said.decode().splitlines()[-1].split() == list(GRAPHS)


def test_cliques_without_peers_on_generated_graphs():
    command = [sys.executable, BENCHES / "cliques.py", "--random", "--only", "G(150, 0.5)"]
    said = subprocess.check_output(command, text=True)
    assert "No peers run" in said and "starcrown proves 1 of 1" in said
