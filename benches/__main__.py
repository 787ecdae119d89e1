"""Runs benchmarks by name: `python benches [NAME ...]`. With none, the ones about speed."""

import argparse
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).parent
DEFAULT = ["speed", "growth", "scale", "conversion"]


def main() -> None:
    scripts = [
        path for path in FOLDER.glob("[a-z]*.py") if "\ndef main(" in path.read_text("utf-8")
    ]
    known = sorted(path.stem for path in scripts)
    parser = argparse.ArgumentParser("python benches", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    names = parser.parse_args().names or DEFAULT
    if unknown := set(names).difference(known):
        parser.error(f"no benchmark is called {min(unknown)!r}")
    failed = []
    for name in names:
        print(f"\n== {name} ==", flush=True)
        # A process each, so that none inherits the memory of another.
        if subprocess.run([sys.executable, FOLDER / f"{name}.py"], check=False).returncode:
            failed.append(name)
    if failed:
        sys.exit(f"did not finish: {', '.join(failed)}")


if __name__ == "__main__":
    main()
