"""Writes licenses/crates.txt: the licence notices of the crates that are compiled into a wheel.

Run it whenever Cargo.lock changes. `--check` fails if the file is out of date.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
TARGET = ROOT / "licenses" / "crates.txt"
NOTICE = re.compile("licen[cs]e|copying|notice|copyright", re.IGNORECASE)
RULE = "=" * 79


def linked_crates() -> list[dict[str, Any]]:
    """For any platform. Macros and build scripts leave no code of their own in the wheel."""
    command = ["cargo", "metadata", "--locked", "--format-version", "1"]
    metadata = json.loads(subprocess.check_output(command, cwd=ROOT))
    packages = {package["id"]: package for package in metadata["packages"]}
    needs = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
    found = [key for key in packages if packages[key]["name"] == "starcrown-bindings"]
    for key in found:
        for need in needs[key]:
            is_linked = any(kind["kind"] is None for kind in need["dep_kinds"])
            is_macro = any("proc-macro" in t["kind"] for t in packages[need["pkg"]]["targets"])
            if is_linked and not is_macro and need["pkg"] not in found:
                found.append(need["pkg"])
    crates = [packages[key] for key in found if packages[key]["source"]]
    return sorted(crates, key=lambda crate: (crate["name"], crate["version"]))


def notices_of(crate: dict[str, Any]) -> list[str]:
    folder = Path(crate["manifest_path"]).parent
    paths = sorted(path for path in folder.iterdir() if path.is_file() and NOTICE.match(path.name))
    if not paths:
        sys.exit(f"{crate['name']} ships no licence text")
    texts = (path.read_text(encoding="utf-8").strip("\n").splitlines() for path in paths)
    return ["\n".join(map(str.rstrip, lines)) for lines in texts]


def compose() -> str:
    users = defaultdict(list)
    for crate in linked_crates():
        for text in notices_of(crate):
            users[text].append(f"{crate['name']} {crate['version']} ({crate['license']})")
    opening = "starcrown's extension module holds code of these Rust crates, under these terms.\n"
    parts = ("\n".join([RULE, *crates, RULE, "", text, ""]) for text, crates in users.items())
    return "\n".join([opening, *parts])


if __name__ == "__main__":
    notices = compose()
    if sys.argv[1:] != ["--check"]:
        TARGET.write_text(notices, encoding="utf-8", newline="\n")
    elif TARGET.read_text(encoding="utf-8") != notices:
        sys.exit(f"{TARGET} is out of date: run scripts/notices.py")
