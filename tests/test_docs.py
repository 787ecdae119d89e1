"""Runs each example of the README and the docs as a user would, and follows each link."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import starcrown as sc
from solving_cases import minimum_cover, stubborn

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [
        ROOT / "README.md",
        ROOT / "examples/README.md",
        *sorted(ROOT.glob("docs/**/*.md")),
    ]
}
FENCE = re.compile(r"^ *```(\w+)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
GRAPH = nx.disjoint_union(stubborn(), nx.path_graph(5))

PACE_SOLVER = """
from contextlib import redirect_stdout
from mock_solver import minimum_cover, parse, print_pace
source, sink = (0, 1) if sys.argv[1:2] in ([], ["--seed"]) else sys.argv[1:]
n, edges = parse(open(source).read().replace("\\ne ", "\\n"))
with open(sink, "w") as file, redirect_stdout(file):
    print_pace(n, minimum_cover(n, edges))
"""
MILP_SOLVER = """
import highspy
solver = highspy.Highs()
solver.readModel(sys.argv[1])
solver.run()
solver.writeSolution(sys.argv[2], 0)
"""
STAND_INS = {
    "my-solver": PACE_SOLVER,
    "my-milp-solver": MILP_SOLVER,
    "my-weighted-solver": "import starcrown.cli as c; c.main(['solve', '--weighted', sys.argv[1]])",
    "redumis": "import mock_solver; mock_solver.main('kamis', '.', *sys.argv[1:])",
}


def blocks(page, *languages):
    return [text for language, text in FENCE.findall(PAGES[page]) if language in languages]


def each_block(language, pages=PAGES):
    found = {f"{p}-{i}": text for p in pages for i, text in enumerate(blocks(p, language))}
    return pytest.mark.parametrize("block", found.values(), ids=found)


def write_script(name, *words):
    Path(name).write_text(f'#!/bin/sh\nexec {shlex.join([sys.executable, *words])} "$@"\n')
    Path(name).chmod(0o755)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shell(checkout, tmp_path, monkeypatch):
    """With the files and programs that the pages ask a reader to imagine."""
    if os.name != "posix":
        pytest.skip("needs a POSIX shell")
    for name in "graph.gr", "graph.csv":
        sc.write_graph(GRAPH, name)
    Path("costs.csv").write_text("".join(f"{v},{10 + v % 3}\n" for v in GRAPH))
    Path("controls.txt").write_text("0\n")
    write_script("starcrown", "-m", "starcrown")
    for name, code in STAND_INS.items():
        opening = f"import sys; sys.path.append({str(ROOT / 'tests')!r}); open('{name}.ran', 'w')"
        write_script(name, "-c", f"{opening}\n{code}")
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    def run(text):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        done = subprocess.run(["sh", "-ec", text], text=True, **streams)
        assert done.returncode == 0, done.stdout
        return done.stdout

    return run


@pytest.mark.parametrize("page", PAGES)
def test_no_block_is_left_out(page):
    known = blocks(page, "python", "sh", "console", "text", "rust", "c", "cmake")
    assert 2 * len(known) == PAGES[page].count("```")


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python") and "recipes" not in p])
def test_the_python_of_a_page(page, checkout):
    """Later blocks build on earlier ones."""
    if page == "docs/guide/networkx.md" and "starcrown" not in nx.config.backends:
        pytest.skip("networkx finds only an installed starcrown")
    if page == "docs/guide/certifying.md" and not shutil.which("veripb"):
        pytest.skip("needs veripb on the PATH")
    names = {}
    for block in blocks(page, "python"):
        if ">>> " in block:
            examples = doctest.DocTestParser().get_doctest(block, names, page, page, 0)
            assert not doctest.DocTestRunner().run(examples, clear_globs=False).failed
            names = examples.globs
        else:
            exec(block, names)


@each_block("python", ["docs/guide/recipes.md"])
def test_a_python_recipe_stands_alone(block, checkout):
    assert "assert " in block
    if "__main__" in block:
        Path("recipe.py").write_text(block)
        subprocess.run([sys.executable, "recipe.py"], check=True)
    else:
        exec(block, {})


@each_block("sh", [page for page in PAGES if page != "docs/benchmarking.md"])
def test_a_shell_block(block, shell):
    """test_benches.py runs the benchmarks. The README's install and test commands are CI itself."""
    if "pip install" in block:
        (block,) = re.findall(r"/bin/(starcrown .*)", block)
    shell(block)
    assert all(Path(f"{name}.ran").exists() for name in STAND_INS if name in block)
    if "> graph.sol" in block or "-o graph.sol" in block:
        assert Path("graph.sol").read_text().startswith(f"s vc 105 {len(minimum_cover(GRAPH))}\n")


@each_block("console", [page for page in PAGES if page != "docs/guide/native.md"])
def test_a_session_prints_what_is_shown(block, shell):
    """test_native_library.py runs those that need the C library or the binary."""
    if "VeriPB accepts" in block and not shutil.which("veripb"):
        pytest.skip("needs veripb on the PATH")
    for turn in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, shown = turn.partition("\n")
        assert shell(command) == shown


def anchors(text):
    titles = re.findall(r"^#+ (.*)", FENCE.sub("", text), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", FENCE.sub("", PAGES[page])):
        target = (ROOT / page).parent / name if name else ROOT / page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target.read_text(encoding="utf-8")), (name, anchor)


def test_the_index_lists_every_page():
    names = {page.removeprefix("docs/") for page in PAGES if page.startswith("docs/")}
    assert {name for name in names if f"({name})" not in PAGES["docs/README.md"]} == {"README.md"}


def test_each_page_that_the_source_names_exists():
    patterns = ["rust/*/src/**/*.rs", "python/**/*.py*", "benches/*.py", "scripts/*", "fuzz/run"]
    files = [path for pattern in patterns for path in ROOT.glob(pattern) if path.suffix != ".pyc"]
    texts = [path.read_text(encoding="utf-8") for path in files if path.is_file()]
    named = {name for text in texts for name in re.findall(r"docs/[\w/-]+\.md", text)}
    assert named and not named - PAGES.keys()


def test_the_reference_is_current():
    subprocess.run([sys.executable, ROOT / "scripts/reference.py", "--check"], check=True)
