"""The child process in which an engine runs. `process.py` holds the other end and the reasons.

Tasks arrive pickled on standard input. Each is answered by any number of findings, and then None.
"""

import importlib
import os
import pickle
import queue
import sys
import threading

from .model import Finding, Task


def main(engine_name: str) -> None:
    # Whatever a solver prints must not end up among the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    tasks: queue.SimpleQueue[Task] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(tasks,), daemon=True).start()
    engine = importlib.import_module(f".{engine_name}", __package__)
    lock = threading.Lock()

    def send(finding: Finding | None) -> None:
        with lock:
            pickle.dump(finding, answers)
            answers.flush()

    while True:
        engine.solve(tasks.get(), send)
        send(None)


def _receive(tasks: "queue.SimpleQueue[Task]") -> None:
    """The pipe closes however the parent dies, so no engine outlives it."""
    try:
        # Not sys.stdin: a thread that holds its lock aborts the interpreter's exit.
        source = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
        while True:
            tasks.put(pickle.load(source))
    finally:
        os._exit(1)
