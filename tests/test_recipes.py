"""Runs each block of docs/recipes.md as a user would: in a process and a folder of its own."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import starcrown as sc
from solving_cases import minimum_cover, stubborn

TESTS = Path(__file__).parent
PAGE = (TESTS.parent / "docs" / "recipes.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```$", PAGE, flags=re.MULTILINE | re.DOTALL)

SOLVER = """
import sys
from contextlib import redirect_stdout
from mock_solver import minimum_cover, parse, print_pace

source, sink = sys.argv[1:] or (0, 1)
n, edges = parse(open(source).read().replace("\\ne ", "\\n"))
with open(sink, "w") as file, redirect_stdout(file):
    print_pace(n, minimum_cover(n, edges))
open("solved", "w").close()
"""


def blocks(language):
    chosen = [text for name, text in BLOCKS if name == language]
    return pytest.mark.parametrize("block", chosen, ids=range(len(chosen)))


def write_script(path, *words):
    path.write_text(f'#!/bin/sh\nexec {shlex.join([sys.executable, *words])} "$@"\n')
    path.chmod(0o755)


def test_no_block_is_left_out():
    assert {name for name, _ in BLOCKS} == {"python", "sh"}
    assert 2 * len(BLOCKS) == PAGE.count("```")


@blocks("python")
def test_a_python_recipe(block, tmp_path):
    if "distributed" in block:
        pytest.importorskip("distributed")
    assert "assert " in block
    (tmp_path / "recipe.py").write_text(block)
    subprocess.run([sys.executable, "recipe.py"], cwd=tmp_path, check=True, timeout=300)


@pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")
@blocks("sh")
def test_a_shell_recipe(block, tmp_path):
    G = nx.disjoint_union(stubborn(), nx.path_graph(5))
    sc.write_graph(G, tmp_path / "graph.gr")
    write_script(tmp_path / "starcrown", "-m", "starcrown")
    write_script(
        tmp_path / "my-solver", "-c", f"import sys; sys.path.append({str(TESTS)!r}){SOLVER}"
    )
    path = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(
        ["sh", "-ec", block],
        cwd=tmp_path,
        env={**os.environ, "PATH": path},
        check=True,
        timeout=300,
    )
    assert (tmp_path / "solved").exists()
    assert (tmp_path / "graph.sol").read_text().startswith(f"s vc 105 {len(minimum_cover(G))}\n")
