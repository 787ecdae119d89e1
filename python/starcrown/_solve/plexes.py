"""Runs the native search for a plex, and checks what it finds."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from .._input.arguments import describe
from .._input.arrays import Words, mask_of, positions_of
from .._input.instance import Instance
from .._input.weighting import Exact
from .._native import kplex
from ..check import check_plex
from ..errors import CertificateError, InfeasibleError, SolverError
from ..solution import MethodStats, Result, difference, relative_gap, status_of
from .deadline import Deadline
from .proving import Proving, checked_proof
from .run import Steering, asks_to_stop
from .settings import Settings


class Found(NamedTuple):
    """A checked plex in ascending positions, with its weight and a bound in the caller's scale."""

    members: Words
    weight: Exact
    bound: Exact
    units: int
    """The bound in the units of the solver."""
    ended: str = "stopped"
    stats: Mapping[str, MethodStats] = {}

    @property
    def gap(self) -> float:
        return relative_gap(difference(self.bound, self.weight), self.weight)

    @property
    def status(self) -> str:
        return status_of(self.weight == self.bound, self.ended)


Listener = Callable[[Found], object]
"""Gets each better plex. True stops the search."""


def find_plex(
    instance: Instance,
    k: int,
    connected: bool,
    deadline: Deadline,
    settings: Settings,
    listener: Listener | None = None,
) -> Found:
    """The `d` of `instance` is not used."""
    csr = instance.graph._csr
    _check_keep(instance, k)
    problem, allowed = instance.problem._replace(capacities=csr.num_vertices), None
    if len(instance.looped):
        allowed = positions_of(~mask_of(instance.looped, csr.num_vertices))
        problem = problem.restricted_to(allowed, csr.subgraph(allowed))
    reports: list[tuple[list[int], int]] = []
    best: Exact | None = None

    def accept(members: Words, units: int) -> Found:
        nonlocal best, listener
        members = members if allowed is None else allowed[members]
        check_plex(csr, members, k, instance.keep, connected)
        found = Found(members, instance.weigh(members), _bound(instance, units), units)
        if found.bound < found.weight:
            raise CertificateError(f"a plex of {found.weight} exceeds its bound of {found.bound}")
        if listener and (best is None or found.weight > best):
            best = found.weight
            if asks_to_stop(listener(found)):
                listener = None
                deadline.stop()
        return found

    def poll(_done: int = 0, _total: int = 0) -> bool:
        while reports:
            members, units = reports.pop(0)
            accept(np.array(sorted(members), dtype=np.uint32), units)
        return deadline.stopped

    members, units, ended, rows = kplex.max_plex(
        problem,
        min(k, csr.num_vertices),
        connected,
        settings,
        deadline.left(),
        poll,
        reports if listener else None,
    )
    if members is None and ended == "optimal":
        raise InfeasibleError(f"no connected {k}-plex holds all the vertices to keep")
    if members is None:
        raise deadline.interrupt or SolverError(
            f"the search ended before it found a connected {k}-plex with all the vertices to keep"
        )
    stats = {row[0]: MethodStats(*row[1:]) for row in rows}
    return accept(members, units)._replace(ended=ended, stats=stats)


def find_and_prove_plex(
    instance: Instance,
    k: int,
    connected: bool,
    deadline: Deadline,
    settings: Settings,
    proof: object,
    listener: Listener | None = None,
) -> tuple[Found, Proving]:
    """With a `proof`, the bound is the one that it has, unless the files could not be written."""
    path, steering = checked_proof(proof, {"connected": connected}), Steering(settings)
    with Proving(path, instance._replace(d=k - 1), complement=True) as proving:
        with proving.searching(deadline, steering) as (_, half):
            found = find_plex(instance, k, connected, deadline, half.settings, listener)
        if path is None:
            return found, proving
        total = instance.problem.weigh()
        others = positions_of(~mask_of(found.members, instance.graph.num_vertices))
        result = Result(others, total - found.units, found.ended, dict(found.stats))
        result = proving.write(result, deadline, steering)
    units = total - result.units
    found = found._replace(bound=_bound(instance, units), units=units, stats=result.stats)
    return found._replace(ended="gap" if found.gap <= settings.gap else result.status), proving


def _check_keep(instance: Instance, k: int) -> None:
    keep, labels = instance.keep, instance.graph.labels
    if not len(keep):
        return
    fault = None
    missed = len(keep) - 1 - np.diff(instance.graph._csr.subgraph(keep).indptr).astype(np.int64)
    if len(looped := np.intersect1d(keep, instance.looped)):
        fault = f"vertex {describe(labels[int(looped[0])])} has a loop"
    elif int(missed.max()) >= k:
        name = describe(labels[int(keep[missed.argmax()])])
        fault = f"vertex {name} is not adjacent to {int(missed.max()):,} of the others"
    if fault:
        raise InfeasibleError(f"no {k}-plex holds all the vertices to keep: {fault}")


def _bound(instance: Instance, units: int) -> Exact:
    """Rounding has taken less than a unit from each vertex."""
    is_rounded = instance.weighting is not None and instance.weighting.is_rounded
    return instance.in_weight(units + is_rounded * instance.graph.num_vertices)
