"""The caller's limit on the cores in use."""

from collections.abc import Iterator
from contextlib import contextmanager

from .._native.solve import set_most_threads


@contextmanager
def at_most(threads: int | None) -> Iterator[None]:
    """Holds for all native work that this thread starts in the block, converting included."""
    if threads is None:
        yield
        return
    before = set_most_threads(threads)
    try:
        yield
    finally:
        set_most_threads(before)
