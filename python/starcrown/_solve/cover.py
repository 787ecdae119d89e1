"""Vertex cover is also searched by cliques, which starts again from the input of the kernel."""

from .._input.arrays import Words, positions_of
from .._input.instance import Instance
from .._native.search import Search
from .._reduce.reduced import Reduced
from ..errors import CertificateError


def join(search: Search, kernel: Reduced) -> None:
    instance = kernel.instance
    if instance.d == 0 and search.open_parts():
        search.set_input(instance.problem, instance.given, kernel.offset)


def better_of(lifted: Words, search: Search, instance: Instance) -> Words:
    """The kernel's `lifted` solution, or a checked one that was found in the input, if better."""
    kept = search.kept_in_input()
    if kept is None:
        return lifted
    if fault := instance.find_fault(found := positions_of(~kept)):
        raise CertificateError(f"the search by cliques found no deletion set: {fault}")
    return min(lifted, found, key=instance.problem.weigh)
