"""Exact branch and bound on a piece of a few dozen vertices, with sets as bits.

A node has `free` vertices, which are undecided, and `kept` ones whose limits can still be broken.
The `room` of either kind is its capacity less its kept neighbours.
"""

from collections.abc import Iterator


def is_solvable(
    rows: list[list[int]], capacities: list[int], keep_first: bool, budget: int
) -> bool:
    """Whether `budget` deletions are enough. With `keep_first`, vertex 0 may not be deleted."""
    search = _Search([sum(1 << u for u in row) for row in rows])
    kept = int(keep_first)
    free = (1 << len(rows)) - 1 - kept
    room = search.after_keeping(0, free, capacities) if kept else capacities
    return search.cost(free, kept, room, budget) <= budget


def _members(bits: int) -> Iterator[int]:
    while bits:
        v = bits.bit_length() - 1
        yield v
        bits ^= 1 << v


class _Search:
    def __init__(self, rows: list[int]) -> None:
        self.rows = rows
        self.known: dict[tuple[int, ...], tuple[int, bool]] = {}
        """For each component met: a lower bound on its cost, and whether that is exact."""

    def after_keeping(self, v: int, others: int, room: list[int]) -> list[int]:
        room = room.copy()
        for u in _members(self.rows[v] & others):
            room[u] -= 1
        return room

    def cost(self, free: int, kept: int, room: list[int], budget: int) -> int:
        """The fewest deletions if that is within `budget`; otherwise a lower bound above it."""
        paid, free, kept, room = self._simplify(free, kept, room)
        parts = sorted(self._components(free, kept), key=int.bit_count)
        bounds = [self._bound(part & free, part & kept, room) for part in parts]
        paid += sum(bounds)
        for part, bound in zip(parts, bounds, strict=True):
            if paid > budget:
                break
            paid -= bound
            paid += self._branch(part & free, part & kept, room, bound, budget - paid)
        return paid

    def _branch(self, free: int, kept: int, room: list[int], bound: int, budget: int) -> int:
        key = free, kept, *map(room.__getitem__, _members(free | kept))
        least, exact = self.known.get(key, (bound, False))
        if exact or least > budget:
            return least
        v = self._choose(free, kept, room)
        free ^= 1 << v
        best = 1 + self.cost(free, kept, room, budget - 1)
        if best > least:
            room = self.after_keeping(v, free | kept, room)
            best = min(best, self.cost(free, kept | 1 << v, room, min(budget, best - 1)))
        self.known[key] = best, best <= budget
        return best

    def _choose(self, free: int, kept: int, room: list[int]) -> int:
        """A vertex of high degree, beside the kept vertex that has least room, if any."""
        rows, among = self.rows, free
        if kept:
            s = max(_members(kept), key=lambda s: (-room[s], (rows[s] & free).bit_count()))
            among &= rows[s]
        return max(_members(among), key=lambda v: (rows[v] & (free | kept)).bit_count() - room[v])

    def _simplify(self, free: int, kept: int, room: list[int]) -> tuple[int, int, int, list[int]]:
        """Takes every decision that needs no branch, and counts the deletions among them."""
        rows, paid = self.rows, 0
        while True:
            doomed = sum(1 << v for v in _members(free) if room[v] < 0)
            for s in _members(kept):
                if room[s] == 0:
                    doomed |= rows[s] & free
            paid += doomed.bit_count()
            free ^= doomed
            tight = 0
            for v in _members(free | kept):
                tight |= ((rows[v] & free).bit_count() > room[v]) << v
            kept &= tight
            before = free
            for v in _members(free):
                if self._is_harmless(v, free, kept, tight, room):
                    room = self.after_keeping(v, free | kept, room)
                    free ^= 1 << v
                    if rows[v] & (free | kept) & tight or tight >> v & 1:
                        break  # It may have used up a neighbour's room.
            if free == before:
                return paid, free, kept, room

    def _is_harmless(self, v: int, free: int, kept: int, tight: int, room: list[int]) -> bool:
        """Whether `v` can join any kept set, at worst in place of another, and never overflow."""
        rows = self.rows
        around = rows[v] & (free | kept)
        if not tight >> v & 1:
            around &= tight
            if around & (around - 1) == 0:
                return True
        return not around & kept and all(
            around & ~rows[u] == 1 << u and (room[u] <= room[v] or not tight >> v & 1)
            for u in _members(around)
        )

    def _components(self, free: int, kept: int) -> Iterator[int]:
        while free:
            part = edge = free & -free
            while edge:
                reached = 0
                for v in _members(edge):
                    reached |= self.rows[v] & (free if kept >> v & 1 else free | kept)
                edge = reached & ~part
                part |= edge
            yield part
            free &= ~part

    def _bound(self, free: int, kept: int, room: list[int]) -> int:
        """Deletions that disjoint groups need: around kept vertices, in cliques and in stars."""
        rows, total = self.rows, 0
        for s in _members(kept):
            excess = (rows[s] & free).bit_count() - room[s]
            if excess > 0:
                total += excess
                free &= ~rows[s]
        order = sorted(_members(free), key=lambda v: (rows[v] & free).bit_count())
        for v in order:
            if free >> v & 1:
                clique, rooms, common = 1 << v, [room[v]], rows[v] & free
                for u in order:
                    if common >> u & 1:
                        clique |= 1 << u
                        rooms.append(room[u])
                        common &= rows[u]
                rooms.sort(reverse=True)
                excess = sum(spare < rank for rank, spare in enumerate(rooms))
                if excess:
                    total += excess
                    free ^= clique
        for v in order:
            around = rows[v] & free
            if free >> v & 1 and around.bit_count() > room[v]:
                total += 1
                leaves = [u for u in order if around >> u & 1][: room[v] + 1]
                free ^= sum(1 << u for u in (v, *leaves))
        return total
