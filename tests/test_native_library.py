"""The C library as scripts/install-native has installed it, under STARCROWN_PREFIX."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import starcrown as sc

ROOT = Path(__file__).parents[1]
PREFIX = os.environ.get("STARCROWN_PREFIX")
pytestmark = pytest.mark.skipif(not PREFIX, reason="STARCROWN_PREFIX is not set")

STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
SANITIZERS = ["-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def run(*words, **options):
    done = subprocess.run(words, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("name", sorted(path.stem for path in ROOT.glob("tests/native/*.c")))
def test_a_c_program(name, tmp_path):
    """The sanitizer sees the library's allocations too, so a handle that leaks is a failure."""
    source, program = ROOT / f"tests/native/{name}.c", tmp_path / name
    paths = [f"-I{PREFIX}/include", f"-L{PREFIX}/lib", f"-Wl,-rpath,{PREFIX}/lib", "-lstarcrown"]
    run("cc", "-std=c99", "-O1", "-pthread", *STRICT, *SANITIZERS, source, "-o", program, *paths)
    assert run(program) == ""


@pytest.mark.parametrize("flags", [[], SANITIZERS], ids=["plain", "sanitized"])
def test_the_example(flags):
    assert run(ROOT / "examples/native/run", *STRICT, *flags).count("valid and optimal") == 3


def test_each_function_of_the_header_is_tested():
    header = Path(PREFIX, "include/starcrown.h").read_text()
    tests = "".join(path.read_text() for path in ROOT.glob("tests/native/*"))
    functions = set(re.findall(r"\b(starcrown_\w+)\(", header))
    assert len(functions) > 15 and not functions - set(re.findall(r"\w+", tests + page()))


def page():
    return (ROOT / "docs/guide/native.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page(), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("session", blocks("console"), ids=lambda text: text.split()[1])
def test_a_session_of_the_manual(session, tmp_path, monkeypatch):
    """It runs outside the checkout, and reaches the installation by another path."""
    for tool in "pkg-config", "cmake":
        if tool in session and not shutil.which(tool):
            pytest.skip(f"{tool} is not installed")
    (prefix := tmp_path / "prefix").symlink_to(Path(PREFIX).resolve())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PREFIX", str(prefix))
    monkeypatch.setenv("PATH", f"{prefix}/bin{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("PKG_CONFIG_PATH", f"{prefix}/lib/pkgconfig")
    Path("cycle.c").write_text(*blocks("c"))
    Path("CMakeLists.txt").write_text(*blocks("cmake"))
    for turn in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        command, _, shown = turn.partition("\n")
        assert run("sh", "-ec", f"exec 2>&1; {command}") == shown.replace("0.1.0", sc.__version__)
