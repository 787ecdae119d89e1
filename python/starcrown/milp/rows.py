"""A kernel as the rows of an integer program, in which 1 deletes a vertex."""

from decimal import MAX_PREC, Context, Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import warn
from .._input.arrays import Words, mask_of
from .._input.weighting import Exact
from .._native.solve import integer_program
from .._reduce.reduced import Reduced

_FINEST = Decimal("1e-5")
"""Solvers stop at an absolute gap of about 1e-6, so sums of costs must differ by more."""
_MAX_DIGITS = 9
"""Larger costs upset their tolerances, and from 1e20 on they count as infinite."""


class Rows(NamedTuple):
    """Minimise the `costs` of 0/1 columns, with each row's sum at least its `least`.

    The columns are the kernel's first vertices. Its helpers have none, and are never deleted.
    """

    costs: list[Exact]
    pinned: Words
    starts: NDArray[np.int64]
    """Where each row begins in `columns` and `values`, and where the last one ends."""
    columns: Words
    values: NDArray[np.int32]
    least: NDArray[np.int64]
    power: int
    """The costs are the weights times ten to this power."""

    @classmethod
    def of(cls, kernel: Reduced) -> "Rows":
        core = kernel.core
        count = core.graph.num_vertices
        lengths, columns, values, most, _ = integer_program(core, mask_of(core.pinned, count))
        starts = np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])
        # Those rows limit what is kept, and a vertex is deleted by 1 less that.
        sums = np.concatenate([[0], np.cumsum(values, dtype=np.int64)])
        weights = kernel.instance.weights_of(core)
        costs: list[Exact] = [1] * count if weights is None else list(weights)
        power = 0
        if weighting := kernel.instance.weighting:
            power = _choose_power(costs, Decimal(weighting.of_units(1)))
        if power:
            costs = [Decimal(cost).scaleb(power, Context(prec=MAX_PREC)) for cost in costs]
        return cls(costs, core.pinned, starts, columns, values, np.diff(sums[starts]) - most, power)


def _choose_power(costs: list[Exact], unit: Decimal) -> int:
    """0 if the costs, all multiples of `unit`, suit a solver as they are. Warns otherwise."""
    sizes = sorted(Decimal(cost).adjusted() for cost in costs if cost)
    if not sizes or (unit >= _FINEST and sizes[-1] < _MAX_DIGITS):
        return 0
    notes = []
    if sizes[-1] - unit.adjusted() < _MAX_DIGITS:
        power = -unit.adjusted()
    else:
        is_fair = sizes[-1] < _MAX_DIGITS and sizes[len(sizes) // 2] >= -3
        power = 0 if is_fair else _MAX_DIGITS - 1 - sizes[-1]
        notes.append(
            f"the weights span more than {_MAX_DIGITS} digits, so a solver's tolerances may hide "
            "a slightly lighter solution"
        )
    if power:
        notes.insert(0, f"the costs are the weights times 1e{power}, to suit a solver's tolerances")
    warn("; ".join(notes))
    return power
