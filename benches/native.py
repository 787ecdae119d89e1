"""The cost of a call of the C library, and the time that starcrown-solve takes to start."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
STARTS = 51


def start_milliseconds(*command: str | Path) -> float:
    """From the start of the process to its end, on a path of three vertices."""
    times = []
    for _ in range(STARTS):
        began = time.perf_counter()
        subprocess.run(command, input=b"p td 3 2\n1 2\n2 3\n", capture_output=True, check=True)
        times.append(time.perf_counter() - began)
    return 1000 * min(times)


def main() -> None:
    prefix = Path(os.environ.get("STARCROWN_PREFIX") or ROOT / "target/native")
    if not os.environ.get("STARCROWN_PREFIX"):
        subprocess.run([ROOT / "scripts/install-native", prefix], check=True)
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "native"), Path(__file__).with_suffix(".cpp")
        paths = [f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib"]
        build = ["c++", "-std=c++17", "-O2", source, "-o", program, *paths, "-lstarcrown"]
        subprocess.run(build, check=True)
        subprocess.run([program], check=True)
    print(f"\nMilliseconds for a whole run on three vertices, the best of {STARTS}:")
    print(f"starcrown-solve  {start_milliseconds(prefix / 'bin/starcrown-solve'):7.1f}")
    print(f"starcrown solve  {start_milliseconds(sys.executable, '-m', 'starcrown', 'solve'):7.1f}")


if __name__ == "__main__":
    main()
