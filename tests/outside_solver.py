"""An exact solver that knows nothing of starcrown: a PACE file in, a PACE solution out."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array, diags_array


def solve_pace(text: str, d: int = 0) -> str:
    words = text.split()
    count, ends = int(words[2]), np.array(words[4:], dtype=int).reshape(-1, 2) - 1
    deleted = np.flatnonzero(_minimise(count, ends, d) > 0.5) + 1 if count else []
    return f"s {'bdd' if d else 'vc'} {count} {len(deleted)}\n" + "".join(f"{v}\n" for v in deleted)


def _minimise(count: int, ends: np.ndarray, d: int) -> np.ndarray:
    ones, size = np.ones(ends.size), len(ends)
    if d == 0:
        edges = coo_array((ones, (np.arange(size).repeat(2), ends.ravel())), shape=(size, count))
        rows = LinearConstraint(edges, lb=1)
    else:
        # A vertex is deleted itself, or as many of its neighbours as it has too many.
        arcs = coo_array((ones, (ends.ravel(), ends[:, ::-1].ravel())), shape=(count, count))
        excess = (arcs.sum(axis=1) - d).clip(0)
        rows = LinearConstraint(arcs + diags_array(excess), lb=excess)
    options = {"mip_rel_gap": 0}
    result = milp(
        np.ones(count), integrality=1, bounds=Bounds(0, 1), constraints=rows, options=options
    )
    assert result.success
    return result.x
