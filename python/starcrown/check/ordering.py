"""Looks for an order in which a sparse piece is cheaper to sweep than to branch on.

Any order gives the right answer, so nothing here needs to be trusted.
"""

from math import prod

MAX_STATES = 100_000


def narrow_order(rows: list[list[int]], capacities: list[int]) -> list[int] | None:
    """A greedy order from vertex 0, if a sweep in it never holds more than `MAX_STATES`."""
    to_come = list(map(len, rows))
    left, border = set(range(len(rows))), set[int]()

    def widening(v: int) -> tuple[int, int]:
        closed = sum(to_come[u] == 1 for u in rows[v] if u in border)
        return (to_come[v] > 0) - closed, 2 * to_come[v] - len(rows[v])

    order, v = [], 0
    while True:
        order.append(v)
        left.remove(v)
        for u in rows[v]:
            to_come[u] -= 1
        border = {u for u in (*border, v) if to_come[u]}
        if prod(min(capacities[u], to_come[u]) + 2 for u in border) > MAX_STATES:
            return None
        if not left:
            return order
        v = min({w for u in border for w in rows[u]} & left or left, key=widening)
