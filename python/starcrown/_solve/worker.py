"""The child process in which an engine runs. `process.py` holds the other end and the reasons.

It says READY on standard output. Then tasks arrive pickled on standard input, and each is answered
by any number of findings, and None.
"""

import importlib
import os
import pickle
import queue
import threading
import traceback
from typing import IO

from .model import Finding, Task

READY = b"\0starcrown engine ready\n"


def main(engine_name: str) -> None:
    # The pipes become ours alone, so that whatever a solver prints stays out of the answers.
    source, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    # Before any thread reads: on Windows, loading a DLL can hang while one waits for input.
    engine = importlib.import_module(f".{engine_name}", __package__)
    tasks: queue.SimpleQueue[Task] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(source, tasks), daemon=True).start()
    answers.write(READY)
    answers.flush()
    lock = threading.Lock()

    def send(finding: Finding | None) -> None:
        with lock:
            pickle.dump(finding, answers)
            answers.flush()

    while True:
        engine.solve(tasks.get(), send)
        send(None)


def _receive(source: IO[bytes], tasks: "queue.SimpleQueue[Task]") -> None:
    """The pipe closes however the parent dies, so no engine outlives it."""
    try:
        while True:
            tasks.put(pickle.load(source))
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(1)
